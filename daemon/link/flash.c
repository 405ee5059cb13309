/* Runs the flash clock: toggles DTR on a real port, and tells software panels the rate. */
#include <math.h>

#include "daemon/base/log.h"
#include "daemon/link/internal.h"

static bool drives_dtr(const struct link *link)
{
    return link->flash_source == FLASH_FROM_DTR && link->port->has_dtr;
}

static usec half_period(const struct flash *flash)
{
    return llround(SECOND / (2 * flash->hz));
}

static void set_level(struct link *link, bool high)
{
    if (high != link->flash.high)
        link->port->ops->set_dtr(link->port, high);
    link->flash.high = high;
}

void flash_start(struct link *link)
{
    link->flash.changed = true;
    link->flash.next_edge = NEVER;
    if (drives_dtr(link))
        link->port->ops->set_dtr(link->port, true);
    link->flash.high = true;
}

/* Signs that share a port share its DTR, so the last change wins. */
void flash_note_appearance(struct link *link, struct link_sign *sign,
                           const struct appearance *appearance)
{
    link->flash.changed |= appearance->alarm != sign->alarm;
    sign->alarm = appearance->alarm;
    if (link->flash_source != FLASH_FROM_DTR ||
        (appearance->flash_hz == sign->flash_hz && appearance->flash_hold == sign->flash_hold))
        return;
    sign->flash_hz = appearance->flash_hz;
    sign->flash_hold = link->flash.hold = appearance->flash_hold;
    link->flash.hz = appearance->flash_hz > 0 ? appearance->flash_hz : link->flash_hz;
    link->flash.changed = true;
}

/* A held clock could keep a critical message dark, on any sign of the port. */
static enum flash_hold hold_in_force(const struct link *link)
{
    for (size_t i = 0; i < link->sign_count; i++) {
        if (link->signs[i].alarm)
            return FLASH_RUNNING;
    }
    return link->flash.hold;
}

static void apply_change(struct link *link)
{
    struct flash *flash = &link->flash;
    enum flash_hold hold = hold_in_force(link);
    if (hold != FLASH_RUNNING && !flash->held && !link->simulated)
        log_warning("The setting \"flash_hold\" has stopped DTR on %s: a QUICC-IDM board will "
                    "switch the sign off until the setting is \"running\" again",
                    link->name);
    flash->held = hold != FLASH_RUNNING;
    flash->changed = false;
    mirror_set_flash(link->mirror, link->now, flash->hz, hold);
    if (link->port->ops->set_flash)
        link->port->ops->set_flash(link->port, link->now, flash->hz, hold);

    bool asleep = link->standby.state == STANDBY_ASLEEP;
    if (drives_dtr(link) && !flash->held && !asleep) {
        if (flash->next_edge == NEVER)
            standby_note_power_up(link);
        flash->next_edge = usec_min(flash->next_edge, link->now + half_period(flash));
    } else {
        flash->next_edge = NEVER;
        if (drives_dtr(link))
            set_level(link, hold == FLASH_HELD_ACTIVE && !asleep);
    }
    link_emit_all(link, (struct device_event){DEVICE_TRAFFIC});
}

void flash_run(struct link *link)
{
    struct flash *flash = &link->flash;
    if (flash->changed)
        apply_change(link);
    if (link->now < flash->next_edge)
        return;
    set_level(link, !flash->high);
    /* It keeps its beat after a late wake-up, but does not rush through edges that it missed. */
    flash->next_edge += half_period(flash);
    if (flash->next_edge <= link->now)
        flash->next_edge = link->now + half_period(flash);
}

usec flash_deadline(const struct link *link)
{
    return link->flash.changed ? 0 : link->flash.next_edge;
}

double link_flash_hz(const struct link *link)
{
    return link->flash_hz;
}
