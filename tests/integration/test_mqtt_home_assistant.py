"""Discovery: the tests use what is announced as Home Assistant would, through a real Mosquitto."""

import json
import re

import jinja2

from harness.daemon import wait_until
from harness.mqtt import AVAILABILITY, MAIN, catch_up, errors, retained, wait_for_text


def render(template, **variables):
    """Home Assistant's templates are Jinja's, and these use nothing that it adds."""
    return jinja2.Template(template, undefined=jinja2.StrictUndefined).render(**variables)


def announced(broker):
    """The entities, by names such as "light.display"."""
    pattern = re.compile(r"homeassistant/(\w+)/[\w-]+/([\w-]+)/config", re.ASCII)
    return {".".join(pattern.fullmatch(topic).groups()): json.loads(payload)
            for topic, payload in retained(broker, "homeassistant/#").items()}


def wait_for_reading(peer, entity, wanted, template="value_template"):
    def readings():
        return [render(entity[template], value_json=state)
                for state in peer.heard(entity["state_topic"])]

    wait_until(lambda: readings()[-1:] == [wanted], what=lambda: f"{wanted} after {readings()}")


def test_home_assistant_can_work_the_sign_from_what_is_announced(broker, peer, join):
    daemon = join()
    peer.wait_for(AVAILABILITY, "online")
    peer.wait_for(f"{MAIN}/state", link="up")
    entities = announced(broker)
    assert set(entities) == {
        "notify.message", "text.text", "light.display", "binary_sensor.link", "select.page",
        "button.next", "button.previous", "button.dismiss", "switch.pause"}
    assert len({each["unique_id"] for each in entities.values()}) == len(entities)
    assert len({json.dumps(each["device"]) for each in entities.values()}) == 1
    assert {each["availability_topic"] for each in entities.values()} == {AVAILABILITY}

    def send(name, template, **variables):
        peer.publish(
            entities[name]["command_topic"], render(entities[name][template], **variables)
        )

    def expect(name, template, wanted):
        wait_for_reading(peer, entities[name], wanted, template)

    expect("binary_sensor.link", "value_template", "ON")
    link = entities["binary_sensor.link"]
    assert render(link["value_template"], value_json={"link": "down"}) == "OFF"
    for text in ['{"a": <b> & \\', "color=red", ""]:
        send("text.text", "command_template", value=text)
        expect("text.text", "value_template", text)
    daemon.put("/v1/text", "x" * 300)
    expect("text.text", "value_template", "x" * 255)
    send("notify.message", "command_template", value='Washing "done"')
    wait_for_text(daemon, 'Washing "done"')

    send("light.display", "command_off_template")
    expect("light.display", "state_template", "off")
    assert daemon.get("/v1/settings").json["power"] is False
    for level, percent, shown in [(1, 1, "3"), (255, 100, "255"), (102, 40, "102")]:
        send("light.display", "command_on_template", brightness=level)
        expect("light.display", "brightness_template", shown)
        assert daemon.get("/v1/settings").json["brightness"] == percent
    send("light.display", "command_off_template")
    expect("light.display", "state_template", "off")
    send("light.display", "command_on_template")
    expect("light.display", "state_template", "on")
    expect("light.display", "brightness_template", "102")
    assert errors(peer) == []

    entities["select.page"]["options"] = ["main"]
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


def test_the_light_is_off_for_the_night_unless_an_alarm_wakes_the_sign(broker, peer, join):
    daemon = join()
    peer.wait_for(AVAILABILITY, "online")
    light = announced(broker)["light.display"]
    wait_for_reading(peer, light, "on", "state_template")
    for method, path, body, reading in [
        ("PATCH", "settings", {"night": {"days": "mon-sun"}}, "off"),
        ("POST", "messages", {"text": "Leak", "priority": "critical", "hold": True}, "on"),
        ("DELETE", "messages", None, "off"),
        ("PATCH", "settings", {"night": {"days": "mon-sun", "brightness": 5}}, "on"),
    ]:
        assert daemon.request(method, f"/v1/{path}", json=body).status == 202
        wait_for_reading(peer, light, reading, "state_template")
    assert daemon.get("/v1/settings").json["power"] is True


def test_the_selector_the_buttons_and_the_pause_switch(broker, peer, join):
    daemon = join()
    peer.wait_for(AVAILABILITY, "online")
    entities = announced(broker)
    selector, pause = entities["select.page"], entities["switch.pause"]
    assert selector["options"] == []
    wait_for_reading(peer, selector, "None")

    def press(name):
        button = entities[f"button.{name}"]
        peer.publish(button["command_topic"], button.get("payload_press", "PRESS"))

    names = ["news", 'é "{{ 1 }}"', "7"]
    for name in names:
        peer.publish(f"{MAIN}/pages/{name}", {"text": "A page", "duration": "1h"})
    wait_until(lambda: peer.heard("homeassistant/select/#")[-1]["options"] == names)
    for name in reversed(names):
        peer.publish(selector["command_topic"], render(selector["command_template"], value=name))
        wait_for_reading(peer, selector, name)
    for button, name in [("previous", "7"), ("next", "news")]:
        press(button)
        wait_for_reading(peer, selector, name)
    for side, paused in [("on", True), ("off", False)]:
        peer.publish(pause["command_topic"], pause[f"payload_{side}"])
        wait_for_reading(peer, pause, pause[f"state_{side}"])
        assert daemon.get("/v1/rotation").json["paused"] is paused

    daemon.post("/v1/messages", "Waiting", hold=True)
    daemon.post("/v1/messages", "Showing", hold=True, priority="warning", wait="shown")
    press("dismiss")
    assert errors(peer) == []
    assert [each["text"] for each in daemon.get("/v1/messages").json] == ["Waiting"]

    # Home Assistant refuses a state that is not among the options that it has by then.
    options = []
    for each in peer.messages("#"):
        if each.topic.startswith("homeassistant/select/"):
            options = json.loads(each.payload)["options"]
        elif each.topic == selector["state_topic"]:
            assert json.loads(each.payload)["rotation"]["current"] in [None, *options]


def test_an_edc_has_its_keys_and_accessory_lines_even_unplugged(broker, peer, join, start_sim):
    sim = start_sim(model="edc", edc_version="0x05AA", no_pacing=True)
    daemon = join(settings={"sign.driver": "edc", "sign.device": sim.path})
    daemon.show("Press")
    peer.wait_for(f"{MAIN}/state", link="up", pages=1)
    entities = announced(broker)

    for mask in [0x8001, 0x0003, 0]:
        sim.press_keys(mask)
        peer.wait_for(f"{MAIN}/keypad", keys=mask)
    for number in range(16):
        key = entities[f"event.key_{number}"]
        rendered = [render(key["value_template"], value_json=each)
                    for each in peer.heard(key["state_topic"])]
        events = [json.loads(each)["event_type"] for each in rendered if each]
        assert events == (["press", "release"] if number in (0, 1, 15) else [])
        assert set(events) <= set(key["event_types"])

    for number, side, lines in [(1, "on", [True, False, False]), (3, "on", [True, False, True]),
                                (2, "on", [True, True, True]), (1, "off", [False, True, True])]:
        line = entities[f"switch.accessory_{number}"]
        peer.publish(line["command_topic"], line[f"payload_{side}"])
        wait_for_reading(peer, line, line[f"state_{side}"])
        assert daemon.get("/v1/settings").json["accessories"] == lines
    assert render(line["value_template"], value_json={}) == "None"

    sim.unplug()
    peer.wait_for(f"{MAIN}/state", link="down")
    peer.publish("homeassistant/status", "online")
    wait_until(lambda: len(peer.heard(AVAILABILITY)) == 2)
    assert errors(peer) == []
    assert announced(broker) == entities
