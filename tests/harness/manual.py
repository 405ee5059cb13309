"""Reads the manual: its commands, its links and its headings. Runs the scripts that go with it."""

import os
import re
import subprocess
import textwrap
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(r"^[ \t]*```(\w*)\n(.*?)^[ \t]*```$", re.M | re.S)
CODE = re.compile(FENCE.pattern + r"|`([^`]+)`", FENCE.flags)
LINK = re.compile(r'\]\(([^)\s]+)|^\[[^]]+\]: +(\S+)|\b(?:src|href)="([^"]+)', re.M)
CRON_TIMES = re.compile(r"^(@\w+|([\d*][^ ]* +){4}[^ ]+) +", re.M)


class Command(NamedTuple):
    line: int
    language: str  # of its block: "sh" also for a command in a sentence or a crontab
    text: str


def pages():
    return sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("docs/**/*.scd")])


def is_complete(script):
    if script.endswith("\\\n"):
        return False
    if not re.search(r"""['"(|&]|<<|\b(do|then)\b""", script):
        return True
    return not subprocess.run(["bash", "-n"], input=script, text=True, capture_output=True).stderr


def split_script(script, first_line):
    """Each command, however many lines it takes."""
    start, text = first_line, ""
    for number, line in enumerate(script.splitlines(keepends=True), first_line):
        text += line
        if is_complete(text):
            yield Command(start, "sh", text.strip())
            start, text = number + 1, ""
    if text:
        yield Command(start, "sh", text.strip())


def commands(source):
    """All the code on a page, in order."""
    for match in CODE.finditer(source):
        language, block, inline = match.groups()
        line = source.count("\n", 0, match.start()) + 1
        if inline:
            yield Command(line, "sh", inline.replace("\n", " "))
        elif block.startswith("#!"):
            yield Command(line + 1, "sh", block)
        elif language in ("", "sh", "bash"):
            yield from split_script(textwrap.dedent(block), line + 1)
        elif language == "crontab":
            yield from split_script(CRON_TIMES.sub("", textwrap.dedent(block)), line + 1)
        else:
            yield Command(line, language, block)


def recipes(words):
    """Each command or block, on any page, that has these words. There must be one."""
    found = [command.text for page in pages() if words in (source := page.read_text())
             for command in commands(source) if words in command.text]
    assert found, f"the manual has no {words}"
    return found


def prose(source):
    return CODE.sub("", source)


def links(source):
    """The targets of Markdown's links and pictures, and of HTML's."""
    return ["".join(groups) for groups in LINK.findall(prose(source))]


def anchors(source):
    """The name that GitHub gives to each heading."""
    names = set()
    for heading in re.findall(r"^#+ +(.*)", FENCE.sub("", source), re.M):
        name = base = re.sub(r"[^\w\- ]|(?<=\])\([^)]*\)", "", heading.lower()).replace(" ", "-")
        repeats = 0
        while name in names:
            repeats += 1
            name = f"{base}-{repeats}"
        names.add(name)
    return names


def run_example(url, name, stdin=""):
    """Runs a script of examples/ against a daemon, and returns what it printed."""
    env = {**os.environ, "LEDSIGN_URL": url + "/v1", "no_proxy": "*"}
    done = subprocess.run([ROOT / "examples" / name], input=stdin, env=env, text=True,
                          capture_output=True, timeout=60)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
