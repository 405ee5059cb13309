"""Each limit holds exactly, is refused without waiting for the rest, and leaves the daemon well."""

import select
from contextlib import ExitStack

import pytest

from harness.daemon import Daemon, wait_until
from harness.web import EventStream, assert_problem, connect, count_sockets, head, read_answer

BODY_LIMIT = 64 * 1024


@pytest.fixture(scope="module")
def shared():
    """With no sign, so that nothing it holds runs out."""
    with Daemon({"sign.device": "/dev/null/absent"}, wait_for_link=False) as daemon:
        yield daemon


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


def test_text_may_be_4096_characters(shared):
    assert shared.put("/v1/text", "é" * 4096, dry_run="true").status == 200
    assert_problem(shared.put("/v1/text", "é" * 4097), 413, "4096")


def test_deep_json_is_refused(shared):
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


def test_there_is_room_for_1024_values(shared):
    assert shared.patch("/v1/values", json={f"v{n}": n for n in range(1024)}).status == 202
    assert_full(shared.patch("/v1/values", json={"v0": "changed", "extra": 1}), "1024")
    assert shared.get("/v1/values/v0").json["value"] == 0


def test_one_client_cannot_take_every_connection(start_daemon):
    # Unlike `start`, this makes no connection that could still be counted.
    daemon = start_daemon({"http.timeout": "10m"}, wait_for_link=False)

    def ask(source):
        connection = stack.enter_context(connect(daemon, head("GET", "/v1/values"), source))
        return read_answer(connection)

    with ExitStack() as stack:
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
