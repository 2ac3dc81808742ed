# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Asks the running kernel who holds each pin that a chip's node names. Needs root for debugfs.
#
# Offers: check_pin_owners, is_enabled_node, read_cells
# Reads:  $root, $device, $id

# read_cells FILE...: the big-endian cells of device tree properties, a line each
read_cells() {
	for cells_file; do
		! is_special "$cells_file" || return 0
	done
	od -An -v -tu1 "$@" 2>/dev/null | awk '{
		for (i = 1; i + 3 <= NF; i += 4)
			printf "%.0f\n", (($i * 256 + $(i + 1)) * 256 + $(i + 2)) * 256 + $(i + 3)
	}'
}

is_enabled_node() {
	[ ! -e "$1/status" ] || has 'okay ok' "$(read_text "$1/status")"
}

# Prints "CONTROLLER'S-PHANDLE PIN PROPERTY" for each GPIO of the node and its colours.
list_gpios() {
	for file in "$device"/of_node/*-gpios "$device"/of_node/led@*/ctrl-gpios \
		"$device"/of_node/*/led@*/ctrl-gpios; do
		if is_file "$file" && is_enabled_node "${file%/*}"; then
			echo "$(read_cells "$file" | head -n 2 | xargs) ${file#"$device"/of_node/}"
		fi
	done
}

# list_pinctrl_pins CONTROLLER: the same for the node's pinctrl groups, which alone name DIM
list_pinctrl_pins() {
	for file in "$1"/*/brcm,pins "$1"/*/*/brcm,pins; do
		! is_file "${file%/*}/phandle" || set -- "$@" "${file%/*}/phandle"
	done
	controller=$1
	shift
	[ $# != 0 ] || return 0
	groups=$(read_cells "$device/of_node/pinctrl-0" | xargs)
	# One od for all, as a Pi's tree has about a hundred groups
	for phandle in $(read_cells "$@"); do
		! has "$groups" "$phandle" || for pin in $(read_cells "${1%/*}/brcm,pins"); do
			echo "$(read_cells "$controller/phandle") $pin pinctrl-0"
		done
		shift
	done
}

# Reads debugfs's "gpio", its "pinmux-pins" for this controller, and the wanted pins. Prints a
# line for each that has another owner.
OWNERS_AWK='
BEGIN { chip = ENVIRON["CHIP"]; id = ENVIRON["ID"]; driver = ENVIRON["DRIVER"] }

# Lines are numbered from the base in "GPIOs 512-569", or from 0 after the newer "58 GPIOs".
/^gpiochip[0-9]+:/ {
	is_this_chip = $1 == chip ":"
	base = $2 == "GPIOs" ? $3 + 0 : 0
}

is_this_chip && /^ gpio-[0-9]+ .*\|/ {
	label = substr($0, index($0, "|") + 1)
	sub(/ *\) +(in|out).*/, "", label)
	consumer[substr($1, 6) - base] = label
}

# "OWNER GPIO-OWNER", or for a strict controller "device OWNER", "GPIO ..." or "UNCLAIMED"
/^pin [0-9]+ \(gpio[0-9]+\): / && $4 !~ /^(\(MUX|GPIO|UNCLAIMED)$/ {
	# A controller that sets up its own pin as a GPIO takes it from nobody.
	if (!/\(HOG\) function gpio/)
		owner[substr($3, 6) + 0] = $4 == "device" ? $5 : $4
}

$1 == "wanted" && !seen[$2]++ {
	holder = ""
	if ($2 in owner && owner[$2] != id)
		holder = owner[$2]
	else if ($2 in consumer && (consumer[$2] != driver || $3 == "pinctrl-0"))
		holder = "\047" consumer[$2] "\047"
	if (holder != "")
		print "GPIO " $2 ", for " $3 ", is held by " holder "."
}
'

# find_holders GPIO-CHIP WANTED
find_holders() {
	phandle=$(read_cells "$1/of_node/phandle")
	parent=$(after "${1##*/}: " <"$debug/gpio" | sed -n 's|.*parent: [^/]*/\([^,:]*\).*|\1|p')
	{
		cat "$debug/gpio"
		[ -z "$parent" ] || for file in "$debug/pinctrl/$parent"*/pinmux-pins; do
			read_text "$file"
		done
		echo "$2" | after "$phandle " | sed 's/^/wanted /'
		[ ! -e "$device/of_node/pinctrl-0" ] ||
			list_pinctrl_pins "$1/of_node" | sed 's/^[0-9]*/wanted/'
	} | CHIP=${1##*/} ID=$id DRIVER=$bound_driver awk "$OWNERS_AWK"
}

# check_pin_owners [DRIVER]: with the driver's name if it is bound. Fails if a pin is taken.
check_pin_owners() {
	debug=$root/sys/kernel/debug bound_driver=${1:-}
	if ! is_file "$debug/gpio" || [ ! -r "$debug/gpio" ]; then
		note "Cannot tell who holds the pins of $id." \
			"That needs sudo, and debugfs on /sys/kernel/debug."
		return
	fi
	wanted=$(list_gpios)
	holders=$(for gpio_chip in "$root"/sys/bus/gpio/devices/gpiochip*; do
		! is_file "$gpio_chip/of_node/phandle" || find_holders "$gpio_chip" "$wanted"
	done)
	if [ -z "$holders" ]; then
		ok "Nothing else holds a pin of $id."
		return
	fi
	problem "$id needs a pin that something else holds." "$holders" \
		"Stop that program or remove that overlay, or name another pin in config.txt."
	return 1
}
