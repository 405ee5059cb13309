"""Several signs and ports in one daemon, invalid combinations, and device-specific code."""

import re
from pathlib import Path
from string import ascii_uppercase

import pytest

from harness.daemon import run_ledsignd
from harness.families import FAST, sections

ROOT = Path(__file__).resolve().parents[2]


def test_one_daemon_drives_25_wall_displays_and_an_edf_sign(start_sim, start_daemon):
    addresses = ascii_uppercase[:25]
    edf = start_sim(panels=3)
    wall = start_sim(model="walldisplay", baud=FAST, display=[f"{a}:WD1x16" for a in addresses])
    port = {"device": wall.path, "driver": "walldisplay", "baud": FAST, "model": "WD1x16"}
    daemon = start_daemon(config=sections({
        "hall": {"device": edf.path},
        **{f"desk-{a.lower()}": {**port, "address": a} for a in addresses}}))
    assert len(daemon.get("/v1/signs").json) == 26

    for address in addresses:
        daemon.post(f"/v1/signs/desk-{address.lower()}/text", f"Desk {address}")
    assert daemon.show("Hall", "hall", effect="dissolve", step_ms=10)["state"] == "shown"
    assert edf.text() == "Hall"
    for unit, address in enumerate(addresses):
        wall.wait_for_lines([f"Desk {address}"], unit)
        assert daemon.lines(f"desk-{address.lower()}") == wall.lines(unit)


def test_ports_that_are_missing_mute_or_crawling_hold_no_other_up(start_sim, start_daemon):
    good = start_sim(panels=1)
    missing = start_sim(model="qedd9008", unplugged=True)
    mute = start_sim(model="edc")
    mute.fault("dead-transmitter", 1)
    mute.allow_breach("unknown-command")
    # At 50 baud a text takes 11.6 s, and this one waits behind eight others.
    crawling = {f"slow-{a}": {"device": "sim:slow", "driver": "walldisplay", "baud": 50,
                              "address": a} for a in "abcdefghi"}
    daemon = start_daemon(wait_for_link=False, config=sections({
        "missing": {"device": missing.path, "driver": "qedd9008"},
        "mute": {"device": mute.path, "driver": "edc"},
        **crawling,
        "good": {"device": good.path}}))
    for sign in "missing", "mute", *crawling:
        assert daemon.post(f"/v1/signs/{sign}/text", "stuck").status == 202

    for count in range(5):
        daemon.show(str(count), "good")
        assert good.text() == str(count)
    assert [daemon.status(sign)["link"] for sign in ("missing", "mute")] == ["down", "down"]
    assert not daemon.lines("slow-i")[0].strip()
    assert daemon.get("/healthz").status == 503

    missing.replug()
    missing.wait_for_lines(["stuck"])


@pytest.mark.parametrize("one, two, words", [
    ({"driver": "walldisplay", "address": "C"}, {"driver": "walldisplay", "address": "c"},
     ["address", '"one"', '"two"']),
    ({"driver": "qedd9008"}, {"driver": "qedd9008"}, ["alternative", '"one"', '"two"']),
    ({"driver": "edc"}, {"driver": "edc"}, ["a device of its own"]),
    ({"driver": "edf"}, {"driver": "edf"}, ["a port to itself"]),
    ({"driver": "walldisplay"}, {"driver": "edc"}, ["driver", "walldisplay", "edc", "must agree"]),
    ({"driver": "walldisplay"}, {"address": "Z"}, ["address", "A to Y"]),
    ({"driver": "walldisplay"}, {"address": "B", "model": "MCWD2x24"}, ["model", "MCWD1x24"]),
    ({"driver": "qedd9008"}, {"alternative": "yes", "tiles": 16}, ["tiles", "1 to 15"]),
    ({"driver": "qedd9008"}, {"alternative": "yes", "tiles": 0}, ["tiles", "1 to 15"]),
])
def test_signs_that_cannot_share_a_port_are_a_configuration_error(tmp_path, one, two, words):
    port = {"device": tmp_path / "port"}
    path = tmp_path / "ledsignd.conf"
    path.write_text(sections({"one": {**port, **one}, "two": {**port, **two}}))
    done = run_ledsignd("--config", path, "--check-config")
    assert done.returncode != 0
    assert re.search(r"ledsignd\.conf:\d+", done.stderr)
    for word in words:
        assert word in done.stderr


def test_nothing_above_the_drivers_names_a_device():
    device = re.compile(r"(?<![a-z])(edf|edc|lcdd|qedd|wall_?display|m?c?wd[12]x|6txt)", re.I)
    sources = [ROOT / "main.c", *ROOT.glob("api/**/*.[ch]"), *ROOT.glob("daemon/**/*.[ch]"),
               *ROOT.glob("www/*.js")]
    above = [path for path in sources if ROOT / "daemon/drivers" not in path.parents]
    assert len(above) > 100
    assert [f"{path.relative_to(ROOT)}: {line.strip()}" for path in above
            for line in path.read_text().splitlines() if device.search(line)] == []
