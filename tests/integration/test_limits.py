"""Each limit is exact. A request over it is refused early, and the daemon keeps working.

The daemon runs with caps on memory and processor time. A busy machine does not affect those.
"""

import math
import os
import re
import resource
import select
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest

from harness.daemon import Daemon, wait_until
from harness.web import EventStream, assert_problem, connect, count_sockets, head, read_answer

KIB, MIB = 1 << 10, 1 << 20
BODY_LIMIT = 64 * KIB
WEBHOOK_LIMIT = 4 * MIB
HOOKS = ["alertmanager", "grafana", "uptime-kuma"]
# AddressSanitizer would keep freed memory back, and so count all that was ever used.
NO_QUARANTINE = {"ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "")
                 + ":quarantine_size_mb=0:thread_local_quarantine_size_kb=0"}


@contextmanager
def capped(daemon, memory=16 * MIB, seconds=2):
    """Allows the daemon this much more than it has used.

    The kernel ends it if it runs on, or asks for a large block. Small blocks come from space that
    AddressSanitizer has reserved beforehand, so the peak of resident memory is checked too.
    """
    pid = daemon.process.pid
    folder = Path(f"/proc/{pid}")

    def size(name):
        return int(re.search(rf"{name}:\s+(\d+)", (folder / "status").read_text())[1]) * KIB

    ticks = sum(map(int, (folder / "stat").read_text().rpartition(")")[2].split()[11:13]))
    caps = {resource.RLIMIT_CPU: math.ceil(ticks / os.sysconf("SC_CLK_TCK")) + seconds,
            resource.RLIMIT_AS: size("VmSize") + memory}
    usual = {kind: resource.prlimit(pid, kind) for kind in caps}
    (folder / "clear_refs").write_text("5")  # the peak starts again from here
    start = size("VmHWM")
    for kind, cap in caps.items():
        resource.prlimit(pid, kind, (cap, usual[kind][1]))
    try:
        yield daemon
    finally:
        assert daemon.process.poll() is None, f"ledsignd broke its cap:\n{daemon.log()}"
        for kind, limits in usual.items():
            resource.prlimit(pid, kind, limits)
    assert size("VmHWM") - start <= memory


@pytest.fixture(scope="module")
def unplugged():
    """With no sign, so that nothing it holds runs out, and with the disk's threads started."""
    with Daemon({"sign.device": "/dev/null/absent"}, env=NO_QUARANTINE,
                wait_for_link=False) as daemon:
        assert daemon.patch("/v1/settings", json={"brightness": 50}, wait="saved").status == 200
        yield daemon


@pytest.fixture
def shared(unplugged):
    with capped(unplugged):
        yield unplugged


def assert_full(answer, *words):
    assert_problem(answer, 429, *words)
    assert int(answer.headers["Retry-After"]) > 0


def test_a_body_may_be_64_kib(shared):
    body = '{"text": "Fits"}'.ljust(BODY_LIMIT)
    assert shared.put("/v1/text", body, dry_run="true").json["lines"][0].strip() == "Fits"
    assert_problem(shared.put("/v1/text", body + " "), 413, "64 KiB")


@pytest.mark.parametrize("start", [
    head("PUT", "/v1/text", Content_Length=10 ** 12),
    head("PUT", "/v1/text", Content_Length=BODY_LIMIT + 1, Expect="100-continue"),
    head("PUT", "/v1/text", Transfer_Encoding="chunked") + b"FFFFFF\r\n" + b"x" * (BODY_LIMIT + 1),
], ids=["declared", "expecting", "chunked"])
def test_a_long_body_is_refused_before_it_has_come(shared, start):
    with connect(shared, start) as connection:
        assert_problem(read_answer(connection), 413)
        assert connection.recv(1) == b""


def test_a_client_that_sends_everything_first_still_reads_its_refusal(shared):
    assert_problem(shared.put("/v1/text", b"x" * (8 << 20)), 413)


@pytest.mark.parametrize("hook", HOOKS)
def test_a_long_webhook_is_refused_before_it_has_come(shared, hook):
    start = head("POST", f"/v1/hooks/{hook}", Content_Length=WEBHOOK_LIMIT + 1)
    with connect(shared, start) as connection:
        assert_problem(read_answer(connection), 413, "4096 KiB")


@pytest.mark.parametrize("body, status", [
    ('{"alerts": [], "padding": "%s"}' % ("x" * (WEBHOOK_LIMIT - 29)), 200),
    ('{"alerts": [' + "{}," * (WEBHOOK_LIMIT // 3 - 9) + "{}]}", 413),
    ('{"alerts": ' + "[" * (WEBHOOK_LIMIT - 11), 400),
], ids=["full", "many values", "deep"])
def test_a_webhook_may_be_4_mib_but_not_cost_much_more(unplugged, body, status):
    assert WEBHOOK_LIMIT - 20 < len(body) <= WEBHOOK_LIMIT
    with capped(unplugged, memory=12 * WEBHOOK_LIMIT):
        assert unplugged.post("/v1/hooks/alertmanager?dry_run", body).status == status


def test_four_long_webhooks_may_arrive_at_a_time(shared):
    start = head("POST", "/v1/hooks/grafana", Content_Length=WEBHOOK_LIMIT, Expect="100-continue")
    with ExitStack() as stack:
        for _ in range(4):
            assert stack.enter_context(connect(shared, start)).recv(12) == b"HTTP/1.1 100"
        assert_full(read_answer(stack.enter_context(connect(shared, start))))
    wait_until(lambda: shared.post("/v1/hooks/grafana", "x" * (BODY_LIMIT + 1)).status == 400)


def test_a_long_webhook_that_only_waits_makes_room_for_the_next(start_daemon):
    daemon = start_daemon({"sign.device": "/dev/null/absent"}, wait_for_link=False)
    with ExitStack() as stack:
        for number in range(1, 6):
            body = f'{{"alerts": [{{"status": "firing", "labels": {{"n": {number}}}}}]}}'
            start = head("POST", "/v1/hooks/grafana?wait=shown&timeout=1h",
                         Content_Length=BODY_LIMIT + 1)
            stack.enter_context(connect(daemon, start + body.ljust(BODY_LIMIT + 1).encode()))
            counted = f'ledsignd_alerts{{sign="main",severity="warning"}} {number}\n'
            wait_until(lambda: counted in daemon.get("/metrics").text, what=counted)


def test_text_may_be_4096_characters(shared):
    assert shared.put("/v1/text", "é" * 4096, dry_run="true").status == 200
    assert_problem(shared.put("/v1/text", "é" * 4097), 413, "4096")


@pytest.mark.parametrize("path", ["/v1/text", "/v1/messages", "/v1/queue"])
@pytest.mark.parametrize("body", [
    {"text": "x" * 60000},
    {"title": "x" * 2049, "message": "x" * 2048},
    {"lines": [["x" * 5] * 4] * 205},
    {"lines": [[]] * 15000},
], ids=["text", "title", "spans", "lines"])
def test_long_text_is_refused_however_it_is_divided(shared, path, body):
    assert_problem(shared.post(path, json=body), 413)


def test_json_may_be_32_deep(shared):
    def nested(depth):
        return '{"alerts": [], "more": ' + "[" * (depth - 1) + "]" * (depth - 1) + "}"
    assert shared.post("/v1/hooks/alertmanager?dry_run", nested(32)).status == 200
    assert_problem(shared.post("/v1/hooks/alertmanager", nested(33)), 400, "32")
    assert_problem(shared.put("/v1/text", '{"lines":' + "[" * 60000), 400, "32")


@pytest.mark.parametrize("method, path, listing", [
    ("PUT", "/v1/pages/p{}?text=x", "/v1/pages"),
    ("POST", "/v1/messages?text=x&key=k{}&hold", "/v1/messages"),
    ("POST", "/v1/queue?text={}", "/v1/queue"),
])
def test_there_is_room_for_256(shared, method, path, listing):
    with connect(shared) as connection:
        def write(number):
            connection.sendall(head(method, path.format(number)))
            return read_answer(connection)
        assert {write(number).status for number in range(256)} == {202}
        assert_full(write(256), "256")
    assert len(shared.get(listing).json) == 256


def test_too_many_steps_or_values_at_once_are_refused_whole(shared):
    before = [len(shared.get(path).json) for path in ("/v1/queue", "/v1/values")]
    assert_problem(shared.post("/v1/queue", json=[{"pause": 1}] * 4000), 400, "256")
    assert_full(shared.patch("/v1/values", json={f"{n}": 1 for n in range(5000)}), "1024")
    assert [len(shared.get(path).json) for path in ("/v1/queue", "/v1/values")] == before


def test_there_is_room_for_1024_values(shared):
    assert shared.patch("/v1/values", json={f"v{n}": n for n in range(1024)}).status == 202
    assert_full(shared.patch("/v1/values", json={"v0": "changed", "extra": 1}), "1024")
    assert shared.get("/v1/values/v0").json["value"] == 0


def test_one_client_cannot_take_every_connection(start_daemon):
    # Unlike `start`, this makes no connection that could still be counted.
    daemon = start_daemon({"http.timeout": "10m"}, env=NO_QUARANTINE, wait_for_link=False)

    def ask(source):
        connection = stack.enter_context(connect(daemon, head("GET", "/v1/values"), source))
        return read_answer(connection)

    with capped(daemon, memory=32 * MIB), ExitStack() as stack:
        assert {ask("127.0.0.1").status for _ in range(224)} == {200}
        assert_full(ask("127.0.0.1"), "This client")
        assert {ask("127.0.0.2").status for _ in range(32)} == {200}
        assert_full(ask("127.0.0.3"), "256")
    wait_until(lambda: daemon.get("/v1/values").status == 200)


def test_200_readers_all_see_a_write_and_make_room_when_they_leave(daemon):
    for text in ("First", "Second"):
        with ExitStack() as stack:
            streams = [stack.enter_context(EventStream(daemon, "/v1/events?kinds=screen"))
                       for _ in range(200)]
            daemon.show(text)
            for stream in streams:
                stream.wait_for("screen", lambda screen: screen["lines"][0].startswith(text))
        daemon.show("")


@pytest.fixture(scope="module")
def impatient():
    with Daemon({"http.timeout": "0.3s"}, wait_for_link=False) as daemon:
        yield daemon


@pytest.mark.parametrize("start, drip", [
    (b"", b""),
    (b"GET /", b"a"),
    (b"GET /v1/status HTTP/1.1\r\nX-Slow: ", b"a"),
    (head("PUT", "/v1/text", Content_Length=60000), b"a"),
], ids=["idle", "request line", "headers", "body"])
def test_a_connection_that_idles_or_trickles_is_closed(impatient, start, drip):
    def is_closed():
        try:
            connection.sendall(drip)
            return select.select([connection], [], [], 0)[0] and connection.recv(1) == b""
        except ConnectionError:
            return True
    with connect(impatient, start) as connection:
        wait_until(is_closed)


def test_a_reader_that_takes_nothing_is_closed(start_daemon):
    daemon = start_daemon({"http.timeout": "1s"}, wait_for_link=False)
    before = count_sockets(daemon)
    with EventStream(daemon, receive_buffer=1024):
        with connect(daemon) as writer:
            for number in range(1000):
                writer.sendall(head("PUT", f"/v1/text?text={number}"))
                read_answer(writer)
        wait_until(lambda: count_sockets(daemon) == before)


def test_a_held_answer_outlives_the_timeout(start_daemon):
    daemon = start_daemon({"http.timeout": "1s", "sign.device": "/dev/null/absent"},
                          wait_for_link=False)
    assert_problem(daemon.put("/v1/text", "x", wait="shown", timeout=1.5), 504)
