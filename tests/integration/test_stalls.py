"""No client or log reader can block the sign. ./dev bench measures the delays."""

import itertools
import os
import re
import select
import socket
import ssl
import termios
from contextlib import ExitStack
from pathlib import Path

import pytest

from harness.daemon import wait_until
from harness.metrics import Scrape
from harness.stalls import tls_daemon, unread_log
from harness.web import assert_problem, connect, count_sockets, head, read_answer

DROPPED = "ledsignd_log_lines_dropped_total"
START_OF_A_RECORD = b"\x16\x03\x01"


def secure(daemon, connection):
    context = ssl.create_default_context(cafile=daemon.certificate)
    return context.wrap_socket(connection, server_hostname="127.0.0.1")


def is_asleep(daemon):
    """A loop that spins is always running or ready to, however busy the machine is."""
    state = Path(f"/proc/{daemon.process.pid}/stat").read_text().rpartition(")")[2].split()[0]
    return state == "S"


@pytest.mark.parametrize("sent", [b"", START_OF_A_RECORD], ids=["nothing", "part of a record"])
def test_the_daemon_sleeps_while_a_client_stalls_in_a_handshake(sent):
    with tls_daemon({"http.timeout": "10m"}) as daemon, connect(daemon, sent):
        with secure(daemon, connect(daemon)) as other:
            other.sendall(head("PUT", "/v1/text?text=Hello&wait=shown"))
            assert read_answer(other).json["state"] == "shown"
            wait_until(lambda: all(is_asleep(daemon) for _ in range(200)), what="it to sleep")


def test_a_handshake_that_trickles_still_times_out():
    def is_closed():
        try:
            connection.sendall(b"\0")
            return select.select([connection], [], [], 0)[0]
        except ConnectionError:
            return True
    with tls_daemon({"http.timeout": "0.5s"}) as daemon:
        with connect(daemon, START_OF_A_RECORD + b"\x30\x00") as connection:
            wait_until(is_closed)


def test_handshakes_that_are_given_up_or_cut_short_by_a_stop_end_cleanly():
    with tls_daemon({"http.timeout": "10m"}) as daemon:
        before = count_sockets(daemon)
        connect(daemon, START_OF_A_RECORD).close()
        connect(daemon, b"GET / HTTP/1.1\r\n\r\n").close()
        secure(daemon, connect(daemon)).close()
        wait_until(lambda: count_sockets(daemon) == before)
        with connect(daemon, START_OF_A_RECORD), secure(daemon, connect(daemon)):
            daemon.stop()


def test_a_first_request_line_that_fills_a_tls_record_is_refused_at_once():
    with tls_daemon({"http.timeout": "10m"}) as daemon, secure(daemon, connect(daemon)) as client:
        client.sendall(b"GET /" + b"x" * 20000)
        assert client.recv(12) == b"HTTP/1.1 414"


def test_a_write_does_not_wait_behind_the_readers_that_came_before_it(daemon):
    with ExitStack() as stack:
        *readers, writer = [stack.enter_context(connect(daemon, head("GET", "/healthz")))
                            for _ in range(101)]
        for connection in *readers, writer:
            read_answer(connection)
        with daemon.paused():
            for reader in readers:
                reader.sendall(head("GET", "/v1/values"))
            writer.sendall(head("PATCH", "/v1/values?first=1"))
        served_before_it = sum(not read_answer(reader).json for reader in readers)
    assert served_before_it <= 1


def test_requests_that_wait_for_their_turn_are_answered_when_the_daemon_stops(daemon):
    with ExitStack() as stack:
        readers = [stack.enter_context(connect(daemon, head("GET", "/healthz"))) for _ in range(50)]
        for reader in readers:
            read_answer(reader)
        with daemon.paused():
            for reader in readers:
                reader.sendall(head("GET", "/v1/font"))
        assert read_answer(readers.pop()).status == 200
        daemon.stop()
        assert {read_answer(reader).status for reader in readers} <= {200, 503}


@pytest.mark.parametrize("target, kind", [
    ("PUT /v1/text?text=Hello&wait=shown", "application/json"),
    ("PUT /v1/text?text=Hello&wait=saved", "application/json"),
    ("POST /v1/preview?text=Hello", "application/json"),
    ("GET /v1/screen.png", "image/png"),
    ("GET /v1/status", "application/json"),
])
def test_a_client_that_closes_its_sending_side_gets_its_answer(daemon, target, kind):
    for _ in range(3):
        with daemon.paused():
            connection = connect(daemon, head(*target.split()))
            connection.shutdown(socket.SHUT_WR)
        with connection:
            assert connection.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200"
            assert read_answer(connection).headers["Content-Type"] == kind


def test_a_client_that_closes_its_sending_side_may_wait_long(start_daemon):
    daemon = start_daemon({"sign.device": "/dev/null/absent"}, wait_for_link=False)
    with connect(daemon, head("PUT", "/v1/text?text=x&wait=shown&timeout=1")) as connection:
        connection.shutdown(socket.SHUT_WR)
        assert_problem(read_answer(connection), 504)


def test_a_write_whose_sender_leaves_at_once_is_carried_out(daemon):
    with daemon.paused():
        for number in range(20):
            connect(daemon, head("PATCH", f"/v1/values?v{number}=1")).close()
    wait_until(lambda: len(daemon.get("/v1/values").json) == 20)


def socket_ends():
    return [each.detach() for each in socket.socketpair()]


@pytest.mark.parametrize("make_ends", [os.pipe, socket_ends, os.openpty],
                         ids=["pipe", "journal", "terminal"])
def test_a_log_that_is_not_read_loses_lines_and_counts_them(make_ends):
    def log_more():
        for _ in range(100):
            connection.sendall(head("GET", "/nothing"))
            read_answer(connection)
        return Scrape(daemon).value(DROPPED)

    def read_on():
        while select.select([daemon.log_reader], [], [], 0)[0]:
            log.extend(daemon.log_reader.read(65536))
        daemon.get("/healthz")
        return re.search(rb"^Lines dropped because the log was not being read: (\d+)\s", log, re.M)

    with (unread_log(ends=make_ends(), env={"TERM": "dumb"}) as daemon,
          connect(daemon) as connection):
        dropped = wait_until(log_more, timeout=120, what="the log to fill")
        daemon.show("Still here")
        log = bytearray()
        assert int(wait_until(read_on)[1]) >= dropped
        lines = [line for line in log.splitlines()[:-1] if b"HTTP" in line]
        assert all(re.fullmatch(rb"HTTP \d+ for (no route|[A-Z]+ /[\w/]+)", line) for line in lines)


def test_a_terminal_that_is_not_read_does_not_stop_the_built_in_sign():
    reader, writer = os.openpty()
    termios.tcsetwinsize(writer, (50, 200))
    env = {"TERM": "xterm", "COLORTERM": "truecolor"}
    with unread_log(ends=(reader, writer), env=env) as daemon:
        numbers = itertools.count()

        def redraw():
            daemon.show(f"{next(numbers)} " * 30)
            return Scrape(daemon).value(DROPPED)
        wait_until(redraw, what="the terminal to fill")
        for _ in range(3):
            redraw()
        assert b"\033[" in daemon.log_reader.read(4096)
