"""The main job: curl puts text on an EDF sign. What it shows is read from the panel."""

import pytest

COLUMNS_PER_PANEL = 8


@pytest.mark.parametrize("panels", [1, 2, 3])
def test_curl_puts_text_on_as_many_panels_as_there_are(start_rig, panels):
    daemon, sim = start_rig(panels=panels)
    answer = daemon.curl("/v1/text?wait=shown", "-d", "Hello, world")

    assert (answer.status, answer.json["state"]) == (200, "shown")
    width = COLUMNS_PER_PANEL * panels
    words = ["Hello,", "world", "", ""] if width < len("Hello, world") else ["Hello, world", "", "", ""]
    expected = [line.ljust(width) for line in words]
    assert sim.lines() == expected
    assert daemon.lines() == expected
    wanted = {"link": "up", "driver": "edf", "simulated": False, "columns": width, "rows": 4}
    assert wanted.items() <= daemon.status().items()


def test_the_built_in_sign_is_three_panels(daemon):
    assert daemon.curl("/v1/text?wait=shown", "-d", "Hello, world").status == 200
    assert daemon.lines() == ["Hello, world".ljust(24)] + [" " * 24] * 3
    assert daemon.status()["simulated"] is True
