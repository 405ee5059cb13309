/* The protocol of CyberTech wall displays. */
#include "proto/walldisplay.h"

#include <stdio.h>
#include <string.h>

enum {
    BROADCAST = 'Z',
    SET_COLORS = 'P',
    BLANK_TIME_ON = 0x80,
    MAX_TYPE = 3,

    TRAILER_SIZE = 3, /* checksum and LF */
    TEXT_COMMAND_SIZE = 5,
    BROADCAST_SIZE = 5,
    /* Offsets into what lies between the CR and the checksum. */
    TEXT_AT = 1 + TEXT_COMMAND_SIZE,
    COLORS_AT = 4,
};

/* The first is the letter O. */
static const char steady_text[] = "O0001";
static const char blinking_text[] = "K0001";
static const char show[] = "ZD001";
static const char append[] = "ZA001";
static const char hex_digits[] = "0123456789ABCDEF";

static uint8_t sum(const uint8_t *bytes, size_t count)
{
    uint8_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += bytes[i];
    return total;
}

static bool is_address(int address)
{
    return address >= WALLDISPLAY_FIRST_ADDRESS && address <= WALLDISPLAY_LAST_ADDRESS;
}

bool walldisplay_is_character(unsigned code)
{
    return code >= ' ' || code == WALLDISPLAY_BLINK_ON || code == WALLDISPLAY_BLINK_OFF;
}

void walldisplay_spell_colors(const struct walldisplay_colors *colors,
                              char out[WALLDISPLAY_COLORS_SIZE + 1])
{
    uint8_t blank = colors->blank_minutes ? BLANK_TIME_ON | colors->blank_minutes : 0;
    snprintf(out, WALLDISPLAY_COLORS_SIZE + 1, "%c%c%c%02X%02X", colors->normal, colors->blink_on,
             colors->blink_off, blank, colors->blink_steps);
}

/* The encoders of a body return its size, or 0. */

static size_t encode_text(const struct walldisplay_frame *frame, uint8_t *body)
{
    for (size_t i = 0; i < WALLDISPLAY_TEXT_SIZE; i++) {
        if (!walldisplay_is_character(frame->text.chars[i]))
            return 0;
    }
    body[0] = frame->address;
    memcpy(body + 1, frame->text.blink ? blinking_text : steady_text, TEXT_COMMAND_SIZE);
    memcpy(body + TEXT_AT, frame->text.chars, WALLDISPLAY_TEXT_SIZE);
    return TEXT_AT + WALLDISPLAY_TEXT_SIZE;
}

static size_t encode_colors(const struct walldisplay_frame *frame, uint8_t *body)
{
    body[0] = BROADCAST;
    body[1] = SET_COLORS;
    body[2] = frame->address;
    body[3] = '0' + frame->type;
    walldisplay_spell_colors(&frame->colors, (char *)body + COLORS_AT);
    return COLORS_AT + WALLDISPLAY_COLORS_SIZE;
}

static size_t encode_body(const struct walldisplay_frame *frame, uint8_t *body)
{
    switch (frame->kind) {
    case WALLDISPLAY_TEXT:
        return is_address(frame->address) ? encode_text(frame, body) : 0;
    case WALLDISPLAY_COLORS:
        return is_address(frame->address) ? encode_colors(frame, body) : 0;
    case WALLDISPLAY_SHOW:
    case WALLDISPLAY_APPEND:
        memcpy(body, frame->kind == WALLDISPLAY_SHOW ? show : append, BROADCAST_SIZE);
        return BROADCAST_SIZE;
    default:
        return 0;
    }
}

size_t walldisplay_encode(const struct walldisplay_frame *frame, uint8_t out[WALLDISPLAY_MAX_FRAME])
{
    out[0] = WALLDISPLAY_START;
    size_t size = 1 + encode_body(frame, out + 1);
    if (size == 1)
        return 0;
    uint8_t checksum = sum(out, size);
    out[size++] = hex_digits[checksum >> 4];
    out[size++] = hex_digits[checksum & 0xF];
    out[size++] = WALLDISPLAY_END;
    return size;
}

/* Two digits, or -1. */
static int read_hex(const uint8_t *digits)
{
    const char *high = memchr(hex_digits, digits[0], sizeof hex_digits - 1);
    const char *low = memchr(hex_digits, digits[1], sizeof hex_digits - 1);
    return high && low ? (int)((high - hex_digits) << 4 | (low - hex_digits)) : -1;
}

static bool is_color(int letter)
{
    return letter == 'R' || letter == 'G' || letter == 'Y' || letter == 'N';
}

/* The manual asks for 48 characters, but programs for real displays send fewer. */
static bool decode_text(const uint8_t *body, size_t size, struct walldisplay_frame *frame)
{
    bool blink = memcmp(body + 1, blinking_text, TEXT_COMMAND_SIZE) == 0;
    if (!is_address(body[0]) || (!blink && memcmp(body + 1, steady_text, TEXT_COMMAND_SIZE) != 0))
        return false;
    frame->address = (char)body[0];
    frame->text.blink = blink;
    memset(frame->text.chars, ' ', WALLDISPLAY_TEXT_SIZE);
    memcpy(frame->text.chars, body + TEXT_AT, size - TEXT_AT);
    return true;
}

bool walldisplay_read_colors(const char text[WALLDISPLAY_COLORS_SIZE],
                             struct walldisplay_colors *colors)
{
    int blank = read_hex((const uint8_t *)text + 3), blink = read_hex((const uint8_t *)text + 5);
    *colors = (struct walldisplay_colors){
        .normal = text[0],
        .blink_on = text[1],
        .blink_off = text[2],
        .blank_minutes = blank & BLANK_TIME_ON ? blank & WALLDISPLAY_MAX_BLANK_MINUTES : 0,
        .blink_steps = blink,
    };
    return is_color(text[0]) && is_color(text[1]) && is_color(text[2]) && blank >= 0 && blink >= 0;
}

static bool decode_colors(const uint8_t *body, struct walldisplay_frame *frame)
{
    frame->address = (char)body[2];
    frame->type = body[3] - '0';
    return body[0] == BROADCAST && body[1] == SET_COLORS && is_address(body[2]) &&
           frame->type >= 0 && frame->type <= MAX_TYPE &&
           walldisplay_read_colors((const char *)body + COLORS_AT, &frame->colors);
}

static enum walldisplay_kind decode_body(const uint8_t *body, size_t size,
                                         struct walldisplay_frame *frame)
{
    if (size == BROADCAST_SIZE && memcmp(body, show, size) == 0)
        return WALLDISPLAY_SHOW;
    if (size == BROADCAST_SIZE && memcmp(body, append, size) == 0)
        return WALLDISPLAY_APPEND;
    if (size >= TEXT_AT && size <= TEXT_AT + WALLDISPLAY_TEXT_SIZE &&
        decode_text(body, size, frame))
        return WALLDISPLAY_TEXT;
    if (size == COLORS_AT + WALLDISPLAY_COLORS_SIZE && decode_colors(body, frame))
        return WALLDISPLAY_COLORS;
    return WALLDISPLAY_UNKNOWN;
}

size_t walldisplay_decode(const uint8_t *bytes, size_t count, struct walldisplay_frame *frame)
{
    size_t size = 1;
    while (size < count && bytes[size - 1] != WALLDISPLAY_END && bytes[size] != WALLDISPLAY_START)
        size++;

    *frame = (struct walldisplay_frame){.kind = WALLDISPLAY_UNKNOWN};
    if (size <= TRAILER_SIZE || bytes[0] != WALLDISPLAY_START || bytes[size - 1] != WALLDISPLAY_END)
        return size;
    size_t summed = size - TRAILER_SIZE;
    if (read_hex(bytes + summed) != sum(bytes, summed))
        frame->kind = WALLDISPLAY_BAD_CHECKSUM;
    else
        frame->kind = decode_body(bytes + 1, summed - 1, frame);
    return size;
}
