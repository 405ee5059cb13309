/* An EDF sign's state apart from its picture: size, scan, auto-flash and contrast. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/appearance.h"
#include "proto/edf.h"

/* The contrast of each colour plane in each row of dots. */
struct light {
    uint8_t rows[EDF_DOT_ROWS][EDF_PLANES];
};

/* As a record of what the sign holds, a zero anywhere means "not known". */
struct edf_settings {
    int panels;
    unsigned scanning;  /* panel 1 is bit 0 */
    uint8_t auto_flash; /* the command's parameter */
    struct light live, buffered;
};

struct edf_settings settings_of_appearance(const struct appearance *appearance, int panels);

/*
 * A fade as it is sent at this brightness: over fewer contrasts and in longer steps, so that it
 * takes as long. No contrast in it is below `floor`. Other effects come back as they are.
 */
struct effect_call settings_dim_effect(struct effect_call call, int brightness, int floor);

/* Changes the settings as a command will, once any effect in it has run to its end. */
void settings_follow(struct edf_settings *settings, const struct edf_command *command);

/* These add the commands that turn `held` into `wanted`, and update `held`. */
void settings_send_size(struct edf_settings *held, const struct edf_settings *wanted,
                        struct buffer *out);
void settings_send_rest(struct edf_settings *held, const struct edf_settings *wanted,
                        struct buffer *out);
