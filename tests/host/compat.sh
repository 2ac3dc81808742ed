#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make test-compat: other kernels and configurations, emulated Pis, packaging and hosts.

set -eu
. "$(dirname "$0")/../rig/rig.sh"
. "$TOP/tests/host/cases/shutdown.sh"

# prepare OPTION...: the test kernel's headers, less the options given.
prepare() {
	for option; do
		echo "# CONFIG_$option is not set"
	done >without.config
	configure 6.12 "$TOP/tests/rig/kernel.config" without.config
	for option; do
		if grep "^CONFIG_$option=" build/.config; then
			die "$option stays on"
		fi
	done
	make -C build -j"$JOBS" modules_prepare
}

# compiles NAME OPTION...
compiles() {
	name=headers-$1
	shift
	kernel_source 6.12
	cached "$CACHE/kernel/$name" "6.12 $* $(cksum <"$TOP/tests/rig/kernel.config")" \
		"Preparing the headers" prepare "$@"
	kbuild "$name" "$WORK/$name" leds-lm343x.o leds-lm3435.o leds-lm3431.o
}

# lacks NAME PATTERN: no kernel was built there, so modpost cannot catch these.
lacks() {
	"${CROSS_COMPILE}nm" -u "$WORK/headers-$1"/leds-*.o >"$WORK/symbols"
	grep -q ' U gpiod_' "$WORK/symbols"
	! grep -E " U ($2)" "$WORK/symbols"
}

# without NAME SYMBOLS OPTION...
without() {
	part=$1 symbols=$2
	shift 2
	compiles "no-$part" "$@"
	lacks "no-$part" "$symbols"
}

# In a tree of links to the kernel's source, with the two lines that a user adds
in_tree() {
	kernel_source 6.12
	linux=$WORK/in-tree leds=$WORK/in-tree/drivers/leds
	rm -rf "$linux"
	mkdir -p "$leds/lm343x"
	find "$CACHE/source/6.12" -mindepth 1 -maxdepth 1 ! -name drivers ! -name Makefile \
		-exec ln -s {} "$linux" \;
	find "$CACHE/source/6.12/drivers" -mindepth 1 -maxdepth 1 ! -name leds \
		-exec ln -s {} "$linux/drivers" \;
	cp "$CACHE/source/6.12/Makefile" "$linux"
	cp -r "$CACHE/source/6.12/drivers/leds" "$linux/drivers"
	(cd "$TOP" && cp -r Kbuild Kconfig Makefile drivers kunit "$leds/lm343x")
	echo 'source "drivers/leds/lm343x/Kconfig"' >>"$leds/Kconfig"
	echo 'obj-y += lm343x/' >>"$leds/Makefile"

	mkdir "$linux.out" 2>/dev/null || :
	{
		cat "$CACHE/kernel/headers-no-pm/build/.config"
		printf 'CONFIG_LEDS_%s\n' LM3435=y LM3431=m LM343X_KUNIT_TEST=m
	} >"$linux.out/.config"
	make -s -C "$linux" O="$linux.out" olddefconfig
	make -s -C "$linux" O="$linux.out" -j"$JOBS" KCFLAGS=-Werror drivers/leds/lm343x/
	cd "$linux.out/drivers/leds/lm343x"
	"${CROSS_COMPILE}nm" built-in.a | grep -cE ' T (lm343x_derate|lm3435_plan)$' | grep -x 2
	ls leds-lm3431.o kunit/lm343x-kunit.o
}

# As a user builds: with make alone, in a copy that has nothing else.
plain_make() {
	rm -rf "$WORK/plain"
	mkdir "$WORK/plain"
	cp -r "$TOP/Kbuild" "$TOP/Makefile" "$TOP/drivers" "$WORK/plain"
	make -C "$WORK/plain" -j"$JOBS" KDIR="$CACHE/kernel/stock/build"
	ls "$WORK/plain/leds-lm3435.ko" "$WORK/plain/leds-lm3431.ko"
}

demo() {
	sh "$TOP/tests/host/demo.sh" demo
	for line in 'red 31[0-9], green 4[78][0-9]' '^20:.* UU' LED_FAULT=green-short \
		'green 0, blue 4[78][0-9]' 'picture 4: red.$' 'picture 5: green.$' \
		'picture 6: blue.$' 'on for 52 %' \
		'about 6500 K' 'about 3[0-9][05]0 K' 'about 2700 K' '^shutdown' 'chips saw: 0'; do
		grep -q "$line" "$WORK/demo.log" || die "the demo did not show '$line'"
	done
}

runs_the_suites() {
	guest "$1"
	say "The $1 kernel is $(ls "$CACHE/kernel/$1/lib/modules")"
	check_shutdowns "$1"
	# The bring-up reads pins from debugfs, whose format differs between kernels.
	# shellcheck disable=SC2046 # a list of words
	run_suites "$1" $(suites_for any) $(suites_for 6.18) bringup.sound_lm3431
}

# runs_on_a_pca9685 KERNEL WIRING
runs_on_a_pca9685() (
	export WIRING="$2"
	check "shutdown.$2.panic" left_with "$1" pi-lamp panic 'ctrl=... en=0'
	check "shutdown.$2.poweroff" left_with "$1" pi-lamp poweroff 'ctrl=000 en=0'
	# shellcheck disable=SC2046 # a list of words
	run_suites "$1" $(suites_with PCA9685)
)

need_compiler
need flex bison bc libssl-dev
begin_results compat

check compat.no-iio without iio '.*iio_' IIO
check compat.no-thermal without thermal '.*thermal_' THERMAL
check compat.no-pm without pm lm343x_pm_ops SUSPEND PM
check compat.in-tree in_tree

guest stock
check compat.plain-make plain_make
check compat.demo demo
# shellcheck disable=SC2046 # a list of words
run_suites stock $(suites_for stock | grep -xF "$(suites_with COMPAT)")
(export DEBIAN_RELEASE=trixie && run_suites stock other-packages)

include raspi

if has_6_18; then
	runs_the_suites 6.18
	runs_on_a_pca9685 6.18 pca9685
	runs_on_a_pca9685 6.18 pca9685-oe
else
	skip compat.6.18 "its source is gone from Debian's archive"
fi
runs_the_suites newest

include other-boards
include packaging
include hosts
end_results
