"""Effects: the catalogue, the queue that plays them in order, and previews."""

from answers import ID, LAYOUT, REASON, STATE, answer
from content import CONTENT, LINES
from route import Body, Route
from schema import (DAY, Json, array, boolean, choice, duration, either, fields, integer, named,
                    record, said, string)
from settings import PALETTES
from sharing import PAGE_BODY
from watching import PICTURE

STEP_FIELDS = {
    **CONTENT,
    "cycles": integer("Of a non-transfer effect. Each of a fade goes the other way.", 1, 255),
    "from": integer("The contrast that a fade starts at. Below 3 needs `allow_unsafe`.", 1, 36),
    "to": integer("The contrast that a fade goes to. Below 3 needs `allow_unsafe`.", 1, 36),
    **PALETTES,
    "pause": duration("A pause after the rest of the step.", 0, DAY),
    "duration": duration("Another name for `pause`.", 0, DAY),
}
STEP = named("Step", fields(
    "One or more of these, in this order: a palette; content with its transfer effect, or else a "
    "non-transfer effect; a pause.", STEP_FIELDS))
REPEAT = either("How many times to play it. An endless sequence takes turns with those behind it.",
                integer("", 1, 1000000, default=1), {"const": "forever"})
RESTORE = boolean("When it ends, the sign goes back to its pages and its own light at once.")


def sequence_body(name: str, more: Json, examples: Json) -> Body:
    one_step = {**STEP_FIELDS, "repeat": REPEAT, "restore": RESTORE, **more}
    several = {"steps": array("", STEP, 1, 256), "repeat": REPEAT, "restore": RESTORE, **more}
    schema = either("", fields("One step.", one_step), fields("Several steps.", several, "steps"))
    return Body(name, named(f"New{name}", schema), examples, one_step, ("text", "Good morning"))


SEQUENCE = named("Sequence", record("A sequence in the queue.", {
    "id": ID,
    "state": STATE,
    "running": boolean(),
    "pass": integer("The pass that it is on.", 1),
    "step": integer("The step that it is on.", 1),
    "length_ms": integer("How long it takes."),
    "steps": array("As they were written.", STEP),
    "repeat": REPEAT,
}, {"reason": REASON, "restore": RESTORE,
    "selftest": boolean("Marks the self-test, whose steps are not listed.")},
    {"id": 9, "state": "queued", "running": True, "pass": 1, "step": 1, "length_ms": 2000,
     "steps": [{"text": "Sale", "pause": 2}], "repeat": 1}))

RANGE = named("Range", record("", {"min": integer(), "max": integer(), "default": integer()}))
EFFECT = named("Effect", record("", {
    "name": string(),
    "kind": choice("A transfer effect brings new content on. The others work on what is there.",
                   "transfer non-transfer"),
    "code": integer("Its EDF number, among those of its kind.", 0, 255),
    "description": string(),
    "parameters": record("Those that it takes.", {},
                         {name: RANGE for name in ("step_ms", "cycles", "from", "to")}),
    "steps": integer("On this sign, at the defaults."),
    "length_ms": integer("On this sign, at the defaults."),
    "support": choice("Whether the sign plays it, the daemon draws the like, or neither.",
                      "native imitated none"),
}))

PREVIEW = named("Preview", record("", {
    **LAYOUT,
    "length_ms": integer("How long the frames last."),
    "complete": boolean("False if it was cut short for its length."),
    "frames": array("A picture for each change.",
                    record("", {"at_ms": integer("Since the start."), "picture": PICTURE})),
}))

SEQUENCE_ID = said("", ID, examples=[9])

ROUTES = [
    Route("GET /effects", "listEffects", "List the effects",
          "With the parameters of each, and its length on this sign.",
          answer("Every effect.", array("", EFFECT))),
    Route("POST /queue", "enqueue", "Queue a step or a sequence",
          "A sequence is accepted whole or not at all. The queue holds 256 steps.",
          body=sequence_body("Sequence", {}, {
              "A fade": {"effect": "fade", "from": 36, "to": 3, "cycles": 2, "step_ms": 10},
              "A sequence": {"repeat": "forever", "steps": [
                  {"text": "Sale", "align": "center", "effect": "wipe-out", "pause": 1},
                  {"palette": "sunset", "effect": "buffered-roll-down", "cycles": 4}]},
          })),
    Route("GET /queue", "listQueue", "List the queue", "In the order of playing.",
          answer("Every sequence that has not ended.", array("", SEQUENCE))),
    Route("GET /queue/{id}", "getSequence", "Read a sequence", "One that has ended is a 404.",
          answer("The sequence.", SEQUENCE), item=SEQUENCE_ID),
    Route("DELETE /queue/{id}", "cancelSequence", "Cancel a sequence",
          "A running effect is cut short, and the light is put back.", item=SEQUENCE_ID),
    Route("DELETE /queue", "clearQueue", "Clear the queue",
          "Cancels every sequence, and takes away what they left on the sign."),
    Route("POST /selftest", "selftest", "Run the self-test",
          "Queues patterns for the rows, columns, colours, contrast, flash clocks and "
          "character set."),
    Route("POST /preview", "preview", "Preview a step or a sequence",
          "Plays it on a scratch software sign. The real one is not touched, so the read-only "
          "token will do.", answer("What the sign would show.", PREVIEW), access="read",
          body=sequence_body("Preview", {
              "over": either("What the sign shows beforehand.", LINES, PAGE_BODY.schema),
          }, {"A wipe": {"text": "After", "effect": "wipe-out", "over": "Before"}})),
]
