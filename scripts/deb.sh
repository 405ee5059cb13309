#!/usr/bin/env bash
# Build the Debian package into build-deb/, and check it with lintian
source "$(dirname "$0")/lib/common.sh"

need_packages build deb

# From a copy, because the tools write into the tree that they build and into the folder above it.
rm -rf build-deb
mkdir -p build-deb/source
project_files . | tar -cf - -T - | tar -xf - -C build-deb/source
say "building the package"
(cd build-deb/source && quietly dpkg-buildpackage --build=binary --no-sign)
rm -rf build-deb/source

lintian --allow-root --fail-on error build-deb/*.changes
ls "$top"/build-deb/ledsignd_*.deb
