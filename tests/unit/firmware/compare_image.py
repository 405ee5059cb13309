#!/usr/bin/python3
"""Compares the HD64180 image, running in ucsim, with the host build of the same board.

Usage: compare_image.py SZ80 IMAGE.ihx HOST_PROGRAM [--every-panel]

Both are given the same scripts and must write the same logs. That the host build follows the
manual is for the C tests beside this file to show. The output is TAP.

Every frame of every effect is compared. The transfer effects take turns at the six places that a
panel can have in a sign of one, two or three; with --every-panel each runs in all six.
"""

import os
import random
import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path

FRAME_SIZE = 32 * 4 * 7 + 4 * 7 + 1
LOG_SIZES = {"P": 0, "T": 1, "W": 4, "D": 8, "F": FRAME_SIZE}
CASES_PER_RUN = 12  # ucsim takes as long to start as to run a short case
PLACES = [(panel, size) for size in (1, 2, 3) for panel in range(1, size + 1)]
CORRELATOR = 0x77
COMPLETE = bytes([0x00, 0x10, CORRELATOR])


def span(first, last):
    return range(first, last + 1)


TRANSFER = [*span(0x01, 0x03), *span(0x08, 0x0B), *span(0x10, 0x13), *span(0x18, 0x1D),
            *span(0x20, 0x25), *span(0x28, 0x2B), *span(0x30, 0x37), *span(0x50, 0x52),
            *span(0x54, 0x57), *span(0x60, 0x62), 0x64, 0x65, *span(0x70, 0x73)]
NON_TRANSFER = [*span(0x01, 0x05), *span(0x10, 0x1B), *span(0x20, 0x27), *span(0x30, 0x33),
                *span(0x40, 0x47), *span(0x50, 0x53), *span(0x60, 0x62)]


def raw(data):
    chunks = [data[start:start + 255] for start in range(0, len(data), 255)]
    return "".join(f"R{len(chunk):02x}{chunk.hex()}" for chunk in chunks)


def send(*command):
    return raw(bytes([*command, 0]))


def wait(events):
    return f"W{events:02x}"


def start(panel, size=3):
    return f"P{panel:02x}" + send(0xE1, 0x34) + send(0x14, 0x34, size)


def load(rng, first, count):
    text = [rng.randrange(0x21, 0x100) for _ in range(count)]
    colors = [rng.choice([0x01, 0x02, 0x03, 0x80]) for _ in range(count)]
    return send(0x21, first, *text) + send(0x22, first, *colors)


def transfer_script(number, panel, size):
    rng = random.Random(number)
    script = start(panel, size) + load(rng, 1, 96) + send(0x31, 0x01, 1) + send(0x25, 0x06)
    # Line 2 is all Null, and so are parts of lines 1 and 3.
    script += load(rng, 1, 20) + load(rng, 53, 44)
    return script + "S" + send(0x31, number, CORRELATOR, 1) + "S F" + send(0x15, panel)


def non_transfer_script(number):
    script = start(1)
    for row in range(7):
        script += send(0x05, 0x80 | 1 << row, *[3 + 7 * plane + row for plane in range(4)])
        script += send(0x06, 0x80 | 1 << row, *[36 - 7 * plane - row for plane in range(4)])
    return script + send(0x32, number, CORRELATOR, 1, 3, 30, 19) + "S F"


def flashing_script():
    script = start(1) + send(0x3F, 0x20, *[0xA9] * 7) + send(0x40, 0x01, 0xDB)
    for first in span(1, 8):
        for line in range(4):
            attributes = [(first - 1) * 32 + line * 8 + column or 0x80 for column in range(8)]
            script += send(0x21, 1 + 24 * line, *b"\x01\x02Flash!")
            script += send(0x22, 1 + 24 * line, *attributes)
        script += send(0x31, 0x01, CORRELATOR) + "C01 F C02 F"
    return script


def housekeeping_script():
    script = "P01" + wait(1) + "F" + send(0xE1, 0x34) + send(0x11) + raw(bytes(250)) + wait(4)
    script += send(0x3E, 0x34, 0x03) + send(0x23, 1, 9, 2, 1) + send(0x24, 1, 9, 0x41, 0x42)
    for correlator in (1, CORRELATOR, 3):
        script += send(0x31, 0x50, correlator, 0xFF)
    script += wait(9) + send(0x33, 0x0E) + "F" + send(0xE0, 0x34) + send(0x15, 1) + wait(50)
    script += send(0x13, 0x34, 0x56, 0x78, 0x80, 0x80) + send(0x04, 9) + "F"
    return script + send(0x12, 0x34, 0x56, 0x78) + "F"


def noise_script():
    rng = random.Random(9008)
    codes = [0x04, 0x05, 0x06, 0x15, *span(0x21, 0x25), 0x31, 0x32, 0x33, 0x34, 0x3F, 0x40]
    script = start(1)
    for _ in range(150):
        parameters = [rng.randrange(rng.choice([0x08, 0x28, 0x100])) for _ in range(9)]
        script += send(rng.choice(codes), *parameters) + wait(1)
    return script + wait(2) + send(0x33, 0x03) + wait(20) + send(0x31, 1, CORRELATOR) + "F"


def cases(every_panel):
    """Yields a name, a script, and the bytes with which a run that got to its end has replied."""
    idle = bytes([0x00, 0x21, 0x80])
    for number in TRANSFER:
        # Only panel 1 acknowledges, and the others do different sums.
        for panel, size in PLACES if every_panel else [PLACES[number % len(PLACES)]]:
            yield (f"transfer effect {number:02X} on panel {panel} of {size}",
                   transfer_script(number, panel, size), COMPLETE + idle if panel == 1 else idle)
    for number in NON_TRANSFER:
        yield f"non-transfer effect {number:02X}", non_transfer_script(number), COMPLETE
    yield "every attribute on both clocks", flashing_script(), COMPLETE
    yield "sign-on, overflow, dump, queue and bus", housekeeping_script(), COMPLETE + b"\x00\xe0"
    yield "random commands", noise_script(), COMPLETE


def records(log):
    """The log's records as (kind, data), in a list for each power-on."""
    result, place = [[]], 0
    while place < len(log):
        kind = chr(log[place])
        end = place + 1 + LOG_SIZES.get(kind, len(log))
        if kind == "P":
            result.append([])
        result[-1].append((kind, log[place + 1:end]))
        place = end
    return result[1:]


def run_host(program, script):
    return subprocess.run([program], input=script.encode(), stdout=subprocess.PIPE,
                          check=True).stdout


def run_image(ucsim, image, script):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in").write_text(script)
        # -G runs until the image stops. SDCC 4.5's ucsim quits sooner if its own input ends.
        console, held_open = os.pipe()
        with open(console), open(held_open, "w"):
            subprocess.run([ucsim, "-t", "Z180", "-I", "if=rom[0x7fff],in=in,out=out", "-G",
                            Path(image).resolve()],
                           cwd=folder, stdin=console, capture_output=True, check=True, timeout=300)
        return Path(folder, "out").read_bytes()


def difference(host, image, ending):
    if not b"".join(data for kind, data in host if kind == "T").endswith(ending):
        return "the host build did not get to the end of the script"
    if len({data for kind, data in host if kind == "D"}) == 1:
        return "the effect changed nothing"
    for index, (ours, theirs) in enumerate(zip(host, image)):
        if ours != theirs:
            return f"record {index} ({ours[0]}) is {ours[1].hex()}, in ucsim {theirs[1].hex()}"
    if len(host) != len(image):
        return f"the host build wrote {len(host)} records, and the image {len(image)}"
    return None


def compare(ucsim, image, host_program, batch):
    """Yields the name of each case, and what is wrong with it or None."""
    script = "".join(script for _, script, _ in batch)
    ours = records(run_host(host_program, script))
    theirs = records(run_image(ucsim, image, script))
    for (name, _, ending), host, simulated in zip_longest(batch, ours, theirs, fillvalue=[]):
        yield name, difference(host, simulated, ending)


def main():
    ucsim, image, host_program = sys.argv[1:4]
    all_cases = list(cases(every_panel=sys.argv[4:] == ["--every-panel"]))
    print(f"1..{len(all_cases)}")
    failures = 0
    for first in range(0, len(all_cases), CASES_PER_RUN):
        results = compare(ucsim, image, host_program, all_cases[first:first + CASES_PER_RUN])
        for index, (name, problem) in enumerate(results, first + 1):
            print(f"{'not ok' if problem else 'ok'} {index} - {name}", flush=True)
            if problem:
                print(f"# {problem}")
                failures += 1
    sys.exit(1 if failures else 0)


if __name__ == "__main__":
    main()
