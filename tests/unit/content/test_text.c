/* Any text: normalising, controls, colours, and the forms that a character can fall back to. */
#include "tests/unit/content/rig.h"

#include <utf8proc.h>

#include "daemon/base/buffer.h"
#include "daemon/content/drawing.h"

static void assert_shown(struct desk *desk, const char *text, const char *lines,
                         const char *warning)
{
    desk_show_text(desk, text);
    assert_lines(desk, lines);
    assert_warning(desk, warning);
}

static void assert_drawn(struct desk *desk, const char *text, const char *rows)
{
    desk_show_text(desk, text);
    assert_json(dots_describe(desk_cell(desk, 0, 0)->dots, 7), rows);
}

DESK_TEST(symbols_are_literal)
{
    assert_shown(desk, "50% + a&b=%41 <b>{x}\\n", "50% + a&b=%41 <b>{x}\\n", NULL);
}

DESK_TEST(composed_and_decomposed_accents_come_from_the_rom)
{
    assert_shown(desk, "Crème 4°C\r\nNoël\r\n", "Crème 4°C|Noël", NULL);
    assert_shown(desk, "\uFEFFCre\u0300me\rNoe\u0308l", "Crème|Noël", NULL);
    assert_int_equal(desk_cell(desk, 2, 0)->ch, 0xE8);
    assert_int_equal(desk_cell(desk, 2, 0)->flags, 0);
}

DESK_TEST(typographic_punctuation_becomes_plain)
{
    assert_shown(desk, "„Don’t — wait…”\u2009−3", "\"Don't - wait...\" -3", "'…' as '...'");
}

DESK_TEST(what_the_rom_lacks_is_drawn_as_itself)
{
    assert_shown(desk, "Győr Şile Đà 9₴ ← ⚠", "Győr Şile Đà 9₴ ← ⚠", NULL);
    assert_int_equal(desk_cell(desk, 2, 0)->flags, CELL_DRAWN);
    assert_int_equal(desk_cell(desk, 11, 0)->flags, 0);
}

DESK_TEST(without_user_glyphs_it_is_transliterated)
{
    desk_use(desk, &plain_sign, 40, 1);
    assert_shown(desk, "Győr Şile Łask 9€ ← ✅", "Gyor Sile Lask 9EUR <- OK", "'€' as 'EUR'");
    assert_shown(desk, "Straße Œuvre ﬁn Ａ𝐛", "Strasse Oeuvre fin Ab", "'ß' as 'ss'");
    assert_shown(desk, "Щука и сом", "Shchuka i som", "cannot show");
    assert_shown(desk, "Ψυχή μου", "Psychi moy", "cannot show");
    assert_shown(desk, "ΤΑΧΙ", "TAXI", "look-alikes");
}

DESK_TEST(transliteration_does_not_change_a_quantity)
{
    desk_use(desk, &plain_sign, 60, 1);
    assert_shown(desk, "21°C 90° 5μs 7µm 1kΩ 10³ 1½ ¼", "21C 90deg 5us 7um 1kOhm 10^3 1 1/2 1/4",
                 "replaced");
}

DESK_TEST(letters_shaped_like_latin_ones_spend_no_user_glyph)
{
    assert_shown(desk, "Море", "Mope", "'р' as 'p'");
    assert_shown(desk, "Ждём", "Ждëм", "'ё' as 'ë'");
    assert_shown(desk, "Ωπλή", "Ωπλή", NULL);
}

DESK_TEST(accents_are_put_on_letters)
{
    assert_drawn(desk, "Ž", "['.#.#.', '..#..', '#####', '...#.', '..#..', '.#...', '#####']");
    assert_drawn(desk, "Ḑ", "['####.', '#...#', '#...#', '#...#', '####.', '..#..', '.##..']");
    assert_drawn(desk, "ő", "['.#..#', '#..#.', '.....', '.###.', '#...#', '#...#', '.###.']");
    assert_drawn(desk, "ệ", "['.###.', '.###.', '#...#', '#####', '#....', '.####', '..#..']");
    assert_drawn(desk, "x\u0304",
                 "['#####', '.....', '#...#', '.#.#.', '..#..', '.#.#.', '#...#']");
    assert_warning(desk, NULL);
}

/* Fails unless each is in the ROM, has a twin there, or is drawn, and has a spelling in ASCII. */
static void assert_covered(struct desk *desk, uint32_t first, uint32_t last)
{
    for (uint32_t ch = first; ch <= last; ch++) {
        if (!utf8proc_isupper(ch) && !utf8proc_islower(ch))
            continue;
        struct buffer text = {0};
        buffer_add_utf8(&text, ch);
        desk_use(desk, &lcd_sign, 8, 1);
        desk_show_text(desk, buffer_text(&text));
        if (!(desk_cell(desk, 0, 0)->flags & CELL_DRAWN))
            assert_warning(desk, "look-alikes");
        desk_use(desk, &plain_sign, 8, 1);
        desk_show_text(desk, buffer_text(&text));
        assert_int_not_equal(desk_cell(desk, 0, 0)->ch, '?');
        buffer_finish(&text);
    }
}

DESK_TEST(whole_alphabets_are_covered)
{
    assert_covered(desk, U'À', U'ž');
    assert_covered(desk, U'Ǎ', U'ǜ');
    assert_covered(desk, U'Ș', U'ț');
    assert_covered(desk, U'Ạ', U'ỹ');
    assert_covered(desk, U'Ά', U'ώ');
    assert_covered(desk, U'Ѐ', U'џ');
}

DESK_TEST(a_cluster_is_one_character)
{
    assert_shown(desk, "✔\uFE0F👍🏽co\u00ADop\u200B", "✔👍coop", NULL);
    assert_shown(desk, "👩\u200D👩\u200D👧日", "??", "'日' as '?'");
    assert_shown(desk, "🇳🇱🇧🇪🇱🇺", "NLBELU", "'🇧🇪' as 'BE'");
    assert_shown(desk, "1\uFE0F\u20E3", "1", "as '1'");
    assert_shown(desk, "z\u0351\u0352\u0353\u0354\u0355!", "z!", "as 'z'");
}

DESK_TEST(coloured_discs_keep_their_meaning)
{
    assert_shown(desk, "🔴a🟢", "🔴a🟢", NULL);
    assert_colors(desk, 0, "ryg");
    desk_use(desk, &lcd_sign, 20, 1);
    assert_shown(desk, "🔴a🟢", "(R)a(G)", "replaced");
}

DESK_TEST(ansi_colours_become_colours)
{
    assert_shown(desk, "2 \033[01;31m\033[Kbad\033[m\033[K ok", "2 bad ok", NULL);
    assert_colors(desk, 0, "y rrr yy");
    desk_show_text(desk, "\033[92ma\033[39mb\033[38;5;196mc\033[38;2;0;200;0md\033[48;5;31;1me"
                         "\033[38:2::255:0:0mf\033(B\033[mg\033[37mh");
    assert_colors(desk, 0, "gyrggryy");
    assert_warning(desk, NULL);
    desk_show(desk, "{'text': 'a\\u001b[31mb\\nc\\u001b[0md', 'color': 'green'}");
    assert_colors(desk, 0, "gr");
    assert_colors(desk, 1, "rg");
    assert_shown(desk, "\033[34mx", "x", "blue is shown as green");
}

DESK_TEST(other_sequences_and_controls_are_dropped)
{
    desk_show(desk, "{'text': 'x\\u0000\\u00121\\u000e\\u007f\\u009by'}");
    assert_lines(desk, "x1y");
    assert_warning(desk, "Control characters");
    assert_shown(desk, "a\033[2J\033[?25lb\033]0;title\ac\033", "abc", "Escape sequences");
    assert_shown(desk, "\033]8;;http://x\033\\link\033]8;;\033\\", "link", "Escape sequences");
    assert_shown(desk, "a\033]never ended\nb", "a|b", "Escape sequences");
    assert_shown(desk, "a\tb", "a b", NULL);
}

DESK_TEST(when_user_glyphs_run_short_the_letters_give_way)
{
    desk_put_glyph(desk, "logo", "{'rows': [1, 2, 3, 4, 5, 6, 7]}");
    const char *content = "{'lines': [['łżż€', {'bar': 0.2, 'width': 1}, {'glyph': 'logo'}]]}";
    static const char *const by_glyphs[] = {"lzzE *", "lzzE▎*", "lzz€▎*", "lżż€▎*", "łżż€▎*"};
    for (int glyphs = 1; glyphs <= 5; glyphs++) {
        desk->sign.user_glyphs = glyphs;
        desk_show(desk, content);
        assert_lines(desk, by_glyphs[glyphs - 1]);
        assert_int_equal(desk_cell(desk, 5, 0)->flags, CELL_DRAWN);
        assert_warning(desk, glyphs < 5 ? "'ł' as 'l'" : NULL);
    }
}

DESK_TEST(each_screen_has_the_user_glyphs_to_itself)
{
    desk_use(desk, &rich_sign, 8, 1);
    desk->sign.user_glyphs = 2;
    assert_shown(desk, "łż\nőű", "łż|őű", NULL);
}

DESK_TEST(a_ticker_shares_them_only_between_neighbours)
{
    desk_use(desk, &rich_sign, 8, 1);
    desk->sign.user_glyphs = 1;
    desk_show(desk, "{'text': 'ł...............ż.......x', 'overflow': 'scroll'}");
    assert_warning(desk, NULL);
    desk_show(desk, "{'text': 'łł..............ż', 'overflow': 'scroll'}");
    assert_lines(desk, "łł..............z"); /* the last screen is followed by the first */
}

DESK_TEST(many_substitutions_make_one_warning)
{
    struct buffer text = {0};
    for (uint32_t ch = U'一'; ch < U'一' + 500; ch++)
        buffer_add_utf8(&text, ch);
    desk_show_text(desk, buffer_text(&text));
    buffer_finish(&text);
    assert_int_equal(json_array_size(desk->warnings), 1);
    assert_warning(desk, " more");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_DESK(symbols_are_literal),
        WITH_DESK(composed_and_decomposed_accents_come_from_the_rom),
        WITH_DESK(typographic_punctuation_becomes_plain),
        WITH_DESK(what_the_rom_lacks_is_drawn_as_itself),
        WITH_DESK(without_user_glyphs_it_is_transliterated),
        WITH_DESK(transliteration_does_not_change_a_quantity),
        WITH_DESK(letters_shaped_like_latin_ones_spend_no_user_glyph),
        WITH_DESK(accents_are_put_on_letters),
        WITH_DESK(whole_alphabets_are_covered),
        WITH_DESK(a_cluster_is_one_character),
        WITH_DESK(coloured_discs_keep_their_meaning),
        WITH_DESK(ansi_colours_become_colours),
        WITH_DESK(other_sequences_and_controls_are_dropped),
        WITH_DESK(when_user_glyphs_run_short_the_letters_give_way),
        WITH_DESK(each_screen_has_the_user_glyphs_to_itself),
        WITH_DESK(a_ticker_shares_them_only_between_neighbours),
        WITH_DESK(many_substitutions_make_one_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
