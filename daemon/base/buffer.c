/* A growable byte buffer. */
#include "daemon/base/buffer.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"

#define ELLIPSIS "..."

void buffer_finish(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}

void buffer_clear(struct buffer *buffer)
{
    buffer_consume(buffer, buffer->length);
}

void buffer_consume(struct buffer *buffer, size_t count)
{
    assert(count <= buffer->length);
    if (count == 0)
        return;
    buffer->length -= count;
    memmove(buffer->data, buffer->data + count, buffer->length + 1);
}

void buffer_truncate(struct buffer *buffer, size_t length)
{
    assert(length <= buffer->length);
    buffer->length = length;
    if (buffer->data)
        buffer->data[length] = 0;
}

/* Lengthens the buffer and returns the new part. */
static uint8_t *extend(struct buffer *buffer, size_t count)
{
    size_t needed = buffer->length + count + 1;
    if (!buffer->data || needed > buffer->capacity) {
        buffer->capacity = needed + needed / 2 + 32;
        buffer->data = must_resize(buffer->data, buffer->capacity, 1);
    }
    buffer->length += count;
    buffer->data[buffer->length] = 0;
    return buffer->data + buffer->length - count;
}

void buffer_add(struct buffer *buffer, const void *bytes, size_t count)
{
    if (count > 0)
        memcpy(extend(buffer, count), bytes, count);
}

void buffer_add_byte(struct buffer *buffer, uint8_t byte)
{
    *extend(buffer, 1) = byte;
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_utf8(struct buffer *buffer, uint32_t ch)
{
    uint8_t bytes[4];
    buffer_add(buffer, bytes, (size_t)utf8proc_encode_char((utf8proc_int32_t)ch, bytes));
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length <= 0)
        return;

    va_start(arguments, format);
    vsnprintf((char *)extend(buffer, length), (size_t)length + 1, format, arguments);
    va_end(arguments);
}

bool buffer_abridge(struct buffer *buffer, size_t limit)
{
    assert(limit >= strlen(ELLIPSIS));
    if (buffer->length <= limit)
        return false;
    buffer->length = limit - strlen(ELLIPSIS);
    while (buffer->length > 0 && (buffer->data[buffer->length] & 0xC0) == 0x80)
        buffer->length--;
    buffer_add_text(buffer, ELLIPSIS);
    return true;
}

const char *buffer_text(const struct buffer *buffer)
{
    return buffer->data ? (const char *)buffer->data : "";
}
