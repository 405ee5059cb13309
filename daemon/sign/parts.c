/* Writes and reads a sign's values, glyphs and settings. */
#include "daemon/base/memory.h"
#include "daemon/base/warnings.h"
#include "daemon/sign/internal.h"

/* The same object without its members' values, which may be large. */
static json_t *keys_of(json_t *object)
{
    json_t *keys = json_object();
    const char *key;
    json_t *value;
    json_object_foreach (object, key, value)
        json_object_set_new(keys, key, json_null());
    return keys;
}

/* Checking this many takes about 2 ms. A full sign has thirty times as many in its pages alone. */
enum {
    MOST_SPANS_CHECKED = 8192
};

struct value_survey {
    json_t *changes, *charted;
    struct write *write;
    const struct values *values;
    struct name_sieve *changed;
    struct name_sieve *existing; /* made at the first chart, as it takes a pass over every value */
    size_t spans_checked;
};

static void survey_content(const struct content *content, void *context)
{
    struct value_survey *survey = context;
    if (content_charted(content)->count > 0) {
        if (!survey->existing)
            survey->existing = values_sieve(survey->values);
        name_sieve_collect(survey->existing, content_charted(content), survey->charted);
    }
    if (survey->spans_checked < MOST_SPANS_CHECKED &&
        name_sieve_finds_any(survey->changed, content_values(content)))
        survey->spans_checked += content_check_values(content, survey->changes, survey->write->now,
                                                      survey->write->warnings);
}

/* Warns of changes that a span cannot use, on show or not, and keeps a history for each chart. */
static void prepare_for_values(struct sign *sign, json_t *changes, struct write *write)
{
    struct value_survey survey = {changes, json_object(), write, sign->values,
                                  name_sieve_create(changes)};
    stage_visit_contents(&sign->stage, survey_content, &survey);
    name_sieve_destroy(survey.changed);
    name_sieve_destroy(survey.existing);
    if (!write->dry_run)
        values_keep_histories(sign->values, survey.charted);
    json_decref(survey.charted);
}

bool sign_patch_values(struct sign *sign, json_t *changes, struct write *write)
{
    prepare_for_values(sign, changes, write);
    usec sent_at = write->sent_at ? write->sent_at : write->now.mono;
    if (!values_patch(sign->values, changes, sent_at, write->dry_run, &write->problem))
        return false;
    if (write->dry_run)
        return true;

    struct ledger_entry *entry =
        sign_accept(sign, write, ENTRY_VALUES, subject_of("values", changes));
    entry->names = keys_of(changes);
    const struct content *content = stage_selection(&sign->stage)->content;
    bool on_show = content && content_uses_values(content, changes);
    if (on_show)
        player_refresh(&sign->player);
    sign_commit(sign, write, PART_VALUES);
    if (on_show && sign_takes_jobs(sign))
        write->lines = player_lines(&sign->player);
    return true;
}

void sign_redate_values(struct sign *sign, usec from, usec to)
{
    values_redate(sign->values, from, to);
    sign->changed |= PART_VALUES;
}

const struct values *sign_values(const struct sign *sign)
{
    return sign->values;
}

static bool commit_glyph(struct sign *sign, const char *name, struct write *write)
{
    if (write->dry_run)
        return true;
    write->lasting = sign->unsaved = true;
    sign_accept(sign, write, ENTRY_STATE, must_format("glyph/%s", name));
    player_refresh(&sign->player);
    return sign_commit(sign, write, PART_GLYPHS);
}

bool sign_put_glyph(struct sign *sign, const char *name, json_t *body, struct write *write)
{
    return glyphs_put(sign->glyphs, name, body, write->dry_run, write->warnings, &write->problem) &&
           commit_glyph(sign, name, write);
}

bool sign_delete_glyph(struct sign *sign, const char *name, struct write *write)
{
    if (!glyphs_remove(sign->glyphs, name, write->dry_run, &write->problem))
        return false;
    json_t *names = json_pack("{sn}", name);
    if (stage_find_user(&sign->stage, content_glyphs, names).id)
        warnings_add(write->warnings, "A page, message or queue step still uses the glyph \"%s\"",
                     name);
    json_decref(names);
    return commit_glyph(sign, name, write);
}

const struct glyphs *sign_glyphs(const struct sign *sign)
{
    return sign->glyphs;
}

bool sign_patch_settings(struct sign *sign, json_t *body, struct write *write)
{
    struct settings changed;
    if (!settings_patch(&sign->settings, body, sign_capabilities(sign), &changed, write->warnings,
                        &write->problem))
        return false;
    if (json_object_get(body, "night"))
        schedule_warn_if_over(&changed.night, "night", write->now.wall, write->warnings);
    if (write->dry_run) {
        settings_finish(&changed);
        return true;
    }

    write->lasting = true;
    /* A colour scheme that is set again is owed to the sign, across a restart too. */
    sign->unsaved =
        !json_equal(changed.source, sign->settings.source) || json_object_get(body, "color_scheme");
    settings_finish(&sign->settings);
    sign->settings = changed;
    sign_accept(sign, write, ENTRY_STATE, subject_of("settings", body));
    stage_reset_light(&sign->stage);
    return sign_commit(sign, write, PART_SETTINGS);
}

json_t *sign_describe_settings(const struct sign *sign, struct moment now)
{
    json_t *settings = settings_describe(&sign->settings, sign_capabilities(sign));
    if (sign->settings.night.count > 0)
        json_object_set_new(settings, "night_next_due",
                            schedule_describe_next(&sign->settings.night, now.wall));
    return settings;
}
