#!/usr/bin/env bash
# Measure speed and cost beside LCDd and ser2net, on a quiet machine: [BENCHMARK...]
source "$(dirname "$0")/lib/common.sh"

need_packages build bench
build_measured ledsignd ledsign-sim tests/bench/bench-{frames,ticker,beside-ticker} \
    tests/bench/stopwatch.so
PYTHONPATH=tests exec "$PYTHON" -m bench "$@"
