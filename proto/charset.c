/* The characters that a device's ROM holds, as Unicode. */
#include "proto/charset.h"

#include <stddef.h>

enum {
    DOS_FIRST = 0x80,
    DOS_LAST = 0xFE,
    FULL_BLOCK = 0x2588,
    QEDD9008_FULL_BLOCK = 192,
};

static const uint16_t dos_upper_half[DOS_LAST - DOS_FIRST + 1] = {
    0x00C7, 0x00FC, 0x00E9, 0x00E2, 0x00E4, 0x00E0, 0x00E5, 0x00E7, /* 80 */
    0x00EA, 0x00EB, 0x00E8, 0x00EF, 0x00EE, 0x00EC, 0x00C4, 0x00C5, /* 88 */
    0x00C9, 0x00E6, 0x00C6, 0x00F4, 0x00F6, 0x00F2, 0x00FB, 0x00F9, /* 90 */
    0x00FF, 0x00D6, 0x00DC, 0x00A2, 0x00A3, 0x00A5, 0x20A7, 0x0192, /* 98 */
    0x00E1, 0x00ED, 0x00F3, 0x00FA, 0x00F1, 0x00D1, 0x00AA, 0x00BA, /* A0 */
    0x00BF, 0x2310, 0x00AC, 0x00BD, 0x00BC, 0x00A1, 0x00AB, 0x00BB, /* A8 */
    0x2591, 0x2592, 0x2593, 0x2502, 0x2524, 0x2561, 0x2562, 0x2556, /* B0 */
    0x2555, 0x2563, 0x2551, 0x2557, 0x255D, 0x255C, 0x255B, 0x2510, /* B8 */
    0x2514, 0x2534, 0x252C, 0x251C, 0x2500, 0x253C, 0x255E, 0x255F, /* C0 */
    0x255A, 0x2554, 0x2569, 0x2566, 0x2560, 0x2550, 0x256C, 0x2567, /* C8 */
    0x2568, 0x2564, 0x2565, 0x2559, 0x2558, 0x2552, 0x2553, 0x256B, /* D0 */
    0x256A, 0x2518, 0x250C, 0x2588, 0x2584, 0x258C, 0x2590, 0x2580, /* D8 */
    0x03B1, 0x00DF, 0x0393, 0x03C0, 0x03A3, 0x03C3, 0x00B5, 0x03C4, /* E0 */
    0x03A6, 0x0398, 0x03A9, 0x03B4, 0x221E, 0x03C6, 0x03B5, 0x2229, /* E8 */
    0x2261, 0x00B1, 0x2265, 0x2264, 0x2320, 0x2321, 0x00F7, 0x2248, /* F0 */
    0x00B0, 0x2219, 0x00B7, 0x221A, 0x207F, 0x00B2, 0x25A0,         /* F8 */
};

static int ascii_encode(uint32_t ch)
{
    return ch >= ' ' && ch <= '~' ? (int)ch : -1;
}

static uint32_t ascii_decode(uint8_t code)
{
    return ascii_encode(code) < 0 ? 0 : code;
}

static int dos_encode(uint32_t ch)
{
    if (ch < DOS_FIRST)
        return ascii_encode(ch);
    for (int code = DOS_FIRST; code <= DOS_LAST; code++) {
        if (dos_upper_half[code - DOS_FIRST] == ch)
            return code;
    }
    return -1;
}

static uint32_t dos_decode(uint8_t code)
{
    if (code >= DOS_FIRST && code <= DOS_LAST)
        return dos_upper_half[code - DOS_FIRST];
    return ascii_decode(code);
}

static int qedd9008_encode(uint32_t ch)
{
    return ch == FULL_BLOCK ? QEDD9008_FULL_BLOCK : ascii_encode(ch);
}

static uint32_t qedd9008_decode(uint8_t code)
{
    return code == QEDD9008_FULL_BLOCK ? FULL_BLOCK : ascii_decode(code);
}

const struct charset charset_ascii = {"ascii", ascii_encode, ascii_decode};
const struct charset charset_dos = {"cp437", dos_encode, dos_decode};
const struct charset charset_qedd9008 = {"ascii", qedd9008_encode, qedd9008_decode};
