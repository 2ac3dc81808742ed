#!/usr/bin/awk -f
# SPDX-License-Identifier: GPL-2.0-only
# manual-parameters.awk -v overlay=NAME pi-overlays.rst
#
# Prints "NAME|DEFAULT|VALUES" for each parameter that the page's tables give for an overlay,
# as overlay-parameters.awk does. A default in words, such as "by the pin", is left empty.

# A table's border marks where its columns start.
function column(number,  text) {
	text = substr($0, starts[number], starts[number + 1] - starts[number])
	sub(/ +$/, "", text)
	return text
}

function print_parameter(name, default_value, values,  both) {
	if (split(default_value, both, ", ") == 2)
		default_value = both[overlay == "rd169" ? 2 : 1]
	if (default_value !~ /^(``.*``|[0-9]+|switch)$/)
		default_value = ""
	gsub(/[`,]/, "", values)
	row = default_value "|" values
	gsub(/`/, "", row)
	gsub(/`/, "", name)
	rows[name] = row
	print name "|" row
}

# "``red_pin`` (22)", "``no_red``", or "``red_max_ua``", which is like max_ua
function print_colour_parameter(text,  words, shared) {
	gsub(/[`()]/, "", text)
	split(text, words, " ")
	shared = substr(words[1], index(words[1], "_") + 1)
	if (words[1] ~ /^no_/)
		print words[1] "|switch|"
	else
		print words[1] "|" (shared in rows ? rows[shared] : words[2] "|")
}

/^=+$/ { applies = index(" " previous " ", " " overlay " ") || previous == "All overlays" }

# "The gains ... take 0 to 1023, and default to 1023."
/^The gains / { rows["gain"] = ($NF + 0) "|" $(NF - 6) " to " ($(NF - 4) + 0) }

/^=+ =/ {
	columns = NF
	starts[1] = 1
	for (i = 1; i <= NF; i++)
		starts[i + 1] = starts[i] + length($i) + 1
	borders++
}

# The rows lie between the second and the third border of each table.
applies && borders % 3 == 2 && /^``/ {
	if (columns == 3)
		for (i = 1; i <= 3; i++)
			print_colour_parameter(column(i))
	else
		print_parameter(column(1), column(2), column(3))
}

{ previous = $0 }
