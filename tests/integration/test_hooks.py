"""The webhooks' bodies and options, and what Home Assistant's REST notifier sends."""

import json
from urllib.parse import urlencode

import pytest

from harness.daemon import Daemon
from harness.metrics import Scrape
from harness.web import assert_problem, route_table

ALERTMANAGER = "/v1/hooks/alertmanager"
GRAFANA = "/v1/hooks/grafana"
KUMA = "/v1/hooks/uptime-kuma"


def alert(name="FanSlow", status="firing", annotations=None, **labels):
    return {"status": status, "labels": {"alertname": name, **labels}, "fingerprint": f"f-{name}",
            "annotations": {"summary": "Rack 4"} if annotations is None else annotations,
            "startsAt": "2026-03-02T08:00:00Z", "endsAt": "0001-01-01T00:00:00Z"}


def notification(*alerts, **more):
    status = "firing" if any(each["status"] == "firing" for each in alerts) else "resolved"
    return {"version": "4", "receiver": "hall", "status": status, "groupKey": "{}:{}",
            "truncatedAlerts": 0, "alerts": alerts, **more}


def heartbeat(status, **monitor):
    return {"heartbeat": {"monitorID": 12, "status": status, "msg": "connection refused"},
            "monitor": {"id": 12, "name": "Printer", "type": "port", "tags": [], **monitor},
            "msg": "[Printer] [\N{LARGE RED CIRCLE} Down] connection refused"}


def messages(daemon, *fields):
    listed = daemon.get("/v1/messages").json
    return [tuple(each.get(field) for field in fields) for each in listed] if fields else listed


def send(daemon, path, body, **query):
    answer = daemon.post(path, json=body, **query)
    assert answer.status in (200, 202), answer.text
    return answer.json


@pytest.fixture(scope="module")
def shared_daemon():
    with Daemon() as daemon:
        yield daemon


@pytest.fixture
def hooked(shared_daemon):
    """A daemon with no messages."""
    for (id,) in messages(shared_daemon, "id"):
        shared_daemon.delete(f"/v1/messages/{id}")
    return shared_daemon


def test_an_alert_outlasts_a_reload_and_a_power_cut_and_is_then_resolved(rig):
    daemon, sim = rig
    daemon.show("Open till six")
    answer = send(daemon, ALERTMANAGER, notification(alert()), wait="shown", color="green")
    assert (answer["state"], answer["lines"]) == ("shown", ["FanSlow", "Rack 4"])
    assert sim.text() == "FanSlow Rack 4"
    assert daemon.reload()
    send(daemon, KUMA, heartbeat(0), wait="saved")
    daemon.kill()
    daemon.restart()
    assert messages(daemon, "key", "color") == [
        ("uptime-kuma:12", "red"), ("alertmanager:f-FanSlow", "green")]

    send(daemon, KUMA, heartbeat(1))
    send(daemon, ALERTMANAGER, notification(alert(status="resolved")), wait="shown")
    assert sim.text() == "Open till six"
    daemon.restart()
    assert messages(daemon) == []


@pytest.mark.parametrize("severity, priority, color", [
    ("critical", "critical", "red"), (" PAGE ", "critical", "red"),
    ("warning", "warning", "yellow"),
    ("info", "info", "green"), ("unheard-of", "warning", "yellow"), (None, "warning", "yellow"),
])
def test_severity_gives_priority_and_colour(hooked, severity, priority, color):
    send(hooked, ALERTMANAGER, notification(alert(severity=severity)))
    assert messages(hooked, "priority", "color", "hold") == [(priority, color, True)]
    assert Scrape(hooked).value("ledsignd_alerts", severity=priority) == 1


@pytest.mark.parametrize("annotations, text", [
    ({"summary": "S", "description": "D"}, "FanSlow\nS"),
    ({"summary": " \n", "description": "Two\r\n  lines\0"}, "FanSlow\nTwo lines"),
    ({"summary": 21.5}, "FanSlow\n21.5"),
    ({"summary": ["odd"]}, "FanSlow\nrack4:9100"),
    ({"summary": "é" * 5000}, "FanSlow\n" + "é" * 126 + "..."),
], ids=["summary", "description", "number", "instance", "long"])
def test_the_second_line_is_the_best_text_there_is(hooked, annotations, text):
    send(hooked, ALERTMANAGER, notification(alert(annotations=annotations, instance="rack4:9100")))
    assert messages(hooked, "text") == [(text,)]


@pytest.mark.parametrize("fingerprint", [None, "", "with/slash", "x" * 70])
def test_an_alert_with_an_odd_fingerprint_is_still_one_message(hooked, fingerprint):
    def odd(status, **labels):
        return notification({**alert(status=status, **labels), "fingerprint": fingerprint})
    send(hooked, ALERTMANAGER, odd("firing", a="1", b="2"))
    send(hooked, ALERTMANAGER, odd("firing", b="2", a="1"))
    assert len(messages(hooked)) == 1
    send(hooked, ALERTMANAGER, odd("resolved", a="1", b="2"))
    assert messages(hooked) == []


def test_tools_and_sources_keep_apart_and_receivers_do_not(hooked):
    send(hooked, ALERTMANAGER, notification(alert()))
    send(hooked, ALERTMANAGER, notification(alert(), receiver="another"))
    send(hooked, ALERTMANAGER, notification(alert()), source="lab")
    send(hooked, GRAFANA, notification(alert(), orgId=1, message="**Firing**\n" * 900))
    assert len(messages(hooked)) == 3
    send(hooked, ALERTMANAGER, notification(alert(status="resolved")))
    assert sorted(messages(hooked, "key", "text")) == [
        ("grafana:f-FanSlow", "FanSlow\nRack 4"), ("lab:f-FanSlow", "FanSlow\nRack 4")]


def test_one_body_fires_some_and_resolves_others(hooked):
    send(hooked, GRAFANA, notification(alert("A"), alert("B")))
    answer = send(hooked, GRAFANA, notification(
        alert("A", "resolved"), alert("B"), alert("C", severity="critical")))
    assert messages(hooked, "key") == [("grafana:f-C",), ("grafana:f-B",)]
    assert hooked.get(f"/v1/messages/{answer['id']}").json["key"] == "grafana:f-C"


def test_a_storm_of_thousands_is_counted_and_clears_whole(hooked):
    def storm(status):
        return notification(*(alert(f"N{i}", status, severity="critical" if i == 2500 else "info")
                              for i in range(3000)))
    lines = send(hooked, ALERTMANAGER, storm("firing"))["lines"]
    assert lines[:3] == ["3000 alerts, 1 critical", "N2500: Rack 4", "N0: Rack 4"]
    assert messages(hooked, "key", "priority") == [("alerts:count", "critical")]
    send(hooked, ALERTMANAGER, storm("resolved"))
    assert messages(hooked) == []


def test_a_truncated_group_is_resolved_whole(hooked):
    send(hooked, ALERTMANAGER, notification(alert("A"), alert("B")))
    send(hooked, ALERTMANAGER, notification(alert("Other"), groupKey="other"))
    answer = send(hooked, ALERTMANAGER, notification(alert("A", "resolved"), truncatedAlerts=7))
    assert "left out 7" in answer["warnings"][0]
    assert messages(hooked, "key") == [("alertmanager:f-Other",)]


def test_options_come_from_the_query_and_a_slip_is_only_a_warning(hooked):
    body = notification(alert(severity="critical"), color="green", ttl=1)
    answer = send(hooked, ALERTMANAGER, body,
                  priority="info", ttl="90m", duration=3, effect="0x21", blink="true", colr="green")
    assert answer["warnings"] == ['The parameter "colr" was ignored: did you mean "color"?']
    assert messages(hooked, "priority", "color", "duration", "blink") == [("info", "red", 3, True)]
    assert 5000 < messages(hooked)[0]["expires_in"] <= 5400


def test_a_hook_takes_every_option_of_a_message_but_its_words_and_its_life(hooked):
    fields = {route["path"]: set(route["fields"]) for route in route_table()
              if route["method"] == "POST"}
    assert fields["/messages"] - fields["/hooks/alertmanager"] == {
        "text", "lines", "message", "title", "hold", "key"}
    answer = send(hooked, ALERTMANAGER, notification(alert()), flash_phase="B", reveal="yes",
                  text="Not this")
    assert len(answer["warnings"]) == 1 and '"text" was ignored' in answer["warnings"][0]
    assert messages(hooked, "flash_phase", "reveal") == [("b", True)]


def test_a_dry_run_changes_nothing(hooked):
    answer = send(hooked, KUMA, heartbeat(0), dry_run="true")
    assert answer["lines"] == ["Printer is down", "connection refused"]
    assert messages(hooked) == []


def test_a_monitor_is_held_while_it_is_pending_or_down(hooked):
    pending = [("Printer is pending\nconnection refused", "warning")]
    down = [("Printer is down\nconnection refused", "critical")]
    for body, expected in [
        (heartbeat(2), pending), (heartbeat(0), down), (heartbeat(3), []), (heartbeat("0"), down),
        (heartbeat(1.0, id=12.0), []), (heartbeat(1), []),
    ]:
        send(hooked, KUMA, body)
        assert messages(hooked, "text", "priority") == expected

    tags = [{"name": "floor", "value": "2"}, {"name": "Severity", "value": "low"}]
    send(hooked, KUMA, heartbeat(0, tags=tags))
    assert messages(hooked, "priority") == [("info",)]


def test_uptime_kuma_may_send_its_body_as_a_form(hooked):
    assert hooked.curl(KUMA, "--form-string", "data=" + json.dumps(heartbeat(0))).status == 202
    assert messages(hooked, "key") == [("uptime-kuma:12",)]


@pytest.mark.parametrize("path, body, text", [
    (KUMA, {"heartbeat": None, "monitor": None, "msg": "Hall Testing"}, "Hall Testing"),
    (GRAFANA, notification(alert("TestAlert", instance="Grafana")), "TestAlert\nRack 4"),
], ids=["uptime-kuma", "grafana"])
def test_a_test_button_shows_briefly(hooked, path, body, text):
    send(hooked, path, body)
    assert messages(hooked, "text", "hold", "duration") == [(text, False, 10)]


@pytest.mark.parametrize("path", [ALERTMANAGER, GRAFANA, KUMA])
def test_a_body_that_is_not_json_is_told_what_was_expected(hooked, path):
    assert_problem(hooked.curl(path, "-d", "hello"), 400, "line 1, column 5", "webhook body")


def test_a_refusal_says_what_was_expected_and_changes_nothing(hooked):
    send(hooked, ALERTMANAGER, notification(alert()))
    good = [alert(status="resolved"), alert("New")]
    for path, body, words in [
        (ALERTMANAGER, heartbeat(0), ['"alerts" is missing', "Alertmanager's"]),
        (ALERTMANAGER, good, ['"alerts" is missing']),
        (ALERTMANAGER, {"alerts": [*good, 5]}, ['"alerts[2]" must be an object']),
        (ALERTMANAGER, {"alerts": [*good, alert(status="asleep")]}, ["alerts[2].status", "firing"]),
        (ALERTMANAGER, {"alerts": [*good, {"status": "firing"}]}, ["alerts[2].labels"]),
        (GRAFANA, {"alerts": {}}, ["must be a list", "Grafana's"]),
        (KUMA, notification(alert()), ['"heartbeat" is missing', "Uptime Kuma's"]),
        (KUMA, heartbeat(4), ["heartbeat.status", "0 (down)"]),
        (KUMA, {"heartbeat": {"status": 0}}, ['"monitor"']),
        (KUMA, {"heartbeat": None}, ['"msg"']),
        (KUMA, {"data": "{"}, ['"data" is not JSON']),
        (ALERTMANAGER + "?color=pink", {"alerts": good}, ['"color"']),
        (ALERTMANAGER + "?effect=nonesuch", {"alerts": good}, ['"effect"']),
        (ALERTMANAGER + "?source=a:b", {"alerts": good}, ['"source"']),
    ]:
        answer = hooked.post(path, json=body)
        assert answer.status == 400, answer.text
        assert all(each in answer.json["detail"] for each in words), answer.text
    assert messages(hooked, "key") == [("alertmanager:f-FanSlow",)]


@pytest.mark.parametrize("content_type, encode", [
    ("application/x-www-form-urlencoded", urlencode), ("application/json", json.dumps),
], ids=["POST", "POST_JSON"])
def test_home_assistants_rest_notifier(hooked, content_type, encode):
    body = {"message": "21.5°C & 40% damp", "title": "Cellar", "priority": "warning",
            "duration": "5"}
    answer = hooked.post("/v1/messages", encode(body), headers={"Content-Type": content_type})
    assert (answer.status, answer.json["lines"]) == (202, ["Cellar", "21.5°C & 40% damp"])
    assert messages(hooked, "priority", "duration") == [("warning", 5)]
