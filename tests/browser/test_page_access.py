"""Accessibility: use by keyboard, axe-core's checks, and a narrow screen."""

import pytest
from selenium.webdriver.common.keys import Keys

from harness.daemon import wait_until

pytestmark = pytest.mark.xdist_group("browser")

# For each section, something that is there once it has loaded.
SECTIONS = {
    "compose": "#compose-preview canvas",
    "effects": "#gallery canvas",
    "content": "#pages canvas",
    "glyphs": "#built-in-glyphs li",
    "light": "#palette-preview canvas",
    "link": "#trace tr",
}
# Those whose verdict can change with the width or the colours.
VISUAL_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
IS_IN_SIGHT = """
const [element] = arguments;
const {left, width, top, bottom} = element.getBoundingClientRect();
return [top + 2, bottom - 2].every((y) =>
    element.contains(document.elementFromPoint(left + width / 2, y)));
"""
WIDER_THAN_THEIR_FIELDS = """
const right = (element) => element.getBoundingClientRect().right;
return [...document.querySelectorAll(".field :is(input, select)")]
    .filter((control) => right(control) > right(control.closest(".field")) + 1)
    .map((control) => control.outerHTML);
"""


@pytest.mark.parametrize(
    "width, scheme, rules",
    [(1440, "light", None), (390, "dark", VISUAL_RULES)],
    ids=["desk", "phone"],
)
def test_every_section_passes_axe_and_fits_the_screen(page, daemon, width, scheme, rules):
    daemon.show("A page with one unbroken word: " + "x" * 200)
    page.emulate(width, scheme)
    page.open(daemon.url)
    page.click("[name=kind][value=page]")
    page.fill("#editor", "漢" + "x" * 200)
    page.find("#compose-form .warnings li")
    for fold in ("layout", "timing", "start", "curl"):
        page.unfold(f"#{fold}-fold")
    page.click(".period-add")
    page.unfold(".periods details")
    page.fill("#compose-form [name=name]", "a/b")
    page.find(".error")

    page.insert("Value")
    page.click("#threshold-add")
    assert page.violations("#chip-dialog", rules) == []
    page.click("#chip-cancel")

    for section, loaded in SECTIONS.items():
        page.run("scrollTo(0, 0)")
        page.go_to(section)
        page.find(loaded)
        within = "html" if section == "compose" else f"#{section}-section"
        assert page.violations(within, rules) == [], section
        assert page.run(WIDER_THAN_THEIR_FIELDS) == [], section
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
    page.click("#effect-step")
    page.click("[aria-label='Remove step 1']")
    page.click("#step-add")
    assert page.violations("#sequence-fold, #undo-bar", rules) == []


@pytest.mark.parametrize("width, height", [(1280, 800), (390, 760)])
@pytest.mark.parametrize("driver", ["edf", "qedd9008"])
def test_the_text_box_and_send_are_on_the_first_screen(page, start_daemon, driver, width, height):
    daemon = start_daemon({"sign.driver": driver})
    page.emulate(width, height=height)
    page.open(daemon.url)
    page.find("#sign canvas")
    for selector in ("#editor", "#send"):
        assert page.run(IS_IN_SIGHT, page.find(selector)), selector

    preview = page.find("#compose-preview canvas")
    page.run("arguments[0].scrollIntoView()", preview)
    assert page.run(IS_IN_SIGHT, preview)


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
    page.wait_for_text("#effect-title", "Char wipe left")
    page.press(Keys.ESCAPE)
    wait_until(lambda: page.has_focus("#gallery li:nth-child(2) button"))

    open_section("compose")
    page.tab_to("#editor")
    page.press(Keys.END, "!")
    page.tab_to("#toolbar [data-color=green]", backwards=True)
    page.press(Keys.ENTER)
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
    page.tab_to("#undo")
    page.press(Keys.ENTER)
    page.wait_for_text("#pages li", "main")
