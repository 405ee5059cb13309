#!/usr/bin/env bash
# Watch memory and descriptors under 200 clients for ten minutes: [SECONDS]
source "$(dirname "$0")/lib/common.sh"

need_packages build
build_measured ledsignd ledsign-sim
PYTHONPATH=tests exec "$PYTHON" -m bench.load "$@"
