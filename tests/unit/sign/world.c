#include "tests/unit/sign/world.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/link/line.h"
#include "daemon/link/sim_port.h"

/* Each sign counts its own ids, and all start from the same one. */
static size_t fate_index(const struct world *world, const struct sign *sign, uint64_t id)
{
    return (size_t)(id - world->first_id) * world->config->sign_count + sign_unit(sign);
}

static void record(struct service_observer *observer, const struct sign_event *event)
{
    struct world *world = CONTAINER_OF(observer, struct world, observer);
    world->unsaved += event->kind == SIGN_UNSAVED;
    world->disk_is_behind |= event->kind == SIGN_UNSAVED;
    if (event->kind == SIGN_CHANGED)
        world->last_event_at = event->at;
    if (event->kind != SIGN_DELIVERY)
        return;

    if (!world->outcome_count)
        world->first_id = event->delivery->id;
    size_t index = fate_index(world, event->sign, event->delivery->id);
    while (index >= world->outcome_count) {
        if ((world->outcome_count & (world->outcome_count + 1)) == 0)
            world->outcomes = must_resize(world->outcomes, 2 * world->outcome_count + 1,
                                          sizeof(struct write_outcome));
        world->outcomes[world->outcome_count++] = (struct write_outcome){0};
    }
    struct write_outcome *outcome = &world->outcomes[index];
    assert_int_equal(outcome->ends, 0);
    outcome->delivery = *event->delivery;
    outcome->ends += delivery_has_ended(event->delivery);
    outcome->ended_at = event->at;
}

struct config *world_configure(const char *keys)
{
    struct problem problem;
    char *text = must_format("[sign]\n%s\n", keys);
    struct config *config = config_parse(text, &problem);
    free(text);
    if (!config)
        fail_msg("%s", problem.detail);
    return config;
}

/* Takes `disk`, which may be NULL. */
static void boot(struct world *world, struct config *config, usec wall, json_t *disk)
{
    log_set_level(LOG_ERR);
    *world = (struct world){config, .observer.notify = record, .now = {HOUR, wall},
                            .has_disk = true, .disk = disk};
    world->service = service_create(world->config, NULL, NULL, world->now);
    service_observe(world->service, &world->observer);
    world->sign = service_sign(world->service, 0);
    struct problem problem;
    if (disk && !sign_restore(world->sign, disk, world->now, &problem))
        fail_msg("%s", problem.detail);
    world_run_for(world, WORLD_BOOT_TIME);
    assert_true(link_health(sign_link(world->sign))->up);
}

void world_init(struct world *world, const char *keys)
{
    boot(world, world_configure(keys), WORLD_EPOCH, NULL);
}

void world_start(struct world *world, struct config *config)
{
    boot(world, config, WORLD_EPOCH, NULL);
    world->has_disk = false;
}

static void release_write(struct world *world)
{
    json_decref(world->write.warnings);
    json_decref(world->write.lines);
}

static void shut_down(struct world *world)
{
    struct panel_breach breach;
    if (panel_take_breach(world_panel(world), &breach))
        fail_msg("breach of the manual: %s: %s", breach.kind, breach.detail);

    service_destroy(world->service, world->now);
    for (size_t i = 0; i < world->outcome_count; i++)
        assert_int_equal(world->outcomes[i].ends, world->outcomes[i].delivery.id != 0);
    free(world->outcomes);
    release_write(world);
}

void world_finish(struct world *world)
{
    shut_down(world);
    config_destroy(world->config);
    json_decref(world->disk);
}

/* Returns the daemon's next deadline. */
static usec run_daemon(struct world *world)
{
    usec deadline = service_run(world->service, world->now);
    if (world->has_disk && world->disk_is_behind) {
        json_t *saved = sign_save(world->sign, world->now);
        json_decref(world->disk);
        world->disk = json_deep_copy(saved);
        json_decref(saved);
        world->disk_is_behind = false;
    }
    return deadline;
}

void world_restart(struct world *world, usec downtime, usec clock_error)
{
    assert_true(world->has_disk);
    run_daemon(world);
    shut_down(world);
    boot(world, world->config, world->now.wall + downtime + clock_error, world->disk);
}

void world_step(struct world *world, usec limit)
{
    usec next = usec_min(run_daemon(world), limit);
    assert_true(next >= world->now.mono);
    world->now = (struct moment){next, world->now.wall + next - world->now.mono};
    run_daemon(world);
}

void world_run_for(struct world *world, usec duration)
{
    usec end = world->now.mono + duration;
    while (world->now.mono < end)
        world_step(world, end);
}

usec world_await_text(struct world *world, const char *text, usec timeout)
{
    usec start = world->now.mono;
    while (strcmp(world_row(world, 0), text) != 0) {
        if (world->now.mono >= start + timeout)
            fail_msg("the sign says \"%s\" and not \"%s\"", world->row, text);
        world_step(world, start + timeout);
    }
    return world->now.mono - start;
}

enum delivery_state world_await_end(struct world *world, uint64_t id, usec timeout)
{
    usec limit = world->now.mono + timeout;
    while (!world_outcome(world, id)->ends) {
        if (world->now.mono >= limit)
            fail_msg("the write has not ended: \"%s\"", world_reason(world, id));
        world_step(world, limit);
    }
    return world_outcome(world, id)->delivery.state;
}

json_t *world_json(const char *format, ...)
{
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *quote = strchr(text, '\''); quote; quote = strchr(quote, '\''))
        *quote = '"';
    json_t *json = json_loads(text, 0, NULL);
    assert_non_null(json);
    return json;
}

struct write *world_write(struct world *world)
{
    release_write(world);
    world->write = (struct write){.now = world->now, .warnings = json_array()};
    return &world->write;
}

uint64_t world_written(struct world *world, bool accepted)
{
    return accepted ? world->write.delivery.id : 0;
}

static uint64_t written(struct world *world, json_t *body, bool accepted)
{
    json_decref(body);
    return world_written(world, accepted);
}

uint64_t world_text(struct world *world, json_t *body)
{
    return written(world, body, sign_put_page(world->sign, "main", body, true, world_write(world)));
}

uint64_t world_page(struct world *world, const char *name, json_t *body)
{
    return written(world, body, sign_put_page(world->sign, name, body, false, world_write(world)));
}

uint64_t world_message(struct world *world, json_t *body)
{
    return written(world, body, sign_post_message(world->sign, body, NEVER, world_write(world)));
}

uint64_t world_values(struct world *world, json_t *body)
{
    return written(world, body, sign_patch_values(world->sign, body, world_write(world)));
}

uint64_t world_settings(struct world *world, json_t *body)
{
    return written(world, body, sign_patch_settings(world->sign, body, world_write(world)));
}

uint64_t world_enqueue(struct world *world, json_t *body)
{
    return written(world, body, sign_enqueue(world->sign, body, world_write(world)));
}

const struct write_outcome *world_outcome(const struct world *world, uint64_t id)
{
    if (!id)
        fail_msg("the write was refused: %s", world->write.problem.detail);
    size_t index = fate_index(world, world->sign, id);
    assert_in_range(index, 0, world->outcome_count - 1);
    return &world->outcomes[index];
}

const char *world_reason(const struct world *world, uint64_t id)
{
    const char *reason = world_outcome(world, id)->delivery.reason;
    return reason ? reason : "";
}

bool world_warned(const struct world *world, const char *words)
{
    for (size_t i = 0; i < json_array_size(world->write.warnings); i++) {
        if (strstr(json_string_value(json_array_get(world->write.warnings, i)), words))
            return true;
    }
    return false;
}

struct panel *world_panel(const struct world *world)
{
    return sim_port_panel(link_port(sign_link(world->sign)));
}

const char *world_row(struct world *world, int row)
{
    struct panel_screen screen;
    panel_screen(world_panel(world), world->now.mono, sign_unit(world->sign), &screen);
    int length = 0;
    for (int column = 0; column < screen.columns; column++) {
        uint32_t ch = screen.cells[row * screen.columns + column].ch;
        world->row[column] = ch >= ' ' && ch <= '~' ? (char)ch : '*';
        length = ch == ' ' ? length : column + 1;
    }
    world->row[length] = '\0';
    return world->row;
}

int world_register(struct world *world, const char *name, size_t index)
{
    struct panel_registers registers;
    panel_registers(world_panel(world), world->now.mono, sign_unit(world->sign), &registers);
    for (size_t i = 0; i < registers.count; i++) {
        if (strcmp(registers.items[i].name, name) == 0)
            return registers.items[i].values[index];
    }
    fail_msg("the sign has no register \"%s\"", name);
    return 0;
}
