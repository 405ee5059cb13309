/* Builds a notification's text line by line, including Slack's and Discord's nested parts. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "daemon/base/buffer.h"

/* Start with a zeroed one, and end with chat_text_finish. */
struct chat_text {
    struct buffer lines; /* each ends in a line feed, and none is blank */
    size_t bytes_read;
    size_t lead_length; /* of the lines that came before the cards, once those have begun */
};

/* Adds a string or a number, with its secrets hidden. Anything else, NULL too, adds nothing. */
void chat_text_add(struct chat_text *text, const json_t *value, bool has_markup);
/* Adds Slack's blocks: headers, sections, contexts and rich text. */
void chat_text_add_blocks(struct chat_text *text, const json_t *blocks);
/* Adds Slack's attachments or Discord's embeds, which are much alike. */
void chat_text_add_cards(struct chat_text *text, const json_t *cards);
/* Frees it, and gives a string of at most `limit` bytes, or NULL if nothing was added. */
json_t *chat_text_finish(struct chat_text *text, size_t limit, json_t *warnings);
