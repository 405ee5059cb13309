"""Content: what pages, messages and queue steps all take."""

from schema import (NAME, YEAR, Json, array, boolean, choice, duration, either, fields, integer,
                    named, number, said, string, text)

COLOR = named("Color", choice("The two yellows differ only under a palette.",
                              "yellow red green reverse-yellow"))
ALIGNMENTS = "left center right"

STYLE = {
    "color": said("The colour, which is yellow by default.", COLOR),
    "blink": either("Makes the text blink: it goes dark while flash clock `a` or `b` is active. "
                    "`true` uses the clock in `flash_phase`.",
                    boolean(), choice("", "a b both")),
    "flash_color": said("A second colour, which alternates with `color`.", COLOR),
    "cursor": either("Each character alternates with a block, or with the glyph of this name.",
                     boolean(), NAME),
    "flash_phase": choice("The flash clock that the other fields follow.", "a b", "a"),
    "reveal": boolean("Shows as `?` while flash clock A is active."),
}

THRESHOLDS = array(
    "Styles that depend on the value. If several match, `equals` wins, and then the nearest bound.",
    named("Threshold", fields("A style, with bounds or with `equals`.", {
        **{bound: number() for bound in ("above", "at_least", "below", "at_most")},
        "equals": text("Compared without regard to the case of ASCII letters."),
        **STYLE,
    })), most=16)

STYLED_TEXT = named("StyledText", fields("Text whose style overrides the span's.", {
    "text": text(), **STYLE}))
REFERENCE = named("ValueReference", fields("Taken from a live value.", {"value": NAME}, "value"))

OF_LIVE_VALUE = {
    "missing": either("Shown when the value does not exist, or when a number is needed and the "
                      "value is a word such as `unavailable`. The "
                      "default is `--`.", text(), STYLED_TEXT),
    "stale": either("Shown instead of a stale value. The default is the `missing` text. Give a "
                    "style without `text` to keep showing the last value "
                    "in that style.", text(), STYLED_TEXT),
    "ttl": duration("The value is stale this long after it was set.", 0.001, YEAR),
    "thresholds": THRESHOLDS,
}
SCALE = number("Multiplies the value, before thresholds and rounding.", -1e15, 1e15)
PRECISION = choice("The smallest unit of time shown.", "seconds minutes hours days", "seconds")
SIZE = {
    "size": choice("`big` draws digits several rows high. Letters keep their size.",
                   "normal big", "normal"),
    "height": integer("How many rows big digits take. The default is the rows that other lines "
                      "leave free, up to 5.", 2, 16),
}


def range_end(description: str) -> Json:
    return either(f"{description} A number, or the name of a value.",
                  number("", -1e15, 1e15), NAME, REFERENCE)


def instant(description: str) -> Json:
    return either(f"{description}, a Unix time, or an ISO 8601 date or time. It is read back as "
                  "a date and time. A duration in a live value counts from when the value was set.",
                  {"type": ["number", "string"]}, REFERENCE)


def span(description: str, members: Json) -> Json:
    """The first member names its kind."""
    kind = next(iter(members))
    return named(f"{kind.title()}Span", fields(description, {
        **members,
        "width": integer("Pads or cuts the span to this many cells. It then never wraps.", 1, 256),
        "align": choice("Aligns the span within its `width`, or within the row if it has no "
                        "`width`.",
                        ALIGNMENTS),
        "overflow": choice("What happens to text that is longer than `width`. A scrolling span "
                           "without a `width` takes the rest of the row.", "clip scroll", "clip"),
        **STYLE,
    }, kind))


SPAN = named("Span", either(
    "A piece of a line.",
    text(),
    {"type": "null", "description": "Nothing."},
    span("Text with a style of its own.", {"text": text(), **SIZE}),
    span("A live value, redrawn as it changes.", {
        "value": NAME,
        "decimals": integer("Decimal places. By default a number is shown as written.", 0, 10),
        "scale": SCALE,
        "unit": text("Shown after the number, in its style and within its `width`. If the value "
                     "has its own unit, that is used instead, unless you set `scale` or `format`."),
        "format": choice("`duration` shows seconds as a countdown does. `bytes` shows `1.5 MB`, "
                         "and `binary-bytes` `1.4 MiB`.", "duration bytes binary-bytes"),
        "precision": PRECISION,
        **SIZE,
        **OF_LIVE_VALUE,
    }),
    span("A bar, accurate to one dot. By default it takes the rest of the row.", {
        "bar": {"type": ["number", "string"],
                "description": "A number, a percentage such as `70%`, or the name of a value."},
        "min": range_end("Where the bar is empty, by default 0."),
        "max": range_end("Where the bar is full, by default 1."),
        "scale": SCALE,
        "empty": either("Draws the empty part: `true` for a line, or a character to fill it with.",
                        boolean(), string(maxLength=1), STYLED_TEXT),
        **OF_LIVE_VALUE,
    }),
    span("A chart of a value's recent readings, one in each cell, with the newest on the right. By "
         "default it takes the rest of the row.", {
             "chart": NAME,
             "height": integer("In rows.", 1, 16, default=1),
             "min": range_end("The bottom, by default the lowest reading shown."),
             "max": range_end("The top, by default the highest reading shown."),
             "scale": SCALE,
             **OF_LIVE_VALUE,
         }),
    span("One of the shapes in `/glyphs`.", {"glyph": NAME}),
    span("The time.", {
        "clock": either("A `strftime` format, or `true` for `%H:%M`.",
                        string(maxLength=128), {"const": True}),
        "zone": string("An IANA time zone. By default, the daemon's.", examples=["Asia/Tokyo"]),
        "locale": string("A UTF-8 locale of the daemon's machine. By default, names are English.",
                         examples=["de_DE"]),
        **SIZE,
    }),
    span("The time left until something.", {
        "countdown": instant("A duration (`5m`), the next time of day (`17:30`)"),
        "precision": PRECISION,
        "done": text("Shown at the end, in place of zero."),
        **SIZE,
        **OF_LIVE_VALUE,
    }),
    span("The time since something.", {
        "since": instant("A duration ago (`5m`), `now`, the last time of day (`08:00`)"),
        "precision": PRECISION,
        **SIZE,
        **OF_LIVE_VALUE,
    }),
))

COLUMN = named("Column", fields("A column of a table.", {
    "width": either("A number of cells, `auto` to fit the widest entry, or `fill` for the space "
                    "that the other columns leave.",
                    integer("", 1, 256), choice("", "auto fill")),
    "align": choice("Aligns each cell's text.", ALIGNMENTS, "left"),
    "overflow": choice("What happens to text that is too long. It is cut, unless the content's "
                       "`overflow` is `scroll`.", "clip scroll"),
    **STYLE,
}))
COLUMNS = either(
    "Makes a table, in which a tab starts the next column. Give `auto`, or an entry for each "
    "column: an object, a width, or a short form such as `7:right:red`. In a string, separate the "
    "entries with commas.",
    string(examples=["auto", "5,fill:scroll,7:right"]),
    array("", either("", COLUMN, {"type": ["integer", "string"]}), most=16))

LINE = named("Line", either("A span, or a list of them.", SPAN, array("", SPAN)))
LINES = either("A list of lines from the top, or a single span. Use it instead of `text`.",
               array("", LINE, most=1024), SPAN)

CONTENT_OPTIONS = {
    **STYLE,
    "align": choice("Aligns each line in its row.", ALIGNMENTS, "left"),
    "valign": choice("Aligns the lines vertically on the sign.", "top middle bottom", "top"),
    "overflow": choice("What happens to text that does not fit. `page` shows one screenful after "
                       "another, `scroll` makes a ticker, and `clip` "
                       "cuts it off.", "page scroll clip", "page"),
    "columns": COLUMNS,
    "heading": integer("How many of the first lines stay on every screenful. A `title` counts as "
                       "one.", 0, 8, default=0),
    "effect": {"type": ["string", "integer"], "examples": ["scroll-left", "0x21"],
               "description": "A name from `/effects`, or its EDF number. With content, it must be "
                              "a transfer effect. The default is `direct`."},
    "step_ms": integer("The time for a step of the effect or ticker, rounded to tens.", 10, 2550),
}
CONTENT = {
    "text": text("The text, which may have several lines. It has no markup, but ANSI colour codes "
                 "become colours.",
                 maxLength=4096),
    "lines": LINES,
    "message": text("Another name for `text`.", maxLength=4096),
    "title": text("A line to show above the text.", maxLength=4096),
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
