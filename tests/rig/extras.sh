# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Files that only some suites need. Each extras_NAME fills the current folder, and may read the
# suite's $script.

# add_extras NAME INITRAMFS OUT
add_extras() {
	rm -rf "$3.d"
	mkdir "$3.d"
	(cd "$3.d" && "extras_$1")
	archive "$3.d" | cat "$2" - >"$3"
	rm -r "$3.d"
}

# fetch_led_software RELEASE LIBRARY-PACKAGE...: its udev, and the packages whose rules touch LEDs.
fetch_led_software() {
	release=$1
	shift
	mkdir all root
	# shellcheck disable=SC2046 # a list of words
	(cd all && unpack "$release" arm64 udev systemd feedbackd feedbackd-common brightness-udev \
		light $(closure "$release" arm64 libkmod2 libgudev-1.0-0 libjson-glib-1.0-0 "$@"))
	# Debian 12 still has some of them outside /usr.
	for folder in bin lib; do
		[ ! -d all/$folder ] || cp -al all/$folder all/usr
		rm -rf "all/${folder:?}"
	done
	# udev opens libkmod by name.
	for program in bin/udevadm lib/aarch64-linux-gnu/libkmod.so.2 libexec/fbd-ledctrl \
		libexec/feedbackd; do
		copy_program usr/$program
	done
	install -D -t root/usr/lib/udev all/usr/lib/udev/bright-helper
	grep -lE '^[^#]*SUBSYSTEM=="(leds|backlight)"' all/usr/lib/udev/rules.d/* |
		xargs install -D -m 644 -t root/usr/lib/udev/rules.d
	rm -r all
}

# Of Debian 12, or of $DEBIAN_RELEASE
extras_led_software() {
	release=${DEBIAN_RELEASE:-bookworm}
	case $release in
	bookworm) set -- libgsound0 libacl1 libcap2 ;;
	trixie) set -- libgsound0t64 libgmobile0 libsystemd-shared ;;
	*) die "DEBIAN_RELEASE must be bookworm or trixie" ;;
	esac
	cached "$CACHE/led-software-$release" 1 "Fetching feedbackd and udev of $release" \
		fetch_led_software "$release" "$@"
	mkdir opt
	cp -r "$CACHE/led-software-$release/root" opt/debian
	xz -dcf "$(find "$CACHE/kernel/stock/lib/modules/" -name 'leds-gpio.ko*')" >opt/leds-gpio.ko
}

fetch_python() {
	mkdir all root
	(cd all && unpack bookworm arm64 python3-minimal python3.11-minimal libpython3.11-minimal \
		libc6 libexpat1 zlib1g)
	copy_program usr/bin/python3
	mkdir -p root/usr/lib
	mv all/usr/lib/python3.11 root/usr/lib
	rm -r all
}

fetch_mosquitto() {
	mkdir all root
	(cd all && unpack bookworm arm64 mosquitto mosquitto-clients libmosquitto1 libc6 libssl3 \
		libcjson1 libdlt2 libwebsockets17 libwrap0 libsystemd0 libcap2 libcap-ng0 zlib1g \
		libgcrypt20 libgpg-error0 liblzma5 libzstd1 liblz4-1 libnsl2 libtirpc3 \
		libgssapi-krb5-2 libkrb5-3 libk5crypto3 libkrb5support0 libcom-err2 libkeyutils1 \
		coreutils util-linux libpython3.11-stdlib)
	for program in sbin/mosquitto bin/mosquitto_passwd bin/mosquitto_pub bin/mosquitto_sub \
		bin/setpriv bin/stdbuf libexec/coreutils/libstdbuf.so; do
		copy_program usr/$program
	done
	install -D -t root/usr/lib/python3.11/json all/usr/lib/python3.11/json/*.py
	rm -r all
}

extras_mosquitto() {
	cached "$CACHE/python" 1 "Fetching Python" fetch_python
	cached "$CACHE/mosquitto" 1 "Fetching mosquitto" fetch_mosquitto
	cp -r "$CACHE/python/root/." "$CACHE/mosquitto/root/." .
}

# The same, with Debian's systemd as the first process. The suite is one of its services.
extras_systemd() {
	. "$TOP/tests/rig/pi-boot.sh"
	need_system
	cpio --quiet -id <"$CACHE/pi-system/system.cpio"
	extras_mosquitto
	# The suites need busybox's shell.
	rm bin/sh
	install "$TOP/tests/guest/systemd-init" init
}

# The simulator has one bus, and Debian's kernel lacks the mux that gives it more.
build_mux() {
	cp "$CACHE/source/6.12/drivers/i2c/muxes/i2c-mux-gpio.c" .
	echo 'obj-m += i2c-mux-gpio.o' >Kbuild
	make -C "$CACHE/kernel/stock/build" M="$PWD" KCFLAGS=-g0 modules
}

# recipe NAME [output]: see recipe.awk.
recipe() {
	awk -v name="$1" -v part="${2:-}" -f "$TOP/tests/guest/recipe.awk" \
		"$TOP"/Documentation/*.rst
}

# The guest has no compiler, so the page's command runs here.
compile_recipe() (
	ln -s "$TOP/tools/examples" examples
	commands=$(recipe compile | sed 's|/usr/share/lm343x/||')
	sh -ec "cc() { ${CROSS_COMPILE}gcc -static -s -Wall -Wextra -Werror \"\$@\"; }; $commands"
	rm examples
)

extras_recipes() {
	kernel_source 6.12
	cached "$CACHE/python" 1 "Fetching Python" fetch_python
	cached "$CACHE/mux" "$(ls "$CACHE/kernel/stock/lib/modules")" "Building an I2C mux" \
		build_mux
	cp -r "$CACHE/python/root/." .
	install -D -m 644 -t opt "$CACHE/mux/i2c-mux-gpio.ko"
	mkdir -p home/member
	(cd home/member && compile_recipe)
}

# Each overlay that the suite loads, as dtoverlay would prepare it: overlays/NAME,PARAMETER...
# shellcheck disable=SC2154 # run_suite sets $script
extras_overlays() {
	. "$TOP/tests/rig/loader.sh"
	need make cpp
	make -s -C "$TOP" overlays OVERLAY_DIR="$PWD/plain"
	dtc -q -o plain/second-bus.dtbo "$TOP/tools/examples/second-bus-overlay.dts"
	mkdir overlays
	awk '$1 ~ /^(dtoverlay|once|twice)$/ { print $2 }' "$script" | sort -u | tr , ' ' |
		while read -r name parameters; do
			file=$(echo "$name${parameters:+ $parameters}" | tr ' /' ,_)
			# shellcheck disable=SC2086 # a list of words
			prepare_overlay "overlays/$file" "plain/$name.dtbo" $parameters
		done
	rm -r plain
}
