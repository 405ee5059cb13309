"""What many routes share: the answer to a write, the parameters of one, and the errors."""

from schema import (Json, array, boolean, choice, component, duration, either, integer, named,
                    record, said, string)

ID = integer("The number of the write.", 1)
STATE = named("State", choice(
    "`queued` is on its way, and `waiting` comes with a `reason`. `shown` means that the sign "
    "acknowledged it, and `sent` that it went to a device that cannot. The rest ended unseen.",
    "queued waiting shown sent superseded expired cancelled failed"))
REASON = string("Why it is not on the sign now.",
                examples=["link down", "raw client", "power off", "higher priority"])
LAYOUT = {
    "lines": array("The text as it was laid out.", string()),
    "warnings": array("What was changed to fit.", string()),
}
RECEIPT_MEMBERS = {"id": ID, "state": STATE, **LAYOUT}

RECEIPT = named("Receipt", record(
    "A write that was accepted.", RECEIPT_MEMBERS, {"reason": REASON},
    {"id": 7, "state": "queued", "lines": ["Hello, world"], "warnings": []}))
DRY_RUN = named("DryRun", record(
    "What a write would have shown.", {"dry_run": {"const": True}, **LAYOUT},
    example={"dry_run": True, "lines": ["Hello, world"], "warnings": []}))

PROBLEM = named("Problem", record(
    "An error, as in RFC 9457. A refused request changes nothing. An error that ends a wait has "
    "the members of a receipt too: that write was accepted.",
    {"type": string(format="uri-reference"), "title": string(), "status": integer("", 400, 599),
     "detail": string("The cause, and the cure.")},
    {"field": string("The field at fault, as in `lines[0][2].color`."), **RECEIPT_MEMBERS,
     "reason": REASON},
    {"type": "about:blank", "title": "Bad Request", "status": 400, "field": "colr",
     "detail": '"colr" is not a known field or parameter: did you mean "color"?'}))

CONTROLS = {
    "wait": choice("Defers the answer until the write has ended, in whatever state, or is on disk.",
                   "shown saved"),
    "timeout": duration("The longest wait: by default 10 s and the effect's length.", 0, 3600),
    "dry_run": boolean("Checks and lays out, and changes nothing.", False),
}


def answer(description: str, schema: Json, media_type: str = "application/json") -> Json:
    return {"description": description, "content": {media_type: {"schema": schema}}}


def with_headers(response: Json, headers: dict[str, str]) -> Json:
    return {**response, "headers": {name: said(meaning, {"required": True, "schema": string()})
                                    for name, meaning in headers.items()}}


def error(name: str, description: str, headers: dict[str, str] | None = None) -> Json:
    response = answer(description, PROBLEM, "application/problem+json")
    return component("responses", name, with_headers(response, headers) if headers else response)


WRITE_ANSWERS = {
    200: component("responses", "Ended", answer(
        "The wait is over, or this was a dry run.", either("", RECEIPT, DRY_RUN))),
    202: component("responses", "Accepted", answer("The write is accepted.", RECEIPT)),
}

ERRORS = {
    400: error("Invalid", "Broken JSON, an unknown field or parameter, or a value out of range."),
    401: error("Unauthorized", "The token is missing or wrong.",
               {"WWW-Authenticate": "The ways to give a token."}),
    403: error("Forbidden", "A token that does not allow this, a write from a foreign origin, or a "
                            "foreign `Host` while no token is set."),
    404: error("NotFound", "There is no such sign or item."),
    409: error("Conflict", "It cannot be done in the sign's present state."),
    413: error("TooLarge", "The body or its text is over the limit."),
    415: error("Unreadable", "The body's type, charset or compression cannot be read."),
    429: error("Full", "There is no room for another item or connection.",
               {"Retry-After": "Seconds to wait before trying again."}),
    502: error("NoAnswer", "The sign did not answer as it should."),
    503: error("Unavailable", "A link is down, or the daemon is stopping."),
    504: error("TimedOut", "The wait timed out. The write stays accepted."),
    507: error("NotSaved", "The state could not be saved."),
}
