/*
 * --identify for an EDC: finds its rate, byte order, framing and size. Also defines which bytes
 * could harm one.
 */
#include <stdio.h>

#include "daemon/base/scalar.h"
#include "daemon/drivers/edc/screen.h"
#include "daemon/drivers/identify/identify.h"
#include "proto/edc.h"

#define REPLY_WAIT (400 * MILLISECOND)

enum {
    /* Half of no command. It has no two low bits in a row, which a faster module would hear as 00.
     */
    PAD = 0xF7,
    PAD_WORD = PAD << 8 | PAD,
    OFFSETS = 4, /* how far out of step a module can be, in bytes, with 32-bit framing */
};

/*
 * The codes of DISPLAY_CONTROL and WRITE_ACCESSORY, in either byte order and at any offset. A
 * restart is let through, since it does no more than switching the module off and on.
 */
static const char *edc_harm(const struct buffer *heard)
{
    for (size_t i = 0; i + 1 < heard->length; i++) {
        uint8_t first = heard->data[i], second = heard->data[i + 1];
        int code = first && second ? -1 : first | second;
        if (code == EDC_DISPLAY_CONTROL || code == EDC_WRITE_ACCESSORY)
            return "switch its accessories";
    }
    return NULL;
}

/* QUERY_DISPLAY, as FF FE and as FE FF, at each of the four offsets. */
static void call(int baud, struct buffer *out)
{
    static const uint8_t queries[] = {0xFE, 0xFF, 0xFE, 0xFF, 0xFE, PAD, PAD, 0xFE,
                                      0xFF, 0xFE, 0xFF, 0xFE, PAD,  PAD, PAD, PAD};
    (void)baud;
    buffer_add(out, queries, sizeof queries);
}

static int count_identities(struct edc_format format, const struct buffer *reply, uint16_t *version)
{
    struct edc_model model;
    int count = 0;
    format.padded = true;
    for (size_t at = 0; at + EDC_IDENTITY_SIZE <= reply->length; at++) {
        const uint8_t *bytes = reply->data + at;
        uint16_t word;
        if ((edc_read_identity(format, bytes, &word) && edc_read_version(word, &model)) ||
            (at + EDC_PADDED_IDENTITY_SIZE <= reply->length &&
             edc_read_padded_identity(format, bytes, &word) && edc_read_version(word, &model))) {
            *version = word;
            count++;
            at += EDC_IDENTITY_SIZE - 1;
        }
    }
    return count;
}

/* Sends a query and one more word, after a pad if asked. Returns how many answers came. */
static int ask(struct identify_line *line, struct edc_format format, bool pad, uint16_t word,
               uint16_t *version)
{
    struct buffer out = {0}, reply = {0};
    format.padded = true;
    if (pad)
        buffer_add_byte(&out, PAD);
    edc_add(format, EDC_QUERY_DISPLAY, word, &out);
    line->exchange(line, &out, REPLY_WAIT, &reply);
    int count = count_identities(format, &reply, version);
    buffer_finish(&out);
    buffer_finish(&reply);
    return count;
}

/* Brings the module into step. With 32-bit framing, it takes a second query for padding. */
static bool find_framing(struct identify_line *line, struct edc_format *format, uint16_t *version)
{
    for (int pads = 0; pads < OFFSETS; pads++) {
        if (ask(line, *format, pads > 0, PAD_WORD, version) == 0)
            continue;
        int answers = ask(line, *format, false, EDC_QUERY_DISPLAY, version);
        format->padded = answers == 1;
        return answers > 0;
    }
    return false;
}

static void show_rate(struct identify_line *line, struct edc_format format, int baud)
{
    struct buffer out = {0}, reply = {0};
    char text[16];
    snprintf(text, sizeof text, "%d", baud);
    edc_add(format, EDC_DISPLAY_CONTROL, EDC_POWER | EDC_BACKLIGHT, &out);
    edc_add(format, EDC_RESET_CONTROL, EDC_RESET_CLEAR | EDC_RESET_HOME, &out);
    for (const char *ch = text; *ch; ch++)
        edc_add(format, EDC_WRITE_DISPLAY, (uint8_t)*ch, &out);
    line->exchange(line, &out, REPLY_WAIT, &reply);
    buffer_finish(&out);
    buffer_finish(&reply);
}

static bool follow_up(struct identify_line *line, int baud, const struct buffer *reply,
                      struct buffer *keys)
{
    struct edc_format format = {0};
    struct edc_model model;
    uint16_t version;
    format.low_byte_first = count_identities(format, reply, &version) == 0;
    if (count_identities(format, reply, &version) == 0 || !find_framing(line, &format, &version) ||
        !edc_read_version(version, &model))
        return false;

    show_rate(line, format, baud);
    buffer_printf(
        keys,
        "baud = %d\nbyte_order = %s\nframing = %s\n"
        "# The module answered: version 0x%04X, %d columns by %d row%s, with %s keypad.\n",
        baud, format.low_byte_first ? "low-first" : "high-first", format.padded ? "32bit" : "16bit",
        version, model.columns, model.rows, plural(model.rows), model.advanced ? "a" : "no");
    return true;
}

const struct identifier edc_identifier = {
    .driver = "edc",
    /*
     * The fastest come first, since a slow byte is a run of zeros to a fast module. One at 115200
     * must be found before it hears 9600: as a bystander, it would rule out the usual rate.
     */
    .rates = (const int[]){115200, 57600, 38400, 19200, 9600, 4800, 2400, 1200, 0},
    .bystanders =
        (const struct bystander[]){
            {"a module", edc_harm, 1200},
            {"a module", edc_harm, 2400},
            {"a module", edc_harm, 4800},
            {"a module", edc_harm, 9600},
            {"a module", edc_harm, 19200},
            {"a module", edc_harm, 38400},
            {"a module", edc_harm, 57600},
            {0},
        },
    .call = call,
    .wait = REPLY_WAIT,
    .follow_up = follow_up,
    .silence = "Check its power and both data wires. If you know its rate, try --probe with "
               "--set sign.baud=RATE",
};
