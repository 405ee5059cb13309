/* "Did you mean": suggests the known name nearest to an unknown one, or else lists them all. */
#include "daemon/base/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    LONGEST = 64,
    LETTERS_PER_TYPO = 3, /* a name of six letters may be two off, and still be close */
    MOST_TYPOS = 3,
};

/* How far a word is from a name. */
enum {
    DISTANCE_PLURAL = 1, /* "message" for "messages" */
    DISTANCE_SYNONYM = 2,
    DISTANCE_TYPO = 4,       /* for each letter that is wrong */
    DISTANCE_PREFIX = 6,     /* "bright" for "brightness" */
    DISTANCE_EXTRA_WORD = 9, /* "reboot-now" for "reboot" */
};

/* Words that other programs use for ours. By its spelling alone, "high" is nearest to "info". */
static const struct {
    const char *name;
    const char *others[7];
} synonyms[] = {
    {"at_least", {"min", "at", "from", "value", "gte"}},
    {"at_most", {"max", "to", "lte"}},
    {"critical", {"high", "urgent", "error", "alarm", "alert", "emergency"}},
    {"effect", {"transition", "animation"}},
    {"from", {"start", "begin"}},
    {"heading", {"header", "headers"}},
    {"hold", {"sticky", "persistent"}},
    {"hours", {"schedule", "time"}},
    {"info", {"low", "normal", "notice"}},
    {"key", {"id", "tag", "name"}},
    {"locale", {"lang", "language"}},
    {"pause", {"delay", "sleep"}},
    {"priority", {"severity", "level"}},
    {"repeat", {"loop", "count"}},
    {"schedule", {"days", "hours", "from", "to"}},
    {"scroll-left", {"scroll"}},
    {"step_ms", {"speed"}},
    {"text", {"message", "msg", "body", "content"}},
    {"to", {"end", "stop", "until"}},
    {"ttl", {"expires", "expiry", "expires_in"}},
    {"warning", {"medium"}},
    {"yellow", {"orange"}},
    {"zone", {"timezone", "time_zone", "tz"}},
};

static bool is_synonym(const char *word, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        int index;
        if (strcmp(synonyms[i].name, name) == 0)
            return parse_choice(word, synonyms[i].others, &index);
    }
    return false;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static bool alike(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours, without regard to case. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t height = strnlen(a, LONGEST), width = strnlen(b, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= height; i++) {
        for (size_t j = 0; j <= width; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + !alike(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && alike(a[i - 1], b[j - 2]) && alike(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[height][width];
}

static bool has_extra_word(const char *word, const char *name)
{
    size_t length = strlen(name);
    return length >= 3 && strncasecmp(word, name, length) == 0 && word[length] &&
           strchr("-_ ", word[length]);
}

/* SIZE_MAX if the name is not close. */
static size_t distance_between(const char *word, const char *name)
{
    size_t length = strlen(word), name_length = strlen(name);
    size_t longer = length > name_length ? length : name_length;
    size_t typos = edit_distance(word, name);
    bool few = typos <= least(longer / LETTERS_PER_TYPO, MOST_TYPOS);

    size_t distance = few ? DISTANCE_TYPO * typos : SIZE_MAX;
    if (length >= 3 && strncasecmp(word, name, length) == 0)
        distance = least(distance, name_length == length + 1 ? DISTANCE_PLURAL : DISTANCE_PREFIX);
    if (has_extra_word(word, name))
        distance = least(distance, DISTANCE_EXTRA_WORD);
    return is_synonym(word, name) ? least(distance, DISTANCE_SYNONYM) : distance;
}

static void add_to_list(struct suggestion *suggestion, const char *name)
{
    size_t used = strlen(suggestion->list), room = sizeof suggestion->list - used;
    if (suggestion->unlisted || strlen(name) + strlen(", ") >= room)
        suggestion->unlisted++;
    else
        snprintf(suggestion->list + used, room, "%s%s", used ? ", " : "", name);
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    add_to_list(suggestion, name);
    size_t distance = distance_between(suggestion->word, name);
    if (distance < (suggestion->closest ? suggestion->distance : SIZE_MAX)) {
        suggestion->closest = name;
        suggestion->distance = distance;
    }
}

void suggestion_offer_all(struct suggestion *suggestion, const char *const names[])
{
    for (; *names; names++)
        suggestion_offer(suggestion, *names);
}

const char *suggestion_text(struct suggestion *suggestion, const char *otherwise)
{
    char *text = suggestion->text;
    size_t size = sizeof suggestion->text;
    const char *list = suggestion->list;
    if (suggestion->closest)
        snprintf(text, size, "did you mean \"%s\"?", suggestion->closest);
    else if (otherwise)
        return otherwise;
    else if (suggestion->unlisted)
        snprintf(text, size, "use one of %s and %zu more", list, suggestion->unlisted);
    else if (*list)
        snprintf(text, size, "use %s%s", strchr(list, ',') ? "one of " : "", list);
    else
        return "there are none";
    return text;
}
