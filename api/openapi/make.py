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

A sign's routes are under `/v1` for the default sign, and under `/v1/signs/{sign}` for any. Every
GET that reads also takes HEAD. On a path that lists no POST, POST stands for PUT, or else for
PATCH. A write answers 202 at once, unless it is asked to `wait`.

The schemas give each field's standard spelling, and the daemon takes more: a numeric string for a
number, any letter case in a choice, and `null` for a field that is left out. A body may be JSON,
plain text or a form, in UTF-8, UTF-16 or a declared `charset`, and its scalar fields may be in the
query instead. An unknown field is a 400. Answers may gain members in later versions.

A page, message, glyph, value or the settings can be written back as they were read: members such
as `id` and `state` are ignored.

A body may be 64 KiB (a webhook's 4 MiB), text 4,096 characters, and JSON 32 levels deep.

A daemon that listens only on loopback needs no token by default."""

SECURITY = {
    "bearer": {"type": "http", "scheme": "bearer",
               "description": "The full token; for a read the read-only one too, and for a "
                              "message or a webhook the send token."},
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
