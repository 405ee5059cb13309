/* A growable byte buffer. A zeroed one is empty and ready; a 0 always follows the last byte. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct buffer {
    uint8_t *data; /* NULL until something is added */
    size_t length;
    size_t capacity;
};

void buffer_finish(struct buffer *buffer);
/* Empties it and keeps the memory. */
void buffer_clear(struct buffer *buffer);
/* Drops bytes from the front. */
void buffer_consume(struct buffer *buffer, size_t count);
/* Drops bytes from the end, to leave `length`. */
void buffer_truncate(struct buffer *buffer, size_t length);

void buffer_add(struct buffer *buffer, const void *bytes, size_t count);
void buffer_add_byte(struct buffer *buffer, uint8_t byte);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_add_utf8(struct buffer *buffer, uint32_t ch);
void buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
/* Cuts UTF-8 that is over `limit` bytes, and ends it with "...". Returns whether it did. */
bool buffer_abridge(struct buffer *buffer, size_t limit);

/* The contents as a string, good until the next change. Never NULL. */
const char *buffer_text(const struct buffer *buffer);
