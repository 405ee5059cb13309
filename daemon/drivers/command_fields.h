/* Reads the fields of one device command, in the same spellings for every driver. */
#pragma once

#include "daemon/drivers/command_list.h"

/* Reads the command's fields, and refuses any others. `fields` is NULL if it has none. */
bool command_read_fields(const struct command_request *request, const struct field *fields,
                         void *values);
/* As problem_in_field, for a field of this command. */
bool command_refuse(const struct command_request *request, const char *field, const char *format,
                    ...) __attribute__((format(printf, 3, 4)));

enum {
    MAX_COMMAND_CODES = 512
};

/* A run of numbers. The caller sets the first group of members, and reading fills in the second. */
struct command_codes {
    int min, max;
    size_t room;                   /* at most MAX_COMMAND_CODES */
    bool optional;                 /* it may be absent or empty */
    const struct charset *charset; /* for reading text */

    const char *field; /* the one that it came from */
    size_t count;
    uint16_t values[MAX_COMMAND_CODES];
};

/* [65, 66], or 65 alone. `value` is NULL if the field is absent. */
bool command_read_numbers(const struct command_request *request, const char *field,
                          const json_t *value, struct command_codes *codes);
/* "AB" or [65, 66]. A number alone is text: 65 is "65". */
bool command_read_text(const struct command_request *request, const char *field,
                       const json_t *value, struct command_codes *codes);
/* What a command writes, from its field "text" or else its field "codes". */
bool command_read_characters(const struct command_request *request, const json_t *text,
                             const json_t *numbers, struct command_codes *codes);
/* For codes whose `max` is at most 255. */
void command_codes_to_bytes(const struct command_codes *codes, uint8_t *bytes);
