/* --identify for EDF panels. Also defines which bytes could harm them or their control board. */
#include <stdio.h>

#include "daemon/drivers/edf/encode.h"
#include "daemon/drivers/identify/identify.h"
#include "proto/edf_reply.h"

#define CALL_WAIT ((EDF_IDENTIFY_MS + 300) * MILLISECOND)
#define SHOW_WAIT (200 * MILLISECOND)

enum {
    SLOW_BAUD = EDF_BAUD / 2, /* with link JP4 3-4 made */
    /*
     * The manual's rate for a PC that talks to those. At 6250 itself, a panel that listens at 12500
     * can take the magic number 34 for 60 0F, and 0F starts the original firmware's download.
     */
    SLOW_CALL_BAUD = 6400,
    NO_COMMAND = 0x78,
};

static bool is_low_contrast(uint8_t byte)
{
    return byte < EFFECT_MIN_SAFE_CONTRAST;
}

const char *edf_harm(const struct buffer *heard)
{
    uint8_t opcode = EDF_TERMINATOR;
    for (size_t i = 0; i < heard->length; i++) {
        uint8_t byte = heard->data[i];
        if (opcode == EDF_TERMINATOR || byte == EDF_TERMINATOR) {
            opcode = byte;
            continue;
        }
        bool sets_contrast = (opcode >= EDF_SET_CONTRAST && opcode <= EDF_SET_BUFFERED_CONTRAST) ||
                             opcode == EDF_NON_TRANSFER_EFFECT;
        if (sets_contrast && is_low_contrast(byte))
            return "set a contrast that trips the power supply";
        if (opcode == EDF_SCAN_CONTROL && byte == edf_magic[0])
            return "stop the scan";
    }
    return NULL;
}

/* Its commands are not documented, and some of them store settings. */
const char *quicc_idm_harm(const struct buffer *heard)
{
    for (size_t i = 0; i < heard->length; i++) {
        if (heard->data[i] >= EDF_PERIPHERAL && (i == 0 || heard->data[i - 1] == EDF_TERMINATOR))
            return "be read as a command of its own, and change its settings";
    }
    return NULL;
}

/*
 * A board at 12500 could take either end of the usual call for a command, if it came at half that
 * rate. So the slow call starts with a byte that has the rest ignored, and has no last terminator.
 */
static void call(int baud, struct buffer *out)
{
    bool is_slow = baud <= SLOW_CALL_BAUD;
    if (is_slow)
        buffer_add_byte(out, NO_COMMAND);
    buffer_add_byte(out, EDF_TERMINATOR);
    buffer_add_command(out, edf_relinquish_bus());
    buffer_add_command(out, edf_request_id());
    buffer_truncate(out, out->length - is_slow);
}

/* The highest panel that answered, or 0 if panel 1 did not. */
static int count_panels(const struct buffer *bytes)
{
    struct edf_decoder decoder = {0};
    struct edf_reply reply;
    int highest = 0;
    for (size_t i = 0; i < bytes->length; i++) {
        if (!edf_decode(&decoder, bytes->data[i], &reply) || reply.kind > EDF_REPLY_PANEL_3)
            continue;
        highest = (int)reply.kind > highest ? (int)reply.kind : highest;
        if (reply.kind == EDF_REPLY_PANEL_1)
            return highest;
    }
    return 0;
}

/* On all three, so that a panel whose transmitter is dead shows its number too. */
static void add_labels(int baud, struct buffer *out)
{
    char text[2 * EDF_COLUMNS + 1];
    int length =
        snprintf(text, sizeof text, "Panel 1 Panel 2 Panel 3 %-8d%-8d%d", baud, baud, baud);
    buffer_add_byte(out, EDF_TERMINATOR);
    buffer_add_command(out, edf_configure(EDF_MAX_PANELS));
    buffer_add_command(out, edf_flush_effect(EDF_FLUSH_CLEANLY));
    buffer_add_command(out,
                       edf_flush_entry(EDF_ENTRY_SPACES | EDF_ENTRY_TEXT | EDF_ENTRY_ATTRIBUTES));
    buffer_add_command(out, edf_load(false, 0, (const uint8_t *)text, (size_t)length));
    buffer_add_command(out, edf_effect(&(struct effect_call){0}, 1));
}

/* Noise can pass for one answer, so the sign is asked again. */
static bool follow_up(struct identify_line *line, int baud, const struct buffer *reply,
                      struct buffer *keys)
{
    struct buffer out = {0}, again = {0};
    call(baud, &out);
    bool answered = count_panels(reply) && line->exchange(line, &out, CALL_WAIT, &again);
    int panels = answered ? count_panels(&again) : 0;
    if (panels) {
        int rate = baud == SLOW_CALL_BAUD ? SLOW_BAUD : baud;
        buffer_clear(&out);
        add_labels(rate, &out);
        line->exchange(line, &out, SHOW_WAIT, &again);
        buffer_printf(
            keys,
            "baud = %d\n"
            "# Panels that answered: %d, so %d columns by %d rows. Each shows its number.\n"
            "# If one shows a higher number, its transmitter is dead: set panels to it.\n",
            rate, panels, panels * EDF_PANEL_COLUMNS, EDF_ROWS);
    }
    buffer_finish(&out);
    buffer_finish(&again);
    return panels > 0;
}

const struct identifier edf_identifier = {
    .driver = "edf",
    .rates = (const int[]){EDF_BAUD, SLOW_CALL_BAUD, 0},
    .bystanders = qedd9008_bystanders,
    .call = call,
    .wait = CALL_WAIT,
    .wake_time = 15 * SECOND,
    .follow_up = follow_up,
    .silence = "Check its power and the cable in both directions. Panels with the original "
               "firmware never answer: for those, use --driver qedd9008",
};
