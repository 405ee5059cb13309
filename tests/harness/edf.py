"""What the tests of an EDF sign share."""

import pytest

from harness.daemon import TIMEOUT, Daemon
from harness.sim import Sim

PLANES = ("green1", "red2", "green2", "red1")


def shared_rig(settings=None, **sim_options):
    """A fixture for a whole file. A test that uses it starts from whatever the last one left."""
    @pytest.fixture(scope="module")
    def fixture():
        with Sim(**sim_options) as sim:
            with Daemon({"sign.device": sim.path, **(settings or {})}) as daemon:
                yield daemon, sim
    return fixture


def assert_shown(answer):
    assert (answer.status, answer.json.get("state")) == (200, "shown"), answer.text
    return answer.json


def play(daemon, body):
    return assert_shown(daemon.post("/v1/queue", json=body, wait="shown", timeout=TIMEOUT))


def change(daemon, **settings):
    return assert_shown(daemon.patch("/v1/settings", json=settings, wait="shown", timeout=TIMEOUT))


def order(daemon, *commands):
    """Gives the commands, each a name or a name and its fields, and returns their replies."""
    body = [{"command": each} if isinstance(each, str) else {"command": each[0], **each[1]}
            for each in commands]
    answer = daemon.post("/v1/commands", json=body)
    assert answer.status == 200, answer.text
    return answer.json["replies"]


def light(sim):
    """The contrast of each row, for green 1, red 2, green 2 and red 1."""
    unit = sim.unit()
    return [unit[plane] for plane in PLANES]


def lit_dots(sim, column, row=0):
    """One cell as it is lit at this instant, with bit 4 leftmost."""
    rows = sim.picture()[7 * row:7 * row + 7]
    return [sum(16 >> x for x in range(5) if dots[5 * column + x]) for dots in rows]


def art(dots):
    return [f"{row:05b}".replace("0", ".").replace("1", "#") for row in dots[:7]]


def commands_in(stream):
    """The commands in some bytes, each in hex."""
    return [command.hex(" ") for command in stream.split(b"\0") if command]
