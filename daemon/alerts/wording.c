/* Builds the message for one alert, and the summary message for a storm of them. */
#include "daemon/alerts/wording.h"

#include <stdlib.h>

#include "daemon/alerts/location.h"
#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"
#include "daemon/stage/item.h"

enum {
    STORM_EXAMPLES = 5
};

static const char *const severity_colors[SEVERITY_COUNT] = {"green", "yellow", "red"};

/*
 * The sender's options override the severity's defaults. They are copied whole, because reading a
 * body rewrites it, and the pool may be saving them.
 */
static json_t *body_with_options(const struct alert *alert, json_t *style)
{
    json_t *body = json_pack("{s:s, s:s}", "priority", priority_names[alert->severity], "color",
                             severity_colors[alert->severity]);
    json_object_update_new(body, json_deep_copy(style));
    return body;
}

/* Its name, location and summary, or those of them that it has. */
static json_t *text_of(const struct alert *alert, const char *location, const char *between)
{
    const char *parts[] = {alert->name, location, alert->summary};
    struct buffer text = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        buffer_printf(&text, "%s%s", text.length > 0 && *parts[i] ? between : "", parts[i]);
    json_t *string = json_string(buffer_text(&text));
    buffer_finish(&text);
    return string;
}

static json_t *text_with_location(const struct alert *alert, const struct alert_set *alerts,
                                  const char *between)
{
    char *location = alert_location(alert, alerts);
    json_t *text = text_of(alert, location, between);
    free(location);
    return text;
}

json_t *wording_of_alert(const struct alert *alert, json_t *style)
{
    json_t *body = body_with_options(alert, style);
    json_object_set_new(body, "text", text_of(alert, "", "\n"));
    return body;
}

json_t *wording_of_firing(const struct firing_alert *firing, const struct alert_set *alerts)
{
    json_t *body = body_with_options(&firing->alert, firing->style);
    json_object_set_new(body, "text", text_with_location(&firing->alert, alerts, "\n"));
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

static json_t *example_line(const struct firing_alert *firing, const struct alert_set *alerts)
{
    const struct alert *alert = &firing->alert;
    const char *color = json_string_value(json_object_get(firing->style, "color"));
    return json_pack("{s:o, s:s}", "text", text_with_location(alert, alerts, ": "), "color",
                     color ? color : severity_colors[alert->severity]);
}

json_t *wording_of_storm(const struct alert_set *alerts)
{
    const struct firing_alert *firing = alert_set_next(alerts, NULL);
    json_t *body = body_with_options(&firing->alert, firing->style);
    json_t *lines = json_pack("[o]", count_line(alerts));
    for (int i = 0; firing && i < STORM_EXAMPLES; i++, firing = alert_set_next(alerts, firing))
        json_array_append_new(lines, example_line(firing, alerts));
    json_object_set_new(body, "lines", lines);
    return body;
}
