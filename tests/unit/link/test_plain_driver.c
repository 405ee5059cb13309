/* A driver with only the entries that it must have, and no software panel. */
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/work_queue.h"
#include "daemon/link/lease.h"
#include "daemon/link/sim_port.h"
#include "daemon/service/service.h"
#include "tests/unit/unit.h"

static const struct driver plain_driver;
static struct capabilities size;

static struct device *plain_create(const struct device_setup *setup, size_t *unit,
                                   struct problem *problem)
{
    (void)problem;
    *unit = 0;
    struct work_queue *queue = must_alloc(sizeof *queue);
    work_queue_init(queue, &plain_driver, setup);
    return &queue->device;
}

static void plain_destroy(struct device *device)
{
    work_queue_finish((struct work_queue *)device);
    free(device);
}

static const struct capabilities *plain_capabilities(const struct device *device, size_t unit)
{
    (void)device, (void)unit;
    return &size;
}

static void plain_open(struct device *device, usec now)
{
    (void)now;
    work_queue_open((struct work_queue *)device);
}

/* Sends each frame as its characters. */
static usec plain_run(struct device *device, usec now, struct buffer *out)
{
    struct work_queue *queue = (struct work_queue *)device;
    if (!queue->found)
        work_queue_found(queue, now);
    work_queue_done(queue, 0, now);
    if (!work_queue_can_start(queue, 0))
        return NEVER;
    work_queue_start(queue, 0, now);
    const struct frame *frame = queue->signs[0].picture;
    for (size_t i = 0; i < frame_cell_count(frame); i++)
        buffer_add_byte(out, (uint8_t)frame->cells[i].ch);
    return now;
}

static const struct driver plain_driver = {
    .name = "plain",
    .baud = 9600,
    .create = plain_create,
    .destroy = plain_destroy,
    .capabilities = plain_capabilities,
    .open = plain_open,
    .close = work_queue_close,
    .run = plain_run,
    .submit = work_queue_submit,
    .abort = work_queue_abort,
};

static struct config *configure(const char *text)
{
    struct problem problem;
    struct config *config = config_parse(text, &problem);
    assert_non_null(config);
    config->links->driver = &plain_driver;
    config->links->panel = (struct panel_options){0};
    size = (struct capabilities){4, 2, .cell_height = 8, .charset = &charset_ascii};
    return config;
}

static void assert_shows(struct link *link, usec now, const char *text)
{
    static struct panel_screen screen;
    mirror_screen(link_mirror(link), now, 0, &screen);
    assert_int_equal(screen.columns * screen.rows, strlen(text));
    for (size_t i = 0; text[i]; i++)
        assert_int_equal(screen.cells[i].ch, text[i]);
}

static void run_link(struct link *link, usec *now)
{
    for (usec end = *now + SECOND, due; (due = link_deadline(link)) <= end;)
        link_run(link, *now = usec_max(*now, due));
}

static void submit(struct link *link, uint64_t id, char ch)
{
    struct frame *frame = frame_create(size.columns, size.rows);
    frame->cells[0].ch = (uint32_t)ch;
    link_submit(link, 0, &(struct job){id, frame});
    free(frame);
}

TEST(the_mirror_shows_the_last_frame_that_was_sent)
{
    struct config *config = configure("[sign]\ndevice = ttyTEST\n");
    usec now = HOUR;
    /* Any sign that never answers will do to take the bytes. */
    struct panel_options silent = {"qedd9008", .signs = {{1}}, .sign_count = 1};
    struct link *link =
        link_create(config->links, sim_port_create(&silent, 9600, now), now, NULL, NULL);
    assert_shows(link, now, "        ");
    size.columns = 3;
    run_link(link, &now);
    assert_shows(link, now, "      ");

    submit(link, 1, 'A');
    assert_shows(link, now, "      ");
    run_link(link, &now);
    assert_shows(link, now, "A     ");
    submit(link, 2, 'B');
    link_abort(link, 0);
    run_link(link, &now);
    assert_shows(link, now, "A     ");

    json_t *trace = link_trace(link, now);
    assert_string_equal(json_string_value(json_object_get(json_array_get(trace, 0), "meaning")),
                        "\"A     \"");
    json_decref(trace);

    /* A preview has the size that was found. */
    struct link *copy = link_create_simulated(link, config->links, now);
    size.columns = 4;
    run_link(copy, &now);
    assert_shows(copy, now, "      ");
    link_destroy(copy, now);
    link_destroy(link, now);
    config_destroy(config);
}

TEST(a_simulated_sign_shows_text_and_has_no_commands_or_raw_port)
{
    struct config *config = configure("");
    struct moment now = {HOUR, 20000 * DAY};
    struct service *service = service_create(config, NULL, NULL, now);
    struct link *link = service_link(service, 0);
    service_run(service, now);
    assert_true(link_health(link)->up);

    json_t *body = json_pack("{s[ss]}", "lines", "abcd", "efgh");
    struct write write = {.now = now, .warnings = json_array()};
    assert_true(sign_put_page(service_sign(service, 0), "page", body, true, &write));
    for (int i = 0; i < 10; i++, now.mono += 10 * MILLISECOND)
        service_run(service, now);
    assert_shows(link, now.mono, "abcdefgh");

    struct problem problem;
    assert_false(link_command(link, 0, 1, body, &problem));
    assert_non_null(strstr(problem.detail, "no commands"));
    assert_false(link_can_lend(link));

    json_decref(body);
    json_decref(write.lines);
    json_decref(write.warnings);
    service_destroy(service, now);
    config_destroy(config);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mirror_shows_the_last_frame_that_was_sent),
        cmocka_unit_test(a_simulated_sign_shows_text_and_has_no_commands_or_raw_port),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
