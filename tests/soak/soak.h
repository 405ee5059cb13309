/*
 * Weeks of traffic and faults on one link, in simulated time.
 *
 * A run is a series of episodes. Each is a burst of random writes that ends with known content,
 * with a fault before, during or after it, and then a quiet spell in which the signs are watched.
 */
#pragma once

#include <stdlib.h>

#include "daemon/link/lease.h"
#include "tests/unit/sign/world.h"

enum {
    SOAK_MAX_SIGNS = 3
};

struct bytes {
    const char *data;
    size_t length;
};

/* A string literal, which may hold zeros. */
#define BYTES(literal) {(literal), sizeof(literal) - 1}

/* One link and its signs. */
struct scenario {
    const char *name;
    const char *keys; /* of [sign], and any further sections */
    int panels;       /* of an EDF sign, which the daemon has to find out */
    usec time_limit;  /* how long a sign may stay wrong: what the docs promise */
    struct bytes raw; /* what a raw client sends, if it stays to the end */
    usec latency;     /* of the adapter */
};

struct soak {
    const struct scenario *scenario;
    struct world world;
    unsigned short seed[3];

    /* The fault that is going on, if it is one that lasts. */
    const struct soak_fault *fault;
    usec fault_ends;
    struct borrower client;
    bool client_there;
};

/* From 0 to count - 1. */
static inline int soak_random(struct soak *soak, int count)
{
    return (int)(nrand48(soak->seed) % count);
}

/* Anything from 0 to `limit`, and short times as often as long ones. */
static inline usec soak_random_time(struct soak *soak, usec limit)
{
    return (usec)(erand48(soak->seed) * (double)limit) >> soak_random(soak, 8);
}

/* traffic.c */

/* What a sign is left with at the end of an episode. */
struct final_content {
    int number, color, brightness, shape;
    const char *effect;
    bool palette;
};

/* One random write to the world's sign. */
void traffic_write(struct soak *soak);
struct final_content traffic_choose_final(struct soak *soak);
/* Takes away all that traffic_write left, and writes the final content. */
void traffic_write_final(struct world *world, const struct final_content *content);
/* Its first row, as world_row gives it, up to the glyph. */
void final_content_text(const struct final_content *content, char text[8]);

/* faults.c */

struct soak_fault {
    const char *name;
    /* False if this family cannot have it. */
    bool (*begin)(struct soak *soak);
    /* For one that lasts a while. */
    void (*end)(struct soak *soak);
};

enum {
    FAULT_COUNT = 12
};

extern const struct soak_fault faults[FAULT_COUNT];

/* Starts a random one, after ending any that is going on, and returns it. */
const struct soak_fault *soak_fault_begin(struct soak *soak);
void soak_fault_end(struct soak *soak);

/* reference.c */

/* How the signs should look. */
struct reference {
    struct final_content contents[SOAK_MAX_SIGNS];
    struct panel_picture pictures[SOAK_MAX_SIGNS];
};

struct config *scenario_configure(const struct scenario *scenario);
/* Takes the pictures from new signs, which get the final content and nothing else. */
void reference_take(struct reference *reference, const struct scenario *scenario);
/* Whether every dot of every sign has the right colour. */
bool reference_matches(const struct reference *reference, struct world *world);
