#!/usr/bin/env bash
# Cross-build for the Pi, and run tests under qemu-user: [arm64] [armhf] [package]
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/bootstrap.sh

declare -A triplet=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)
declare -A cpu=([arm64]=aarch64 [armhf]=arm)
reports=$top/build-arm/reports

# Prints the folder that holds the libraries for an architecture, having fetched them if need be.
sysroot_for() {
    local libraries sysroot
    mapfile -t libraries < <(list_packages build | grep -- '-dev$' && echo libcmocka-dev)
    sysroot=$(cache_path "sysroot-$own_suite-$1" "${libraries[@]}")
    if [ ! -d "$sysroot" ]; then
        say "fetching the $1 libraries into $sysroot"
        bootstrap_options "$own_suite" "${libraries[@]}"
        rm -rf "$sysroot.new"
        mmdebstrap --mode=chrootless --variant=extract --arch="$1" "${bootstrap[@]}" \
            "$sysroot.new" "$sources" >&2 || return
        # Debian's absolute links would lead to this machine's own libraries.
        find "$sysroot.new" -type l -lname '/*' | while read -r link; do
            ln -sfnr "$sysroot.new$(readlink "$link")" "$link"
        done
        mv "$sysroot.new" "$sysroot"
    fi
    echo "$sysroot"
}

# cross_file ARCHITECTURE SYSROOT
cross_file() {
    local prefix=${triplet[$1]}
    cat <<END
[binaries]
c = ['$prefix-gcc', '--sysroot=$2']
ar = '$prefix-ar'
strip = '$prefix-strip'
pkgconfig = 'pkg-config'
exe_wrapper = ['qemu-${cpu[$1]}', '-L', '$2']

[properties]
sys_root = '$2'
pkg_config_libdir = ['$2/usr/lib/$prefix/pkgconfig', '$2/usr/share/pkgconfig']

[host_machine]
system = 'linux'
cpu_family = '${cpu[$1]}'
cpu = '${cpu[$1]}'
endian = 'little'
END
}

# test_main_job STAGE ARCHITECTURE SYSROOT DAEMON
# The tests run whatever is in LEDSIGND_BUILD: here the ARM daemon, and a native sign for it to drive.
test_main_job() {
    local folder=$top/build-arm/$1
    mkdir -p "$folder"
    "${triplet[$2]}-gcc" -D_GNU_SOURCE -Wall -Wextra -Werror -shared -fPIC \
        -o "$folder/termios2.so" tests/arm/termios2.c || return
    cat >"$folder/ledsignd" <<END
#!/bin/sh
exec qemu-${cpu[$2]} -L "$3" -E LD_PRELOAD="$folder/termios2.so" "$4" "\$@"
END
    chmod +x "$folder/ledsignd"
    ln -sf "$top/build/ledsign-sim" "$folder/"
    LEDSIGND_BUILD=$folder record "$1" \
        "$PYTHON" -m pytest --junitxml "$reports/$1.xml" tests/integration/test_main_job.py
}

test_architecture() {
    local build=build-arm/$1 sysroot
    sysroot=$(sysroot_for "$1") || return
    # Meson reads it only once, so it is named after the sysroot: a new one means a new set-up.
    local cross=build-arm/${sysroot##*/}.ini
    [ -f "$cross" ] || cross_file "$1" "$sysroot" >"$cross"
    say "building for $1"
    configure "$build" --cross-file "$cross" -Dmqtt=enabled -Dtests=enabled -Dfirmware=disabled &&
        quietly ninja -C "$build" || return

    rm -f "$build/meson-logs/testlog.junit.xml"
    record "$1-unit" meson test -C "$build" --print-errorlogs --timeout-multiplier 4
    cp "$build/meson-logs/testlog.junit.xml" "$reports/$1-unit.xml"

    test_main_job "$1-main" "$1" "$sysroot" "$top/$build/ledsignd"
}

# Installs the cross-built package in an emulated arm64 Debian 13, as a Pi's owner would.
test_package() (
    bash scripts/deb.sh arm64 13 || return
    new_debian trixie arm64
    as_root cp build-deb/debian13-arm64/ledsignd_*.deb "$root/ledsignd.deb"
    say "installing the package under emulation"
    quietly in_debian sh -ec 'apt-get update; apt-get -y --no-install-recommends install /ledsignd.deb
        runuser -u ledsignd -- ledsignd --config /etc/ledsignd/ledsignd.conf --check-config' &&
        test_main_job package-main arm64 "$root" "$root/usr/bin/ledsignd"
)

[ $# -gt 0 ] || set -- arm64 armhf package
for part; do
    [[ -v "cpu[$part]" || $part == package ]] || die "\"$part\" is not arm64, armhf or package"
done
need_packages build chroot pytest test-arm
quietly build_release ledsign-sim
rm -rf "$reports"
mkdir -p "$reports"

stages=()
for part; do
    if [ "$part" = package ]; then
        test_package || true
    else
        test_architecture "$part" || true
        stages+=("$part-unit")
    fi
    stages+=("$part-main")
done
"$PYTHON" scripts/lib/tally.py "$reports" "${stages[@]}"
