/* The handlers that the route table names, by the file that they are in. */
#pragma once

#include "api/route.h"

/* pages.c */
route_handler handle_put_text, handle_delete_text;
route_handler handle_list_pages, handle_get_page, handle_put_page, handle_delete_page;
route_handler handle_patch_page;

/* rotation.c */
route_handler handle_get_rotation, handle_patch_rotation, handle_next_page, handle_previous_page;

/* backup.c */
route_handler handle_get_backup, handle_put_backup;

/* messages.c */
route_handler handle_list_messages, handle_post_message, handle_get_message, handle_delete_message;
route_handler handle_clear_messages;

/* values.c */
extern const struct field values_options[];
route_handler handle_list_values, handle_patch_values;
route_handler handle_get_value, handle_put_value, handle_delete_value;

/* glyphs.c */
route_handler handle_list_glyphs, handle_get_glyph, handle_put_glyph, handle_delete_glyph;
route_handler handle_get_font;

/* settings.c */
route_handler handle_get_settings, handle_patch_settings, handle_list_palettes;

/* queue.c */
route_handler handle_list_effects, handle_list_queue, handle_enqueue, handle_get_sequence;
route_handler handle_dequeue, handle_selftest;

/* preview.c */
extern const struct field preview_fields[];
route_handler handle_preview;

/* www.c */
extern const struct field page_query_fields[];
route_handler handle_get_front_page, handle_get_bare_page, handle_get_www_file;

/* device.c */
extern const struct field command_fields[];
route_handler handle_commands, handle_get_trace, handle_get_keypad;

/* ../hooks/handlers.c */
route_handler handle_alertmanager, handle_grafana, handle_uptime_kuma;

/* ../hooks/notify.c */
route_handler handle_notify;

/* ../metrics/exposition.c */
route_handler handle_get_metrics;

/* ../openapi/handler.c */
route_handler handle_get_openapi;

/* ../raw/handlers.c */
route_handler handle_get_raw, handle_delete_raw;

/* screen.c */
extern const struct field png_fields[];
route_handler handle_get_screen, handle_get_screen_text, handle_get_screen_png;

/* events.c */
extern const struct field event_fields[];
route_handler handle_get_events;

/* status.c */
route_handler handle_get_status, handle_list_signs, handle_get_health;

/*
 * In missing.c. Refuses the call's name with a 404. `known` is a list of objects, which it takes
 * over; a close "name" among them is suggested. It may be NULL.
 */
bool call_refuse_missing(struct call *call, const char *noun, json_t *known);
