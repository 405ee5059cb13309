/* A driver, a wire and a software panel, in simulated time. */
#include "tests/unit/drivers/rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/unit.h"

/* As on a real monotonic clock, time does not start at 0. */
#define START HOUR

static void *copy_of(const void *thing, size_t size)
{
    return thing ? memcpy(must_alloc(size), thing, size) : NULL;
}

static void record(void *context, const struct device_event *event)
{
    struct rig *rig = context;
    if (rig->event_count % 256 == 0)
        rig->events = must_resize(rig->events, rig->event_count + 256, sizeof *rig->events);
    struct rig_event *copy = &rig->events[rig->event_count++];
    *copy = (struct rig_event){
        .kind = event->kind,
        .at = rig->now,
        .unit = event->unit,
        .id = event->id,
        .drew = event->drew,
        .keys = event->keys,
        .answer = json_incref(event->answer),
        .problem = copy_of(event->problem, sizeof *event->problem),
        .font = copy_of(event->font, sizeof *event->font),
    };
    snprintf(copy->cause, sizeof copy->cause, "%s", event->cause ? event->cause : "");
    snprintf(copy->detail, sizeof copy->detail, "%s", event->detail ? event->detail : "");
    rig->lent |= event->kind == DEVICE_RELEASED;
}

static void create_device(struct rig *rig, const struct rig_setup *setup)
{
    json_t *options = json_loads(setup->options ? setup->options : "{}", 0, NULL);
    assert_non_null(options);
    if (!json_is_array(options))
        options = json_pack("[o]", options);

    struct device_sign signs[PANEL_MAX_SIGNS];
    char names[PANEL_MAX_SIGNS][24];
    size_t count = json_array_size(options);
    for (size_t i = 0; i < count; i++) {
        snprintf(names[i], sizeof names[i], "sign%zu", i);
        signs[i] = (struct device_sign){names[i], json_array_get(options, i)};
    }
    const struct device_setup device = {rig->baud, setup->allow_unsafe, signs, count, record, rig};
    size_t unit;
    struct problem problem;
    rig->device = rig->driver->create(&device, &unit, &problem);
    json_decref(options);
    if (!rig->device)
        fail_msg("The driver refused its options: %s", problem.detail);
}

usec rig_latency(void)
{
    const char *ms = getenv("TEST_LATENCY_MS");
    return ms ? strtol(ms, NULL, 10) * MILLISECOND : 0;
}

void rig_init(struct rig *rig, const struct rig_setup *setup)
{
    *rig = (struct rig){
        .driver = setup->driver,
        .baud = setup->baud ? setup->baud : setup->driver->baud,
        .now = START,
    };
    create_device(rig, setup);

    struct panel_options options = {0};
    if (setup->panel)
        options = *setup->panel;
    else
        rig->driver->describe_panel(rig->device, &options);
    options.baud = rig->baud;
    /* A clock of its own keeps the sign awake without DTR. */
    if (rig->driver->flash_on_dtr && options.flash_hz == 0)
        options.flash_hz = 2;
    rig->panel = panel_create(&options, rig->now);
    assert_non_null(rig->panel);
    panel_set_adapter(rig->panel, usec_max(setup->latency, rig_latency()), setup->delay);

    rig->driver->open(rig->device, rig->now);
    rig_poke(rig);
}

void rig_finish(struct rig *rig)
{
    rig_assert_no_breach(rig);
    rig->driver->destroy(rig->device);
    panel_destroy(rig->panel);
    for (size_t i = 0; i < rig->event_count; i++) {
        json_decref(rig->events[i].answer);
        free(rig->events[i].problem);
        free(rig->events[i].font);
    }
    free(rig->events);
    buffer_finish(&rig->sent);
    buffer_finish(&rig->received);
}

void rig_poke(struct rig *rig)
{
    rig->poked = true;
}

static void count_wakeup(struct rig *rig)
{
    rig->wakeups += rig->woke_at != rig->now;
    rig->woke_at = rig->now;
}

static void put_on_wire(struct rig *rig, const uint8_t *bytes, size_t count)
{
    panel_write(rig->panel, rig->now, bytes, count);
    rig->wire_free = rig->now + wire_time(rig->baud, count);
}

static void deliver_replies(struct rig *rig)
{
    uint8_t bytes[256];
    size_t count;
    while ((count = panel_read(rig->panel, rig->now, bytes, sizeof bytes)) > 0) {
        count_wakeup(rig);
        buffer_add(&rig->received, bytes, count);
        if (!rig->lent)
            rig->driver->receive(rig->device, rig->now, bytes, count);
        else if (rig->driver->overhear)
            rig->driver->overhear(rig->device, rig->now, false, bytes, count);
        rig->poked = true;
    }
}

static usec run_due(const struct rig *rig)
{
    return usec_max(rig->poked || rig->sending ? rig->now : rig->due, rig->wire_free);
}

static void run_driver(struct rig *rig)
{
    struct buffer out = {0};
    bool was_lent = rig->lent;
    count_wakeup(rig);
    rig->poked = false;
    rig->due = rig->driver->run(rig->device, rig->now, &out);
    rig->sending = out.length > 0;
    if (rig->sending) {
        assert_false(was_lent);
        put_on_wire(rig, out.data, out.length);
        buffer_add(&rig->sent, out.data, out.length);
    } else if (rig->due <= rig->now) {
        fail_msg("The driver has nothing to send, and yet asks to run again at once");
    }
    buffer_finish(&out);
}

void rig_step(struct rig *rig, usec limit)
{
    usec next = usec_min(run_due(rig), panel_deadline(rig->panel));
    rig->now = usec_max(rig->now, usec_min(next, limit));
    deliver_replies(rig);
    if (run_due(rig) <= rig->now)
        run_driver(rig);
}

void rig_run_for(struct rig *rig, usec duration)
{
    usec limit = rig->now + duration;
    do {
        rig_step(rig, limit);
    } while (rig->now < limit);
}

const struct rig_event *rig_await(struct rig *rig, enum device_event_kind kind, usec patience)
{
    usec limit = rig->now + patience;
    for (;;) {
        while (rig->events_seen < rig->event_count) {
            if (rig->events[rig->events_seen++].kind == kind)
                return &rig->events[rig->events_seen - 1];
        }
        if (rig->now >= limit) {
            fail_msg("No event of kind %d in %lld ms", kind, (long long)(patience / MILLISECOND));
            abort();
        }
        rig_step(rig, limit);
    }
}

size_t rig_count(const struct rig *rig, enum device_event_kind kind, const char *cause)
{
    size_t count = 0;
    for (size_t i = 0; i < rig->event_count; i++)
        count += rig->events[i].kind == kind && (!cause || !strcmp(rig->events[i].cause, cause));
    return count;
}

uint64_t rig_submit(struct rig *rig, size_t unit, struct job job)
{
    job.id = ++rig->last_id;
    rig->driver->submit(rig->device, unit, &job);
    rig_poke(rig);
    return job.id;
}

void rig_do(struct rig *rig, size_t unit, struct job job, usec patience)
{
    usec limit = rig->now + patience;
    uint64_t id = rig_submit(rig, unit, job);
    while (rig_await(rig, DEVICE_DONE, limit - rig->now)->id != id)
        continue;
}

void rig_set_appearance(struct rig *rig, size_t unit, const struct appearance *appearance)
{
    rig->driver->set_appearance(rig->device, unit, appearance);
    rig_poke(rig);
}

const struct rig_event *rig_command(struct rig *rig, size_t unit, const char *commands,
                                    struct problem *problem)
{
    json_t *list = json_loads(commands, 0, NULL);
    assert_non_null(list);
    bool taken = rig->driver->command(rig->device, unit, ++rig->last_id, list, problem);
    json_decref(list);
    rig_poke(rig);
    return taken ? rig_await(rig, DEVICE_ANSWERED, MINUTE) : NULL;
}

void rig_inject(struct rig *rig, enum panel_fault fault, int argument)
{
    assert_true(panel_inject(rig->panel, rig->now, fault, argument));
}

void rig_lend(struct rig *rig)
{
    rig->driver->release(rig->device);
    rig_poke(rig);
    rig_await(rig, DEVICE_RELEASED, 10 * SECOND);
    rig_run_for(rig, usec_max(rig->wire_free - rig->now, 0));
}

void rig_raw_write(struct rig *rig, const void *bytes, size_t count)
{
    assert_true(rig->lent);
    put_on_wire(rig, bytes, count);
    if (rig->driver->overhear)
        rig->driver->overhear(rig->device, rig->now, true, bytes, count);
    rig_run_for(rig, rig->wire_free - rig->now);
}

void rig_reclaim(struct rig *rig)
{
    rig->lent = false;
    rig->driver->reclaim(rig->device, rig->now);
    rig_poke(rig);
}

struct frame *rig_frame(const struct rig *rig, size_t unit, const char *text)
{
    const struct capabilities *capabilities = rig->driver->capabilities(rig->device, unit);
    struct frame *frame = frame_create(capabilities->columns, capabilities->rows);
    for (int row = 0, column = 0; *text && row < frame->rows; text++) {
        if (*text == '\n') {
            row++;
            column = 0;
        } else if (column < frame->columns) {
            frame->cells[row * frame->columns + column++].ch = (uint8_t)*text;
        }
    }
    return frame;
}

static bool cell_shows(const struct panel_cell *shown, const struct cell *cell)
{
    bool same_shape = cell->flags & CELL_DRAWN
                          ? memcmp(shown->dots, cell->dots, sizeof cell->dots) == 0
                          : shown->ch == cell->ch;
    return same_shape && (!shown->color || cell_is_blank(cell) ||
                          strcmp(shown->color, color_names[cell->color]) == 0);
}

bool rig_shows(struct rig *rig, size_t unit, const struct frame *frame)
{
    struct panel_screen screen;
    panel_screen(rig->panel, rig->now, unit, &screen);
    if (screen.columns < frame->columns || screen.rows < frame->rows)
        return false;
    for (int row = 0; row < frame->rows; row++) {
        for (int column = 0; column < frame->columns; column++) {
            if (!cell_shows(&screen.cells[row * screen.columns + column],
                            &frame->cells[row * frame->columns + column]))
                return false;
        }
    }
    return true;
}

struct panel_register rig_register(struct rig *rig, size_t unit, const char *name)
{
    struct panel_registers registers;
    panel_registers(rig->panel, rig->now, unit, &registers);
    for (size_t i = 0; i < registers.count; i++) {
        if (strcmp(registers.items[i].name, name) == 0)
            return registers.items[i];
    }
    fail_msg("The panel has no register \"%s\"", name);
    return (struct panel_register){0};
}

struct panel_cell rig_cell(struct rig *rig, size_t unit, int index)
{
    struct panel_screen screen;
    panel_screen(rig->panel, rig->now, unit, &screen);
    return screen.cells[index];
}

int rig_number(struct rig *rig, size_t unit, const char *name)
{
    return rig_register(rig, unit, name).values[0];
}

void rig_assert_no_breach(struct rig *rig)
{
    struct panel_breach breach;
    if (panel_take_breach(rig->panel, &breach))
        fail_msg("Breach %s at %lld ms: %s", breach.kind,
                 (long long)((breach.at - START) / MILLISECOND), breach.detail);
}
