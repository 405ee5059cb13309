#!/usr/bin/env bash
# Build, then start the daemon with the flags given; without any, on the built-in sign
caller=$PWD
source "$(dirname "$0")/lib/common.sh"

need_packages build
build_release all >&2
# Paths in the flags are relative to where the user stands.
cd "$caller"
exec "$top/build/ledsignd" "$@"
