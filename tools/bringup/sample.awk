# SPDX-License-Identifier: GPL-2.0-only
# Reads pins as fast as it can. It prints a line for each reading: the microseconds since the
# start just before it and just after it, and then 1 for each active pin and 0 for each inactive.
# A pin that is not wired gives "-".
#
#   pins      words such as gpiochip0:17
#   levels    debugfs's list of the GPIOs
#   count     at least so many readings; the default is one
#   for_us    for at least so long, unless the edge comes
#   edge      if 1, end once the last pin has gone inactive while the first was active
#   value     if given, it is written to the file $SAMPLE_WRITES after the first reading
#   until     if given, end once the file $SAMPLE_WATCHES matches this pattern
#
# Those names come from the environment, as awk would read a backslash in an argument as an escape.

# The only clock with a fine resolution that takes no new process to read
function now_us(    line, word) {
	while ((getline line <"/proc/timer_list") > 0 && line !~ /^now at/)
		;
	close("/proc/timer_list")
	split(line, word)
	return word[3] / 1000
}

function read_levels(    line, word, controller, base) {
	while ((getline line <levels) > 0) {
		if (line ~ /^gpiochip/) {
			# Older kernels number the GPIOs of all controllers in one run.
			split(line, word, /[-: ]+/)
			controller = word[1]
			base = word[2] == "GPIOs" ? word[3] : 0
		} else if (line ~ /\) (in |out) (hi|lo)/) {
			split(line, word, /[- ]+/)
			# The names in parentheses may be any text.
			sub(/.*\) (in |out) /, "", line)
			level[controller ":" (word[3] - base)] = \
				(line ~ /^hi/) != (line ~ /ACTIVE LOW/)
		}
	}
	close(levels)
}

function print_reading(    i, text, before) {
	before = time
	read_levels()
	time = now_us() - start
	for (i = 1; i <= last; i++)
		text = text " " (pin[i] in level ? level[pin[i]] : "-")
	printf "%.0f %.0f%s\n", before, time, text
}

function edge_came() {
	if (!edge || !level[pin[1]])
		return 0
	if (level[pin[last]])
		was_active = 1
	return was_active && !level[pin[last]]
}

function watched_file_matches(    line) {
	if (until == "")
		return 0
	getline line <ENVIRON["SAMPLE_WATCHES"]
	close(ENVIRON["SAMPLE_WATCHES"])
	return line ~ until
}

END {
	last = split(pins, pin)
	start = now_us()
	print_reading()
	if (value != "") {
		print value >ENVIRON["SAMPLE_WRITES"]
		close(ENVIRON["SAMPLE_WRITES"])
	}
	while ((--count > 0 || time < for_us + 0) && !edge_came() && !watched_file_matches())
		print_reading()
}
