"""Settings: power, brightness, the night, palettes, and what only some signs have."""

from answers import answer
from route import Body, Route
from schema import (YEAR, array, boolean, choice, duration, either, fields, integer, named,
                    nullable, number, record, said, string)
from sharing import HOURS, HOURS_IN_A_LINE, NEXT_DUE, SCHEDULE, WINDOWS

MIX = named("Mix", fields("The amounts of red and green in a yellow.",
                          {"red": integer("", 0, 100), "green": integer("", 0, 100)}, "red green"))
GRADIENT = named("Gradient", either(
    "A name from `/palettes`, one mix, or mixes from the top row of dots to the bottom.",
    string(examples=["plain", "sunset"]), MIX, array("", MIX, 1, 7)))
PALETTE = named("Palette", either(
    "The mixes for the two yellows. By default, `reverse_yellow` is `yellow` upside down.",
    GRADIENT, fields("", {"yellow": GRADIENT, "reverse_yellow": GRADIENT})))
PALETTES = {
    "palette": PALETTE,
    "buffered_palette": said("The palette that the buffered rolls and the "
                             "transposes change to.", PALETTE),
}

WALL_COLORS = "yellow red green off"
COLOR_SCHEME = {
    "normal": choice("The colour of steady text.", WALL_COLORS),
    "blink_on": choice("One colour of blinking text.", WALL_COLORS),
    "blink_off": choice("The other colour of blinking text.", WALL_COLORS),
    "blank_minutes": integer("It goes dark after this long with no traffic. 0 is never.", 0, 127),
    "blink_ms": integer("The blink time.", 33, 8500),
}

NIGHT = named("Night", either(
    "The hours in which the sign is dim or off. Giving only hours switches it off at night. "
    "`false` means no night schedule.",
    HOURS_IN_A_LINE, WINDOWS, {"const": False}, fields("", {
        **HOURS,
        "schedule": said("Several time windows, instead of the fields above.", SCHEDULE),
        "brightness": integer("The highest brightness at night.", 0, 100, default=0),
        "power": boolean("`false` is the same as a brightness of 0."),
        "wake": boolean("A critical message brings the daytime brightness back.", True),
    })))

OF_EVERY_SIGN = {
    "power": boolean("`false` blanks the sign, and writes wait.", True),
    "brightness": integer("In percent. 0 is the same as `power: false`.", 0, 100, default=100),
    "night": nullable(NIGHT),
    "message_ttl": nullable(duration(
        "The default `ttl` for new messages. It does not apply to held "
        "or critical ones.", 0.05, YEAR)),
}
OF_SOME_SIGNS = {
    **PALETTES,
    "auto_flash": boolean("`false` stops all flashing.", True),
    "auto_flash_ms": integer("How soon flashing resumes after a pixel effect.", 10, 2540,
                             default=40),
    "flash_hz": number("Flashes a second. By default, as configured.", 0.1, 20),
    "flash_hold": choice(
        "Holds the flash clock steady, except during a critical message. That stops DTR, so a "
        "QUICC-IDM board switches the sign off.", "running inactive active", "running"),
    "backlight": boolean("Whether an LCD is lit.", True),
    "cursor": fields("The module's cursor. Fields that you leave out are unchanged.", {
        "style": choice("", "off block underscore"), "blink": boolean(),
        "row": integer("", 1, 4), "column": integer("", 1, 124)}),
    "accessories": array("The module's switched outputs.", boolean(), most=3),
    "color_scheme": fields(
        "A wall display's colours. Fields that you leave out keep their earlier setting. Text is "
        "yellow unless `normal` has been set. Each write sends the whole scheme "
        "to the display.", COLOR_SCHEME),
}
ONE_LINE = {f"accessory_{line}": boolean("Sets this one of the `accessories`.")
            for line in (1, 2, 3)}
FIELDS = {**OF_EVERY_SIGN,
          **{name: nullable(schema) for name, schema in {**OF_SOME_SIGNS, **ONE_LINE}.items()},
          "power": nullable(OF_EVERY_SIGN["power"]),
          "brightness": nullable(OF_EVERY_SIGN["brightness"])}

SETTINGS = named("Settings", record(
    "The settings that this sign has.", OF_EVERY_SIGN,
    {**OF_SOME_SIGNS, **{name: FIELDS[name] for name in ("buffered_palette", "flash_hz")},
     "night_next_due": NEXT_DUE},
    {"power": True, "brightness": 40, "night": None, "message_ttl": None, "palette": "sunset"}))
ROWS_OF_MIXES = array("From the top row of dots.", MIX, 7, 7)

ROUTES = [
    Route("PATCH /settings", "patchSettings", "Change settings",
          "Changes only the settings that you give. `null` restores a default. Settings survive a "
          "restart. A setting that this sign does not have gives a warning.",
          body=Body("Settings", named("SettingsChange", fields("", FIELDS)), {
              "Dimmer": {"brightness": 40},
              "Dim at night": {"night": {"from": "22:00", "to": "07:00", "brightness": 10}},
              "A palette": {"palette": {"yellow": "orange",
                                        "reverse_yellow": [{"red": 20, "green": 100}]}},
              "A cursor": {"cursor": {"style": "underscore", "row": 2, "column": 1},
                           "accessories": [True, False, False]},
              "Wall colours": {"color_scheme": {"normal": "green", "blink_on": "red"}},
              "Back to defaults": {"brightness": None, "night": None, "palette": None},
          }, {**OF_EVERY_SIGN, **OF_SOME_SIGNS, **ONE_LINE})),
    Route("GET /settings", "getSettings", "Read the settings", "Defaults are included.",
          answer("The settings.", SETTINGS)),
    Route("GET /palettes", "listPalettes", "List the named palettes",
          "They work on signs that have the feature `palette`.",
          answer("Every named palette.", array("", named("NamedPalette", record(
              "", {"name": string(), "yellow": ROWS_OF_MIXES, "reverse_yellow": ROWS_OF_MIXES}))))),
]
