#!/usr/bin/python3
"""Turns files into a table of read-only C data: embed.py OUTPUT.c FILE...

The table is named after the output, so www-files.c defines `www_files`. See embedded.h.
"""

import hashlib
import json
import sys
from pathlib import Path

BYTES_PER_LINE = 32


def write_bytes(symbol: str, data: bytes) -> str:
    """As a string, which compilers read many times faster than a list of numbers."""
    lines = (data[start:start + BYTES_PER_LINE] for start in range(0, len(data), BYTES_PER_LINE))
    text = "".join('\n    "' + "".join(f"\\x{byte:02x}" for byte in line) + '"' for line in lines)
    return f'\nstatic const char {symbol}[] = ""{text};\n'


def write_table(table: str, sources: list[Path]) -> str:
    text = '/* Made by api/embed/embed.py. */\n#include "api/embed/embedded.h"\n'
    rows = ""
    for number, source in enumerate(sources):
        data = source.read_bytes()
        etag = '"' + hashlib.sha256(data).hexdigest()[:16] + '"'
        text += write_bytes(f"file{number}", data)
        name = json.dumps(source.name)
        rows += f"    {{{name}, file{number}, {len(data)}, {json.dumps(etag)}}},\n"
    return f"{text}\nconst struct embedded_file {table}[] = {{\n{rows}    {{0}},\n}};\n"


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    output, *sources = map(Path, sys.argv[1:])
    output.write_text(write_table(output.stem.replace("-", "_"), sources), encoding="ascii")


if __name__ == "__main__":
    main()
