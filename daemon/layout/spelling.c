/* Other ways to write a character that a sign lacks. */
#include "daemon/layout/spelling.h"

#include <utf8proc.h>

#include "daemon/base/memory.h"

/* Any of the characters in `from` may be written as `to`. */
struct rule {
    const uint32_t *from, *to;
};

/* Each of the first string has the shape of the one in the same place in the second. */
static const struct rule twins[] = {
    {U"АВЕКМНОРСТХЅІЈҮЁЇГФӒӦӔ", U"ABEKMHOPCTXSIJYËÏΓΦÄÖÆ"},
    {U"аеорсухѕіјһёїӓӧӕ", U"aeopcyxsijhëïäöæ"},
    {U"ΑΒΕΖΗΙΚΜΝΟΡΤΥΧΪΫ", U"ABEZHIKMNOPTYXÏŸ"},
    {U"ονόμβϕϵ", U"ovóµßφε"},
};

static const struct rule look_alikes[] = {
    {U"‘’‚‛′ʹʻʼˈ´΄", U"'"}, {U"“”„‟″ʺ", U"\""}, {U"‐‑‒–—―−⁃➖", U"-"}, {U"…", U"..."},
    {U"Ĳ", U"IJ"},          {U"ĳ", U"ij"},      {U"ŉ", U"'n"},         {U"‹⟨〈", U"<"},
    {U"›⟩〉", U">"},        {U"⁄∕", U"/"},      {U"∗⁎", U"*"},         {U"∣ǀ¦", U"|"},
    {U"∶", U":"},           {U"∼˜〜", U"~"},    {U"ˆ", U"^"},          {U"•⋅・", U"∙"},
    {U"˚", U"°"},           {U"℃", U"°C"},      {U"℉", U"°F"},         {U"∑", U"Σ"},
    {U"━", U"─"},           {U"┃", U"│"},       {U"╭┏", U"┌"},         {U"╮┓", U"┐"},
    {U"╰┗", U"└"},          {U"╯┛", U"┘"},      {U"❗❕", U"!"},       {U"❓❔", U"?"},
    {U"、", U","},          {U"。", U"."},
};

/* Letters are in lower case only, and without the accents that Unicode can take off them. */
static const struct rule transliterations[] = {
    /* clang-format off */
    {U"æǽ", U"ae"}, {U"œ", U"oe"}, {U"ß", U"ss"}, {U"þ", U"th"}, {U"ðđɗ", U"d"}, {U"ħ", U"h"},
    {U"ıɨ", U"i"}, {U"ȷ", U"j"}, {U"łŀ", U"l"}, {U"ŋ", U"ng"}, {U"øɔ", U"o"}, {U"ŧ", U"t"},
    {U"əɛ", U"e"}, {U"ĸƙ", U"k"}, {U"ƒ", U"f"}, {U"ɓ", U"b"}, {U"µ", U"u"},

    {U"α", U"a"}, {U"β", U"v"}, {U"γ", U"g"}, {U"δ", U"d"}, {U"ε", U"e"}, {U"ζ", U"z"},
    {U"ηι", U"i"}, {U"θ", U"th"}, {U"κ", U"k"}, {U"λ", U"l"}, {U"μ", U"m"}, {U"ν", U"n"},
    {U"ξ", U"x"}, {U"οω", U"o"}, {U"π", U"p"}, {U"ρ", U"r"}, {U"σς", U"s"}, {U"τ", U"t"},
    {U"υ", U"y"}, {U"φ", U"f"}, {U"χ", U"ch"}, {U"ψ", U"ps"},

    {U"аә", U"a"}, {U"б", U"b"}, {U"в", U"v"}, {U"гґ", U"g"}, {U"д", U"d"}, {U"еэ", U"e"},
    {U"ж", U"zh"}, {U"з", U"z"}, {U"иі", U"i"}, {U"йы", U"y"}, {U"к", U"k"}, {U"л", U"l"},
    {U"м", U"m"}, {U"н", U"n"}, {U"оө", U"o"}, {U"п", U"p"}, {U"р", U"r"}, {U"с", U"s"},
    {U"т", U"t"}, {U"уүұ", U"u"}, {U"ф", U"f"}, {U"х", U"kh"}, {U"ц", U"ts"}, {U"ч", U"ch"},
    {U"ш", U"sh"}, {U"щ", U"shch"}, {U"ъь", U"'"}, {U"ю", U"yu"}, {U"я", U"ya"}, {U"є", U"ye"},
    {U"ї", U"yi"}, {U"ђ", U"dj"}, {U"ѕџ", U"dz"}, {U"ј", U"j"}, {U"љ", U"lj"}, {U"њ", U"nj"},
    {U"ћ", U"c"}, {U"ғ", U"gh"}, {U"қ", U"q"}, {U"ң", U"ng"}, {U"һ", U"h"},

    {U"€", U"EUR"}, {U"£", U"GBP"}, {U"¥", U"JPY"}, {U"¢", U"c"}, {U"₹", U"INR"}, {U"₽", U"RUB"},
    {U"₴", U"UAH"}, {U"₩", U"KRW"}, {U"₺", U"TRY"}, {U"₪", U"ILS"}, {U"₫", U"VND"}, {U"₱", U"PHP"},
    {U"₦", U"NGN"}, {U"฿", U"THB"}, {U"₿", U"BTC"}, {U"₸", U"KZT"}, {U"₧", U"Pts"}, {U"¤", U"$"},

    {U"→➡➔➜⟶", U"->"}, {U"←⬅⟵", U"<-"}, {U"↑⬆▲△🔺🔼", U"^"}, {U"↓⬇▼▽🔻🔽", U"v"},
    {U"↔", U"<->"}, {U"↕", U"^v"}, {U"⇒", U"=>"}, {U"⇐", U"<="}, {U"↗↙📈", U"/"}, {U"↘↖📉", U"\\"},
    {U"▶►▸❯", U">"}, {U"◀◄◂❮", U"<"}, {U"«", U"<<"}, {U"»", U">>"}, {U"↵⏎", U"<-'"},

    {U"°", U"deg"}, {U"×✕", U"x"}, {U"÷", U"/"}, {U"±", U"+/-"}, {U"≤", U"<="}, {U"≥", U">="},
    {U"≠", U"!="}, {U"≈", U"~"}, {U"≡═", U"="}, {U"∞", U"inf"}, {U"√", U"sqrt"}, {U"‰", U"o/oo"},
    {U"∆", U"D"}, {U"¬", U"not"}, {U"¡", U"!"}, {U"¿", U"?"}, {U"·", U"."}, {U"§", U"S"},
    {U"¶", U"P"}, {U"©", U"(c)"}, {U"®", U"(R)"}, {U"†✚➕", U"+"}, {U"¯─", U"-"}, {U"│║", U"|"},
    {U"⁰", U"^0"}, {U"¹", U"^1"}, {U"²", U"^2"}, {U"³", U"^3"}, {U"⁴", U"^4"}, {U"⁵", U"^5"},
    {U"⁶", U"^6"}, {U"⁷", U"^7"}, {U"⁸", U"^8"}, {U"⁹", U"^9"}, {U"ⁿ", U"^n"}, {U"⁻", U"^-"},
    {U"┌┐└┘├┤┬┴┼╔╗╚╝╠╣╦╩╬", U"+"}, {U"█▓▒■▊▉▋▌▐▀▆▇⏹⬛", U"#"}, {U"▁▂", U"_"}, {U"▃▄▅", U"="},
    {U"▏▎▍", U"|"}, {U"░", U":"}, {U"∙●★☆⭐🌟✨◆❄⚫🔵", U"*"}, {U"○◯◦□☐⚪⬜", U"o"},

    {U"✓✔✅☑🆗", U"OK"}, {U"✗✘✖❌❎☒⛔🚫🛑", U"X"}, {U"⚠🚨🔔⚡", U"!"}, {U"ℹⓘ", U"(i)"},
    {U"🔴🟥", U"(R)"}, {U"🟢🟩", U"(G)"}, {U"🟡🟨🟠🟧", U"(Y)"}, {U"♥♡❤💚💛💙", U"<3"},
    {U"☺🙂😊😀😃😄😁", U":)"}, {U"☹🙁😞😢", U":("}, {U"😐", U":|"}, {U"😉", U";)"},
    {U"👍", U"+1"}, {U"👎", U"-1"}, {U"⏸", U"||"}, {U"⌛⏳", U"..."}, {U"✉📧", U"mail"},
    {U"☎📞", U"tel"}, {U"🔥", U"fire"}, {U"🔒", U"lock"}, {U"🔓", U"open"}, {U"☀🌞", U"sun"},
    {U"☁⛅", U"cloud"}, {U"🌧☔", U"rain"}, {U"☾🌙", U"moon"}, {U"💧", U"wet"}, {U"🌡", U"T"},
    {U"🔋", U"bat"}, {U"🪫", U"low"}, {U"📶", U"net"}, {U"⌂🏠", U"home"}, {U"🕒⏰⏱⌚", U"time"},
    {U"♪♫🎵", U"~"}, {U"👤", U"@"}, {U"🎉", U"\\o/"},
    /* clang-format on */
};

static const uint32_t *find(const uint32_t *text, uint32_t ch)
{
    for (; *text; text++) {
        if (*text == ch)
            return text;
    }
    return NULL;
}

static const uint32_t *apply(const struct rule *rules, size_t count, uint32_t ch)
{
    for (size_t i = 0; i < count; i++) {
        if (find(rules[i].from, ch))
            return rules[i].to;
    }
    return NULL;
}

uint32_t spelling_twin(uint32_t ch)
{
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        const uint32_t *found = find(twins[i].from, ch);
        if (found)
            return twins[i].to[found - twins[i].from];
    }
    return 0;
}

const uint32_t *spelling_look_alike(uint32_t ch)
{
    return apply(look_alikes, COUNT_OF(look_alikes), ch);
}

bool is_greek_or_cyrillic(uint32_t ch)
{
    return (ch >= U'Ͱ' && ch <= U'ԯ') || (ch >= U'ἀ' && ch <= U'ῼ');
}

static bool append(uint32_t text[SPELLING_SIZE], size_t *length, uint32_t ch)
{
    if (*length == SPELLING_SIZE - 1)
        return false;
    text[(*length)++] = ch;
    return true;
}

static bool spell(uint32_t ch, uint32_t text[SPELLING_SIZE], size_t *length);

static bool spell_all(const uint32_t *parts, uint32_t text[SPELLING_SIZE], size_t *length)
{
    for (; *parts; parts++) {
        if (!spell(*parts, text, length))
            return false;
    }
    return true;
}

/* Accented letters, ligatures, and wide or bold forms, by what Unicode says they are made of. */
static bool spell_by_parts(uint32_t ch, uint32_t text[SPELLING_SIZE], size_t *length)
{
    utf8proc_int32_t parts[SPELLING_SIZE] = {0};
    utf8proc_ssize_t count =
        utf8proc_decompose_char((utf8proc_int32_t)ch, parts, SPELLING_SIZE - 1,
                                UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK, NULL);
    return count > 0 && count < SPELLING_SIZE && (uint32_t)parts[0] != ch &&
           spell_all((const uint32_t *)parts, text, length);
}

static bool spell(uint32_t ch, uint32_t text[SPELLING_SIZE], size_t *length)
{
    if (ch >= ' ' && ch <= '~')
        return append(text, length, ch);

    uint32_t lower = (uint32_t)utf8proc_tolower((utf8proc_int32_t)ch);
    const uint32_t *parts = apply(transliterations, COUNT_OF(transliterations), lower);
    if (!parts && !(parts = spelling_look_alike(ch)))
        return spell_by_parts(ch, text, length);

    size_t first = *length;
    if (!spell_all(parts, text, length))
        return false;
    if (lower != ch)
        text[first] = (uint32_t)utf8proc_toupper((utf8proc_int32_t)text[first]);
    return true;
}

bool spelling_transliterate(uint32_t ch, uint32_t text[SPELLING_SIZE])
{
    size_t length = 0;
    bool spelt = spell(ch, text, &length);
    text[length] = 0;
    return spelt;
}
