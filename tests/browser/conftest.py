"""One Chromium for all the browser tests. Their xdist_group keeps them on one worker."""

import pytest

from harness.browser import Page, start_chromium


@pytest.fixture(scope="session")
def chromium():
    driver = start_chromium()
    yield driver
    driver.quit()


@pytest.fixture
def page(chromium, start_daemon):
    """A blank tab. The test fails if a script throws. It is left before any daemon stops."""
    page = Page(chromium)
    page.emulate()
    yield page
    faults = page.faults()
    # A later daemon may get the same port, and with it this one's draft.
    page.run("try { localStorage.clear() } catch {}")
    chromium.get("about:blank")
    assert faults == []


@pytest.fixture
def shape_of():
    """`shape_of(daemon, "H", "r")`: a character of the sign's font, as first_cell reads it."""

    def shape(daemon, character, lit, dark=".", sign=None):
        font = daemon.get(daemon.prefix(sign) + "/font").json["characters"]
        rows = next(entry["rows"] for entry in font if entry["char"] == character)
        return [row.translate({ord("#"): lit, ord("."): dark}) for row in rows]

    return shape
