/* Fuzzes the LCDd driver with replies from LCDd, or from anything else on its port. */
#include <stdlib.h>
#include <string.h>

#include "daemon/drivers/driver.h"
#include "tests/fuzz/fuzz.h"

struct lcdd_script {
    struct device *device;
    usec now;
    bool found;
    uint64_t submitted, done;
};

static void on_event(void *context, const struct device_event *event)
{
    struct lcdd_script *s = context;
    const struct capabilities *size = s->device->driver->capabilities(s->device, 0);
    int cells = size->columns * size->rows;
    fuzz_require(size->columns > 0 && cells > 0 && cells <= MAX_SIGN_CELLS, "a frame fits", "");
    if (event->kind == DEVICE_FOUND || event->kind == DEVICE_LOST)
        s->found = event->kind == DEVICE_FOUND;
    for (const char *at = event->kind == DEVICE_LOST ? event->detail : ""; *at; at++)
        fuzz_require(*at >= ' ' && *at <= '~', "a reason is printable", event->detail);
    if (event->kind == DEVICE_DONE) {
        fuzz_require(event->id > s->done && event->id <= s->submitted, "a job ends once", "");
        s->done = event->id;
    }
}

/* Reads a line as LCDd would: the quote that opens a row's text is closed by the last byte. */
static void check_command(const char *line)
{
    const char *at = strchr(line, '"');
    if (!at)
        return;
    fuzz_require(strncmp(line, "widget_set ", 11) == 0, "only a row has text", line);
    for (at++; *at && *at != '"'; at++)
        at += at[0] == '\\' && at[1];
    fuzz_require(strcmp(at, "\"") == 0, "text stays inside its quotes", line);
}

static void run(struct lcdd_script *s)
{
    struct buffer out = {0};
    usec deadline = s->device->driver->run(s->device, s->now, &out);
    fuzz_require(deadline > s->now, "the driver does not spin", buffer_text(&out));
    fuzz_require(strlen(buffer_text(&out)) == out.length, "no 0 is sent", buffer_text(&out));
    for (char *rest = (char *)out.data; rest;)
        check_command(strsep(&rest, "\n"));
    buffer_finish(&out);

    json_t *details = json_object();
    s->device->driver->describe(s->device, 0, details);
    fuzz_require(json_object_size(details) > 0, "the details are valid JSON", "");
    json_decref(details);
}

static void submit(struct lcdd_script *s, struct slice text)
{
    const struct capabilities *size = s->device->driver->capabilities(s->device, 0);
    struct frame *frame = frame_create(size->columns, size->rows);
    for (size_t i = 0; i < frame_cell_count(frame) && i < text.length; i++)
        frame->cells[i].ch = (uint8_t)text.data[i];
    s->device->driver->submit(s->device, 0, &(struct job){++s->submitted, frame});
    free(frame);
}

static void play(struct lcdd_script *s, struct slice part)
{
    const struct driver *driver = s->device->driver;
    uint8_t verb = input_byte(&part);
    if (verb == 't') {
        s->now += input_duration(&part);
    } else if (verb == 'p' && s->found) {
        submit(s, part);
    } else if (verb == 'a' && s->found) {
        driver->abort(s->device, 0);
    } else if (verb == 'o') {
        driver->close(s->device, s->now);
        driver->open(s->device, s->now);
        s->found = false;
    } else {
        uint8_t *bytes = input_copy(part);
        driver->receive(s->device, s->now, bytes, part.length);
        free(bytes);
    }
    run(s);
}

void fuzz_lcdd(struct slice input)
{
    static const char *const charsets[] = {"ascii", "hd44780", "latin1"};
    struct slice first = input_part(&input);
    struct lcdd_script s = {.now = HOUR};
    struct device_sign sign = {"main",
                               json_pack("{ss}", "charset", charsets[input_byte(&first) % 3])};
    struct device_setup setup = {
        .signs = &sign, .sign_count = 1, .listener = on_event, .context = &s};
    struct problem problem;
    size_t unit;
    s.device = driver_find("lcdd")->create(&setup, &unit, &problem);
    json_decref(sign.options);
    s.device->driver->open(s.device, s.now);
    run(&s);
    for (int i = 0; input.length > 0 && i < FUZZ_MOST_PARTS; i++)
        play(&s, input_part(&input));
    s.device->driver->destroy(s.device);
}
