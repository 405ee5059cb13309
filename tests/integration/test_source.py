"""The structure of the C source: no name is defined twice, and includes point one way."""

import json
import re
import shlex
import subprocess
from pathlib import Path

from harness.manual import ROOT
from harness.sim import program

# From the top down. A folder may include itself and those after it.
DAEMON_FOLDERS = [
    "service", "store", "sign", "alerts", "stage", "queue", "player", "link", "config", "drivers",
    "layout", "content", "display", "base",
]

# What else each part may include. The software signs and the firmware share no code with the
# drivers or proto/, so that a misreading of a manual in one shows up against the other.
OTHER_PARTS = {
    "api": {"daemon", "proto", "firmware/panel"},
    "daemon": {"proto", "firmware/panel", "firmware/edf"},
    "proto": set(),
    "firmware/sim": {"firmware/panel"},
    "firmware/panel": {"firmware/edf"},
    "firmware/z180": {"firmware/edf"},
    "firmware/edf": set(),
}


def includes(folder):
    """Gives (file, header) for each of the project's headers that a file in `folder` includes."""
    found = [(path.relative_to(ROOT), Path(header))
             for path in sorted((ROOT / folder).rglob("*.[ch]"))
             for header in re.findall(r'^#\s*include "(.+)"', path.read_text(), re.M)]
    assert found, folder
    return found


def test_all_headers_compile_together():
    """Two headers that define the same type, constant or macro would not."""
    headers = [path for folder in ("api", "daemon", "proto", "firmware/panel")
               for path in sorted((ROOT / folder).rglob("*.h"))]
    commands = json.loads(Path(program("compile_commands.json")).read_text())
    main = next(entry for entry in commands if Path(entry["directory"], entry["file"]).resolve()
                == ROOT / "main.c")
    flags = [word for word in shlex.split(main["command"]) if re.match(r"-(I|D|W|std=)", word)]
    done = subprocess.run(
        ["cc", *flags, "-Werror", "-Wredundant-decls", "-fsyntax-only", "-xc", "-"],
        input="".join(f'#include "{path.relative_to(ROOT)}"\n' for path in headers),
        cwd=main["directory"], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_a_folder_of_the_daemon_includes_only_those_below_it():
    """So there is no cycle, and content/ and layout/ know nothing of drivers/."""
    folders = {path.name for path in (ROOT / "daemon").iterdir() if path.is_dir()}
    assert folders == set(DAEMON_FOLDERS)
    level = DAEMON_FOLDERS.index
    assert [f"{file} includes {header}" for file, header in includes("daemon")
            if header.parts[0] == "daemon" and level(header.parts[1]) < level(file.parts[1])] == []


def test_each_part_includes_only_the_parts_that_it_is_built_on():
    assert [f"{file} includes {header}" for part, others in OTHER_PARTS.items()
            for file, header in includes(part)
            if ".." in header.parts or not any(map(header.is_relative_to, {part, *others}))] == []
