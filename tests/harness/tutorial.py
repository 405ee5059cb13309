"""Follows docs/using/tutorial.md, from one picture to the next.

A picture's alternative text says what the sign shows: "some words", or "some words" in red.
"""

import os
import re
import subprocess
from typing import NamedTuple

from harness import manual
from harness.daemon import TIMEOUT, wait_until

PAGE = manual.ROOT / "docs/using/tutorial.md"
PICTURE = re.compile(r"^!\[(.*)\]\(\.\./pictures/(.*)\.png\)$", re.M)
CLAIM = re.compile(r'"([^"]+)"(?: in (red|green|yellow))?')


class Step(NamedTuple):
    script: str
    description: str
    picture: str | None  # None for what follows the last picture


def steps():
    lessons, _ = PAGE.read_text().split("## Where to go next")
    parts = [*PICTURE.split(lessons), "", None]
    for text, description, picture in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        requests = [command.text for command in manual.commands(text) if "curl " in command.text]
        yield Step("\n".join(requests), description, picture)


def shows(screen, words, color):
    for line, cells in zip(screen["lines"], screen["cells"], strict=True):
        if (start := line.find(words)) >= 0:
            lit = [cell for cell in cells[start:start + len(words)] if cell["char"] != " "]
            return not color or all(cell["color"] == color for cell in lit)
    return False


def follow(daemon):
    """Runs each step's commands, and yields the step once the sign shows what its picture says."""
    for step in steps():
        script = step.script.replace("localhost:9008", daemon.url)
        subprocess.run(["bash", "-e", "-o", "pipefail", "-c", script], check=True, timeout=TIMEOUT,
                       env={**os.environ, "no_proxy": "*"}, capture_output=True)
        claims = CLAIM.findall(step.description)
        assert claims or not step.picture, f"{step.picture} does not say what the sign shows"
        # No content names this value, so it is shown once the sign is up to date.
        assert daemon.put("/v1/values/unused", "0", wait="shown", timeout=TIMEOUT).status == 200

        def is_as_described(claims=claims):
            screen = daemon.get("/v1/screen").json
            return all(shows(screen, *claim) for claim in claims)

        wait_until(is_as_described, what=lambda step=step: f"{step.description}: {daemon.lines()}")
        yield step
