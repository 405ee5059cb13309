/* Runs a preview: a temporary sign on a simulated link, with its own clock. */
#include "daemon/service/preview.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"

#define FRAME_TIME (SECOND / 25)
/* After the last step, so that blinking is seen. */
#define TAIL SECOND
/* For the sign to be found and to show the `over` page, on the slowest of wires. */
#define SETUP_LIMIT (2 * MINUTE)
/* So that work which keeps making more still uses up the time. */
#define LEAST_STEP (MILLISECOND / 10)

enum phase {
    PHASE_FINDING_SIGN,
    PHASE_SHOWING_OVER, /* the page that the sequence starts from is on its way */
    PHASE_PLAYING,
};

struct preview {
    struct link *link;
    struct sign *sign;
    json_t *body, *over;
    struct write write;

    enum phase phase;
    struct moment now;
    uint64_t awaited; /* the write of that page, until it has ended */
    usec began, frame_due;
    usec ends; /* when this phase's time is up */
    bool finished;
};

static void on_sign_event(void *context, const struct sign_event *event)
{
    struct preview *preview = context;
    if (event->kind == SIGN_DELIVERY && event->delivery->id == preview->awaited &&
        delivery_has_ended(event->delivery))
        preview->awaited = 0;
}

struct preview *preview_create(const struct service *service, const struct sign *original,
                               json_t *body, json_t *over, json_t *warnings, struct moment now)
{
    const struct link *link = sign_link(original);
    struct preview *preview = must_alloc(sizeof *preview);
    *preview = (struct preview){
        .link = link_create_simulated(link, service_link_config(service, link), now.mono),
        .sign = sign_create(sign_name(original), now, on_sign_event, preview),
        .body = json_incref(body),
        .over = over ? json_incref(over) : json_pack("{ss}", "text", ""),
        .write = {.warnings = json_incref(warnings)},
        .now = now,
        .ends = now.mono + SETUP_LIMIT,
    };
    sign_attach(preview->sign, preview->link, sign_unit(original), 0);
    sign_copy_parts(preview->sign, original, now);
    return preview;
}

void preview_destroy(struct preview *preview)
{
    sign_destroy(preview->sign, preview->now.mono);
    link_destroy(preview->link, preview->now.mono);
    json_decref(preview->body);
    json_decref(preview->over);
    json_decref(preview->write.warnings);
    json_decref(preview->write.lines);
    free(preview);
}

/* Moves the clock to whatever is next due, but not past `limit`, and runs it. */
static void advance(struct preview *preview, usec limit)
{
    struct moment *now = &preview->now;
    usec due = usec_min(sign_deadline(preview->sign), link_deadline(preview->link));
    usec step = usec_min(usec_max(due, now->mono + LEAST_STEP), limit) - now->mono;
    now->mono += step;
    now->wall += step;

    /* The log is about real links. */
    int level = log_set_level(LOG_ERR);
    if (sign_deadline(preview->sign) <= now->mono)
        sign_run(preview->sign, *now);
    if (link_deadline(preview->link) <= now->mono)
        link_run(preview->link, now->mono);
    log_set_level(level);
}

static bool show_over(struct preview *preview)
{
    struct write write = {.now = preview->now};
    if (!sign_put_page(preview->sign, "over", preview->over, true, &write)) {
        return problem_in_field(&preview->write.problem, "over", "cannot be shown: %s",
                                write.problem.detail);
    }
    json_decref(write.lines);
    preview->phase = PHASE_SHOWING_OVER;
    preview->awaited = delivery_has_ended(&write.delivery) ? 0 : write.delivery.id;
    return true;
}

static bool start_playing(struct preview *preview)
{
    preview->write.now = preview->now;
    if (!sign_enqueue(preview->sign, preview->body, &preview->write))
        return false;
    preview->phase = PHASE_PLAYING;
    preview->began = preview->frame_due = preview->now.mono;
    preview->ends = preview->began + PREVIEW_LIMIT;
    return true;
}

static bool prepare(struct preview *preview)
{
    if (preview->now.mono >= preview->ends) {
        return problem_set(
            &preview->write.problem, PROBLEM_UNAVAILABLE,
            "The preview's software sign did not start in time: the baud rate may be too low");
    }
    if (preview->phase == PHASE_FINDING_SIGN && link_health(preview->link)->up)
        return show_over(preview);
    if (preview->phase == PHASE_SHOWING_OVER && !preview->awaited)
        return start_playing(preview);
    advance(preview, preview->ends);
    return true;
}

enum preview_news preview_step(struct preview *preview)
{
    if (preview->phase != PHASE_PLAYING)
        return prepare(preview) ? PREVIEW_WORKING : PREVIEW_REFUSED;

    usec now = preview->now.mono;
    if (!preview->finished && sign_count(preview->sign).queue_steps == 0) {
        preview->finished = true;
        preview->ends = usec_min(preview->ends, now + TAIL);
    }
    if (now >= preview->ends)
        return preview->finished ? PREVIEW_FINISHED : PREVIEW_CUT;
    if (now >= preview->frame_due) {
        preview->frame_due += FRAME_TIME;
        return PREVIEW_FRAME;
    }
    advance(preview, usec_min(preview->frame_due, preview->ends));
    return PREVIEW_WORKING;
}

usec preview_elapsed(const struct preview *preview)
{
    return preview->now.mono - preview->began;
}

void preview_picture(struct preview *preview, struct panel_picture *picture)
{
    mirror_picture(link_mirror(preview->link), preview->now.mono, sign_unit(preview->sign),
                   picture);
}

const struct write *preview_write(const struct preview *preview)
{
    return &preview->write;
}
