"""Tables, readings and clocks through the whole daemon: warnings, saving, the preview and MQTT."""

import json
import subprocess

import pytest

from harness.daemon import wait_until
from harness.families import draw
from harness.mqtt import Broker, Peer, wait_for_mqtt, wait_for_text

EVERYTHING = {"columns": "auto,fill:right", "heading": 1, "lines": [
    ["Lab\t", {"value": "t", "scale": 0.001, "unit": "°C", "missing": {"text": "off", "blink": 1}}],
    ["Up\t", {"since": "2001-01-01", "precision": "days", "width": 2}],
    ["UTC\t", {"clock": "%Z", "zone": "Asia/Tokyo", "locale": "C.UTF-8"}],
    [{"bar": 1, "max": "t", "empty": True, "width": 2}, "\t", {"chart": "t", "width": 2}],
    [{"text": "7", "size": "big", "height": 2}, {"countdown": {"value": "end"}}],
]}


def test_printf_makes_a_table(daemon):
    table = b"12:05\tLeeds\tOn time\n12:17\tHull\tLate\n"
    answer = daemon.curl("/v1/text?columns=auto", "--data-binary", "@-", stdin=table)
    assert answer.json["lines"] == ["12:05 Leeds On time", "12:17 Hull  Late"]
    answer = daemon.curl("/v1/text?columns=6,fill,auto:right", "--data-binary", "@-", stdin=table)
    assert answer.json["lines"] == ["12:05  Leeds     On time", "12:17  Hull         Late"]
    answer = daemon.curl("/v1/text?columns=auto", "--data-binary", "@-", stdin=b"\tTo\n1\tHull\n")
    assert answer.json["lines"] == ["  To", "1 Hull"]


def test_the_sender_of_a_value_hears_that_it_is_no_number(daemon):
    hot = {"value": "t", "thresholds": [{"above": 30, "color": "red"}]}
    daemon.put("/v1/pages/lab", json={"lines": [hot, {"value": "name"}]})
    daemon.post("/v1/messages", json={"text": "In front", "hold": True})
    assert daemon.curl("/v1/values/t", "-X", "PUT", "-d", "45,5").json["warnings"] == []
    assert daemon.put("/v1/values/name", "1,234").json["warnings"] == []
    for options in ({}, {"dry_run": "true"}):
        [warning] = daemon.put("/v1/values/t", "1,234", **options).json["warnings"]
        assert '"t" is "1,234"' in warning
    assert daemon.patch("/v1/values", json={"t": [1]}).status == 400


def test_a_chart_keeps_a_history_from_when_it_is_written_and_the_preview_has_it(daemon):
    chart = {"chart": "v", "width": 4, "min": 0, "max": 6}
    for number in (5, 0):
        daemon.put("/v1/values/v", str(number))
    draw(daemon, chart)
    daemon.put("/v1/values/v", "6", dry_run="true")
    daemon.put("/v1/values/v", "3")
    assert daemon.put("/v1/values/v", "6").json["lines"] == [" ▁▄█"]
    preview = daemon.post("/v1/preview", json={"lines": [chart]})
    assert " ▁▄█" in json.dumps(preview.json, ensure_ascii=False)

    draw(daemon, "No chart")
    daemon.put("/v1/values/v", "0")
    assert draw(daemon, chart)["lines"] == ["   ▁"]


def test_it_all_comes_back_after_a_restart(daemon):
    written = daemon.put("/v1/pages/all", json=EVERYTHING, wait="saved").json["lines"]
    assert written[0].endswith(" off") and written[2].endswith(" JST")
    before = daemon.get("/v1/pages/all").json
    daemon.restart()
    after = daemon.get("/v1/pages/all").json
    assert {key: after[key] for key in EVERYTHING} == {key: before[key] for key in EVERYTHING}
    again = daemon.put("/v1/pages/all", json={key: after[key] for key in EVERYTHING})
    assert again.json["lines"] == written


def test_it_all_comes_by_mqtt(start_daemon, tmp_path):
    with Broker(tmp_path) as broker, Peer(broker) as client:
        daemon = start_daemon({"mqtt.broker": broker.address, "mqtt.name": "pi"})
        wait_for_mqtt(daemon, connection="up")
        client.publish("ledsignd/pi/main/pages/all", json.dumps(EVERYTHING))
        client.publish("ledsignd/pi/main/values/t", "21500,0")
        wait_for_text(daemon, "21,5°C")
        daemon.close()


def test_a_clock_speaks_the_language_of_its_locale(start_daemon, tmp_path):
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"],
                   check=True)
    # glibc's newlocale never frees its copy of LOCPATH.
    (tmp_path / "leaks").write_text("leak:argz_add_sep\n")
    daemon = start_daemon(env={"LOCPATH": tmp_path,
                               "LSAN_OPTIONS": f"suppressions={tmp_path}/leaks"})
    days = "Montag Dienstag Mittwoch Donnerstag Freitag Samstag Sonntag".split()
    for name in ("de_DE", "de-DE", "de_DE.utf8"):
        german, english = draw(daemon, {"clock": "%u %A", "locale": name}, {"clock": "%A"})["lines"]
        assert german[2:] == days[int(german[0]) - 1] and english.endswith("day")


def test_a_clock_follows_the_system_to_a_new_zone_at_once(start_daemon, tmp_path, monkeypatch):
    if subprocess.run(["unshare", "-rm", "true"]).returncode != 0:
        pytest.skip("a private /etc needs user namespaces")
    monkeypatch.delenv("TZ", raising=False)
    (tmp_path / "localtime").symlink_to("/usr/share/zoneinfo/UTC")
    with_own_etc = ["unshare", "-rm", "sh", "-c", 'mount --bind "$0" /etc && exec "$@"', tmp_path]
    daemon = start_daemon(wrapper=with_own_etc)
    assert draw(daemon, {"clock": "%Z"})["lines"] == ["UTC"]
    (tmp_path / "new").symlink_to("/usr/share/zoneinfo/Asia/Tokyo")
    (tmp_path / "new").rename(tmp_path / "localtime")
    wait_until(lambda: daemon.lines()[0].strip() == "JST", what="the new zone")
