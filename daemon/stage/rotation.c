/* Keeps the pages in order, and tracks which one is current. */
#include "daemon/stage/rotation.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"

void rotation_init(struct rotation *rotation)
{
    *rotation = (struct rotation){.places = json_array()};
    item_list_init(&rotation->pages);
}

void rotation_finish(struct rotation *rotation)
{
    item_list_finish(&rotation->pages);
    json_decref(rotation->places);
    free(rotation->paused_on);
}

bool rotation_is_due(const struct rotation *rotation, const struct item *page)
{
    return page->schedule.count == 0 || schedule_includes(&page->schedule, rotation->minute);
}

bool rotation_is_active(const struct rotation *rotation, const struct item *page)
{
    return !page->disabled && rotation_is_due(rotation, page);
}

/* The nearest active page, wrapping round, so that it may be `from`. NULL starts at an end. */
static struct item *find_active(const struct rotation *rotation, const struct item *from,
                                bool backwards)
{
    const struct item_head *pages = &rotation->pages.items;
    for (size_t i = 0; i < rotation->pages.count; i++) {
        struct item *page = NULL;
        if (from)
            page = backwards ? TAILQ_PREV(from, item_head, entry) : TAILQ_NEXT(from, entry);
        if (!page)
            page = backwards ? TAILQ_LAST(pages, item_head) : TAILQ_FIRST(pages);
        if (rotation_is_active(rotation, page))
            return page;
        from = page;
    }
    return NULL;
}

struct item *rotation_current(const struct rotation *rotation)
{
    struct item *displaced = rotation->displaced;
    bool comes_back = rotation->paused && displaced && rotation_is_active(rotation, displaced);
    return comes_back ? displaced : rotation->page;
}

struct item *rotation_next(const struct rotation *rotation)
{
    return find_active(rotation, rotation_current(rotation), false);
}

struct item *rotation_previous(const struct rotation *rotation)
{
    return find_active(rotation, rotation_current(rotation), true);
}

static void begin_turn(struct rotation *rotation, struct item *page)
{
    rotation->page = page;
    if (page)
        page->turn = (struct turn){0};
}

/* Goes back to a page that a write displaced, or a busy /text would starve the later pages. */
static void advance(struct rotation *rotation)
{
    struct item *displaced = rotation->displaced;
    rotation->displaced = NULL;
    if (displaced && rotation_is_active(rotation, displaced))
        rotation->page = displaced;
    else
        begin_turn(rotation, find_active(rotation, displaced ? displaced : rotation->page, false));
}

/* `name` may be NULL. */
static void pause_on(struct rotation *rotation, const char *name)
{
    free(rotation->paused_on);
    rotation->paused_on = name && rotation->paused ? must_strdup(name) : NULL;
}

static bool is_paused_on(const struct rotation *rotation, const struct item *page)
{
    return page && rotation->paused_on && strcmp(page->name, rotation->paused_on) == 0;
}

static void keep_pause(struct rotation *rotation)
{
    if (!rotation->paused || rotation->displaced || is_paused_on(rotation, rotation->page))
        return;
    struct item *chosen = item_list_find_name(&rotation->pages, rotation->paused_on);
    if (!rotation->paused_on || (chosen && chosen->disabled))
        pause_on(rotation, rotation->page ? rotation->page->name : NULL);
    else if (chosen && rotation_is_active(rotation, chosen))
        begin_turn(rotation, chosen);
}

void rotation_settle(struct rotation *rotation)
{
    if (!rotation->page || !rotation_is_active(rotation, rotation->page))
        advance(rotation);
    keep_pause(rotation);
    assert(rotation->page ? rotation_is_active(rotation, rotation->page)
                          : !rotation_next(rotation));
    assert(rotation->paused || !rotation->paused_on);
}

bool rotation_has_next(const struct rotation *rotation)
{
    return rotation->paused ? rotation->displaced != NULL
                            : rotation_next(rotation) != rotation->page;
}

void rotation_end_turn(struct rotation *rotation)
{
    advance(rotation);
    keep_pause(rotation);
}

void rotation_insert_turn(struct rotation *rotation, struct item *page)
{
    if (page->disabled)
        return;
    struct item *displaced = rotation->displaced ? rotation->displaced : rotation->page;
    rotation->displaced = displaced == page ? NULL : displaced;
    begin_turn(rotation, page);
}

void rotation_turn_to(struct rotation *rotation, struct item *page)
{
    assert(rotation_is_active(rotation, page));
    rotation->displaced = NULL;
    begin_turn(rotation, page);
    pause_on(rotation, page->name);
}

void rotation_set_paused(struct rotation *rotation, bool paused)
{
    if (rotation->paused == paused)
        return;
    rotation->paused = paused;
    pause_on(rotation, NULL);
    if (rotation->page)
        rotation_turn_to(rotation, rotation->page);
}

static const char *name_at(const json_t *names, size_t index)
{
    return json_string_value(json_array_get(names, index));
}

/* Whether a name is among the first `count` of a list. */
static bool is_among(const json_t *names, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name_at(names, i), name) == 0)
            return true;
    }
    return false;
}

static bool is_listed(const json_t *names, const char *name)
{
    return is_among(names, json_array_size(names), name);
}

static void move_to_places(struct rotation *rotation)
{
    for (size_t i = json_array_size(rotation->places); i-- > 0;) {
        struct item *page = item_list_find_name(&rotation->pages, name_at(rotation->places, i));
        if (page)
            item_list_move_to_front(&rotation->pages, page);
    }
}

bool rotation_knows(const struct rotation *rotation, const char *name)
{
    return item_list_find_name(&rotation->pages, name) || is_listed(rotation->places, name);
}

/* With the places a, x, b and no page x, the order b, a makes them b, x, a. */
void rotation_set_order(struct rotation *rotation, json_t *names)
{
    json_t *old = rotation->places, *places = json_copy(names);
    for (size_t i = 0; i < json_array_size(old); i++) {
        const char *name = name_at(old, i);
        if (!is_listed(names, name) && item_list_find_name(&rotation->pages, name))
            json_array_append(places, json_array_get(old, i));
    }
    for (size_t i = 0; i < json_array_size(old); i++) {
        if (!is_listed(places, name_at(old, i)) && json_array_size(places) < ROTATION_MAX_PLACES)
            json_array_insert(places, i, json_array_get(old, i));
    }
    json_decref(old);
    rotation->places = places;
    move_to_places(rotation);
}

void rotation_add(struct rotation *rotation, struct item *page)
{
    item_list_add(&rotation->pages, page);
    rotation->scheduled_pages += page->schedule.count > 0;
    if (is_listed(rotation->places, page->name))
        move_to_places(rotation);
}

void rotation_replace(struct rotation *rotation, struct item *old, struct item *page)
{
    item_list_replace(&rotation->pages, old, page);
    rotation->scheduled_pages += page->schedule.count > 0;
    rotation->scheduled_pages -= old->schedule.count > 0;
    if (rotation->page == old)
        rotation->page = page;
    if (rotation->displaced == old)
        rotation->displaced = page;
}

void rotation_change_options(struct rotation *rotation, struct item *page, struct item *changed)
{
    rotation->scheduled_pages += changed->schedule.count > 0;
    rotation->scheduled_pages -= page->schedule.count > 0;
    page_take_options(page, changed);
}

void rotation_remove(struct rotation *rotation, struct item *page, bool expired)
{
    if (rotation->displaced == page) {
        struct item *next = find_active(rotation, page, false);
        rotation->displaced = next == page || next == rotation->page ? NULL : next;
        if (rotation->displaced)
            next->turn = (struct turn){0};
    }
    if (rotation->page == page)
        advance(rotation);
    if (rotation->page == page)
        rotation->page = NULL;
    if (!expired && is_paused_on(rotation, page))
        pause_on(rotation, NULL);
    item_list_remove(&rotation->pages, page);
    rotation->scheduled_pages -= page->schedule.count > 0;
}

json_t *rotation_describe(const struct rotation *rotation)
{
    json_t *order = json_array();
    const struct item *page;
    TAILQ_FOREACH (page, &rotation->pages.items, entry)
        json_array_append_new(order, json_string(page->name));
    const struct item *current = rotation_current(rotation);
    return json_pack("{s:o, s:s?, s:b}", "order", order, "current", current ? current->name : NULL,
                     "paused", rotation->paused);
}

json_t *rotation_save(const struct rotation *rotation)
{
    return json_pack("{s:o, s:b, s:s?}", "places", json_copy(rotation->places), "paused",
                     rotation->paused, "paused_on", rotation->paused_on);
}

bool page_names_read(json_t *list, const char *path, size_t limit, struct problem *problem)
{
    if (!json_is_array(list) || json_array_size(list) > limit)
        return problem_in_field(problem, path, "must be a list of up to %zu page names", limit);
    for (size_t i = 0; i < json_array_size(list); i++) {
        char space[SCALAR_TEXT_SIZE];
        const json_t *given = json_array_get(list, i);
        const char *text = scalar_text(given, space);
        bool is_cut = json_is_string(given) && strlen(text) != json_string_length(given);
        char *name = name_compose(text && !is_cut ? text : "");
        bool is_valid = name_is_valid(name);
        if (is_valid)
            json_array_set_new(list, i, json_string(name));
        free(name);

        struct field_path field = field_path_index(path, i);
        if (!is_valid)
            return problem_in_field(problem, field.text, "must be the name of a page");
        if (is_among(list, i, name_at(list, i)))
            return problem_in_field(problem, field.text, "names \"%s\" a second time",
                                    name_at(list, i));
    }
    return true;
}

bool rotation_restore(struct rotation *rotation, json_t *saved, struct problem *problem)
{
    struct saved_rotation {
        json_t *places;
        bool paused;
        const char *paused_on;
    } body = {0};
    static const struct field fields[] = {
        {FIELD(struct saved_rotation, places, FIELD_JSON)},
        {FIELD(struct saved_rotation, paused, FIELD_BOOL)},
        {FIELD(struct saved_rotation, paused_on, FIELD_NAME)},
        {0},
    };
    if ((saved && !fields_read(saved, "", &(struct field_target){fields, &body}, problem)) ||
        (body.places && !page_names_read(body.places, "places", ROTATION_MAX_PLACES, problem)))
        return false;

    json_array_clear(rotation->places);
    json_array_extend(rotation->places, body.places);
    move_to_places(rotation);
    rotation->paused = body.paused;
    pause_on(rotation, body.paused_on);
    return true;
}
