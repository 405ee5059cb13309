/*
 * The driver for QEDD9008 panels that run EDF. docs/code/drivers.md says what it sends and
 * assumes. Its parts are:
 *
 *   driver.c    the entry points
 *   dispatch.c  what goes first when several things are due
 *   jobs.c      a job from start to end, by way of canvas, cells, planner and settings
 *   refresh.c   the heartbeat, the refresh and the font
 *   commands*.c the owner's own commands
 *   lease.c     what a raw client leaves behind
 *   session.c   the exchanges on the wire, with search, sync and recovery
 */
#pragma once

#include "daemon/drivers/driver.h"

extern const struct driver edf_driver;
