/* The wanted and the present contents of an EDC's display and glyph memory. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/frame.h"
#include "proto/edc.h"

enum {
    EDC_UNKNOWN = -1,
    EDC_MAX_CELLS = EDC_MAX_ROWS * EDC_MAX_COLUMNS,
};

struct edc_glyph {
    uint16_t words[EDC_GLYPH_WORDS];
    uint64_t used_at; /* the last picture that drew it, counted from 1 */
    bool held;
};

struct edc_screen {
    struct edc_format format;
    int columns, rows;
    uint8_t wanted[EDC_MAX_CELLS];
    int16_t held[EDC_MAX_CELLS]; /* or EDC_UNKNOWN */
    int address;                 /* where the next write lands, or EDC_UNKNOWN */
    bool clear_first;
    struct edc_glyph glyphs[EDC_GLYPHS];
    uint64_t pictures;
};

void edc_add(struct edc_format format, uint16_t code, uint16_t parameter, struct buffer *out);

/* Makes this the picture to paint. Its shapes replace those that were least recently drawn. */
void edc_screen_aim(struct edc_screen *screen, const struct frame *picture);
/* Adds a few commands towards it. False once they are the last that it needs. */
bool edc_screen_paint(struct edc_screen *screen, struct buffer *out);
/* Adds nothing if the cursor is there already. */
void edc_screen_seek(struct edc_screen *screen, int address, struct buffer *out);

void edc_screen_forget(struct edc_screen *screen);
/*
 * Forgets one small part, so that it is painted again, and returns whether more follow. `*next`
 * keeps the place, and starts at 0.
 */
bool edc_screen_forget_part(struct edc_screen *screen, int *next);
/* How many glyphs the picture draws. */
int edc_screen_glyphs_in_use(const struct edc_screen *screen);
