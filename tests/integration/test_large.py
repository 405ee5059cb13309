"""Large requests, which run in the thread pool, give the same results as small ones."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from harness.daemon import wait_until
from harness.metrics import Scrape
from harness.web import assert_problem, connect, head, read_answer

HOOK = "/v1/hooks/alertmanager"


def report(numbers, status="firing"):
    """A thousand of these are more than the loop reads, or applies, by itself."""
    return json.dumps({"alerts": [
        {"status": status, "labels": {"alertname": "DiskFull", "instance": f"host{number}"}}
        for number in numbers]}).encode()


def post(daemon, path, body):
    return connect(daemon, head("POST", path, **{"Content-Length": len(body)}) + body)


def firing(daemon):
    return Scrape(daemon).value("ledsignd_alerts", severity="warning")


def test_a_large_report_may_be_tried_awaited_and_saved(daemon):
    answer = daemon.post(f"{HOOK}?dry_run", report(range(1500)))
    assert answer.json["lines"][0].strip() == "1500 alerts" and firing(daemon) == 0
    assert daemon.post(HOOK, report(range(1500)), wait="shown").json["state"] == "shown"
    assert daemon.lines()[0].strip() == "1500 alerts"
    assert daemon.post(HOOK, report(range(500, 1500), "resolved"), wait="saved").status == 200
    daemon.kill()
    daemon.start()
    assert firing(daemon) == 500


def test_a_fault_at_the_end_of_a_large_report_changes_nothing(daemon):
    assert_problem(daemon.post(HOOK, report(range(1500))[:-2] + b", 7]}"), 400, "alerts[1500]")
    assert_problem(daemon.post(HOOK, report(range(1500))[:-2]), 400, "line 1")
    assert firing(daemon) == 0


def test_a_large_report_whose_sender_leaves_at_once_is_carried_out(daemon):
    post(daemon, HOOK, report(range(1000))).close()
    wait_until(lambda: firing(daemon) == 1000)


def test_no_alert_is_lost_among_large_and_small_reports_saves_and_backups(daemon):
    def large():
        return [daemon.post(HOOK, report(range(start, start + 1000))) for start in (0, 1000, 2000)]

    def small():
        return [daemon.post(HOOK, report([-number]), wait="saved") for number in range(1, 11)]

    def backups():
        return [daemon.get("/v1/backup") for _ in range(3)]

    with ThreadPoolExecutor() as senders:
        for answers in senders.map(lambda send: send(), [large, small, backups]):
            assert {answer.status for answer in answers} <= {200, 202}
    assert firing(daemon) == 3010


def test_a_large_notification_keeps_its_headers(daemon):
    body = json.dumps({"padding": ["x" * 100] * 1000, "message": "Stopped"})
    daemon.post("/v1/hooks/notify", body, headers={"Title": "Pump"}, wait="shown")
    assert [line.strip() for line in daemon.lines()[:2]] == ["Pump", "Stopped"]


def test_large_pages_are_listed_and_restored_whole(daemon):
    spans = [{"text": "ab", "color": ("red", "green")[number % 2]} for number in range(1024)]
    lines = [spans[start:start + 16] for start in range(0, 1024, 16)]
    names = [f"p{number}" for number in range(6)]
    for name in names:
        assert daemon.put(f"/v1/pages/{name}", json={"lines": lines}).status == 202
    backup = daemon.get("/v1/backup").body
    daemon.delete("/v1/pages/p0")
    assert daemon.put("/v1/backup", backup).status == 202
    assert [(page["name"], page["lines"]) for page in daemon.get("/v1/pages").json] == [
        (name, lines) for name in names]


def padded(**body):
    return json.dumps(body)[:-1] + " " * 20000 + "}"


def test_a_large_rewrite_leaves_a_page_disabled_unless_it_says_otherwise(daemon):
    daemon.put("/v1/pages/p", json={"text": "Old", "enabled": False})
    for more, enabled in ({}, False), ({"enabled": None}, False), ({"enabled": True}, True):
        assert daemon.put("/v1/pages/p", padded(text="New", **more)).status == 202
        page = daemon.get("/v1/pages/p").json
        assert (page["text"], page["enabled"]) == ("New", enabled)


@pytest.mark.parametrize("path", ["/v1/text", "/v1/messages"])
def test_large_content_may_be_refused_tried_and_awaited(daemon, path):
    daemon.show("Old")
    assert_problem(daemon.post(path, padded(lines=["New", {"clock": "%R", "zone": "Nowhere"}])),
                   400, "Nowhere")
    assert_problem(daemon.post(path, padded(lines=[{"glyph": "nothing"}])), 400, "nothing")
    assert daemon.post(f"{path}?dry_run", padded(text="New")).json["lines"] == ["New"]
    assert daemon.lines()[0].strip() == "Old"
    answer = daemon.post(path, padded(text="New\a"), wait="shown").json
    assert answer["warnings"] == ["Control characters were dropped"]
    assert daemon.lines()[0].strip() == "New"


def test_a_page_shows_the_value_of_its_turn_and_not_of_its_writing(daemon):
    daemon.show("Other")
    daemon.put("/v1/values/v", "1")
    assert daemon.put("/v1/pages/p", padded(lines=[{"value": "v"}])).json["lines"] == ["1"]
    daemon.put("/v1/values/v", "2")
    daemon.delete("/v1/text", wait="shown")
    assert daemon.lines()[0].strip() == "2"


def test_what_waits_for_the_pool_is_answered_when_the_daemon_stops(daemon):
    with ExitStack() as stack:
        clients = [stack.enter_context(connect(daemon, head("GET", "/v1/screen.png?pitch=16")))
                   for _ in range(20)]
        assert read_answer(clients.pop(0)).status == 200
        daemon.get("/healthz")
        daemon.stop()
        assert {read_answer(client).status for client in clients} <= {200, 503}
