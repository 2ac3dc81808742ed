# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What lm343x does without a chip: its help, its manual, its completion, and its first build

verbs() {
	"$TOOLS/lm343x" --help | sed -n 's/^  \([a-z]*\) .*/\1/p'
}

# completes LINE: what bash would offer at its end
completes() {
	# shellcheck disable=SC2016 # bash expands these
	bash -c '. "$0"
		COMP_LINE=$1 COMP_POINT=${#1}
		read -ra COMP_WORDS <<<"$1."
		COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
		_lm343x lm343x "${1##*[ :]}" "${COMP_WORDS[-2]}"
		echo "${COMPREPLY[*]}"' "$PWD/completion" "$1"
}

command_has_help_a_manual_and_completion_for_each_verb() {
	cp "$TOP/tools/completion.bash" completion
	same "the verbs" "$(completes 'lm343x ')" "$(verbs | xargs) --version --help"
	for page in "$TOP"/tools/*.1; do
		same warnings "$(LC_ALL=C.UTF-8 man --warnings -l "$page" 2>&1 >/dev/null)" ''
	done
	for verb in $(verbs); do
		exits 0 "$TOOLS/lm343x" "$verb" --help
		said "usage: lm343x $verb"
		grep "^\.SS.* $verb" "$TOP/tools/lm343x.1"
	done
	exits 2 "$TOOLS/lm343x" stauts
	said "no verb 'stauts'"
	exits 2 "$TOOLS/lm343x" status --jsno
	said 'status --help'
}

command_completes_a_light_s_name_as_text() {
	sed "s|/sys/bus|$PWD|" "$TOP/tools/completion.bash" >completion
	# shellcheck disable=SC2016 # it must not be expanded
	for name in rgb:indicator 'x$(>ran)'; do
		mkdir -p "i2c/drivers/leds-lm3435/1-0028/leds/$name"
	done
	same "after r" "$(completes 'lm343x set r')" 'red rgb:indicator'
	same "after the colon" "$(completes 'lm343x clear rgb:i')" indicator
	same "the odd name" "$(completes 'lm343x watch x')" 'x\$\(\>ran\)'
	[ ! -e ran ] || die "it ran the name"
}

command_builds_itself_outside_the_source() {
	mkdir 'a clone'
	cp -r "$TOP/Kbuild" "$TOP/Makefile" "$TOP/dt-bindings" "$TOP/tools" 'a clone'
	find 'a clone' | sort >before
	export XDG_CACHE_HOME="$PWD/cache" CFLAGS=-O0
	exits 0 'a clone/tools/lm343x-config' rd169 ss=47n dly=47n
	said Building dtoverlay=rd169
	exits 0 'a clone/tools/lm343x' --version
	never_said Building
	find 'a clone' | sort | diff before -
}
