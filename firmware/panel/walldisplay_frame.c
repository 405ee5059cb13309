/* Splits the input of CyberTech wall displays into frames, and reports invalid ones. */
#include "firmware/panel/walldisplay_frame.h"

#include <string.h>

enum {
    START = 0x0D,
    END = 0x0A,
    CHECKSUM_LENGTH = 2,
    TEXT_HEADER = 6, /* the address and "O0001" */
    CONFIGURE_LENGTH = 11,
};

/* Two upper-case hexadecimal digits, or -1. */
static int read_hex(const uint8_t *digits)
{
    int value = 0;
    for (int i = 0; i < 2; i++) {
        if (digits[i] >= '0' && digits[i] <= '9')
            value = value * 16 + digits[i] - '0';
        else if (digits[i] >= 'A' && digits[i] <= 'F')
            value = value * 16 + digits[i] - 'A' + 10;
        else
            return -1;
    }
    return value;
}

static bool is_address(uint8_t byte)
{
    return byte >= 'A' && byte <= 'Y';
}

static bool is_color(uint8_t byte)
{
    return byte == 'R' || byte == 'G' || byte == 'Y' || byte == 'N';
}

static bool begins(const uint8_t *body, size_t length, const char *prefix)
{
    return length >= strlen(prefix) && memcmp(body, prefix, strlen(prefix)) == 0;
}

static void read_text(struct panel_base *base, const uint8_t *body, size_t length,
                      struct wd_frame *frame)
{
    *frame = (struct wd_frame){WD_TEXT, (char)body[0], .all_blink = body[1] == 'K'};
    memset(frame->text, ' ', sizeof frame->text);
    memcpy(frame->text, body + TEXT_HEADER, length - TEXT_HEADER);
    for (int i = 0; i < WD_TEXT_LENGTH; i++) {
        uint8_t code = frame->text[i];
        if ((code < ' ' || code > '~') && code != WD_BLINK_ON && code != WD_BLINK_OFF) {
            panel_base_breach(base, "unknown-character", "the shape of character %02X is not known",
                              code);
            break;
        }
    }
}

bool wd_read_colors(const uint8_t *characters, struct wd_colors *colors)
{
    int blank_time = read_hex(characters + 3);
    int blink_time = read_hex(characters + 5);
    *colors = (struct wd_colors){(char)characters[0], (char)characters[1], (char)characters[2],
                                 blank_time, blink_time};
    return is_color(characters[0]) && is_color(characters[1]) && is_color(characters[2]) &&
           blank_time >= 0 && blink_time >= 0;
}

static bool read_configure(struct panel_base *base, const uint8_t *body, size_t length,
                           struct wd_frame *frame)
{
    if (length != CONFIGURE_LENGTH) {
        panel_base_breach(base, "bad-length", "a colour frame of length %zu, not 11", length);
        return false;
    }
    *frame = (struct wd_frame){WD_CONFIGURE, (char)body[2], .columns = (body[3] - '0') * 8};
    if (is_address(body[2]) && body[3] >= '0' && body[3] <= '3' &&
        wd_read_colors(body + 4, &frame->colors))
        return true;
    panel_base_breach(base, "out-of-range",
                      "a colour frame has a bad address, type, colour or time");
    return false;
}

/* `body` is what stands between the start and the checksum. */
static bool read_body(struct panel_base *base, const uint8_t *body, size_t length,
                      struct wd_frame *frame)
{
    if (is_address(body[0]) &&
        (begins(body + 1, length - 1, "O0001") || begins(body + 1, length - 1, "K0001"))) {
        read_text(base, body, length, frame);
        return true;
    }
    if (begins(body, length, "ZP"))
        return read_configure(base, body, length, frame);
    if (length == 5 && (begins(body, length, "ZD001") || begins(body, length, "ZA001"))) {
        *frame = (struct wd_frame){.kind = body[1] == 'D' ? WD_SHOW : WD_APPEND};
        return true;
    }
    panel_base_breach(base, "unknown-command", "no frame has this address and command");
    return false;
}

static bool read_frame(struct panel_base *base, const uint8_t *bytes, size_t length,
                       struct wd_frame *frame)
{
    if (length <= 1 + CHECKSUM_LENGTH || length > WD_LONGEST_FRAME) {
        panel_base_breach(base, "bad-length", "a frame of length %zu", length + 1);
        return false;
    }
    size_t summed = length - CHECKSUM_LENGTH;
    uint8_t sum = 0;
    for (size_t i = 0; i < summed; i++)
        sum += bytes[i];
    if (read_hex(bytes + summed) != sum) {
        panel_base_breach(base, "bad-checksum", "the checksum should be %02X, in upper case", sum);
        return false;
    }
    return read_body(base, bytes + 1, summed - 1, frame);
}

bool wd_reader_take(struct wd_reader *reader, struct panel_base *base, uint8_t byte,
                    struct wd_frame *frame)
{
    if (byte == START) {
        if (reader->length > 0)
            panel_base_breach(base, "cut-command", "a frame began inside another");
        reader->length = 0;
    } else if (reader->length == 0) {
        panel_base_breach(base, "stray-data", "byte %02X belongs to no frame", byte);
        return false;
    }

    if (byte != END) {
        if (reader->length < WD_LONGEST_FRAME)
            reader->bytes[reader->length] = byte;
        reader->length++;
        return false;
    }
    size_t length = reader->length;
    reader->length = 0;
    if (!read_frame(base, reader->bytes, length, frame))
        return false;
    base->excused = false;
    return true;
}
