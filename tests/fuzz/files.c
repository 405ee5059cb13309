/* The two files that the daemon reads: its configuration and its state. */
#include <stdlib.h>

#include "daemon/store/format.h"
#include "tests/fuzz/fixture.h"

/* The file, and then perhaps one --set. What it describes is never opened. */
void fuzz_config(struct slice input)
{
    struct slice file = input_part(&input);
    struct buffer assignment = {0};
    buffer_add(&assignment, input.data, input.length);
    uint8_t *bytes = input_copy(file);
    const struct config_override override = {"--set", buffer_text(&assignment)};
    const struct config_source source = {"fuzz.conf", bytes, file.length, &override,
                                         input.length > 0};

    struct problem problem = {0};
    struct config *config = config_load(&source, &problem);
    fuzz_require(config || problem.detail[0], "a refusal says why", "it does not");
    if (config) {
        char *text;
        size_t length;
        FILE *stream = open_memstream(&text, &length);
        config_print(config, stream);
        fclose(stream);
        free(text);
        fuzz_require(link_config_same(config->links, config->links), "a link is itself", "no");
        config_destroy(config);
    }
    free(bytes);
    buffer_finish(&assignment);
}

void fuzz_state(struct slice input)
{
    struct slice first = input_part(&input);
    struct buffer text = {0};
    struct problem problem;
    buffer_add(&text, input.data, input.length);
    json_t *state = state_decode(&text, &problem);
    buffer_finish(&text);
    if (!state)
        return;

    struct fixture fixture;
    fixture_init(&fixture, input_byte(&first));
    link_restore(fixture.link, json_object_get(json_object_get(state, "links"), "sim"));
    json_t *saved = json_object_get(json_object_get(state, "signs"), "main");
    if (saved)
        sign_restore(fixture.sign, saved, clock_now(), &problem);
    json_decref(state);
    fixture_run_for(&fixture, 2 * SECOND);
    fixture_check_saving(&fixture);
    fixture_finish(&fixture);
}
