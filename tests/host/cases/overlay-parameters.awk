#!/usr/bin/awk -f
# SPDX-License-Identifier: GPL-2.0-only
# overlay-parameters.awk BINDING... DTS TARGETS
#
# Prints "NAME|DEFAULT|VALUES" for each parameter of an overlay. DTS is the decompiled overlay,
# and TARGETS has a line "NAME PHANDLE TARGET" for each thing that a parameter sets. What the
# overlay leaves open comes from the bindings. VALUES is a list, "MIN to MAX", or empty.

# No binding has these. They follow from the PCA9685's six address pins, its 16 outputs, and its
# 4096 steps of at least 160 ns. The longest period is the driver's.
BEGIN {
	PCA9685["pca9685_addr"] = "0x40 to 0x7f"
	PCA9685["red_channel"] = PCA9685["green_channel"] = PCA9685["blue_channel"] = "0 to 15"
	PCA9685["period_ns"] = 4096 * 160 " to 20000000"
}

function decimal(text,  n, i) {
	if (text !~ /^0x/)
		return text
	for (i = 3; i <= length(text); i++)
		n = n * 16 + index("0123456789abcdef", substr(text, i, 1)) - 1
	return sprintf("%.0f", n)
}

# The cell at a byte offset of a property in the overlay, or nothing
function cell(phandle, property, offset,  cells) {
	split(properties[node_of[phandle], property], cells, " ")
	return decimal(cells[offset / 4 + 1])
}

function binding_values(property) {
	if ((property, "enum") in binding)
		return binding[property, "enum"]
	if ((property, "maximum") in binding)
		return binding[property, "minimum"] + 0 " to " binding[property, "maximum"]
	return ""
}

# Every target of a parameter must have the same default and the same values.
function record(table, name, value) {
	if (value == "")
		return
	if (table[name] != "" && table[name] != value)
		fail(name " has both '" table[name] "' and '" value "'")
	table[name] = value
}

function fail(message) {
	print "error: " message >"/dev/stderr"
	failed = 1
}

# A lookup table, "KEY,KEY=VALUE,...". The default is the key that leaves the cell unchanged.
function read_lookup(name, lookup, current,  entries, count, i, pair, last, keys, unchanged) {
	count = split(lookup, entries, ",")
	for (i = 1; i <= count; i++) {
		last = split(entries[i], pair, "=")
		keys = keys (i > 1 ? " " : "") pair[1]
		if (decimal(pair[last]) != current)
			continue
		if (unchanged == "" || pair[1] == defaults[name])
			unchanged = pair[1]
	}
	record(values, name, keys)
	if (current != "" && unchanged == "")
		fail("no value of " name " gives the overlay's own " current)
	record(defaults, name, unchanged)
}

FILENAME ~ /\.yaml$/ {
	if ($1 ~ /^(minimum|maximum|default|enum):$/ && NF > 1) {
		keyword = substr($1, 1, length($1) - 1)
		sub(/^[^:]*: */, "")
		gsub(/[][,]/, "")
		binding[property, keyword] = $0
	} else if (NF == 1 && /:$/ && $1 !~ /^(description|enum):$/) {
		property = substr($1, 1, length($1) - 1)
	}
	next
}

FILENAME ~ /\.dts$/ {
	if (/ \{$/) {
		node = ++nodes
	} else if (/ = </) {
		gsub(/[<>;]| =/, "")
		if ($1 == "phandle")
			node_of[decimal($2)] = node
		properties[node, $1] = substr($0, index($0, $1) + length($1))
	}
	next
}

{
	name = $1
	names[name]
	split($3, halves, /[{}]/)
	lookup = halves[2]
	has_offset = split(halves[1], place, ":") == 2
	property = place[1]
	current = has_offset ? cell($2, property, place[2]) : ""

	if (name == "sync_pin") {
		# It enables the fragment that has the pin, and so has no default.
	} else if ($2 == 0 || property ~ /[?!]$/ || property == "status" || lookup ~ /^on=/) {
		record(defaults, name, "switch")
		read_lookup(name, lookup, "")
	} else if (lookup ~ /,=/) {
		# "KEY=__dormant__,=__overlay__": any value but KEY enables a fragment.
		record(defaults, name, substr(lookup, 1, index(lookup, "=") - 1))
	} else if (lookup != "") {
		read_lookup(name, lookup, property == "name" ? "__dormant__" : current)
		if (!has_offset)
			record(defaults, name, binding[property, "default"])
	} else if (name == "pwm_period_ns") {
		# The binding gives the range of the dimming frequency.
		record(defaults, name, current)
		record(values, name, 1e9 / binding["ti,dim-frequency-hz", "maximum"] " to " \
			1e9 / binding["ti,dim-frequency-hz", "minimum"])
	} else if (name in PCA9685) {
		record(defaults, name, property == "reg" ? sprintf("0x%x", current) : current)
		record(values, name, PCA9685[name])
	} else if (name == "max_brightness") {
		record(defaults, name, binding[property, "maximum"])
		record(values, name, binding_values(property))
	} else if (has_offset && name != "pwm_channel") {
		record(defaults, name, current != "" ? current : binding[property, "default"])
		record(values, name, binding_values(property))
	}
}

END {
	for (name in names)
		print name "|" defaults[name] "|" values[name]
	exit failed
}
