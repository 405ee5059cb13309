/* How text looks: its colour, and the ways in which it can flash. */
#pragma once

#include "daemon/content/reader.h"
#include "daemon/display/frame.h"

enum {
    UNSET = -1
};

enum blink {
    BLINK_NO,
    BLINK_YES, /* on the style's flash phase */
    BLINK_A,
    BLINK_B,
    BLINK_BOTH,
};

enum style_phase {
    ON_PHASE_A,
    ON_PHASE_B,
};

/* A member that is UNSET or NULL is taken from the style around it. */
struct style {
    int color, flash_color; /* enum color */
    int blink;              /* enum blink */
    int flash_phase;        /* enum style_phase */
    int reveal;
    const char *cursor; /* the glyph that each character alternates with; "" for none */
};

#define STYLE_UNSET ((struct style){UNSET, UNSET, UNSET, UNSET, UNSET, NULL})

extern const char *const blink_names[];
extern const char *const phase_names[];

/* Rows for the table of any struct that begins with a style. */
/* clang-format off */
#define STYLE_FIELDS                                                                               \
    {FIELD(struct style, color, FIELD_CHOICE), .choices = color_names},                            \
    {FIELD(struct style, blink, FIELD_CHOICE), .choices = blink_names},                            \
    {FIELD(struct style, flash_color, FIELD_CHOICE), .choices = color_names},                      \
    {FIELD(struct style, flash_phase, FIELD_CHOICE), .choices = phase_names},                      \
    {FIELD(struct style, cursor, FIELD_NAME)},                                                     \
    {FIELD(struct style, reveal, FIELD_SWITCH)}
/* clang-format on */

/* Call after reading STYLE_FIELDS: it resolves `blink` and `cursor`, which take a boolean or a
 * word. */
void style_resolve(struct style *style, json_t *object, const char *path, struct reader *reader);
/* The inner style, with what it leaves unset filled in from the outer. */
struct style style_over(const struct style *inner, const struct style *outer);
