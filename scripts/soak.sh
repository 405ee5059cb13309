#!/usr/bin/env bash
# Run weeks of faults, then of mixed traffic, in simulated time: [EPISODES [SEED [SCENARIO]]]
source "$(dirname "$0")/lib/common.sh"

need_packages build
build_measured tests/soak/soak tests/mixed/mixed
"$LEDSIGND_BUILD/tests/soak/soak" "${1:-10000}" "${@:2}"
"$LEDSIGND_BUILD/tests/mixed/mixed" "${1:-2500}" "${@:2}"
