# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Finds the chips and the pins in a compiled overlay, such as a user's own.
#
# Offers: find_overlay_file, describe_overlay
# Reads:  $places

DTBO_AWK='
# Which of the base tree'\''s labels each reference names
function read_fixups(  fixups, labels, i, at, end) {
	fixups = node_at["/__fixups__"]
	for (i = fixups ? split(properties[fixups], labels, " ") : 0; i > 0; i--) {
		at = start[fixups, labels[i]]
		for (end = at + size[fixups, labels[i]]; at < end; at += length(string(at)) + 1)
			label[string(at)] = labels[i]
	}
}

function refers_to(node, property, i, pattern) {
	return cells(node, property) > i + 1 && label[path[node] ":" property ":" 4 * i] ~ pattern
}

function is_header_gpio(node, property, i) {
	return refers_to(node, property, i, "^(rp1_)?gpio$")
}

function chip_of(node,  at, end) {
	if (!has(node, "compatible"))
		return ""
	at = start[node, "compatible"]
	for (end = at + size[node, "compatible"]; at < end; at += length(string(at)) + 1)
		if (string(at) ~ /^ti,lm343[15]$/)
			return substr(string(at), 4)
}

function print_pin(role, pin, flags) {
	print "pin", role, pin, (flags % 2 ? "low" : "high")
	printed[pin]
}

function print_gpio(role, node, property) {
	described[node, property]
	if (is_header_gpio(node, property, 0))
		print_pin(role, cell(node, property, 1), cell(node, property, 2))
}

# The pins that enabled nodes claim through pinctrl
function find_claims(  node, i, group, j) {
	for (node = 1; node <= nodes; node++)
		for (i = 0; is_enabled(node) && i < cells(node, "pinctrl-0"); i++) {
			group = node_of[cell(node, "pinctrl-0", i)]
			for (j = 0; j < cells(group, "brcm,pins"); j++)
				claimed[cell(group, "brcm,pins", j)] = \
					cells(group, "brcm,function") ? \
					cell(group, "brcm,function", 0) : 0
		}
}

# Only pinctrl tells on which pin a PWM channel comes out. Functions 0 and 1 are GPIO.
function print_pwm(node,  channel, pin) {
	if (!refers_to(node, "pwms", 0, "^(rp1_)?pwm0?$"))
		return
	channel = cell(node, "pwms", 1)
	pin = 12 + channel % 2
	if (!(pin in claimed) || claimed[pin] < 2 || pin in printed)
		pin += 6
	if (pin in claimed && claimed[pin] >= 2) {
		print_pin("pwm", pin, cells(node, "pwms") > 3 ? cell(node, "pwms", 3) : 0)
		print "channel", channel
	}
}

function print_chip(chip,  roles, colours, i, node, colour) {
	print "chip", chip_of(chip)
	split("enable fault sync dly ledoff", roles, " ")
	for (i = 1; i <= 5; i++)
		print_gpio(roles[i], chip, roles[i] "-gpios")
	print_pwm(chip)
	split("red green blue", colours, " ")
	for (node = chip + 1; index(path[node], path[chip] "/") == 1; node++) {
		colour = cells(node, "reg") ? colours[cell(node, "reg", 0) + 1] : ""
		if (colour == "" || !is_enabled(node))
			continue
		print "colour", colour, has(node, "ti,min-microamp"),
		      (has(node, "ctrl-gpios") || has(node, "pwms"))
		print_gpio(colour, node, "ctrl-gpios")
	}
	print "end"
}

function print_other_gpios(node,  list, count, i, j) {
	count = split(properties[node], list, " ")
	for (i = 1; i <= count; i++)
		if (list[i] ~ /gpios?$/ && !((node, list[i]) in described))
			for (j = 0; j < cells(node, list[i]); j++)
				if (is_header_gpio(node, list[i], j)) {
					print "other", cell(node, list[i], j + 1)
					printed[cell(node, list[i], j + 1)]
				}
}

END {
	read_fixups()
	find_claims()
	for (n = 1; n <= nodes; n++)
		if (chip_of(n) != "" && is_enabled(n))
			print_chip(n)
		else if (chip_of(n) != "")
			print "disabled", chip_of(n)
	for (n = 1; n <= nodes; n++)
		if (path[n] ~ /\/__(overlay|dormant)__/ && is_enabled(n))
			print_other_gpios(n)
	for (n = 0; n < 64; n++)
		if (n in claimed && !(n in printed))
			print "other", n
}
'

# find_overlay_file NAME: sets $overlay_file, to nothing if there is none.
find_overlay_file() {
	overlay_file=
	while IFS= read -r place; do
		[ -n "$overlay_file" ] || [ -z "$place" ] || ! is_file "$place$1.dtbo" ||
			overlay_file=$place$1.dtbo
	done <<-END
		$places
	END
}

# describe_overlay FILE SETTINGS: prints what read_dtb does, and then these lines:
#   chip lm3435|lm3431       starts a chip's lines, which last until "end"
#   pin ROLE GPIO high|low   with the level at which it is active
#   channel NUMBER           of the PWM
#   colour NAME 0|1 0|1      with whether it has a minimum current, and a CTRL pin
#   disabled lm3435|lm3431   a chip that these settings leave out
#   other GPIO               a pin of anything else
describe_overlay() {
	read_dtb "$1" "$2" "$DTBO_AWK"
}
