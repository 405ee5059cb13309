"""Effects: the catalogue, the queue that plays them in order, and previews."""

from answers import EXAMPLE_ID, ID, LAYOUT, REASON, STATE, answer
from content import CONTENT, LINES
from route import Body, Route
from schema import (DAY, Json, array, boolean, choice, duration, either, fields, integer, named,
                    record, string)
from settings import PALETTES
from sharing import PAGE_BODY
from watching import PICTURE

STEP_FIELDS = {
    **CONTENT,
    "cycles": integer("How many times a non-transfer effect runs. A fade changes direction each "
                      "time.", 1, 255),
    "from": integer("The contrast that a fade starts at. Below 3 needs `allow_unsafe`.", 1, 36),
    "to": integer("The contrast that a fade goes to. Below 3 needs `allow_unsafe`.", 1, 36),
    **PALETTES,
    "pause": duration("A pause after the rest of the step.", 0, DAY),
    "duration": duration("Another name for `pause`.", 0, DAY),
}
STEP = named("Step", fields(
    "A step does up to three things, in this order. It sets a palette. It shows content with a "
    "transfer effect, or plays a non-transfer effect. It pauses.", STEP_FIELDS))
REPEAT = either("How many times to play it. An endless sequence takes turns with the sequences "
                "queued after it.",
                integer("", 1, 1000000, default=1), {"const": "forever"})
RESTORE = boolean("When it ends, the sign returns at once to its pages, brightness and palette.")


def sequence_body(name: str, more: Json, examples: Json) -> Body:
    one_step = {**STEP_FIELDS, "repeat": REPEAT, "restore": RESTORE, **more}
    several = {"steps": array("", STEP, 1, 256), "repeat": REPEAT, "restore": RESTORE, **more}
    schema = either("", fields("One step.", one_step), fields("Several steps.", several, "steps"))
    return Body(name, named(f"New{name}", schema), examples, one_step, ("text", "Good morning"))


SEQUENCE = named("Sequence", record("A sequence in the queue.", {
    "id": ID,
    "state": STATE,
    "running": boolean(),
    "pass": integer("Which repeat it is playing.", 1),
    "step": integer("Which step it is playing.", 1),
    "length_ms": integer("How long it takes."),
    "steps": array("The steps as you sent them.", STEP),
    "repeat": REPEAT,
}, {"reason": REASON, "restore": RESTORE,
    "selftest": boolean("Marks the self-test, whose steps are not listed.")},
    {"id": EXAMPLE_ID, "state": "queued", "running": True, "pass": 1, "step": 1, "length_ms": 2000,
     "steps": [{"text": "Sale", "pause": 2}], "repeat": 1}))

RANGE = named("Range", record("", {"min": integer(), "max": integer(), "default": integer()}))
EFFECT = named("Effect", record("", {
    "name": string(),
    "kind": choice("A transfer effect brings in new content. A non-transfer effect changes what is "
                   "already showing.",
                   "transfer non-transfer"),
    "code": integer("Its EDF number, among those of its kind.", 0, 255),
    "description": string(),
    "parameters": record("The parameters that it accepts.", {},
                         {name: RANGE for name in ("step_ms", "cycles", "from", "to")}),
    "steps": integer("On this sign, with the default parameters."),
    "length_ms": integer("On this sign, with the default parameters."),
    "support": choice("`native`: the sign plays it. `imitated`: the daemon draws something "
                      "similar. `none`: it is not available.",
                      "native imitated none"),
}))

PREVIEW = named("Preview", record("", {
    **LAYOUT,
    "length_ms": integer("How long the frames last. They continue for a second after the last "
                         "step, so that blinking can be seen."),
    "complete": boolean("False if the preview was cut short, at 30 s or at 512 KiB of frames."),
    "frames": array("A picture for each change, up to 25 a second.",
                    record("", {"at_ms": integer("Since the start."), "picture": PICTURE})),
}))

ROUTES = [
    Route("GET /effects", "listEffects", "List the effects",
          "Gives each effect's parameters, and its length on this sign.",
          answer("Every effect.", array("", EFFECT))),
    Route("POST /queue", "enqueue", "Queue a step or a sequence",
          "If any step is refused, none is queued. The queue holds up to 256 steps.",
          body=sequence_body("Sequence", {}, {
              "A fade": {"effect": "fade", "from": 36, "to": 3, "cycles": 2, "step_ms": 10},
              "A sequence": {"repeat": "forever", "steps": [
                  {"text": "Sale", "align": "center", "effect": "wipe-out", "pause": 1},
                  {"palette": "sunset", "effect": "buffered-roll-down", "cycles": 4}]},
          })),
    Route("GET /queue", "listQueue", "List the queue", "In the order in which they will play.",
          answer("Every sequence that has not ended.", array("", SEQUENCE))),
    Route("GET /queue/{id}", "getSequence", "Read a sequence", "One that has ended is a 404.",
          answer("The sequence.", SEQUENCE), item=ID),
    Route("DELETE /queue/{id}", "cancelSequence", "Cancel a sequence",
          "Stops its running effect, and restores the brightness and palette.", item=ID),
    Route("DELETE /queue", "clearQueue", "Clear the queue",
          "Cancels every sequence, and takes away what they left on the sign."),
    Route("POST /selftest", "selftest", "Run the self-test",
          "Queues patterns for the rows, columns, colours, contrast, flash clocks and "
          "character set."),
    Route("POST /preview", "preview", "Preview a step or a sequence",
          "Plays it on a separate software sign, which has this sign's size, values, glyphs and "
          "settings, but is always at full brightness. The real sign is not changed and may be "
          "down, and the read-only token is enough. Up to eight previews can "
          "run at once.", answer("What the sign would show.", PREVIEW), access="read",
          body=sequence_body("Preview", {
              "over": either("What the sign shows beforehand.", LINES, PAGE_BODY.schema),
          }, {"A wipe": {"text": "After", "effect": "wipe-out", "over": "Before"}})),
]
