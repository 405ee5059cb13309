/* Splits text into grapheme clusters (the letters that a person sees), with their ANSI colours. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    NO_BREAK_SPACE = 0xA0
};

/* One grapheme cluster. */
struct letter {
    /* Composed. White space is ' ' or NO_BREAK_SPACE, and every line end is '\n'. */
    uint32_t ch;
    uint32_t second;   /* an accent that does not compose with it, or the other half of a flag */
    bool has_more;     /* there was yet more to it, as in a family of joined emoji */
    const char *bytes; /* as it was written, cut short if that is absurdly long */
    size_t length;
};

struct letters {
    const char *at, *end;
    int color; /* the enum color that ANSI codes have set, or UNSET */
    json_t *warnings;
};

struct letters letters_of(const char *text, size_t length, json_t *warnings);
/* False at the end. Controls and escape sequences are passed over, with a warning. */
bool letters_next(struct letters *letters, struct letter *letter);
/* The `ch` of the next letter, or 0. */
uint32_t letters_peek(const struct letters *letters);

static inline bool is_flag_half(uint32_t ch)
{
    return ch >= U'🇦' && ch <= U'🇿';
}
