/* Follows the bytes that some host sends, and finds the commands that the panels will act on. */
#pragma once

#include "proto/edf.h"

/* Starts zeroed, as after a terminator. */
struct edf_follower {
    struct edf_command command;
    const struct edf_syntax *syntax; /* NULL between commands */
    bool skipping;                   /* up to the next terminator */
};

/*
 * Returns the command that this byte completes, good until the next call, or NULL. An open-ended
 * one is completed by its terminator, and loses the parameters that there is no room for.
 */
const struct edf_command *edf_follow(struct edf_follower *follower, uint8_t byte);

/* Reads back a complete command. False if it is not an effect that the catalogue has. */
bool edf_read_effect(const struct edf_command *command, struct effect_call *call,
                     uint8_t *correlator);
/* The user character that a definition or a copy replaces. */
int edf_read_character(const struct edf_command *command);
/* The panels that a scan control addresses, with panel 1 as bit 0. */
unsigned edf_read_scan(const struct edf_command *command, bool *enabled);
/* The last parameter, which in most commands is the only one that is not magic. */
uint8_t edf_read_last(const struct edf_command *command);
