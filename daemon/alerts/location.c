/*
 * Chooses which of an alert's labels to show. It compares the alert with the whole set, because the
 * alerts of one rule may arrive in separate reports.
 */
#include "daemon/alerts/location.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/memory.h"

#define INSTANCE "instance="

/* Part of an alert's `labels`. */
struct excerpt {
    const char *start;
    size_t length;
};

static bool same(struct excerpt a, struct excerpt b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

/* The next "name=value" at `*rest`, which is moved past it. Empty at the end. */
static struct excerpt next_label(const char **rest)
{
    struct excerpt label = {*rest ? *rest : "", *rest ? strcspn(*rest, "\n") : 0};
    *rest = label.start + label.length + (label.start[label.length] == '\n');
    return label;
}

static struct excerpt value_of(struct excerpt label)
{
    const char *equals = memchr(label.start, '=', label.length);
    size_t skipped = equals ? (size_t)(equals - label.start) + 1 : 0;
    return (struct excerpt){label.start + skipped, label.length - skipped};
}

static struct excerpt name_of(struct excerpt label)
{
    return (struct excerpt){label.start, label.length - value_of(label).length};
}

/* The value that the alert has for a label of the same name. Empty if it has none. */
static struct excerpt value_in(const struct alert *alert, struct excerpt wanted)
{
    const char *rest = alert->labels;
    for (struct excerpt label; (label = next_label(&rest)).length > 0;) {
        if (same(name_of(label), name_of(wanted)))
            return value_of(label);
    }
    return (struct excerpt){""};
}

/* Whether a name goes on at `at`, walking by `step`: "node1" is not in "node10" or "node1-b". */
static bool name_goes_on(const char *text, const char *at, int step)
{
    if (at >= text && *at && strchr("-_/", *at))
        at += step;
    return at >= text && isalnum((unsigned char)*at);
}

static bool has_word(const char *text, struct excerpt word)
{
    for (const char *at = text; *at; at++) {
        if (strncasecmp(at, word.start, word.length) == 0 &&
            (at == text || !name_goes_on(text, at - 1, -1)) &&
            !name_goes_on(text, at + word.length, 1))
            return true;
    }
    return false;
}

static bool says(const struct alert *alert, struct excerpt word)
{
    return has_word(alert->name, word) || has_word(alert->summary, word);
}

/* The instance, or just its host if that is what the text gives: "nas" for "nas:9100". */
static struct excerpt known_instance(const struct alert *alert)
{
    const char *rest = alert->labels;
    struct excerpt first = next_label(&rest);
    if (strncmp(first.start, INSTANCE, strlen(INSTANCE)) != 0)
        return (struct excerpt){""};
    struct excerpt instance = value_of(first), host = instance;
    while (host.length > 0 && isdigit((unsigned char)host.start[host.length - 1]))
        host.length--;
    if (host.length < 2 || host.start[--host.length] != ':')
        return instance;
    return says(alert, host) && !says(alert, instance) ? host : instance;
}

static void add_word(struct buffer *location, struct excerpt word)
{
    buffer_add(location, " ", location->length > 0);
    buffer_add(location, word.start, word.length);
}

/* A figure means nothing without its name: "cpu=3", but "/var". */
static bool is_figure(struct excerpt value)
{
    return strspn(value.start, "0123456789.-") >= value.length;
}

/* The firing alerts of one name. */
struct namesakes {
    const struct alert *alerts[MOST_ALERT_MESSAGES];
    struct excerpt instances[MOST_ALERT_MESSAGES];
    size_t count;
};

static struct namesakes find_namesakes(const struct alert *alert, const struct alert_set *alerts)
{
    struct namesakes found = {0};
    const struct firing_alert *other = NULL;
    for (int i = 0; i < MOST_ALERT_MESSAGES && (other = alert_set_next(alerts, other)); i++) {
        if (strcmp(other->alert.name, alert->name) == 0) {
            found.alerts[found.count] = &other->alert;
            found.instances[found.count++] = known_instance(&other->alert);
        }
    }
    return found;
}

/* "web cannot reach db" has both names, and so does not tell web's alert from db's. */
static bool reads_alike(const struct alert *alert, const struct alert *other,
                        struct excerpt others_word)
{
    return others_word.length > 0 && strcmp(alert->summary, other->summary) == 0 &&
           says(other, others_word);
}

static bool needs_instance(const struct alert *alert, struct excerpt instance,
                           const struct namesakes *others)
{
    for (size_t i = 0; i < others->count; i++) {
        if (!same(others->instances[i], instance) &&
            reads_alike(alert, others->alerts[i], others->instances[i]))
            return true;
    }
    return !says(alert, instance);
}

/* Whether it tells the alert from another at the same instance, as nothing else does. */
static bool needs_label(const struct alert *alert, struct excerpt instance, struct excerpt label,
                        const struct namesakes *others)
{
    for (size_t i = 0; i < others->count; i++) {
        if (!same(others->instances[i], instance))
            continue;
        struct excerpt value = value_of(label), theirs = value_in(others->alerts[i], label);
        if (!same(value, theirs) &&
            (!says(alert, value) || reads_alike(alert, others->alerts[i], theirs)))
            return true;
    }
    return false;
}

char *alert_location(const struct alert *alert, const struct alert_set *alerts)
{
    struct buffer location = {0};
    struct namesakes others = find_namesakes(alert, alerts);
    struct excerpt instance = known_instance(alert);
    if (instance.length > 0 && needs_instance(alert, instance, &others))
        add_word(&location, instance);

    size_t limit =
        location.length + ALERT_NAME_BYTES; /* a long address must not crowd labels out */
    const char *rest = alert->labels;
    for (struct excerpt label; (label = next_label(&rest)).length > 0;) {
        struct excerpt value = value_of(label);
        if (needs_label(alert, instance, label, &others))
            add_word(&location, is_figure(value) ? label : value);
    }
    buffer_abridge(&location, limit);
    char *text = must_strdup(buffer_text(&location));
    buffer_finish(&location);
    return text;
}
