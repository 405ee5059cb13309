#!/usr/bin/python3
"""Prints an image's use of ROM and RAM, and fails if it does not fit.

Usage: image_size.py IMAGE.ihx [REPORT]
The linker's map must be beside the image. REPORT gets a copy of what is printed.
"""

import re
import sys
from pathlib import Path

ROM_SIZE = 0x8000  # a 27C256
INTERFACE_ADDRESS = 0x7FFF  # see port_ucsim.c
DATA_RECORD = "00"


def rom_used(intel_hex: str) -> int:
    records = re.findall(rf"^:(\w\w)(\w{{4}}){DATA_RECORD}", intel_hex, re.MULTILINE)
    return max(int(address, 16) + int(length, 16) for length, address in records)


def area_size(linker_map: str, area: str) -> int:
    match = re.search(rf"^\s*(\w{{8}})\s+l_{area}\b", linker_map, re.MULTILINE)
    if not match:
        sys.exit(f"The linker's map gives no size for {area}")
    return int(match[1], 16)


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    image = Path(sys.argv[1])
    linker_map = image.with_suffix(".map").read_text()
    rom = rom_used(image.read_text())
    ram = area_size(linker_map, "_DATA")
    report = f"{image.name}: ROM {rom} of {ROM_SIZE} bytes, RAM {ram} bytes and the stack"
    print(report)
    if rom > INTERFACE_ADDRESS:
        sys.exit("The image is too big for the panel's EPROM")
    if area_size(linker_map, "_INITIALIZED") or area_size(linker_map, "_GSINIT"):
        sys.exit("The image has initialised variables, which start.s does not set up")
    if len(sys.argv) == 3:
        Path(sys.argv[2]).write_text(report + "\n")


if __name__ == "__main__":
    main()
