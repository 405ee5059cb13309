/* Tracks the effects that a raw client starts, and the state that it changes on the sign. */
#include "daemon/drivers/edf/lease.h"

/* A dump that is slower than its wire is still going on this long after a character. */
#define DUMP_PAUSE (50 * MILLISECOND)

void lease_grant(struct edf_lease *lease, int panels)
{
    *lease = (struct edf_lease){.state = LEASE_GRANTED, .panels = panels};
}

usec lease_quiet_at(const struct edf_lease *lease)
{
    return usec_max(lease->wire_free, lease->deaf_until);
}

usec lease_busy_until(const struct edf_lease *lease)
{
    return usec_max(lease->effect_until, lease->deaf_until);
}

static void note_effect(struct edf_lease *lease, const struct edf_command *command)
{
    struct effect_call call;
    uint8_t correlator;
    if (!edf_read_effect(command, &call, &correlator))
        return;
    lease->correlator = correlator;
    lease->effect_began = usec_max(lease->effect_until, lease_quiet_at(lease));
    lease->effect_until = lease->effect_began;
    if (effect_is_timed(call.effect))
        lease->effect_until += session_effect_allowance(&call, lease->panels);
}

static void note_dump(struct edf_lease *lease, const struct session *session, unsigned sets)
{
    usec length = wire_time(session->baud, edf_dump_length(sets));
    edf_expect_dump(&lease->decoder, sets);
    lease->deaf_until = lease_quiet_at(lease) + length + length / 16;
}

static void note_command(struct edf_lease *lease, const struct session *session,
                         const struct edf_command *command)
{
    const unsigned both = EDF_FLUSH_QUEUED | EDF_FLUSH_RUNNING;
    uint8_t last = edf_read_last(command);
    bool enabled;
    switch (command->opcode) {
    case EDF_TRANSFER_EFFECT:
    case EDF_NON_TRANSFER_EFFECT:
        note_effect(lease, command);
        break;
    case EDF_FLUSH_EFFECT:
        /* An effect whose turn has not come yet starts now, unless it is flushed too. */
        if ((last & both) == both ||
            (last & EDF_FLUSH_RUNNING && lease->effect_began <= lease->wire_free))
            lease->effect_until = usec_min(lease->effect_until, lease->wire_free);
        break;
    case EDF_REBOOT:
        lease->effect_until = 0;
        lease->panels = 1;
        lease->deaf_until = lease_quiet_at(lease) + EDF_BOOT_MS * MILLISECOND;
        break;
    case EDF_REQUEST_ID:
        lease->deaf_until = lease_quiet_at(lease) + EDF_IDENTIFY_MS * MILLISECOND;
        break;
    case EDF_DUMP_CHARACTERS:
        note_dump(lease, session, last & (EDF_SET_ROM | EDF_SET_USER));
        break;
    case EDF_CONFIGURE:
        lease->panels = last <= EDF_MAX_PANELS ? last : lease->panels;
        break;
    case EDF_SCAN_CONTROL:
        edf_read_scan(command, &enabled);
        lease->stopped_scan |= !enabled;
        break;
    case EDF_DEFINE_CHARACTER:
    case EDF_COPY_CHARACTER:
        lease->defined |= (uint32_t)1 << edf_read_character(command);
        break;
    default:
        break;
    }
}

/* The other panels are not heard from, and get a twentieth longer. */
static void note_reply(struct edf_lease *lease, usec now, const struct edf_reply *reply)
{
    if (reply->kind == EDF_REPLY_CHARACTER)
        lease->deaf_until = usec_max(lease->deaf_until, now + DUMP_PAUSE);
    if (reply->kind != EDF_REPLY_COMPLETE || reply->data[0] != lease->correlator)
        return;
    usec lag = lease->panels > 1 ? usec_max(now - lease->effect_began, 0) / 20 : 0;
    lease->effect_until = usec_min(lease->effect_until, now + lag);
}

void lease_overhear(struct edf_lease *lease, const struct session *session, usec now, bool sent,
                    const uint8_t *bytes, size_t count)
{
    lease->wire_free = usec_max(lease->wire_free, now);
    for (size_t i = 0; i < count; i++) {
        struct edf_reply reply;
        if (!sent) {
            if (edf_decode(&lease->decoder, bytes[i], &reply))
                note_reply(lease, now, &reply);
            continue;
        }
        lease->wire_free += wire_time(session->baud, 1);
        const struct edf_command *command = edf_follow(&lease->follower, bytes[i]);
        if (command)
            note_command(lease, session, command);
    }
}
