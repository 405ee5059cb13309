"""Short ways to write JSON Schemas."""

import json
from typing import Any

Json = dict[str, Any]

DAY = 86400
YEAR = 366 * DAY


def component(kind: str, name: str, value: Json) -> Json:
    """A reference that carries its target, until make.py moves that under `components`."""
    return {"$ref": f"#/components/{kind}/{name}", "$target": value}


def named(name: str, schema: Json) -> Json:
    return component("schemas", name, schema)


def said(description: str, schema: Json, **keywords: Any) -> Json:
    """The schema with a description, and with those of the keywords that have a value.

    A default is put in words. From the keyword, generators make a client that must send the field,
    or that sends it unasked, and a PATCH of the brightness would then switch the sign on.
    """
    if (default := keywords.pop("default", None)) is not None:
        description = f"{description} By default `{json.dumps(default)}`.".lstrip()
    more = {"description": description or None, **keywords}
    return {**schema, **{key: value for key, value in more.items() if value is not None}}


def string(description: str = "", **keywords: Any) -> Json:
    return said(description, {"type": "string"}, **keywords)


def boolean(description: str = "", default: bool | None = None) -> Json:
    return said(description, {"type": "boolean"}, default=default)


def integer(description: str = "", least: int | None = 0, most: int | None = None,
            **keywords: Any) -> Json:
    """Generators take a plain integer for 32 bits, which an id or a counter is past."""
    return said(description, {"type": "integer"}, minimum=least, maximum=most,
                format="int64" if most is None or most >= 2**31 else None, **keywords)


def number(description: str = "", least: float | None = None, most: float | None = None,
           **keywords: Any) -> Json:
    return said(description, {"type": "number"}, minimum=least, maximum=most, **keywords)


def choice(description: str, words: str, default: str | None = None) -> Json:
    return string(description, enum=words.split(), default=default)


def duration(description: str, least: float, most: float, default: float | None = None) -> Json:
    return said(f"{description} In seconds, or with units: `90s`, `1h30m`.",
                {"type": ["number", "string"]}, minimum=least, maximum=most, default=default)


def text(description: str = "", **keywords: Any) -> Json:
    """Something to show. A number or boolean is shown as written."""
    return said(description, {"type": ["string", "number", "boolean"]}, **keywords)


def array(description: str, items: Json, least: int | None = None, most: int | None = None) -> Json:
    return said(description, {"type": "array", "items": items}, minItems=least, maxItems=most)


def either(description: str, *schemas: Json) -> Json:
    return said(description, {"anyOf": list(schemas)})


def nullable(schema: Json) -> Json:
    if isinstance(schema.get("type"), str) and "enum" not in schema:
        return {**schema, "type": [schema["type"], "null"]}
    return {"anyOf": [schema, {"type": "null"}]}


def mapping(description: str, values: Json) -> Json:
    return said(description, {"type": "object", "additionalProperties": values})


def fields(description: str, members: Json, required: str = "") -> Json:
    """An object in a request, where an unknown member is refused."""
    return said(description, {"type": "object", "properties": members},
                required=required.split() or None, additionalProperties=False)


def record(description: str, always: Json, sometimes: Json | None = None,
           example: Json | None = None) -> Json:
    """An object in an answer, which a later version may add to."""
    rest = {name: schema for name, schema in (sometimes or {}).items() if name not in always}
    return said(description, {"type": "object", "properties": {**always, **rest}},
                required=list(always) or None, examples=example and [example])


NAME = named("Name", string("1 to 64 printable characters, with no `/`.", minLength=1, maxLength=64,
                            pattern="^[^/\\x00-\\x1f\\x7f]+$"))
DOT_ROWS = named("DotRows", array("Rows of dots from the top, with `#` for one that is lit.",
                                  string(pattern="^[#.]{5}$"), 7, 8))
