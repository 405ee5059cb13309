/* Finds a text's encoding from its byte-order mark or declared charset, or else guesses it. */
#include "api/body/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>
#include <utf8proc.h>

#include "daemon/base/memory.h"
#include "daemon/base/scalar.h"
#include "daemon/base/warnings.h"

/* The bytes in the UTF-8 character at `offset`, or 0 if there is none. */
static size_t utf8_length_at(struct slice bytes, size_t offset)
{
    utf8proc_int32_t ch;
    utf8proc_ssize_t length = utf8proc_iterate((const uint8_t *)bytes.data + offset,
                                               (utf8proc_ssize_t)(bytes.length - offset), &ch);
    return length > 0 ? (size_t)length : 0;
}

struct byte_counts {
    size_t wide;  /* UTF-8 characters beyond ASCII */
    size_t stray; /* bytes that are not UTF-8 */
    size_t first_stray;
};

static struct byte_counts count_bytes(struct slice bytes)
{
    struct byte_counts counts = {0};
    for (size_t at = 0; at < bytes.length;) {
        size_t length = utf8_length_at(bytes, at);
        if (length == 0 && counts.stray++ == 0)
            counts.first_stray = at;
        counts.wide += length > 1;
        at += length ? length : 1;
    }
    return counts;
}

/* iconv refuses the five codes that Windows leaves unassigned, and a guess must never fail. */
static uint32_t from_windows_1252(uint8_t byte)
{
    static const uint16_t from_80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178,
    };
    return byte >= 0x80 && byte < 0xA0 ? from_80[byte - 0x80] : byte;
}

static void add_windows_1252(struct slice bytes, bool keep_utf8, struct buffer *out)
{
    for (size_t at = 0; at < bytes.length;) {
        size_t length = keep_utf8 ? utf8_length_at(bytes, at) : 0;
        if (length > 0)
            buffer_add(out, bytes.data + at, length);
        else
            buffer_add_utf8(out, from_windows_1252((uint8_t)bytes.data[at]));
        at += length ? length : 1;
    }
}

static void decode_undeclared(struct slice bytes, struct buffer *out, json_t *warnings)
{
    struct byte_counts counts = count_bytes(bytes);
    if (counts.stray == 0) {
        buffer_add(out, bytes.data, bytes.length);
        return;
    }
    /* Windows text can look like UTF-8 by chance, and UTF-8 can be cut in mid-character. */
    add_windows_1252(bytes, counts.wide > counts.stray, out);
    warnings_add(warnings, "The encoding is not UTF-8, so it was read as Windows-1252. If that is "
                           "wrong, declare a charset in the Content-Type");
}

static bool refuse_bytes(const char *charset, size_t offset, struct problem *problem)
{
    return problem_set(problem, PROBLEM_INVALID,
                       "The text is not valid %s at byte %zu: send it as UTF-8, or declare its "
                       "real charset in the Content-Type",
                       charset, offset + 1);
}

static bool decode_utf8(struct slice bytes, struct buffer *out, struct problem *problem)
{
    struct byte_counts counts = count_bytes(bytes);
    if (counts.stray > 0)
        return refuse_bytes("UTF-8", counts.first_stray, problem);
    buffer_add(out, bytes.data, bytes.length);
    return true;
}

/* Converts all that is left, or with NULL what the converter holds back for a combining mark. */
static bool convert(iconv_t converter, char **in, size_t *in_left, struct buffer *out)
{
    for (;;) {
        char chunk[512], *end = chunk;
        size_t room = sizeof chunk;
        bool done = iconv(converter, in, in_left, &end, &room) != (size_t)-1;
        bool full = !done && errno == E2BIG;
        buffer_add(out, chunk, (size_t)(end - chunk));
        if (!full)
            return done;
    }
}

static bool decode_with_iconv(struct slice bytes, const char *charset, struct buffer *out,
                              struct problem *problem)
{
    /* After a slash, iconv reads options. */
    iconv_t converter = strchr(charset, '/') ? NULL : iconv_open("UTF-8", charset);
    if (!converter || (intptr_t)converter == -1) {
        return problem_set(problem, PROBLEM_WRONG_MEDIA,
                           "The charset \"%s\" is not known: send the text as UTF-8", charset);
    }
    struct buffer converted = {0};
    char *in = (char *)bytes.data;
    size_t left = bytes.length;
    bool ok =
        convert(converter, &in, &left, &converted) && convert(converter, NULL, NULL, &converted);
    iconv_close(converter);
    /* From UCS-4, iconv lets through numbers that are beyond Unicode. */
    ok = ok ? decode_utf8(slice_of(&converted), out, problem)
            : refuse_bytes(charset, bytes.length - left, problem);
    buffer_finish(&converted);
    return ok;
}

/* Moves past a byte-order mark and gives its charset, or NULL if there is none. */
static const char *strip_byte_order_mark(struct slice *bytes)
{
    static const struct {
        struct slice mark;
        const char *charset;
    } marks[] = {
        {{"\xEF\xBB\xBF", 3}, "UTF-8"},    {{"\xFF\xFE\0\0", 4}, "UTF-32LE"},
        {{"\0\0\xFE\xFF", 4}, "UTF-32BE"}, {{"\xFF\xFE", 2}, "UTF-16LE"},
        {{"\xFE\xFF", 2}, "UTF-16BE"},
    };
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        struct slice mark = marks[i].mark;
        if (bytes->length >= mark.length && memcmp(bytes->data, mark.data, mark.length) == 0) {
            *bytes = slice_from(*bytes, mark.length);
            return marks[i].charset;
        }
    }
    return NULL;
}

/* The byte order of UTF-16 with no mark, by where its zeros are. */
static const char *guess_utf16(struct slice bytes)
{
    size_t zeros[2] = {0};
    for (size_t i = 0; i < bytes.length; i++)
        zeros[i % 2] += bytes.data[i] == 0;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

static bool is_among(const char *charset, const char *const names[])
{
    int index;
    return parse_choice(charset, names, &index);
}

bool encoding_decode(struct slice bytes, const char *charset, struct buffer *out, json_t *warnings,
                     struct problem *problem)
{
    /* Senders that say ASCII or Latin-1 mean more than that, as browsers have long assumed. */
    static const char *const unsaid[] = {"", "us-ascii", "ascii", NULL};
    static const char *const western[] = {"windows-1252", "cp1252", "iso-8859-1", "latin1", NULL};
    static const char *const utf8[] = {"utf-8", "utf8", NULL};
    static const char *const utf16[] = {"utf-16", "utf16", NULL};

    const char *marked = strip_byte_order_mark(&bytes);
    if (marked)
        charset = marked;
    else if (is_among(charset, utf16))
        charset = guess_utf16(bytes);

    if (is_among(charset, utf8))
        return decode_utf8(bytes, out, problem);
    if (is_among(charset, unsaid))
        decode_undeclared(bytes, out, warnings);
    else if (is_among(charset, western))
        add_windows_1252(bytes, false, out);
    else
        return decode_with_iconv(bytes, charset, out, problem);
    return true;
}

void encoding_guess(struct slice bytes, const char *charset, struct buffer *out, json_t *warnings)
{
    struct problem ignored;
    if (!encoding_decode(bytes, charset, out, warnings, &ignored))
        decode_undeclared(bytes, out, warnings);
}

json_t *encoding_text(struct slice text)
{
    struct buffer plain = {0};
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] != '\r' || !slice_starts_with(slice_from(text, i), "\r\n"))
            buffer_add_byte(&plain, (uint8_t)text.data[i]);
    }
    json_t *string = json_stringn(buffer_text(&plain), plain.length);
    buffer_finish(&plain);
    return string;
}
