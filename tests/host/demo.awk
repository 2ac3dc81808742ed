# SPDX-License-Identifier: GPL-2.0-only
# From the log of make demo, an SVG of a terminal with some of its commands and what they printed

function add(words, color, indent) {
	gsub(/&/, "\\&amp;", words)
	gsub(/</, "\\&lt;", words)
	gsub(/>/, "\\&gt;", words)
	y += LINE
	body = body "<text x='" MARGIN + indent "' y='" y "' fill='" color "'>" words "</text>\n"
}

# Whether the picture has this command
function is_shown(command,    i) {
	for (i = 1; i <= wanted; i++)
		if (index(command, WANTED[i]))
			return found[i] = 1
	return 0
}

BEGIN {
	WIDTH = 740; MARGIN = 16; LINE = 17; SWATCH = 56
	wanted = split("set orange|6500K|2700K|green/short; look|LED_|lm343x clear", WANTED, "|")
	y = 2
}

{
	sub(/\r$/, "")
	fill = ""
	if (match($0, /\[48;2;[0-9;]*m/)) {
		fill = substr($0, RSTART + 6, RLENGTH - 7)
		gsub(/;/, ",", fill)
	}
	gsub(/\033\[[0-9;]*m/, "")
}

!NF { next }

/^# / {
	heading = $0
	shown = 0
	next
}

/^\$ / {
	shown = is_shown($0)
	if (shown && heading != "") {
		y += LINE / 2
		add(heading, "#fff", 0)
		heading = ""
	}
	if (shown)
		add($0, "#6cd", 0)
	next
}

shown && fill == "" { add($0, "#ccc", 0) }

shown && fill != "" {
	sub(/^ +/, "")
	add($0, "#ccc", SWATCH + 8)
	body = body "<rect x='" MARGIN "' y='" y - 12 "' width='" SWATCH "' height='15' " \
		"fill='rgb(" fill ")'/>\n"
}

END {
	for (i = 1; i <= wanted; i++) {
		if (!found[i]) {
			print "the demo has no command with '" WANTED[i] "'" >"/dev/stderr"
			exit 1
		}
	}
	y += MARGIN
	print "<!-- SPDX-License-Identifier: GPL-2.0-only -->"
	print "<svg xmlns='http://www.w3.org/2000/svg' width='" WIDTH "' height='" y "' " \
		"font-family='monospace' font-size='13' xml:space='preserve'>"
	print "<rect width='" WIDTH "' height='" y "' rx='6' fill='#1c1c1c'/>"
	print body "</svg>"
}
