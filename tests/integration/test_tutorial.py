"""The tutorial's commands, run in order, put on the sign what its pictures and its text say."""

import re

from harness import tutorial

TITLE = r"Server room {8}\d\d:\d\d"
# 62% of 14 cells is 8.7.
DISK = "Disk █{8}[^ █] +62%"
SCREENS = {
    "tutorial-hello": ["Hello, world", "", "", ""],
    "tutorial-options": ["", " {6}Server room", "", ""],
    "tutorial-empty": [TITLE, "Temp --", "Past --", "Disk -- +--"],
    "tutorial-values": [TITLE, r"Temp 21\.5°C", "Past {19}[^ ]", DISK],
    "tutorial-hot": [TITLE, r"Temp 33\.5°C", "Past {8}[^ ]{12}", DISK],
    "tutorial-firing": ["RoomTooHot", "Check the cooling", "", ""],
    "tutorial-resolved": [TITLE, "Temp 24°C", "Past {7}[^ ]{13}", DISK],
    None: [TITLE, "Temp 24°C", "Past .*", r"Disk .* \d+%"],
}


def test_the_sign_shows_what_the_tutorial_says(start_daemon):
    daemon = start_daemon()
    screens = {step.picture: [row.rstrip() for row in daemon.lines()]
               for step in tutorial.follow(daemon)}
    assert list(screens) == list(SCREENS)
    for picture, patterns in SCREENS.items():
        assert re.fullmatch("\n".join(patterns), "\n".join(screens[picture])), screens[picture]

    # Unicode has the blocks in the order of their height.
    chart = screens["tutorial-hot"][2].split()[1]
    assert list(chart) == sorted(chart) and chart[0] < chart[-1]
    assert daemon.get("/v1/values/disk").json["ttl"] == 300


def test_wrong_words_and_wrong_colours_are_caught(start_daemon):
    daemon = start_daemon()
    daemon.show("Too hot", color="red")
    screen = daemon.get("/v1/screen").json
    assert tutorial.shows(screen, "Too hot", "red")
    assert not tutorial.shows(screen, "Too hot", "green")
    assert not tutorial.shows(screen, "Too cold", "")
