/* /metrics, in Prometheus' text format. */
#include <stdio.h>
#include <string.h>

#include "api/handlers/handlers.h"
#include "api/metrics/meter.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"

#define TYPE_METRICS "text/plain; version=0.0.4; charset=utf-8"

/* Names and values by turns. */
#define LABELS(...) ((const char *const[]){__VA_ARGS__, NULL})

enum scope {
    OF_DAEMON,
    OF_LINK, /* labelled with the name of its first sign: every `sim` has the same device */
    OF_SIGN,
};

/* The text so far, and what the next samples are about. */
struct scrape {
    struct buffer text;
    struct api *api;
    usec now;
    const struct family *family;
    const struct sign *sign;
};

/* It has one sample with a `value`, or `write` adds its samples. */
struct family {
    const char *name, *type;
    enum scope scope;
    const char *help;
    double (*value)(const struct scrape *scrape);
    void (*write)(struct scrape *scrape);
};

static void add_label(struct buffer *text, bool first, const char *name, const char *value)
{
    buffer_printf(text, "%c%s=\"", first ? '{' : ',', name);
    for (; *value; value++) {
        if (strchr("\\\"\n", *value))
            buffer_add_byte(text, '\\');
        buffer_add_byte(text, *value == '\n' ? 'n' : (uint8_t)*value);
    }
    buffer_add_byte(text, '"');
}

/* `labels` may be NULL. */
static void add_sample(struct scrape *s, const char *suffix, const char *const *labels,
                       double value)
{
    buffer_printf(&s->text, "%s%s", s->family->name, suffix);
    if (s->sign)
        add_label(&s->text, true, s->family->scope == OF_LINK ? "link" : "sign",
                  sign_name(s->sign));
    for (size_t i = 0; labels && labels[i]; i += 2)
        add_label(&s->text, i == 0 && !s->sign, labels[i], labels[i + 1]);
    buffer_printf(&s->text, "%s %.15g\n", s->sign || labels ? "}" : "", value);
}

static const struct sign *first_on_link(const struct service *service, const struct sign *sign)
{
    size_t i = 0;
    while (sign_link(service_sign(service, i)) != sign_link(sign))
        i++;
    return service_sign(service, i);
}

static const struct link_counters *counters(const struct scrape *s)
{
    return link_counters(sign_link(s->sign));
}

static double start_time(const struct scrape *s)
{
    return (double)meter_started(s->api->meter) / SECOND;
}

static double log_lines_dropped(const struct scrape *s)
{
    (void)s;
    return (double)log_dropped_lines();
}

static double link_up(const struct scrape *s)
{
    return link_health(sign_link(s->sign))->up;
}

static double bytes_sent(const struct scrape *s)
{
    return (double)counters(s)->bytes_sent;
}

static double bytes_received(const struct scrape *s)
{
    return (double)counters(s)->bytes_received;
}

static double busy_seconds(const struct scrape *s)
{
    return (double)counters(s)->busy / SECOND;
}

static double wire_load(const struct scrape *s)
{
    return counters_wire_load(counters(s), s->now);
}

static double raw_turns(const struct scrape *s)
{
    return (double)counters(s)->raw_turns;
}

static double queue_depth(const struct scrape *s)
{
    return (double)sign_count(s->sign).queue_steps;
}

static double pages(const struct scrape *s)
{
    return (double)sign_count(s->sign).pages;
}

static double messages(const struct scrape *s)
{
    return (double)sign_count(s->sign).messages;
}

static void write_build(struct scrape *s)
{
    add_sample(s, "", LABELS("version", LEDSIGND_VERSION), 1);
}

static void write_store(struct scrape *s)
{
    struct store *store = service_store(s->api->service);
    if (!store)
        return;
    json_t *status = store_describe(store);
    add_sample(s, "", NULL, json_is_true(json_object_get(status, "ok")));
    json_decref(status);
}

static void write_requests(struct scrape *s)
{
    size_t count;
    const struct request_tally *tallies = meter_requests(s->api->meter, &count);
    for (size_t i = 0; i < count; i++) {
        const struct route *route = tallies[i].route;
        char path[96] = "unmatched", status[16];
        if (route)
            snprintf(path, sizeof path, "%s%s", route->per_sign ? "/v1" : "", route->path);
        snprintf(status, sizeof status, "%d", tallies[i].status);
        add_sample(s, "",
                   LABELS("method", route ? route->method : "any", "route", path, "status", status),
                   (double)tallies[i].count);
    }
}

static void write_recoveries(struct scrape *s)
{
    for (size_t i = 0; i < counters(s)->cause_count; i++) {
        const struct recovery_count *recovery = &counters(s)->recoveries[i];
        add_sample(s, "", LABELS("cause", recovery->cause), (double)recovery->count);
    }
}

static void write_sign(struct scrape *s)
{
    json_t *status = json_object();
    link_describe(sign_link(s->sign), sign_unit(s->sign), s->now, status);
    const char *link = sign_name(first_on_link(s->api->service, s->sign));
    const char *driver = json_string_value(json_object_get(status, "driver"));
    const char *device = json_string_value(json_object_get(status, "device"));
    add_sample(s, "", LABELS("link", link, "driver", driver, "device", device ? device : ""), 1);
    json_decref(status);
}

static void write_alerts(struct scrape *s)
{
    for (enum severity severity = 0; severity < SEVERITY_COUNT; severity++)
        add_sample(s, "", LABELS("severity", priority_names[severity]),
                   (double)sign_count_alerts(s->sign, severity));
}

static void write_ends(struct scrape *s)
{
    const struct write_tally *tally = meter_writes(s->api->meter, s->sign);
    for (size_t state = DELIVERY_SHOWN; state < DELIVERY_STATE_COUNT; state++)
        add_sample(s, "", LABELS("state", delivery_state_names[state]), (double)tally->ends[state]);
}

static void write_delays(struct scrape *s)
{
    const struct write_tally *tally = meter_writes(s->api->meter, s->sign);
    for (size_t i = 0; i < DELAY_BUCKETS; i++) {
        char bound[16];
        snprintf(bound, sizeof bound, "%g", (double)delay_buckets[i] / SECOND);
        add_sample(s, "_bucket", LABELS("le", bound), (double)tally->within[i]);
    }
    double count = (double)(tally->ends[DELIVERY_SHOWN] + tally->ends[DELIVERY_SENT]);
    add_sample(s, "_bucket", LABELS("le", "+Inf"), count);
    add_sample(s, "_sum", NULL, (double)tally->total_delay / SECOND);
    add_sample(s, "_count", NULL, count);
}

static const struct family families[] = {
    {"ledsignd_build_info", "gauge", OF_DAEMON, "The daemon's version.", .write = write_build},
    {"process_start_time_seconds", "gauge", OF_DAEMON,
     "When the daemon started, in seconds since 1970.", start_time},
    {"ledsignd_store_ok", "gauge", OF_DAEMON, "Whether the state can be saved.",
     .write = write_store},
    {"ledsignd_requests_total", "counter", OF_DAEMON, "Requests answered.",
     .write = write_requests},
    {"ledsignd_log_lines_dropped_total", "counter", OF_DAEMON,
     "Lines dropped because the log was not being read.", log_lines_dropped},

    {"ledsignd_link_up", "gauge", OF_LINK, "Whether the link is up.", link_up},
    {"ledsignd_wire_sent_bytes_total", "counter", OF_LINK, "Bytes sent to the device.", bytes_sent},
    {"ledsignd_wire_received_bytes_total", "counter", OF_LINK, "Bytes received from the device.",
     bytes_received},
    {"ledsignd_wire_busy_seconds_total", "counter", OF_LINK, "Time spent sending.", busy_seconds},
    {"ledsignd_wire_load_ratio", "gauge", OF_LINK,
     "The fraction of about the last ten seconds that was spent sending.", wire_load},
    {"ledsignd_recoveries_total", "counter", OF_LINK,
     "Times that the daemon had to recover from a fault of the device.", .write = write_recoveries},
    {"ledsignd_raw_turns_total", "counter", OF_LINK,
     "Times that a raw client was given the serial port.", raw_turns},

    {"ledsignd_sign_info", "gauge", OF_SIGN, "The sign's link, driver and device.",
     .write = write_sign},
    {"ledsignd_writes_total", "counter", OF_SIGN, "Writes, by how they ended.",
     .write = write_ends},
    {"ledsignd_delivery_delay_seconds", "histogram", OF_SIGN,
     "Time from accepting a write until it was shown or sent.", .write = write_delays},
    {"ledsignd_queue_depth", "gauge", OF_SIGN, "Steps in the effect queue.", queue_depth},
    {"ledsignd_pages", "gauge", OF_SIGN, "Pages that the sign has.", pages},
    {"ledsignd_messages", "gauge", OF_SIGN, "Messages showing or waiting.", messages},
    {"ledsignd_alerts", "gauge", OF_SIGN, "Firing alerts, as reported by webhooks.",
     .write = write_alerts},
};

static void add_samples(struct scrape *s, const struct sign *sign)
{
    s->sign = sign;
    if (s->family->value)
        add_sample(s, "", NULL, s->family->value(s));
    else
        s->family->write(s);
}

static void add_family(struct scrape *s, const struct family *family)
{
    const struct service *service = s->api->service;
    s->family = family;
    buffer_printf(&s->text, "# HELP %s %s\n# TYPE %s %s\n", family->name, family->help,
                  family->name, family->type);
    if (family->scope == OF_DAEMON) {
        add_samples(s, NULL);
        return;
    }
    for (size_t i = 0; i < service_sign_count(service); i++) {
        const struct sign *sign = service_sign(service, i);
        if (family->scope == OF_SIGN || sign == first_on_link(service, sign))
            add_samples(s, sign);
    }
}

bool handle_get_metrics(struct call *call)
{
    struct scrape scrape = {.api = call->api, .now = call->write.now.mono};
    for (size_t i = 0; i < COUNT_OF(families); i++)
        add_family(&scrape, &families[i]);
    response_set(call->response, STATUS_OK, TYPE_METRICS, scrape.text.data, scrape.text.length);
    buffer_finish(&scrape.text);
    return true;
}
