/* Glyphs: named shapes that fill one cell. A user's glyph hides a built-in one of the same name. */
#pragma once

#include <jansson.h>

#include "daemon/base/fields.h"
#include "daemon/display/frame.h"

enum {
    GLYPHS_MAX = 256
};

struct glyph {
    uint32_t ch; /* the character that it stands for, and that shows where it cannot be drawn */
    uint8_t dots[CELL_MAX_HEIGHT], other_dots[CELL_MAX_HEIGHT];
    bool has_two_frames;
    bool built_in;
};

struct glyphs;

/* `rows`, `alternate_rows` (a second frame) and `fallback`. */
extern const struct field glyph_fields[];

struct glyphs *glyphs_create(void);
void glyphs_destroy(struct glyphs *glyphs);

/* A dry run only checks. */
bool glyphs_put(struct glyphs *glyphs, const char *name, json_t *body, bool dry_run,
                json_t *warnings, struct problem *problem);
/* Refuses a name that is unknown or built in. */
bool glyphs_remove(struct glyphs *glyphs, const char *name, bool dry_run, struct problem *problem);

/* {"name", "rows", "built_in", ...}, or NULL if there is none of that name. */
json_t *glyphs_describe(const struct glyphs *glyphs, const char *name);
json_t *glyphs_list(const struct glyphs *glyphs);
/* The owner's glyphs as an object of names, each with a body that glyphs_put takes. */
json_t *glyphs_save(const struct glyphs *glyphs);

/* False if there is none of that name. */
bool glyphs_find(const struct glyphs *glyphs, const char *name, struct glyph *glyph);
/* Offers every glyph's name, and returns the suggestion's text. */
const char *glyphs_suggest(const struct glyphs *glyphs, struct suggestion *suggestion);
