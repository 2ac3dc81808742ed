# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on an LM3435 with a PCA9685. The helpers are in doctor.sh and doctor-pins.sh.

PCA=dtoverlay=lm3435-pca9685

# pca9685 ID PHANDLE: in the running tree, with no driver
pca9685() {
	cells "pi/sys/bus/i2c/devices/$1/of_node/phandle" "$2"
	printf 'nxp,pca9685-pwm\0' >"pi/sys/bus/i2c/devices/$1/of_node/compatible"
}

# The LM3435 uses the second of two PCA9685s, and only the first is bound.
chip_with_a_pca9685() {
	config '%s\n' $PCA,pca9685_addr=0x41
	run_linux "$LINUX_6_18"
	chip
	pca9685 1-0040 8
	pca9685 1-0041 9
	cells "$CHIP/of_node/multi-led/led@1/pwms" 9 1 0
	mkdir -p pi/sys/bus/i2c/drivers/leds-lm3435 pi/sys/bus/i2c/devices/1-0040/driver
}

doctor_knows_the_parameters_for_a_pca9685() {
	verdicts --model pi4 <<-END
		$PCA,pca9685_addr=0x7f,red_channel=15,period_ns=655360,fault_to_oe
		$PCA,pca9685_addr=64,period_ns=20000000
		$PCA,pca9685_addr=0x28|must be from 0x40 to 0x7f
		$PCA,pca9685_addr=41|must be from 0x40 to 0x7f
		$PCA,pca9685_addr=0x80|must be from 0x40 to 0x7f
		$PCA,pca9685_addr=112|another address than 0x70
		$PCA,blue_channel=16|must be from 0 to 15
		$PCA,period_ns=655359|must be from 655360 to 20000000
		$PCA,fault_to_oe=off|must be on, or left out
		$PCA,no_enable|has no parameter 'no_enable'
		$PCA,red_pin=9|has no parameter 'red_pin'
		$PCA,max_ua=500001,iref_ohms=49500|must not exceed 500000
		$PCA fault_to_oe|Write: $PCA,fault_to_oe
		$PCA spi|Write: $PCA,spi
		$PCA\\nred_channel=4|as in: dtparam=red_channel=4
		$PCA\\n$PCA|a second time
		dtoverlay=lm3435_pca9685|there is no overlay|lm3435-pca9685
		$PCA,default_state=keep,default_state=on
	END
	never_said 'no effect'
	echo $PCA,default_state=keep,label=lamp | verdicts
	said 'default_state=keep has no effect'
	mkdir overlays
	cp "$DTBO/lm3435-pca9685.dtbo" overlays/LM3435-PCA9685.dtbo
	echo 'dtoverlay=LM3435-PCA9685|there is no overlay' | verdicts
}

doctor_wants_a_pca9685_channel_for_each_colour() {
	verdicts --model pi4 <<-END
		$PCA,red_channel=2|red and blue on channel 2
		$PCA,green_channel=0x9,blue_channel=9|green and blue on channel 9
		$PCA,red_channel=2,blue_channel=0
		$PCA,red_channel=2,no_blue
	END
}

doctor_finds_a_pca9685_period_too_long_for_the_delay() {
	verdicts --model pi4 <<-END
		$PCA,delay_us=5,period_ns=15400959
		$PCA,green_delay_us=5,period_ns=15400960|of 5 of: green.|under 15400960
		$PCA,green_delay_us=5,period_ns=15400960,no_green
		$PCA,delay_us=15,period_ns=20000000
	END
}

doctor_finds_the_address_of_a_pca9685_used_twice() {
	stock=dtoverlay=i2c-pwm-pca9685a
	second=dtoverlay=lm3435,enable_pin=16,no_fault
	verdicts --model pi4 <<-END
		$PCA\\n$stock|0x40 on i2c1 is used twice|remove the other line
		$stock\\ndtparam=addr=65\\n$PCA,pca9685_addr=0x41|0x41 on i2c1 is used twice
		$PCA\\n$stock,addr=0x41\\n$stock,addr=0x41
		$PCA\\n$stock,i2c3
		$PCA,bus=i2c3\\n$stock
		$PCA,bus=i2c3\\n$stock,i2c3|0x40 on i2c3
		$PCA,bus=/bus\\n$stock,i2c-path=/bus|0x40 on /bus
		$PCA,pca9685_addr=0x5c\\ndtoverlay=rd169
		$PCA,pca9685_addr=0x5c\\ndtoverlay=rd169,sensor_addr=0x5c|BH1750|pca9685_addr
		$PCA,pca9685_addr=0x5c\\ndtoverlay=i2c-sensor,addr=0x5c,bh1750|0x5c on i2c1
		$PCA\\ndtoverlay=i2c-sensor,htu21|0x40 on i2c1
		$PCA\\ndtoverlay=i2c-sensor,addr=0x41,hdc100x
		$PCA\\ndtoverlay=i2c-mux,pca9548|0x70 on i2c1|answers there from power-up
		$PCA\\ndtoverlay=i2c-mux,pca9548,addr=0x71
		dtoverlay=lm3435\\ndtoverlay=i2c-mux,pca9548\\n$stock
		$PCA\\n$second|0x28 on i2c1 is used twice|another bus
		$PCA\\n$second,bus=i2c_arm|0x28 on i2c1 is used twice
		$PCA\\n$second,bus=i2c3
		[pi4]\\n$PCA\\n[pi5]\\ndtoverlay=lm3435
	END
}

# The CTRL pins are free. But they may be pulsing, so a preset is not enough for EN.
doctor_knows_the_pins_with_a_pca9685() {
	verdicts --model pi4 <<-END
		$PCA\\ndtoverlay=i2c6\\ndtoverlay=lm3431\\ndtoverlay=rd169
		$PCA\\ndtoverlay=gpio-shutdown|GPIO 3 is taken twice|I2C bus of lm3435-pca9685
		gpio=5=op,dl\\n$PCA,enable_pin=5|GPIO 5, which is high|does not help
	END
}

doctor_passes_the_lines_of_the_manual_for_a_pca9685() {
	config '%s\n' "$(sed -n 's/^  \(dtoverlay=.*\|dtparam=.*\)/\1/p' \
		"$TOP/Documentation/pi-wiring.rst")"
	run_linux "$LINUX_6_18"
	healthy 'loads lm3435-pca9685' 'lm3435-pca9685.dtbo is there'
	never_said note
}

doctor_wants_linux_6_18_and_its_module_for_a_pca9685() {
	config '%s\n' $PCA
	add_linux "$RELEASE"
	diagnoses "Linux 6.18 or later, and the running kernel is $RELEASE" full-upgrade
	add_linux 6.17.9+rpt-rpi-v8
	diagnoses full-upgrade
	add_linux "$LINUX_6_18"
	diagnoses "Reboot into Linux $LINUX_6_18"
	for linux in 6.18.0-rc1 7.0.1 $LINUX_6_18; do
		run_linux "$linux"
		healthy "Linux $linux has pwm-pca9685"
	done
	sed -i /pca9685/d "pi/lib/modules/$LINUX_6_18/modules.dep"
	diagnoses 'pwm-pca9685 is missing for the running kernel' CONFIG_PWM_PCA9685
	echo kernel/drivers/pwm/pwm-pca9685.ko >"pi/lib/modules/$LINUX_6_18/modules.builtin"
	healthy
	add_linux 6.18.60+rpt-rpi-v8
	sed -i /pca9685/d pi/lib/modules/6.18.60+rpt-rpi-v8/modules.dep
	diagnoses 'pwm-pca9685 is missing for the newest kernel'
}

doctor_wants_linux_6_18_for_a_pca9685_on_a_card() {
	config '%s\n' $PCA
	rm -r pi/proc pi/sys
	diagnoses "the newest kernel here is $RELEASE" full-upgrade
	add_linux "$LINUX_6_18"
	healthy
	mv pi/boot/firmware small
	exits 0 "$TOOLS/lm343x-doctor" --root small
	never_said Linux
}

doctor_reports_each_step_to_binding_a_pca9685() {
	config '%s\n' $PCA
	run_linux "$LINUX_6_18"
	mkdir -p pi/sys/bus/platform/devices/lm3431/of_node
	printf 'ti,lm3431\0' >pi/sys/bus/platform/devices/lm3431/of_node/compatible
	echo none >pi/sys/bus/platform/devices/lm3431/fault
	diagnoses 'The lm3435-pca9685 overlay is not in the running device tree'
	rm -r pi/sys/bus/platform

	chip_with_a_pca9685
	echo 1 >"$CHIP/waiting_for_supplier"
	diagnoses 'sudo modprobe pwm-pca9685'
	mkdir pi/sys/bus/i2c/drivers/pca9685-pwm
	diagnoses 'at 0x41 on bus 1 is not bound' 'echo 1-0041 | sudo tee' pca9685_addr
	mkdir pi/sys/bus/i2c/devices/1-0041/driver
	rm "$CHIP/waiting_for_supplier"
	diagnoses '1-0028 is not bound to leds-lm3435'
	echo none >"$CHIP/fault"
	healthy
}

doctor_blames_only_the_kernel_for_a_pca9685_of_any_overlay() {
	chip_with_a_pca9685
	config ''
	run_linux "$RELEASE"
	diagnoses 'needs Linux 6.18' '1-0028 cannot use its PCA9685'
}

doctor_tells_how_to_mend_a_pca9685_that_has_reset() {
	chip_with_a_pca9685
	echo io-error >"$CHIP/fault"
	diagnoses 'the PWM lost its settings'
	sed -n 's,^ *echo \(.*\) | sudo tee /sys/bus/i2c/,\1 ,p' said >commands
	diff - commands <<-END
		1-0028 drivers/leds-lm3435/unbind
		1-0041 drivers/pca9685-pwm/unbind
		1-0041 drivers_probe
		1-0028 drivers_probe
	END
	rm "$CHIP/of_node/multi-led/led@1/pwms"
	diagnoses io-error
	never_said PCA9685
}

doctor_wants_trixie_for_a_pca9685_on_bookworm() {
	config '%s\n' $PCA
	echo VERSION_CODENAME=bookworm >pi/usr/lib/os-release
	diagnoses 'Install Raspberry Pi OS Trixie'
	never_said full-upgrade
}
