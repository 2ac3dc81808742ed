# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for lm343x

_lm343x_lights() {
	local light

	for light in /sys/bus/*/drivers/leds-lm343[15]/*/{leds,backlight}/*; do
		[[ ! -d $light ]] || printf '%q\n' "${light##*/}"
	done
}

# _lm343x_words VERB
_lm343x_words() {
	case $1 in
	'')
		printf '%s\n' status set calibrate watch clear save restore config bringup doctor
		echo --version
		;;
	set)
		printf '%s\n' on off white red orange yellow green cyan blue violet purple magenta pink
		echo --fade
		;;&
	calibrate) echo --reset ;;&
	status | set | calibrate | watch | clear | save | restore) _lm343x_lights ;;&
	config) printf '%s\n' lm3435 lm3435-pca9685 lm3431 rd169 --file --dts ;;&
	doctor) printf '%s\n' --root --config --model ;;&
	bringup) ;;
	*) echo --json ;;
	esac
	echo --help
}

# The names are compared here, as compgen would expand what is in them.
_lm343x() {
	local line=${COMP_LINE:0:COMP_POINT} verb='' typed word

	case $3 in
	--file | --config | --root)
		compopt -o default
		return
		;;
	esac
	typed=${line##*[[:space:]]}
	((COMP_CWORD < 2)) || verb=${COMP_WORDS[1]}
	while IFS= read -r word; do
		# Readline replaces only what follows the last colon, which is $2.
		[[ $word != "$typed"* ]] || COMPREPLY+=("${word:${#typed}-${#2}}")
	done < <(_lm343x_words "$verb")
}

complete -F _lm343x lm343x
