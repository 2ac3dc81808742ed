# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2153
# make install and the package, each in a throw-away Pi

MAKE='make -C /home/lm343x'
# apt would otherwise set a PATH without the stubs.
APT='apt-get -y --no-install-recommends -o DPkg::Path=/pi:/usr/sbin:/usr/bin'
INSTALL_DEB="$APT install --reinstall /home/lm343x-dkms_*.deb"
UPGRADE_DEB="$APT install /home/lm343x-dkms_*.deb"
FIRST=root/home/first

# The checkout as it stands, with or without its own repository
make_origin() (
	export GIT_DIR="$SCRATCH/origin"
	git init -q --bare
	git -C "$TOP" --work-tree=. add -A
	git -C "$TOP" --work-tree=. -c user.name=test -c user.email= commit -q -m test
)

package_builds_and_is_lintian_clean() {
	git clone -q "file://$SCRATCH/origin" lm343x
	make -C lm343x deb
	same "what git sees" "$(git -C lm343x status --short)" ''
	mv lm343x/*.deb "$SCRATCH"
	lintian --display-info --pedantic --fail-on error,warning,info,pedantic "$SCRATCH"/*.deb
	same "the package's version" "$(dpkg-deb -f "$SCRATCH"/*.deb Version)" \
		"$(lm343x/tools/version)"

	make -C lm343x install DESTDIR="$PWD/staged"
	(cd staged && find . ! -type d | sort) >from-make
	dpkg-deb -x "$SCRATCH"/*.deb unpacked
	(cd unpacked && find . ! -type d ! -path '*/doc/*') | sed 's/\.gz$//' | sort |
		diff from-make -
	make -C lm343x uninstall DESTDIR="$PWD/staged"
	same "what is left" "$(find staged -type f -o -name '*lm343*')" ''
}

package_and_make_stop_before_any_change() {
	make_pi
	for install in "$MAKE install" "$INSTALL_DEB"; do
		stub getconf 'echo 32'
		fails_unchanged "$install" '64-bit kernel' '64-bit edition'
		never_said arm_64bit
		rm root/pi/getconf

		mkdir -p modules/6.12.47+rpt-rpi-2712 modules/5.15.84-v8+
		set_running_kernel 6.12.47+rpt-rpi-2712
		fails_unchanged "$install" headers 'sudo apt install linux-headers-rpi-2712'
		set_running_kernel 5.15.84-v8+
		fails_unchanged "$install" 'too old' full-upgrade
		set_running_kernel "$RELEASE"
	done

	fails_unchanged "setpriv --reuid=65534 $MAKE install" 'sudo make install'
	echo nonsense >>root/home/lm343x/dt-bindings/overlays/rd169-overlay.dts
	fails_unchanged "$MAKE install" 'syntax error'
	on_pi 'rm /usr/bin/dtc'
	fails_unchanged "$MAKE install" 'sudo apt install device-tree-compiler'
}

package_from_a_clone_works_and_leaves_nothing() {
	make_pi
	add_kernel 5.15.0-arm64
	state >pristine
	exits 0 on_pi "$MAKE install"
	installed
	said 'Skipped: Linux 5.15.0-arm64 is too old'
	boots_and_lights_the_leds
	fails_unchanged "$INSTALL_DEB" 'sudo make uninstall'

	exits 0 on_pi "$MAKE uninstall"
	state | diff pristine -
	exits 0 on_pi "$MAKE uninstall"
	same "what git sees" "$(git -C "$CHECKOUT" status --short)" ''
}

package_from_apt_works_and_leaves_nothing() {
	make_pi
	state >pristine
	exits 0 on_pi "$INSTALL_DEB"
	installed
	boots_and_lights_the_leds
	fails_unchanged "$MAKE install" 'sudo apt remove lm343x-dkms'
	fails_unchanged "$MAKE uninstall" 'sudo apt remove lm343x-dkms'
	exits 0 on_pi "$APT remove lm343x-dkms"
	state | diff pristine -
}

package_and_its_command_fetch_the_libraries_that_they_lack() {
	make_pi_with_stub_drivers
	# The stubs are for arm64 modules, and the package's command is for the host's CPU.
	for command in "$MAKE install" "PATH=/usr/bin:/usr/sbin $MAKE deb" \
		'/home/lm343x/tools/lm343x-doctor --help'; do
		on_pi 'dpkg -r libfdt-dev libi2c-dev'
		exits 0 on_pi "$command"
		said 'built with: libfdt-dev libi2c-dev'
	done
	on_pi 'lm343x config rd169 ss=47n dly=47n' | grep ^dtoverlay=rd169
}

break_the_drivers() {
	echo '#error broken' >>"$CHECKOUT/drivers/common/compat.h"
}

fix_the_drivers() {
	sed -i '/^#error broken/d' "$CHECKOUT/drivers/common/compat.h"
	commit "$CHECKOUT"
}

change_an_overlay() {
	echo '/ { changed; };' >>"$CHECKOUT/dt-bindings/overlays/lm3435-overlay.dts"
}

package_from_a_clone_keeps_the_drivers_if_a_build_fails() {
	make_pi_with_stub_drivers
	break_the_drivers
	fails_unchanged "$MAKE install" 'did not build' "/var/log/lm343x-$RELEASE.log"
	on_pi "grep -q '#error broken' /var/log/lm343x-$RELEASE.log"
	git -C "$CHECKOUT" checkout .

	add_kernel 7.4.0-arm64
	exits 0 on_pi "$MAKE install"
	has_drivers 7.4.0-arm64 "$("$CHECKOUT/tools/version")"

	# The same version, where the last of two kernels fails or has lost its headers
	break_headers 7.4.0-arm64
	fails_unchanged "$MAKE install" 'did not build for Linux 7.4.0-arm64' 'Nothing was changed'
	rm -r modules/7.4.0-arm64/build
	fails_unchanged "$MAKE install" 'Linux 7.4.0-arm64 would lose its drivers'
	on_pi 'rm -r /lib/modules/7.4.0-arm64/kernel'

	change_an_overlay
	commit "$CHECKOUT"
	break_the_drivers
	fails_unchanged "$MAKE install" 'did not build'

	# Fixed, and in a chroot, where the running kernel is the host's
	git -C "$CHECKOUT" checkout .
	set_running_kernel 6.9.0-host
	exits 0 on_pi "$MAKE install"
	installed
}

package_from_apt_keeps_the_drivers_if_a_build_fails() {
	make_pi_with_stub_drivers
	state >pristine
	# At first there is nothing to keep.
	break_the_drivers
	for _ in first second; do
		commit "$CHECKOUT"
		make_deb "$CHECKOUT"
		exits 0 on_pi "$UPGRADE_DEB"
		said 'not every kernel has the drivers'
	done
	fix_the_drivers
	make_deb "$CHECKOUT"
	exits 0 on_pi "$UPGRADE_DEB"
	working=$("$CHECKOUT/tools/version")
	cp -r root/boot/firmware/overlays .

	change_an_overlay
	break_the_drivers
	for _ in first second; do
		commit "$CHECKOUT"
		make_deb "$CHECKOUT"
		exits 0 on_pi "$UPGRADE_DEB"
		said 'previous drivers and overlays stay in use'
		has_drivers "$RELEASE" "$working"
		diff -r overlays root/boot/firmware/overlays
	done
	exits 1 on_pi lm343x-doctor
	said "did not replace $working"
	add_headers 6.99.0-arm64
	has_drivers 6.99.0-arm64 "$working"
	on_pi 'rm -r /lib/modules/6.99.0-arm64'

	fix_the_drivers
	make_deb "$CHECKOUT"
	exits 0 on_pi "$UPGRADE_DEB"
	installed

	# The same version, over an overlay of the user's own
	on_pi 'echo mine >/boot/firmware/overlays/rd169.dtbo'
	exits 0 on_pi "$INSTALL_DEB"
	said 'Kept /boot/firmware/overlays/rd169.dtbo'
	has_drivers "$RELEASE" "$("$CHECKOUT/tools/version")"
	exits 0 on_pi "$APT remove lm343x-dkms"
	same "the user's overlay" "$(cat root/boot/firmware/overlays/rd169.dtbo)" mine
	on_pi 'rm /boot/firmware/overlays/rd169.dtbo'
	state | diff pristine -
}

# tries_new_kernels SUITE VERSION: in a chroot, under that DKMS
tries_new_kernels() {
	make_pi_with_stub_drivers
	use_dkms "$1"
	on_pi 'dkms --version' | grep -F "dkms-$2"
	set_running_kernel 6.9.0-host
	add_kernel 7.5.0-arm64
	break_headers 7.5.0-arm64

	exits 0 on_pi "$MAKE install"
	installed
	said 'Skipped Linux 7.5.0-arm64: there will be no light' 'newer than 7.3'
	exits 0 on_pi "$MAKE uninstall"

	make_deb "$CHECKOUT"
	exits 0 on_pi "$INSTALL_DEB"
	installed
	said 'Skipped Linux 7.5.0-arm64: there will be no light' 'newer than 7.3'

	# One name begins with the other.
	for release in 7.4.0+rpt-rpi-v8-rt 7.4.0+rpt-rpi-v8; do
		add_headers $release
		has_drivers $release "$version"
	done
	add_headers 5.15.0-arm64
	said 'Linux 5.15.0-arm64 is too old'
	for release in 6.99.0-arm64 8.0.0-arm64; do
		add_headers $release broken
		said "Skipped Linux $release: there will be no light"
		has_no_drivers $release
		grep 'the API has changed' changes/var/log/lm343x-$release.log
	done
	exits 1 on_pi 'mkdir -p /tmp/card && cd /tmp/card && ln -s /lib /usr /var . &&
		lm343x-doctor --root .'
	said 'did not build for Linux 8.0.0-arm64' 'Get a newer lm343x'

	# As DKMS 3.2's own postinst asks, with no kernel in mind
	exits 0 on_pi "bash -c '. /usr/src/lm343x-*/dkms.conf && [ \$AUTOINSTALL = yes ]'"
}

package_tries_new_kernels_under_dkms_3_0() {
	tries_new_kernels bookworm 3.0
}

package_tries_new_kernels_under_dkms_3_2() {
	tries_new_kernels trixie 3.2
}

package_installs_in_a_chroot_under_dkms_3_2() {
	make_pi_with_stub_drivers
	use_dkms trixie
	set_running_kernel 6.9.0-host
	make_deb "$CHECKOUT"
	exits 0 on_pi "$INSTALL_DEB"
	installed
}

# ubuntu_system FOLDER: as flash-kernel fills it, with the overlays that it finds in /etc
ubuntu_system() {
	on_pi "mkdir -p /boot/firmware/$1/overlays && cd /boot/firmware/$1
		touch state bcm2712-rpi-5-b.dtb overlays/README
		find /etc/flash-kernel/dtbs -name '*.dtbo' -exec cp -t overlays {} +"
}

package_follows_ubuntus_boot_folders() {
	make_pi_with_stub_drivers
	boot=root/boot/firmware
	rm -r $boot/overlays
	printf '%s\n' '[all]' os_prefix=current/ '[tryboot]' os_prefix=new/ '[all]' \
		dtoverlay=lm3435 >$boot/config.txt
	on_pi 'mkdir -p /etc/flash-kernel/dtbs'
	for folder in old current new; do
		ubuntu_system $folder
	done
	state >pristine

	exits 0 on_pi "$MAKE install"
	same "the copies" "$(cd $boot && echo ./*/*/rd169.dtbo overlays*)" \
		"$(printf './%s/overlays/rd169.dtbo ' current new old)overlays*"

	on_pi 'cd /boot/firmware && rm -r old new'
	ubuntu_system new
	on_pi 'cd /boot/firmware && mv current old && mv new current'
	cmp $boot/current/overlays/lm3435.dtbo changes/usr/share/lm343x/overlays/lm3435.dtbo
	exits 1 on_pi lm343x-doctor
	said 'current/overlays/lm3435.dtbo is there'
	never_said 'will lose'

	ubuntu_system new
	exits 0 on_pi "$MAKE uninstall"
	state | diff pristine -
}

# version_increased: the checkout's version is above the $last one.
version_increased() {
	version=$(lm343x/tools/version)
	dpkg --validate-version "$version"
	dpkg --compare-versions "$version" gt "$last" || die "$version is not above $last"
	last=$version
}

package_version_increases_with_each_commit_and_edit() {
	git clone -q "file://$SCRATCH/origin" lm343x
	last=1.0.0
	version_increased
	# Twice in one second, then under a clock that is behind
	for time in 4000000000 4000000000 4000000000 1000000000 4000000001; do
		GIT_COMMITTER_DATE="@$time +0000" commit lm343x
		version_increased
	done
	echo >>lm343x/README.md
	for time in 4000000002 4000000003; do
		touch -d @$time lm343x/README.md
		version_increased
	done
	GIT_COMMITTER_DATE='@4000000001 +0000' commit lm343x
	version_increased
	rm lm343x/README.md
	version_increased
	GIT_COMMITTER_DATE='@4000000001 +0000' commit lm343x
	version_increased
	sed -i 's/^lm343x-release := .*/lm343x-release := 99.0.0/' lm343x/Kbuild
	last=99.0.0
	version_increased
}

package_version_is_known_in_every_kind_of_copy() {
	git clone -q "file://$SCRATCH/origin" full
	GIT_COMMITTER_DATE='@4000000000 +0000' commit full
	release=$(full/tools/version | sed 's/+.*//')
	stem=$release+20961002.070640 hash=g$(git -C full rev-parse HEAD | cut -c -7)

	git clone -q --depth 1 "file://$PWD/full" 'a shallow clone'
	same "a shallow clone's" "$(TZ=EST5 'a shallow clone/tools/version')" "$stem.1.$hash"
	git -C full archive --prefix=tarball/ HEAD | tar -x
	same "a tarball's" "$(tarball/tools/version)" "$stem.0.$hash"
	# Inside another repository
	mkdir full/copy
	cp -r full/Kbuild full/tools full/copy
	same "a bare copy's" "$(full/copy/tools/version)" "$release+0.unknown"

	# Root must not refresh the user's index, which would then be root's.
	touch full/Kbuild
	$SUDO chown -R 65534 full
	same "a user's, to root" "$($SUDO env -u SUDO_UID full/tools/version)" "$stem.2.$hash"
	same "root's files" "$(find full -user 0)" ''
}

package_version_is_in_the_modules_of_a_plain_make() {
	git clone -q "file://$SCRATCH/origin" lm343x
	stub_drivers lm343x
	for _ in first second; do
		commit lm343x
		make -C lm343x KDIR="$STOCK/build"
		same "the modules' versions" "$(modinfo -F version lm343x/*.ko | uniq -c | xargs)" \
			"3 $(lm343x/tools/version)"
	done
}

# make_first_pi [second]: a Pi with the source of the first release, or that one, in $FIRST
make_first_pi() {
	make_pi
	mkdir $FIRST
	tar -x -C $FIRST -f "$SCRATCH/${1:-first}.tar"
	stub_drivers $FIRST
}

upgrade_by_source_works_under_the_overlays_of_the_first_release() {
	make_first_pi
	state >pristine
	exits 0 on_pi 'make -C /home/first install'
	has_drivers "$RELEASE" 1.0.0
	cp -r root/boot/firmware/overlays .

	break_the_drivers
	fails_unchanged "$MAKE install" 'did not build'
	git -C "$CHECKOUT" checkout .
	change_an_overlay
	exits 0 on_pi "$MAKE install"
	installed
	boots_and_lights_the_leds overlays

	# Going back leaves the kernel's hooks, of which the first release knows nothing.
	exits 0 on_pi 'make -C /home/first install'
	has_drivers "$RELEASE" 1.0.0
	exits 0 on_pi "run-parts --exit-on-error --arg=$RELEASE /etc/kernel/header_postinst.d"
	never_said WARNING
	exits 0 on_pi "$MAKE uninstall"
	state | diff pristine -
}

upgrade_by_package_keeps_the_drivers_on_upgrade_and_downgrade() {
	make_first_pi
	stub_drivers "$CHECKOUT"
	change_an_overlay
	state >pristine
	make_deb $FIRST
	cp root/home/lm343x-dkms_*.deb root/home/first.deb
	exits 0 on_pi "$INSTALL_DEB"
	cp -r root/boot/firmware/overlays .

	make_deb "$CHECKOUT"
	exits 0 on_pi "$UPGRADE_DEB"
	installed
	exits 0 on_pi "$APT install --allow-downgrades /home/first.deb"
	has_drivers "$RELEASE" 1.0.0
	diff -r overlays root/boot/firmware/overlays

	# The first package has removed its drivers by the time that these fail.
	break_the_drivers
	make_deb "$CHECKOUT"
	exits 0 on_pi "$UPGRADE_DEB"
	said 'previous drivers and overlays stay in use'
	has_drivers "$RELEASE" 1.0.0
	diff -r overlays root/boot/firmware/overlays
	exits 0 on_pi "$APT remove lm343x-dkms"
	state | diff pristine -
}

# That release has only scripts, in a package for all architectures.
upgrade_from_the_second_release_leaves_none_of_its_scripts() {
	make_first_pi second
	stub_drivers "$CHECKOUT"
	commit "$CHECKOUT"
	state >pristine
	exits 0 on_pi 'make -C /home/first install'
	exits 0 on_pi "$MAKE install"
	installed
	same "the shared files" "$(on_pi 'ls /usr/share/lm343x' | xargs)" 'examples overlays'
	exits 0 on_pi "$MAKE uninstall"

	make_deb $FIRST
	exits 0 on_pi "$INSTALL_DEB"
	make_deb "$CHECKOUT"
	exits 0 on_pi "$UPGRADE_DEB"
	installed
	same "the shared files" "$(on_pi 'ls /usr/share/lm343x' | xargs)" 'examples overlays'
	exits 0 on_pi "$APT remove lm343x-dkms"
	state | diff pristine -
}
