"""Topics, groups, followed values and discovery, through a real Mosquitto."""

import json
import re
import subprocess
from contextlib import ExitStack

import jinja2
import pytest

from harness.daemon import Daemon, wait_until
from harness.mqtt import Broker, Peer, wait_for_mqtt, wait_for_text

MAIN = "ledsignd/pi/main"
ERROR = "ledsignd/pi/error"
AVAILABILITY = "ledsignd/pi/availability"
SECOND_SIGN = "[sign]\n[sign lobby]\ndevice = sim:lobby\n"


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as running:
        yield running


@pytest.fixture
def peer(broker):
    with Peer(broker) as connected:
        yield connected


@pytest.fixture
def join(broker, start_daemon):
    """join(config, settings) gives a daemon named pi that is connected."""

    def start(config="", settings=None):
        daemon = start_daemon(
            {"mqtt.broker": broker.address, **(settings or {})},
            config="[mqtt]\nname = pi\n" + config,
        )
        wait_for_mqtt(daemon, connection="up")
        return daemon

    return start


def catch_up(peer, base=MAIN):
    """Returns once the daemon has dealt with all that was published before."""
    count = len(peer.heard(ERROR))
    peer.publish(f"{base}/marker", "?")
    wait_until(lambda: any(each["topic"].endswith("/marker") for each in peer.heard(ERROR)[count:]))


def errors(peer):
    catch_up(peer)
    return [each for each in peer.heard(ERROR) if not each["topic"].endswith("/marker")]


def values(daemon, sign=None):
    return {
        each["name"]: each["value"] for each in daemon.get(daemon.prefix(sign) + "/values").json
    }


def retained(broker, topics):
    """What a newcomer is given, by topic."""
    with Peer(broker) as newcomer:
        newcomer.publish("marker", "end")
        newcomer.wait_for("marker", "end")
        return {
            each.topic: each.payload.decode() for each in newcomer.messages(topics) if each.retain
        }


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
        assert len(peer.heard("homeassistant/#")) == 4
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


def render(template, **variables):
    """Home Assistant's templates are Jinja's, and these use nothing that it adds."""
    return jinja2.Template(template, undefined=jinja2.StrictUndefined).render(**variables)


def test_home_assistant_can_work_the_sign_from_what_is_announced(broker, peer, join):
    daemon = join()
    peer.wait_for(AVAILABILITY, "online")
    peer.wait_for(f"{MAIN}/state", link="up")
    entities = {}
    for topic, payload in retained(broker, "homeassistant/#").items():
        component = re.fullmatch(r"homeassistant/(\w+)/[\w-]+/[\w-]+/config", topic, re.ASCII)[1]
        entities[component] = json.loads(payload)
    assert set(entities) == {"notify", "text", "light", "binary_sensor"}
    assert len({each["unique_id"] for each in entities.values()}) == 4
    assert len({json.dumps(each["device"]) for each in entities.values()}) == 1
    assert {each["availability_topic"] for each in entities.values()} == {AVAILABILITY}

    def send(component, template, **variables):
        peer.publish(
            entities[component]["command_topic"], render(entities[component][template], **variables)
        )

    def expect(component, template, wanted):
        entity = entities[component]
        wait_until(
            lambda: render(entity[template], value_json=peer.heard(entity["state_topic"])[-1])
            == wanted,
            what=lambda: f"{wanted} from {peer.heard(entity['state_topic'])[-1]}",
        )

    expect("binary_sensor", "value_template", "ON")
    assert render(entities["binary_sensor"]["value_template"], value_json={"link": "down"}) == "OFF"
    for text in ['{"a": <b> & \\', "color=red", ""]:
        send("text", "command_template", value=text)
        expect("text", "value_template", text)
    daemon.put("/v1/text", "x" * 300)
    expect("text", "value_template", "x" * 255)
    send("notify", "command_template", value='Washing "done"')
    wait_for_text(daemon, 'Washing "done"')

    send("light", "command_off_template")
    expect("light", "state_template", "off")
    assert daemon.get("/v1/settings").json["power"] is False
    for level, percent, shown in [(1, 1, "3"), (255, 100, "255"), (102, 40, "102")]:
        send("light", "command_on_template", brightness=level)
        expect("light", "brightness_template", shown)
        assert daemon.get("/v1/settings").json["brightness"] == percent
    send("light", "command_off_template")
    expect("light", "state_template", "off")
    send("light", "command_on_template")
    expect("light", "state_template", "on")
    expect("light", "brightness_template", "102")
    assert errors(peer) == []

    peer.forget()
    peer.publish("homeassistant/status", "offline")
    catch_up(peer)
    assert peer.heard("homeassistant/+/+/+/config") == []
    peer.publish("homeassistant/status", "online")
    peer.wait_for(AVAILABILITY, "online")
    assert peer.heard("homeassistant/+/+/+/config") and all(
        each in peer.heard("homeassistant/+/+/+/config") for each in entities.values()
    )


def test_the_light_is_off_at_brightness_0_and_can_be_switched_on_from_there(peer, join):
    daemon = join()
    daemon.patch("/v1/settings", json={"brightness": 0})
    state = peer.wait_for(f"{MAIN}/state", power=True, brightness=0)
    light = peer.heard("homeassistant/light/#")[-1]
    assert render(light["state_template"], value_json=state) == "off"

    peer.publish(light["command_topic"], render(light["command_on_template"]))
    state = peer.wait_for(f"{MAIN}/state", power=True, brightness=100)
    light = peer.heard("homeassistant/light/#")[-1]
    assert render(light["state_template"], value_json=state) == "on"
    assert json.loads(render(light["command_on_template"])) == {"power": True}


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

    # Availability, and for each sign its state and four entities.
    assert daemon.reload(section + SECOND_SIGN)
    expect_retained(11)
    assert daemon.reload(section + SECOND_SIGN + "[log]\nlevel = debug\n")
    assert not daemon.reload(section + "username = me\npassword_file = missing\n")
    catch_up(peer)
    assert daemon.log().count("MQTT up") == 1 and peer.heard(AVAILABILITY) == ["online"]

    daemon.stop()
    daemon.write_config(section)
    daemon.start()
    expect_retained(6)
    assert daemon.reload(section + "discovery = no\n")
    expect_retained(2)
    peer.wait_for(AVAILABILITY, "online")
    assert daemon.reload("")
    peer.wait_for(AVAILABILITY, "offline")
    assert daemon.status()["mqtt"] is None
