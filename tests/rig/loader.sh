# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# Emulates the Pi's firmware and its dtoverlay command, as Debian lacks them and fdtoverlay has
# no parameters. It supports the kinds of parameter that our overlays use, and fails on any other.

# targets DTBO PARAMETER: a line "PHANDLE TARGET" for each.
targets() {
	fdtget -t bu "$1" /__overrides__ "$2" | awk '{
		for (i = 1; i <= NF; i++) {
			printf "%d ", $(i + 2) * 256 + $(i + 3)
			for (i += 4; $i; i++)
				printf "%c", $i
			print ""
		}
	}'
}

# node_of DTBO PHANDLE
node_of() {
	dtc -q -I dtb -O dts "$1" | awk -v wanted="$(printf '<0x%02x>;' "$2")" '
		/ \{$/ { path[++depth] = $1 }
		/^\t*\};$/ { depth-- }
		$1 == "phandle" && $3 == wanted {
			for (i = 2; i <= depth; i++)
				printf "/%s", path[i]
		}'
}

is_on() {
	case $1 in
	on | true | 1) ;;
	*) return 1 ;;
	esac
}

# look_up "KEY,KEY=VALUE,...,=DEFAULT" KEY
look_up() {
	echo "$1" | tr , '\n' |
		awk -F = -v key="$2" '$1 "" == key || $1 == "" { print $NF; exit }' | grep . ||
		die "no match for '$2' in {$1}"
}

# set_cell DTBO NODE PROPERTY OFFSET VALUE
set_cell() {
	cells=$(fdtget -t u -d 0 "$1" "$2" "$3" |
		awk -v cell=$(($4 / 4 + 1)) -v value=$(($5)) '{ $cell = value; print }')
	# shellcheck disable=SC2086 # a list of numbers
	fdtput -t u "$1" "$2" "$3" $cells
}

# set_target DTBO NODE TARGET VALUE
set_target() (
	target=$3 value=$4
	case $target in
	*'{'*)
		value=$(look_up "$(echo "$target" | sed 's/.*{//; s/}//')" "$value") || exit
		target=${target%%'{'*}
		;;
	*=*) value=${target#*=} target=${target%%=*} ;;
	esac

	case $target in
	*:*) set_cell "$1" "$2" "${target%:*}" "${target#*:}" "$value" ;;
	*'?') if is_on "$value"; then fdtput "$1" "$2" "${target%?}"; else drop "$@"; fi ;;
	*!) if is_on "$value"; then drop "$@"; else fdtput "$1" "$2" "${target%?}"; fi ;;
	name) switch_fragment "$1" "$(echo "$2" | tr -cd 0-9)" "$value" ;;
	status) fdtput -t s "$1" "$2" status "$(look_up on=okay,off=disabled "$value")" ;;
	*) fdtput -t s "$1" "$2" "$target" "$value" ;;
	esac
)

# edit_references DTBO SED-SCRIPT: on the lines "NODE:PROPERTY:OFFSET" that name the base tree.
edit_references() {
	for label in $(fdtget -p "$1" /__fixups__); do
		rest=$(fdtget "$1" /__fixups__ "$label" | tr ' ' '\n' | sed "$2")
		# shellcheck disable=SC2086 # a list of paths
		if [ -n "$rest" ]; then
			fdtput -t s "$1" /__fixups__ "$label" $rest
		else
			fdtput -d "$1" /__fixups__ "$label"
		fi
	done
}

# has_property DTBO NODE PROPERTY
has_property() {
	fdtget "$@" >/dev/null 2>&1
}

# has_node DTBO NODE
has_node() {
	fdtget -l "$@" >/dev/null 2>&1
}

# drop DTBO NODE TARGET: a property, and the references that it held.
drop() {
	property=${3%%[?!]*}
	has_property "$1" "$2" "$property" || return 0
	fdtput -d "$1" "$2" "$property"
	edit_references "$1" "\\|^$2:$property:|d"
}

# switch_fragment DTBO NUMBER NEW-NAME
switch_fragment() {
	dtc -q -I dtb -O dts "$1" | sed -E "s#(/fragment@$2/)__[a-z]+__#\1$3#g
		/fragment@$2 \{/,/__[a-z]+__ \{|\};/s/__[a-z]+__ \{/$3 {/" |
		dtc -q -o "$1.new" -O dtb
	mv "$1.new" "$1"
}

# switch_fragments DTBO SWITCHES VALUE
switch_fragments() {
	for switch in $(echo "$2" | sed 's/[-+=!]/ &/g'); do
		case $(is_on "$3" && echo on)$switch in
		*+* | on=* | !*) switch_fragment "$1" "${switch#?}" __overlay__ ;;
		*) switch_fragment "$1" "${switch#?}" __dormant__ ;;
		esac
	done
}

# copy_node DTBO FROM TO
copy_node() (
	has_node "$1" "$3" || fdtput -cp "$1" "$3"
	for property in $(fdtget -p "$1" "$2"); do
		# shellcheck disable=SC2046 # a list of bytes
		fdtput -t bx "$1" "$3" "$property" $(fdtget -t bx "$1" "$2" "$property")
	done
	for child in $(fdtget -l "$1" "$2"); do
		copy_node "$1" "$2/$child" "$3/$child"
	done
)

# merge_inner_fragments DTBO: each enabled one whose target lies in the overlay itself. Like
# dtoverlay, it moves the references to the base tree only for the fragment's own properties.
merge_inner_fragments() {
	for fragment in $(fdtget -l "$1" / | grep ^fragment); do
		from=/$fragment/__overlay__ local_fixups=/__local_fixups__
		has_node "$1" "$from" || continue
		! has_property "$1" "$from" phandle || fdtput -d "$1" "$from" phandle
		has_property "$1" "$local_fixups/$fragment" target || continue

		to=$(node_of "$1" "$(fdtget "$1" "/$fragment" target)")
		copy_node "$1" "$from" "$to"
		! has_node "$1" "$local_fixups$from" ||
			copy_node "$1" "$local_fixups$from" "$local_fixups$to"
		edit_references "$1" "s|^$from:|$to:|"
		fdtput -r "$1" "/$fragment" "$local_fixups/$fragment"
	done
}

# prepare_overlay OUT DTBO [PARAMETER[=VALUE]...]: what dtoverlay hands to a running kernel.
prepare_overlay() (
	set -ef
	out=$1 original=$2
	shift 2
	cp "$original" "$out"
	# The Pi's loaders export no label.
	for unused in /__overrides__ /__local_fixups__/__overrides__ /__symbols__; do
		! has_node "$out" $unused || fdtput -r "$out" $unused
	done

	for parameter; do
		value=on
		[ "${parameter#*=}" = "$parameter" ] || value=${parameter#*=}
		targets "$original" "${parameter%%=*}" | grep . >"$out.targets" ||
			die "no parameter '$parameter'"
		while read -r phandle target; do
			if [ "$phandle" = 0 ]; then
				switch_fragments "$out" "$target" "$value"
			else
				set_target "$out" "$(node_of "$out" "$phandle")" \
					"$target" "$value" || exit
			fi
		done <"$out.targets"
		rm "$out.targets"
	done

	merge_inner_fragments "$out"
)

# load BASE OUT DTBO [PARAMETER[=VALUE]...]: as the firmware does.
load() (
	set -ef
	base=$1 out=$2
	shift 2
	prepare_overlay "$out.dtbo" "$@" || exit
	# The firmware prefers a path. fdtoverlay, like the kernel, would prefer the target.
	for fragment in $(fdtget -l "$out.dtbo" / | grep ^fragment); do
		! has_property "$out.dtbo" "/$fragment" target-path ||
			drop "$out.dtbo" "/$fragment" target
	done
	fdtoverlay -i "$base" -o "$out" "$out.dtbo"
	rm "$out.dtbo"
)
