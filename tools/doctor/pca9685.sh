# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Checks the PCA9685 that drives an LM3435's CTRL pins: the kernel, its module and its binding.
#
# Offers: check_pca9685_kernels, find_pca9685, check_pca9685, explain_pca9685_reset
# Reads:  $root, $overlays, $devices, $release, $newest, $id

# pwm-pca9685 takes an offset from this release on.
PCA9685_LINUX=6.18

# Whether the running kernel has been reported as unfit for a PCA9685
is_unfit_for_pca9685=

# find_pca9685 DEVICE: sets $pca9685 to the device that its colours' pwms name, or to nothing.
find_pca9685() {
	pca9685=
	for file in "$1"/of_node/led@*/pwms "$1"/of_node/*/led@*/pwms; do
		if ! is_file "$file" || ! is_enabled_node "${file%/*}"; then
			continue
		fi
		provider=$(read_cells "$file" | head -n 1)
		for other in "${1%/*}"/*; do
			if search nxp,pca9685-pwm "$other/of_node/compatible" &&
				[ "$(read_cells "$other/of_node/phandle")" = "$provider" ]; then
				pca9685=$other
				return
			fi
		done
	done
}

uses_pca9685() {
	! has "$overlays" lm3435-pca9685 || return 0
	while IFS= read -r path; do
		[ -n "$path" ] || continue
		find_pca9685 "$path"
		[ -z "$pca9685" ] || return 0
	done <<-END
		$devices
	END
	return 1
}

# takes_offsets RELEASE
takes_offsets() {
	[ "$(printf '%s\n' $PCA9685_LINUX "$1" | sort -V | head -n 1)" = $PCA9685_LINUX ]
}

# check_pca9685_kernel RELEASE DESCRIPTION
check_pca9685_kernel() {
	if ! takes_offsets "$1"; then
		remedy="Upgrade the kernel, and reboot: sudo apt update && sudo apt full-upgrade"
		! takes_offsets "$newest" || remedy="Reboot into Linux $newest."
		problem "A PCA9685 needs Linux $PCA9685_LINUX or later, and $2 is $1." "$remedy" \
			"Or wire the CTRL pins to the Pi, and use dtoverlay=lm3435."
	elif ! search '/pwm-pca9685\.ko' "$root/lib/modules/$1/modules.dep" \
		"$root/lib/modules/$1/modules.builtin"; then
		problem "The module pwm-pca9685 is missing for $2, $1." \
			"Install a kernel that has CONFIG_PWM_PCA9685, such as Raspberry Pi's."
	else
		ok "Linux $1 has pwm-pca9685."
		return
	fi
	return 1
}

check_pca9685_kernels() {
	uses_pca9685 || return 0
	[ -z "$release" ] || check_pca9685_kernel "$release" "the running kernel" ||
		is_unfit_for_pca9685=yes
	# Where even the newest is too old, the running kernel's remedy covers both.
	if [ "$newest" != "$release" ] && { [ -z "$release" ] || takes_offsets "$newest"; }; then
		check_pca9685_kernel "$newest" "the newest kernel here"
	fi
}

# probe_command ID
probe_command() {
	echo "echo $(quote "$1") | sudo tee /sys/bus/i2c/drivers_probe"
}

explain_unbound_pca9685() {
	pca9685_id=${pca9685##*/}
	log=
	[ -n "$root" ] || log=$(dmesg 2>/dev/null | grep -F "pca9685-pwm $pca9685_id:" | tail -n 2)
	place="0x${pca9685_id#*-00} on bus ${pca9685_id%%-*}"
	case $log in
	*-EREMOTEIO* | *-ENXIO* | *-EIO* | *-ETIMEDOUT*) cause="did not answer at $place" ;;
	*) cause="at $place is not bound to pca9685-pwm" ;;
	esac
	problem "$id waits for its PCA9685, which $cause." "$log" \
		"Check its 3.3 V, ground, SDA and SCL, and its address pins against pca9685_addr." \
		"The kernel tries it only once. Reboot, or run:" "$(probe_command "$pca9685_id")"
}

# Fails if $pca9685 is why the LM3435 is not bound, which has then been reported.
check_pca9685() {
	[ -n "$pca9685" ] || return 0
	if [ -n "$is_unfit_for_pca9685" ]; then
		note "$id cannot use its PCA9685 under this kernel."
	elif [ ! -d "${pca9685%/devices/*}/drivers/pca9685-pwm" ]; then
		problem "$id waits for its PCA9685, as pwm-pca9685 is not loaded." \
			"Run: sudo modprobe pwm-pca9685" \
			"and look for 'blacklist pwm-pca9685' in /etc/modprobe.d."
	elif [ ! -e "$pca9685/driver" ]; then
		explain_unbound_pca9685
	else
		return 0
	fi
	return 1
}

# pwm-pca9685 sets the chip up only in its probe.
explain_pca9685_reset() {
	echo "If that says 'the PWM lost its settings', the PCA9685 has reset, and stays dark."
	echo "Check its 3.3 V. Then reboot, or bind both drivers again:"
	echo "echo $(quote "$id") | sudo tee /sys/bus/i2c/drivers/leds-lm3435/unbind"
	echo "echo $(quote "${pca9685##*/}") | sudo tee" \
		"/sys/bus/i2c/drivers/pca9685-pwm/unbind"
	probe_command "${pca9685##*/}"
	probe_command "$id"
}
