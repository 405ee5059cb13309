/* Turns the sign's reply to a command of POST /commands into JSON. */
#include "daemon/base/memory.h"
#include "daemon/drivers/edf/state.h"

static json_t *describe_ids(const struct id_replies *ids)
{
    json_t *panels = json_array();
    for (int panel = 1; panel <= EDF_MAX_PANELS; panel++) {
        if (ids->panels >> (panel - 1) & 1)
            json_array_append_new(
                panels, json_pack("{sisi}", "panel", panel, "version", ids->versions[panel - 1]));
    }
    return json_pack("{so}", "panels", panels);
}

static json_t *describe_status(int panel, int status)
{
    if (status < 0)
        return json_pack("{sisb}", "panel", panel, "answered", false);
    return json_pack("{sisbsbsb}", "panel", panel, "answered", true, "running",
                     status & EDF_STATUS_RUNNING, "queue_full", status & EDF_STATUS_QUEUE_FULL);
}

static json_t *describe_font(const struct device_font *font)
{
    json_t *characters = json_array();
    for (int code = 0; code < (int)COUNT_OF(font->known); code++) {
        if (font->known[code])
            json_array_append_new(characters,
                                  json_pack("{siso}", "code", code, "rows",
                                            dots_describe(font->dots[code], EDF_DOT_ROWS)));
    }
    return json_pack("{so}", "characters", characters);
}

static json_t *describe_bytes(const struct buffer *bytes)
{
    json_t *list = json_array();
    for (size_t i = 0; i < bytes->length; i++)
        json_array_append_new(list, json_integer(bytes->data[i]));
    return json_pack("{so}", "reply", list);
}

json_t *commands_describe_reply(const struct edf *edf, const struct edf_command *command)
{
    const struct session *session = &edf->session;
    switch (edf_syntax(command->opcode)->opcode) {
    case EDF_REQUEST_ID:
        return describe_ids(&session->ids);
    case EDF_REBOOT:
        return describe_ids(&session->known);
    case EDF_POLL:
        return describe_status(edf_read_last(command), session->status);
    case EDF_TRANSFER_EFFECT:
    case EDF_NON_TRANSFER_EFFECT:
        return json_pack("{sisb}", "correlator", session->play.correlator, "completed",
                         !edf->commands.cut);
    case EDF_DUMP_CHARACTERS:
        return describe_font(session->font);
    case EDF_PERIPHERAL:
        return describe_bytes(&session->overheard);
    default:
        return json_object();
    }
}
