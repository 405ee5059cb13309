/* The log: standard error, with priorities when that is the journal. One call is one line. */
#pragma once

#include <stdint.h>
#include <syslog.h>

/* Leaves out lines less urgent than this syslog priority, at first LOG_INFO. Returns the last. */
int log_set_level(int priority);
/* For whatever shares the log's terminal, so that neither cuts into the other's text. */
struct outlet *log_outlet(void);
/* How many lines the log's reader was too slow for. */
uint64_t log_dropped_lines(void);
/* For the loop's thread only. */
void log_line(int priority, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_error(...)   log_line(LOG_ERR, __VA_ARGS__)
#define log_warning(...) log_line(LOG_WARNING, __VA_ARGS__)
#define log_info(...)    log_line(LOG_INFO, __VA_ARGS__)
#define log_debug(...)   log_line(LOG_DEBUG, __VA_ARGS__)
