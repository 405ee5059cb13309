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
GRAFANAS_TEST_VALUE = "[ metric='foo' labels={instance=bar} value=10 ]"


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
    ({"summary": "S", "description": "D"}, "FanSlow\nrack4:9100\nS"),
    ({"summary": " \n", "description": "Two\r\n  lines\0"}, "FanSlow\nrack4:9100\nTwo lines"),
    ({"summary": 21.5}, "FanSlow\nrack4:9100\n21.5"),
    ({"summary": ["odd"]}, "FanSlow\nrack4:9100"),
    ({"summary": "é" * 5000}, "FanSlow\nrack4:9100\n" + "é" * 126 + "..."),
    ({"summary": "Cut \ud83d"}, "FanSlow\nrack4:9100\nCut \ufffd"),
], ids=["summary", "description", "number", "instance", "long", "half a surrogate pair"])
def test_the_last_line_is_the_best_text_there_is(hooked, annotations, text):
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


def test_a_body_lists_its_whole_group_unless_it_was_cut(hooked):
    def report(*names, **more):
        send(hooked, ALERTMANAGER, notification(*map(alert, names), **more))
        return "".join(sorted(key[-1] for (key,) in messages(hooked, "key")))

    assert report("A", "B", "C", externalURL="http://one") == "ABC"
    assert report("D", groupKey="other", externalURL="http://one") == "ABCD"
    assert report("E", externalURL="http://two") == "ABCDE"
    assert report("F", groupKey=None) == "ABCDEF"
    assert report("G", groupKey=None) == "ABCDEFG"
    assert report("A", truncatedAlerts=2, externalURL="http://one") == "ABCDEFG"
    send(hooked, ALERTMANAGER, notification(alert("A"), externalURL="http://one"), dry_run="true")
    hooked.restart()
    assert report("A", "C", externalURL="http://one") == "ACDEFG"
    send(hooked, ALERTMANAGER, notification(alert("A", "resolved"), externalURL="http://one"))
    assert report("E", externalURL="http://two") == "DEFG"


@pytest.mark.parametrize("summary, labels, places", [
    ("Full", [{"instance": f"node{i}:9100", "zone": f"z{i}"} for i in range(3)],
     ["node0:9100", "node1:9100", "node2:9100"]),
    ("NAS is full.", [{"instance": "nas:9100"}], [None]),
    ("node10 and node1-b", [{"instance": "node1"}], ["node1"]),
    ("nas is full", [{"instance": "nas:1"}, {"instance": "nas:2"}], ["nas:1", "nas:2"]),
    ("Full", [{"instance": "nas", "job": "node", "path": path} for path in ("/", "/var")],
     ["nas /", "nas /var"]),
    ("Full", [{"site": "lab", "pod": "a", "cpu": "1"}, {"site": "lab", "pod": "b", "cpu": "2"}],
     ["a cpu=1", "b cpu=2"]),
    ("Red is full", [{"team": "red"}, {"team": "blue"}], [None, "blue"]),
    ("web cannot reach db", [{"instance": "web"}, {"instance": "db"}], ["web", "db"]),
    ("web cannot reach db", [{"host": "web"}, {"host": "db"}], ["web", "db"]),
    ("Full", [{"instance": "x" * 96, "pod": pod} for pod in "ab"],
     ["x" * 96 + " a", "x" * 96 + " b"]),
    ("Full", [{"severity": "warning", "__id__": "x"}, {"severity": "minor"}], [None, None]),
    ("Full", [{"instance": "https://me:pw@nas/"}], ["https://***@nas/"]),
])
def test_an_alert_says_where_it_is_unless_its_text_does(hooked, summary, labels, places):
    for number, each in enumerate(labels):
        one = {**alert("Disk", annotations={"summary": summary}, **each), "fingerprint": number}
        send(hooked, ALERTMANAGER, notification(one, groupKey=str(number)))
    assert [text for _, text in sorted(messages(hooked, "key", "text"))] \
        == ["\n".join(filter(None, ["Disk", place, summary])) for place in places]


def test_a_password_in_an_alerts_text_is_hidden_even_where_the_text_is_cut(hooked):
    summary = "x" * 230 + " ftp://me:" + "hunter2" * 9 + "@nas"
    send(hooked, ALERTMANAGER, notification(alert("Probe", annotations={"summary": summary})))
    send(hooked, KUMA, {**heartbeat(0), "heartbeat": {"status": 0, "msg": "No db://me:pw@nas"}})
    assert sorted(messages(hooked, "text")) \
        == [("Printer is down\nNo db://***@nas",), ("Probe\n" + "x" * 230 + " ftp://***@nas",)]


def test_the_place_outlasts_a_restart_and_is_in_a_storms_examples(hooked):
    def pods(count):
        return notification(*({**alert("Crash", pod=f"web{i}"), "fingerprint": i}
                              for i in range(count)))

    assert send(hooked, ALERTMANAGER, pods(40))["lines"][:3] \
        == ["40 alerts", "Crash: web0: Rack 4", "Crash: web1: Rack 4"]
    send(hooked, ALERTMANAGER, pods(2))
    hooked.restart()
    assert messages(hooked, "text") == [("Crash\nweb0\nRack 4",), ("Crash\nweb1\nRack 4",)]


@pytest.mark.parametrize("name, more, text", [
    ("DatasourceNoData", {}, "Freezer too warm: no data"),
    ("DatasourceError", {"Error": "dial tcp"}, "Freezer too warm: no data\nThe query failed"),
    ("Freezer too warm", {"grafana_state_reason": "NoData"}, "Freezer too warm: no data"),
])
def test_a_rule_without_data_does_not_show_what_nobody_measured(hooked, name, more, text):
    labels = {"rulename": "Freezer too warm", "ref_id": "A"} if "Datasource" in name else {}
    send(hooked, GRAFANA, notification(
        alert(name, annotations={"summary": "The freezer is above -10", **more}, **labels)))
    assert messages(hooked, "text") == [(text,)]


def test_a_backlog_at_night_keeps_no_webhook_out(daemon):
    daemon.patch("/v1/settings", json={"night": {"days": "daily"}})
    for number in range(256):
        assert daemon.post("/v1/messages", f"Lunch {number}").status == 202
    assert daemon.post("/v1/messages", "One too many").status == 429
    assert send(daemon, ALERTMANAGER, notification(alert(severity="info")))["state"] == "waiting"
    for path, body in [(KUMA, heartbeat(0)), ("/v1/hooks/notify", {"msg": "Leak", "priority": 10})]:
        assert send(daemon, path, body, wait="shown", duration=0.1, timeout=30)["state"] == "shown"
    assert len(messages(daemon)) >= 256 + 2


def test_the_monitoring_hooks_take_put(hooked):
    for path, body in [(ALERTMANAGER, notification(alert())), (GRAFANA, notification(alert())),
                       (KUMA, heartbeat(0))]:
        assert hooked.put(path, json=body).status == 202
    assert len(messages(hooked)) == 3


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
    (GRAFANA, notification({**alert("Mine", instance="nas"), "valueString": GRAFANAS_TEST_VALUE}),
     "Mine\nRack 4"),
], ids=["uptime-kuma", "grafana", "grafana with custom labels"])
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
