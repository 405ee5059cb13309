"""Runs each job at its usual size and tenfold, to see if its cost grows faster than the work."""

import os
import selectors
import threading
from contextlib import contextmanager
from statistics import median

from bench.tools import Client, Row, connect, cpu_ms, private_kib, request_bytes
from harness.daemon import Daemon

# Caches make big jobs a little dearer, and a square law would give 100.
ALLOWED = 12
# Less than this is lost in the allocator's slack.
LEAST_KIB = 64


def pages(daemon, count):
    client = Client(daemon)
    for turn in range(10):
        for number in range(count):
            client.call("PUT", f"/v1/pages/p{number}",
                        {"lines": [f"Page {number}", ["Turn ", {"value": "v"}, f" {turn}"]]})
        client.call("GET", "/v1/pages")


def values(daemon, count):
    client = Client(daemon)
    client.show({"lines": [[{"value": f"v{number}"}] for number in range(4)]})
    for turn in range(10):
        for number in range(count):
            client.call("PUT", f"/v1/values/v{number}?ttl=600", str(turn))
        client.call("GET", "/v1/values")


def signs(daemon, count):
    clients = [Client(daemon) for _ in range(count)]
    for turn in range(60):
        for number, client in enumerate(clients):
            client.send("PUT", f"/v1/signs/s{number}/text?wait=shown", f"Turn {turn}")
        for client in clients:
            client.receive()


@contextmanager
def reading(connections):
    def read_on():
        while not done.is_set():
            for key, _ in selector.select(0.05):
                assert key.fileobj.recv(65536)

    done, selector = threading.Event(), selectors.DefaultSelector()
    for connection in connections:
        selector.register(connection, selectors.EVENT_READ)
    thread = threading.Thread(target=read_on)
    thread.start()
    yield
    done.set()
    thread.join()


def readers(daemon, count):
    connections = [connect(daemon.address) for _ in range(count)]
    for connection in connections:
        connection.sendall(request_bytes("GET", "/v1/events"))
    with reading(connections):
        client = Client(daemon)
        for turn in range(100):
            client.show(f"Turn {turn}")
    return connections


def cost(job, count):
    """The daemon's CPU time for the job, and its memory beyond that of one with nothing to do."""
    sections = range(count) if job is signs else []
    config = "".join(f"[sign s{number}]\ndevice = sim:{number}\n" for number in sections)
    with Daemon() as daemon:
        bare = private_kib(daemon.process)
    with Daemon(config="[sign]\ndevice = sim\n" + config) as daemon:
        began = cpu_ms(daemon.process)
        kept = job(daemon, count)
        spent = cpu_ms(daemon.process) - began, private_kib(daemon.process) - bare
        del kept
    return spent


def typical_cost(job, count):
    """On one core, since a wake-up costs more across two, and the scheduler's choice varies."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        return [median(each) for each in zip(*(cost(job, count) for _ in range(5)))]
    finally:
        os.sched_setaffinity(0, cores)


def growth():
    for job, usual in (pages, 25), (values, 100), (signs, 3), (readers, 20):
        small, large = (typical_cost(job, count) for count in (usual, 10 * usual))
        time, memory = large[0] / small[0], large[1] / max(small[1], LEAST_KIB)
        yield Row(f"{10 * usual} {job.__name__} against {usual}", "10 times, within a fifth",
                  f"time {time:.1f} ({large[0]:.0f} ms), memory {memory:.1f} ({large[1]:,.0f} KiB)",
                  max(time, memory) <= ALLOWED)
