/* What one wall of QEDD9008 tiles holds, and the fewest bytes that turn it into a picture. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/display/frame.h"
#include "proto/charset.h"
#include "proto/qedd9008.h"

struct qedd_wall {
    int tiles;
    bool alternative;
    const struct charset *charset;
    uint8_t held[QEDD9008_PLANE_COUNT][QEDD9008_POSITIONS]; /* 0 where it is not known */
};

int qedd_wall_columns(const struct qedd_wall *wall);
int qedd_wall_rows(const struct qedd_wall *wall);

/* Adds one write that brings the wall nearer to the picture. False if it is there already. */
bool qedd_wall_paint(struct qedd_wall *wall, const struct frame *picture, struct buffer *out);

void qedd_wall_forget(struct qedd_wall *wall);
void qedd_wall_forget_row(struct qedd_wall *wall, int row);

/* The colour bits of an attribute. */
uint8_t qedd_color_bits(enum color color);
