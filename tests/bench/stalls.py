"""The longest turn of the daemon's loop under each kind of load, and the sign's speed meanwhile."""

import json
import mmap
import random
import ssl
import struct
import subprocess
import tempfile
import time
import zoneinfo
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from statistics import median

from bench.tools import ACKNOWLEDGEMENT, BYTE_MS, Client, Row, connect, cpu_ms, request_bytes, rig
from bench.wire import acknowledgement_ms
from harness.daemon import Daemon
from harness.metrics import Scrape
from harness.mqtt import ERROR, MAIN, Broker, Peer, errors, values, wait_for_mqtt
from harness.sim import program
from harness.stalls import tls_daemon, unread_log

TARGET_MS = 10
TIMES = struct.Struct("qq")  # as in stopwatch.c
WALL = {"sign.driver": "qedd9008", "sign.tiles": 15}  # the most cells that a sign can have
MQTT_CONFIG = """
[mqtt]
name = pi
[follow temp]
topic = lab
field = temp
[follow note]
topic = note
"""


class Stopwatch:
    def __init__(self, file):
        file.truncate(TIMES.size)
        self.memory = mmap.mmap(file.fileno(), TIMES.size)
        self.env = {"LD_PRELOAD": program("tests/bench/stopwatch.so"), "STOPWATCH_FILE": file.name}

    def reset(self):
        self.memory[:] = bytes(TIMES.size)

    def row(self, load):
        """Elapsed time counts too, since a loop that is blocked uses no CPU."""
        time.sleep(1.5)  # for the save that follows a write
        cpu, elapsed = (each / 1e6 for each in TIMES.unpack(self.memory))
        assert cpu > 0, "the stopwatch saw no turn of the loop"
        self.reset()
        return Row(f"Longest stall: {load}", f"{TARGET_MS} ms",
                   f"{elapsed:.1f} ms; {cpu:.1f} ms of CPU", elapsed <= TARGET_MS)


@contextmanager
def timed(settings=None, start=Daemon):
    with tempfile.NamedTemporaryFile() as file:
        watch = Stopwatch(file)
        with start(settings, env=watch.env) as daemon:
            watch.reset()
            yield daemon, watch


def stall_tls():
    def shake_hands(_):
        with context.wrap_socket(connect(daemon.address), server_hostname="127.0.0.1") as client:
            client.sendall(request_bytes("GET", "/healthz"))
            assert client.recv(12) == b"HTTP/1.1 200"

    with timed(start=tls_daemon) as (daemon, watch), connect(daemon.address) as stalled:
        stalled.sendall(b"\x16\x03\x01")
        before = cpu_ms(daemon.process)
        time.sleep(3)
        share = (cpu_ms(daemon.process) - before) / 3000
        yield Row("CPU while a client stalls in a TLS handshake", "1%", f"{share:.1%}",
                  share <= 0.01)
        context = ssl.create_default_context(cafile=daemon.certificate)
        with ThreadPoolExecutor(100) as clients:
            list(clients.map(shake_hands, range(300)))
        yield watch.row("100 TLS handshakes at a time, with RSA 2048")


def alerts(count, status, summary):
    return json.dumps({"alerts": [
        {"status": status, "labels": {"alertname": "DiskFull", "instance": f"host{number}"},
         "annotations": {"summary": summary}} for number in range(count)]}, separators=",:")


def stall_webhook():
    for load, count, summary in [("10,000 alerts in 3 MB", 10000, "The disk is full. " * 11),
                                 ("33,000 bare alerts", 33000, "")]:
        with timed() as (daemon, watch):
            client = Client(daemon)
            firing, resolved = (alerts(count, status, summary) for status in ("firing", "resolved"))
            for query, body in [("", firing), ("wait=saved", firing), ("dry_run", firing),
                                ("", resolved)]:
                client.call("POST", f"/v1/hooks/alertmanager?{query}", body)
            yield watch.row(f"{load}, fired, saved and resolved")


def stall_storm():
    with timed() as (daemon, watch):
        client = Client(daemon)
        storm = {**json.loads(alerts(20000, "firing", "The disk is full.")), "groupKey": "all"}
        for end in [("POST", "/v1/hooks/alertmanager", {"alerts": [], "groupKey": "all"}),
                    ("DELETE", "/v1/messages?priority=warning"), ("DELETE", "/v1/messages")]:
            client.call("POST", "/v1/hooks/alertmanager", storm)
            client.call("POST", "/v1/hooks/alertmanager?dry_run", alerts(1, "firing", ""))
            client.call(*end)
        client.call("POST", "/v1/hooks/alertmanager", storm)
        client.call("PUT", "/v1/backup?wait=saved", client.call("GET", "/v1/backup").decode())
        yield watch.row("20,000 alerts ended at once, backed up and restored")


def stall_notify():
    with timed() as (daemon, watch):
        client = Client(daemon)
        for size in 60_000, 4_000_000:
            marked = "*a* <b|c> _d_ "
            block = {"type": "section", "text": {"type": "mrkdwn", "text": "*Done*"}}
            for body in ["Words. " * (size // 7), {"text": marked * (size // len(marked))},
                         {"blocks": [block] * (size // 84)},
                         "text=Hi" + "".join(f"&f{number}=x" for number in range(size // 11))]:
                client.call("POST", "/v1/hooks/notify", body)
        yield watch.row("/hooks/notify with 4 MB of text, markup, blocks or form")


def stall_picture():
    with timed(WALL) as (daemon, watch):
        client = Client(daemon)
        client.call("PUT", "/v1/text?wait=shown", "Every dot counts. " * 20)
        watch.reset()
        with ThreadPoolExecutor(8) as clients:
            list(clients.map(lambda _: Client(daemon).call("GET", "/v1/screen.png?pitch=16"),
                             range(16)))
        client.call("POST", "/v1/preview", largest_content())
        yield watch.row("the largest PNG, eight at a time, and the largest preview")


def in_lines(spans):
    return {"lines": [spans[start:start + 16] for start in range(0, len(spans), 16)]}


def largest_content():
    """The most spans, and nearly the most characters, none of which the sign's font has."""
    letters = [chr(code) for code in range(0x410, 0x450)]
    return in_lines([{"text": "".join(random.choices(letters, k=3)), "color": color}
                     for color in ["red", "green"] * 512])


def stall_requests():
    with timed() as (daemon, watch):
        client = Client(daemon)
        content = largest_content()
        for overflow in "page", "scroll":
            client.call("PUT", f"/v1/text?overflow={overflow}", content)
        client.call("POST", "/v1/preview", content)
        steps = [{"text": f"Step {number} " * 20} for number in range(256)]
        client.call("POST", "/v1/queue", {"steps": steps})
        client.call("DELETE", "/v1/queue")
        names = [f"v{number}" for number in range(1024)]
        client.call("PUT", "/v1/text", in_lines([{"value": name} for name in names]))
        client.call("PATCH", "/v1/values", dict.fromkeys(names, "x" * 50))
        client.call("POST", "/v1/hooks/notify", {"text": "Numbers", "unused": [1.5] * 12000})
        yield watch.row("the largest text, preview, sequence and set of values")
        for path in "/openapi.json", "/", "/metrics":
            client.call("GET", path)
        yield watch.row("/openapi.json, the control page and /metrics")
        for number in range(255):
            client.call("PUT", f"/v1/pages/p{number}", content)
        client.call("PATCH", "/v1/settings?wait=saved", {"brightness": 50})
        for path in "pages", "values", "status", "screen", "font", "trace", "effects":
            client.call("GET", f"/v1/{path}")
        yield watch.row("256 of the largest pages, written, saved and listed")
        client.call("PUT", "/v1/backup?wait=saved", client.call("GET", "/v1/backup").decode())
        yield watch.row("those pages backed up and restored")
        for path in "messages", "queue":
            for _ in range(256):
                client.call("POST", f"/v1/{path}", content)
            client.call("GET", f"/v1/{path}")
            client.call("DELETE", f"/v1/{path}")
        yield watch.row("256 of the largest messages, and of steps, listed and cleared")
    yield from clock_rows()
    yield from chart_rows()
    yield from mqtt_rows()


def clock_rows():
    with timed() as (daemon, watch):
        client = Client(daemon)
        for load, zones in [("one zone", ["Europe/London"]),
                            ("every zone", sorted(zoneinfo.available_timezones()))]:
            clocks = [{"clock": "%R", "zone": zone} for zone in islice(cycle(zones), 1024)]
            for overflow in "page", "scroll":
                client.call("PUT", f"/v1/text?overflow={overflow}", in_lines(clocks))
            yield watch.row(f"a text of 1,024 clocks, in {load}")


def chart_rows():
    names = [f"v{number}" for number in range(1024)]
    for load, prefix in ("the same values", ""), ("values of its own", "p{}"):
        with timed() as (daemon, watch):
            client = Client(daemon)
            for page in range(255):
                charts = [{"chart": prefix.format(page) + name} for name in names]
                client.call("PUT", f"/v1/pages/p{page}", in_lines(charts))
            for number in range(3):
                client.call("PATCH", "/v1/values", dict.fromkeys(names, number))
                client.call("PUT", "/v1/values/v0", "21.5")
            yield watch.row(f"values changed under 255 pages, each with 1,024 charts of {load}")


def mqtt_rows():
    with tempfile.TemporaryDirectory() as folder, Broker(Path(folder)) as broker, \
            timed({"mqtt.broker": broker.address}, partial(Daemon, config=MQTT_CONFIG)) as (
                daemon, watch), Peer(broker, ERROR) as peer:
        wait_for_mqtt(daemon, connection="up")
        content = json.dumps(largest_content(), ensure_ascii=False)
        for topic in "text", "pages/large", "messages", "messages/large", "queue":
            peer.publish(f"{MAIN}/{topic}", content)
        peer.publish(f"{MAIN}/values", {f"v{number}": "x" * 50 for number in range(1023)})
        assert not errors(peer)
        yield watch.row("the largest MQTT commands")
        peer.publish("lab", {"history": [1.5] * 209_000, "temp": 21})
        peer.publish("note", "x" * 1024 * 1024)
        assert [each["value"] for each in errors(peer)] == ["note"]
        assert values(daemon)["temp"] == 21
        yield watch.row("1 MiB on a followed MQTT topic")


def stall_log():
    with timed(start=unread_log) as (daemon, watch):
        client = Client(daemon)
        for _ in range(5000):
            client.call("GET", "/v1/values")
        assert Scrape(daemon).value("ledsignd_log_lines_dropped_total") > 0
        yield watch.row("a log that nobody reads")


@contextmanager
def flood(daemon, path, connections):
    command = ["wrk", "-t1", f"-c{connections}", "-d6", "--timeout", "30", daemon.url + path]
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE) as wrk:
        time.sleep(0.5)
        report = {}
        yield report
        assert wrk.poll() is None, "wrk ended before the measurement did"
        text = wrk.stdout.read()
    assert "Non-2xx" not in text and "Socket errors" not in text, text
    report["rate"] = float(text.partition("Requests/sec:")[2].split()[0])


def stall_readers():
    wire = (8 + ACKNOWLEDGEMENT) * BYTE_MS

    @contextmanager
    def start(settings, env):
        with rig(settings, env) as (daemon, _):
            yield daemon

    for path, connections in ("/v1/status", 32), ("/v1/status", 200), ("/v1/font", 32):
        with timed(start=start) as (daemon, watch):
            client = Client(daemon)
            with flood(daemon, path, connections) as report:
                took = median(acknowledgement_ms(client, 100))
            load = f"{connections} clients reading {path}"
            yield watch.row(load)
            yield Row(f"Request to acknowledgement with {load}", "1.15",
                      f"{took / wire:.2f}: {took:.2f} ms, at {report['rate']:,.0f} reads a second",
                      took <= 1.15 * wire)
