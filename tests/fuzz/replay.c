/* Runs every target on its seeds, with any compiler, so that fixed bugs stay fixed. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "tests/fuzz/fuzz.h"
#include "tests/unit/unit.h"

/* As printf's %b does in scripts/fuzz.sh, for the three escapes that seeds use. */
static void unescape(const char *line, struct buffer *seed)
{
    for (; *line && *line != '\n'; line++) {
        if (*line != '\\') {
            buffer_add_byte(seed, (uint8_t)*line);
        } else if (*++line == 'x') {
            assert_true(strspn(line + 1, "0123456789abcdefABCDEF") >= 2);
            buffer_add_byte(seed, (uint8_t)strtoul((char[]){line[1], line[2], 0}, NULL, 16));
            line += 2;
        } else {
            assert_true(*line == 'n' || *line == '\\');
            buffer_add_byte(seed, *line == 'n' ? '\n' : '\\');
        }
    }
}

static void replay(void **state)
{
    const struct fuzz_target *target = *state;
    char *path = must_format("%s/%s.txt", FUZZ_SEEDS, target->name), *line = NULL;
    FILE *file = fopen(path, "re");
    assert_non_null(file);
    size_t capacity = 0, count = 0;
    while (getline(&line, &capacity, file) > 0) {
        if (*line == '#' || *line == '\n')
            continue;
        struct buffer seed = {0};
        unescape(line, &seed);
        target->run(slice_of(&seed));
        buffer_finish(&seed);
        count++;
    }
    assert_true(count > 0);
    fclose(file);
    free(line);
    free(path);
}

int main(void)
{
    log_set_level(LOG_CRIT);
    size_t count = 0;
    while (fuzz_targets[count].name)
        count++;
    struct CMUnitTest *tests = must_alloc(count * sizeof *tests);
    for (size_t i = 0; i < count; i++)
        tests[i] = (struct CMUnitTest){fuzz_targets[i].name, replay,
                                       .initial_state = (void *)&fuzz_targets[i]};
    int failures = _cmocka_run_group_tests("seeds", tests, count, NULL, NULL);
    free(tests);
    return failures;
}
