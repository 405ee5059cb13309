/* Read-only queries on a stage. They answer as of the last stage_run. */
#pragma once

#include "daemon/stage/stage.h"

/* A page, message or sequence whose content names a value or a glyph. */
struct content_user {
    uint64_t id;             /* 0 for none */
    const struct item *item; /* NULL for a sequence */
};

/* Everything that the wait reasons below depend on, besides the item or sequence itself. */
struct stage_summary {
    enum layer layer;
    uint64_t generation, generation_owner, first_sequence, page;
    int minute;
    bool paused;
};

typedef const struct name_list *content_names(const struct content *content);

const struct item_list *stage_pages(const struct stage *stage);
const struct rotation *stage_rotation(const struct stage *stage);
const struct item_list *stage_messages(const struct stage *stage);
const struct queue *stage_queue(const struct stage *stage);
const struct selection *stage_selection(const struct stage *stage);
const struct appearance *stage_appearance(const struct stage *stage);

/* The first whose content has any of an object's keys. An inactive page is the last resort. */
struct content_user stage_find_user(const struct stage *stage, content_names *names_in,
                                    json_t *names);

typedef void content_visitor(const struct content *content, void *context);
/* Visits the content of every message, page and queue step, and what a sequence has left. */
void stage_visit_contents(const struct stage *stage, content_visitor *visit, void *context);

/* Why it is not what the stage has chosen, as a constant string, or NULL if it is. */
const char *stage_item_wait_reason(const struct stage *stage, const struct item *item);
const char *stage_sequence_wait_reason(const struct stage *stage, uint64_t id);
/* Why a value of this user is not on the sign. Never NULL. */
const char *stage_user_wait_reason(const struct stage *stage, struct content_user user);
/* The reason while a raw client's picture is left alone, and while it has the link. */
extern const char wait_raw_client[];

/* Brings `seen` up to date, and returns whether any wait reason may have changed since. */
bool stage_has_changed(const struct stage *stage, struct stage_summary *seen);

/* Adds `showing` and `night` to a status. */
void stage_describe(const struct stage *stage, json_t *status);
