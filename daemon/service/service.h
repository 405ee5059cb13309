/* Everything that one configuration describes: the links, their signs, and the store. */
#pragma once

#include "daemon/base/list.h"
#include "daemon/config/config.h"
#include "daemon/sign/sign.h"
#include "daemon/store/store.h"

struct service;

/*
 * Borrows the configuration until a reload replaces it. With no state folder, nothing is kept on
 * disk. With no loop, every device must be `sim`, and time is whatever service_run is told: see
 * sim_port.h for the sign behind link_port(sign_link(sign)), and lease.h to play a raw client.
 */
struct service *service_create(const struct config *config, uv_loop_t *loop, const char *state_dir,
                               struct moment now);
/* Saves what is unsaved, as the loop runs on. */
void service_destroy(struct service *service, struct moment now);
/* Keeps each sign whose name is still there, and each link that has not changed. */
void service_reload(struct service *service, const struct config *config, struct moment now);

/*
 * Runs whatever is due until nothing more is, and returns when to call again. Call it too after
 * any write. With a loop the service does both by itself, before the loop sleeps.
 */
usec service_run(struct service *service, struct moment now);

/* In the order of the configuration's links. */
size_t service_link_count(const struct service *service);
struct link *service_link(const struct service *service, size_t index);
/* What one of those links was made from. */
const struct link_config *service_link_config(const struct service *service,
                                              const struct link *link);

/* The default sign is the first. Signs come and go on a reload: see SIGN_GONE. */
size_t service_sign_count(const struct service *service);
struct sign *service_sign(const struct service *service, size_t index);
/* NULL if there is none of that name. */
struct sign *service_find_sign(const struct service *service, const char *name);

/* NULL if nothing is kept on disk. */
struct store *service_store(const struct service *service);

/* A section of the state file that belongs to code outside the service. */
struct state_section {
    /* A new object that nothing else will change, or NULL if there is nothing to save. */
    json_t *(*save)(struct state_section *section, struct moment now);
    /* The wall clock has been stepped. */
    void (*follow_clock)(struct state_section *section, struct moment now);
};

/* Gives MQTT its section, and returns what was saved there as a new reference, or NULL. */
json_t *service_attach_mqtt(struct service *service, struct state_section *section);
/* Keeps what it would save now, for the last save. */
void service_detach_mqtt(struct service *service, struct moment now);

struct service_observer {
    void (*notify)(struct service_observer *observer, const struct sign_event *event);
    LIST_ENTRY(service_observer) entry;
};

/* Tells the observer of every sign's events, under the rule of sign_listener. */
void service_observe(struct service *service, struct service_observer *observer);
void service_unobserve(struct service *service, struct service_observer *observer);
