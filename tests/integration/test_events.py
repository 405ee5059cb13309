"""The stream of server-sent events."""

from harness.daemon import wait_until
from harness.metrics import Scrape
from harness.web import EventStream, assert_problem, connect, decode_picture, head, read_answer

# However slow the machine, a reader that stalls on purpose is not closed for it.
PATIENT = {"http.timeout": "10m"}


def showing(text):
    return lambda screen: screen["lines"][0].rstrip() == text


def test_a_reader_is_told_the_state_and_then_what_changes(rig):
    daemon, sim = rig
    daemon.show("Before")
    with EventStream(daemon) as stream:
        assert stream.response.headers["Content-Type"] == "text/event-stream"
        (first, status), (second, screen) = next(stream), next(stream)
        assert (first, status["link"], second) == ("link", "up", "screen")
        assert screen["lines"] == sim.lines()

        written = daemon.show("\x1b[31mRed \x1b[32mgreen \x1b[0mand Ж")["id"]
        events = stream.until("screen", showing("Red green and Ж"))
    assert [data["state"] for name, data in events if name == "delivery"] in (
        ["queued"], ["queued", "shown"])
    assert {data["id"] for name, data in events if name == "delivery"} == {written}
    assert ("change", {"part": "pages"}) in events
    assert decode_picture(events[-1][1]["picture"]) == sim.picture()


def test_a_reader_chooses_its_kinds(daemon):
    assert_problem(daemon.get("/v1/events", kinds="screen,lnik"), 400, '"link"')
    with EventStream(daemon, "/v1/events?kinds=delivery") as stream:
        ids = [daemon.show(text)["id"] for text in ("One", "Two")]
        assert [next(stream) for _ in range(4)] == [
            ("delivery", {"id": each, "state": state})
            for each in ids for state in ("queued", "shown")]


def test_an_effect_is_seen_in_motion_and_no_frame_comes_twice(daemon):
    daemon.show("")
    with EventStream(daemon, "/v1/events?kinds=screen") as stream:
        daemon.show("Moving along", effect="scroll-left", step_ms=10)
        daemon.show("End")
        screens = [data for _, data in stream.until("screen", showing("End"))]
    assert len(screens) > 4
    assert all(one != following for one, following in zip(screens, screens[1:]))


def test_blinking_is_seen_with_nothing_on_the_wire(start_daemon):
    daemon = start_daemon({"sign.flash_hz": 5})
    daemon.show("Blink", blink="true")
    with EventStream(daemon, "/v1/events?kinds=screen") as stream:
        for lit in (True, False, True):
            stream.wait_for("screen", lambda screen: (len(screen["picture"]["palette"]) > 1) == lit)


def test_the_link_going_and_coming_is_told(rig):
    daemon, sim = rig
    with EventStream(daemon, "/v1/events?kinds=link") as stream:
        sim.unplug()
        assert stream.wait_for("link", lambda status: status["link"] == "down")["reason"]
        sim.replug()
        stream.wait_for("link", lambda status: status["link"] == "up")


def test_keys_are_told_and_can_be_read(start_rig):
    daemon, sim = start_rig("edc", edc_version="0x05AA", no_pacing=True)
    daemon.show("Press")
    with EventStream(daemon, "/v1/events?kinds=keypad") as stream:
        assert next(stream) == ("keypad", {"keys": 0, "pressed": [], "down": [], "up": []})
        sim.press_keys(0x8001)
        assert next(stream) == ("keypad", {"keys": 0x8001, "pressed": [0, 15],
                                           "down": [0, 15], "up": []})
    assert daemon.get("/v1/keypad").json == {"keys": 0x8001, "pressed": [0, 15]}


def test_a_stalled_reader_holds_nobody_up_and_catches_up_later(start_daemon):
    daemon = start_daemon(PATIENT)
    with EventStream(daemon, receive_buffer=1024) as stalled, connect(daemon) as writer:
        for number in range(1500):
            writer.sendall(head("PUT", f"/v1/text?text={number}"))
            assert read_answer(writer).status == 202
        daemon.show("Last")
        with EventStream(daemon) as fresh:
            assert showing("Last")(fresh.wait_for("screen"))
        assert stalled.wait_for("missed")["events"] > 0
        stalled.wait_for("screen", showing("Last"))


def test_a_reader_is_told_how_many_events_it_missed_and_then_the_state(start_daemon):
    daemon = start_daemon({**PATIENT, "sign.device": "/dev/null/absent"}, wait_for_link=False)
    daemon.wait_for_status(cause="no-device")
    path, writes = "/v1/events?kinds=delivery,link", 1500
    with EventStream(daemon, path, receive_buffer=1024) as stalled, connect(daemon) as writer:
        for number in range(writes):
            writer.sendall(head("PUT", f"/v1/text?text={number}"))
            assert read_answer(writer).status == 202
        *heard, (_, missed) = stalled.until("missed")
        # Each write waits, and each but the last is superseded.
        assert [name for name, _ in heard].count("delivery") + missed["events"] == 2 * writes - 1
        assert next(stalled)[0] == "link"
        last = daemon.put("/v1/text", "Last").json["id"]
        stalled.wait_for("delivery", lambda delivery: delivery["id"] == last)


def test_a_quiet_stream_outlives_the_timeout(start_daemon):
    daemon = start_daemon({"http.timeout": "1s"})
    with EventStream(daemon) as stream, connect(daemon) as idle:
        stream.wait_for("screen")
        assert idle.recv(1) == b""
        daemon.put("/v1/text", "Still here")
        stream.wait_for("screen", showing("Still here"))


def test_a_stream_is_of_one_sign_and_ends_with_it(start_daemon):
    daemon = start_daemon(config="[sign]\n[sign hall]\ndevice = sim:hall\n")
    with EventStream(daemon, "/v1/signs/hall/events?kinds=delivery") as hall, \
            EventStream(daemon) as main:
        daemon.show("Main")
        assert daemon.reload("")
        assert list(hall) == []
        wait_until(lambda: daemon.get("/v1/signs/hall/status").status == 404)
        daemon.show("After")
        main.wait_for("screen", showing("After"))
        daemon.stop()
        assert "missed" not in [name for name, _ in main]


def test_commands_get_delivery_events_and_are_counted(daemon):
    with EventStream(daemon, "/v1/events?kinds=delivery") as stream:
        answer = daemon.post("/v1/commands", json={"command": "request-id"}).json
        assert [next(stream) for _ in range(2)] == [
            ("delivery", {"id": answer["id"], "state": state}) for state in ("queued", "shown")]
    assert answer["state"] == "shown"
    assert Scrape(daemon).value("ledsignd_writes_total", state="shown") == 1


def test_one_stream_follows_several_signs_and_ends_when_one_goes(start_daemon):
    config = "[sign]\ndevice = sim\n[sign lobby]\ndevice = sim:2\n"
    daemon = start_daemon(config=config + "[sign desk]\ndevice = sim:3\n")
    assert_problem(daemon.get("/v1/events", signs="main,loby"), 404, '"loby"')
    assert_problem(daemon.get("/v1/events", signs="main,"), 404, "no sign")

    def screens(stream):
        """(sign, first row) of each."""
        for line in stream.response:
            if line.startswith(b"id: "):
                yield line[4:].decode().strip(), next(stream)[1]["lines"][0].rstrip()

    with EventStream(daemon, "/v1/events?kinds=screen&signs=desk,Lobby,desk") as stream:
        seen = screens(stream)
        assert [next(seen)[0], next(seen)[0]] == ["desk", "lobby"]
        for sign in ("main", "lobby", "desk"):
            daemon.show(f"On {sign}", sign=sign)
        texts = set()
        while len(texts) < 2:
            sign, text = next(seen)
            if text.startswith("On "):
                texts.add((sign, text))
        assert texts == {("lobby", "On lobby"), ("desk", "On desk")}
        assert daemon.reload(config)
        assert "main" not in dict(seen)
