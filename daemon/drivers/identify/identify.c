/* Tries each of a family's baud rates in turn, and skips those that the guard finds unsafe. */
#include "daemon/drivers/identify/identify.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/wire_time.h"

enum {
    MAX_RATES = 12
};

static const struct identifier *const identifiers[] = {&edf_identifier, &qedd9008_identifier,
                                                       &walldisplay_identifier, &edc_identifier};

struct search {
    const struct identifier *family;
    struct identify_line *line;
    struct buffer *keys;
    struct guard *guard;
    int rates[MAX_RATES]; /* 0 in place of one that has been left out */
    size_t rate_count;
    int first_sent; /* the first rate at which a call went out, or 0 */
    usec spent;     /* on calls */
    bool repeating, answered, failed;
};

const struct identifier *identifier_find(const char *driver)
{
    for (size_t i = 0; i < COUNT_OF(identifiers); i++) {
        if (strcmp(identifiers[i]->driver, driver) == 0)
            return identifiers[i];
    }
    return NULL;
}

static void list_rates(struct search *search)
{
    bool listed = false;
    for (const int *rate = search->family->rates; *rate && !search->line->fixed; rate++) {
        assert(search->rate_count < MAX_RATES - 1);
        search->rates[search->rate_count++] = *rate;
        listed |= *rate == search->line->baud;
    }
    if (!listed)
        search->rates[search->rate_count++] = search->line->baud;
}

static void say_and_free(struct identify_line *line, char *text)
{
    line->say(line, text);
    free(text);
}

static void send_call(struct search *search, int baud, const struct buffer *call)
{
    const struct identifier *family = search->family;
    struct identify_line *line = search->line;
    struct buffer reply = {0};
    if (!search->repeating)
        say_and_free(line, must_format("Trying %d baud", baud));
    search->first_sent = search->first_sent ? search->first_sent : baud;
    search->spent += wire_time(baud, call->length) + family->wait;
    search->failed = !line->exchange(line, call, family->wait, &reply);
    search->answered =
        !search->failed && family->follow_up && family->follow_up(line, baud, &reply, search->keys);
    buffer_finish(&reply);
}

/* False if this rate is left out. */
static bool try_rate(struct search *search, int baud)
{
    int real = search->line->open(search->line, baud);
    search->failed = real == IDENTIFY_PORT_FAILED;
    if (real <= IDENTIFY_NO_SUCH_RATE)
        return false;

    struct buffer call = {0};
    struct danger danger;
    search->family->call(baud, &call);
    bool is_safe = guard_admit(search->guard, &call, real, &danger);
    if (is_safe)
        send_call(search, baud, &call);
    else
        say_and_free(
            search->line,
            must_format("Leaving out %d baud: if %s is listening at %d baud, the bytes could %s",
                        baud, danger.to->name, danger.to->baud, danger.harm));
    buffer_finish(&call);
    return is_safe;
}

/* Returns whether another round could find more. */
static bool run_round(struct search *search)
{
    usec before = search->spent;
    for (size_t i = 0; i < search->rate_count; i++) {
        if (search->rates[i] && !try_rate(search, search->rates[i]))
            search->rates[i] = 0;
        if (search->answered || search->failed)
            return false;
    }
    return search->spent > before && search->line->wakes &&
           search->spent < search->family->wake_time;
}

bool identify(const struct identifier *family, struct identify_line *line, struct buffer *keys)
{
    struct search search = {family, line, keys, guard_create(family->bystanders)};
    list_rates(&search);
    while (run_round(&search)) {
        if (!search.repeating)
            say_and_free(
                line,
                must_format(
                    "Repeating for %d s, in case a QUICC-IDM board is still switching the sign on",
                    (int)(family->wake_time / SECOND)));
        search.repeating = true;
    }
    guard_destroy(search.guard);

    if (search.answered || search.failed)
        return search.answered;
    if (!search.first_sent) {
        line->say(line, "Nothing was sent: every baud rate was unsafe, or the port cannot do it");
        return false;
    }
    if (family->follow_up) {
        say_and_free(line, must_format("No sign answered. %s", family->silence));
        return false;
    }
    family->add_keys(search.first_sent, keys);
    return true;
}
