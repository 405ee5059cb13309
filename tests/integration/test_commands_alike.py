"""All drivers parse /v1/commands with the same limit, spellings and error paths."""

import pytest

from harness.families import FAST, command
from harness.web import assert_problem

# A driver's command that writes characters, and those that must follow for them to be seen.
WRITERS = {
    "edf": ("load-text", [{"command": "transfer-effect", "effect": "direct"}]),
    "qedd9008": ("write-text", []),
    "walldisplay": ("load-text", [{"command": "show"}]),
    "edc": ("write-display", []),
}
HARMLESS = {"edf": {"command": "flush-entry"}, "walldisplay": {"command": "show"},
            "qedd9008": {"command": "set-contrast", "contrast": 98},
            "edc": {"command": "query-display"}}


def start(start_daemon, driver):
    daemon = start_daemon(settings={"sign.driver": driver, "sign.baud": FAST})
    daemon.show("")
    return daemon


@pytest.mark.parametrize("driver", WRITERS)
def test_spellings_paths_and_the_limit_are_the_same(start_daemon, driver):
    daemon = start(start_daemon, driver)
    name, follow = WRITERS[driver]
    home = [{"command": "reset-control"}] if driver == "edc" else []
    for fields, letter in [({"text": "A"}, "A"), ({"text": [66]}, "B"), ({"codes": [67]}, "C"),
                           ({"codes": "0x44"}, "D"), ({"text": 7}, "7")]:
        command(daemon, *home, {"command": name, **fields}, *follow)
        assert daemon.lines()[0].rstrip() == letter

    bad = {"command": name, "codes": [65, 70000]}
    for body, field in [(bad, "codes[1]"), ([bad], "commands[0].codes[1]"),
                        ({"commands": [HARMLESS[driver], bad]}, "commands[1].codes[1]"),
                        ({"command": name, "text": "A", "codes": [65]}, "text")]:
        answer = daemon.post("/v1/commands", json=body)
        assert (answer.status, answer.json["field"]) == (400, field)

    assert len(command(daemon, *[HARMLESS[driver]] * 256)) == 256
    assert_problem(daemon.post("/v1/commands", json=[HARMLESS[driver]] * 257), 400, "1 to 256")


def test_define_character_takes_the_rows_that_glyphs_take(start_daemon):
    daemon = start(start_daemon, "edf")
    heart = [".....", ".#.#.", "#####", "#####", ".###.", "..#..", "....."]
    numbers = [0, 10, 31, 31, 14, 4, 0]
    spellings = [heart, numbers, numbers + [0], "\r\n".join(heart),
                 [row.replace("#", "X").replace(".", "_") for row in heart]]
    replies = command(daemon, *({"command": "define-character", "character": 1 + n, "rows": rows}
                                for n, rows in enumerate(spellings)),
                      {"command": "dump-characters", "rom": False})
    assert [each["rows"] for each in replies[-1]["characters"][:5]] == [heart] * 5
    too_high = {"command": "define-character", "character": 1, "rows": numbers + [4]}
    assert_problem(daemon.post("/v1/commands", json=too_high), 400, "eighth row")
