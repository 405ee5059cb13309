/* What the sign says of an alert, and of too many to show one by one. */
#include "daemon/alerts/wording.h"

#include "daemon/stage/item.h"

enum {
    STORM_EXAMPLES = 5
};

static const char *const severity_colors[SEVERITY_COUNT] = {"green", "yellow", "red"};

/* The sender's options outrank what the severity gives. */
static json_t *dress(const struct alert *alert, json_t *look)
{
    json_t *body = json_pack("{s:s, s:s}", "priority", priority_names[alert->severity], "color",
                             severity_colors[alert->severity]);
    json_object_update(body, look);
    return body;
}

json_t *wording_of_alert(const struct alert *alert, json_t *look)
{
    json_t *body = dress(alert, look);
    const char *between = *alert->name && *alert->summary ? "\n" : "";
    json_object_set_new(body, "text", json_sprintf("%s%s%s", alert->name, between, alert->summary));
    return body;
}

static json_t *count_line(const struct board *board)
{
    const char *more = board->count == BOARD_MAX ? "+" : "";
    size_t critical = board->counts[SEVERITY_CRITICAL];
    if (critical == 0 || critical == board->count)
        return json_sprintf("%zu%s %salerts", board->count, more, critical ? "critical " : "");
    return json_sprintf("%zu%s alerts, %zu critical", board->count, more, critical);
}

static json_t *example_line(const struct posting *posting)
{
    const struct alert *alert = &posting->alert;
    const char *between = *alert->name && *alert->summary ? ": " : "";
    const char *color = json_string_value(json_object_get(posting->look, "color"));
    return json_pack("{s:s++, s:s}", "text", alert->name, between, alert->summary, "color",
                     color ? color : severity_colors[alert->severity]);
}

json_t *wording_of_storm(const struct board *board)
{
    const struct posting *posting = board_next(board, NULL);
    json_t *body = dress(&posting->alert, posting->look);
    json_t *lines = json_pack("[o]", count_line(board));
    for (int i = 0; posting && i < STORM_EXAMPLES; i++, posting = board_next(board, posting))
        json_array_append_new(lines, example_line(posting));
    json_object_set_new(body, "lines", lines);
    return body;
}
