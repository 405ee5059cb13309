/* Which request of the API a publication stands for. */
#pragma once

#include "api/exchange.h"

/* Start with a zeroed one. */
struct command {
    const char *method; /* NULL if there is nothing to do */
    struct buffer path; /* what follows /v1/signs/{sign}, percent-encoded */
    struct buffer query;
    bool one_off; /* doing it twice is not the same as doing it once */
};

/* `rest` is the end of the topic, as in "pages/news". `empty` says that there is no payload. */
bool command_parse(struct command *command, const char *rest, bool empty, struct problem *problem);
void command_finish(struct command *command);
