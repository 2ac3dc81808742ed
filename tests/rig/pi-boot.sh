# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Boots what was installed in the throw-away Pi, under Debian's systemd.

SYSTEM='systemd udev kmod dash coreutils findutils bsdutils diffutils grep sed mawk util-linux'

fetch_system() {
	mkdir root
	# shellcheck disable=SC2046,SC2086 # lists of words
	(cd root && unpack bookworm arm64 $(closure bookworm arm64 $SYSTEM))
	rm -rf root/usr/share root/usr/lib/*/gconv root/lib/udev/hwdb.d
	mkdir -p root/dev root/proc root/sys root/run root/tmp root/var
	ln -s mawk root/usr/bin/awk
	ln -sf dash root/bin/sh
	echo ID=debian >root/etc/os-release
	echo root:x:0:0::/:/bin/sh >root/etc/passwd
	printf '%s\n' root:x:0: video:x:44: >root/etc/group
	archive root >system.cpio
	rm -r root
}

need_system() {
	cached "$CACHE/pi-system" "$SYSTEM" "Fetching systemd" fetch_system
}

prepare_boot() {
	need qemu-system-arm cpio
	need_system
	mirror_sources "$WORK/packaging"
	step "Building the simulator" \
		make -s -C "$STOCK/build" M="$WORK/packaging/sim" -j"$JOBS" modules
}

# drop_pinctrl NODE: the simulated pins have one function each.
drop_pinctrl() {
	properties=$(fdtget -p pi.dtb "$1")
	for property in $properties; do
		case $property in
		pinctrl-*) fdtput -d pi.dtb "$1" "$property" ;;
		esac
	done
}

# make_tree OVERLAYS: a simulated board with both chips and a Pi's labels, under them
make_tree() {
	$QEMU -M dumpdtb=virt.dtb 2>/dev/null
	echo lm3435 >users
	{
		dtc -q -I dtb -O dts virt.dtb
		boards -v users="$PWD/users"
		cat <<-'END'
			gpio: &{/sim-boards/lm3435} { };
			pwm: &{/sim-boards/lm3435} { };
			i2c1: &{/sim-boards/lm3435/i2c} { };
			&{/sim-boards/lm3435/chips} {
				lm3431 {
					compatible = "lm343x,sim-lm3431";
					socket = <1>;
					dim = "pwm";
					soft-start-us = <4576>;
					fault-delay-us = <2309>;
				};
			};
		END
	} | dtc -q -@ -o board.dtb -
	load board.dtb half.dtb "$1/lm3435.dtbo" \
		red_pin=0 green_pin=1 blue_pin=2 enable_pin=3 fault_pin=4
	load half.dtb pi.dtb "$1/lm3431.dtbo" \
		enable_pin=11 dly_pin=12 ledoff_pin=13
	drop_pinctrl /lm3431
	drop_pinctrl "/sim-boards/lm3435/i2c/$(fdtget -l pi.dtb /sim-boards/lm3435/i2c | grep @28)"
}

make_files() {
	mkdir -p guest/lib/modules guest/usr/lib guest/usr/share guest/etc/systemd/system
	cp -r "modules/$RELEASE" guest/lib/modules
	cp -r changes/usr/bin changes/usr/libexec guest/usr
	# What was installed is for the host's CPU.
	guest_tool guest
	cp -r changes/usr/lib/udev guest/usr/lib
	cp -r changes/usr/share/lm343x guest/usr/share
	cp "$WORK/packaging/sim/lm343x-sim.ko" "$TOP/tests/guest/lib.sh" guest
	install "$TOP/tests/guest/installed-init" guest/init
	cat >guest/etc/systemd/system/test.service <<-END
		[Unit]
		SuccessAction=poweroff-immediate
		FailureAction=poweroff-immediate
		[Service]
		Type=oneshot
		ExecStart=/init test
		StandardOutput=tty
	END
	archive guest | cat "$CACHE/pi-system/system.cpio" - >guest.cpio
}

# boots_and_lights_the_leds [OVERLAYS]: by default, those on the boot partition
boots_and_lights_the_leds() {
	make_tree "${1:-root/boot/firmware/overlays}"
	make_files
	LIMIT=600 boot stock guest.cpio counted users \
		'systemd.unit=test.service systemd.show_status=0 systemd.firstboot=0' \
		-m 512 -dtb pi.dtb -serial stdio </dev/null 2>&1 | unsplice >said
	cat said
	said 'the installed system works'
	! grep -E "$KERNEL_COMPLAINTS" said || die "the kernel complained"
}
