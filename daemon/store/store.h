/* Keeps one JSON document on disk. Saves are atomic, rate-limited, and run in the thread pool. */
#pragma once

#include <jansson.h>
#include <uv.h>

#include "daemon/base/chores.h"
#include "daemon/base/list.h"
#include "daemon/base/problem.h"

struct store;

/*
 * Gives the object to write, as a new reference. The pool does the `rest` of the work on it and
 * then reads it, so no part of it may change. The store adds the format's version.
 */
typedef json_t *store_snapshot(void *context, struct chores *rest);

/*
 * Always gives a store: one that cannot write says so in store_describe, and keeps trying, unless
 * the folder is another daemon's.
 */
struct store *store_open(uv_loop_t *loop, const char *directory, store_snapshot *snapshot,
                         void *context);
/* Takes the last snapshot now, writes what is unsaved, and frees the store as the loop runs on. */
void store_close(struct store *store);

/*
 * What was saved, as a new reference, or NULL. A damaged or newer file is set aside. It blocks:
 * call it once, before the loop runs.
 */
json_t *store_load(struct store *store);
/* The owner could not use all of the file: saves at once, and keeps the old one beside it. */
void store_set_aside(struct store *store, const char *why);

/* Saves within a second after a quiet spell, and otherwise at most once in 30 seconds. */
void store_changed(struct store *store);
/* Saves at once. */
void store_hurry(struct store *store);

struct store_waiter {
    /* `problem` is NULL if it is on disk. Never called from inside store_flush. */
    void (*done)(struct store_waiter *waiter, const struct problem *problem);
    LIST_ENTRY(store_waiter) entry;
};

/* Saves at once, and calls back when everything changed so far is durable. */
void store_flush(struct store *store, struct store_waiter *waiter);
/* Only for a waiter that has not been called yet. */
void store_cancel(struct store *store, struct store_waiter *waiter);

/* For a status: {"ok", "path", "unsaved", "error" or null, "set_aside": {"file", "reason"} or
 * null}. */
json_t *store_describe(const struct store *store);
