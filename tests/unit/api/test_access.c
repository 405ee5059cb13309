/* The parts of the access rules that need no server: tokens, hosts, origins, where it may listen.
 */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "api/http/access.h"
#include "api/http/origins.h"
#include "api/http/token.h"
#include "daemon/base/base64.h"
#include "daemon/base/memory.h"
#include "tests/unit/unit.h"

static bool matches(const struct access_token *token, const char *offered, size_t length)
{
    return token_matches(token, (struct slice){offered, length});
}

TEST(a_token_matches_itself_alone)
{
    struct access_token token = {3, "abc"};
    assert_true(matches(&token, "abc", 3));
    assert_false(matches(&token, "abc", 2));
    assert_false(matches(&token, "abc", 4));
    assert_false(matches(&token, "abC", 3));
    assert_false(matches(&token, "", 0));
    assert_false(matches(&(struct access_token){0}, "", 0));

    char endless[2 * TOKEN_MAX_LENGTH] = "abc";
    assert_false(matches(&token, endless, sizeof endless));
}

/* The vectors of RFC 4648, section 10. */
TEST(base64_goes_both_ways)
{
    const char *const encoded[] = {"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
    for (size_t length = 0; length < COUNT_OF(encoded); length++) {
        struct buffer text = {0}, bytes = {0};
        base64_encode((const uint8_t *)"foobar", length, &text);
        assert_string_equal(buffer_text(&text), encoded[length]);
        assert_true(base64_decode(encoded[length], &bytes));
        assert_int_equal(bytes.length, length);
        assert_memory_equal(buffer_text(&bytes), "foobar", length);
        buffer_finish(&text);
        buffer_finish(&bytes);
    }
    assert_false(base64_decode("*", &(struct buffer){0}));
}

TEST(a_host_is_known_if_no_stranger_can_own_its_name)
{
    struct http_config config = {.hosts = {(const char *[]){"Sign.example:80"}, 1}};
    struct origins origins;
    assert_true(origins_init(&origins, &config, &(struct problem){0}));

    char own[64] = "", local[80], borrowed[80];
    assert_int_equal(gethostname(own, sizeof own - 1), 0);
    snprintf(local, sizeof local, "%.*s.local:9008", (int)strcspn(own, "."), own);
    snprintf(borrowed, sizeof borrowed, "%s.rebind.example", own);

    const char *const known[] = {"localhost",  "LOCALHOST.:9008",   "a.localhost", "192.0.2.7:9008",
                                 "[::1]:9008", "sign.example:9008", own,           local};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        assert_true(origins_know_host(&origins, known[i]));
    const char *const foreign[] = {"rebind.example",
                                   "localhost.example",
                                   "notlocalhost",
                                   "[x]",
                                   "127.0.0.1.example",
                                   "a.sign.example",
                                   "",
                                   "[",
                                   borrowed};
    for (size_t i = 0; i < COUNT_OF(foreign); i++)
        assert_false(origins_know_host(&origins, foreign[i]));
    origins_finish(&origins);
}

TEST(listed_origins_are_compared_as_browsers_write_them)
{
    const char *listed[] = {"https://Dash.example:443/", "http://lab.example:8080"};
    struct http_config config = {.cors_origins = {listed, 2}};
    struct origins origins;
    assert_true(origins_init(&origins, &config, &(struct problem){0}));
    assert_true(origins_list_origin(&origins, "https://dash.example"));
    assert_true(origins_list_origin(&origins, "http://lab.example:8080"));
    assert_false(origins_list_origin(&origins, "http://dash.example"));
    assert_false(origins_list_origin(&origins, "https://dash.example.net"));
    assert_false(origins_list_origin(&origins, "http://lab.example"));
    assert_false(origins_list_origin(&origins, "null"));
    origins_finish(&origins);
}

static bool would_start(struct http_config config, const char *listen)
{
    assert_true(endpoint_parse(listen, &config.listen));
    struct access *access = access_create(&config, &config.listen, &(struct problem){0});
    access_destroy(access);
    return access;
}

TEST(an_origin_without_a_scheme_or_with_a_path_is_refused)
{
    const char *wrong[] = {"dash.example", "https://dash.example/a", "https://*.example",
                           "http://"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(would_start((struct http_config){.cors_origins = {&wrong[i], 1}}, "9008"));
}

TEST(listening_beyond_loopback_without_a_token_must_be_said_outright)
{
    const char *const beyond[] = {"0.0.0.0:9008", "[::]:9008", "192.0.2.7:9008"};
    for (size_t i = 0; i < COUNT_OF(beyond); i++) {
        assert_false(would_start((struct http_config){0}, beyond[i]));
        assert_true(would_start((struct http_config){.auth = HTTP_AUTH_NONE}, beyond[i]));
    }
    assert_true(would_start((struct http_config){0}, "127.0.0.2:9008"));
    assert_true(would_start((struct http_config){0}, "[::1]:9008"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_token_matches_itself_alone),
        cmocka_unit_test(base64_goes_both_ways),
        cmocka_unit_test(a_host_is_known_if_no_stranger_can_own_its_name),
        cmocka_unit_test(listed_origins_are_compared_as_browsers_write_them),
        cmocka_unit_test(an_origin_without_a_scheme_or_with_a_path_is_refused),
        cmocka_unit_test(listening_beyond_loopback_without_a_token_must_be_said_outright),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
