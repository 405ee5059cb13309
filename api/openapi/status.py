"""Status: the state of each sign, its link and the daemon, and who has the raw port."""

from answers import ID, answer
from content import COLOR
from route import Route
from schema import (NAME, array, boolean, choice, either, integer, mapping, named, nullable, number,
                    record, string)

SIZE = {"columns": integer("In cells.", 1), "rows": integer("In cells.", 1)}
CELL_SIZE = {"cell_width": integer("In dots.", 1), "cell_height": integer("In dots.", 1)}
TRAFFIC = {"bytes_sent": integer("To the sign."), "bytes_received": integer("From the sign.")}
KEYS = {"keys": integer("A bit for each key, from bit 0 at the top left.", 0, 65535),
        "pressed": array("The numbers of those bits that are set.", integer("", 0, 15))}
EDC_MODULE = {"version": integer("Its version word.", 0, 65535),
              "medium": choice("", "reflective-lcd backlit-lcd inverted-lcd vfd"),
              "module": choice("", "basic advanced")}

DETAILS = either(
    "What the driver has found out.",
    named("EdfDetails", record("", {
        "panels": integer(),
        "panel_versions": array("Null for a panel that has not answered.", nullable(integer())),
        "overspeeds": integer("How often an effect was too fast for the sign."),
        "refreshes": integer("How often the whole screen was sent again."),
    })),
    named("Qedd9008Details", record("", {
        "tiles": integer(), "alternative": boolean(), "contrast": nullable(integer("As last sent."))
    })),
    named("WallDisplayDetails", record("", {
        "model": string(), "address": string(), "software": choice("", "standard 6txt")})),
    named("EdcDetails", record("", {"resyncs": integer()}, {
        **EDC_MODULE, "glyphs_in_use": integer(), **KEYS,
        "answers": boolean("False for a module that is driven with no reply wire."),
    })),
    named("LcddDetails", record("", {
        "server_version": nullable(string("Null until LCDd has answered.")),
        "visible": boolean("False while LCDd shows another screen."),
    })),
)

OF_SIGN = {
    "name": NAME,
    **SIZE,
    "capabilities": named("Capabilities", record("What the sign can do.", {
        "colors": array("", COLOR),
        "features": array("", string(examples=["acknowledge", "effects", "palette", "keypad"])),
        "charset": string(),
        "user_glyphs": integer("How many user characters it has room for."),
        **CELL_SIZE,
    })),
    "showing": record("What is showing.",
                      {"kind": choice("", "nothing page message queue raw off")},
                      {"id": ID, "name": NAME, "key": NAME}),
    "night": boolean("Whether the night schedule applies now."),
    "pages": integer(),
    "messages": integer(),
    "queue_steps": integer(),
}
OF_LINK = {
    "link": choice("", "up down"),
    "driver": choice("", "edf qedd9008 walldisplay edc lcdd"),
    "device": string("The serial port, `tcp://HOST:PORT`, or `sim`."),
    "simulated": boolean("Whether it is the built-in software sign."),
    "baud": integer(),
    "flash_clock": choice("Where the flash clock comes from.", "dtr external software"),
    "standby": boolean("Whether the panels' power has been switched off."),
    "raw_client": nullable(string("The address of the client that holds the raw port.")),
    "details": DETAILS,
    "counters": named("Counters", record("Since the daemon started.", {
        **TRAFFIC,
        "wire_load": number("How busy the wire has been recently, from 0 to 1.", 0),
        "raw_turns": integer("How many raw clients have had the link."),
        "recoveries": mapping("How often the link was repaired, by cause.", integer()),
    })),
}
WHILE_DOWN = {
    "cause": string("While it is down: a fixed word for programs to test.", examples=["no-answer"]),
    "reason": string("While it is down: what is wrong."),
    "advice": string("While it is down: what to try."),
}
BROKER_CAUSE = {**WHILE_DOWN["cause"], "examples": [
    "connecting", "unknown-host", "unreachable", "no-answer", "untrusted", "tls-failed",
    "not-allowed", "refused", "hung-up", "lost"]}
OF_DAEMON = {
    "time": string("The local time that schedules follow.", format="date-time"),
    "time_zone": string("The zone's name, or else its abbreviation.", examples=["Europe/Paris"]),
    "store": nullable(named("Store", record("The state file. Null with no state directory.", {
        "ok": boolean("False while it cannot be written."),
        "path": string(),
        "unsaved": boolean("Whether a change is yet to be written."),
        "error": nullable(string()),
        "set_aside": nullable(record("A state file that could not be used.",
                                     {"file": nullable(string()), "reason": string()})),
    }))),
    "mqtt": nullable(named("Mqtt", record("The broker's connection. Null with no broker.", {
        "connection": choice("", "up down"),
        "broker": string(examples=["nas.local:1883"]),
        "tls": boolean(),
        "topic": string("What this sign's topics start with."),
        "groups": array("", string()),
        "dropped": integer("How many keypad events and errors were dropped because the broker was "
                           "slow. Up to 128 can wait."),
    }, {**WHILE_DOWN, "cause": BROKER_CAUSE}))),
    "version": string("The daemon's version."),
    "uptime": integer("In seconds."),
}
ALWAYS = {**OF_SIGN, **OF_LINK, **OF_DAEMON}
STATUS = named("Status", record("A sign, its link and the daemon.", ALWAYS, WHILE_DOWN))
LISTED = named("ListedStatus", record(
    "", {"default": boolean("Whether this is the sign under `/v1`."), **ALWAYS}, WHILE_DOWN))

CLIENT = named("RawClient", record("", {
    "address": string(),
    "seconds": number("How long it has waited, or held the port.", 0),
    **TRAFFIC,
    "sending": boolean("False once it has closed its sending side."),
}))
RAW = named("RawPort", record("", {
    "listen": nullable(string("Its address. Null if it is off.")),
    "holder": nullable(CLIENT),
    "waiting": array("In the order of their turns.", CLIENT),
}, example={"listen": "127.0.0.1:9009", "holder": None, "waiting": []}))

TRACE_ENTRY = named("TraceEntry", record("", {
    "ago": number("In seconds."),
    "direction": choice("", "sent received"),
    "hex": string("The bytes."),
    "meaning": string("The bytes, decoded."),
}))

ROUTES = [
    Route("GET /status", "getStatus", "Read the status",
          "While the link is down, it says why and what to try.", answer("The status.", STATUS)),
    Route("GET /v1/signs", "listSigns", "List the signs", "The default sign comes first.",
          answer("The status of each.", array("", LISTED, 1)), outside=True),
    Route("GET /healthz", "getHealth", "Check the health", "Answers 503 while any link is down.",
          answer("Every link is up.", record("", {"status": {"const": "ok"}})),
          access="public", outside=True),
    Route("GET /trace", "getTrace", "Read the last traffic on the wire", "The oldest comes first.",
          answer("The traffic.", array("", TRACE_ENTRY))),
    Route("GET /raw", "getRaw", "See who holds the raw port",
          "A client of the raw TCP port has the link to itself, and other writes wait.",
          answer("The raw port.", RAW)),
    Route("DELETE /raw", "deleteRaw", "Disconnect the raw client",
          "Drops any bytes that the client has not yet sent, and answers at once. The next waiting "
          "client then gets the port.",
          answer("Who was disconnected, if anyone.",
                 record("", {"disconnected": nullable(CLIENT)}))),
    Route("GET /openapi.json", "getReference", "Read this document",
          "It describes the daemon that serves it.",
          answer("An OpenAPI 3.1 document.", {"type": "object"}), outside=True),
]
