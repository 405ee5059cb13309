/* What a configuration means: its defaults, its links and signs, and the flags over it. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/config/flags.h"
#include "daemon/config/keys.h"
#include "tests/unit/unit.h"

#define WORDS(...) ((const char *[]){"ledsignd", __VA_ARGS__, NULL})

static struct problem problem;

/* The text stands for the file /etc/signs/my.conf. */
static struct config *try_load(const char *text, const char **words)
{
    struct flags flags;
    int count = 0;
    while (words && words[count])
        count++;
    struct config *config = NULL;
    if (flags_parse(&flags, count, (char **)words, &problem)) {
        struct config_source source = flags.source;
        source.path = "/etc/signs/my.conf";
        source.bytes = text;
        source.length = strlen(text);
        config = config_load(&source, &problem);
    }
    flags_finish(&flags);
    return config;
}

static struct config *load(const char *text, const char **words)
{
    struct config *config = try_load(text, words);
    if (!config)
        fail_msg("%s", problem.detail);
    return config;
}

TEST(with_nothing_said_there_is_one_simulated_sign_on_loopback)
{
    struct config *config = load("", NULL);
    const struct link_config *link = config->links;
    assert_int_equal(config->sign_count, 1);
    assert_string_equal(config->signs[0].name, "main");
    assert_string_equal(endpoint_format(&config->http.listen).text, "127.0.0.1:9008");
    assert_string_equal(endpoint_format(&link->raw_listen).text, "127.0.0.1:9009");
    assert_string_equal(link->driver->name, "edf");
    assert_true(link->simulated && !link->allow_unsafe && !link->standby);
    assert_int_equal(link->panel.panels, 3);
    assert_int_equal(link->baud, 12500);
    assert_true(link->flash_clock == FLASH_FROM_DTR && link->flash_hz == 2);
    assert_true(link->raw_idle == MINUTE && link->raw_hold == MINUTE);
    config_destroy(config);
}

TEST(signs_that_name_one_device_share_a_link)
{
    struct config *config = load("[sign a]\ndevice = /dev/x\ndriver = walldisplay\n"
                                 "[sign]\ndevice = simplex\n"
                                 "[sign b]\ndevice = /dev/x\naddress = B\nbaud = 1200\n"
                                 "[sign c]\ndevice = SIM:c\nraw_listen = 9010\n",
                                 NULL);
    static const struct sign_config signs[] = {
        {"main", 0, 0}, {"a", 1, 0}, {"b", 1, 1}, {"c", 2, 0}};
    assert_int_equal(config->sign_count, COUNT_OF(signs));
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        assert_string_equal(config->signs[i].name, signs[i].name);
        assert_int_equal(config->signs[i].link, signs[i].link);
        assert_int_equal(config->signs[i].unit, signs[i].unit);
    }
    assert_true(!config->links[0].simulated && config->links[2].simulated);
    assert_int_equal(config->links[1].baud, 1200);
    assert_true(endpoint_is_off(&config->links[1].raw_listen));
    assert_int_equal(endpoint_port(&config->links[2].raw_listen), 9010);
    config_destroy(config);
}

TEST(flags_override_the_file_and_the_last_one_wins)
{
    struct config *config = load(
        "[http]\nlisten = 1\n[sign lobby]\ndevice = /dev/x\nbaud = 300\nraw_idle = 5s\n",
        WORDS("--device", "/dev/y", "--listen=2", "--listen", "3", "--raw-listen", "off",
              "--driver", "EDC", "--set", "sign.baud=", "--set", "Sign.Hall.Device=/dev/a.b=c"));
    assert_string_equal(config->signs[0].name, "lobby");
    assert_string_equal(config->links[0].device, "/dev/y");
    assert_int_equal(endpoint_port(&config->http.listen), 3);
    assert_true(endpoint_is_off(&config->links[0].raw_listen));
    assert_int_equal(config->links[0].baud, 9600);
    assert_int_equal(config->links[0].raw_idle, 5 * SECOND);
    assert_string_equal(config->signs[1].name, "hall");
    assert_string_equal(config->links[1].device, "/dev/a.b=c");
    config_destroy(config);
}

TEST(a_bad_flag_is_named)
{
    const struct {
        const char **words, *detail;
    } cases[] = {
        {WORDS("--devise", "sim"), "did you mean --device?"},
        {WORDS("/dev/ttyUSB0"), "needs a flag before it"},
        {WORDS("--device"), "--device needs a value"},
        {WORDS("--device", ""), "--device needs a value"},
        {WORDS("--device", "--probe"), "--device needs a value"},
        {WORDS("--probe=yes"), "takes no value"},
        {WORDS("--listen", "pi"), "--listen: \"listen\" must be an address"},
        {WORDS("--set", "baud=300"), "--set: expected SECTION.KEY=VALUE"},
        {WORDS("--set", "sign.buad=300"), "did you mean \"baud\""},
        {WORDS("--set", "sign.font=big"), "use one of device, "},
        {WORDS("--font", "big"), "use one of --"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_null(try_load("", cases[i].words));
        if (!strstr(problem.detail, cases[i].detail))
            fail_msg("expected %s, not %s", cases[i].detail, problem.detail);
    }
}

TEST(a_path_in_the_file_starts_from_its_folder_and_a_list_has_many_spellings)
{
    struct config *config = load("[http]\ntoken_file = token\ntls_key_file = /key\n"
                                 "hosts = \"a\", 'b' c,,d\n",
                                 WORDS("--set", "http.read_token_file=here"));
    assert_string_equal(config->http.token_file, "/etc/signs/token");
    assert_string_equal(config->http.tls_key_file, "/key");
    assert_string_equal(config->http.read_token_file, "here");
    assert_int_equal(config->http.hosts.count, 4);
    for (int i = 0; i < 4; i++)
        assert_string_equal(config->http.hosts.items[i], ((char[]){(char)('a' + i), 0}));
    config_destroy(config);
}

TEST(a_link_is_the_same_unless_a_key_of_the_port_or_of_a_sign_changes)
{
    static const struct {
        const char *text;
        bool same;
    } cases[] = {
        {"[sign]\nbaud = 12500\ndriver = EDF", true},
        {"[sign]\nraw_listen = off\nraw_idle = 1\n[log]\nlevel = debug", true},
        {"[sign]\nbaud = 6250", false},
        {"[sign]\ndevice = /dev/x", false},
        {"[sign]\npanels = 2", false},
        {"[sign]\nallow_unsafe = yes", false},
        {"[sign other]", false},
    };
    struct config *plain = load("", NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct config *config = load(cases[i].text, NULL);
        assert_int_equal(link_config_same(plain->links, config->links), cases[i].same);
        config_destroy(config);
    }
    config_destroy(plain);
}

static void assert_state_dir(const char *service, const char *xdg, const char *expected)
{
    struct flags flags;
    setenv("STATE_DIRECTORY", service, true);
    setenv("XDG_STATE_HOME", xdg, true);
    setenv("HOME", "/home/pi", true);
    assert_true(flags_parse(&flags, 0, NULL, &problem));
    assert_string_equal(flags.state_dir, expected);
    flags_finish(&flags);
}

TEST(the_state_folder_comes_from_the_service_or_else_the_home)
{
    assert_state_dir("/var/lib/a:/var/lib/b", "/xdg", "/var/lib/a");
    assert_state_dir("", "/xdg", "/xdg/ledsignd");
    assert_state_dir("", "relative", "/home/pi/.local/state/ledsignd");
}

TEST(no_option_of_a_driver_hides_behind_a_key_of_the_port)
{
    for (size_t i = 0; drivers[i]; i++) {
        for (const struct field *field = drivers[i]->options; field && field->name; field++)
            assert_null(config_key_find(sign_keys, field->name));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_nothing_said_there_is_one_simulated_sign_on_loopback),
        cmocka_unit_test(signs_that_name_one_device_share_a_link),
        cmocka_unit_test(flags_override_the_file_and_the_last_one_wins),
        cmocka_unit_test(a_bad_flag_is_named),
        cmocka_unit_test(a_path_in_the_file_starts_from_its_folder_and_a_list_has_many_spellings),
        cmocka_unit_test(a_link_is_the_same_unless_a_key_of_the_port_or_of_a_sign_changes),
        cmocka_unit_test(the_state_folder_comes_from_the_service_or_else_the_home),
        cmocka_unit_test(no_option_of_a_driver_hides_behind_a_key_of_the_port),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
