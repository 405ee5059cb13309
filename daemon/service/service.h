/* Everything that one configuration describes: the links, their signs, and the store. */
#pragma once

#include "daemon/sign/sign.h"
#include "daemon/store/store.h"

struct service;

/* The default sign is the first. Signs come and go on a reload: see SIGN_GONE. */
size_t service_sign_count(const struct service *service);
struct sign *service_sign(const struct service *service, size_t index);
/* NULL if there is none of that name. */
struct sign *service_find_sign(const struct service *service, const char *name);

/* NULL if nothing is kept on disk. */
struct store *service_store(const struct service *service);

struct service_observer {
    void (*notify)(struct service_observer *observer, const struct sign_event *event);
    struct service_observer *next;
};

/* Tells the observer of every sign's events, under the rule of sign_listener. */
void service_observe(struct service *service, struct service_observer *observer);
void service_unobserve(struct service *service, struct service_observer *observer);
