#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# other-boards.sh [PART-OF-A-NAME]: cross-building, and installing with neither DKMS nor apt.

. "$(dirname "$0")/../rig/rig.sh"
. "$TOP/tests/rig/checks.sh"
. "$TOP/tests/rig/pi-root.sh"
. "$TOP/tests/host/cases/other-boards.sh"

export LC_ALL=C
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

begin_results other-boards
need pkgconf
need_tool
kernel stock
userland
check_all board "$TOP/tests/host/cases/other-boards.sh" "${1:-}"
end_results
