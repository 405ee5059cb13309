/* Decodes what EDF panels send, a byte at a time. After noise it picks up at the next 00. */
#pragma once

#include "proto/edf.h"

enum edf_reply_kind {
    EDF_REPLY_PANEL_1 = 0x01, /* the version; likewise for the next two */
    EDF_REPLY_PANEL_2 = 0x02,
    EDF_REPLY_PANEL_3 = 0x03,
    EDF_REPLY_COMPLETE = 0x10, /* the correlator; likewise for the next two */
    EDF_REPLY_QUEUED = 0x11,
    EDF_REPLY_IGNORED = 0x12,
    EDF_REPLY_FLUSHED = 0x13,
    EDF_REPLY_DUMP = 0x20,   /* its characters and its end follow as replies of their own */
    EDF_REPLY_STATUS = 0x21, /* enum edf_status */
    EDF_REPLY_OVERFLOW = 0x30,
    EDF_REPLY_OVERSPEED = 0x31, /* the correlator and the step */
    EDF_REPLY_BUS_FREE = 0xE0,

    EDF_REPLY_CHARACTER = 0x100, /* its code, and then its rows, packed */
    EDF_REPLY_DUMP_END,          /* every character came, and the checksum is right */
    EDF_REPLY_PERIPHERAL,        /* one byte of another device's message */
    EDF_REPLY_NOISE,             /* a stray byte, a reply cut short, or a damaged dump */
};

enum edf_status {
    EDF_STATUS_RUNNING = 0x01,
    EDF_STATUS_QUEUE_FULL = 0x02,
    EDF_STATUS_MARK = 0x80, /* always set */
};

struct edf_reply {
    enum edf_reply_kind kind;
    uint8_t data[1 + EDF_DOT_ROWS];
};

/* Starts zeroed. */
struct edf_decoder {
    enum {
        EDF_BETWEEN_REPLIES,
        EDF_AT_KIND,
        EDF_IN_REPLY,
        EDF_IN_DUMP,
        EDF_IN_PERIPHERAL,
    } state;
    struct edf_reply reply;
    uint8_t count;
    unsigned dump_sets;
    int next_code, last_code;
    uint8_t sum;
};

/* A dump does not say how long it is, so its header is noise unless this has announced it. */
void edf_expect_dump(struct edf_decoder *decoder, unsigned sets);
/* In bytes, from the 00 to the checksum. */
size_t edf_dump_length(unsigned sets);

/* True if this byte completes a reply. */
bool edf_decode(struct edf_decoder *decoder, uint8_t byte, struct edf_reply *reply);

/* A kebab-case word. */
const char *edf_reply_name(enum edf_reply_kind kind);
