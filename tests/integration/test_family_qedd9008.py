"""What only a QEDD9008 with its original firmware has. Its manual counts in decimal."""

import pytest

from harness.families import change, command, draw, sections, send_raw
from harness.web import assert_problem


@pytest.mark.parametrize("tiles, columns, rows", [
    (1, 8, 4), (2, 16, 4), (3, 24, 4), (4, 24, 8), (11, 24, 16), (15, 24, 20)])
def test_every_cell_of_every_tile_is_reached(start_rig, tiles, columns, rows):
    daemon, sim = start_rig("qedd9008", tiles=tiles, settings={"sign.tiles": tiles})
    status = daemon.status()
    assert (status["columns"], status["rows"]) == (columns, rows)

    def tile(row, across):
        return row // 4 * 3 + across + 1

    def lines(fitted):
        return ["".join(f"<{tile(row, across):02}..{row:02}>" for across in range(columns // 8)
                        if tile(row, across) <= fitted) for row in range(rows)]
    assert bool(draw(daemon, *lines(15))["warnings"]) == (tiles in (4, 11))
    sim.wait_for_lines(lines(tiles))
    assert draw(daemon, *lines(tiles))["warnings"] == []


def test_a_second_wall_is_written_with_commands_5_and_6(start_sim, start_daemon):
    sim = start_sim(model="qedd9008", tiles=1, alternative_tiles=2)
    port = {"device": sim.path, "driver": "qedd9008", "refresh": 0}
    daemon = start_daemon(config=sections({
        "front": {**port, "tiles": 1}, "back": {**port, "tiles": 2, "alternative": "yes"}}))
    daemon.show("front", "front", color="red")
    daemon.show("back", "back", color="green")
    sim.wait_for_lines(["front"], 0)
    sim.wait_for_lines(["back"], 1)
    assert b"\x02\x80AAAAA" in sim.received() and b"\x01\x80front" in sim.received()
    assert b"\x06\x80BBBB" in sim.received() and b"\x05\x80back" in sim.received()

    change(daemon, "back", brightness=1)
    sim.wait_for(lambda: [unit["contrast"] for unit in sim.state()["units"]] == [66, 66])


def test_colours_clocks_and_the_reveal_attribute_have_the_bits_of_appendix_c(start_rig):
    daemon, sim = start_rig("qedd9008")
    styles = [{"color": "red"}, {"color": "green"}, {}, {"blink": "b"}, {"blink": "a"},
              {"blink": "both"}, {"reveal": True}]
    assert draw(daemon, [{"text": "x", **style} for style in styles], "█")["warnings"] == []
    sim.wait_for_lines(["x" * 7, "█"])
    assert sim.screen()["attributes"][0][:7] == [64 + bits for bits in (1, 2, 3, 7, 11, 15, 19)]
    assert sim.screen()["codes"][1][0] == 192

    draw(daemon, [{"text": "7", "reveal": True}, "?7"])
    sim.wait_for_lines(["7?7"])
    for clock, twin in ("active", 1), ("inactive", 2):
        sim.flash(1, clock)
        dots = sim.picture()[:7]
        assert [row[:5] for row in dots] == [row[5 * twin:5 * twin + 5] for row in dots]


def test_holding_the_dtr_clock_hides_and_reveals(start_daemon):
    daemon = start_daemon(args=["--device", "sim", "--driver", "qedd9008"])

    def picture():
        return daemon.get("/v1/screen.png", pitch=2).body
    pictures = {}
    for hold, text in ("active", "??"), ("inactive", "42"):
        daemon.show(text)
        pictures[hold] = picture()
    daemon.show("42", reveal=True)
    for hold in "active", "inactive", "active":
        change(daemon, flash_hold=hold)
        assert picture() == pictures[hold]


def test_contrast_stays_in_the_safe_range(start_rig):
    daemon, sim = start_rig("qedd9008")
    for brightness, contrast in (1, 66), (50, 82), (100, 98):
        change(daemon, brightness=brightness)
        sim.wait_for(lambda: sim.unit()["contrast"] == contrast)
    harmful = daemon.post("/v1/commands", json={"command": "set-contrast", "contrast": 65})
    assert_problem(harmful, 400, "allow_unsafe")
    command(daemon, {"command": "set-contrast", "contrast": 70})
    sim.wait_for(lambda: sim.unit()["contrast"] == 70)


def test_nothing_makes_it_send_the_debugger_or_download_command(start_rig):
    daemon, sim = start_rig("qedd9008", settings={"sign.allow_unsafe": "yes"})
    for fields in {"codes": [14, 63]}, {"codes": [15, 76]}, {"text": "\x0e?"}:
        answer = daemon.post("/v1/commands", json={"command": "write-text", **fields})
        assert answer.status == 400
    daemon.show("".join(map(chr, range(1, 27))) + " \u010e\u010f end", overflow="clip")
    sim.wait_for_text("end")
    assert {byte for byte in sim.received() if byte < 32} == {1, 2, 4}


def test_the_refresh_mends_a_wall_that_rebooted(start_rig):
    daemon, sim = start_rig("qedd9008", settings={"sign.refresh": "1s"})
    change(daemon, brightness=1)
    daemon.show("back again", color="red")
    sim.wait_for_text("back again")
    sim.fault("reboot")
    sim.wait_for_lines(["back again"])
    sim.wait_for(lambda: (sim.screen()["colors"][0][0], sim.unit()["contrast"]) == ("red", 66))


def test_the_preview_comes_back_after_a_raw_clients_visit_to_the_debugger(start_rig):
    daemon, sim = start_rig("qedd9008", tiles=1, settings={"sign.tiles": 1})
    sim.allow_breach("debugger", "stray-data", "unknown-command")
    send_raw(daemon, b"\x0e\x3fd 0\r")
    sim.wait_for(lambda: sim.unit()["halted"])
    sim.fault("reboot")
    daemon.show("back")
    sim.wait_for_lines(["back"])
    assert daemon.lines()[0] == "back    "
