"""Has a built daemon write a state file with every kind of thing in it, to keep as a fixture.

Run it once for each new format, after adding what that format brings to WRITES:

    cd tests && LEDSIGND_BUILD=../build python3 -m harness.state_fixture

It adds format-N.json, byte for byte as the daemon wrote it, and format-N.answers.json, which is how
that daemon read each thing back. test_state_formats.py opens every such pair.
"""

import json
import tempfile
from pathlib import Path

from harness.daemon import Daemon, program
from harness.mqtt import MAIN, Broker, Peer, settle
from harness.sim import Sim

FOLDER = Path(__file__).resolve().parents[1] / "integration/data/state"
PORT = "/tmp/ledsignd-fixture-port"  # the state file knows a sign's font by its port
CONFIG = """
[sign]
device = {port}
[sign wall]
device = {port}-wall
driver = walldisplay
model = MCWD1x16
[sign module]
device = sim:module
driver = edc
"""
MQTT_CONFIG = """
[mqtt]
broker = {broker}
name = pi
[follow temp]
topic = lab/sensor
ttl = 2d
"""
SIGNS = ["main", "wall", "module"]
ODD_CODE, ODD_ROWS = 0x41, [1, 2, 4, 8, 16, 8, 4, 0]  # in the sign's ROM, and in no font of ours

CUP = [".#.#.", "#.#..", ".....", "#####", "###.#", "#####", ".##.."]
SPANS = [
    ["Lab ", {"value": "temp", "decimals": 1, "width": 5, "align": "right", "missing": "?",
              "stale": "old", "ttl": "5m", "thresholds": [
                  {"above": 30, "at_most": 90, "color": "red", "blink": True},
                  {"at_least": -9, "below": 0, "flash_color": "green"},
                  {"equals": "off", "reveal": True}]}],
    [{"bar": "cpu", "min": 10, "max": 100, "width": 8}, {"bar": "70%"}, {"glyph": "cup"}],
    [{"clock": "%a %H:%M"}, {"clock": True, "blink": "b"}, {"text": " ", "cursor": "underline"}],
    [{"countdown": "2037-12-25T09:00:00Z", "precision": "days", "done": "Now"}],
    None, 7,
]
TABLE = {"columns": "auto,fill:right", "heading": 1, "lines": [
    ["Lab\t", {"value": "t", "scale": 0.001, "unit": "°C", "missing": {"text": "off", "blink": 1}}],
    [{"since": "2001-01-01", "precision": "days"}, "\t", {"value": "disk", "format": "bytes"}],
    [{"clock": "%Z", "zone": "Asia/Tokyo", "locale": "C.UTF-8"}],
    [{"bar": 1, "max": "t", "empty": True, "width": 2}, "\t", {"chart": "t", "width": 2}],
    [{"text": "7", "size": "big", "height": 2}, {"countdown": {"value": "end"}}],
    [{"text": "A name that scrolls", "width": 8, "overflow": "scroll"}],
]}


def alerts(*names):
    return {"groupKey": "{}:{}", "externalURL": "http://monitor.example", "alerts": [
        {"status": "firing", "fingerprint": name, "annotations": {"summary": "Rack 4 is at 41°C"},
         "labels": {"alertname": name, "severity": name, "instance": "nas:9100"}}
        for name in names]}


WRITES = [
    ("PUT main/glyphs/cup", {"rows": CUP, "alternate_rows": CUP[::-1], "fallback": "U"}),
    ("PUT main/glyphs/tick", {"rows": [0, 1, 2, 20, 8, 0, 0, 31]}),
    ("PUT main/pages/zebra", {"lines": SPANS, "overflow": "clip", "duration": "1m30s"}),
    ("PUT main/text", {"text": "Café \"Łódź\"\n\x1b[32m🔥\x00\\", "color": "Amber", "ttl": "30d",
                       "align": "centre", "valign": "bottom", "effect": 33, "step_ms": 20}),
    ("PUT main/pages/caf%C3%A9%20menu", {"title": "Lunch", "message": 21.5, "overflow": "scroll",
                                         "schedule": "weekdays 11:30am-2pm"}),
    ("PUT main/pages/late", {"text": "Late", "blink": True, "flash_phase": "b",
                             "schedule": {"days": ["fri-sun"], "hours": "9-5"}}),
    ("PUT main/pages/apple", {"text": "Weekend", "schedule": "sat,sun"}),
    ("PUT main/pages/table", TABLE),
    ("PUT main/pages/disabled", {"text": "Kept", "enabled": False}),
    ("PUT main/pages/dated", {"text": "Closed", "schedule": [
        "12-25", "2099-01-01", "2099-08-01..2099-08-14 07:00-09:00", "12-30..01-02 17:00-19:00"]}),
    ("PUT main/pages/gone", {"text": "It keeps its place"}),
    ("PATCH main/rotation", {"order": ["main", "gone", "zebra"],
                             "current": "zebra", "paused": True}),
    ("DELETE main/pages/gone", None),
    ("POST main/messages", {"text": "No key", "hold": True, "duration": 3}),
    ("POST main/messages", {"text": "Door open", "key": "door", "priority": "critical",
                            "hold": True, "ttl": "7d", "flash_color": "red"}),
    ("POST main/hooks/alertmanager?ttl=2d", alerts("warning")),
    ("POST wall/hooks/grafana?ttl=2d&source=lab&priority=info&color=green&duration=5"
     "&effect=wipe-up&align=right", alerts("info", "critical")),
    ("POST module/hooks/uptime-kuma", {"heartbeat": {"status": 0, "msg": "No answer"},
                                       "monitor": {"id": 12, "name": "Printer"}}),
    ("PATCH main/settings", {
        "message_ttl": "10m",
        "brightness": 40, "auto_flash": True, "auto_flash_ms": 100, "flash_hz": 1.5,
        "flash_hold": "active", "buffered_palette": "sunset",
        "palette": {"yellow": "orange",
                    "reverse_yellow": [{"red": 100, "green": 20}, {"red": 0, "green": 90}]},
        "night": {"days": "mon-fri", "from": "22:00", "to": "07:00", "brightness": 10,
                  "wake": False}}),
    ("PATCH wall/settings", {"night": "23-6", "color_scheme": {
        "normal": "green", "blink_on": "red", "blink_off": "off", "blank_minutes": 5,
        "blink_ms": 500}}),
    ("PUT wall/text", {"text": "Welcome"}),
    ("PATCH wall/rotation", {"paused": True}),
    ("PATCH module/settings", {
        "night": ["2099-01-01", "sat,sun 22:00-08:00"],
        "power": False, "backlight": False, "accessories": [True, False, True],
        "cursor": {"style": "underscore", "blink": True, "row": 2, "column": 3}}),
]
RETAINED = {
    f"{MAIN}/pages/broker": {"text": "Retained", "ttl": "3d"},
    f"{MAIN}/messages/leak": {"text": "Leak", "hold": True},
    f"{MAIN}/values/cpu": "55",
    "lab/sensor": "21.5",
}
READS = ["pages", "messages", "settings", "glyphs", "rotation"]
# These depend on the moment, and not on the file.
PASSING = {"state", "showing", "reason", "due", "next_due", "night_next_due"}


def read_back(daemon, path):
    """What lasts of the answer. Held messages take turns, so they are sorted by key."""
    answer = daemon.get(f"/v1/signs/{path}").json
    if isinstance(answer, dict):
        return {key: value for key, value in answer.items() if key not in PASSING}
    things = [{key: value for key, value in thing.items() if key not in PASSING}
              for thing in answer if not thing.get("built_in")]
    for thing in things:
        if ":" in thing.get("key", ""):
            del thing["id"]  # an alert's message is made anew at each start
    if path.endswith("/messages"):
        things.sort(key=lambda thing: thing.get("key", ""))
    return things


def start_with_the_clock_behind(folder, config):
    """A ttl from before such a start is saved with `expires_at`."""
    with Daemon(config=config, state_dir=folder) as before:
        before.put("/v1/signs/wall/pages/early", "Early", ttl="9d", wait="saved")
    (folder / "clock").write_bytes(bytes(60))
    return Daemon(config=config, state_dir=folder, env={
        "LD_PRELOAD": program("tests/wrong_clock.so"), "WRONG_CLOCK": folder / "clock",
        "ASAN_OPTIONS": "verify_asan_link_order=0"})


def write_everything(daemon, sim, peer):
    for topic, payload in RETAINED.items():
        peer.publish(topic, payload, retain=True)
    settle(daemon, peer)
    sim.command("rom-glyph", ODD_CODE, bytes(ODD_ROWS).hex())
    assert daemon.post("/v1/commands", json={"command": "dump-characters"}).status == 200
    for request, body in WRITES:
        method, path = request.split()
        answer = daemon.request(method, f"/v1/signs/{path}", json=body, wait="saved")
        assert answer.status == 200, f"{request}: {answer.text}"


def main():
    with (tempfile.TemporaryDirectory() as folder, Sim(link=PORT) as sim,
          Sim(link=f"{PORT}-wall", model="walldisplay", display="A:MCWD1x16"),
          Broker(Path(folder)) as broker, Peer(broker) as peer,
          start_with_the_clock_behind(
              Path(folder), (CONFIG + MQTT_CONFIG).format(port=PORT, broker=broker.address)
          ) as daemon):
        write_everything(daemon, sim, peer)
        answers = {f"{sign}/{part}": read_back(daemon, f"{sign}/{part}")
                   for sign in SIGNS for part in READS}
        daemon.stop()
        state = (Path(folder) / "state.json").read_bytes()

    name = f"format-{json.loads(state)['format']}"
    with open(FOLDER / f"{name}.json", "xb") as file:
        file.write(state)
    lines = [f"{json.dumps(path)}: {json.dumps(answer)}" for path, answer in answers.items()]
    (FOLDER / f"{name}.answers.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
