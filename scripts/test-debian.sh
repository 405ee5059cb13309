#!/usr/bin/env bash
# Run ./dev run, ./dev test and ./dev deb in a fresh Debian 13 (or 12), which must change no file
source "$(dirname "$0")/lib/common.sh"
source scripts/lib/bootstrap.sh

suite=$(suite_of "${1:-13}")
need_packages chroot
new_debian "$suite"
copy_project_to_debian
registry=$(npm config get registry 2>/dev/null || true)
in_debian env ${registry:+"npm_config_registry=$registry"} \
    bash /build/source/tests/debian/first-steps.sh
