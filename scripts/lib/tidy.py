"""Runs clang-tidy, on every core, over the files named on standard input.

Usage: tidy.py BUILD_FOLDER. Files that the build does not give to the C compiler are passed over.
"""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def commands_for(build: Path, wanted: set[Path]) -> dict[Path, dict[str, str]]:
    """One command a file: clang-tidy would check a helper once for each program that uses it."""
    commands = {}
    for command in json.loads((build / "compile_commands.json").read_text()):
        source = Path(command["directory"], command["file"]).resolve()
        if source in wanted:
            commands[source] = command
    return commands


def check(source: Path, database: str) -> bool:
    result = subprocess.run(
        ["clang-tidy-19", "--quiet", "-p", database, str(source)],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, errors="replace")
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    return result.returncode == 0


def main() -> int:
    wanted = {Path(name).resolve() for name in sys.stdin.read().splitlines()}
    commands = commands_for(Path(sys.argv[1]), wanted)
    if not commands:
        print("None of those files is in the build.")
        return 1

    largest_first = sorted(commands, key=lambda source: -source.stat().st_size)
    with tempfile.TemporaryDirectory() as database, ThreadPoolExecutor(os.cpu_count()) as pool:
        Path(database, "compile_commands.json").write_text(json.dumps(list(commands.values())))
        clean = list(pool.map(lambda source: check(source, database), largest_first))
    print(f"{sum(clean)} of {len(clean)} files are clean")
    return 0 if all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
