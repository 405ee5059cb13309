"""Minutes of real load from 200 clients, after which memory and descriptors must not have grown.

Usage: load.py [SECONDS]
"""

import asyncio
import random
import socket
import sys
from collections import Counter

from bench.tools import descriptors, private_kib, request_bytes, rig
from harness.daemon import wait_until

SAMPLES = 60
# The last third's highest memory may exceed the middle third's by this much.
SLACK = 1.05

READS = ["/v1/status", "/v1/screen", "/v1/screen.txt", "/v1/pages", "/v1/messages", "/v1/values",
         "/v1/queue", "/v1/trace", "/metrics", "/healthz", "/v1/screen.png?pitch=2", "/nowhere"]
answers = Counter()


def any_write():
    number = random.randrange(40)
    words = f"{random.choice(['Build', 'Ελλάδα', 'Привет', '→ €'])} {random.randrange(10 ** 6)}"
    alert = {"status": random.choice(["firing", "resolved"]), "fingerprint": f"f{number}",
             "labels": {"alertname": f"Alert{number}", "severity": "info"}}
    return random.choice([
        ("PUT", "/v1/text", words),
        ("PUT", "/v1/text?wait=shown&timeout=1&effect=wipe-down", words),
        ("PUT", f"/v1/pages/p{number}?ttl=20", {"lines": [words, [{"value": f"v{number}"}]]}),
        ("DELETE", f"/v1/pages/p{number}"),
        ("PUT", f"/v1/values/v{number}?ttl=5", str(number)),
        ("POST", f"/v1/messages?key=k{number}&duration=1&ttl=2", words),
        ("POST", "/v1/queue", {"text": words, "effect": "scroll-left", "step_ms": 10}),
        ("DELETE", "/v1/queue"),
        ("PATCH", "/v1/settings", {"brightness": 1 + number}),
        ("POST", "/v1/hooks/alertmanager", {"status": alert["status"], "alerts": [alert]}),
        ("POST", "/v1/messages", '{"text": "broken'),
    ])


async def ask(reader, writer, request):
    writer.write(request_bytes(*request))
    async with asyncio.timeout(20):
        head = (await reader.readuntil(b"\r\n\r\n")).lower()
    _, _, rest = head.partition(b"content-length:")
    await reader.readexactly(int(rest.split()[0]) if rest else 0)
    answers[int(head.split()[1])] += 1
    return b"connection: close" not in head


async def caller(reader, writer, choose):
    for _ in range(random.randrange(1, 60)):
        await asyncio.sleep(random.uniform(0, 0.4))
        if not await ask(reader, writer, choose()):
            return


async def writing(reader, writer):
    await caller(reader, writer, any_write)


async def polling(reader, writer):
    await caller(reader, writer, lambda: ("GET", random.choice(READS)))


async def leaving_early(_, writer):
    request = request_bytes("PUT", "/v1/text?wait=shown&effect=scroll-left", "Gone before it shows")
    writer.write(request[:random.choice([20, -5, None])])
    await asyncio.sleep(random.uniform(0, 2))


async def listening(reader, writer):
    writer.write(request_bytes("GET", "/v1/events"))
    for _ in range(random.randrange(2000)):
        if not await reader.read(65536):
            return


async def listening_slowly(_, writer):
    """Takes nothing, so that everything piles up at the daemon's end."""
    writer.transport.pause_reading()
    connection = writer.get_extra_info("socket")
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    writer.write(request_bytes("GET", "/v1/events"))
    await asyncio.sleep(random.uniform(10, 120))


async def client(address, behaviour):
    while True:
        reader, writer = await asyncio.open_connection(*address)
        try:
            await behaviour(reader, writer)
        finally:
            writer.transport.abort()


CLIENTS = {writing: 100, polling: 50, leaving_early: 10, listening: 20, listening_slowly: 20}


async def watch(daemon, seconds):
    clients = [asyncio.create_task(client(daemon.address, behaviour))
               for behaviour, count in CLIENTS.items() for _ in range(count)]
    samples = []
    for number in range(1, SAMPLES + 1):
        failed, _ = await asyncio.wait(clients, timeout=seconds / SAMPLES,
                                       return_when=asyncio.FIRST_COMPLETED)
        for task in failed:
            task.result()
        samples.append((private_kib(daemon.process), descriptors(daemon.process)))
        if number % 6 == 0:
            print(f"{number * seconds / SAMPLES:5.0f} s: {samples[-1][0]:6,} KiB, "
                  f"{samples[-1][1]} descriptors, {answers.total():,} answers", flush=True)
    for task in clients:
        task.cancel()
    await asyncio.gather(*clients, return_exceptions=True)
    return [memory for memory, _ in samples]


def main(seconds=600):
    random.seed(1)
    with rig() as (daemon, sim):
        at_rest = descriptors(daemon.process)
        memory = asyncio.run(watch(daemon, float(seconds)))
        wait_until(lambda: descriptors(daemon.process) <= at_rest, what="the descriptors to close")
        daemon.post("/v1/messages?priority=critical&hold=true", "Still here")
        sim.wait_for_text("Still here")
        recoveries = daemon.recoveries()

    middle, last = max(memory[SAMPLES // 3:2 * SAMPLES // 3]), max(memory[2 * SAMPLES // 3:])
    print(f"Answers by status: {dict(sorted(answers.items()))}\nRecoveries: {recoveries}\n"
          f"Most memory: {middle:,} KiB in the middle third, {last:,} KiB in the last\n"
          f"Descriptors are back to {at_rest}")
    assert last <= SLACK * middle, "memory has grown"
    assert all(status < 500 or status == 504 for status in answers), "a request has failed"


if __name__ == "__main__":
    main(*sys.argv[1:])
