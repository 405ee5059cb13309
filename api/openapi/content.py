"""Content: what pages, messages and queue steps all take."""

from schema import (NAME, YEAR, Json, array, boolean, choice, duration, either, fields, integer,
                    named, number, said, string, text)

COLOR = named("Color", choice("The two yellows differ only under a palette.",
                              "yellow red green reverse-yellow"))
ALIGNMENTS = "left center right"

STYLE = {
    "color": said("The colour, which is yellow by default.", COLOR),
    "blink": either("Goes dark while that flash clock is active. `true` follows `flash_phase`.",
                    boolean(), choice("", "a b both")),
    "flash_color": said("Alternates with `color`.", COLOR),
    "cursor": either("Each character alternates with a block, or with the glyph of this name.",
                     boolean(), NAME),
    "flash_phase": choice("The flash clock that the other fields follow.", "a b", "a"),
    "reveal": boolean("Shows as `?` while flash clock A is active."),
}

THRESHOLDS = array(
    "Styles by value. Of those that hold, `equals` wins, and then the nearest bound.",
    named("Threshold", fields("A style, with bounds or with `equals`.", {
        **{bound: number() for bound in ("above", "at_least", "below", "at_most")},
        "equals": text("Compared without regard to the case of ASCII letters."),
        **STYLE,
    })), most=16)

OF_LIVE_VALUE = {
    "missing": text("Shown while there is no such value.", default="--"),
    "stale": text("Shown in place of a stale value. By default, as `missing`."),
    "ttl": duration("The value is stale this long after it was set.", 0.001, YEAR),
    "thresholds": THRESHOLDS,
}


def span(description: str, members: Json) -> Json:
    """The first member names its kind."""
    kind = next(iter(members))
    return named(f"{kind.title()}Span", fields(description, {
        **members,
        "width": integer("The cells that it is padded or cut to. It then never wraps.", 1, 256),
        "align": choice("With a `width`, the place inside it. Without, the place in the row.",
                        ALIGNMENTS),
        **STYLE,
    }, kind))


SPAN = named("Span", either(
    "A piece of a line.",
    text(),
    {"type": "null", "description": "Nothing."},
    span("Text with a style of its own.", {"text": text()}),
    span("A live value, redrawn as it changes.", {
        "value": NAME,
        "decimals": integer("For a number. By default it is shown as written.", 0, 10),
        **OF_LIVE_VALUE,
    }),
    span("A bar, drawn to the dot. By default it takes the rest of the row.", {
        "bar": {"type": ["number", "string"],
                "description": "A number, a percentage such as `70%`, or the name of a value."},
        "min": number("The bar is empty at this.", -1e15, 1e15, default=0),
        "max": number("The bar is full at this.", -1e15, 1e15, default=1),
        **OF_LIVE_VALUE,
    }),
    span("One of the shapes in `/glyphs`.", {"glyph": NAME}),
    span("The daemon's local time.", {
        "clock": either("A `strftime` format, or `true` for `%H:%M`.",
                        string(maxLength=128), {"const": True}),
    }),
    span("The time left until something.", {
        "countdown": {"type": ["number", "string"],
                      "description": "A duration (`5m`), a time of day (`17:30`), a Unix time, or "
                                     "an ISO 8601 date or instant. It is read back as an "
                                     "instant."},
        "precision": choice("The smallest unit shown.", "seconds minutes hours days", "seconds"),
        "done": text("Shown at the end, in place of zero."),
        "thresholds": THRESHOLDS,
    }),
))

LINE = named("Line", either("A span, or a list of them.", SPAN, array("", SPAN)))
LINES = either("The lines from the top, or one alone. In place of `text`.",
               array("", LINE, most=1024), SPAN)

CONTENT_OPTIONS = {
    **STYLE,
    "align": choice("The place of each line in its row.", ALIGNMENTS, "left"),
    "valign": choice("The place of the lines on the sign.", "top middle bottom", "top"),
    "overflow": choice("What becomes of text that does not fit: one screenful after another, a "
                       "ticker, or cut.", "page scroll clip", "page"),
    "effect": {"type": ["string", "integer"], "examples": ["scroll-left", "0x21"],
               "description": "A name from `/effects`, or its EDF number. With content it is a "
                              "transfer effect, and `direct` by default."},
    "step_ms": integer("The time for a step of the effect or ticker, rounded to tens.", 10, 2550),
}
CONTENT = {
    "text": text("Always literal, with line ends if you like. ANSI colour codes become colours.",
                 maxLength=4096),
    "lines": LINES,
    "message": text("Another name for `text`.", maxLength=4096),
    "title": text("A first line.", maxLength=4096),
    **CONTENT_OPTIONS,
}

EXAMPLES = {
    "Text": {"text": "Hello, world", "color": "green", "align": "center"},
    "A dashboard": {"lines": [
        ["Lab ", {"value": "temp", "width": 5, "align": "right", "decimals": 1,
                  "thresholds": [{"above": 30, "color": "red", "blink": True}]}, {"text": "°C"}],
        [{"bar": 0.7, "width": 16}, {"glyph": "arrow-up", "color": "red"}],
        [{"clock": "%a %H:%M"}, {"countdown": "4m", "done": "Tea", "align": "right"}],
    ], "effect": "scroll-left", "step_ms": 20},
}
