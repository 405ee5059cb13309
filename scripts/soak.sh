#!/usr/bin/env bash
# Run 30 days of traffic and faults on every driver, in simulated time: [EPISODES [SEED [SITE]]]
source "$(dirname "$0")/lib/common.sh"

need_packages build
install_missing libcmocka-dev
configure build-soak -Dtests=enabled -Dfirmware=disabled
quietly ninja -C build-soak tests/soak/soak
exec build-soak/tests/soak/soak "${1:-10000}" "${@:2}"
