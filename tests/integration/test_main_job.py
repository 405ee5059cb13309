"""The main job: curl puts text on an EDF sign. What it shows is read from the panel."""

import fcntl
import os
import re

import pytest

COLUMNS_PER_PANEL = 8
# Relinquish Serial Bus and Request ID, after a 00 that ends whatever came before.
START_UP = bytes.fromhex("00 E1 34 00 11 00")
DIRECT_TRANSFER = re.compile(rb"\x00\x31\x01(.)(?=\x00)", re.DOTALL)


def say(daemon, text, query=""):
    answer = daemon.curl(f"/v1/text?wait=shown&timeout=30&{query}", "-d", text)
    assert (answer.status, answer.json["state"]) == (200, "shown"), answer.text


def padded(lines, width=24):
    return [line.ljust(width) for line in lines + [""] * (4 - len(lines))]


@pytest.mark.parametrize("panels, lines", [
    (1, ["Hello,", "world,", "and good", "morning"]),
    (2, ["Hello, world,", "and good morning"]),
    (3, ["Hello, world, and good", "morning"]),
])
def test_curl_puts_text_on_as_many_panels_as_there_are(start_rig, panels, lines):
    daemon, sim = start_rig(panels=panels)
    width = COLUMNS_PER_PANEL * panels

    say(daemon, "Hello, world, and good morning")
    assert sim.lines() == padded(lines, width)
    assert daemon.curl("/v1/screen.txt").text.splitlines() == padded(lines, width)
    wanted = {"link": "up", "driver": "edf", "simulated": False, "columns": width, "rows": 4}
    assert wanted.items() <= daemon.curl("/v1/status").json.items()
    assert wanted.items() <= daemon.curl("/v1/signs").json[0].items()
    assert daemon.curl("/healthz").status == 200

    assert sim.state()["host_baud"] == 12500
    assert sim.received().startswith(START_UP)
    assert bytes([0, 0x14, 0x34, panels, 0]) in sim.received(), "System Configure"

    say(daemon, "End", "color=red&align=right&valign=bottom&blink=true")
    screen = sim.screen()
    assert screen["lines"] == padded(["", "", "", "End".rjust(width)], width)
    assert screen["colors"][3][-3:] == ["red"] * 3
    assert screen["blink"][3][-3:] == [True] * 3

    say(daemon, "Go", "color=green&align=center")
    screen = sim.screen()
    assert screen["lines"] == padded(["Go".center(width)], width)
    assert (screen["colors"][0][width // 2], screen["blink"][0][width // 2]) == ("green", False)


def test_the_built_in_sign_is_three_panels(daemon):
    say(daemon, "Hello, world")
    assert daemon.lines() == padded(["Hello, world"])
    assert daemon.status()["simulated"] is True


def test_the_configuration_overrides_the_size_and_the_rate(start_rig):
    daemon, sim = start_rig(panels=3, baud=6250, settings={"sign.panels": 2, "sign.baud": 6250})
    say(daemon, "Sixteen columns only")
    assert [line[:16] for line in sim.lines()] == padded(["Sixteen columns", "only"], 16)
    assert sim.state()["host_baud"] == daemon.status()["baud"] == 6250


def test_only_what_changed_is_sent(rig):
    daemon, sim = rig

    def cost(text):
        before = len(sim.received())
        say(daemon, text)
        return sim.received()[before:]

    def sends_one_cell_and_then_nothing():
        say(daemon, "Lab 21.5\nHall 19.0")
        one_changed, none_changed = cost("Lab 21.5\nHall 19.7"), cost("Lab 21.5\nHall 19.7")
        # The ninth cell of the second line is at cursor position 24 + 9, or 21 in hex.
        return re.fullmatch(rb"\x21\x217\x00\x31\x01[^\x00]\x00", one_changed) and not none_changed

    # A heartbeat or a refresh may fall into any one try.
    assert any(sends_one_cell_and_then_nothing() for _ in range(10)), sim.received().hex(" ")
    assert sim.lines() == padded(["Lab 21.5", "Hall 19.7"])


def test_the_correlator_wraps_from_ff_to_01(start_rig):
    daemon, sim = start_rig(panels=3)
    for number in range(260):
        daemon.show(str(number))
        assert sim.text() == str(number)
    correlators = [match[0] for match in DIRECT_TRANSFER.findall(sim.received())]
    assert len(correlators) >= 260
    assert correlators == [1 + count % 255 for count in range(len(correlators))]


def test_the_port_is_locked_for_as_long_as_the_daemon_runs(start_sim, start_daemon):
    sim = start_sim()
    port = os.open(sim.path, os.O_RDWR | os.O_NOCTTY)

    def is_exclusive():
        tiocgexcl = 0x80045440
        return any(fcntl.ioctl(port, tiocgexcl, bytes(4)))

    try:
        daemon = start_daemon({"sign.device": sim.path})
        assert is_exclusive()
        with pytest.raises(BlockingIOError):
            fcntl.flock(port, fcntl.LOCK_EX | fcntl.LOCK_NB)
        daemon.stop()
        assert not is_exclusive()
        fcntl.flock(port, fcntl.LOCK_EX | fcntl.LOCK_NB)
    finally:
        os.close(port)


def test_bad_input_leaves_the_sign_as_it_is(rig):
    daemon, sim = rig
    say(daemon, "Steady")
    for body, status, words in [
        (b'{"text": "Broken"', 400, "line 1"),
        (b'{"text": "Typo", "colur": "red"}', 400, "color"),
        (b"x" * (64 * 1024 + 1), 413, "64 KiB"),
    ]:
        answer = daemon.curl("/v1/text", "--data-binary", "@-", stdin=body)
        assert answer.status == status and words in answer.json["detail"]
    # Whatever had been accepted would be on the sign before this is.
    assert daemon.patch("/v1/settings", json={"brightness": 50}, wait="shown").status == 200
    assert sim.text() == "Steady"
