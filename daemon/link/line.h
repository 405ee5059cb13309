/* A serial line's settings. This is apart because termios2's header clashes with <termios.h>. */
#pragma once

#include <stdbool.h>

/* Makes it raw, 8N1, with no flow control. Returns the rate that it then has, or -1 with errno. */
int line_set_up(int fd, int baud);
/* Drops what is waiting in both directions. */
void line_flush(int fd);
bool line_is_exclusive(int fd);
void line_set_exclusive(int fd, bool exclusive);
/* False where there are no modem lines, as on a pty. */
bool line_set_dtr(int fd, bool high);
