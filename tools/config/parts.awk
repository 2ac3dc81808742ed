# SPDX-License-Identifier: GPL-2.0-only
# The names that a chip takes, and the values that were given for them.
#
# Offers: declare, declare_switch, set_part, set_default, given, require, list_parts,
#         nominal[], low[], high[], tolerance[]

BEGIN {
	# Unless a value has its own. SNVS724C asks for 1 % resistors; the others are the usual
	# widest.
	fill(TOLERANCES, "Ohm 0.01 F 0.2 H 0.2")
	TOLERANCE_LIMIT = 0.5
	MAY_BE_RANGE = 1
}

# A value outside least to most is taken for a slip, such as a lost prefix. The chip's own
# limits are narrower.
function declare(name, unit, least, most, what, may_be_range) {
	names[++name_count] = name
	unit_of[name] = unit
	least_of[name] = least
	most_of[name] = most
	meaning[name] = what
	takes_range[name] = may_be_range
}

function declare_switch(name) {
	declare(name, "switch")
}

function given(name) {
	return name in source_of
}

function refuse_name(name, typed, place,    i, list) {
	if (name ~ /_(pin|active)$|^(bus|label|trigger|backlight|external)$/ ||
	    name ~ /^(default_|no_(enable|fault|dly|ledoff)$)/) {
		refuse(place name " is no part. Overlay parameters go on a dtparam= line of " \
		       "their own, after the lines that this tool prints.")
		return
	}
	for (i = 1; i <= name_count; i++)
		list = list (i > 1 ? ", " : "") names[i]
	refuse("unknown name. The names are " list ".", place "'" typed "'")
}

function is_plausible(name, x) {
	return !above(least_of[name], x) && !above(x, most_of[name])
}

function magnitude_error(name, x, text,    unit, hint, digits) {
	unit = unit_of[name]
	digits = max(6, digits_apart(x, x < least_of[name] ? least_of[name] : most_of[name]))
	if (text ~ /[mM]/ && (is_plausible(name, x * 1e9) || is_plausible(name, x / 1e9)))
		hint = " (m is milli, and M is mega)"
	return "reads as " format(x, unit, digits) hint ", but " meaning[name] " is from " \
	       format(least_of[name], unit) " to " format(most_of[name], unit)
}

# Reads the text into value. Returns what is wrong with it for this name, or "".
function value_error(name, text, value,    error) {
	if (text == "")
		return "has no value"
	error = read_value(text, unit_of[name], value)
	if (error != "")
		return error
	if (value["low"] != value["high"] && !takes_range[name])
		return "must be one value, not a range"
	if (!is_plausible(name, value["low"]))
		return magnitude_error(name, value["low"], text)
	if (!is_plausible(name, value["high"]))
		return magnitude_error(name, value["high"], text)
	if (value["doubt"] != "" && is_plausible(name, value["high"] * 1000))
		return value["doubt"]
	if (unit_of[name] == "" && value["low"] != int(value["low"]))
		return "must be a whole number"
	if (value["tolerance"] != "" && !takes_range[name] && !(unit_of[name] in TOLERANCES))
		return "takes no tolerance"
	if (value["tolerance"] != "" && value["tolerance"] > TOLERANCE_LIMIT)
		return "has a tolerance over " TOLERANCE_LIMIT * 100 " %"
	return ""
}

function store(name, value,    unit) {
	unit = unit_of[name]
	tolerance[name] = value["tolerance"]
	if (tolerance[name] == "")
		tolerance[name] = (unit in TOLERANCES) ? TOLERANCES[unit] : 0
	nominal[name] = (value["low"] + value["high"]) / 2
	low[name] = value["low"] * (1 - tolerance[name])
	high[name] = value["high"] * (1 + tolerance[name])
}

# A later source overrides an earlier one. The place starts each message.
function set_part(typed, text, source, place,    name, value, error) {
	name = tolower(typed)
	gsub(/-/, "_", name)
	if (!(name in unit_of)) {
		refuse_name(name, typed, place)
		return
	}
	if (given(name) && source_of[name] == source)
		refuse(place name " is given twice.")
	source_of[name] = source

	if (unit_of[name] == "switch")
		error = text == "" ? "" : "is a switch, and takes no value"
	else if ((error = value_error(name, text, value)) == "")
		store(name, value)
	if (error != "")
		refuse(place "'" name (text == "" ? "" : "=" text) "' " error ".")
}

function set_default(name, text) {
	if (!given(name))
		set_part(name, text, "default")
}

function require(name, subject) {
	if (!given(name))
		refuse(name " is missing: " meaning[name] ".", subject)
}

function describe_part(name,    unit) {
	unit = unit_of[name]
	if (unit == "switch")
		return name
	if (unit in TOLERANCES)
		return name "=" compact(nominal[name], unit) "+-" tolerance[name] * 100 "%"
	return name "=" compact(low[name], unit) \
	       (low[name] == high[name] ? "" : "-" compact(high[name], unit))
}

# Each part as it was understood, with the defaults
function list_parts(    i, list) {
	for (i = 1; i <= name_count; i++)
		if (given(names[i]))
			list = list " " describe_part(names[i])
	return list
}
