"""Pages, messages and values through HTTP. Their timing is tested in simulated time, in C."""

from concurrent.futures import ThreadPoolExecutor


def test_pages_rotate_and_are_read_back_in_standard_spelling(rig):
    daemon, sim = rig
    daemon.put("/v1/pages/one", "first", duration="300ms")
    daemon.put("/v1/pages/two", json={"text": "second", "duration": "0.3", "schedule": "daily"})
    for text in "first", "second", "first":
        sim.wait_for_text(text)

    one, two = daemon.get("/v1/pages").json
    assert (one["name"], one["text"], one["duration"]) == ("one", "first", 0.3)
    week = "mon tue wed thu fri sat sun".split()
    assert two["schedule"] == {"days": week, "from": "00:00", "to": "24:00"}

    assert daemon.delete("/v1/pages/one", wait="shown").status == 200
    assert sim.text() == "second"
    missing = daemon.delete("/v1/pages/too")
    assert missing.status == 404 and '"two"' in missing.json["detail"]


def test_a_message_interrupts_and_the_page_returns(rig):
    daemon, sim = rig
    daemon.show("page")
    alarm = {"text": "Door open", "priority": "critical", "key": "door", "hold": True}
    posted = daemon.post("/v1/messages", json=alarm, wait="shown").json
    assert sim.text() == "Door open"
    assert daemon.status()["showing"] == {"kind": "message", "id": posted["id"], "key": "door"}

    note = daemon.post("/v1/messages", "note", duration=0.2).json
    assert (note["state"], note["reason"]) == ("waiting", "higher priority")
    assert [(m["text"], m["showing"]) for m in daemon.get("/v1/messages").json] == [
        ("Door open", True), ("note", False)]

    daemon.delete(f"/v1/messages/{note['id']}")
    assert daemon.delete("/v1/messages/door", wait="shown").status == 200
    assert sim.text() == "page"


def test_a_held_answer_tells_how_a_write_ended_unshown(rig):
    daemon, sim = rig
    daemon.post("/v1/messages", "top", priority="critical", hold=True)
    assert daemon.post("/v1/messages", "brief", ttl=0.1, wait="shown").json["state"] == "expired"

    with ThreadPoolExecutor() as pool:
        held = pool.submit(daemon.post, "/v1/messages", "old", key="k", wait="shown", timeout=30)
        sim.wait_for(lambda: daemon.get("/v1/messages/k").status == 200)
        daemon.post("/v1/messages", "new", key="k")
        assert held.result().json["state"] == "superseded"


def test_a_value_redraws_only_its_own_cell(rig):
    daemon, sim = rig
    daemon.curl("/v1/values/temp", "-X", "PUT", "-d", "21.5")
    line = [{"text": "Lab "}, {"value": "temp", "width": 5, "align": "right"}]
    daemon.put("/v1/pages/lab", json={"lines": [line], "effect": "cell-wipe-up"}, wait="shown")
    before = len(sim.received())

    daemon.curl("/v1/values/temp?wait=shown", "-X", "PUT", "-d", "21.7")
    assert sim.lines()[0].rstrip() == "Lab  21.7"
    sent = sim.received()[before:]
    assert b"\x21\x097\x00\x31\x01" in sent and b"\x31\x13" not in sent


def test_a_dry_run_answers_with_the_layout_and_changes_nothing(rig):
    daemon, sim = rig
    daemon.show("page")
    for path in "/v1/text", "/v1/messages", "/v1/queue":
        answer = daemon.post(path, "right", align="right", dry_run="true")
        assert (answer.status, answer.json["lines"]) == (200, ["right".rjust(24)])
    assert daemon.get("/v1/messages").json == daemon.get("/v1/queue").json == []
    assert daemon.get("/v1/pages/main").json["text"] == sim.text() == "page"


def test_deleting_the_text_clears_what_the_queue_left(rig):
    daemon, sim = rig
    daemon.post("/v1/queue", "left", wait="shown")
    assert daemon.delete("/v1/text", wait="shown").status == 200
    assert sim.text() == ""
