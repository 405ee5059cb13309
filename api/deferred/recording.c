/* Renders the frames of previews: one preview at a time, for 1 ms in each turn of the loop. */
#include "api/deferred/recording.h"

#include <assert.h>
#include <stdlib.h>

#include "api/deferred/background.h"
#include "api/describe/picture.h"
#include "daemon/base/list.h"
#include "daemon/base/memory.h"
#include "daemon/base/timer.h"
#include "daemon/service/preview.h"

#define SLICE MILLISECOND
/* By then the last answer has left, and the allocator can give its memory back. */
#define TRIM_DELAY (2 * SECOND)

enum {
    MAX_PREVIEWS = 8,
    MAX_FRAMES_BYTES = 512 * 1024,
};

struct recording {
    struct deferral deferral;
    struct recordings *recordings;
    TAILQ_ENTRY(recording) others;
    struct exchange *exchange;
    struct preview *preview;
    /* The answer so far, as text: a tree of the same would be several times larger. */
    struct buffer frames;
    json_t *last_picture;
};

struct recordings {
    TAILQ_HEAD(, recording) waiting; /* the first is being recorded */
    size_t count;
    struct timer *timer;
    struct background *background;
};

static void destroy(struct deferral *deferral)
{
    struct recording *recording = CONTAINER_OF(deferral, struct recording, deferral);
    TAILQ_REMOVE(&recording->recordings->waiting, recording, others);
    recording->recordings->count--;
    preview_destroy(recording->preview);
    buffer_finish(&recording->frames);
    json_decref(recording->last_picture);
    free(recording);
}

static void interrupt(struct deferral *deferral, const char *why)
{
    struct recording *recording = CONTAINER_OF(deferral, struct recording, deferral);
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The preview ended because %s", why);
    response_set_problem(&recording->exchange->response, &problem, NULL);
}

static json_int_t elapsed_ms(const struct recording *recording)
{
    return preview_elapsed(recording->preview) / MILLISECOND;
}

static void add_frame(struct recording *recording)
{
    struct panel_picture *dots = must_alloc(sizeof *dots);
    preview_picture(recording->preview, dots);
    json_t *picture = picture_encode(dots);
    free(dots);

    if (!json_equal(picture, recording->last_picture)) {
        json_t *frame = json_pack("{sI sO}", "at_ms", elapsed_ms(recording), "picture", picture);
        buffer_add_text(&recording->frames, recording->last_picture ? "," : "{\"frames\":[");
        buffer_add_json(&recording->frames, frame);
        json_decref(frame);
    }
    json_decref(recording->last_picture);
    recording->last_picture = picture;
}

static void answer_frames(struct recording *recording, bool complete)
{
    const struct write *write = preview_write(recording->preview);
    struct buffer *frames = &recording->frames;
    buffer_printf(frames, "],\"length_ms\":%" JSON_INTEGER_FORMAT ",\"complete\":%s,\"lines\":",
                  elapsed_ms(recording), complete ? "true" : "false");
    if (write->lines)
        buffer_add_json(frames, write->lines);
    else
        buffer_add_text(frames, "[]");
    buffer_add_text(frames, ",\"warnings\":");
    buffer_add_json(frames, write->warnings);
    buffer_add_text(frames, "}\n");

    response_take(&recording->exchange->response, STATUS_OK, TYPE_JSON, frames);
}

/* Returns true once the exchange has its answer. */
static bool record_step(struct recording *recording)
{
    enum preview_news news = preview_step(recording->preview);
    if (news == PREVIEW_FRAME && recording->frames.length >= MAX_FRAMES_BYTES)
        news = PREVIEW_CUT;

    switch (news) {
    case PREVIEW_WORKING:
        return false;
    case PREVIEW_FRAME:
        add_frame(recording);
        return false;
    case PREVIEW_REFUSED:
        response_set_problem(&recording->exchange->response,
                             &preview_write(recording->preview)->problem, NULL);
        return true;
    default:
        answer_frames(recording, news == PREVIEW_FINISHED);
        return true;
    }
}

static void on_timer(void *context)
{
    struct recordings *recordings = context;
    struct recording *recording = TAILQ_FIRST(&recordings->waiting);
    if (!recording) {
        background_trim(recordings->background);
        return;
    }

    usec slice_ends = clock_monotonic() + SLICE;
    bool answered = false;
    while (!answered && clock_monotonic() < slice_ends)
        answered = record_step(recording);
    if (answered)
        exchange_resume(recording->exchange);
    timer_advance(recordings->timer, recordings->count > 0 ? 0 : slice_ends + TRIM_DELAY);
}

bool recording_start(struct recordings *recordings, struct call *call, json_t *over)
{
    if (recordings->count == MAX_PREVIEWS) {
        return problem_set(&call->write.problem, PROBLEM_FULL,
                           "%d previews are already being rendered: try again in a moment",
                           MAX_PREVIEWS);
    }
    struct recording *recording = must_alloc(sizeof *recording);
    recording->deferral = (struct deferral){interrupt, destroy};
    recording->recordings = recordings;
    recording->exchange = call->exchange;
    recording->preview = preview_create(call->api->service, call->sign, call->body, over,
                                        call->write.warnings, call->write.now);
    exchange_defer(call->exchange, &recording->deferral);
    TAILQ_INSERT_TAIL(&recordings->waiting, recording, others);
    recordings->count++;
    timer_advance(recordings->timer, 0);
    return true;
}

struct recordings *recordings_create(uv_loop_t *loop, struct background *background)
{
    struct recordings *recordings = must_alloc(sizeof *recordings);
    TAILQ_INIT(&recordings->waiting);
    recordings->background = background;
    recordings->timer = timer_new(loop, on_timer, recordings);
    return recordings;
}

void recordings_destroy(struct recordings *recordings)
{
    assert(recordings->count == 0);
    timer_free(recordings->timer);
    free(recordings);
}
