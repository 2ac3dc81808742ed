# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2016,SC2034,SC2154
# Checks config.txt for every boot that it can give, and reports each finding once.
#
# Offers: check_config, $overlays, $certain_chips, $places, $has_noted_minimum
# Reads:  $config, $model_filters, $root, $has_system, $devices

# lm343x's overlays that some boot loads, and OVERLAY=CHIP for all that every boot loads
overlays='' certain_chips=''
# The prefixes under which the firmware looks for overlays, a line each
places=''
has_noted_minimum=''

# The caller runs this in a subshell, so $problems can count each boot anew.
check_each_boot() {
	# Values are split into words, and may hold a * or a ?.
	set -f
	has_started=
	while IFS=$SEPARATOR read -r kind field1 field2 field3 field4; do
		if [ "$kind" = boot ]; then
			[ -z "$has_started" ] || end_boot
			has_started=yes problems=0
			echo "boot $field2"
			start_boot "$field1"
		elif [ "$problems" -lt "$PROBLEM_LIMIT" ]; then
			read_record "$kind" "$field1" "$field2" "$field3" "$field4"
		fi
	done
	end_boot
	echo finished
}

# A finding is a line and its indented advice. "loads" gets whether every boot has it.
merge_boots() {
	awk '
	function end_finding() {
		if (finding == "" || last_boot[finding] == boots)
			return
		if (!count[finding]++) {
			order[++findings] = finding
			example[finding] = label
		}
		last_boot[finding] = boots
	}

	/^ / { finding = finding "\n" $0; next }
	{ end_finding(); finding = $0 }
	/^boot / { boots++; label = substr($0, 6); finding = "" }

	END {
		end_finding()
		for (i = 1; i <= findings; i++) {
			finding = order[i]
			is_always = count[finding] == boots
			print finding (finding ~ /^loads / && is_always ? " always" : "")
			if (finding ~ /^PROBLEM / && !is_always)
				print "         Not every model or boot has this. It arises " \
					(example[finding] == "" ? "where no filter holds." : \
					"with " example[finding] ".")
		}
	}'
}

# read_loads OVERLAY CHIP [always]
read_loads() {
	has_chip=yes
	! has "$LM343X_OVERLAYS" "$1" || overlays="$overlays $1"
	[ -z "${3:-}" ] || certain_chips="$certain_chips $1=$2"
}

# check_boots BOOTS
check_boots() {
	has_conflict='' has_finished=''
	while IFS= read -r finding; do
		case $finding in
		'') continue ;;
		finished)
			has_finished=yes
			continue
			;;
		loads\ *)
			set -f
			# shellcheck disable=SC2086 # a list of words
			read_loads ${finding#* }
			set +f
			continue
			;;
		inactive\ *)
			inactive_line=${finding#* }
			continue
			;;
		PROBLEM*) problems=$((problems + 1)) ;;
		esac
		case $finding in
		PROBLEM*' is taken twice: '*) has_conflict=yes ;;
		note*' has no min_ua '* | note*' has no ti,min-microamp '*) has_noted_minimum=yes ;;
		esac
		printf '%s\n' "$finding"
	done <<-END
		$(printf '%s\n' "$1" | check_each_boot | merge_boots)
	END
	# An error in the subshell must not pass for approval.
	if [ -z "$has_finished" ]; then
		problem "The check of $config broke off." "Please report this, with the file."
	elif [ -n "$has_chip" ] && [ -z "$has_conflict" ]; then
		ok "config.txt shows no pin conflict."
	fi
}

# A file that could not be read whole may have any prefix, so the default one is assumed.
find_places() {
	places_script=$(find_script overlay-places)
	if [ -n "$is_damaged" ]; then
		places=${config%/*}/overlays/
	elif [ -n "$places_script" ]; then
		# shellcheck disable=SC2086 # a list of words
		places=$(sh "$places_script" "$config" $model_filters) || places=
	fi
}

explain_no_chip() {
	if [ -n "$devices" ]; then
		note "$config loads no lm343x overlay, so the chip comes from another."
	elif [ -n "$inactive_line" ]; then
		problem "$inactive_line"
	elif [ "$config" != "$root/boot/config.txt" ] && [ -n "$has_system" ] &&
		search '^[^#]*\(lm343\|rd169\)' "$root/boot/config.txt"; then
		problem "The line is in $root/boot/config.txt, which the firmware never reads." \
			"Move it to $config."
	elif [ "$problems" = "$problems_before" ]; then
		problem "$config loads no lm343x overlay." \
			"Add dtoverlay=$(describe_choices "$LM343X_OVERLAYS") under [all]," \
			"and reboot." \
			"An overlay of your own must be compiled, and beside the others."
	fi
}

check_config() {
	has_chip='' inactive_line='' problems_before=$problems
	model_is_known=${model_filters:+yes}

	read_config
	if [ -n "$refusal" ]; then
		problem "$refusal" "That is far more than any config.txt, so nothing was checked."
	elif ! boots=$(list_boots "$records" "$model_filters"); then
		problem "The filters of $config combine in too many ways, so it was not checked." \
			"Name the model with --model, or check a copy with one board's sections."
	else
		find_places
		check_boots "$boots"
		[ -n "$has_chip" ] || explain_no_chip
	fi
}
