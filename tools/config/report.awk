# SPDX-License-Identifier: GPL-2.0-only
# Collects the figures, parameters and messages. Only what config.txt takes goes to stdout, and
# only once all is known to be well.
#
# Offers: comment, row, set_parameter, set_switch, warn, refuse, stop_if_refused, print_report

BEGIN {
	# The firmware truncates longer lines.
	LINE_LIMIT = 98
	TEXT_WIDTH = 80
	# It stays on the line of its number.
	UNIT = "^[pnumkM]?(Ohm|Hz|[AVHFsC%])[.,]?$"
}

# Joins the words with the separator, and starts a new line with the indent where one is full.
function wrap(text, separator, indent, width,    words, count, i, word, line, lines) {
	count = split(text, words, separator)
	line = words[1]
	for (i = 2; i <= count; i++) {
		word = words[i]
		if (word ~ /^[0-9.]+$/ && words[i + 1] ~ UNIT)
			word = word separator words[++i]
		if (length(line separator word) <= width) {
			line = line separator word
		} else {
			lines = lines line "\n"
			line = indent word
		}
	}
	return lines line
}

function comment(text) {
	comments = comments wrap("# " text, " ", "#   ", TEXT_WIDTH) "\n"
}

# A line of the table of figures
function row(title, a, b, c, d,    line) {
	line = sprintf("# %-32s %-10s %-10s %-10s %s", title, a, b, c, d)
	comments = comments trim(line) "\n"
}

# %d stops at 2^31 in mawk.
function set_parameter(name, number) {
	parameters = parameters sprintf(",%s=%.0f", name, number)
}

function set_switch(name) {
	parameters = parameters "," name
}

# The same text about several subjects, such as colours, makes one message.
function add_message(kind, text, subject) {
	if ((kind, text) in subjects) {
		subjects[kind, text] = subjects[kind, text] (subject == "" ? "" : ", " subject)
	} else {
		messages[kind, ++message_count[kind]] = text
		subjects[kind, text] = subject
	}
}

function warn(text, subject) {
	add_message("warning", text, subject)
}

function refuse(text, subject) {
	add_message("error", text, subject)
}

function print_messages(kind,    i, text) {
	for (i = 1; i <= message_count[kind]; i++) {
		text = messages[kind, i]
		if (subjects[kind, text] != "")
			text = subjects[kind, text] ": " text
		gsub("[\001-\037\177]|\302[\200-\237]", "?", text)
		print wrap(kind ": " text, " ", "  ", TEXT_WIDTH) >"/dev/stderr"
	}
}

function stop_if_refused(status) {
	if (!message_count["error"])
		return
	print_messages("warning")
	print_messages("error")
	exit status
}

# The file so far may lack its last newline, or end under a filter such as [pi5].
function print_report(overlay) {
	printf "\n%s[all]\n", comments
	print wrap("dtoverlay=" overlay parameters, ",", "dtparam=", LINE_LIMIT)
	fflush()
	print_messages("warning")
}
