/* The decoder of EDF acknowledgements. */
#include "proto/edf_reply.h"

enum {
    FIRST_USER = 0x01,
    LAST_USER = 0x1F,
    FIRST_ROM = 0x20,
    LAST_ROM = 0xFF,
    CHARACTER_BYTES = 1 + EDF_DOT_ROWS,
    DUMP_FRAMING = 3, /* the 00, the header and the checksum */
};

static const struct shape {
    const char *name;
    enum edf_reply_kind kind;
    uint8_t length;
} shapes[] = {
    {"panel-1-version", EDF_REPLY_PANEL_1, 1},
    {"panel-2-version", EDF_REPLY_PANEL_2, 1},
    {"panel-3-version", EDF_REPLY_PANEL_3, 1},
    {"effect-complete", EDF_REPLY_COMPLETE, 1},
    {"effect-queued", EDF_REPLY_QUEUED, 1},
    {"effect-ignored", EDF_REPLY_IGNORED, 1},
    {"flush-complete", EDF_REPLY_FLUSHED, 0},
    {"character-dump", EDF_REPLY_DUMP, 0},
    {"status", EDF_REPLY_STATUS, 1},
    {"overflow", EDF_REPLY_OVERFLOW, 0},
    {"overspeed", EDF_REPLY_OVERSPEED, 2},
    {"bus-free", EDF_REPLY_BUS_FREE, 0},
    {"character", EDF_REPLY_CHARACTER, CHARACTER_BYTES},
    {"dump-end", EDF_REPLY_DUMP_END, 0},
    {"peripheral", EDF_REPLY_PERIPHERAL, 1},
    {"noise", EDF_REPLY_NOISE, 0},
};

static const struct shape *shape_of(unsigned kind)
{
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        if (shapes[i].kind == kind)
            return &shapes[i];
    }
    return NULL;
}

const char *edf_reply_name(enum edf_reply_kind kind)
{
    return shape_of(kind)->name;
}

static int first_code(unsigned sets)
{
    return sets & EDF_SET_USER ? FIRST_USER : FIRST_ROM;
}

static int last_code(unsigned sets)
{
    return sets & EDF_SET_ROM ? LAST_ROM : LAST_USER;
}

void edf_expect_dump(struct edf_decoder *decoder, unsigned sets)
{
    decoder->dump_sets = sets;
}

size_t edf_dump_length(unsigned sets)
{
    return (size_t)(last_code(sets) - first_code(sets) + 1) * CHARACTER_BYTES + DUMP_FRAMING;
}

/* Each of these returns whether decoder->reply is now complete. */

static bool conclude(struct edf_decoder *decoder, enum edf_reply_kind kind, uint8_t byte)
{
    decoder->reply.kind = kind;
    decoder->state = byte == EDF_TERMINATOR ? EDF_AT_KIND : EDF_BETWEEN_REPLIES;
    return true;
}

static bool take_peripheral(struct edf_decoder *decoder, uint8_t byte)
{
    decoder->state = EDF_IN_PERIPHERAL;
    decoder->reply = (struct edf_reply){EDF_REPLY_PERIPHERAL, {byte}};
    return true;
}

static bool begin_dump(struct edf_decoder *decoder)
{
    decoder->state = EDF_IN_DUMP;
    decoder->next_code = first_code(decoder->dump_sets);
    decoder->last_code = last_code(decoder->dump_sets);
    decoder->dump_sets = 0;
    decoder->sum = EDF_REPLY_DUMP;
    return true;
}

static bool take_kind(struct edf_decoder *decoder, uint8_t byte)
{
    if (byte >= EDF_PERIPHERAL)
        return take_peripheral(decoder, byte);
    const struct shape *shape = shape_of(byte);
    if (!shape || (byte == EDF_REPLY_DUMP && !decoder->dump_sets))
        return conclude(decoder, EDF_REPLY_NOISE, byte);

    decoder->reply = (struct edf_reply){.kind = shape->kind};
    decoder->count = 0;
    if (byte == EDF_REPLY_DUMP)
        return begin_dump(decoder);
    decoder->state = shape->length ? EDF_IN_REPLY : EDF_BETWEEN_REPLIES;
    return !shape->length;
}

static bool take_data(struct edf_decoder *decoder, uint8_t byte)
{
    enum edf_reply_kind kind = decoder->reply.kind;
    if (byte == EDF_TERMINATOR || (kind == EDF_REPLY_STATUS && !(byte & EDF_STATUS_MARK)))
        return conclude(decoder, EDF_REPLY_NOISE, byte);
    decoder->reply.data[decoder->count++] = byte;
    return decoder->count == shape_of(kind)->length && conclude(decoder, kind, byte);
}

/* The checksum is the one byte of any reply that may be 00. */
static bool take_dump(struct edf_decoder *decoder, uint8_t byte)
{
    decoder->sum += byte;
    if (decoder->next_code > decoder->last_code)
        return conclude(decoder, decoder->sum ? EDF_REPLY_NOISE : EDF_REPLY_DUMP_END, byte);
    if (decoder->count == 0 ? byte != decoder->next_code : !(byte & 1))
        return conclude(decoder, EDF_REPLY_NOISE, byte);

    decoder->reply.data[decoder->count++] = byte;
    if (decoder->count < CHARACTER_BYTES)
        return false;
    decoder->reply.kind = EDF_REPLY_CHARACTER;
    decoder->count = 0;
    decoder->next_code++;
    return true;
}

static bool take(struct edf_decoder *decoder, uint8_t byte)
{
    if (decoder->state == EDF_IN_DUMP)
        return take_dump(decoder, byte);
    if (decoder->state == EDF_IN_REPLY)
        return take_data(decoder, byte);
    if (byte == EDF_TERMINATOR) {
        decoder->state = EDF_AT_KIND;
        return false;
    }
    if (decoder->state == EDF_AT_KIND)
        return take_kind(decoder, byte);
    if (decoder->state == EDF_IN_PERIPHERAL)
        return take_peripheral(decoder, byte);
    return conclude(decoder, EDF_REPLY_NOISE, byte);
}

bool edf_decode(struct edf_decoder *decoder, uint8_t byte, struct edf_reply *reply)
{
    if (!take(decoder, byte))
        return false;
    *reply = decoder->reply;
    return true;
}
