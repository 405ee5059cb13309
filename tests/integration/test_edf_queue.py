"""The effect queue and the ticker on three EDF panels of unequal speed."""

import re

import pytest

from harness.edf import assert_shown, commands_in, light, play, shared_rig
from harness.web import assert_problem

FULL = [[36] * 7] * 4

shared = shared_rig(panels=3, slow_ppm=(0, 20000, 50000), speed=4)


@pytest.fixture
def sign(shared):
    daemon, sim = shared
    assert_shown(daemon.delete("/v1/queue", wait="shown"))
    daemon.show("page")
    yield shared
    assert sim.breaches() == []


def cancel(daemon, sequence):
    assert_shown(daemon.delete(f"/v1/queue/{sequence['id']}", wait="shown"))


def test_a_sequence_repeats_in_order_and_its_last_step_stays_until_the_next_write(sign):
    daemon, sim = sign
    before = len(sim.received())
    play(daemon, {"repeat": 2, "steps": [
        {"text": "one", "effect": "0x10", "step_ms": 20},
        {"pause": 0.05},
        {"palette": {"red": 100, "green": 50}},
        {"effect": "0x24", "cycles": 3, "step_ms": 10},
        {"text": "two", "effect": "0x2B", "step_ms": 30},
    ]})
    effects = [command[:5] + command[8:] for command in commands_in(sim.received()[before:])
               if re.match("32|31 (?!01)", command)]
    assert effects == ["31 10 02", "32 24 01 03", "31 2b 03"] * 2
    assert daemon.get("/v1/queue").json == []
    assert (sim.text(), light(sim)) == ("two", [[18] * 7, [36] * 7] * 2)

    daemon.show("page")
    assert (sim.text(), light(sim)) == ("page", FULL)


def test_what_a_sequence_left_gives_way_when_a_page_is_due(sign):
    daemon, sim = sign
    daemon.show("page", duration=1)
    play(daemon, {"text": "VISITOR"})
    assert b"VISITOR" in sim.received()
    sim.wait_for_text("page")


def test_the_next_frame_is_loaded_while_the_effect_runs(sign):
    daemon, sim = sign
    steps = [{"text": "first", "effect": "wipe-down", "step_ms": 10}, {"text": "AHEAD"}]

    # On a busy machine the effect may end before the daemon has run again.
    def loaded_before_the_poll():
        before = len(sim.received())
        play(daemon, {"steps": steps})
        sent = sim.received()[before:]
        return sent.index(b"\0\x31\x60") < sent.index(b"AHEAD") < sent.index(b"\0\x15\x02")
    sim.wait_for(loaded_before_the_poll)


@pytest.mark.parametrize("effect", ["scroll-left", "dissolve", "0x34"])
def test_a_long_effect_is_aborted_and_leaves_no_stray_dot(sign, effect):
    daemon, sim = sign
    page = sim.picture()
    step = {"text": "█" * 96, "effect": effect, "step_ms": 1500}
    sequence = daemon.post("/v1/queue", json=step).json
    sim.wait_for(lambda: sim.picture() != page)
    assert sim.unit()["busy"]
    cancel(daemon, sequence)
    assert sim.picture() == page and not sim.unit()["busy"]


def test_a_cancelled_fade_leaves_every_panel_bright_and_the_next_sequence_runs(sign):
    daemon, sim = sign
    step = {"effect": "fade", "from": 9, "cycles": 255, "step_ms": 500}
    fade = daemon.post("/v1/queue", json=step).json
    daemon.post("/v1/queue", json={"text": "next"})
    sim.wait_for(lambda: max(sim.unit()["panel_contrast"]) <= 9)
    cancel(daemon, fade)
    sim.wait_for_text("next")
    assert (light(sim), sim.unit()["panel_contrast"]) == (FULL, [36] * 3)


def test_a_ticker_moves_its_line_by_dots_and_no_dot_of_the_others(sign):
    daemon, sim = sign
    daemon.show("HEAD\n\nFOOT")
    still = sim.picture()
    daemon.show("HEAD\n" + "█ " * 200 + "\nFOOT", overflow="scroll", step_ms=100)
    offsets = set()

    def seen_every_offset():
        picture = sim.picture()
        assert picture[:7] + picture[14:] == still[:7] + still[14:]
        row = "".join("#" if dot else "." for dot in picture[7][:40])
        offsets.add(row.index(".#") % 5)
        return len(offsets) == 5
    sim.wait_for(seen_every_offset)

    daemon.show("HEAD\n\nFOOT")
    assert sim.picture() == still


@pytest.mark.parametrize("step, words", [
    ({"text": "x", "effect": "dissolve", "step_ms": 2560}, "10 to 2550"),
    ({"effect": "fade", "step_ms": 0}, "10 to 2550"),
    ({"effect": "fade", "cycles": 256}, "1 to 255"),
    ({"effect": "fade", "from": 37}, "to 36"),
    ({"effect": "0x10", "to": 2}, "3 to 36"),
    ({"effect": "0x7F"}, "/v1/effects"),
    ({"text": "x", "effect": "fade"}, "transfer"),
])
def test_a_sequence_with_one_wrong_step_is_refused_whole(sign, step, words):
    daemon, sim = sign
    answer = daemon.post("/v1/queue", json={"steps": [{"text": "first", "pause": 60}, step]})
    assert_problem(answer, 400, "steps[1]", words)
    assert (daemon.get("/v1/queue").json, sim.text()) == ([], "page")


def test_a_sequence_that_does_not_fit_is_refused_whole_until_there_is_room(sign):
    daemon, _ = sign
    first = daemon.post("/v1/queue", json={"steps": [{"pause": 60}] * 255}).json
    two = {"steps": [{"text": "a"}, {"text": "b"}]}
    answer = daemon.post("/v1/queue", json=two)
    assert_problem(answer, 429, "256")
    assert int(answer.headers["Retry-After"]) > 0
    assert [each["id"] for each in daemon.get("/v1/queue").json] == [first["id"]]
    cancel(daemon, first)
    play(daemon, two)


@pytest.mark.parametrize("body", [
    {"text": "other", "palette": "sunset", "restore": True},
    {"steps": [{"text": "other"}, {"effect": "fade", "to": 3, "step_ms": 10}], "restore": "yes"},
])
def test_a_sequence_that_restores_leaves_neither_its_text_nor_its_light(sign, body):
    daemon, sim = sign
    play(daemon, body)
    sim.wait_for_text("page")
    assert_shown(daemon.put("/v1/values/unused", "1", wait="shown"))
    assert daemon.status()["showing"]["kind"] == "page"
    assert light(sim) == FULL
