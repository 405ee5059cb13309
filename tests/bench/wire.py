"""Measures the bytes sent to the sign, and the delays on the way."""

import json
import random
import string
import subprocess
import time
from contextlib import closing, contextmanager
from functools import partial
from statistics import median

from bench import peers
from bench.tools import ACKNOWLEDGEMENT, BYTE_MS, Client, Row, Tap, connect, now_ms, rig, tapped_rig
from harness.daemon import Daemon
from harness.sim import program


def simulated(name):
    done = subprocess.run([program(f"tests/bench/bench-{name}")], capture_output=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]


def one_character(tap, show, rounds, patience):
    """The median bytes and delay of a change, made at random moments so as to be in no phase."""
    counts, delays = [], []
    for number in range(1, rounds + 1):
        tap.pump(random.uniform(0, patience))
        began = now_ms()
        show(f"Desk {number % 10}")
        sent = [(at, data) for at, by_host, data in tap.pump(patience) if by_host]
        counts.append(sum(len(data) for _, data in sent))
        delays.append(sent[0][0] - began)
    return median(counts), median(delays)


def first_byte():
    with tapped_rig() as (daemon, tap):
        client = Client(daemon)
        count, delay = one_character(tap, partial(client.send, "PUT", "/v1/text"), 150, 40)
    with peers.lcdd() as lcdd:
        their_count, their_delay = one_character(lcdd.tap, lcdd.show, 40, 300)
    yield Row("Bytes for one changed character", "8", f"{count:g}; LCDd {their_count:g}",
              count <= 8)
    yield Row("Request to first byte", "1 ms, and 50 times ahead of LCDd",
              f"{delay:.2f} ms; LCDd {their_delay:.0f} ms, {their_delay / delay:.0f} times as long",
              delay <= 1 and their_delay >= 50 * delay)


def frame_bytes():
    runs = simulated("frames")
    ratio = max(run["ratio"] for run in runs)
    yield Row("Bytes for any frame, against the least", "1.02",
              f"{ratio:.3f} in the worst of {len(runs)} sequences", ratio <= 1.02)


def acknowledgement_ms(client, rounds):
    times = []
    for number in range(rounds):
        times.append(client.show(f"Desk {number % 10}"))
        time.sleep(0.01)
    return times


def acknowledgement():
    wire = (8 + ACKNOWLEDGEMENT) * BYTE_MS
    with rig() as (daemon, _):
        took = median(acknowledgement_ms(Client(daemon), 300))
    yield Row("Request to acknowledgement, against the wire time", "1.15",
              f"{took / wire:.2f}: {took:.2f} ms for {wire:.1f} ms", took <= 1.15 * wire)


def any_screenful():
    return "\n".join("".join(random.choices(string.ascii_letters, k=24)) for _ in range(4))


def newest_write():
    """Every write changes every cell, so that a frame is as long as plain text can make it."""
    frame = (3 + 96 + 4 + ACKNOWLEDGEMENT) * BYTE_MS  # 21 01 text 00, 31 01 nn 00
    times = []
    with rig() as (daemon, sim):
        client = Client(daemon)
        for _ in range(20):
            began = now_ms()
            for number in range(1, random.randrange(400, 500)):
                client.call("PUT", "/v1/text", any_screenful())
                time.sleep(max(0, began + number - now_ms()) / 1000)
            times.append(client.show(newest := any_screenful()))
            assert sim.lines() == newest.split("\n")
    yield Row("Newest of 1,000 writes a second, in frames", "2",
              f"{median(times) / frame:.2f}; at worst {max(times) / frame:.2f}, of {frame:.0f} ms",
              max(times) <= 2 * frame)


def ticker_gaps(seen):
    """From the end of a scroll on panel 1 to the arrival of the command that starts the next."""
    replies, ended, correlator = b"", None, None
    for at, by_host, data in seen:
        if by_host and (start := data.find(b"\x31\x21")) >= 0:
            if ended:
                yield at + (start + 4) * BYTE_MS - ended
            replies, ended, correlator = b"", None, data[start + 2]
        elif not by_host and correlator and not ended:
            replies += data
            if (start := replies.find(bytes([0, 0x10, correlator]))) >= 0:
                ended = at - (len(replies) - start) * BYTE_MS


def ticker():
    slow_ppm = (0, 2000, 5000)
    # Over a scroll of 1.2 s, these panels lag by less than the handshake takes anyway.
    least = next(run["least_ms"] for run in simulated("ticker") if not any(run["slow_ppm"]))
    with tapped_rig(slow_ppm=slow_ppm) as (daemon, tap):
        Client(daemon).send("PUT", "/v1/text?overflow=scroll&step_ms=10",
                            "NEWS\n" + "A line that rolls past. " * 20)
        gap = median(ticker_gaps(tap.pump(20000)))
    yield Row("Gap between ticker pieces, against the least", "1.2",
              f"{gap / least:.2f}: {gap:.1f} ms for {least:.1f} ms", gap <= 1.2 * least)


def beside_ticker():
    runs = simulated("beside-ticker")
    for sign in dict.fromkeys(run["sign"] for run in runs):
        own = [run for run in runs if run["sign"] == sign]
        usual, worst = median(run["median_ms"] for run in own), max(run["worst_ms"] for run in own)
        yield Row(f"Value or clock beside a ticker, {sign}", "250 ms",
                  f"{usual:.0f} ms; at worst {worst} ms", worst <= 250)


def round_trip_ms(connection):
    time.sleep(0.01)
    began, reply, probe = now_ms(), b"", b"\x33\x04\x00"
    connection.sendall(probe)
    while not reply.endswith(probe):
        reply += connection.recv(4096)
    return now_ms() - began


@contextmanager
def echoing_pty():
    with closing(Tap()) as tap, subprocess.Popen(["cat"], stdin=tap.near, stdout=tap.near) as cat:
        try:
            yield tap.path
        finally:
            cat.terminate()


def raw_round_trip():
    """Both have the same far end, and take turns, so that the machine's moods fall on both."""
    with (echoing_pty() as our_pty, echoing_pty() as their_pty,
          Daemon({"sign.device": our_pty}, wait_for_link=False) as daemon,
          peers.ser2net(their_pty) as (_, address)):
        daemon.wait_for_status(cause="echo")
        connections = [daemon.raw(), connect(address)]
        times = [[round_trip_ms(each) for each in connections] for _ in range(1500)]
    ours, theirs = map(median, zip(*times))
    yield Row("Raw round trip", "no slower than ser2net",
              f"{ours:.3f} ms; ser2net {theirs:.3f} ms", ours <= theirs)
