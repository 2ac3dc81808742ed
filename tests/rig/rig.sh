# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# All of the rig, for a script in tests/.

set -eu
TOP=$(cd "$(dirname "$0")/.." && pwd)

. "$TOP/tests/rig/lib.sh"
. "$TOP/tests/rig/debian.sh"
. "$TOP/tests/rig/kernels.sh"
. "$TOP/tests/rig/modules.sh"
. "$TOP/tests/rig/guest.sh"
. "$TOP/tests/rig/results.sh"
. "$TOP/tests/rig/schemas.sh"
. "$TOP/tests/rig/endings.sh"
