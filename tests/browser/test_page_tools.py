"""The gallery, the editors, the brightness controls and the link's status."""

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
    page.open(daemon.url)
    page.fill("#editor", "Mine")
    page.go_to("effects")
    page.wait_for_text("#gallery-count", "95 effects")
    page.find("#gallery canvas")
    page.choose("#gallery-filter [name=group]", "Scrolls")
    assert page.texts("#gallery h3") == ["Scrolls"]
    page.fill("[name=search]", "cell-scroll-up")
    assert page.texts("#gallery b") == ["Cell scroll up"]

    page.click("#gallery button")
    page.find("#effect-preview canvas")
    wait_until(lambda: page.run(COUNT_PICTURES) >= 3, what="the preview to move")
    assert daemon.lines()[0].strip() == "Untouched"

    page.choose("#effect-form [name=step_ms]", "Fastest")
    page.unfold("#effect-form details")
    page.wait_for_text("#effect-form code", '"effect": "cell-scroll-up", "step_ms": 10')
    page.click("#effect-play")
    wait_until(lambda: daemon.lines()[0].strip() == "Mine")
    page.wait_for_text("#effect-form .outcome", "Played")
    wait_until(lambda: daemon.lines()[0].strip() == "Untouched")

    page.click("#effect-compose")
    page.unfold("#curl-fold")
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
    page.click("#undo")
    page.wait_for_cell("#sign", ["g.g..", *["....."] * 5, "....g"])
    page.wait_for_text("#undo-words", "Replaced the glyph")
    page.click("#undo")
    page.wait_for_cell("#sign", ["ggg..", *["....."] * 5, "....g"])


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

    page.click("#has-night")
    page.fill("[name='night.brightness']", "250")
    page.click("#settings-save")
    page.wait_for_text(".field:has([name='night.brightness']) .error", "100")
    page.find("#night .from").send_keys("1115P")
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


def test_a_value_is_set_changed_and_deleted(page, daemon):
    daemon.put("/v1/text", json={"lines": [{"value": "temp"}]})
    page.open(daemon.url + "/#content")
    page.fill("#values [name=name]", "temp")
    page.fill("#values [name=value]", "21.50")
    page.click("#value-set")
    wait_until(lambda: daemon.lines()[0].strip() == "21.50")
    page.click("[aria-label='Change temp']")
    page.press("22", Keys.ENTER)
    wait_until(lambda: daemon.lines()[0].strip() == "22")
    page.wait_for_text("#values .outcome", "Set")
    page.click("[aria-label='Delete temp']")
    page.find("#values .none")
    page.click("#undo")
    wait_until(lambda: daemon.lines()[0].strip() == "22")


def test_a_sequence_is_built_reordered_kept_over_a_reload_and_played(page, daemon):
    page.open(daemon.url + "/#effects")
    page.unfold("#sequence-fold")
    for number, (text, effect) in enumerate([("Gone", "Fade"), ("Sale", "Wipe out")], 1):
        page.click("#step-add")
        page.press(text)
        page.choose(f"#steps li:nth-child({number}) [name=effect]", effect)
    page.find("[aria-label='Move step 2']").send_keys(Keys.UP)
    page.choose("[name=repeat]", "Until it is stopped")

    page.open(daemon.url + "/?again#effects")
    page.unfold("#sequence-fold")
    page.find("#sequence-preview canvas")
    page.click("#sequence-play")
    [sequence] = wait_until(lambda: daemon.get("/v1/queue").json)
    assert [(step.get("text"), step["effect"]) for step in sequence["steps"]] == [
        ("Sale", "wipe-out"), (None, "fade")]
    assert (sequence["repeat"], sequence["restore"]) == ("forever", True)


def test_the_settings_of_other_families_are_offered_and_only_changes_are_sent(page, start_daemon):
    daemon = start_daemon(config="[sign]\ndriver = edc\n"
                                 "[sign wall]\ndriver = walldisplay\ndevice = sim:2\n"
                                 "model = MCWD1x16\n")
    page.open(daemon.url + "/#light")
    page.choose("[name='cursor.style']", "Block")
    page.fill("[name='cursor.row']", "2")
    page.click("[name='accessories.1']")
    daemon.patch("/v1/settings", json={"backlight": False})
    page.click("#settings-save")
    page.wait_for_text("#settings-form .outcome", "Saved")
    settings = daemon.get("/v1/settings").json
    assert settings["cursor"] == {"style": "block", "blink": False, "row": 2, "column": 1}
    assert (settings["accessories"], settings["backlight"]) == ([False, True, False], False)

    page.choose("#sign-chooser", "wall")
    page.choose("[name='color_scheme.normal']", "Green")
    assert page.all("[name^=cursor]") == []
    page.click("#settings-save")
    page.wait_for_text("#settings-form .outcome", "Saved")
    assert daemon.get("/v1/signs/wall/settings").json["color_scheme"]["normal"] == "green"


def test_a_backup_is_downloaded_restored_and_the_restore_undone(page, daemon, tmp_path):
    def names():
        return [item["name"] for item in daemon.get("/v1/pages").json]

    daemon.put("/v1/pages/old", "Old")
    page.open(daemon.url + "/#light")
    backup = page.download("#backup-save", tmp_path)
    daemon.delete("/v1/pages/old")
    daemon.put("/v1/pages/new", "New")

    damaged = tmp_path / "damaged.json"
    damaged.write_bytes(backup.read_bytes()[:-9])
    picker = page.run("return document.querySelector('#backup-file')")
    picker.send_keys(str(damaged))
    page.find("#backup .outcome[data-tone=bad]")
    assert names() == ["new"]

    picker.send_keys(str(backup))
    page.wait_for_text("#backup .outcome", "Restored")
    assert names() == ["old"]
    page.click("#undo")
    wait_until(lambda: names() == ["new"])
