/* A scratch sign on a scratch link, and the clock that they run on. */
#include "daemon/service/preview.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"

#define FRAME_TIME (SECOND / 25)
/* After the last step, so that blinking is seen. */
#define TAIL SECOND
/* For the sign to be found and to show what comes first, on the slowest of wires. */
#define SETUP_LIMIT (2 * MINUTE)
/* So that work which keeps making more still uses up the time. */
#define LEAST_STEP (MILLISECOND / 10)

enum act {
    ACT_FINDING,
    ACT_SETTING, /* what comes first is on its way */
    ACT_PLAYING,
};

struct rehearsal {
    struct link *link;
    struct sign *sign;
    json_t *body, *over;
    struct write write;

    enum act act;
    struct moment now;
    uint64_t awaited; /* the write of what comes first, until it has ended */
    usec began, frame_due;
    usec ends; /* when this act's time is up */
    bool finished;
};

static void on_sign_event(void *context, const struct sign_event *event)
{
    struct rehearsal *rehearsal = context;
    if (event->kind == SIGN_DELIVERY && event->delivery->id == rehearsal->awaited &&
        delivery_has_ended(event->delivery))
        rehearsal->awaited = 0;
}

static struct link *copy_link(const struct service *service, const struct link *original, usec now)
{
    struct link_config config = *service_link_config(service, original);
    config.simulated = true;
    config.standby = false;
    link_describe_panel(original, &config.panel);
    struct port *port = sim_port_create(&config.panel, config.baud, now);
    struct link *link = link_create(&config, port, now, NULL, NULL);

    json_t *learnt = link_save(original);
    link_restore(link, learnt);
    json_decref(learnt);
    return link;
}

struct rehearsal *rehearsal_create(const struct service *service, const struct sign *original,
                                   json_t *body, json_t *over, json_t *warnings, struct moment now)
{
    struct rehearsal *rehearsal = must_alloc(sizeof *rehearsal);
    *rehearsal = (struct rehearsal){
        .link = copy_link(service, sign_link(original), now.mono),
        .sign = sign_create(sign_name(original), now, on_sign_event, rehearsal),
        .body = json_incref(body),
        .over = over ? json_incref(over) : json_pack("{ss}", "text", ""),
        .write = {.warnings = json_incref(warnings)},
        .now = now,
        .ends = now.mono + SETUP_LIMIT,
    };
    sign_attach(rehearsal->sign, rehearsal->link, sign_unit(original), 0);
    sign_copy_parts(rehearsal->sign, original, now);
    return rehearsal;
}

void rehearsal_destroy(struct rehearsal *rehearsal)
{
    sign_destroy(rehearsal->sign, rehearsal->now.mono);
    link_destroy(rehearsal->link, rehearsal->now.mono);
    json_decref(rehearsal->body);
    json_decref(rehearsal->over);
    json_decref(rehearsal->write.warnings);
    json_decref(rehearsal->write.lines);
    free(rehearsal);
}

/* Moves the clock to whatever is next due, but not past `limit`, and runs it. */
static void advance(struct rehearsal *rehearsal, usec limit)
{
    struct moment *now = &rehearsal->now;
    usec due = earliest(sign_deadline(rehearsal->sign), link_deadline(rehearsal->link));
    usec step = earliest(latest(due, now->mono + LEAST_STEP), limit) - now->mono;
    now->mono += step;
    now->wall += step;

    /* The log is about real links. */
    int level = log_set_level(LOG_ERR);
    if (sign_deadline(rehearsal->sign) <= now->mono)
        sign_run(rehearsal->sign, *now);
    if (link_deadline(rehearsal->link) <= now->mono)
        link_run(rehearsal->link, now->mono);
    log_set_level(level);
}

static bool set_scene(struct rehearsal *rehearsal)
{
    struct write write = {.now = rehearsal->now};
    if (!sign_put_page(rehearsal->sign, "over", rehearsal->over, true, &write)) {
        return problem_in_field(&rehearsal->write.problem, "over", "cannot be shown: %s",
                                write.problem.detail);
    }
    json_decref(write.lines);
    rehearsal->act = ACT_SETTING;
    rehearsal->awaited = delivery_has_ended(&write.delivery) ? 0 : write.delivery.id;
    return true;
}

static bool start_playing(struct rehearsal *rehearsal)
{
    rehearsal->write.now = rehearsal->now;
    if (!sign_enqueue(rehearsal->sign, rehearsal->body, &rehearsal->write))
        return false;
    rehearsal->act = ACT_PLAYING;
    rehearsal->began = rehearsal->frame_due = rehearsal->now.mono;
    rehearsal->ends = rehearsal->began + REHEARSAL_LIMIT;
    return true;
}

static bool prepare(struct rehearsal *rehearsal)
{
    if (rehearsal->now.mono >= rehearsal->ends) {
        return problem_set(&rehearsal->write.problem, PROBLEM_UNAVAILABLE,
                           "The software sign was not ready in time: its line may be too slow");
    }
    if (rehearsal->act == ACT_FINDING && link_health(rehearsal->link)->up)
        return set_scene(rehearsal);
    if (rehearsal->act == ACT_SETTING && !rehearsal->awaited)
        return start_playing(rehearsal);
    advance(rehearsal, rehearsal->ends);
    return true;
}

enum rehearsal_news rehearsal_step(struct rehearsal *rehearsal)
{
    if (rehearsal->act != ACT_PLAYING)
        return prepare(rehearsal) ? REHEARSAL_WORKING : REHEARSAL_REFUSED;

    usec now = rehearsal->now.mono;
    if (!rehearsal->finished && sign_count(rehearsal->sign).queue_steps == 0) {
        rehearsal->finished = true;
        rehearsal->ends = earliest(rehearsal->ends, now + TAIL);
    }
    if (now >= rehearsal->ends)
        return rehearsal->finished ? REHEARSAL_FINISHED : REHEARSAL_CUT;
    if (now >= rehearsal->frame_due) {
        rehearsal->frame_due += FRAME_TIME;
        return REHEARSAL_FRAME;
    }
    advance(rehearsal, earliest(rehearsal->frame_due, rehearsal->ends));
    return REHEARSAL_WORKING;
}

usec rehearsal_elapsed(const struct rehearsal *rehearsal)
{
    return rehearsal->now.mono - rehearsal->began;
}

void rehearsal_picture(struct rehearsal *rehearsal, struct panel_picture *picture)
{
    panel_picture(link_mirror(rehearsal->link), rehearsal->now.mono, sign_unit(rehearsal->sign),
                  picture);
}

const struct write *rehearsal_write(const struct rehearsal *rehearsal)
{
    return &rehearsal->write;
}
