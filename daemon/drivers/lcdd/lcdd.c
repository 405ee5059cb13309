/*
 * The driver for LCDproc's LCDd: a client with one screen, which has a string widget for each row.
 *
 * How many lines LCDd answers a command with depends on its version, and other lines come unasked.
 * So commands go in batches that end with `noop`, whose answer means that the whole batch has been
 * read. One batch is under way at a time, which leaves a waiting frame free to be replaced.
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "daemon/base/memory.h"
#include "daemon/drivers/lcdd/reply.h"
#include "daemon/drivers/lcdd/setup.h"
#include "daemon/drivers/work_queue.h"

#define SCREEN        "ledsignd"
#define HIDDEN_DETAIL "LCDd shows another client's screen, or its menu"

#define REPLY_TIMEOUT      (5 * SECOND)
#define HEARTBEAT_INTERVAL (10 * SECOND)
/* Longer than a few turns of LCDd's rotation, or a look at its menu. */
#define HIDDEN_TIMEOUT (30 * SECOND)

enum {
    MAX_COLUMNS = 124,
    MAX_ROWS = 16,
};

enum lcdd_phase {
    LCDD_GREETING, /* says `hello` until LCDd answers */
    LCDD_CLEARING, /* reserves the keys, and deletes any old screen. Either may be refused */
    LCDD_BUILDING, /* adds the screen and its widgets, hidden and blank */
    LCDD_READY,
};

/* All that is forgotten when the connection closes. */
struct lcdd_session {
    enum lcdd_phase phase;
    struct lcdd_reader reader;
    bool awaiting; /* an answer: to `hello`, or to the `noop` that ends a batch */
    usec deadline; /* for that answer; otherwise, when to send `hello` or a heartbeat */
    char error[LCDD_MAX_LINE + 1]; /* the batch's first, or "" */
    bool repairing;                /* no frame has been taken since a batch had an error */

    char version[16];  /* "" until LCDd has answered */
    bool is_stranger;  /* something else has answered */
    bool has_screen;   /* one may be there to delete */
    bool raised;       /* the screen has its real priority */
    bool visible;      /* it is on the display */
    usec hidden_since; /* when it was raised, or was last visible */
    bool backlight;
    uint8_t cells[MAX_SIGN_CELLS]; /* what the widgets hold */
};

struct lcdd_device {
    struct work_queue queue;
    struct lcdd_setup setup;
    bool backlight; /* as wanted */
    struct lcdd_session session;
};

extern const struct driver lcdd_driver;

static struct device *lcdd_create(const struct device_setup *setup, size_t *unit,
                                  struct problem *problem)
{
    struct lcdd_setup own;
    *unit = setup->sign_count > 1;
    if (setup->sign_count > 1) {
        problem_set(problem, PROBLEM_INVALID,
                    "One LCDd is one sign, and the sign \"%s\" uses this device already",
                    setup->signs[0].name);
        return NULL;
    }
    if (!lcdd_read_setup(&setup->signs[0], &own, problem))
        return NULL;
    struct lcdd_device *lcdd = must_alloc(sizeof *lcdd);
    work_queue_init(&lcdd->queue, &lcdd_driver, setup);
    lcdd->setup = own;
    lcdd->backlight = true;
    return &lcdd->queue.device;
}

static void lcdd_destroy(struct device *device)
{
    work_queue_finish(&((struct lcdd_device *)device)->queue);
    free(device);
}

static const struct capabilities *lcdd_capabilities(const struct device *device, size_t unit)
{
    (void)unit;
    return &((const struct lcdd_device *)device)->setup.capabilities;
}

static void lcdd_describe(const struct device *device, size_t unit, json_t *details)
{
    const struct lcdd_device *lcdd = (const struct lcdd_device *)device;
    const struct lcdd_session *session = &lcdd->session;
    (void)unit;
    json_object_update_new(details, json_pack("{ss? sb}", "server_version",
                                              session->version[0] ? session->version : NULL,
                                              "visible", lcdd->queue.found && session->visible));
}

static void lcdd_open(struct device *device, usec now)
{
    struct lcdd_device *lcdd = (struct lcdd_device *)device;
    work_queue_open(&lcdd->queue);
    lcdd->session = (struct lcdd_session){.deadline = now};
}

static void lcdd_set_appearance(struct device *device, size_t unit,
                                const struct appearance *appearance)
{
    (void)unit;
    ((struct lcdd_device *)device)->backlight = appearance->power && appearance->backlight;
}

/* Reporting */

static void report_lost(struct lcdd_device *lcdd, usec now, const char *cause, const char *detail,
                        const char *advice)
{
    work_queue_lost(&lcdd->queue, &(struct device_event){DEVICE_LOST, now, .cause = cause,
                                                         .detail = detail, .advice = advice});
}

static void report_recovery(const struct lcdd_device *lcdd, usec now, const char *cause,
                            const char *detail)
{
    work_queue_report(&lcdd->queue, &(struct device_event){DEVICE_RECOVERY, now, .cause = cause,
                                                           .detail = detail});
}

/* Only its first line is quoted, since the rest may differ each time. It is sent nothing more. */
static void report_stranger(struct lcdd_device *lcdd, usec now, const char *line)
{
    if (lcdd->session.is_stranger)
        return;
    lcdd->session.is_stranger = true;
    char *detail = must_format("The server on this port is not LCDd: it said \"%.60s\"", line);
    report_lost(lcdd, now, "not-lcdd", detail, "Check the port: LCDd's is usually 13666");
    free(detail);
}

/* LCDd tells of presses and not of releases, so each press is followed by its release. */
static void report_key(const struct lcdd_device *lcdd, usec now, const char *name)
{
    for (size_t key = 0; key < lcdd->setup.key_count; key++) {
        if (strcmp(name, lcdd->setup.keys[key]) != 0)
            continue;
        work_queue_report(&lcdd->queue,
                          &(struct device_event){DEVICE_KEYPAD, now, .keys = 1U << key});
        work_queue_report(&lcdd->queue, &(struct device_event){DEVICE_KEYPAD, now});
        return;
    }
}

/* Receiving */

static void start_over(struct lcdd_session *session, usec when)
{
    session->phase = LCDD_GREETING;
    session->awaiting = session->repairing = false;
    session->deadline = when;
}

/* Of a display with more cells than a frame can have, the top left is used. */
static void on_greeting(struct lcdd_device *lcdd, const struct lcdd_reply *reply)
{
    struct lcdd_session *session = &lcdd->session;
    struct capabilities *size = &lcdd->setup.capabilities;
    size->columns = MIN(reply->columns, MAX_COLUMNS);
    size->rows = MIN(MIN(reply->rows, MAX_ROWS), MAX_SIGN_CELLS / size->columns);
    snprintf(session->version, sizeof session->version, "%.*s", (int)strcspn(reply->text, " "),
             reply->text);
    session->phase = LCDD_CLEARING;
    session->awaiting = session->is_stranger = false;
}

/* The screen is made afresh once. If that does not help, the link is down. */
static void on_rejected(struct lcdd_device *lcdd, usec now)
{
    struct lcdd_session *session = &lcdd->session;
    if (session->phase == LCDD_READY && !session->repairing) {
        report_recovery(lcdd, now, "rejected",
                        "LCDd rejected a command, so the screen is set up again");
        session->repairing = true;
        session->phase = LCDD_CLEARING;
        return;
    }
    char *detail = must_format("LCDd rejects our commands: \"%s\"", session->error);
    report_lost(lcdd, now, "rejected", detail, "See LCDd's log. Version 0.5.9 is known to work");
    free(detail);
    start_over(session, now + REPLY_TIMEOUT);
}

static void on_batch_read(struct lcdd_device *lcdd, usec now)
{
    struct lcdd_session *session = &lcdd->session;
    session->awaiting = false;
    session->deadline = now + HEARTBEAT_INTERVAL;
    if (session->phase == LCDD_CLEARING) {
        session->phase = LCDD_BUILDING;
    } else if (session->error[0]) {
        on_rejected(lcdd, now);
    } else if (session->phase == LCDD_BUILDING) {
        session->phase = LCDD_READY;
        if (!lcdd->queue.found)
            work_queue_found(&lcdd->queue, now);
    } else {
        session->repairing = false;
    }
}

static void on_visibility(struct lcdd_device *lcdd, usec now, bool visible)
{
    struct lcdd_session *session = &lcdd->session;
    bool is_news = session->phase == LCDD_READY && session->raised && visible != session->visible;
    session->visible = visible;
    if (is_news && visible && !lcdd->queue.found)
        work_queue_found(&lcdd->queue, now);
    if (is_news && !visible)
        session->hidden_since = now;
    if (is_news && !visible && !lcdd->setup.shares_display)
        report_recovery(lcdd, now, "hidden", HIDDEN_DETAIL);
}

static void on_reply(struct lcdd_device *lcdd, usec now, const struct lcdd_reply *reply)
{
    struct lcdd_session *session = &lcdd->session;
    if (session->phase == LCDD_GREETING) {
        /* An LCDd that has been stopped for a while first answers what it was sent before. */
        if (reply->kind == LCDD_CONNECT)
            on_greeting(lcdd, reply);
        else if (!session->version[0])
            report_stranger(lcdd, now, session->reader.line);
    } else if (reply->kind == LCDD_NOOP && session->awaiting) {
        on_batch_read(lcdd, now);
    } else if (reply->kind == LCDD_ERROR && !session->error[0]) {
        snprintf(session->error, sizeof session->error, "%s", session->reader.line);
    } else if (reply->kind == LCDD_LISTEN || reply->kind == LCDD_IGNORE) {
        on_visibility(lcdd, now, reply->kind == LCDD_LISTEN);
    } else if (reply->kind == LCDD_KEY) {
        report_key(lcdd, now, reply->text);
    }
}

static void lcdd_receive(struct device *device, usec now, const uint8_t *bytes, size_t count)
{
    struct lcdd_device *lcdd = (struct lcdd_device *)device;
    struct lcdd_reply reply;
    for (size_t i = 0; i < count; i++) {
        if (lcdd_read_byte(&lcdd->session.reader, bytes[i], &reply))
            on_reply(lcdd, now, &reply);
    }
}

/* Sending */

/* The bytes are the character set's, so none ends the line. Two mean something inside quotes. */
static void add_row(const struct lcdd_device *lcdd, int row, struct buffer *out)
{
    int columns = lcdd->setup.capabilities.columns;
    buffer_printf(out, "widget_set " SCREEN " %d 1 %d \"", row + 1, row + 1);
    for (int column = 0; column < columns; column++) {
        uint8_t code = lcdd->session.cells[row * columns + column];
        assert(code >= ' ');
        if (code == '"' || code == '\\')
            buffer_add_byte(out, '\\');
        buffer_add_byte(out, code);
    }
    buffer_add_text(out, "\"\n");
}

static void add_clearing(struct lcdd_device *lcdd, struct buffer *out)
{
    if (lcdd->session.has_screen) {
        buffer_add_text(out, "screen_del " SCREEN "\n");
        return;
    }
    buffer_add_text(out, "client_set -name ledsignd\n");
    for (size_t key = 0; key < lcdd->setup.key_count; key++)
        buffer_printf(out, "client_add_key -shared %s\n", lcdd->setup.keys[key]);
}

/* Hidden until there is a frame, so that --probe leaves the display alone. */
static void add_screen(struct lcdd_device *lcdd, struct buffer *out)
{
    struct lcdd_session *session = &lcdd->session;
    session->has_screen = session->backlight = true;
    session->raised = session->visible = false;
    memset(session->cells, ' ', sizeof session->cells);
    buffer_add_text(out, "screen_add " SCREEN "\n"
                         "screen_set " SCREEN " -priority hidden -heartbeat off -backlight on\n");
    for (int row = 0; row < lcdd->setup.capabilities.rows; row++) {
        buffer_printf(out, "widget_add " SCREEN " %d string\n", row + 1);
        add_row(lcdd, row, out);
    }
}

static void add_changed_rows(struct lcdd_device *lcdd, const struct frame *frame,
                             struct buffer *out)
{
    const struct capabilities *sign = &lcdd->setup.capabilities;
    assert(frame->columns == sign->columns && frame->rows == sign->rows);
    for (int row = 0, i = 0; row < frame->rows; row++) {
        bool changed = false;
        for (int column = 0; column < frame->columns; column++, i++) {
            int code = charset_encode(sign->charset, frame->cells[i].ch);
            uint8_t byte = code < 0 ? '?' : (uint8_t)code;
            changed |= lcdd->session.cells[i] != byte;
            lcdd->session.cells[i] = byte;
        }
        if (changed)
            add_row(lcdd, row, out);
    }
}

/* Adds whatever differs between what the screen should be and what it is. */
static void add_difference(struct lcdd_device *lcdd, usec now, struct buffer *out)
{
    struct lcdd_session *session = &lcdd->session;
    const struct frame *picture = lcdd->queue.signs[0].picture;
    if (picture)
        add_changed_rows(lcdd, picture, out);
    if (session->backlight != lcdd->backlight)
        buffer_printf(out, "screen_set " SCREEN " -backlight %s\n", lcdd->backlight ? "on" : "off");
    session->backlight = lcdd->backlight;
    if (picture && !session->raised) {
        buffer_printf(out, "screen_set " SCREEN " -priority %s\n", lcdd->setup.priority);
        session->raised = true;
        session->hidden_since = now;
    }
}

/* A job is done when LCDd has read all of it, and so no difference is left. */
static void run_jobs(struct lcdd_device *lcdd, usec now, struct buffer *out)
{
    add_difference(lcdd, now, out);
    while (out->length == 0) {
        work_queue_done(&lcdd->queue, 0, now);
        if (!work_queue_can_start(&lcdd->queue, 0))
            return;
        work_queue_start(&lcdd->queue, 0, now);
        add_difference(lcdd, now, out);
    }
}

static void send_next(struct lcdd_device *lcdd, usec now, struct buffer *out)
{
    struct lcdd_session *session = &lcdd->session;
    if (session->phase == LCDD_CLEARING)
        add_clearing(lcdd, out);
    else if (session->phase == LCDD_BUILDING)
        add_screen(lcdd, out);
    else if (session->phase == LCDD_READY)
        run_jobs(lcdd, now, out);
    if (out->length == 0 && now < session->deadline)
        return;

    buffer_add_text(out, session->phase == LCDD_GREETING ? "hello\n" : "noop\n");
    session->awaiting = true;
    session->deadline = now + wire_time(lcdd->queue.baud, out->length) + REPLY_TIMEOUT;
    session->error[0] = '\0';
}

static void on_timeout(struct lcdd_device *lcdd, usec now)
{
    struct lcdd_session *session = &lcdd->session;
    struct lcdd_reply reply;
    if (!session->version[0] && lcdd_read_byte(&session->reader, '\n', &reply))
        on_reply(lcdd, now, &reply);
    else if (session->version[0])
        report_lost(lcdd, now, "no-answer", "LCDd has stopped answering",
                    "Restart LCDd, and check the cable to its display");
    else
        report_lost(lcdd, now, "no-answer",
                    "The server does not answer \"hello\", so it is probably not LCDd",
                    "Check the port: LCDd's is usually 13666");
    start_over(session, now);
}

static usec hidden_deadline(const struct lcdd_device *lcdd)
{
    const struct lcdd_session *session = &lcdd->session;
    bool is_hidden = lcdd->queue.found && session->raised && !session->visible;
    return is_hidden && !lcdd->setup.shares_display ? session->hidden_since + HIDDEN_TIMEOUT
                                                    : NEVER;
}

static usec lcdd_run(struct device *device, usec now, struct buffer *out)
{
    struct lcdd_device *lcdd = (struct lcdd_device *)device;
    struct lcdd_session *session = &lcdd->session;
    assert(out->length == 0);
    if (session->awaiting && now >= session->deadline && !session->is_stranger)
        on_timeout(lcdd, now);
    if (session->is_stranger)
        return NEVER;
    if (now >= hidden_deadline(lcdd))
        report_lost(lcdd, now, "hidden", HIDDEN_DETAIL,
                    "Stop that client or leave the menu, or set priority = alert");
    if (!session->awaiting)
        send_next(lcdd, now, out);
    return usec_min(session->deadline, hidden_deadline(lcdd));
}

const struct driver lcdd_driver = {
    .name = "lcdd",
    .baud = 115200, /* only a pace, and far above what LCDd passes on to a display */
    .talks_to_server = true,
    .options = lcdd_options,
    .create = lcdd_create,
    .destroy = lcdd_destroy,
    .capabilities = lcdd_capabilities,
    .describe = lcdd_describe,
    .open = lcdd_open,
    .close = work_queue_close,
    .receive = lcdd_receive,
    .run = lcdd_run,
    .submit = work_queue_submit,
    .abort = work_queue_abort,
    .set_appearance = lcdd_set_appearance,
};
