"""Integrations: monitoring tools' own webhooks, and metrics for Prometheus."""

from answers import answer
from content import CONTENT_OPTIONS
from route import Body, Route, scalar_parts
from schema import NAME, YEAR, Json, array, choice, duration, integer, nullable, said, string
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

ROUTES = [
    Route("POST /hooks/alertmanager", "alertmanagerHook", "Take Alertmanager's alerts", HELD,
          body=ALERTS, query=OPTIONS),
    Route("POST /hooks/grafana", "grafanaHook", "Take Grafana's alerts", HELD,
          body=ALERTS, query=OPTIONS),
    Route("POST /hooks/uptime-kuma", "uptimeKumaHook", "Take Uptime Kuma's notifications",
          "A monitor that is down is a held message until it is up.",
          body=HEARTBEAT, query=OPTIONS),
    Route("GET /metrics", "getMetrics", "Read the metrics", "Of every sign, and of the daemon.",
          answer("In Prometheus's text format.", string(), "text/plain"), outside=True),
]
