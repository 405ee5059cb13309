/* Puts an EDC's traffic into words, for the trace. */
#include "daemon/drivers/edc/state.h"
#include "daemon/drivers/phrase.h"

/* Each of these explains the start of the bytes, and returns how many it took. */

static size_t explain_characters(struct edc_format format, const uint8_t *bytes, size_t count,
                                 struct buffer *words)
{
    struct buffer chars = {0};
    struct edc_command command;
    size_t at = 0;
    for (;;) {
        size_t size = edc_decode(format, bytes + at, count - at, &command);
        if (size == 0 || command.code != EDC_WRITE_DISPLAY || command.parameters[0] > UINT8_MAX)
            break;
        buffer_add_byte(&chars, command.parameters[0]);
        at += size;
    }
    buffer_add_text(words, "write-display ");
    phrase_quote(words, chars.data, chars.length);
    buffer_finish(&chars);
    return at;
}

static size_t explain_command(struct edc_format format, const uint8_t *bytes, size_t count,
                              struct buffer *words)
{
    struct edc_command command;
    size_t size = edc_decode(format, bytes, count, &command);
    const struct edc_command_info *info = size ? edc_command_info(command.code) : NULL;
    if (!info && bytes[0] == EDC_PAD) {
        buffer_add_text(words, "pad");
        return 1;
    }
    if (!info) {
        size = size ? size : count;
        phrase_stray(words, size);
        return size;
    }
    if (command.code == EDC_WRITE_DISPLAY && command.parameters[0] <= UINT8_MAX)
        return explain_characters(format, bytes, count, words);

    buffer_add_text(words, info->name);
    for (size_t i = 0; i < info->parameters; i++)
        buffer_printf(words, " %04X", command.parameters[i]);
    return size;
}

static size_t explain_reply(struct edc_format format, const uint8_t *bytes, size_t count,
                            struct buffer *words)
{
    uint16_t version;
    struct edc_model model;
    if (count >= EDC_PADDED_IDENTITY_SIZE && edc_read_padded_identity(format, bytes, &version)) {
        buffer_printf(words, "padded identity, version %04X", version);
        return EDC_PADDED_IDENTITY_SIZE;
    }
    if (count >= EDC_IDENTITY_SIZE && edc_read_identity(format, bytes, &version) &&
        edc_read_version(version, &model)) {
        buffer_printf(words, "identity, version %04X", version);
        return EDC_IDENTITY_SIZE;
    }
    if (count < EDC_WORD_SIZE) {
        phrase_stray(words, count);
        return count;
    }
    uint16_t word = edc_read_word(format, bytes);
    if (word == EDC_NOTIFY_WORD && count >= 2 * (size_t)EDC_WORD_SIZE) {
        buffer_printf(words, "keys %04X", edc_read_word(format, bytes + EDC_WORD_SIZE));
        return 2 * (size_t)EDC_WORD_SIZE;
    }
    buffer_printf(words, "word %04X", word);
    return EDC_WORD_SIZE;
}

void edc_explain(const struct device *device, bool sent, const uint8_t *bytes, size_t count,
                 struct buffer *words)
{
    struct edc_format format = ((const struct edc_device *)device)->format;
    for (size_t at = 0; at < count;) {
        phrase_begin(words);
        at += (sent ? explain_command : explain_reply)(format, bytes + at, count - at, words);
    }
}
