/* Builds the words that explain traffic in the trace. */
#include "daemon/drivers/phrase.h"

#include "daemon/base/scalar.h"

void phrase_begin(struct buffer *words)
{
    if (words->length > 0)
        buffer_add_text(words, "; ");
}

void phrase_quote(struct buffer *words, const uint8_t *chars, size_t count)
{
    buffer_add_byte(words, '"');
    for (size_t i = 0; i < count; i++) {
        if (chars[i] < ' ' || chars[i] > '~' || chars[i] == '"' || chars[i] == '\\')
            buffer_printf(words, "\\x%02X", chars[i]);
        else
            buffer_add_byte(words, chars[i]);
    }
    buffer_add_byte(words, '"');
}

void phrase_stray(struct buffer *words, size_t count)
{
    buffer_printf(words, "%zu stray byte%s", count, plural((double)count));
}
