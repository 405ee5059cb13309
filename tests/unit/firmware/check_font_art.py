#!/usr/bin/python3
"""Makes valid and invalid edits to the font, and runs the build step on each."""

import subprocess
import tempfile
import unittest
from pathlib import Path

FOLDER = Path(__file__).resolve().parents[3] / "firmware" / "edf"
LINES = (FOLDER / "font.txt").read_text(encoding="utf-8").splitlines()
HEADING = next(index for index, line in enumerate(LINES) if line.startswith("20"))


def build(lines, newline="\n"):
    """Returns the C, or None, and what was printed."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "font.txt").write_bytes(newline.join(lines).encode())
        result = subprocess.run([FOLDER / "make_font.py", "font.txt", "font.c"], cwd=folder,
                                capture_output=True, text=True)
        output = Path(folder, "font.c")
        return output.read_text() if result.returncode == 0 else None, result.stderr


def edited(index, start):
    return [*LINES[:index], start + LINES[index][5:], *LINES[index + 1:]]


class FontArt(unittest.TestCase):
    def refused(self, lines, message):
        source, printed = build(lines)
        self.assertIsNone(source)
        self.assertIn(message, printed)

    def test_an_edited_row_reaches_the_font_whatever_the_line_ends(self):
        source, _ = build(edited(HEADING + 2, "##..#"), newline="\r\n")
        self.assertIn("{{\n    {0x00, 0x19, 0x00, 0x00, 0x00, 0x00, 0x00},", source)

    def test_a_wrong_row_is_refused_with_its_line(self):
        for row in ("....", "......", "..o.."):
            self.refused(edited(HEADING + 1, row), f"font.txt:{HEADING + 2}: expected 8 groups")

    def test_a_wrong_heading_is_refused(self):
        self.refused(edited(HEADING, "1F   "), f"font.txt:{HEADING + 1}: expected a code")
        self.refused(edited(HEADING, "21   "), "character 21 is drawn twice")

    def test_a_short_font_is_refused(self):
        self.refused(LINES[:-1], "expected 7 rows")
        self.refused(LINES[:-8], "character F8 is missing")


if __name__ == "__main__":
    unittest.main()
