/* A reader's backlog stays bounded, and a picture is packed as the manual says. */
#include <stdlib.h>
#include <string.h>

#include "api/describe/picture.h"
#include "api/events/channel.h"
#include "api/route.h"
#include "daemon/base/base64.h"
#include "daemon/base/memory.h"
#include "tests/unit/unit.h"

struct rig {
    uv_loop_t loop;
    struct config *config;
    struct service *service;
    struct api *api;
    struct exchange watcher;
    int wakes;
};

static void on_resume(struct exchange *exchange)
{
    CONTAINER_OF(exchange, struct rig, watcher)->wakes++;
}

static void rig_init(struct rig *rig, const char *query)
{
    *rig = (struct rig){.config = config_parse("", &(struct problem){0})};
    uv_loop_init(&rig->loop);
    rig->service = service_create(rig->config, NULL, NULL, clock_now());
    rig->api = api_create(&rig->loop, rig->service);
    rig->watcher = (struct exchange){.request = {"GET", "/v1/events", query}, .resume = on_resume};
    assert_true(api_dispatch(rig->api, &rig->watcher));
    assert_non_null(rig->watcher.response.stream);
}

static void rig_finish(struct rig *rig)
{
    exchange_finish(&rig->watcher);
    api_destroy(rig->api);
    service_destroy(rig->service, clock_now());
    config_destroy(rig->config);
    uv_run(&rig->loop, UV_RUN_NOWAIT);
    assert_int_equal(uv_loop_close(&rig->loop), 0);
}

static void put_text(struct rig *rig)
{
    struct exchange exchange = {.request = {"PUT", "/v1/text", "text=x"}};
    assert_true(api_dispatch(rig->api, &exchange));
    assert_int_equal(exchange.response.status, STATUS_ACCEPTED);
    exchange_finish(&exchange);
}

/* In small pieces, so that events are cut. */
static void drain(struct rig *rig, struct buffer *out)
{
    struct stream *stream = rig->watcher.response.stream;
    char piece[97];
    for (size_t count; (count = stream->read(stream, piece, sizeof piece));)
        buffer_add(out, piece, count);
}

static long count_of(const struct buffer *text, const char *words)
{
    long count = 0;
    for (const char *at = buffer_text(text); (at = strstr(at, words)); at++)
        count++;
    return count;
}

TEST(a_reader_that_keeps_up_misses_nothing)
{
    struct rig rig;
    rig_init(&rig, "kinds=delivery");
    struct buffer stream = {0};
    for (int i = 0; i < 1000; i++) {
        put_text(&rig);
        drain(&rig, &stream);
    }
    assert_int_equal(count_of(&stream, "\"superseded\""), 999);
    assert_int_equal(count_of(&stream, "event: "), count_of(&stream, "event: delivery\n"));
    assert_true(rig.wakes >= 1000);
    buffer_finish(&stream);
    rig_finish(&rig);
}

TEST(a_stalled_reader_is_told_what_it_missed_and_then_the_state)
{
    struct rig rig;
    rig_init(&rig, NULL);
    for (int i = 0; i < 1000; i++)
        put_text(&rig);
    const struct event_reader *reader =
        CONTAINER_OF(rig.watcher.response.stream, struct event_reader, stream);
    assert_in_range(reader->backlog.length, 1, 33 * 1024);

    struct buffer stream = {0};
    drain(&rig, &stream);
    const char *marker = "\n\nevent: missed\ndata: {\"events\":";
    const char *missed = strstr(buffer_text(&stream), marker);
    assert_non_null(missed);
    /* Each write is accepted, and each but the last is superseded. */
    long told = count_of(&stream, "event: delivery\n");
    assert_int_equal(told + strtol(missed + strlen(marker), NULL, 10), 1999);
    assert_non_null(strstr(missed, "\n\nevent: link\n"));
    assert_non_null(strstr(missed, "\n\nevent: screen\n"));
    buffer_finish(&stream);
    rig_finish(&rig);
}

static json_t *encode_with_colors(int count)
{
    struct panel_picture *picture = must_alloc(sizeof *picture);
    picture->columns = 8;
    picture->rows = 1;
    picture->cell_height = 7;
    for (int i = 1; i < count; i++)
        picture->dots[i] = (struct panel_rgb){i % 256, i / 256, 0};
    json_t *encoded = picture_encode(picture);
    free(picture);
    return encoded;
}

TEST(dots_take_as_few_bits_as_the_palette_needs)
{
    /* Dot n has colour n, until the colours run out. */
    const struct {
        int colors, bits;
        const char *start;
    } cases[] = {{1, 1, "\0\0\0"},       {2, 1, "\x40\0\0"},    {4, 2, "\x1B\0\0"},
                 {5, 4, "\x01\x23\x40"}, {17, 8, "\0\x01\x02"}, {280, 8, "\0\x01\x02"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *encoded = encode_with_colors(cases[i].colors);
        struct buffer dots = {0};
        assert_true(base64_decode(json_string_value(json_object_get(encoded, "dots")), &dots));
        assert_int_equal(json_integer_value(json_object_get(encoded, "bits")), cases[i].bits);
        assert_int_equal(dots.length, 8 * 5 * 7 * cases[i].bits / 8);
        assert_memory_equal(dots.data, cases[i].start, 3);
        assert_int_equal(json_array_size(json_object_get(encoded, "palette")),
                         cases[i].colors < 256 ? cases[i].colors : 256);
        buffer_finish(&dots);
        json_decref(encoded);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reader_that_keeps_up_misses_nothing),
        cmocka_unit_test(a_stalled_reader_is_told_what_it_missed_and_then_the_state),
        cmocka_unit_test(dots_take_as_few_bits_as_the_palette_needs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
