# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The command lm343x, built for the host and for the guest

TOOL_HEADERS='libfdt-dev libudev-dev libi2c-dev libjson-c-dev'
SANITIZERS='-O1 -g1 -fsanitize=address,undefined -fno-sanitize-recover=all'
# The guest's own libraries may be older than the host's compiler.
GUEST_LIBRARIES=/opt/lm343x

# make_tool FOLDER ARGUMENT...
make_tool() (
	out=$1
	shift
	mkdir -p "$out"
	flock "$out" make -s -j"$JOBS" -C "$TOP/tools" O="$out" "$@"
)

need_tool() {
	# shellcheck disable=SC2086 # a list of words
	need make gcc libc6-dev device-tree-compiler jq $TOOL_HEADERS
}

# host_tool: under ASan and UBSan, in the folder $TOOLS. No test expects their exit status.
host_tool() {
	need_tool
	export TOOLS="$WORK/tool-host" ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99
	step "Building lm343x" make_tool "$TOOLS" CFLAGS="$SANITIZERS -Werror"
}

fetch_tool_libraries() {
	# shellcheck disable=SC2046,SC2086 # lists of words
	unpack "$SUITE_HERE" "$GUEST_ARCH" $TOOL_HEADERS \
		$(closure "$SUITE_HERE" "$GUEST_ARCH" libfdt1 libudev1 libi2c0 libjson-c5)
	mkdir link run
	find . -path '*/lib/*-gnu*/*.so*' ! -path '*/gconv/*' -exec cp -a -t link {} +
	for library in fdt udev i2c json-c; do
		ln -sf "$(cd link && echo "lib$library".so.?)" "link/lib$library.so"
	done
	cp -L link/ld-linux-* run/ld.so
	for library in c m cap fdt udev i2c json-c gcc_s; do
		find link -name "lib$library.so.?" -exec cp -L -t run {} +
	done
}

# guest_libraries ROOT: puts them there. Sets $from to their packages' folder, and $linker.
guest_libraries() {
	from=$CACHE/tool-libraries-$GUEST_ARCH
	[ "$GUEST_ARCH" = "$ARCH_HERE" ] || need "libc6-dev-$GUEST_ARCH-cross"
	cached "$from" "$TOOL_HEADERS" "Fetching the libraries of lm343x" fetch_tool_libraries
	linker=-Wl,-s,-rpath-link=$from/link,--dynamic-linker=$GUEST_LIBRARIES/ld.so
	linker=$linker,--disable-new-dtags,-rpath=$GUEST_LIBRARIES
	install -D -t "$1$GUEST_LIBRARIES" "$from"/run/*
}

# guest_tool ROOT: puts it there as /usr/bin/lm343x, with its libraries.
guest_tool() (
	built=$WORK/tool-$GUEST_ARCH
	guest_libraries "$1"
	make_tool "$built" CC="${CROSS_COMPILE}gcc" CFLAGS='-O1 -Werror' \
		CPPFLAGS="-idirafter $from/usr/include" LDFLAGS="-L$from/link $linker"
	install -D -t "$1/usr/bin" "$built/lm343x"
)
