#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# make deb: builds the package from a copy, and leaves it in the checkout's top.

set -eu
umask 022
unset MAKEFLAGS MFLAGS MAKELEVEL DESTDIR
cd "$(dirname "$0")/.."

sh tools/build-needs
if ! command -v dpkg-checkbuilddeps >/dev/null || ! dpkg-checkbuilddeps; then
	echo "error: tools are missing. Install them:" \
		"sudo apt install build-essential debhelper device-tree-compiler" >&2
	exit 1
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/lm343x"
cp -r Documentation Kbuild Makefile debian dkms.conf drivers dt-bindings tools "$work/lm343x"
version=$(sh tools/version)
echo "$version" >"$work/lm343x/VERSION"
cat - debian/changelog >"$work/lm343x/debian/changelog" <<END
lm343x ($version) unstable; urgency=medium

  * Built from the source at this version.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $(date -R)

END
(cd "$work/lm343x" && dpkg-buildpackage --build=binary --no-sign)

# So that lm343x-dkms_*.deb names one file
rm -f lm343x-dkms_*.deb
for package in "$work"/*.deb; do
	cp "$package" .
	echo "Install it with: sudo apt install ./${package##*/}"
done
