/* One direction of a serial line: bytes on their way, each with the time at which it arrives. */
#include "firmware/panel/wire.h"

#include <assert.h>
#include <stdlib.h>

#include "firmware/panel/panel.h"

enum {
    BITS_PER_BYTE = 10, /* start, eight of data, stop */
    SMALL_RING = 256,
    LARGEST_RING = 256 * 1024,
    FLIPPED_BIT = 0x04,
};

void wire_init(struct wire *wire, int baud)
{
    /* Rounding down keeps a mirror from falling ever further behind a busy line. */
    *wire = (struct wire){.byte_time = baud > 0 ? BITS_PER_BYTE * 1000000 / baud : 0};
}

void wire_finish(struct wire *wire)
{
    free(wire->ring);
    wire->ring = NULL;
    wire->first = wire->count = wire->capacity = 0;
    wire->free_at = 0;
}

static struct wire_byte *slot(const struct wire *wire, size_t index)
{
    return &wire->ring[(wire->first + index) % wire->capacity];
}

static bool grow(struct wire *wire)
{
    size_t capacity = wire->capacity ? wire->capacity * 2 : SMALL_RING;
    struct wire_byte *ring = capacity <= LARGEST_RING ? calloc(capacity, sizeof *ring) : NULL;
    if (!ring)
        return false;
    for (size_t i = 0; i < wire->capacity; i++)
        ring[i] = *slot(wire, i);
    free(wire->ring);
    wire->ring = ring;
    wire->first = 0;
    wire->capacity = capacity;
    return true;
}

void wire_put(struct wire *wire, int64_t now, uint8_t byte)
{
    if (wire->count == wire->capacity && !grow(wire))
        return;
    wire->free_at = (now > wire->free_at ? now : wire->free_at) + wire->byte_time;
    *slot(wire, wire->count++) = (struct wire_byte){wire->free_at, byte};
}

struct wire_byte *wire_last(struct wire *wire)
{
    return wire->count ? slot(wire, wire->count - 1) : NULL;
}

int64_t wire_deadline(const struct wire *wire)
{
    return wire->count ? slot(wire, 0)->at : PANEL_NEVER;
}

uint8_t wire_take(struct wire *wire)
{
    assert(wire->count > 0);
    uint8_t byte = slot(wire, 0)->value;
    wire->first = (wire->first + 1) % wire->capacity;
    if (--wire->count == 0 && wire->capacity > SMALL_RING)
        wire_finish(wire);
    return byte;
}

enum wire_damage wire_damage(struct wire *wire, uint8_t *byte)
{
    enum wire_damage damage = wire->damage;
    if (damage == WIRE_INTACT || wire->spared-- > 0)
        return WIRE_INTACT;
    wire->damage = WIRE_INTACT;
    if (damage == WIRE_FLIP)
        *byte ^= FLIPPED_BIT;
    return damage;
}
