/* What the files of the QEDD9008 driver share. */
#pragma once

#include "daemon/drivers/qedd9008/wall.h"
#include "daemon/drivers/work_queue.h"

enum {
    QEDD_MAX_WALLS = 2
};

struct qedd_sign {
    struct qedd_wall wall;
    struct capabilities capabilities;
    bool power;
    int brightness;
    int fade; /* where the last one has left the light, as in struct job */
    bool alarm;
    usec refresh; /* 0 for never */
    usec refresh_at;
    int refresh_row; /* the next one */
};

struct qedd_device {
    struct work_queue work_queue;
    struct qedd_sign signs[QEDD_MAX_WALLS];
    size_t turn;   /* the wall that was served last */
    usec awake_at; /* until then the panels may have no power */

    /* The panels all have one ROM. */
    struct charset charset;
    uint32_t upper_half[CHARSET_HALF];

    /* One contrast serves both walls. */
    int min_contrast;
    int contrast;             /* the last that was sent, or 0 */
    bool contrast_due;        /* the appearances' contrast has to be sent, whatever the last was */
    bool contrast_overridden; /* a command or a raw client has set it, until the next job or
                                 appearance */

    uint8_t client_last; /* the raw client's last byte */
    int repair;          /* the byte that ends the command which it left open, or -1 */
};

extern const struct command_type qedd_command_types[];

void qedd_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                  struct buffer *words);
