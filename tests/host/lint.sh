#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make lint: every check that boots nothing, or only those given. A warning fails it.

set -eu
. "$(dirname "$0")/../rig/rig.sh"

LINUX=$CACHE/source/6.12

# sources FIND-TEST...: the project's own files, whatever has been built among them.
sources() {
	find . \( -name .git -o -path ./tools/build \) -prune -o -type f \( "$@" \) -print |
		sed 's|^\./||' | sort |
		grep -vE '\.(ko|o|cmd|mod|mod\.c|dtbo|deb|symvers|order)$|^(LICENSE|\.check|\.tmp)'
}

# silent COMMAND...: for tools that only warn.
silent() {
	output=$("$@" 2>&1) && [ -z "$output" ] && return
	echo "$output"
	return 1
}

lint_spdx() {
	! sources ! -name '*.md' ! -path './debian/*' |
		xargs grep -LE 'License-Identifier: \(?GPL-2.0-only' | grep .
}

# checkpatch IGNORED: the files on the input. With no git directory, it skips a check that needs
# the kernel's.
checkpatch() {
	export GIT_DIR=/nonexistent
	silent xargs -P "$JOBS" -n 8 "$LINUX/scripts/checkpatch.pl" --root="$LINUX" --strict \
		--terse --no-summary --show-types --ignore "$1" -f
}

# As in the kernel, a for_each macro uses its arguments twice. cmocka names its types its own way.
lint_checkpatch() {
	sources -name '*.[ch]' -o -name '*.sh' -o -name '*.yaml' -o -name '*.dts*' -o \
		-name '*.rst' -o -name Kbuild -o -name Kconfig -o -name Makefile |
		grep -vxe tools/lib/util.h -e tests/tool/unit.h |
		checkpatch UNDOCUMENTED_DT_STRING,EMBEDDED_FILENAME
	echo tools/lib/util.h | checkpatch MACRO_ARG_REUSE
	echo tests/tool/unit.h | checkpatch CAMELCASE
}

# sparse cannot follow guard(), so the locks are left to lockdep. Debian's kernel
# lacks KUnit, so those tests are compiled but not linked.
lint_sparse() {
	kbuild stock "$WORK/stock" LM343X_SIM=m C=2 CF=-Wno-context modules
	kbuild stock "$WORK/stock" CONFIG_LEDS_LM343X_KUNIT_TEST=m C=2 CF=-Wno-context \
		kunit/lm343x-kunit.o
}

# Calls between the drivers' files run one way.
lint_layers() {
	kbuild stock "$WORK/stock" LM343X_SIM=m modules
	cd "$WORK/stock/drivers"
	printf '%s\n' */*.c */*/*.c | sed 's/c$/o/' | xargs "${CROSS_COMPILE}nm" -A >"$WORK/symbols"
	awk -f "$TOP/tests/host/layers.awk" common/lm343x.h lm3435/lm3435.h lm3431/lm3431.h \
		"$WORK/symbols" >"$WORK/calls"
	grep -x 'lm3435/apply.c lm3435/actions.c' "$WORK/calls"
	tsort "$WORK/calls"
}

# The manual names only functions that exist, and shows the LM3435's present transitions.
lint_design_pages() {
	drivers=$(sources -path './drivers/*.[ch]')
	# shellcheck disable=SC2086 # a list of words
	grep -oh 'lm343[15x]_[a-z0-9_]*()' Documentation/*.rst $drivers | sort -u |
		while read -r name; do
			grep -q "^[a-z].*${name%)}" $drivers || die "there is no $name"
		done
	sum=$(awk -f tests/host/states.awk drivers/lm3435/machine.c | cksum)
	grep -qF "<!-- $sum -->" Documentation/lm3435-states.svg ||
		die "the picture of the states is out of date: run tests/host/picture.sh states"
}

lint_kernel_doc() {
	sources -path './drivers/*.[ch]' | silent xargs "$LINUX/scripts/kernel-doc" -Wall -none
}

lint_shellcheck() {
	{
		sources -name '*.sh'
		sources ! -name '*.*' -size -64k | xargs grep -l '^#!/bin/\(ba\)\?sh'
	} | xargs -P "$JOBS" -n 8 shellcheck
}

lint_tool() {
	need_tool
	make_tool "$WORK/tool-lint" CFLAGS='-O1 -fanalyzer -Werror'
}

lint_python() {
	sources -name '*.py' >"$WORK/python"
	xargs /usr/bin/flake8 --max-line-length=100 <"$WORK/python"
	xargs /usr/bin/mypy --strict --cache-dir="$WORK/mypy" <"$WORK/python"
}

# Each console block of the manual has a board or a name, under which a test runs it.
lint_recipes() {
	# shellcheck disable=SC2016 # awk's fields
	silent awk '/^\.\. code-block:: console/ && last !~ /^\.\. tested (as|on): / {
			print FILENAME ":" FNR ": no test runs this block"
		}
		NF { last = $0 }' Documentation/*.rst
	sed -n 's/^\.\. tested as: //p' Documentation/*.rst >"$WORK/recipes"
	sort "$WORK/recipes" | silent uniq -d
	while read -r name; do
		grep -rqE "(recipe|follow|waits_for_a_fault) $name( |\)|\$)" tests ||
			die "no test runs the recipe '$name'"
	done <"$WORK/recipes"
}

# The examples, each with the providers that it points at
example_source() {
	echo '#include <dt-bindings/gpio/gpio.h>'
	echo '#include <dt-bindings/leds/common.h>'
	echo '/dts-v1/; / { gpio: gpio { #gpio-cells = <2>; }; pwm: pwm { #pwm-cells = <3>; };'
	echo 'dac: light_sensor: converter { #io-channel-cells = <1>; };'
	sed '1,/^examples:/d; /^  - |/d; /#include/d' "$1"
	echo '};'
}

lint_bindings() {
	yamllint -s -c "$LINUX/Documentation/devicetree/bindings/.yamllint" dt-bindings/*.yaml
	schemas
	silent dt-doc-validate -u "$WORK/bindings" "$WORK"/bindings/leds/ti,*.yaml
	for binding in dt-bindings/*.yaml; do
		example_source "$binding" |
			cpp -nostdinc -undef -x assembler-with-cpp -I "$LINUX/include" |
			dtc -q -o "$WORK/example.dtb" -
		silent complaints "$WORK/example.dtb"
	done
}

# The schemas take each test board that the drivers take, and refuse those marked "!".
lint_boards() {
	schemas
	rm -rf "$WORK/boards"
	mkdir "$WORK/boards"
	cd "$WORK/boards"
	boards -v list=1 -v folder="$PWD" >.list
	while read -r board kind _; do
		[ "$kind" = "?" ] || dtc -q -o "$board.dtb" "$board.dts"
	done <.list
	ls ./*.dtb >.files
	complaints @.files >.complaints
	sed -n 's|^.*/\([^/]*\)\.dtb: .*|\1|p' .complaints | sort -u >.refused
	awk '$2 == "!" { print $1 }' .list | sort | diff - .refused
}

# GitHub renders a page with plain docutils, which knows none of Sphinx's roles and directives.
# Only the index's toctree is let through, if it follows the comment that hides it on GitHub.
parse_page() {
	hidden='/^\.\. github display off$/,$ s/^\.\. toctree::$/../'
	[ "$1" = Documentation/index.rst ] || hidden=
	sed "$hidden" "$1" |
		rst2pseudoxml --halt=warning --no-file-insertion --no-raw --no-doc-title >"$2" ||
		die "plain docutils cannot render $1"
	sed -i "1s|source=\"[^\"]*\"|source=\"$1\"|" "$2"
}

lint_manual() {
	rm -rf "$WORK/pages" "$WORK/manual"
	mkdir "$WORK/pages"
	for page in Documentation/*.rst tests/*.rst; do
		parse_page "$page" "$WORK/pages/${page##*/}"
	done
	required=$(sources -path './Documentation/*' -o -path './dt-bindings/*.yaml' | tr '\n' ' ')
	silent awk -v required="$required" -v starts='README.md Documentation/index.rst' \
		-f tests/host/links.awk README.md tests/README.md "$WORK"/pages/*
	silent sh tests/host/manual.sh "$WORK/manual"
}

need sparse shellcheck yamllint python3-docutils python3-sphinx perl flake8 mypy
kernel stock
kernel_source 6.12
need_schemas
begin_results lint
cd "$TOP"

[ $# != 0 ] || set -- spdx checkpatch sparse layers kernel_doc shellcheck bindings boards manual \
	design_pages tool python recipes
for name; do
	check "lint.$name" "lint_$name"
done
end_results
