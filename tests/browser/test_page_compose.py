"""Composing, previewing and sending, and that users' text is never treated as markup."""

import subprocess
from urllib.parse import quote

import pytest

from harness.daemon import TIMEOUT, environment, wait_until

pytestmark = pytest.mark.xdist_group("browser")

FORM = "#compose-form"
TEXT = "#editor"
DARK = ["....."] * 7


def test_what_is_composed_is_previewed_first_and_then_lights_the_sign(page, rig, shape_of):
    daemon, sim = rig
    page.open(daemon.url)
    page.wait_for_cell("#sign", DARK)

    page.fill(TEXT, "Fire drill")
    page.click("#toolbar [data-color=red]")
    page.wait_for_cell("#compose-preview", shape_of(daemon, "F", "r"))
    assert page.first_cell("#sign") == DARK
    assert daemon.status()["pages"] == 0

    page.click("#send")
    page.wait_for_cell("#sign", shape_of(daemon, "F", "r"))
    page.wait_for_text(f"{FORM} .outcome", "On the sign")
    assert sim.lines()[0].rstrip() == "Fire drill"
    assert page.find("#sign").accessible_name == "The sign shows: Fire drill"

    page.unfold("#layout-fold")
    page.click("[name=align][value=right]")
    page.choose(f"{FORM} [name=effect]", "Cell wipe up")
    page.click("#send")
    page.wait_for_cell("#sign", DARK)
    page.wait_for_text(f"{FORM} .outcome", "On the sign")
    assert sim.lines()[0] == "Fire drill".rjust(24)
    assert daemon.get("/v1/pages/main").json["effect"] == "cell-wipe-up"


def test_a_refusal_is_shown_in_the_words_of_the_api_next_to_its_field(page, daemon):
    page.open(daemon.url)
    page.click("[name=kind][value=page]")
    page.fill(f"{FORM} [name=name]", "a/b")
    refusal = daemon.put("/v1/pages/a%2Fb", json={"text": "x"}).json["detail"]
    page.wait_for_text(".field:has([name=name][aria-invalid]) .error", refusal)

    page.fill(f"{FORM} [name=name]", "lunch")
    page.click("#json-view")
    page.fill("#json", '{"text": "x", "duration": "soonish"}')
    refusal = daemon.put("/v1/text", json={"text": "x", "duration": "soonish"}).json["detail"]
    page.wait_for_text(".field:has(#json[aria-invalid]) .error", refusal)
    page.click("#json-view")
    page.click("#send")
    page.wait_for_text(".field:has([name=duration][aria-invalid]) .error", refusal)

    page.choose(f"{FORM} [name=duration]", "5 seconds")
    page.fill(TEXT, "漢")
    page.wait_for_text(
        f"{FORM} .warnings", daemon.put("/v1/text", "漢", dry_run="true").json["warnings"][0]
    )
    assert page.all(".error, [aria-invalid]") == []
    assert daemon.get("/v1/pages").json == []


def test_the_copied_command_sends_exactly_what_was_typed(page, daemon, tmp_path):
    name = "it's (a) 100% #1? $HOME!"
    text = "@it's \"$(touch ran)\" `touch ran` !! \\n \\\n'; touch ran; '"
    text += " é🔥 \u202e\x1b[31m\x7f & {a,b} *"
    page.open(daemon.url)
    page.click("[name=kind][value=page]")
    page.fill(f"{FORM} [name=name]", name)
    page.fill(TEXT, text)
    page.driver.execute_cdp_cmd(
        "Browser.grantPermissions",
        {"origin": daemon.url, "permissions": ["clipboardReadWrite", "clipboardSanitizedWrite"]},
    )
    page.unfold("#curl-fold")
    page.click(f"{FORM} .snippet button")
    command = wait_until(lambda: page.run("return navigator.clipboard.readText()"))
    assert all(line.isprintable() for line in command.split("\n"))

    for shell in ("sh", "bash"):
        subprocess.run(
            [shell, "-c", command],
            cwd=tmp_path,
            env=environment({"no_proxy": "*"}),
            check=True,
            capture_output=True,
            timeout=TIMEOUT,
        )
        assert [(item["name"], item["text"]) for item in daemon.get("/v1/pages").json] == [
            (name, text)
        ]
        daemon.delete("/v1/pages/" + quote(name))
    assert list(tmp_path.iterdir()) == []


def test_markup_in_names_and_text_stays_text(page, daemon):
    name = "<script>window.ran=1<"  # a name cannot hold a slash
    text = "<script>window.ran=1</script><img src=x onerror='window.ran=1'><b id=made>"
    daemon.put("/v1/pages/" + quote(name), json={"text": text}, wait="shown")
    daemon.put("/v1/values/" + quote(name), json=text)
    daemon.put("/v1/glyphs/" + quote(name), json=["#####"] * 7)
    page.open(daemon.url + "/#content")
    page.wait_for_text("#showing", name)
    daemon.post("/v1/messages", json={"text": text, "key": name, "hold": True})
    daemon.post("/v1/queue", json={"text": text})

    for listing in ("#pages", "#messages", "#values"):
        page.wait_for_text(f"{listing} li", name)
    for listing in ("#messages", "#values"):
        page.wait_for_text(f"{listing} li", text)
    assert page.find("#pages .thumbnail").accessible_name == text
    page.click("#pages [aria-label^=Edit]")
    assert page.texts(TEXT) == [text]
    page.wait_for_text("#compose-title", name)
    page.go_to("effects")
    page.wait_for_text("#queue li", text)
    page.go_to("glyphs")
    page.wait_for_text("#own-glyphs", name)
    page.go_to("link")
    page.wait_for_text("#trace", "script>")

    assert page.run(
        "return [window.ran, document.scripts.length, document.images.length,"
        " document.getElementById('made')]"
    ) == [None, 1, 1, None]


def test_pages_messages_and_the_queue_can_be_edited_and_removed(page, daemon):
    lunch = {
        "title": "Lunch",
        "lines": [["Soup ", {"glyph": "tick"}]],
        "blink": "b",
        "color": "green",
        "schedule": "mon,wed 11:30-14:00",
        "ttl": "1h",
    }
    daemon.put("/v1/pages/lunch", json=lunch)
    daemon.post("/v1/messages", json={"text": "Dor open", "hold": True, "priority": "warning"})
    daemon.post("/v1/queue", json={"text": "Sale", "pause": 600})
    before = daemon.get("/v1/pages/lunch").json
    page.open(daemon.url + "/#content")

    page.click("[aria-label='Edit lunch']")
    page.unfold("#timing-fold")
    page.choose(f"{FORM} [name=duration]", "1 minute")
    page.click("#send")
    after = wait_until(
        lambda: (item := daemon.get("/v1/pages/lunch").json)["id"] != before["id"] and item
    )
    assert after["duration"] == 60
    assert {field: after[field] for field in lunch} == {field: before[field] for field in lunch}

    page.go_to("content")
    page.click("[aria-label='Edit Warning']")
    page.fill(TEXT, "Door open")
    page.click("#send")
    wait_until(
        lambda: [
            (item["text"], item["priority"], item["hold"])
            for item in daemon.get("/v1/messages").json
        ]
        == [("Door open", "warning", True)]
    )

    page.go_to("content")
    page.wait_for_text("#messages ul", "Door open")
    for listing, label in (("pages", "Delete"), ("messages", "Dismiss"), ("queue", "Stop")):
        page.go_to("effects" if listing == "queue" else "content")
        page.click(f"#{listing} li [aria-label^={label}]")
        page.find(f"#{listing} .none")
        assert daemon.get(f"/v1/{listing}").json == []
        assert page.has_focus(f"#{listing}")


def test_every_example_is_accepted(page, daemon):
    page.open(daemon.url)
    page.unfold("#start-fold")
    examples = page.all("#examples button")
    assert examples
    for example in examples:
        example.click()
        page.click("#send")
        page.wait_for_text(f"{FORM} .outcome", "On the sign")
        assert page.texts(".error, .warnings li") == []
