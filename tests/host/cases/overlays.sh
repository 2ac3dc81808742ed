# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The overlays, on Debian's trees of the Pi 3 and the Pi 4

OVERLAYS='lm3435 lm3435-pca9685 lm3431 rd169'
DTBO=$SCRATCH/overlays
PI3=$(echo "$CACHE"/kernel/stock/usr/lib/linux-image-*/broadcom/bcm2837-rpi-3-b-plus.dtb)
PI4=${PI3%/*}/bcm2711-rpi-4-b.dtb

# flatten DTB: a sorted line "NODE PROPERTY VALUE" for each property of interest.
flatten() {
	dtc -q -I dtb -O dts "$1" | awk '
		function decimal(hex,  n, i) {
			for (i = 3; i <= length(hex); i++)
				n = n * 16 + index("0123456789abcdef", substr(hex, i, 1)) - 1
			return n
		}
		/ \{$/ { node[++depth] = $1; next }
		/^\t*\};$/ { depth--; next }
		!NF || $1 == "phandle" || node[depth] == "__symbols__" { next }
		{
			gsub(/[<>";]| =/, "")
			for (i = 2; i <= NF; i++)
				if ($i ~ /^0x/)
					$i = sprintf("%.0f", decimal($i))
			if ($1 ~ /-gpios$|^pwms$|^pinctrl-0$|^io-channels$/)
				$2 = "@"
			$1 = $1
			print node[depth], $0
		}' | sort
}

# changes OLD NEW: between flattened trees, as tests/host/cases/parameters writes them.
changes() {
	comm -3 "$1" "$2" | awk '
		/^\t/ { $1 = $1; new[$1 " " $2]; print; next }
		{ old[$1 " " $2] }
		END { for (key in old) if (!(key in new)) print key, "-" }' | sort
}

# valid DTB...
valid() {
	complaints "$@" >errors
	same "what the schemas say" "$(cat errors)" ''
}

parameters_of() {
	fdtget -p "$DTBO/$1.dtbo" /__overrides__ | sort
}

# pointed_at DTB NODE PROPERTY LABEL
pointed_at() {
	same "the first cell of $3" "$(fdtget "$1" "$2" "$3" | cut -d' ' -f1)" \
		"$(fdtget "$1" "$(fdtget "$1" /__symbols__ "$4")" phandle)"
}

overlay_builds_without_a_warning() {
	exits 0 make -s -C "$TOP" overlays OVERLAY_DIR="$PWD"
	same "the output" "$(cat said)" ''
	same "the files" "$(echo ./*.dtbo)" \
		'./lm3431.dtbo ./lm3435-pca9685.dtbo ./lm3435.dtbo ./rd169.dtbo'
}

overlay_fits_the_schemas_on_pi3_and_pi4() {
	for base in "$PI3" "$PI4"; do
		for name in $OVERLAYS; do
			fdtoverlay -i "$base" -o "$name-${base##*/}" "$DTBO/$name.dtbo"
			flatten "$name-${base##*/}" >flat
			same "the chips" "$(grep -c ' compatible ti,lm343' flat)" 1
		done
		pointed_at "lm3431-${base##*/}" /lm3431 pwms pwm
		pointed_at "lm3431-${base##*/}" /lm3431 enable-gpios gpio
		bus=$(fdtget "$base" /__symbols__ i2c1)
		pointed_at "lm3435-${base##*/}" "$bus/led-controller@28" fault-gpios gpio
		for led in 0 1 2; do
			pointed_at "lm3435-pca9685-${base##*/}" \
				"$bus/led-controller@28/multi-led/led@$led" pwms lm3435_pca9685
		done
		pointed_at "rd169-${base##*/}" /rd169 io-channels rd169_sensor
		pointed_at "rd169-${base##*/}" /rd169 post-init-providers rd169_sensor
	done
	valid ./*.dtb
}

overlay_with_a_wrong_value_fails_the_schemas() {
	load "$PI4" a.dtb "$DTBO/lm3435.dtbo" red_iref_ohms=1000
	load "$PI4" b.dtb "$DTBO/lm3431.dtbo" min_on_ns=1
	exits 1 eval '(valid a.dtb b.dtb)'
	said ti,iref-ohms ti,min-on-time-ns
}

# Raspberry Pi's trees of the Pi 3, 4 and 5 have these labels in common.
overlay_names_only_labels_of_every_pi() {
	for name in $OVERLAYS; do
		fdtget -p "$DTBO/$name.dtbo" /__fixups__
	done | sort -u >labels
	same "the labels" "$(xargs <labels)" 'gpio i2c1 pwm'
}

overlay_defaults_are_dark_and_do_not_collide() {
	fdtoverlay -i "$PI4" -o all.dtb "$DTBO/lm3435.dtbo" "$DTBO/lm3431.dtbo" "$DTBO/rd169.dtbo"
	flatten "$PI4" >base
	flatten all.dtb | comm -13 base - >added
	awk '$2 ~ /-gpios$/ { print $4 } /^dim brcm,pins/ { print $3 }' added | sort -n >pins
	same "the pins" "$(xargs <pins)" '12 13 16 17 19 20 21 22 23 24 25 26 27'
	awk '$2 == "brcm,pins" && NF > 2 { print $3 }' added | sort -n | diff pins -
	same "the PWM channels" "$(awk '$2 == "pwms" { print $4 }' added | xargs)" '0 1'
	same "what is lit at boot" "$(grep -c 'default-\|retain' added)" 0
	same "outputs that rest off" "$(grep -cE '(enable|ctrl)-gpios @ [0-9]+ 32$' added)" 6
	same "inputs with no bias" "$(grep -cE '(fault|dly|ledoff)-gpios @ [0-9]+ 64$' added)" 5
	same "colours safe with any resistor" \
		"$(grep -cE 'ti,iref-ohms 12375$|led-max-microamp 350000$' added)" 6
}

overlay_for_a_pca9685_differs_from_lm3435_only_in_the_ctrl_pins() {
	for name in lm3435 lm3435-pca9685; do
		fdtoverlay -i "$PI4" -o $name "$DTBO/$name.dtbo"
		# Phandles differ, so only their number is kept.
		flatten $name | awk '$2 == "pinctrl-0" { $0 = $1 " " $2 " " NF - 2 } 1' >$name.flat
	done
	changes lm3435.flat lm3435-pca9685.flat | grep -vE '^([rgb]ctrl|sync) brcm,.* -$' >got
	sort <<-END | diff - got
		led-controller@28 pinctrl-0 2
		led@0 ctrl-gpios -
		led@1 ctrl-gpios -
		led@2 ctrl-gpios -
		led@0 pwms @ 0 2500000
		led@1 pwms @ 1 2500000
		led@2 pwms @ 2 2500000
		pwm@40 #pwm-cells 2
		pwm@40 compatible nxp,pca9685-pwm
		pwm@40 reg 64
	END
}

# Each must keep its own group of pins.
overlay_for_a_pca9685_loads_beside_lm3435_on_another_bus() {
	bus=$(fdtget "$PI4" /__symbols__ i2c3)
	load "$PI4" one.dtb "$DTBO/lm3435.dtbo"
	load one.dtb two.dtb "$DTBO/lm3435-pca9685.dtbo" "bus=$bus" enable_pin=9 fault_pin=10 \
		pca9685_addr=0x41
	same "the PCA9685's address" "$(fdtget -t x two.dtb "$bus/pwm" reg)" 41
	same "the provider" "$(fdtget two.dtb "$bus/led-controller/multi-led/led@2" pwms)" \
		"$(fdtget two.dtb "$bus/pwm" phandle) 2 2500000"
	same "the EN pins" "$(flatten two.dtb | sed -n 's/^enable brcm,pins //p' | xargs)" '17 9'
}

overlay_parameters_change_what_they_name() {
	for name in $OVERLAYS; do
		fdtoverlay -i "$PI4" -o "$name" "$DTBO/$name.dtbo"
		flatten "$name" >"$name.flat"
	done
	awk '/^[a-z]/ { print ++n, $0 } /^\t/ { $1 = $1; print >(n ".wanted") }' \
		"$TOP/tests/host/cases/parameters" >cases
	while read -r number name parameters; do
		echo "$name,$parameters"
		# shellcheck disable=SC2046 # a list of words
		load "$PI4" "$number.dtb" "$DTBO/$name.dtbo" $(echo "$parameters" | tr , ' ')
		flatten "$number.dtb" >flat
		changes "$name.flat" flat >got
		sort "$number.wanted" | diff - got
	done <cases
	valid ./*.dtb

	# Those that move a node have the next test.
	for name in $OVERLAYS; do parameters_of "$name"; done | sort -u >all
	cut -d' ' -f3 cases | tr , '\n' | sed 's/=.*//' | sort -u >tried
	same "the untried parameters" "$(comm -23 all tried | xargs)" 'bus pca9685_addr sensor_addr'
}

overlay_moves_to_another_bus() {
	cp "$PI4" base
	bus=$(fdtget base /__symbols__ i2c3)
	fdtput -t s base /aliases i2c3 "$bus"
	load base a.dtb "$DTBO/lm3435.dtbo" bus=i2c3
	same "the chip" "$(fdtget a.dtb "$bus/led-controller" compatible)" ti,lm3435
	same "the bus" "$(fdtget a.dtb "$bus" status)" okay
	load base b.dtb "$DTBO/rd169.dtbo" "bus=$bus" sensor_addr=0x5c
	same "the sensor" "$(fdtget -t x b.dtb "$bus/light-sensor" reg)" 5c
}

overlay_needs_no_alias_for_the_default_bus() {
	exits 1 fdtget "$PI4" /aliases i2c1
	bus=$(fdtget "$PI4" /__symbols__ i2c1)
	for case in lm3435:led-controller rd169:light-sensor; do
		load "$PI4" out.dtb "$DTBO/${case%:*}.dtbo" bus=i2c3 bus=i2c1
		fdtget out.dtb "$bus/${case#*:}" compatible
	done
}

# fdtoverlay chooses a fragment's target as the kernel does.
overlay_takes_the_same_bus_at_run_time() {
	cp "$PI4" base
	fdtput -t s base /aliases i2c3 "$(fdtget base /__symbols__ i2c3)"
	for case in lm3435:led-controller lm3435-pca9685:pwm rd169:light-sensor; do
		for buses in 'i2c1 i2c3' 'i2c3 i2c1'; do
			last=${buses#* }
			prepare_overlay ready "$DTBO/${case%:*}.dtbo" "bus=${buses% *}" "bus=$last"
			fdtoverlay -i base -o out.dtb ready
			fdtget out.dtb "$(fdtget base /__symbols__ "$last")/${case#*:}" compatible
		done
	done
}

overlay_refuses_a_misspelt_choice() {
	for parameter in enable_active=hi no_fault=off default_state=dim; do
		exits 1 load "$PI4" out.dtb "$DTBO/lm3435.dtbo" $parameter
		said 'no match'
	done
	exits 1 load "$PI4" out.dtb "$DTBO/lm3431.dtbo" pwm_pin=17
	said 'no match'
	exits 1 load "$PI4" out.dtb "$DTBO/lm3435-pca9685.dtbo" fault_to_oe=off
	said 'no match'
}

overlay_parameters_are_those_of_the_manual_and_the_doctor() {
	for name in $OVERLAYS; do
		parameters_of "$name" >real
		awk -v name="$name" '
			/^=+$/ { ours = index(last, " " name " ") || last == " All overlays " }
			{ last = " " $0 " " }
			ours && /^``/ && /``(  |$| \()/ {
				cells = split($0, cell, /``/)
				for (i = 2; i <= (/^``(no_)?red/ ? cells : 2); i += 2)
					print cell[i]
			}' "$TOP/Documentation/pi-overlays.rst" | sort -u | diff real -

		echo "dtoverlay=$name,nonsense" >config.txt
		exits 1 "$TOOLS/lm343x-doctor" --config config.txt
		sed '1,/It has:/d; /^[^ ]/,$d' said | xargs -n 1 | sort | diff real -
	done
}

# The wiring tables hold the default pins once more.
overlay_pins_are_those_of_the_manual_and_the_doctor() {
	flatten "$PI4" >base
	for name in $OVERLAYS; do
		fdtoverlay -i "$PI4" -o out.dtb "$DTBO/$name.dtbo"
		flatten out.dtb | comm -13 base - | awk '
			/^dim brcm,pins/ { print "pwm", "DIM", $3 }
			$2 == "enable-gpios" { print "enable", "EN", $4 }
			$2 ~ /^(fault|dly|ledoff)-gpios/ {
				sub(/-.*/, "", $2)
				print $2, toupper($2), $4
			}
			$2 == "ctrl-gpios" {
				split("red green blue", colours)
				colour = colours[substr($1, 5) + 1]
				print colour, toupper(substr(colour, 1, 1)) "CTRL", $4
			}' | grep . >pins
		while read -r role signal pin; do
			grep -qE "^$signal +[0-9]+ +$pin " "$TOP/Documentation/pi-wiring.rst" ||
				die "the manual lacks $signal on GPIO $pin"
			printf 'dtoverlay=%s\ngpio=%s=op\n' "$name" "$pin" >config.txt
			exits 1 "$TOOLS/lm343x-doctor" --config config.txt
			said "GPIO $pin is taken twice" "$name's ${role}_pin"
		done <pins
	done
}

# configure_pi BASE: ./pi.dtb, as the firmware makes it from the config.txt on standard input and
# the overlays in ./boot.
configure_pi() {
	cp "$1" pi.dtb
	awk '{ if (length > 98) exit 1 }
		sub(/^dtoverlay=/, "") { printf "\n%s", $0; next }
		sub(/^dtparam=/, "") { printf ",%s", $0; next }
		{ exit 1 }
		END { print "" }' >lines
	grep . lines | tr , ' ' >overlays
	while read -r name parameters; do
		if [ -z "$parameters" ]; then
			fdtoverlay -i pi.dtb -o next.dtb "boot/$name.dtbo"
		else
			# shellcheck disable=SC2086 # a list of words
			load pi.dtb next.dtb "boot/$name.dtbo" $parameters
		fi
		mv next.dtb pi.dtb
	done <overlays
}

# chip_pins NODE: the GPIOs that a chip of ./pi.dtb uses, which must be those that it claims.
chip_pins() {
	for phandle in $(fdtget pi.dtb "$1" pinctrl-0); do
		fdtget pi.dtb "$(node_of pi.dtb "$phandle")" brcm,pins
	done | xargs >claimed
	leds=$1/multi-led/led
	fdtget pi.dtb "$1" enable-gpios "$1" fault-gpios "$leds@0" ctrl-gpios "$leds@1" ctrl-gpios \
		"$leds@2" ctrl-gpios | cut -d' ' -f2 | xargs | diff claimed - >&2
	cat claimed
}

overlay_recipe_gives_two_lm3435s_their_own_bus_pins_and_name() {
	mkdir boot
	cp "$DTBO"/*.dtbo boot
	ln -s "$DTBO" overlays.d
	ln -s "$TOP/tools/examples" examples
	commands=$(recipe second-overlays | sed 's|/usr/share/lm343x/overlays|overlays.d|
		s|/usr/share/lm343x/||; s|/boot/firmware/overlays|boot|; s/^sudo //')
	exits 0 sh -ec "$commands"
	same "the output" "$(cat said)" ''
	same "the copy's parameters" "$(fdtget -p boot/second-lm3435.dtbo /__overrides__ | sort)" \
		"$(parameters_of lm3435)"
	# The guest's test of the names has a board with the same labels.
	recipe two-lamps | awk '$2 == "set" { print $3 }' | xargs >names
	for signal in EN FAULT RCTRL GCTRL BCTRL SDATA SCLK; do
		awk -v name=$signal '$1 == name { print $2 }' "$TOP/Documentation/lm3435.rst"
	done | xargs >wired
	{ recipe second-config && echo dtoverlay=lm3431; } >config.txt

	for base in "$PI3" "$PI4"; do
		configure_pi "$base" <config.txt
		first=$(fdtget pi.dtb /__symbols__ i2c1)/led-controller@28
		second=/second-bus/led-controller@28
		fdtget pi.dtb "$first/multi-led" label "$second/multi-led" label | xargs |
			diff names -
		same "the bus" "$(fdtget pi.dtb /second-bus compatible)" i2c-gpio
		pointed_at pi.dtb /second-bus sda-gpios gpio
		{
			chip_pins "$second"
			fdtget pi.dtb /second-bus sda-gpios /second-bus scl-gpios | cut -d' ' -f2
		} >pins
		xargs <pins | diff wired -
		chip_pins "$first" >>pins
		flatten pi.dtb | awk '$1 == "lm3431" && /-gpios/ { print $4 }
			/^dim brcm,pins/ { print $3 }' >>pins
		same "the pins used twice" "$(xargs -n 1 <pins | sort | uniq -d)" ''
		mv pi.dtb "${base##*/}"
	done
	valid ./*.dtb
}
