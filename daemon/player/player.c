#include "daemon/player/player.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define TICKER_PAUSE (1 * SECOND) /* before it starts to roll, and after its last piece */
#define LOAD_AHEAD   (500 * MILLISECOND)

/* A screenful stays long enough to be read. */
#define SCREEN_TIME    (2 * SECOND)
#define CHARACTER_TIME (40 * MILLISECOND)

enum {
    TICKER_STEP_MS = 30
};

static const struct milestone unknown = {NEVER, NEVER};

static const struct capabilities *capabilities_of(const struct player *player)
{
    return output_capabilities(&player->output);
}

static bool is_ticker(const struct player *player)
{
    return player->layout->moving_rows && !capabilities_of(player)->row_time;
}

static usec reading_time(const struct player *player)
{
    if (is_ticker(player))
        return TICKER_PAUSE;

    const struct frame *frame = player->layout->screens[player->screen];
    usec characters = 0;
    usec rows = 1;
    for (size_t i = 0; i < frame_cell_count(frame); i++) {
        if (!cell_is_blank(&frame->cells[i])) {
            characters++;
            rows = (usec)i / frame->columns + 1;
        }
    }
    usec row_time = capabilities_of(player)->row_time;
    if (row_time)
        return rows * row_time;
    return player->layout->screen_count > 1 ? SCREEN_TIME + characters * CHARACTER_TIME : 0;
}

static void note_pass(struct player *player)
{
    if (player->progress.pass.reached == NEVER && player->screen_since != NEVER &&
        player->screen == player->layout->screen_count - 1)
        player->progress.pass.reached = player->screen_since + reading_time(player);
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
    } else if (job->generation == player->progress.generation &&
               (job->kind == JOB_ENTRANCE || job->kind == JOB_TURN)) {
        player->state =
            job->kind == JOB_TURN && is_ticker(player) ? PLAYER_ROLLING : PLAYER_SHOWING;
        player->screen = job->screen;
        player->screen_since = NEVER;
        if (reading_time(player) == 0)
            player->progress.pass.near = job->ends - LOAD_AHEAD;
    }
}

static void on_done(struct player *player, usec now)
{
    const struct player_job *job = &player->output.running;
    if (job->kind == JOB_PLAY) {
        if (job->play == player->progress.play)
            player->progress.played.reached = now;
    } else if (job->generation == player->progress.generation) {
        player->progress.shown = usec_min(player->progress.shown, now);
        player->screen_since = usec_min(player->screen_since, now);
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

void player_confirm(struct player *player)
{
    player->confirmation = CONFIRMATION_WANTED;
}

void player_disown(struct player *player, uint64_t owner, usec patience)
{
    struct player_job *running = &player->output.running;
    if (running->owner == owner && running->ends > patience)
        running->cut = true;
}

static void follow_selection(struct player *player, const struct selection *selection)
{
    struct player_job *running = &player->output.running;
    if (selection->generation != player->progress.generation) {
        player->progress.generation = selection->generation;
        player->progress.shown = player->screen_since = NEVER;
        player->progress.pass = unknown;
        player->state = PLAYER_ENTERING;
        player->screen = 0;
        player_refresh(player);
        if (running->kind != JOB_NONE && (selection->urgent || running->kind == JOB_TURN))
            running->cut = true;
    }
    if (selection->play != player->progress.play) {
        player->progress.play = selection->play;
        player->progress.played = unknown;
    }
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

static void lay_out(struct player *player, const struct selection *selection,
                    const struct layout_context *context)
{
    layout_destroy(player->layout);
    player->layout = selection->content ? layout_create(selection->content, context, NULL)
                                        : layout_of_frame(selection->frame, context->capabilities);
    player->layout_expires = player->layout->next_change;
    if (player->screen >= player->layout->screen_count)
        player->screen = player->layout->screen_count - 1;
    if (player->state == PLAYER_ROLLING && !is_ticker(player))
        player->state = PLAYER_SHOWING;
    note_pass(player);
}

static usec next_turn(const struct player *player)
{
    if (player->layout->screen_count == 1 || player->state == PLAYER_ENTERING)
        return NEVER;
    if (player->state == PLAYER_ROLLING)
        return 0;
    return player->screen_since == NEVER ? NEVER : player->screen_since + reading_time(player);
}

/* Redraws alternate with the rest, so that a value that never stops changing stalls nothing. */
static enum job_kind choose_job(const struct player *player, const struct selection *selection,
                                usec now)
{
    if (player->state == PLAYER_ENTERING)
        return JOB_ENTRANCE;

    const struct output *output = &player->output;
    bool known = selection->foreign || output->shown;
    bool wrong =
        !selection->foreign && !frame_equal(output->shown, player->layout->screens[player->screen]);
    bool redraw = wrong || player->confirmation != CONFIRMATION_NONE;
    if (!known || (redraw && player->last_started != JOB_REDRAW))
        return JOB_REDRAW;
    if (selection->play && selection->play != player->played)
        return JOB_PLAY;
    if (now >= next_turn(player))
        return JOB_TURN;
    if (redraw)
        return JOB_REDRAW;
    if (!selection->foreign &&
        (output->waiting.kind == JOB_FLASH || output_flash_is_due(output, now)))
        return JOB_FLASH;
    /* A job cannot be taken back, only replaced. */
    return output->waiting.kind == JOB_NONE ? JOB_NONE : JOB_REDRAW;
}

/* A piece of a ticker changes only the rows that move. The caller frees the frame. */
static struct frame *ticker_piece(const struct player *player, const struct frame *screen)
{
    struct frame *piece = frame_clone(player->output.shown);
    for (int row = 0; row < piece->rows; row++) {
        if (player->layout->moving_rows & (1U << row))
            memcpy(&piece->cells[row * piece->columns], &screen->cells[row * piece->columns],
                   piece->columns * sizeof(struct cell));
    }
    return piece;
}

static struct effect_call ticker_call(const struct content *content)
{
    int tens = (content_step_ms(content) + EFFECT_MIN_STEP_MS / 2) / EFFECT_MIN_STEP_MS;
    return (struct effect_call){.effect = effect_by_name("scroll-left"),
                                .step_ms = tens ? tens * EFFECT_MIN_STEP_MS : TICKER_STEP_MS};
}

static void submit(struct player *player, const struct selection *selection, struct player_job next,
                   usec now)
{
    const struct frame *screen = player->layout->screens[next.screen];
    struct frame *piece = NULL;
    struct job *job = &next.job;
    job->keep_light = player->keep_light || next.kind == JOB_FLASH;

    if (next.kind == JOB_PLAY) {
        job->call = selection->call;
    } else if (next.kind == JOB_TURN && is_ticker(player)) {
        job->frame = piece = ticker_piece(player, screen);
        job->call = ticker_call(selection->content);
        job->moving_rows = player->layout->moving_rows;
    } else if (!selection->foreign) {
        job->frame = screen;
        if (selection->content && (next.kind == JOB_ENTRANCE || next.kind == JOB_TURN))
            job->call = *content_effect(selection->content);
    }

    next.owner = next.kind == JOB_PLAY ? selection->play_owner : selection->generation_owner;
    next.complete = frame_equal(job->frame, screen);
    output_submit(&player->output, &next, now);
    free(piece);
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
    assert(player->screen < player->layout->screen_count);
    assert(player->state != PLAYER_ROLLING || is_ticker(player));
    assert(player->state != PLAYER_ENTERING || output->waiting.kind == JOB_ENTRANCE);
    assert(player->confirmation != CONFIRMATION_WANTED);
    assert(player->confirmation != CONFIRMATION_WAITING || output->waiting.kind != JOB_NONE);
}

const struct player_job *player_run(struct player *player, const struct selection *selection,
                                    const struct layout_context *context)
{
    struct output *output = &player->output;
    usec now = context->now.mono;
    follow_selection(player, selection);
    bool new_layout = now >= player->layout_expires;
    if (new_layout)
        lay_out(player, selection, context);

    struct player_job next = {.kind = choose_job(player, selection, now),
                              .generation = selection->generation,
                              .play = selection->play,
                              .screen = player->screen};
    if (next.kind == JOB_TURN)
        next.screen = (player->screen + 1) % player->layout->screen_count;

    bool submits =
        next.kind != JOB_NONE && (new_layout || player->confirmation == CONFIRMATION_WANTED ||
                                  !is_same_job(&next, &output->waiting));
    if (submits)
        submit(player, selection, next, now);
    bool started = output_run(output, now) & OUTPUT_STARTED;
    if (started)
        on_started(player);

    check_invariants(player);
    if (!submits)
        return NULL;
    return started ? &output->running : &output->waiting;
}

usec player_deadline(const struct player *player, usec now)
{
    usec turn = next_turn(player);
    usec deadline = usec_min(output_deadline(&player->output, now), player->layout_expires);
    /* A turn that is overdue waits for the link, which will say when. */
    return turn > now ? usec_min(deadline, turn) : deadline;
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

usec player_busy_until(const struct player *player, uint64_t owner)
{
    const struct player_job *running = &player->output.running;
    return running->owner != owner ? running->ends : 0;
}

json_t *player_lines(const struct player *player)
{
    return layout_lines(player->layout);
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
    layout_destroy(player->layout);
}
