"""Drives the control page in headless Chromium, by what a user would see and do."""

import os
import shutil
from pathlib import Path

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from harness.daemon import TIMEOUT, wait_until

AXE = Path(__file__).parents[2] / "www/node_modules/axe-core/axe.min.js"
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-sync",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--no-proxy-server",
    # These only save CPU: one renderer serves every test, and nothing is drawn that is not read.
    "--disable-extensions",
    "--disable-site-isolation-trials",
    "--disable-smooth-scrolling",
    "--disable-software-rasterizer",
    "--disable-features=BackForwardCache,RenderDocument,SpareRendererForSitePerProcess,"
    "AutofillServerCommunication,OptimizationHints,Translate",
    "--process-per-site",
]
MOST_TABS = 80

# The colour at the middle of each dot of the first character. A sign has a margin of two dot
# pitches, and a gap of one between characters.
READ_FIRST_CELL = """
const [canvas, columns, height] = arguments;
const pitch = canvas.width / (2 + 6 * columns - 1 + 2);
const middle = (dot) => Math.floor((2.5 + dot) * pitch);
const copy = new OffscreenCanvas(middle(5), middle(height))
    .getContext("2d", {willReadFrequently: true});
copy.drawImage(canvas, 0, 0);
return Array.from({length: height}, (_, y) => Array.from({length: 5}, (_, x) =>
    [...copy.getImageData(middle(x), middle(y), 1, 1).data.slice(0, 3)]));
"""

SELECT_ALL = """
const [field] = arguments;
field.focus();
if (field.select) field.select();
else getSelection().selectAllChildren(field);
"""

# The first few rows of a long list stand for the rest.
RUN_AXE = """
const exclude = [":is(#gallery ul, .tiles, #trace) > :nth-child(n+4)"];
const describe = ({id, nodes}) => nodes.map(({target}) => `${id}: ${target}`);
const [include, runOnly, done] = arguments;
axe.run({include, exclude}, {runOnly: runOnly ?? undefined, resultTypes: ["violations"],
                             preload: false})
    .then(({violations}) => violations.flatMap(describe), (error) => [String(error)])
    .then(done);
"""


def start_chromium():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium") or shutil.which("chromium-browser")
    for flag in FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    driver = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
    driver.set_script_timeout(4 * TIMEOUT)
    return driver


def name_color(red, green, blue):
    """The first letter of red, yellow or green, or "." for dark."""
    if max(red, green, blue) < 128:
        return "."
    if red > 2 * green:
        return "r"
    return "g" if green > 1.5 * red else "y"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, url, health="Live"):
        self.driver.get(url)
        self.wait_for_text("#health", health)

    def emulate(self, width=1000, scheme="light", height=1000):
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})

    def run(self, script, *arguments):
        return self.driver.execute_script(script, *arguments)

    def faults(self):
        """Exceptions and breaches of the security policy since the last call."""
        return [
            entry["message"]
            for entry in self.driver.get_log("browser")
            if entry["source"] != "network"
        ]

    # Looking

    def all(self, selector):
        """Those that are on show."""
        return self.run(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter((element) => element.checkVisibility())",
            selector,
        )

    def find(self, selector):
        return wait_until(lambda: self.all(selector), what=selector)[0]

    def texts(self, selector):
        return self.run(
            "return [...document.querySelectorAll(arguments[0])]"
            ".filter((element) => element.checkVisibility())"
            ".map((element) => element.textContent)",
            selector,
        )

    def wait_for_text(self, selector, words):
        """Waits for the words to be in such an element, and returns all of its text."""
        return wait_until(
            lambda: [text for text in self.texts(selector) if words in text],
            what=lambda: f"{words!r} in {selector}, which has {self.texts(selector)}",
        )[0]

    def first_cell(self, host, columns=24, height=7):
        """The first character as it is drawn: a string for each row of dots, by `name_color`."""
        try:
            dots = self.run(READ_FIRST_CELL, self.find(f"{host} canvas"), columns, height)
        except StaleElementReferenceException:
            return None
        return ["".join(name_color(*dot) for dot in row) for row in dots]

    def wait_for_cell(self, host, rows, columns=24):
        def drawn():
            return self.first_cell(host, columns, len(rows))

        wait_until(lambda: drawn() == rows, what=lambda: f"{rows} in {host}, which has {drawn()}")

    def violations(self, within="html", rules=None):
        """What axe-core finds wrong with what is on show, by all of its rules unless given some."""
        if not self.run("return 'axe' in window"):
            assert AXE.exists(), "axe-core is not installed: run npm ci"
            self.run(AXE.read_text(encoding="utf-8"))
        return self.driver.execute_async_script(RUN_AXE, within, rules)

    # Acting

    def click(self, selector):
        element = self.find(selector)
        self.run("arguments[0].scrollIntoView({block: 'nearest'})", element)
        element.click()

    def double_click(self, selector):
        """Two clicks on one spot, with time between them for the page to change under it."""
        element = self.find(selector)
        self.run("arguments[0].scrollIntoView({block: 'center'})", element)
        ActionChains(self.driver, duration=0).click(element).pause(0.25).click().perform()

    def choose(self, selector, words):
        self.wait_for_text(selector, words)
        field = self.find(selector)
        Select(field).select_by_visible_text(words)
        # A person's choice sends this too, and the driver's does not.
        self.run("arguments[0].dispatchEvent(new Event('input', {bubbles: true}))", field)

    def insert(self, kind):
        self.click("#insert")
        self.all("#insertable button")[self.texts("#insertable button").index(kind)].click()

    def download(self, selector, folder):
        """Clicks, and gives the file that comes into an empty folder."""
        self.driver.execute_cdp_cmd(
            "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)}
        )
        self.click(selector)
        return wait_until(lambda: list(folder.glob("*.json")), what="a download")[0]

    def unfold(self, selector):
        if not self.find(selector).get_property("open"):
            self.click(f"{selector} > summary")

    def go_to(self, section):
        self.click(f'#sections [href="#{section}"]')
        self.find(f"#{section}-section")

    def fill(self, selector, text):
        """Replaces a field's text as a paste would, which unlike typing takes any character."""
        self.run(SELECT_ALL, self.find(selector))
        if text:
            self.driver.execute_cdp_cmd("Input.insertText", {"text": text})
        else:
            self.press(Keys.DELETE)

    def press(self, *keys):
        ActionChains(self.driver).send_keys(*keys).perform()

    def press_with(self, modifier, *keys):
        ActionChains(self.driver).key_down(modifier).send_keys(*keys).key_up(modifier).perform()

    def has_focus(self, selector):
        return self.run("return document.activeElement.matches(arguments[0])", selector)

    def tab_to(self, selector, backwards=False):
        self.find(selector)
        for _ in range(MOST_TABS):
            if self.has_focus(selector):
                return
            keys = ActionChains(self.driver)
            if backwards:
                keys.key_down(Keys.SHIFT).send_keys(Keys.TAB).key_up(Keys.SHIFT).perform()
            else:
                keys.send_keys(Keys.TAB).perform()
        raise AssertionError(f"the Tab key never comes to {selector}")
