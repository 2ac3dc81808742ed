#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make test-compat: other kernels, other configurations, and packaging.

set -eu
. "$(dirname "$0")/rig/rig.sh"

# prepare SOURCE OPTION...: the test kernel's headers, less the options given.
prepare() {
	source=$1
	shift
	for option; do
		echo "# CONFIG_$option is not set"
	done >without.config
	# 32-bit ARM has no device tree or MMU until it is told of a machine.
	printf 'CONFIG_%s=y\n' MMU ARCH_MULTIPLATFORM ARCH_MULTI_V7 ARCH_VIRT AEABI >with.config
	# For REGMAP_I2C on 6.1
	echo CONFIG_LEDS_LM3532=y >>with.config
	configure "$source" "$TOP/tests/rig/kernel.config" with.config without.config
	for option; do
		if grep "^CONFIG_$option=" build/.config; then
			die "$option stays on"
		fi
	done
	make -C build -j"$JOBS" modules_prepare
}

# compiles NAME SOURCE OPTION...
compiles() {
	name=headers-$1
	shift
	kernel_source "$1"
	cached "$CACHE/kernel/$name" "$* $(cksum <"$TOP/tests/rig/kernel.config")" \
		"Preparing the headers" prepare "$@"
	kbuild "$name" "$WORK/$name" leds-lm343x.o leds-lm3435.o leds-lm3431.o
}

# lacks NAME PATTERN: no kernel was built there, so modpost cannot catch these.
lacks() {
	"${CROSS_COMPILE}nm" -u "$WORK/headers-$1"/leds-*.o >"$WORK/symbols"
	grep -q ' U gpiod_' "$WORK/symbols"
	! grep -E " U ($2)" "$WORK/symbols"
}

on_32_bits() {
	need gcc-arm-linux-gnueabihf
	export ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
	compiles arm 6.12
	lacks arm '__aeabi_u?ldivmod|__u?(div|mod)di3'
}

# without NAME SYMBOLS OPTION...
without() {
	part=$1 symbols=$2
	shift 2
	compiles "no-$part" 6.12 "$@"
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
	"${CROSS_COMPILE}nm" built-in.a | grep -cE ' T (lm343x_apply|lm3435_plan)$' | grep -x 2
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
	sh "$TOP/tests/demo.sh" demo
	for line in 'red 31[0-9], green 4[78][0-9]' '^20:.* UU' LED_FAULT=green-short \
		'green 0, blue 4[78][0-9]' 'on for 52 %' '^shutdown' 'chips saw: 0'; do
		grep -q "$line" "$WORK/demo.log" || die "the demo did not show '$line'"
	done
}

need_cross_compiler
need flex bison bc libssl-dev
begin_results compat

check compat.6.1 compiles 6.1 6.1
check compat.32-bit on_32_bits
check compat.no-iio without iio '.*iio_' IIO
check compat.no-thermal without thermal '.*thermal_' THERMAL
check compat.no-pm without pm lm343x_pm_ops SUSPEND PM
check compat.in-tree in_tree

guest stock
check compat.plain-make plain_make
check compat.demo demo

guest newest
say "The newest kernel is $(ls "$CACHE/kernel/newest/lib/modules")"
check_endings newest
# shellcheck disable=SC2046 # a list of words
run_suites newest $(suites_for any)

include packaging
end_results
