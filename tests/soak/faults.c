/* The faults that the soak test injects. */
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/link/sim_port.h"
#include "tests/soak/soak.h"

static bool inject(struct soak *soak, enum panel_fault kind, int argument)
{
    return panel_inject(world_panel(&soak->world), soak->world.now.mono, kind, argument);
}

static bool answers(const struct soak *soak)
{
    const struct sign *sign = soak->world.sign;
    return link_capabilities(sign_link(sign), sign_unit(sign))->features & CAN_ACKNOWLEDGE;
}

static bool lose_byte(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_DROP_SENT, soak_random(soak, 60));
}

static bool flip_byte(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_FLIP_SENT, soak_random(soak, 60));
}

static bool lose_reply(struct soak *soak)
{
    return answers(soak) && inject(soak, PANEL_FAULT_DROP_REPLY, soak_random(soak, 12));
}

static bool flip_reply(struct soak *soak)
{
    return answers(soak) && inject(soak, PANEL_FAULT_FLIP_REPLY, soak_random(soak, 12));
}

static bool delay_reply(struct soak *soak)
{
    return answers(soak) &&
           inject(soak, PANEL_FAULT_LATE_REPLY, soak_random_time(soak, 5 * SECOND) / MILLISECOND);
}

static bool make_noise(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_NOISE, 1 + soak_random(soak, 40));
}

static bool overflow(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_OVERFLOW, 0);
}

static bool reboot_all(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_REBOOT, 0);
}

static bool reboot_one(struct soak *soak)
{
    return inject(soak, PANEL_FAULT_REBOOT, 1 + soak_random(soak, SOAK_MAX_SIGNS));
}

static bool plug(struct soak *soak, bool plugged)
{
    sim_port_plug(link_port(sign_link(soak->world.sign)), plugged);
    return true;
}

static bool unplug(struct soak *soak)
{
    return plug(soak, false);
}

static void replug(struct soak *soak)
{
    plug(soak, true);
}

static void power_up(struct soak *soak)
{
    reboot_all(soak);
    replug(soak);
}

static void ignore_reply(struct borrower *client, const uint8_t *bytes, size_t count)
{
    (void)client, (void)bytes, (void)count;
}

static void on_client_ended(struct borrower *client, enum lease_end why)
{
    (void)why;
    CONTAINER_OF(client, struct soak, client)->client_there = false;
}

static bool connect_client(struct soak *soak)
{
    soak->client = (struct borrower){
        .name = "soak", .wait = 30 * SECOND, .receive = ignore_reply, .ended = on_client_ended};
    assert_true(link_borrow(sign_link(soak->world.sign), &soak->client, soak->world.now.mono));
    soak->client_there = true;
    struct bytes raw = soak->scenario->raw;
    borrower_send(&soak->client, (const uint8_t *)raw.data, soak_random(soak, raw.length + 1));
    return true;
}

static void drop_client(struct soak *soak)
{
    if (soak->client_there)
        borrower_leave(&soak->client);
    soak->client_there = false;
}

const struct soak_fault faults[FAULT_COUNT] = {
    {"lost byte", lose_byte},        {"flipped byte", flip_byte},
    {"lost reply byte", lose_reply}, {"flipped reply byte", flip_reply},
    {"late reply", delay_reply},     {"noise", make_noise},
    {"overflow", overflow},          {"reboot", reboot_all},
    {"reboot of one", reboot_one},   {"replug", unplug, replug},
    {"power cut", unplug, power_up}, {"raw client leaves", connect_client, drop_client},
};

const struct soak_fault *soak_fault_begin(struct soak *soak)
{
    soak_fault_end(soak);
    const struct soak_fault *fault;
    do {
        fault = &faults[soak_random(soak, FAULT_COUNT)];
    } while (!fault->begin(soak));

    if (fault->end) {
        soak->fault = fault;
        soak->fault_ends = soak->world.now.mono + soak_random_time(soak, 20 * SECOND);
    }
    return fault;
}

void soak_fault_end(struct soak *soak)
{
    if (soak->fault)
        soak->fault->end(soak);
    soak->fault = NULL;
    soak->fault_ends = NEVER;
}
