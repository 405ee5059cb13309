"""The page stays accurate with late answers, a stopped daemon and night settings."""

import pytest

from harness.daemon import free_port, wait_until
from harness.proxy import PREFIX, Hold, proxy_for

pytestmark = pytest.mark.xdist_group("browser")

OUTCOME = "#compose-form .outcome"
RECORD_HEALTH = """
const health = document.querySelector("#health");
window.said = [];
new MutationObserver(() => said.push(health.textContent)).observe(health, {childList: true});
"""


def test_a_late_answer_does_not_overwrite_a_newer_event(page, daemon):
    with proxy_for(daemon) as proxy, daemon.raw() as client:
        page.open(f"{proxy.url}{PREFIX}/#link", health="Raw client")
        with Hold(proxy, "GET", "/v1/status") as stale:
            stale.wait()
            client.close()
            page.wait_for_text("#health", "Live")
            page.run(RECORD_HEALTH)
            following = Hold(proxy, "GET", "/v1/status")
        # The page asks again only when it has dealt with the stale answer.
        with following:
            following.wait()
            assert page.run("return said") == []


def test_a_late_list_of_one_sign_is_not_shown_under_another(page, start_daemon):
    daemon = start_daemon(config="[sign]\ndevice = sim\n[sign lobby]\ndevice = sim:2\n")
    daemon.post("/v1/messages", json={"text": "For main", "hold": True})
    with proxy_for(daemon) as proxy:
        with Hold(proxy, "GET", "/v1/messages") as stale:
            page.open(f"{proxy.url}{PREFIX}/#content")
            stale.wait()
            page.choose("#sign-chooser", "lobby")
            following = Hold(proxy, "GET", "/v1/signs/lobby/messages")
        with following:
            following.wait()
            assert page.all("#messages li") == []


def test_a_write_says_that_it_is_under_way_and_gives_up(page, daemon):
    with proxy_for(daemon) as proxy:
        page.open(f"{proxy.url}{PREFIX}/")
        with Hold(proxy, "POST", "/v1/signs/main/text"):
            page.click("#send")
            page.wait_for_text(OUTCOME, "Sending")
            page.wait_for_text(OUTCOME, "No answer in 8 seconds")


def test_a_sign_that_is_starting_is_no_alarm(page, start_daemon):
    """The page is open first, and hears of the start, since a reload replaces the link."""
    daemon = start_daemon(config="[sign]\ndevice = sim\n")
    page.open(daemon.url)
    page.run(RECORD_HEALTH)
    assert daemon.reload("[sign]\ndevice = sim:2\n")
    wait_until(lambda: page.run("return said.length > 1 && said.at(-1) == 'Live'"))
    assert page.run("return said") == ["Starting", "Live"]


def test_the_link_card_is_not_green_once_the_daemon_has_stopped(page, daemon):
    page.open(daemon.url + "/#link")
    page.find("#link-headline[data-tone=good]")
    daemon.stop()
    page.wait_for_text("#link-headline[data-tone=bad]", "The daemon does not answer")
    assert page.all("#link-facts div") == []


def test_send_promises_only_what_will_happen(page, daemon):
    page.open(daemon.url)
    page.wait_for_text("#compose-promise", "Goes up now, and stays.")
    daemon.put("/v1/pages/lunch", "Soup")
    page.wait_for_text("#compose-promise", "Goes up now, then takes turns with 1 other page.")
    daemon.patch("/v1/settings", json={"power": False})
    page.wait_for_text("#compose-promise", "Goes up when the sign is on again")


def test_the_night_is_told_as_it_is(page, daemon):
    daemon.patch("/v1/settings", json={"night": {"days": "daily", "brightness": 10}})
    page.open(daemon.url + "/#light")
    page.wait_for_text("#brightness-value", "10% for the night")

    daemon.patch("/v1/settings", json={"night": "weekends 22:00-07:00"})
    page.wait_for_text("#night .schedule-words", "Weekends, 22:00 to 07:00 the next morning")
    page.fill("[name='night.brightness']", "5")
    page.click("#settings-save")
    wait_until(lambda: daemon.get("/v1/settings").json["night"]["brightness"] == 5)
    assert daemon.get("/v1/settings").json["night"]["days"] == ["sat", "sun"]


def test_the_pause_and_pages_that_are_not_due_are_told_as_they_are(page, daemon):
    daemon.put("/v1/pages/lunch", "Soup")
    daemon.put("/v1/pages/past", json={"text": "Party", "schedule": "2001-01-01"})
    page.open(daemon.url + "/#content")
    page.wait_for_text("#rotation-words", "1 of 2 pages in the rotation.")
    page.go_to("compose")
    page.wait_for_text("#compose-promise", "then takes turns with 1 other page.")
    daemon.patch("/v1/rotation", json={"paused": True})
    page.wait_for_text("#compose-promise", "Goes up now for one turn, as the playlist is paused.")

    page.unfold("#timing-fold")
    page.choose("[name=duration]", "5 minutes")
    page.click("#send")
    page.wait_for_text(OUTCOME, "On the sign")
    page.wait_for_text("#compose-promise", "Goes up now for one turn, as the playlist is paused.")
    daemon.post("/v1/messages", json={"text": "Leak", "hold": True})
    page.wait_for_text(OUTCOME, "Reached the sign")
    page.go_to("content")
    page.wait_for_text("#rotation-words", "Pages wait until the messages have gone.")
    daemon.patch("/v1/rotation", json={"current": "lunch"})
    page.click("[aria-label='Edit lunch']")
    page.wait_for_text("#compose-promise", "Goes up after the messages, and stays.")


def test_an_alarm_at_night_is_told_as_it_is(page, daemon):
    daemon.patch("/v1/settings", json={"night": {"days": "daily", "wake": False}})
    page.open(daemon.url)
    page.click("#kinds [value=message]")
    page.choose("[name=priority]", "Alarm")
    page.wait_for_text("#compose-promise", "when the sign is on again")
    daemon.patch("/v1/settings", json={"night": {"days": "daily", "wake": True}})
    page.wait_for_text("#compose-promise", "Interrupts the pages for a while.")

    daemon.post("/v1/messages", json={"text": "Leak", "priority": "critical", "hold": True})
    page.wait_for_text("#showing", "Showing an alarm")
    page.wait_for_text("#brightness-value", "100%")
    daemon.patch("/v1/settings", json={"power": False})
    page.wait_for_text("#showing", "Switched off")
    page.wait_for_text("#compose-promise", "when the sign is on again")


def test_lcdd_is_given_no_baud_rate(page, start_daemon):
    page.open(start_daemon({"sign.driver": "lcdd", "sign.raw_listen": "off"}).url + "/#link")
    page.wait_for_text("#link-facts", "(lcdd)")
    assert "Speed" not in page.texts("#link-facts dt")


def test_undo_names_its_sign_and_forgets_an_error_once_the_daemon_is_back(page, start_daemon):
    config = "[sign]\ndevice = sim\n[sign lobby]\ndevice = sim:2\n"
    daemon = start_daemon({"http.listen": f"127.0.0.1:{free_port()}"}, config=config)
    daemon.put("/v1/pages/lunch", "Soup")
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Delete lunch']")
    page.wait_for_text("#undo-words", "Deleted")
    page.choose("#sign-chooser", "lobby")
    words = "On main: Deleted the page “lunch”"
    page.wait_for_text("#undo-words", words)

    daemon.stop()
    page.click("#undo")
    page.wait_for_text("#undo-words", "Could not undo")
    daemon.start()
    wait_until(lambda: page.texts("#undo-words") == [words], what="the error to go")
    page.click("#undo")
    wait_until(lambda: daemon.get("/v1/pages/lunch").status == 200, what="the page")
