"""Device commands: each device's own, as typed JSON, with their decoded replies."""

from answers import REASON, RECEIPT_MEMBERS, answer
from parts import DRAWING
from route import Body, Route
from schema import (DOT_ROWS, Json, array, boolean, choice, either, fields, integer, named, record,
                    string)
from settings import COLOR_SCHEME
from status import EDC_MODULE, KEYS, SIZE


def command(name: str, description: str, members: Json | None = None, required: str = "") -> Json:
    members = {"command": {"const": name}, **(members or {})}
    return {"title": name, **fields(description, members, f"command {required}")}


def one_or_more(description: str, least: int, most: int) -> Json:
    return either(description, integer("", least, most), array("", integer("", least, most)))


def characters(least: int, most: int) -> Json:
    return {"text": either("Text, or a list of codes.",
                           string(), array("", integer("", least, most))),
            "codes": one_or_more("The device's own numbers, in place of `text`.", least, most)}


PANEL = integer("", 1, 3)
CONTRAST = integer("Below 3 needs `allow_unsafe`.", 1, 36)
PLANES = {"rows": one_or_more("The rows of dots, from the top. By default, all.", 1, 7),
          **{plane: CONTRAST for plane in ("green1", "red2", "green2", "red1")}}
POSITION = {"position": integer("The first cell. A line has 24, whatever the size of the sign.",
                                1, 96, default=1)}
FILL = {**POSITION, "count": integer("How many cells to fill.", 1, 96)}
EDF_TEXT = characters(1, 255)
ATTRIBUTES = one_or_more(
    "Each is a sum: 1 red, 2 green, 4 blink on clock B, 8 blink on clock A, 16 flash the red bit, "
    "32 flash the green bit, 64 toggle the character, 128 swap the clocks. Red and green make "
    "yellow. Neither makes reverse yellow, which is 128 when it is steady.", 1, 255)
EFFECT = {"effect": {"type": ["string", "integer"], "description": "A name, or an EDF number."},
          "step_ms": integer("", 10, 2550, multipleOf=10)}
CHARACTER = {"character": integer("A user character.", 0, 31)}

EDF = named("EdfCommand", either(
    "For the driver `edf`. Text is in code page 437, and a number may be hex in a string, such as "
    '"0xDB". Text goes into the entry buffer, and stays hidden until a transfer effect. Contrasts '
    "ignore `brightness`. A list that starts with `flush-effect` interrupts the running effect.",
    command("request-id", "Asks which panels are there."),
    command("poll", "Asks a panel for its status.", {"panel": PANEL}, "panel"),
    command("reboot", "Restarts the panels."),
    command("configure", "Tells the panels how many there are.", {"panels": PANEL}, "panels"),
    command("scan-control", "Starts or stops the LED scan, by default on every panel. Stopping it "
            "needs `allow_unsafe`.",
            {"enabled": boolean(), "panel": PANEL}, "enabled"),
    command("set-contrast", "Sets the contrast. Below 3 needs `allow_unsafe`.",
            {"contrast": one_or_more("", 1, 36)}, "contrast"),
    command("set-plane-contrast", "Sets the contrast of colour planes, by row. A plane that you "
            "leave out is unchanged.", PLANES),
    command("set-buffered-contrast", "Sets the plane contrasts that an effect will change to.",
            PLANES),
    command("load-text", "Writes text into the entry buffer.",
            {**POSITION, **EDF_TEXT}),
    command("load-attributes", "Writes attributes into the entry buffer.",
            {**POSITION, "attributes": ATTRIBUTES}, "attributes"),
    command("fill-text", "Repeats a character in the entry buffer, and loads `text` after it.",
            {**FILL, "fill": EDF_TEXT["text"], **EDF_TEXT}, "count fill"),
    command("fill-attributes", "Repeats an attribute, and loads `attributes` after it.",
            {**FILL, "fill": integer("", 1, 255), "attributes": ATTRIBUTES}, "count fill"),
    command("flush-entry", "Clears the entry buffer.",
            {"text": boolean("", True), "attributes": boolean("", True),
             "with": choice("", "spaces null", "spaces")}),
    command("transfer-effect", "Brings the entry buffer on to the sign.", EFFECT, "effect"),
    command("non-transfer-effect", "Fades or rolls what is on the sign.",
            {**EFFECT, "cycles": integer("", 1, 255), "from": CONTRAST, "to": CONTRAST}, "effect"),
    command("flush-effect", "Drops the queued effect, or stops the running one.",
            {part: boolean("", True) for part in ("queued", "running", "acknowledge", "resync")}),
    command("auto-flash", "Sets how soon flashing resumes after an effect.",
            {"timeout_ms": integer("0 turns it off.", 0, 2540, multipleOf=10)}, "timeout_ms"),
    command("dump-characters", "Reads the shapes of the characters.",
            {"user": boolean("", True), "rom": boolean("", True)}),
    command("define-character", "Draws a user character. It lasts until a `reboot` command, or "
            "until a screen needs its place for a glyph.",
            {**CHARACTER, "rows": DRAWING}, "character rows"),
    command("copy-character", "Copies a shape into a user character.",
            {**CHARACTER, "source": integer("", 1, 255)}, "character source"),
    command("request-bus", "Makes the panels leave the bus to a peripheral, until "
            "`relinquish-bus`, the next write, or one minute has passed."),
    command("relinquish-bus", "Gives the bus back to the panels."),
    command("peripheral", "Sends a command to another device on the bus, and listens.",
            {"code": integer("", 0xE2, 255), "data": one_or_more("Up to 96 bytes.", 1, 255),
             "listen_ms": integer("", 10, 5000, default=100)}, "code"),
))

TILE_POSITION = {"position": integer("24 to a row.", 0, 476, multipleOf=4, default=0)}
QEDD9008 = named("Qedd9008Command", either(
    "For the driver `qedd9008`.",
    command("write-text", "Writes characters.", {**TILE_POSITION, **characters(32, 255)}),
    command("write-attributes", "Sets the style of a run of cells.", {
        **TILE_POSITION, "count": integer("", 1, 480),
        "color": choice("", "yellow red green", "yellow"),
        "clock_1": boolean(), "clock_2": boolean(), "reveal": boolean()}, "count"),
    command("set-contrast", "Sets the contrast. Below `min_contrast` needs `allow_unsafe`.",
            {"contrast": integer("", 64, 98)}, "contrast"),
))

WALL_DISPLAY = named("WallDisplayCommand", either(
    "For the driver `walldisplay`.",
    command("load-text", "Loads up to 48 characters, of which the second 24 are line 2. Code 2 "
            "starts blinking, and code 1 ends it.",
            {**characters(1, 255),
             "blink": boolean("Blinks the whole text. Without 6TXT, this uses one position of each "
                              "line.")}),
    command("show", "Makes every display show the text that it has loaded."),
    command("append", "Adds the loaded text to a 6TXT list."),
    command("set-colors", "Stores a colour scheme in the display, until the `color_scheme` "
            "setting changes.",
            {**COLOR_SCHEME, "store_model": boolean("Stores the width too.")}, "normal"),
))

WORD = integer("", 0, 65535)
PAIR = {"pair": integer("Register 2 × this, and the next.", 0, 7)}
REGISTERS = {"first": WORD, "second": WORD}
CONTROL_BITS = "power backlight cursor blink underscore keypad accessory_1 accessory_2 accessory_3"
EDC = named("EdcCommand", either(
    "For the driver `edc`. The keypad and the accessories need an advanced module.",
    command("display-control", "Sets switches. Any that you leave out are unchanged. An accessory "
            "line stays as set until the settings set it, or the daemon restarts.",
            {bit: boolean() for bit in CONTROL_BITS.split()}),
    command("cursor-address", "Moves the cursor. Line n starts at 128 × n, and glyph n at "
            "512 + 4 × n.",
            {"address": integer("", 0, 1023)}, "address"),
    command("reset-control", "Clears the screen, and sends the cursor home.",
            {"clear": boolean("", True), "home": boolean("", True)}),
    command("write-display", "Writes up to 512 characters at the cursor.",
            {**characters(0, 65535), "advance": boolean("", True)}),
    command("query-display", "Asks the module what it is."),
    command("restart-display", "Restarts the module. The daemon then restores its settings, "
            "glyphs and text."),
    command("read-keypad", "Asks which keys are down."),
    command("set-keypad-notify", "Sets whether the module reports keys without being asked.",
            {"enabled": boolean()}, "enabled"),
    command("read-accessory", "Reads two registers.", PAIR, "pair"),
    command("write-accessory", "Writes two registers.", {**PAIR, **REGISTERS}, "pair first second"),
))

COMMAND = named("Command", either("", EDF, QEDD9008, WALL_DISPLAY, EDC))
LIST = array("Sent in order. If a fault interrupts the list, it fails and is not repeated. "
             "Up to 32 lists can wait their turn.", COMMAND, 1, 256)

REPLY = named("Reply", record("A command's name, and the device's reply to it.", {
    "command": string(),
}, {
    "panels": array("For `request-id` and `reboot`.",
                    record("", {"panel": integer(), "version": integer()})),
    "panel": integer("For `poll`."),
    **{flag: boolean("For `poll`.") for flag in ("answered", "running", "queue_full")},
    "correlator": integer("For an effect: the number that identified it to the sign."),
    "completed": boolean("For an effect: false if it was cut short."),
    "characters": array("For `dump-characters`.",
                        record("", {"code": integer(), "rows": DOT_ROWS})),
    "reply": array("For `peripheral`: the bytes received.", integer("", 0, 255)),
    **SIZE, **EDC_MODULE, **KEYS, **REGISTERS,
}, {"command": "request-id", "panels": [{"panel": 1, "version": 106}]}))

ROUTES = [
    Route("POST /commands", "sendCommands", "Send the device's own commands",
          "It always waits for the replies, and has no dry run. If any command in a list is "
          "invalid, none is sent. What the commands draw stays until the next write.",
          answer("The commands have been carried out.", named("Replies", record(
              "", {**RECEIPT_MEMBERS, "replies": array("One for each command.", REPLY)},
              {"reason": REASON}))),
          Body("Commands", either("", COMMAND, LIST, fields("", {"commands": LIST}, "commands")), {
              "Ask the panels for edf": {"command": "request-id"},
              "Text for edf": [{"command": "flush-entry"}, {"command": "load-text", "text": "Hi"},
                               {"command": "transfer-effect", "effect": "direct"}],
              "Text for qedd9008": {"command": "write-text", "position": 24, "text": "Hi"},
              "Text for walldisplay": [{"command": "load-text", "text": "Hi"}, {"command": "show"}],
              "Ask the module for edc": {"commands": [{"command": "query-display"},
                                                      {"command": "read-keypad"}]},
          }), errors=(409, 502)),
]
