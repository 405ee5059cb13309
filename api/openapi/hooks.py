"""Integrations: monitoring tools' webhooks, one URL for other senders, and Prometheus's metrics."""

from answers import DRY_RUN, RECEIPT, answer
from content import CONTENT_OPTIONS
from route import Body, Route, scalar_parts
from schema import (NAME, YEAR, Json, array, choice, duration, either, integer, named, nullable,
                    record, said, string)
from sharing import MESSAGE_FIELDS

OPTIONS = {
    "source": said("Keeps two installations of one tool apart. Up to 31 bytes, with no `:`.", NAME),
    "ttl": duration("How long an alert lasts after it was last sent: by default 13 hours, or for "
                    "Uptime Kuma 24.", 0.05, YEAR),
    "priority": choice("For every alert, whatever its severity.", "info warning critical"),
    "duration": MESSAGE_FIELDS["duration"],
    **scalar_parts(CONTENT_OPTIONS),
}


def foreign(description: str, members: Json, required: str = "") -> Json:
    """The members that are read of another tool's object. The rest are ignored."""
    return said(description, {"type": "object", "properties": members},
                required=required.split() or None, additionalProperties=True)


ALERTS = Body("Alerts", foreign("", {
    "groupKey": string(),
    "truncatedAlerts": integer(),
    "alerts": array("", foreign("", {
        "status": choice("", "firing resolved"),
        "fingerprint": string("What tells alerts apart. Without it, the labels do."),
        "labels": foreign("", {name: string() for name in ("alertname", "severity", "instance")}),
        "annotations": foreign("The first of these that is given is shown.",
                               {name: string() for name in ("summary", "description", "message")}),
    }, "status labels")),
}, "alerts"), {
    status.title(): {"status": status, "alerts": [{
        "status": status, "fingerprint": "5c1f0a7e",
        "labels": {"alertname": "FreezerWarm", "severity": "critical"},
        "annotations": {"summary": "Freezer 2 is at -4 °C"}}]}
    for status in ("firing", "resolved")
}, forms=False)

HEARTBEAT = Body("Heartbeat", foreign("", {
    "heartbeat": nullable(foreign("Null for a notice, which is shown briefly.", {
        "status": integer("0 is down, 1 up, 2 pending and 3 maintenance.", 0, 3),
        "msg": string()}, "status")),
    "monitor": nullable(foreign("", {"id": integer(), "name": string()}, "id")),
    "msg": string("The text of a notice."),
}, "heartbeat"), {
    "Down": {"heartbeat": {"status": 0, "msg": "No route"}, "monitor": {"id": 4, "name": "Shop"}},
    "Up": {"heartbeat": {"status": 1, "msg": "200 - OK"}, "monitor": {"id": 4, "name": "Shop"}},
    "A test": {"heartbeat": None, "monitor": None, "msg": "Hall sign Testing"},
}, forms=False)

HELD = "Each alert that fires is a held message until it is resolved. A repeat prolongs it."

CARDS = array("", foreign("", {
    **{name: string() for name in ("pretext", "title", "text", "description", "fallback")},
    "color": {"type": ["string", "integer"]},
    "fields": array("", foreign("", {name: string() for name in ("title", "name", "value")})),
}))
OTHER_NAMES = {
    **{name: string("Another name for the text.")
       for name in ("content", "body", "msg", "description")},
    "subject": string("Another name for the title."),
    "type": string("Apprise's `success`, `warning` or `failure`: a colour and a priority."),
    "severity": string("A word for the priority, as in an alert."),
    "format": string("With `markdown` or `html`, markup is taken out of the text."),
}
NOTIFICATION = Body("Notification", foreign("", {
    "text": string("As Slack has it. Its markup is taken out, and so is that of `content`."),
    "message": string("As ntfy, Gotify and Apprise have it."),
    "title": string(),
    **OTHER_NAMES,
    "priority": {"type": ["string", "integer"],
                 "description": "A word; Gotify's 0 to 10; or beside a `topic`, ntfy's 1 to 5."},
    "topic": string(),
    "blocks": array("Slack's, shown in place of `text`.", foreign("", {})),
    "attachments": said("Slack's.", CARDS),
    "embeds": said("Discord's.", CARDS),
}), {
    "For Slack": {"text": "*Deploy* done", "username": "ci"},
    "For Discord": {"embeds": [{"title": "Door bell", "color": 0xFF0000}]},
    "For Gotify": {"title": "Pump", "message": "Stopped", "priority": 5},
})
NOTIFY_QUERY = {
    **scalar_parts(MESSAGE_FIELDS), **OTHER_NAMES,
    "text": string("Shown as it is, whatever the body says."),
    "ttl": duration("It is deleted this long after it was sent. The setting `message_ttl` can "
                    "shorten the default.", 0.05, YEAR, 3600),
    "markdown": string("With `yes`, markup is taken out of the text."),
}
NOTIFIED = answer("The message is accepted, or its wait is over, or this was a dry run.", named(
    "Notified", either("", *(
        record("", {"ok": {"const": True},
                    **{name: each["properties"][name] for name in each["required"]}},
               each["properties"])
        for each in (RECEIPT["$target"], DRY_RUN["$target"])))))
ANY_SENDER = ("Makes one message of what was meant for Slack, Discord, ntfy, Gotify or Apprise, or "
              "of plain text. It takes any path below its own, and a body of any type, and ignores "
              "what it does not know. ntfy's headers and Gotify's `X-Gotify-Key` are read.")


def post_and_put(path: str, name: str, summary: str, description: str, body: Body,
                 query: Json, ok: Json | None = None) -> list[Route]:
    return [Route(f"{method} {path}", name + suffix, summary + note, description, ok, body, query,
                  access="send")
            for method, suffix, note in [("POST", "", ""), ("PUT", "ByPut", ", by PUT")]]


ROUTES = [
    *post_and_put("/hooks/alertmanager", "alertmanagerHook", "Take Alertmanager's alerts", HELD,
                  ALERTS, OPTIONS),
    *post_and_put("/hooks/grafana", "grafanaHook", "Take Grafana's alerts", HELD, ALERTS, OPTIONS),
    *post_and_put("/hooks/uptime-kuma", "uptimeKumaHook", "Take Uptime Kuma's notifications",
                  "A monitor that is down is a held message until it is up.", HEARTBEAT, OPTIONS),
    *post_and_put("/hooks/notify", "notify", "Take a message from any sender", ANY_SENDER,
                  NOTIFICATION, NOTIFY_QUERY, NOTIFIED),
    Route("GET /hooks/notify", "notifyByGet", "Take a message from a sender that can only GET",
          "It needs the send token in the URL, so that a mere link cannot write.", NOTIFIED,
          query=NOTIFY_QUERY, access="link"),
    Route("GET /metrics", "getMetrics", "Read the metrics", "Of every sign, and of the daemon.",
          answer("In Prometheus's text format.", string(), "text/plain"), outside=True),
]
