/* The route table, and the fields that each route takes. */
#include "api/handlers/handlers.h"
#include "api/hooks/notification.h"
#include "daemon/content/content.h"

#define PER_SIGN true
#define GLOBAL   false

#define FOR_SENDERS .for_senders = true
#define SUBPATHS    .subpaths = true

#define CONTENT content_fields, content_option_fields

#define ITEM_STANDING "id", "state", "showing", "reason", "expires_in"

static const char *const of_page[] = {ITEM_STANDING, "name", "due", "next_due", NULL};
static const char *const of_message[] = {ITEM_STANDING, "alert", NULL};
static const char *const of_value[] = {"age", "name", "stale", NULL};
static const char *const of_glyph[] = {"built_in", "name", NULL};
static const char *const of_settings[] = {"night_next_due", NULL};

static const struct body_shape page = {
    {CONTENT, page_fields}, "text", "lines", .read_only = of_page};
static const struct body_shape rotation = {{rotation_fields}, NULL, "order"};
static const struct body_shape backup = {.open = true, .limit = BACKUP_BODY_LIMIT};
static const struct body_shape message_filter = {{message_filter_fields}};
static const struct body_shape message = {
    {CONTENT, message_fields}, "text", "lines", .read_only = of_message};
static const struct body_shape sequence = {
    {CONTENT, step_fields, sequence_fields}, "text", "steps"};
static const struct body_shape preview = {
    {CONTENT, step_fields, sequence_fields, preview_fields}, "text", "steps"};
static const struct body_shape value = {
    {value_fields}, "value", .numeric = true, .read_only = of_value};
static const struct body_shape values = {.open = true, .numeric = true, .options = values_options};
static const struct body_shape glyph = {{glyph_fields}, "rows", "rows", .read_only = of_glyph};
static const struct body_shape settings = {{settings_fields}, .read_only = of_settings};
static const struct body_shape commands = {{command_fields}, NULL, "commands", .open = true};
static const struct body_shape hook = {{content_option_fields, alert_option_fields},
                                       .foreign = true};
static const struct body_shape notify = {
    {CONTENT, message_fields, notification_fields}, .foreign = true, .sniffed = true};
static const struct body_shape png = {{png_fields}};
static const struct body_shape events = {{event_fields}};
/* Dashboards and links add parameters of their own. */
static const struct body_shape web_page = {{page_query_fields}, .open = true};

const struct route routes[] = {
    {"GET", "/status", handle_get_status, ROUTE_READ, PER_SIGN},
    {"GET", "/events", handle_get_events, ROUTE_READ, PER_SIGN, &events},
    {"GET", "/screen", handle_get_screen, ROUTE_READ, PER_SIGN},
    {"GET", "/screen.txt", handle_get_screen_text, ROUTE_READ, PER_SIGN},
    {"GET", "/screen.png", handle_get_screen_png, ROUTE_READ, PER_SIGN, &png},

    {"PUT", "/text", handle_put_text, ROUTE_WRITE, PER_SIGN, &page},
    {"POST", "/text", handle_put_text, ROUTE_WRITE, PER_SIGN, &page},
    {"DELETE", "/text", handle_delete_text, ROUTE_WRITE, PER_SIGN},
    {"GET", "/pages", handle_list_pages, ROUTE_READ, PER_SIGN},
    {"GET", "/pages/{name}", handle_get_page, ROUTE_READ, PER_SIGN},
    {"PUT", "/pages/{name}", handle_put_page, ROUTE_WRITE, PER_SIGN, &page},
    {"PATCH", "/pages/{name}", handle_patch_page, ROUTE_WRITE, PER_SIGN, &page},
    {"DELETE", "/pages/{name}", handle_delete_page, ROUTE_WRITE, PER_SIGN},

    {"GET", "/rotation", handle_get_rotation, ROUTE_READ, PER_SIGN},
    {"PATCH", "/rotation", handle_patch_rotation, ROUTE_WRITE, PER_SIGN, &rotation},
    {"POST", "/rotation/next", handle_next_page, ROUTE_WRITE, PER_SIGN},
    {"POST", "/rotation/previous", handle_previous_page, ROUTE_WRITE, PER_SIGN},

    {"GET", "/backup", handle_get_backup, ROUTE_READ, PER_SIGN},
    {"PUT", "/backup", handle_put_backup, ROUTE_WRITE, PER_SIGN, &backup},

    {"GET", "/messages", handle_list_messages, ROUTE_READ, PER_SIGN},
    {"POST", "/messages", handle_post_message, ROUTE_WRITE, PER_SIGN, &message, FOR_SENDERS},
    {"DELETE", "/messages", handle_clear_messages, ROUTE_WRITE, PER_SIGN, &message_filter},
    {"GET", "/messages/{id}", handle_get_message, ROUTE_READ, PER_SIGN},
    {"DELETE", "/messages/{id}", handle_delete_message, ROUTE_WRITE, PER_SIGN},

    {"POST", "/hooks/alertmanager", handle_alertmanager, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"PUT", "/hooks/alertmanager", handle_alertmanager, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"POST", "/hooks/grafana", handle_grafana, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"PUT", "/hooks/grafana", handle_grafana, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"POST", "/hooks/uptime-kuma", handle_uptime_kuma, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"PUT", "/hooks/uptime-kuma", handle_uptime_kuma, ROUTE_WRITE, PER_SIGN, &hook, FOR_SENDERS},
    {"POST", "/hooks/notify", handle_notify, ROUTE_WRITE, PER_SIGN, &notify, FOR_SENDERS, SUBPATHS},
    {"PUT", "/hooks/notify", handle_notify, ROUTE_WRITE, PER_SIGN, &notify, FOR_SENDERS, SUBPATHS},
    {"GET", "/hooks/notify", handle_notify, ROUTE_WRITE, PER_SIGN, &notify, FOR_SENDERS, SUBPATHS},

    {"GET", "/values", handle_list_values, ROUTE_READ, PER_SIGN},
    {"PATCH", "/values", handle_patch_values, ROUTE_WRITE, PER_SIGN, &values},
    {"GET", "/values/{name}", handle_get_value, ROUTE_READ, PER_SIGN},
    {"PUT", "/values/{name}", handle_put_value, ROUTE_WRITE, PER_SIGN, &value},
    {"DELETE", "/values/{name}", handle_delete_value, ROUTE_WRITE, PER_SIGN},

    {"GET", "/settings", handle_get_settings, ROUTE_READ, PER_SIGN},
    {"PATCH", "/settings", handle_patch_settings, ROUTE_WRITE, PER_SIGN, &settings},
    {"GET", "/palettes", handle_list_palettes, ROUTE_READ, PER_SIGN},

    {"GET", "/effects", handle_list_effects, ROUTE_READ, PER_SIGN},
    {"GET", "/queue", handle_list_queue, ROUTE_READ, PER_SIGN},
    {"POST", "/queue", handle_enqueue, ROUTE_WRITE, PER_SIGN, &sequence},
    {"DELETE", "/queue", handle_dequeue, ROUTE_WRITE, PER_SIGN},
    {"GET", "/queue/{id}", handle_get_sequence, ROUTE_READ, PER_SIGN},
    {"DELETE", "/queue/{id}", handle_dequeue, ROUTE_WRITE, PER_SIGN},
    {"POST", "/selftest", handle_selftest, ROUTE_WRITE, PER_SIGN},
    {"POST", "/preview", handle_preview, ROUTE_READ, PER_SIGN, &preview},

    {"GET", "/glyphs", handle_list_glyphs, ROUTE_READ, PER_SIGN},
    {"GET", "/glyphs/{name}", handle_get_glyph, ROUTE_READ, PER_SIGN},
    {"PUT", "/glyphs/{name}", handle_put_glyph, ROUTE_WRITE, PER_SIGN, &glyph},
    {"DELETE", "/glyphs/{name}", handle_delete_glyph, ROUTE_WRITE, PER_SIGN},
    {"GET", "/font", handle_get_font, ROUTE_READ, PER_SIGN},

    {"POST", "/commands", handle_commands, ROUTE_WRITE, PER_SIGN, &commands},
    {"GET", "/trace", handle_get_trace, ROUTE_READ, PER_SIGN},
    {"GET", "/keypad", handle_get_keypad, ROUTE_READ, PER_SIGN},
    {"GET", "/raw", handle_get_raw, ROUTE_READ, PER_SIGN},
    {"DELETE", "/raw", handle_delete_raw, ROUTE_WRITE, PER_SIGN},

    {"GET", "/openapi.json", handle_get_openapi, ROUTE_READ, GLOBAL},
    {"GET", "/v1/signs", handle_list_signs, ROUTE_READ, GLOBAL},
    {"GET", "/healthz", handle_get_health, ROUTE_PUBLIC, GLOBAL},
    {"GET", "/metrics", handle_get_metrics, ROUTE_READ, GLOBAL},

    {"GET", "/", handle_get_front_page, ROUTE_PUBLIC, GLOBAL, &web_page},
    {"GET", "/bare", handle_get_bare_page, ROUTE_PUBLIC, GLOBAL, &web_page},
    {"GET", "/www/{name}", handle_get_www_file, ROUTE_PUBLIC, GLOBAL},
    {0},
};
