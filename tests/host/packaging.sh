#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# packaging.sh [PART-OF-A-NAME]: installing, booting and removing, in throw-away roots.

. "$(dirname "$0")/../rig/rig.sh"

FIRST_RELEASE=38ecb4eb242774f1e3294b1771e34375e9ab5a5f
SECOND_RELEASE=570dc593a87db591a777f6f882a6cb0e9ea73430

export LC_ALL=C
# A layer of the roots must not lie inside another, as it would in /var/tmp.
SCRATCH=$(mktemp -d /tmp/lm343x.XXXXXX)
trap '$SUDO rm -rf "$SCRATCH"' EXIT

begin_results packaging
need git dkms build-essential debhelper dh-dkms fakeroot lintian device-tree-compiler kmod
need_tool
kernel stock
$SUDO unshare --mount true || die "the throw-away roots need the right to mount"

. "$TOP/tests/rig/checks.sh"
. "$TOP/tests/rig/loader.sh"
. "$TOP/tests/rig/pi-root.sh"
. "$TOP/tests/rig/pi-boot.sh"
. "$TOP/tests/host/cases/packaging.sh"

prepare_boot
make_origin
# The others need the package.
check_each package "$TOP/tests/host/cases/packaging.sh" builds
check_all package "$TOP/tests/host/cases/packaging.sh" "${1:-}"

if git --git-dir="$TOP/.git" archive $FIRST_RELEASE >"$SCRATCH/first.tar" 2>/dev/null; then
	git --git-dir="$TOP/.git" archive $SECOND_RELEASE >"$SCRATCH/second.tar"
	check_all upgrade "$TOP/tests/host/cases/packaging.sh" "${1:-}"
else
	skip upgrade "the history lacks the first release"
fi
end_results
