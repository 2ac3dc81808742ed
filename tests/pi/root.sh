# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A throw-away Pi in the current folder. Its uname names Debian's arm64 kernel.

STOCK=$CACHE/kernel/stock
RELEASE=$(basename "$STOCK"/lib/modules/*)

on_pi() {
	# shellcheck disable=SC2086 # empty for root
	timeout 600 $SUDO unshare --mount --pid --kill-child \
		sh "$TOP/tests/pi/enter-root.sh" "$PWD" "$STOCK" "$1"
}

# stand_in PROGRAM COMMANDS
stand_in() {
	printf '#!/bin/sh\n%s\n' "$2" >"root/pi/$1"
	chmod +x "root/pi/$1"
}

# runs RELEASE: what uname says
runs() {
	stand_in uname "case \$1 in -r) echo $1 ;; -m) echo aarch64 ;; *) /bin/uname \$1 ;; esac"
}

# add_kernel RELEASE: with the stock kernel's headers, and the modules that ours need.
add_kernel() {
	mkdir -p "modules/$1/kernel"
	cp "$STOCK/lib/modules/$RELEASE"/modules.builtin* "modules/$1"
	touch "modules/$1/modules.order"
	find "$STOCK/lib/modules/$RELEASE/kernel" \( -name 'led-class-multicolor.ko*' -o \
		-name 'industrialio.ko*' -o -name 'i2c-dev.ko*' \) \
		-exec cp -t "modules/$1/kernel" {} +
	ln -s "$STOCK/build" "modules/$1/build"
}

make_pi() {
	mkdir -p root/pi root/boot/firmware/overlays root/home modules dkms
	echo '[all]' >root/boot/firmware/config.txt
	echo 'This file has moved.' >root/boot/config.txt
	echo "Raspberry Pi's own" >root/boot/firmware/overlays/README
	add_kernel "$RELEASE"
	runs "$RELEASE"
	stand_in strip "exec ${CROSS_COMPILE}strip \"\$@\""
	git clone -q "file://$SCRATCH/origin" root/home/lm343x
	cp "$SCRATCH"/*.deb root/home 2>/dev/null || :
	on_pi "depmod $RELEASE"
}

# What an installation could leave, less the records of dpkg, apt and DKMS themselves
state() {
	# shellcheck disable=SC2086 # empty for root
	$SUDO find changes root/boot modules dkms \( -path 'changes/var/*' -o -name 'mok.*' \) \
		-prune -o -type f -exec cksum {} + -o \( -type l -o -name '*lm343*' \) -print | sort
}

# refused COMMANDS TEXT...: they fail, say so, and change nothing.
refused() {
	state >before
	if on_pi "$1" >said 2>&1; then
		die "'$1' succeeded"
	fi
	cat said
	shift
	said "$@"
	state | diff before -
}

# installed: all is in place, in $RELEASE.
installed() {
	on_pi 'dkms status' | grep "^lm343x/.*, $RELEASE, aarch64: installed"
	same "the modules" "$(grep -c '^updates/dkms/leds-lm343' "modules/$RELEASE/modules.dep")" 3
	for name in lm3435 lm3431 rd169; do
		cmp "root/boot/firmware/overlays/$name.dtbo" \
			"changes/usr/share/lm343x/overlays/$name.dtbo"
	done
	same config.txt "$(cat root/boot/firmware/config.txt)" '[all]'
	said 'to /boot/firmware/config.txt' '    dtoverlay=lm3435'
}

# add_headers RELEASE: through apt, with the hooks that Debian's packages run.
add_headers() {
	add_kernel "$1"
	mkdir -p "$1/DEBIAN"
	cat >"$1/DEBIAN/control" <<-END
		Package: test-headers-$1
		Version: 1
		Architecture: all
		Maintainer: none
		Description: stands in for a kernel's headers
	END
	printf '#!/bin/sh\nrun-parts --exit-on-error --arg=%s /etc/kernel/header_postinst.d\n' \
		"$1" >"$1/DEBIAN/postinst"
	chmod 755 "$1/DEBIAN" "$1/DEBIAN/postinst"
	dpkg-deb --root-owner-group -b "$1" root/home/headers.deb
	exits 0 on_pi "$APT install /home/headers.deb"
}
