"""Flashing, brightness, glyphs, the font and the self-test of an EDF sign."""

import os
import time

import pytest

from harness.daemon import wait_until
from harness.edf import art, change, commands_in, light, lit_dots, order, play, shared_rig
from harness.sim import program
from harness.web import EventStream, assert_problem, decode_picture

BLOCK, DARK = [0x1F] * 7, [0] * 7
ODD_A = [0x10, 0x08, 0x04, 0x02, 0x01, 0x15, 0x0A]

shared = shared_rig(panels=3, speed=4)


@pytest.fixture
def sign(shared):
    daemon, sim = shared
    change(daemon, power=None, brightness=None, palette=None, buffered_palette=None,
           auto_flash=None)
    hold_clocks(sim)
    return shared


def hold_clocks(sim, active=None):
    for clock, name in enumerate("ab", 1):
        sim.flash(clock, "active" if name == active else "inactive")


def hue(sim):
    """Of the first cell, which holds a block."""
    dot = sim.picture()[0][0]
    red, green = dot >> 16, dot >> 8 & 0xFF
    if not dot:
        return "off"
    return "red" if red > 2 * green else "green" if green > 2 * red else "yellow"


def assert_follows_clocks(sim, read, rest, a, b):
    for active, wanted in ("a", a), (None, rest), ("b", b):
        hold_clocks(sim, active)
        sim.wait_for(lambda: read(sim) == wanted, what=f"{wanted} with clock {active}")


# Attributes

@pytest.mark.parametrize("style, rest, a, b", [
    ({"blink": "a"}, "yellow", "off", "yellow"),
    ({"blink": "b", "color": "reverse-yellow"}, "yellow", "yellow", "off"),
    ({"blink": "both", "color": "green"}, "green", "off", "off"),
    ({"color": "red", "flash_color": "green"}, "red", "green", "red"),
    ({"color": "green", "flash_color": "reverse-yellow", "flash_phase": "b"},
     "green", "green", "yellow"),
    ({"color": "red", "flash_color": "green", "flash_phase": "b", "blink": "a"},
     "red", "off", "green"),
])
def test_the_leds_follow_the_clock_that_was_asked_for(sign, style, rest, a, b):
    daemon, sim = sign
    play(daemon, {"text": "█", **style})
    assert_follows_clocks(sim, hue, rest, a, b)


def test_every_pair_of_colours_flashes_as_the_manuals_table_has_it(sign):
    daemon, sim = sign
    table = {
        "reverse-yellow": {"red": 0x10, "green": 0x20, "yellow": 0x30},
        "red": {"reverse-yellow": 0x11, "yellow": 0x21, "green": 0x31},
        "green": {"yellow": 0x12, "reverse-yellow": 0x22, "red": 0x32},
        "yellow": {"green": 0x13, "red": 0x23, "reverse-yellow": 0x33},
    }
    play(daemon, {"lines": [[{"text": "x", "color": first, "flash_color": second} for second in row]
                            for first, row in table.items()]})
    attributes = [row[:3] for row in sim.screen()["attributes"]]
    assert attributes == [list(row.values()) for row in table.values()]


def test_a_cursor_and_a_glyph_of_two_frames_toggle_on_their_own_clocks(sign):
    daemon, sim = sign
    daemon.put("/v1/glyphs/wag", json={"rows": ["#...."] * 7, "alternate_rows": ["....#"] * 7})
    play(daemon, {"lines": [[{"text": " ", "cursor": True}, {"glyph": "wag", "flash_phase": "b"}]]})
    left, right = [0x10] * 7, [0x01] * 7
    assert_follows_clocks(sim, lambda _: (lit_dots(sim, 0), lit_dots(sim, 1)),
                          (DARK, left), (BLOCK, left), (DARK, right))


def test_without_auto_flash_nothing_blinks(sign):
    daemon, sim = sign
    play(daemon, {"text": "█", "blink": True})
    hold_clocks(sim, "a")
    sim.wait_for(lambda: hue(sim) == "off")
    change(daemon, auto_flash=False)
    assert hue(sim) == "yellow"


# Light

def test_power_off_blanks_without_stopping_the_scan_and_on_brings_the_page_back(sign):
    daemon, sim = sign
    daemon.show("lit")
    change(daemon, power=False)
    assert not any(map(any, sim.picture())) and sim.unit()["panel_scanning"] == [1, 1, 1]
    change(daemon, power=True)
    assert sim.text() == "lit"


def test_the_presets_lean_as_their_names_say(sign):
    daemon, sim = sign
    change(daemon, palette="orange")
    green1, red2, green2, red1 = light(sim)
    assert red1 == red2 == [36] * 7 and max(green1 + green2) < 18
    change(daemon, palette="lime")
    green1, red2, green2, red1 = light(sim)
    assert green1 == green2 == [36] * 7 and max(red1 + red2) < 18

    # The manual wants the two yellows mirrored for a roll through both.
    change(daemon, palette="sunset")
    green1, red2, green2, red1 = light(sim)
    assert green1 == [36, 30, 24, 18, 12, 6, 3] == green2[::-1] and red1 == red2 == [36] * 7


def test_brightness_scales_a_palette_and_keeps_it(sign):
    daemon, sim = sign
    change(daemon, palette={"red": 100, "green": 50})
    for brightness, red, green in (34, 14, 7), (1, 3, 3), (100, 36, 18):
        change(daemon, brightness=brightness)
        assert light(sim) == [[green] * 7, [red] * 7] * 2


def test_a_transpose_brings_in_the_buffered_palette_until_the_settings_are_written(sign):
    daemon, sim = sign
    change(daemon, buffered_palette={"red": 25, "green": 50})
    play(daemon, {"effect": "0x60", "cycles": 1, "step_ms": 10})
    assert light(sim) == [[18] * 7, [9] * 7, [36] * 7, [36] * 7]
    change(daemon, brightness=100)
    assert light(sim) == [[36] * 7] * 4


@pytest.mark.parametrize("body, words", [
    ({"brightness": 101}, "0 to 100"),
    ({"palette": {"red": 101, "green": 0}}, "0 to 100"),
    ({"palette": "sunsat"}, '"sunset"'),
    ({"auto_flash_ms": 2550}, "10 to 2540"),
    ({"flash_hz": 21}, "0.1 to 20"),
])
def test_a_setting_out_of_range_is_refused_with_the_range(shared, body, words):
    assert_problem(shared[0].patch("/v1/settings", json=body), 400, words)


# Glyphs and the font

def test_the_built_in_glyphs_reach_the_leds_as_they_are_listed(sign):
    daemon, sim = sign
    names = ["arrow-up", "arrow-down", "arrow-left", "arrow-right", "tick", "cross",
             "bar-2", "level-3"]
    play(daemon, {"lines": [[{"glyph": name} for name in names]]})
    for column, name in enumerate(names):
        assert art(lit_dots(sim, column)) == daemon.get(f"/v1/glyphs/{name}").json["rows"][:7]
    assert art(lit_dots(sim, 6)) == ["##..."] * 7


def test_31_glyphs_show_at_once_and_the_32nd_falls_back_with_a_warning(sign):
    daemon, sim = sign
    shapes = [[number, 0x15, 0x0A, 0x15, 0x0A, 0x15, 0x0A] for number in range(32)]
    for number, shape in enumerate(shapes):
        glyph = {"rows": art(shape), "fallback": "?"}
        assert daemon.put(f"/v1/glyphs/g{number}", json=glyph).status == 202
    spans = [{"glyph": f"g{number}"} for number in range(32)]
    answer = play(daemon, {"lines": [spans[:16], spans[16:]]})

    shown = [dots[:7] for row in sim.screen()["dots"][:2] for dots in row[:16]]
    assert sum(dots == shape for dots, shape in zip(shown, shapes)) == 31
    assert sim.text().count("?") == 1 and answer["warnings"]


def give_odd_font(sim):
    sim.command("rom-glyph", ord("A"), bytes([*ODD_A, 0]).hex())


def font_of(daemon):
    return {each["code"]: each["rows"] for each in daemon.get("/v1/font").json["characters"]}


def previewed_dots(daemon):
    with EventStream(daemon) as events:
        rows = decode_picture(events.wait_for("screen")["picture"])[:7]
    return [sum(16 >> x for x in range(5) if row[x]) for row in rows]


def test_the_font_is_fetched_from_an_idle_sign_and_kept(start_rig):
    daemon, sim = start_rig(panels=1, speed=10)
    give_odd_font(sim)
    daemon.show("A")
    assert previewed_dots(daemon) != ODD_A == lit_dots(sim, 0)

    wait_until(lambda: "3e 34 01" in commands_in(sim.received()), 90, "30 s of quiet and a dump")
    wait_until(lambda: previewed_dots(daemon) == ODD_A)
    daemon.restart()
    daemon.show("A")
    assert previewed_dots(daemon) == ODD_A
    assert commands_in(sim.received()).count("3e 34 01") == 1


def test_a_dump_on_request_becomes_the_font_too(start_rig):
    daemon, sim = start_rig(panels=1, speed=10)
    give_odd_font(sim)
    [dump] = order(daemon, "dump-characters")
    assert [each["code"] for each in dump["characters"]] == list(range(0x01, 0x100))
    daemon.restart()
    assert font_of(daemon) == {code: art(sim.glyph(code)) for code in range(0x20, 0x100)}
    assert font_of(daemon)[ord("A")] == art(ODD_A)


# The self-test

def test_the_self_test_covers_dots_colours_contrast_and_characters_and_goes_back(sign):
    daemon, sim = sign
    daemon.show("content")
    test = daemon.post("/v1/selftest").json
    shapes, colors, contrasts, codes = set(), set(), set(), set()

    # A busy machine may miss a step, so the test is run until each has been seen.
    def seen_all():
        nonlocal test
        screen = sim.screen()
        shapes.add(tuple(screen["dots"][3][23][:7]))
        colors.add(screen["colors"][0][0])
        contrasts.add(screen["contrast"])
        codes.update(*screen["codes"])
        if daemon.get(f"/v1/queue/{test['id']}").status != 404:
            time.sleep(0.1)
            return False
        if sweeps <= shapes and len(colors) == 4 and len(contrasts) >= 4 and characters <= codes:
            return True
        test = daemon.post("/v1/selftest").json

    sweeps = {tuple(0x1F * (y == row) for y in range(7)) for row in range(7)}
    sweeps |= {(1 << x,) * 7 for x in range(5)}
    characters = set(range(0x21, 0x7F)) | set(range(0x80, 0xFF))
    wait_until(seen_all, 90, lambda: f"{sweeps - shapes} {colors} {contrasts} {characters - codes}")
    sim.wait_for(lambda: (sim.text(), sim.unit()["contrast"]) == ("content", 36))


# The flash clock

def start_on_adapter(start_rig, log, **settings):
    """`log` gets H or L for each change of DTR: see harness/adapter.c."""
    log.touch()
    env = {"LD_PRELOAD": program("tests/adapter.so"), "ADAPTER_LOG": log,
           "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
    settings = {f"sign.{key}": value for key, value in {"flash_hz": 20, **settings}.items()}
    return start_rig(panels=1, speed=4, settings=settings, daemon_options={"env": env})


def wait_for_toggling(log):
    before = len(log.read_text())
    wait_until(lambda: "HLHL" in log.read_text()[before:], what="DTR to toggle")


def test_dtr_toggles_or_is_held_at_either_level(start_rig, tmp_path):
    log = tmp_path / "dtr"
    daemon, sim = start_on_adapter(start_rig, log)
    wait_for_toggling(log)
    for hold, level in ("active", "H"), ("inactive", "L"):
        change(daemon, flash_hold=hold)
        held = log.read_text()
        order(daemon, "request-id")  # which lasts for a dozen edges
        assert log.read_text() == held and held.endswith(level)
    change(daemon, flash_hold="running")
    wait_for_toggling(log)


def test_standby_stops_dtr_and_waking_repaints_a_sign_that_has_lost_everything(start_rig, tmp_path):
    log = tmp_path / "dtr"
    daemon, sim = start_on_adapter(start_rig, log, standby="yes")
    daemon.show("awake")
    change(daemon, power=False)
    daemon.wait_for_status(standby=True, link="up")
    wait_until(lambda: log.read_text().endswith("L"))
    assert_problem(daemon.post("/v1/commands", json={"command": "request-id"}), 409, "standby")

    sim.fault("reboot")
    change(daemon, power=True)
    wait_for_toggling(log)
    assert (sim.text(), daemon.status()["standby"]) == ("awake", False)


def test_an_external_clock_blinks_the_sign_and_cannot_be_set(start_rig, tmp_path):
    log = tmp_path / "dtr"
    daemon, sim = start_on_adapter(start_rig, log, flash_clock="external")
    daemon.show("█", blink="true")
    assert_follows_clocks(sim, hue, "yellow", "off", "yellow")
    assert any("flash_hz" in warning for warning in change(daemon, flash_hz=5)["warnings"])
    assert "L" not in log.read_text()


def test_a_software_clock_blinks_a_sign_that_has_no_clock(start_rig):
    settings = {"sign.flash_clock": "software", "sign.flash_hz": 5}
    daemon, sim = start_rig(panels=1, flash_hz=0, settings=settings)
    play(daemon, {"lines": [[{"text": "█", "color": "red", "flash_color": "green"},
                             {"text": "x", "blink": True}]]})
    for color, text in [("red", "█x"), ("green", "█")] * 2:
        sim.wait_for(lambda: (hue(sim), sim.text()) == (color, text))

    for hold, color, text in ("active", "green", "█"), ("inactive", "red", "█x"):
        change(daemon, flash_hold=hold)
        sim.wait_for(lambda: (hue(sim), sim.text()) == (color, text))
