"""Integrations: monitoring tools' webhooks, one URL for other senders, and Prometheus's metrics."""

from answers import DRY_RUN, RECEIPT, answer
from content import CONTENT_OPTIONS
from route import Body, Route, scalar_parts
from schema import (NAME, YEAR, Json, array, choice, duration, either, integer, named, nullable,
                    record, said, string)
from sharing import MESSAGE_FIELDS

OPTIONS = {
    "source": said("A name that keeps two installations of one tool apart: up to 31 bytes, with no "
                   "`:`. The default is the last word of the route. A message's key is this, a "
                   "colon, and the alert's fingerprint or the monitor's id.", NAME),
    "ttl": duration("How long an alert lasts after it was last sent. Time while the daemon is "
                    "stopped counts. The default is 13 hours, or 24 for Uptime Kuma.", 0.05, YEAR),
    "priority": choice("One priority for every alert, whatever its severity.",
                       "info warning critical"),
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
        "fingerprint": string("Identifies the alert. If it is missing, the labels are used."),
        "labels": foreign("", {name: string() for name in ("alertname", "severity", "instance")}),
        "annotations": foreign("The first one present is shown. `summary` is cut at 256 bytes, and "
                               "the others at 96.",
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

HELD = ("Each firing alert becomes a held message until it is resolved. A repeat restarts its "
        "`ttl`. The answer describes the message for the worst alert in the body. Alerts cut by "
        "`max_alerts` are not counted. An unknown option is ignored, with a warning. An alert's "
        "message gets a new `id` when the daemon restarts, so refer to it by its `key`.")

CARDS = array("", foreign("", {
    **{name: string() for name in ("pretext", "title", "text", "description", "fallback")},
    "color": {"type": ["string", "integer"]},
    "fields": array("", foreign("", {name: string() for name in ("title", "name", "value")})),
}))
OTHER_NAMES = {
    **{name: string("Another name for the text.")
       for name in ("content", "body", "msg", "description")},
    "subject": string("Another name for the title."),
    "type": string("Apprise's `success`, `warning` or `failure`. Sets the colour and priority."),
    "severity": string("Sets the priority, as an alert's `severity` does."),
    "format": string("With `markdown` or `html`, markup is taken out of the text."),
}
NOTIFICATION = Body("Notification", foreign("", {
    "text": string("Slack's text. Markup is removed from it, and from `content`."),
    "message": string("The text from ntfy, Gotify or Apprise."),
    "title": string(),
    **OTHER_NAMES,
    "priority": {"type": ["string", "integer"],
                 "description": "A word, or Gotify's 0 to 10. With a `topic`, ntfy's 1 to 5."},
    "topic": string(),
    "blocks": array("Slack's blocks, which are shown instead of `text`.", foreign("", {})),
    "attachments": said("Slack's cards, shown after the text, in the nearest colour that the sign "
                        "has.", CARDS),
    "embeds": said("Discord's cards, shown in the same way.", CARDS),
}), {
    "For Slack": {"text": "*Deploy* done", "username": "ci"},
    "For Discord": {"embeds": [{"title": "Door bell", "color": 0xFF0000}]},
    "For Gotify": {"title": "Pump", "message": "Stopped", "priority": 5},
})
NOTIFY_QUERY = {
    **scalar_parts(MESSAGE_FIELDS), **OTHER_NAMES,
    "text": string("Shown unchanged, instead of any text in the body."),
    "ttl": duration("It is deleted this long after it was sent. The setting `message_ttl` can "
                    "shorten the default.", 0.05, YEAR, 3600),
    "markdown": string("With `yes`, markup is taken out of the text."),
    "answer": string("For a client that rejects the usual answer, which is the one described here. "
                     "`slack` gives the plain text `ok`. `ntfy` gives `id` as a string, with "
                     "`time`, `event` and `topic`. Errors and dry runs do not change."),
}
NOTIFIED = answer("The message is accepted, or its wait is over, or this was a dry run.", named(
    "Notified", either("", *(
        record("", {"ok": {"const": True},
                    **{name: each["properties"][name] for name in each["required"]}},
               each["properties"])
        for each in (RECEIPT["$target"], DRY_RUN["$target"])))))
ANY_SENDER = ("Turns plain text, or a notification for Slack, Discord, ntfy, Gotify or Apprise, "
              "into one message. It accepts any `Content-Type`, reads ntfy's headers, and ignores "
              "unknown fields. A sender may add to the path. The send token may also be a segment "
              "of that path, or Gotify's `X-Gotify-Key`. Fields such as `token` and `password` "
              "are never shown, and the login in a URL becomes `***`. The answer is a 200 with a "
              "numeric `id`. A sender that expects a 204, the bare word `ok` or a text `id` "
              "reports a failure, although its message is shown.")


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
                  "A monitor that is down becomes a held message until it is up.",
                  HEARTBEAT, OPTIONS),
    *post_and_put("/hooks/notify", "notify", "Take a message from any sender", ANY_SENDER,
                  NOTIFICATION, NOTIFY_QUERY, NOTIFIED),
    Route("GET /hooks/notify", "notifyByGet", "Take a message from a sender that can only GET",
          "The send token must be in the URL. Otherwise any link could write to the sign.",
          NOTIFIED, query=NOTIFY_QUERY, access="link"),
    Route("GET /metrics", "getMetrics", "Read the metrics",
          "They cover every sign, and the daemon. A link is named after its first sign, and its "
          "counters restart if a reload changes it.",
          answer("In Prometheus's text format.", string(), "text/plain"), outside=True),
]
