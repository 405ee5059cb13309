"""Routes, answers, waiting, previews, and starting and stopping the server."""

import json
import shutil
import socket
import struct

import pytest

from harness.daemon import Daemon, free_port, wait_until
from harness.web import (
    assert_problem, connect, count_sockets, head, path_of, read_answer, route_table,
)

NO_SIGN = {"sign.device": "/dev/null/absent"}
TWO_SIGNS = "[sign]\n[sign hall]\ndevice = sim:hall\ndriver = qedd9008\n"


@pytest.fixture(scope="module")
def shared():
    with Daemon(config=TWO_SIGNS) as daemon:
        yield daemon


@pytest.fixture
def unplugged(start_daemon):
    return start_daemon(NO_SIGN, wait_for_link=False)


def hold(daemon, path="/v1/pages/held"):
    """A connection whose write has been accepted, and whose answer is held."""
    request = head("PUT", path + "?wait=shown&timeout=600", Content_Length=4) + b"Held"
    connection = connect(daemon, request)
    wait_until(lambda: daemon.get(path).status == 200)
    return connection


def test_every_list_is_an_array(shared):
    for name in ["pages", "messages", "values", "glyphs", "queue", "effects", "signs", "palettes",
                 "trace"]:
        assert isinstance(shared.get(f"/v1/{name}").json, list), name


def test_every_route_refuses_an_unknown_parameter_and_an_unknown_sign(shared):
    for route in route_table():
        if (route["method"], route["kind"]) == ("GET", "write"):
            continue  # it needs the send token: see test_access.py
        if not route["open"] and not route["foreign"]:
            assert_problem(shared.request(route["method"], path_of(route), zzz=1), 400, '"zzz"')
        if route["per_sign"]:
            path = path_of(route).replace("/v1", "/v1/signs/hal", 1)
            assert_problem(shared.request(route["method"], path), 404, '"hall"')


def test_head_gives_the_headers_of_get_and_keeps_the_connection(shared):
    with connect(shared, head("HEAD", "/v1/font") + head("GET", "/v1/nothing")
                 + head("GET", "/healthz", Connection="close")) as connection:
        first, rest = connection.makefile("rb").read().split(b"\r\n\r\n", 1)
    assert b"Content-Length: %d\r\n" % len(shared.get("/v1/font").body) in first + b"\r\n"
    assert rest.startswith(b"HTTP/1.1 404") and rest.endswith(b'{"status":"ok"}\n')
    assert shared.request("HEAD", "/v1/events").headers["Content-Type"] == "text/event-stream"


def test_slips_are_put_right(shared):
    assert_problem(shared.post("/v1/mesages", "x"), 404, "/v1/messages")
    assert_problem(shared.put("/v1/text", "x", wiat="shown"), 400, '"wait"')
    assert_problem(shared.put("/v1/text", "x", wait="true"), 400, "shown, saved")
    assert_problem(shared.put("/v1/text", json={"text": "x", "dry_run": True}), 400, "query")
    assert_problem(shared.get("/v1/glyphs/arow-up"), 404, '"arrow-up"')
    assert_problem(shared.get("/v1/screen.png", pitch=99), 400, "2 to 16")
    assert_problem(shared.post("/v1/selftest", "now"), 400, "no body")
    wrong = shared.get("/v1/text")
    assert_problem(wrong, 405, "PUT")
    assert wrong.headers["Allow"] == "PUT, POST, DELETE"


def test_each_sign_has_its_own_routes(shared):
    shared.show("Default")
    shared.show("Hall", sign="hall")
    assert [shared.lines(sign)[0].strip() for sign in (None, "main", "hall")] == [
        "Default", "Default", "Hall"]
    signs = shared.get("/v1/signs").json
    assert [(each["name"], each["driver"], each["default"]) for each in signs] == [
        ("main", "edf", True), ("hall", "qedd9008", False)]
    assert [shared.status(sign)["name"] for sign in (None, "hall")] == ["main", "hall"]


def test_the_status_is_never_older_than_the_last_write(shared):
    requests = head("GET", "/v1/status") + head("POST", "/v1/messages?text=x&key=fresh")
    with connect(shared, requests + head("GET", "/v1/status", Connection="close")) as connection:
        lines = [line for line in connection.makefile("rb") if line.startswith(b"{")]
    before, _, after = map(json.loads, lines)
    assert after["messages"] == before["messages"] + 1
    assert {"link": "up", "simulated": True, "columns": 24, "rows": 4}.items() <= after.items()
    shared.delete("/v1/messages/fresh")


@pytest.mark.parametrize("path, body", [
    ("/v1/pages/caf%C3%A9%20menu", "Soup"), ("/v1/values/v", "1"),
    ("/v1/glyphs/g", "#####\n" * 7)])
def test_an_item_is_put_read_and_deleted(shared, path, body):
    assert shared.put(path + "?dry_run", body).json["dry_run"] is True
    assert_problem(shared.get(path), 404)
    put = shared.put(path, body)
    assert put.status == 202 and {"id", "state", "lines", "warnings"} <= put.json.keys()
    assert shared.delete(path, dry_run="true").status == 200
    assert shared.get(path).status == 200
    deleted = shared.delete(path)
    assert deleted.status == 202 and deleted.json["id"] > put.json["id"]
    assert_problem(shared.get(path), 404)
    assert_problem(shared.delete(path), 404)


def test_text_turns_the_rotation_and_a_page_waits_its_turn(rig):
    daemon, sim = rig
    daemon.put("/v1/pages/first", "First", duration=3600, wait="shown")
    second = daemon.put("/v1/pages/second", "Second").json
    assert second["state"] == "waiting" and second["reason"]
    assert daemon.curl("/v1/text?wait=shown", "-d", "Now").json["state"] == "shown"
    assert sim.text() == "Now"


def test_the_screen_is_what_the_panel_shows(rig):
    daemon, sim = rig
    daemon.put("/v1/text", wait="shown", json={
        "lines": [[{"text": "é", "color": "green"}, {"text": "Ж", "color": "red", "blink": True}]]})
    screen, panel = daemon.get("/v1/screen").json, sim.screen()
    assert screen["lines"] == daemon.lines() == ["éЖ".ljust(24)] + [" " * 24] * 3
    assert [[cell["code"] for cell in row] for row in screen["cells"]] == panel["codes"]
    plain, drawn = screen["cells"][0][:2]
    assert plain == {"char": "é", "code": 0x82, "color": "green", "blink": False}
    assert (drawn["char"], drawn["color"], drawn["blink"]) == ("Ж", "red", True)

    def bits(rows):
        return [int(row.replace("#", "1").replace(".", "0"), 2) for row in rows]
    assert bits(drawn["rows"]) == panel["dots"][0][1][:7]
    font = {each["char"]: each for each in daemon.get("/v1/font").json["characters"]}
    assert bits(font["é"]["rows"]) == sim.glyph(0x82)[:7]


def test_the_png_grows_with_its_pitch(shared):
    small, large = (shared.get("/v1/screen.png", pitch=pitch, t=1) for pitch in (2, 4))
    assert small.headers["Content-Type"] == "image/png" and small.body.startswith(b"\x89PNG")
    widths = [struct.unpack(">I", each.body[16:20])[0] for each in (small, large)]
    assert widths[0] >= 24 * 5 * 2 and widths[1] == pytest.approx(2 * widths[0], rel=0.02)


@pytest.mark.parametrize("arguments, count", [
    (["-d", "command=request-id"], 1),
    (["-d", '[{"command": "request-id"}, {"command": "request-id"}]'], 2),
    (["--json", '{"commands": [{"command": "request-id"}]}'], 1),
])
def test_commands_wait_for_their_replies(shared, arguments, count):
    answer = shared.curl("/v1/commands", *arguments)
    assert answer.status == 200, answer.text
    assert len(answer.json["replies"]) == count and answer.json["state"] == "shown"


def test_a_sign_with_no_keypad_says_so(shared):
    assert_problem(shared.get("/v1/keypad"), 404, "no keypad")


def test_a_wait_that_times_out_leaves_the_write_accepted(unplugged):
    assert_problem(unplugged.get("/healthz"), 503)
    answer = unplugged.put("/v1/text", "Later", wait="shown", timeout="50ms")
    assert_problem(answer, 504, "0.05 seconds")
    assert (answer.json["state"], answer.json["reason"]) == ("waiting", "link down")
    assert unplugged.get("/v1/pages/main").json["text"] == "Later"


def test_a_wait_ends_with_whatever_state_the_write_ends_in(unplugged):
    with hold(unplugged) as connection:
        unplugged.put("/v1/pages/held", "Newer")
        answer = read_answer(connection)
        assert answer.status == 200 and answer.json["state"] == "superseded"
        assert "reason" not in answer.json
        connection.sendall(head("GET", "/v1/status"))
        assert read_answer(connection).status == 200


def test_a_client_that_leaves_while_held_is_let_go(unplugged):
    before = count_sockets(unplugged)
    hold(unplugged).close()
    wait_until(lambda: count_sockets(unplugged) == before)
    assert unplugged.get("/v1/pages/held").json["text"] == "Held"


def test_stopping_answers_those_who_wait(unplugged):
    with hold(unplugged) as connection:
        unplugged.stop()
        assert_problem(read_answer(connection), 503, "stopping")


def test_taking_a_sign_away_answers_those_who_wait_for_it(start_daemon):
    daemon = start_daemon(config="[sign]\n[sign hall]\ndevice = /dev/null/absent\n",
                          wait_for_link=False)
    with hold(daemon, "/v1/signs/hall/pages/held") as connection:
        assert daemon.reload("")
        assert read_answer(connection).json["state"] == "cancelled"


def test_what_is_answered_as_saved_survives_a_kill(daemon):
    daemon.put("/v1/text", "First", wait="saved")
    assert daemon.put("/v1/text", "Second", wait="saved").status == 200
    assert daemon.status()["store"]["unsaved"] is False
    fleeting = daemon.put("/v1/values/v", "1", wait="saved")
    assert fleeting.status == 202 and "not saved" in fleeting.json["warnings"][0]
    daemon.kill()
    daemon.restart()
    assert daemon.get("/v1/pages/main").json["text"] == "Second"


def test_a_write_that_cannot_be_saved_says_so_and_is_still_shown(daemon):
    shutil.rmtree(daemon.state_dir, ignore_errors=True)
    daemon.state_dir.write_text("a file in the folder's place")
    answer = daemon.put("/v1/text", "Unsaved", wait="saved")
    assert_problem(answer, 507)
    assert answer.json["id"]
    wait_until(lambda: daemon.lines()[0].startswith("Unsaved"))


def test_a_reload_moves_the_port_unless_the_new_one_is_taken(start_daemon):
    def config(port):
        return f"[http]\nlisten = 127.0.0.1:{port}\n[sign]\nraw_listen = off\n"
    daemon = start_daemon(config=config(0), own_ports=True)
    with socket.create_server(("127.0.0.1", 0)) as rival, connect(daemon) as early:
        assert not daemon.reload(config(rival.getsockname()[1]))
        assert "Address already in use" in daemon.log() and daemon.get("/healthz").status == 200

        port = free_port()
        assert daemon.reload(config(port))
        assert daemon.port == port and daemon.get("/healthz").status == 200
        early.sendall(head("GET", "/healthz"))
        assert read_answer(early).status == 200


@pytest.mark.parametrize("request_bytes", [
    b"\x00\xff\x16\x03\x01\r\n\r\n",
    b"GET\r\n\r\n",
    b"GET * HTTP/1.1\r\nHost: localhost\r\n\r\n",
    head("GET", "/" + "a" * 40000),
    head("PUT", "/v1/text", Content_Length="-1"),
    head("PUT", "/v1/text", Content_Length="9" * 30),
    head("PUT", "/v1/text", Transfer_Encoding="chunked") + b"zz\r\n",
    head("PUT", "/v1/text", Content_Length=50) + b"cut short",
], ids=range(8))
def test_what_is_not_http_changes_nothing(shared, request_bytes):
    shared.show("Steady")
    with connect(shared, request_bytes) as connection:
        try:
            connection.shutdown(socket.SHUT_WR)
            answer = connection.makefile("rb").read()
        except OSError as error:
            assert not isinstance(error, TimeoutError)
            answer = b""
    assert not answer.startswith(b"HTTP/1.1 2")
    assert shared.get("/v1/pages/main").json["text"] == "Steady"
