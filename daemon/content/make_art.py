#!/usr/bin/python3
"""Turns files of text art into C, a table for each: make_art.py OUTPUT.c ART.txt..."""

import re
import sys
from pathlib import Path

WIDTH = 5
HEIGHT = 7

Shapes = dict[int, list[int]]


class ArtError(Exception):
    """A mistake in the art, with the number of the line that it is on."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(f"{line}: {problem}")


def read_label(label: str) -> list[int]:
    """The characters that share a shape, each as itself or as U+0301."""
    parts = re.findall(r"U\+[0-9A-F]{4,5}|.", label)
    return [int(part[2:], 16) if len(part) > 1 else ord(part) for part in parts]


def read_row(number: int, line: str, count: int) -> list[int]:
    rows = line.split()
    if len(rows) != count or not all(re.fullmatch(f"[#.]{{{WIDTH}}}", row) for row in rows):
        raise ArtError(number, f"expected {count} groups of {WIDTH} dots, each '#' or '.'")
    return [int(row.replace("#", "1").replace(".", "0"), 2) for row in rows]


def read_shapes(text: str) -> Shapes:
    lines = [(number, line) for number, line in enumerate(text.splitlines(), 1)
             if line.strip() and not line.startswith(";")]
    shapes: Shapes = {}
    for start in range(0, len(lines), 1 + HEIGHT):
        (number, heading), *art = lines[start:start + 1 + HEIGHT]
        labels = heading.split()
        if len(art) < HEIGHT:
            raise ArtError(number, f"expected {HEIGHT} rows of dots under this heading")
        rows = [read_row(row_number, row, len(labels)) for row_number, row in art]
        for place, label in enumerate(labels):
            for code in read_label(label):
                if code in shapes:
                    raise ArtError(number, f"U+{code:04X} is drawn twice")
                shapes[code] = [row[place] for row in rows]
    return shapes


def write_table(name: str, shapes: Shapes) -> str:
    items = "".join(f"    {{0x{code:04X}, {{{', '.join(f'0x{row:02X}' for row in rows)}}}}},\n"
                    for code, rows in sorted(shapes.items()))
    return (f"\nstatic const struct art {name}[] = {{\n{items}}};\n"
            f"const struct art_table art_{name} = {{{name}, {len(shapes)}}};\n")


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    output, *sources = map(Path, sys.argv[1:])
    text = '/* Made from art/: edit that instead. */\n#include "daemon/content/art.h"\n'
    for source in sources:
        try:
            text += write_table(source.stem, read_shapes(source.read_text(encoding="utf-8")))
        except ArtError as error:
            sys.exit(f"{source}:{error}")
    output.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
