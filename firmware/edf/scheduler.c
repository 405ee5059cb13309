/* The life of an effect: queued, started, stepped, and then completed or flushed. */
#include "firmware/edf/scheduler.h"

#include <stddef.h>

#include "firmware/edf/bytes.h"
#include "firmware/edf/display.h"
#include "firmware/edf/effects.h"
#include "firmware/edf/firmware.h"
#include "firmware/edf/protocol.h"
#include "firmware/edf/serial.h"

#define US_PER_MS 1000UL

bool fw_effect_running(const struct fw *fw)
{
    return fw->run.request.effect != NULL;
}

/*
 * Assumption: only the effects that the manual marks with a star can run overspeed. Flashing never
 * slows an effect, and scrolling text does not slant.
 */
bool fw_scheduler_flat_out(const struct fw *fw)
{
    return fw_effect_running(fw) && fw->run.cost_ms > fw->run.request.interval * FW_TICK_MS;
}

bool fw_scheduler_holds_dots(const struct fw *fw)
{
    return fw_effect_running(fw) && fw->run.request.effect->algorithm->stops_flashing;
}

void fw_scheduler_allow_flashing(struct fw *fw)
{
    if (fw->flashing || fw->flash_mode == FW_FLASH_MODE_OFF || fw_scheduler_holds_dots(fw))
        return;
    fw->timers[FW_TIMER_FLASH] = (fw->flash_mode - 1) * (FW_TICK_MS * US_PER_MS);
}

/* Assumption: an effect waits one interval before each step, and completes with its last step. */
static void await_step(struct fw *fw)
{
    uint16_t ms = fw->run.request.interval * FW_TICK_MS;
    if (fw_scheduler_flat_out(fw))
        ms = fw->run.cost_ms;
    fw->timers[FW_TIMER_STEP] = ms * US_PER_MS;
}

static void stop(struct fw *fw)
{
    bool held_dots = fw_scheduler_holds_dots(fw);
    fw->run.request.effect = NULL;
    fw->timers[FW_TIMER_STEP] = 0;
    if (held_dots)
        fw_scheduler_allow_flashing(fw);
}

static void complete(struct fw *fw)
{
    const struct fw_request *request = &fw->run.request;
    if (fw_scheduler_flat_out(fw)) {
        fw_serial_acknowledge_with(fw, FW_ACK_OVERSPEED, request->correlator);
        fw_serial_append(fw, request->interval);
    }
    fw_serial_acknowledge_with(fw, FW_ACK_COMPLETE, request->correlator);
    stop(fw);
}

/*
 * Assumption: an effect takes the entry buffer and the sign's size as they are when it starts, even
 * if it was queued earlier.
 */
static void start(struct fw *fw, const struct fw_request *request)
{
    struct fw_run *run = &fw->run;
    const struct fw_algorithm *algorithm = request->effect->algorithm;
    fw_fill(run, 0, sizeof *run);
    run->request = *request;
    run->columns = fw->panels * FW_COLUMNS;
    /* A non-transfer effect has no use for this copy, but neither can anyone tell. */
    fw_copy(&fw->holding, &fw->entry, sizeof fw->holding);
    if (algorithm->stops_flashing)
        fw_display_stop_flashing(fw);

    run->steps = algorithm->start(fw, request->effect);
    if (run->steps == 0)
        complete(fw);
    else
        await_step(fw);
}

static void start_queued(struct fw *fw)
{
    if (!fw->queued.effect || fw_effect_running(fw))
        return;
    /* The sign may have shrunk while it waited. */
    if (fw->id <= fw->panels)
        start(fw, &fw->queued);
    fw->queued.effect = NULL;
}

void fw_scheduler_submit(struct fw *fw, const struct fw_request *request)
{
    if (!fw_effect_running(fw)) {
        start(fw, request);
    } else if (!fw->queued.effect) {
        fw->queued = *request;
        fw_serial_acknowledge_with(fw, FW_ACK_QUEUED, request->correlator);
    } else {
        fw_serial_acknowledge_with(fw, FW_ACK_IGNORED, request->correlator);
    }
}

void fw_scheduler_step(struct fw *fw)
{
    struct fw_run *run = &fw->run;
    const struct fw_effect *effect = run->request.effect;
    effect->algorithm->step(fw, effect, run->step);
    if (++run->step < run->steps) {
        await_step(fw);
        return;
    }
    complete(fw);
    start_queued(fw);
    fw_serial_release_if_idle(fw);
}

/*
 * Assumption: if a flush lets a waiting request for the bus through, the flush is acknowledged
 * first. A resync that leaves a scroll running spoils it, because the remaining steps move the
 * redrawn picture.
 */
void fw_scheduler_flush(struct fw *fw, uint8_t flags)
{
    if (flags & FW_FLUSH_QUEUED)
        fw->queued.effect = NULL;
    if (flags & FW_FLUSH_RUNNING)
        stop(fw);
    if (flags & FW_FLUSH_RESYNC) {
        fw_display_stop_flashing(fw);
        fw_display_repaint(fw);
        fw_scheduler_allow_flashing(fw);
    }
    start_queued(fw);
    if (flags & FW_FLUSH_ACKNOWLEDGE)
        fw_serial_acknowledge(fw, FW_ACK_FLUSHED);
    if (!fw->flush_keeps_bus)
        fw_serial_release_if_idle(fw);
}
