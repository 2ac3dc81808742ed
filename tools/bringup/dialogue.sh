# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Questions to the user, and the results so far.
#
# Offers: say, read_answer, ask, read_number, decimal, step, result, problem, stop_on_problem,
#         recommend, $results, $parameters, $problems

results='' parameters='' problems=0

# say LINE...
say() {
	printf '%s\n' "$@"
}

# read_answer PROMPT: into $answer, in lower case and without blanks.
read_answer() {
	printf '%s ' "$1"
	read -r answer || exit 1
	answer=$(printf '%s\n' "$answer" | awk '{ gsub(/[ \t\r]/, ""); print tolower($0) }')
	case $answer in
	q | quit) exit 1 ;;
	esac
}

# ask QUESTION: true for yes. There is no default, so that a stray Enter starts nothing.
ask() {
	while read_answer "$1 [y/n/q]"; do
		case $answer in
		y | yes) return 0 ;;
		n | no) return 1 ;;
		esac
		say "Type y for yes, n for no or q to quit."
	done
}

# read_number QUESTION UNIT LEAST MOST EXAMPLE: into $number, in thousandths of the unit.
read_number() {
	while read_answer "$1 [$2/q]"; do
		number=$(printf '%s\n' "$answer" | awk -v unit="$2" -v least="$3" -v most="$4" '
			{ sub(tolower(unit) "$", "") }
			/^[0-9]+(\.[0-9]+)?k?$/ {
				value = $0 * (/k/ ? 1000 : 1)
				if (value >= least && value <= most)
					printf "%.0f", 1000 * value
			}')
		[ -z "$number" ] || return 0
		say "Type a number from $3 to $4 $2, such as $5, or q to quit."
	done
}

# decimal THOUSANDTHS
decimal() {
	awk -v number="$1" 'BEGIN { print number / 1000 }'
}

# step TITLE LINE...: says what is about to happen, and is true if the user wants it.
step() {
	title=$1
	shift
	say '' "== $title ==" "$@"
	ask "Go on?" && return
	result skipped "$title"
	return 1
}

# result ok|differs|skipped|PROBLEM TEXT
result() {
	line=$(printf '%-8s %s' "$1" "$2")
	say "$line"
	results="$results$line
"
}

# problem TEXT REMEDY...
problem() {
	problems=$((problems + 1))
	result PROBLEM "$1"
	shift
	for remedy; do
		result '' "$remedy"
	done
}

stop_on_problem() {
	[ "$problems" = 0 ] || exit 1
}

# recommend NAME=VALUE
recommend() {
	parameters="$parameters $1"
}
