/* The table of command topics, with the route that each stands for. */
#include "api/mqtt/command.h"

#include <stdio.h>
#include <string.h>

#include "api/body/percent.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/suggest.h"

enum naming {
    UNNAMED,
    NAME_IN_PATH,
    NAME_AS_KEY, /* ?key= when it is written, and in the path when it is deleted */
};

/* An empty payload deletes, as it does a retained one. Elsewhere it is only the broker's affair. */
static const struct command_row {
    const char *word, *method;
    enum naming naming;
    bool deletable, one_off;
} rows[] = {
    {"text", "PUT", UNNAMED, .deletable = true},
    {"pages", "PUT", NAME_IN_PATH, .deletable = true},
    {"messages", "POST", UNNAMED, .one_off = true},
    {"messages", "POST", NAME_AS_KEY, .deletable = true, .one_off = true},
    {"values", "PATCH", UNNAMED},
    {"values", "PUT", NAME_IN_PATH, .deletable = true},
    {"settings", "PATCH", UNNAMED},
    {"glyphs", "PUT", NAME_IN_PATH, .deletable = true},
    {"queue", "POST", UNNAMED, .deletable = true, .one_off = true},
};

static void fill(struct command *command, const struct command_row *row, const char *name,
                 bool empty)
{
    if (empty && !row->deletable)
        return;
    command->method = empty ? "DELETE" : row->method;
    command->one_off = row->one_off;
    buffer_printf(&command->path, "/%s", row->word);
    if (!name)
        return;
    bool as_key = row->naming == NAME_AS_KEY && !empty;
    struct buffer *part = as_key ? &command->query : &command->path;
    buffer_add_text(part, as_key ? "key=" : "/");
    percent_encode(name, part);
}

static bool refuse(const char *word, struct problem *problem)
{
    struct suggestion nearest = {.word = word};
    const struct command_row *closest = NULL;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (i > 0 && strcmp(rows[i].word, rows[i - 1].word) == 0)
            continue;
        suggestion_offer(&nearest, rows[i].word);
        closest = nearest.closest == rows[i].word ? &rows[i] : closest;
    }
    if (!closest) {
        return problem_set(
            problem, PROBLEM_NOT_FOUND,
            "The topic names no command: %s, after the name of the sign or the group",
            suggestion_text(&nearest, NULL));
    }
    return problem_set(problem, PROBLEM_NOT_FOUND,
                       "The topic names no command: did you mean \"%s%s\", after the name of the "
                       "sign or the group?",
                       closest->word, closest->naming == UNNAMED ? "" : "/NAME");
}

bool command_parse(struct command *command, const char *rest, bool empty, struct problem *problem)
{
    char word[SCALAR_TEXT_SIZE];
    size_t length = strcspn(rest, "/");
    snprintf(word, sizeof word, "%.*s", (int)length, rest);
    const char *name = rest[length] ? rest + length + 1 : NULL;

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (strcmp(rows[i].word, word) != 0 || (rows[i].naming == UNNAMED) != !name)
            continue;
        if (name && !name_is_valid(name))
            return problem_set(problem, PROBLEM_INVALID,
                               "The name after \"%s/\" must be 1 to %d printable characters, with "
                               "no \"/\"",
                               word, NAME_MAX_LENGTH);
        fill(command, &rows[i], name, empty);
        return true;
    }
    return refuse(word, problem);
}

void command_finish(struct command *command)
{
    buffer_finish(&command->path);
    buffer_finish(&command->query);
}
