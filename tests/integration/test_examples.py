"""The scripts in examples/ run as they are, and the sign itself shows what they promise."""

import re
from pathlib import Path

import pytest

from harness.families import FAST
from harness.manual import ROOT, run_example

TRAINS = ("12:05\tLeeds\tOn time\n12:17\tAylesbury Vale Parkway\tLate\n"
          "12:31\tHull\tOn time\n12:40\tYork\tCancelled\n")
SONG = "83000000|205000000|The Examples|This & that | a title too long for a row\n"


@pytest.fixture(params=["edf", "qedd9008"])
def sign(request, start_rig):
    """24 by 4, with user characters and without."""
    if request.param == "edf":
        return start_rig(panels=3)
    return start_rig("qedd9008", tiles=3, baud=FAST, settings={"sign.tiles": 3, "sign.baud": FAST})


def wait_for_rows(sim, *patterns):
    def matches():
        return all(re.fullmatch(pattern, row.rstrip())
                   for pattern, row in zip(patterns, sim.lines(), strict=True))
    sim.wait_for(matches, what=f"rows like {patterns}")


def test_every_example_is_tested_and_pictured():
    manual = (ROOT / "docs/using/examples.md").read_text()
    for script in (ROOT / "examples").iterdir():
        assert f'"{script.name}"' in Path(__file__).read_text()
        assert f"/examples/{script.name})" in manual and f"/{script.stem}.png)" in manual


def test_the_departure_board(sign):
    daemon, sim = sign
    run_example(daemon.url, "departures.sh", TRAINS)
    wait_for_rows(sim, "Time  To          Status", "12:05 Leeds      On time",
                  "12:17 .*Parkway.* Late", "12:31 Hull       On time")
    colors = [row[-1]["color"] for row in daemon.get("/v1/screen").json["cells"]]
    assert colors == ["yellow", "green", "red", "green"]
    wait_for_rows(sim, "Time  To          Status", "12:40 York     Cancelled", "", "")


def test_the_now_playing_screen(sign):
    daemon, sim = sign
    run_example(daemon.url, "now-playing.sh", SONG)
    # 83 of 205 seconds is 9.7 of 24 cells.
    rest = ("by The Examples", "█{9}[^ ]{15}", "01:23 {14}03:25")
    wait_for_rows(sim, r". This & that \| .*", *rest)
    wait_for_rows(sim, ". .*for a row.*", *rest)


def test_the_dashboard(sign):
    daemon, sim = sign
    for _ in range(3):
        assert "needs a number" not in run_example(daemon.url, "dashboard.sh")
    wait_for_rows(sim, ".*", r"Load {8}[^ ]{3} +\d+\.\d\d", r"Free [^ ]{10} +[\d.]+ [KMGT]iB",
                  r"Disk [^ ]{10} +\d+%")


def test_the_big_clock(sign):
    daemon, sim = sign
    warnings = run_example(daemon.url, "big-clock.sh")
    date = r"\w{3} \d+ \w{3} +Tokyo \d\d:\d\d"
    if daemon.status()["driver"] == "edf":
        assert '"warnings":[]' in warnings
        wait_for_rows(sim, *[r" +\D{10,}"] * 2, r" +\D{10,} \d\d", date)
    else:
        assert "too few user characters" in warnings
        wait_for_rows(sim, r" {8}\d\d:\d\d \d\d", date, "", "")


def test_an_example_takes_a_token_in_its_address(start_daemon, tmp_path):
    token = tmp_path / "token"
    token.write_text("a-token-for-the-examples\n")
    token.chmod(0o600)
    daemon = start_daemon({"http.token_file": token}, wait_for_link=False)
    daemon.wait_until_listening()
    with pytest.raises(AssertionError, match="401"):
        run_example(daemon.url, "big-clock.sh")
    assert "Tokyo" in run_example(daemon.url.replace("//", "//:a-token-for-the-examples@"),
                                  "big-clock.sh")
