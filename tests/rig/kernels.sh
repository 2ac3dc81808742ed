# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The kernels under test. Each is $CACHE/kernel/NAME, with build/ to compile
# modules against, and, if it boots, Image and lib/modules/.

# upstream_source SERIES: "URI SHA256" of its newest tarball that Debian's index lists.
upstream_source() {
	private_apt "$NEWEST_SUITE" arm64 apt-cache showsrc linux |
		awk -v name="^linux_$1[.][0-9]+[.]orig[.]tar[.]xz$" -v mirror="$(mirror Debian)" '
			length($1) == 64 && $3 ~ name {
				print mirror "pool/main/l/linux/" $3, $1
			}' |
		sort -V | tail -n 1
}

# download_upstream SERIES: to $CACHE/SERIES.tar.xz. The mirror may have lost it.
download_upstream() {
	# shellcheck disable=SC2046 # two words, or none
	set -- "$CACHE/$1.tar.xz" $(upstream_source "$1")
	[ $# = 3 ] && private_apt "$NEWEST_SUITE" arm64 /usr/lib/apt/apt-helper download-file \
		"$2" "$1" "SHA256:$3"
}

# Raspberry Pi OS has 6.18, of which Debian keeps only the source, and not for ever.
has_6_18() {
	need_mirror
	[ -e "$CACHE/source/6.18/.key" ] || [ -e "$CACHE/6.18.tar.xz" ] ||
		step "Downloading Linux 6.18" download_upstream 6.18
}

fetch_source() {
	case $1 in
	6.18)
		[ -e "$CACHE/$1.tar.xz" ] || download_upstream "$1"
		mkdir -p usr/src usr/share
		mv "$CACHE/$1.tar.xz" usr/src/linux-source-upstream.tar.xz
		;;
	newest)
		# Backports keep only the current series, so follow it.
		unpack "$NEWEST_SUITE" arm64 \
			"$(depends "$NEWEST_SUITE" arm64 linux-source 'linux-source-.*')"
		;;
	*) unpack bookworm arm64 "linux-source-$1" ;;
	esac
	xz -dc -T0 usr/src/linux-source-*.tar.xz |
		tar -x --strip-components=1 --exclude='*/drivers/gpu/drm/amd/include'
	rm -r usr/src usr/share
}

# kernel_source 6.12|6.18|newest
kernel_source() {
	need xz-utils
	need_mirror
	cached "$CACHE/source/$1" 1 "Fetching the source of Linux ($1)" fetch_source "$1"
}

# configure SOURCE FRAGMENT...: later fragments win.
configure() {
	tree=$CACHE/source/$1
	shift
	make -C "$tree" O="$PWD/build" tinyconfig
	# Copied, as merge_config.sh takes no path with a space.
	cat "$@" >wanted.config
	"$tree/scripts/kconfig/merge_config.sh" -m -O build build/.config wanted.config
	make -C build olddefconfig
}

compile() {
	configure "$@"
	if awk -F '[ =]' '/^CONFIG/ { set[$1] = $0 } / is not set$/ { delete set[$2] }
		END { for (option in set) print set[option] }' wanted.config |
		grep -vxFf build/.config; then
		die "the kernel did not take these options"
	fi
	make -C build -j"$JOBS" Image modules
	make -C build INSTALL_MOD_PATH="$PWD" modules_install
	cp build/arch/arm64/boot/Image .
}

need_build_tools() {
	need_compiler
	need kmod flex bison bc xz-utils
	need_mirror
}

# build_ahead KERNEL...: in the background, with the CPU time that other work leaves. If that
# fails, "kernel" tries again and shows why.
build_ahead() {
	need_build_tools
	# shellcheck disable=SC2016 # the new shell expands these
	nice -n 19 sh -c '. "$1/tests/rig/rig.sh"; shift; for name; do kernel "$name"; done' \
		"$0" "$TOP" "$@" </dev/null >/dev/null 2>&1 &
}

# built_kernel NAME SOURCE FRAGMENT...
built_kernel() (
	name=$1 source=$2
	shift 2
	need_build_tools
	kernel_source "$source"
	cached "$CACHE/kernel/$name" "$(grep -h CONFIG_ "$@" | cksum)" \
		"Building the $name kernel (once; about 6 minutes)" compile "$source" "$@"
)

# amd64's modpost gives a 32-bit module wrong aliases, so the kernel's own is emulated.
use_armhf_modpost() {
	modpost=$(echo usr/lib/linux-kbuild-*/scripts/mod/modpost)
	mkdir armhf
	(cd armhf && unpack bookworm armhf "$1" libc6)
	printf '#!/bin/sh\nexec qemu-arm -L %s %s "$@"\n' "$PWD/armhf" \
		"$PWD/armhf/$modpost.real-lsb-32" >"$modpost.real-lsb-32"
}

# fetch_debian ARCH RELEASE-PATTERN: Debian 12's, whichever release the host has.
#
# The meta-packages follow the signed image, which can come days after its headers have replaced
# the older ones. The unsigned image comes with them, and armhf has no other.
fetch_debian() {
	headers=$(newest bookworm "$1" "linux-headers-$2")
	release=${headers#linux-headers-}
	image=linux-image-$release-unsigned
	[ "$1" != armhf ] || image=linux-image-$release
	tools=$(depends bookworm "$1" "$headers" 'linux-kbuild-.*')
	unpack bookworm "$1" "$image" "$headers" \
		"$(depends bookworm "$1" "$headers" 'linux-headers-.*-common.*')"
	unpack bookworm "$ARCH_HERE" "$tools"
	[ "$1" != armhf ] || use_armhf_modpost "$tools"
	ln -s "boot/vmlinuz-$release" Image
	ln -s "usr/src/$headers" build
	[ -e lib ] || ln -s usr/lib lib
	sed -i "s| /usr/src/| $PWD/usr/src/|" build/Makefile
	# Any gcc will do for modules, and none is needed for the 32-bit vDSO.
	sed -i 's/gcc-[0-9]*/gcc/; /CROSS_COMPILE_COMPAT\|CROSS32/d' build/.kernelvariables
	# Without it no BTF is made for modules, which would need pahole.
	rm -f build/vmlinux
	depmod -b . "$release"
}

# debian_kernel NAME ARCH RELEASE-PATTERN
debian_kernel() {
	need_compiler
	need kmod xz-utils libelf1
	[ "$2" != armhf ] || need gcc-arm-linux-gnueabihf qemu-user
	need_mirror
	cached "$CACHE/kernel/$1" 1 "Fetching Debian's $1 kernel" fetch_debian "$2" "$3"
}

kernel() {
	rig=$TOP/tests/rig
	case $1 in
	debug) built_kernel debug 6.12 "$rig/kernel.config" "$rig/sanitizers.config" ;;
	6.18 | newest) built_kernel "$1" "$1" "$rig/kernel.config" "$rig/pca9685.config" ;;
	bench)
		built_kernel bench newest "$rig/kernel.config" "$rig/pca9685.config" \
			"$rig/bench.config"
		;;
	stock) debian_kernel stock arm64 '6\.12\.[0-9]*+deb12-arm64' ;;
	rt) debian_kernel rt arm64 '6\.12\.[0-9]*+deb12-rt-arm64' ;;
	6.1) debian_kernel 6.1 arm64 '6\.1\.0-[0-9]*-arm64' ;;
	armhf) debian_kernel "$1" armhf '6\.1\.0-[0-9]*-armmp' ;;
	*) die "no kernel '$1': choose debug, stock, rt, 6.18 or newest" ;;
	esac
}

# aim_at KERNEL: have the compiler and the guest's programs be those of its architecture.
aim_at() {
	[ "$1" != armhf ] || export GUEST_ARCH=armhf ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-
}
