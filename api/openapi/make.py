#!/usr/bin/python3 -B
"""Joins the subjects in this folder into the API's reference: make.py VERSION OUTPUT.json"""

import json
import sys
from pathlib import Path
from typing import Any

import commands
import effects
import hooks
import page
import parts
import rotation
import route
import settings
import sharing
import status
import watching
from schema import Json

SUBJECTS = [sharing, rotation, parts, settings, effects, watching, status, commands, hooks, page]

INTRODUCTION = """\
ledsignd turns a serial LED sign into a network service.

## Routes

A sign's routes are under `/v1` for the default sign, and under `/v1/signs/{sign}` for any sign.
Every GET that reads also accepts HEAD. On a path that lists no POST, POST acts as PUT, or else as
PATCH. A write answers 202 at once, unless you ask it to `wait`. Percent-encode names as UTF-8. They
are normalised to NFC, so `café` is one name however it is typed.

A daemon that listens only on loopback needs no token by default.

## Bodies

- `application/json` and any `+json` type are read as JSON, and any `text/` type as text.
- `multipart/form-data` is a form. A part may be a file.
- With a form type, `application/octet-stream` or no type, the body decides. It is JSON if it starts
  with `{"`. It is a form if it starts with a field's name and `=`, or if it consists of
  `name=value` pairs that include a field. Anything else is text, and is not URL-decoded.
- On a route that takes no text, such a body is JSON if it starts with `{` or `[`, or else a form.
- Any other type, or a compressed body, gets a 415.

Plain text, or a JSON string, number or boolean, fills the field that the route's `text/plain` body
names. Empty text blanks a page or a value. A JSON list fills `lines` for a page or message, `steps`
for the queue, `rows` for a glyph, and `order` for the rotation.

Fields may also be in the query. If the body has the same field, the body wins, with a warning. In a
query or form, write a list or object as JSON, or repeat the field: `lines=One&lines=Two`. Any other
repeated field gets a 400, and so does an unknown field.

The schemas give each field's standard spelling. The daemon also accepts a numeric string for a
number, any letter case in a choice, and `null` for a field that is left out. You can write back a
page, message, glyph, value or the settings as you read them: fields such as `id` and `state` are
ignored. Answers may gain fields in later versions.

## Encodings

A byte-order mark (UTF-8, UTF-16 or UTF-32) decides the encoding. Otherwise the declared `charset`
does, which may be any that iconv knows. ISO-8859-1 is read as Windows-1252. Bytes that do not match
the declared encoding get a 400. Undeclared bytes that are not UTF-8 are read as Windows-1252, with
a warning. CRLF is a line end, and one final line end is ignored.

## Limits

A body may be 64 KiB, text 4,096 characters, and JSON 32 levels deep. A webhook's body may be 4 MiB,
and a fifth large one at once gets a 429. The request line and each header may be 8 KiB, and about
15 KiB together. Beyond that the answer is a 414 or 431, which is not JSON.

There may be 256 connections. One address may have `http.client_connections` of them, and loopback
at least 224. Another connection gets a 429, or under TLS is closed. A client has `http.timeout` for
each of sending the request line, sending the rest, and reading the answer. That limit does not
apply while a request waits, or to an event stream that is being read.

A reload ends the event streams if a token has changed. It closes every connection if the TLS
certificate has changed."""

SECURITY = {
    "bearer": {"type": "http", "scheme": "bearer",
               "description": "The full token. The read-only token also works for reads, and the "
                              "send token for messages and webhooks."},
    "basic": {"type": "http", "scheme": "basic",
              "description": "Any token as the password, with any user name."},
    "query": {"type": "apiKey", "in": "query", "name": "token",
              "description": "The read-only token or the send token, but never the full one."},
}


def place(value: Json, name: str, kind: str, components: Json) -> str:
    """Adds a component, and gives its name. Routes may each have a parameter of one name."""
    shelf = components.setdefault(kind, {})
    key, number = name, 1
    while shelf.setdefault(key, value) != value:
        if kind != "parameters":
            sys.exit(f"Two different {kind} are named {name}")
        number += 1
        key = f"{name}.{number}"
    return key


def gather(node: Any, components: Json) -> Any:
    """A copy in which each reference's target has been moved to `components`."""
    if isinstance(node, list):
        return [gather(item, components) for item in node]
    if not isinstance(node, dict):
        return node
    copy = {key: gather(value, components) for key, value in node.items()}
    if "$target" in copy:
        kind, name = copy["$ref"].split("/")[2:]
        copy["$ref"] = f"#/components/{kind}/{place(copy.pop('$target'), name, kind, components)}"
    return copy


def document(version: str) -> Json:
    """A subject's docstring is its tag: the name, a colon, and what it is about."""
    tags = [str(subject.__doc__).split(": ", 1) for subject in SUBJECTS]
    routes = {name: subject.ROUTES for (name, _), subject in zip(tags, SUBJECTS)}
    components: Json = {"securitySchemes": SECURITY}
    return {
        "openapi": "3.1.0",
        "info": {"title": "ledsignd", "version": version, "description": INTRODUCTION},
        "servers": [{"url": ".", "description": "Wherever this document came from."}],
        "tags": [{"name": name, "description": about[0].upper() + about[1:]}
                 for name, about in tags],
        "paths": gather(route.paths(routes), components),
        "components": components,
    }


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    text = json.dumps(document(sys.argv[1]), ensure_ascii=False, separators=(",", ":"))
    Path(sys.argv[2]).write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
