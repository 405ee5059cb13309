"""What the daemon costs its machine: under a flood of requests, and with nothing to do."""

import re
import subprocess
import time
from statistics import median

from bench import peers
from bench.tools import Client, Row, private_kib, rig, wake_ups
from bench.wire import acknowledgement_ms

WRK_SECONDS = 4
IDLE_SECONDS = 42  # four rounds of the idle refresh


def wrk(address, meanwhile=lambda: None):
    url = "http://%s:%d/v1/status" % address
    with subprocess.Popen(["wrk", "-t1", "-c32", f"-d{WRK_SECONDS}", url], text=True,
                          stdout=subprocess.PIPE) as process:
        meanwhile()
        report = process.stdout.read()
    assert "Non-2xx" not in report and "Socket errors" not in report, report
    return float(re.search(r"Requests/sec:\s*(\S+)", report).group(1))


def status_rate():
    """On time: one character is typically shown within 2 ms of what it takes when all is quiet."""
    ours, theirs, delays = [], [], []
    with rig() as (daemon, _):
        client = Client(daemon)
        quiet = median(acknowledgement_ms(client, 50))
        with peers.nginx(daemon.get("/v1/status").text) as (_, address):
            for _ in range(3):
                ours.append(wrk(daemon.address,
                                lambda: delays.extend(acknowledgement_ms(client, 150))))
                theirs.append(wrk(address))
        on_time = median(delays) <= quiet + 2 and not daemon.recoveries()
    ours, theirs = median(ours), median(theirs)
    yield Row("GET /v1/status, against one nginx worker", "0.5, with the sign on time",
              f"{ours / theirs:.2f}: {ours:,.0f} a second for {theirs:,.0f}; "
              f"a character in {median(delays):.1f} ms", ours >= theirs / 2 and on_time)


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
