# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The doctor on a mounted card, and on a user's own overlays. The helpers are in doctor.sh.

# compile_overlay FILE: of the nodes on standard input, which may refer to &gpio and &pwm
compile_overlay() {
	{ echo '/dts-v1/; /plugin/; &{/} {'; cat; echo '};'; } | dtc -q -@ -o "$1" -O dtb
}

# split_card BOOT ROOT: as a desktop mounts it
split_card() {
	make_pi
	rm -r pi/sys pi/proc
	mkdir -p "${1%/*}"
	mv pi/boot/firmware "$1"
	mkdir pi/boot/firmware
	echo 'The file has moved.' >pi/boot/config.txt
	mv pi "$2"
}

doctor_finds_both_partitions_of_a_card() {
	split_card 'my media/bootfs' 'my media/rootfs'
	split_card 'my media/bootfs1' 'my media/rootfs1'
	split_card old/boot old/rootfs
	split_card ubuntu/system-boot ubuntu/writable
	while IFS=: read -r folder boot; do
		exits 0 "$TOOLS/lm343x-doctor" --root "$folder"
		said "$boot/config.txt:1 loads lm3435" "$boot/overlays/lm3435.dtbo is there" \
			'The drivers are installed'
	done <<-END
		my media:bootfs
		my media/rootfs/:bootfs
		my media/bootfs:bootfs
		my media/rootfs1:bootfs1
		old:old/boot
		ubuntu/writable:system-boot
	END
}

doctor_says_which_partition_it_lacks() {
	split_card a/small b
	exits 1 "$TOOLS/lm343x-doctor" --root b
	said '1 problem.' 'there is no config.txt' '--config FILE'
	exits 0 "$TOOLS/lm343x-doctor" --root a/small
	said 'boot partition alone' 'lm3435.dtbo is there'
	exits 0 "$TOOLS/lm343x-doctor" --root b --config a/small/config.txt
	said 'The drivers are installed' 'lm3435.dtbo is there'
}

doctor_checks_a_users_own_overlay() {
	config 'dtoverlay=my-lm3435\n'
	diagnoses "there is no overlay 'my-lm3435'"
	compile_overlay pi/boot/firmware/overlays/my-lm3435.dtbo <<-END
		lamp@28 {
			compatible = "ti,lm3435";
			enable-gpios = <&gpio 5 1>;
			led@0 { reg = <0>; ctrl-gpios = <&gpio 16 0>; ti,min-microamp = <9000>; };
			led@1 { reg = <1>; ctrl-gpios = <&gpio 17 1>; status = "disabled"; };
			led@2 { reg = <2>; ctrl-gpios = <&expander 3 0>; };
		};
		button { gpios = <&gpio 22 0>; };
	END
	healthy 'loads my-lm3435, which has' 'has no ti,min-microamp for: blue.'
	config 'dtoverlay=my-lm3435\ndtoverlay=lm3431\n'
	diagnoses "GPIO 16 is taken twice: by my-lm3435's red pin and by lm3431's ledoff_pin"
	config 'dtoverlay=my-lm3435\ndtoverlay=lm3435\n'
	diagnoses 'GPIO 22 is taken twice: by dtoverlay=my-lm3435'
	config 'dtoverlay=my-lm3435\ndtparam=max_ua=200000\n'
	diagnoses "my-lm3435 has no parameter 'max_ua'"

	config 'dtoverlay=my-lm3435\n'
	mkdir pi/sys/bus
	diagnoses 'The my-lm3435 overlay is not in the running device tree'
	chip
	echo none >"$CHIP/fault"
	healthy
}

doctor_applies_the_parameters_of_a_users_own_overlay() {
	mkdir overlays
	cp "$DTBO/lm3435.dtbo" overlays/lamp.dtbo
	cp "$DTBO/lm3435.dtbo" overlays/LM3435.dtbo
	cp "$DTBO/rd169.dtbo" overlays/strings.dtbo
	head -c 2000 "$DTBO/lm3435.dtbo" >overlays/cut.dtbo
	verdicts --model pi4 <<-'END'
		dtoverlay=lm3435\ndtoverlay=lamp,no_fault,enable_pin=16,external
		dtoverlay=lm3435\ndtoverlay=lamp,no_fault,no_enable,no_red,no_blue|GPIO 23 is taken
		dtoverlay=lamp,enable_active=low|lamp's enable pin is GPIO 17, which is low
		dtoverlay=lamp,no_red,no_green,no_blue|has no colour
		dtoverlay=lamp\ndtparam=red_maxua=9000|mean red_max_ua?
		dtoverlay=lamp,max_ua=0.2A|cannot take max_ua=0.2A
		dtoverlay=lamp,ctrl_active=0|cannot take ctrl_active=0
		dtoverlay=strings,pwm_pin=18\ndtoverlay=lm3431|PWM channel 0 is taken twice
		dtoverlay=strings,backlight\ndtoverlay=i2c5|GPIO 13 is taken twice|strings's pwm pin
		dtoverlay=LM3435|there is no overlay 'LM3435'
		dtoverlay=cut|is no compiled overlay|loads no lm343x overlay
	END
}

doctor_reads_the_pins_of_an_overlay_that_it_does_not_list() {
	mkdir overlays
	dtc -q -@ -o overlays/hat.dtbo -O dtb <<-END
		/dts-v1/;
		/plugin/;
		/ {
			fragment@0 {
				target = <&gpio>;
				__overlay__ {
					used: used { brcm,pins = <5 6>; };
					unused { brcm,pins = <17>; };
				};
			};
			fragment@1 {
				target-path = "/";
				__overlay__ { hat { pinctrl-0 = <&used>; }; };
			};
			fragment@2 {
				target-path = "/";
				__dormant__ { key { gpios = <&gpio 4 0>, <&gpio 27 0>; }; };
			};
			__overrides__ {
				irq = <&used>, "brcm,pins:4";
				far = <&used>, "brcm,pins:0=", <24>;
				side = <&used>, "brcm,pins:0{left=", <9>, "right=", <23>, "}";
				key = <0>, "=2";
			};
		};
	END
	verdicts --model pi4 <<-'END'
		dtoverlay=lm3435\ndtoverlay=hat,key=off,side=left
		dtoverlay=lm3435\ndtoverlay=hat,irq=22|GPIO 22 is taken twice
		dtoverlay=lm3435\ndtoverlay=hat,side=right|GPIO 23 is taken twice
		dtoverlay=lm3435\ndtoverlay=hat,far|GPIO 24 is taken twice
		dtoverlay=lm3435\ndtoverlay=hat\ndtparam=key|GPIO 27 is taken twice
	END
}
