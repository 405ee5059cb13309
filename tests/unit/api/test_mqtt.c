/* The parts of MQTT that need no broker: configuration, topics, followed values and the outbox. */
#include <stdlib.h>
#include <string.h>

#include "api/mqtt/command.h"
#include "api/mqtt/discovery.h"
#include "api/mqtt/follow.h"
#include "api/mqtt/outbox.h"
#include "api/mqtt/topics.h"
#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "tests/unit/unit.h"

#define SECTION "[mqtt]\nbroker = nas\n"

static struct config *load(const char *text)
{
    struct problem problem;
    struct config *config = config_parse(text, &problem);
    if (!config)
        fail_msg("%s", problem.detail);
    return config;
}

static void assert_says(const struct problem *problem, const char *words)
{
    if (!strstr(problem->detail, words))
        fail_msg("\"%s\" is not in: %s", words, problem->detail);
}

/* Takes over the document. */
static void assert_json(json_t *document, const char *expected)
{
    char *text = json_dumps(document, JSON_TIDY);
    assert_non_null(text);
    assert_string_equal(text, expected);
    free(text);
    json_decref(document);
}

TEST(a_broker_is_a_host_with_the_usual_port_for_its_scheme)
{
    static const struct {
        const char *text, *host;
        int port;
        bool tls;
    } cases[] = {
        {"nas.local", "nas.local", 1883, false},     {"10.0.0.2:65535", "10.0.0.2", 65535, false},
        {"MQTT://nas/", "nas", 1883, false},         {"mqtts://nas", "nas", 8883, true},
        {"mqtts://[fd00::1]:1", "fd00::1", 1, true},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = must_format("[mqtt]\nbroker = %s\n", cases[i].text);
        struct config *config = load(text);
        assert_string_equal(config->mqtt.host, cases[i].host);
        assert_int_equal(config->mqtt.port, cases[i].port);
        assert_int_equal(config->mqtt.tls, cases[i].tls);
        config_destroy(config);
        free(text);
    }
}

TEST(a_bad_section_is_refused_with_its_line_and_no_secret)
{
    static const char *const cases[][2] = {
        {"[mqtt]\nbroker = nas:0", ":2: \"broker\" must be"},
        {"[mqtt]\nbroker = nas:65536", "must be a host"},
        {"[mqtt]\nbroker = ws://nas", "must be a host"},
        {"[mqtt]\nbroker = fd00::1", "[::1]"},
        {"[mqtt]\nbroker = [nas]", "must be a host"},
        {"[mqtt]\nbroker = mqtt://me:sesame@nas", "password_file"},
        {SECTION "password = sesame", "password_file"},
        {SECTION "password_file = /p", ":3: \"password_file\" needs \"username\""},
        {SECTION "tls_ca_file = /ca", "mqtts://"},
        {SECTION "tls_key_file = /key", "needs \"tls_cert_file\""},
        {SECTION "name = group", "cannot be \"group\""},
        {SECTION "name = a/b", "none of / + #"},
        {SECTION "groups = a, +", "\"groups\" goes into topics"},
        {SECTION "prefix = home/", "end with /"},
        {SECTION "discovery_prefix = $SYS", "start with $"},
        {"[follow]\ntopic = a", "[follow temp]"},
        {"[follow t]\nfield = a", "needs one \"topic\""},
        {"[follow t]\ntopic = a/+", "no + or #"},
        {"[follow t]\ntopic = a\nsign = mian", "did you mean \"main\""},
        {"[follow t]\ntopik = a", "did you mean \"topic\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        assert_null(config_parse(cases[i][0], &problem));
        assert_says(&problem, cases[i][1]);
        assert_null(strstr(problem.detail, "sesame"));
    }
}

TEST(only_what_the_connection_depends_on_makes_a_difference)
{
    static const char *const others[] = {
        SECTION "groups = a",
        SECTION "[follow t]\ntopic = a",
        SECTION "[sign lobby]",
        "",
    };
    struct config *config = load(SECTION), *same = load(SECTION "[log]\nlevel = debug");
    assert_true(mqtt_config_same(config, same));
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        struct config *other = load(others[i]);
        assert_false(mqtt_config_same(config, other));
        config_destroy(other);
    }
    config_destroy(config);
    config_destroy(same);
}

TEST(a_topic_is_told_by_whole_levels)
{
    static const struct {
        const char *name;
        enum topic_kind kind;
        const char *level, *rest;
    } cases[] = {
        {"a/b/pi/main/pages/state", TOPIC_FOR_SIGN, "main", "pages/state"},
        {"a/b/pi/error/text", TOPIC_FOR_SIGN, "error", "text"},
        {"a/b/pi/text", TOPIC_FOR_SIGN, "text", ""},
        {"a/b/pi/error", TOPIC_ECHO, "error", ""},
        {"a/b/pi/availability", TOPIC_ECHO, "availability", ""},
        {"a/b/pi/main/state", TOPIC_ECHO, "main", "state"},
        {"a/b/pi/main/keypad", TOPIC_ECHO, "main", "keypad"},
        {"a/b/pi/main/backup", TOPIC_ECHO, "main", "backup"},
        {"a/b/pi/main/backup/get", TOPIC_FOR_SIGN, "main", "backup/get"},
        {"a/b/pi/sync", TOPIC_SYNC, "sync", ""},
        {"a/b/pi/sync/text", TOPIC_FOR_SIGN, "sync", "text"},
        {"a/b/group/hall/text", TOPIC_FOR_GROUP, "hall", "text"},
        {"a/b/group/hallway/text", TOPIC_FOREIGN, "", ""},
        {"a/b/pi2/main/text", TOPIC_FOREIGN, "", ""},
        {"a/b", TOPIC_FOREIGN, "", ""},
        {"homeassistant/status", TOPIC_HOME_ASSISTANT, "", ""},
    };
    struct config *config = load(SECTION "prefix = a/b\nname = pi\ngroups = all, hall");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct topic topic = topic_parse(&config->mqtt, cases[i].name);
        assert_int_equal(topic.kind, cases[i].kind);
        assert_int_equal(topic.level.length, strlen(cases[i].level));
        assert_true(slice_starts_with(topic.level, cases[i].level));
        assert_string_equal(topic.rest, cases[i].rest);
    }
    config_destroy(config);
}

TEST(no_topic_is_subscribed_to_twice)
{
    struct config *config = load(SECTION "name = pi\ngroups = a, a\ndiscovery = no\n"
                                         "[follow x]\ntopic = lab\n[follow y]\ntopic = lab\n"
                                         "[follow z]\ntopic = ledsignd/pi/main/text");
    assert_json(topic_filters(&config->mqtt),
                "{\"ledsignd/pi/+/#\":true,\"ledsignd/group/a/#\":true,\"lab\":true}");
    config_destroy(config);
}

TEST(each_command_is_a_request_and_no_payload_deletes)
{
    static const char *const cases[][3] = {
        {"text", "PUT /text?", "DELETE /text?"},
        {"pages/a?b %", "PUT /pages/a%3Fb%20%25?", "DELETE /pages/a%3Fb%20%25?"},
        {"messages", "POST /messages?", "nothing ?"},
        {"messages/a&wait", "POST /messages?key=a%26wait", "DELETE /messages/a%26wait?"},
        {"values", "PATCH /values?", "nothing ?"},
        {"values/é", "PUT /values/%C3%A9?", "DELETE /values/%C3%A9?"},
        {"settings", "PATCH /settings?", "nothing ?"},
        {"glyphs/g", "PUT /glyphs/g?", "DELETE /glyphs/g?"},
        {"queue", "POST /queue?", "DELETE /queue?"},
        {"pages/patch", "PUT /pages/patch?", "DELETE /pages/patch?"},
        {"pages/a/patch", "PATCH /pages/a?", "nothing ?"},
        {"rotation", "PATCH /rotation?", "nothing ?"},
        {"rotation/next", "POST /rotation/next?", "POST /rotation/next?"},
        {"rotation/previous", "POST /rotation/previous?", "POST /rotation/previous?"},
        {"clear-messages", "DELETE /messages?", "nothing ?"},
        {"backup/get", "GET /backup?", "GET /backup?"},
        {"backup/restore", "PUT /backup?", "nothing ?"},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        struct command command;
        struct problem problem;
        assert_true(
            command_parse(&command, cases[i / 2][0], slice_of_text(i % 2 ? "" : "x"), &problem));
        struct buffer path = {0}, query = {0};
        if (command.method)
            command_locate(&command, &path, &query);
        char *line = must_format("%s %s?%s", command.method ? command.method : "nothing",
                                 buffer_text(&path), buffer_text(&query));
        assert_string_equal(line, cases[i / 2][1 + i % 2]);
        free(line);
        buffer_finish(&path);
        buffer_finish(&query);
        command_finish(&command);
    }
}

TEST(an_unknown_command_gets_the_nearest)
{
    static const char *const cases[][2] = {
        {"txet", "\"text\""},
        {"pages", "\"pages/NAME\""},
        {"message", "\"messages\""},
        {"settings/a", "\"settings\""},
        {"pages/", "1 to 64"},
        {"pages/a/b", "no \"/\""},
        {"commands", "no command"},
        {"", "no command"},
        {"rotation/nxet", "\"rotation/next\""},
        {"pages/a/pach", "\"pages/NAME/patch\""},
        {"page/a", "\"pages/NAME\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        struct command command;
        assert_false(command_parse(&command, cases[i][0], slice_of_text("x"), &problem));
        assert_says(&problem, cases[i][1]);
        command_finish(&command);
    }
}

static json_t *follow(const char *field, const char *payload, struct problem *problem)
{
    return follow_read(&(struct follow_config){.value = "v", .field = field},
                       (struct slice){payload, strlen(payload)}, problem);
}

TEST(a_followed_value_is_as_it_was_written)
{
    static const char *const cases[][3] = {
        {NULL, "21.5\n", "{\"v\":21.5}"},
        {NULL, "21.50", "{\"v\":\"21.50\"}"},
        {NULL, "ttl=5", "{\"v\":\"ttl=5\"}"},
        {NULL, "", "{\"v\":null}"},
        {"a", "{\"a\": null}", "{\"v\":null}"},
        {"a.1.b", "{\"a\": [0, {\"b\": false}]}", "{\"v\":false}"},
        {"air.PM2.5", "{\"air\": {\"PM2\": 1, \"PM2.5\": 7}}", "{\"v\":7}"},
        {"a.b.c", "{\"a.b\": {\"c\": \"x\"}}", "{\"v\":\"x\"}"},
        {"0", "[3]", "{\"v\":3}"},
    };
    struct problem problem;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_json(follow(cases[i][0], cases[i][1], &problem), cases[i][2]);
}

TEST(a_field_that_is_not_there_is_said_so)
{
    static const char *const cases[][3] = {
        {"b", "{\"a\": 1}", "no field \"b\""}, {"a.b", "{\"a\": 1}", "no field"},
        {"a.", "{\"a\": [1]}", "no field"},    {"a.1", "{\"a\": [1]}", "no field"},
        {"a", "{\"a\": [1]}", "not a single"}, {"a", "{\"a\"", "JSON"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct problem problem;
        assert_null(follow(cases[i][0], cases[i][1], &problem));
        assert_says(&problem, cases[i][2]);
    }
}

static void expect_next(struct outbox *outbox, const char *payload)
{
    struct outbox_entry *entry = outbox_pop(outbox);
    assert_non_null(entry);
    assert_string_equal(entry->payload, payload);
    outbox_entry_destroy(entry);
}

TEST(the_outbox_keeps_the_last_state_and_the_newest_events)
{
    struct outbox outbox;
    outbox_init(&outbox);
    outbox_put_state(&outbox, "state", "old");
    for (int i = 0; i < OUTBOX_MAX_EVENTS + 3; i++)
        outbox_put_event(&outbox, must_strdup("event"), json_pack("[i]", i));
    outbox_put_state(&outbox, "state", "new");
    assert_int_equal(outbox.dropped, 3);

    expect_next(&outbox, "new");
    expect_next(&outbox, "[3]");
    expect_next(&outbox, "[4]");
    outbox_clear(&outbox);
    assert_int_equal(outbox.dropped, OUTBOX_MAX_EVENTS + 1);
    assert_null(outbox_pop(&outbox));
}

TEST(discovery_gives_any_name_an_identifier_of_its_own)
{
    struct mqtt_config config = {.prefix = "a/b", .name = "x_", .discovery_prefix = "ha"};
    json_t *entities = discovery_describe(&config, &(struct discovered_sign){"é-1", "edf"});
    json_t *light = json_object_get(entities, "ha/light/a_2fb__x_5f___c3_a9-1/display/config");
    assert_non_null(light);
    assert_string_equal(json_string_value(json_object_get(light, "command_topic")),
                        "a/b/x_/é-1/settings");
    assert_null(json_object_get(light, "brightness_template"));
    json_decref(entities);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_broker_is_a_host_with_the_usual_port_for_its_scheme),
        cmocka_unit_test(a_bad_section_is_refused_with_its_line_and_no_secret),
        cmocka_unit_test(only_what_the_connection_depends_on_makes_a_difference),
        cmocka_unit_test(a_topic_is_told_by_whole_levels),
        cmocka_unit_test(no_topic_is_subscribed_to_twice),
        cmocka_unit_test(each_command_is_a_request_and_no_payload_deletes),
        cmocka_unit_test(an_unknown_command_gets_the_nearest),
        cmocka_unit_test(a_followed_value_is_as_it_was_written),
        cmocka_unit_test(a_field_that_is_not_there_is_said_so),
        cmocka_unit_test(the_outbox_keeps_the_last_state_and_the_newest_events),
        cmocka_unit_test(discovery_gives_any_name_an_identifier_of_its_own),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
