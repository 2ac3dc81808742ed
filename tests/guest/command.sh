# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2086
# For the suites that run lm343x on an installed system

SAVED=/etc/lm343x/settings

. /tests/guest/user.sh

# ready BOARD: with udev running, and nothing saved.
ready() {
	umount $SAVED 2>/dev/null || :
	rm -rf $SAVED /etc/lm343x/profiles /etc/udev/rules.d/* /run/lm343x
	[ -S /run/udev/control ] || start_udev
	plug $1
	udevadm settle
}

# gives STATUS COMMANDS [TEXT...]: as $user, or else as root
gives() {
	status=0
	as ${user:-root} "$2" >/tmp/said 2>&1 || status=$?
	[ $status = $1 ] || fail "'$2' left with $status: $(cat /tmp/said)"
	shift 2
	for text; do
		grep -qF -e "$text" /tmp/said || fail "no '$text' in: $(cat /tmp/said)"
	done
}
