"""A backup restores a sign whole, on this daemon or another, or changes nothing."""

import json

import pytest

from harness.daemon import Daemon, wait_until
from harness.state_fixture import READS, WRITES, read_back
from harness.web import assert_problem


def fill(daemon):
    for request, body in WRITES:
        method, path = request.split()
        if path.startswith("main/"):
            assert daemon.request(method, f"/v1/signs/{path}", json=body).status in (200, 202)
    daemon.patch("/v1/settings", json={"night": ["2099-01-01", "2099-02-02"]})


def everything(daemon):
    """What its users can read of all that lasts, but for ids and the time left."""
    def steady(thing):
        return {key: key == "expires_in" or value for key, value in thing.items() if key != "id"}

    parts = {part: read_back(daemon, f"main/{part}") for part in READS}
    return {part: answer if isinstance(answer, dict) else list(map(steady, answer))
            for part, answer in parts.items()}


@pytest.fixture(scope="module")
def filled():
    with Daemon() as daemon:
        fill(daemon)
        yield daemon


def test_a_backup_replaces_all_that_another_daemon_saves_and_nothing_else(filled, rig):
    daemon, sim = rig
    daemon.show("Old")
    daemon.put("/v1/pages/apple", "First here, and last in the backup")
    daemon.patch("/v1/rotation", json={"order": ["apple"]})
    daemon.put("/v1/glyphs/old", json={"rows": [1] * 7})
    daemon.patch("/v1/settings", json={"message_ttl": "1d", "brightness": 5})
    daemon.put("/v1/values/temp", "21.5")
    daemon.post("/v1/messages", json={"text": "Old", "hold": True})
    daemon.post("/v1/messages", json={"text": "Timed", "key": "timed", "duration": "1h"})
    daemon.post("/v1/hooks/uptime-kuma", json={"heartbeat": {"status": 0}, "monitor": {"id": 1}})

    answer = daemon.curl("/v1/backup?wait=saved", "-T", "-", stdin=filled.get("/v1/backup").body)
    assert answer.status == 200, answer.text
    sim.wait_for_text("Door open")
    assert daemon.delete("/v1/messages/timed").status == 202
    assert daemon.get("/v1/values/temp").json["value"] == 21.5
    assert everything(daemon) == everything(filled)

    daemon.kill()
    daemon.start()
    assert everything(daemon) == everything(filled)
    daemon.put("/v1/pages/gone", "Back")
    assert daemon.get("/v1/rotation").json["order"][:3] == ["main", "gone", "zebra"]


def test_it_restores_to_a_sign_of_another_family(filled, start_daemon):
    daemon = start_daemon({"sign.driver": "edc"})
    backup = filled.get("/v1/backup").json
    backup["settings"]["palette"] = "sunset"
    answer = daemon.put("/v1/backup", json.dumps(backup), headers={"Content-Type": "text/plain"},
                        wait="shown")
    assert answer.status == 200
    assert '"palette" has no effect on this sign' in answer.json["warnings"]
    wait_until(lambda: daemon.lines()[0].strip() == "Door open")  # it blinks there


def test_a_restore_cancels_what_waits_and_its_ttls_count_from_the_backup(daemon):
    held = daemon.post("/v1/messages", json={"text": "Held", "hold": True}, wait="shown").json["id"]
    daemon.put("/v1/pages/hour", "Hour", ttl="1h")
    daemon.put("/v1/pages/day", "Day", ttl="1d")
    backup = daemon.get("/v1/backup").json
    backup["saved_at"] -= 7200
    [warning] = daemon.put("/v1/backup", json=backup).json["warnings"]
    assert "of 1 of the backup's pages and messages has run out" in warning
    [page] = daemon.get("/v1/pages").json
    assert (page["name"], page["expires_in"]) == ("day", pytest.approx(22 * 3600, abs=60))
    assert daemon.delete(f"/v1/messages/{held}").status == 202


def test_a_restore_waits_for_a_raw_client_and_then_takes_the_sign(rig):
    daemon, sim = rig
    daemon.show("Saved")
    backup = daemon.get("/v1/backup").body
    daemon.show("Later")
    with daemon.raw() as client:
        client.sendall(b"\0")
        wait_until(lambda: daemon.status()["raw_client"])
        answer = daemon.put("/v1/backup", backup, wait="saved")
        assert (answer.status, answer.json["reason"]) == (200, "raw client")
        assert sim.text() == "Later"
    sim.wait_for_text("Saved")


def spoil(backup, *path, value):
    backup = json.loads(backup)
    inner = backup
    for step in path[:-1]:
        inner = inner[step]
    inner[path[-1]] = value
    return json.dumps(backup)


def test_a_damaged_or_newer_backup_or_a_dry_run_changes_nothing(filled, daemon):
    daemon.show("Before")
    before, good = everything(daemon), filled.get("/v1/backup").text
    for body, words in [
        (good[:len(good) // 2], "JSON"),
        ("", "format"),
        ("{}", "not a backup"),
        ("<html>Bad Gateway</html>", "line 1"),
        (spoil(good, "pages", 1, "body", value={}), "pages[1]"),
        ('{"format": 2}', "damaged"),
        ('{"format": 1, "signs": {}}', "state file"),
        (spoil(good, "format", value=99), "newer"),
        (spoil(good, "pages", value=None), "pages"),
        (spoil(good, "pages", value={}), "pages"),
        (spoil(good, "pages", -1, "body", "color", value="tartan"), "tartan"),
        (spoil(good, "rotation", "places", value=[{}]), "rotation"),
        (spoil(good, "settings", "brightness", value=101), "brightness"),
        (spoil(good, "glyphs", "cup", "rows", value=["#"]), "glyphs"),
        (spoil(good, "alerts", -1, "key", value=None), "alerts"),
        (spoil(good, "surprise", value=1), "surprise"),
    ]:
        assert_problem(daemon.put("/v1/backup", body), 400, words)
    assert daemon.put("/v1/backup?dry_run", good).status == 200
    assert everything(daemon) == before


def test_held_messages_that_do_not_fit_beside_the_timed_ones_are_refused(daemon):
    backup = daemon.get("/v1/backup").json
    backup["messages"] = [{"body": {"text": "Held", "hold": True}}] * 256
    daemon.post("/v1/messages", "Timed", duration="1h")
    assert_problem(daemon.put("/v1/backup", json=backup), 429, "DELETE /messages")
    daemon.delete("/v1/messages")
    assert daemon.put("/v1/backup", json=backup).status == 202
    assert daemon.status()["messages"] == 256


def test_a_backup_may_be_far_larger_than_any_other_body(daemon):
    backup = daemon.get("/v1/backup").json
    backup["pages"] = [{"name": str(n), "body": {"text": "\x01" * 4096}} for n in range(256)]
    assert daemon.put("/v1/backup", json=backup).status == 202
    again = daemon.get("/v1/backup").body
    assert len(again) > 6_000_000 and daemon.put("/v1/backup", again).status == 202
