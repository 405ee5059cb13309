"""What only a Meisaka EDC has: its query, control word, glyphs, keypad and accessories."""

import pytest

from harness.families import FAST, change, command, draw, send_raw
from harness.web import EventStream, assert_problem

ADVANCED = "0x05E5"


@pytest.fixture
def start_edc(start_rig):
    def start(version=ADVANCED, settings=None, **options):
        settings = {"sign.baud": FAST, **(settings or {})}
        return start_rig("edc", edc_version=version, baud=FAST, settings=settings, **options)
    return start


@pytest.mark.parametrize("version, rows, columns, medium", [
    ("0x0402", 1, 8, "reflective-lcd"),
    ("0x052A", 2, 40, "backlit-lcd"),
    ("0x0534", 2, 80, "backlit-lcd"),
    ("0x0625", 2, 20, "vfd"),
])
def test_the_manuals_modules_are_found_by_query(start_edc, version, rows, columns, medium):
    daemon, sim = start_edc(version)
    status = daemon.status()
    assert (status["rows"], status["columns"]) == (rows, columns)
    assert (status["details"]["medium"], status["details"]["module"]) == (medium, "basic")
    assert ("backlight" in status["capabilities"]["features"]) == (medium == "backlit-lcd")

    lines = [str(row) * columns for row in range(rows)]
    draw(daemon, *lines)
    assert sim.lines() == daemon.lines() == lines
    assert_problem(daemon.get("/v1/keypad"), 404, "no keypad")
    assert_problem(daemon.post("/v1/commands", json={"command": "read-keypad"}), 400, "advanced")


def test_the_other_byte_order_framing_and_identity_order_work(start_edc):
    daemon, sim = start_edc(
        "0x07FF", {"sign.byte_order": "low-first", "sign.framing": "32bit"},
        low_byte_first=True, framing="32bit", hwq_order=True)
    daemon.show("Z", align="right", valign="bottom")
    assert sim.lines()[3] == daemon.lines()[3] == "Z".rjust(124)
    assert b"\x01\x00\xfb\x01\x03\x00Z\x00" in sim.received()


def test_the_settings_reach_the_control_word(start_edc):
    daemon, sim = start_edc(settings={"sign.refresh": 0})
    daemon.show("text")
    keypad = 0x0100
    for settings, control in [
        ({"backlight": False}, 0x01),
        ({"cursor": {"style": "block", "blink": False, "row": 3, "column": 5}}, 0x05),
        ({"cursor": {"style": "underscore", "blink": True}, "backlight": True}, 0x1F),
        ({"accessories": [True, False, True]}, 0x0A1F),
        ({"power": False}, 0x0A00),
        ({"power": True, "accessories": [False, True, False]}, 0x041F),
    ]:
        change(daemon, **settings)
        assert sim.unit()["control"] == keypad | control, settings
    assert (sim.text(), sim.unit()["cursor"]) == ("text", 0x0104)


def test_128_glyphs_are_on_show_at_once_and_bit_0_is_the_leftmost_dot(start_edc):
    daemon, sim = start_edc("0x05F0")
    shapes = [[16, 1, number // 32, number % 32, 0, 0, 0, 24] for number in range(128)]
    for number, rows in enumerate(shapes):
        assert daemon.put(f"/v1/glyphs/g{number}", json={"rows": rows}).status == 202
    spans = [{"glyph": f"g{number}"} for number in range(128)]
    assert draw(daemon, spans[:64], spans[64:])["warnings"] == []
    dots = sim.screen()["dots"]
    assert dots[0] + dots[1] == shapes
    assert b"\0\1\2\0" b"\0\3\x10\x01" b"\0\3\0\0" b"\0\3\0\0" b"\0\3\x03\x00" in sim.received()


def test_a_restart_and_a_silent_reboot_are_both_followed_by_everything(start_edc):
    daemon, sim = start_edc(settings={"sign.refresh": "1s"})
    change(daemon, accessories=[True, False, False])
    draw(daemon, ["Łódź ", {"glyph": "tick"}])
    picture = sim.picture()

    def restored(restarts):
        unit = sim.unit()
        return (unit["restarts"], unit["control"]) == (restarts, 0x0303) and (
            unit["notify"] and sim.picture() == picture)
    command(daemon, {"command": "restart-display"})
    sim.wait_for(lambda: restored(1))
    sim.fault("reboot")
    sim.wait_for(lambda: restored(2))


def test_the_keypad_is_read_and_comes_as_events(start_edc):
    daemon, sim = start_edc()
    daemon.show("Press a key")
    with EventStream(daemon, "/v1/events?kinds=keypad") as events:
        assert events.wait_for("keypad") == {"keys": 0, "pressed": [], "down": [], "up": []}
        for keys, pressed, down, up in [(0x0001, [0], [0], []), (0, [], [], [0]),
                                        (0x0009, [0, 3], [0, 3], []), (0x8008, [3, 15], [15], [0])]:
            sim.press_keys(keys)
            assert events.wait_for("keypad") == \
                {"keys": keys, "pressed": pressed, "down": down, "up": up}
    assert daemon.get("/v1/keypad").json == {"keys": 0x8008, "pressed": [3, 15]}
    assert command(daemon, {"command": "read-keypad"})[0]["pressed"] == [3, 15]


def test_bound_keys_turn_and_dismiss_once_for_each_press(start_edc):
    daemon, sim = start_edc(settings={"sign.key_next": "3, 7", "sign.key_dismiss": 15})
    for name in "abcd":
        daemon.put(f"/v1/pages/{name}", name, duration="1h")
    sim.wait_for_text("a")
    with EventStream(daemon, "/v1/events?kinds=keypad") as events:
        def press(*steps):
            for keys in steps:
                sim.press_keys(sum(1 << key for key in keys))
                events.until("keypad", lambda event: event["pressed"] == keys)
            return daemon.get("/v1/rotation").json["current"]

        assert press([3], [0, 3], [0], []) == "b"
        assert press([7], []) == "c"
        assert daemon.reload("[sign]\nkey_previous = 0")
        assert press([0], []) == "b"
        assert press([15], []) == "b"
        for text in "First", "Second":
            daemon.post("/v1/messages", text, hold="true", duration="1h")
        sim.wait_for_text("First")
        press([15], [])
        sim.wait_for_text("Second")
        press([15], [])
        sim.wait_for_text("b")


def test_one_accessory_line_is_set_alone_and_outlasts_a_restart(start_edc):
    daemon, sim = start_edc()
    change(daemon, accessories=[True, False, False])
    assert daemon.patch("/v1/settings?accessory_3=on", wait="shown").status == 200
    assert sim.unit()["control"] >> 9 == 0b101
    assert daemon.patch("/v1/settings", "accessory_1=off", wait="saved").status == 200
    daemon.kill()
    daemon.start()
    assert daemon.get("/v1/settings").json["accessories"] == [False, False, True]
    sim.wait_for(lambda: sim.unit()["control"] >> 9 == 0b100)


@pytest.mark.parametrize("attached", [True, False])
def test_all_16_accessory_registers_are_written_and_read(start_edc, attached):
    daemon, sim = start_edc(accessory=attached)
    words = [0x1001 * number for number in range(16)]
    command(daemon, *({"command": "write-accessory", "pair": pair, "first": words[2 * pair],
                       "second": words[2 * pair + 1]} for pair in range(8)))
    assert sim.unit()["accessory"] == words
    replies = command(daemon, *({"command": "read-accessory", "pair": pair} for pair in range(8)))
    read = [reply[half] for reply in replies for half in ("first", "second")]
    assert read == (words if attached else [0xFFFF] * 16)


def test_a_raw_client_hears_the_identity_and_a_lost_byte_is_mended(start_edc):
    daemon, sim = start_edc()
    assert send_raw(daemon, b"\xff\xfe") == bytes.fromhex("59EA 5742 70E3 E4FF 05E5")
    daemon.show("before")
    sim.fault("drop-sent", 5)
    daemon.show("after the fault")
    assert sim.text() == "after the fault"
    sim.wait_for(lambda: daemon.lines() == sim.lines())
