# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on parameters that are mistyped or lost. The helpers are in doctor.sh.

doctor_names_the_parameter_that_was_meant() {
	verdicts <<-'END'
		dtoverlay=lm3435\ndtparam=BLUE_MAX_UA=200000|'BLUE_MAX_UA'|mean blue_max_ua?
		dtoverlay=lm3435\ndtparam=green_max_ma=200|mean green_max_ua? It is in microamperes
		dtoverlay=lm3435\ndtparam=max_ua_blue=200000|mean blue_max_ua?
		dtoverlay=lm3435\ndtparam=iref-ohm=16500|mean iref_ohms?
		dtoverlay=lm3435\ndtparam=max_ua:200000|mean max_ua?
		dtoverlay=lm3431\ndtparam=lable=desk|mean label?
		dtoverlay=lm3431\ndtparam=current=20|lm3431 has no parameter 'current'
		dtoverlay=lm3435\ndtoverlay=lm3431\ndtparam=no_red|after its own overlay's line
		dtoverlay=lm3435\ndtparam==5|the value '5', but no parameter's name
		dtparam==5\ndtoverlay=lm3435
		dtoverlay=lm3435,label=*\ndtparam=pciex1_gen=3,i2c_arm_baudrate=400000,,
		dtoverlay=lm3435,i2c_arm_baudrate=400000
	END
}

doctor_takes_the_parameters_of_a_newer_base_tree() {
	config 'dtoverlay=lm3435\ndtparam=warp_drive=on\n'
	diagnoses "no parameter 'warp_drive'"
	echo '/dts-v1/; / { __overrides__ { warp_drive = <0>, "+1"; }; };' |
		dtc -q -o pi/boot/firmware/bcm2712-rpi-5-b.dtb
	healthy
	# The running tree has the last word.
	install -D /dev/null pi/sys/firmware/devicetree/base/__overrides__/name
	diagnoses "no parameter 'warp_drive'"
	touch pi/sys/firmware/devicetree/base/__overrides__/warp_drive
	healthy
}

doctor_finds_a_parameter_without_dtparam() {
	verdicts <<-'END'
		dtoverlay=lm3435\nblue_max_ua = 200000|config.txt:2 is no|dtparam=blue_max_ua=200000
		dtoverlay=lm3435\n  ,no_blue,no_red|as in: dtparam=no_blue,no_red
		dtoverlay=lm3431\nsoft_startus=900|mean soft_start_us?
		dtoverlay=lm3435\ndtparm=red_pin=9|as in: dtparam=red_pin=9
		dtoverlay=lm3435\ndtparam red_pin=9|as in: dtparam=red_pin=9
		dtoverlay=lm3435\narm_boost=1dtparam=max_ua=200000|as in: dtparam=max_ua=200000
		dtoverlay=lm3435\n[all] dtparam=no_red|as in: dtparam=no_red
		dtoverlay=lm3435\ndtoverlay=max_ua=200000|max_ua is a parameter, and no overlay
		dtparam=lm3435|'lm3435' as a parameter
		dtoverlay=lm3435\nenable_gic=1\nmax_usb_current=1
		dtoverlay=lm3435\ncmdline=label.txt\nkernel=lm343x.img
	END
}

doctor_finds_a_parameter_that_misses_its_overlay() {
	verdicts <<-'END'
		dtparam=no_fault\ndtoverlay=lm3435|config.txt:1: no_fault does not reach
		dtparam=triger=timer\ndtoverlay=lm3435|mean trigger?
		dtoverlay=lm3435\ndtoverlay=\ndtparam=label=desk|label does not reach
		dtoverlay=lm3431\ndtoverlay=dwc2\ndtparam=dly_pin=9|dly_pin does not reach
		dtoverlay=lm3435\ndtoverlay=dwc2,red_max_uA=200000|mean red_max_ua?
		dtoverlay=lm3435\ndtoverlay=gpio-led\ndtparam=label=disk,trigger=mmc0
		dtoverlay=lm3435\ndtoverlay=fbtft\ndtparam=led_pin=18
		dtoverlay=lm3435\ndtoverlay=mine,enable_pin=6
		dtparam=24db_digital_gain\ndtoverlay=lm3435
	END
	# Its file tells which parameters the other overlay takes.
	mkdir overlays
	echo '/dts-v1/; / { __overrides__ { enable_pin = <0>, "+1"; }; };' |
		dtc -q -o overlays/mine.dtbo
	verdicts <<-'END'
		dtoverlay=lm3435\ndtoverlay=mine\ndtparam=enable_pin=6
		dtoverlay=lm3435\ndtoverlay=mine\ndtparam=label=desk|label does not reach
	END
}

doctor_puts_back_a_missing_comma() {
	verdicts <<-'END'
		dtoverlay=lm3435 no_red|needs a comma|Write: dtoverlay=lm3435,no_red
		dtoverlay=rd169\ndtparam=no_dly\tmin_on_ns=900|Write: dtparam=no_dly,min_on_ns=900
		dtoverlay=lm3435;red_pin=9;no_blue|Write: dtoverlay=lm3435,red_pin=9,no_blue
		dtoverlay=lm3435,max_ua 200 000|Write: dtoverlay=lm3435,max_ua=200000
	END
}

doctor_finds_a_limit_that_a_later_one_raises() {
	verdicts <<-'END'
		dtoverlay=lm3435,red_max_ua=200000,max_ua=900000|overrides the earlier red_max_ua
		dtoverlay=lm3435,blue_iref_ohms=16500,iref_ohms=33000|earlier blue_iref_ohms
		dtoverlay=lm3435,max_ua=900000,red_max_ua=200000
		dtoverlay=lm3435,red_max_ua=900000,max_ua=200000
	END
	said 'overrides the earlier red_max_ua'
}

doctor_wants_a_colour_and_pins_on_the_header() {
	verdicts <<-'END'
		dtoverlay=lm3435,no_blue\ndtparam=no_green=1,no_red|has no colour left
		dtoverlay=lm3435,no_blue,no_green
		dtoverlay=lm3431,dly_pin=37|not on the header|Pin 37 of the header is GPIO 26
		dtoverlay=lm3431,enable_pin=28|not on the header
		dtoverlay=lm3431,enable_pin=27
		dtoverlay=lm3431,pwm_pin=32|Pin 32 of the header is GPIO 12
		[cm4]\ndtoverlay=lm3431,enable_pin=37|not on the header
		[cm3]\ndtoverlay=lm3431,enable_pin=37
	END
}

doctor_notes_what_an_external_sequence_asks_of_the_leds() {
	config 'dtoverlay=lm3435,external\n'
	healthy 'lm3435 has an external sequence' "must stand the resistors' current"
	config 'dtoverlay=lm3435\n'
	healthy
	never_said external

	config 'dtoverlay=my-lm3435\n'
	for ctrl in '' 'ctrl-gpios = <&gpio 16 0>;'; do
		compile_overlay pi/boot/firmware/overlays/my-lm3435.dtbo <<-END
			lamp@28 { compatible = "ti,lm3435"; led@0 { reg = <0>; $ctrl }; };
		END
		healthy
		if [ -z "$ctrl" ]; then said 'an external sequence'; else never_said external; fi
	done
}

doctor_notes_a_colour_with_no_minimum_current() {
	config 'dtoverlay=lm3435,green_min_ua=200000,no_blue\n'
	healthy 'lm3435 has no min_ua for: red.' 'lm343x config'
	config 'dtoverlay=lm3435,iref_ohms=16500,max_ua=1500000,min_ua=595000\n'
	healthy
	never_said note

	chip
	echo none >"$CHIP/fault"
	leds=$CHIP/of_node/multi-led
	mkdir -p "$leds/led@0" "$leds/led@1" "$leds/led@2"
	touch "$leds/led@0/ti,min-microamp"
	printf 'disabled\0' >"$leds/led@1/status"
	healthy '1-0028 has no ti,min-microamp (min_ua) for: blue.' 'lm343x config'
	touch "$leds/led@2/ti,min-microamp"
	healthy
	never_said 'lm343x config'
}

doctor_checks_the_timing() {
	verdicts <<-'END'
		dtoverlay=lm3435,sync_pin=4,sync_falling,sync_mode=step,sync_width_us=55
		dtoverlay=lm3435,sequence=red:1000+off:1+blue:500,frame_rate_hz=2000
		dtoverlay=lm3435,sync_pin=27|GPIO 27 is taken twice|sync_pin
		dtoverlay=lm3435,sync_pin=4\ngpio=4=op|GPIO 4 is taken twice
		dtoverlay=lm3435,sync_mode=strobe,sync_width_us=160|slot for red lasts 53 us
		dtoverlay=lm3435,sequence=red:1+blue:99|slot for red lasts 25 us
		dtoverlay=lm3435,sequence=red+blue|1 to 8 slots
		dtoverlay=lm3435,sequence=red:01|1 to 8 slots
		dtoverlay=lm3435,sequence=off:1|has no colour
		dtoverlay=lm3435,sequence=red:1+blue:1,no_blue|no_blue is set
		dtoverlay=lm3435,external,sync_pin=4|cannot take sync_pin with external
	END
}

doctor_finds_a_pin_that_is_set_after_its_switch() {
	verdicts <<-'END'
		dtoverlay=lm3435,no_fault,fault_pin=16|takes fault-gpios away
		dtoverlay=lm3435,fault_pin=16,no_fault
		dtoverlay=lm3431,no_pwm,pwm_period_ns=50000|takes pwms away
	END
}

doctor_finds_a_misspelt_gpio_property() {
	config 'dtoverlay=mine\n'
	while IFS='|' read -r of_chip of_colour text; do
		compile_overlay pi/boot/firmware/overlays/mine.dtbo <<-END
			lamp@28 {
				compatible = "ti,lm3435";
				$of_chip = <&gpio 17 0>;
				led@0 { reg = <0>; color = <1>; $of_colour = <&gpio 16 0>; };
			};
		END
		if [ -n "$text" ]; then diagnoses 'the driver ignores' "$text"; else healthy; fi
	done <<-END
		enable-gpios|ctrl-gpios
		enable-gpios|ctrl-gpio|Write ctrl-gpios
		enable-gpios|crtl-gpois|crtl-gpois in led@0
		enable-gpios|gpios|Write ctrl-gpios
		enabled-gpios|ctrl-gpios|Write enable-gpios
	END

	config ''
	chip
	echo none >"$CHIP/fault"
	cells "$CHIP/of_node/multi-led/led@1/ctl-gpios" 7 22 0
	diagnoses '1-0028 has the property ctl-gpios in led@1' 'Write ctrl-gpios'
	printf 'disabled\0' >"$CHIP/of_node/multi-led/led@1/status"
	healthy
}

doctor_finds_a_misspelt_trigger() {
	verdicts <<-'END'
		dtoverlay=lm3435,trigger=hartbeat|no trigger 'hartbeat'|mean heartbeat?
		dtoverlay=lm3431,trigger=default_on|mean default-on?
		dtoverlay=lm3431,trigger=Timer|mean timer?
		dtoverlay=lm3435,trigger=mmc1
		dtoverlay=lm3435,trigger=phy0tx
	END
}

doctor_finds_a_trigger_that_the_running_kernel_lacks() {
	lit_chip
	echo '[none] timer phy0assoc' >"$CHIP/leds/lamp/trigger"
	mkdir "$CHIP/of_node/multi-led"
	while IFS=: read -r trigger text; do
		printf '%s\0' "$trigger" >"$CHIP/of_node/multi-led/linux,default-trigger"
		if [ -n "$text" ]; then diagnoses "trigger '$trigger'" "$text"; else healthy; fi
	done <<-END
		timer
		none
		pattern:sudo modprobe ledtrig-pattern
		hartbeat:mean heartbeat?
		phy0asoc:mean phy0assoc?
		battery-full:Load its driver
	END
}
