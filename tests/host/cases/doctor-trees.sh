# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on a card's base tree, and on what each model has. The helpers are in doctor.sh and
# doctor-card.sh.

# pi5_tree FILE: with its pins named as a Pi 5's are
pi5_tree() {
	dtc -q -@ -o "$1" -O dtb <<-'END'
		/dts-v1/;
		/ {
			rp1_gpio: gpio: gpio@d0000 {
				#gpio-cells = <2>;
				spi0_pins: spi0 { pins = "gpio9", "gpio10", "gpio11"; };
				spi0_cs_pins: cs { pins = "gpio7", "gpio8"; };
				i2s_pins: i2s { pins = "gpio18", "gpio19"; };
				i2c1_pins: i2c1 { pins = "gpio2", "gpio3"; };
				board_pins: board { pins = "gpio27"; };
			};
			other_gpio: pinctrl { sd_pins: sd { pins = "gpio22"; }; };
			sd: sd { pinctrl-0 = <&sd_pins>; status = "disabled"; };
			spi0: spi { pinctrl-0 = <&spi0_pins &spi0_cs_pins>; status = "disabled"; };
			i2s: i2s { pinctrl-0 = <&i2s_pins>; status = "disabled"; };
			i2c1: i2c { pinctrl-0 = <&i2c1_pins>; status = "disabled"; };
			fan { pinctrl-0 = <&board_pins>; };
			__overrides__ { spi = <&spi0>, "status"; warp = <&i2s>, "status"; };
		};
	END
}

# add_overlay NAME SOURCE
add_overlay() {
	echo "/dts-v1/; /plugin/; $2" | dtc -q -@ -o "overlays/$1.dtbo" -O dtb
}

doctor_merges_the_overlays_into_the_base_tree() {
	mkdir overlays
	pi5_tree bcm2712-rpi-5-b.dtb
	add_overlay wide '&gpio { wide: wide { data { pins = "gpio22", "gpio23"; }; }; };
		&i2s { pinctrl-0 = <&wide>; status = "okay"; };'
	add_overlay sound '&i2s { status = "okay"; };'
	add_overlay quiet '&i2s { status = "disabled"; };'
	add_overlay card '&sd { status = "okay"; };'
	add_overlay one-cs '&spi0_cs_pins { brcm,pins = <8>; };'
	add_overlay moved '&i2c1_pins { pins = "gpio10", "gpio11"; };'
	add_overlay codec '&i2c { status = "okay"; }; &i2s { status = "okay"; };'
	add_overlay hog '&gpio { hog { gpio-hog; gpios = <24 0>; }; };'
	add_overlay key '&{/} { key { interrupt-parent = <&gpio>; interrupts = <17 2>; }; };'
	add_overlay dual '&i2s { status = "okay"; };'
	add_overlay dual-pi5 '&spi0 { status = "okay"; };'
	add_overlay pibell '&absent { status = "okay"; };'
	L=dtoverlay=lm3435 O=\\ndtoverlay
	verdicts --model pi5 <<-END
		$L$O=wide|GPIO 22 is taken twice: by lm3435's red_pin and by dtoverlay=wide|GPIO 23
		$L,red_pin=18$O=sound|GPIO 18 is taken twice|dtoverlay=sound
		$L,red_pin=20$O=sound
		$L,red_pin=18$O=sound$O=quiet
		$L,red_pin=18,warp|by dtparam=warp=on
		$L,red_pin=9,spi=enable|by dtparam=spi=enable
		$L,sync_pin=7,spi|GPIO 7 is taken twice
		$L,sync_pin=7,spi$O=one-cs
		$L$O=card
		$L,red_pin=10$O=moved|GPIO 10 is taken twice|the I2C bus of lm3435
		$L$O=codec
		$L,red_pin=18$O=codec|dtoverlay=codec
		$L$O=hog|GPIO 24 is taken twice
		$L$O=key|GPIO 17 is taken twice
		$L,red_pin=9$O=dual|dtoverlay=dual
		$L,red_pin=20$O=pibell|dtoverlay=pibell
	END
	# With no tree, only the overlay's own pins are known.
	rm bcm2712-rpi-5-b.dtb
	verdicts --model pi5 <<-END
		$L$O=wide|GPIO 22 is taken twice
		$L,red_pin=18$O=sound
	END
}

doctor_finds_the_base_tree_under_the_prefix() {
	install -D /dev/null current/overlays/README
	pi5_tree current/bcm2712-rpi-5-b.dtb
	printf '%s\n' 'os_prefix=current/\ndtoverlay=lm3435,red_pin=18,warp|dtparam=warp=on' |
		verdicts --model pi5
}

doctor_merges_into_debians_tree_of_the_pi4() {
	mkdir overlays
	cp "$PI4" bcm2711-rpi-4-b.dtb
	add_overlay bus '&i2c6 { pinctrl-0 = <&i2c6_gpio22>; status = "okay"; };'
	verdicts --model pi4 <<-'END'
		dtoverlay=lm3435\ndtoverlay=rd169
		dtoverlay=lm3435\ndtoverlay=bus|GPIO 22 is taken twice|GPIO 23 is taken twice
		dtoverlay=lm3435,fault_pin=3|the I2C bus of lm3435
	END
}

doctor_knows_the_buses_of_each_model() {
	while read -r name lacking having; do
		echo "dtoverlay=rd169,bus=$lacking|rd169's bus is $lacking, which" |
			verdicts --model "$name"
		echo "dtoverlay=rd169,bus=$having" | verdicts --model "$name"
	done <<-END
		pi3 i2c3 i2c1
		pi4 i2c2 i2c6
		pi5 i2c6 i2c3
		cm5 i2c4 i2c2
	END
	verdicts --model pi4 <<-'END'
		dtoverlay=lm3435,bus=i2c0|i2c0, which is not switched on|dtoverlay=i2c0
		dtoverlay=i2c0\ndtoverlay=lm3435,bus=i2c0
		dtparam=i2c_vc=on\ndtoverlay=lm3435,bus=i2c0
		dtoverlay=lm3435,bus=i2c6|GPIO 22 is taken twice|the I2C bus of lm3435
		dtoverlay=i2c6,pins_0_1\ndtoverlay=lm3435,bus=i2c6
	END
	verdicts <<-'END'
		[pi5]\ndtoverlay=rd169,bus=i2c6|a Pi 5 lacks
		dtoverlay=rd169,bus=i2c6
	END
	said 'a Pi 5 lacks'
}

doctor_knows_which_models_have_a_jack() {
	config 'dtparam=audio=on\ndtoverlay=lm3431\n'
	for name in 'Zero 2 W' 'Zero W' 400 'Compute Module 4' 'Compute Module 3 Plus'; do
		model "$name"
		healthy
	done
	for name in '2 Model B' '3 Model B Plus' 'Model B Plus'; do
		model "$name"
		diagnoses 'for the jack'
	done
	model 'Zero 2 W'
	echo dtoverlay=audremap,pins_18_19 >>"$CONFIG"
	diagnoses 'needs the PWM that dims lm3431, for audremap'
}

doctor_knows_the_board_type_of_a_cm5_lite() {
	config '[board-type=0x1a]\ndtoverlay=lm3435\n'
	diagnoses 'under [board-type=0x1a], which does not apply'
	model 'Compute Module 5 Lite'
	healthy
	never_said 'may or may not'
	verdicts <<-'END'
		[board-type=0x1a]\ndtoverlay=lm3435\n[all]\n[pi4]\ndtoverlay=lm3435
		[board-type=0x1a]\ndtoverlay=lm3435\n[board-type=0x18]\ndtoverlay=lm3435
	END
}
