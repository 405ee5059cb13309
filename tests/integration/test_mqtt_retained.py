"""Reconciling saved state with what a real Mosquitto retains, after a disconnection."""

import json
import time
from contextlib import contextmanager

import pytest

from harness.daemon import wait_until
from harness.mqtt import (AVAILABILITY, ERROR, MAIN, SYNC, Broker, Peer, errors, settle, values,
                          wait_for_mqtt, wait_for_text)

DOOR = {"text": "Door open", "hold": True}
LEAK = {"text": "Leak", "hold": True, "priority": "critical"}
SPECK = {"rows": ["#...."] * 7}
FOLLOW = "[follow temp]\ntopic = lab\nfield = t\nttl = {ttl}\n"


@pytest.fixture(params=["restart", "power cut", "outage"])
def apart(request, broker, peer):
    """What is published inside `with apart(daemon):` does not reach the daemon."""

    @contextmanager
    def part(daemon):
        settle(daemon, peer)
        if request.param == "outage":
            connections = daemon.log().count("MQTT up")
            with daemon.paused():
                with Peer(broker, client_id="ledsignd-pi"):  # which throws the daemon off
                    pass
                yield
            wait_until(lambda: daemon.log().count("MQTT up") > connections)
        else:
            if request.param == "power cut":
                assert daemon.patch("/v1/settings", json={}, wait="saved").status == 200
                daemon.kill()
            else:
                daemon.stop()
            yield
            daemon.start()
        settle(daemon, peer)

    return part


def retain(peer, payloads):
    for topic, payload in payloads.items():
        peer.publish(f"{MAIN}/{topic}", payload, retain=True)


def pages(daemon):
    return {each["name"]: each["text"] for each in daemon.get("/v1/pages").json}


def messages(daemon):
    return sorted(each["text"] for each in daemon.get("/v1/messages").json)


def test_what_was_cleared_goes_and_what_was_published_shows(peer, join, apart):
    retain(peer, {"pages/early": "Before the start"})
    daemon = join("groups = all\n" + FOLLOW.format(ttl="1h"))
    retain(peer, {"messages/door": DOOR, "text": "Main", "pages/kept": "Kept", "pages/menu": "Soup",
                  "glyphs/speck": SPECK, "values/count": "7", "messages/lift": DOOR})
    peer.publish("ledsignd/group/all/pages/fleet", "Fleet", retain=True)
    peer.publish("lab", {"t": 21}, retain=True)
    peer.publish(f"{MAIN}/messages/unretained", {"text": "Unretained", "hold": True})
    peer.publish(f"{MAIN}/pages/unretained", "Unretained")

    with apart(daemon):
        retain(peer, dict.fromkeys(
            ["pages/early", "messages/door", "text", "glyphs/speck", "values/count"], ""))
        peer.publish("ledsignd/group/all/pages/fleet", retain=True)
        peer.publish("lab", retain=True)
        retain(peer, {"messages/leak": LEAK, "pages/menu": "Stew", "messages/lift": "Lift mended"})
    assert messages(daemon) == ["Leak", "Unretained"]
    assert pages(daemon) == {"kept": "Kept", "menu": "Stew", "unretained": "Unretained"}
    assert daemon.get("/v1/glyphs/speck").status == 404
    assert values(daemon) == {}
    wait_for_text(daemon, "Leak")
    assert errors(peer) == []


def test_an_alarm_that_ended_and_began_again_shows_again(peer, join, apart):
    daemon = join()
    retain(peer, {"messages/leak": LEAK})
    settle(daemon, peer)
    retain(peer, {"messages/leak": ""})
    with apart(daemon):
        retain(peer, {"messages/leak": LEAK})
    assert messages(daemon) == ["Leak"]
    with apart(daemon):
        retain(peer, {"messages/leak": ""})
    assert messages(daemon) == []
    with apart(daemon):
        retain(peer, {"messages/leak": LEAK})
    assert messages(daemon) == ["Leak"]


def test_what_has_ended_does_not_come_back_and_a_ttl_runs_on(peer, join, apart):
    daemon = join()
    retain(peer, {"pages/brief": {"text": "Brief", "ttl": "50ms"},
                  "messages/brief": {**DOOR, "ttl": "50ms"},
                  "pages/day": {"text": "Day", "ttl": "1d"}, "messages/leak": LEAK})
    settle(daemon, peer)
    assert daemon.delete("/v1/messages/leak").status == 202
    wait_until(lambda: list(pages(daemon)) == ["day"] and not messages(daemon))
    before = daemon.get("/v1/pages/day").json
    with apart(daemon):
        pass
    assert list(pages(daemon)) == ["day"] and messages(daemon) == []
    after = daemon.get("/v1/pages/day").json
    assert after["id"] == before["id"] and after["expires_in"] < before["expires_in"]


def test_one_offs_do_not_replay(peer, join, apart):
    daemon = join()
    for name in "ab":
        daemon.put(f"/v1/pages/{name}", name, duration="1h")
    backup = daemon.get("/v1/backup").json
    daemon.post("/v1/messages", json=DOOR)
    with apart(daemon):
        retain(peer, {"messages": LEAK, "messages/lunch": "Lunch",
                      "messages/tea": "text=Tea&hold=no",
                      "queue": {"text": "Step"}, "rotation/next": "1", "clear-messages": "{}",
                      "backup/restore": backup, "backup/get": "1"})
    assert messages(daemon) == ["Door open"]
    assert daemon.get("/v1/queue").json == []
    assert daemon.get("/v1/rotation").json["current"] == "a"
    assert errors(peer) == [] and peer.heard(f"{MAIN}/backup") == []
    assert daemon.logged(f'{MAIN}/messages/lunch: add "hold": true')


def test_what_was_written_since_by_other_means_stays(peer, join, apart):
    daemon = join()
    retain(peer, {"text": "Old", "pages/a": "Old", "pages/b": "Old", "pages/hidden": "Old",
                  "messages/door": DOOR, "settings": "brightness=40", "glyphs/speck": SPECK})
    settle(daemon, peer)
    daemon.put("/v1/text", "By HTTP")
    daemon.put("/v1/pages/a", "By HTTP")
    daemon.patch("/v1/pages/hidden", json={"enabled": False})
    daemon.post("/v1/messages", "Door broken", key="door", hold=True)
    daemon.patch("/v1/settings", json={"brightness": 70})
    daemon.put("/v1/glyphs/speck", json={"rows": ["....#"] * 7})
    peer.publish(f"{MAIN}/pages/b", "Unretained")
    with apart(daemon):
        retain(peer, {"pages/a": "", "pages/hidden": "", "messages/door": "", "glyphs/speck": ""})
    assert pages(daemon) == {"main": "By HTTP", "a": "By HTTP", "b": "Unretained"}
    assert messages(daemon) == ["Door broken"]
    assert daemon.get("/v1/settings").json["brightness"] == 70
    assert daemon.get("/v1/glyphs/speck").status == 200


def test_a_restored_backup_is_not_undone_and_what_it_brought_back_can_end(peer, join, apart):
    daemon = join()
    retain(peer, {"messages/door": DOOR, "text": "Monday"})
    settle(daemon, peer)
    backup = daemon.get("/v1/backup").json
    retain(peer, {"messages/door": DOOR, "text": "Tuesday"})
    settle(daemon, peer)
    assert daemon.put("/v1/backup", json=backup).status == 202
    with apart(daemon):
        retain(peer, {"messages/door": ""})
    assert pages(daemon) == {"main": "Monday"} and messages(daemon) == []


def test_a_value_keeps_its_age_until_it_is_published_again(peer, join, apart):
    daemon = join(FOLLOW.format(ttl="200ms"))
    peer.publish("lab", {"t": 21}, retain=True)
    retain(peer, {"values/one": {"value": 1, "ttl": "200ms"}, "values": {"two": 2, "three": 0}})
    retain(peer, {"values/three": "3"})
    settle(daemon, peer)
    wait_until(lambda: daemon.get("/v1/values/one").json["stale"])
    before, left_at = daemon.get("/v1/values").json, time.monotonic()
    with apart(daemon):
        pass
    passed = time.monotonic() - left_at
    assert values(daemon) == {"temp": 21, "one": 1, "two": 2, "three": 3}
    for then, now in zip(before, daemon.get("/v1/values").json):
        assert now["age"] >= then["age"] + passed - 0.01  # ages are rounded down
        assert now["stale"] == (now["name"] in ("temp", "one"))

    peer.publish("lab", {"t": 21}, retain=True)
    settle(daemon, peer)
    assert daemon.get("/v1/values/temp").json["age"] < daemon.get("/v1/values/two").json["age"]


def test_a_value_that_keeps_changing_is_saved_only_when_it_goes_stale(peer, join):
    daemon = join(FOLLOW.format(ttl="1h"))
    peer.publish("lab", {"t": 0}, retain=True)
    retain(peer, {"values/brief": {"value": 0, "ttl": "1h"}})
    settle(daemon, peer)
    assert daemon.patch("/v1/settings", json={}, wait="saved").status == 200
    for reading in range(1, 20):
        peer.publish("lab", {"t": reading}, retain=True)
    settle(daemon, peer)
    assert not daemon.status()["store"]["unsaved"]
    retain(peer, {"values/brief": {"value": 1, "ttl": "10ms"}})
    wait_until(lambda: daemon.status()["store"]["unsaved"])


def test_an_order_and_a_patch_wait_for_the_pages_that_they_name(peer, join):
    retain(peer, {"rotation": {"order": ["c", "a", "b"], "paused": True},
                  "pages/b/patch": "color=green", "pages/none/patch": "color=green",
                  "pages/a": "A", "pages/b": "B", "pages/c": "C"})
    daemon = join()
    settle(daemon, peer)
    assert list(pages(daemon)) == ["c", "a", "b"]
    assert daemon.get("/v1/pages/b").json["color"] == "green"
    assert [each["topic"] for each in errors(peer)] == [f"{MAIN}/pages/none/patch"]

    daemon.patch("/v1/rotation", json={"order": ["b", "a"], "paused": False})
    daemon.restart()
    settle(daemon, peer)
    assert list(pages(daemon)) == ["b", "a", "c"]
    assert daemon.get("/v1/rotation").json["paused"] is False


def test_more_cleared_topics_than_one_round_asks_for(peer, join):
    names = [f"pages/{number}" for number in range(150)]
    retain(peer, dict.fromkeys(names, "A page"))
    daemon = join()
    wait_until(lambda: len(pages(daemon)) == len(names))
    settle(daemon, peer)
    daemon.stop()
    retain(peer, dict.fromkeys(names[1:], ""))
    daemon.start()
    wait_until(lambda: list(pages(daemon)) == ["0"])


def test_what_the_broker_drops_from_a_full_queue_is_not_taken_for_cleared(tmp_path, start_daemon):
    names = [f"pages/{number}" for number in range(200)]
    with (Broker(tmp_path, "allow_anonymous true", "max_queued_messages 100") as broker,
          Peer(broker, ERROR) as peer):
        daemon = start_daemon({"mqtt.broker": broker.address, "mqtt.name": "pi"})
        settle(daemon, peer)
        for count, name in enumerate(names, 1):
            retain(peer, {name: "A page"})
            if count % 20 == 0:
                settle(daemon, peer)
        daemon.stop()
        retain(peer, {names[-1]: ""})
        daemon.start()
        daemon.wait_for_log(f"{names[-1]} was cleared")
        assert "being dropped for client ledsignd-pi" in broker.log()
        assert len(pages(daemon)) == len(names) - 1


@pytest.mark.parametrize("daemon_is", ["up", "down"])
def test_a_broker_that_comes_back_empty_wipes_nothing(broker, join, daemon_is):
    daemon = join()
    with Peer(broker) as peer:
        retain(peer, {"messages/door": DOOR, "text": "Open"})
        settle(daemon, peer)
    assert daemon.patch("/v1/settings", json={}, wait="saved").status == 200
    before = (daemon.state_dir / "state.json").read_text()
    if daemon_is == "down":
        daemon.stop()
    broker.stop()
    if daemon_is == "up":
        wait_for_mqtt(daemon, connection="down")
    broker.start()
    with Peer(broker) as peer:
        retain(peer, {"pages/new": "New"})
        if daemon_is == "down":
            daemon.start()
        settle(daemon, peer)
        assert messages(daemon) == ["Door open"] and pages(daemon) == {"main": "Open", "new": "New"}

        # The broker has a stamp again, and a power cut has lost all that was learnt since.
        daemon.stop()
        (daemon.state_dir / "state.json").write_text(before)
        daemon.start()
        settle(daemon, peer)
        assert messages(daemon) == ["Door open"] and pages(daemon) == {"main": "Open", "new": "New"}


def test_a_broker_that_comes_back_with_an_older_store_wipes_nothing(tmp_path, start_daemon):
    options = ["allow_anonymous true", "persistence true", f"persistence_location {tmp_path}/"]
    with Broker(tmp_path, *options) as broker:
        daemon = start_daemon({"mqtt.broker": broker.address, "mqtt.name": "pi"})
        with Peer(broker) as peer:
            retain(peer, {"pages/stored": "Stored", "messages/door": DOOR})
            settle(daemon, peer)
        broker.save_and_stop()
        wait_for_mqtt(daemon, connection="down")
        broker.start()
        with Peer(broker) as peer:
            retain(peer, {"pages/lost": "Lost with the crash"})
            settle(daemon, peer)
        daemon.stop()
        broker.stop()
        broker.start()
        with Peer(broker) as peer:
            retain(peer, {"messages/door": ""})
            daemon.start()
            settle(daemon, peer)
        assert list(pages(daemon)) == ["stored", "lost"] and messages(daemon) == []


def test_records_wait_for_a_sign_or_a_broker_that_is_not_configured(broker, peer, start_daemon):
    mqtt = f"[mqtt]\nbroker = {broker.address}\nname = pi\n"
    lobby = "[sign lobby]\ndevice = sim:b\n"
    peer.publish("ledsignd/pi/lobby/messages/door", DOOR, retain=True)
    daemon = start_daemon(config=mqtt + "[sign]\n" + lobby)
    settle(daemon, peer)
    assert daemon.status("lobby")["messages"] == 1
    assert daemon.reload(mqtt)
    peer.publish("ledsignd/pi/lobby/messages/door", retain=True)
    retain(peer, {"text": "Meanwhile"})
    settle(daemon, peer)
    daemon.write_config("")
    daemon.restart()
    assert daemon.put("/v1/pages/other", "Other", wait="saved").status == 200
    daemon.write_config(mqtt + "[sign]\n" + lobby)
    daemon.restart()
    settle(daemon, peer)
    assert daemon.status("lobby")["messages"] == 0


def test_a_damaged_record_is_set_aside_and_the_rest_are_kept(peer, join):
    daemon = join()
    retain(peer, {"messages/door": DOOR, "text": "Open"})
    settle(daemon, peer)
    daemon.stop()
    state = json.loads((daemon.state_dir / "state.json").read_text())
    state["mqtt"]["retained"][1]["topic"] = "#"
    (daemon.state_dir / "state.json").write_text(json.dumps(state))
    retain(peer, {"messages/door": ""})
    daemon.start()
    settle(daemon, peer)
    assert "retained.topic" in daemon.status()["store"]["set_aside"]["reason"]
    assert messages(daemon) == [] and pages(daemon) == {"main": "Open"}


def test_a_broker_that_withholds_sync_is_named_and_deletes_nothing(tmp_path, start_daemon):
    (tmp_path / "acl").write_text(
        "".join(f"topic readwrite {topic}\n" for topic in [f"{MAIN}/#", ERROR, AVAILABILITY]))
    # With no limit on its queue, Mosquitto 2.0.11 hangs up at any publication that it denies.
    options = ["allow_anonymous true", f"acl_file {tmp_path}/acl", "max_queued_messages 1000"]
    with Broker(tmp_path, *options) as broker, Peer(broker) as peer:
        retain(peer, {"messages/door": DOOR})
        daemon = start_daemon({"mqtt.broker": broker.address, "mqtt.name": "pi"})
        settle(daemon, peer)
        daemon.stop()
        retain(peer, {"messages/door": ""})
        daemon.start()
        daemon.wait_for_log(f"does not pass on {SYNC}")
        assert messages(daemon) == ["Door open"]
