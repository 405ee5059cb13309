/* Turns a frame into the texts that a wall display is sent. */
#pragma once

#include "daemon/display/capabilities.h"
#include "daemon/display/frame.h"
#include "proto/walldisplay.h"

/* One text, or for the 6TXT software up to six. */
struct wall_texts {
    size_t count;
    struct walldisplay_text items[WALLDISPLAY_LIST_SIZE];
};

/* With a `row_time`, each row is a text of its own, and blank rows at the end are left out. */
void wall_texts_compose(struct wall_texts *texts, const struct frame *frame,
                        const struct capabilities *sign);
bool wall_texts_equal(const struct wall_texts *a, const struct wall_texts *b);

/* Copies the first half into the second, since a one-line display may show either. */
void wall_text_double(struct walldisplay_text *text);
