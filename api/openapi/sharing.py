"""Pages and messages: pages stay and take turns, and messages interrupt them."""

from answers import EXAMPLE_ID, ID, REASON, STATE, answer
from content import CONTENT, EXAMPLES
from route import Body, Route, item_name
from schema import (NAME, YEAR, array, boolean, choice, duration, either, fields, named, nullable,
                    number, record, said, string)

DAYS = string(examples=["mon", "wed-fri", "weekdays", "weekends", "daily"])
SPAN_OF_HOURS = string(examples=["08:00-17:30", "9am-5pm"])
HOURS = {
    "date": string("One date or a range, with a year or for every year. By default, every date.",
                   examples=["2027-03-01", "2027-12-24..2027-12-26", "12-25", "12-24..01-02"]),
    "days": either("Names or ranges of days. By default, every day.", array("", DAYS), DAYS),
    "hours": either("A range of hours, instead of `from` and `to`.",
                    SPAN_OF_HOURS, array("", SPAN_OF_HOURS)),
    "from": string("A local time of day.", examples=["22:00"]),
    "to": string("Hours that cross midnight belong to the day that they begin on.",
                 examples=["06:00"]),
}
HOURS_IN_A_LINE = string(examples=["weekdays 8-17:30", "22:00-06:00", "12-25 09:00-12:00"])
WINDOW = named("Window", either("", HOURS_IN_A_LINE, fields("", HOURS)))
WINDOWS = array("The schedule applies during any of these windows.", WINDOW, 1, 32)
SCHEDULE = named("Schedule", either("Dates, days and local hours.", WINDOW, WINDOWS))
NEXT_DUE = nullable(string("When the schedule next starts. Null if it applies now, or never will "
                           "again.",
                           format="date-time"))

TIMES = {
    "duration": duration("How long it shows, or the length of each turn.", 0.05, YEAR, 10),
    "ttl": duration("It is deleted this long after it was written, shown or not.", 0.05, YEAR),
}
PAGE_FIELDS = {
    **CONTENT, **TIMES,
    "schedule": said("When the page takes part in the rotation.", SCHEDULE),
    "enabled": boolean("`false` hides the page until a write sets this to `true`.", True),
}
MESSAGE_FIELDS = {
    **CONTENT, **TIMES,
    "priority": choice("The highest priority shows, and messages of the same priority take turns. "
                       "A critical message interrupts a running effect.",
                       "info warning critical", "info"),
    "hold": boolean("It stays until it is deleted, and survives a restart.", False),
    "key": said("It replaces the message with the same key.", NAME),
}

STANDING = {"id": ID, "state": STATE, "showing": boolean("Whether it is on the sign now."),
            "duration": number("In seconds.")}
STANDING_AT_TIMES = {"reason": REASON, "expires_in": number("Seconds left of its `ttl`.", 0)}

PAGE = named("Page", record(
    "A page as you wrote it, with its current state.",
    {"name": NAME, "enabled": boolean(), **STANDING},
    {**STANDING_AT_TIMES, **PAGE_FIELDS, "next_due": NEXT_DUE,
     "due": boolean("Whether its schedule applies now.")},
    {"id": EXAMPLE_ID, "name": "main", "text": "Hello", "duration": 10, "enabled": True,
     "showing": True, "state": "shown"}))
MESSAGE = named("Message", record(
    "A message as you wrote it, with its current state.",
    {**STANDING, "priority": MESSAGE_FIELDS["priority"], "hold": MESSAGE_FIELDS["hold"]},
    {**STANDING_AT_TIMES, **MESSAGE_FIELDS,
     "alert": said("Present if a monitoring webhook made it, so that it ends when its alert is "
                   "resolved. It is ignored in a write.", {"const": True})},
    {"id": EXAMPLE_ID, "text": "Lunch is here", "priority": "info", "hold": False, "duration": 10,
     "showing": False, "state": "waiting", "reason": "higher priority"}))

NEEDS_CONTENT = "It needs one of `text`, `message` and `lines`, or a `title`."
PAGE_BODY = Body("Page", named("NewPage", fields(NEEDS_CONTENT, PAGE_FIELDS)), {
    **EXAMPLES,
    "On a schedule": {"text": "Canteen open", "duration": 5, "ttl": "30d",
                      "schedule": {"days": ["mon-fri"], "from": "11:30", "to": "14:00"}},
}, PAGE_FIELDS, ("text", "Hello, world"))
MESSAGE_BODY = Body("Message", named("NewMessage", fields(NEEDS_CONTENT, MESSAGE_FIELDS)), {
    "A notice": {"title": "Build 412", "message": "Passed", "color": "green", "ttl": "5m"},
    "An alarm": {"text": "Door open", "priority": "critical", "key": "door", "hold": True},
}, MESSAGE_FIELDS, ("text", "Lunch is here"))

PAGE_NAME = item_name("The page's name.", "lunch")
MESSAGE_ID = item_name("The `id` from the answer, or the message's `key`.", "door")

ROUTES = [
    Route("PUT /text", "putText", "Show text",
          "Writes the page named `main`, and turns the rotation to it.", body=PAGE_BODY),
    Route("POST /text", "postText", "Show text, by POST",
          "The same as PUT, for senders that can only POST.", body=PAGE_BODY),
    Route("DELETE /text", "deleteText", "Take the text away",
          "Deletes the page named `main`, if there is one."),
    Route("GET /pages", "listPages", "List the pages", "In the order of the rotation.",
          answer("Every page.", array("", PAGE))),
    Route("PUT /pages/{name}", "putPage", "Write a page",
          "Adds or replaces a page, without turning to it. A sign holds up to 256 pages, and they "
          "survive a restart.", body=PAGE_BODY, item=PAGE_NAME),
    Route("GET /pages/{name}", "getPage", "Read a page",
          "Gives its fields in their standard spelling.", answer("The page.", PAGE),
          item=PAGE_NAME),
    Route("PATCH /pages/{name}", "patchPage", "Change a page",
          "Changes only the fields that you give. `null` removes a field. Any of `text`, `message` "
          "and `lines` replaces the others. The `ttl` keeps running unless you give a new one.",
          body=Body("PageChange", named("PageChange", fields("", PAGE_FIELDS)), {
              "Disable it": {"enabled": False},
              "Rush hours": {"schedule": ["mon-fri 07:00-09:00", "mon-fri 17:00-19:00"]},
          }, PAGE_FIELDS, ("text", "Soup")), item=PAGE_NAME),
    Route("DELETE /pages/{name}", "deletePage", "Delete a page",
          "If it is on the sign, the next page takes its place.", item=PAGE_NAME),
    Route("POST /messages", "postMessage", "Post a message",
          "It interrupts the pages, which come back afterwards. A sign holds up to 256 messages of "
          "each priority.",
          body=MESSAGE_BODY, access="send"),
    Route("GET /messages", "listMessages", "List the messages",
          "In the order in which they will show.",
          answer("Every message that has not ended.", array("", MESSAGE))),
    Route("DELETE /messages", "clearMessages", "Clear the messages",
          "Deletes all messages, or only those that match. Deleting an alert's message deletes the "
          "alert too.",
          query={"priority": choice("Only those of this priority.", "info warning critical"),
                 "showing": boolean("Only the one on the sign or, with `false`, all the others.")}),
    Route("GET /messages/{id}", "getMessage", "Read a message", "One that has ended is a 404.",
          answer("The message.", MESSAGE), item=MESSAGE_ID),
    Route("DELETE /messages/{id}", "deleteMessage", "Dismiss a message",
          "What it interrupted comes back.", item=MESSAGE_ID),
]
