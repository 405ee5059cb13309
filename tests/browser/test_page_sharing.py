"""The page beside other senders: what it edits, dismisses or undoes may change under it."""

import pytest
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")

OUTCOME = "#compose-form .outcome"
PROMISE = "#compose-promise"
SKIP_SECONDS = "const now = Date.now, by = 1000 * arguments[0]; Date.now = () => now() + by"


def put_pages(daemon, names):
    for name in names:
        daemon.put(f"/v1/pages/{name}", json={"text": name.upper(), "duration": "1h"})


def wait_for_page(daemon, name, **wanted):
    def read():
        return daemon.get(f"/v1/pages/{name}").json

    wait_until(lambda: read().items() >= wanted.items(), what=lambda: f"{wanted} in {read()}")


def test_an_alert_cannot_be_made_into_a_message_that_is_never_resolved(page, daemon):
    alert = {"status": "firing", "fingerprint": "7c1e", "labels": {"alertname": "FanSlow"}}
    daemon.post("/v1/hooks/alertmanager", json={"alerts": [alert]})
    daemon.post("/v1/messages", json={"text": "Leak", "hold": True, "ttl": "1h"})
    page.open(daemon.url + "/#content")
    page.wait_for_text("#messages li", "until resolved")
    assert page.texts("#messages li button") == ["Dismiss", "Edit", "Dismiss"]

    page.click("#messages-clear")
    page.wait_for_text("#undo-words", "An alert comes back only when")
    page.click("#undo")
    wait_until(lambda: not page.all("#undo-bar"))
    assert [message["text"] for message in daemon.get("/v1/messages").json] == ["Leak"]
    wait_until(lambda: page.texts("#messages li p") == ["Leak"], what="the alert's row to go")

    daemon.post("/v1/hooks/alertmanager", json={"alerts": [alert]})
    page.click("[aria-label='Dismiss Warning']")
    page.wait_for_text("#undo-words", "An alert comes back only when")
    assert page.all("#undo") == []


def test_save_asks_before_it_replaces_what_another_sender_wrote_meanwhile(page, daemon):
    put_pages(daemon, "a")
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Edit a']")
    page.press("1")
    put_pages(daemon, "a")  # the same words again are no change
    page.click("#send")
    page.wait_for_text(OUTCOME, "On the sign")

    daemon.put("/v1/pages/a", "Theirs")
    page.press_with(Keys.CONTROL, Keys.ENTER)
    page.wait_for_text(OUTCOME, "The page “a” has changed since you opened it")
    assert daemon.get("/v1/pages/a").json["text"] == "Theirs"
    page.click("#compose-replace")
    wait_for_page(daemon, "a", text="A1")

    daemon.delete("/v1/pages/a")
    page.wait_for_text(PROMISE, "This page has left the sign")


def test_save_leaves_a_page_switched_off_and_text_for_now_does_not(page, daemon):
    put_pages(daemon, ["main"])
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Edit main']")
    daemon.patch("/v1/pages/main", json={"enabled": False})
    page.wait_for_text(PROMISE, "stays switched off")
    page.press("!")
    page.click("#send")
    wait_for_page(daemon, "main", text="MAIN!", enabled=False)

    page.find("#compose-form:not(.busy)")
    page.click("#kinds [value=text]")
    page.click("#send")
    wait_for_page(daemon, "main", enabled=True, showing=True)


def test_undo_does_not_replace_what_was_written_since(page, daemon):
    put_pages(daemon, "a")
    daemon.post("/v1/messages", json={"text": "Open", "key": "door", "hold": True})
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Delete a']")
    page.wait_for_text("#undo-words", "Deleted")
    page.click("[aria-label='Dismiss Notice']")
    page.wait_for_text("#undo-words", "Dismissed")
    daemon.put("/v1/pages/a", "Newer")
    daemon.post("/v1/messages", json={"text": "Shut", "key": "door", "hold": True})

    page.click("#undo")
    page.wait_for_text("#undo-words", "Not undone: 1 message had ended or been replaced")
    page.press(Keys.ENTER)
    page.find("#undo").send_keys(Keys.ENTER)
    page.wait_for_text("#undo-words", "Not undone: the page “a” has been written again")
    assert daemon.get("/v1/pages/a").json["text"] == "Newer"
    assert daemon.get("/v1/messages/door").json["text"] == "Shut"


def test_undo_brings_back_the_pause_and_only_the_time_that_was_left(page, daemon):
    daemon.put("/v1/pages/a", json={"text": "Sale", "ttl": "1h"})
    put_pages(daemon, "b")
    daemon.patch("/v1/rotation", json={"current": "a", "paused": True})
    page.open(daemon.url + "/#content")

    def delete_and_undo_later():
        page.find("[aria-label='Delete a']").send_keys(Keys.ENTER)
        page.wait_for_text("#rotation-words", "Paused on “b”")
        page.run(SKIP_SECONDS, 2400)
        page.find("#undo").send_keys(Keys.ENTER)

    delete_and_undo_later()
    page.wait_for_text("#rotation-words", "Paused on “a”")
    assert 1000 < daemon.get("/v1/pages/a").json["expires_in"] <= 1200
    delete_and_undo_later()
    page.wait_for_text("#undo-words", "the page “a” would have ended by now")
    assert daemon.get("/v1/pages/a").status == 404


def test_the_colour_codes_of_a_script_are_edited_as_colours(page, daemon):
    text = "A\x1b[1;32m\tb\x1b[0m\n\x1b[38;5;196mC\x1b[K\x1b[48;2;0;255;0mc\t\x1b[38:2::0:0:255md"
    daemon.put("/v1/pages/a", json={"text": text, "columns": "auto"})
    before = daemon.post("/v1/preview", json={"text": text, "columns": "auto"}).json
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Edit a']")
    assert "\x1b" not in page.texts("#editor")[0]
    page.press("x", Keys.BACKSPACE)
    page.click("#send")
    lines = [
        ["A", {"text": "\tb", "color": "green"}],
        [{"text": "Cc\t", "color": "red"}, {"text": "d", "color": "green"}],
    ]
    wait_for_page(daemon, "a", lines=lines)
    after = daemon.post("/v1/preview", json={"lines": lines, "columns": "auto"}).json
    assert after["frames"][-1]["picture"] == before["frames"][-1]["picture"]


def test_a_thumbnail_and_the_preview_follow_a_reading(page, daemon, shape_of):
    daemon.put("/v1/values/t", "1")
    daemon.put("/v1/pages/a", json={"lines": [[{"value": "t"}, " degrees"]]})
    page.open(daemon.url + "/#content")
    page.wait_for_cell("#pages li", shape_of(daemon, "1", "y"))
    page.click("[aria-label='Edit a']")
    page.wait_for_cell("#compose-preview", shape_of(daemon, "1", "y"))
    assert page.find("#compose-form [name=name]").get_property("placeholder") == "degrees"
    page.go_to("content")
    daemon.put("/v1/values/t", "7")
    page.wait_for_cell("#pages li", shape_of(daemon, "7", "y"))
    page.go_to("compose")
    page.wait_for_cell("#compose-preview", shape_of(daemon, "7", "y"))
