#!/usr/bin/env bash
# package.sh [ARCHITECTURE]: builds the package from the tree that it is run in, into the folder
# above, and checks it. For another architecture it first installs a cross-compiler and libraries,
# which is only for a system that will be thrown away.
source "$(dirname "$0")/common.sh"

if [ $# -gt 0 ]; then
    say "installing the cross-compiler and the $1 libraries"
    dpkg --add-architecture "$1"
    quietly bash scripts/lib/install.sh lintian "crossbuild-essential-$1"
    quietly apt-get -qq build-dep --no-install-recommends --host-architecture "$1" ./
fi
say "building the package"
quietly dpkg-buildpackage --build=binary --no-sign ${1:+--host-arch "$1"}
lintian --allow-root --fail-on error ../*.changes
