"""Watching a sign: its screen, its font, its keypad, and the stream of events."""

from answers import EXAMPLE_ID, ID, REASON, STATE, answer
from route import Route
from schema import (DOT_ROWS, array, boolean, choice, integer, named, nullable, number, record,
                    said, string)
from status import CELL_SIZE, KEYS, SIZE, STATUS

ROWS_OF_TEXT = array("One for each row, padded to the width.", string())
CODE = integer("The device's own code.", 0, 65535)
RGB = string(pattern="^#[0-9a-f]{6}$")

CELL = named("Cell", record("", {
    "char": string("The character. For a user character, the one that it represents, or U+FFFD if "
                   "that is unknown."),
    "code": CODE,
    "color": nullable(string("Null on a monochrome sign.", examples=["yellow"])),
    "blink": boolean(),
}, {"rows": said("The dots of a user character.", DOT_ROWS)},
    {"char": "H", "code": 72, "color": "yellow", "blink": False}))
SCREEN = named("Screen", record("", {
    **SIZE,
    "lit": boolean("False while the sign is dark."),
    "lines": ROWS_OF_TEXT,
    "cells": array("By row, then by column.", array("", CELL)),
}))
FONT = named("Font", record("", {
    "charset": string(),
    **CELL_SIZE,
    "characters": array("", record("", {"code": CODE, "char": nullable(string()),
                                        "rows": DOT_ROWS})),
}))
PICTURE = named("Picture", record("Every dot of the sign at one instant.", {
    **SIZE,
    **CELL_SIZE,
    "cell_gap": number("The space between cells, in dot pitches.", 0),
    "line_gap": number("The space between rows, in dot pitches.", 0),
    "round": boolean("Whether the dots are round."),
    "glows": boolean("Whether the dots give off light."),
    "background": said("The colour between the dots.", RGB),
    "palette": array("The first is the colour of a dot that is off.", RGB, 1, 256),
    "bits": integer("Bits for each dot.", None, enum=[1, 2, 4, 8]),
    "dots": string("Indexes into the palette, row after row of dots across the whole sign, highest "
                   "bits first, with no padding between rows.", contentEncoding="base64"),
}))
KEYPAD = named("Keypad", record("The keys that are down.", KEYS,
                                example={"keys": 9, "pressed": [0, 3]}))

EVENTS = {
    "screen": named("ScreenEvent", record("The text or a dot has changed.",
                                          {"lines": ROWS_OF_TEXT, "picture": PICTURE})),
    "delivery": named("DeliveryEvent", record("A write was accepted, or its state has changed.",
                                              {"id": ID, "state": STATE}, {"reason": REASON})),
    "link": STATUS,
    "keypad": named("KeypadEvent", record("A key has gone down or come up.", {
        **KEYS,
        "down": array("The keys that have just gone down.", integer("", 0, 15)),
        "up": array("Those that have just come up.", integer("", 0, 15)),
    }, example={"keys": 9, "pressed": [0, 3], "down": [3], "up": []})),
    "change": named("ChangeEvent", record("This part has changed, so fetch it again.", {
        "part": choice("", "pages messages queue values glyphs settings showing rotation")})),
    "missed": named("MissedEvent", record("The reader fell more than 32 KiB behind. The current "
                                          "state follows.",
                                          {"events": integer("How many it lost.")})),
}
STREAM = string("Each event's data is one line of JSON. `x-events` has its schema, by name.",
                examples=[f'event: delivery\ndata: {{"id":{EXAMPLE_ID},"state":"shown"}}\n\n'])

ROUTES = [
    Route("GET /screen", "getScreen", "Read the screen",
          "Reads a software sign that receives the same bytes as the real one, including a raw "
          "client's. For `lcdd`, it is the last frame sent.",
          answer("What is on the sign now.", SCREEN)),
    Route("GET /screen.txt", "getScreenText", "Read the screen as text",
          "It is blank while the sign is dark.",
          answer("A line for each row, padded to the width.", string(), "text/plain")),
    Route("GET /screen.png", "getScreenPicture", "Get a picture of the screen",
          "For an `<img>`, which can give the read-only token as `?token=`.",
          answer("The picture.", {"contentMediaType": "image/png"}, "image/png"), query={
              "pitch": integer("Pixels from dot to dot.", 2, 16, default=8),
              "t": string("Ignored: change it to make a browser load the picture again."),
          }),
    Route("GET /events", "getEvents", "Follow the events",
          "The current state comes first (`link`, `keypad` if there is one, and `screen`), and "
          "then each change. A slow reader skips screens. A comment every 15 s keeps proxies from "
          "closing the stream. Nothing is replayed after a reconnection.",
          answer("An endless stream of server-sent events.", {**STREAM, "x-events": EVENTS},
                 "text/event-stream"),
          query={"kinds": string("The events wanted, with commas between. By default, all.",
                                 examples=["screen,link"]),
                 "signs": string("Follows these signs instead, with commas between. Each event's "
                                 "`id` is then the name of its sign.", examples=["main"])}),
    Route("GET /font", "getFont", "Read the character set", "The sign's own characters.",
          answer("The font.", FONT)),
    Route("GET /keypad", "getKeypad", "Read the keypad", "A sign with no keypad gives a 404.",
          answer("The keys.", KEYPAD), errors=(404,)),
]
