"""Rotation and backup: the order of the pages, and a copy of everything that a sign saves."""

from answers import answer
from route import Body, Route
from schema import (NAME, array, boolean, either, fields, integer, mapping, named, nullable, number,
                    record, said, string)

PAUSED = boolean("The sign stays on the current page. Messages still interrupt it.")
ROTATION = named("Rotation", record("", {
    "order": array("Every page, disabled ones too.", NAME),
    "current": said("The current page, even while a message covers it. A paused page also stays "
                    "current while a write to `/text` has its one turn.", nullable(NAME)),
    "paused": PAUSED,
}, example={"order": ["c", "a", "b"], "current": "a", "paused": False}))
CHANGES = {
    "order": either("These pages go first, and the rest keep their order. A listed page that "
                    "expires or is deleted gets its place back when it is written again.",
                    array("", NAME, most=256), string("One name, or several with commas.")),
    "current": said("Turns to this page now. The write is `shown` when the page is.", NAME),
    "paused": PAUSED,
}
TURNS = "This also works while paused. It skips pages that are disabled or outside their schedule."

SAVED = {"type": "object"}
BACKUP = named("Backup", record("Send it back unchanged. Later versions may change its parts.", {
    "format": integer("The state file's format. A later release reads every earlier format.", 1),
    "saved_at": number("When it was taken, in Unix time. Time since then counts towards each "
                       "`ttl`."),
    "settings": SAVED,
    "glyphs": mapping("", SAVED),
    "pages": array("", SAVED),
    "messages": array("The held ones.", SAVED),
    "alerts": array("", SAVED),
}, {"rotation": SAVED}))

ROUTES = [
    Route("GET /rotation", "getRotation", "Read the rotation",
          "Gives the order of the pages, the current page, and whether it is paused.",
          answer("The rotation.", ROTATION)),
    Route("PATCH /rotation", "patchRotation", "Order, turn or pause the rotation",
          "The order and the pause survive a restart. Turning to a page that is disabled or "
          "outside its schedule is a 409.",
          body=Body("Rotation", named("RotationChange", fields("", CHANGES)), {
              "Pause on a page": {"current": "main", "paused": True},
              "Put a page first": {"order": ["main"], "paused": False},
          }, CHANGES), errors=(409,)),
    Route("POST /rotation/next", "nextPage", "Turn to the next page", TURNS),
    Route("POST /rotation/previous", "previousPage", "Turn to the previous page", TURNS),
    Route("GET /backup", "getBackup", "Take a backup",
          "Pages and their rotation, held messages, alerts, glyphs and settings.",
          answer("All that this sign saves.", BACKUP)),
    Route("PUT /backup", "putBackup", "Restore a backup",
          "Replaces everything that this sign saves. If there is any error, nothing changes. "
          "Values, messages without `hold`, and the queue are kept. The body may be up to 192 MiB.",
          body=Body("Backup", BACKUP, {"One page": {
              "format": 2, "saved_at": 1797845130, "settings": {"brightness": 40}, "glyphs": {},
              "pages": [{"name": "main", "body": {"text": "Hello"}}], "messages": [], "alerts": [],
          }}, forms=False)),
]
