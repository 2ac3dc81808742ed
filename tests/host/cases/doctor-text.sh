# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Odd names, contents and kinds of file on a card. The helpers are in the other doctor*.sh.

ESC=$(printf '\033')
# Only against a hang
PATIENCE=120

# A lit LM3435 with a sensor, on a system whose pins' owners can be read
lit_chip() {
	make_pi
	chip
	mkdir -p "$CHIP/leds/lamp" "$CHIP/ambient" pi/sys/kernel/debug/pinctrl/1f000d0000.gpio
	for setting in fault=none fault_detection=full state=on ambient/sensor=ok ambient/level=5 \
		leds/lamp/brightness=9 leds/lamp/multi_intensity=1 leds/lamp/bl_power=0; do
		echo "${setting#*=}" >"$CHIP/${setting%=*}"
	done
	cells pi/sys/bus/gpio/devices/gpiochip0/of_node/phandle 7
	cells "$CHIP/of_node/enable-gpios" 7 22 0
	owners '54 GPIOs' 0
}

doctor_takes_no_name_for_a_command() {
	lit_chip
	cells 'pi/sys/bus/gpio/devices/gpiochip1||;e touch ran #/of_node/phandle' 8
	cells "$CHIP/of_node/fault-gpios" 7 17 0
	diagnoses "GPIO 17, for fault-gpios, is held by 'my script (2)'."
	[ ! -e ran ] || die 'it ran a command of the card'
}

doctor_takes_no_name_for_a_pattern() {
	make_pi
	chip
	mv "$CHIP" "${CHIP%/*}/1-00.8"
	mkdir -p pi/sys/bus/i2c/drivers/leds-lm3435 pi/sys/kernel/debug
	printf '1-0048\tanother\n1-00.8\tits own\n' >pi/sys/kernel/debug/devices_deferred
	diagnoses '1-00.8 waits for another device: its own'
	never_said 1-0048
}

doctor_takes_no_text_for_a_wildcard() {
	lit_chip
	echo '*' >"$CHIP/fault"
	diagnoses 'has the fault *.'

	rm -r pi/sys/bus/i2c
	cp "$DTBO/lm3435.dtbo" 'pi/boot/firmware/overlays/*.dtbo'
	touch mine=lm3435
	config 'dtoverlay=*\n'
	diagnoses 'The * overlay is not in the running device tree'
}

doctor_takes_no_name_for_an_option() {
	make_pi
	mv pi ./-pi
	exits 0 "$TOOLS/lm343x-doctor" --root -pi
	said 'The drivers are installed' 'lm3435.dtbo is there'
	exits 0 "$TOP/tools/check-kernel" "$RELEASE" -pi
	exits 0 "$TOOLS/overlay-places" -pi/boot/firmware/config.txt
	same 'the output' "$(cat said)" -pi/boot/firmware/overlays/
}

doctor_leaves_backslashes_as_they_are() {
	config '%s\n' '[a\cb\0033]' dtoverlay=lm3435 '[all]' dtparam=audio=on \
		'[a\cb\0033]' dtoverlay=lm3431
	diagnoses 'It arises with [a\cb\0033].'
}

doctor_leaves_backslashes_in_a_devices_name() {
	lit_chip
	mv "$CHIP" "${CHIP%/*}"/'1-\060028'
	printf '%s\n' 'pin 22 (gpio22): device 1-\060028 function gpio group gpio22' \
		>pi/sys/kernel/debug/pinctrl/1f000d0000.gpio/pinmux-pins
	healthy 'Nothing else holds a pin of 1-\060028.'
}

doctor_leaves_backslashes_in_an_overlays_parameter() {
	make_pi
	sed 's/startup_us/startup\\ts/' "$DTBO/lm3435.dtbo" >pi/boot/firmware/overlays/lamp.dtbo
	config 'dtoverlay=lamp,startup_ts=1\n'
	diagnoses 'Did you mean startup\ts?'
}

doctor_prints_no_control_character() {
	lit_chip
	printf 'on\033[2J\302\233\r\nPROBLEM  forged\n' >"$CHIP/state"
	mv "$CHIP/leds/lamp" "$CHIP/leds/a${ESC}b"
	healthy 'leds/a?b is at brightness 9, and the chip is on?[2J??' '         PROBLEM  forged'
	exits 2 "$TOOLS/lm343x-doctor" --root "a${ESC}b"
	said 'a?b has a control character'
}

doctor_reads_nothing_under_a_name_with_a_line_break() {
	lit_chip
	cp -r "$CHIP" "$CHIP$(printf '\nx')"
	diagnoses '1-0028?x/of_node/compatible has a line break, so it was not read'
}

# obey TEXT: runs the advice that follows the text. What sudo got is left in ./said.
obey() {
	advice=$(sed -n "s/^ *$1//p" said)
	sh -c 'sudo() { printf "<%s>" "$@"; }; '"$advice" >said
	[ ! -e ran ] || die "its advice ran a command of the card: $advice"
}

doctor_quotes_names_in_the_commands_that_it_suggests() {
	name="a;touch ran;'b'"
	lit_chip
	mv "$CHIP/leds/lamp" "$CHIP/leds/$name"
	echo 0 >"$CHIP/leds/$name/brightness"
	healthy
	obey 'For light: '
	said "<tee></sys/class/leds/$name/brightness>"

	echo red-open >"$CHIP/fault"
	mv "$CHIP" "$CHIP$name"
	diagnoses
	obey 'Then: '
	said "<tee><$CHIP$name/fault_clear>"

	rm -r pi/sys/bus "pi/lib/modules/$RELEASE/modules.dep"
	mv pi/var/lib/dkms/lm343x/1.0.0 "pi/var/lib/dkms/lm343x/1$name"
	diagnoses
	obey 'Run: '
	said "<install><lm343x/1$name><-k><$RELEASE>"
}

doctor_suggests_no_package_for_a_release_that_is_none() {
	make_pi
	printf '%s\n' "6.12;touch ran\\c$ESC" >pi/proc/sys/kernel/osrelease
	diagnoses "'6.12?touch?ran?c?' is no release of Linux"
	never_said 'apt install'
}

# refuses_each COMMAND...: which makes something else in the place of each file on the input
refuses_each() {
	while IFS= read -r file; do
		mv "$file" aside
		"$@" "$file"
		exits 1 timeout $PATIENCE "$TOOLS/lm343x-doctor" --root pi </dev/null >/dev/null
		same "the number of messages on $file" \
			"$(grep -cF "PROBLEM  $file is no regular file" said)" 1
		rm "$file"
		mv aside "$file"
	done
}

doctor_opens_no_fifo_on_a_working_system() {
	lit_chip
	find pi -name '*.dtbo' ! -name lm3435.dtbo -delete
	config 'dtoverlay=lm3435\ninclude more.txt\ndtoverlay=hat\n'
	echo dtparam=audio=on >pi/boot/firmware/more.txt
	echo 'hat { };' | compile_overlay pi/boot/firmware/overlays/hat.dtbo
	cells "$CHIP/of_node/pinctrl-0" 9
	cells "$CHIP/of_node/led@0/ctrl-gpios" 7 23 0
	cells pi/sys/bus/gpio/devices/gpiochip0/of_node/group/phandle 9
	cells pi/sys/bus/gpio/devices/gpiochip0/of_node/group/brcm,pins 24
	echo okay >"$CHIP/of_node/led@0/status"
	mkdir -p pi/sys/module/leds_lm343x pi/var/lib/dkms/lm343x/1.0.0/build
	touch pi/sys/module/leds_lm343x/version pi/var/lib/dkms/lm343x/1.0.0/build/make.log \
		pi/sys/kernel/debug/pinctrl/1f000d0000.gpio/pinmux-pins
	healthy
	# Of the rules, only the name counts.
	find pi -type f ! -name '*.rules' ! -path 'pi/lib/modules/*/build/*' >files
	refuses_each mkfifo <files
}

doctor_reports_a_folder_in_place_of_a_file() {
	lit_chip
	config 'dtoverlay=lm3435\ninclude more.txt\ndtoverlay=hat\n'
	for file in boot/firmware/more.txt boot/firmware/overlays/hat.dtbo \
		boot/firmware/overlays/lm3435.dtbo proc/sys/kernel/osrelease \
		"${CHIP#pi/}/state" boot/firmware/config.txt; do
		rm -f "pi/$file"
		mkdir "pi/$file"
		exits 1 "$TOOLS/lm343x-doctor" --root pi
		said "PROBLEM  pi/$file is no regular file"
	done
}

doctor_prints_json() {
	config '[pi4]\ndtoverlay=lm3435,"max\\ua"=1,min_ua=9000\n'
	printf '6.12\033"\377\n' >pi/proc/sys/kernel/osrelease
	exits 1 "$TOOLS/lm343x" doctor --root pi
	mv said text
	exits 1 "$TOOLS/lm343x" doctor --json --root pi
	same 'the problems' "$(jq .problems said)" "$(grep -c ^PROBLEM text)"
	jq -r '.findings[] | .level + " " + .message, " " + .advice[]' said >lines
	sed '$d; s/^PROBLEM/problem/; s/^\([a-z]\+\) */\1 /; s/^ \{9\}/ /' text | diff - lines
	config 'dtoverlay=lm3435\n'
	exits 0 "$TOOLS/lm343x-doctor" --config "$CONFIG" --json
	same 'the problems' "$(jq .problems said)" 0
}

doctor_opens_no_fifo_while_it_looks_for_a_cause() {
	chip_with_a_pca9685
	mkdir -p pi/sys/kernel/debug pi/sys/bus/i2c/drivers/pca9685-pwm \
		pi/sys/bus/i2c/devices/1-0041/driver
	echo 1-0028 >pi/sys/kernel/debug/devices_deferred
	touch "$CHIP/of_node/io-channel-names" "pi/lib/modules/$LINUX_6_18/modules.builtin"
	find pi/sys/kernel "$CHIP" pi/sys/bus/i2c/devices/1-0041 -type f >files
	refuses_each mkfifo <files

	: >pi/sys/kernel/debug/devices_deferred
	: >"pi/lib/modules/$LINUX_6_18/modules.dep"
	touch "$CHIP/waiting_for_supplier"
	echo "pi/lib/modules/$LINUX_6_18/modules.builtin" | refuses_each mkfifo
	add_linux "$LINUX_6_18"
	echo "$CHIP/waiting_for_supplier" | refuses_each mkfifo

	rm -r pi/sys/bus/i2c
	config 'dtoverlay=lm3435,unknown\n'
	touch pi/sys/firmware/devicetree/base/compatible pi/boot/firmware/bcm2711.dtb
	printf '%s\n' pi/sys/firmware/devicetree/base/compatible pi/boot/firmware/bcm2711.dtb |
		refuses_each mkfifo
	config '\n'
	touch pi/boot/config.txt
	echo pi/boot/config.txt | refuses_each mkfifo
}

doctor_follows_no_link_to_a_fifo_a_device_or_our_kernel() {
	config 'dtoverlay=lm3435\ninclude more.txt\n'
	touch pi/boot/firmware/more.txt
	mkfifo fifo
	for target in /dev/null /proc/version "$PWD/fifo"; do
		printf '%s\n' pi/proc/sys/kernel/osrelease pi/boot/firmware/more.txt \
			"pi/lib/modules/$RELEASE/modules.dep" | refuses_each ln -s "$target"
	done
	mv pi/proc/sys/kernel/osrelease pi/release
	ln -s ../../../release pi/proc/sys/kernel/osrelease
	healthy "installed for Linux $RELEASE"
}

doctor_opens_no_fifo_among_the_headers() {
	make_pi
	rm "pi/lib/modules/$RELEASE/modules.dep"
	for name in .config Makefile; do
		rm -r "pi/lib/modules/$RELEASE/build"
		headers "$RELEASE"
		rm "pi/lib/modules/$RELEASE/build/$name"
		mkfifo "pi/lib/modules/$RELEASE/build/$name"
		exits 1 timeout $PATIENCE "$TOOLS/lm343x-doctor" --root pi
		said "build/$name is no regular file" 'apt install linux-headers-rpi-v8'
	done
}

# relocate SCRIPT...: copies in ./bin, which take ./pi for the root of the system
relocate() {
	mkdir -p bin
	for script; do
		sed -E "s#([[:space:]=\"])(/boot|/etc|/run|/sys)#\\1$PWD/pi\\2#g" \
			"$TOP/tools/$script" >"bin/${script##*/}"
	done
}

# boot_overlays STATUS ACTION
boot_overlays() {
	relocate boot-overlays
	ln -sf "$TOOLS/overlay-places" bin
	exits "$1" timeout $PATIENCE sh bin/boot-overlays "$2" "$DTBO"
}

doctor_installer_opens_no_fifo() {
	config 'include more.txt\n'
	boot=pi/boot/firmware
	rm $boot/overlays/*
	mkfifo $boot/overlays/lm3431.dtbo $boot/more.txt $boot/tryboot.txt
	ln -s /dev/null $boot/overlays/rd169.dtbo
	for action in install remove; do
		boot_overlays 0 $action
		said 'lm3431.dtbo, which is no regular file' \
			'rd169.dtbo, which is no regular file' \
			'more.txt is no regular file' 'tryboot.txt is no regular file'
		[ $action = remove ] || cmp "$DTBO/lm3435.dtbo" $boot/overlays/lm3435.dtbo
	done
	same 'what is left' "$(cd $boot/overlays && echo *)" 'lm3431.dtbo rd169.dtbo'
}

doctor_installer_takes_a_prefix_as_text() {
	config '%s\n' 'overlay_prefix=a\cb/'
	mkdir 'pi/boot/firmware/a\cb'
	echo mine >'pi/boot/firmware/a\cb/lm3435.dtbo'
	boot_overlays 0 install
	said 'a\cb/lm3435.dtbo, which differs'
}

doctor_installer_ignores_a_prefix_that_cannot_be_one() {
	while IFS=: read -r lines text; do
		config "$lines\\n"
		find pi | sort >before
		boot_overlays 0 install
		said "$text"
		find pi | sort | diff before -
	done <<-'END'
		os_prefix=a\noverlay_prefix=../:a../ leaves the boot partition
		overlay_prefix=a|b/:a?b/ cannot be a name
		overlay_prefix=a\033b/:a?b/ cannot be a name
	END
}

doctor_installer_removes_nothing_outside_the_boot_partition() {
	make_pi
	mkdir -p "pi/boot/firmware/a$(printf '\nb')/overlays" b/overlays
	cp "$DTBO/lm3435.dtbo" b/overlays
	boot_overlays 0 remove
	same 'what is left' "$(find b pi/boot -name '*.dtbo')" b/overlays/lm3435.dtbo
}

doctor_scripts_of_udev_log_a_name_that_is_like_an_option() {
	relocate report-fault
	cat >bin/logger <<-'END'
		#!/bin/sh
		while getopts t:p: option; do [ "$option" != '?' ] || exit 1; done
		shift $((OPTIND - 1))
		printf '%s\n' "$*"
	END
	chmod +x bin/logger
	export PATH="$PWD/bin:$PATH" DEVPATH=/-x ACTION=bind
	exits 0 env LED_FAULT=red-open LED_FAULT_COUNT=1 sh bin/report-fault
	said '-x: fault: red-open'
}
