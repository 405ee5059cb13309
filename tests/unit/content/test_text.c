/* Any text: normalising, controls, colours, and the forms that a character can fall back to. */
#include "tests/unit/content/rig.h"

#include <utf8proc.h>

#include "daemon/base/buffer.h"
#include "daemon/content/drawing.h"

static void assert_shown(struct rig *rig, const char *text, const char *lines, const char *warning)
{
    rig_show_text(rig, text);
    assert_lines(rig, lines);
    assert_warning(rig, warning);
}

static void assert_drawn(struct rig *rig, const char *text, const char *rows)
{
    rig_show_text(rig, text);
    assert_json(dots_describe(rig_cell(rig, 0, 0)->dots, 7), rows);
}

RIG_TEST(symbols_are_literal)
{
    assert_shown(rig, "50% + a&b=%41 <b>{x}\\n", "50% + a&b=%41 <b>{x}\\n", NULL);
}

RIG_TEST(composed_and_decomposed_accents_come_from_the_rom)
{
    assert_shown(rig, "Crème 4°C\r\nNoël\r\n", "Crème 4°C|Noël", NULL);
    assert_shown(rig, "\uFEFFCre\u0300me\rNoe\u0308l", "Crème|Noël", NULL);
    assert_int_equal(rig_cell(rig, 2, 0)->ch, 0xE8);
    assert_int_equal(rig_cell(rig, 2, 0)->flags, 0);
}

RIG_TEST(typographic_punctuation_becomes_plain)
{
    assert_shown(rig, "„Don’t — wait…”\u2009−3", "\"Don't - wait...\" -3", "'…' as '...'");
}

RIG_TEST(what_the_rom_lacks_is_drawn_as_itself)
{
    assert_shown(rig, "Győr Şile Đà 9₴ ← ⚠", "Győr Şile Đà 9₴ ← ⚠", NULL);
    assert_int_equal(rig_cell(rig, 2, 0)->flags, CELL_DRAWN);
    assert_int_equal(rig_cell(rig, 11, 0)->flags, 0);
}

RIG_TEST(without_user_glyphs_it_is_transliterated)
{
    rig_use(rig, &plain_sign, 40, 1);
    assert_shown(rig, "Győr Şile Łask 9€ ← ✅", "Gyor Sile Lask 9EUR <- OK", "'€' as 'EUR'");
    assert_shown(rig, "Straße Œuvre ﬁn Ａ𝐛", "Strasse Oeuvre fin Ab", "'ß' as 'ss'");
    assert_shown(rig, "Щука и сом", "Shchuka i som", "cannot show");
    assert_shown(rig, "Ψυχή μου", "Psychi moy", "cannot show");
    assert_shown(rig, "ΤΑΧΙ", "TAXI", "look-alikes");
}

RIG_TEST(transliteration_does_not_change_a_quantity)
{
    rig_use(rig, &plain_sign, 60, 1);
    assert_shown(rig, "21°C 90° 5μs 7µm 1kΩ 10³ 1½ ¼", "21C 90deg 5us 7um 1kOhm 10^3 1 1/2 1/4",
                 "replaced");
}

RIG_TEST(letters_shaped_like_latin_ones_spend_no_user_glyph)
{
    assert_shown(rig, "Море", "Mope", "'р' as 'p'");
    assert_shown(rig, "Ждём", "Ждëм", "'ё' as 'ë'");
    assert_shown(rig, "Ωπλή", "Ωπλή", NULL);
}

RIG_TEST(accents_are_put_on_letters)
{
    assert_drawn(rig, "Ž", "['.#.#.', '..#..', '#####', '...#.', '..#..', '.#...', '#####']");
    assert_drawn(rig, "Ḑ", "['####.', '#...#', '#...#', '#...#', '####.', '..#..', '.##..']");
    assert_drawn(rig, "ő", "['.#..#', '#..#.', '.....', '.###.', '#...#', '#...#', '.###.']");
    assert_drawn(rig, "ệ", "['.###.', '.###.', '#...#', '#####', '#....', '.####', '..#..']");
    assert_drawn(rig, "x\u0304", "['#####', '.....', '#...#', '.#.#.', '..#..', '.#.#.', '#...#']");
    assert_warning(rig, NULL);
}

/* Fails unless each is in the ROM, has a twin there, or is drawn, and has a spelling in ASCII. */
static void assert_covered(struct rig *rig, uint32_t first, uint32_t last)
{
    for (uint32_t ch = first; ch <= last; ch++) {
        if (!utf8proc_isupper(ch) && !utf8proc_islower(ch))
            continue;
        struct buffer text = {0};
        buffer_add_utf8(&text, ch);
        rig_use(rig, &lcd_sign, 8, 1);
        rig_show_text(rig, buffer_text(&text));
        if (!(rig_cell(rig, 0, 0)->flags & CELL_DRAWN))
            assert_warning(rig, "look-alikes");
        rig_use(rig, &plain_sign, 8, 1);
        rig_show_text(rig, buffer_text(&text));
        assert_int_not_equal(rig_cell(rig, 0, 0)->ch, '?');
        buffer_finish(&text);
    }
}

RIG_TEST(whole_alphabets_are_covered)
{
    assert_covered(rig, U'À', U'ž');
    assert_covered(rig, U'Ǎ', U'ǜ');
    assert_covered(rig, U'Ș', U'ț');
    assert_covered(rig, U'Ạ', U'ỹ');
    assert_covered(rig, U'Ά', U'ώ');
    assert_covered(rig, U'Ѐ', U'џ');
}

RIG_TEST(a_cluster_is_one_character)
{
    assert_shown(rig, "✔\uFE0F👍🏽co\u00ADop\u200B", "✔👍coop", NULL);
    assert_shown(rig, "👩\u200D👩\u200D👧日", "??", "'日' as '?'");
    assert_shown(rig, "🇳🇱🇧🇪🇱🇺", "NLBELU", "'🇧🇪' as 'BE'");
    assert_shown(rig, "1\uFE0F\u20E3", "1", "as '1'");
    assert_shown(rig, "z\u0351\u0352\u0353\u0354\u0355!", "z!", "as 'z'");
}

RIG_TEST(coloured_discs_keep_their_meaning)
{
    assert_shown(rig, "🔴a🟢", "🔴a🟢", NULL);
    assert_colors(rig, 0, "ryg");
    rig_use(rig, &lcd_sign, 20, 1);
    assert_shown(rig, "🔴a🟢", "(R)a(G)", "replaced");
}

RIG_TEST(ansi_colours_become_colours)
{
    assert_shown(rig, "2 \033[01;31m\033[Kbad\033[m\033[K ok", "2 bad ok", NULL);
    assert_colors(rig, 0, "y rrr yy");
    rig_show_text(rig, "\033[92ma\033[39mb\033[38;5;196mc\033[38;2;0;200;0md\033[48;5;31;1me"
                       "\033[38:2::255:0:0mf\033(B\033[mg\033[37mh");
    assert_colors(rig, 0, "gyrggryy");
    assert_warning(rig, NULL);
    rig_show(rig, "{'text': 'a\\u001b[31mb\\nc\\u001b[0md', 'color': 'green'}");
    assert_colors(rig, 0, "gr");
    assert_colors(rig, 1, "rg");
    assert_shown(rig, "\033[34mx", "x", "blue is shown as green");
}

RIG_TEST(other_sequences_and_controls_are_dropped)
{
    rig_show(rig, "{'text': 'x\\u0000\\u00121\\u000e\\u007f\\u009by'}");
    assert_lines(rig, "x1y");
    assert_warning(rig, "Control characters");
    assert_shown(rig, "a\033[2J\033[?25lb\033]0;title\ac\033", "abc", "Escape sequences");
    assert_shown(rig, "\033]8;;http://x\033\\link\033]8;;\033\\", "link", "Escape sequences");
    assert_shown(rig, "a\033]never ended\nb", "a|b", "Escape sequences");
    assert_shown(rig, "a\tb", "a b", NULL);
}

RIG_TEST(when_user_glyphs_run_short_the_letters_give_way)
{
    rig_put_glyph(rig, "logo", "{'rows': [1, 2, 3, 4, 5, 6, 7]}");
    const char *content = "{'lines': [['łżż€', {'bar': 0.2, 'width': 1}, {'glyph': 'logo'}]]}";
    static const char *const by_glyphs[] = {"lzzE *", "lzzE▎*", "lzz€▎*", "lżż€▎*", "łżż€▎*"};
    for (int glyphs = 1; glyphs <= 5; glyphs++) {
        rig->sign.user_glyphs = glyphs;
        rig_show(rig, content);
        assert_lines(rig, by_glyphs[glyphs - 1]);
        assert_int_equal(rig_cell(rig, 5, 0)->flags, CELL_DRAWN);
        assert_warning(rig, glyphs < 5 ? "'ł' as 'l'" : NULL);
    }
}

RIG_TEST(each_screen_has_the_user_glyphs_to_itself)
{
    rig_use(rig, &rich_sign, 8, 1);
    rig->sign.user_glyphs = 2;
    assert_shown(rig, "łż\nőű", "łż|őű", NULL);
}

RIG_TEST(a_ticker_shares_them_only_between_neighbours)
{
    rig_use(rig, &rich_sign, 8, 1);
    rig->sign.user_glyphs = 1;
    rig_show(rig, "{'text': 'ł...............ż............x', 'overflow': 'scroll'}");
    assert_warning(rig, NULL);
    rig_show(rig, "{'text': 'łł..............ż', 'overflow': 'scroll'}");
    assert_lines(rig, "łł..............z"); /* its end is followed by its start */
}

RIG_TEST(many_substitutions_make_one_warning)
{
    struct buffer text = {0};
    for (uint32_t ch = U'一'; ch < U'一' + 500; ch++)
        buffer_add_utf8(&text, ch);
    rig_show_text(rig, buffer_text(&text));
    buffer_finish(&text);
    assert_int_equal(json_array_size(rig->warnings), 1);
    assert_warning(rig, " more");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_RIG(symbols_are_literal),
        WITH_RIG(composed_and_decomposed_accents_come_from_the_rom),
        WITH_RIG(typographic_punctuation_becomes_plain),
        WITH_RIG(what_the_rom_lacks_is_drawn_as_itself),
        WITH_RIG(without_user_glyphs_it_is_transliterated),
        WITH_RIG(transliteration_does_not_change_a_quantity),
        WITH_RIG(letters_shaped_like_latin_ones_spend_no_user_glyph),
        WITH_RIG(accents_are_put_on_letters),
        WITH_RIG(whole_alphabets_are_covered),
        WITH_RIG(a_cluster_is_one_character),
        WITH_RIG(coloured_discs_keep_their_meaning),
        WITH_RIG(ansi_colours_become_colours),
        WITH_RIG(other_sequences_and_controls_are_dropped),
        WITH_RIG(when_user_glyphs_run_short_the_letters_give_way),
        WITH_RIG(each_screen_has_the_user_glyphs_to_itself),
        WITH_RIG(a_ticker_shares_them_only_between_neighbours),
        WITH_RIG(many_substitutions_make_one_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
