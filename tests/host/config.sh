#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# config.sh [PART-OF-A-NAME]: lm343x config and its page of the manual, on the host.

. "$(dirname "$0")/../rig/rig.sh"

export LC_ALL=C
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

begin_results config
need make cpp device-tree-compiler
kernel stock
need_schemas
host_tool

. "$TOP/tests/rig/checks.sh"
. "$TOP/tests/rig/loader.sh"
. "$TOP/tests/host/cases/overlays.sh"
. "$TOP/tests/host/cases/config-tool.sh"

make -s -C "$TOP" overlays OVERLAY_DIR="$DTBO"
check_all config "$TOP/tests/host/cases/config-tool.sh" "${1:-}"
end_results
