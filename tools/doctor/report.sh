# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Prints the results, and counts the problems.
#
# Offers: ok, note and problem, which each take a statement and then lines of advice;
#         print_report; $problems; $PROBLEM_LIMIT

# No more than about this many are reported for one boot's config.txt.
PROBLEM_LIMIT=20

problems=0

print_result() {
	printf '%-8s %s\n' "$1" "${2%%"$NEWLINE"*}"
	case $2 in
	*"$NEWLINE"*) lines=${2#*"$NEWLINE"} ;;
	*) lines= ;;
	esac
	shift 2
	set -- "$lines" "$@"
	for lines; do
		while [ -n "$lines" ]; do
			printf '         %s\n' "${lines%%"$NEWLINE"*}"
			case $lines in
			*"$NEWLINE"*) lines=${lines#*"$NEWLINE"} ;;
			*) lines= ;;
			esac
		done
	done
}

ok() {
	print_result ok "$@"
}

note() {
	print_result note "$@"
}

problem() {
	problems=$((problems + 1))
	print_result PROBLEM "$@"
}

# All results pass through here, so that no control character reaches the terminal. Exits
# with 1 if there was a problem, and with 2 if the last line, "finished", does not come.
print_report() {
	awk '
	{ gsub("[\001-\010\013-\037\177]|\302[\200-\237]", "?") }
	$0 == "finished" { has_finished = 1; next }
	/^special / {
		if (seen[$0]++)
			next
		$0 = "PROBLEM  " substr($0, 9) ", so it was not read.\n" \
			"         Remove it, or put a plain file in its place."
	}
	/^PROBLEM / { count++ }
	{ print }

	END {
		if (!has_finished)
			exit 2
		if (count > 1)
			print count " problems. Start with the first."
		else
			print count ? "1 problem." : "No problem found."
		exit (count > 0)
	}'
}
