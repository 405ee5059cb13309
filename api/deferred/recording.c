/* Films rehearsals, one at a time and a millisecond at a time. */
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
    MAX_FILM_BYTES = 512 * 1024,
};

struct preview {
    struct previews *previews;
    TAILQ_ENTRY(preview) line;
    struct exchange *exchange;
    struct rehearsal *rehearsal;
    struct buffer film; /* the answer so far, as text: the same as a tree is several times larger */
    json_t *last_picture;
};

struct previews {
    TAILQ_HEAD(, preview) line;
    size_t count;
    struct alarm *alarm;
};

void preview_cancel(struct preview *preview)
{
    TAILQ_REMOVE(&preview->previews->line, preview, line);
    preview->previews->count--;
    preview->exchange->preview = NULL;
    rehearsal_destroy(preview->rehearsal);
    buffer_finish(&preview->film);
    json_decref(preview->last_picture);
    free(preview);
}

void preview_interrupt(struct preview *preview, const char *why)
{
    struct problem problem;
    problem_set(&problem, PROBLEM_UNAVAILABLE, "The preview ended because %s", why);
    response_set_problem(&preview->exchange->response, &problem, NULL);
    preview_cancel(preview);
}

static json_int_t elapsed_ms(const struct preview *preview)
{
    return rehearsal_elapsed(preview->rehearsal) / MILLISECOND;
}

static void add_frame(struct preview *preview)
{
    struct panel_picture *dots = must_alloc(sizeof *dots);
    rehearsal_picture(preview->rehearsal, dots);
    json_t *picture = picture_encode(dots);
    free(dots);

    if (!json_equal(picture, preview->last_picture)) {
        json_t *frame = json_pack("{sI sO}", "at_ms", elapsed_ms(preview), "picture", picture);
        buffer_add_text(&preview->film, preview->last_picture ? "," : "{\"frames\":[");
        buffer_add_json(&preview->film, frame);
        json_decref(frame);
    }
    json_decref(preview->last_picture);
    preview->last_picture = picture;
}

static void answer_film(struct preview *preview, bool complete)
{
    const struct write *write = rehearsal_write(preview->rehearsal);
    struct buffer *film = &preview->film;
    buffer_printf(film, "],\"length_ms\":%" JSON_INTEGER_FORMAT ",\"complete\":%s,\"lines\":",
                  elapsed_ms(preview), complete ? "true" : "false");
    if (write->lines)
        buffer_add_json(film, write->lines);
    else
        buffer_add_text(film, "[]");
    buffer_add_text(film, ",\"warnings\":");
    buffer_add_json(film, write->warnings);
    buffer_add_text(film, "}\n");

    struct response *response = &preview->exchange->response;
    response->status = STATUS_OK;
    response->content_type = TYPE_JSON;
    response->body = *film;
    *film = (struct buffer){0};
}

/* Returns true once the exchange has its answer. */
static bool take_step(struct preview *preview)
{
    enum rehearsal_news news = rehearsal_step(preview->rehearsal);
    if (news == REHEARSAL_FRAME && preview->film.length >= MAX_FILM_BYTES)
        news = REHEARSAL_CUT;

    switch (news) {
    case REHEARSAL_WORKING:
        return false;
    case REHEARSAL_FRAME:
        add_frame(preview);
        return false;
    case REHEARSAL_REFUSED:
        response_set_problem(&preview->exchange->response,
                             &rehearsal_write(preview->rehearsal)->problem, NULL);
        return true;
    default:
        answer_film(preview, news == REHEARSAL_FINISHED);
        return true;
    }
}

static void on_alarm(void *context)
{
    struct previews *previews = context;
    struct preview *preview = TAILQ_FIRST(&previews->line);
    if (!preview) {
        malloc_trim(0);
        return;
    }

    usec slice_ends = clock_monotonic() + SLICE;
    bool answered = false;
    while (!answered && clock_monotonic() < slice_ends)
        answered = take_step(preview);
    if (answered) {
        struct exchange *exchange = preview->exchange;
        preview_cancel(preview);
        exchange->resume(exchange);
    }
    alarm_advance(previews->alarm, previews->count > 0 ? 0 : slice_ends + TRIM_DELAY);
}

bool preview_start(struct previews *previews, struct call *call, json_t *over)
{
    if (previews->count == MAX_PREVIEWS) {
        return problem_set(&call->write.problem, PROBLEM_FULL,
                           "%d previews are under way already: try again in a moment",
                           MAX_PREVIEWS);
    }
    struct preview *preview = must_alloc(sizeof *preview);
    preview->previews = previews;
    preview->exchange = call->exchange;
    preview->rehearsal = rehearsal_create(call->api->service, call->sign, call->body, over,
                                          call->write.warnings, call->write.now);
    call->exchange->preview = preview;
    TAILQ_INSERT_TAIL(&previews->line, preview, line);
    previews->count++;
    alarm_advance(previews->alarm, 0);
    return true;
}

struct previews *previews_create(uv_loop_t *loop)
{
    struct previews *previews = must_alloc(sizeof *previews);
    TAILQ_INIT(&previews->line);
    previews->alarm = alarm_create(loop, on_alarm, previews);
    return previews;
}

void previews_destroy(struct previews *previews)
{
    alarm_destroy(previews->alarm);
    free(previews);
}
