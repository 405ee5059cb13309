#!/usr/bin/env bash
# Draw the pictures of the tutorial and the examples, and the README's animation
source "$(dirname "$0")/lib/common.sh"

need_packages build
install_missing curl python3-pil tzdata
build_release ledsignd
LEDSIGND_BUILD=$top/build exec "$PYTHON" tests/pictures.py
