/* Other ways to write a character that a sign lacks. Every string here ends in 0. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SPELLING_SIZE = 12
};

/* The letter of the same shape that a ROM is likelier to hold, as 'P' for Greek rho; or 0. */
uint32_t spelling_twin(uint32_t ch);
/* What a typewriter would use for a typographer's character; or NULL. It may not be ASCII. */
const uint32_t *spelling_look_alike(uint32_t ch);
/* In ASCII, by its sound or its sense. False if there is no such way. */
bool spelling_transliterate(uint32_t ch, uint32_t text[SPELLING_SIZE]);

bool is_greek_or_cyrillic(uint32_t ch);
