/*
 * Reads a notification's text, title, priority and colour. Each is taken from the query, or else
 * from ntfy's headers, or else from the body. Only the fields named in this file are shown, so a
 * token in another field never reaches the sign.
 */
#include "api/hooks/notification.h"

#include <stdlib.h>
#include <string.h>

#include "api/hooks/chat.h"
#include "api/hooks/reading.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"
#include "daemon/stage/item.h"

#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

enum {
    NO_PRIORITY = -1,
    NTFY_HIGH = 4,
    NTFY_URGENT = 5,
    GOTIFY_HIGH = 8,
    GOTIFY_EMERGENCY = 10,
};

const struct field notification_fields[] = {
    {"content", FIELD_TEXT},
    {"body", FIELD_TEXT},
    {"msg", FIELD_TEXT},
    {"description", FIELD_TEXT},
    {"subject", FIELD_TEXT},
    {"type", FIELD_TEXT},
    {"severity", FIELD_TEXT},
    {"markdown", FIELD_TEXT},
    {"format", FIELD_TEXT},
    {"answer", FIELD_TEXT},
    {0},
};

static json_t *fields_of(const struct notification *notification)
{
    return json_object_get(notification->body, "fields");
}

/* A number, or a string that is not empty. Some senders write "Message" for "message". */
static json_t *member(json_t *object, const char *const names[])
{
    for (; *names; names++) {
        const char *key;
        json_t *value;
        json_object_foreach (object, key, value) {
            if (strcasecmp(key, *names) == 0 &&
                (json_string_length(value) || json_is_number(value)))
                return value;
        }
    }
    return NULL;
}

/* From the query or the headers. `letter` is ntfy's short name in a query, or NULL. */
static json_t *outside_body(const struct notification *notification, const char *const names[],
                            const char *letter)
{
    json_t *value = member(notification->query, names);
    value = value ? value : member(notification->headers, names);
    return value ? value : member(notification->query, NAMES(letter));
}

static json_t *anywhere(const struct notification *notification, const char *const names[],
                        const char *letter)
{
    json_t *value = outside_body(notification, names, letter);
    return value ? value : member(fields_of(notification), names);
}

/* ntfy, Gotify and Apprise send plain text, unless they say otherwise. */
static bool declares_markup(const struct notification *notification)
{
    json_t *fields = fields_of(notification);
    json_t *display = json_object_get(json_object_get(fields, "extras"), "client::display");
    const json_t *format = anywhere(notification, NAMES("format"), NULL);
    const char *flag = json_string_value(anywhere(notification, NAMES("markdown"), "md"));
    bool markdown = json_is_true(json_object_get(fields, "markdown"));
    if (flag)
        parse_bool(flag, &markdown);
    return markdown || hook_says(format, "markdown") || hook_says(format, "html") ||
           hook_says(json_object_get(display, "contentType"), "text/markdown");
}

static void add_body(struct chat_text *text, const struct notification *notification)
{
    json_t *fields = fields_of(notification);
    bool markup = declares_markup(notification);
    chat_text_add(text, json_object_get(notification->body, "text"), markup);

    /* Beside blocks, Slack's `text` is only a stand-in for them. */
    chat_text_add_blocks(text, json_object_get(fields, "blocks"));
    if (text->lines.length == 0)
        chat_text_add(text, member(fields, NAMES("text", "content")),
                      !json_is_false(json_object_get(fields, "mrkdwn")));
    if (text->lines.length == 0)
        chat_text_add(text, member(fields, NAMES("message", "body", "msg", "description")), markup);
    chat_text_add_cards(text, json_object_get(fields, "attachments"));
    chat_text_add_cards(text, json_object_get(fields, "embeds"));
}

static json_t *read_text(const struct notification *notification, json_t *warnings)
{
    json_t *own = member(notification->query, NAMES("text"));
    if (own)
        return json_incref(own);
    struct chat_text text = {0};
    chat_text_add(
        &text,
        outside_body(notification, NAMES("message", "content", "body", "msg", "description"), "m"),
        declares_markup(notification));
    if (text.lines.length == 0)
        add_body(&text, notification);
    return chat_text_finish(&text, NOTIFICATION_TEXT_BYTES, warnings);
}

static json_t *read_title(const struct notification *notification, json_t *warnings)
{
    /* ?t=1800000000 is there to get past a cache. */
    const char *letter = json_string_value(json_object_get(notification->query, "t"));
    bool is_stamp = letter && letter[strspn(letter, "0123456789.")] == 0;
    struct chat_text title = {0};
    chat_text_add(&title, anywhere(notification, NAMES("title", "subject"), is_stamp ? NULL : "t"),
                  false);
    return chat_text_finish(&title, NOTIFICATION_TITLE_BYTES, warnings);
}

/* ntfy's and Apprise's words come first: there "high" is only the second highest. */
static int priority_of_word(const json_t *word)
{
    static const struct {
        const char *word;
        enum severity severity;
    } words[] = {
        {"min", SEVERITY_INFO},        {"default", SEVERITY_INFO},     {"normal", SEVERITY_INFO},
        {"success", SEVERITY_INFO},    {"high", SEVERITY_WARNING},     {"max", SEVERITY_CRITICAL},
        {"urgent", SEVERITY_CRITICAL}, {"failure", SEVERITY_CRITICAL},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (hook_says(word, words[i].word))
            return (int)words[i].severity;
    }
    enum severity severity = hook_severity(word, SEVERITY_COUNT);
    return severity == SEVERITY_COUNT ? NO_PRIORITY : (int)severity;
}

static int priority_of(const json_t *value, bool ntfy_scale)
{
    char space[SCALAR_TEXT_SIZE];
    const char *text = scalar_text(value, space);
    double number;
    if (!text || !parse_number(text, &number))
        return priority_of_word(value);
    if (number >= (ntfy_scale ? NTFY_URGENT : GOTIFY_EMERGENCY))
        return SEVERITY_CRITICAL;
    return number >= (ntfy_scale ? NTFY_HIGH : GOTIFY_HIGH) ? SEVERITY_WARNING : SEVERITY_INFO;
}

/* Apprise's `type` is info, success, warning or failure. Others use that name for anything. */
static const json_t *apprise_type(const struct notification *notification)
{
    const json_t *type = anywhere(notification, NAMES("type"), NULL);
    bool known =
        hook_says(type, "success") || hook_says(type, "warning") || hook_says(type, "failure");
    return known ? type : NULL;
}

/* 5 is ntfy's highest, and Gotify's usual. Only ntfy has headers for it, or a `topic`. */
static int read_priority(const struct notification *notification, json_t *warnings)
{
    json_t *fields = fields_of(notification);
    bool gotify = notification->for_gotify;
    const json_t *asked = member(notification->query, NAMES("priority", "prio", "p"));
    const int found[] = {
        priority_of(asked, !gotify),
        priority_of(member(notification->headers, NAMES("priority")), true),
        priority_of(member(fields, NAMES("priority")), !gotify && json_object_get(fields, "topic")),
        priority_of_word(apprise_type(notification)),
        priority_of_word(anywhere(notification, NAMES("severity"), NULL)),
    };
    if (asked && found[0] == NO_PRIORITY)
        warnings_add(warnings, "The priority was ignored: use info, warning or critical");
    for (size_t i = 0; i < COUNT_OF(found); i++) {
        if (found[i] != NO_PRIORITY)
            return found[i];
    }
    return NO_PRIORITY;
}

/* By hue. NULL for greys, blues and purples, which the sign has nothing like. */
static const char *nearest_color(unsigned long rgb)
{
    int red = (int)(rgb >> 16 & 0xFF), green = (int)(rgb >> 8 & 0xFF), blue = (int)(rgb & 0xFF);
    int brightest = red > green ? red : green;
    if (4 * blue >= 3 * brightest)
        return NULL;
    /* What both have above the blue. Orange counts as yellow. */
    if (3 * (green - blue) < red - blue)
        return "red";
    return 4 * (red - blue) < 3 * (green - blue) ? "green" : "yellow";
}

/* One of the sign's names, one of Slack's or Apprise's, "#2eb886", or Discord's number. */
static const char *color_of(const json_t *value)
{
    static const struct {
        const char *word, *color;
    } words[] = {{"good", "green"},    {"success", "green"}, {"warning", "yellow"},
                 {"orange", "yellow"}, {"amber", "yellow"},  {"danger", "red"},
                 {"failure", "red"}};
    if (json_is_integer(value))
        return nearest_color((unsigned long)json_integer_value(value));
    const char *text = json_string_value(value);
    int index;
    if (!text)
        return NULL;
    if (parse_choice(text, color_names, &index))
        return color_names[index];
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (hook_says(value, words[i].word))
            return words[i].color;
    }
    const char *digits = text + (*text == '#');
    char *end;
    unsigned long rgb = strtoul(digits, &end, strlen(digits) > 6 ? 10 : 16);
    if (end - digits == 3)
        rgb = (rgb & 0xF00) * 0x1100 + (rgb & 0xF0) * 0x110 + (rgb & 0xF) * 0x11;
    return *end ? NULL : nearest_color(rgb);
}

static const char *read_color(const struct notification *notification, int priority,
                              json_t *warnings)
{
    json_t *fields = fields_of(notification);
    const json_t *sources[] = {
        member(notification->query, NAMES("color")),
        member(fields, NAMES("color")),
        json_object_get(json_array_get(json_object_get(fields, "attachments"), 0), "color"),
        json_object_get(json_array_get(json_object_get(fields, "embeds"), 0), "color"),
        apprise_type(notification),
    };
    if (sources[0] && !color_of(sources[0]))
        warnings_add(warnings, "The color was ignored: use yellow, red or green");
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        if (color_of(sources[i]))
            return color_of(sources[i]);
    }
    return priority == SEVERITY_CRITICAL ? "red" : NULL;
}

static void refuse(const struct notification *notification, struct problem *problem)
{
    const char *why = json_string_value(json_object_get(notification->body, "unreadable"));
    if (json_object_get(fields_of(notification), "alerts"))
        why = "has alerts, which belong at /hooks/alertmanager";
    problem_set(problem, PROBLEM_INVALID,
                "There is nothing to show. %s%.200s%sThe daemon looked for ?text=, a body of plain "
                "text, the headers Message and Title, and the fields text, content, message, body, "
                "msg, description, title, subject, blocks, attachments and embeds",
                why ? "The body " : "", why ? why : "", why ? ". " : "");
}

json_t *notification_read(const struct notification *notification, json_t *warnings,
                          struct problem *problem)
{
    struct notification used = *notification;
    json_t *lines = json_object_get(used.query, "lines");
    if (lines || member(used.query, NAMES("text")))
        used.body = NULL;

    json_t *title = read_title(&used, warnings);
    json_t *text = lines ? NULL : read_text(&used, warnings);
    if (!title && !text && !lines) {
        refuse(&used, problem);
        return NULL;
    }
    if (!lines && (!text || json_equal(text, title))) {
        json_decref(text);
        text = title;
        title = NULL;
    }
    int priority = read_priority(&used, warnings);
    return json_pack("{so* so* sO* ss* ss*}", "title", title, "text", text, "lines", lines,
                     "priority", priority == NO_PRIORITY ? NULL : priority_names[priority], "color",
                     read_color(&used, priority, warnings));
}
