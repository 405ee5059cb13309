/* Matching paths against the route table, and the suggestions for wrong paths. */
#include <stdlib.h>
#include <string.h>

#include "api/route.h"
#include "daemon/base/memory.h"
#include "tests/unit/unit.h"

static struct exchange match(const char *method, const char *path)
{
    struct exchange exchange = {.request = {method, path}};
    bool matched = route_match(&exchange);
    assert_int_equal(matched, exchange.response.status == 0);
    return exchange;
}

static void assert_refused(const char *method, const char *path, int status, const char *words)
{
    struct exchange exchange = match(method, path);
    assert_int_equal(exchange.response.status, status);
    if (!strstr(buffer_text(&exchange.response.body), words))
        fail_msg("\"%s\" is not in: %s", words, buffer_text(&exchange.response.body));
    exchange_finish(&exchange);
}

static void assert_reaches(const struct route *route, const char *method, const char *prefix)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s%s", prefix, route->path);
    struct exchange exchange = match(method, buffer_text(&path));
    assert_ptr_equal(exchange.route, route);
    exchange_finish(&exchange);
    buffer_finish(&path);
}

TEST(no_row_is_hidden_by_another)
{
    for (const struct route *route = routes; route->method; route++) {
        assert_reaches(route, route->method, route->per_sign ? "/v1" : "");
        if (route->per_sign)
            assert_reaches(route, route->method, "/v1/signs/lobby");
        if (strcmp(route->method, "GET") == 0 && route->kind != ROUTE_WRITE)
            assert_reaches(route, "HEAD", route->per_sign ? "/v1" : "");
    }
}

static const struct route *route_of(const char *method, const struct route *row)
{
    char *path = must_format("%s%s", row->per_sign ? "/v1" : "", row->path);
    struct exchange exchange = match(method, path);
    const struct route *route = exchange.route;
    exchange_finish(&exchange);
    free(path);
    return route;
}

TEST(post_stands_for_put_or_else_for_patch)
{
    for (const struct route *row = routes; row->method; row++) {
        if (strcmp(row->method, "PUT") != 0 && strcmp(row->method, "PATCH") != 0)
            continue;
        const struct route *put = route_of("PUT", row), *post = route_of("POST", row);
        assert_non_null(post);
        assert_ptr_equal(post->handler, put ? put->handler : row->handler);
    }
}

TEST(every_method_but_get_needs_the_full_token)
{
    for (const struct route *route = routes; route->method; route++) {
        /* A preview has a body, but changes nothing. */
        bool reads = strcmp(route->method, "GET") == 0 || strcmp(route->path, "/preview") == 0;
        assert_int_equal(route->kind == ROUTE_WRITE, !reads || route->for_senders);
    }
}

TEST(names_are_decoded_after_the_path_is_split)
{
    struct exchange exchange = match("PUT", "/v1/signs/front%20door/pages/caf%C3%A9+%3F");
    assert_string_equal(exchange.sign_name, "front door");
    assert_string_equal(exchange.name, "café+?");
    exchange_finish(&exchange);

    assert_refused("PUT", "/v1/pages/a%2Fb", 400, "printable");
    assert_refused("PUT", "/v1/pages/a%00b", 400, "printable");
    assert_refused("PUT", "/v1/pages/%FF", 400, "printable");
    assert_refused("GET", "/v1/signs//status", 400, "printable");
}

TEST(an_unknown_path_is_given_the_nearest)
{
    assert_refused("PUT", "/v1/txet", 404, "mean /v1/text?");
    assert_refused("PUT", "/text", 404, "mean /v1/text?");
    assert_refused("GET", "/v1/signs/hall/setings", 404, "mean /v1/signs/hall/settings?");
    assert_refused("GET", "/v1/healthz", 404, "mean /healthz?");
    assert_refused("GET", "/v1/weather", 404, "/openapi.json lists them");
    assert_refused("GET", "/v1/sings", 404, "mean /v1/signs?");
    assert_refused("GET", "/v1/signs/hall", 404, "mean /v1/signs/hall/status?");
}

TEST(a_missing_id_does_not_clear_the_queue)
{
    assert_refused("DELETE", "/v1/queue/", 404, "no route");
}

TEST(a_wrong_method_is_told_the_right_ones)
{
    struct exchange exchange = match("LINK", "/v1/values/a");
    assert_int_equal(exchange.response.status, 405);
    assert_string_equal(exchange.response.headers[0].name, "Allow");
    assert_string_equal(exchange.response.headers[0].value, "GET, HEAD, PUT, POST, DELETE");
    exchange_finish(&exchange);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_row_is_hidden_by_another),
        cmocka_unit_test(post_stands_for_put_or_else_for_patch),
        cmocka_unit_test(every_method_but_get_needs_the_full_token),
        cmocka_unit_test(names_are_decoded_after_the_path_is_split),
        cmocka_unit_test(an_unknown_path_is_given_the_nearest),
        cmocka_unit_test(a_missing_id_does_not_clear_the_queue),
        cmocka_unit_test(a_wrong_method_is_told_the_right_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
