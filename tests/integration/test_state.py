"""The state file: what survives a restart, a kill, a damaged file and a failing disk."""

import http.client
import json
import random
import subprocess
import threading
import time
from pathlib import Path

import pytest

from harness.daemon import wait_until

FORMAT_1 = Path(__file__).parent / "data/state-format-1.json"
CUP = [".#.#.", ".....", "#####", "#...#", "#...#", ".###.", "....."]


def text_of(daemon, path):
    answer = daemon.get(path)
    assert answer.status in (200, 404), answer.text
    return answer.json["text"] if answer.status == 200 else None


def save(daemon, text):
    return daemon.put("/v1/text", text, wait="saved")


@pytest.fixture
def start_with_file(start_daemon, tmp_path):
    def start(contents, **options):
        (tmp_path / "state.json").write_bytes(contents)
        return start_daemon(state_dir=tmp_path, **options)
    return start


def test_a_restart_keeps_what_lasts_and_drops_what_does_not(rig):
    daemon, sim = rig
    answers = [
        daemon.put("/v1/pages/menu", json={"text": "Soup", "duration": 7}),
        daemon.put("/v1/glyphs/cup", json={"rows": CUP}),
        daemon.patch("/v1/settings", json={"brightness": 40}),
        daemon.put("/v1/values/temp", "21.5"),
        daemon.post("/v1/messages", json={"text": "Passing", "key": "timed", "duration": "1h"}),
        daemon.post("/v1/messages", json={"text": "Door open", "key": "held", "hold": True}),
    ]
    assert [answer.status for answer in answers] == [202] * 6
    daemon.stop()
    sim.fault("reboot")
    daemon.start()

    sim.wait_for_text("Door open")
    assert daemon.get("/v1/messages/held").json["id"] == answers[-1].json["id"]
    assert {"text": "Soup", "duration": 7}.items() <= daemon.get("/v1/pages/menu").json.items()
    assert daemon.get("/v1/glyphs/cup").json["rows"][:7] == CUP
    assert daemon.get("/v1/settings").json["brightness"] == 40
    assert daemon.get("/v1/values/temp").status == 404
    assert daemon.get("/v1/messages/timed").status == 404


def test_a_change_is_saved_unasked(daemon):
    daemon.put("/v1/text", "Unasked")
    wait_until(lambda: not daemon.status()["store"]["unsaved"])
    daemon.kill()
    daemon.start()
    assert text_of(daemon, "/v1/pages/main") == "Unasked"


def test_values_and_timed_messages_never_touch_the_disk(daemon):
    assert daemon.put("/v1/values/temp", "21.5").status == 202
    assert daemon.post("/v1/messages", "Passing", wait="shown").status == 200
    daemon.stop()
    assert list(daemon.state_dir.iterdir()) == []


def test_a_deletion_is_saved_too(daemon):
    assert save(daemon, "Going").status == 200
    assert daemon.delete("/v1/text", wait="saved").status == 200
    daemon.kill()
    daemon.start()
    assert text_of(daemon, "/v1/pages/main") is None


def test_a_file_of_format_1_still_opens(start_with_file):
    """Owners have files like this one. Never change it: add another for a new format."""
    daemon = start_with_file(FORMAT_1.read_bytes())
    assert daemon.status()["store"]["set_aside"] is None
    wait_until(lambda: daemon.lines()[0].rstrip() == "Door open")
    assert daemon.get("/v1/messages/9").json["priority"] == "warning"
    settings = daemon.get("/v1/settings").json
    assert (settings["brightness"], settings["palette"]) == (40, "sunset")
    assert daemon.get("/v1/glyphs/cup").json["rows"][:7] == CUP
    assert daemon.get("/v1/pages/main").json["lines"][0][1]["text"] == " Café open"
    assert text_of(daemon, "/v1/pages/lunch") == "Soup"
    assert text_of(daemon, "/v1/pages/offer") is None


def test_a_sign_that_is_not_configured_keeps_its_pages_until_it_is(start_with_file):
    daemon = start_with_file(FORMAT_1.read_bytes())
    assert save(daemon, "Rewritten").status == 200
    daemon.write_config("[sign]\n[sign lobby]\ndevice = sim:lobby\n")
    daemon.restart()
    assert text_of(daemon, "/v1/signs/lobby/pages/main") == "Welcome"


@pytest.mark.parametrize("contents, reason", [
    (FORMAT_1.read_bytes()[:300], "damaged"),
    (bytes(4096), "damaged"),
    (b'{"format": 1, "signs": []}', "damaged"),
    (b'{"format": 3, "signs": {}}', "newer"),
], ids=["cut-short", "zeros", "wrong-shape", "newer"])
def test_an_unusable_file_is_set_aside_and_reported(start_with_file, tmp_path, contents, reason):
    (tmp_path / "state.set-aside-1.json").write_text("an earlier one")
    daemon = start_with_file(contents)
    assert save(daemon, "Afresh").status == 200

    set_aside = daemon.status()["store"]["set_aside"]
    assert reason in set_aside["reason"]
    assert (tmp_path / set_aside["file"]).read_bytes() == contents
    assert (tmp_path / "state.set-aside-1.json").read_text() == "an earlier one"
    assert daemon.log().count(set_aside["file"]) == 1
    daemon.restart()
    assert text_of(daemon, "/v1/pages/main") == "Afresh"


def test_one_bad_page_costs_only_that_page(start_with_file, tmp_path):
    state = json.loads(FORMAT_1.read_text())
    state["signs"]["main"]["pages"][0]["body"]["color"] = "tartan"
    contents = json.dumps(state).encode()
    daemon = start_with_file(contents)
    daemon.restart()
    assert text_of(daemon, "/v1/pages/main") is None
    assert text_of(daemon, "/v1/pages/lunch") == "Soup"
    assert (tmp_path / "state.set-aside-1.json").read_bytes() == contents


def test_a_second_daemon_leaves_the_firsts_state_alone(daemon, start_daemon):
    assert save(daemon, "First").status == 200
    second = start_daemon(state_dir=daemon.state_dir)
    assert "another ledsignd" in second.status()["store"]["error"]
    assert save(second, "Second").status == 507
    daemon.stop()
    second.stop()
    daemon.start()
    assert text_of(daemon, "/v1/pages/main") == "First"


class SmallDisk:
    """A daemon whose state is on a tmpfs of 64 KiB, in a mount namespace of its own."""

    def __init__(self, start_daemon, folder):
        mount = 'mount -t tmpfs -o size=64k small "$0" && exec "$@"'
        self.folder = folder
        self.daemon = start_daemon(
            state_dir=folder, wrapper=["unshare", "-rm", "sh", "-c", mount, folder])
        self.inside = Path(f"/proc/{self.daemon.process.pid}/root{folder}")

    def remount(self, how):
        subprocess.run(["nsenter", "-t", str(self.daemon.process.pid), "-U", "-m",
                        "--preserve-credentials", "mount", "-o", f"remount,bind,{how}",
                        self.folder], check=True)

    def set_read_only(self, read_only):
        self.remount("ro" if read_only else "rw")

    def set_full(self, full):
        if full:
            with pytest.raises(OSError, match="No space"):
                (self.inside / "filler").write_bytes(bytes(128 * 1024))
        else:
            (self.inside / "filler").unlink()


@pytest.mark.parametrize("set_broken, words", [
    (SmallDisk.set_full, "the disk is full"),
    (SmallDisk.set_read_only, "Read-only file system"),
], ids=["full", "read-only"])
def test_a_bad_disk_is_reported_once_and_the_sign_carries_on(
        start_daemon, tmp_path, set_broken, words):
    if subprocess.run(["unshare", "-rm", "true"]).returncode != 0:
        pytest.skip("this machine allows no user namespaces, so a test cannot mount a disk")
    disk = SmallDisk(start_daemon, tmp_path)
    daemon, file = disk.daemon, disk.inside / "state.json"
    assert save(daemon, "Before").status == 200
    before = file.read_bytes()

    set_broken(disk, True)
    for text in ("One", "Two", "Three"):
        answer = save(daemon, text)
        assert answer.status == 507 and words in answer.json["detail"]
    wait_until(lambda: daemon.lines()[0].rstrip() == "Three")
    store = daemon.status()["store"]
    assert not store["ok"] and store["unsaved"] and words in store["error"]
    assert daemon.log().count(words) == 1
    assert file.read_bytes() == before

    set_broken(disk, False)
    assert daemon.patch("/v1/settings", "brightness=50", wait="saved").status == 200
    assert "Three" in file.read_text()
    wait_until(lambda: daemon.status()["store"]["ok"])


class Writer(threading.Thread):
    """Counts upwards on a page of its own, until the daemon is gone."""

    def __init__(self, daemon, page, count, answered):
        super().__init__()
        self.sign, self.page, self.answered = daemon, page, answered
        self.saved = self.sent = count
        self.statuses = set()

    def run(self):
        try:
            while True:
                self.sent += 1
                status = self.sign.put(self.page, str(self.sent), wait="saved").status
                self.statuses.add(status)
                self.saved = self.sent
                self.answered.set()
        except (OSError, http.client.HTTPException):
            pass


@pytest.mark.parametrize("seed", range(4))
def test_fifty_kills_at_random_moments_lose_nothing_that_was_answered_as_saved(start_daemon, seed):
    """Four seeds make 200 kills. With two writers, one's change comes during the other's write."""
    chance = random.Random(seed)
    daemon = start_daemon(wait_for_link=False)
    counts = {"/v1/pages/a": 0, "/v1/pages/b": 0}
    for _ in range(50):
        answered = threading.Event()
        writers = [Writer(daemon, page, count, answered) for page, count in counts.items()]
        for writer in writers:
            writer.start()
        # Most kills fall among the writes that follow an answer; the rest among the first.
        if chance.random() < 0.8:
            answered.wait(30)
        time.sleep(chance.uniform(0, 0.008))
        daemon.kill()
        for writer in writers:
            writer.join()

        daemon.start(wait_for_link=False)
        for writer in writers:
            counts[writer.page] = int(text_of(daemon, writer.page) or 0)
            assert writer.statuses <= {200}
            assert writer.saved <= counts[writer.page] <= writer.sent
    assert sum(counts.values()) >= 25
    assert not list(daemon.state_dir.glob("*set-aside*"))
