"""The owner's controls over HTTP: the rotation, PATCH, writing back, schedules and clearing.

tests/unit/sign/test_rotation.c has the timing.
"""

import datetime
import zoneinfo

import pytest

from harness.web import EventStream, assert_problem


def add_pages(daemon, *names):
    for name in names:
        assert daemon.put(f"/v1/pages/{name}", json={"text": name, "duration": "1h"}).status == 202


def rotation(daemon):
    return daemon.get("/v1/rotation").json


def without(thing, *names):
    return {key: value for key, value in thing.items() if key not in names}


def test_order_turn_and_pause_reach_the_sign_and_outlast_a_power_cut(rig):
    daemon, sim = rig
    assert rotation(daemon) == {"order": [], "current": None, "paused": False}
    add_pages(daemon, "a", "b", "c")
    answer = daemon.patch("/v1/rotation", json={"order": ["c"], "current": "b"}, wait="shown")
    assert (answer.json["state"], answer.json["lines"], sim.text()) == ("shown", ["b"], "b")
    assert [page["name"] for page in daemon.get("/v1/pages").json] == ["c", "a", "b"]

    assert daemon.patch("/v1/rotation?paused").status == 202
    assert daemon.post("/v1/rotation/next", wait="shown").status == 200 and sim.text() == "c"
    assert daemon.post("/v1/rotation/previous", wait="shown").status == 200 and sim.text() == "b"
    assert daemon.post("/v1/rotation/previous", wait="saved").status == 200
    daemon.kill()
    sim.fault("reboot")
    daemon.start()
    assert rotation(daemon) == {"order": ["c", "a", "b"], "current": "a", "paused": True}
    sim.wait_for_text("a")


def test_an_order_may_be_a_form(daemon):
    add_pages(daemon, "a", "7", "caf%C3%A9")
    daemon.curl("/v1/rotation", "-X", "PATCH", "-d", "order=7")
    assert rotation(daemon)["order"] == ["7", "a", "café"]
    daemon.curl("/v1/rotation", "-X", "PATCH", "-d", "order=cafe%CC%81&order=a")
    assert rotation(daemon)["order"] == ["café", "a", "7"]
    daemon.curl("/v1/rotation", "-X", "PATCH", "-d", "order=7, a")
    assert rotation(daemon)["order"] == ["7", "a", "café"]
    add_pages(daemon, "a,7")
    daemon.curl("/v1/rotation", "-X", "PATCH", "-d", "order=a,7")
    assert rotation(daemon)["order"] == ["a,7", "7", "a", "café"]


def test_each_sign_has_a_rotation_and_a_backup_of_its_own(start_daemon):
    daemon = start_daemon(config="[sign main]\ndevice = sim\n[sign desk]\ndevice = sim:desk\n"
                                 "driver = edc\nraw_listen = off\n")
    add_pages(daemon, "a", "b")
    daemon.patch("/v1/rotation", json={"current": "b", "paused": True})
    assert daemon.get("/v1/signs/desk/rotation").json["paused"] is False
    assert daemon.put("/v1/signs/desk/backup", daemon.get("/v1/backup").body).status == 202
    assert daemon.post("/v1/signs/desk/rotation/next", wait="shown").status == 200
    assert [daemon.lines(sign)[0].strip() for sign in ("main", "desk")] == ["b", "a"]


def test_a_refusal_or_a_dry_run_changes_nothing(daemon):
    add_pages(daemon, "lunch", "news", "off")
    daemon.patch("/v1/pages/off", "enabled=no")
    before = rotation(daemon), [page["text"] for page in daemon.get("/v1/pages").json]
    for body, status, words in [
        ({"order": ["news", "lunhc"]}, 400, 'did you mean "lunch"'),
        ({"order": ["news", "news"]}, 400, "a second time"),
        ({"order": ["news", None]}, 400, "order[1]"),
        ({"order": {"news": 1}}, 400, "must be a list"),
        ({"order": ["news"], "current": "nws"}, 400, 'did you mean "news"'),
        ({"paused": True, "current": "off"}, 409, "disabled"),
    ]:
        assert_problem(daemon.patch("/v1/rotation", json=body), status, words)
    assert_problem(daemon.patch("/v1/pages/lunhc", "enabled=no"), 404, 'did you mean "lunch"')
    assert_problem(daemon.patch("/v1/pages/lunch", json={"text": None}), 400, "is missing")
    assert daemon.patch("/v1/rotation?dry_run", json={"order": ["off"], "paused": 1}).status == 200
    assert daemon.post("/v1/rotation/next?dry_run").json["lines"] == ["news"]
    assert daemon.patch("/v1/pages/lunch?dry_run", "Soup").json["lines"] == ["Soup"]
    assert (rotation(daemon), [page["text"] for page in daemon.get("/v1/pages").json]) == before


def test_a_change_of_the_rotation_is_an_event(daemon):
    add_pages(daemon, "a")
    with EventStream(daemon) as stream:
        daemon.patch("/v1/rotation", "paused=true")
        stream.until("change", lambda change: change["part"] == "rotation")


def test_a_patch_changes_only_what_it_names(rig):
    daemon, sim = rig
    page = {"title": "Lunch", "text": "Soup", "color": "red", "ttl": 3600, "duration": 5}
    written = daemon.put("/v1/pages/menu", json=page).json
    assert daemon.patch("/v1/pages/menu?duration=7").status == 202
    assert {**page, "duration": 7, "id": written["id"], "enabled": True}.items() <= \
        daemon.get("/v1/pages/menu").json.items()

    daemon.patch("/v1/pages/menu", json={"lines": ["Stew"], "color": None}, wait="shown")
    assert sim.text() == "Lunch Stew"
    assert not {"text", "color"} & set(daemon.get("/v1/pages/menu").json)
    daemon.patch("/v1/pages/menu", "Pie", wait="shown")
    assert sim.text() == "Lunch Pie"

    assert daemon.patch("/v1/pages/menu", "enabled=false", wait="shown").json["state"] == "shown"
    assert sim.text() == ""
    assert {"enabled": False, "reason": "disabled"}.items() <= \
        daemon.get("/v1/pages/menu").json.items()


@pytest.mark.parametrize("driver", ["edf", "qedd9008", "walldisplay", "edc"])
def test_what_is_read_can_be_written_back_as_it_is(start_daemon, driver):
    daemon = start_daemon({"sign.driver": driver})
    daemon.put("/v1/pages/a", json={
        "lines": [[{"countdown": "1h"}, {"value": "v", "thresholds": [{"above": 1, "blink": 1}]}],
                  [{"since": "5m"}, {"chart": "v", "width": 4}, {"clock": True, "zone": "UTC"}],
                  [{"value": "v", "scale": 0.001, "unit": "°C", "size": "big"}]],
        "ttl": "1h", "enabled": False, "schedule": ["12-24..01-02 sat 9-17", "2099-01-01"]})
    daemon.post("/v1/messages", json={"text": "M\t1.50", "columns": "auto", "key": "m",
                                      "ttl": "1h", "hold": True})
    daemon.put("/v1/glyphs/g", json={"rows": [1] * 7, "alternate_rows": [2] * 7})
    daemon.put("/v1/values/v", json={"value": "21.10", "ttl": 60})
    daemon.patch("/v1/settings", json={
        "night": {"schedule": ["2099-01-01", "2099-01-03 22:00-06:00"], "brightness": 100}})
    for method, path, target in [
        ("PUT", "/pages/a", None), ("PATCH", "/pages/a", None), ("PUT", "/glyphs/g", None),
        ("POST", "/messages/m", "/messages"), ("PUT", "/values/v", None),
        ("PATCH", "/settings", None), ("PATCH", "/rotation", None),
    ]:
        before = daemon.get("/v1" + path)
        answer = daemon.request(method, "/v1" + (target or path), before.body)
        assert answer.status == 202, answer.text
        assert not [each for each in answer.json["warnings"] if "ignored" in each]
        passing = ("id", "state", "expires_in", "age")
        assert without(daemon.get("/v1" + path).json, *passing) == without(before.json, *passing)
    assert len(daemon.get("/v1/messages").json) == 1


def test_a_member_that_is_only_read_is_not_ignored_in_silence(daemon):
    answer = daemon.put("/v1/text", json={"text": "Hi", "name": "lunch"})
    assert '"name"' in answer.json["warnings"][0]
    assert_problem(daemon.put("/v1/text?name=lunch", "Hi"), 400, '"name"')


def alert(daemon, name, severity, status="firing"):
    assert daemon.post("/v1/hooks/alertmanager", json={"alerts": [
        {"status": status, "fingerprint": name,
         "labels": {"alertname": name, "severity": severity}}]}).status == 202


def test_an_alerts_message_that_is_written_back_still_resolves(daemon):
    alert(daemon, "fan", "warning")
    assert daemon.post("/v1/messages", json=daemon.get("/v1/messages").json[0]).status == 202
    assert "expires_in" in daemon.get("/v1/messages/alertmanager:fan").json
    alert(daemon, "fan", "warning", "resolved")
    assert daemon.get("/v1/messages").json == []


def test_only_an_alerts_message_is_listed_as_one(daemon):
    alert(daemon, "fan", "warning")
    listed = daemon.get("/v1/messages/alertmanager:fan").json
    assert listed["alert"] is True
    assert daemon.post("/v1/messages", json=listed).json["warnings"] == []
    assert daemon.get("/v1/messages/alertmanager:fan").json["alert"] is True

    daemon.post("/v1/messages", json={**listed, "key": "copy"})
    daemon.post("/v1/hooks/notify?hold&key=bell", "Ring")
    claim = daemon.post("/v1/messages", json={"text": "Mine", "key": "own", "alert": True})
    assert claim.json["warnings"] == ['"alert" was ignored: it can only be read']
    for key in ("copy", "bell", "own"):
        assert "alert" not in daemon.get(f"/v1/messages/{key}").json


def test_reading_a_schedule_back_says_when_it_is_due_in_the_signs_zone(start_daemon):
    daemon = start_daemon(env={"TZ": "Asia/Kolkata"})
    status = daemon.status()
    now = datetime.datetime.now(zoneinfo.ZoneInfo("Asia/Kolkata"))
    assert status["time_zone"] == "Asia/Kolkata" and status["time"].endswith("+05:30")
    assert abs(datetime.datetime.fromisoformat(status["time"]) - now).total_seconds() < 60

    def read_back(schedule):
        written = daemon.put("/v1/pages/a", json={"text": "a", "schedule": schedule}).json
        page = daemon.get("/v1/pages/a").json
        return page["due"], page["next_due"], len(written["warnings"])

    assert read_back("2099-03-01 7am-9am") == (False, "2099-03-01T07:00:00+05:30", 0)
    assert read_back("daily") == (True, None, 0)
    assert read_back("2020-03-01") == (False, None, 1)

    answer = daemon.patch("/v1/settings", "night=2099-03-01 11-7")
    assert "11:00 to 07:00 the next day" in answer.json["warnings"][0]
    assert daemon.get("/v1/settings").json["night_next_due"] == "2099-03-01T11:00:00+05:30"
    assert daemon.patch("/v1/settings", "brightness=100").json["warnings"] == []


def test_messages_are_cleared_by_priority_by_showing_or_all(rig):
    daemon, sim = rig
    daemon.show("Page")
    for key, priority in [("i1", "info"), ("w1", "warning"), ("w2", "warning"), ("i2", "info")]:
        daemon.post("/v1/messages", key, key=key, priority=priority, hold="true", duration="1h")
    alert(daemon, "disk", "info")
    alert(daemon, "fan", "warning")

    def keys():
        return [message["key"] for message in daemon.get("/v1/messages").json]

    assert_problem(daemon.delete("/v1/messages?priority="), 400, "priority")
    assert_problem(daemon.delete("/v1/messages/"), 404, "no route")
    assert daemon.delete("/v1/messages?dry_run").status == 200
    assert daemon.delete("/v1/messages?showing&priority=info").status == 202
    assert len(keys()) == 6
    assert daemon.delete("/v1/messages?showing", wait="shown").status == 200
    assert sim.text() == "w2"
    assert daemon.delete("/v1/messages?priority=info", wait="saved").status == 200
    daemon.kill()
    daemon.start()
    assert keys() == ["w2", "alertmanager:fan"]
    assert daemon.delete("/v1/messages", wait="shown").status == 200
    assert (keys(), sim.text()) == ([], "Page")
    assert "No message is showing" in daemon.delete("/v1/messages?showing").json["warnings"][0]


def test_clearing_one_priority_in_a_storm_leaves_the_other_alerts(daemon):
    daemon.post("/v1/hooks/alertmanager", json={"alerts": [
        {"status": "firing", "fingerprint": str(n), "labels": {"alertname": "A", "severity": level}}
        for n, level in enumerate(["critical"] * 40 + ["warning"] + ["info"] * 40)]})
    daemon.delete("/v1/messages?priority=info")
    daemon.delete("/v1/messages?priority=critical")
    assert [each["key"] for each in daemon.get("/v1/messages").json] == ["alertmanager:40"]
