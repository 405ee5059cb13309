"""Topics, groups and followed values, through a real Mosquitto."""

import json
import re
import subprocess
from contextlib import ExitStack

import pytest

from harness.daemon import Daemon, wait_until
from harness.mqtt import (AVAILABILITY, ERROR, MAIN, Peer, catch_up, errors, retained, values,
                          wait_for_mqtt, wait_for_text)

SECOND_SIGN = "[sign]\n[sign lobby]\ndevice = sim:lobby\n"


def test_mosquitto_pub_puts_text_on_the_sign_and_the_state_follows_its_link(
    broker, peer, join, start_sim
):
    sim = start_sim(model="edf")
    daemon = join(settings={"sign.device": sim.path})
    subprocess.run(
        [
            "mosquitto_pub",
            "-h",
            "127.0.0.1",
            "-p",
            str(broker.port),
            "-t",
            f"{MAIN}/text",
            "-m",
            "100% + 5&6",
        ],
        check=True,
    )
    sim.wait_for_text("100% + 5&6")
    state = peer.wait_for(f"{MAIN}/state", link="up", pages=1, power=True, brightness=100)
    assert state["text"] == "100% + 5&6"
    assert daemon.status()["mqtt"] == {
        "connection": "up",
        "broker": broker.address,
        "tls": False,
        "topic": MAIN,
        "groups": [],
        "dropped": 0,
    }
    sim.unplug()
    assert peer.wait_for(f"{MAIN}/state", link="down")["reason"]
    assert json.loads(retained(broker, "#")[f"{MAIN}/state"])["link"] == "down"


def test_each_topic_writes_and_an_empty_payload_deletes(peer, join):
    daemon = join(SECOND_SIGN)
    writes = [
        ("text", "Hello", "/pages/main", {"text": "Hello"}),
        (
            "pages/café ?",
            {"text": "Tea", "color": "red"},
            "/pages/caf%C3%A9%20%3F",
            {"color": "red"},
        ),
        ("pages/form", "text=a+b&color=green", "/pages/form", {"text": "a b", "color": "green"}),
        ("pages/wide", "Été".encode("utf-16"), "/pages/wide", {"text": "Été"}),
        ("messages/door", {"text": "Open", "hold": True}, "/messages/door", {"text": "Open"}),
        ("values/temp", "21.5", "/values/temp", {"value": 21.5}),
        ("glyphs/speck", {"rows": ["#...."] * 7}, "/glyphs/speck", {"name": "speck"}),
    ]
    with_lobby = "ledsignd/pi/lobby"
    for topic, payload, path, members in writes:
        peer.publish(f"{with_lobby}/{topic}", payload)
        catch_up(peer)
        assert members.items() <= daemon.get("/v1/signs/lobby" + path).json.items(), topic
        assert daemon.get("/v1" + path).status == 404
        peer.publish(f"{with_lobby}/{topic}")
        catch_up(peer)
        assert daemon.get("/v1/signs/lobby" + path).status == 404, topic
        peer.forget()

    peer.publish(f"{MAIN}/values", {"a": 1, "b": "two"})
    peer.publish(f"{MAIN}/messages", "Lunch")
    wait_for_text(daemon, "Lunch")
    assert values(daemon) == {"a": 1, "b": "two"}
    peer.publish(f"{MAIN}/queue", {"text": "Step"})
    peer.publish(f"{MAIN}/settings", "brightness=40")
    peer.wait_for(f"{MAIN}/state", brightness=40)
    assert len(daemon.get("/v1/queue").json) == 1
    peer.publish(f"{MAIN}/queue")
    peer.publish(f"{MAIN}/settings", {"brightness": None})
    peer.wait_for(f"{MAIN}/state", brightness=100)
    assert daemon.get("/v1/queue").json == []
    assert peer.heard(ERROR) == []


def test_the_rotation_is_ordered_turned_and_paused(peer, join):
    daemon = join()
    for name in "abc":
        peer.publish(f"{MAIN}/pages/{name}", {"text": f"Page {name}", "duration": "1h"})

    def expect(topic, payload, order, current, paused):
        peer.publish(f"{MAIN}/{topic}", payload)
        rotation = {"order": list(order), "current": current, "paused": paused}
        peer.wait_for(f"{MAIN}/state", rotation=rotation)
        wait_for_text(daemon, f"Page {current}")

    expect("rotation", '["c", "a"]', "cab", "a", False)
    expect("rotation/next", "", "cab", "b", False)
    expect("rotation", "paused=true&current=c", "cab", "c", True)
    expect("rotation/previous", "PRESS", "cab", "b", True)
    peer.publish(f"{MAIN}/pages/a/patch", "enabled=false")
    expect("rotation/previous", "", "cab", "c", True)
    peer.publish(f"{MAIN}/pages/a/patch", {"color": "green"})
    peer.publish(f"{MAIN}/pages/a/patch")
    assert errors(peer) == []
    page = daemon.get("/v1/pages/a").json
    assert (page["text"], page["color"], page["enabled"]) == ("Page a", "green", False)
    peer.publish(f"{MAIN}/rotation", {"current": "a"})
    assert "disabled" in peer.wait_for(ERROR, status=409)["detail"]


def test_messages_are_cleared_but_never_by_an_empty_payload(peer, join):
    daemon = join()
    for key, priority in [("a", "critical"), ("b", "warning"), ("c", "info"), ("d", "warning")]:
        daemon.post("/v1/messages", f"Text {key}", key=key, priority=priority, hold=True)
    wait_for_text(daemon, "Text a")
    for payload, left in [("", "abcd"), ("showing=true", "bcd"), ("priority=info", "bd"),
                          ("{}", "")]:
        peer.publish(f"{MAIN}/clear-messages", payload)
        assert errors(peer) == []
        assert sorted(each["key"] for each in daemon.get("/v1/messages").json) == list(left)


def test_a_backup_is_fetched_and_restored_on_another_sign(broker, peer, join):
    daemon = join(SECOND_SIGN)
    for number in range(20):  # more than any other payload may be
        assert daemon.put(f"/v1/pages/{number}", "word " * 800).status == 202
    daemon.patch("/v1/settings", json={"brightness": 40})
    peer.publish(f"{MAIN}/backup/get")
    backup = peer.wait_for(f"{MAIN}/backup", format=2)
    assert backup["pages"] == daemon.get("/v1/backup").json["pages"]
    assert not retained(broker, f"{MAIN}/backup")

    peer.publish("ledsignd/pi/lobby/backup/restore", {**backup, "format": 99})
    assert "newer" in peer.wait_for(ERROR, sign="lobby")["detail"]
    assert daemon.get("/v1/signs/lobby/pages").json == []
    peer.publish("ledsignd/pi/lobby/backup/restore", backup)
    peer.wait_for("ledsignd/pi/lobby/state", pages=20, brightness=40)
    assert len(errors(peer)) == 1


def large_backup(daemon):
    """Of 16 pages, which the daemon is then left without."""
    spans = [{"text": "ab", "color": ("red", "green")[number % 2]} for number in range(1024)]
    daemon.put("/v1/pages/p", json={"lines": [spans[at:at + 16] for at in range(0, 1024, 16)]})
    backup = daemon.get("/v1/backup").json
    daemon.delete("/v1/pages/p")
    return {**backup, "pages": [{**backup["pages"][0], "name": f"p{n}"} for n in range(16)]}


def test_what_follows_a_restore_is_carried_out_after_it_and_in_order(peer, join):
    daemon = join(SECOND_SIGN, settings={"mqtt.groups": "all"})
    peer.publish("ledsignd/group/all/backup/restore", large_backup(daemon))
    peer.publish(f"{MAIN}/pages/p0")
    for number in range(40):  # more than the daemon keeps before it stops reading
        peer.publish(f"{MAIN}/pages/later", '{"text": "%d"%s}' % (number, " " * 60000))
    peer.publish(f"{MAIN}/backup/get")
    peer.publish(f"{MAIN}/pages/p1")
    assert errors(peer) == []
    fetched = {page["name"] for page in peer.wait_for(f"{MAIN}/backup", format=2)["pages"]}
    assert fetched == {"later", *(f"p{number}" for number in range(1, 16))}
    assert daemon.get("/v1/pages/later").json["text"] == "39"
    assert (daemon.status()["pages"], len(daemon.get("/v1/signs/lobby/pages").json)) == (15, 16)


@pytest.mark.parametrize("ending", ["reload", "stop"])
def test_a_restore_is_whole_or_undone_if_the_connection_ends_meanwhile(peer, join, ending):
    daemon = join()
    peer.publish(f"{MAIN}/backup/restore", large_backup(daemon))
    peer.publish(f"{MAIN}/backup/get")
    if ending == "reload":
        assert daemon.reload("[mqtt]\nname = other\n")
    else:
        daemon.restart()
    assert len(daemon.get("/v1/backup").json["pages"]) in (0, 16)


def test_a_refusal_is_published_in_the_words_that_http_uses(peer, join):
    daemon = join()
    for body in ['{"text": "a", "colour": "red"}', '{"text": ', "x" * 70000]:
        peer.forget()
        peer.publish(f"{MAIN}/text", body)
        assert peer.wait_for(ERROR) == {
            **daemon.put("/v1/text", body).json,
            "topic": f"{MAIN}/text",
            "sign": "main",
        }
    for topic, hint in [
        (f"{MAIN}/txet", '"text"'),
        ("ledsignd/pi/mian/text", '"main"'),
        ("ledsignd/pi/text", "after the name of the sign"),
    ]:
        peer.publish(topic, "Hello")
        assert hint in peer.wait_for(ERROR, topic=topic, status=404)["detail"]
    assert daemon.get("/v1/pages").json == []


def test_keys_are_published_and_not_retained(broker, peer, join, start_sim):
    sim = start_sim(model="edc", edc_version="0x05AA", no_pacing=True)
    join(settings={"sign.driver": "edc", "sign.device": sim.path}).show("Press")
    sim.press_keys(0x8001)
    peer.wait_for(f"{MAIN}/keypad", keys=0x8001, pressed=[0, 15])
    sim.press_keys(0)
    peer.wait_for(f"{MAIN}/keypad", keys=0, pressed=[])
    assert set(retained(broker, "ledsignd/#")) == {AVAILABILITY, f"{MAIN}/state"}


def test_availability_ends_with_a_stop_or_a_power_cut(broker, peer, join):
    daemon = join()
    peer.wait_for(AVAILABILITY, "online")
    daemon.stop()
    peer.wait_for(AVAILABILITY, "offline")
    daemon.start()
    peer.wait_for(AVAILABILITY, "online")
    daemon.kill()
    peer.wait_for(AVAILABILITY, "offline")
    assert retained(broker, AVAILABILITY) == {AVAILABILITY: "offline"}


def test_values_follow_other_topics(peer, join):
    peer.publish("zigbee/Lab sensor", '{"air": {"temp": 21.50}, "on": true}', retain=True)
    daemon = join(
        SECOND_SIGN
        + """
[follow temp]
topic = zigbee/Lab sensor
field = air.temp
[follow lamp]
topic = zigbee/Lab sensor
field = on
sign = lobby
value = Lamp
[follow door]
topic = house/door
ttl = 10ms
"""
    )
    daemon.put("/v1/text", json={"lines": [[{"value": "temp"}, " C"]]})
    wait_for_text(daemon, "21.50 C")
    assert values(daemon, "lobby") == {"temp": "21.50", "Lamp": True}

    peer.publish("house/door", "open")
    for _ in range(3):
        peer.publish("zigbee/Lab sensor", {"on": False})
    [error] = errors(peer)
    assert error["value"] == "temp" and "air.temp" in error["detail"]
    assert daemon.log().count('Could not take the value "temp"') == 1
    assert values(daemon) == {"temp": "21.50", "door": "open"}
    assert values(daemon, "lobby")["Lamp"] is False
    wait_until(lambda: daemon.get("/v1/values/door").json["stale"])
    peer.publish("house/door")
    wait_until(lambda: "door" not in values(daemon))


def test_large_followed_payloads_take_effect_in_the_order_sent(peer, join):
    daemon = join(
        "[follow temp]\ntopic = lab\nfield = temp\n[follow rh]\ntopic = lab\nfield = rh\n"
    )
    large = {"history": [1.5] * 20_000}
    peer.publish("lab", {**large, "temp": 1, "rh": 50})
    peer.publish(f"{MAIN}/values/temp", "2")
    assert not errors(peer)
    assert values(daemon) == {"temp": 2, "rh": 50}

    peer.publish("lab", {**large, "temp": 3})
    [error] = errors(peer)
    assert error["value"] == "rh" and error["topic"] == "lab"
    assert values(daemon) == {"temp": 3, "rh": 50}


def test_a_reload_may_end_the_connection_while_a_large_payload_is_read(peer, join):
    follow = "[follow temp]\ntopic = lab\nfield = temp\n"
    daemon = join(follow)
    for _ in range(2):
        peer.publish("lab", {"history": [1.5] * 100_000, "temp": 1})
    assert daemon.reload("[mqtt]\nname = pi\ngroups = new\n" + follow)
    wait_for_mqtt(daemon, connection="up", groups=["new"])
    peer.publish("lab", {"temp": 2})
    catch_up(peer)
    assert values(daemon) == {"temp": 2}


def test_what_is_retained_is_obeyed_once_and_one_offs_never_again(peer, join):
    peer.publish(f"{MAIN}/text", "Retained", retain=True)
    peer.publish(f"{MAIN}/messages", {"text": "Stale", "hold": True}, retain=True)
    daemon = join()
    catch_up(peer)
    assert daemon.get("/v1/pages/main").json["text"] == "Retained"
    assert daemon.get("/v1/messages").json == []

    peer.publish(f"{MAIN}/messages", {"text": "Live", "hold": True}, retain=True)
    daemon.put("/v1/text", "Newer")
    catch_up(peer)
    assert daemon.reload("[mqtt]\nname = pi\ngroups = new\n")
    wait_for_mqtt(daemon, connection="up", groups=["new"])
    catch_up(peer, "ledsignd/group/new")
    assert daemon.log().count("MQTT up") == 2
    assert [each["text"] for each in daemon.get("/v1/messages").json] == ["Live"]
    assert daemon.get("/v1/pages/main").json["text"] == "Newer"


def test_a_restarted_broker_is_told_everything_again(broker, join):
    daemon = join("groups = all\n[follow temp]\ntopic = lab\n")
    broker.stop()
    assert "refused" in wait_for_mqtt(daemon, connection="down", cause="unreachable")["reason"]
    daemon.show("Meanwhile")
    broker.start()
    with Peer(broker) as peer:
        peer.wait_for(AVAILABILITY, "online")
        assert peer.wait_for(f"{MAIN}/state")["text"] == "Meanwhile"
        assert len(peer.heard("homeassistant/#")) == 9
        peer.publish("lab", "7")
        peer.publish("ledsignd/group/all/text", "Back")
        wait_for_text(daemon, "Back")
    assert values(daemon) == {"temp": 7}
    assert re.findall(r"MQTT (up|down)", daemon.log()) == ["up", "down", "down", "up"]


def test_one_publish_reaches_ten_daemons_and_no_outsider(broker, peer, join):
    outsider = join("groups = kitchen\n")
    with ExitStack() as stack:
        fleet = [
            stack.enter_context(
                Daemon(
                    {
                        "mqtt.broker": broker.address,
                        "mqtt.name": f"floor{number}",
                        "mqtt.groups": "all, office",
                    },
                    config=SECOND_SIGN if number == 0 else "",
                    start=False,
                )
            )
            for number in range(10)
        ]
        for daemon in fleet:
            daemon.spawn()
        for daemon in fleet:
            daemon.wait_until_listening()
            wait_for_mqtt(daemon, connection="up")
        peer.publish("ledsignd/group/office/messages", {"text": "Fire drill", "hold": True})
        for daemon, sign in [(daemon, None) for daemon in fleet] + [(fleet[0], "lobby")]:
            wait_for_text(daemon, "Fire drill", sign)
            assert daemon.status(sign)["messages"] == 1
    assert errors(peer) == []
    assert outsider.get("/v1/messages").json == []


def test_a_sign_that_returns_obeys_what_is_retained_in_any_letter_case(peer, join):
    peer.publish("ledsignd/pi/Lobby/values/temp", "21", retain=True)
    daemon = join(SECOND_SIGN)
    wait_until(lambda: values(daemon, "lobby"))
    assert daemon.reload("[mqtt]\nname = pi\n")
    assert daemon.reload("[mqtt]\nname = pi\n" + SECOND_SIGN)
    wait_for_mqtt(daemon, connection="up")
    catch_up(peer)
    assert values(daemon, "lobby") == {"temp": 21}


def test_a_reload_keeps_the_connection_if_it_can_and_clears_what_is_gone(
    broker, peer, start_daemon
):
    section = f"[mqtt]\nbroker = {broker.address}\nname = pi\n"
    daemon = start_daemon()
    assert daemon.status()["mqtt"] is None

    def expect_retained(count):
        wait_until(
            lambda: len(retained(broker, "#")) == count, what=lambda: list(retained(broker, "#"))
        )

    # Availability, and for each sign its state and nine entities.
    assert daemon.reload(section + SECOND_SIGN)
    expect_retained(21)
    assert daemon.reload(section + SECOND_SIGN + "[log]\nlevel = debug\n")
    assert not daemon.reload(section + "username = me\npassword_file = missing\n")
    catch_up(peer)
    assert daemon.log().count("MQTT up") == 1 and peer.heard(AVAILABILITY) == ["online"]

    daemon.stop()
    daemon.write_config(section)
    daemon.start()
    expect_retained(11)
    assert daemon.reload(section + "discovery = no\n")
    expect_retained(2)
    peer.wait_for(AVAILABILITY, "online")
    assert daemon.reload("")
    peer.wait_for(AVAILABILITY, "offline")
    assert daemon.status()["mqtt"] is None
