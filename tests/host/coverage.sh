#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make coverage: the lines of drivers/ that the end-to-end tests run, by gcov.

set -eu
. "$(dirname "$0")/../rig/rig.sh"

REPORT=$WORK/coverage-report

# One suite's counts, from its log, added to those so far
add_counts() {
	sed -n 's/^gcda //p' "$1" | while read -r file data; do
		mkdir -p "$BUILD/new/${file%/*}"
		echo "$data" | base64 -d >"$BUILD/new/$file"
	done
	[ -d "$BUILD/new" ] || return 0
	if [ -d "$BUILD/sum" ]; then
		"${CROSS_COMPILE}gcov-tool" merge -o "$BUILD/merged" "$BUILD/sum" "$BUILD/new"
		rm -r "$BUILD/sum" "$BUILD/new"
		mv "$BUILD/merged" "$BUILD/sum"
	else
		mv "$BUILD/new" "$BUILD/sum"
	fi
}

# cover KERNEL SUITE...: leaves gcov's listing of each source in $REPORT/KERNEL.
cover() (
	name=$1 BUILD=$WORK/coverage-$1
	shift
	kernel "$name"
	step "Building the modules with gcov" kbuild "$name" "$BUILD" LM343X_SIM=m GCOV_PROFILE=y \
		CONFIG_LEDS_LM343X_KUNIT_TEST=m modules
	# shellcheck disable=SC2046 # the cache's path has no spaces, or Kbuild would fail
	initramfs "$name" "$WORK/$name.cpio" $(find "$BUILD" -name '*.ko')
	run_suites "$name" "$@"

	rm -rf "$BUILD/sum"
	for suite; do
		add_counts "$WORK/logs/$name.$suite.log"
	done

	mkdir -p "$REPORT/$name"
	# Newer kernels give the compiler paths that are relative to here.
	cd "$BUILD"
	for path in drivers/*/*.c drivers/*/*/*.c; do
		source=${path#drivers/}
		listing=$REPORT/$name/$(echo "$source" | tr / -).gcov
		cp "sum/${source%.c}.gcda" "${path%/*}"
		"${CROSS_COMPILE}gcov" -t "$path" 2>/dev/null |
			awk -v path="$path" '/ 0:Source:/ { ours = index($0, path) } ours' \
				>"$listing"
		grep -q SPDX "$listing" || die "gcov gave no listing of $path"
	done
)

userland
begin_results coverage
export GUEST=coverage=1
rm -rf "$REPORT"
# shellcheck disable=SC2046 # a list of words
cover debug $(suites_for any)
cover bench lm3435-pwm

# A line has run if it did so on either kernel.
for listing in "$REPORT"/debug/*; do
	awk -F: 'NR == FNR { if ($1 ~ /[0-9]/) run[$2] = $0; next }
		$1 !~ /[0-9]/ && $2 in run { $0 = run[$2] }
		{ print }' \
		"$REPORT/bench/${listing##*/}" "$listing" >"$REPORT/${listing##*/}"
done

cd "$REPORT"
awk -F: '$1 ~ /#####/ { lines[FILENAME]++; all++ }
	$1 ~ /[0-9]/ { lines[FILENAME]++; all++; run[FILENAME]++; all_run++ }
	END {
		for (file in lines)
			printf "%-28s %4d of %4d\n", file, run[file], lines[file] | "sort"
		close("sort")
		printf "%d of %d lines, %.1f %%\n", all_run, all, 100 * all_run / all
	}' ./*.gcov
echo "The lines that never ran are marked ##### in $REPORT"
end_results
