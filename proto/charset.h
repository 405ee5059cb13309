/* The characters that a device's ROM holds, as Unicode. */
#pragma once

#include <stdint.h>

enum {
    CHARSET_HALF = 128
};

/* Printable ASCII, and whatever is known of the codes from 128 on. */
struct charset {
    const char *name;
    const uint32_t *upper_half; /* CHARSET_HALF of them, 0 where there is none; or NULL */
    const char *lacks;          /* the ASCII characters whose codes have other shapes, or NULL */
};

/* The ROM's code for exactly this character, or -1. Look-alikes are the layout's business. */
int charset_encode(const struct charset *charset, uint32_t ch);
/* The character at a ROM code, or 0 where there is none or it is not known. */
uint32_t charset_decode(const struct charset *charset, uint8_t code);

extern const struct charset charset_ascii;    /* 20-7E */
extern const struct charset charset_dos;      /* ASCII, and code page 437 at 80-FE */
extern const struct charset charset_qedd9008; /* ASCII, and the full block at 192 */
