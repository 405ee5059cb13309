/* Chooses the next job for a sign: an entrance, a redraw, a new screenful or a scroll. */
#include "daemon/player/player.h"

#include <assert.h>
#include <stdlib.h>

#define LOAD_AHEAD (500 * MILLISECOND)
/* A scroll that is due this soon after the running one follows it at once. */
#define SYNCHRONISATION_TIME (25 * MILLISECOND)
/* What has been withdrawn may stay for this much of the running effect, and of the next. */
#define LINGERING_TIME (350 * MILLISECOND)

enum {
    /* After so many the entrance plays to its end, or a busy sender's text would never be up. */
    MOST_ENTRANCES_CUT = 2
};

static const struct milestone unknown = {NEVER, NEVER};

static const struct capabilities *capabilities_of(const struct player *player)
{
    return output_capabilities(&player->output);
}

static void note_pass(struct player *player)
{
    if (player->progress.pass.reached == NEVER)
        player->progress.pass.reached = place_all_read_at(&player->place);
}

static void on_started(struct player *player)
{
    const struct player_job *job = &player->output.running;
    player->last_started = job->kind;
    if (player->confirmation == CONFIRMATION_WAITING)
        player->confirmation = CONFIRMATION_NONE;

    if (job->kind == JOB_PLAY) {
        player->played = job->play;
        if (job->play == player->progress.play)
            player->progress.played.near = job->ends - LOAD_AHEAD;
        return;
    }
    player->output.running.clears = player->must_clear;
    player->must_clear = false;
    if (job->kind == JOB_CLEAR)
        return;
    /* Every change of the layout replaces the waiting job. */
    assert(job->generation == player->progress.generation);
    player->state = PLAYER_SHOWING;
    if (job->kind == JOB_SCROLL) {
        ticker_advance(&player->place.ticker, &job->move, job->ends - job->length, job->ends);
        note_pass(player);
    } else if (job->kind == JOB_ENTRANCE || job->kind == JOB_TURN) {
        if (job->kind == JOB_TURN)
            place_turn_to(&player->place, job->screen);
        if (place_is_read_at_once(&player->place))
            player->progress.pass.near = job->ends - LOAD_AHEAD;
    }
}

/* Whether the job brings on the page or message that is selected, in any of its versions. */
static bool is_of_lineage(const struct player *player, const struct player_job *job)
{
    return job->kind != JOB_NONE && job->kind != JOB_PLAY && job->kind != JOB_CLEAR &&
           job->lineage && job->lineage == player->progress.lineage;
}

static void on_done(struct player *player, usec now)
{
    const struct player_job *job = &player->output.running;
    if (is_of_lineage(player, job)) {
        player->progress.arrived = usec_min(player->progress.arrived, now);
        player->entrances_cut = 0;
    }
    if (job->kind == JOB_PLAY) {
        if (job->play == player->progress.play)
            player->progress.played.reached = now;
    } else if (job->kind != JOB_CLEAR && job->generation == player->progress.generation) {
        player->progress.shown = usec_min(player->progress.shown, now);
        if (player->state != PLAYER_SHOWING)
            return;
        place_note_shown(&player->place, now);
        note_pass(player);
    }
}

uint64_t player_notice(struct player *player, const struct device_event *event)
{
    assert(event->kind == DEVICE_STARTED || event->kind == DEVICE_DONE);
    unsigned news = output_notice(&player->output, event);
    if (news & OUTPUT_STARTED)
        on_started(player);
    if (!(news & OUTPUT_DONE))
        return 0;
    uint64_t id = player_running_job(player);
    on_done(player, event->at);
    output_retire(&player->output);
    return id;
}

/* An effect that was cut short is played again, but an entrance is not: a redraw is quicker. */
static void prepare_to_lose_jobs(struct player *player)
{
    if (player->output.running.kind == JOB_PLAY) {
        player->played = 0;
        player->progress.played = unknown;
    }
    player->must_clear |= player->output.running.clears;
    player->last_started = JOB_NONE;
    player_confirm(player);
}

void player_drop(struct player *player)
{
    prepare_to_lose_jobs(player);
    output_drop(&player->output);
    player_refresh(player);
}

void player_forget_picture(struct player *player)
{
    output_forget_picture(&player->output);
}

void player_refresh(struct player *player)
{
    player->layout_expires = 0;
}

void player_offer_layout(struct player *player, const struct content *content,
                         struct layout *layout)
{
    layout_keep(&player->offered, content, layout);
}

void player_start_over(struct player *player)
{
    player->progress.generation = player->progress.lineage = 0;
}

void player_confirm(struct player *player)
{
    player->confirmation = CONFIRMATION_WANTED;
}

void player_cut_effect(struct player *player, uint64_t owner, usec grace_end)
{
    struct player_job *running = &player->output.running;
    if (running->owner == owner && running->ends > grace_end)
        running->cut = true;
}

static bool is_same_call(const struct effect_call *a, const struct effect_call *b)
{
    return a->effect == b->effect && (!effect_is_timed(a->effect) || a->step_ms == b->step_ms);
}

static void bring_on(struct player *player, const struct selection *selection, bool rewritten)
{
    struct player_job *running = &player->output.running;
    if (running->kind == JOB_TURN || running->kind == JOB_SCROLL ||
        (running->kind != JOB_NONE && selection->urgent))
        running->cut = true;
    player->progress.shown = player->place.since = NEVER;
    player->progress.pass = unknown;
    if (!rewritten) {
        player->progress.arrived = NEVER;
        player->entrances_cut = 0;
    }
    player->progress.restarts += rewritten;
    player->place.restarts = rewritten ? player->place.restarts + 1 : 0;
    player->state = PLAYER_ENTERING;
    player->changes_in_place = selection->content && content_is_live(selection->content);
}

/* The page has been rewritten, and goes on from where it is. */
static void go_on(struct player *player, const struct selection *selection, usec now)
{
    struct player_job *running = &player->output.running;
    player->changes_in_place = true;
    if (running->generation == player->progress.generation)
        running->generation = selection->generation;
    /* The change would otherwise wait for the whole row to go by. */
    if (running->kind == JOB_SCROLL && running->move.distance > 1) {
        ticker_rewind(&player->place.ticker, &running->move, running->ends - now);
        running->cut = true;
    }
}

/* Returns whether it has made a new layout. */
static bool follow_content(struct player *player, const struct selection *selection,
                           const struct layout_context *context)
{
    usec now = context->now.mono;
    bool is_new = selection->generation != player->progress.generation;
    if (!is_new && now < player->layout_expires)
        return false;

    struct layout *layout = selection->content
                                ? layout_reuse(&player->offered, selection->content, context)
                                : layout_of_frame(selection->frame, context->capabilities);
    player->layout_expires = layout->next_change;
    const struct effect_call entrance =
        selection->content ? *content_effect(selection->content) : (struct effect_call){0};
    bool rewritten = is_new && selection->lineage && selection->lineage == player->progress.lineage;

    enum layout_cause cause = is_new ? LAYOUT_OTHER_CONTENT : LAYOUT_LIVE_CHANGE;
    if (rewritten && is_same_call(&entrance, &player->entrance))
        cause = LAYOUT_REWRITE;
    bool goes_on =
        place_take(&player->place, layout, cause, capabilities_of(player)->row_time, now);

    if (is_new && goes_on) {
        go_on(player, selection, now);
    } else if (is_new) {
        bring_on(player, selection, rewritten);
    } else if (!goes_on && player->state == PLAYER_SHOWING) {
        player->state = PLAYER_RESTARTING;
        player->place.restarts++;
    }
    player->progress.generation = selection->generation;
    player->progress.lineage = selection->lineage;
    player->entrance = entrance;
    note_pass(player);
    return true;
}

/* Cuts short an effect that would leave what has been withdrawn in view. */
static void follow_withdrawals(struct player *player, const struct selection *selection, usec now)
{
    struct player_job *running = &player->output.running;
    if (player->withdrawals == selection->withdrawals)
        return;
    player->withdrawals = selection->withdrawals;
    running->cut |= running->ends > now + LINGERING_TIME;
    player->must_clear = running->cut || player->state == PLAYER_ENTERING;
}

static void follow_effects(struct player *player, const struct selection *selection, usec now)
{
    struct player_job *running = &player->output.running;
    if (selection->play != player->progress.play) {
        player->progress.play = selection->play;
        player->progress.played = unknown;
    }
    /* A refresh takes over the effect of the write that it has replaced. */
    if (selection->lineage && running->generation == selection->generation &&
        (running->kind == JOB_ENTRANCE || running->kind == JOB_TURN)) {
        running->owner = selection->generation_owner;
        running->cut = false;
    }
    if (running->cut && running->kind == JOB_ENTRANCE && is_of_lineage(player, running)) {
        running->cut = player->entrances_cut < MOST_ENTRANCES_CUT;
        player->entrances_cut += running->cut;
    }
    follow_withdrawals(player, selection, now);
    if (running->cut && running->length > 0) {
        prepare_to_lose_jobs(player);
        output_abort(&player->output);
    }

    bool keep_light =
        selection->keep_light || (selection->call.effect && selection->play == player->played);
    if (player->keep_light && !keep_light)
        player_confirm(player);
    player->keep_light = keep_light;
}

/* When a job that is submitted now can start, if it is behind a scroll. */
static usec next_start(const struct player *player, usec now)
{
    const struct player_job *running = &player->output.running;
    if (running->kind != JOB_SCROLL || running->length == 0)
        return now;
    return usec_max(now, running->ends + SYNCHRONISATION_TIME);
}

static bool scroll_is_due(const struct player *player, usec now)
{
    usec due = ticker_deadline(&player->place.ticker);
    return due <= next_start(player, now) ||
           (due != NEVER && player->output.waiting.kind == JOB_SCROLL);
}

static bool needs_redraw(struct player *player, const struct selection *selection)
{
    const struct output *output = &player->output;
    if (player->state == PLAYER_RESTARTING || player->confirmation != CONFIRMATION_NONE)
        return true;
    /* New text may begin as the old did, and yet its rest begins only with the end of a job. */
    if (output->running.kind == JOB_NONE && ticker_awaits_picture(&player->place.ticker))
        return true;
    return !selection->foreign && !frame_equal(output->shown, place_draw(&player->place));
}

/* Redraws alternate with the rest, so that a value that never stops changing stalls nothing. */
static enum job_kind choose_job(struct player *player, const struct selection *selection, usec now)
{
    const struct output *output = &player->output;
    if (player->state == PLAYER_ENTERING) {
        bool is_slow = effect_length(&player->entrance, capabilities_of(player)) > LINGERING_TIME;
        return player->must_clear && is_slow ? JOB_CLEAR : JOB_ENTRANCE;
    }
    if (!selection->foreign && !output->shown)
        return JOB_REDRAW;

    bool redraws = needs_redraw(player, selection);
    bool flashes = !selection->foreign &&
                   (output->waiting.kind == JOB_FLASH || output_flash_is_due(output, now));
    bool scrolls = scroll_is_due(player, now);
    /* Without effects a scroll is a plain frame, and so a redraw too. */
    bool may_redraw = player->last_started != JOB_REDRAW &&
                      !(scrolls && (player->last_started == JOB_FLASH ||
                                    !capable(capabilities_of(player), CAN_EFFECTS)));
    if (redraws && may_redraw)
        return JOB_REDRAW;
    if (selection->play && selection->play != player->played)
        return JOB_PLAY;
    if (now >= place_next_turn(&player->place))
        return JOB_TURN;
    if (scrolls && !(flashes && may_redraw))
        return JOB_SCROLL;
    if (redraws)
        return JOB_REDRAW;
    if (flashes)
        return JOB_FLASH;
    /* A job cannot be taken back, only replaced. */
    return output->waiting.kind == JOB_NONE ? JOB_NONE : JOB_REDRAW;
}

static enum ticker_mode choose_ticker_mode(const struct player *player)
{
    if (!capable(capabilities_of(player), CAN_EFFECTS))
        return TICKER_BY_FRAMES;
    bool all_else_is_still = !player->changes_in_place && player->place.layout->screen_count == 1;
    return all_else_is_still &&
                   ticker_can_move_by_rows(&player->place.ticker, player->place.layout->screens[0])
               ? TICKER_BY_ROWS
               : TICKER_BY_CELLS;
}

static void plan_scroll(struct player *player, const struct selection *selection,
                        struct player_job *next, usec now)
{
    const struct ticker_request request = {
        choose_ticker_mode(player), content_step_ms(selection->content),
        usec_max(next_start(player, now), ticker_deadline(&player->place.ticker))};
    struct frame *picture = place_draw(&player->place);
    next->move = ticker_plan(&player->place.ticker, &request, picture, &next->job);
    next->job.frame = picture;
    /* Its step is one that the sign can keep up with, so effect_length would say too much. */
    if (request.mode != TICKER_BY_FRAMES)
        next->length =
            (usec)next->job.call.step_ms * CELL_WIDTH * next->move.distance * MILLISECOND;
}

static void submit(struct player *player, const struct selection *selection, struct player_job next,
                   usec now)
{
    struct job *job = &next.job;
    size_t scrollers;
    layout_scrollers(player->place.layout, next.screen, &scrollers);
    bool scrolls_by_effects = scrollers > 0 && capable(capabilities_of(player), CAN_EFFECTS);

    struct frame *blank = NULL;
    if (next.kind == JOB_CLEAR) {
        job->frame = blank =
            frame_create(capabilities_of(player)->columns, capabilities_of(player)->rows);
    } else if (next.kind == JOB_SCROLL) {
        plan_scroll(player, selection, &next, now);
    } else if (next.kind == JOB_PLAY) {
        job->call = selection->call;
        /* Nothing scrolls meanwhile, so the sign gets its own flashing back. */
        job->frame = scrolls_by_effects ? place_draw(&player->place) : NULL;
        next.owner = selection->play_owner;
    } else if (next.kind == JOB_ENTRANCE || next.kind == JOB_TURN) {
        job->call = player->entrance;
        job->frame = selection->foreign ? NULL : player->place.layout->screens[next.screen];
        next.owner = selection->generation_owner;
    } else {
        job->frame = selection->foreign ? NULL : place_draw(&player->place);
        job->keep_place = player->state == PLAYER_SHOWING;
    }
    if (next.kind != JOB_SCROLL)
        next.length = effect_length(&job->call, capabilities_of(player));
    job->keep_light = player->keep_light || next.kind == JOB_FLASH;
    next.draws_flashing = scrolls_by_effects && next.kind != JOB_PLAY;

    output_submit(&player->output, &next, now);
    free(blank);
    if (player->confirmation == CONFIRMATION_WANTED)
        player->confirmation = CONFIRMATION_WAITING;
}

static bool is_same_job(const struct player_job *a, const struct player_job *b)
{
    return a->kind == b->kind && a->generation == b->generation && a->play == b->play &&
           a->screen == b->screen;
}

static void check_invariants(const struct player *player)
{
    const struct output *output = &player->output;
    assert(player->place.screen < player->place.layout->screen_count);
    assert(player->state == PLAYER_SHOWING || player->place.since == NEVER);
    assert(player->state != PLAYER_ENTERING || output->waiting.kind == JOB_ENTRANCE ||
           output->waiting.kind == JOB_CLEAR);
    assert(player->confirmation != CONFIRMATION_WANTED);
    assert(player->confirmation != CONFIRMATION_WAITING || output->waiting.kind != JOB_NONE);
}

const struct player_job *player_run(struct player *player, const struct selection *selection,
                                    const struct layout_context *context)
{
    struct output *output = &player->output;
    usec now = context->now.mono;
    bool new_layout = follow_content(player, selection, context);
    follow_effects(player, selection, now);

    struct player_job next = {.kind = choose_job(player, selection, now),
                              .generation = selection->generation,
                              .lineage = selection->lineage,
                              .play = selection->play,
                              .screen = player->place.screen};
    if (next.kind == JOB_TURN)
        next.screen = (player->place.screen + 1) % player->place.layout->screen_count;

    bool submits =
        next.kind != JOB_NONE && (new_layout || player->confirmation == CONFIRMATION_WANTED ||
                                  !is_same_job(&next, &output->waiting));
    if (submits)
        submit(player, selection, next, now);
    bool started = output_run(output, now) & OUTPUT_STARTED;
    if (started)
        on_started(player);

    check_invariants(player);
    if (!submits || next.kind == JOB_CLEAR)
        return NULL;
    return started ? &output->running : &output->waiting;
}

usec player_deadline(const struct player *player, usec now)
{
    usec deadline = usec_min(output_deadline(&player->output, now), player->layout_expires);
    /* What is overdue waits for the link, which will say when. */
    usec turn = place_next_turn(&player->place), scroll = ticker_deadline(&player->place.ticker);
    if (turn > now)
        deadline = usec_min(deadline, turn);
    if (!scroll_is_due(player, now))
        deadline = usec_min(deadline, scroll);
    return deadline;
}

const struct progress *player_progress(const struct player *player)
{
    return &player->progress;
}

uint64_t player_running_job(const struct player *player)
{
    return player->output.running.job.id;
}

uint64_t player_waiting_job(const struct player *player)
{
    return player->output.waiting.job.id;
}

uint64_t player_running_owner(const struct player *player)
{
    return player->output.running.owner;
}

usec player_busy_until(const struct player *player, uint64_t owner)
{
    const struct player_job *running = &player->output.running;
    return running->owner != owner ? running->ends : 0;
}

bool player_is_scrolling(const struct player *player, uint64_t generation)
{
    const struct player_job *running = &player->output.running;
    return running->kind == JOB_SCROLL && running->generation == generation;
}

json_t *player_lines(const struct player *player)
{
    return layout_lines(player->place.layout);
}

void player_set_flash(struct player *player, double hz, enum flash_hold hold)
{
    assert(hz > 0);
    player->output.flash_clock = (struct flash_clock){(usec)((double)SECOND / (2 * hz)), hold};
}

void player_attach(struct player *player, struct link *link, size_t unit)
{
    player->output.link = link;
    player->output.unit = unit;
}

void player_finish(struct player *player)
{
    output_finish(&player->output);
    place_finish(&player->place);
}
