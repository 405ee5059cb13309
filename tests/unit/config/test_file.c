/* The file reads the same however it was typed or saved, and a mistake is named with its line. */
#include <iconv.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/config/config.h"
#include "tests/unit/unit.h"

#define PLAIN "[sign café]\ndevice = /dev/é\nflash_hz = 1.5\nallow_unsafe = yes\nraw_idle = 90s\n"

static struct problem problem;

static struct config *load(const void *bytes, size_t length)
{
    return config_load(&(struct config_source){"my.conf", bytes, length}, &problem);
}

static void assert_reads_as_plain(const void *bytes, size_t length)
{
    struct config *config = load(bytes, length);
    if (!config) {
        fail_msg("%s", problem.detail);
        return;
    }
    assert_string_equal(config->signs[0].name, "café");
    assert_string_equal(config->links[0].device, "/dev/é");
    assert_true(config->links[0].flash_hz == 1.5 && config->links[0].allow_unsafe);
    assert_int_equal(config->links[0].raw_idle, 90 * SECOND);
    config_destroy(config);
}

TEST(every_way_of_typing_it_reads_the_same)
{
    static const char *const texts[] = {
        PLAIN,
        "\uFEFF[sign café]\r\ndevice = /dev/é\r\nflash_hz = 1.5\r\nallow_unsafe = yes\r\n"
        "raw_idle = 90s\r\n\x1A",
        "[sign café]\rdevice=/dev/é\rflash_hz=1.5\rallow_unsafe=1\rraw_idle=90",
        "[SIGN Café]\nDevice = /dev/é\nFLASH-HZ = 1.5\nAllow Unsafe = TRUE\nRaw_Idle = 1.5m\n",
        "\n  [ sign  café ]  \n\tdevice\t=\t/dev/é \n   flash_hz: 1.5\n\n allow_unsafe = on\n"
        "  raw_idle = 90 s\n",
        "[sign \"café\"]\ndevice = \"/dev/é\"\nflash_hz = '1.5'\n\"allow_unsafe\" = “yes”\n"
        "raw_idle = ‘90s’\n",
        "# a\n; b\n[sign.café] # c\ndevice = /dev/é # d\nflash_hz = \"1.5\" ; \"e\"\n"
        "  # allow_unsafe = no\nallow_unsafe = yes\nraw_idle = 90s\t#f\n",
        "[sign\u00A0café]\ndevice\u00A0=\u00A0/dev/é\u200B\n\u2003flash_hz = 1.5\n"
        "allow_unsafe = yes\u202F\nraw_idle = 90s\n",
        "[sign cafe\u0301]\ndevice = /dev/é\nflash_hz = 1.5\nallow_unsafe = yes\nraw_idle = 90s\n",
        "# Caf\xE9, in Windows-1252\n" PLAIN,
        PLAIN "[log]\n\uFEFF" PLAIN,
    };
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_reads_as_plain(texts[i], strlen(texts[i]));
}

TEST(wide_encodings_read_the_same)
{
    static const char *const cases[][2] = {
        {"UTF-16LE", "\uFEFF" PLAIN}, {"UTF-16BE", "\uFEFF" PLAIN}, {"UTF-16LE", PLAIN},
        {"UTF-16BE", PLAIN},          {"UTF-32LE", "\uFEFF" PLAIN}, {"UTF-32BE", "\uFEFF" PLAIN},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char wide[512], *in = (char *)cases[i][1], *out = wide;
        size_t left = strlen(in), room = sizeof wide;
        iconv_t converter = iconv_open(cases[i][0], "UTF-8");
        assert_int_equal(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        assert_reads_as_plain(wide, sizeof wide - room);
    }
}

TEST(a_value_is_kept_whole)
{
    char *long_path = must_format("/dev/%01000d", 7);
    const char *const cases[][2] = {
        {"/dev/a#b;c", "/dev/a#b;c"},
        {"\"/dev/a #b\" # c", "/dev/a #b"},
        {"/dev/serial/by-path/pci-0000:00:14.0=1", "/dev/serial/by-path/pci-0000:00:14.0=1"},
        {"/dev/Bob's", "/dev/Bob's"},
        {long_path, long_path},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = must_format("#%01000d\n[sign]\ndevice = %s\n", 0, cases[i][0]);
        struct config *config = load(text, strlen(text));
        assert_non_null(config);
        assert_string_equal(config->links[0].device, cases[i][1]);
        config_destroy(config);
        free(text);
    }
    free(long_path);
}

TEST(a_long_heading_is_kept_whole)
{
    char *text = must_format("[mqtt]\nbroker = b\n[follow %064d]\ntopic = t\n", 7);
    struct config *config = load(text, strlen(text));
    assert_non_null(config);
    assert_int_equal(strlen(config->mqtt.follows[0].value), 64);
    config_destroy(config);
    free(text);
}

TEST(a_mistake_is_named_with_its_line)
{
    static const struct {
        const char *text;
        int line;
        const char *words;
    } cases[] = {
        {"[sign]\n\ndevise = sim", 3, "did you mean \"device\""},
        {"[sign]\r\n\r\npanel = 2", 3, "did you mean \"panels\""},
        {"[sign]\r\r[htp]", 3, "did you mean [http]"},
        {"[sign]\nlisten = 80", 2, "belongs under [http]"},
        {"[sign]\ntiles = 4", 2, "driver = qedd9008"},
        {"[sign]\ndriver = efd", 2, "did you mean \"edf\""},
        {"device = sim", 1, "before any section"},
        {"[sign\n", 1, "no closing ]"},
        {"[sign] device = sim", 1, "a line to itself"},
        {"[http main]", 1, "takes no name"},
        {"[sign a/b]", 1, "a sign's name"},
        {"[sign]\ndevice /dev/ttyUSB0", 2, "expected \"key = value\""},
        {"[sign]\ndevice = \"sim", 2, "never closed"},
        {"[sign]\ndevice = /dev/caf\xE9", 2, "save the file as UTF-8"},
        {"[sign]\ndevice = \x1B[31msim", 2, "not printable"},
        {"[sign]\nbaud = 9600\nBaud = 1200", 3, "already set at my.conf:2"},
        {"[sign]\nbaud = fast", 2, "baud"},
        {"[sign]\nbaud = 12,500", 2, "baud"},
        {"[sign]\nflash_hz = 1,5", 2, "flash_hz"},
        {"[sign]\nflash_hz = nan", 2, "flash_hz"},
        {"[sign]\npanels = 4", 2, "1 to 3"},
        {"[sign]\ndriver = edc\nkey_next = 3, 16", 3, "not \"16\""},
        {"[sign]\ndriver = edc\nkey_next = 1.5", 3, "not \"1.5\""},
        {"[sign]\ndriver = edc\nkey_dismiss = 0 3\nkey_next = 3", 3, "key 3, which \"key_next\""},
        {"[sign]\nkey_next = 3", 2, "this edf sign has none"},
        {"[sign]\ndriver = edc\nversion = 0x0625\nkey_next = 3", 4, "needs a keypad"},
        {"[sign]\nraw_allow = ::1, lan", 2, "not \"lan\""},
        {"[http]\nlisten = pi.local:80", 2, "an address and a port"},
        {"[http]\nlisten = off", 2, "cannot be off"},
        {"[http]\nlisten = *:9009\n[sign]", 3, "already used for HTTP"},
        {"[sign]\ndriver = edc\nflash_clock = dtr", 3, "has its own"},
        {"[sign]\nflash_clock = software\nstandby = yes", 3, "needs flash_clock = dtr"},
        {"[sign]\n[sign b]", 2, "needs a \"device\""},
        {"[sign]\n[sign b]\ndevice = sim", 2, "a port to itself"},
        {"[sign a]\ndevice = x\nbaud = 300\n[sign b]\ndevice = x\nbaud = 600", 6, "must agree"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char place[32];
        int length = snprintf(place, sizeof place, "my.conf:%d: ", cases[i].line);
        if (load(cases[i].text, strlen(cases[i].text)))
            fail_msg("taken: %s", cases[i].text);
        if (strncmp(problem.detail, place, length) != 0 || !strstr(problem.detail, cases[i].words))
            fail_msg("expected %s...%s, not %s", place, cases[i].words, problem.detail);
    }
}

TEST(what_is_no_text_is_refused)
{
    static const char zero_inside[] = "[sign]\n\0device = /dev/ttyUSB0\n";
    assert_null(load(zero_inside, sizeof zero_inside - 1));
    assert_non_null(strstr(problem.detail, "not a text file"));
    assert_null(load("\xFF\xFE[\0s", 5));
    assert_non_null(strstr(problem.detail, "not a text file"));
}

TEST(a_damaged_file_is_read_or_refused_with_its_name)
{
    static const char sample[] = "[http]\nlisten = [::1]:80\nhosts = 'a', \"b\"\n" PLAIN
                                 "[sign \"b\"]\ndevice = x\ndriver = walldisplay\naddress = B\n";
    static const char damage[] = "[]=:\"'#;.,\r\n \0\xE2\xFF";
    for (size_t at = 0; at < sizeof sample - 1; at++) {
        for (size_t i = 0; i < sizeof damage; i++) {
            char text[sizeof sample];
            memcpy(text, sample, sizeof sample);
            text[at] = damage[i];
            bool cut_short = i == sizeof damage - 1;
            struct config *config = load(text, cut_short ? at : sizeof text - 1);
            assert_true(config || strncmp(problem.detail, "my.conf:", 8) == 0);
            config_destroy(config);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_way_of_typing_it_reads_the_same),
        cmocka_unit_test(wide_encodings_read_the_same),
        cmocka_unit_test(a_value_is_kept_whole),
        cmocka_unit_test(a_long_heading_is_kept_whole),
        cmocka_unit_test(a_mistake_is_named_with_its_line),
        cmocka_unit_test(what_is_no_text_is_refused),
        cmocka_unit_test(a_damaged_file_is_read_or_refused_with_its_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
