"""/v1/commands on an EDF sign. The bytes are worked out from the manual."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from harness.edf import art, change, commands_in, light, order, shared_rig
from harness.web import assert_problem

LETTER_A = [".###.", "#...#", "#...#", "#####", "#...#", "#...#", "#...#"]
FULL = [[36] * 7] * 4
PAGE = ["Ours, on all the panels.", " " * 24, " " * 24, " " * 24]

shared = shared_rig(panels=3, speed=4)


@pytest.fixture
def sign(shared):
    """Whatever a test has ordered, the next write must find its way past it."""
    daemon, sim = shared
    daemon.show(PAGE[0])
    yield shared
    daemon.show("Another, on every panel.", color="green")
    screen = sim.screen()
    assert screen["lines"] == ["Another, on every panel.", *PAGE[1:]]
    assert (screen["attributes"][0][0], screen["attributes"][0][23]) == (0x02, 0x02)
    assert light(sim) == FULL and screen["owns_bus"]
    assert daemon.lines() == screen["lines"]
    assert sim.breaches() == []


def assert_sends(sign, pattern, *commands):
    """`pattern` is for a run of the commands that reach the sign, with commas between them."""
    daemon, sim = sign
    before = len(sim.received())
    replies = order(daemon, *commands)
    sim.wait_for(lambda: re.search(f"(^|, ){pattern}(, |$)",
                                   ", ".join(commands_in(sim.received()[before:]))), what=pattern)
    return replies


def test_contrast_is_set_for_the_sign_and_by_row_and_plane(sign):
    assert_sends(sign, "04 24 0a, 05 c1 03 ff ff 14", ("set-contrast", {"contrast": [36, 10]}),
                 ("set-plane-contrast", {"rows": [1, 7], "green1": 3, "red1": 20}))
    assert light(sign[1]) == [[3, *[10] * 5, 3], [10] * 7, [10] * 7, [20, *[10] * 5, 20]]


def test_a_buffered_contrast_shows_only_once_it_is_transposed(sign):
    planes = {"green1": 4, "red2": 5, "green2": 6, "red1": 7}
    assert_sends(sign, "06 ff 04 05 06 07", ("set-buffered-contrast", planes))
    assert light(sign[1]) == FULL
    transpose = {"effect": 0x62, "cycles": 1, "step_ms": 10}
    assert_sends(sign, "32 62 .. 01 01", ("non-transfer-effect", transpose))
    assert light(sign[1]) == [[contrast] * 7 for contrast in planes.values()]


def test_request_id_and_polls_are_decoded_and_a_poll_gets_the_bus_first(sign):
    [roll] = assert_sends(sign, "11", "request-id")
    assert roll == {"command": "request-id",
                    "panels": [{"panel": panel, "version": 106} for panel in (1, 2, 3)]}
    polls = assert_sends(sign, "e0 34, 15 01, 15 03, e1 34",
                         ("poll", {"panel": 1}), ("poll", {"panel": 3}))
    assert polls[1] == {"command": "poll", "panel": 3, "answered": True, "running": False,
                        "queue_full": False}


def test_a_panel_that_does_not_answer_its_poll_is_said_not_to(sign):
    daemon, sim = sign
    sim.fault("dead-transmitter", 2)
    assert order(daemon, ("poll", {"panel": 2}))[0]["answered"] is False
    sim.fault("dead-transmitter", 0)


def test_loads_and_fills_show_with_the_transfer_and_the_preview_follows(sign):
    daemon, sim = sign
    assert_sends(
        sign, "25 07, 21 01 48 82, 24 19 03 2d 3e, 22 01 01 0a, 23 19 03 80 02",
        "flush-entry", ("load-text", {"text": "Hé"}),
        ("fill-text", {"position": 25, "count": 3, "fill": "-", "text": ">"}),
        ("load-attributes", {"attributes": [1, "0x0A"]}),
        ("fill-attributes", {"position": 25, "count": 3, "fill": 128, "attributes": [2]}),
    )
    assert sim.lines() == PAGE
    [reply] = assert_sends(sign, "31 21 .. 01",
                           ("transfer-effect", {"effect": "scroll-left", "step_ms": 10}))
    assert reply["completed"] and bytes([0x00, 0x10, reply["correlator"]]) in sim.sent()

    screen = sim.screen()
    assert [line.rstrip() for line in screen["lines"]] == ["Hé", "--->", "", ""]
    assert (screen["attributes"][0][:2], screen["attributes"][1][:4]) == ([1, 10], [128] * 3 + [2])
    assert daemon.lines() == screen["lines"] and not screen["busy"]


def test_a_null_cell_leaves_the_display_alone(sign):
    assert_sends(sign, "25 02, 21 01 59, 31 01 ..",
                 ("flush-entry", {"with": "null", "attributes": False}),
                 ("load-text", {"text": [0x59]}), ("transfer-effect", {"effect": "direct"}))
    assert sign[1].lines() == ["Y" + PAGE[0][1:], *PAGE[1:]]


def test_the_same_page_comes_back_after_commands_have_drawn_over_it(sign):
    daemon, sim = sign
    order(daemon, ("fill-text", {"count": 96, "fill": "x"}), ("transfer-effect", {"effect": 1}))
    assert sim.lines() == ["x" * 24] * 4
    daemon.show(PAGE[0])
    assert sim.lines() == PAGE


def test_a_smaller_size_leaves_the_other_panels_out(sign):
    assert_sends(sign, "14 34 01", ("configure", {"panels": 1}), "flush-entry",
                 ("transfer-effect", {"effect": "wipe-down", "step_ms": 10}))
    assert sign[1].lines()[0] == " " * 8 + PAGE[0][8:]


def test_a_fade_leaves_its_last_contrast(sign):
    fade = {"effect": "fade", "from": 20, "to": 10, "step_ms": 10}
    assert_sends(sign, "32 03 .. 01 01 14 0a", ("non-transfer-effect", fade))
    assert light(sign[1]) == [[10] * 7] * 4


def test_a_flush_cuts_into_a_running_effect(sign):
    daemon, sim = sign
    with ThreadPoolExecutor() as pool:
        slow = pool.submit(order, daemon, ("transfer-effect", {"effect": 0x21, "step_ms": 2550}))
        sim.wait_for(lambda: sim.unit()["busy"])
        assert_sends(sign, "33 0f", "flush-effect")
        assert slow.result()[0]["completed"] is False
    assert not sim.unit()["busy"]


def test_auto_flash_and_the_scan_are_switched(sign):
    assert_sends(sign, "34 01, 34 ff, 13 34 56 78 82 81", ("auto-flash", {"timeout_ms": 0}),
                 ("auto-flash", {"timeout_ms": 2540}),
                 ("scan-control", {"panel": 2, "enabled": True}))
    daemon, sim = sign
    before = len(sim.received())
    change(daemon, auto_flash=True)
    assert "34 05" in commands_in(sim.received()[before:])


def test_the_owners_characters_are_dumped_and_not_taken_for_glyphs(sign):
    daemon, sim = sign
    *_, dump = assert_sends(
        sign, "3f 1f 71 89 89 f9 89 89 89, 40 1e db, 3e 34 02",
        ("define-character", {"character": 31, "rows": LETTER_A}),
        ("copy-character", {"character": 30, "source": 0xDB}), ("dump-characters", {"rom": False}),
    )
    assert [each["code"] for each in dump["characters"]] == list(range(1, 32))
    assert [each["rows"] for each in dump["characters"][-2:]] == [["#####"] * 7, LETTER_A]

    daemon.show("ЖЩЮ")
    assert set(sim.screen()["codes"][0][:3]) <= set(range(1, 30))
    assert (art(sim.glyph(30)), art(sim.glyph(31))) == (["#####"] * 7, LETTER_A)


def test_a_peripheral_gets_the_bus_and_the_panels_get_it_back(sign):
    replies = assert_sends(sign, "e0 34, e2, ff 01 02, e1 34",
                           ("peripheral", {"code": 0xE2, "listen_ms": 10}),
                           ("peripheral", {"code": 0xFF, "data": [1, 2], "listen_ms": 10}))
    assert replies == [{"command": "peripheral", "reply": []}] * 2


def test_what_a_peripheral_says_is_passed_on(sign):
    daemon, sim = sign
    with ThreadPoolExecutor() as pool:
        asked = pool.submit(order, daemon, ("peripheral", {"code": 0xF3, "listen_ms": 2000}))
        sim.wait_for(lambda: sim.received().endswith(b"\0\xf3\0"))
        before = len(sim.sent())
        sim.fault("noise", 6)
        assert bytes(asked.result()[0]["reply"]) == sim.sent()[before:before + 6]


def test_a_requested_bus_stays_with_the_host_until_it_is_given_back_or_needed(sign):
    daemon, sim = sign
    assert_sends(sign, "e0 34", "request-bus")
    assert not sim.unit()["owns_bus"]
    assert_sends(sign, "e1 34", "relinquish-bus")
    assert sim.unit()["owns_bus"]
    order(daemon, "request-bus")


def test_after_a_reboot_the_content_and_the_settings_come_back(sign):
    daemon, sim = sign
    change(daemon, brightness=1)
    [reply] = assert_sends(sign, "12 34 56 78", "reboot")
    assert [each["panel"] for each in reply["panels"]] == [1, 2, 3]
    sim.wait_for(lambda: sim.lines() == PAGE and light(sim) == [[3] * 7] * 4)
    change(daemon, brightness=100)


HAZARDS = [
    ({"command": "set-contrast", "contrast": [9, 2]}, "contrast"),
    *(({"command": command, plane: 1}, plane) for plane in ("green1", "red2", "green2", "red1")
      for command in ("set-plane-contrast", "set-buffered-contrast")),
    ({"command": "non-transfer-effect", "effect": "fade", "to": 2}, "to"),
    ({"command": "non-transfer-effect", "effect": 0x10, "from": 1}, "from"),
    ({"command": "scan-control", "enabled": False}, "enabled"),
]

MISTAKES = [
    ({"command": "set-contrast", "contrast": 37}, "1 to 36"),
    ({"command": "set-plane-contrast", "rows": [8]}, "1 to 7"),
    ({"command": "configure", "panels": 4}, "1 to 3"),
    ({"command": "poll", "panel": 0}, "1 to 3"),
    ({"command": "poll"}, "panel"),
    ({"command": "poll", "pannel": 1}, '"panel"'),
    ({"command": "load-text", "position": 97, "text": "x"}, "1 to 96"),
    ({"command": "load-text", "position": 96, "text": "xy"}, "room for 1"),
    ({"command": "load-text", "text": [65, 0, 0x12]}, "1 to 255"),
    ({"command": "load-text", "text": "☃"}, "U+2603"),
    ({"command": "load-text", "text": ""}, "text"),
    ({"command": "load-attributes", "attributes": [0]}, "1 to 255"),
    ({"command": "fill-text", "position": 90, "count": 8, "fill": "x"}, "1 to 7"),
    ({"command": "transfer-effect", "effect": "scrol-left"}, '"scroll-left"'),
    ({"command": "transfer-effect", "effect": "fade"}, "no transfer effect"),
    ({"command": "transfer-effect", "effect": 2, "step_ms": 2560}, "10 to 2550"),
    ({"command": "transfer-effect", "effect": 2, "step_ms": 15}, "multiple of 10"),
    ({"command": "non-transfer-effect", "effect": 3, "cycles": 256}, "1 to 255"),
    ({"command": "auto-flash", "timeout_ms": 2550}, "0 to 2540"),
    ({"command": "dump-characters", "rom": False, "user": False}, "both"),
    ({"command": "define-character", "character": 32, "rows": LETTER_A}, "0 to 31"),
    ({"command": "define-character", "character": 1, "rows": LETTER_A[1:]}, "7 strings"),
    ({"command": "copy-character", "character": 1, "source": 0}, "1 to 255"),
    ({"command": "peripheral", "code": 0xE1}, "226 to 255"),
    ({"command": "peripheral", "code": 0xE2, "data": [0, 4, 1]}, "1 to 255"),
    ({"command": "reboot-now"}, '"reboot"'),
]


def test_a_list_with_a_hazard_or_a_mistake_is_refused_whole(sign):
    daemon, sim = sign
    harmless = {"command": "set-contrast", "contrast": 7}
    for command, field in HAZARDS:
        answer = daemon.post("/v1/commands", json=[harmless, command])
        assert_problem(answer, 400, f"commands[1].{field}", "allow_unsafe")
    for command, words in MISTAKES:
        assert_problem(daemon.post("/v1/commands", json=[harmless, command]), 400, words)
    assert_problem(daemon.post("/v1/commands", json=[harmless] * 257), 400, "1 to 256")
    order(daemon, "flush-effect")
    assert light(sim) == FULL


def test_the_owner_may_allow_hazards_and_the_next_write_undoes_them(start_rig):
    daemon, sim = start_rig(panels=2, speed=4, settings={"sign.allow_unsafe": "yes"})
    sim.expect_breach("harmful-contrast")
    sim.expect_breach("scan-stopped")
    order(daemon, ("set-contrast", {"contrast": 1}),
          ("scan-control", {"panel": 2, "enabled": False}))
    assert (sim.unit()["contrast"], sim.unit()["panel_scanning"]) == (1, [1, 0])
    daemon.show("back")
    assert (sim.unit()["contrast"], sim.unit()["panel_scanning"]) == (36, [1, 1])
