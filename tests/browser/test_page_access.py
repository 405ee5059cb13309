"""The page by keyboard, to axe-core, and on a narrow screen."""

import pytest
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")

# For each section, something that is there once it has loaded.
SECTIONS = {
    "compose": "#compose-preview canvas",
    "effects": "#gallery canvas",
    "content": "#pages li",
    "glyphs": "#built-in-glyphs li",
    "light": "#palette-preview canvas",
    "link": "#trace tr",
}
# Those whose verdict can change with the width or the colours.
VISUAL_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]


@pytest.mark.parametrize(
    "width, scheme, rules",
    [(1440, "light", None), (390, "dark", VISUAL_RULES)],
    ids=["desk", "phone"],
)
def test_every_section_passes_axe_and_fits_the_screen(page, daemon, width, scheme, rules):
    daemon.show("A page with one unbroken word: " + "x" * 200)
    page.emulate(width, scheme)
    page.open(daemon.url)
    page.run("document.querySelector('[value=message]').click()")
    page.fill("#compose-form [name=text]", "漢" + "x" * 200)
    page.find("#compose-form .warnings li")
    page.fill("[name=ttl]", "never")
    page.find(".error")

    for section, loaded in SECTIONS.items():
        page.run("scrollTo(0, 0)")
        page.go_to(section)
        page.find(loaded)
        within = "html" if section == "compose" else f"#{section}-section"
        assert page.violations(within, rules) == [], section
        assert (
            page.run(
                "const {scrollWidth, clientWidth} = document.documentElement;"
                "return scrollWidth - clientWidth"
            )
            == 0
        ), section

    page.go_to("effects")
    page.click("#gallery li:nth-child(2) button")
    page.find("#effect-preview canvas")
    assert page.violations("#effect-dialog", rules) == []


def test_it_works_by_keyboard_alone(page, daemon):
    def open_section(name):
        page.tab_to(f'#sections [href="#{name}"]', backwards=name != "glyphs")
        page.press(Keys.ENTER)

    page.open(daemon.url)
    open_section("glyphs")
    page.tab_to("#glyph-first button")
    page.press(Keys.SPACE, Keys.RIGHT, Keys.DOWN, Keys.SPACE)
    page.tab_to("#glyph-form [name=name]")
    page.press("steps", Keys.ENTER)
    page.wait_for_text("#glyph-form .outcome", "Saved")
    assert daemon.get("/v1/glyphs/steps").json["rows"] == ["#....", ".#...", *["....."] * 5]

    open_section("effects")
    page.tab_to("#gallery li:nth-child(2) button")
    page.press(Keys.ENTER)
    page.wait_for_text("#effect-title", "random")
    page.press(Keys.ESCAPE)
    wait_until(lambda: page.has_focus("#gallery li:nth-child(2) button"))

    open_section("compose")
    page.tab_to("#compose-form [name=text]")
    page.press(Keys.END, "!")
    page.tab_to("[name=color]")
    page.press(Keys.RIGHT, Keys.RIGHT)
    page.tab_to("#send")
    page.press(Keys.ENTER)
    page.wait_for_text("#compose-form .outcome", "On the sign")
    assert (
        daemon.get("/v1/pages/main").json.items()
        >= {"text": "Hello, world!", "color": "green"}.items()
    )

    open_section("content")
    page.tab_to("[aria-label='Delete main']")
    page.press(Keys.SPACE)
    page.find("#pages .none")
