# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What every host-side script needs. The caller sets TOP to the source tree.

CACHE=${LM343X_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/lm343x}
# Downloads and kernels serve every checkout; what is built from one does not.
WORK=$CACHE/work/$(printf %s "$TOP" | cksum | cut -d' ' -f1)
export JOBS
JOBS=$(nproc)
PATH=$PATH:/usr/sbin:/sbin
# A calling make must not pass its variables on to the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL
export ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-
mkdir -p "$WORK"

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

# step TITLE COMMAND...: show progress, and the output only after a failure.
step() (
	printf '%s ' "$1" >&2
	shift
	log=$(mktemp)
	start=$(date +%s)
	while sleep 5; do printf . >&2; done >/dev/null &
	dots=$!
	trap 'kill "$dots"; rm -f "$log"' EXIT
	trap 'exit 1' INT TERM
	# As a job, since a condition would turn errexit off inside the command.
	(set -e; "$@") >"$log" 2>&1 </dev/null &
	if ! wait $!; then
		say " failed:"
		tail -n 40 "$log" >&2
		exit 1
	fi
	say " done ($(($(date +%s) - start)) s)"
)

# cached DIR KEY TITLE COMMAND...: have COMMAND fill DIR, once for each KEY.
cached() (
	dir=$1 key=$2 title=$3
	shift 3
	mkdir -p "${dir%/*}"
	exec 9>"$dir.lock"
	flock 9
	[ "$(cat "$dir/.key" 2>/dev/null)" != "$key" ] || exit 0
	rm -rf "$dir"
	mkdir "$dir"
	cd "$dir" || exit
	step "$title" "$@" 9>&-
	printf '%s\n' "$key" >.key
)

# need PACKAGE...: install those that the host lacks.
need() (
	command -v apt-get >/dev/null || die "the test rig needs Debian 12"
	missing=
	for package; do
		dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null |
			grep -q 'ok installed' || missing="$missing $package"
	done
	[ -n "$missing" ] || exit 0
	sudo=
	if [ "$(id -u)" != 0 ]; then
		say "These packages are missing; sudo will install them:$missing"
		sudo -v || die "install them as root, then try again"
		sudo=sudo
	fi
	# An unrelated repository may be out of reach; the install decides.
	step "Updating the package lists" sh -c "$sudo apt-get update || true"
	# shellcheck disable=SC2086 # both are lists of words
	step "Installing$missing" $sudo env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends $missing
)

need_cross_compiler() {
	if [ "$(uname -m)" = aarch64 ]; then
		need make gcc libc6-dev
	else
		need make gcc libc6-dev gcc-aarch64-linux-gnu libc6-dev-arm64-cross
	fi
}
