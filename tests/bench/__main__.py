"""Runs the benchmarks that are named, or all, and prints a table. Fails if a target is missed."""

import random
import sys

from bench import growth, idle, stalls, wire

BENCHMARKS = {each.__name__.replace("_", "-"): each for each in (
    wire.first_byte, wire.frame_bytes, wire.acknowledgement, wire.newest_write, wire.ticker,
    wire.beside_ticker, wire.raw_round_trip, stalls.stall_tls, stalls.stall_webhook,
    stalls.stall_storm, stalls.stall_notify, stalls.stall_picture, stalls.stall_requests,
    stalls.stall_log, stalls.stall_readers, idle.idle, growth.growth,
)}


def main(names):
    if unknown := set(names) - set(BENCHMARKS):
        return f"There is no benchmark {', '.join(unknown)}. Choose from: {', '.join(BENCHMARKS)}"
    random.seed(1)
    missed = 0
    print("| Measure | Target | Result | Met |\n| --- | --- | --- | --- |")
    for name in names or BENCHMARKS:
        for row in BENCHMARKS[name]():
            print("|", " | ".join([*row[:3], "yes" if row.met else "**no**"]), "|", flush=True)
            missed += not row.met
    return f"Targets missed: {missed}" if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
