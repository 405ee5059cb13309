/* Addresses to listen on, and networks to allow. */
#include "daemon/base/memory.h"
#include "daemon/config/address.h"
#include "tests/unit/unit.h"

static struct endpoint endpoint(const char *text)
{
    struct endpoint parsed;
    if (!endpoint_parse(text, &parsed))
        fail_msg("\"%s\" was refused", text);
    return parsed;
}

TEST(an_endpoint_may_be_written_in_several_ways)
{
    static const struct {
        const char *written, *meant;
        bool loopback;
    } cases[] = {
        {"127.0.0.1:9008", "127.0.0.1:9008", true},
        {"127.8.8.8:1", "127.8.8.8:1", true},
        {"LocalHost:80", "127.0.0.1:80", true},
        {"65535", "127.0.0.1:65535", true},
        {"[::1]:9008", "[::1]:9008", true},
        {"[::ffff:127.0.0.1]:9", "127.0.0.1:9", true},
        {":9008", "[::]:9008", false},
        {"*:9008", "[::]:9008", false},
        {"0.0.0.0:0", "0.0.0.0:0", false},
        {"192.0.2.7:9008", "192.0.2.7:9008", false},
        {"OFF", "off", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct endpoint parsed = endpoint(cases[i].written);
        assert_string_equal(endpoint_format(&parsed).text, cases[i].meant);
        assert_int_equal(endpoint_is_loopback(&parsed), cases[i].loopback);
    }
}

TEST(what_is_no_endpoint_is_refused)
{
    static const char *const cases[] = {
        "",       "127.0.0.1", "127.0.0.1:", "127.0.0.1:65536", "127.0.0.1:-1", "127.0.0.1:80x",
        "::1:80", "[::1]",     "[]:80",      "sign.example:80", "256.0.0.1:80", "http://[::1]:80",
    };
    struct endpoint parsed;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        if (endpoint_parse(cases[i], &parsed))
            fail_msg("\"%s\" was taken", cases[i]);
    }
}

TEST(endpoints_overlap_when_one_bind_rules_out_the_other)
{
    static const struct {
        const char *a, *b;
        bool overlap;
    } cases[] = {
        {"9008", "localhost:9008", true},
        {"*:9008", "9008", true},
        {"0.0.0.0:9008", "9008", true},
        {"0.0.0.0:9008", "[::1]:9008", false},
        {"127.0.0.2:9008", "9008", false},
        {"*:9008", "*:9009", false},
        {"0", "0", false},
        {"off", "off", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct endpoint a = endpoint(cases[i].a), b = endpoint(cases[i].b);
        assert_int_equal(endpoint_overlaps(&a, &b), cases[i].overlap);
        assert_int_equal(endpoint_overlaps(&b, &a), cases[i].overlap);
    }
}

TEST(a_network_holds_just_the_addresses_under_its_prefix)
{
    static const struct {
        const char *network, *peer;
        bool inside;
    } cases[] = {
        {"192.0.2.7", "192.0.2.7:1", true},
        {"192.0.2.7", "192.0.2.6:1", false},
        {"192.0.2.64/26", "192.0.2.127:1", true},
        {"192.0.2.64/26", "192.0.2.128:1", false},
        {"192.0.2.64/26", "192.0.2.63:1", false},
        {"192.0.2.9/24", "[::ffff:192.0.2.200]:1", true},
        {"0.0.0.0/0", "203.0.113.1:1", true},
        {"0.0.0.0/0", "[2001:db8::1]:1", false},
        {"::/0", "203.0.113.1:1", true},
        {"2001:db8::/33", "[2001:db8:7fff::1]:1", true},
        {"2001:db8::/33", "[2001:db8:8000::1]:1", false},
        {"::1", "127.0.0.1:1", false},
    };
    struct network network;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct endpoint peer = endpoint(cases[i].peer);
        assert_true(network_parse(cases[i].network, &network));
        assert_int_equal(network_contains(&network, &peer), cases[i].inside);
    }

    static const char *const wrong[] = {"", "/8", "192.0.2.0/33", "192.0.2.0/", "::/129", "192.0"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_false(network_parse(wrong[i], &network));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_endpoint_may_be_written_in_several_ways),
        cmocka_unit_test(what_is_no_endpoint_is_refused),
        cmocka_unit_test(endpoints_overlap_when_one_bind_rules_out_the_other),
        cmocka_unit_test(a_network_holds_just_the_addresses_under_its_prefix),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
