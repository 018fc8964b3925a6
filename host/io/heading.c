#include "io/heading.h"

#include "base/array.h"
#include "base/text.h"
#include "physics/constants.h"

#include <string.h>

#define GEOMETRIC_DENSITY (LIGHT_SQUARED / GRAVITY) /* of 1 cm^-2 */

const unit length_units[] = {{"fm|fermi", 1}, {"cm", 1e13}, {"m", 1e15}, {"pm", 1e3}, {"nm", 1e6}, {0}};
const unit energy_units[] = {{"mev", 1}, {"kev", 1e-3}, {"ev", 1e-6}, {"gev", 1e3}, {"erg", 1 / MEV}, {0}};
const unit number_density_units[] = {{"/fm3", 1}, {"/cm3", 1e-39}, {"/m3", 1e-45}, {0}};
const unit force_units[] = {{"dyn/cm|erg/cm2", 1}, {"n/m", 1e3}, {"mev/fm2", MEV / (FERMI * FERMI)}, {0}};
const unit density_units[] = {{"g/cm3|g/cc|gr/cm3", 1},
                              {"kg/m3", 1e-3},
                              {"mev/fm3", MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"erg/cm3", 1 / LIGHT_SQUARED},
                              {"j/m3", 10 / LIGHT_SQUARED},
                              {"/m2", 1e-4 * GEOMETRIC_DENSITY},
                              {"/km2", 1e-10 * GEOMETRIC_DENSITY},
                              {0}};
const unit pressure_units[] = {{"dyn/cm2|erg/cm3|ba|barye", 1},
                               {"pa|n/m2|j/m3", 10},
                               {"mev/fm3", MEV_PER_CUBIC_FERMI},
                               {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI},
                               {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI},
                               {"/m2", 1e-4 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {"/km2", 1e-10 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {0}};

/* Spells out Greek and superscripts, drops LaTeX's dressing, and lowers the case. */
static void spell_out(const char *written, char out[2 * HEADING_SIZE])
{
    static const char *const swaps[][2] = {{"\\mathrm", ""}, {"\\textrm", ""}, {"\\text", ""},
                                           {"\\rm", ""},     {"\\,", " "},     {"\\varepsilon", "epsilon"},
                                           {"\\times", ""},  {"\u00D7", ""},   {"ρ", "rho"},
                                           {"ϱ", "rho"},     {"Ρ", "rho"},     {"ξ", "xi"},
                                           {"Ξ", "xi"},      {"β", "beta"},    {"Β", "beta"},
                                           {"ε", "epsilon"}, {"ϵ", "epsilon"}, {"Ε", "epsilon"},
                                           {"σ", "sigma"},   {"Σ", "sigma"},   {"⁻", "^-"},
                                           {"⁰", "0"},       {"¹", "^1"},      {"²", "^2"},
                                           {"³", "^3"},      {"⁴", "^4"},      {"⁵", "^5"},
                                           {"₀", "0"},       {"·", " "},       {"dynes", "dyn"},
                                           {"dyne", "dyn"},  {"$", ""},        {"{", ""},
                                           {"}", ""},        {"\\", ""}};
    size_t length = 0;
    while (*written && length < 2 * HEADING_SIZE - 8) {
        size_t i = 0;
        while (i < COUNT_OF(swaps) && strncmp(written, swaps[i][0], strlen(swaps[i][0])) != 0)
            i++;
        if (i == COUNT_OF(swaps)) {
            out[length++] = lower_case(*written++);
            continue;
        }
        memcpy(out + length, swaps[i][1], strlen(swaps[i][1]));
        length += strlen(swaps[i][1]);
        written += strlen(swaps[i][0]);
    }
    out[length] = '\0';
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || c & 0x80;
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads a power such as "^-3", "**2" or "3". It is 1 if there is none. */
static int read_power(const char **from)
{
    int sign = 1, power = 0;
    for (; **from && strchr("^*-+0123456789", **from) && power < 100; ++*from) {
        sign = **from == '-' ? -1 : sign;
        power = is_digit(**from) ? 10 * power + (**from - '0') : power;
    }
    return sign * (power ? power : 1);
}

static void set_spelt_unit(heading *h, const char *from)
{
    from += strspn(from, " [(x");
    h->scale = 1;
    if (!strncmp(from, "10^", 3) || (!strncmp(from, "1e", 2) && !is_letter(from[2]))) {
        from += 2;
        h->scale = pow(10, read_power(&from));
    }
    size_t length = 0;
    h->unit[0] = '\0';
    for (bool divided = false; *from && length < HEADING_SIZE - 8;) {
        if (!is_letter(*from)) {
            divided |= *from++ == '/';
            continue;
        }
        const char *word = from;
        while (is_letter(*from))
            from++;
        int letters = (int)(from - word), power = read_power(&from) * (divided ? -1 : 1);
        length += (size_t)format_into(h->unit + length, HEADING_SIZE - length,
                                      abs(power) == 1 ? "%s%.*s" : "%s%.*s%d",
                                      power < 0 ? "/"
                                      : length  ? " "
                                                : "",
                                      letters, word, abs(power));
    }
}

void heading_set_unit(heading *h, const char *written)
{
    char spelt[2 * HEADING_SIZE];
    spell_out(written, spelt);
    set_spelt_unit(h, spelt);
}

/* Where the unit begins in "r [fm]", "r (fm)", "r / fm", "r in fm" and "r_fm", or else the end. */
static const char *unit_start(const char *spelt)
{
    static const char *const suffixes[] = {"_fm",    " fm",     "_mev",     " mev",    "_kev",
                                           "_g_cm3", "_dyn_cm", "_dyn_cm2", "_mev_fm3"};
    const char *in = strstr(spelt, " in "), *start = spelt + strcspn(spelt, "[(/:");
    if (in && in < start)
        return in;
    for (size_t i = 0; !*start && i < COUNT_OF(suffixes); i++)
        if (has_ending(spelt, suffixes[i]))
            return start - strlen(suffixes[i]);
    return start;
}

heading heading_parse(const char *written)
{
    heading h = {0};
    format_into(h.written, sizeof h.written, "%s", written);
    char spelt[2 * HEADING_SIZE] = "";
    spell_out(written, spelt);
    char *start = spelt + (unit_start(spelt) - spelt);
    size_t length = 0;
    for (const char *c = spelt; c < start && length < HEADING_SIZE - 1; c++)
        if (is_letter(*c) || is_digit(*c))
            h.name[length++] = *c;
    if (*start == '_' && strchr(start + 1, '_'))
        *strchr(start + 1, '_') = '/';
    set_spelt_unit(&h, start + (!strncmp(start, " in ", 4) ? 4 : *start != '\0'));
    return h;
}

double heading_factor(const heading *h, const unit *units)
{
    for (; units->spellings; units++)
        if (word_index(units->spellings, h->unit) >= 0)
            return h->scale * units->size;
    return NAN;
}
