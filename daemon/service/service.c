/* Owns the links, the signs and the store, and runs whatever is due. */
#include "daemon/service/service.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/service/ports.h"
#include "daemon/service/runner.h"
#include "daemon/service/zone_watch.h"
#include "daemon/sign/bulk.h"

/* The two clocks are read one after the other, and a busy machine can pause between them. */
#define SMALLEST_CLOCK_STEP (500 * MILLISECOND)

/* Work that keeps making more gives way to the loop after this many rounds. */
enum {
    MAX_ROUNDS = 32
};

/* The signs and links of one configuration, in its order. A reload moves them to the next. */
struct instances {
    const struct config *config;
    struct sign **signs;
    struct link **links;
};

struct service {
    uv_loop_t *loop;
    struct runner *runner; /* NULL, as is the watch, without a loop */
    struct zone_watch *zone_watch;
    struct instances instances;
    LIST_HEAD(, service_observer) observers;
    struct store *store;
    usec clock_offset; /* wall less monotonic time, which only a step changes: NTP slews both */
    /* What was saved by signs and links that are not configured now, by name and by device. */
    json_t *absent_signs, *absent_links;
    struct state_section *mqtt;
    json_t *absent_mqtt; /* its section while it is not attached, or NULL */
};

static void note_unsaved(void *context)
{
    struct service *service = context;
    if (service->store)
        store_changed(service->store);
}

static void on_sign_event(void *context, const struct sign_event *event)
{
    struct service *service = context;
    if (event->kind == SIGN_UNSAVED)
        note_unsaved(service);
    struct service_observer *observer, *next;
    LIST_FOREACH_SAFE (observer, &service->observers, entry, next)
        observer->notify(observer, event);
}

static void save_link(json_t *links, const struct link *link)
{
    json_t *saved = link_save(link);
    if (saved)
        json_object_set_new(links, link_name(link), saved);
}

static json_t *take_snapshot(void *context, struct chores *rest)
{
    const struct service *service = context;
    struct moment now = clock_now();
    json_t *signs = json_copy(service->absent_signs), *links = json_copy(service->absent_links);
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const struct sign *sign = service_sign(service, i);
        json_object_set_new(signs, sign_name(sign), sign_snapshot(sign, now, rest));
    }
    for (size_t i = 0; i < service_link_count(service); i++)
        save_link(links, service_link(service, i));
    json_t *mqtt =
        service->mqtt ? service->mqtt->save(service->mqtt, now) : json_incref(service->absent_mqtt);
    return json_pack("{s:o, s:o, s:o*}", "signs", signs, "links", links, "mqtt", mqtt);
}

static json_t *load_section(struct service *service, json_t *saved, const char *key)
{
    json_t *section = json_object_get(saved, key);
    if (json_is_object(section))
        return json_incref(section);
    if (section)
        store_set_aside(service->store, "its list of signs or links is damaged");
    return json_object();
}

/* Returns false with the problem set if some of what was saved is refused. */
static bool restore_sign(struct service *service, struct sign *sign, struct moment now,
                         struct problem *problem)
{
    /* Restoring may rewrite it, and a save may be reading it. */
    json_t *saved = json_deep_copy(json_object_get(service->absent_signs, sign_name(sign)));
    struct problem refusal;
    bool whole = !saved || sign_restore(sign, saved, now, &refusal);
    json_decref(saved);
    json_object_del(service->absent_signs, sign_name(sign));
    return whole || problem_set(problem, PROBLEM_INVALID,
                                "part of the state of sign %s could not be restored: %s",
                                sign_name(sign), refusal.detail);
}

static struct link *reuse_or_create_link(struct service *service, struct instances *old,
                                         const struct link_config *config, usec now)
{
    for (size_t i = 0; old->config && i < old->config->link_count; i++) {
        struct link *link = old->links[i];
        if (link && link_config_same(&old->config->links[i], config)) {
            old->links[i] = NULL;
            return link;
        }
    }
    struct port *port = port_create(config, service->loop, now);
    struct link *link = link_create(config, port, now, note_unsaved, service);
    link_restore(link, json_object_get(service->absent_links, config->device));
    return link;
}

static struct sign *reuse_sign(struct instances *old, const char *name)
{
    for (size_t i = 0; old->config && i < old->config->sign_count; i++) {
        struct sign *sign = old->signs[i];
        if (sign && strcmp(sign_name(sign), name) == 0) {
            old->signs[i] = NULL;
            return sign;
        }
    }
    return NULL;
}

/* Destroys what is left of the old ones. A port is thus closed before a new link first opens it. */
static void destroy_unused(struct service *service, struct instances *old, struct moment now)
{
    for (size_t i = 0; old->config && i < old->config->sign_count; i++) {
        if (!old->signs[i])
            continue;
        json_object_set_new(service->absent_signs, sign_name(old->signs[i]),
                            sign_save(old->signs[i], now));
        sign_destroy(old->signs[i], now.mono);
    }
    for (size_t i = 0; old->config && i < old->config->link_count; i++) {
        if (old->links[i])
            link_destroy(old->links[i], now.mono);
    }
    free(old->signs);
    free(old->links);
}

/* Returns false with the problem set if a new sign could not take all that was saved for it. */
static bool configure(struct service *service, const struct config *config, struct moment now,
                      struct problem *problem)
{
    struct instances old = service->instances;
    struct instances new = {config, must_alloc(config->sign_count * sizeof(struct sign *)),
                            must_alloc(config->link_count * sizeof(struct link *))};
    for (size_t i = 0; old.config && i < old.config->link_count; i++)
        save_link(service->absent_links, old.links[i]);
    for (size_t i = 0; i < config->link_count; i++)
        new.links[i] = reuse_or_create_link(service, &old, &config->links[i], now.mono);
    for (size_t i = 0; i < config->sign_count; i++) {
        new.signs[i] = reuse_sign(&old, config->signs[i].name);
        if (!new.signs[i])
            new.signs[i] = sign_create(config->signs[i].name, now, on_sign_event, service);
    }

    /* From here on, observers hear of things, and see only the new signs and links. */
    service->instances = new;
    bool whole = true;
    for (size_t i = 0; i < config->sign_count; i++) {
        const struct sign_config *sign = &config->signs[i];
        sign_attach(new.signs[i], new.links[sign->link], sign->unit,
                    config->links[sign->link].raw_hold);
        sign_bind_keys(new.signs[i], &config->links[sign->link].bindings);
        whole &= restore_sign(service, new.signs[i], now, problem);
    }
    destroy_unused(service, &old, now);
    return whole;
}

static usec next_deadline(const struct service *service)
{
    usec deadline = NEVER;
    for (size_t i = 0; i < service_sign_count(service); i++)
        deadline = usec_min(deadline, sign_deadline(service_sign(service, i)));
    for (size_t i = 0; i < service_link_count(service); i++)
        deadline = usec_min(deadline, link_deadline(service_link(service, i)));
    return deadline;
}

/* Signs go first, so that a wire that has just come free gets the newest content. */
static void run_round(struct service *service, struct moment now)
{
    for (size_t i = 0; i < service_sign_count(service); i++) {
        struct sign *sign = service_sign(service, i);
        if (sign_deadline(sign) <= now.mono)
            sign_run(sign, now);
    }
    for (size_t i = 0; i < service_link_count(service); i++) {
        struct link *link = service_link(service, i);
        if (link_deadline(link) <= now.mono)
            link_run(link, now.mono);
    }
}

/* The times in the state file are by the old clock, so a power cut now would misjudge them. */
static void follow_clock(struct service *service, struct moment now)
{
    service->clock_offset = now.wall - now.mono;
    if (service->mqtt)
        service->mqtt->follow_clock(service->mqtt, now);
    for (size_t i = 0; i < service_sign_count(service); i++)
        sign_follow_clock(service_sign(service, i), now);
    if (service->store)
        store_hurry(service->store);
}

static void follow_zone(void *context)
{
    follow_clock(context, clock_now());
}

usec service_run(struct service *service, struct moment now)
{
    if (llabs(now.wall - now.mono - service->clock_offset) >= SMALLEST_CLOCK_STEP)
        follow_clock(service, now);
    usec deadline = next_deadline(service);
    for (int round = 0; deadline <= now.mono && round < MAX_ROUNDS; round++) {
        run_round(service, now);
        deadline = next_deadline(service);
    }
    return usec_max(deadline, now.mono);
}

static usec run_in_loop(void *context, struct moment now)
{
    return service_run(context, now);
}

struct service *service_create(const struct config *config, uv_loop_t *loop, const char *state_dir,
                               struct moment now)
{
    struct service *service = must_alloc(sizeof *service);
    service->loop = loop;
    service->clock_offset = now.wall - now.mono;
    if (loop) {
        service->runner = runner_create(loop, run_in_loop, service);
        service->zone_watch = zone_watch_create(loop, follow_zone, service);
    }
    if (loop && state_dir)
        service->store = store_open(loop, state_dir, take_snapshot, service);

    json_t *saved = service->store ? store_load(service->store) : NULL;
    service->absent_signs = load_section(service, saved, "signs");
    service->absent_links = load_section(service, saved, "links");
    service->absent_mqtt = json_incref(json_object_get(saved, "mqtt"));
    json_decref(saved);

    struct problem problem;
    if (!configure(service, config, now, &problem))
        store_set_aside(service->store, problem.detail);
    return service;
}

void service_reload(struct service *service, const struct config *config, struct moment now)
{
    struct problem problem;
    if (configure(service, config, now, &problem))
        return;
    if (service->store)
        store_set_aside(service->store, problem.detail);
    else
        log_warning("After the reload, %s", problem.detail);
}

void service_destroy(struct service *service, struct moment now)
{
    store_close(service->store);
    service->store = NULL;
    if (service->runner) {
        runner_destroy(service->runner);
        zone_watch_destroy(service->zone_watch);
    }

    struct instances old = service->instances;
    service->instances = (struct instances){0};
    destroy_unused(service, &old, now);
    json_decref(service->absent_signs);
    json_decref(service->absent_links);
    json_decref(service->absent_mqtt);
    free(service);
}

size_t service_sign_count(const struct service *service)
{
    return service->instances.config ? service->instances.config->sign_count : 0;
}

struct sign *service_sign(const struct service *service, size_t index)
{
    assert(index < service_sign_count(service));
    return service->instances.signs[index];
}

struct sign *service_find_sign(const struct service *service, const char *name)
{
    for (size_t i = 0; i < service_sign_count(service); i++) {
        if (strcasecmp(sign_name(service_sign(service, i)), name) == 0)
            return service_sign(service, i);
    }
    return NULL;
}

size_t service_link_count(const struct service *service)
{
    return service->instances.config ? service->instances.config->link_count : 0;
}

struct link *service_link(const struct service *service, size_t index)
{
    assert(index < service_link_count(service));
    return service->instances.links[index];
}

const struct link_config *service_link_config(const struct service *service,
                                              const struct link *link)
{
    size_t index = 0;
    while (service_link(service, index) != link)
        index++;
    return &service->instances.config->links[index];
}

struct store *service_store(const struct service *service)
{
    return service->store;
}

json_t *service_attach_mqtt(struct service *service, struct state_section *section)
{
    assert(!service->mqtt);
    service->mqtt = section;
    json_t *saved = json_deep_copy(service->absent_mqtt); /* a save may be reading it */
    json_decref(service->absent_mqtt);
    service->absent_mqtt = NULL;
    return saved;
}

void service_detach_mqtt(struct service *service, struct moment now)
{
    service->absent_mqtt = service->mqtt->save(service->mqtt, now);
    service->mqtt = NULL;
}

void service_observe(struct service *service, struct service_observer *observer)
{
    LIST_INSERT_HEAD(&service->observers, observer, entry);
}

void service_unobserve(struct service *service, struct service_observer *observer)
{
    assert(!LIST_EMPTY(&service->observers));
    LIST_REMOVE(observer, entry);
}
