/* Draws a simulated default sign live at the top of the terminal, with the log below it. */
#pragma once

#include "daemon/service/service.h"

struct viewer;

/* NULL unless standard output is a terminal that can show it. */
struct viewer *viewer_create(uv_loop_t *loop, struct service *service);
/* Gives the terminal back, and is freed as the loop runs on. It takes NULL. */
void viewer_destroy(struct viewer *viewer);
