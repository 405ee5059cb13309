/* One request's typed commands, checked and turned into bytes by a driver's table. */
#pragma once

#include "daemon/drivers/driver.h"

enum {
    BATCH_MAX_COMMANDS = 64
};

struct batch_command {
    const char *name;
    struct buffer bytes;
    bool draws; /* the picture is no longer the last job's after it */
};

/* One command on its way from JSON to bytes. */
struct batch_request {
    const struct device *device;
    size_t unit;
    json_t *object;
    const char *path;
    struct problem *problem;
};

/* A table of these ends with one that has no name. */
struct batch_verb {
    const char *name;
    /* Fills in `bytes` and `draws`, or sets the request's problem. */
    bool (*compose)(const struct batch_request *request, struct batch_command *command);
};

struct batch {
    struct batch *next;
    uint64_t id, ticket;
    size_t unit;
    size_t begun; /* how many of the commands have gone out */
    bool drew;
    json_t *answers; /* one for each command that has ended */
    size_t count;
    struct batch_command commands[];
};

/* NULL, with the problem set, if any command is wrong. */
struct batch *batch_create(const struct batch_verb *verbs, const struct device *device, size_t unit,
                           json_t *commands, struct problem *problem);
void batch_destroy(struct batch *batch);

/* Reads the command's fields, and refuses any others. `fields` is NULL if it has none. */
bool batch_read_fields(const struct batch_request *request, const struct field *fields,
                       void *values);
/* As problem_in_field, for a field of this command. */
bool batch_refuse(const struct batch_request *request, const char *field, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* What a command writes, which the sender gives either as "text" or as a list of "codes". */
struct batch_characters {
    json_t *text, *codes;
    const struct charset *charset;
    int min_code, max_code;
    size_t limit;
};

/* `out` has room for the limit. Returns how many there are, or 0 with the problem set. */
size_t batch_read_characters(const struct batch_request *request,
                             const struct batch_characters *characters, uint16_t *out);
