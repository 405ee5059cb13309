"""The gallery, the editors, the sign's light and the link."""

import pytest
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")

COUNT_PICTURES = """
const canvas = document.querySelector("#effect-preview canvas");
window.pictures ??= new Set();
return window.pictures.add(canvas.toDataURL()).size;
"""


def test_the_gallery_plays_an_effect_without_touching_the_sign_until_asked(page, daemon):
    daemon.show("Untouched")
    page.open(daemon.url + "/#effects")
    page.wait_for_text("#gallery-count", "95 effects")
    page.find("#gallery canvas")
    page.fill("[name=search]", "cell-scroll-up")
    assert page.texts("#gallery b") == ["cell-scroll-up"]

    page.click("#gallery button")
    page.find("#effect-preview canvas")
    wait_until(lambda: page.run(COUNT_PICTURES) >= 3, what="the preview to move")
    assert daemon.lines()[0].strip() == "Untouched"

    page.fill("#effect-form [name=step_ms]", "10")
    page.wait_for_text("#effect-form code", '"effect": "cell-scroll-up", "step_ms": 10')
    page.click("#effect-play")
    page.wait_for_text("#effect-form .outcome", "Played")
    assert "GOOD MORNING" in daemon.lines()[0]

    page.click("#effect-compose")
    page.wait_for_text("#compose-form code", '"effect": "cell-scroll-up", "step_ms": 10')


def test_a_glyph_is_drawn_saved_shown_changed_and_deleted(page, daemon):
    page.open(daemon.url + "/#glyphs")
    page.find("#glyph-first button")
    dots = page.all("#glyph-first button")
    drag = ActionChains(page.driver, duration=0).click_and_hold(dots[0])
    drag.move_to_element(dots[1]).move_to_element(dots[2]).release().click(dots[34]).perform()
    page.fill("#glyph-form [name=name]", "mark")
    page.click("#glyph-save")
    page.wait_for_text("#own-glyphs", "mark")
    assert daemon.get("/v1/glyphs/mark").json["rows"] == ["###..", *["....."] * 5, "....#"]

    daemon.put("/v1/text", json={"lines": [{"glyph": "mark", "color": "green"}]})
    page.wait_for_cell("#sign", ["ggg..", *["....."] * 5, "....g"])
    page.click("#own-glyphs button")
    page.click("#glyph-first button:nth-child(2)")
    page.click("#glyph-save")
    page.wait_for_cell("#sign", ["g.g..", *["....."] * 5, "....g"])

    page.click("#glyph-delete")
    page.find("#no-own-glyphs")
    assert daemon.get("/v1/glyphs/mark").status == 404


def test_palette_night_brightness_and_power_reach_the_settings(page, daemon, shape_of):
    def wait_for_setting(name, value):
        wait_until(
            lambda: daemon.get("/v1/settings").json[name] == value,
            what=lambda: f"{name} to be {value}: {daemon.get('/v1/settings').text}",
        )

    daemon.show("Hello")
    page.open(daemon.url + "/#light")
    page.wait_for_cell("#sign", shape_of(daemon, "H", "y"))
    page.find("#presets [aria-pressed=true]")
    page.find("[aria-label='Row 1 green']").send_keys(Keys.HOME)
    page.click("#palette-apply")
    top, *rest = shape_of(daemon, "H", "y")
    page.wait_for_cell("#sign", [top.replace("y", "r"), *rest])

    page.click("#settings-form [name=night]")
    page.fill("[name='night.from']", "25:00")
    page.click("#settings-save")
    page.wait_for_text(".field:has([name='night.from']) .error", "25:00")
    page.fill("[name='night.from']", "23:15")
    page.fill("[name='night.brightness']", "80")
    page.click("#settings-save")
    page.wait_for_text("#settings-form .outcome", "Saved")
    assert (
        daemon.get("/v1/settings").json["night"].items()
        >= {"from": "23:15", "brightness": 80}.items()
    )

    page.find("#quick [name=brightness]").send_keys(Keys.LEFT * 3)
    wait_for_setting("brightness", 97)
    page.click("[name=power]")
    wait_for_setting("power", False)
    page.wait_for_cell("#sign", ["....."] * 7)
    daemon.patch("/v1/settings", json={"power": True, "brightness": 40})
    page.wait_for_text("#brightness-value", "40%")
    assert page.find("[name=power]").is_selected()


def test_the_link_shows_its_traffic_and_a_raw_client_can_be_sent_away(page, daemon):
    page.open(daemon.url + "/#link")
    page.wait_for_text("#trace", "panel-3-version")
    with daemon.raw() as client:
        page.wait_for_text("#notice", "A raw client has the sign")
        page.wait_for_text("#raw-holder", "%s:%d" % client.getsockname())
        page.click("#raw-disconnect")
        page.wait_for_text("#raw-holder", "Nobody is connected")
    page.wait_for_text("#health", "Live")
