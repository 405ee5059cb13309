#include "daemon/player/player.h"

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
    return link_capabilities(player->emulator.link, player->emulator.unit);
}

/* A layout of one screen: as much of a frame as fits, or blanks. */
static struct layout *layout_of_frame(struct player *player, const struct frame *frame)
{
    const struct capabilities *capabilities = capabilities_of(player);
    struct frame *screen = frame_create(capabilities->columns, capabilities->rows);
    for (int row = 0; frame && row < frame->rows && row < screen->rows; row++) {
        memcpy(&screen->cells[row * screen->columns], &frame->cells[row * frame->columns],
               usec_min(frame->columns, screen->columns) * sizeof(struct cell));
    }
    player->plain_screen = screen;
    player->plain = (struct layout){&player->plain_screen, 1, .next_change = NEVER};
    return &player->plain;
}

static void release_layout(struct player *player)
{
    if (player->layout == &player->plain)
        free(player->plain_screen);
    else if (player->layout)
        layout_destroy(player->layout);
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

static void on_started(struct player *player, usec now)
{
    struct take *take = &player->running;
    *take = player->waiting;
    take->ends = now + take->length;
    player->waiting = (struct take){0};
    player->redrew_last = take->kind == TAKE_REDRAW;
    player->must_confirm = player->must_confirm && player->must_resubmit;

    if (take->kind == TAKE_PLAY) {
        player->played = take->play;
        if (take->play == player->progress.play)
            player->progress.played.near = take->ends - LOAD_AHEAD;
    } else if (take->generation == player->progress.generation && take->kind != TAKE_REDRAW) {
        player->entered = true;
        player->rolling = take->kind == TAKE_TURN && is_ticker(player);
        player->screen = take->screen;
        player->screen_since = NEVER;
        if (reading_time(player) == 0)
            player->progress.pass.near = take->ends - LOAD_AHEAD;
    }
}

static void on_done(struct player *player, usec now)
{
    const struct take *take = &player->running;
    if (take->kind == TAKE_PLAY) {
        if (take->play == player->progress.play)
            player->progress.played.reached = now;
    } else if (take->generation == player->progress.generation) {
        player->progress.shown = usec_min(player->progress.shown, now);
        player->screen_since = usec_min(player->screen_since, now);
        note_pass(player);
    }
    player->running = (struct take){0};
}

uint64_t player_notice(struct player *player, const struct device_event *event)
{
    unsigned news = emulator_notice(&player->emulator, event);
    if (news & EMULATOR_STARTED)
        on_started(player, event->at);
    if (!(news & EMULATOR_DONE))
        return 0;
    uint64_t job = player->running.job;
    on_done(player, event->at);
    return job;
}

/* An effect that was cut short is played again, but an entrance is not: a redraw is quicker. */
static void forget_jobs(struct player *player)
{
    if (player->running.kind == TAKE_PLAY) {
        player->played = 0;
        player->progress.played = unknown;
    }
    player->waiting = player->running = (struct take){0};
    player->must_confirm = true;
    player->redrew_last = false;
}

void player_drop(struct player *player)
{
    emulator_drop(&player->emulator);
    forget_jobs(player);
    player->layout_is_stale = true;
}

void player_forget_picture(struct player *player)
{
    if (!player->emulator.drawn_effect.job.id)
        frame_assign(&player->emulator.shown, NULL);
}

void player_refresh(struct player *player)
{
    player->layout_is_stale = true;
}

void player_confirm(struct player *player)
{
    player->must_confirm = player->must_resubmit = true;
}

void player_disown(struct player *player, uint64_t owner, usec patience)
{
    if (player->running.owner == owner && player->running.ends > patience)
        player->running.cut = true;
}

static void follow_selection(struct player *player, const struct selection *selection)
{
    if (selection->generation != player->progress.generation) {
        player->progress.generation = selection->generation;
        player->progress.shown = player->screen_since = NEVER;
        player->progress.pass = unknown;
        player->entered = player->rolling = false;
        player->screen = 0;
        player->layout_is_stale = true;
        if (selection->urgent || player->running.kind == TAKE_TURN)
            player->running.cut = true;
    }
    if (selection->play != player->progress.play) {
        player->progress.play = selection->play;
        player->progress.played = unknown;
    }
    if (player->running.cut && player->running.length > 0) {
        emulator_abort(&player->emulator);
        forget_jobs(player);
    }

    bool keeps_light =
        selection->keep_light || (selection->call.effect && selection->play == player->played);
    if (player->keeps_light && !keeps_light)
        player_confirm(player);
    player->keeps_light = keeps_light;
}

static void lay_out(struct player *player, const struct selection *selection,
                    const struct layout_context *context)
{
    release_layout(player);
    player->layout = selection->content ? layout_create(selection->content, context, NULL)
                                        : layout_of_frame(player, selection->frame);
    player->layout_is_stale = false;
    player->must_resubmit = true;
    if (player->screen >= player->layout->screen_count)
        player->screen = player->layout->screen_count - 1;
    player->rolling = player->rolling && is_ticker(player);
    note_pass(player);
}

static usec next_turn(const struct player *player)
{
    if (player->layout->screen_count == 1 || !player->entered)
        return NEVER;
    if (player->rolling)
        return 0;
    return player->screen_since == NEVER ? NEVER : player->screen_since + reading_time(player);
}

/* Redraws alternate with the rest, so that a value that never stops changing stalls nothing. */
static enum take_kind choose_take(const struct player *player, const struct selection *selection,
                                  usec now)
{
    if (!player->entered)
        return TAKE_ENTRANCE;

    bool known = selection->foreign || player->emulator.shown;
    bool wrong = !selection->foreign &&
                 !frame_equal(player->emulator.shown, player->layout->screens[player->screen]);
    bool redraw = wrong || player->must_confirm;
    if (!known || (redraw && !player->redrew_last))
        return TAKE_REDRAW;
    if (selection->play && selection->play != player->played)
        return TAKE_PLAY;
    if (now >= next_turn(player))
        return TAKE_TURN;
    /* A job cannot be taken back, only replaced. */
    return redraw || player->waiting.job ? TAKE_REDRAW : TAKE_NONE;
}

/* A piece of a ticker changes only the rows that move. The caller frees the frame. */
static struct frame *ticker_piece(const struct player *player, const struct frame *screen)
{
    struct frame *piece = frame_clone(player->emulator.shown);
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

static void submit(struct player *player, const struct selection *selection, struct take take,
                   usec now)
{
    const struct frame *screen = player->layout->screens[take.screen];
    struct frame *piece = NULL;
    struct job job = {.id = ++player->job_count, .keep_light = player->keeps_light};

    if (take.kind == TAKE_PLAY) {
        job.call = selection->call;
    } else if (take.kind == TAKE_TURN && is_ticker(player)) {
        job.frame = piece = ticker_piece(player, screen);
        job.call = ticker_call(selection->content);
        job.moving_rows = player->layout->moving_rows;
    } else if (!selection->foreign) {
        job.frame = screen;
        if (selection->content && take.kind != TAKE_REDRAW)
            job.call = *content_effect(selection->content);
    }

    take.job = job.id;
    take.owner = take.kind == TAKE_PLAY ? selection->play_owner : selection->generation_owner;
    take.complete = frame_equal(job.frame, screen);
    take.length = effect_length(&job.call, capabilities_of(player));
    player->waiting = take;
    emulator_submit(&player->emulator, &job, now);
    free(piece);
}

static bool is_same_take(const struct take *a, const struct take *b)
{
    return a->kind == b->kind && a->generation == b->generation && a->play == b->play &&
           a->screen == b->screen;
}

struct take player_run(struct player *player, const struct selection *selection,
                       const struct layout_context *context)
{
    usec now = context->now.mono;
    follow_selection(player, selection);
    if (player->layout_is_stale || now >= player->layout->next_change)
        lay_out(player, selection, context);

    struct take take = {choose_take(player, selection, now), .generation = selection->generation,
                        .play = selection->play, .screen = player->screen};
    if (take.kind == TAKE_TURN)
        take.screen = (player->screen + 1) % player->layout->screen_count;

    struct take submitted = {0};
    if (take.kind && (player->must_resubmit || !is_same_take(&take, &player->waiting))) {
        submit(player, selection, take, now);
        submitted = player->waiting;
    }
    player->must_resubmit = false;

    if (emulator_run(&player->emulator, now) & EMULATOR_STARTED)
        on_started(player, now);
    return submitted;
}

usec player_deadline(const struct player *player, usec now)
{
    usec turn = next_turn(player);
    usec deadline =
        usec_min(emulator_deadline(&player->emulator, now), player->layout->next_change);
    /* A turn that is overdue waits for the link, which will say when. */
    return turn > now ? usec_min(deadline, turn) : deadline;
}

const struct progress *player_progress(const struct player *player)
{
    return &player->progress;
}

uint64_t player_running_job(const struct player *player)
{
    return player->running.job;
}

uint64_t player_waiting_job(const struct player *player)
{
    return player->waiting.job;
}

const struct frame *player_waiting_frame(const struct player *player)
{
    return player->emulator.waiting_frame;
}

usec player_busy_until(const struct player *player, uint64_t owner)
{
    return player->running.job && player->running.owner != owner ? player->running.ends : 0;
}

json_t *player_lines(const struct player *player)
{
    return layout_lines(player->layout);
}

void player_set_flash(struct player *player, double hz, enum flash_hold hold)
{
    player->emulator.flash_hz = hz;
    player->emulator.flash_hold = hold;
}

void player_attach(struct player *player, struct link *link, size_t unit)
{
    player->emulator.link = link;
    player->emulator.unit = unit;
}

void player_finish(struct player *player)
{
    emulator_finish(&player->emulator);
    release_layout(player);
}
