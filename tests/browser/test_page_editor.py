"""The text box: styles, chips, the JSON view, and drafts that must not be lost."""

import json

import pytest
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")

OUTCOME = "#compose-form .outcome"
PASTE = """
const clipboardData = new DataTransfer();
clipboardData.setData("text/html", "<b style='color: red'>Bold</b><img src=x>");
clipboardData.setData("text/plain", arguments[0]);
document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
"""
TWO_SIGNS = "[sign]\ndevice = sim\n[sign lobby]\ndevice = sim:2\n"


def body_of(page):
    return json.loads(page.run("return document.querySelector('#json').value"))


def send(page):
    page.click("#send")
    page.wait_for_text(OUTCOME, "On the sign")


def test_one_word_is_coloured_and_another_blinks(page, daemon):
    page.open(daemon.url)
    page.click("#compose-new")
    page.press("Mind the step")
    page.press_with(Keys.SHIFT, Keys.LEFT * 4)
    page.click("#toolbar [data-color=red]")
    page.press(Keys.HOME)
    page.press_with(Keys.SHIFT, Keys.RIGHT * 4)
    page.click("#blink")
    page.press(Keys.END, "s", Keys.ENTER, "Ta")
    send(page)

    assert [line.rstrip() for line in daemon.lines()[:2]] == ["Mind the steps", "Ta"]
    row = daemon.get("/v1/screen").json["cells"][0]
    assert "".join(cell["char"] for cell in row if cell["color"] == "red").strip() == "steps"
    assert "".join(cell["char"] for cell in row if cell["blink"]).strip() == "Mind"


def test_between_words_a_colour_is_for_the_next_and_in_a_word_for_all(page, daemon):
    page.open(daemon.url)
    page.click("#compose-new")
    page.press("a ")
    page.click("#toolbar [data-color=red]")
    page.press("bc", Keys.ENTER)
    page.click("#toolbar [data-color=green]")
    place = {"selectionStart": 1, "selectionEnd": 1}
    page.driver.execute_cdp_cmd("Input.imeSetComposition", {"text": "d", **place})
    page.driver.execute_cdp_cmd("Input.insertText", {"text": "de"})
    assert body_of(page) == {"lines": [
        ["a ", {"text": "bc", "color": "red"}], {"text": "de", "color": "green"}]}
    page.click("#toolbar [data-color=red]")
    assert body_of(page) == {"text": "a bc\nde", "color": "red"}


def test_typing_deleting_pasting_and_undoing_keep_the_text_plain(page, daemon):
    page.open(daemon.url)
    page.click("#compose-new")
    page.press("ab", Keys.ENTER, Keys.ENTER, "cd", Keys.HOME, Keys.BACKSPACE)
    assert body_of(page) == {"text": "ab\ncd"}
    page.run(PASTE, "<i>\r\n🔥")
    assert body_of(page) == {"text": "ab\n<i>\n🔥cd"}
    page.press(Keys.BACKSPACE, Keys.DELETE)
    assert body_of(page) == {"text": "ab\n<i>\nd"}
    page.press_with(Keys.CONTROL, "zzz")
    assert body_of(page) == {"text": "ab\ncd"}
    page.press_with(Keys.CONTROL, "yb")
    assert body_of(page) == {"text": "ab\n<i>\n🔥cd"}
    assert page.all("#editor :not(span, br)") == []


def test_a_phone_keyboard_composes_words_in_the_style_around_them(page, daemon):
    page.open(daemon.url)
    page.fill("#editor", "a b")
    page.press_with(Keys.SHIFT, Keys.LEFT)
    page.click("#toolbar [data-color=green]")
    page.press(Keys.END)
    for text in ("c", "ca", "caf"):
        place = {"selectionStart": len(text), "selectionEnd": len(text)}
        page.driver.execute_cdp_cmd("Input.imeSetComposition", {"text": text, **place})
    page.driver.execute_cdp_cmd("Input.insertText", {"text": "café"})
    page.press("!")
    assert body_of(page) == {"lines": [["a ", {"text": "bcafé!", "color": "green"}]]}
    page.press_with(Keys.CONTROL, "zz")
    assert body_of(page) == {"lines": [["a ", {"text": "b", "color": "green"}]]}


def test_a_value_is_inserted_with_a_threshold_and_changed_later(page, daemon):
    daemon.put("/v1/values/temp", "35")
    page.open(daemon.url)
    page.fill("#editor", "Lab ")
    page.insert("Value")
    page.click("#chip-done")
    page.find("#chip-fields [name=value][aria-invalid]")
    page.fill("#chip-fields [name=value]", "temp")
    page.click("#threshold-add")
    page.press("30")
    page.click("#chip-done")
    page.find("#editor .chip")
    page.press("!")
    send(page)
    assert daemon.lines()[0].rstrip() == "Lab 35!"
    assert daemon.get("/v1/screen").json["cells"][0][4]["color"] == "red"

    page.click("#editor .chip")
    page.choose("#thresholds [name=test]", "below")
    page.click("#chip-done")
    wait_until(lambda: body_of(page) == {"lines": [
        ["Lab ", {"value": "temp", "thresholds": [{"color": "red", "below": 30}]}, "!"]]})
    page.press(Keys.BACKSPACE)
    assert body_of(page) == {"text": "Lab !"}


def test_every_kind_of_chip_can_be_inserted(page, daemon):
    daemon.put("/v1/values/load", "0.5")
    page.open(daemon.url)
    page.click("#compose-new")
    for count, kind in enumerate(["Glyph", "Clock", "Countdown", "Time since", "Bar", "Chart"], 1):
        page.insert(kind)
        if kind == "Chart":
            page.fill("#chip-fields [name=chart]", "load")
        page.click("#chip-glyphs button" if kind == "Glyph" else "#chip-done")
        wait_until(lambda count=count: len(page.all("#editor .chip")) == count, what=kind)
        page.press(" " if count < 3 else Keys.ENTER)
    page.press(Keys.BACKSPACE)
    send(page)
    first, *rest = daemon.get("/v1/pages/main").json["lines"]
    assert [next(iter(span)) for span in first[::2] + rest] == [
        "glyph", "clock", "countdown", "since", "bar", "chart"]


def test_nothing_is_lost_between_the_text_box_and_json(page, daemon):
    body = {
        "lines": [
            ["Soup ", {"text": "hot", "color": "red", "blink": "b", "flash_color": "green"}],
            "",
            [{"value": "n", "missing": "?", "thresholds": [{"above": 1, "below": 5, "blink": "a"}]},
             {"text": "end", "align": "right"}],
        ],
        "title": "Lunch", "reveal": False, "step_ms": 70, "duration": 7, "schedule": "sat 9-17",
    }
    page.open(daemon.url)
    page.click("#json-view")
    page.fill("#json", json.dumps(body)[:-1])
    page.click("#json-view")
    page.wait_for_text("#json-field .error", "This is not JSON")
    page.open(daemon.url)
    assert page.find("#json").get_property("value") == json.dumps(body)[:-1]

    page.fill("#json", json.dumps(body))
    page.click("#json-view")
    page.click("#editor .chip")
    page.click("#chip-done")
    page.find("body:not(:has(dialog[open]))")
    page.press("x", Keys.BACKSPACE)
    for kind in ("message", "page"):
        page.click(f"[name=kind][value={kind}]")
    assert body_of(page) == body

    page.unfold("#layout-fold")
    page.fill("[name=title]", "Dinner")
    assert body_of(page) == {**body, "title": "Dinner"}


def test_a_draft_survives_a_reload_and_an_example_and_can_be_sent_again(page, daemon):
    page.open(daemon.url)
    page.fill("#editor", "Mine")
    page.open(daemon.url)
    assert page.texts("#editor") == ["Mine"]
    page.unfold("#start-fold")
    page.click("#examples button")
    page.wait_for_text("#editor", "Welcome")
    page.click("#undo")
    page.wait_for_text("#editor", "Mine")
    send(page)

    daemon.show("Theirs")
    page.click("#compose-new")
    page.click("[aria-label='Send again Mine']")
    wait_until(lambda: daemon.lines()[0].strip() == "Mine")
    page.click("#undo")
    wait_until(lambda: daemon.lines()[0].strip() == "Theirs")


def test_a_double_click_on_send_posts_once(page, daemon):
    page.open(daemon.url)
    page.click("[name=kind][value=message]")
    page.double_click("#send")
    page.wait_for_text(OUTCOME, "On the sign")
    assert len(daemon.get("/v1/messages").json) == 1


def test_a_name_that_is_in_use_is_replaced_only_when_asked_and_can_be_had_back(page, daemon):
    daemon.put("/v1/pages/lunch", json={"text": "Soup", "schedule": "mon 11:00-14:00"})
    before = daemon.get("/v1/pages/lunch").json
    page.open(daemon.url)
    page.click("[name=kind][value=page]")
    page.fill("#compose-form [name=name]", "lunch")
    page.click("#send")
    page.wait_for_text(OUTCOME, "has a page named “lunch” already")
    assert daemon.get("/v1/pages/lunch").json["id"] == before["id"]

    page.click("#compose-replace")
    page.wait_for_text("#compose-title", "Editing the page “lunch”")
    assert daemon.get("/v1/pages/lunch").json["text"] == "Hello, world"
    page.click("#undo")
    wait_until(lambda: daemon.get("/v1/pages/lunch").json["text"] == "Soup")
    assert daemon.get("/v1/pages/lunch").json["schedule"] == before["schedule"]


def test_an_edit_does_not_overwrite_the_page_of_another_sign(page, start_daemon):
    daemon = start_daemon(config=TWO_SIGNS)
    for sign in ("main", "lobby"):
        daemon.put(f"/v1/signs/{sign}/pages/lunch", f"For {sign}")
    page.open(daemon.url + "/#content")
    page.click("[aria-label='Edit lunch']")
    page.choose("#sign-chooser", "lobby")
    page.wait_for_text("#compose-title", "Copy of a page from main")
    page.click("#send")
    page.wait_for_text(OUTCOME, "The sign lobby has a page named “lunch” already")
    assert daemon.get("/v1/signs/lobby/pages/lunch").json["text"] == "For lobby"


def test_the_overview_shows_every_sign_and_one_text_goes_to_all(page, start_daemon, shape_of):
    daemon = start_daemon(config=TWO_SIGNS)
    daemon.show("Lobby", sign="lobby")
    page.open(daemon.url)
    page.go_to("signs")
    page.wait_for_cell("#overview li:nth-child(2)", shape_of(daemon, "L", "y"))
    assert page.violations("#signs-section") == []

    page.click("#write-to-all")
    page.fill("#editor", "Everyone")
    page.click("#send")
    page.go_to("signs")
    for number in (1, 2):
        page.wait_for_cell(f"#overview li:nth-child({number})", shape_of(daemon, "E", "y"))
    page.click("#overview li:nth-child(2) button")
    wait_until(lambda: page.driver.title == "lobby · ledsignd")
