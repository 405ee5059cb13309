#!/usr/bin/env bash
# Build build/ledsignd and build/ledsign-sim, optimised
source "$(dirname "$0")/lib/common.sh"

need_packages build
build_release all
