# SPDX-License-Identifier: GPL-2.0-only
# From the LM3435's value change dump, an SVG of 5 ms from the first pulse

function x_of(ns) { return sprintf("%.1f", LEFT + (ns - start) * WIDTH / SPAN) }

function number(bits,    i, n) {
	for (i = 1; i <= length(bits); i++)
		n = 2 * n + substr(bits, i, 1)
	return n
}

function change(id, value,    row) {
	if (!start && value && name[id] ~ /CTRL|SYNC/)
		start = now - SPAN / 50
	if (!start || now > start + SPAN || !(name[id] in ROW))
		return
	row = ROW[name[id]]
	path[row] = path[row] "H" x_of(now) "V" \
		(row * PITCH - int(HEIGHT * value / (name[id] ~ /mA/ ? 1000 : 1)))
	if (value > peak[row])
		peak[row] = value
}

BEGIN {
	LEFT = 120; WIDTH = 600; SPAN = 5000000; PITCH = 40; HEIGHT = 28
	rows = split((picture == "sync" ? "SYNC " : "") "RCTRL GCTRL BCTRL red_mA green_mA blue_mA",
		     NAME)
	BOTTOM = rows * PITCH
	COLOR["r"] = "#c22"; COLOR["g"] = "#182"; COLOR["b"] = "#24c"; COLOR["s"] = "#000"
	for (row = 1; row <= rows; row++)
		ROW[NAME[row]] = row
}

$1 == "$var" { name[$4] = $5 }
/^#/ { now = substr($0, 2) + 0 }
/^[01]/ { change(substr($0, 2), substr($0, 1, 1) + 0) }
/^b[01]/ { change($2, number(substr($1, 2))) }

END {
	print "<!-- SPDX-License-Identifier: GPL-2.0-only -->"
	print "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='" BOTTOM + 40 "'" \
		" font-family='sans-serif' font-size='13'>"
	print "<rect width='740' height='" BOTTOM + 40 "' fill='white'/>"
	for (ms = 0; ms < 5; ms++) {
		x = x_of(start + SPAN / 50 + ms * 1000000)
		print "<path d='M" x " 6V" BOTTOM + 10 "' stroke='#ddd'/>" \
			"<text x='" x "' y='" BOTTOM + 28 "'>" ms " ms</text>"
	}
	for (row = 1; row <= rows; row++) {
		label = NAME[row]
		sub(/_/, ", " peak[row] " ", label)
		print "<text x='8' y='" row * PITCH "'>" label "</text>"
		print "<path fill='none' stroke='" COLOR[tolower(substr(label, 1, 1))] "' d='M" \
			LEFT " " row * PITCH path[row] "H" LEFT + WIDTH "'/>"
	}
	print "</svg>"
}
