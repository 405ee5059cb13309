#!/usr/bin/env bash
# isolate.sh ARCHITECTURE ROOT COMMAND...: as root, runs a command in a chroot, or in place if ROOT
# is /. Its mounts and processes are in namespaces of their own, so none outlasts it.
set -euo pipefail
[ $$ = 1 ] || exec unshare --mount --pid --fork --kill-child --mount-proc bash "$0" "$@"
architecture=$1 root=$2

# Installing qemu-user-static has done this already, where systemd runs.
if [ "$architecture" = arm64 ] && [ "$(dpkg --print-architecture)" != arm64 ]; then
    formats=/proc/sys/fs/binfmt_misc
    mount -t binfmt_misc none $formats
    [ -e $formats/qemu-aarch64 ] || grep '^:' /usr/lib/binfmt.d/qemu-aarch64.conf >$formats/register
fi

if [ "$root" != / ]; then
    mount --bind "$root" "$root"
    mount -t proc none "$root/proc"
    mount -t sysfs -o ro none "$root/sys"
    mount --rbind /dev "$root/dev"
    mount --bind "${APT_ARCHIVES:?}" "$root/var/cache/apt/archives"
fi
# Not exec: as process 1, this shell is what reaps the orphans.
if [ "$root" = / ]; then "${@:3}"; else chroot "$root" "${@:3}"; fi
exit
