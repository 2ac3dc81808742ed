# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# make modules_install and make install-tools, as an image's build calls them

# copy_source: into ./source, as these targets build beside the sources
copy_source() {
	mkdir source
	cp -r "$TOP/Kbuild" "$TOP/Makefile" "$TOP/dkms.conf" "$TOP/drivers" "$TOP/dt-bindings" \
		"$TOP/tools" source
	rm -rf source/tools/build
	export CFLAGS=-O0 KCFLAGS=-g0
}

# files FOLDER: all but folders, on one line
files() {
	find "$1" ! -type d -printf '%P\n' | sort | paste -sd ' '
}

# modules_in FOLDER
modules_in() {
	same "the modules" "$(files "$1" | sed 's/\.xz//g')" \
		'leds-lm3431.ko leds-lm3435.ko leds-lm343x.ko'
}

# cross_environment ROOT: only $PKG_CONFIG knows where the board's libraries are.
# shellcheck disable=SC2154 # guest_libraries sets these
cross_environment() {
	guest_libraries "$1"
	mkdir pc
	for name in libfdt libudev libi2c json-c; do
		printf '%s\n' "Name: $name" Description: 'Version: 1' \
			"Cflags: -idirafter $from/usr/include" \
			"Libs: -L$from/link -l${name#lib}" >"pc/$name.pc"
	done
	export PKG_CONFIG="env PKG_CONFIG_LIBDIR=$PWD/pc pkg-config" LDFLAGS="$linker"
}

# printed_tree: board.dtb, a simulated board with the node that the command prints
printed_tree() {
	make_tool "$WORK/tool-plain" CFLAGS=-O0
	"$WORK/tool-plain/lm343x" config lm3435 --dts vin=3-5.5V inductor=2.2uH rt=499k \
		iref=16.5k vf=3.5V rating=1A >node
	echo lm3435 >users
	$QEMU -M dumpdtb=virt.dtb 2>/dev/null
	{
		dtc -q -I dtb -O dts virt.dtb
		boards -v users="$PWD/users"
		echo 'gpio: &{/sim-boards/lm3435} { }; i2c1: &{/sim-boards/lm3435/i2c} { };'
		# This board's pins in place of a Pi's
		sed 's/gpio 22/gpio 0/; s/gpio 23/gpio 1/; s/gpio 24/gpio 2/
			s/gpio 17/gpio 3/; s/gpio 27/gpio 4/' node
	} | dtc -q -o board.dtb -
}

# The manual's commands, under a prefix that only rewritten rules can find
board_boots_from_an_empty_root_and_lights_an_led() {
	printed_tree
	copy_source
	root="$PWD/the board's root"
	commands=$(recipe cross-build)
	cross_environment "$root"
	exits 0 env -u ARCH -u CROSS_COMPILE -C source LINUX="$STOCK/build" ROOT="$root" \
		PREFIX=/opt/leds UDEVDIR=/lib/udev MAKEFLAGS="-j$JOBS" sh -ec "$commands"
	said "-idirafter $from/usr/include"
	modules_in "$root/lib/modules/$RELEASE/updates"

	# The rest of a board's image: the kernel's own modules, busybox and udev
	mv "$root" root
	mirror_sources "$WORK/other-boards"
	make -s -C "$STOCK/build" M="$WORK/other-boards/sim" -j"$JOBS" modules
	copy_modules stock "$PWD/root" "$WORK/other-boards/sim/lm343x-sim.ko"
	install -D -t root/tests "$TOP/tests/guest/lib.sh" "$TOP/tests/guest/other-board.sh"
	install -t root "$TOP/tests/guest/init"
	archive root | cat "$CACHE/userland-arm64/userland.cpio" - >root.cpio
	LIMIT=300 boot stock root.cpio counted users script=other-board.sh -dtb board.dtb \
		-serial stdio </dev/null 2>&1 | unsplice >said
	cat said
	said 'the board works'
	! grep -E "$KERNEL_COMPLAINTS" said || die "the kernel complained"
}

# The variables are those of module.bbclass. Debian's headers, too, keep the source apart.
board_modules_build_install_and_clean_as_yocto_asks() {
	copy_source
	stub_drivers source
	files source >pristine
	linux=$(echo "$STOCK"/usr/src/*-common) image=$PWD/image/usr/lib
	export KBUILD_OUTPUT="$STOCK/build"
	set -- -C source KERNEL_SRC="$linux" O="$STOCK/build" KBUILD_EXTRA_SYMBOLS= \
		CC="${CROSS_COMPILE}gcc -frecord-gcc-switches" LD="${CROSS_COMPILE}ld.bfd" \
		OBJCOPY="${CROSS_COMPILE}objcopy" STRIP="${CROSS_COMPILE}strip"
	make "$@" KERNEL_PATH="$linux" KERNEL_VERSION="$RELEASE" AR="${CROSS_COMPILE}ar"
	"${CROSS_COMPILE}readelf" -S source/leds-lm3435.ko | grep -F .GCC.command
	make "$@" DEPMOD=echo MODLIB="$image/modules/$RELEASE" INSTALL_FW_PATH="$image/firmware" \
		modules_install
	modules_in "$image/modules/$RELEASE/updates"
	ls source/Module.symvers
	make -C source KERNEL_SRC="$linux" clean
	files source | diff pristine -
}

board_modules_install_only_what_was_built_and_where_asked() {
	copy_source
	stub_drivers source
	set -- make -C source KDIR="$STOCK/build" KERNEL_SRC=/nonexistent
	exits 2 make -C source KERNEL_SRC=/nonexistent modules_install DESTDIR=../root
	said 'No kernel headers in /nonexistent'
	exits 2 "$@" modules_install DESTDIR=../root
	said 'run make first'
	[ ! -e root ] || die "it made the root"

	"$@" -j2 modules_install modules DESTDIR=../root
	modules_in "root/lib/modules/$RELEASE/updates"
	"$@" modules_install DESTDIR=../unused INSTALL_MOD_PATH='../100% a: root'
	modules_in "100% a: root/lib/modules/$RELEASE/updates"
	same "the folders" "$(echo ./*/)" './100% a: root/ ./root/ ./source/'
}

board_tools_install_alone_and_leave_nothing() {
	copy_source
	files source >pristine
	set -- make -C source DESTDIR='../a "new" root' PREFIX=/usr/local
	# The kernel's O= is not the command's.
	"$@" -j"$JOBS" CC=gcc O="$PWD/kernel" install-tools
	same "the folders" "$(echo ./*/)" './a "new" root/ ./source/'
	(
		cd 'a "new" root/usr/local' || exit
		same "the commands" "$(files bin)" \
			'lm343x lm343x-bringup lm343x-config lm343x-doctor'
		same "the scripts" "$(files libexec/lm343x)" 'grant-access report-fault'
		same "the rules" "$(files lib/udev/rules.d)" "$(cd "$TOP/tools" && echo *.rules)"
		same "the shared folders" "$(echo share/*)" 'share/bash-completion share/man'
		bin/lm343x-config rd169 ss=47n dly=47n | grep ^dtoverlay=rd169
		same "the old paths" "$(grep -rIE '/usr/(bin|libexec)/lm343x' .)" ''
	)

	# No object of the host's may stay.
	cross_environment "$PWD/libraries"
	"$@" -j"$JOBS" install-tools
	readelf -h 'a "new" root/usr/local/bin/lm343x' | grep AArch64

	"$@" uninstall-tools
	same "what is left" "$(find 'a "new" root' ! -type d -o -name '*lm343*')" ''
	make -C source KDIR=/nonexistent clean
	files source | diff pristine -
}

board_tools_refuse_bad_input_before_any_change() {
	copy_source
	mkdir -p dkms/usr/libexec/lm343x
	touch dkms/usr/libexec/lm343x/dkms-modules dkms/usr/libexec/lm343x/grant-access said before
	find . | sort >before
	for target in install-tools uninstall-tools; do
		for setting in PREFIX=usr 'PREFIX=/a b' "PREFIX=/it's" PREFIX=/a,b UDEVDIR=lib; do
			exits 2 make -C source DESTDIR=../root "$setting" $target
			said "${setting%=*} must be an absolute path"
		done
		exits 2 make -C source DESTDIR=../dkms $target
		said "belong to 'make install'"
	done
	exits 2 make -C source DESTDIR=../root PKG_CONFIG=/nonexistent install-tools
	said 'PKG_CONFIG=/nonexistent does not run'
	exits 0 make -C source DESTDIR=../root PREFIX=/opt uninstall
	said 'PREFIX is ignored'
	find . | sort | diff before -
}
