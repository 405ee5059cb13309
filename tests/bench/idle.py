"""Measures what an idle daemon costs its machine."""

import time

from bench import peers
from bench.tools import Client, Row, private_kib, rig, wake_ups

IDLE_SECONDS = 42  # four rounds of the idle refresh


def furnish(client):
    client.call("PATCH", "/v1/values", {f"sensor{number}": number for number in range(20)})
    client.call("GET", "/v1/screen.png")
    client.show({"lines": ["Lab", ["Rack ", {"value": "sensor7"}, "°C"], [{"bar": 0.7}]]})
    client.call("PATCH", "/v1/settings?wait=saved", {"brightness": 80})
    client.socket.close()


def idle():
    with rig({"sign.flash_clock": "external"}) as (daemon, sim), peers.lcdd() as lcdd:
        furnish(Client(daemon))
        # The font is fetched once in a sign's life, and is not part of being idle.
        sim.wait_for(lambda: sim.state()["sent"] > 1700, timeout=90, what="the font")
        time.sleep(5)
        processes = daemon.process, lcdd.process
        before = [wake_ups(each) for each in processes]
        lcdd.tap.pump(IDLE_SECONDS * 1000)
        ours, theirs = ((wake_ups(each) - count) / IDLE_SECONDS
                        for each, count in zip(processes, before))
        memory = private_kib(daemon.process) / 1024
    yield Row("Idle wake-ups a second", "1", f"{ours:.2f}; LCDd {theirs:.0f}", ours <= 1)
    yield Row("Private memory", "3 MiB", f"{memory:.1f} MiB", memory <= 3)
