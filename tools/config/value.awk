# SPDX-License-Identifier: GPL-2.0-only
# Values as engineers write them, such as 16k5, 2,2 uH 20% or 2.7-5.5V, to and from numbers.
#
# Offers: read_value, format, digits_apart, format_apart, compact, plain_spaces, trim, above,
#         round_up, round_down, min, max

BEGIN {
	fill(EXPONENTS, "p -12 P -12 n -9 N -9 u -6 U -6 m -3 k 3 K 3 M 6")
	fill(PREFIXES, "-12 p -9 n -6 u -3 m 3 k 6 M")
	fill(UNITS, "ohm Ohm ohms Ohm r Ohm v V vdc V volt V volts V a A amp A amps A " \
	     "h H f F hz Hz s s sec s")
	UNREADABLE = "cannot be read as a value"
	# More than the error of binary fractions, and less than any part's
	EPSILON = 1e-9
}

function fill(table, pairs,    words, count, i) {
	count = split(pairs, words, " ")
	for (i = 1; i < count; i += 2)
		table[words[i]] = words[i + 1]
}

function min(a, b) {
	return a < b ? a : b
}

function max(a, b) {
	return a > b ? a : b
}

function above(a, b) {
	return a > b * (1 + EPSILON)
}

function round_down(x) {
	return int(x + EPSILON)
}

function round_up(x) {
	return int(x + 1 - EPSILON * 100)
}

function trim(text) {
	gsub(/^[ \t]+|[ \t]+$/, "", text)
	return text
}

# Text that is copied from a datasheet has no-break and thin spaces.
function plain_spaces(text) {
	gsub("\302\240|\342\200\211|\342\200\257", " ", text)
	return text
}

# Both mus, both omegas, the dashes and plus-minus in UTF-8, and then those of Windows-1252
function to_ascii(text) {
	gsub("\302\265|\316\274", "u", text)
	gsub("\316\251|\342\204\246", "ohm", text)
	gsub("\342\200\223|\342\200\224|\342\210\222|\342\200\246", "-", text)
	gsub("\302\261|[+]/-", "+-", text)
	gsub("\265", "u", text)
	gsub("\226", "-", text)
	gsub("\261", "+-", text)
	gsub("\240|\t", " ", text)
	return text
}

# IEC 60062 puts a letter in place of the point: 16k5 is 16.5k, and R47 is 0.47R.
function move_letter(text,    end) {
	if (!match(text, /^([0-9]+[pnuUmkKMRrVvA]|R)[0-9]+/))
		return text
	end = RLENGTH
	match(text, /[A-Za-z]/)
	return substr(text, 1, RSTART - 1) "." substr(text, RSTART + 1, end - RSTART) \
	       substr(text, RSTART, 1) substr(text, end + 1)
}

# Sets number["exponent"] and number["unit"] from a text such as "kohm". Returns whether it can.
function read_suffix(text, number,    prefix) {
	gsub(/ /, "", text)
	sub(/^[Mm][Ee][Gg]/, "M", text)
	prefix = substr(text, 1, 1)
	number["exponent"] = 0
	if (prefix in EXPONENTS) {
		number["exponent"] = EXPONENTS[prefix]
		text = substr(text, 2)
	}
	text = tolower(text)
	number["unit"] = (text in UNITS) ? UNITS[text] : ""
	return text == "" || (text in UNITS)
}

# Sets number["value"]. A bare number takes the suffix given. Returns what is wrong, or "".
function read_number(text, unit, suffix, number,    digits, whole, halves) {
	text = trim(text)
	sub(/^[+]/, "", text)
	text = move_letter(text)
	if (!match(text, /^([0-9]+[.,]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9][0-9]?)?/))
		return UNREADABLE
	digits = substr(text, 1, RLENGTH)
	number["suffix"] = RLENGTH < length(text) ? substr(text, RLENGTH + 1) : suffix
	if (digits ~ /,$/ || !read_suffix(number["suffix"], number))
		return UNREADABLE
	if (number["unit"] != "" && number["unit"] != unit)
		return "is in " number["unit"] ", but must be " \
		       (unit == "" ? "a plain number" : "in " unit)

	# A separator before just three digits may be one of thousands.
	number["doubt"] = ""
	if (digits ~ /^[1-9][0-9]?[0-9]?[.,][0-9][0-9][0-9]$/) {
		split(digits, halves, /[.,]/)
		whole = halves[1] halves[2]
		number["doubt"] = "is ambiguous: write " whole number["suffix"] " or " \
				  (whole / 1000) number["suffix"]
		if (digits ~ /,/)
			return number["doubt"]
	}

	sub(/,/, ".", digits)
	split(digits, halves, /[eE]/)
	number["value"] = (halves[1] "e" (halves[2] + number["exponent"])) + 0
	return ""
}

# Sets value["tolerance"], as a fraction or "". Returns the text before it.
function take_tolerance(text, value,    percent) {
	value["tolerance"] = ""
	if (!match(text, /(,? +[(]?|,? *[(]?[+]- *| *[(\/])[0-9]+([.,][0-9]+)? *%[)]?$/))
		return text
	percent = substr(text, RSTART)
	text = substr(text, 1, RSTART - 1)
	gsub(/^[^0-9]+|[^0-9]+$/, "", percent)
	sub(/,/, ".", percent)
	value["tolerance"] = percent / 100
	return text
}

# Sets "low" and "high" in value, which differ for a range, and "tolerance". Its "doubt" is a
# message if the text may mean 1000 times as much. Returns what is wrong, or "".
function read_value(text, unit, value,    dash, number, error) {
	text = take_tolerance(trim(to_ascii(text)), value)
	gsub(/[.][.][.]?|~|to/, "-", text)
	dash = match(text, /[^eE]-/) ? RSTART + 1 : 0

	error = read_number(substr(text, dash + 1), unit, "", number)
	value["low"] = value["high"] = number["value"]
	value["doubt"] = number["doubt"]
	if (error != "" || !dash)
		return error

	error = read_number(substr(text, 1, dash - 1), unit, number["suffix"], number)
	value["low"] = number["value"]
	if (error == "" && value["low"] > value["high"])
		return "is a range that does not start at its low end"
	return error
}

# As "16.5 kOhm", to three digits unless more are asked for
function format(x, unit, digits,    exponent) {
	digits = "%." (digits ? digits : 3) "g"
	x = sprintf(digits, x) + 0
	if (unit == "")
		return sprintf("%.12g", x)
	for (exponent = 0; x >= 1000 && exponent < 6; exponent += 3)
		x /= 1000
	for (; x > 0 && above(1, x) && exponent > -12; exponent -= 3)
		x *= 1000
	return sprintf(digits, x) " " (exponent ? PREFIXES[exponent] : "") unit
}

# How many digits it takes to show that a value is not its limit
function digits_apart(x, limit,    digits) {
	for (digits = 3; above(x, limit) || above(limit, x); digits++)
		if (digits == 12 || format(x, "", digits) != format(limit, "", digits))
			break
	return digits
}

function format_apart(x, limit, unit) {
	return format(x, unit, digits_apart(x, limit))
}

# As "16.5kOhm", which read_value() takes back
function compact(x, unit,    text) {
	text = format(x, unit, 6)
	sub(/ /, "", text)
	return text
}
