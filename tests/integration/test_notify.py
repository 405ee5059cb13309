"""/hooks/notify, with bodies written from each service's documentation and source."""

import json
import time
from urllib.parse import quote, urlencode

import pytest

from harness.daemon import Daemon
from harness.web import assert_problem, connect, head, read_answer

NOTIFY = "/v1/hooks/notify"
FORM = "application/x-www-form-urlencoded"
LABELS = [None, "application/json", "text/plain; charset=utf-8", FORM, "application/xml",
          "multipart/form-data", "text/plain; charset=klingon"]


@pytest.fixture(scope="module")
def sign():
    with Daemon({"log.level": "debug"}, env={"TZ": "UTC"}) as daemon:
        yield daemon
        assert "hunter2" not in daemon.log()


def notify(daemon, body=None, path="", label=None, headers=None, **query):
    """Gives the message that it made, with its title and text as "shows", and its warnings."""
    body = json.dumps(body) if isinstance(body, (dict, list)) else body
    headers = {**(headers or {}), **({"Content-Type": label} if label else {})}
    answer = daemon.post(NOTIFY + path, body, headers=headers, **query)
    assert answer.status == 200 and answer.json["ok"] is True, answer.text
    address = f"/v1/messages/{answer.json['id']}"
    message = daemon.get(address).json
    daemon.delete(address)
    shows = "\n".join(message[name] for name in ("title", "text") if name in message)
    return {"color": None, **message, "shows": shows, "warnings": answer.json["warnings"]}


def multipart(**parts):
    return b"".join(
        b'--cut\r\nContent-Disposition: form-data; name="%s"\r\n\r\n%s\r\n' % (name.encode(), part)
        for name, part in parts.items()) + b"--cut--\r\n"


def mrkdwn(text):
    return {"type": "mrkdwn", "text": text}


@pytest.mark.parametrize("body, shows", [
    ({"text": "Deploy done", "username": "ci", "icon_emoji": ":ship:"}, "Deploy done"),
    ({"text": "Build 7", "attachments": [{
        "fallback": "Unused", "pretext": "Build 7", "title": "api", "text": "*Failed*",
        "footer": "CI", "fields": [{"title": "Branch", "value": "main"}]}]},
     "Build 7\napi\nFailed\nBranch: main"),
    ({"attachments": [{"title": "web", "text": "Down"}, {"title": "db", "text": "Down"}]},
     "web\nDown\ndb\nDown"),
    ({"blocks": [{"type": "section", "fields": [mrkdwn("web"), mrkdwn("Up"), mrkdwn("db"),
                                                mrkdwn("Up")]}]}, "web\nUp\ndb\nUp"),
    ({"embeds": [{"title": "Ring", "description": "Ring"}]}, "Ring"),
    ({"attachments": [{"fallback": "Only this", "text": ""}]}, "Only this"),
    ({"text": "A stand-in", "blocks": [
        {"type": "header", "text": {"type": "plain_text", "text": ":fire: Rack 4"}},
        {"type": "divider"},
        {"type": "section", "text": mrkdwn("Too _hot_"), "fields": [mrkdwn("*Now:*\n41")]},
        {"type": "actions", "elements": [{"type": "button", "text": mrkdwn("Silence")}]},
        {"type": "context", "elements": [{"type": "image", "alt_text": "x"}, mrkdwn("Lab")]}]},
     "Rack 4\nToo hot\nNow:\n41\nLab"),
    ({"text": "Photo", "blocks": [{"type": "image", "image_url": "http://x/y"}]}, "Photo"),
    ({"blocks": [{"type": "rich_text", "elements": [{"type": "rich_text_section", "elements": [
        {"type": "text", "text": "Tea "}, {"type": "emoji", "name": "tea"},
        {"type": "text", "text": "*now*", "style": {"bold": True}}]}]}]}, "Tea *now*"),
    ({"text": "*kept*", "mrkdwn": False}, "*kept*"),
    ("payload=" + quote('{"text": "Deploy done"}'), "Deploy done"),
    ('payload={"text": "Tea & 100% + cake"}', "Tea & 100% + cake"),
    (quote('{"text": "Café"}') + "=", "Café"),
    ({"content": "Door bell", "tts": False}, "Door bell"),
    ({"content": None, "embeds": [{
        "title": "Door", "description": "**Open**", "footer": {"text": "Hub"},
        "fields": [{"name": "For", "value": "2 min", "inline": True}]}]}, "Door\nOpen\nFor: 2 min"),
    (multipart(payload_json=b'{"content": "Cat"}', file=b"\xff\xd8\0\0"), "Cat"),
    ({"version": "1.0", "title": "Backup", "message": "Done", "attachments": []}, "Backup\nDone"),
    ("version=1.0&title=Backup&message=Done&type=info", "Backup\nDone"),
    ("host=nas&message=All done&host=again&=x", "All done"),
    (multipart(title=b"Pump", message="Arrêt".encode()), "Pump\nArrêt"),
    ({"topic": "lab", "title": "Same", "message": "Same"}, "Same"),
    ({"title": "Only a title", "message": ""}, "Only a title"),
    ({"Subject": "UPS", "Body": 42}, "UPS\n42"),
    ([{"msg": "First"}, {"msg": "Second"}], "First"),
    ({"message": "2*3 and *a* stay"}, "2*3 and *a* stay"),
    ({"message": "**Up**", "markdown": True}, "Up"),
    ({"message": "**Up**", "extras": {"client::display": {"contentType": "text/markdown"}}}, "Up"),
    ({"body": "<b>Up</b><br/>again", "format": "html"}, "Up\nagain"),
    ('{"message": "Two\nlines \\ud83d"}', "Two\nlines \ufffd"),
    ('"Quoted"', "Quoted"),
    ("'Quoted'", "'Quoted'"),
    ("""'{"text": "From Windows"}'""", "From Windows"),
    (json.dumps('{"text": "Twice", "pin": 1}'), "Twice"),
    ("100% + 5&6 = a+b\r\n", "100% + 5&6 = a+b"),
    ("[ok] *done* {now}", "[ok] *done* {now}"),
    ("temp=21", "temp=21"),
    ("Café".encode("cp1252"), "Café"),
    ('{"text": "Café"}'.encode("utf-16"), "Café"),
], ids=lambda each: str(each)[:24])
def test_a_body_is_read_by_what_it_is_whatever_its_label(sign, body, shows):
    assert {label: notify(sign, body, label=label)["shows"] for label in LABELS} \
        == dict.fromkeys(LABELS, shows)


def test_a_multipart_form_may_have_a_preamble_and_its_label_may_be_false(sign):
    label = "multipart/form-data; boundary=cut"
    assert notify(sign, b"A MIME message\r\n" + multipart(text=b"Hi"), label=label)["shows"] == "Hi"
    assert notify(sign, "A short cut", label=label)["shows"] == "A short cut"


@pytest.mark.parametrize("text, shows", [
    ("*a* _b_ ~c~ **d** __e__ ~~f~~ ||g|| ***h*** *_i_*, (*j*)", "a b c d e f g h i, (j)"),
    ("<https://ci/7|Build *7*> <https://ci/8> [log](https://ci/9) <mailto:a@b|Al>",
     "Build 7 https://ci/8 log Al"),
    ("<!here> <@U024|bob> <@U025> <#C7|ops> <@&12> <:cat:34> <!subteam^S1|@oncall> go",
     "@bob #ops @oncall go"),
    ("<!date^1800000000^{time}|8 am> <t:1800000000:R>", "8 am 2027-01-15 08:00"),
    (":x::+1: Done :white_check_mark:", "Done"),
    ("a &lt; b &amp;&amp; `*p &gt; q*` \\*r\\*", "a < b && *p > q* *r*"),
    ("## Disk\n&gt; full\n\n```sh\ndf -h\n```", "Disk\nfull\ndf -h"),
    *((same, same) for same in [
        "disk_a_1 and _tmp", "2 * 3 * 4", "*.log and *.txt", "~5 to ~9 min", "12:30:45 fe80::a:1",
        "a < b > c", "[1](2) #7 a||b", "> 30 C", "<none>"]),
])
def test_a_chats_markup_is_taken_out_and_nothing_else(sign, text, shows):
    assert notify(sign, {"text": text})["shows"] == shows
    assert notify(sign, {"content": text})["shows"] == shows


def test_ntfys_headers(sign):
    message = notify(sign, "Water", "/cellar", headers={"Title": "Leak", "Priority": "urgent"})
    assert (message["shows"], message["priority"], message["color"]) \
        == ("Leak\nWater", "critical", "red")
    for headers, shows in [
        ({"X-Title": "=?UTF-8?B?Q2Fmw6k=?= =?iso-8859-1?Q?_ferm=E9?= now"}, "Café fermé now\n*x*"),
        ({"t": "Café".encode()}, "Café\n*x*"),
        ({"Message": "One\\nTwo"}, "One\nTwo"),
        ({"Markdown": "yes"}, "x"),
        ({"Content-Type": "text/markdown"}, "x"),
    ]:
        assert notify(sign, "*x*", headers=headers)["shows"] == shows
    assert notify(sign, b"\x89PNG\0", m="Photo", t="Gate")["shows"] == "Gate\nPhoto"
    assert notify(sign, "Ring", t=1800000000)["shows"] == "Ring"


@pytest.mark.parametrize("body, options, priority", [
    *(("x", {"headers": {"X-Priority": given}}, priority) for given, priority in [
        ("min", "info"), ("3", "info"), ("4", "warning"), ("High", "warning"), ("5", "critical"),
        ("max", "critical")]),
    ("x", {"headers": {"Priority": "u=1, i"}}, "info"),
    ("x", {"headers": {"Priority": "u=1", "p": "5"}}, "critical"),
    ("x", {"prio": 4}, "warning"),
    ({"topic": "t", "message": "x", "priority": 5}, {}, "critical"),
    *(({"message": "x", "priority": given}, {"path": path}, priority) for path in ("", "/message")
      for given, priority in [(0, "info"), (5, "info"), (8, "warning"), (10, "critical")]),
    ("message=x&priority=8", {"path": "/message"}, "warning"),
    (None, {"path": "/message", "message": "x", "priority": 5}, "info"),
    ({"message": "x", "type": "failure"}, {}, "critical"),
    ({"message": "x", "type": "page"}, {}, "info"),
    ({"message": "x", "severity": "WARN"}, {}, "warning"),
    ({"message": "x", "priority": 10}, {"priority": "info"}, "info"),
])
def test_each_services_priorities(sign, body, options, priority):
    message = notify(sign, body, **options)
    assert (message["priority"], message["warnings"]) == (priority, [])


@pytest.mark.parametrize("given, color", [
    ("good", "green"), ("warning", "yellow"), ("danger", "red"), ("#36a64f", "green"),
    ("#2EB886", "green"), ("daa038", "yellow"), ("#ff8c00", "yellow"), ("#f00", "red"),
    ("#e01e5a", "red"), (0x992D22, "red"), (0x2ECC71, "green"), (0xF1C40F, "yellow"),
    ("15158332", "red"), (0x95A5A6, None), ("#439FE0", None), (0, None), ("mauve", None),
])
def test_a_colour_becomes_the_nearest_that_the_sign_has(sign, given, color):
    for cards in ("attachments", "embeds"):
        assert notify(sign, {cards: [{"title": "x", "color": given}]})["color"] == color


def test_the_query_wins_and_gives_the_options(sign):
    assert 3500 < notify(sign, "x")["expires_in"] <= 3600
    for body in ('<?xml version="1.0"?><a/>', '{"title": "No", "priority": 10', b"\0\1", "No",
                 {"title": "No", "message": "No", "priority": 10}):
        message = notify(sign, body, label="application/xml", text="*Motion*")
        assert (message["shows"], message["priority"]) == ("*Motion*", "info")
    message = notify(sign, {"embeds": [{"title": "x", "color": 0xFF0000}], "hold": True},
                     "?blink&thread_id=7&wait=True&a=1&a=2", color="green", ttl="5m", key="k",
                     align="right", duraton=3)
    assert [message[name] for name in ("color", "blink", "key", "align", "hold")] \
        == ["green", True, "k", "right", False]
    assert message["expires_in"] <= 300
    assert message["warnings"] == ['The parameter "duraton" was ignored: did you mean "duration"?']
    assert len(notify(sign, "x", color="pink", priority="soon")["warnings"]) == 2
    assert_problem(sign.post(NOTIFY, "x", ttl="soon"), 400, '"ttl"')


def test_message_ttl_shortens_the_hour_but_not_for_what_is_held_critical_or_has_a_ttl(daemon):
    def minutes(**query):
        return round(notify(daemon, "x", **query)["expires_in"] / 600) * 10

    daemon.patch("/v1/settings", json={"power": False, "message_ttl": "10m"})
    assert [minutes(), minutes(hold="true"), minutes(priority="critical"), minutes(ttl="2h")] \
        == [10, 60, 60, 120]
    test = daemon.post("/v1/hooks/uptime-kuma", json={"heartbeat": None, "msg": "Testing"}).json
    assert 300 < daemon.get(f"/v1/messages/{test['id']}").json["expires_in"] <= 600
    daemon.patch("/v1/settings", json={"message_ttl": "8h"})
    assert minutes() == 60


def test_a_held_message_keeps_its_hour_through_a_restart(daemon):
    daemon.post(NOTIFY, "x", hold="true", wait="saved")
    daemon.restart()
    assert [3300 < each["expires_in"] <= 3600 for each in daemon.get("/v1/messages").json] == [True]


def test_it_waits_and_has_a_dry_run_as_other_writes_do(rig):
    daemon, sim = rig
    assert daemon.put(NOTIFY + "/a/b%2F/", "Try", dry_run="true").json \
        == {"ok": True, "dry_run": True, "lines": ["Try"], "warnings": []}
    answer = daemon.post("/v1/signs/main/hooks/notify/message", wait="shown",
                         json={"title": "Pump", "message": "Stopped", "priority": 8}).json
    assert (answer["ok"], answer["state"], sim.text()) == (True, "shown", "Pump Stopped")
    late = daemon.post(NOTIFY, "Behind it", wait="shown", timeout=0)
    assert late.status == 504 and "ok" not in late.json
    assert daemon.post("/v1/hooks/notifyx", "x").status == 404


@pytest.mark.parametrize("body, words", [
    (None, ""), (" \n", ""), ({}, ""), ({"text": ":tada:"}, ""), ({"text": {"a": 1}}, ""),
    ({"token": "hunter2", "user": "me"}, ""), ("user=me&password=hunter2", ""),
    ('{"token": "hunter2", "text": "Hi" ', "line 1"), ("{token: hunter2}", "line 1"),
    ("<event><password>hunter2</password></event>", "is XML"), (b"\xff\xd8\0\x10", "not text"),
    (multipart(password=b"hunter2")[:-9], ""), ({"alerts": []}, "/hooks/alertmanager"),
    ('{"a":' * 40, "too deep"), ("'{text:Hi,pin:hunter2}'", "line 1"), ('payload={"pin":"1"', ""),
])
def test_a_body_with_nothing_to_show_is_told_where_we_looked(sign, body, words):
    answer = sign.post(NOTIFY, json.dumps(body) if isinstance(body, dict) else body)
    assert_problem(answer, 400, words, "?text=", "content, message", "embeds")
    assert sign.get("/v1/messages").json == []


@pytest.mark.parametrize("body, shows", [
    ({"token": "hunter2", "user": "hunter2", "message": "Hi"}, "Hi"),
    (urlencode({"token": "hunter2", "text": "Hi"}), "Hi"),
    ("password=hunter2", "password=***"),
    ("Failed: API_TOKEN=hunter2 on nas", "Failed: API_TOKEN=*** on nas"),
    ('Got {"secret": "a \\" hunter2", "n": 1}', 'Got {"secret": ***, "n": 1}'),
    ({"text": "<https://me:hunter2@nas/a?x=1&amp;token=hunter2>"},
     "https://***@nas/a?x=1&token=***"),
    ({"embeds": [{"title": "New", "fields": [{"name": "**Password**", "value": "hunter2"}]}]},
     "New"),
    ({"blocks": [{"type": "section", "fields": [mrkdwn("*Token:*\nhunter2"), mrkdwn("Hi")]}]},
     "Hi"),
    ("User: me\r\nPassword: open&sesame \r\nBye", "User: me\nPassword: ***\nBye"),
    ({"text": "*Token:* hunter2 was made"}, "Token: *** was made"),
    ("Sent Authorization: Bearer sesame twice", "Sent Authorization: Bearer *** twice"),
    ({"content": "Labels:\n - db_password = sesame\n - job = db"},
     "Labels:\n- db_password = ***\n- job = db"),
    ("AWS_SECRET_ACCESS_KEY=hunter2 is old", "AWS_SECRET_ACCESS_KEY=*** is old"),
    ("Got <Password>open sesame</Password> <a>1</a>", "Got <Password>***</Password> <a>1</a>"),
    ("Test of http://pi/v1/hooks/notify/hunter2?key=a",
     "Test of http://pi/v1/hooks/notify/***?key=a"),
    ("Give <token> and <name>", "Give <token> and <name>"),
    ("pass=12 fail=0", "pass=12 fail=0"),
    ("token: 30 days left", "token: 30 days left"),
    ("Wrong password: try again", "Wrong password: try again"),
])
def test_a_token_or_password_never_reaches_the_sign(sign, body, shows):
    assert notify(sign, body)["shows"] == shows


def test_it_has_the_webhooks_limits_and_cuts_long_text(sign):
    message = notify(sign, {"title": "t" * 200, "message": "é" * 5000, "picture": "A" * 3_000_000})
    assert message["shows"] == "t" * 93 + "...\n" + "é" * 254 + "..."
    assert "The text was cut at 512 bytes" in message["warnings"]
    with connect(sign, head("POST", NOTIFY, Content_Length=4 * 2**20 + 1)) as connection:
        assert_problem(read_answer(connection), 413)


@pytest.mark.parametrize("wait", ["", "&wait=shown"])
def test_a_slack_client_can_have_the_bare_word_ok(daemon, wait):
    answer = daemon.post(f"{NOTIFY}?answer=slack{wait}", json={"text": "Deploy done"})
    assert (answer.status, answer.body) == (200, b"ok")
    assert answer.headers["Content-Type"].startswith("text/plain")
    assert [each["text"] for each in daemon.get("/v1/messages").json] == ["Deploy done"]


@pytest.mark.parametrize("wait", ["", "&wait=shown"])
def test_an_ntfy_client_can_have_the_members_that_it_decodes(daemon, wait):
    answer = daemon.post(f"{NOTIFY}/cellar?answer=ntfy{wait}", "Water")
    message, = daemon.get("/v1/messages").json
    assert answer.status == 200 and isinstance(answer.json["time"], int)
    assert answer.json == {"id": str(message["id"]), "event": "message", "topic": "ledsignd",
                           "time": pytest.approx(time.time(), abs=60)}


def test_the_choice_of_answer_hides_no_error_or_dry_run_and_loses_no_message(daemon):
    assert_problem(daemon.post(f"{NOTIFY}?answer=slack", json={}), 400, "nothing to show")
    assert daemon.post(f"{NOTIFY}?answer=slack&dry_run", "Hi").json["lines"][0].strip() == "Hi"
    misspelt = notify(daemon, "Hi", answer="slak")
    assert misspelt["shows"] == "Hi" and "slack or ntfy" in misspelt["warnings"][0]
