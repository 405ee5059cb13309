/* Saves a sign's state as JSON, and restores it. Each part is saved as its request body. */
#include <math.h>
#include <sys/param.h>

#include "daemon/base/scalar.h"
#include "daemon/sign/bulk.h"
#include "daemon/sign/internal.h"

static json_t *save_items(const struct item_list *item_list, struct moment now)
{
    json_t *list = json_array();
    const struct item *item;
    TAILQ_FOREACH (item, &item_list->items, entry) {
        if (!item->hold || item->origin != ORIGIN_SENDER)
            continue;
        json_t *saved = json_pack("{s:I, s:O}", "id", (json_int_t)item->id, "body", item->source);
        if (item->priority == PRIORITY_PAGE)
            json_object_set_new(saved, "name", json_string(item->name));
        expiry_save(&item->expiry, now, saved);
        json_array_append_new(list, saved);
    }
    return list;
}

json_t *sign_snapshot(const struct sign *sign, struct moment now, struct chores *rest)
{
    const struct stage *stage = &sign->stage;
    return json_pack("{s:o, s:O, s:o, s:o, s:o, s:o, s:o}", "saved_at", scalar_seconds(now.wall),
                     "settings", sign->settings.source, "glyphs", glyphs_save(sign->glyphs),
                     "pages", save_items(stage_pages(stage), now), "rotation",
                     rotation_save(stage_rotation(stage)), "messages",
                     save_items(stage_messages(stage), now), "alerts",
                     alert_set_save(&sign->alerts, now, rest));
}

json_t *sign_save(const struct sign *sign, struct moment now)
{
    struct chores rest = {0};
    json_t *saved = sign_snapshot(sign, now, &rest);
    chores_do_all(&rest);
    return saved;
}

struct saved_sign {
    double saved_at;
    json_t *settings, *glyphs, *pages, *rotation, *messages, *alerts;
};

struct saved_item {
    double id;
    const char *name;
    json_t *body;
};

#define LARGEST_EXACT 9007199254740992.0

static const struct field sign_fields[] = {
    {FIELD(struct saved_sign, saved_at, FIELD_NUMBER), .min = -1e12, .max = 1e12},
    {FIELD(struct saved_sign, settings, FIELD_JSON)},
    {FIELD(struct saved_sign, glyphs, FIELD_JSON)},
    {FIELD(struct saved_sign, pages, FIELD_JSON)},
    {FIELD(struct saved_sign, rotation, FIELD_JSON)},
    {FIELD(struct saved_sign, messages, FIELD_JSON)},
    {FIELD(struct saved_sign, alerts, FIELD_JSON)},
    {0},
};

static const struct field item_fields[] = {
    {FIELD(struct saved_item, id, FIELD_NUMBER), .min = 1, .max = LARGEST_EXACT / 2},
    {FIELD(struct saved_item, name, FIELD_NAME)},
    {FIELD(struct saved_item, body, FIELD_JSON), .required = true},
    {0},
};

/* One restoration, which goes on past a refusal and keeps the first. */
struct restoration {
    struct sign *sign;
    struct moment now;
    usec saved_at;
    bool whole;
    struct problem *first_problem;
    struct problem problem;
};

static void check(struct restoration *r, bool good, const char *part)
{
    if (!good && r->whole)
        problem_set(r->first_problem, PROBLEM_INVALID, "In the %s of the sign \"%s\": %s", part,
                    r->sign->name, r->problem.detail);
    r->whole = r->whole && good;
}

static bool id_is_taken(const struct stage *stage, uint64_t id)
{
    return item_list_find_id(stage_pages(stage), id) ||
           item_list_find_id(stage_messages(stage), id);
}

static bool restore_item(struct restoration *r, json_t *saved, bool is_page)
{
    struct stage *stage = &r->sign->stage;
    struct saved_item fields = {.name = ""};
    struct saved_expiry expiry = SAVED_EXPIRY_NONE;
    const struct field_target rest = {saved_expiry_fields, &expiry};
    if (!fields_read(saved, "", &(struct field_target){item_fields, &fields, &rest}, &r->problem))
        return false;

    struct item *item = is_page ? page_read(fields.name, fields.body, r->now, NULL, &r->problem)
                                : message_read(fields.body, r->now, NULL, &r->problem);
    if (!item || !sign_check_room(r->sign, item, &r->problem)) {
        item_destroy(item);
        return false;
    }
    item->id = (uint64_t)fields.id;
    if (!item->id || id_is_taken(stage, item->id))
        item->id = r->sign->last_id + 1;
    r->sign->last_id = MAX(r->sign->last_id, item->id);
    if (expiry.expires_in >= 0)
        item->expiry = expiry_restore(&expiry, r->saved_at, r->now);

    if (is_page)
        stage_put_page(stage, item, false);
    else
        stage_put_message(stage, item);
    return true;
}

static void restore_items(struct restoration *r, json_t *list, const char *part, bool are_pages)
{
    if (list && !json_is_array(list))
        check(r, problem_set(&r->problem, PROBLEM_INVALID, "Expected a JSON list"), part);
    for (size_t i = 0; i < json_array_size(list); i++)
        check(r, restore_item(r, json_array_get(list, i), are_pages),
              field_path_index(part, i).text);
}

static void restore_alerts(struct restoration *r, json_t *list)
{
    if (list && !json_is_array(list))
        check(r, problem_set(&r->problem, PROBLEM_INVALID, "Expected a JSON list"), "alerts");
    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *saved = json_array_get(list, i);
        check(r, alert_set_restore(&r->sign->alerts, saved, r->saved_at, r->now, &r->problem),
              "alerts");
    }
    alerts_show_restored(r->sign, r->now);
}

static void restore_glyphs(struct restoration *r, json_t *glyphs)
{
    if (glyphs && !json_is_object(glyphs))
        check(r, problem_set(&r->problem, PROBLEM_INVALID, "Expected a JSON object"), "glyphs");
    const char *name;
    json_t *body;
    json_object_foreach (glyphs, name, body)
        check(r, glyphs_put(r->sign->glyphs, name, body, false, NULL, &r->problem), "glyphs");
}

static bool restore_settings(struct restoration *r, json_t *body)
{
    struct sign *sign = r->sign;
    struct settings restored;
    /* Capabilities decide only the warnings, and a backup is read into a sign with no link. */
    if (!settings_patch(&sign->settings, body, &(struct capabilities){0}, &restored, NULL,
                        &r->problem))
        return false;
    settings_finish(&sign->settings);
    sign->settings = restored;
    return true;
}

bool sign_restore(struct sign *sign, json_t *saved, struct moment now, struct problem *problem)
{
    struct restoration r = {sign, now, .whole = true, .first_problem = problem};
    struct saved_sign fields = {.saved_at = (double)now.wall / SECOND};
    check(&r, fields_read(saved, "", &(struct field_target){sign_fields, &fields}, &r.problem),
          "state");

    r.saved_at = llround(fields.saved_at * SECOND);
    if (json_object_get(saved, "settings"))
        check(&r, restore_settings(&r, json_object_get(saved, "settings")), "settings");
    restore_glyphs(&r, json_object_get(saved, "glyphs"));
    restore_items(&r, json_object_get(saved, "pages"), "pages", true);
    check(&r, stage_restore_rotation(&sign->stage, json_object_get(saved, "rotation"), &r.problem),
          "rotation");
    restore_items(&r, json_object_get(saved, "messages"), "messages", false);
    restore_alerts(&r, json_object_get(saved, "alerts"));
    sign->deadline = 0;
    return r.whole;
}
