/* Remembers which character each drawn shape stood for, so that a screen can be read as text. */
#pragma once

#include "daemon/display/frame.h"

/* A zeroed one is empty. */
struct legend {
    struct legend_entry *entries; /* the most lately used first */
    size_t count;
};

void legend_finish(struct legend *legend);
void legend_learn(struct legend *legend, const struct frame *frame);
/* 0 if it is not known. */
uint32_t legend_look_up(const struct legend *legend, const uint8_t dots[CELL_MAX_HEIGHT]);
