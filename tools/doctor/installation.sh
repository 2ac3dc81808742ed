# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# Checks the installed files: modules for each kernel, udev rules and overlays.
#
# Offers: check_installation, check_overlay_files, $release, $newest
# Reads:  $root, $config, $overlays, $places

has_modules() {
	search 'leds-lm343[15]\.ko' "$root/lib/modules/$1/modules.dep" \
		"$root/lib/modules/$1/modules.builtin"
}

# flavour RELEASE: what follows the version, such as +rpt-rpi-v8
flavour() {
	echo "$1" | sed 's/^[0-9.]*\(-[0-9][0-9]*\)\{0,1\}//'
}

# dkms_advice RELEASE
dkms_advice() {
	echo "Run: sudo dkms install $(quote "lm343x/$version") -k $(quote "$1")"
}

# explain_failed_build RELEASE DESCRIPTION LOG
explain_failed_build() {
	if [ -n "$untested" ]; then
		problem "The drivers did not build for Linux $1, $2." "$untested" "See $3" \
			"Get a newer lm343x, or keep to an earlier kernel."
	else
		problem "DKMS has not installed the drivers for Linux $1, $2." \
			"Its last build failed: see $3" \
			"$(dkms_advice "$1")"
	fi
}

# check_kernel RELEASE DESCRIPTION
check_kernel() {
	cannot_build='' untested=''
	# The script prints a warning if the kernel is untested, or fails and prints the cause.
	if [ -n "$kernel_script" ] && ! untested=$(sh "$kernel_script" "$1" "$root"); then
		cannot_build=$untested untested=''
	fi
	log=/var/lib/dkms/lm343x/$version/build/make.log
	is_file "$root$log" && grep -qsF "kernel $1 " "$root$log" || log=/var/log/lm343x-$1.log

	if has_modules "$1"; then
		ok "The drivers are installed for Linux $1, $2."
		[ -z "$cannot_build" ] || [ -z "$version" ] ||
			note "DKMS could not build them again." "$cannot_build"
		[ -z "$untested" ] || note "$untested"
	elif [ -n "$cannot_build" ]; then
		problem "The drivers are missing for Linux $1, $2." "$cannot_build"
	elif [ -z "$version" ]; then
		problem "The drivers are missing for Linux $1, and DKMS does not know them." \
			"In the source folder, run: sudo make install"
	elif [ -e "$root$log" ]; then
		explain_failed_build "$1" "$2" "$log"
	else
		problem "DKMS has not installed the drivers for Linux $1, $2." \
			${untested:+"$untested"} "$(dkms_advice "$1")"
	fi
}

check_version() {
	[ -n "$version" ] || return 0
	[ ! -d "$root/var/lib/lm343x/lm343x-$version" ] ||
		note "The package's drivers did not replace $version: see /var/log/lm343x-*.log" \
			"To try again: sudo dpkg-reconfigure lm343x-dkms"
	[ -d "$root/sys/module/leds_lm343x" ] || return 0
	# Release 1.0.0 has no module version.
	loaded=$(read_text "$root/sys/module/leds_lm343x/version")
	[ "${loaded:=1.0.0}" = "$version" ] ||
		note "The drivers $loaded are loaded, and $version are installed." "Reboot."
}

check_installation() {
	kernel_script=$(find_script check-kernel) version=''
	for folder in "$root"/var/lib/dkms/lm343x/[0-9]*; do
		[ ! -d "$folder" ] || version=${folder##*/}
	done

	check_version

	release=$(read_text "$root/proc/sys/kernel/osrelease")
	[ -z "$release" ] || check_kernel "$release" "which is running"

	newest=$(for folder in "$root"/lib/modules/*/kernel; do
		[ -d "$folder" ] || continue
		folder=${folder%/kernel}
		[ -n "$release" ] && [ "$(flavour "${folder##*/}")" != "$(flavour "$release")" ] ||
			echo "${folder##*/}"
	done | { cat; echo "$release"; } | sort -V | tail -n 1)
	[ "$newest" = "$release" ] || check_kernel "$newest" "the newest kernel here"

	[ -e "$root/usr/lib/udev/rules.d/90-lm343x.rules" ] ||
		[ -e "$root/etc/udev/rules.d/90-lm343x.rules" ] ||
		note "The udev rules are not installed: only root has access, and no handler runs."
	handler=/etc/lm343x/fault-handler
	if [ -e "$root$handler" ] && [ ! -x "$root$handler" ]; then
		problem "The fault handler is not executable." "Run: sudo chmod +x $handler"
	fi
}

# check_overlay_file FILE
check_overlay_file() {
	packaged=/usr/share/lm343x/overlays/$name.dtbo
	if is_special "$1"; then
		return
	elif [ ! -s "$1" ]; then
		problem "$1 is missing." \
			"Install lm343x, or run: sudo /usr/libexec/lm343x/boot-overlays install"
	elif is_file "$root$packaged" && ! cmp -s "$1" "$root$packaged"; then
		note "$1 differs from $packaged."
	else
		ok "$1 is there."
	fi
}

check_overlay_files() {
	[ -n "$overlays" ] || return 0
	if [ -z "$places" ]; then
		note "Cannot tell where the firmware looks for overlays." "Install lm343x."
		return
	fi
	for name in $overlays; do
		while IFS= read -r place; do
			[ -z "$place" ] || check_overlay_file "$place$name.dtbo"
		done <<-END
			$places
		END
		if [ -d "$root/etc/flash-kernel" ] && [ -e "${config%/*}/current/state" ] &&
			[ ! -s "$root/etc/flash-kernel/dtbs/overlays/$name.dtbo" ]; then
			problem "The next kernel upgrade will lose $name.dtbo." \
				"Run: sudo /usr/libexec/lm343x/boot-overlays install"
		fi
	done
}
