# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# A throw-away Pi in the current folder. Its uname names Debian's arm64 kernel.

STOCK=$CACHE/kernel/stock
RELEASE=$(basename "$STOCK"/lib/modules/*)
CHECKOUT=root/home/lm343x

on_pi() {
	# shellcheck disable=SC2086 # empty for root
	timeout 600 $SUDO unshare --mount --pid --kill-child \
		sh "$TOP/tests/rig/enter-root.sh" "$PWD" "$STOCK" "$1"
}

# stub PROGRAM COMMANDS
stub() {
	printf '#!/bin/sh\n%s\n' "$2" >"root/pi/$1"
	chmod +x "root/pi/$1"
}

# set_running_kernel RELEASE: the release that uname prints
set_running_kernel() {
	stub uname "case \$1 in -r) echo $1 ;; -m) echo aarch64 ;; *) /bin/uname \$1 ;; esac"
}

# add_kernel RELEASE: with the stock kernel's headers, and the modules that ours need.
add_kernel() {
	mkdir -p "modules/$1/kernel"
	cp "$STOCK/lib/modules/$RELEASE"/modules.builtin* "modules/$1"
	touch "modules/$1/modules.order" "modules/$1/modules.dep"
	find "$STOCK/lib/modules/$RELEASE/kernel" \( -name 'led-class-multicolor.ko*' -o \
		-name 'industrialio.ko*' -o -name 'i2c-dev.ko*' \) \
		-exec cp -t "modules/$1/kernel" {} +
	ln -s "$STOCK/build" "modules/$1/build"
}

# break_headers RELEASE: nothing builds against them, as after a change of the kernel's API.
break_headers() {
	rm "modules/$1/build"
	mkdir -p "modules/$1/build/include"
	cp "$STOCK/build/.config" "modules/$1/build"
	# shellcheck disable=SC2016 # make expands it
	echo '$(error the API has changed)' >"modules/$1/build/Makefile"
}

# use_dkms SUITE: that release's DKMS, in place of the host's
use_dkms() {
	cached "$CACHE/dkms/$1" 1 "Fetching DKMS" unpack "$1" "$(dpkg --print-architecture)" dkms
	cp -r "$CACHE/dkms/$1" root/home/dkms
	on_pi 'dpkg -L dkms | grep -e ^/etc/kernel/.*/dkms -e ^/etc/dkms/.*conf$ | xargs rm -f
		cp -r /home/dkms/etc /home/dkms/usr /'
}

# stub_drivers SOURCE: modules with nothing but their metadata, which build in a tenth of the time
stub_drivers() (
	cd "$1" || exit
	: >drivers/common/compat.h
	for part in lm343x:common/core lm3435:lm3435/probe lm3431:lm3431/probe; do
		sed -i -e '1i #include <linux/module.h>' \
			-e '/^MODULE_\(LICENSE\|DESCRIPTION\|VERSION\)/!d' "drivers/${part#*:}.c"
		echo "leds-${part%:*}-y := drivers/${part#*:}.o" >>Kbuild
	done
)

# commit CHECKOUT
commit() {
	git -C "$1" -c user.name=test -c user.email= commit -q --allow-empty -a -m test
}

# make_deb SOURCE: as the package that $INSTALL_DEB installs
make_deb() {
	make -C "$1" deb
	rm -f root/home/lm343x-dkms_*.deb
	mv "$1"/lm343x-dkms_*.deb root/home
}

make_pi() {
	mkdir -p root/pi root/boot/firmware/overlays root/home modules dkms
	echo '[all]' >root/boot/firmware/config.txt
	echo 'This file has moved.' >root/boot/config.txt
	echo "Raspberry Pi's own" >root/boot/firmware/overlays/README
	add_kernel "$RELEASE"
	set_running_kernel "$RELEASE"
	stub strip "exec ${CROSS_COMPILE}strip \"\$@\""
	git clone -q "file://$SCRATCH/origin" $CHECKOUT
	cp "$SCRATCH"/*.deb root/home 2>/dev/null || :
	# Indexing the host's packages and manuals would take most of apt's time.
	on_pi "depmod $RELEASE; rm -rf /var/lib/apt/lists/*_* /var/lib/man-db/auto-update"
}

# For tests that boot nothing
make_pi_with_stub_drivers() {
	make_pi
	stub_drivers $CHECKOUT
	commit $CHECKOUT
}

# What an installation could leave, less the records of dpkg, apt and DKMS themselves
state() {
	# shellcheck disable=SC2086 # empty for root
	$SUDO find changes root/boot modules dkms \( -name 'mok.*' -o -path 'changes/var/*' \
		! -path changes/var/lib ! -path 'changes/var/lib/lm343x*' \
		! -path 'changes/var/tmp*' \) \
		-prune -o -type f -exec cksum {} + -o \( -type l -o -name '*lm343*' \) -print | sort
}

# fails_unchanged COMMANDS TEXT...: they fail, say so, and change nothing.
fails_unchanged() {
	state >before
	if on_pi "$1" >said 2>&1; then
		die "'$1' succeeded"
	fi
	cat said
	shift
	said "$@"
	state | diff before -
}

# has_drivers RELEASE VERSION
has_drivers() {
	on_pi 'dkms status' | grep -F "lm343x/$2, $1, aarch64: installed"
	same "the modules" "$(grep -c '^updates/dkms/leds-lm343' "modules/$1/modules.dep")" 3
	for module in "modules/$1"/updates/dkms/leds-lm343*; do
		# Release 1.0.0 has no module version.
		found=$(modinfo -F version "$module")
		same "the version of $module" "${found:-1.0.0}" "$2"
	done
}

has_no_drivers() {
	same "the modules for $1" "$(find "modules/$1" -name '*lm343*')" ''
}

# installed: all of the checkout is in place, in $RELEASE, and no other version.
installed() {
	version=$($CHECKOUT/tools/version)
	has_drivers "$RELEASE" "$version"
	same "the other versions" "$(on_pi 'dkms status' | grep -vF "/$version," || :)" ''
	same "the sources" "$(on_pi 'echo /usr/src/lm343x*')" "/usr/src/lm343x-$version"
	for tool in lm343x lm343x-bringup lm343x-config lm343x-doctor; do
		same $tool "$(on_pi "$tool --version")" "$tool $version"
	done
	on_pi 'lm343x-config rd169 ss=47n dly=47n' | grep ^dtoverlay=rd169
	on_pi 'lm343x-bringup 2>&1 || :' | grep 'no chip has a driver'
	for file in "$CHECKOUT"/tools/*.rules; do
		cmp "$file" "changes/usr/lib/udev/rules.d/${file##*/}"
	done
	same "the examples" "$(ls changes/usr/share/lm343x/examples)" \
		"$(ls $CHECKOUT/tools/examples)"
	for name in lm3435 lm3435-pca9685 lm3431 rd169; do
		cmp "root/boot/firmware/overlays/$name.dtbo" \
			"changes/usr/share/lm343x/overlays/$name.dtbo"
	done
	same config.txt "$(cat root/boot/firmware/config.txt)" '[all]'
	said 'to /boot/firmware/config.txt' '    dtoverlay=lm3435'
}

# add_headers RELEASE [broken]: through apt, with the hooks that Debian's packages run.
add_headers() {
	add_kernel "$1"
	[ $# = 1 ] || break_headers "$1"
	mkdir -p "$1/DEBIAN"
	cat >"$1/DEBIAN/control" <<-END
		Package: test-headers-$(echo "$1" | tr + -)
		Version: 1
		Architecture: all
		Maintainer: none
		Description: stands in for a kernel's headers
	END
	cat >"$1/DEBIAN/postinst" <<-END
		#!/bin/sh -e
		run-parts --exit-on-error --arg=$1 --regex='^(dkms|lm343x)\$' /etc/kernel/postinst.d
		run-parts --exit-on-error --arg=$1 /etc/kernel/header_postinst.d
	END
	chmod 755 "$1/DEBIAN" "$1/DEBIAN/postinst"
	dpkg-deb --root-owner-group -b "$1" root/home/headers.deb
	exits 0 on_pi "$APT install /home/headers.deb"
}
