"""Reaching the daemon: restarts, tokens, proxies, frames and several signs."""

import html
import json
import re
import subprocess

import pytest
from selenium.webdriver.common.keys import Keys

from harness.daemon import TIMEOUT, environment, wait_until
from harness.proxy import PREFIX, proxy_for

pytestmark = pytest.mark.xdist_group("browser")

TEXT = "#editor"
OUTCOME = "#compose-form .outcome"

ADD_FRAME = """
const [src, className] = arguments;
const size = className === "page" ? {width: 900, height: 900} : {width: 150, height: 30};
top.document.body.append(
    Object.assign(top.document.createElement("iframe"), {src, className, ...size}));
"""
READ_VIEWS = """
return [...top.document.querySelectorAll(".view")].map((view) =>
    view.contentDocument?.querySelector("#sign")?.ariaLabel);
"""


@pytest.fixture
def guarded(start_daemon, tmp_path):
    """A daemon whose tokens are "may-write" and "may-read"."""
    (tmp_path / "full").write_text("may-write\n")
    (tmp_path / "read").write_text("may-read\n")
    daemon = start_daemon(
        {"http.token_file": tmp_path / "full", "http.read_token_file": tmp_path / "read"}
    )
    daemon.headers = {"Authorization": "Bearer may-write"}
    return daemon


def test_the_page_outlives_a_restart_and_keeps_what_was_typed(page, daemon, shape_of):
    daemon.show("Before")
    page.open(daemon.url)
    page.fill(TEXT, "Typed")
    page.wait_for_cell("#sign", shape_of(daemon, "B", "y"))

    daemon.settings["http.listen"] = f"127.0.0.1:{daemon.port}"
    daemon.stop()
    page.wait_for_text("#health", "Offline")
    page.click("#send")
    page.wait_for_text(OUTCOME, "The daemon does not answer")

    daemon.start()
    daemon.show("After")
    page.wait_for_cell("#sign", shape_of(daemon, "A", "y"))
    page.wait_for_text("#health", "Live")
    page.find("#compose-form:not(:has(.outcome[data-tone=bad]))")
    page.click("#send")
    page.wait_for_cell("#sign", shape_of(daemon, "T", "y"))


def test_a_token_is_asked_for_checked_kept_and_forgotten(page, guarded, shape_of):
    page.open(guarded.url, health="Locked")
    page.find("#token-dialog")
    page.press("guess", Keys.ENTER)
    page.wait_for_text("#token-form .error", "The token is wrong")
    assert page.violations("#token-dialog") == []

    page.fill("[name=token]", "may-read")
    page.press(Keys.ENTER)
    page.wait_for_cell("#compose-preview", shape_of(guarded, "H", "y"))
    page.wait_for_text("#notice", "You can watch and preview, but not change anything")
    assert not page.find("#send").is_enabled()

    page.click("#token-open")
    page.press("may-write", Keys.ENTER)
    page.wait_for_text("body:not(:has(dialog[open])) #health", "Live")
    page.open(guarded.url)
    page.click("#send")
    page.wait_for_text(OUTCOME, "On the sign")
    assert "may-write" not in page.run("return JSON.stringify(localStorage)")

    page.fill(TEXT, "By curl")
    page.unfold("#curl-fold")
    command = page.wait_for_text("#compose-form code", "By curl")
    assert "may-write" not in command
    subprocess.run(
        ["sh", "-c", command],
        env=environment({"LEDSIGND_TOKEN": "may-write", "no_proxy": "*"}),
        check=True,
        capture_output=True,
        timeout=TIMEOUT,
    )
    page.wait_for_cell("#sign", shape_of(guarded, "B", "y"))

    page.click("#token-open")
    page.click("#token-forget")
    page.wait_for_text("#health", "Locked")
    assert page.run("return sessionStorage.length") == 0


def test_it_works_under_the_sub_path_of_a_proxy(page, daemon, shape_of):
    with proxy_for(daemon) as proxy:
        page.open(f"{proxy.url}{PREFIX}/")
        page.click("#send")
        page.wait_for_cell("#sign", shape_of(daemon, "H", "y"))
        page.unfold("#curl-fold")
        page.wait_for_text("#compose-form code", f"curl {proxy.url}{PREFIX}/v1/text ")
        page.go_to("link")
        page.click("#bare-link")
        page.find("body:not(:has(header))")
        page.wait_for_cell("#sign", shape_of(daemon, "H", "y"))
        assert proxy.strays == []


def test_another_site_can_frame_the_bare_view_with_the_read_token(page, guarded, shape_of):
    with proxy_for(guarded) as dashboard:
        bare = f"{guarded.url}/bare?token=may-read"
        dashboard.pages["/"] = f'<iframe src="{bare}" width=1000 height=250></iframe>'
        page.driver.get(dashboard.url)
        page.driver.switch_to.frame(0)
        guarded.show("Framed", color="green")
        page.wait_for_cell("#sign", shape_of(guarded, "F", "g"))
        assert page.run(
            "return document.querySelector('canvas').getBoundingClientRect().bottom <= innerHeight"
        )


def test_the_chooser_turns_the_whole_page_to_another_sign(page, start_daemon, shape_of, tmp_path):
    daemon = start_daemon(
        wait_for_link=False,
        config=f"""
[sign]
device = sim
[sign lobby]
driver = walldisplay
device = sim:2
model = WD1x16
[sign desk]
driver = edc
device = sim:3
[sign attic]
device = {tmp_path}/ttyUSB0
""",
    )

    def choose(name):
        page.choose("#sign-chooser", name)

    page.open(daemon.url)
    choose("lobby")
    page.wait_for_text("#make", "walldisplay · 16 × 1")
    assert page.all("#toolbar [data-color], #brightness-field") == []
    page.click("#send")
    page.wait_for_cell("#sign", shape_of(daemon, "H", "r", sign="lobby"), columns=16)
    assert [status["pages"] for status in daemon.get("/v1/signs").json] == [0, 1, 0, 0]

    choose("desk")
    page.find("#sign [data-kind=lcd]")
    page.driver.refresh()
    daemon.show("Desk", sign="desk")
    page.wait_for_cell("#sign", shape_of(daemon, "D", ".", dark="y", sign="desk"), columns=20)

    choose("attic")
    trouble = daemon.wait_for_status("attic", cause="no-device")
    page.wait_for_text("#notice", trouble["reason"])
    page.wait_for_text("#notice", trouble["advice"])
    page.click("#send")
    page.wait_for_text(OUTCOME, "Waiting: link down")

    page.open(daemon.url + "/?sign=cellar", health="No such sign")
    choose("main")
    page.wait_for_text("#make", "edf · 24 × 4")


def test_the_embed_snippet_and_the_reference_work_with_a_token(page, guarded, shape_of, tmp_path):
    guarded.show("Framed")
    page.open(guarded.url + "/#link", health="Locked")
    page.find("#token-dialog")
    page.press("may-write", Keys.ENTER)
    page.fill("[name=read_token]", "may-write")
    page.wait_for_text("#embed .error", "That is the full token")
    assert "may-write" not in page.find("#embed").get_property("innerHTML")
    page.fill("[name=read_token]", "may-read")
    snippet = page.wait_for_text("#embed code", "may-read")

    (tmp_path / "downloads").mkdir()
    reference = page.download("#reference", tmp_path / "downloads")
    assert json.loads(reference.read_text(encoding="utf-8")) == guarded.get("/openapi.json").json

    page.run("sessionStorage.clear()")
    page.driver.get(html.unescape(re.search('src="(.*?)"', snippet)[1]))
    page.wait_for_cell("#sign", shape_of(guarded, "F", "y"))


def test_25_views_and_the_page_work_together_when_the_first_view_leaves(page, start_daemon):
    names = [f"wall{number}" for number in range(25)]
    daemon = start_daemon(config="".join(
        f"[sign {name}]\ndriver = walldisplay\ndevice = sim\naddress = {chr(65 + number)}\n"
        for number, name in enumerate(names)))

    def wait_for_views(texts):
        wait_until(lambda: page.run(READ_VIEWS) == [f"The sign shows: {text}" for text in texts],
                   what=lambda: str(page.run(READ_VIEWS)), timeout=90)

    for name in names:
        daemon.put(f"/v1/signs/{name}/text", name)
    # A plain document of the daemon's own, since the control page's policy allows no frames in it.
    page.driver.get(daemon.url + "/healthz")
    page.run(ADD_FRAME, "/?sign=wall24", "page")
    page.driver.switch_to.frame(0)
    page.wait_for_text("#health", "Live")
    for name in names:
        page.run(ADD_FRAME, f"/bare?sign={name}", "view")
    wait_for_views(names)
    page.fill(TEXT, "Sent")
    page.click("#send")
    page.wait_for_text(OUTCOME, "Sent to the sign")
    wait_for_views([*names[:-1], "Sent"])

    # The page was reading for them all. It now comes back as the youngest, and the oldest goes.
    page.choose("#sign-chooser", "wall1")
    page.run("top.document.querySelector('.view').remove()")
    daemon.put("/v1/signs/wall1/text", "Later")
    wait_for_views(["Later", *names[2:-1], "Sent"])
    wait_until(lambda: page.find("#sign").accessible_name == "The sign shows: Later")
