# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor, on the files of a fake Pi. tests/guest/suites/pi-user.sh has a live kernel.

RELEASE=6.12.47+rpt-rpi-v8
LINUX_6_18=6.18.50+rpt-rpi-v8
CONFIG=pi/boot/firmware/config.txt

# headers RELEASE: only the files that check-kernel reads
headers() {
	mkdir -p "pi/lib/modules/$1/kernel" "pi/lib/modules/$1/build/include/linux"
	touch "pi/lib/modules/$1/build/Makefile" "pi/lib/modules/$1/build/include/linux/cleanup.h"
	printf 'CONFIG_%s=y\n' 64BIT OF I2C GPIOLIB LEDS_CLASS_MULTICOLOR \
		>"pi/lib/modules/$1/build/.config"
}

# add_linux RELEASE: with the drivers and pwm-pca9685
add_linux() {
	headers "$1"
	printf '%s:\n' updates/dkms/leds-lm3435.ko.xz kernel/drivers/pwm/pwm-pca9685.ko.xz \
		>"pi/lib/modules/$1/modules.dep"
}

# run_linux RELEASE
run_linux() {
	add_linux "$1"
	echo "$1" >pi/proc/sys/kernel/osrelease
}

model() {
	printf 'Raspberry Pi %s Rev 1.0\0' "$1" >pi/sys/firmware/devicetree/base/model
}

# A Pi 4 with a working installation. It has no /sys/bus, so no device is looked for.
make_pi() {
	mkdir -p pi/boot/firmware pi/proc/sys/kernel pi/sys/firmware/devicetree/base \
		pi/var/lib/dkms/lm343x/1.0.0 pi/usr/share/lm343x pi/usr/lib/udev/rules.d
	cp -r "$DTBO" pi/boot/firmware/overlays
	cp -r "$DTBO" pi/usr/share/lm343x/overlays
	cp "$TOP"/tools/*.rules pi/usr/lib/udev/rules.d
	echo $RELEASE >pi/proc/sys/kernel/osrelease
	headers $RELEASE
	echo updates/dkms/leds-lm3435.ko.xz: >pi/lib/modules/$RELEASE/modules.dep
	model '4 Model B'
	echo dtoverlay=lm3435 >$CONFIG
}

# config FORMAT [ARGUMENT...]
config() {
	[ -d pi ] || make_pi
	# shellcheck disable=SC2059 # the format is the file
	printf "$@" >$CONFIG
}

healthy() {
	exits 0 "$TOOLS/lm343x-doctor" --root pi
	said 'No problem found.' "$@"
}

# diagnoses TEXT...: the doctor reports exactly one problem, and prints each text.
diagnoses() {
	exits 1 "$TOOLS/lm343x-doctor" --root pi
	said '1 problem.' "$@"
}

# verdicts [OPTION...]: reads lines "CONFIG.TXT|TEXT|TEXT", with \n between the file's lines.
# With no text, the file must pass. Otherwise it must have one problem, and give each text.
verdicts() {
	while IFS='|' read -r lines first second; do
		printf '%b\n' "$lines" | tee config.txt
		if [ -z "$first" ]; then
			exits 0 "$TOOLS/lm343x-doctor" --config config.txt "$@"
		else
			exits 1 "$TOOLS/lm343x-doctor" --config config.txt "$@"
			said '1 problem.' "$first" "$second"
		fi
		! grep -vE '^(ok  |note  |PROBLEM  |    |No problem|1 problem)' said ||
			die "it printed an error"
	done
}

# chip: an LM3435 in the running tree, with no driver.
chip() {
	CHIP=pi/sys/bus/i2c/devices/1-0028
	mkdir -p $CHIP/of_node
	printf 'ti,lm3435\0' >$CHIP/of_node/compatible
}

doctor_passes_a_usual_file_and_changes_nothing() {
	make_pi
	cp "$TOP/tests/host/cases/config.txt" $CONFIG
	find pi -printf '%p %s %T@ %C@\n' >before
	healthy 'loads lm3435' 'lm3435.dtbo is there'
	never_said note
	find pi -printf '%p %s %T@ %C@\n' | diff before -
}

doctor_passes_the_lines_of_the_manual() {
	recipe parts output | grep ^dt >a
	sed -n 's/^  \(dtoverlay=.*\|dtparam=.*\)/\1/p' "$TOP/Documentation/pi-overlays.rst" >b
	for file in a b; do
		config '%s\n' "$(cat $file)"
		healthy 'loads lm3435'
	done
}

doctor_takes_every_value_that_the_overlays_take() {
	make_pi
	model '5 Model B'
	run_linux "$LINUX_6_18"
	grep '^[a-z]' "$TOP/tests/host/cases/parameters" | while read -r name parameters; do
		config 'dtoverlay=%s\n' "$name"
		echo "$parameters" | tr , '\n' | sed 's/^/dtparam=/' >>$CONFIG
		"$TOOLS/lm343x-doctor" --root pi | tee said
		said "loads $name"
		# Some invert an output on a pin that does not suit that.
		! grep ^PROBLEM said | grep -v 'while the Pi boots' || die "it refused a value"
	done
}

doctor_reads_crlf_and_a_missing_final_newline() {
	config '[all]\r\ndtoverlay=lm3435,max_ua=200000\r\n'
	healthy 'config.txt:2 loads lm3435'
	config '\n\ndtoverlay=rd169'
	healthy 'config.txt:3 loads rd169'
	config 'dtoverlay=lm3431 \t\n'
	healthy 'loads lm3431'
}

doctor_reads_the_other_spellings() {
	config 'device_tree_overlay=lm3435:red_pin=0x9\ndevice_tree_param=spi\n'
	diagnoses 'GPIO 9 is taken twice'
}

doctor_reports_values_that_the_drivers_refuse() {
	while IFS=: read -r line message; do
		config 'dtoverlay=%s\n' "$line"
		if [ -n "$message" ]; then diagnoses "$message"; else healthy; fi
	done <<-END
		lm3435,iref_ohms=12374:from 12375 to 49900
		lm3435,iref_ohms=49901:from 12375 to 49900
		lm3435,iref_ohms=49900,max_ua=495991:
		lm3435,iref_ohms=49900,max_ua=495992:must not exceed 495991
		lm3435,red_pin=99:from 0 to 57
		lm3435,iref_ohms=49500,max_ua=500000:
		lm3435,max_ua=500001,blue_iref_ohms=49500:blue is 500001, and must not exceed
		lm3435,max_ua=500001,blue_iref_ohms=49500,no_blue:
		lm3435,max_ua=125123:
		lm3435,max_ua=125122:under 1/16
		lm3435,max_ua=100000,min_ua=0x8000:
		lm3435,green_min_ua=350001:must not exceed 350000
		lm3435,green_min_ua=350001,min_ua=350000:
		lm3435,max_brightness=500,default_brightness=501:must not exceed 500
		lm3431,pwm_period_ns=39999:from 40000 to 50000000
		lm3431,pwm_period_ns=40000,min_on_ns=40001:the period
		lm3431,no_pwm,default_brightness=2:must not exceed 1
		lm3431,no_pwm,backlight,max_brightness=100,default_brightness=100:
		lm3431,no_pwm,backlight,max_brightness=100,default_brightness=101:not exceed 100
		lm3431,no_pwm,no_enable:nothing can switch
	END
}

doctor_reports_a_byte_order_mark_where_it_matters() {
	config '\357\273\277# mine\ndtoverlay=lm3435\n'
	healthy
	config '\357\273\277dtoverlay=lm3435\n'
	diagnoses 'byte-order mark' 'Write: dtoverlay=lm3435'
}

doctor_reports_other_encodings() {
	make_pi
	echo dtoverlay=lm3435 | iconv -t UTF-16 >$CONFIG
	diagnoses UTF-16
	config '# mine\rdtoverlay=lm3435\r'
	diagnoses 'CR alone'
	config '# mine\rdtoverlay=lm3435\r\n'
	diagnoses 'CR alone'
	config '# gr\374n\ndtoverlay=lm3435\n'
	healthy
}

doctor_reports_spaces_quotes_and_comments() {
	for line in ' dtoverlay=lm3435,no_red' 'dtoverlay = lm3435, no_red' \
		'dtoverlay=lm3435,no_red # lamp' 'dtoverlay="lm3435,no_red"' \
		'DTOverlay=lm3435,no_red' 'dtoverlay=lm3435,no_red\302\240'; do
		config "$line\\n"
		diagnoses 'config.txt:1 has'
		grep -q 'Write: dtoverlay=lm3435,no_red$' said
	done
	config '#dtoverlay=lm3435\n'
	diagnoses 'config.txt:1 is commented out'
}

doctor_reports_a_misspelt_line() {
	for name in LM3435 lm3435.dtbo lm3435-overlay rd-169 leds-lm3431; do
		config 'dtoverlay=%s\n' $name
		diagnoses "there is no overlay '$name'"
	done
	config 'dtoverlays=lm3435\n'
	diagnoses 'must start with dtoverlay='
	config 'dtoverlay=lm3435\ndtoverlay=lm3435\n'
	diagnoses 'a second time'
	config ''
	diagnoses 'loads no lm343x overlay'
}

doctor_follows_includes() {
	config 'include a.txt\ninclude gone.txt\ndtparam=max_ua=1A\n'
	printf '# mine\r\ninclude b.txt\r\n' >pi/boot/firmware/a.txt
	printf '\ndtoverlay=lm3435' >pi/boot/firmware/b.txt
	diagnoses 'b.txt:2 loads lm3435' 'gone.txt, which does not exist' 'config.txt:3: max_ua'

	config '[pi5]\ninclude b.txt\n'
	diagnoses 'loads no lm343x overlay'
	config 'include a.txt\ndtoverlay=lm3435\n'
	echo '[pi5]' >pi/boot/firmware/a.txt
	diagnoses 'under [pi5]'
	config 'include config.txt\ninclude config.txt\n'
	diagnoses loop
}

doctor_finds_the_line_in_the_unused_boot_config() {
	config '[all]\n'
	printf 'DO NOT EDIT THIS FILE\ndtoverlay=lm3435\n' >pi/boot/config.txt
	diagnoses 'is in pi/boot/config.txt' "Move it to $CONFIG"

	mv pi/boot/firmware/overlays pi/boot
	rm -r pi/boot/firmware
	healthy 'pi/boot/config.txt:2 loads lm3435'
}

doctor_applies_the_filters() {
	make_pi
	while IFS=: read -r name matching not_matching; do
		model "$name"
		for filter in $matching; do
			config '[pi1]\n[%s]\ndtoverlay=lm3435\n' "$filter"
			healthy
		done
		for filter in $not_matching; do
			config '[%s]\ndtoverlay=lm3435\n' "$filter"
			diagnoses "under [$filter]" "Raspberry Pi $name"
		done
	done <<-END
		4 Model B:pi4 all:pi5 cm4 pi400 none
		400:pi4 pi400:cm4
		Compute Module 4:pi4 cm4:cm5
		5 Model B:pi5:pi4 cm5 pi500
		3 Model B Plus:pi3 pi3+:pi4
		3 Model B:pi3:pi3+
		Zero 2 W:pi0 pi02:pi3
	END
	config '[gpio4=1]\ndtoverlay=lm3435\n'
	healthy 'under [gpio4=1]'
}

doctor_shows_how_to_split_a_long_line() {
	line=dtoverlay=lm3435,iref_ohms=16500,max_ua=1500000,red_max_ua=1000000
	line=$line,trigger=heartbeat,label=
	config '%s1234567\r\n' $line
	healthy
	config '%s12345678\n' $line
	diagnoses 'longer than 98' '    dtparam=label=12345678'
	config '%s\n' "$(sed '1,/Split it:/d; /^[^ ]/,$d; s/^ *//' said)"
	same "the lines" "$(wc -l <$CONFIG)" 2
	healthy 'loads lm3435'
}

doctor_reports_wrong_parameters() {
	for parameter in iref_ohms=16.5k max_ua=-1 red_pin=022 red_pin= enable_active=1 \
		no_fault=off delay_us=10 bus=3 max_ua=0x startup_us=99999999999999999999; do
		config 'dtoverlay=lm3435,%s\n' $parameter
		diagnoses "${parameter%=*} is '${parameter#*=}', and must be"
	done
	config 'dtoverlay=lm3431,pwm_pin=17\n'
	diagnoses '12, 13, 18 or 19'
	config 'dtoverlay=lm3431\ndtparam=red_pin=9\ndtparam=act_led_trigger=none\n'
	diagnoses "lm3431 has no parameter 'red_pin'"
	config 'dtoverlay=lm3435\ndtoverlay=vc4-kms-v3d\ndtparam=red_max_ua=100000\n'
	diagnoses 'red_max_ua does not reach'
}

doctor_reports_the_audio_conflict() {
	config 'dtparam=audio=on\ndtoverlay=lm3431\n'
	for name in '3 Model B' '4 Model B'; do
		model "$name"
		diagnoses 'dtparam=audio=on needs the PWM' dtparam=audio=off
	done
	config 'dtoverlay=rd169\ndtparam=i2c_arm=on,audio\n'
	diagnoses 'dims rd169'
	config 'dtparam=audio=on\ndtoverlay=lm3431\ndtparam=audio=off\n'
	healthy
	config 'dtparam=audio=on\ndtoverlay=lm3431,no_pwm\n'
	healthy
	config 'dtparam=audio=on\ndtoverlay=lm3431\n'
	model '5 Model B'
	healthy
}

doctor_reports_pin_conflicts() {
	config 'dtoverlay=%s\n' lm3435 lm3431 rd169 w1-gpio
	healthy
	while read -r pin lines; do
		config "$lines\\n"
		diagnoses "GPIO $pin is taken twice"
	done <<-'END'
		23 dtoverlay=lm3435,red_pin=23
		17 dtoverlay=lm3435\ndtoverlay=lm3431,dly_pin=17
		12 dtoverlay=gpio-fan\ndtoverlay=lm3431
		17 dtoverlay=w1-gpio,gpiopin=17\ndtoverlay=lm3435
		19 dtoverlay=rd169\ndtparam=i2s=on
		14 enable_uart=1\ndtoverlay=lm3435,fault_pin=14
		3 dtoverlay=lm3435,fault_pin=3
		22 gpio=5,20-22=a4\ndtoverlay=lm3435
	END
	config 'dtoverlay=gpio-fan,gpiopin=14\ndtoverlay=lm3431\n'
	healthy
	config 'dtoverlay=lm3435,external\ndtoverlay=i2c-gpio\n'
	healthy
}

doctor_reports_a_pin_that_boots_high() {
	config 'dtoverlay=lm3435,blue_pin=8\n'
	diagnoses 'GPIO 8, which is high while the Pi boots'
	config 'dtoverlay=lm3435,enable_pin=5,enable_active=low\n'
	healthy
}

doctor_knows_the_pwm_channels_of_a_pi5() {
	config 'dtoverlay=lm3431,pwm_pin=19\n'
	healthy
	model '5 Model B'
	diagnoses pwm_channel=3
	config 'dtoverlay=lm3431,pwm_pin=19,pwm_channel=3\n'
	healthy
	model '4 Model B'
	diagnoses 'has no PWM channel 3'
}

doctor_reports_two_chips_on_one_pwm_channel() {
	config 'dtoverlay=lm3431\ndtoverlay=rd169,pwm_pin=18\n'
	diagnoses 'PWM channel 0 is taken twice'
}

# add_os_files PREFIX: a kernel's own files, on the boot partition
add_os_files() {
	install -D /dev/null "pi/boot/firmware/${1}overlays/README"
	touch "pi/boot/firmware/${1}bcm2711-rpi-4-b.dtb"
}

doctor_looks_for_the_overlay_where_the_firmware_does() {
	config 'os_prefix=current/\ndtoverlay=lm3435\n'
	healthy
	add_os_files current/
	diagnoses 'current/overlays/lm3435.dtbo is missing' 'boot-overlays install'
	config '[pi5]\nos_prefix=current/\n[all]\ndtoverlay=lm3435\n'
	echo >>pi/boot/firmware/overlays/lm3435.dtbo
	healthy 'lm3435.dtbo differs'
}

doctor_looks_in_both_of_ubuntus_folders() {
	config '[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\ndtoverlay=lm3435\n'
	add_os_files current/
	diagnoses 'current/overlays/lm3435.dtbo is missing'
	mv pi/boot/firmware/overlays/* pi/boot/firmware/current/overlays
	healthy
	add_os_files new/
	diagnoses 'new/overlays/lm3435.dtbo is missing'
	cp "$DTBO/lm3435.dtbo" pi/boot/firmware/new/overlays
	mkdir -p pi/etc/flash-kernel/dtbs/overlays
	echo good >pi/boot/firmware/current/state
	diagnoses 'next kernel upgrade will lose lm3435.dtbo'
	cp "$DTBO/lm3435.dtbo" pi/etc/flash-kernel/dtbs/overlays
	healthy
}

doctor_knows_every_place_for_overlays() {
	make_pi
	for prefix in a/ b/ 'my os/' test- upstream/; do
		add_os_files "$prefix"
	done
	install -D /dev/null pi/boot/firmware/a/mine/README
	install -D /dev/null pi/boot/firmware/treeless/overlays/README
	printf 'os_prefix=b/\r\n[pi5]' >'pi/boot/firmware/more of.txt'
	while IFS=: read -r filters lines wanted; do
		config "$lines\\n"
		# shellcheck disable=SC2086 # a list of words
		same "the places for '$lines'" "$("$TOOLS/overlay-places" $CONFIG $filters |
			sed 's|^pi/boot/firmware/||' | sort | paste -s -d ,)" "$wanted"
	done <<-'END'
		:#os_prefix=a/:overlays/
		:os_prefix=a/\nos_prefix=b/ \r:b/overlays/
		:os_prefix=a/\nos_prefix=:overlays/
		:os_prefix=my os/:my os/overlays/
		:os_prefix=test-:test-overlays/
		:os_prefix=treeless/:overlays/,treeless/overlays/
		:overlay_prefix=mine/\nos_prefix=a/:a/mine/
		:overlay_prefix=mine/\nos_prefix=b/:mine/
		:overlay_prefix=/mine/\nos_prefix=a/:mine/
		:overlay_prefix=../../etc/:
		:upstream_kernel=1:upstream/overlays/
		:os_prefix=a/\nupstream_kernel=1:a/overlays/
		:os_prefix=a/\n[tryboot]\nos_prefix=b/:a/overlays/,b/overlays/
		:os_prefix=a/\n[tryboot]\nos_prefix=gone/:a/overlays/
		:[tryboot]\nos_prefix=b/\n[all]\nos_prefix=a/:a/overlays/
		:os_prefix=a/\n[none]\nos_prefix=b/:a/overlays/
		:os_prefix=a/\n[pi5]\nos_prefix=b/:a/overlays/,b/overlays/
		pi4:os_prefix=a/\n[pi5]\nos_prefix=b/:a/overlays/
		pi5:os_prefix=a/\n[pi4]\n[pi5]\nos_prefix=b/:b/overlays/
		pi5:[gpio4=1]\n[pi5]\nos_prefix=b/:b/overlays/,overlays/
		pi4:include more of.txt\nos_prefix=a/:b/overlays/
		:include config.txt\nos_prefix=a/:a/overlays/
		:\357\273\277OS_prefix = "a/" # mine:a/overlays/,overlays/
	END
	config '# mine\ros_prefix=a/\r'
	exits 0 "$TOOLS/overlay-places" $CONFIG
	said 'CR alone'
	exits 2 "$TOOLS/overlay-places" gone.txt
}

# The package's scripts wait for it. The limit is on CPU time, which a busy host does not change.
doctor_finds_the_places_despite_a_huge_line_or_a_loop() {
	make_pi
	add_os_files a/
	# shellcheck disable=SC3045 # dash has it
	ulimit -t 3
	config '%200000s\nos_prefix=a/\ndtoverlay=lm3435\n' '#'
	diagnoses 'a/overlays/lm3435.dtbo is missing'

	# Each level of this loop would print the warning again.
	config 'include more.txt\ninclude more.txt\nos_prefix=a/\n'
	printf 'include config.txt\n#\r#\n' >pi/boot/firmware/more.txt
	same 'the places' "$("$TOOLS/overlay-places" $CONFIG 2>warnings)" \
		pi/boot/firmware/a/overlays/
	same 'how often more.txt was read' "$(grep -c 'CR alone' warnings)" 2
}

doctor_reports_why_the_modules_are_missing() {
	make_pi
	rm pi/lib/modules/$RELEASE/modules.dep
	diagnoses "sudo dkms install lm343x/1.0.0 -k $RELEASE"
	mkdir pi/var/lib/dkms/lm343x/1.0.0/build
	echo "DKMS make.log for lm343x-1.0.0 for kernel $RELEASE (aarch64)" \
		>pi/var/lib/dkms/lm343x/1.0.0/build/make.log
	diagnoses 'last build failed'
	rm -r pi/var/lib/dkms/lm343x
	diagnoses 'sudo make install'
	sed -i /MULTICOLOR/d pi/lib/modules/$RELEASE/build/.config
	diagnoses 'without CONFIG_LEDS_CLASS_MULTICOLOR'
	rm -r pi/lib/modules/$RELEASE/build
	diagnoses 'sudo apt install linux-headers-rpi-v8'
}

doctor_warns_of_the_next_kernel() {
	make_pi
	headers 6.12.9+rpt-rpi-v8
	headers 6.18.50+rpt-rpi-2712
	healthy
	headers 6.18.50+rpt-rpi-v8
	diagnoses 'not installed the drivers for Linux 6.18.50+rpt-rpi-v8'
}

doctor_explains_a_kernel_newer_than_the_tested() {
	make_pi
	new=7.4.1+rpt-rpi-v8
	headers $new
	diagnoses 'newer than 7.3' "sudo dkms install lm343x/1.0.0 -k $new"
	install -D /dev/null pi/var/log/lm343x-$new.log
	diagnoses "did not build for Linux $new" 'newer than 7.3' "/var/log/lm343x-$new.log" \
		'Get a newer lm343x'
	cp pi/lib/modules/$RELEASE/modules.dep pi/lib/modules/$new
	healthy 'newer than 7.3'
}

doctor_reports_drivers_that_are_not_the_installed_version() {
	make_pi
	mkdir -p pi/sys/module/leds_lm343x
	healthy
	never_said Reboot
	mv pi/var/lib/dkms/lm343x/1.0.0 pi/var/lib/dkms/lm343x/1.0.0+2
	healthy '1.0.0 are loaded, and 1.0.0+2 are installed'
	echo 1.0.0+2 >pi/sys/module/leds_lm343x/version
	healthy
	never_said Reboot
}

doctor_knows_the_supported_kernels() {
	for release in 6.1.150 6.6.74+rpt-rpi-v8 6.18.60 7.0.1 7.3-rc1 7.3.9; do
		headers $release
		exits 0 "$TOP/tools/check-kernel" $release pi
		never_said Linux
	done
	for release in 7.4.0 7.10.1 8.1.0 10.2; do
		headers $release
		exits 0 "$TOP/tools/check-kernel" $release pi
		said 'newer than 7.3'
	done
	for release in 5.15.84-v8+ 6.0.19; do
		headers $release
		exits 1 "$TOP/tools/check-kernel" $release pi
		said 'too old'
	done
	exits 1 "$TOP/tools/check-kernel" newest pi
	said 'no release of Linux'
	rm pi/lib/modules/6.1.150/build/include/linux/cleanup.h
	exits 1 "$TOP/tools/check-kernel" 6.1.150 pi
	said cleanup.h
}

doctor_suggests_the_right_headers_package() {
	mkdir pi
	while IFS=: read -r release remedy; do
		exits 1 "$TOP/tools/check-kernel" "$release" pi
		said "$remedy"
		never_said raspberrypi-kernel-headers
	done <<-END
		6.18.50+rpt-rpi-2712:apt install linux-headers-rpi-2712
		6.18.50+rpt-rpi-v8-rt:apt install linux-headers-rpi-v8-rt
		6.18.50+rpt-rpi-v8:a later kernel's
		6.18.60-v8-16k+:apt install --reinstall raspi-firmware
		6.17.0-1003-raspi:apt install linux-headers-raspi
		6.12.57+deb13-arm64:apt install linux-headers-6.12.57+deb13-arm64
		5.15.84-v8+:needs a new image
	END
}

doctor_reports_each_step_from_overlay_to_driver_binding() {
	make_pi
	mkdir pi/sys/bus
	diagnoses 'not in the running device tree' Reboot
	mkdir pi/sys/firmware/devicetree/base/chip
	printf 'ti,lm3435\0' >pi/sys/firmware/devicetree/base/chip/compatible
	diagnoses 'its I2C bus is not running'
	chip
	diagnoses 'sudo modprobe leds-lm3435'
	mkdir -p pi/sys/bus/i2c/drivers/leds-lm3435
	diagnoses 'is not bound'
	echo 1 >$CHIP/waiting_for_supplier
	diagnoses 'waits for another device'
	printf 'ambient\0' >$CHIP/of_node/io-channel-names
	diagnoses 'waits for another device' "the overlay's post-init-providers" sensor_addr
}

doctor_only_warns_of_syntax_if_the_chip_is_running() {
	config ' dtoverlay=lm3435\n'
	chip
	echo none >$CHIP/fault
	healthy 'The firmware may misread'
	config 'dtoverlay=lm3435\ndtparam=red_max_ua=200000 # small\n'
	diagnoses 'The firmware may misread'
	config 'dtoverlay=lm3435 no_red\n'
	diagnoses 'needs a comma'
}

doctor_reports_each_cause_of_an_io_error() {
	make_pi
	chip
	echo io-error >$CHIP/fault
	diagnoses 'does not answer' 'FAULT is stuck' 'busy CPU or bus'
}

doctor_reports_each_cause_of_a_standby() {
	make_pi
	chip
	echo standby >$CHIP/fault
	diagnoses 'too hot' 'DLY is not wired' 'EN does not cut a short'
}

doctor_reports_a_handler_that_cannot_run() {
	make_pi
	install -D -m 644 /dev/null pi/etc/lm343x/fault-handler
	diagnoses 'chmod +x'
}

doctor_refuses_wrong_arguments() {
	exits 2 "$TOOLS/lm343x-doctor" --fix
	said usage:
	exits 2 "$TOOLS/lm343x-doctor" --config gone.txt
	said 'gone.txt is no file'
	exits 2 "$TOOLS/lm343x-doctor" --root gone
	said 'gone is no folder'
	exits 2 "$TOOLS/lm343x-doctor" --root . --config
	said usage:
	exits 2 "$TOOLS/lm343x-doctor" --root . --model 5
	said "5 is no model's filter"
	exits 0 "$TOOLS/lm343x-doctor" --help
	said usage:
}

# install_into DESTDIR: from one installation for all tests, as each would build the program
install_into() {
	(
		flock 9
		[ -d "$SCRATCH/installed" ] ||
			DESTDIR=$SCRATCH/installed sh "$TOP/tools/install.sh" install
	) 9>"$SCRATCH/installed.lock"
	mkdir -p "$1"
	cp -a "$SCRATCH/installed/." "$1"
}

doctor_runs_through_a_symlink_and_from_a_path_with_a_space() {
	make_pi
	install_into root
	mv root 'my root'
	mkdir 'my checkout' bin
	cp -a "$TOP/tools" "$TOP/dt-bindings" "$TOP/Makefile" "$TOP/Kbuild" 'my checkout'
	export XDG_CACHE_HOME="$PWD/cache"
	for command in 'my root/usr/bin/lm343x-doctor' 'my checkout/tools/lm343x-doctor'; do
		exits 0 "$command" --root pi
		said 'loads lm3435'
		ln -sf "../$command" bin/first
		ln -sf first bin/second
		exits 0 env PATH="$PWD/bin:$PATH" second --root pi
		said 'loads lm3435'
	done
}

doctor_runs_no_program_of_the_card() {
	make_pi
	install_into host
	install_into pi
	for program in pi/usr/libexec/lm343x/*; do
		rm "$program"
		echo "touch '$PWD/ran'" >"$program"
		chmod +x "$program"
	done
	exits 0 host/usr/bin/lm343x-doctor --root pi
	said 'lm3435.dtbo is there'
	rm -r host/usr/libexec
	exits 0 host/usr/bin/lm343x-doctor --root pi
	[ ! -e ran ] || die "it ran a program of the card"
}

doctor_knows_our_overlays_whatever_the_card_has() {
	config 'dtoverlay=lm3435,red_pin=9\n'
	cp "$DTBO/lm3431.dtbo" pi/boot/firmware/overlays/lm3435.dtbo
	cp "$DTBO/lm3431.dtbo" pi/usr/share/lm343x/overlays/lm3435.dtbo
	healthy 'lm3435 has no min_ua'
}

# cooling NUMBER TYPE STATE
cooling() {
	folder=pi/sys/class/thermal/cooling_device$1
	mkdir -p "$folder"
	echo "$2" >"$folder/type"
	echo "$3" >"$folder/cur_state"
	echo 10 >"$folder/max_state"
}

doctor_reports_an_overheated_lamp() {
	lit_chip
	cooling 0 pwm-fan 10
	cooling 1 leds-lm3435 0
	healthy
	never_said cooling
	cooling 1 leds-lm3435 3
	healthy 'LM3435 is hot' 'state 3 of 10'
	cooling 1 leds-lm3435 10
	diagnoses 'LM3435 is overheated' cooling_device1
	echo off >"$CHIP/state"
	diagnoses 'LM3435 is overheated'
	echo 0 >"$CHIP/leds/lamp/brightness"
	diagnoses 'LM3435 is overheated'
}

doctor_tells_how_to_get_the_multicolor_class() {
	make_pi
	chip
	modules=pi/lib/modules/$RELEASE class=kernel/drivers/leds/led-class-multicolor.ko.xz
	sed -i 's/MULTICOLOR=y/MULTICOLOR=m/' $modules/build/.config
	diagnoses 'missing module led-class-multicolor' "install --reinstall linux-image-$RELEASE"
	never_said modprobe
	echo $class: >>$modules/modules.dep
	diagnoses 'missing module led-class-multicolor'
	install -D /dev/null $modules/$class
	diagnoses 'sudo modprobe leds-lm3435'

	run_linux 6.8.0-1010-raspi
	sed -i 's/MULTICOLOR=y/MULTICOLOR=m/' pi/lib/modules/*-raspi/build/.config
	diagnoses 'apt install linux-modules-extra-6.8.0-1010-raspi'
}
