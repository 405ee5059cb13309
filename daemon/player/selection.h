/* What the stage asks of the player, and how far the player has got with it. */
#pragma once

#include "daemon/base/clock.h"
#include "daemon/content/content.h"
#include "daemon/display/frame.h"

/* What the stage has chosen to show. What it points to is good until the stage next changes. */
struct selection {
    /* Numbers what is shown. When it changes, the picture comes on afresh, by its effect. */
    uint64_t generation;
    uint64_t generation_owner;     /* the write that it comes from, or 0 */
    const struct content *content; /* the picture is this, */
    const struct frame *frame;     /* or this, or else blank, */
    bool foreign;                  /* unless it is someone else's, to be left alone */

    /* A new number, other than 0, plays a non-transfer effect (or none) once over the picture. */
    uint64_t play;
    uint64_t play_owner;
    struct effect_call call;

    bool urgent;     /* a new generation cuts into a running effect */
    bool keep_light; /* as in struct job */
    /*
     * Stays the same when a page or message is rewritten, so that the player can keep the place in
     * what has not changed. 0 for anything else.
     */
    uint64_t lineage;
    /* Counts what was deleted or ran out while it could be seen. No effect may linger over that. */
    unsigned withdrawals;
};

/* Instants, which may lie ahead. Each is NEVER until it is known. */
struct milestone {
    usec near; /* from then on, what comes next may be loaded */
    usec reached;
};

struct progress {
    uint64_t generation, lineage, play; /* what the rest is about */
    usec shown;                         /* the first screenful was up */
    usec arrived;                       /* or that of an earlier version, if that was sooner */
    struct milestone pass;              /* all of it has been seen once */
    struct milestone played;
    unsigned restarts; /* counts the rewrites that were new text, and so came on afresh */
};
