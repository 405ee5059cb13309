/* Finds the known name nearest to a misspelt one. */
#include "daemon/base/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

enum {
    LONGEST = 48
};

/* How far a word is from a name. */
enum {
    RANK_LACKS_LAST = 1, /* "message" for "messages" */
    RANK_KIN = 2,
    RANK_SLIP = 4,   /* for each letter that is wrong */
    RANK_BEGINS = 6, /* "bright" for "brightness" */
};

/* Words that other programs use for ours. By its spelling alone, "high" is nearest to "info". */
static const struct {
    const char *name;
    const char *others[7];
} kin[] = {
    {"at_least", {"min", "at", "from", "value", "gte"}},
    {"at_most", {"max", "to", "lte"}},
    {"critical", {"high", "urgent", "error", "alarm", "alert", "emergency"}},
    {"effect", {"transition", "animation"}},
    {"from", {"start", "begin"}},
    {"hold", {"sticky", "persistent"}},
    {"hours", {"schedule", "time"}},
    {"info", {"low", "normal", "notice"}},
    {"key", {"id", "tag", "name"}},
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
};

static bool is_kin(const char *word, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(kin); i++) {
        int index;
        if (strcmp(kin[i].name, name) == 0)
            return parse_choice(word, kin[i].others, &index);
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

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
    size_t length = strlen(suggestion->word);
    size_t distance = RANK_SLIP * edit_distance(suggestion->word, name);
    if (length >= 3 && strncasecmp(suggestion->word, name, length) == 0)
        distance = least(distance, strlen(name) == length + 1 ? RANK_LACKS_LAST : RANK_BEGINS);
    if (is_kin(suggestion->word, name))
        distance = least(distance, RANK_KIN);
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

const char *suggest(const char *word, const char *const names[])
{
    struct suggestion suggestion = {.word = word};
    for (; *names; names++)
        suggestion_offer(&suggestion, *names);
    return suggestion.best;
}
