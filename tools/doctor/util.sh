# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Small functions and constants for the other parts.
#
# Offers: has, is_number, is_on, quote, is_special, is_file, read_text, search, after,
#         find_script, $TAB, $NEWLINE, $SEPARATOR
# Reads:  $HERE, $VERSION, $root

TAB=$(printf '\t')
NEWLINE='
'
# Between the fields of a record. Unlike a tab, read keeps an empty field between two of these.
SEPARATOR=$(printf '\037')

# dash's own acts on the backslashes in a card's text.
echo() {
	printf '%s\n' "$*"
}

# has LIST WORD: whether the space-separated list contains the word
has() {
	case " $1 " in
	*" $2 "*) return 0 ;;
	esac
	return 1
}

is_number() {
	case $1 in
	0x*[!0-9a-fA-F]* | 0x?????????*) return 1 ;;
	0 | 0x?*) ;;
	'' | 0* | *[!0-9]* | ??????????*) return 1 ;;
	esac
}

# is_on VALUE: as the firmware reads a boolean
is_on() {
	has 'on true yes y 1 okay' "$1"
}

# quote TEXT: as one word of a command that the user is told to run
quote() {
	case $1 in
	*[!A-Za-z0-9_+.,:@/=-]*) echo "'$(echo "$1" | sed "s/'/'\\\\''/g")'" ;;
	*) echo "$1" ;;
	esac
}

# A link or an include may lead into this machine's /proc or /sys. Some files there pass for
# regular ones, but block their reader.
leads_to_our_kernel() {
	case $1 in
	"$root"/proc/* | "$root"/sys/*)
		[ -n "$root" ] && [ "$(readlink -f "$root")" != / ] || return 1
		;;
	esac
	case $(readlink -f -- "$1") in
	/proc/* | /sys/*) return 0 ;;
	esac
	return 1
}

# is_special PATH: whether it is there, but must not be opened. Descriptor 3 reaches
# print_report from any subshell.
is_special() {
	[ -e "$1" ] && [ ! -d "$1" ] || return 1
	case $1 in
	*"$NEWLINE"*) echo "special $(printf %s "$1" | tr '\n' '?') has a line break" ;;
	*)
		[ ! -f "$1" ] || leads_to_our_kernel "$1" || return 1
		echo "special $1 is no regular file"
		;;
	esac >&3
}

# Every file of the system under test must pass this before it is opened.
is_file() {
	! is_special "$1" && [ -f "$1" ]
}

# read_text FILE: a device tree property or sysfs file without NULs, or nothing if unreadable
read_text() {
	! is_file "$1" || [ ! -r "$1" ] || tr -d '\000' <"$1"
}

# search PATTERN FILE...: whether a line of one of them matches
search() {
	search_pattern=$1
	shift
	for searched; do
		! is_file "$searched" || ! grep -qs -e "$search_pattern" "$searched" || return 0
	done
	return 1
}

# after TEXT: the rest of each line of the input that starts with it
after() {
	START=$1 awk 'index($0, ENVIRON["START"]) == 1 {
		print substr($0, length(ENVIRON["START"]) + 1)
	}'
}

# find_script NAME: the path of another lm343x script, or nothing. It is never one of $root's,
# as this often runs as root on someone else's card.
find_script() {
	folder=$HERE
	[ -z "$VERSION" ] || folder=${HERE%/*}/libexec/lm343x
	[ ! -f "$folder/$1" ] || echo "$folder/$1"
}
