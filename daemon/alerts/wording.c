/* What the sign says of an alert, and of too many to show one by one. */
#include "daemon/alerts/wording.h"

#include "daemon/stage/item.h"

enum {
    STORM_EXAMPLES = 5
};

static const char *const severity_colors[SEVERITY_COUNT] = {"green", "yellow", "red"};

/* The sender's options outrank what the severity gives. */
static json_t *body_with_options(const struct alert *alert, json_t *style)
{
    json_t *body = json_pack("{s:s, s:s}", "priority", priority_names[alert->severity], "color",
                             severity_colors[alert->severity]);
    json_object_update(body, style);
    return body;
}

json_t *wording_of_alert(const struct alert *alert, json_t *style)
{
    json_t *body = body_with_options(alert, style);
    const char *between = *alert->name && *alert->summary ? "\n" : "";
    json_object_set_new(body, "text", json_sprintf("%s%s%s", alert->name, between, alert->summary));
    return body;
}

static json_t *count_line(const struct alert_set *alerts)
{
    const char *more = alerts->count == ALERT_SET_MAX ? "+" : "";
    size_t critical = alerts->counts[SEVERITY_CRITICAL];
    if (critical == 0 || critical == alerts->count)
        return json_sprintf("%zu%s %salerts", alerts->count, more, critical ? "critical " : "");
    return json_sprintf("%zu%s alerts, %zu critical", alerts->count, more, critical);
}

static json_t *example_line(const struct firing_alert *firing)
{
    const struct alert *alert = &firing->alert;
    const char *between = *alert->name && *alert->summary ? ": " : "";
    const char *color = json_string_value(json_object_get(firing->style, "color"));
    return json_pack("{s:s++, s:s}", "text", alert->name, between, alert->summary, "color",
                     color ? color : severity_colors[alert->severity]);
}

json_t *wording_of_storm(const struct alert_set *alerts)
{
    const struct firing_alert *firing = alert_set_next(alerts, NULL);
    json_t *body = body_with_options(&firing->alert, firing->style);
    json_t *lines = json_pack("[o]", count_line(alerts));
    for (int i = 0; firing && i < STORM_EXAMPLES; i++, firing = alert_set_next(alerts, firing))
        json_array_append_new(lines, example_line(firing));
    json_object_set_new(body, "lines", lines);
    return body;
}
