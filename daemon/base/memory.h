/*
 * Allocation that does not fail. Every size in the daemon has a limit, so running out means the
 * machine is in trouble, and the service manager's restart is the best cure.
 */
#pragma once

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define CONTAINER_OF(pointer, type, member) ((type *)((char *)(pointer) - offsetof(type, member)))

/* Zeroed. */
void *must_alloc(size_t size) __attribute__((returns_nonnull, malloc));
void *must_resize(void *array, size_t count, size_t size) __attribute__((returns_nonnull));
char *must_strdup(const char *text) __attribute__((returns_nonnull, malloc));
char *must_format(const char *format, ...) __attribute__((returns_nonnull, format(printf, 1, 2)));
