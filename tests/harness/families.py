"""What the families' tests share: writes that are waited for, and wall display frames."""

import re
import socket

from harness.daemon import TIMEOUT

# For the families whose manuals give no speed, wherever a test is not about pace.
FAST = 115200


def write(daemon, method, path, body, sign=None):
    """Sends JSON, waits until it is on the sign, and returns the answer."""
    answer = daemon.request(
        method, daemon.prefix(sign) + path, json=body, wait="shown", timeout=TIMEOUT)
    assert answer.status == 200 and answer.json["state"] in ("shown", "sent"), answer.text
    return answer.json


def draw(daemon, *lines, sign=None, **options):
    return write(daemon, "PUT", "/text", {"lines": lines, **options}, sign)


def change(daemon, sign=None, **settings):
    return write(daemon, "PATCH", "/settings", settings, sign)


def command(daemon, *commands, sign=None):
    """Runs typed commands, and returns their replies."""
    answer = daemon.post(daemon.prefix(sign) + "/commands", json={"commands": commands})
    assert answer.status == 200, answer.text
    return answer.json["replies"]


def send_raw(daemon, data):
    """Takes one whole turn on the raw port, and returns what the sign said."""
    with daemon.raw() as client:
        client.sendall(data)
        client.shutdown(socket.SHUT_WR)
        return client.makefile("rb").read()


def sections(signs):
    """{"desk": {"address": "B"}} as the text of a configuration file."""
    return "".join(
        f"[sign {name}]\n" + "".join(f"{key} = {value}\n" for key, value in keys.items())
        for name, keys in signs.items())


def wall_frame(body):
    """CR, the body, the sum of both as two hex digits, and LF."""
    start = b"\r" + body
    return start + b"%02X\n" % (sum(start) % 256)


def wall_bodies(traffic):
    """The body of each whole frame."""
    return re.findall(rb"\r([^\r\n]*)[0-9A-F]{2}\n", traffic)
