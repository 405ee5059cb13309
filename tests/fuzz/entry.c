/* libFuzzer's entry points. It ignores flags with two dashes, so we can use --target=NAME. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "tests/fuzz/fuzz.h"

#define FLAG "--target="

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const struct fuzz_target *chosen;

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer sets the type */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    log_set_level(LOG_CRIT);
    const char *first = *argc > 1 ? (*argv)[1] : "";
    const char *name = strncmp(first, FLAG, strlen(FLAG)) == 0 ? first + strlen(FLAG) : "";
    for (chosen = fuzz_targets; chosen->name; chosen++) {
        if (strcmp(chosen->name, name) == 0)
            return 0;
    }
    fputs("The first argument must be " FLAG "NAME: ./dev fuzz --help lists the names\n", stderr);
    exit(EXIT_FAILURE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    chosen->run((struct slice){size ? (const char *)data : "", size});
    return 0;
}
