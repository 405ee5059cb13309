/* The decoder of EDF acknowledgements, against the manual's table. */
#include "proto/edf_reply.h"

#include <string.h>

#include "daemon/base/memory.h"
#include "tests/unit/seeded.h"
#include "tests/unit/unit.h"

enum {
    FULL_DUMP = 2 + 255 * 8 + 1
};

static const struct sample {
    const char *name;
    size_t size;
    uint8_t bytes[4];
} samples[] = {
    {"panel-1-version", 3, {0x00, 0x01, 0x6A}}, {"panel-2-version", 3, {0x00, 0x02, 0x16}},
    {"panel-3-version", 3, {0x00, 0x03, 0xFF}}, {"effect-complete", 3, {0x00, 0x10, 0xE0}},
    {"effect-queued", 3, {0x00, 0x11, 0x01}},   {"effect-ignored", 3, {0x00, 0x12, 0x13}},
    {"flush-complete", 2, {0x00, 0x13}},        {"character-dump", 2, {0x00, 0x20}},
    {"status", 3, {0x00, 0x21, 0x83}},          {"overflow", 2, {0x00, 0x30}},
    {"overspeed", 4, {0x00, 0x31, 0x07, 0x01}}, {"bus-free", 2, {0x00, 0xE0}},
};

/* Feeds bytes, and counts the replies of one kind. */
static int count_kind(struct edf_decoder *decoder, const uint8_t *bytes, size_t size,
                      enum edf_reply_kind kind)
{
    int count = 0;
    struct edf_reply reply;
    for (size_t i = 0; i < size; i++)
        count += edf_decode(decoder, bytes[i], &reply) && reply.kind == kind;
    return count;
}

/* It comes with its last byte, and nothing but noise comes sooner. */
static void assert_decodes(struct edf_decoder *decoder, const struct sample *sample, bool noisy)
{
    struct edf_reply reply;
    if (sample->bytes[1] == 0x20)
        edf_expect_dump(decoder, EDF_SET_ROM);
    for (size_t i = 0; i < sample->size - 1; i++) {
        if (edf_decode(decoder, sample->bytes[i], &reply))
            assert_true(noisy && i == 0 && reply.kind == EDF_REPLY_NOISE);
    }
    assert_true(edf_decode(decoder, sample->bytes[sample->size - 1], &reply));
    assert_int_equal(reply.kind, sample->bytes[1]);
    assert_string_equal(edf_reply_name(reply.kind), sample->name);
    assert_memory_equal(reply.data, sample->bytes + 2, sample->size - 2);
}

TEST(each_of_the_12_is_whole_with_its_last_byte_and_no_sooner)
{
    assert_int_equal(COUNT_OF(samples), 12);
    for (size_t i = 0; i < COUNT_OF(samples); i++)
        assert_decodes(&(struct edf_decoder){0}, &samples[i], false);
}

TEST(each_follows_any_other_that_is_cut_at_any_byte)
{
    for (const struct sample *first = samples; first < samples + COUNT_OF(samples); first++) {
        for (size_t cut = 0; cut <= first->size; cut++) {
            for (size_t i = 0; i < COUNT_OF(samples); i++) {
                struct edf_decoder decoder = {0};
                edf_expect_dump(&decoder, EDF_SET_ROM);
                assert_int_equal(count_kind(&decoder, first->bytes, cut, first->bytes[1]),
                                 cut == first->size);
                assert_decodes(&decoder, &samples[i], cut < first->size || first->bytes[1] == 0x20);
            }
        }
    }
}

TEST(the_first_reply_after_any_noise_is_heard)
{
    uint64_t seed = 2;
    for (int round = 0; round < 20000; round++) {
        struct edf_decoder decoder = {0};
        struct edf_reply reply;
        for (int left = seeded_below(&seed, 12); left > 0; left--) {
            int some = samples[seeded_below(&seed, COUNT_OF(samples))].bytes[left % 2];
            edf_decode(&decoder, seeded_below(&seed, 3) ? some : seeded_below(&seed, 256), &reply);
        }
        assert_decodes(&decoder, &samples[round % COUNT_OF(samples)], true);
    }
}

TEST(what_the_table_lacks_is_noise)
{
    static const uint8_t strays[][3] = {
        {0x10, 0x01, 0x13}, /* no 00 */
        {0x00, 0x22, 0x01}, /* reserved */
        {0x00, 0x21, 0x03}, /* a status without its top bit */
        {0x00, 0x20, 0x01}, /* a dump that nobody asked for */
        {0x00, 0xE1, 0x34}, /* an echo */
    };
    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        struct edf_decoder decoder = {0};
        struct edf_reply reply = {0};
        for (size_t at = 0; at < 3; at++) {
            if (edf_decode(&decoder, strays[i][at], &reply))
                assert_int_equal(reply.kind, EDF_REPLY_NOISE);
        }
        assert_int_equal(reply.kind, EDF_REPLY_NOISE);
    }
}

TEST(a_peripherals_message_runs_to_the_next_00)
{
    struct edf_decoder decoder = {0};
    const uint8_t message[] = {0x00, 0xE2, 0x10, 0x01, 0x13};
    assert_int_equal(count_kind(&decoder, message, sizeof message, EDF_REPLY_PERIPHERAL), 4);
    assert_decodes(&decoder, &samples[0], false);
}

/* Blank characters, but for the very last row. Returns the length. */
static size_t make_dump(uint8_t dump[FULL_DUMP], int first, int last, uint8_t last_row)
{
    size_t size = 0;
    dump[size++] = 0x00;
    dump[size++] = 0x20;
    for (int code = first; code <= last; code++, size += 8) {
        memset(dump + size, 0x01, 8);
        dump[size] = code;
    }
    dump[size - 1] = last_row;
    dump[size] = 0;
    for (size_t i = 0; i < size; i++)
        dump[size] -= dump[i];
    return size + 1;
}

TEST(a_dump_is_framed_by_its_length_even_if_its_checksum_is_00)
{
    static const int sets[][3] = {{2, 0x01, 0x1F}, {1, 0x20, 0xFF}, {3, 0x01, 0xFF}};
    int zero_sums = 0;
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        for (int last_row = 0x01; last_row <= 0xFF; last_row += 2) {
            uint8_t dump[FULL_DUMP];
            size_t size = make_dump(dump, sets[i][1], sets[i][2], last_row);
            zero_sums += dump[size - 1] == 0;
            assert_int_equal(edf_dump_length(sets[i][0]), size);

            struct edf_decoder decoder = {0};
            edf_expect_dump(&decoder, sets[i][0]);
            assert_int_equal(count_kind(&decoder, dump, size - 1, EDF_REPLY_CHARACTER),
                             sets[i][2] - sets[i][1] + 1);
            assert_int_equal(count_kind(&decoder, dump + size - 1, 1, EDF_REPLY_DUMP_END), 1);
            assert_decodes(&decoder, &samples[3], false);
        }
    }
    assert_true(zero_sums > 0);
}

TEST(a_dump_with_any_bit_flipped_never_ends_well)
{
    uint8_t dump[FULL_DUMP];
    size_t size = make_dump(dump, 0x01, 0x1F, 0xF9);
    for (size_t bit = 0; bit < 8 * size; bit++) {
        struct edf_decoder decoder = {0};
        edf_expect_dump(&decoder, EDF_SET_USER);
        dump[bit / 8] ^= 1 << bit % 8;
        assert_int_equal(count_kind(&decoder, dump, size, EDF_REPLY_DUMP_END), 0);
        assert_decodes(&decoder, &samples[3], true);
        dump[bit / 8] ^= 1 << bit % 8;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_of_the_12_is_whole_with_its_last_byte_and_no_sooner),
        cmocka_unit_test(each_follows_any_other_that_is_cut_at_any_byte),
        cmocka_unit_test(the_first_reply_after_any_noise_is_heard),
        cmocka_unit_test(what_the_table_lacks_is_noise),
        cmocka_unit_test(a_peripherals_message_runs_to_the_next_00),
        cmocka_unit_test(a_dump_is_framed_by_its_length_even_if_its_checksum_is_00),
        cmocka_unit_test(a_dump_with_any_bit_flipped_never_ends_well),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
