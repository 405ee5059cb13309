#!/usr/bin/env bash
# make-image.sh FOLDER SOURCES MMDEBSTRAP-ARGUMENTS...: as root, puts a minimal Debian into FOLDER,
# as disk.img, vmlinuz and initrd.img.
set -euo pipefail
here=$(dirname "$0")
folder=$1
root=$(mktemp -d "$folder/root.XXXXXX")
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"

# Unpacking a general initrd is most of a boot under emulation, so this one can only find the disk.
# shellcheck disable=SC2016 # mmdebstrap gives $1 to its hooks
mmdebstrap --variant=apt --arch=amd64 \
    --setup-hook='mkdir -p "$1/etc/initramfs-tools/conf.d"' \
    --setup-hook='echo MODULES=list >"$1/etc/initramfs-tools/conf.d/small"' \
    --customize-hook='printf "virtio_pci\nvirtio_blk\next4\ncrc32c\n" >>"$1/etc/initramfs-tools/modules"' \
    --customize-hook='chroot "$1" update-initramfs -u >/dev/null' \
    "${@:3}" "$root" "$2"

install -m 644 "$here/agent.sh" "$root/usr/local/bin/"
install -m 644 "$here/agent.service" "$root/etc/systemd/system/"
chroot "$root" systemctl --quiet enable agent.service
chroot "$root" systemctl --quiet disable mosquitto.service
echo sign >"$root/etc/hostname"
echo '127.0.0.1 localhost sign' >"$root/etc/hosts"
: >"$root/etc/resolv.conf"

cp "$root"/boot/vmlinuz-* "$folder/vmlinuz"
cp "$root"/boot/initrd.img-* "$folder/initrd.img"
mke2fs -q -t ext4 -d "$root" "$folder/disk.img" 2G >/dev/null
chown --reference="$folder" "$folder"/{vmlinuz,initrd.img,disk.img}
