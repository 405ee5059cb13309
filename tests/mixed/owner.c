/* What the owner does: the settings, the rotation, patches, clearing, and backups. */
#include "daemon/base/memory.h"
#include "daemon/sign/bulk.h"
#include "tests/mixed/mixed.h"

void change_settings(struct episode *e)
{
    struct model *model = &e->model;
    model->power_off = one_in(e, 8);
    model->night = one_in(e, 2) ? random_hours(e) : (struct hours){0};
    model->message_ttl = one_in(e, 2) ? 5 + random_below(e, 30) : 0;
    json_t *body = json_pack("{s:b, s:o, s:o?}", "power", !model->power_off, "night",
                             hours_json(&model->night), "message_ttl",
                             model->message_ttl ? json_integer(model->message_ttl) : NULL);
    episode_log_json(e, "settings", body);
    episode_expect(e, world_settings(&e->world, body));
}

static void patch_rotation(struct episode *e, json_t *body)
{
    episode_log_json(e, "rotation", body);
    episode_expect(e, sign_patch_rotation(e->world.sign, body, world_write(&e->world)));
    json_decref(body);
    model_restart_waits(e, PRIORITY_PAGE);
    rules_check_saved(e);
}

/* It names every page that is gone for now, since the manual leaves their new places open. */
void order_pages(struct episode *e)
{
    struct model *model = &e->model;
    char named[sizeof PAGE_LETTERS] = "", rest[sizeof PAGE_LETTERS] = "";
    size_t count = 0, places = 0;
    for (size_t i = 0; model->order[i]; i++) {
        bool is_named = !thing_of(e, model->order[i])->exists || one_in(e, 2);
        places += is_named || i < model->places;
        if (is_named) {
            size_t at = (size_t)random_below(e, (int)++count);
            named[count - 1] = named[at];
            named[at] = model->order[i];
        } else {
            rest[strlen(rest)] = model->order[i];
        }
    }
    memcpy(model->order, named, count);
    memcpy(model->order + count, rest, strlen(rest));
    model->places = places;

    json_t *names = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append_new(names, json_string(name_of(thing_of(e, named[i]))));
    patch_rotation(e, json_pack("{s:o}", "order", names));
}

/* To the next page, the previous, or any. */
void turn_page(struct episode *e)
{
    char active[sizeof PAGE_LETTERS], current = current_page(e);
    model_active_pages(e, active);
    int count = (int)strlen(active), step = random_below(e, 3) - 1;
    if (count == 0)
        return;
    if (!current || !strchr(active, current))
        episode_fail(e, "rule 6: none of %s has its turn", active);
    int at = (int)(strchr(active, current) - active);
    char wanted = active[step ? (at + count + step) % count : random_below(e, count)];
    if (e->model.paused)
        e->model.paused_on = wanted;

    if (step) {
        episode_log(e, "turn to the %s page, %c", step > 0 ? "next" : "previous", wanted);
        episode_expect(e, sign_turn_page(e->world.sign, step < 0, world_write(&e->world)));
        model_restart_waits(e, PRIORITY_PAGE);
    } else {
        patch_rotation(e, json_pack("{s:s}", "current", name_of(thing_of(e, wanted))));
    }
    if (current_page(e) != wanted)
        episode_fail(e, "rule 6: it has not turned to %c", wanted);
    e->turned_to = wanted;
    e->turn_unseen_for = 0;
}

void pause_or_resume(struct episode *e)
{
    struct model *model = &e->model;
    model->paused = !model->paused;
    model->paused_on = '\0';
    if (model->paused)
        model->paused_on = current_page(e);
    patch_rotation(e, json_pack("{s:b}", "paused", model->paused));
}

/* Changes one thing about a page, in the model and in the body that it returns. */
static json_t *random_patch(struct episode *e, struct thing *page)
{
    switch (random_below(e, 6)) {
    case 0:
        page->shape.schedule = one_in(e, 2) ? random_hours(e) : (struct hours){0};
        return json_pack("{s:o}", "schedule", hours_json(&page->shape.schedule));
    case 1:
        page->shape.ttl = random_ttl(e);
        page->ends = page->shape.ttl ? true_time(e) + page->shape.ttl * SECOND : NEVER;
        page->restored = false;
        page->misdated = e->clock_error != 0;
        return json_pack("{s:o?}", "ttl", page->shape.ttl ? json_integer(page->shape.ttl) : NULL);
    case 2:
        page->shape.duration = 2 + random_below(e, 9);
        return json_pack("{s:i}", "duration", page->shape.duration);
    case 3: /* new content, which leaves the ttl and a countdown running */
        return json_pack("{s:s}", "valign", one_in(e, 2) ? "top" : "middle");
    default:
        page->disabled = !page->disabled;
        if (page->disabled && e->model.paused_on == page->letter)
            e->model.paused_on = '\0';
        return json_pack("{s:b}", "enabled", !page->disabled);
    }
}

void patch_page(struct episode *e)
{
    struct thing *page = pick(e, PAGE_LETTERS);
    if (!page->exists)
        return;
    json_t *body = json_pack("{s:o}", name_of(page), random_patch(e, page));
    episode_log_json(e, "patch", body);
    episode_expect(e,
                   sign_patch_page(e->world.sign, name_of(page),
                                   json_object_get(body, name_of(page)), world_write(&e->world)));
    json_decref(body);
    model_restart_waits(e, PRIORITY_PAGE);
    rules_check_saved(e);
}

static bool is_showing(struct episode *e, const struct thing *thing)
{
    json_t *description = describe(e, thing);
    bool showing = json_is_true(json_object_get(description, "showing"));
    json_decref(description);
    return showing;
}

/* All of them, those of one priority, or the one that is showing. */
void clear_messages(struct episode *e)
{
    enum priority priority = random_below(e, PRIORITY_CRITICAL + 1);
    bool showing = priority == PRIORITY_PAGE && one_in(e, 2);
    FOR_EACH_THING (thing, e) {
        enum priority own = thing->shape.priority;
        if (own != PRIORITY_PAGE &&
            (showing ? is_showing(e, thing) : priority == PRIORITY_PAGE || own == priority))
            model_end(e, thing);
    }
    json_t *body =
        json_pack("{s:s*, s:o*}", "priority",
                  priority == PRIORITY_PAGE ? NULL : priority_names[priority - PRIORITY_INFO],
                  "showing", showing ? json_true() : NULL);
    episode_log_json(e, "clear messages", body);
    episode_expect(e, sign_clear_messages(e->world.sign, body, world_write(&e->world)));
    json_decref(body);
    rules_check_saved(e);
}

static void back_up(struct episode *e)
{
    delete_misdated(e);
    episode_log(e, "back up");
    json_t *saved = sign_save(e->world.sign, e->world.now);
    json_decref(e->backup);
    e->backup = json_deep_copy(saved);
    json_decref(saved);
    e->backed_up = e->model;
}

/* What is not saved stays, unless the backup has a message with its key. */
static void restore_model(struct episode *e)
{
    struct model restored = e->backed_up;
    FOR_EACH_THING (thing, e) {
        struct thing *saved = &restored.things[thing - e->model.things];
        if (saved->exists && saved->shape.hold && thing->letter != QUEUE_LETTER) {
            saved->unwanted_for = 0;
            model_restore(saved);
            continue;
        }
        *saved = *thing;
        memset(saved->unseen_for, 0, sizeof saved->unseen_for);
        saved->exists &= !thing->shape.hold || thing->letter == QUEUE_LETTER;
        saved->disabled = false;
    }
    e->model = restored;
    e->turned_to = '\0';
    model_restart_waits(e, PRIORITY_PAGE);
    model_advance(e);
}

static void restore(struct episode *e)
{
    json_t *backup = json_deep_copy(e->backup);
    bool damaged = one_in(e, 4);
    if (damaged) /* in the part that is read last */
        json_array_append_new(json_object_get(backup, "alerts"), json_true());
    struct write *write = world_write(&e->world);
    struct backup *checked = backup_read(sign_name(e->world.sign), backup, write);
    bool accepted = checked && sign_take_backup(e->world.sign, checked, write);
    backup_destroy(checked);
    json_decref(backup);
    episode_log(e, "restore %s backup", damaged ? "a damaged" : "the");

    bool no_room = thing_of(e, FLOOD_LETTER)->exists && e->world.write.problem.kind == PROBLEM_FULL;
    if (damaged && accepted)
        episode_fail(e, "rule 5: a damaged backup is accepted");
    episode_expect(e, accepted || damaged || no_room);
    if (accepted)
        restore_model(e);
    rules_check_saved(e);
}

void back_up_or_restore(struct episode *e)
{
    if (e->backup && one_in(e, 2))
        restore(e);
    else
        back_up(e);
}
