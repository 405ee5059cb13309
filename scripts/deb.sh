#!/usr/bin/env bash
# Build the Debian package into build-deb/; for a Raspberry Pi: arm64|armhf [13|12]
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/bootstrap.sh

# From a copy, because the tools write into the tree that they build and into the folder above it.
build_here() {
    need_packages build deb
    rm -rf build-deb/source build-deb/ledsignd*
    mkdir -p build-deb/source
    project_files . | tar -cf - -T - | tar -xf - -C build-deb/source
    bash build-deb/source/scripts/lib/package.sh
    rm -rf build-deb/source
    ls "$top"/build-deb/ledsignd_*.deb
}

# cross_build ARCHITECTURE RELEASE: in a Debian of that release, because a package depends on the
# libraries that it was built with, and Debian 13 has renamed some.
cross_build() {
    local suite folder=$top/build-deb/debian$2-$1
    [[ $1 == arm64 || $1 == armhf ]] || die "\"$1\" is neither arm64 nor armhf"
    suite=$(suite_of "$2")
    need_packages chroot
    new_debian "$suite"
    copy_project_to_debian
    in_debian bash /build/source/scripts/lib/package.sh "$1"
    rm -rf "$folder"
    mkdir -p "$folder"
    cp "$root"/build/*.deb "$folder"
    ls "$folder"/ledsignd_*.deb
}

if [ $# = 0 ]; then build_here; else cross_build "$1" "${2:-13}"; fi
