# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# Checks the running system: device tree, driver binding, faults, I2C, sensor, brightness.
#
# Offers: find_devices, check_devices
# Reads:  $root, $devices, $certain_chips, $has_noted_minimum

WATCHDOG_MESSAGE='cannot check the chip in time'

find_devices() {
	for device in "$root"/sys/bus/i2c/devices/* "$root"/sys/bus/platform/devices/*; do
		! search 'ti,lm343[15]' "$device/of_node/compatible" || echo "$device"
	done
}

tree_has_lm3435() {
	find "$root/sys/firmware/devicetree/base/" -name compatible 2>/dev/null |
		while IFS= read -r file; do
			! search ti,lm3435 "$file" || echo found
		done | grep -q .
}

# check_overlay_applied OVERLAY CHIP: one that config.txt loads must have made a device.
check_overlay_applied() {
	case $1:$2 in
	*:lm3435) pattern="/sys/bus/i2c/" ;;
	lm3431:* | rd169:*) pattern="/sys/bus/platform/devices/$1" ;;
	*) pattern="/sys/bus/platform/" ;;
	esac
	case $devices in
	*"$pattern"*) return ;;
	esac

	if [ "$2" = lm3435 ] && tree_has_lm3435; then
		problem "The $1 overlay was applied, but its I2C bus is not running." \
			"Load that bus's own overlay before it, and see: sudo dmesg | grep -i i2c"
	else
		problem "The $1 overlay is not in the running device tree." \
			"Reboot, if you have not since the edit. Otherwise: sudo vclog --msg"
	fi
}

explain_missing_sensor() {
	echo "A light sensor needs its driver, power, SDA, SCL and the right sensor_addr."
	echo "The kernel tries it only once. To try a BH1750 at 0x23 on bus 1 again:"
	echo "echo 1-0023 | sudo tee /sys/bus/i2c/drivers_probe"
}

# The driver does not wait for a light sensor, but fw_devlink may. Starts with a line break.
explain_wait_for_sensor() {
	search ambient "$device/of_node/io-channel-names" || return 0
	echo
	explain_missing_sensor
	[ -e "$device/of_node/post-init-providers" ] ||
		echo "For light without the sensor, name it in the overlay's post-init-providers."
	echo "For light without it on Linux 6.1, add fw_devlink=permissive to cmdline.txt."
}

explain_unbound() {
	deferred=$(read_text "$root/sys/kernel/debug/devices_deferred" |
		ID=$id awk '$1 "" == ENVIRON["ID"]')
	log=
	[ -n "$root" ] || log=$(dmesg 2>/dev/null | grep -F "$driver $id:" | tail -n 3)

	if [ ! -d "${device%/devices/*}/drivers/$driver" ]; then
		problem "$id has no driver, as $driver is not loaded." \
			"Run: sudo modprobe $driver" \
			"and look for 'blacklist $driver' in /etc/modprobe.d."
	elif ! check_pin_owners || ! check_pca9685; then
		return
	elif [ -n "$deferred" ] || [ "$(read_text "$device/waiting_for_supplier")" = 1 ]; then
		reason=$(echo "${deferred#"$id"}" | sed "s/^[ $TAB]*//")
		problem "$id waits for another device${reason:+: $reason}" \
			"A PWM, DAC or supply needs its own driver.$(explain_wait_for_sensor)"
	elif echo "$log" | grep -qE 'error -(EBUSY|16)'; then
		problem "$id cannot have a pin or a PWM: something else holds it." "$log" \
			"If it is free by now, reboot. For a PWM's user, see /sys/kernel/debug/pwm."
	elif [ -n "$log" ]; then
		problem "$driver refused $id:" "$log" "Mend that parameter or property, and reboot."
	else
		problem "$id is not bound to $driver." "See: sudo dmesg | grep $driver"
	fi
}

# The kernel's messages about this device. A mounted card has none.
kernel_log() {
	[ -n "$root" ] || dmesg 2>/dev/null | grep -F " $id: "
}

explain_watchdog() {
	echo "The driver darkens the LEDs when it cannot check the chip for 0.48 s."
	echo "Keep real-time tasks below priority 50: ps -eLo rtprio,pid,comm"
	echo "If other devices keep an LM3435's bus busy, give it a bus of its own."
}

# Reports past events, which sysfs does not show.
check_log() {
	if ! has "$faults" io-error && kernel_log | grep -qF "$WATCHDOG_MESSAGE"; then
		note "$id has gone dark before, for a busy CPU or bus." "$(explain_watchdog)"
	fi
	rival=
	[ -n "$root" ] || rival=$(dmesg 2>/dev/null | grep -F "requested by $id;" | tail -n 1)
	[ -z "$rival" ] || note "$id has kept a pin from another device:" "$rival" \
		"Whichever comes first gets the pin, so the next boot may differ. Move one."
	if [ "$(read_text "$device/fault_detection")" = partial ] &&
		kernel_log | grep -qF 'check the FAULT wire'; then
		problem "$id had a fault that did not show on its FAULT pin." \
			"The driver now finds faults only by polling, which is slower." \
			"Check the FAULT wire, fault_pin and fault_active, then reboot."
	fi
}

fault_advice() {
	case $1 in
	led-open-or-short)
		echo "A string is open, or LEDs in it are shorted. The others are lit. Check each."
		;;
	*-open) echo "No current flows in the ${1%-*} LED. Check its wires and its polarity." ;;
	*-short)
		echo "The ${1%-*} LED is shorted. Mend it first: a lasting short destroys the chip."
		echo "If it is sound, raise ${1%-*}_min_ua or startup_us."
		;;
	shutdown) echo "The chip latched off. Look for open strings, or a grounded cathode." ;;
	standby)
		echo "VIN is missing or low, something is too hot, or LEDOFF or DLY is not wired."
		echo "If VIN has collapsed, switch it off: EN does not cut a short on the output."
		;;
	restarting) echo "The chip keeps shutting down. Switch off, and check the strings." ;;
	unclassified) echo "The pins cannot tell why. Check VIN, the strings, DLY and LEDOFF." ;;
	io-error)
		if kernel_log | tail -n 1 | grep -qF "$WATCHDOG_MESSAGE"; then
			explain_watchdog
			return
		fi
		echo "The chip or a part that drives it does not answer, FAULT is stuck high,"
		echo "or a busy CPU or bus keeps the driver from checking the chip in time."
		echo "See which: sudo dmesg | grep lm343"
		[ -z "$pca9685" ] || explain_pca9685_reset
		;;
	esac
}

check_faults() {
	faults=$(read_text "$device/fault")
	[ "$faults" != none ] ||
		ok "$id has no fault; detection is $(read_text "$device/fault_detection")."
	set -f
	for fault in $faults; do
		case $fault in
		none) ;;
		red-* | green-* | blue-* | shutdown)
			problem "$id has the fault $fault." "$(fault_advice "$fault")" \
				"Then: echo 1 | sudo tee $(quote "$device/fault_clear")"
			;;
		*) problem "$id has the fault $fault." "$(fault_advice "$fault")" ;;
		esac
	done
	set +f
}

# The LM3435 has no ID register, and does not answer while EN is low. Reading register 05h
# has no side effect.
check_i2c() {
	bus=${id%%-*}
	if [ "$state" != on ] && ! has "$faults" io-error; then
		note "$id is powered down, so it cannot answer on the bus." \
			"Ask for light, and run this again."
	elif ! i2cget=$(command -v /usr/sbin/i2cget || command -v i2cget); then
		note "Cannot ask $id on the bus." "Run: sudo apt install i2c-tools"
	elif [ ! -w "/dev/i2c-$bus" ]; then
		note "Cannot ask $id on the bus." \
			"Run 'sudo modprobe i2c-dev', then this with sudo."
	elif "$i2cget" -f -y "$bus" 0x28 0x05 >/dev/null 2>&1; then
		ok "$id answers at 0x28 on bus $bus."
	else
		problem "Nothing answers at 0x28 on bus $bus." \
			"Check VIN, 3.3 V on SVDD, SDATA, SCLK, the common ground, and EN." \
			"One transistor on EN inverts it, which needs enable_active=low," \
			"and one of GPIO 0 to 8."
	fi
}

check_sensor() {
	[ -e "$device/ambient/sensor" ] || return 0
	case $(read_text "$device/ambient/sensor") in
	ok) ok "$id last read $(read_text "$device/ambient/level") from its light sensor." ;;
	unknown)
		note "$id has not read its light sensor yet." "Ask for light, and run this again."
		;;
	missing)
		problem "$id finds no light sensor, so the light does not follow the room." \
			"$(explain_missing_sensor)"
		;;
	failed)
		problem "$id cannot read its light sensor, so the light does not follow the room." \
			"Check its power, SDA and SCL. It is tried again while the LEDs are lit." \
			"For the error: sudo dmesg | grep 'light sensor'"
		;;
	esac
}

# A strobe may wait for a single edge, but locked frames need a steady signal.
check_sync() {
	[ "$(read_text "$device/sync_state")" = waiting ] || return 0
	report=note
	[ "$(read_text "$device/sync_mode")" != lock ] || report=problem
	$report "$id gives light only with its sync signal, and finds no steady one." \
		"Start the camera or the display, and check the wire, its level and sync_pin." \
		"If sync_last counts edges, see: sudo dmesg | grep 'cannot lock'" \
		"For light without it: echo free | sudo tee $(quote "$device/sync_mode")"
}

check_brightness() {
	for led in "$device"/leds/* "$device"/backlight/*; do
		is_file "$led/brightness" || continue
		path=/sys/class/${led#"$device"/}
		brightness=$(read_text "$led/brightness")
		if [ "$brightness" = 0 ]; then
			note "$path is at brightness 0." \
				"For light: echo 100 | sudo tee $(quote "$path/brightness")"
		elif is_file "$led/multi_intensity" && ! search '[1-9]' "$led/multi_intensity"; then
			intensities=$(sed 's/0/1023/g' "$led/multi_intensity")
			problem "$path has every colour at 0." \
				"Write $intensities to its multi_intensity."
		elif is_file "$led/bl_power" && [ "$(read_text "$led/bl_power")" != 0 ]; then
			problem "$path is blanked." \
				"Run: echo 0 | sudo tee $(quote "$path/bl_power")" \
				"A panel's backlight stays blanked until that panel has a picture."
		elif [ "$state" = off ] && [ "$faults" = none ]; then
			problem "$path is asked for light, yet the driver keeps it off." \
				"A cooling device at its last state does that: see" \
				"/sys/class/thermal/cooling_device*/cur_state. So does a" \
				"blanked panel, or a colour that 'sequence' leaves out."
		else
			ok "$path is at brightness $brightness, and the chip is $state."
		fi
	done
}

check_minimum() {
	without=
	for colour in 0=red 1=green 2=blue; do
		name=led@${colour%=*}
		for node in "$device/of_node/$name" "$device"/of_node/*/"$name"; do
			[ ! -d "$node" ] || [ -e "$node/ti,min-microamp" ] ||
				! is_enabled_node "$node" || without="$without ${colour#*=}"
		done
	done
	note_no_minimum "$id" 'ti,min-microamp (min_ua)' "$without"
}

check_device() {
	device=$1 id=${1##*/}
	driver=leds-lm3431
	! search ti,lm3435 "$device/of_node/compatible" || driver=leds-lm3435
	[ "$driver" != leds-lm3435 ] || [ -n "$has_noted_minimum" ] || check_minimum
	find_pca9685 "$device"
	if [ ! -e "$device/fault" ]; then
		explain_unbound
		return
	fi

	ok "$id is bound to its driver."
	check_pin_owners "$driver"
	state=$(read_text "$device/state")
	check_faults
	check_log
	case $root$device in
	/sys/bus/i2c/*) check_i2c ;;
	esac
	check_sensor
	check_sync
	check_brightness
}

check_devices() {
	[ -d "$root/sys/bus" ] || return 0
	set -f
	for name in $certain_chips; do
		check_overlay_applied "${name%=*}" "${name##*=}"
	done
	set +f
	while IFS= read -r path; do
		[ -z "$path" ] || check_device "$path"
	done <<-END
		$devices
	END
}
