"""Values and glyphs: the live readings and the custom characters that content refers to by name."""

from answers import answer
from route import Body, Route, item_name
from schema import (DOT_ROWS, NAME, YEAR, array, boolean, duration, either, fields, integer,
                    mapping, named, nullable, number, record, said, string, text)

SCALAR = text("Text or a number. A number whose spelling JSON would change, such as 21.10, is "
              "returned as a string.",
              maxLength=256)
VALUE_FIELDS = {"value": SCALAR, "ttl": duration("It goes stale after this long.", 0.001, YEAR)}
NEW_VALUE = named("NewValue", fields("", VALUE_FIELDS, "value"))
VALUE = named("Value", record("A live value.", {
    "name": NAME,
    "value": SCALAR,
    "age": number("Seconds since it was set.", 0),
    "ttl": nullable(number("In seconds.", 0)),
    "stale": boolean("Whether it is older than its `ttl`."),
}, example={"name": "temp", "value": 21.5, "age": 12.4, "ttl": 300, "stale": False}))

DRAWING = named("Drawing", either(
    "7 or 8 rows of 5 dots, such as `#` for lit and `.` for dark: a list, or one text with line "
    "ends or commas. A row may also be a number.",
    array("", either("", string(), integer("", 0, 31)), 7, 8), string()))
FALLBACK = string("The character used instead in plain text, and on a sign that cannot draw the "
                  "glyph.")
GLYPH_FIELDS = {
    "rows": DRAWING,
    "alternate_rows": said("A second frame, which alternates with the first.", DRAWING),
    "fallback": said("", FALLBACK, default="*"),
}
CUP = [".#.#.", "#.#..", ".....", "#####", "###.#", "#####", ".##.."]
GLYPH = named("Glyph", record(
    "A shape with a name.",
    {"name": NAME, "built_in": boolean(), "rows": DOT_ROWS, "fallback": FALLBACK},
    {"alternate_rows": DOT_ROWS}, {"name": "cup", "built_in": False, "rows": CUP, "fallback": "U"}))

VALUE_NAME = item_name("The value's name.", "temp")
GLYPH_NAME = item_name("The glyph's name.", "cup")

ROUTES = [
    Route("PUT /values/{name}", "putValue", "Set a value",
          "Only the cells that show it are redrawn. A sign holds up to 1,024 values. They are not "
          "saved to disk.",
          body=Body("Value", NEW_VALUE, {"A reading": {"value": 21.5, "ttl": "5m"}},
                    VALUE_FIELDS, ("value", "21.5")), item=VALUE_NAME),
    Route("PATCH /values", "patchValues", "Set several values",
          "If any value is refused, none is set. With no body, the values are read from the query.",
          query={"ttl": duration("The `ttl` for each value that does not give one.", 0.001, YEAR)},
          body=Body("Values",
                    mapping("Values by name. `null` deletes one.",
                            either("", SCALAR, NEW_VALUE, {"type": "null"})),
                    {"Several": {"door": "shut", "cpu": {"value": 63, "ttl": 30}, "old": None}})),
    Route("GET /values", "listValues", "List the values", "In the order of their names.",
          answer("Every value.", array("", VALUE))),
    Route("GET /values/{name}", "getValue", "Read a value", "A stale value can still be read.",
          answer("The value.", VALUE), item=VALUE_NAME),
    Route("DELETE /values/{name}", "deleteValue", "Delete a value",
          "Spans that name it then show their `missing` text.", item=VALUE_NAME),
    Route("PUT /glyphs/{name}", "putGlyph", "Draw a glyph",
          "A sign holds up to 256 of your glyphs. They survive a restart, and replace built-in "
          "glyphs of the same name.",
          body=Body("Glyph", named("NewGlyph", fields("", GLYPH_FIELDS, "rows")), {
              "As numbers": {"rows": [0, 10, 31, 31, 14, 4, 0]},
              "Two frames": {"rows": CUP, "alternate_rows": [CUP[1], CUP[0], *CUP[2:]],
                             "fallback": "U"},
          }, GLYPH_FIELDS, ("rows", "\n".join(CUP))), item=GLYPH_NAME),
    Route("GET /glyphs", "listGlyphs", "List the glyphs", "Includes the built-in glyphs.",
          answer("Every glyph.", array("", GLYPH))),
    Route("GET /glyphs/{name}", "getGlyph", "Read a glyph",
          "Gives your glyph of that name, or else the built-in one.",
          answer("The glyph.", GLYPH), item=GLYPH_NAME),
    Route("DELETE /glyphs/{name}", "deleteGlyph", "Delete a glyph",
          "A built-in glyph cannot be deleted.", item=GLYPH_NAME, errors=(409,)),
]
