#!/usr/bin/env bash
# Cross-build for arm64 and armhf (or the one named), and run tests under qemu-user
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/bootstrap.sh

declare -A triplet=([arm64]=aarch64-linux-gnu [armhf]=arm-linux-gnueabihf)
declare -A cpu=([arm64]=aarch64 [armhf]=arm)
reports=$top/build-arm/reports

# Prints the folder that holds the libraries for an architecture, having fetched them if need be.
sysroot_for() {
    local libraries sysroot
    mapfile -t libraries < <(list_packages build | grep -- '-dev$' && echo libcmocka-dev)
    sysroot=$(cache_path "sysroot-$1" "${libraries[@]}")
    if [ ! -d "$sysroot" ]; then
        say "fetching the $1 libraries into $sysroot"
        bootstrap_options "${libraries[@]}"
        rm -rf "$sysroot.new"
        mmdebstrap --mode=chrootless --variant=extract --arch="$1" "${bootstrap[@]}" \
            "$sysroot.new" "$cache/sources.list" >&2 || return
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

# The tests run whatever is in LEDSIGND_BUILD: here the ARM daemon, and a native sign for it to drive.
# emulate ARCHITECTURE SYSROOT FOLDER
emulate() {
    mkdir -p "$3"
    "${triplet[$1]}-gcc" -D_GNU_SOURCE -Wall -Wextra -Werror -shared -fPIC \
        -o "$3/termios2.so" tests/arm/termios2.c || return
    cat >"$3/ledsignd" <<END
#!/bin/sh
exec qemu-${cpu[$1]} -L "$2" -E LD_PRELOAD="$3/termios2.so" "$3/../ledsignd" "\$@"
END
    chmod +x "$3/ledsignd"
    ln -sf "$top/build/ledsign-sim" "$3/"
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

    emulate "$1" "$sysroot" "$top/$build/emulated" || return
    LEDSIGND_BUILD=$top/$build/emulated record "$1-main" \
        "$PYTHON" -m pytest --junitxml "$reports/$1-main.xml" tests/integration/test_main_job.py
}

[ $# -gt 0 ] || set -- arm64 armhf
for architecture; do
    [ -v "cpu[$architecture]" ] || die "\"$architecture\" is neither arm64 nor armhf"
done
need_packages build pytest test-arm
quietly build_release ledsign-sim
rm -rf "$reports"
mkdir -p "$reports"

stages=()
for architecture; do
    test_architecture "$architecture" || true
    stages+=("$architecture-unit" "$architecture-main")
done
"$PYTHON" scripts/lib/tally.py "$reports" "${stages[@]}"
