"""Real senders, and the manual's recipes for them, against a daemon with the package's tokens."""

import os
import re
import subprocess

import pytest
import yaml

from harness import manual
from harness.alertmanager import run_alertmanager
from harness.daemon import TIMEOUT, Daemon, wait_until

FULL, SEND = "the-full-token-0123456789", "Asend0123456789"
PUMP = {"labels": {"alertname": "PumpStopped"}, "annotations": {"summary": "No flow"}}


@pytest.fixture(scope="module")
def tokens(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tokens")
    (folder / "token").write_text(FULL + "\n")
    (folder / "send-token").write_text(SEND + "\n")
    return folder


@pytest.fixture(scope="module")
def packaged(tokens):
    with Daemon({"http.token_file": tokens / "token", "http.send_token_file": tokens / "send-token",
                 "log.level": "debug"}) as daemon:
        daemon.headers["Authorization"] = f"Bearer {FULL}"
        # A dark sign keeps its messages until they have been read back.
        daemon.patch("/v1/settings", json={"power": False})
        yield daemon
        assert SEND not in daemon.log()


@pytest.fixture
def sign(packaged):
    packaged.delete("/v1/messages")
    return packaged


def messages(daemon, *fields):
    return [tuple(each.get(field) for field in fields) for each in daemon.get("/v1/messages").json]


def aim(daemon, recipe):
    return re.sub(r"(pi|localhost):9008", "%s:%d" % daemon.address, recipe)


def run(daemon, script, *arguments, **env):
    done = subprocess.run(
        ["sh", "-c", aim(daemon, script), "sh", *arguments], capture_output=True, text=True,
        env={"PATH": os.environ["PATH"], "TOKEN": FULL, "SEND_TOKEN": SEND, **env}, timeout=TIMEOUT)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_recipe_for_apprise(sign):
    run(sign, manual.recipes("apprise -t")[0])
    assert messages(sign, "title", "text", "priority") == [("Backup", "Done", "info")]


def test_the_address_for_any_sender_bears_what_tools_add_to_it(sign):
    address = aim(sign, manual.recipes("/v1/hooks/notify/SEND")[0]).replace("SEND_TOKEN", SEND)
    for tail in ("/message?token=any", "/cellar", "?wait=True", "/slack"):
        run(sign, 'curl -f -d "$2" "$1"', address + tail, "Ring")
    assert messages(sign, "text") == [("Ring",)] * 4


def test_apprise_takes_each_answer_for_a_success(sign):
    notify = "pi:9008/v1/hooks/notify"
    senders = {
        f"json://sign:{SEND}@{notify}?method=PUT": ("Backup", "Tea & café", "critical"),
        f"form://sign:{SEND}@{notify}": ("Backup", "Tea & café", "critical"),
        f"form://{notify}?method=GET&-token={SEND}": ("Backup", "Tea & café", "critical"),
        f"gotify://{notify}/{SEND}": ("Backup", "Tea & café", "info"),
        f"gotify://{notify}/{SEND}?priority=high": ("Backup", "Tea & café", "warning"),
        f"mmost://{notify}/{SEND}": (None, "Backup\nTea & café", "info"),
    }
    run(sign, 'apprise -v --disable-async -n failure -t Backup -b "Tea & café" "$@"',
        *(aim(sign, url) for url in senders))
    assert sorted(messages(sign, "title", "text", "priority"), key=str) \
        == sorted(senders.values(), key=str)


def test_busybox_wget_sets_what_put_and_patch_do_and_rings_by_get(sign):
    run(sign, manual.recipes("busybox wget")[0])
    assert sign.get("/v1/values/temp").json["value"] == 21.5
    post = 'busybox wget -qO- --header "Authorization: Bearer $TOKEN" --post-data "$2" ' \
        'http://pi:9008/v1/"$1"'
    for path, body, read, field, value in [
        ("settings", "brightness=40", "settings", "brightness", 40),
        ("values", "door=shut&load=3", "values/door", "value", "shut"),
        ("pages/lunch", "Soup", "pages/lunch", "text", "Soup"),
    ]:
        run(sign, post, path, body)
        assert sign.get(f"/v1/{read}").json[field] == value
    run(sign, 'busybox wget -qO- "http://pi:9008/v1/hooks/notify?text=Ding+dong&token=$SEND_TOKEN"')
    assert messages(sign, "text") == [("Ding dong",)]


def test_alertmanagers_recipe_and_its_slack_and_discord_receivers(sign, tmp_path):
    recipe = aim(sign, manual.recipes("webhook_configs")[0]).replace("SEND_TOKEN", SEND)
    notify = f"{sign.url}/v1/hooks/notify?token={SEND}"
    receiver = {**yaml.safe_load(recipe)["receivers"][0],
                "slack_configs": [{"api_url": f"{notify}&key=slack", "send_resolved": True,
                                   "text": "*{{ .CommonAnnotations.summary }}*"}],
                "discord_configs": [{"webhook_url": f"{notify}&key=discord"}]}

    def shown(color):
        found = {key.partition(":")[0]: text for key, text, each
                 in messages(sign, "key", "text", "color") if each in (color, "yellow")}
        return {"slack", "discord"} <= set(found) and found

    with run_alertmanager(tmp_path, receiver, "1h") as alertmanager:
        alertmanager.tell([PUMP], firing=True)
        firing = wait_until(lambda: len(found := shown("red") or {}) == 3 and found)
        assert firing["alertmanager"] == "PumpStopped\nNo flow"
        assert firing["slack"] == "[FIRING:1] PumpStopped\nNo flow"
        assert firing["discord"].startswith("[FIRING:1] PumpStopped\n")
        assert "summary = No flow" in firing["discord"]

        alertmanager.tell([PUMP], firing=False)
        resolved = wait_until(lambda: len(found := shown("green") or {}) == 2 and found)
        assert all(text.startswith("[RESOLVED] PumpStopped") for text in resolved.values())
        assert alertmanager.count_failures() == 0


def test_the_recipe_for_uptime_kuma_lets_an_outage_lapse_between_its_repeats(sign):
    address = aim(sign, manual.recipes("/hooks/uptime-kuma?")[0]).replace("SEND_TOKEN", SEND)
    run(sign, 'curl -f --json "$2" "$1"', address,
        '{"heartbeat": {"status": 0}, "monitor": {"id": 1, "name": "Wiki"}}')
    (text, left), = messages(sign, "text", "expires_in")
    assert text == "Wiki is down" and 2 * 120 < left <= 300


def test_the_recipe_for_a_failed_unit_takes_any_name(sign, tokens):
    credential = re.search(r"LoadCredential=(.*):/etc/ledsignd/(.*)",
                           manual.recipes("LoadCredential=")[0])
    assert credential[1] == credential[2] == "send-token"
    long = "systemd-fsck@dev-disk-by\\x2duuid-" + "0a1b2c3d\\x2d" * 12
    units = ["backup.service", long + "1.service", long + "2.service"]
    for unit in units + units:
        run(sign, manual.recipes("key=failed-")[0], unit, CREDENTIALS_DIRECTORY=str(tokens))
    assert sorted(messages(sign, "text")) == [(f"{unit} failed",) for unit in units]
    assert sign.delete("/v1/messages/failed-backup.service").status == 202
