/* Requests through api_dispatch, and on through the layout and the driver to the sign. */
#include <stdlib.h>

#include "api/api.h"
#include "daemon/base/memory.h"
#include "tests/fuzz/fixture.h"

enum {
    MOST_REQUESTS = 8
};

static char *take_word(struct slice *line, const char *separator)
{
    struct slice word = slice_cut(line, separator);
    return must_format("%.*s", (int)word.length, word.data);
}

static void ignore_resumption(struct exchange *exchange)
{
    (void)exchange;
}

static json_t *snapshot(const struct sign *sign)
{
    struct moment now = clock_now();
    return json_pack("[o, o, o]", sign_save(sign, now), sign_list_messages(sign, now),
                     sign_list_queue(sign));
}

static void check_answer(const struct response *response)
{
    const char *text = buffer_text(&response->body);
    fuzz_require(response->status >= STATUS_OK, "every request is answered", text);
    if (response->status < PROBLEM_INVALID)
        return;
    json_t *problem = json_loadb(text, response->body.length, 0, NULL);
    fuzz_require(json_string_length(json_object_get(problem, "detail")) > 0,
                 "a refusal is JSON that says why", text);
    json_decref(problem);
}

/* "PATH?QUERY TYPE", a line end, and the body. */
static void dispatch(struct fixture *fixture, struct api *api, const char *method,
                     const char *prefix, struct slice part)
{
    struct slice line = slice_cut(&part, "\n"), target = slice_cut(&line, " ");
    char *tail = take_word(&target, "?"), *path = must_format("%s%s", prefix, tail);
    char *query = take_word(&target, "\n"), *type = take_word(&line, "\n");
    uint8_t *body = input_copy(part);
    struct exchange exchange = {
        {method, path, *query ? query : NULL, *type ? type : NULL, body, part.length},
        .resume = ignore_resumption,
    };

    json_t *before = snapshot(fixture->sign);
    if (api_dispatch(api, &exchange))
        check_answer(&exchange.response);
    if (exchange.response.status >= PROBLEM_INVALID) {
        json_t *after = snapshot(fixture->sign);
        fuzz_require(json_equal(before, after), "a refused request changes nothing", path);
        json_decref(after);
    }
    json_decref(before);
    exchange_finish(&exchange);
    free(body);
    free(type);
    free(query);
    free(path);
    free(tail);
}

static void send_request(struct fixture *fixture, struct api *api, struct slice part)
{
    char *method = take_word(&part, " ");
    dispatch(fixture, api, method, "", part);
    free(method);
}

/* The first byte chooses the tool, so that no time goes into misspelt paths. */
static void send_webhook(struct fixture *fixture, struct api *api, struct slice part)
{
    static const char *const paths[] = {"/v1/hooks/alertmanager", "/v1/hooks/grafana",
                                        "/v1/hooks/uptime-kuma"};
    const char *path = paths[input_byte(&part) % COUNT_OF(paths)];
    dispatch(fixture, api, "POST", path, part);
}

static void run_script(struct slice input,
                       void (*send)(struct fixture *, struct api *, struct slice))
{
    uv_loop_t loop;
    struct fixture fixture;
    struct slice first = input_part(&input);
    uv_loop_init(&loop);
    fixture_init(&fixture, input_byte(&first));
    struct api *api = api_create(&loop, fixture.service);
    fixture_run_for(&fixture, SECOND);

    for (int i = 0; input.length > 0 && i < MOST_REQUESTS; i++) {
        send(&fixture, api, input_part(&input));
        fixture_run_for(&fixture, 100 * MILLISECOND);
    }
    fixture_run_for(&fixture, input_duration(&first));
    fixture_check_saving(&fixture);

    api_destroy(api);
    fixture_finish(&fixture);
    uv_run(&loop, UV_RUN_DEFAULT);
    fuzz_require(uv_loop_close(&loop) == 0, "the loop closes clean", "a handle is open");
}

void fuzz_requests(struct slice input)
{
    run_script(input, send_request);
}

void fuzz_webhooks(struct slice input)
{
    run_script(input, send_webhook);
}
