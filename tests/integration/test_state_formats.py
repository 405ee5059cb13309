"""A state file of each format opens whole. harness/state_fixture.py makes one for a new format.

Owners have files like those in data/state/, so never change one.
"""

import json
import re
import time

import pytest

from harness.daemon import free_port
from harness.state_fixture import CONFIG, FOLDER, MQTT_CONFIG, ODD_CODE, ODD_ROWS, PORT, read_back

FIXTURES = sorted(FOLDER.glob("format-*[0-9].json"))
DOWNTIME = 3600


def assert_kept(then, now, path):
    """A later release may add members, but what was there must read the same."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            assert key in now, f"{path}.{key} is gone"
            if key == "expires_in":
                assert now[key] == pytest.approx(value - DOWNTIME, abs=300), path
            else:
                assert_kept(value, now[key], f"{path}.{key}")
    elif isinstance(then, list) and isinstance(now, list):
        assert len(now) == len(then), path
        for index, pair in enumerate(zip(then, now)):
            assert_kept(*pair, f"{path}[{index}]")
    else:
        assert now == then, path


@pytest.mark.parametrize("fixture", FIXTURES, ids=lambda path: path.stem)
def test_it_opens_whole_and_is_whole_once_saved_again(start_daemon, tmp_path, fixture):
    # The file is as if written an hour ago, for signs that are now unplugged and a broker now down.
    port = str(tmp_path / "unplugged")
    shift = time.time() - DOWNTIME - json.loads(fixture.read_text())["signs"]["main"]["saved_at"]
    text = re.sub(r'("(?:saved|expires)_at": )([\d.]+)',
                  lambda found: f"{found[1]}{float(found[2]) + shift}", fixture.read_text())
    text = text.replace(PORT, port)
    (tmp_path / "state.json").write_text(text)
    config = (CONFIG + MQTT_CONFIG).format(port=port, broker=f"127.0.0.1:{free_port()}")
    daemon = start_daemon(config=config, state_dir=tmp_path, wait_for_link=False)

    def assert_whole():
        assert daemon.status()["store"]["set_aside"] is None
        for path, then in json.loads(fixture.with_suffix(".answers.json").read_text()).items():
            assert_kept(then, read_back(daemon, path), path)
        assert daemon.get("/v1/rotation").json["order"] == [
            page["name"] for page in json.loads(text)["signs"]["main"]["pages"]]
        font = {each["code"]: each["rows"] for each in daemon.get("/v1/font").json["characters"]}
        assert font[ODD_CODE][:7] == ["".join(".#"[row >> bit & 1] for bit in range(4, -1, -1))
                                      for row in ODD_ROWS[:7]]

    assert_whole()
    assert daemon.patch("/v1/settings", json={"brightness": 40}, wait="saved").status == 200
    daemon.restart(wait_for_link=False)
    assert_whole()

    # What no route reads back.
    then, now = json.loads(text), json.loads((tmp_path / "state.json").read_text())
    assert_kept(then.get("mqtt", {}).get("retained"), now.get("mqtt", {}).get("retained"), "mqtt")
    assert_kept(then["links"], now["links"], "links")
    for name, sign in then["signs"].items():
        assert_kept(sign.get("rotation", {}), now["signs"][name]["rotation"], f"{name}.rotation")
        for alert in sign["alerts"]:
            alert.pop("options")  # read back as the alert's message
        assert_kept(sign["alerts"], now["signs"][name]["alerts"], f"{name}.alerts")


def test_the_format_that_is_written_today_has_a_fixture(daemon):
    assert daemon.put("/v1/text", "Hello", wait="saved").status == 200
    newest = json.loads((daemon.state_dir / "state.json").read_text())["format"]
    formats = [json.loads(fixture.read_text())["format"] for fixture in FIXTURES]
    assert sorted(formats) == list(range(1, newest + 1))
