# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on pins: their other users, their levels at boot, and their owners in a running
# kernel. The helpers are in doctor.sh, and raspi.sh has real kernels.

# Each line is MODEL|LINES|GPIOS. Every pin of the header is also given to a chip.
doctor_knows_the_pins_of_the_stock_overlays() {
	mkdir overlays
	for pin in $(seq 0 27); do
		echo "c$pin { compatible = \"ti,lm3431\"; dly-gpios = <&gpio $pin 0>; };"
	done | compile_overlay overlays/everywhere.dtbo
	while IFS='|' read -r name lines wanted; do
		printf 'dtoverlay=everywhere\n%b\n' "$lines" >config.txt
		same "the pins of '$lines' on $name" "$("$TOOLS/lm343x-doctor" --model "$name" \
			--config config.txt | sed -n 's/.*GPIO \([0-9]*\) is taken twice.*/\1/p' |
			sort -n | xargs)" "$wanted"
	done <<-'END'
		pi4|dtoverlay=i2c6\ndtoverlay=i2c5,pins_10_11\ndtoverlay=i2c4|8 9 10 11 22 23
		pi4|dtoverlay=i2c6\ndtparam=pins_0_1\ndtoverlay=i2c3-pi5|0 1
		pi3|dtoverlay=i2c6\ndtoverlay=uart5\ndtoverlay=disable-bt|14 15
		pi5|dtoverlay=i2c6\ndtoverlay=i2c3-pi5,pins_22_23\ndtoverlay=i2c2-pi5|4 5 22 23
		pi4|dtoverlay=uart4\ndtoverlay=uart5,ctsrts|8 9 12 13 14 15
		pi5|dtoverlay=uart4\ndtoverlay=uart0-pi5,ctsrts=off\ndtoverlay=uart5|12 13 14 15
		pi4|dtoverlay=spi1-2cs,cs0_pin=5\ndtoverlay=spi5-1cs|5 12 13 14 15 17 19 20 21
		pi4|dtparam=spi=on\ndtoverlay=spi0-1cs,no_miso|8 10 11
		pi5|dtoverlay=spi3-2cs|4 5 6 7 25
		pi4|dtoverlay=audremap\ndtoverlay=sdio,bus_width=1,gpios_22_25|12 13 22 23 24 25
		pi4|dtoverlay=audremap,swap_lr,pins_18_19|18 19
		pi5|dtoverlay=audremap,pins_18_19\ndtparam=uart0=on|14 15
		pi4|dtparam=uart0=on,act_led_gpio=16,i2c=on,i2c_arm=off|16
		pi4|dtoverlay=gpio-key,gpio=6\ndtoverlay=rotary-encoder|4 6 17
		pi4|dtoverlay=mcp2515-can0,interrupt=0x11|7 8 9 10 11 17
		pi4|dtoverlay=max98357a,no-sdmode|18 19 20 21
		pi4|enable_jtag_gpio=1\ndtoverlay=unheard-of,reset_pin=5,speed=6|5 22 23 24 25 26 27
		pi5|dtoverlay=hifiberry-dac8x|5 18 19 20 21 22 23 24 25 26 27
		pi4|dtoverlay=hifiberry-dac8x\ndtoverlay=pibell|18 19 20 21
		pi4|dtoverlay=ghost-amp|2 3 5 18 19 20 21 22 23 24
		pi3|dtoverlay=vc4-kms-vga666|2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21
		pi4|dtparam=spi=enable|7 8 9 10 11
		pi4|dtoverlay=piscreen\ndtoverlay=imx219|0 1 7 8 9 10 11 17 22 24 25
		pi5|dtoverlay=imx219\ndtoverlay=mcp2515,spi1-0,interrupt=6|6
		pi4|dtoverlay=i2c-sensor,i2c3|
	END
}

doctor_counts_the_bus_among_the_pins_of_a_chip() {
	verdicts --model pi4 <<-'END'
		dtoverlay=gpio-shutdown\ndtoverlay=lm3435|GPIO 3 is taken twice|I2C bus of lm3435
		dtoverlay=gpio-shutdown\ndtoverlay=i2c3\ndtoverlay=lm3435,bus=i2c3
		dtparam=i2c_arm=on\ndtoverlay=i2c1\ndtoverlay=lm3435\ndtoverlay=rd169
		dtoverlay=pwm-ir-tx\ndtoverlay=lm3431|PWM channel 0 is taken twice
		dtoverlay=unheard-of\ndtoverlay=lm3435
	END
	said 'pins of these overlays are not known: unheard-of.'
	verdicts --model pi5 <<-'END'
		dtoverlay=i2c1-pi5,pins_10_11\ndtoverlay=lm3435,red_pin=11|GPIO 11 is taken twice
	END
}

doctor_tells_a_dark_preset_from_a_lit_one() {
	verdicts <<-'END'
		dtoverlay=lm3431\ngpio=12,25=op,dl\ngpio=16,26=ip,pn
		gpio=9-27=ip,pd\ndtoverlay=lm3435
		gpio=12=a0\ndtoverlay=lm3431
		gpio=23=op,dh\ngpio=22-24=dl\ndtoverlay=lm3435
		gpio=22-24=op,dl\ngpio=23=dh\ndtoverlay=lm3435|txt:2 sets GPIO 23 high|gpio=23=op,dl
		gpio=25=pu\ndtoverlay=lm3431|switches lm3431's enable_pin on
		gpio=5=op,dl\ndtoverlay=lm3431,enable_pin=5,enable_active=low|gpio=5=op,dh
		gpio=27=op,dl\ndtoverlay=lm3435|GPIO 27 is taken twice
		gpio=26=pu\ndtoverlay=lm3431|GPIO 26 is taken twice
	END
}

doctor_finds_an_output_that_rests_on() {
	inverted=enable_pin=4,red_pin=5,green_pin=6,blue_pin=8,enable_active=low,ctrl_active=low
	verdicts <<-END
		dtoverlay=lm3435\\ndtparam=$inverted
		dtoverlay=lm3435\\ndtparam=$inverted,blue_pin=9|blue_pin is GPIO 9, which is low
	END
	verdicts <<-'END'
		dtoverlay=lm3435,enable_active=low|GPIO 17, which is low|    gpio=17=op,dh
		dtoverlay=lm3435,enable_active=low,enable_active=high
		dtoverlay=lm3435,enable_pin=0,enable_active=low,enable_active=high|which is high
		dtoverlay=lm3435,ctrl_active=low,external
		dtoverlay=lm3435,fault_active=low
		dtoverlay=lm3431,pwm_active=low|GPIO 12, which is low|gpio=12=op,dh
		gpio=12=op,dh\ndtoverlay=lm3431,pwm_active=low,no_enable|does not help
		gpio=12,25=op,dh\ndtoverlay=lm3431,pwm_active=low,enable_active=low|does not help
		gpio=12=op,dh\ndtoverlay=lm3431,pwm_active=low
	END
	said 'only a resistor holds it off'
}

# cells FILE NUMBER...: a device tree property, of numbers under 256
cells() {
	mkdir -p "${1%/*}"
	file=$1
	shift
	for number; do printf '\0\0\0%b' "\\0$(printf %o "$number")"; done >"$file"
}

# owners HEADER BASE: a controller whose GPIO 17 a program holds, after one that has no wanted pin
owners() {
	printf '%s\n' 'gpiochip1: GPIOs 0-31, parent: platform/other.gpio, other:' \
		' gpio-22  (                    |reset               ) out hi ' '' \
		"gpiochip0: $1, parent: platform/1f000d0000.gpio, pinctrl-rp1:" \
		" gpio-$(($2 + 17)) (GPIO17              |my script (2)       ) out lo " \
		" gpio-$(($2 + 22)) (GPIO22              )" >pi/sys/kernel/debug/gpio
}

doctor_reads_the_owners_of_pins_in_each_format() {
	make_pi
	chip
	mkdir -p pi/sys/bus/i2c/drivers/leds-lm3435
	cells pi/sys/bus/gpio/devices/gpiochip0/of_node/phandle 7
	cells pi/sys/bus/gpio/devices/gpiochip1/of_node/phandle 8
	cells "$CHIP/of_node/enable-gpios" 7 17 0
	cells "$CHIP/of_node/led@0/ctrl-gpios" 7 22 0
	diagnoses 'Cannot tell who holds the pins' 'is not bound'

	pinmux=pi/sys/kernel/debug/pinctrl/1f000d0000.gpio-pinctrl-rp1/pinmux-pins
	mkdir -p ${pinmux%/*}
	while IFS='|' read -r header base line holder; do
		owners "$header" "$base"
		echo "pin 22 (gpio22): $line" >$pinmux
		diagnoses "GPIO 17, for enable-gpios, is held by 'my script (2)'." \
			${holder:+"GPIO 22, for led@0/ctrl-gpios, is held by $holder."}
		[ -n "$holder" ] || never_said 'GPIO 22'
	done <<-'END'
		GPIOs 0-53|0|(MUX UNCLAIMED) (GPIO UNCLAIMED)
		GPIOs 569-622|569|a.i2c (GPIO UNCLAIMED) function i2c3 group gpio22|a.i2c
		54 GPIOs|0|device a.i2c function i2c3 group gpio22|a.i2c
		54 GPIOs|0|UNCLAIMED
		54 GPIOs|0|device 1-0028 function gpio group gpio22
		54 GPIOs|0|1f000d0000.gpio (GPIO UNCLAIMED) (HOG) function gpio_out group gpio22
	END
}
