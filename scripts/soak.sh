#!/usr/bin/env bash
# Run 30 days of traffic and faults on every driver, in simulated time: [EPISODES [SEED [SITE]]]
source "$(dirname "$0")/lib/common.sh"

need_packages build
build_measured tests/soak/soak
exec "$LEDSIGND_BUILD/tests/soak/soak" "${1:-10000}" "${@:2}"
