"""What many routes share: the answer to a write, the parameters of one, and the errors."""

from schema import (Json, array, boolean, choice, component, duration, either, integer, named,
                    record, said, string)

EXAMPLE_ID = 1798137807001
ID = integer("The write's id.", 1, examples=[EXAMPLE_ID])
STATE = named("State", choice(
    "`queued`: it is being sent. `waiting`: it is held up, and `reason` says why. `shown`: the "
    "sign acknowledged it. `sent`: it went to a device that cannot acknowledge. The other states "
    "mean that it ended without being shown.",
    "queued waiting shown sent superseded expired cancelled failed"))
REASON = string("Why it is not on the sign now. The manual lists every reason.",
                examples=["link down", "raw client", "power off", "higher priority"])
LAYOUT = {
    "lines": array("The text as it was laid out.", string()),
    "warnings": array("Anything that was changed or ignored.", string()),
}
RECEIPT_MEMBERS = {"id": ID, "state": STATE, **LAYOUT}

RECEIPT = named("Receipt", record(
    "A write that was accepted.", RECEIPT_MEMBERS, {"reason": REASON},
    {"id": EXAMPLE_ID, "state": "queued", "lines": ["Hello, world"], "warnings": []}))
DRY_RUN = named("DryRun", record(
    "What a write would have shown.", {"dry_run": {"const": True}, **LAYOUT},
    example={"dry_run": True, "lines": ["Hello, world"], "warnings": []}))

PROBLEM = named("Problem", record(
    "An error, as in RFC 9457. A refused request changes nothing. If the error came while waiting, "
    "it also has `id`, `state`, `lines` and `warnings`, and the write was accepted.",
    {"type": string(format="uri-reference"), "title": string(), "status": integer("", 400, 599),
     "detail": string("What is wrong, and how to correct it.")},
    {"field": string("The field at fault, as in `lines[0][2].color`."), **RECEIPT_MEMBERS,
     "reason": REASON},
    {"type": "about:blank", "title": "Bad Request", "status": 400, "field": "colr",
     "detail": '"colr" is not a known field or parameter: did you mean "color"?'}))

CONTROLS = {
    "wait": choice("`shown` delays the answer until the write has ended, in any state. `saved` "
                   "delays it until the change is on disk. A write that is never saved, such as a "
                   "value, then gets a 202 and a warning.",
                   "shown saved"),
    "timeout": duration("How long to wait. The default is 10 s plus the effect's length.", 0, 3600),
    "dry_run": boolean("Checks the request and lays out the text, but changes nothing.", False),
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
    403: error("Forbidden", "The token does not allow this, another site's page tried to write, or "
                            "no token is set and the `Host` is unknown."),
    404: error("NotFound", "There is no such sign or item."),
    409: error("Conflict", "It cannot be done in the sign's present state."),
    413: error("TooLarge", "The body or its text is over the limit."),
    415: error("Unreadable", "The body's type, charset or compression cannot be read."),
    429: error("Full", "There is no room for another item or connection.",
               {"Retry-After": "Seconds to wait before trying again."}),
    502: error("NoAnswer", "The sign did not answer correctly."),
    503: error("Unavailable", "A link is down, or the daemon is stopping."),
    504: error("TimedOut", "The wait timed out. The write stays accepted."),
    507: error("NotSaved", "The state could not be saved."),
}
