/* Collects a chat message's text from its fields, blocks, attachments and embeds. */
#include "api/hooks/chat.h"

#include <string.h>

#include "api/hooks/markup.h"
#include "api/hooks/reading.h"
#include "api/hooks/secrets.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

enum {
    /* Of one body. Far more than is shown, as markup can be mostly addresses. */
    MOST_BYTES_READ = 4096
};

/* Bots often say the same in their text and in a card. But two cards may each say "Down". */
static bool repeats_lead(const struct chat_text *text, struct slice line)
{
    for (struct slice rest = {slice_of(&text->lines).data, text->lead_length}; rest.length > 0;) {
        struct slice earlier = slice_cut(&rest, "\n");
        if (earlier.length == line.length && memcmp(earlier.data, line.data, line.length) == 0)
            return true;
    }
    return false;
}

/* Markup that has gone leaves spaces behind. */
static void add_squeezed(struct buffer *out, struct slice line)
{
    for (size_t i = 0; i < line.length; i++) {
        if (i == 0 || line.data[i] != ' ' || line.data[i - 1] != ' ')
            buffer_add_byte(out, (uint8_t)line.data[i]);
    }
}

static void add_lines(struct chat_text *text, struct slice lines, bool had_markup)
{
    if (repeats_lead(text, slice_trim(lines)))
        return;
    while (lines.length > 0) {
        struct slice line = slice_trim(slice_cut(&lines, "\n"));
        if (line.length == 0)
            continue;
        if (had_markup)
            add_squeezed(&text->lines, line);
        else
            buffer_add(&text->lines, line.data, line.length);
        buffer_add_byte(&text->lines, '\n');
    }
}

static void add_string(struct chat_text *text, const char *string, bool has_markup)
{
    struct buffer start = {0}, plain = {0}, safe = {0};
    size_t length = strnlen(string, MOST_BYTES_READ - text->bytes_read);
    text->bytes_read += length;
    while (length > 0 && (string[length] & 0xC0) == 0x80)
        length--;
    buffer_add(&start, string, length);
    if (has_markup)
        markup_strip(buffer_text(&start), &plain);
    secrets_hide(buffer_text(has_markup ? &plain : &start), &safe);
    add_lines(text, slice_of(&safe), has_markup);
    buffer_finish(&start);
    buffer_finish(&plain);
    buffer_finish(&safe);
}

void chat_text_add(struct chat_text *text, const json_t *value, bool has_markup)
{
    char space[SCALAR_TEXT_SIZE];
    if (json_is_string(value) || json_is_number(value))
        add_string(text, scalar_text(value, space), has_markup);
}

/* Slack's rich text is a tree whose leaves are the pieces of a line. They have no markup. */
static void gather_rich_text(const json_t *node, struct buffer *out)
{
    const json_t *children = json_object_get(node, "elements");
    for (size_t i = 0; i < json_array_size(children); i++)
        gather_rich_text(json_array_get(children, i), out);
    const char *piece = json_string_value(json_object_get(node, "text"));
    piece = piece ? piece : json_string_value(json_object_get(node, "url"));
    if (children || piece)
        buffer_add_text(out, children ? "\n" : piece);
}

/* A text object, {"type": "mrkdwn", "text": "..."}, or a bare string. */
static void add_text_object(struct chat_text *text, const json_t *object)
{
    chat_text_add(text, json_is_object(object) ? json_object_get(object, "text") : object, true);
}

static bool labels_secret(struct slice label)
{
    while (label.length > 0 && strchr("*_: ", label.data[label.length - 1]))
        label.length--;
    return secret_is_named(label);
}

/* A field is written as "*Name:*\nvalue". */
static void add_section_field(struct chat_text *text, const json_t *field)
{
    struct slice rest = slice_of_text(json_string_value(json_object_get(field, "text")));
    if (!labels_secret(slice_cut(&rest, "\n")))
        add_text_object(text, field);
}

static void add_block(struct chat_text *text, const json_t *block)
{
    const json_t *type = json_object_get(block, "type");
    if (hook_says(type, "rich-text")) {
        struct buffer lines = {0};
        gather_rich_text(block, &lines);
        add_string(text, buffer_text(&lines), false);
        buffer_finish(&lines);
        return;
    }
    add_text_object(text, json_object_get(block, "text"));
    const json_t *fields = json_object_get(block, "fields");
    for (size_t i = 0; i < json_array_size(fields); i++)
        add_section_field(text, json_array_get(fields, i));
    /* The elements of any other block are buttons and menus. */
    const json_t *elements = hook_says(type, "context") ? json_object_get(block, "elements") : NULL;
    for (size_t i = 0; i < json_array_size(elements); i++)
        add_text_object(text, json_array_get(elements, i));
}

void chat_text_add_blocks(struct chat_text *text, const json_t *blocks)
{
    for (size_t i = 0; i < json_array_size(blocks); i++)
        add_block(text, json_array_get(blocks, i));
}

static void add_card_field(struct chat_text *text, const json_t *field)
{
    const json_t *label = json_object_get(field, json_object_get(field, "name") ? "name" : "title");
    struct slice name = slice_trim(slice_of_text(json_string_value(label)));
    name.length -= name.length > 0 && name.data[name.length - 1] == ':';
    char space[SCALAR_TEXT_SIZE];
    const char *value = scalar_text(json_object_get(field, "value"), space);
    if (!value || !*value || labels_secret(name))
        return;
    struct buffer line = {0};
    buffer_printf(&line, "%.*s%s%s", (int)name.length, name.data, name.length ? ": " : "", value);
    add_string(text, buffer_text(&line), true);
    buffer_finish(&line);
}

static void add_card(struct chat_text *text, const json_t *card)
{
    static const char *const parts[] = {"pretext", "title", "text", "description", NULL};
    size_t before = text->bytes_read;
    const json_t *previous = NULL;
    for (const char *const *name = parts; *name; name++) {
        const json_t *part = json_object_get(card, *name);
        if (!json_equal(part, previous))
            chat_text_add(text, part, true);
        previous = part ? part : previous;
    }
    const json_t *fields = json_object_get(card, "fields");
    for (size_t i = 0; i < json_array_size(fields); i++)
        add_card_field(text, json_array_get(fields, i));
    chat_text_add_blocks(text, json_object_get(card, "blocks"));
    if (text->bytes_read == before)
        chat_text_add(text, json_object_get(card, "fallback"), true);
    if (text->lines.length == 0)
        chat_text_add(text, json_object_get(json_object_get(card, "author"), "name"), true);
}

void chat_text_add_cards(struct chat_text *text, const json_t *cards)
{
    text->lead_length = text->lines.length;
    for (size_t i = 0; i < json_array_size(cards); i++)
        add_card(text, json_array_get(cards, i));
}

json_t *chat_text_finish(struct chat_text *text, size_t limit, json_t *warnings)
{
    struct buffer *lines = &text->lines;
    json_t *string = NULL;
    if (lines->length > 0) {
        lines->length--;
        if (buffer_abridge(lines, limit))
            warnings_add(warnings, "The text was cut at %zu bytes", limit);
        string = json_stringn(buffer_text(lines), lines->length);
    }
    buffer_finish(lines);
    return string;
}
