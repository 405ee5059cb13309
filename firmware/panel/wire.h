/* One direction of a serial line: bytes on their way, each with the time at which it arrives. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum wire_damage {
    WIRE_INTACT,
    WIRE_DROP,
    WIRE_FLIP,
};

struct wire_byte {
    int64_t at;
    uint8_t value;
};

struct wire {
    int64_t byte_time; /* 0 for no pacing */
    int64_t free_at;   /* when the last byte put on it arrives */
    struct wire_byte *ring;
    size_t first, count, capacity;

    enum wire_damage damage;
    int spared; /* how many good bytes come before the damaged one */
};

void wire_init(struct wire *wire, int baud);
/* Loses what is on the wire, which can then be used again. */
void wire_finish(struct wire *wire);

/* Sends a byte behind the others. It is lost if there is no memory, or nobody takes any. */
void wire_put(struct wire *wire, int64_t now, uint8_t byte);
/* The byte that was put last, while it has not been taken. NULL otherwise. */
struct wire_byte *wire_last(struct wire *wire);
/* When the oldest byte arrives, or PANEL_NEVER. */
int64_t wire_deadline(const struct wire *wire);
/* Takes the oldest byte, which must exist. */
uint8_t wire_take(struct wire *wire);

/* Counts a byte towards the planned damage, and says what befalls it. Flips it if so. */
enum wire_damage wire_damage(struct wire *wire, uint8_t *byte);
