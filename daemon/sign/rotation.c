/* Writes and reads a sign's rotation: the page order, the current page and the pause. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/suggest.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/internal.h"

struct rotation_body {
    json_t *order;
    const char *current;
    int paused;
};

const struct field rotation_fields[] = {
    {FIELD(struct rotation_body, order, FIELD_JSON)},
    {FIELD(struct rotation_body, current, FIELD_NAME)},
    {FIELD(struct rotation_body, paused, FIELD_SWITCH)},
    {0},
};

static bool refuse_name(const struct sign *sign, const char *field, const char *name,
                        struct problem *problem)
{
    return problem_in_field(problem, field, "cannot be \"%s\", as there is no such page: %s", name,
                            sign_suggest_page(sign, &(struct suggestion){.word = name}));
}

/* In a form, "order=a&order=b" is a list, but "order=a" and "order=a,b" are text. */
static json_t *order_as_list(const struct sign *sign, json_t *order)
{
    const char *text = json_string_value(order);
    if (!text || !strchr(text, ',') || rotation_knows(stage_rotation(&sign->stage), text))
        return json_pack("[O]", order);

    json_t *names = json_array();
    for (const char *end = text + json_string_length(order); text <= end;) {
        text += strspn(text, " ");
        size_t length = strcspn(text, ",");
        json_array_append_new(names, json_stringn(text, length));
        text += length + 1;
    }
    return names;
}

static bool read_order(const struct sign *sign, struct rotation_body *body, json_t *object,
                       struct problem *problem)
{
    if (!json_is_array(body->order) && !json_is_object(body->order)) {
        body->order = order_as_list(sign, body->order);
        json_object_set_new(object, "order", body->order);
    }
    if (!page_names_read(body->order, "order", ITEMS_PER_PRIORITY, problem))
        return false;
    for (size_t i = 0; i < json_array_size(body->order); i++) {
        const char *name = json_string_value(json_array_get(body->order, i));
        if (!rotation_knows(stage_rotation(&sign->stage), name))
            return refuse_name(sign, field_path_index("order", i).text, name, problem);
    }
    return true;
}

static struct item *find_current(const struct sign *sign, const char *name, struct problem *problem)
{
    struct item *page = item_list_find_name(stage_pages(&sign->stage), name);
    if (!page) {
        refuse_name(sign, "current", name, problem);
        return NULL;
    }
    if (rotation_is_active(stage_rotation(&sign->stage), page))
        return page;
    problem_in_field(problem, "current", "cannot be \"%s\", which is %s", name,
                     page->disabled ? "disabled: enable it first" : "outside its schedule");
    problem->kind = PROBLEM_CONFLICT;
    return NULL;
}

/* Turns to `page`, if it is not NULL, and then makes the body's other changes. */
static bool change(struct sign *sign, const struct rotation_body *body, struct item *page,
                   struct write *write)
{
    if (page)
        sign_preview(sign, page, write);
    if (write->dry_run)
        return true;

    const struct rotation *rotation = stage_rotation(&sign->stage);
    json_t *before = rotation_save(rotation);
    char *subject = must_format("rotation %d %d %d", !!body->order, !!page, body->paused >= 0);
    struct ledger_entry *entry = sign_accept(sign, write, page ? ENTRY_TURN : ENTRY_STATE, subject);
    entry->lineage = page ? page->lineage : 0;
    stage_change_rotation(&sign->stage, body->order, page, body->paused);

    json_t *after = rotation_save(rotation);
    write->lasting = body->order || body->paused >= 0 || rotation->paused;
    sign->unsaved = body->order || !json_equal(before, after);
    json_decref(before);
    json_decref(after);
    return sign_commit(sign, write, PART_ROTATION | (body->order ? PART_PAGES : 0));
}

/* Both run the sign first, so that the turn that ends is counted, and the schedules are current. */

bool sign_patch_rotation(struct sign *sign, json_t *object, struct write *write)
{
    sign_run(sign, write->now);
    struct rotation_body body = {.paused = -1};
    if (!fields_read(object, "", &(struct field_target){rotation_fields, &body}, &write->problem) ||
        (body.order && !read_order(sign, &body, object, &write->problem)))
        return false;
    struct item *page = body.current ? find_current(sign, body.current, &write->problem) : NULL;
    return (page || !body.current) && change(sign, &body, page, write);
}

bool sign_turn_page(struct sign *sign, bool backwards, struct write *write)
{
    sign_run(sign, write->now);
    const struct rotation *rotation = stage_rotation(&sign->stage);
    struct item *page = backwards ? rotation_previous(rotation) : rotation_next(rotation);
    if (page == rotation_current(rotation))
        warnings_add(write->warnings, "There is no other page to turn to");
    return change(sign, &(struct rotation_body){.paused = -1}, page, write);
}

json_t *sign_describe_rotation(const struct sign *sign)
{
    return rotation_describe(stage_rotation(&sign->stage));
}
