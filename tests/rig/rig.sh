# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# All of the rig, for a script in tests/host/.

set -eu
TOP=$(cd "$(dirname "$0")/../.." && pwd)

. "$TOP/tests/rig/lib.sh"
. "$TOP/tests/rig/host.sh"
. "$TOP/tests/rig/debian.sh"
. "$TOP/tests/rig/kernels.sh"
. "$TOP/tests/rig/modules.sh"
. "$TOP/tests/rig/tool.sh"
. "$TOP/tests/rig/guest.sh"
. "$TOP/tests/rig/results.sh"
. "$TOP/tests/rig/schemas.sh"

check_host

# What one release of Debian has built is of no use to the next.
CACHE=${LM343X_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lm343x}/$SUITE_HERE
case $CACHE in
[!/]* | *[[:space:]:]*)
	die "the kernel cannot be built in '$CACHE':" \
		"set LM343X_CACHE to an absolute path without spaces or colons"
	;;
esac
# Downloads and kernels serve every checkout; what is built from one does not.
WORK=$CACHE/work/$(printf %s "$TOP" | cksum | cut -d' ' -f1)
mkdir -p "$WORK"
