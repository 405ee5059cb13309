/* Creates a link, passes its signs' jobs to the driver, and passes the driver's events back. */
#include <assert.h>
#include <stdlib.h>
#include <strings.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/link/internal.h"
#include "daemon/link/sim_port.h"
#include "daemon/link/stand_in.h"

void link_emit(struct link *link, struct device_event event)
{
    assert(event.unit < link->sign_count);
    const struct link_sign *sign = &link->signs[event.unit];
    event.at = link->now;
    if (sign->listener)
        sign->listener(sign->context, &event);
}

void link_emit_all(struct link *link, struct device_event event)
{
    for (event.unit = 0; event.unit < link->sign_count; event.unit++)
        link_emit(link, event);
}

static void learn_capabilities(struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        struct capabilities *capabilities = &link->signs[i].capabilities;
        *capabilities = *link->driver.capabilities(link->device, i);
        capabilities->features &= ~CAN_SET_FLASH_CLOCK;
        if (link->flash_source == FLASH_FROM_DTR)
            capabilities->features |= CAN_SET_FLASH_CLOCK;
        if (link->flash_source == FLASH_FROM_SOFTWARE)
            capabilities->features &= ~FLASH_FEATURES;
    }
}

static void forget_jobs(struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        link->signs[i].job = 0;
        link->signs[i].dark = false;
    }
}

bool link_has_jobs(const struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        if (link->signs[i].job)
            return true;
    }
    return false;
}

static void on_found(struct link *link)
{
    learn_capabilities(link);
    mirror_reset(link->mirror, link->device, link->port->baud, link->now);
    link->flash.changed = true;
    link->standby.state = STANDBY_AWAKE;
    link->wants_font = !link->simulated && !mirror_has_font(link->mirror);
    forget_jobs(link);
    link->fault_is_drivers = false;
    health_set_up(link);
    link_emit_all(link, (struct device_event){DEVICE_FOUND});
}

static void on_lost(struct link *link, const struct device_event *event)
{
    struct fault fault;
    fault_set(&fault, event->cause, event->advice, "%s", event->detail);
    forget_jobs(link);
    if (link->standby.state == STANDBY_WAKING)
        link->standby.withheld = fault;
    else if (link->open && link->standby.state == STANDBY_AWAKE)
        health_set_down(link, &fault);
    link->fault_is_drivers = link->open;
}

static void note_unsaved(struct link *link)
{
    if (link->unsaved && !link->simulated)
        link->unsaved(link->context);
}

static void on_font(struct link *link, const struct device_event *event)
{
    mirror_set_font(link->mirror, event->font);
    note_unsaved(link);
    link_emit_all(link, *event);
}

static void on_started(struct link *link, const struct device_event *event)
{
    link_emit(link, *event);
    if (mirror_note_started(link->mirror, event->unit))
        link_emit(link, (struct device_event){DEVICE_TRAFFIC, .unit = event->unit});
}

static void on_done(struct link *link, const struct device_event *event)
{
    struct link_sign *sign = &link->signs[event->unit];
    if (sign->job == event->id) {
        sign->job = 0;
        sign->dark = !sign->powered;
    }
    link_emit(link, *event);
}

static void on_device_event(void *context, const struct device_event *event)
{
    struct link *link = context;
    switch (event->kind) {
    case DEVICE_FOUND:
        on_found(link);
        break;
    case DEVICE_LOST:
        on_lost(link, event);
        break;
    case DEVICE_RECOVERY:
        health_note_recovery(link, event);
        link_emit_all(link, *event);
        break;
    case DEVICE_RELEASED:
        forget_jobs(link);
        lease_note_release(link);
        break;
    case DEVICE_FONT:
        on_font(link, event);
        break;
    case DEVICE_UNSAVED:
        note_unsaved(link);
        break;
    case DEVICE_STARTED:
        on_started(link, event);
        break;
    case DEVICE_DONE:
        on_done(link, event);
        break;
    case DEVICE_ANSWERED:
        link->commands_under_way -= link->commands_under_way > 0;
        link_emit(link, *event);
        break;
    default:
        link_emit(link, *event);
    }
}

/* A stand-in, if one is needed, takes after `like`; or, if that is NULL, after the configuration.
 */
static struct device *create_device(struct link *link, const struct link_config *config,
                                    const struct device *like)
{
    size_t unit;
    struct problem problem;
    struct device *device =
        link_config_create_device(config, on_device_event, link, &unit, &problem);
    assert(device);
    if (!config->simulated || config->driver->describe_panel)
        return device;
    struct device *stand_in =
        stand_in_create(like ? like : device, link->sign_count, on_device_event, link);
    config->driver->destroy(device);
    return stand_in;
}

static struct link *create(const struct link_config *config, struct port *port,
                           const struct device *like, usec now)
{
    struct link *link = must_alloc(sizeof *link);
    *link = (struct link){
        .name = must_strdup(config->device),
        .driver_name = config->driver->name,
        .baud = config->baud,
        .simulated = config->simulated,
        .may_stand_by = config->standby,
        .flash_source = config->flash_clock,
        .flash_hz = config->flash_hz,
        .port = port,
        .signs = must_alloc(config->sign_count * sizeof *link->signs),
        .sign_count = config->sign_count,
        .now = now,
        .last_up_at = now,
        .mirror = mirror_create(config->sign_count),
        .flash = {.hz = config->flash_hz},
    };
    for (size_t i = 0; i < link->sign_count; i++)
        link->signs[i].powered = true;
    TAILQ_INIT(&link->lease.waiting);

    link->device = create_device(link, config, like);
    link->driver = driver_with_defaults(link->device->driver);
    learn_capabilities(link);
    mirror_reset(link->mirror, link->device, link->baud, now);
    health_set_starting(link);
    return link;
}

struct link *link_create(const struct link_config *config, struct port *port, usec now,
                         link_unsaved *unsaved, void *context)
{
    struct link *link = create(config, port, NULL, now);
    link->unsaved = unsaved;
    link->context = context;
    if (config->baud_is_assumed && config->driver->baud_doubt)
        log_info("\"baud\" is not set for %s, so it is %d. %s", link->name, link->baud,
                 config->driver->baud_doubt);
    return link;
}

struct link *link_create_simulated(const struct link *original, const struct link_config *config,
                                   usec now)
{
    struct link_config copy = *config;
    copy.simulated = true;
    copy.standby = false;
    copy.panel = (struct panel_options){0};
    if (original->driver.describe_panel)
        original->driver.describe_panel(original->device, &copy.panel);
    struct port *port = sim_port_create(&copy.panel, copy.baud, now);
    struct link *link = create(&copy, port, original->device, now);

    json_t *learnt = link_save(original);
    link_restore(link, learnt);
    json_decref(learnt);
    return link;
}

void link_destroy(struct link *link, usec now)
{
    for (size_t i = 0; i < link->sign_count; i++)
        link->signs[i].listener = NULL;
    lease_note_port_gone(link, true);
    if (link->open)
        link->port->ops->close(link->port, usec_max(link->now, now));
    link->port->ops->destroy(link->port);
    link->driver.destroy(link->device);
    mirror_destroy(link->mirror);
    trace_finish(&link->trace);
    buffer_finish(&link->out);
    free(link->signs);
    free(link->name);
    free(link);
}

void link_start_driver(struct link *link)
{
    assert(link->open);
    link->commands_under_way = 0;
    flash_start(link);
    link->driver.open(link->device, link->now);
    link->driver_at = 0;
}

void link_listen(struct link *link, size_t unit, device_listener *listener, void *context)
{
    assert(unit < link->sign_count);
    link->signs[unit].listener = listener;
    link->signs[unit].context = context;
}

/* In standby the link answers for the driver, and a sign that is waking drops every job. */
static bool driver_takes_jobs(const struct link *link)
{
    return link->health.up && link->standby.state == STANDBY_AWAKE && !link_is_lent(link);
}

void link_submit(struct link *link, size_t unit, const struct job *job)
{
    assert(unit < link->sign_count && job->id != 0);
    link->signs[unit].job = job->id;
    if (!driver_takes_jobs(link))
        return;
    link->signs[unit].dark = false;
    mirror_note_submitted(link->mirror, unit, job);
    link->driver.submit(link->device, unit, job);
    link->driver_at = 0;
}

void link_abort(struct link *link, size_t unit)
{
    link->signs[unit].job = 0;
    if (!driver_takes_jobs(link))
        return;
    link->driver.abort(link->device, unit);
    link->driver_at = 0;
}

void link_set_appearance(struct link *link, size_t unit, const struct appearance *appearance)
{
    link->signs[unit].powered = appearance->power;
    link->signs[unit].dark &= !appearance->power;
    flash_note_appearance(link, &link->signs[unit], appearance);
    mirror_note_appearance(link->mirror, unit, appearance);
    link->driver.set_appearance(link->device, unit, appearance);
    link->driver_at = 0;
}

bool link_command(struct link *link, size_t unit, uint64_t id, json_t *commands,
                  struct problem *problem)
{
    if (link->lease.state != LEASE_FREE)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "A raw client has the link: wait for it to leave, or DELETE /v1/raw");
    if (!link->health.up)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "The link is down. %s",
                           link->health.reason);
    if (link->standby.state != STANDBY_AWAKE)
        return problem_set(problem, PROBLEM_CONFLICT,
                           "The sign is in standby: set \"power\" to true, and let it wake");
    if (!link->driver.command(link->device, unit, id, commands, problem))
        return false;
    link->commands_under_way++;
    link->driver_at = 0;
    return true;
}

const char *link_name(const struct link *link)
{
    return link->name;
}

struct port *link_port(struct link *link)
{
    return link->port;
}

const struct capabilities *link_capabilities(const struct link *link, size_t unit)
{
    return &link->signs[unit].capabilities;
}

struct mirror *link_mirror(struct link *link)
{
    return link->mirror;
}

json_t *link_save(const struct link *link)
{
    if (link->simulated)
        return NULL;
    json_t *font = mirror_save_font(link->mirror);
    json_t *signs = link->driver.save ? link->driver.save(link->device) : NULL;
    if (!font && !signs)
        return NULL;
    return json_pack("{s:s, s:o*, s:o*}", "driver", link->driver_name, "font", font, "signs",
                     signs);
}

void link_restore(struct link *link, json_t *saved)
{
    const char *driver = json_string_value(json_object_get(saved, "driver"));
    if (!driver || strcasecmp(driver, link->driver_name) != 0)
        return;
    mirror_restore_font(link->mirror, json_object_get(saved, "font"));
    /* A simulated sign is new each time, and has to be sent everything. */
    if (link->driver.restore && !link->simulated)
        link->driver.restore(link->device, json_object_get(saved, "signs"));
}
