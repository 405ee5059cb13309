"""Draws the manual's pictures: the tutorial's steps, each script in examples/, and a ticker."""

import base64
import io

from PIL import Image, ImageColor, ImageDraw

from harness import tutorial
from harness.daemon import Daemon
from harness.manual import ROOT, run_example

PICTURES = ROOT / "docs/pictures"
PITCH = 4  # pixels from dot to dot
MARGIN = 3 * PITCH

INPUTS = {
    "departures": "12:05\tLeeds\tOn time\n12:17\tAylesbury Vale Parkway\tLate\n"
                  "12:31\tHull\tOn time\n",
    "now-playing": "83000000|205000000|The Examples|A song title that is too long for one row\n",
}
LOADS = (0.4, 0.6, 1.1, 2.4, 3.6, 3.1, 2.2, 1.3, 1.6, 1.9)

TICKER = "Hello from curl, MQTT and webhooks"
ANIMATION = {"lines": [
    [{"text": "ledsignd", "color": "red"}, {"clock": "%T", "align": "right"}],
    {"text": TICKER, "overflow": "scroll", "color": "green"},
    ["Disk ", {"bar": 0.62, "empty": True, "color": "green"}, " 62%"],
    [{"glyph": "warning", "color": "red", "blink": True}, " Door open",
     {"countdown": "5m", "align": "right"}],
]}
# A second's rest, and then one lap of the text and its gap, at five dots of 30 ms to a character.
ANIMATION_MS = 1000 + (len(TICKER) + 6) * 5 * 30


def photograph(daemon, name):
    image = Image.open(io.BytesIO(daemon.get("/v1/screen.png", pitch=PITCH).body))
    image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(
        PICTURES / f"{name}.png", optimize=True)


def photograph_example(name):
    with Daemon() as daemon:
        run_example(daemon.url, f"{name}.sh", INPUTS.get(name, ""))
        # Only the dashboard shows this value: it is a past for its chart.
        for load in LOADS:
            assert daemon.put("/v1/values/load", str(load), wait="shown").status < 300
        photograph(daemon, name)


def photograph_tutorial():
    with Daemon() as daemon:
        for step in tutorial.follow(daemon):
            if step.picture:
                photograph(daemon, step.picture)


def draw(picture):
    """A picture as docs/using/events.md describes it, in flat colours, which keeps a GIF small."""
    width = picture["columns"] * picture["cell_width"]
    height = picture["rows"] * picture["cell_height"]

    def place(x, y):
        return (MARGIN + round(PITCH * (x + x // picture["cell_width"] * picture["cell_gap"])),
                MARGIN + round(PITCH * (y + y // picture["cell_height"] * picture["line_gap"])))

    size = [edge + PITCH - 1 + MARGIN for edge in place(width - 1, height - 1)]
    image = Image.new("RGB", size, ImageColor.getrgb(picture["background"]))
    pen, data, bits = ImageDraw.Draw(image), base64.b64decode(picture["dots"]), picture["bits"]
    for dot in range(width * height):
        byte, bit = divmod(dot * bits, 8)
        color = picture["palette"][data[byte] >> (8 - bits - bit) & ((1 << bits) - 1)]
        left, top = place(dot % width, dot // width)
        pen.rectangle((left, top, left + PITCH - 2, top + PITCH - 2), color)
    return image


def animation():
    with Daemon() as daemon:
        answer = daemon.post("/v1/preview",
                             json={**ANIMATION, "duration": ANIMATION_MS / 1000 + 1})
    assert answer.status == 200 and not answer.json["warnings"], answer.text
    # From when the sign has been drawn to the end of the lap, so that it loops without a jump.
    frames = [frame for frame in answer.json["frames"]
              if 400 <= frame["at_ms"] < ANIMATION_MS + 100]
    times = [round(frame["at_ms"], -1) for frame in frames] + [ANIMATION_MS + 140]
    first, *rest = (draw(frame["picture"]) for frame in frames)
    first.save(PICTURES / "ticker.gif", save_all=True, append_images=rest, loop=0, optimize=True,
               duration=[end - start for start, end in zip(times, times[1:])])


if __name__ == "__main__":
    for script in sorted((ROOT / "examples").iterdir()):
        photograph_example(script.stem)
    photograph_tutorial()
    animation()
