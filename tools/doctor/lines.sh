# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Reads config.txt and its includes into records, whatever the filters say: encoding, size,
# and the syntax of a line. Settings that cannot matter to a chip are left out.
#
# Offers: read_config, $records, $refusal, $is_damaged
# Reads:  $config

# For all the files together. A stock config.txt has about 1 KiB and 15 settings.
SIZE_LIMIT_KIB=256
SETTINGS_LIMIT=500
# Overlays and includes, each of which is a file to read
FILE_LIMIT=100
INCLUDE_LIMIT=8
CR=$(printf '\r')

# Prints "KIND NUMBER COUNT LINE RAW": the line's number, how many settings it has, the line as
# it was meant, and as it is written.
LINES_AWK='
function emit(kind, line, count) {
	gsub(/[\001-\037\177]/, " ", line)
	print kind, NR, count, line, raw
	if ((settings += count) > limit)
		exit
}

function is_name(word) {
	return index(" " names " ", " " word " ")
}

# What a space between two words stands for
function joint(before, word,  last) {
	last = before
	sub(/.*[=,]/, "", last)
	if (is_name(last) && word ~ /^[0-9]/)
		return "="
	sub(/,.*/, "", word)
	return word ~ /^[A-Za-z][A-Za-z0-9_-]*=/ || is_name(word) ||
		tolower(before) ~ /^dtoverlay=(lm343.|lm3435-pca9685|rd169)$/ ? "," : ""
}

# Without a comment, quotes, spaces and bytes beyond ASCII, and with the key in lower case
function normalize(text,  words, count, i, line) {
	sub(/ [#;].*/, "", text)
	gsub(/[^ -~]|["\047]/, "", text)
	gsub(/ *[,;] */, ",", text)
	gsub(/ *= */, "=", text)
	count = split(text, words, " ")
	line = words[1]
	for (i = 2; i <= count; i++)
		line = line joint(line, words[i]) words[i]
	i = index(line, "=")
	return tolower(substr(line, 1, i)) substr(line, i + 1)
}

function mentions_lm343x(text) {
	return tolower(text) ~ /lm343|rd-?169/
}

# For a line that is no dtparam: from the first word that is like a parameter, or nothing
function stray_parameters(line,  word, is_first) {
	for (is_first = 1; match(line, /[A-Za-z0-9_-]+/); line = substr(line, length(word) + 1)) {
		word = substr(line, RSTART, RLENGTH)
		line = substr(line, RSTART)
		if (is_current(word) || is_first && resembles(word))
			return line
		is_first = tolower(word) ~ /^(dt|device_tree)|par[am]/
	}
}

function read_other(line, key) {
	if (mentions_lm343x(line) && key !~ /_prefix$|^(kernel|cmdline|device_tree)$|^initramfs/)
		emit("misspelt", line, 1)
	else if (stray_parameters(line) != "")
		emit("stray", stray_parameters(line), 1)
	else
		emit("other", "", 1)
}

{
	# Far past the point where the firmware cuts a line
	raw = substr($0, 1, 1000)
	sub(/\r.*/, "", raw)
	gsub(/[\001-\037\177]/, " ", raw)
	gsub(/  +/, "  ", raw)
	sub(/ +$/, "", raw)
	text = raw
	gsub(/\302\240/, " ", text)
	sub(/^(\357\273\277)? */, "", text)
}

text ~ /^[#;]/ && mentions_lm343x(text) && !comments++ { emit("comment", "", 0) }

text ~ /^([#;]|$)/ { next }

text ~ /^\[.*\]/ {
	emit("filter", substr(text, 2, index(text, "]") - 2), 1)
	text = normalize(" " substr(text, index(text, "]") + 1))
	if (text != "" && text !~ /^[#;]/)
		read_other(text, "")
	next
}

tolower(text) ~ /^include / {
	sub(/^[^ ]* */, "", text)
	emit("include", text, 1)
	next
}

{
	line = normalize(text)
	key = substr(line, 1, index(line, "=") - 1)
	if (key == "gpio")
		line = tolower(line)
	if (key ~ /^(dt|device_tree_)(overlay|param)$|^(gpio|enable_uart|enable_jtag_gpio)$/)
		emit("setting", line, split(line, items, ","))
	else
		read_other(line, key)
}
'

# add_record KIND WHERE TEXT [MORE]
add_record() {
	records="$records$1$SEPARATOR$2$SEPARATOR$3$SEPARATOR${4:-}$NEWLINE"
}

# add_damage WHERE STATEMENT ADVICE
add_damage() {
	add_record problem "$@"
	is_damaged=yes
}

# read_include DEPTH OPEN-FILES
read_include() {
	add_record include "$where" "include $line" "$raw"
	included=${config%/*}/$line
	case $2 in
	*"$SEPARATOR$included$SEPARATOR"*) set -- $INCLUDE_LIMIT ;;
	esac
	if [ "$1" -ge $INCLUDE_LIMIT ]; then
		[ -n "$has_loop" ] || add_damage "$where" "$where: the includes form a loop."
		has_loop=yes
	elif is_special "$included"; then
		is_damaged=yes
	elif [ ! -f "$included" ]; then
		add_record note "$where" "$where includes $included, which does not exist."
	else
		read_file "$included" $(($1 + 1)) "$2"
	fi
	add_record end '' ''
}

# read_lines FILE DEPTH OPEN-FILES
read_lines() {
	while [ -z "$refusal" ] && IFS=$SEPARATOR read -r kind number count line raw; do
		where=$1:$number settings=$((settings + ${count:-0}))
		case $kind:$line in
		include:* | setting:*overlay=*) files=$((files + 1)) ;;
		esac
		if [ "$files" -gt $FILE_LIMIT ]; then
			refusal="$1 takes the configuration past $FILE_LIMIT overlays and includes."
		elif [ $settings -gt $SETTINGS_LIMIT ]; then
			refusal="$1 takes the configuration past $SETTINGS_LIMIT settings."
		elif [ "$kind" = include ]; then
			read_include "$2" "$3"
		elif [ -n "$kind" ] && [ "$kind" != other ]; then
			add_record "$kind" "$where" "$line" "$raw"
		fi
	done <<-END
		$(NAMES=$LM343X_PARAMETERS awk -v OFS="$SEPARATOR" -v limit=$SETTINGS_LIMIT \
			"$SPELLING_AWK$LINES_AWK" <"$1")
	END
}

# read_file FILE DEPTH OPEN-FILES. Includes recurse and sh has no locals, hence the arguments.
read_file() {
	if [ ! -r "$1" ]; then
		add_damage "$1" "Cannot read $1." "Run this with sudo."
		return
	fi
	size=$((size + $(head -c $((SIZE_LIMIT_KIB * 1024 + 1)) <"$1" | wc -c)))
	if [ $size -gt $((SIZE_LIMIT_KIB * 1024)) ]; then
		refusal="$1 takes the configuration past $SIZE_LIMIT_KIB KiB."
	elif [ "$(tr -cd '\000' <"$1" | wc -c)" != 0 ]; then
		add_damage "$1" "$1 is UTF-16, or damaged: it has NUL bytes." \
			"Save it as ASCII or UTF-8."
	elif grep -q "${CR}[^$CR]" <"$1"; then
		add_damage "$1" "$1 ends a line with CR alone." "Save it with LF or CRLF."
	else
		read_lines "$1" "$2" "$3$1$SEPARATOR"
	fi
}

# Sets $records, or else $refusal to the limit that the files exceed.
read_config() {
	records='' refusal='' is_damaged='' has_loop='' size=0 settings=0 files=0
	read_file "$config" 0 "$SEPARATOR"
}
