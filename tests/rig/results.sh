# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Running checks and suites, and counting what came of them in $RESULTS.

# What a healthy kernel never prints
KERNEL_COMPLAINTS='BUG:|WARNING:|Oops|UBSAN:|INFO: |Call trace:|unreferenced object|nobody cared'
# It says this of any overlay that enables a device at run time.
ENABLED_AT_RUN_TIME='WARNING: memory leak will occur if overlay removed, property: .*/status$'

begin_results() {
	RESULTS=$WORK/$1.results
	: >"$RESULTS"
}

# check NAME COMMAND...: one test on the host.
check() {
	check_name=$1
	shift
	if step "$check_name" "$@"; then
		echo "ok $check_name"
	else
		echo "not ok $check_name"
	fi >>"$RESULTS"
}

# skip NAME WHY
skip() {
	say "$1 skipped: $2"
	echo "skip $1: $2" >>"$RESULTS"
}

# include NAME [ARGUMENT]: run tests/host/NAME.sh, and count its results among ours.
include() {
	rm -f "$WORK/$1.results"
	if ! sh "$TOP/tests/host/$1.sh" ${2:+"$2"} >/dev/null &&
		! grep -qs '^not ok' "$WORK/$1.results"; then
		echo "not ok $1: it stopped early" >>"$WORK/$1.results"
	fi
	cat "$WORK/$1.results" >>"$RESULTS"
}

# unsplice: the kernel prints whole lines, even into the middle of the guest's own.
# A line that begins with "#" may quote the kernel.
unsplice() {
	tr -d '\r' | awk '!/^#/ && match($0, /\[ *[0-9]+\.[0-9]+\] /) {
			begun = begun substr($0, 1, RSTART - 1)
			print substr($0, RSTART)
			next
		}
		{ print begun $0; begun = "" }
		END { printf "%s", begun }'
}

# judge SUITE LOG: a run passes only if it kept its plan, ended, and drew no complaint.
judge() {
	planned=$(sed -n 's/^1\.\.\([0-9]*\)$/\1/p' "$2")
	sed -nE 's/^ok (.*) # SKIP /skip \1: /p; /^(not )?ok /p' "$2"
	if [ "$(grep -cE '^(not )?ok ' "$2")" != "${planned:-none}" ] || [ "$planned" = 0 ] ||
		! grep -qx "end of $1" "$2"; then
		echo "not ok $1: it hung, died or left out results"
	elif grep -v "$ENABLED_AT_RUN_TIME" "$2" | grep -qE "$KERNEL_COMPLAINTS"; then
		echo "not ok $1: the kernel complained"
	fi
}

tally() {
	awk '{ n[$1]++ }
		END { print n["ok"] + 0 " passed" (n["skip"] ? ", " n["skip"] " skipped" : "") }
	' "$1"
}

# run_suite KERNEL INITRAMFS SUITE[.TEST]: on the clock that its line "CLOCK=" names, and with
# the files of extras.sh that its line "EXTRAS=" names. $WIRING is that of boards.awk.
run_suite() (
	suite=${3%%.*} only=${3#"$suite"}
	script=$TOP/tests/guest/suites/$suite.sh out=$WORK/logs/$1.$suite${WIRING:+.$WIRING}
	where=$1${WIRING:+ with $WIRING}
	[ -f "$script" ] || die "no suite '$suite' in tests/guest/suites"
	mkdir -p "$WORK/logs"
	files=$2 extras=$(sed -n 's/^EXTRAS=//p' "$script")
	if [ -n "$extras" ]; then
		files=$WORK/$1.$suite.cpio QEMU="$QEMU -m 512"
		step "Packing the files of $suite" add_extras "$extras" "$2" "$files" || exit
	fi
	start=$(date +%s)
	clock=$(sed -n 's/^CLOCK=//p' "$script")
	LIMIT=${LIMIT:-900} boot "$1" "$files" "${clock:-counted}" "$script" \
		"script=guest/suite.sh suite=$suite only=${only#.} wiring=${WIRING:-} ${GUEST:-}" \
		-serial stdio </dev/null 2>&1 | unsplice >"$out.log"
	judge "$suite" "$out.log" >"$out.results"
	cat "$out.results" >>"$RESULTS"
	if grep -q '^not ok' "$out.results"; then
		{
			grep -E '^(#|not ok)' "$out.log" | head -n 80
			grep -v "$ENABLED_AT_RUN_TIME" "$out.log" |
				grep -m 1 -A 40 -E "$KERNEL_COMPLAINTS" || tail -n 5 "$out.log"
			grep "^not ok $suite:" "$out.results" || :
			echo "$suite on $where: FAILED, see $out.log"
		} >&2
	else
		say "$suite on $where: $(tally "$out.results") ($(($(date +%s) - start)) s)"
	fi
)

# suites_for stock|6.18|any: those whose line "KERNEL=" says so. No such line means any.
suites_for() {
	for script in "$TOP"/tests/guest/suites/*.sh; do
		wanted=$(sed -n 's/^KERNEL=//p' "$script")
		[ "${wanted:-any}" != "$1" ] || basename "$script" .sh
	done
}

# suites_with RT|PCA9685|COMPAT: a line "RT=1" has a suite run on PREEMPT_RT too, "PCA9685=1"
# with that wiring too, and "COMPAT=1" moves it from make test to make test-compat.
suites_with() {
	grep -lx "$1=1" "$TOP"/tests/guest/suites/*.sh | sed 's|.*/||; s/\.sh$//'
}

# claim_suites KERNEL SUITE...: run those that no other job has claimed in $claims.
claim_suites() {
	name=$1
	shift
	for suite; do
		mkdir "$claims/$suite" 2>/dev/null || continue
		run_suite "$name" "$WORK/$name.cpio" "$suite" ||
			echo "not ok $suite: it could not be run" >>"$RESULTS"
	done
}

# run_suites KERNEL SUITE...: one for each CPU at a time, then alone those that race.
# Those with a line "LONG=1" start first, so that the CPUs finish together.
# shellcheck disable=SC2086 # lists of words
run_suites() (
	claims=$(mktemp -d) kernel=$1 counted=
	shift
	for suite; do
		script=$TOP/tests/guest/suites/${suite%%.*}.sh
		if grep -qsx LONG=1 "$script"; then
			counted="$suite $counted"
		elif ! grep -qsx CLOCK=real "$script"; then
			counted="$counted $suite"
		fi
	done
	for _ in $(seq "$JOBS"); do
		claim_suites "$kernel" $counted &
	done
	wait
	claim_suites "$kernel" "$@"
	rm -r "$claims"
)

end_results() {
	passed=$(grep -c '^ok' "$RESULTS") || :
	failed=$(grep -c '^not ok' "$RESULTS") || :
	grep -E '^(not ok|skip)' "$RESULTS" | grep -v 'does not apply' || :
	! grep -q '^skip' "$RESULTS" || echo "$(grep -c '^skip' "$RESULTS") skipped"
	echo "$passed passed, $failed failed"
	[ "$failed" = 0 ] && [ "$passed" != 0 ]
}
