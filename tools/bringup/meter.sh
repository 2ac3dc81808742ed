# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2154
# What only the user's meter can prove. The Pi reads 5 V as it reads 3.3 V, and a short draws
# its current whatever EN does.
#
# Offers: confirm_no_short, confirm_board

# A 3.3 V rail may be a little high.
MOST_MV=3350
# Under this, the pin was low, or is too weak for the Pi.
LEAST_HIGH_MV=2000

confirm_no_short() {
	ask "With VIN off and the output run down, put an ohmmeter from the LEDs' anode to
ground, and from each cathode. Does each reading settle above 100 Ohm?" && return
	problem "An anode or a cathode may be on ground. Leave VIN off." \
		"Look at the wires, and at the LEDs' heat sink."
	exit 1
}

# read_level WIRES: into $number, in mV.
read_level() {
	read_number "What was the highest reading on $1?" V 0 100 3.1
	[ "$number" -gt $MOST_MV ] || return 0
	problem "$(decimal "$number") V on $1 can destroy the Pi." \
		"Switch VIN off now. Check the divider, the buffer or the transistors."
	exit 1
}

# confirm_output PIN: a low pin passes any voltmeter, so the reading must be a high level.
confirm_output() {
	is_wired "$(echo "$1" | awk '{ print tolower($0) }')" ||
		ask "Does a wire go from $1 to the Pi?" || return 0
	read_level "$1's wire"
	if [ "$number" -lt $LEAST_HIGH_MV ]; then
		problem "$(decimal "$number") V on $1's wire is no high level." \
			"Take the wire off the Pi, and measure it while $1 is high."
		exit 1
	fi
	result ok "$1's wire reaches $(decimal "$number") V."
}

# confirm_board 'OUTPUT...' OTHER-WIRES LINE...: the lines say how to raise the outputs.
confirm_board() {
	outputs=$1 others=$2
	shift 2
	say '' "== The meter ==" \
		"A wire above 3.3 V destroys the Pi. Measure each at the Pi's end, unplugged from" \
		"the Pi, with no LEDs and the highest VIN: first with EN off, then with it on." \
		"$@" "The manual's page 'First power-up' has each step."
	if ! ask "Have you measured every wire in that way?"; then
		problem "The wires are not measured." "Take them off the Pi, and do that first."
		exit 1
	fi
	for output in $outputs; do
		confirm_output "$output"
	done
	read_level "the other wires ($others)"
	result ok "The other wires reach $(decimal "$number") V."

	if ! ask "Is there a fuse in the supply's positive lead?"; then
		problem "Only a fuse ends a short on the output." "See the manual's 'Wiring a Pi'."
		exit 1
	fi
	confirm_no_short
}
