# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The guest: its device tree, its files, and QEMU.

. "$TOP/tests/rig/extras.sh"

QEMU="qemu-system-aarch64 -M virt -cpu cortex-a72 -m 256 -nic none -display none -no-reboot"

# boards [AWK ARGUMENT...]: see boards.awk.
boards() (
	cd "$TOP/tests/rig/boards" || exit
	sh many.sh | awk "$@" -f boards.awk base.boards lm3435.boards lm3431.boards \
		pca9685.boards header.boards refused.boards peers.boards - user.boards
)

# list_boards: less those of header.boards, which need overlays and renumber the I2C buses.
list_boards() {
	boards -v list=1 | grep -v '^pi-header'
}

# copy_program FILE: from ./all to ./root, with the libraries that it needs.
copy_program() {
	[ ! -e "root/$1" ] || return 0
	install -D "all/$1" "root/$1"
	for library in $("${CROSS_COMPILE}readelf" -d "all/$1" |
		sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p'); do
		copy_program "$(cd all && find lib/*-gnu* usr/lib/*-gnu* -name "$library")"
	done
}

fetch_userland() {
	mkdir all root
	# shellcheck disable=SC2046 # a list of words
	(cd all && unpack bookworm "$GUEST_ARCH" $(closure bookworm "$GUEST_ARCH" \
		busybox-static udev kmod i2c-tools brightnessctl dash mawk))
	for program in bin/busybox bin/udevadm bin/kmod usr/sbin/i2cdetect usr/sbin/i2cdump \
		usr/sbin/i2cget usr/sbin/i2cset usr/bin/brightnessctl bin/dash usr/bin/mawk; do
		copy_program $program
	done
	mkdir -p root/sbin root/lib/systemd root/dev root/proc root/sys root/run root/tmp root/etc
	(cd root/lib && ln -s ./*-gnu*/ld-linux-* .)
	ln -s /bin/udevadm root/lib/systemd/systemd-udevd
	install -D -t root/lib/udev/rules.d all/lib/udev/rules.d/80-drivers.rules
	for name in modprobe rmmod lsmod modinfo; do
		ln -s /bin/kmod root/sbin/$name
	done
	ln -s busybox root/bin/sh
	archive root >userland.cpio
	rm -r all root
}

archive() (
	cd "$1" && find . | cpio --quiet -o -H newc -R 0:0
)

userland() {
	need_compiler
	need qemu-system-arm device-tree-compiler cpio
	need_mirror
	cached "$CACHE/userland-$GUEST_ARCH" 2 "Fetching busybox, udev and i2c-tools" fetch_userland
}

# copy_modules KERNEL ROOT MODULE...: ours, and those of the kernel that they need
# or that $MORE_MODULES names.
copy_modules() (
	from=$CACHE/kernel/$1 root=$2
	shift 2
	release=$(basename "$from"/lib/modules/*)
	cd "$from/lib/modules/$release" || exit
	install -D -m 644 -t "$root/lib/modules/$release" "$@" modules.builtin* modules.order
	# shellcheck disable=SC2086 # a list of words
	for name in led-class-multicolor industrialio i2c-dev bh1750 ledtrig-timer \
		ledtrig-pattern ledtrig-heartbeat leds-pwm-multicolor i2c-mux ${MORE_MODULES:-}; do
		modprobe -q -C /dev/null -d "$from" -S "$release" --show-depends $name || :
	done | awk '$1 == "insmod" { print $2 }' | sort -u | while read -r module; do
		xz -dcf "$module" >"$root/lib/modules/$release/$(basename "$module" .xz)"
	done
	"${CROSS_COMPILE}strip" --strip-debug "$root/lib/modules/$release"/l*343*.ko
	depmod -b "$root" "$release"
)

# initramfs KERNEL OUT MODULE...: the guest's files. OUT.d may hold more of them.
initramfs() (
	name=$1 out=$2
	shift 2
	mkdir -p "$out.d/bin" "$out.d/tests"
	copy_modules "$name" "$out.d" "$@"
	cp -r "$TOP/tests/guest" "$TOP/kunit" "$TOP/tools" "$TOP/Documentation" \
		"$out.d/tests"
	guest_tool "$out.d"
	ln -sf /usr/bin/lm343x "$out.d/tests/tools/lm343x"
	install "$TOP/tests/guest/init" "$out.d/init"
	list_boards >"$out.d/tests/boards"
	# Only the suites need it, and they run on arm64.
	[ "$GUEST_ARCH" != arm64 ] || "${CROSS_COMPILE}gcc" -static -s -O2 -Wall -Wextra -Werror \
		-pthread -o "$out.d/bin/lab" "$TOP"/tests/guest/lab/*.c
	archive "$out.d" | cat "$CACHE/userland-$GUEST_ARCH/userland.cpio" - >"$out"
	rm -r "$out.d"
)

# guest KERNEL: the modules of this checkout, in $WORK/KERNEL.cpio.
guest() {
	[ "${packed:-}" != "$1" ] || return 0
	packed=$1
	userland
	modules "$1"
	# shellcheck disable=SC2046 # the cache's path has no spaces, or Kbuild would fail
	step "Packing the guest's files" \
		initramfs "$1" "$WORK/$1.cpio" $(find "$WORK/$1" -name '*.ko')
}

# boot KERNEL INITRAMFS CLOCK BOARDS PARAMETERS [QEMU ARGUMENT...]
#
# CLOCK is "counted" for one CPU whose time is its count of instructions, one a
# nanosecond, whatever the host's load; "paced" for the same, but idling in real
# time; or "real" for two CPUs that truly race. The guest gets the boards that
# the file BOARDS names, with $WIRING, and is killed after $LIMIT seconds.
# shellcheck disable=SC2086 # $qemu is a command with its arguments
boot() (
	qemu="$QEMU -kernel $CACHE/kernel/$1/Image -initrd $2" users=$4 parameters=$5
	case $3 in
	counted) qemu="$qemu -icount shift=0,sleep=off -seed 1" ;;
	paced) qemu="$qemu -icount shift=0,sleep=on" ;;
	real) qemu="$qemu -smp 2" ;;
	esac
	shift 5
	dtb=$(mktemp)
	trap 'rm -f "$dtb"' EXIT
	$qemu -M "dumpdtb=$dtb" 2>/dev/null
	source=$(dtc -q -I dtb -O dts "$dtb" && boards -v users="$users" -v wiring="${WIRING:-}")
	printf '%s\n' "$source" | dtc -q -I dts -O dtb -o "$dtb" -
	# The board supplies its own children, which fw_devlink complains about, and
	# its framebuffer is too small for a console.
	parameters="fw_devlink=off fbcon=map:9 suspend.pm_test_delay=0 $parameters"
	# Half of the boot of Debian's kernel goes on cryptography and tracing that no test uses.
	unused=jent_mod_init,load_system_certificate_list,init_encrypted,init_blk_tracer
	parameters="cryptomgr.notests=1 initcall_blacklist=$unused $parameters"
	timeout --foreground -k 5 "${LIMIT:-0}" $qemu -dtb "$dtb" \
		-append "panic=-1 loglevel=5 $parameters" "$@"
)
