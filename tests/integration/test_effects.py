"""Every effect, and the rest of what an EDF sign can do, through HTTP and read from the panel."""

import pytest

# From the manual's two tables.
TRANSFER = [
    0x01, 0x02, 0x03, *range(0x08, 0x0C), *range(0x10, 0x14), *range(0x18, 0x1E),
    *range(0x20, 0x26), *range(0x28, 0x2C), *range(0x30, 0x38), 0x50, 0x51, 0x52,
    *range(0x54, 0x58), 0x60, 0x61, 0x62, 0x64, 0x65, *range(0x70, 0x74),
]
NON_TRANSFER = [
    *range(0x01, 0x06), *range(0x10, 0x1C), *range(0x20, 0x28), *range(0x30, 0x34),
    *range(0x40, 0x48), *range(0x50, 0x54), 0x60, 0x61, 0x62,
]


def play(daemon, body):
    answer = daemon.post("/v1/queue", json=body, wait="shown", timeout=30)
    assert (answer.status, answer.json.get("state")) == (200, "shown"), answer.text
    return answer.json


def change(daemon, **settings):
    answer = daemon.patch("/v1/settings", json=settings, wait="shown")
    assert (answer.status, answer.json.get("state")) == (200, "shown"), answer.text


@pytest.mark.parametrize("panels", [1, 2, 3])
def test_the_catalogue_has_the_manuals_effects_with_their_lengths(start_rig, panels):
    daemon, _ = start_rig(panels=panels)
    effects = daemon.get("/v1/effects").json

    assert [e["code"] for e in effects if e["kind"] == "transfer"] == TRANSFER
    assert [e["code"] for e in effects if e["kind"] == "non-transfer"] == NON_TRANSFER
    named = {e["name"]: e for e in effects}
    assert len(named) == 95
    scroll = named["scroll-left"]
    assert (scroll["code"], scroll["steps"]) == (0x21, 40 * panels)
    assert scroll["length_ms"] == 40 * panels * scroll["parameters"]["step_ms"]["default"]
    assert named["dissolve"]["code"] == named["fade"]["code"] == 0x03
    assert named["fade"]["parameters"]["to"] == {"min": 3, "max": 36, "default": 3}


@pytest.mark.parametrize("panels", [1, 2, 3])
def test_all_95_effects_run_on_panels_of_unequal_speed(start_rig, panels):
    lags = ",".join(["0", "30000", "60000"][:panels])
    daemon, sim = start_rig(panels=panels, slow_ppm=lags, speed=40)

    for code in TRANSFER:
        before = len(sim.received())
        lines = [f"{row}:{code:02X}".ljust(8) * panels for row in range(4)]
        play(daemon, {"lines": lines, "effect": f"0x{code:02X}", "step_ms": 10})
        assert sim.lines() == lines
        assert bytes([0x00, 0x31, code]) in sim.received()[before - 1:]
    for code in NON_TRANSFER:
        before = len(sim.received())
        play(daemon, {"palette": "sunset", "effect": f"0x{code:02X}", "step_ms": 10})
        assert bytes([0x00, 0x32, code]) in sim.received()[before - 1:]
        assert not sim.unit()["busy"]

    assert sim.breaches() == []


def test_a_sequence_is_listed_and_cancelled_and_leaves_the_sign_bright(rig):
    daemon, sim = rig
    daemon.show("page")
    fade = daemon.post("/v1/queue", json={"effect": "fade", "from": 20, "step_ms": 2000}).json
    steps = [{"text": "a"}, {"pause": 1}]
    later = daemon.post("/v1/queue", json={"steps": steps, "repeat": 2}).json
    assert (later["state"], later["reason"]) == ("waiting", "its turn in the queue")
    sim.wait_for(lambda: sim.unit()["contrast"] <= 20)

    listed = daemon.get("/v1/queue").json
    assert [(s["id"], s["running"]) for s in listed] == [(fade["id"], True), (later["id"], False)]
    assert daemon.get(f"/v1/queue/{later['id']}").json["steps"] == steps

    assert daemon.delete(f"/v1/queue/{later['id']}").status == 202
    assert daemon.get(f"/v1/queue/{later['id']}").status == 404
    assert daemon.delete("/v1/queue", wait="shown").status == 200
    assert daemon.get("/v1/queue").json == []
    assert (sim.text(), sim.unit()["contrast"], sim.unit()["busy"]) == ("page", 36, False)


def test_a_full_queue_says_when_to_try_again(daemon):
    assert daemon.post("/v1/queue", json={"steps": [{"pause": 60}] * 256}).status == 202
    answer = daemon.post("/v1/queue", json={"pause": 1})
    assert answer.status == 429
    assert int(answer.headers["Retry-After"]) > 0


def test_a_harmful_contrast_needs_the_owners_word(start_rig):
    fade = {"effect": "fade", "from": 4, "to": 1, "step_ms": 10}
    daemon, _ = start_rig(panels=1)
    answer = daemon.post("/v1/queue", json=fade)
    assert answer.status == 400
    assert "from 3 to 36" in answer.json["detail"] and "allow_unsafe" in answer.json["detail"]

    daemon, sim = start_rig(panels=1, settings={"sign.allow_unsafe": "yes"})
    sim.expect_breach("harmful-contrast")
    play(daemon, fade)
    assert sim.unit()["contrast"] == 1


def test_a_ticker_rolls_through_all_its_text_under_a_still_line(start_rig):
    daemon, sim = start_rig(panels=1, speed=2)
    daemon.show("HEAD\n" + "".join(letter * 8 for letter in "abc"), overflow="scroll", step_ms=10)
    for letter in "bca":
        lines = sim.wait_for(lambda: (lines := sim.lines())[1] == letter * 8 and lines)
        assert lines[0] == "HEAD    "
    assert bytes([0x00, 0x31, 0x21]) in sim.received()


@pytest.mark.parametrize("style, attribute", [
    ({}, 0x03),
    ({"color": "red"}, 0x01),
    ({"color": "green"}, 0x02),
    ({"color": "reverse-yellow"}, 0x80),
    ({"blink": True}, 0x0B),
    ({"blink": "b"}, 0x07),
    ({"color": "red", "flash_color": "green"}, 0x31),
    ({"color": "green", "flash_color": "yellow"}, 0x12),
    ({"color": "red", "flash_color": "yellow", "flash_phase": "b"}, 0xA1),
    ({"cursor": True}, 0x43),
])
def test_each_attribute_reaches_the_panel_as_the_manual_has_it(start_rig, style, attribute):
    daemon, sim = start_rig(panels=1)
    play(daemon, {"text": "x", **style})
    assert sim.screen()["attributes"][0][0] == attribute


def test_a_glyph_of_two_frames_toggles_between_a_pair_of_user_characters(rig):
    daemon, sim = rig
    frames = {"rows": ["#...."] * 7, "alternate_rows": ["....#"] * 7}
    assert daemon.put("/v1/glyphs/wag", json=frames).status == 202
    play(daemon, {"lines": [[{"glyph": "wag"}]]})

    screen = sim.screen()
    code = screen["codes"][0][0]
    assert screen["attributes"][0][0] & 0x40
    assert (sim.glyph(code)[:7], sim.glyph(code ^ 1)[:7]) == ([0x10] * 7, [0x01] * 7)

    assert daemon.put("/v1/glyphs/wag", json={"rows": ["..#.."] * 7}, wait="shown").status == 200
    assert sim.screen()["dots"][0][0][:7] == [0x04] * 7


def test_brightness_spans_the_safe_contrasts_and_0_blanks(rig):
    daemon, sim = rig
    daemon.show("lit")
    for brightness, contrast in (1, 3), (100, 36):
        change(daemon, brightness=brightness)
        assert (sim.text(), sim.unit()["contrast"]) == ("lit", contrast)

    change(daemon, brightness=0)
    assert (sim.text(), sim.unit()["contrast"] >= 3) == ("", True)
    answer = daemon.post("/v1/text", "later").json
    assert (answer["state"], answer["reason"]) == ("waiting", "power off")
    change(daemon, brightness=100)
    sim.wait_for_text("later")


def test_each_yellow_has_its_own_mix_in_each_row(rig):
    daemon, sim = rig
    rows = [{"red": 100, "green": 100 if row == 2 else 0} for row in range(7)]
    change(daemon, palette={"yellow": rows, "reverse_yellow": {"red": 0, "green": 100}})

    panel = sim.unit()
    assert (panel["red2"], panel["green1"]) == ([36] * 7, [3, 3, 36, 3, 3, 3, 3])
    assert (panel["red1"], panel["green2"]) == ([3] * 7, [36] * 7)


def test_auto_flash_is_switched_off_and_timed(rig):
    daemon, sim = rig
    change(daemon, auto_flash=False)
    assert b"\x00\x34\x01\x00" in sim.received()
    change(daemon, auto_flash=True, auto_flash_ms=250)
    assert b"\x00\x34\x1a\x00" in sim.received()


def test_the_self_test_runs_and_can_be_cancelled(rig):
    daemon, sim = rig
    daemon.show("content")
    test = daemon.curl("/v1/selftest", "-X", "POST").json
    sim.wait_for_text("green")
    assert daemon.delete(f"/v1/queue/{test['id']}").status == 202
    sim.wait_for_text("content")
