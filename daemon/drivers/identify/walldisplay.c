/*
 * --identify for wall displays: makes each show its address, baud rate and width. Also defines
 * which bytes would reprogram one.
 */
#include <stdio.h>
#include <string.h>

#include "daemon/drivers/identify/identify.h"
#include "daemon/drivers/walldisplay/state.h"
#include "proto/walldisplay.h"

/* The start of a colour frame is enough: a display might not check the rest. */
static const char *walldisplay_harm(const struct buffer *heard)
{
    static const uint8_t start[] = {WALLDISPLAY_START, 'Z', 'P'};
    return heard->length && memmem(heard->data, heard->length, start, sizeof start)
               ? "rewrite its EEPROM"
               : NULL;
}

/* A display drops the frames of every other rate, and so goes on showing these. */
static void call(int baud, struct buffer *out)
{
    for (int address = WALLDISPLAY_FIRST_ADDRESS; address <= WALLDISPLAY_LAST_ADDRESS; address++) {
        struct walldisplay_frame frame = {WALLDISPLAY_TEXT, (char)address};
        char text[2 * WALLDISPLAY_HALF];
        snprintf(text, sizeof text, "%c%5d 8......16......24", address, baud);
        memcpy(frame.text.chars, text, WALLDISPLAY_HALF);
        memcpy(frame.text.chars + WALLDISPLAY_HALF, text, WALLDISPLAY_HALF);
        wall_add_frame(&frame, out);
    }
    wall_add_frame(&(struct walldisplay_frame){WALLDISPLAY_SHOW}, out);
}

static void add_keys(int baud, struct buffer *keys)
{
    buffer_printf(
        keys,
        "# These displays never answer, so correct the next three keys from what yours\n"
        "# shows. \"A%5d 8......16\" is address A, %d baud, and 16 columns.\n"
        "# If it shows nothing new, check its power and the wiring.\n"
        "address = A\n"
        "baud = %d\n"
        "# WD1x8, WD1x16 or WD1x24; WD2x24 if the text shows twice; MCWD1x... in colour.\n"
        "model = WD1x16\n",
        baud, baud, baud);
}

const struct identifier walldisplay_identifier = {
    .driver = "walldisplay",
    .rates = (const int[]){2400, 9600, 19200, 4800, 1200, 0},
    .bystanders =
        (const struct bystander[]){
            {"a display", walldisplay_harm, 1200},
            {"a display", walldisplay_harm, 2400},
            {"a display", walldisplay_harm, 4800},
            {"a display", walldisplay_harm, 9600},
            {"a display", walldisplay_harm, 19200},
            {0},
        },
    .call = call,
    .wait = 300 * MILLISECOND,
    .add_keys = add_keys,
};
