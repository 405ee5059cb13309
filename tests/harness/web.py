"""A raw HTTP client for sending unusual requests, and a reader of event streams."""

import base64
import http.client
import json
import socket
import subprocess
from pathlib import Path

from harness.daemon import TIMEOUT, Response
from harness.sim import program


def route_table():
    """The daemon's own table: a list of {"method", "path", "per_sign", "kind", "fields", ...}."""
    return json.loads(subprocess.check_output([program("tests/unit/api/list-routes")]))


def path_of(route, name="x"):
    path = route["path"].replace("{name}", name).replace("{id}", name)
    return "/v1" + path if route["per_sign"] else path


def head(method, path, **headers):
    """A request's line and headers: head("PUT", "/v1/text", Content_Length=5)."""
    lines = [f"{method} {path} HTTP/1.1", "Host: localhost"]
    lines += [f"{name.replace('_', '-')}: {value}" for name, value in headers.items()]
    return "\r\n".join([*lines, "", ""]).encode()


def connect(daemon, first_bytes=b"", source=None, receive_buffer=None):
    """`source` is another loopback address, which the daemon takes for another client."""
    connection = socket.socket()
    connection.settimeout(TIMEOUT)
    if receive_buffer:
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, receive_buffer)
    if source:
        connection.bind((source, 0))
    connection.connect(daemon.address)
    connection.sendall(first_bytes)
    return connection


def read_answer(connection):
    answer = http.client.HTTPResponse(connection)
    answer.begin()
    return Response(answer.status, answer.headers, answer.read())


def count_sockets(daemon):
    return sum(each.is_socket() for each in Path(f"/proc/{daemon.process.pid}/fd").iterdir())


def assert_problem(answer, status, *words):
    assert answer.status == status, answer.text
    assert answer.headers["Content-Type"] == "application/problem+json"
    assert answer.json["status"] == status and answer.json["title"]
    for word in words:
        assert word in answer.json["detail"]


def decode_picture(picture):
    """Each dot's colour as 0xRRGGBB by [y][x], or 0 if it is off: see docs/using/events.md."""
    data, bits = base64.b64decode(picture["dots"]), picture["bits"]
    colors = [0] + [int(color[1:], 16) for color in picture["palette"][1:]]
    width = picture["columns"] * picture["cell_width"]

    def color_at(x, y):
        bit = (y * width + x) * bits
        return colors[data[bit >> 3] >> (8 - bits - (bit & 7)) & ((1 << bits) - 1)]
    return [[color_at(x, y) for x in range(width)]
            for y in range(picture["rows"] * picture["cell_height"])]


class EventStream:
    """Gives (name, data) for each event, until the stream ends. Keywords are as for `connect`."""

    def __init__(self, daemon, path="/v1/events", **options):
        self._socket = connect(daemon, head("GET", path, **daemon.headers), **options)
        self.response = http.client.HTTPResponse(self._socket)
        self.response.begin()
        assert self.response.status == 200, self.response.read()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.response.close()
        self._socket.close()

    def __iter__(self):
        return self

    def __next__(self):
        name, comments = None, 0
        for line in self.response:
            key, _, value = line.decode().rstrip("\n").partition(": ")
            if key == "event":
                name = value
            elif key == "data":
                return name, json.loads(value)
            elif key == ":":
                comments += 1
                assert comments < 2, "the stream has carried nothing but comments"
        raise StopIteration

    def until(self, name, predicate=lambda data: True):
        """Reads up to the first such event, and gives all that it read."""
        events = []
        for event in self:
            events.append(event)
            if event[0] == name and predicate(event[1]):
                return events
        raise AssertionError(f"the stream ended with no such {name} event, after {events}")

    def wait_for(self, name, predicate=lambda data: True):
        return self.until(name, predicate)[-1][1]
