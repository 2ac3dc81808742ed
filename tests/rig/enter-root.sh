#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# enter-root.sh FOLDER KERNEL COMMANDS: as root, in namespaces of its own.
#
# Runs the commands in FOLDER/root, which shows the host's programs and takes every
# write in FOLDER/changes. /boot, the modules and DKMS's tree are its own.

set -eu
cd "$1"

for folder in etc usr var; do
	mkdir -p "changes/$folder" "scratch/$folder" "root/$folder"
	mount -t overlay none "root/$folder" \
		-o "lowerdir=/$folder,upperdir=$PWD/changes/$folder,workdir=$PWD/scratch/$folder"
done
for link in bin lib lib64 sbin; do
	ln -sfn usr/$link root/$link
done
mkdir -p root/dev root/proc root/run root/tmp root/usr/lib/modules "root$2"
chmod 1777 root/tmp
mount --bind modules root/usr/lib/modules
mount --bind dkms root/var/lib/dkms
mount --bind -o ro "$2" "root$2"
mount --rbind /dev root/dev
mount -t proc none root/proc

# Modules build sooner without debug information, which DKMS strips anyway.
exec env -i PATH=/pi:/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive KCFLAGS=-g0 \
	"$(command -v chroot)" root sh -ec "$3"
