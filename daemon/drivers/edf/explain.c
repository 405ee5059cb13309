/* EDF traffic in words. Commands go by their names in /commands, and numbers are decimal. */
#include "daemon/drivers/edf/explain.h"

#include "daemon/base/scalar.h"
#include "proto/charset.h"
#include "proto/edf_follow.h"
#include "proto/edf_reply.h"

static void add_numbers(struct buffer *words, const uint8_t *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        buffer_printf(words, " %d", bytes[i]);
}

static void add_text(struct buffer *words, const uint8_t *codes, size_t count)
{
    buffer_add_text(words, " \"");
    for (size_t i = 0; i < count; i++) {
        uint32_t ch = charset_decode(&charset_dos, codes[i]);
        if (ch)
            buffer_add_utf8(words, ch);
        else
            buffer_printf(words, "{%d}", codes[i]);
    }
    buffer_add_byte(words, '"');
}

static void add_cells(struct buffer *words, const struct edf_command *command)
{
    uint8_t opcode = command->opcode;
    size_t skipped = opcode == EDF_FILL_TEXT || opcode == EDF_FILL_ATTRIBUTES ? 2 : 1;
    buffer_printf(words, " at %d", command->parameters[0]);
    if (skipped == 2)
        buffer_printf(words, ", %d cell%s of", command->parameters[1],
                      plural(command->parameters[1]));
    else
        buffer_add_byte(words, ':');
    bool text = opcode == EDF_LOAD_TEXT || opcode == EDF_FILL_TEXT;
    (text ? add_text : add_numbers)(words, command->parameters + skipped, command->count - skipped);
}

static void add_effect(struct buffer *words, const struct effect_call *call, uint8_t correlator)
{
    buffer_printf(words, " %s #%d", call->effect->name, correlator);
    if (effect_is_timed(call->effect))
        buffer_printf(words, ", %d ms a step", call->step_ms);
    if (call->effect->kind == EFFECT_NON_TRANSFER)
        buffer_printf(words, ", %d cycle%s", call->cycles, plural(call->cycles));
    if (call->effect->traits & EFFECT_FADES)
        buffer_printf(words, ", from %d to %d", call->from, call->to);
}

static void add_command(struct buffer *words, const struct edf_command *command)
{
    const struct edf_syntax *syntax = edf_syntax(command->opcode);
    struct effect_call call;
    uint8_t correlator;
    if (command->opcode == EDF_FLUSH_EFFECT && edf_read_last(command) == EDF_FLUSH_ACKNOWLEDGE) {
        buffer_add_text(words, "heartbeat");
        return;
    }
    buffer_add_text(words, syntax->name);
    if (syntax->opcode == EDF_PERIPHERAL)
        add_numbers(words, &command->opcode, 1);
    if (edf_read_effect(command, &call, &correlator))
        add_effect(words, &call, correlator);
    else if (command->opcode >= EDF_LOAD_TEXT && command->opcode <= EDF_FILL_TEXT)
        add_cells(words, command);
    else
        add_numbers(words, command->parameters + syntax->magic, command->count - syntax->magic);
}

static void separate(struct buffer *words, size_t start)
{
    if (words->length > start)
        buffer_add_text(words, "; ");
}

static void explain_commands(const uint8_t *bytes, size_t count, struct buffer *words)
{
    struct edf_follower follower = {0};
    size_t start = words->length;
    bool unexplained = false;
    for (size_t i = 0; i < count; i++) {
        unexplained |= bytes[i] != EDF_TERMINATOR && !follower.skipping;
        const struct edf_command *command = edf_follow(&follower, bytes[i]);
        if (!command && !(unexplained && (bytes[i] == EDF_TERMINATOR || i == count - 1)))
            continue;
        separate(words, start);
        if (command)
            add_command(words, command);
        else
            buffer_add_text(words, "not a whole command");
        unexplained = false;
    }
}

static void add_reply(struct buffer *words, const struct edf_reply *reply)
{
    buffer_add_text(words, edf_reply_name(reply->kind));
    if (reply->kind == EDF_REPLY_STATUS)
        buffer_printf(words, " %s%s", reply->data[0] & EDF_STATUS_RUNNING ? "running" : "idle",
                      reply->data[0] & EDF_STATUS_QUEUE_FULL ? ", queue full" : "");
    else if (reply->kind <= EDF_REPLY_PANEL_3)
        add_numbers(words, reply->data, 1);
    else if (reply->kind <= EDF_REPLY_IGNORED || reply->kind == EDF_REPLY_OVERSPEED)
        buffer_printf(words, " #%d", reply->data[0]);
}

static void explain_replies(const uint8_t *bytes, size_t count, struct buffer *words)
{
    struct edf_decoder decoder = {0};
    size_t start = words->length;
    bool in_run = false; /* of bytes that get one word between them */
    for (size_t i = 0; i < count; i++) {
        struct edf_reply reply;
        edf_expect_dump(&decoder, EDF_SET_ROM);
        if (!edf_decode(&decoder, bytes[i], &reply))
            continue;
        bool shapeless = reply.kind >= EDF_REPLY_CHARACTER;
        if (!shapeless || !in_run) {
            separate(words, start);
            if (shapeless)
                buffer_add_text(words, "data or noise");
            else
                add_reply(words, &reply);
        }
        in_run = shapeless;
    }
}

void explain_traffic(bool sent, const uint8_t *bytes, size_t count, struct buffer *words)
{
    (sent ? explain_commands : explain_replies)(bytes, count, words);
}
