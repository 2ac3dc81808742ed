# SPDX-License-Identifier: GPL-2.0-only
#
# Reads the drivers' headers, and then "nm -A" of their objects. Prints "CALLER CALLEE" for
# each use of another file's symbol, for tsort. Fails on a use that goes against the order
# of the headers' sections, each of which starts with a comment "/* FILE.c: ".

FILENAME ~ /\.h$/ {
	if (!/^\/\* [a-z\/-]+\.c((,| and) [a-z\/-]+\.c)*: /)
		next
	folder = FILENAME
	sub(/[^\/]*$/, "", folder)
	sections++
	for (i = split(substr($0, 4, index($0, ":") - 4), names, /, | and /); i > 0; i--)
		section[folder names[i]] = sections
	next
}

{
	file = $1
	sub(/\.o:.*/, ".c", file)
	if ($(NF - 1) == "U")
		uses[file, $NF]
	else if ($(NF - 1) ~ /^[A-Z]$/)
		owner[$NF] = file
}

END {
	for (use in uses) {
		split(use, part, SUBSEP)
		if (!(part[2] in owner))
			continue
		caller = part[1]
		callee = owner[part[2]]
		print caller, callee
		if (caller in section && callee in section && section[caller] <= section[callee]) {
			print caller " uses " part[2] ", from a later section" >"/dev/stderr"
			failed = 1
		}
	}
	exit failed || !sections
}
