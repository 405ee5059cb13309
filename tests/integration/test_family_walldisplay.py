"""What only CyberTech wall displays have: models, rounds, blinking, colours and 6TXT lists."""

from string import ascii_uppercase

import pytest

from harness.families import (FAST, change, command, draw, sections, send_raw, wall_bodies,
                              wall_frame)
from harness.web import assert_problem

MODELS = {"WD1x8": (8, 1), "WD1x16": (16, 1), "WD1x24": (24, 1), "WD2x24": (24, 2),
          "MCWD1x8": (8, 1), "MCWD1x16": (16, 1), "MCWD1x24": (24, 1)}
REAL = 2400  # the rate of the displays that are known
SHOW, APPEND = b"ZD001", b"ZA001"


@pytest.fixture
def start_wall(start_sim, start_daemon):
    """start_wall("WD1x8", "WD1x24:6txt") has the signs "a" and "b" at the addresses A and B."""
    def start(*models, baud=FAST):
        displays = dict(zip(ascii_uppercase, models))
        sim = start_sim(model="walldisplay", baud=baud, display=[*map(":".join, displays.items())])
        port = {"device": sim.path, "driver": "walldisplay", "baud": baud, "refresh": 0}
        daemon = start_daemon(config=sections({
            address.lower(): {**port, "address": address,
                              **dict(zip(("model", "software"), model.split(":")))}
            for address, model in displays.items()}))
        return daemon, sim
    return start


def test_every_model_is_filled_and_gets_48_characters(start_wall):
    daemon, sim = start_wall(*MODELS)
    for unit, (sign, (model, size)) in enumerate(zip("abcdefg", MODELS.items())):
        status = daemon.status(sign)
        assert (status["columns"], status["rows"]) == size
        assert ("color-scheme" in status["capabilities"]["features"]) == model.startswith("MC")
        lines = [(f"{row}{sign}" + ascii_uppercase)[:size[0]] for row in range(size[1])]
        draw(daemon, *lines, sign=sign)
        sim.wait_for_lines(lines, unit)
        assert daemon.lines(sign) == lines

    one_line = wall_frame(b"AO0001" + 2 * b"0aABCDEF".ljust(24))
    assert one_line + b"\rZD0013C\n" in sim.received()


def test_a_busy_sign_gets_one_text_into_a_round_and_one_show_frame_switches_all(start_wall):
    daemon, sim = start_wall(*["WD1x8"] * 5)
    daemon.show("-", "e")
    sim.wait_for_text("-", 4)

    # A raw client holds the wire, so that every write is there when the round begins.
    with daemon.raw() as client:
        client.sendall(wall_frame(SHOW))
        sim.wait_for(lambda: wall_bodies(sim.received())[-2:] == [SHOW, SHOW])
        before = len(sim.received())
        for count in range(5):
            daemon.post("/v1/signs/a/text", f"busy {count}")
        for sign in "bcde":
            daemon.post(f"/v1/signs/{sign}/text", f"for {sign}")
    sim.wait_for_text("for e", 4)
    *texts, last = wall_bodies(sim.received()[before:])
    assert (sorted(text[:12].rstrip() for text in texts), last) == (
        [b"AO0001busy 4", b"BO0001for b", b"CO0001for c", b"DO0001for d", b"EO0001for e"], SHOW)


def test_tickers_that_fill_the_wire_leave_room_for_the_last_sign(start_wall):
    daemon, sim = start_wall(*["WD1x8"] * 4, baud=9600)
    for sign in "abc":
        daemon.post(f"/v1/signs/{sign}/text", ascii_uppercase, overflow="scroll", step_ms=10)
    sim.wait_for_text("IJ", 2)
    daemon.show("my turn", "d")
    sim.wait_for_text("my turn", 3)
    for each in b"".join(body[:1] for body in wall_bodies(sim.received())).split(b"Z"):
        assert len(set(each)) == len(each)


def test_a_span_blinks_between_codes_2_and_1_and_only_6txt_gets_command_k(start_wall):
    daemon, sim = start_wall("WD2x24", "WD1x24:6txt", baud=REAL)
    draw(daemon, ["hallo ", {"text": "knipper", "blink": True}, " daar"])
    sim.wait_for_lines(["hallo knipper daar"])
    assert wall_frame(b"AO0001" + b"hallo\x02knipper\x01daar".ljust(48)) in sim.received()
    assert sim.screen()["blink"][0] == [False] * 6 + [True] * 7 + [False] * 11

    # Each code takes a position, so the text makes room for those that have no blank to stand in.
    answer = draw(daemon, [{"text": "at", "blink": True}, "once"], "steady")
    assert answer["warnings"]
    sim.wait_for_lines([" at once", "steady"])
    assert sim.screen()["blink"] == [[False, True, True] + [False] * 21, [False] * 24]

    daemon.show("FIRE", blink=True)
    sim.wait_for_lines([" FIRE"])
    assert wall_frame(b"AO0001" + b"\x02FIRE\x01".ljust(48)) in sim.received()

    daemon.show("x" * 24, "b", blink=True)
    sim.wait_for_lines(["x" * 24], 1)
    assert wall_frame(b"BK0001" + b"x" * 48) in sim.received()


def test_the_colour_frame_is_sent_once_for_each_change(start_wall):
    daemon, sim = start_wall("WD1x8", "MCWD1x16")
    scheme = {"normal": "green", "blink_on": "red", "blink_off": "yellow",
              "blank_minutes": 10, "blink_ms": 1000}
    assert change(daemon, "a", color_scheme=scheme)["warnings"]
    change(daemon, "b", color_scheme=scheme)
    change(daemon, "b", power=True)
    daemon.restart()
    daemon.show("green", "b")
    sim.wait_for_text("green", 1)
    # Type 0 leaves the width; 8A is 10 minutes with bit 7 set; 1E is 30 thirtieths of a second.
    assert [body for body in wall_bodies(sim.received()) if b"ZP" in body] == [b"ZPB0GRY8A1E"]
    assert daemon.get("/v1/signs/b/screen").json["cells"][0][0]["color"] == "green"

    change(daemon, "b", color_scheme={"normal": "yellow", "blank_minutes": 0})
    command(daemon, {"command": "set-colors", "normal": "red", "store_model": True}, sign="b")
    sim.wait_for(lambda: sim.unit(1)["eeprom_writes"] == 3)
    assert wall_frame(b"ZPB0YRY001E") + wall_frame(b"ZPB2RRN000F") in sim.received()
    assert daemon.get("/v1/signs/b/screen").json["cells"][0][0]["color"] == "red"
    refused = daemon.post("/v1/signs/a/commands", json={"command": "set-colors", "normal": "red"})
    assert_problem(refused, 400, "MCWD")


def test_a_scheme_set_while_unplugged_is_owed_across_a_restart_and_can_be_sent_again(start_wall):
    daemon, sim = start_wall("MCWD1x8", baud=REAL)
    sim.unplug()
    daemon.wait_for_status(link="down")
    assert daemon.patch("/v1/settings", json={"color_scheme": {"normal": "green"}}).status == 202
    daemon.restart(wait_for_link=False)
    sim.replug()
    sim.wait_for(lambda: sim.unit()["eeprom_writes"] == 1)
    change(daemon, color_scheme={"normal": "green"})
    sim.wait_for(lambda: sim.unit()["eeprom_writes"] == 2)
    assert sim.unit()["normal_color"] == "G"


def test_a_short_frame_from_a_raw_client_is_in_the_preview_and_the_trace(start_wall):
    daemon, sim = start_wall("WD1x24", baud=REAL)
    send_raw(daemon, wall_frame(b"AO0001Hello") + wall_frame(SHOW))
    sim.wait_for_lines(["Hello"])
    assert daemon.lines() == ["Hello".ljust(24)]
    assert 'text for A \\"Hello\\"' in daemon.get("/v1/trace").text


@pytest.mark.parametrize("settings, hints", [({}, 1), ({"sign.baud": 9600}, 0)])
def test_the_log_says_once_that_the_rate_is_a_guess(start_rig, settings, hints):
    daemon, sim = start_rig("walldisplay", display="A:WD2x24", settings=settings)
    sim.unplug()
    daemon.wait_for_status(link="down")
    sim.replug()
    assert daemon.wait_for_status(link="up")["baud"] == 9600
    assert len(daemon.logged("set baud = 2400")) == hints


def test_a_6txt_list_takes_turns_and_survives_a_neighbours_show_frame(start_wall):
    daemon, sim = start_wall("WD1x24:6txt", "WD1x8")
    texts = [f"text {number}" for number in range(6)]
    draw(daemon, *texts)
    sim.wait_for(lambda: sim.unit()["listed"] == 6)
    bodies = wall_bodies(sim.received())[-12:]
    assert [body[6:30].decode().rstrip() for body in bodies[::2]] == texts
    assert bodies[1::2] == [SHOW] + [APPEND] * 5

    daemon.show("other", "b")
    sim.wait_for_text("other", 1)
    sim.wait_for(lambda: sim.unit()["listed"] == 6)
    sim.set_speed(0.001)
    seen = []
    for _ in texts:
        seen.append(sim.text())
        sim.skip(3)
    first = texts.index(seen[0])
    assert seen == texts[first:] + texts[:first]
