"""One suite for all four drivers: the same requests, and what the panel at the far end shows."""

import struct
from dataclasses import dataclass

import pytest

from harness.families import FAST, change, command, draw, send_raw, wall_frame, write
from harness.web import assert_problem


@dataclass
class Family:
    """A sign of 24 columns, and what its manual says of it."""

    driver: str
    sim: dict
    settings: dict
    rows: int
    features: set
    colors: list
    user_glyphs: int
    raw: bytes  # these bytes, and these commands, put "raw" on a blank sign
    commands: list

    @property
    def done(self):
        return "shown" if "acknowledge" in self.features else "sent"


LED_FEATURES = {"blink", "second-clock", "brightness", "flash-clock"}
FAMILIES = [
    Family(
        "edf", {"panels": 3, "speed": 4}, {}, rows=4,
        features=LED_FEATURES | {
            "acknowledge", "effects", "flash-color", "toggle", "palette", "auto-flash"},
        colors=["yellow", "red", "green", "reverse-yellow"], user_glyphs=31,
        raw=b"\x21\x01raw\x00\x31\x01\x07\x00",
        commands=[{"command": "load-text", "text": "raw"},
                  {"command": "transfer-effect", "effect": "direct"}],
    ),
    Family(
        "qedd9008", {"tiles": 3}, {}, rows=4,
        features=LED_FEATURES | {"reveal"}, colors=["yellow", "red", "green"], user_glyphs=0,
        raw=b"\x01\x80raw",
        commands=[{"command": "write-text", "text": "raw"}],
    ),
    Family(
        "walldisplay", {"display": "A:WD2x24", "baud": FAST}, {"sign.baud": FAST}, rows=2,
        features={"blink"}, colors=[], user_glyphs=0,
        raw=wall_frame(b"AO0001" + b"raw".ljust(48)) + b"\rZD0013C\n",
        commands=[{"command": "load-text", "text": "raw"}, {"command": "show"}],
    ),
    Family(
        "edc", {"edc_version": "0x0566", "baud": FAST}, {"sign.baud": FAST}, rows=4,
        features={"acknowledge", "backlight", "cursor"}, colors=[], user_glyphs=128,
        raw=b"\0\1\0\0\0\3\0r\0\3\0a\0\3\0w",
        commands=[{"command": "reset-control"}, {"command": "write-display", "text": "raw"}],
    ),
]


@pytest.fixture(params=FAMILIES, ids=lambda family: family.driver)
def family(request):
    return request.param


@pytest.fixture
def rig(start_rig, family):
    return start_rig(family.driver, settings=family.settings, **family.sim)


def test_the_status_lists_the_size_and_the_capabilities(rig, family):
    status = rig.daemon.status()
    assert (status["driver"], status["link"], status["simulated"]) == (family.driver, "up", False)
    assert (status["columns"], status["rows"]) == (24, family.rows)
    can = status["capabilities"]
    assert set(can["features"]) == family.features
    assert (can["colors"], can["user_glyphs"]) == (family.colors, family.user_glyphs)


def test_text_is_laid_out_and_is_shown_only_on_a_sign_that_answers(rig, family):
    daemon, sim = rig
    answer = daemon.curl("/v1/text?wait=shown", "-d", "The quick brown fox jumps over the dog")
    assert (answer.status, answer.json["state"]) == (200, family.done)
    sim.wait_for_lines(["The quick brown fox", "jumps over the dog"])

    daemon.show("corner", align="right", valign="bottom")
    sim.wait_for_lines([""] * (family.rows - 1) + ["corner".rjust(24)])
    draw(daemon, ["left", {"text": "right", "align": "right"}], {"text": "mid.", "align": "center"})
    sim.wait_for_lines(["left" + "right".rjust(20), "mid.".center(24)])

    # Each of these bytes would start or end a command on one of the signs.
    daemon.show("a\x01\x02\x04\x05\x06\x0e\x0fb\rZD0013C")
    sim.wait_for_lines(["ab", "ZD0013C"])

    change(daemon, power=False)
    sim.wait_for_lines([])
    change(daemon, power=True)
    sim.wait_for_lines(["ab", "ZD0013C"])


def test_pages_and_screenfuls_take_turns_and_a_message_interrupts_them(rig, family):
    daemon, sim = rig
    rows = [f"row {row}" for row in range(family.rows + 1)]
    daemon.put("/v1/pages/long", json={"lines": rows, "duration": 0.3})
    daemon.put("/v1/pages/short", "short", duration=0.3)
    for screen in rows[:-1], rows[-1:], ["short"]:
        sim.wait_for_lines(screen)

    alarm = {"text": "Door open", "priority": "critical", "key": "door", "hold": True}
    assert write(daemon, "POST", "/messages", alarm)["state"] == family.done
    sim.wait_for_lines(["Door open"])
    daemon.delete("/v1/pages/long")
    daemon.delete("/v1/messages/door")
    sim.wait_for_lines(["short"])


def test_values_and_bars_follow_what_is_written(rig, family):
    daemon, sim = rig
    draw(daemon, ["Lab ", {"value": "temp", "width": 5, "align": "right"}],
         {"bar": "load", "width": 10})
    sim.wait_for_text("Lab    --")

    write(daemon, "PATCH", "/values", {"temp": 21.5, "load": 0.44})
    sim.wait_for_text("Lab  21.5")
    # 22 dots of 50: four cells, and two dots that only a user glyph can show.
    cells = sim.wait_for(lambda: any((row := sim.screen()["dots"][1])[3]) and row)
    assert cells[0] == cells[1] == cells[2] == cells[3]
    assert cells[4][3] == (0b11000 if family.user_glyphs else 0)
    assert not any(map(any, cells[5:]))


def test_a_wipe_ends_on_its_text_and_a_ticker_rolls_under_a_still_line(rig, family):
    daemon, sim = rig
    native = "effects" in family.features
    effects = {effect["name"]: effect["support"] for effect in daemon.get("/v1/effects").json}
    assert (effects["wipe-right"], effects["fade"]) == (
        ("native", "native") if native else
        ("imitated", "imitated" if "brightness" in family.features else "none"))

    daemon.show("o" * 24)
    wipe = {"text": "x" * 24, "effect": "wipe-right", "step_ms": 100}
    answer = daemon.post("/v1/queue", json=wipe).json
    assert bool(answer["warnings"]) != native
    partial = sim.wait_for(lambda: (line := sim.lines()[0]).startswith("x") and line)
    assert native or partial.lstrip("x").strip("o") == "" and partial.endswith("o")
    daemon.delete("/v1/queue")
    daemon.show("y" * 24, effect="wipe-right", step_ms=10)
    sim.wait_for_lines(["y" * 24])

    text = "abcdefghijklmnopqrstuvwxyz0123456789"
    daemon.show("NEWS\n" + text, overflow="scroll", step_ms=10)
    lines = sim.wait_for(lambda: "0123" in (lines := sim.lines())[1] and lines)
    assert lines[0].rstrip() == "NEWS"


def test_what_the_sign_cannot_do_degrades_with_a_warning(rig, family):
    daemon, sim = rig
    assert daemon.show("plain")["warnings"] == []

    assert bool(daemon.show("green", color="green")["warnings"]) != bool(family.colors)
    sim.wait_for_text("green")
    if family.colors:
        assert sim.screen()["colors"][0][:5] == ["green"] * 5

    assert bool(daemon.show("Łuk")["warnings"]) != bool(family.user_glyphs)
    first = sim.wait_for_text("uk")[0][0]
    assert first >= "\ue000" if family.user_glyphs else first == "L"

    assert bool(change(daemon, brightness=50)["warnings"]) != ("brightness" in family.features)
    assert bool(change(daemon, backlight=False)["warnings"]) != ("backlight" in family.features)
    fade = write(daemon, "POST", "/queue", {"effect": "fade", "step_ms": 10})
    assert bool(fade["warnings"]) != ("brightness" in family.features)

    daemon.show("now", blink=True)
    sim.wait_for_text("now")
    for lit in True, False, True:
        sim.wait_for(lambda: any(map(any, sim.picture())) == lit)


def test_commands_and_a_raw_client_draw_until_the_next_write(rig, family):
    daemon, sim = rig
    daemon.show("")
    replies = command(daemon, *family.commands)
    assert [reply["command"] for reply in replies] == [each["command"] for each in family.commands]
    sim.wait_for_lines(["raw"])
    misspelt = family.commands[0]["command"] + "x"
    assert_problem(daemon.post("/v1/commands", json={"command": misspelt}), 400,
                   f'"{family.commands[0]["command"]}"')

    daemon.show("")
    sim.wait_for_lines([])
    before = len(sim.received())
    send_raw(daemon, family.raw)
    sim.wait_for_lines(["raw"])
    assert family.raw in sim.received()[before:]
    assert daemon.lines()[0].rstrip() == "raw"
    daemon.show("ok")
    sim.wait_for_lines(["ok"])


def test_the_preview_is_the_panel_and_a_replug_brings_the_text_back(rig, family, tmp_path):
    daemon, sim = rig
    daemon.show("Preview\nsecond line")
    sim.wait_for_lines(["Preview", "second line"])
    sim.wait_for(lambda: daemon.lines() == sim.lines())
    sim.png(tmp_path / "panel.png")
    assert daemon.get("/v1/screen.png").body == (tmp_path / "panel.png").read_bytes()

    sim.unplug()
    assert daemon.wait_for_status(link="down")["reason"]
    answer = daemon.post("/v1/text", "meanwhile").json
    assert (answer["state"], answer["reason"]) == ("waiting", "link down")
    sim.fault("reboot")
    sim.replug()
    sim.wait_for_lines(["meanwhile"])


def test_each_family_can_be_simulated(start_daemon, family):
    daemon = start_daemon(args=["--device", "sim", "--driver", family.driver])
    assert daemon.show("Hello")["state"] == family.done
    status = daemon.status()
    assert (status["driver"], status["simulated"]) == (family.driver, True)
    assert daemon.lines()[0].rstrip() == "Hello"
    width, height = struct.unpack(">II", daemon.get("/v1/screen.png", pitch=2).body[16:24])
    assert width >= 2 * 5 * status["columns"] and height >= 2 * 7 * status["rows"]
