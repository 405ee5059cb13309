"""Nothing that a release offered is gone: data/releases/ lists the names of each.

Routes and fields are looked up in /openapi.json, which test_openapi.py checks against the daemon.
"""

import json
import re
import subprocess
from pathlib import Path

import pytest

from harness.daemon import Daemon, run_ledsignd, wait_until
from harness.metrics import Scrape
from harness.mqtt import Broker, Peer, wait_for_mqtt
from harness.reference import Reference
from harness.release import losses, read_release, schema_of
from harness.sim import program

RELEASES = sorted((Path(__file__).parent / "data/releases").iterdir())
EVERY_FAMILY = """
[sign]
[sign tiles]
device = sim:tiles
driver = qedd9008
[sign wall]
device = sim:wall
driver = walldisplay
model = MCWD1x16
[sign module]
device = sim:module
driver = edc
"""


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def release(request):
    return read_release(request.param)


@pytest.fixture(scope="module")
def shared():
    with Daemon(config=EVERY_FAMILY) as daemon:
        yield daemon


def assert_offered(names, offered):
    """`offered` is a list of words, or an object with what is known of each."""
    offered = offered if isinstance(offered, dict) else dict.fromkeys(offered)
    assert losses(names, schema_of(offered)) == []


def schema_of_operation(operation):
    def bodies(statuses):
        return {"anyOf": [body.get("schema", {})
                          for status, response in operation.spec["responses"].items()
                          if status[0] in statuses
                          for body in response.get("content", {}).values()]}

    return {"properties": {
        "query": {"properties": operation.parameters("query")},
        "body": operation.bodies.get("application/json", {}).get("schema", {}),
        "answer": bodies("2"),
        "error": bodies("45"),
    }}


def test_routes_with_their_fields_and_choices(release, shared):
    operations = Reference(shared.get("/openapi.json").json).operations
    lost = []
    for subject, names in release.items():
        method, slash, path = subject.partition(" /")
        if not slash:
            continue
        for prefix in [""] if path.startswith("/") else ["/v1/", "/v1/signs/{sign}/"]:
            request = f"{method} {prefix}{path}"
            found = (losses(names, schema_of_operation(operations[request]))
                     if request in operations else ["the route is gone"])
            lost += [f"{request}: {loss}" for loss in found]
    assert lost == []


@pytest.mark.parametrize("kind", ["effects", "palettes", "glyphs"])
def test_built_in_names(release, shared, kind):
    assert_offered(release[kind], [each["name"] for each in shared.get(f"/v1/{kind}").json])


def test_features(release, shared):
    assert_offered(release["features"], [feature for status in shared.get("/v1/signs").json
                                         for feature in status["capabilities"]["features"]])


def test_other_spellings_of_choices(release, shared):
    assert_offered(release["spellings"], {
        name.word: [word for word in name.choices
                    if shared.put("/v1/text?dry_run", "Hi", **{name.word: word}).status == 200]
        for name in release["spellings"]})


def flags_in(usage):
    return re.findall(r"(?<!\S)--[\w-]+", "".join(re.findall(r"^  (-\S+(?:, \S+)? )", usage, re.M)))


def test_flags(release):
    short = [words[0] for words in (["-h"], ["-V"], ["-c", "/dev/null", "--check-config"])
             if run_ledsignd(*words).returncode == 0]
    assert_offered(release["flags"], flags_in(run_ledsignd("--help").stdout) + short)
    usage = subprocess.check_output([program("ledsign-sim"), "--help"], text=True)
    assert_offered(release["simulator flags"], flags_in(usage))


def test_configuration_keys_and_their_choices(release):
    usage = run_ledsignd("--help").stdout
    drivers = {driver: dict.fromkeys(keys.split(", ")) for driver, keys
               in re.findall(r"^  (\w+) +(.*)", usage.split("\nDrivers")[1], re.M)}
    sections = {section: dict.fromkeys(re.findall(r"^  (\w+)", rows, re.M))
                for section, rows in re.findall(r"^\[(\w+).*\n((?:  .*\n)+)", usage, re.M)}

    def is_taken(section, key, word):
        words = ["--driver", section] if section in drivers else []
        setting = f"{'sign' if words else section}.{key}={word}"
        return run_ledsignd("--check-config", *words, "--set", setting).returncode == 0

    offered = {**drivers, **sections}
    for section in release["keys"]:
        for key in section.forms[0]:
            if key.word in offered.get(section.word, ()):
                offered[section.word][key.word] = [
                    word for word in key.choices if is_taken(section.word, key.word, word)]
    assert_offered(release["keys"], offered)


def test_metrics_and_their_labels(release, rig):
    daemon, sim = rig
    sim.unplug()  # only a fault gives ledsignd_recoveries_total a sample
    daemon.wait_for_status(link="down")
    offered = {}
    for name, labels, _ in Scrape(daemon).samples:
        for label, value in labels.items():
            offered.setdefault(name, {}).setdefault(label, []).append(value)
        offered.setdefault(name, {})
    assert_offered(release["metrics"], offered)


@pytest.fixture
def connected(start_rig, tmp_path):
    """A daemon in the group "all", an EDC with a keypad, and another client of their broker."""
    with Broker(tmp_path) as broker, Peer(broker) as peer:
        daemon, sim = start_rig("edc", edc_version="0x05AA", no_pacing=True, settings={
            "mqtt.broker": broker.address, "mqtt.name": "pi", "mqtt.groups": "all"})
        wait_for_mqtt(daemon, connection="up")
        yield daemon, sim, peer


# By a topic's first word: a payload, and what shows in the list of that name once it is obeyed.
PAYLOADS = {
    "text": ({"text": "Pinned"}, "Pinned"),
    "pages": ({"text": "Pinned"}, "Pinned"),
    "messages": ({"text": "Pinned", "hold": True}, "Pinned"),
    "values": ({"value": "Pinned"}, "Pinned"),
    "settings": ({"brightness": 37}, "37"),
    "glyphs": ({"rows": ["#####"] * 7, "fallback": "§"}, "§"),
    "queue": ({"text": "Pinned", "repeat": "forever"}, "Pinned"),
}


@pytest.mark.parametrize("base", ["ledsignd/pi/main", "ledsignd/group/all"])
def test_topics_that_a_sign_obeys(release, connected, base):
    daemon, _, peer = connected
    deleting = [name.word for name in release["topics that delete"]]
    for name in release["topics obeyed"]:
        kind = name.word.split("/")[0]
        topic = f"{base}/{name.word.replace('+', 'some')}"
        payload, mark = PAYLOADS[kind]

        def count():
            listed = daemon.get("/v1/pages" if kind == "text" else f"/v1/{kind}").json
            return json.dumps(listed, ensure_ascii=False).count(mark)

        before = count()
        peer.publish(topic, payload)
        wait_until(lambda: count() > before, what=f"{topic} to be obeyed")
        if name.word in deleting:
            peer.publish(topic)
            wait_until(lambda: count() == before, what=f"{topic} to delete")


def test_topics_that_the_daemon_publishes(release, connected):
    daemon, sim, peer = connected
    daemon.show("Hello")
    sim.press_keys(1)
    peer.publish("ledsignd/pi/main/text", {"text": "Hello", "color": "tartan"})
    names = release["topics published"]

    def lost():
        heard = {name.word: peer.heard(name.word) for name in names}
        return losses(names, schema_of({topic: each for topic, each in heard.items() if each}))

    wait_until(lambda: not lost(), what=lost)
