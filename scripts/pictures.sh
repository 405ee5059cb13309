#!/usr/bin/env bash
# Draw the manual's pictures of the examples, and the README's moving one
source "$(dirname "$0")/lib/common.sh"

need_packages build
install_missing curl python3-pil tzdata
build_release ledsignd
LEDSIGND_BUILD=$top/build exec "$PYTHON" tests/pictures.py
