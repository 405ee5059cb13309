/* Runs one sign: connects its stage, player and link, and reports events to its listener. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/buffer.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/sign/internal.h"

/* What has been replaced may finish its effect, so that a busy sender's effects are seen whole. */
#define REPLACED_EFFECT_GRACE (3 * SECOND)

enum {
    LONGEST_SUBJECT = 256,
};

static const char *const part_names[] = {"pages",  "messages", "queue",   "values",
                                         "glyphs", "settings", "showing", "rotation"};

static void tell(struct sign *sign, struct sign_event event)
{
    event.sign = sign;
    event.at = sign->now;
    sign->listener(sign->context, &event);
}

static void on_delivery(void *context, const struct delivery *delivery)
{
    struct sign *sign = context;
    if (sign->write && sign->write->delivery.id == delivery->id)
        sign->write->delivery = *delivery;
    tell(sign, (struct sign_event){SIGN_DELIVERY, .delivery = delivery});
}

static void on_departure(void *context, enum departure_kind kind, uint64_t id,
                         enum delivery_state end)
{
    struct sign *sign = context;
    tracking_follow_jobs(sign);
    ledger_release(&sign->ledger, id, end);
    if (end != DELIVERY_SUPERSEDED)
        player_cut_effect(&sign->player, id, sign->now);
    else if (kind != DEPARTED_SEQUENCE)
        player_cut_effect(&sign->player, id, sign->now + REPLACED_EFFECT_GRACE);

    sign->changed |= kind == DEPARTED_PAGE       ? PART_PAGES
                     : kind == DEPARTED_SEQUENCE ? PART_QUEUE
                                                 : PART_MESSAGES;
    if (end != DELIVERY_SUPERSEDED && (kind == DEPARTED_PAGE || kind == DEPARTED_HELD_MESSAGE))
        sign->unsaved = true;
}

/* The sign has ignored the running job's effect, and would do so on every later pass. */
static void fail_sequence(struct sign *sign, const struct problem *problem)
{
    uint64_t id = player_running_owner(&sign->player);
    log_warning("On the sign %s: %s", sign->name, problem->detail);
    struct ledger_entry *entry = ledger_find(&sign->ledger, id);
    if (entry && entry->kind == ENTRY_SEQUENCE) {
        entry->job = 0;
        ledger_retire(&sign->ledger, entry, DELIVERY_FAILED);
    }
    struct sequence *sequence = queue_find(stage_queue(&sign->stage), id);
    if (sequence)
        stage_dequeue(&sign->stage, sequence);
}

static void on_job_event(struct sign *sign, const struct device_event *event)
{
    if (event->problem && event->id == player_running_job(&sign->player))
        fail_sequence(sign, event->problem);
    uint64_t done = player_notice(&sign->player, event);
    if (done)
        ledger_complete_job(&sign->ledger, done, sign_success_state(sign));
}

static void on_link_event(struct sign *sign, const struct device_event *event)
{
    if (event->kind == DEVICE_RELEASED)
        stage_lend(&sign->stage);
    else if (event->kind == DEVICE_RECLAIMED)
        stage_reclaim(&sign->stage, event->drew, event->at + sign->raw_hold);
    else
        stage_forget_foreign(&sign->stage);
    player_drop(&sign->player);
    tell(sign, (struct sign_event){SIGN_LINK});
}

/* `event` has the answer or the problem. */
static void end_commands(struct sign *sign, struct ledger_entry *entry,
                         const struct device_event *event)
{
    assert(entry && entry->kind == ENTRY_COMMANDS);
    uint64_t id = entry->delivery.id;
    ledger_retire(&sign->ledger, entry,
                  event->problem ? DELIVERY_FAILED : sign_success_state(sign));
    tell(sign, (struct sign_event){SIGN_ANSWERED, .id = id, .answer = event->answer,
                                   .problem = event->problem});
}

static void on_answer(struct sign *sign, const struct device_event *event)
{
    if (event->drew) {
        player_forget_picture(&sign->player);
        stage_keep_foreign(&sign->stage, event->at + sign->raw_hold);
    }
    end_commands(sign, ledger_find(&sign->ledger, event->id), event);
}

/* The sign no longer listens to the link that has them, so their answers would never come. */
static void fail_commands(struct sign *sign)
{
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE,
                "The configuration was reloaded before the sign answered, so the commands may not "
                "have run");
    for (struct ledger_entry *entry; (entry = ledger_find_kind(&sign->ledger, ENTRY_COMMANDS));)
        end_commands(sign, entry, &(struct device_event){.problem = &problem});
}

static void on_device_event(void *context, const struct device_event *event)
{
    struct sign *sign = context;
    sign->now = usec_max(sign->now, event->at);
    switch (event->kind) {
    case DEVICE_STARTED:
    case DEVICE_DONE:
        on_job_event(sign, event);
        break;
    case DEVICE_FOUND:
    case DEVICE_LOST:
    case DEVICE_RELEASED:
    case DEVICE_RECLAIMED:
        on_link_event(sign, event);
        break;
    case DEVICE_ANSWERED:
        on_answer(sign, event);
        break;
    case DEVICE_KEYPAD:
        tell(sign, (struct sign_event){SIGN_KEYPAD, .keys = event->keys,
                                       .changed_keys = keypad_notice(sign, event->keys)});
        break;
    case DEVICE_TRAFFIC:
    case DEVICE_FONT:
        tell(sign, (struct sign_event){SIGN_SCREEN});
        return;
    case DEVICE_RECOVERY:
    case DEVICE_UNSAVED:
        return;
    }
    sign->deadline = 0;
}

struct sign *sign_create(const char *name, struct moment now, sign_listener *listener,
                         void *context)
{
    struct sign *sign = must_alloc(sizeof *sign);
    sign->name = must_strdup(name);
    sign->listener = listener;
    sign->context = context;
    sign->values = values_create();
    sign->glyphs = glyphs_create();
    settings_init(&sign->settings);
    alert_set_init(&sign->alerts);
    stage_init(&sign->stage, on_departure, sign);
    ledger_init(&sign->ledger, on_delivery, sign);
    sign->now = now.mono;
    /* An id that a script kept from before a restart should not name something new. */
    sign->last_id = (uint64_t)usec_max(0, now.wall / MILLISECOND);
    return sign;
}

void sign_destroy(struct sign *sign, usec now)
{
    assert(!sign->write);
    sign->now = now;
    ledger_finish(&sign->ledger);
    tell(sign, (struct sign_event){SIGN_GONE});
    if (sign->link)
        link_listen(sign->link, sign->unit, NULL, NULL);
    alert_set_finish(&sign->alerts);
    glyph_map_finish(&sign->glyph_map);
    player_finish(&sign->player);
    stage_finish(&sign->stage);
    settings_finish(&sign->settings);
    glyphs_destroy(sign->glyphs);
    values_destroy(sign->values);
    free(sign->name);
    free(sign);
}

void sign_attach(struct sign *sign, struct link *link, size_t unit, usec raw_hold)
{
    sign->raw_hold = raw_hold;
    if (sign->link == link && sign->unit == unit)
        return;

    bool moved = sign->link;
    if (moved)
        link_listen(sign->link, sign->unit, NULL, NULL);
    sign->link = link;
    sign->unit = unit;
    player_attach(&sign->player, link, unit);
    link_listen(link, unit, on_device_event, sign);
    sign->appearance_is_set = false;
    sign->deadline = 0;
    if (moved) {
        sign->keypad.keys = 0; /* as the new link's driver has them */
        fail_commands(sign);
        on_link_event(sign, &(struct device_event){DEVICE_LOST});
    }
}

static void pass_appearance_on(struct sign *sign)
{
    const struct appearance *appearance = stage_appearance(&sign->stage);
    double flash_hz = appearance->flash_hz > 0 ? appearance->flash_hz : link_flash_hz(sign->link);
    player_set_flash(&sign->player, flash_hz,
                     appearance->alarm ? FLASH_RUNNING : appearance->flash_hold);
    if (sign->appearance_is_set && appearance_equal(appearance, &sign->appearance))
        return;
    sign->appearance = *appearance;
    sign->appearance_is_set = true;
    link_set_appearance(sign->link, sign->unit, appearance);
}

static void tell_changes(struct sign *sign)
{
    for (size_t i = 0; i < COUNT_OF(part_names); i++) {
        if (sign->changed & (1U << i))
            tell(sign, (struct sign_event){SIGN_CHANGED, .part = part_names[i]});
    }
    if (sign->unsaved)
        tell(sign, (struct sign_event){SIGN_UNSAVED});
    sign->changed = 0;
    sign->unsaved = false;
}

/* Returns the job that the player submitted, or NULL. */
static const struct player_job *run_player(struct sign *sign, struct moment now)
{
    const struct layout_context context = sign_layout_context(sign, now);
    const struct player_job *submitted =
        player_run(&sign->player, stage_selection(&sign->stage), &context);
    if (submitted && submitted->job.frame)
        glyph_map_learn(&sign->glyph_map, submitted->job.frame);
    return submitted;
}

/* 0 for none. */
static uint64_t current_page_id(const struct sign *sign)
{
    const struct item *page = rotation_current(stage_rotation(&sign->stage));
    return page ? page->id : 0;
}

/* Nobody may have seen what was shown while the sign was waking, so it begins again afterwards. */
static bool follow_waking(struct sign *sign)
{
    bool waking = sign->now < link_awake_at(sign->link);
    if (sign->was_waking && !waking && stage_selection(&sign->stage)->lineage)
        player_start_over(&sign->player);
    sign->was_waking = waking;
    return waking;
}

void sign_run(struct sign *sign, struct moment now)
{
    assert(sign->link);
    keypad_run(sign, now);
    struct stage *stage = &sign->stage;
    now.mono = sign->now = usec_max(sign->now, now.mono);
    bool live = sign_takes_jobs(sign), waking = follow_waking(sign);
    const struct stage_input input = {now, live && !waking, &sign->settings,
                                      player_progress(&sign->player)};

    const struct selection *selection = stage_selection(stage);
    const struct selection before = *selection;
    uint64_t page_before = current_page_id(sign);
    usec next_sweep = alerts_run(sign, now);
    sign->deadline = usec_min(next_sweep, stage_run(stage, &input));
    if (waking)
        sign->deadline = usec_min(sign->deadline, link_awake_at(sign->link));
    if (selection->generation != before.generation || selection->play != before.play)
        sign->changed |= PART_SHOWING;
    if (current_page_id(sign) != page_before)
        sign->changed |= PART_ROTATION;
    pass_appearance_on(sign);

    tracking_prepare(sign);
    const struct player_job *submitted = NULL;
    if (live) {
        submitted = run_player(sign, now);
        sign->deadline = usec_min(sign->deadline, player_deadline(&sign->player, now.mono));
        /* The player may have made progress that the stage has not seen. */
        sign->deadline = usec_min(sign->deadline, stage_turn_end(stage, &input));
    }
    if (sign->keypad.pending_count > 0)
        sign->deadline = 0;
    tracking_conclude(sign, submitted);
    tell_changes(sign);
}

void sign_follow_clock(struct sign *sign, struct moment now)
{
    alert_set_follow_clock(&sign->alerts, now);
    stage_follow_clock(&sign->stage, now);
    player_refresh(&sign->player);
    sign->changed |= PART_PAGES | PART_MESSAGES;
    sign->unsaved = true;
    sign_run(sign, now);
}

struct ledger_entry *sign_accept(struct sign *sign, struct write *write, enum entry_kind kind,
                                 char *subject)
{
    assert(!sign->write && !write->dry_run);
    sign->now = usec_max(sign->now, write->now.mono);
    tracking_follow_jobs(sign);
    struct ledger_entry *entry =
        ledger_open(&sign->ledger, ++sign->last_id, kind, subject, sign->now);
    write->delivery = entry->delivery;
    sign->write = write;
    return entry;
}

bool sign_commit(struct sign *sign, struct write *write, unsigned parts)
{
    assert(sign->write == write);
    sign->changed |= parts;
    sign_run(sign, write->now);
    player_offer_layout(&sign->player, NULL, NULL);
    sign->write = NULL;
    return true;
}

/* A long list of keys is cut short, so the subject ends with a hash of all of them. */
char *subject_of(const char *part, json_t *body)
{
    struct buffer subject = {0};
    uint64_t hash = 0;
    const char *key;
    json_t *value;
    buffer_add_text(&subject, part);
    json_object_foreach (body, key, value) {
        if (subject.length < LONGEST_SUBJECT)
            buffer_printf(&subject, "/%s", key);
        for (const char *c = key; *c; c++)
            hash = hash * 1099511628211U + (uint8_t)*c;
    }
    buffer_printf(&subject, " %llx", (unsigned long long)hash);
    return (char *)subject.data;
}

uint64_t parse_id(const char *text)
{
    size_t digits = strspn(text, "0123456789");
    return digits < 20 && !text[digits] ? strtoull(text, NULL, 10) : 0;
}

usec sign_deadline(const struct sign *sign)
{
    return sign->deadline;
}

const char *sign_name(const struct sign *sign)
{
    return sign->name;
}

struct link *sign_link(const struct sign *sign)
{
    return sign->link;
}

size_t sign_unit(const struct sign *sign)
{
    return sign->unit;
}

bool sign_command(struct sign *sign, json_t *commands, struct write *write)
{
    if (write->dry_run)
        return problem_in_field(&write->problem, "dry_run", "is not possible for commands");
    if (!link_command(sign->link, sign->unit, sign->last_id + 1, commands, &write->problem))
        return false;
    sign_accept(sign, write, ENTRY_COMMANDS, NULL);
    return sign_commit(sign, write, 0);
}

struct sign_counts sign_count(const struct sign *sign)
{
    const struct stage *stage = &sign->stage;
    return (struct sign_counts){stage_pages(stage)->count, stage_messages(stage)->count,
                                stage_queue(stage)->step_count};
}

void sign_describe(const struct sign *sign, json_t *status)
{
    const struct capabilities *capabilities = sign_capabilities(sign);
    struct sign_counts counts = sign_count(sign);
    json_object_update_new(status,
                           json_pack("{s:s, s:i, s:i, s:o, s:i, s:i, s:i}", "name", sign->name,
                                     "columns", capabilities->columns, "rows", capabilities->rows,
                                     "capabilities", capabilities_describe(capabilities), "pages",
                                     (int)counts.pages, "messages", (int)counts.messages,
                                     "queue_steps", (int)counts.queue_steps));
    stage_describe(&sign->stage, status);
}

uint32_t sign_recognise(const struct sign *sign, const uint8_t dots[CELL_MAX_HEIGHT])
{
    return glyph_map_look_up(&sign->glyph_map, dots);
}
