#!/usr/bin/python3
"""Turns the text art of font.txt into C: make_font.py FONT.txt OUTPUT.c"""

import re
import sys
from pathlib import Path

WIDTH = 5
HEIGHT = 7
CODES = range(0x20, 0x100)
PITCH = 8  # the columns of text from one character's left edge to the next

Font = dict[int, list[int]]


class FontError(Exception):
    """A mistake in the art, with the number of the line that it is on."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(f"{line}: {problem}")


def read_heading(number: int, line: str) -> list[int]:
    labels = [line[left:left + PITCH] for left in range(0, len(line.rstrip()), PITCH)]
    if not all(re.match(r"[2-9A-F][0-9A-F]( |$)", label) for label in labels):
        raise FontError(number, f"expected a code from 20 to FF in every {PITCH}th column")
    return [int(label[:2], 16) for label in labels]


def read_row(number: int, line: str, count: int) -> list[int]:
    rows = line.split()
    if len(rows) != count or not all(re.fullmatch(f"[#.]{{{WIDTH}}}", row) for row in rows):
        raise FontError(number, f"expected {count} groups of {WIDTH} dots, each '#' or '.'")
    return [int(row.replace("#", "1").replace(".", "0"), 2) for row in rows]


def read_font(text: str) -> Font:
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1)
             if line.strip() and not line.startswith(";")]
    font: Font = {}
    for start in range(0, len(lines), 1 + HEIGHT):
        (number, heading), *art = lines[start:start + 1 + HEIGHT]
        codes = read_heading(number, heading)
        if len(art) < HEIGHT:
            raise FontError(number, f"expected {HEIGHT} rows of dots under this heading")
        rows = [read_row(row_number, row, len(codes)) for row_number, row in art]
        for place, code in enumerate(codes):
            if code in font:
                raise FontError(number, f"character {code:02X} is drawn twice")
            font[code] = [row[place] for row in rows]
    for code in CODES:
        if code not in font:
            raise FontError(len(text.splitlines()), f"character {code:02X} is missing")
    return font


def write_c(font: Font) -> str:
    glyphs = "".join("    {" + ", ".join(f"0x{row:02X}" for row in font[code]) + "},\n"
                     for code in CODES)
    return ("/* Made from font.txt: edit that instead. */\n"
            '#include "firmware/edf/font.h"\n\n'
            "const struct fw_font fw_rom_font = {{\n" + glyphs + "}};\n")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    source, output = map(Path, sys.argv[1:])
    try:
        font = read_font(source.read_text(encoding="utf-8"))
    except FontError as error:
        sys.exit(f"{source}:{error}")
    output.write_text(write_c(font), encoding="utf-8")


if __name__ == "__main__":
    main()
