# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# Leaves the LEDs dark and the settings as they were, however the program ends.
#
# A second process does that once the first has closed a pipe, which even SIGKILL does.
#
# Offers: start_cleanup, finish_cleanup, $state_folder
# Reads:  $device, $id

# Those that the steps change, or that a new bind resets. A link holds each file's name, as an
# LED's label may have any character.
save_settings() {
	index=100
	for file in "$device"/leds/*/multi_intensity "$device"/backlight/*/bl_power \
		"$device/sequence" "$device/frame_rate_hz" "$device"/sync_frames "$device"/s*_us \
		"$device/sync_mode" "$device"/ambient/*_level "$device/ambient/floor_percent" \
		"$device/ambient/curve" "$device/ambient/enable"; do
		[ -e "$file" ] || continue
		index=$((index + 1))
		ln -s "$file" "$state_folder/$index.link"
		cat "$file" >"$state_folder/$index.value"
	done
}

# Twice, as one setting may be refused until another has its value.
restore_settings() {
	for link in "$state_folder"/*.link "$state_folder"/*.link; do
		[ ! -e "$link" ] || cat "${link%.link}.value" >"$link"
	done
}

clean_up() {
	trap '' HUP INT QUIT PIPE TERM
	read -r _ <"$state_folder/pipe"
	darken
	give_back_pins
	restore_settings
	rm -r "$state_folder"
}

start_cleanup() {
	state_folder=/run/lm343x-bringup.$id
	mkdir "$state_folder" 2>/dev/null ||
		die "another one is at work on $id. If not, remove $state_folder."
	save_settings
	mkfifo "$state_folder/pipe"
	clean_up >/dev/null 2>&1 &
	cleanup_pid=$!
	exec 9>"$state_folder/pipe"
}

finish_cleanup() {
	trap '' HUP INT QUIT PIPE TERM
	[ -n "${cleanup_pid:-}" ] || exit 2
	exec 9>&-
	wait "$cleanup_pid"
}
