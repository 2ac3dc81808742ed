# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154
# Finds the system and its config.txt. A desktop mounts a card's two partitions side by side.
#
# Offers: find_partitions, $has_system
# Reads:  $root, $config

# The labels of the boot and the root partition: Raspberry Pi OS, its older images, and Ubuntu
PARTITION_LABELS='bootfs:rootfs boot:rootfs system-boot:writable'

# Whether $root is a system, and not a boot partition alone
has_system=

# Sets $config, if the boot partition is mounted inside the system.
find_own_config() {
	if is_file "$root/boot/firmware/config.txt"; then
		config=$root/boot/firmware/config.txt
	# Since Debian 12, /boot/config.txt only says that the file has moved.
	elif [ ! -d "$root/boot/firmware" ] || [ -d "$root/boot/overlays" ]; then
		! is_file "$root/boot/config.txt" || config=$root/boot/config.txt
	fi
}

# use_pair BOOT ROOT
use_pair() {
	if ! is_file "$1/config.txt" || [ ! -d "$2" ]; then
		return 1
	fi
	config=$1/config.txt root=$2
	ok "The card's boot partition is $1, and its system is $2."
}

# $root is either partition, or the folder that holds both. A second card's end in a number.
find_pair() {
	folder=$(readlink -f -- "$root")
	name=${folder##*/} folder=${folder%/*}
	number=${name##*[!0-9]}
	for pair in $PARTITION_LABELS; do
		boot=${pair%:*} system=${pair#*:}
		! use_pair "$root/$boot" "$root/$system" || return 0
		has "$boot$number $system$number" "$name" || continue
		! use_pair "$folder/$boot$number" "$folder/$system$number" || return 0
	done
	return 1
}

# Leaves $config as it is if it is set, and empty if there is none.
find_partitions() {
	has_system=yes
	[ -z "$config" ] || return 0
	# An older card's "boot" beside "rootfs" would pass for a system's /boot.
	[ -z "$root" ] || [ ! -d "$root/rootfs" ] || ! find_pair || return 0
	find_own_config
	[ -z "$config" ] && [ -n "$root" ] && ! find_pair || return 0
	if is_file "$root/config.txt"; then
		config=$root/config.txt has_system=
		note "$root is a boot partition alone, so the drivers were not checked." \
			"For those: lm343x-doctor --root SYSTEM --config $(quote "$config")"
	fi
}
