/* Records previews, one at a time and a millisecond at a time. */
#include "api/deferred/recording.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "api/describe/picture.h"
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
    struct recordings *recordings;
    TAILQ_ENTRY(recording) line;
    struct exchange *exchange;
    struct preview *preview;
    struct buffer
        frames; /* the answer so far, as text: the same as a tree is several times larger */
    json_t *last_picture;
};

struct recordings {
    TAILQ_HEAD(, recording) line;
    size_t count;
    struct timer *timer;
};

void recording_cancel(struct recording *recording)
{
    TAILQ_REMOVE(&recording->recordings->line, recording, line);
    recording->recordings->count--;
    recording->exchange->recording = NULL;
    preview_destroy(recording->preview);
    buffer_finish(&recording->frames);
    json_decref(recording->last_picture);
    free(recording);
}

void recording_interrupt(struct recording *recording, const char *why)
{
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The preview ended because %s", why);
    response_set_problem(&recording->exchange->response, &problem, NULL);
    recording_cancel(recording);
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

    struct response *response = &recording->exchange->response;
    response->status = STATUS_OK;
    response->content_type = TYPE_JSON;
    response->body = *frames;
    *frames = (struct buffer){0};
}

/* Returns true once the exchange has its answer. */
static bool take_step(struct recording *recording)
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
    struct recording *recording = TAILQ_FIRST(&recordings->line);
    if (!recording) {
        malloc_trim(0);
        return;
    }

    usec slice_ends = clock_monotonic() + SLICE;
    bool answered = false;
    while (!answered && clock_monotonic() < slice_ends)
        answered = take_step(recording);
    if (answered) {
        struct exchange *exchange = recording->exchange;
        recording_cancel(recording);
        exchange->resume(exchange);
    }
    timer_advance(recordings->timer, recordings->count > 0 ? 0 : slice_ends + TRIM_DELAY);
}

bool recording_start(struct recordings *recordings, struct call *call, json_t *over)
{
    if (recordings->count == MAX_PREVIEWS) {
        return problem_set(&call->write.problem, PROBLEM_FULL,
                           "%d previews are under way already: try again in a moment",
                           MAX_PREVIEWS);
    }
    struct recording *recording = must_alloc(sizeof *recording);
    recording->recordings = recordings;
    recording->exchange = call->exchange;
    recording->preview = preview_create(call->api->service, call->sign, call->body, over,
                                        call->write.warnings, call->write.now);
    call->exchange->recording = recording;
    TAILQ_INSERT_TAIL(&recordings->line, recording, line);
    recordings->count++;
    timer_advance(recordings->timer, 0);
    return true;
}

struct recordings *recordings_create(uv_loop_t *loop)
{
    struct recordings *recordings = must_alloc(sizeof *recordings);
    TAILQ_INIT(&recordings->line);
    recordings->timer = timer_new(loop, on_timer, recordings);
    return recordings;
}

void recordings_destroy(struct recordings *recordings)
{
    timer_free(recordings->timer);
    free(recordings);
}
