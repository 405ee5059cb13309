"""POST /preview: frames from a temporary software sign, for every driver, and their limits."""

import base64
import http.client
import json
import re
import signal
from contextlib import ExitStack, closing

import pytest

from harness.daemon import Daemon, wait_until

SIGNS = """
[sign]
device = sim
[sign tiles]
driver = qedd9008
device = sim:2
[sign hall]
driver = walldisplay
device = sim:3
[sign lobby]
driver = walldisplay
device = sim:3
address = B
model = WD1x8
[sign desk]
driver = edc
device = sim:4
"""
LONG = {"text": "0123456789" * 2, "effect": "line-scroll-left"}


@pytest.fixture(scope="module")
def signs():
    with Daemon(config=SIGNS) as daemon:
        yield daemon


def preview(daemon, body, sign=None):
    answer = daemon.post(daemon.prefix(sign) + "/preview", json=body)
    assert answer.status == 200, answer.text
    return answer.json


def first_cell(frame):
    """Its dots, as the font's rows are written."""
    picture = frame["picture"]
    bits = "".join(f"{byte:08b}" for byte in base64.b64decode(picture["dots"]))
    dots = ["#" if "1" in index else "." for index in re.findall("." * picture["bits"], bits)]
    width = picture["columns"] * picture["cell_width"]
    return ["".join(dots[y * width + x] for x in range(5)) for y in range(picture["cell_height"])]


def shape_of(daemon, character, sign=None):
    font = daemon.get(daemon.prefix(sign) + "/font").json["characters"]
    return next(entry["rows"] for entry in font if entry["char"] == character)


def start_post(stack, daemon, path, body):
    connection = stack.enter_context(
        closing(http.client.HTTPConnection(*daemon.address, timeout=120))
    )
    connection.request("POST", path, json.dumps(body))
    return connection


@pytest.mark.parametrize("sign", ["main", "tiles", "hall", "lobby", "desk"])
def test_a_preview_goes_from_old_to_new_content_and_the_sign_is_left_alone(signs, sign):
    signs.show("Real", sign=sign)
    log, status = signs.log(), signs.status(sign)
    recording = preview(signs, {"text": "New", "effect": "char-wipe-right", "over": "Old"}, sign)

    frames = recording["frames"]
    assert first_cell(frames[0]) == shape_of(signs, "O", sign)
    assert first_cell(frames[-1]) == shape_of(signs, "N", sign)
    assert frames[0]["picture"]["columns"] == status["columns"]
    times = [frame["at_ms"] for frame in frames]
    assert times[0] == 0 and times == sorted(set(times)) and times[-1] < recording["length_ms"]
    assert recording["complete"] and recording["lines"][0].strip() == "New"

    assert signs.lines(sign)[0].strip() == "Real"
    assert signs.status(sign)["showing"] == status["showing"]
    assert signs.log() == log


def test_a_preview_has_25_frames_a_second_for_as_long_as_its_effect_takes(signs):
    # 24 characters of 5 dots scroll in, a dot every 20 ms.
    recording = preview(
        signs, {"text": "0123456789" * 2 + "ABCD", "effect": "scroll-left", "step_ms": 20}
    )
    times = [frame["at_ms"] for frame in recording["frames"][1:]]
    assert {later - earlier for earlier, later in zip(times, times[1:])} == {40}
    assert times[-1] - times[0] == pytest.approx(2400, abs=80)


def test_a_preview_has_every_screen_of_a_long_text(signs):
    recording = preview(signs, "A\nB\nC", "lobby")
    cells = [first_cell(frame) for frame in recording["frames"][1:4]]
    assert cells == [shape_of(signs, letter, "lobby") for letter in "ABC"]


def test_it_has_the_values_glyphs_palette_and_size_of_a_real_sign_even_while_that_is_off(start_rig):
    daemon, _ = start_rig(panels=2)
    stairs = ["#....", "##...", "###..", "####.", "#####", ".....", "....."]
    daemon.put("/v1/glyphs/stairs", json=stairs)
    daemon.put("/v1/values/temp", "21.50")
    body = {"lines": [[{"glyph": "stairs"}, {"value": "temp"}]]}
    plain = preview(daemon, body)["frames"][-1]["picture"]["palette"]
    daemon.patch("/v1/settings", json={"palette": "sunset", "power": False, "brightness": 0})

    recording = preview(daemon, body)
    last = recording["frames"][-1]
    assert recording["lines"][0][1:].strip() == "21.50"
    assert first_cell(last) == stairs
    assert last["picture"]["columns"] == 16
    assert len(last["picture"]["palette"]) > len(plain) == 2


def test_it_works_while_the_link_is_down(start_daemon, tmp_path):
    daemon = start_daemon({"sign.device": tmp_path / "ttyUSB0"}, wait_for_link=False)
    assert first_cell(preview(daemon, "Hi")["frames"][-1]) == shape_of(daemon, "H")


@pytest.mark.parametrize(
    "body, field",
    [
        ({"text": "x", "color": "mauve"}, "color"),
        ({"text": "x", "over": {"color": "mauve", "text": "y"}}, "over"),
        ({"text": "x", "ttl": 5}, "ttl"),
    ],
)
def test_a_mistake_is_refused_by_its_field(signs, body, field):
    answer = signs.post("/v1/preview", json=body)
    assert (answer.status, answer.json["field"]) == (400, field)


def test_a_preview_is_cut_at_30_seconds_or_512_kib(signs):
    still = preview(signs, {"text": "x", "pause": "1h"})
    assert (still["complete"], still["length_ms"], len(still["frames"])) == (False, 30_000, 2)

    rows = [[{"text": "0123456789", "color": "red"}, {"text": "ABCDEFGHIJ", "color": "green"}, "#"]]
    busy = signs.post(
        "/v1/preview", json={"steps": [{"lines": rows, "effect": "scroll-left"}] * 20}
    )
    assert not busy.json["complete"] and busy.json["length_ms"] < 30_000
    assert 512 * 1024 <= len(busy.body) < 520 * 1024


def test_the_sign_goes_first_and_only_eight_previews_wait(start_daemon):
    daemon = start_daemon({"log.level": "debug"})
    with ExitStack() as stack:
        # They all arrive at once, however slow this machine is at sending them.
        daemon.process.send_signal(signal.SIGSTOP)
        previews = [start_post(stack, daemon, "/v1/preview", LONG) for _ in range(9)]
        write = start_post(stack, daemon, "/v1/text?wait=shown&timeout=60", {"text": "First"})
        daemon.process.send_signal(signal.SIGCONT)
        assert write.getresponse().status == 200
        assert sorted(each.getresponse().status for each in previews) == [200] * 8 + [429]
    assert re.findall(r"HTTP 200 for POST (\S+)", daemon.log())[-1] == "/preview"


def test_previews_end_cleanly_when_their_clients_leave_or_the_daemon_stops(daemon):
    with ExitStack() as stack:
        for _ in range(8):
            start_post(stack, daemon, "/v1/preview", LONG)
        daemon.status()
    wait_until(lambda: daemon.post("/v1/preview", "x").status == 200, what="room for a preview")

    with ExitStack() as stack:
        previews = [start_post(stack, daemon, "/v1/preview", LONG) for _ in range(4)]
        daemon.status()
        daemon.stop()
        assert {each.getresponse().status for each in previews} <= {200, 503}
