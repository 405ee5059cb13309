"""The playlist and the messages, by clicking and typing."""

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")


def wait_for_order(page, daemon, *names):
    def both():
        return daemon.get("/v1/rotation").json["order"], page.texts("#pages li b")

    wait_until(lambda: both() == (list(names), list(names)), what=lambda: f"{names}: {both()}")


@pytest.fixture
def three_pages(page, daemon):
    for name in "abc":
        daemon.put(f"/v1/pages/{name}", json={"text": name.upper(), "duration": "1h"})
    page.open(daemon.url + "/#content")
    wait_for_order(page, daemon, "a", "b", "c")


def test_three_pages_are_built_and_reordered_by_dragging_and_by_keyboard(page, daemon, shape_of):
    page.open(daemon.url + "/#content")
    for text in ("Soup of the day", "Tea", "Tea"):
        page.click("#page-add")
        page.press(text)
        page.click("#send")
        page.wait_for_text("#compose-title", "Editing the page")
        page.go_to("content")
    wait_for_order(page, daemon, "soup-of-the-day", "tea", "tea-2")
    page.wait_for_cell("#pages li:nth-child(2)", shape_of(daemon, "T", "y"))

    first, _, last = page.all("#pages .handle")
    drag = ActionChains(page.driver, duration=0).click_and_hold(last).move_by_offset(0, -10)
    drag.move_to_element_with_offset(first, 0, -15).release().perform()
    wait_for_order(page, daemon, "tea-2", "soup-of-the-day", "tea")
    page.find("[aria-label='Move tea']").send_keys(Keys.UP, Keys.UP)
    wait_for_order(page, daemon, "tea", "tea-2", "soup-of-the-day")
    assert page.has_focus("[aria-label='Move tea']")


def test_a_page_is_shown_now_paused_on_switched_off_copied_and_renamed(page, daemon, three_pages):
    def wait_for_text(text):
        wait_until(lambda: daemon.lines()[0].strip() == text, what=text)
        page.find("#pages:not(.busy)")

    page.click("[aria-label='Show now c']")
    wait_for_text("C")
    page.click("#pause")
    page.wait_for_text("#rotation-words", "Paused on “c”")
    page.click("[aria-label='Include a']")
    page.wait_for_text("#pages li", "Switched off")
    page.click("#next")
    wait_for_text("B")
    page.click("#previous")
    wait_for_text("C")

    page.click("[aria-label='Duplicate b']")
    wait_for_order(page, daemon, "a", "b", "b-2", "c")
    page.click("[aria-label='Edit a']")
    page.fill("#compose-form [name=name]", "z")
    page.click("#send")
    page.go_to("content")
    wait_for_order(page, daemon, "z", "b", "b-2", "c")
    assert daemon.get("/v1/pages/z").json["enabled"] is False


def test_a_double_click_deletes_one_page_and_undo_puts_it_in_its_place(page, daemon, three_pages):
    page.double_click("[aria-label='Delete a']")
    page.wait_for_text("#undo-words", "Deleted the page “a”")
    wait_for_order(page, daemon, "b", "c")
    page.click("#undo")
    wait_for_order(page, daemon, "a", "b", "c")
    assert daemon.get("/v1/pages/a").json.items() >= {"text": "A", "duration": 3600}.items()


def test_a_schedule_is_picked_and_read_back_in_words(page, daemon, three_pages):
    page.click("[aria-label='Edit b']")
    page.unfold("#timing-fold")
    page.click("#page-schedule .period-add")
    page.find("#page-schedule .from").send_keys("0700A")
    page.find("#page-schedule .to").send_keys("0900A")
    page.click("#page-schedule .period-add")
    second = "#page-schedule li:nth-child(2)"
    for day in ("sat", "sun"):
        page.click(f"{second} [value={day}]")
    page.unfold(f"{second} details")
    page.find(f"{second} .first").send_keys("12242030")
    page.find(f"{second} .last").send_keys("12262030")
    page.click(f"{second} .yearly")
    words = "Weekdays, 07:00 to 09:00; and 24 Dec to 26 Dec every year, 09:00 to 17:00"
    page.wait_for_text("#page-schedule .schedule-words", words)

    page.click("#send")
    page.go_to("content")
    page.wait_for_text("#pages li:nth-child(2)", words)
    weekdays = ["mon", "tue", "wed", "thu", "fri"]
    assert daemon.get("/v1/pages/b").json["schedule"] == [
        {"days": weekdays, "from": "07:00", "to": "09:00"},
        {"date": "12-24..12-26", "days": [*weekdays, "sat", "sun"], "from": "09:00", "to": "17:00"},
    ]


def test_an_alarm_is_dismissed_beside_the_sign_and_can_be_had_back(page, daemon):
    daemon.show("Page")
    page.open(daemon.url)
    daemon.post("/v1/messages", json={"text": "Leak", "priority": "critical", "hold": True})
    page.click("#dismiss")
    page.wait_for_text("#showing", "Showing the page")
    assert daemon.get("/v1/messages").json == []
    page.click("#undo")
    wait_until(lambda: daemon.lines()[0].strip() == "Leak")
    [message] = daemon.get("/v1/messages").json
    assert (message["priority"], message["hold"]) == ("critical", True)
