# SPDX-License-Identifier: GPL-2.0-only
# From the lines of guest/whites.sh, an SVG of the whites beside the Planckian locus, and of each
# one's distance from it.

function x_of(u) { return sprintf("%.1f", 60 + (u - 0.18) * SCALE) }
function y_of(v) { return sprintf("%.1f", BOTTOM - (v - 0.43) * SCALE) }
function x_of_level(level) { return sprintf("%.1f", 490 + 230 * log(level / 51) / log(1023 / 51)) }
function y_of_error(error) { return sprintf("%.1f", BOTTOM - error / 0.0025 * (BOTTOM - TOP)) }

function text(x, y, anchor, words) {
	print "<text x='" x "' y='" y "' text-anchor='" anchor "'>" words "</text>"
}

function line(path, style) {
	print "<path d='" path "' fill='none' " (style ? style : "stroke='#ddd'") "/>"
}

# One of no length, with round ends
function dot(x, y) { return "M" x " " y "h0" }

BEGIN { SCALE = 2200; TOP = 32; BOTTOM = 296 }

NF == 8 {
	if (!($2 in seen)) {
		seen[$2]
		x = x_of(4 * $3 / (12 * $4 - 2 * $3 + 3)); y = y_of(9 * $4 / (12 * $4 - 2 * $3 + 3))
		locus = locus (locus ? "L" : "M") x " " y
		if ($2 ~ /^(2000|2700|3500|5000|6500|10000)$/)
			label[$2] = x " " y
	}
	whites = whites dot(x_of($6), y_of($7))
	errors = errors dot(x_of_level($5), y_of_error($8))
	if ($8 > worst)
		worst = $8
	count++
}

END {
	print "<!-- SPDX-License-Identifier: GPL-2.0-only -->"
	print "<svg xmlns='http://www.w3.org/2000/svg' width='740' height='340'" \
		" font-family='sans-serif' font-size='13'>"
	print "<rect width='740' height='340' fill='white'/>"
	text(x_of(0.25), 18, "middle", count " whites (dots), and the locus (line)")
	for (i = 0; i <= 7; i++) {
		line("M" x_of(0.18 + i / 50) " " TOP "V" BOTTOM)
		text(x_of(0.18 + i / 50), BOTTOM + 18, "middle", sprintf("%.2f", 0.18 + i / 50))
	}
	for (i = 0; i <= 5; i++) {
		line("M" x_of(0.18) " " y_of(0.44 + i / 50) "H" x_of(0.32))
		text(x_of(0.18) - 6, y_of(0.44 + i / 50) + 4, "end", sprintf("%.2f", 0.44 + i / 50))
	}
	text(x_of(0.25), BOTTOM + 36, "middle", "u'")
	text(12, y_of(0.49), "middle", "v'")
	line(locus, "stroke='black'")
	for (kelvin = 2000; kelvin <= 10000; kelvin += 100)
		if (split(label[kelvin], at))
			text(at[1] + 4, at[2] + 17, "start", kelvin " K")

	text(605, 18, "middle", sprintf("Their errors in u'v': %.4f at most", worst))
	for (i = 0; i <= 2; i++) {
		line("M490 " y_of_error(i / 1000) "H720")
		text(482, y_of_error(i / 1000) + 4, "end", i / 1000)
	}
	for (i = split("5 10 20 50 100", percent); i > 0; i--)
		text(x_of_level(10.23 * percent[i]), BOTTOM + 18, "middle", percent[i] " %")
	text(605, BOTTOM + 36, "middle", "brightness")
	line(whites errors, "stroke='#d60' stroke-width='4' stroke-linecap='round'")
	print "</svg>"
}
