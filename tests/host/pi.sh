#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# pi.sh [PART-OF-A-NAME]: the overlays, their parameters and the doctor, on the host.

. "$(dirname "$0")/../rig/rig.sh"

export LC_ALL=C
SCRATCH=$(mktemp -d)
trap 'rm -rf "$SCRATCH"' EXIT

begin_results pi
need make cpp device-tree-compiler
kernel stock
need_schemas
schemas
host_tool

. "$TOP/tests/rig/checks.sh"
. "$TOP/tests/rig/loader.sh"
. "$TOP/tests/host/cases/overlays.sh"
. "$TOP/tests/host/cases/parameters.sh"
for file in "$TOP"/tests/host/cases/doctor*.sh; do
	# shellcheck source=/dev/null
	. "$file"
done

make -s -C "$TOP" overlays OVERLAY_DIR="$DTBO"
check_all overlay "$TOP/tests/host/cases/overlays.sh" "${1:-}"
check_all parameter "$TOP/tests/host/cases/parameters.sh" "${1:-}"
for file in "$TOP"/tests/host/cases/doctor*.sh; do
	check_all doctor "$file" "${1:-}"
done
end_results
