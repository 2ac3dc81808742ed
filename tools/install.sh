#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# install.sh install|uninstall: what make runs. With DESTDIR, it only builds the
# command, and copies or removes the files there.

set -eu
umask 022
PATH=$PATH:/usr/sbin:/sbin
# A calling make must not pass its variables on to the kernel's.
unset MAKEFLAGS MFLAGS MAKELEVEL

TOP=$(cd "$(dirname "$0")/.." && pwd)
VERSION=$(sh "$TOP/tools/version")
DESTDIR=${DESTDIR:-}
HOOKS='/etc/kernel/postinst.d/lm343x /etc/kernel/header_postinst.d/lm343x'

die() {
	printf 'error: %s\n' "$1" >&2
	exit 1
}

# make_tools ROOT ARGUMENT...: DKMS and the kernel's hooks know no other prefix.
make_tools() (
	root=$1
	shift
	DESTDIR=$root make -s -C "$TOP/tools" PREFIX=/usr UDEVDIR=/usr/lib/udev "$@"
)

# Sets $build, which goes at the end, so that root leaves nothing in a user's checkout.
build_command() {
	build=$(mktemp -d /var/tmp/lm343x.XXXXXX)
	trap 'rm -rf "$build"' EXIT
	trap 'exit 1' HUP INT TERM
	make_tools '' -j"$(nproc)" O="$build"
}

# install_files ROOT
install_files() (
	source=$1/usr/src/lm343x-$VERSION
	cd "$TOP"
	for file in Kbuild dkms.conf drivers/*/*.[ch] drivers/*/*/*.[ch]; do
		case $file in
		*.mod.c) ;;
		*) install -D -m 644 "$file" "$source/$file" ;;
		esac
	done
	install -D -t "$source/tools" tools/check-kernel tools/version
	echo "$VERSION" >"$source/VERSION"
	# Tools other than DKMS read this line without running it.
	sed -i "s/^PACKAGE_VERSION=.*/PACKAGE_VERSION=$VERSION/" "$source/dkms.conf"

	make_tools "$1" O="$build" install
	cd tools
	install -D -m 644 -t "$1/usr/share/lm343x/overlays" "$build"/*.dtbo
	install -D -t "$1/usr/libexec/lm343x" boot-overlays check-kernel dkms-modules kernel-hook
	ln -sf ../../bin/lm343x "$1/usr/libexec/lm343x/overlay-places"
	# Copies, as a link would fail apt once "make uninstall" of 1.0.0 had left it dangling.
	for hook in $HOOKS; do
		install -D kernel-hook "$1$hook"
	done
	cd examples
	install -D -t "$1/usr/share/lm343x/examples" fault-handler home-assistant.py \
		restore-settings save-settings set-colour wait-for-fault.py
	install -m 644 -t "$1/usr/share/lm343x/examples" lm343x-home@.service \
		second-bus-overlay.dts wait-for-fault.c
)

remove_files() {
	make_tools "$DESTDIR" uninstall
	for hook in $HOOKS; do
		rm -f "$DESTDIR$hook"
	done
	rm -rf "$DESTDIR/usr/libexec/lm343x" "$DESTDIR/usr/share/lm343x"
	for source in "$DESTDIR"/usr/src/lm343x-[0-9]*; do
		! is_dkms_copy "$source" || rm -r "$source"
	done
}

# Someone may have unpacked or cloned the whole project under such a name.
is_dkms_copy() {
	[ -e "$1/dkms.conf" ] && [ ! -e "$1/Makefile" ]
}

reload_udev() {
	[ -S /run/udev/control ] || return 0
	udevadm control --reload
	udevadm trigger --property-match='OF_COMPATIBLE_0=ti,lm343[15]'
}

require_root_and_no_package() {
	[ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
	# shellcheck disable=SC2016 # dpkg expands it
	case $(dpkg-query -W -f '${db:Status-Status}' lm343x-dkms 2>/dev/null) in
	'' | not-installed | config-files) ;;
	*) die "the package lm343x-dkms owns these files. Remove it: sudo apt remove lm343x-dkms" ;;
	esac
}

require_tools() {
	missing=
	command -v dkms >/dev/null || missing="$missing dkms"
	command -v dtc >/dev/null || missing="$missing device-tree-compiler"
	command -v cpp >/dev/null || missing="$missing gcc"
	[ -z "$missing" ] || die "tools are missing. Install them: sudo apt install$missing"
}

# remove_all ROOT: with the scripts that are installed there
remove_all() {
	"$TOP/tools/dkms-modules" remove
	[ ! -d /usr/share/lm343x/overlays ] || "$1/usr/libexec/lm343x/boot-overlays" remove
	remove_files
}

exists() {
	[ -e "$1" ]
}

install_all() {
	require_root_and_no_package install
	why=$("$TOP/tools/check-kernel") || die "$why"
	require_tools
	[ ! -e "/usr/src/lm343x-$VERSION" ] || is_dkms_copy "/usr/src/lm343x-$VERSION" ||
		die "/usr/src/lm343x-$VERSION is in the way of DKMS's copy: move it"

	# Build in a staging folder first, so that a failure keeps a working installation.
	sh "$TOP/tools/build-needs"
	build_command
	stage=$build/stage
	install_files "$stage"
	mkdir "$stage/dkms"
	if ! "$TOP/tools/dkms-modules" try "$stage/usr/src/lm343x-$VERSION" "$stage/dkms" ||
		! exists "$stage/dkms/lm343x/$VERSION"/[0-9]*/*/module; then
		die "the drivers did not build. Nothing was changed."
	fi

	remove_all "$stage"
	install_files ''
	"$TOP/tools/dkms-modules" adopt "$VERSION" "$stage/dkms"
	reload_udev
	/usr/libexec/lm343x/boot-overlays install
}

uninstall_all() {
	require_root_and_no_package uninstall
	remove_all ''
	rm -f /var/log/lm343x-*.log
	reload_udev
	echo "Removed lm343x. Take its dtoverlay line out of config.txt, and reboot."
}

[ -z "$DESTDIR" ] || DESTDIR=$(realpath -m -- "$DESTDIR")

case ${1:-}:$DESTDIR in
install:) install_all ;;
install:*)
	build_command
	install_files "$DESTDIR"
	;;
uninstall:) uninstall_all ;;
uninstall:*) remove_files ;;
*) die "usage: $0 install|uninstall" ;;
esac
