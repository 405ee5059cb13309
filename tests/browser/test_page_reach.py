"""Reaching the daemon: restarts, tokens, proxies, frames and several signs."""

import subprocess

import pytest
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness.daemon import TIMEOUT, environment
from harness.proxy import PREFIX, proxy_for

pytestmark = pytest.mark.xdist_group("browser")

TEXT = "#compose-form [name=text]"
OUTCOME = "#compose-form .outcome"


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
    page.click("#send")
    page.wait_for_text(OUTCOME, "The read-only token cannot change anything")

    page.click("#token-open")
    page.press("may-write", Keys.ENTER)
    page.wait_for_text("body:not(:has(dialog[open])) #health", "Live")
    page.open(guarded.url)
    page.click("#send")
    page.wait_for_text(OUTCOME, "On the sign")
    assert page.run("return localStorage.length") == 0

    page.fill(TEXT, "By curl")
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
        page.wait_for_text("#sign-chooser", name)
        Select(page.find("#sign-chooser")).select_by_visible_text(name)

    daemon.wait_for_status(link="up")
    page.open(daemon.url)
    choose("lobby")
    page.wait_for_text("#make", "walldisplay · 16 × 1")
    assert page.all("#color-field, #brightness-field") == []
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
