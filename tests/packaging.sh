#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# packaging.sh [PART-OF-A-NAME]: installing, booting and removing, in throw-away roots.

. "$(dirname "$0")/rig/rig.sh"

export LC_ALL=C
SUDO=
[ "$(id -u)" = 0 ] || SUDO=sudo
# A layer of the roots must not lie inside another, as it would in /var/tmp.
SCRATCH=$(mktemp -d /tmp/lm343x.XXXXXX)
trap '$SUDO rm -rf "$SCRATCH"' EXIT

begin_results packaging
need git dkms build-essential debhelper dh-dkms fakeroot lintian device-tree-compiler
kernel stock
$SUDO unshare --mount true || die "the throw-away roots need the right to mount"

. "$TOP/tests/pi/lib.sh"
. "$TOP/tests/pi/loader.sh"
. "$TOP/tests/pi/root.sh"
. "$TOP/tests/pi/boot.sh"
. "$TOP/tests/pi/packaging.sh"

prepare_boot
make_origin
# The others need the package.
check_each package "$TOP/tests/pi/packaging.sh" builds
check_all package "$TOP/tests/pi/packaging.sh" "${1:-}"
end_results
