# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Finds the parameter that a mistyped name was meant to be.
#
# Offers: suggest, $SPELLING_AWK

# For awk programs that get a list of parameters in the environment, as NAMES
SPELLING_AWK='
BEGIN { names = ENVIRON["NAMES"] }

function least(a, b) {
	return a < b ? a : b
}

# The letters to add, drop, change or swap
function distance(a, b,  i, j, d, x, y, row) {
	row = length(b) + 1
	for (j = 0; j < row; j++)
		d[j] = j
	for (i = 1; i <= length(a); i++) {
		d[i * row] = i
		x = substr(a, i, 1)
		for (j = 1; j < row; j++) {
			y = substr(b, j, 1)
			d[i * row + j] = least(d[(i - 1) * row + j - 1] + (x != y),
				least(d[(i - 1) * row + j], d[i * row + j - 1]) + 1)
			if (i > 1 && j > 1 && substr(a, i - 1, 2) == y substr(b, j - 1, 1))
				d[i * row + j] = least(d[i * row + j], d[(i - 2) * row + j - 2] + 1)
		}
	}
	return d[length(a) * row + row - 1]
}

# As max_ua_red is of red_max_ua
function is_reordered(word, name,  parts, i) {
	for (i = split(name, parts, "_"); i > 0; i--)
		if (!index("_" word "_", "_" parts[i] "_"))
			return 0
	return length(word) == length(name)
}

# The closest of the names, if it is within that distance
function nearest(word, limit,  list, count, i, d, best) {
	word = tolower(word)
	gsub(/-/, "_", word)
	count = split(names, list, " ")
	for (i = 1; i <= count; i++) {
		d = length(word) - length(list[i])
		if (d > limit || -d > limit)
			continue
		d = word != list[i] && is_reordered(word, list[i]) ? 1 : distance(word, list[i])
		if (d <= limit) {
			best = list[i]
			limit = d - 1
		}
	}
	return best
}

# No setting of the firmware, and no parameter of its overlays, is named like this.
function is_current(word) {
	return tolower(word) ~ /(^|_)(max|min)_?[um]a$|_ua$|(^|_)iref/
}

# The limit is tight, as the word may be right for something else.
function resembles(word) {
	return is_current(word) || nearest(word, length(word) > 4) != ""
}
'

# suggest WORD NAMES: a line of advice, or nothing
suggest() {
	printf '%s\n' "$1" | NAMES=$2 awk "$SPELLING_AWK"'{
		sub(/[^A-Za-z0-9_-].*/, "")
		name = nearest($0, 1 + int(length($0) / 4))
		if (name != "")
			print "Did you mean " name "?" \
				(name ~ /_ua$/ ? " It is in microamperes." : "")
	}'
}
