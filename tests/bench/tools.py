"""What the benchmarks measure with: a bare HTTP client, a tap on the wire, and /proc."""

import json
import os
import select
import socket
import threading
import time
import tty
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from harness.daemon import Daemon
from harness.sim import Sim

BYTE_MS = 0.8  # ten bits at 12500 baud
ACKNOWLEDGEMENT = 3  # bytes: 00 10 nn


class Row(NamedTuple):
    """One line of the report."""

    measure: str
    target: str
    result: str
    met: bool


def now_ms():
    return time.perf_counter() * 1000


def connect(address):
    connection = socket.create_connection(address, timeout=30)
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return connection


def request_bytes(method, path, body=""):
    body = (body if isinstance(body, str) else json.dumps(body)).encode()
    head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n"
    return head.encode() + body


class Client:
    """One kept-alive connection. http.client would add more time than the daemon takes."""

    def __init__(self, daemon):
        self.socket = connect(daemon.address)
        self.answers = self.socket.makefile("rb")

    def send(self, method, path, body=""):
        self.socket.sendall(request_bytes(method, path, body))

    def receive(self):
        status, length = int(self.answers.readline().split()[1]), 0
        while (line := self.answers.readline().lower()) != b"\r\n":
            if line.startswith(b"content-length:"):
                length = int(line.split()[1])
        body = self.answers.read(length)
        assert status < 300, body
        return body

    def call(self, method, path, body=""):
        self.send(method, path, body)
        return self.receive()

    def show(self, body):
        """The milliseconds until the sign has acknowledged it."""
        began = now_ms()
        answer = self.call("PUT", "/v1/text?wait=shown", body)
        took = now_ms() - began
        assert json.loads(answer)["state"] == "shown", answer
        return took


class Tap:
    """A pty at `path` that notes when bytes come, and passes them to and from a sign, if any."""

    def __init__(self, sign=None):
        self.near, self._held = os.openpty()
        tty.setraw(self._held)
        self.path = os.ttyname(self._held)
        self.far = None
        if sign:
            self.far = os.open(sign.path, os.O_RDWR | os.O_NOCTTY)
        self._stop = threading.Event()

    def pump(self, milliseconds):
        """Passes bytes for this long. Gives (time, whether the host sent them, bytes) of each."""
        seen, end = [], now_ms() + milliseconds
        ends = [self.near] + ([self.far] if self.far else [])
        while (left := end - now_ms()) > 0:
            for source in select.select(ends, [], [], left / 1000)[0]:
                seen.append((now_ms(), source == self.near, data := os.read(source, 4096)))
                if self.far:
                    os.write(self.far if source == self.near else self.near, data)
        return seen

    @contextmanager
    def unattended(self):
        """Keeps passing bytes while the caller waits for something else."""
        def pump_on():
            while not self._stop.is_set():
                self.pump(10)
        self._stop.clear()
        thread = threading.Thread(target=pump_on)
        thread.start()
        try:
            yield
        finally:
            self._stop.set()
            thread.join()

    def close(self):
        for end in filter(None, [self.near, self._held, self.far]):
            os.close(end)


@contextmanager
def rig(settings=None, env=None, **sim_options):
    """A daemon and three EDF panels on a pty."""
    with (Sim(**sim_options) as sim,
          Daemon({"sign.device": sim.path, **(settings or {})}, env=env) as daemon):
        yield daemon, sim


@contextmanager
def tapped_rig(**sim_options):
    """The same with a tap between them, which the caller must pump."""
    with ExitStack() as stack:
        sim = stack.enter_context(Sim(**sim_options))
        # The sign hears only a host that has set its rate, and the setting outlasts this daemon.
        Daemon({"sign.device": sim.path}).close()
        tap = Tap(sim)
        stack.callback(tap.close)
        with tap.unattended():
            daemon = stack.enter_context(Daemon({"sign.device": tap.path}))
        yield daemon, tap


def status_field(folder, name):
    lines = (Path(folder) / "status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name + ":"))


def threads(process):
    return list(Path(f"/proc/{process.pid}/task").iterdir())


def private_kib(process):
    return status_field(f"/proc/{process.pid}", "RssAnon")


def descriptors(process):
    return len(os.listdir(f"/proc/{process.pid}/fd"))


def wake_ups(process):
    return sum(status_field(thread, "voluntary_ctxt_switches") for thread in threads(process))


def cpu_ms(process):
    return sum(int((each / "schedstat").read_text().split()[0]) for each in threads(process)) / 1e6
