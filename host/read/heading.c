#include "read/heading.h"

#include "base/array.h"
#include "base/text.h"
#include "physics/constants.h"

#include <string.h>

#define GEOMETRIC_DENSITY (LIGHT_SQUARED / GRAVITY) /* of 1 cm^-2 */
#define GRAMS_PER_CM3 "g/cm3|g/cc|gr/cm3|gm/cm3|gm/cc"

const unit length_units[] = {{"fm|fermi", 1}, {"cm", 1e13}, {"m", 1e15}, {"pm", 1e3},
                             {"nm", 1e6},     {"km", 1e18}, {0}};
const unit volume_units[] = {{"fm3", 1}, {"cm3", 1e39}, {0}};
const unit energy_units[] = {{"mev", 1}, {"kev", 1e-3}, {"ev", 1e-6}, {"gev", 1e3}, {"erg", 1 / MEV}, {0}};
const unit number_density_units[] = {{"/fm3", 1}, {"/cm3", 1e-39}, {"/m3", 1e-45}, {0}};
const unit force_units[] = {{"dyn/cm|erg/cm2", 1}, {"n/m", 1e3}, {"mev/fm2", MEV / (FERMI * FERMI)}, {0}};
const unit nuclear_force_units[] = {{"mev/fm", 1}, {"kev/fm", 1e-3}, {"dyn", FERMI / MEV}, {0}};
const unit time_units[] = {{"s|sec", 1}, {"ms", 1e-3}, {"us|µs|μs", 1e-6}, {"ns", 1e-9}, {0}};
const unit frequency_units[] = {{"hz|/s", 1}, {0}}, spin_down_units[] = {{"hz/s|/s2", 1}, {0}};
const unit density_units[] = {{GRAMS_PER_CM3, 1},
                              {"kg/m3", 1e-3},
                              {"mev/fm3", MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"erg/cm3", 1 / LIGHT_SQUARED},
                              {"j/m3", 10 / LIGHT_SQUARED},
                              {"/cm2", GEOMETRIC_DENSITY},
                              {"/m2", 1e-4 * GEOMETRIC_DENSITY},
                              {"/km2", 1e-10 * GEOMETRIC_DENSITY},
                              {0}};
const unit pressure_units[] = {{"dyn/cm2|erg/cm3|ba|barye", 1},
                               {"pa|n/m2|j/m3", 10},
                               {"mev/fm3", MEV_PER_CUBIC_FERMI},
                               {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI},
                               {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI},
                               {GRAMS_PER_CM3, LIGHT_SQUARED},
                               {"kg/m3", 1e-3 * LIGHT_SQUARED},
                               {"/cm2", GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {"/m2", 1e-4 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {"/km2", 1e-10 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {0}};

/* Spells out Greek and superscripts, drops LaTeX's dressing, and lowers the case. */
static void spell_out(const char *written, char out[2 * HEADING_SIZE])
{
    static const char *const swaps[][2] = {{"\\mathrm", ""},   {"\\textrm", ""},  {"\\text", ""},
                                           {"\\rm", ""},       {"\\,", " "},      {"\\varepsilon", "epsilon"},
                                           {"\\times", " x "}, {"\u00D7", " x "}, {"ρ", "rho"},
                                           {"ϱ", "rho"},       {"Ρ", "rho"},      {"ξ", "xi"},
                                           {"Ξ", "xi"},        {"β", "beta"},     {"Β", "beta"},
                                           {"ε", "epsilon"},   {"ϵ", "epsilon"},  {"Ε", "epsilon"},
                                           {"σ", "sigma"},     {"Σ", "sigma"},    {"⁻", "^-"},
                                           {"⁶", "^6"},        {"⁷", "^7"},       {"⁸", "^8"},
                                           {"⁹", "^9"},        {"⁰", "^0"},       {"¹", "^1"},
                                           {"²", "^2"},        {"³", "^3"},       {"⁴", "^4"},
                                           {"⁵", "^5"},        {"₀", "0"},        {"·", " "},
                                           {"dynes", "dyn"},   {"dyne", "dyn"},   {"$", ""},
                                           {"{", ""},          {"}", ""},         {"\\", ""}};
    size_t length = 0;
    while (*written && length < 2 * HEADING_SIZE - 8) {
        size_t i = *written & 0x80 || strchr("\\d${}", *written) ? 0 : COUNT_OF(swaps);
        while (i < COUNT_OF(swaps) &&
               (*written != *swaps[i][0] || strncmp(written, swaps[i][0], strlen(swaps[i][0])) != 0))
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

/* A division by c^2 changes no meaning here, and "E/A" is a name. The slashes would otherwise begin a unit. */
static void settle_slashes(char *spelt)
{
    static const char *const parts[] = {"/c^2", "/c2", "/c**2", "/ c2"};
    for (char *at = strchr(spelt, '/'); at; at = strchr(at + 1, '/'))
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            if (!strncmp(at, parts[i], strlen(parts[i])))
                memset(at, ' ', strlen(parts[i]));
    if (!strncmp(spelt, "e/", 2) && spelt[2] && strchr("anb", spelt[2]) && !is_letter(spelt[3]))
        memcpy(spelt, "epb", 3); /* NOLINT(bugprone-not-null-terminated-result): the rest of the name stays */
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads a power such as "^-3", "**2" or "3". It is 1 if there is none. */
static int read_power(const char **from)
{
    int sign = 1, power = 0;
    for (; **from && strchr(power ? "^0123456789" : "^*-+0123456789", **from) && power < 100; ++*from) {
        sign = **from == '-' ? -1 : sign;
        power = is_digit(**from) ? 10 * power + (**from - '0') : power;
    }
    return sign * (power ? power : 1);
}

/* Reads a factor such as "10^12", "1e-3" or "1000". */
static double read_scale(const char **from)
{
    if (!strncmp(*from, "10^", 3) || !strncmp(*from, "10**", 4) || !strncmp(*from, "10-", 3)) {
        *from += 2;
        return pow(10, read_power(from));
    }
    char digits[HEADING_SIZE];
    size_t length = strspn(*from, "0123456789.");
    if ((*from)[length] == 'e' && (*from)[length + 1] && strchr("+-0123456789", (*from)[length + 1]))
        length += 2 + strspn(*from + length + 2, "0123456789");
    format_into(digits, sizeof digits, "%.*s", (int)length, *from);
    *from += length;
    double scale = 0;
    return number_parse(digits, &scale) && scale > 0 ? scale : NAN;
}

/* Years, citations and the numbers of columns also stand beside names. So a number is a scale only if it is
 * written with a power, if a unit follows it, or if it is an operand, as in "x 1000". */
static bool is_scale(const char *start, const char *end, bool is_operand)
{
    const char *next = end + strspn(end, " ");
    return is_operand || strcspn(start, "e^*") < (size_t)(end - start) || is_letter(*next) || *next == '*' ||
           (*next == '/' && is_letter(next[1])) || (*start == '1' && end == start + 1);
}

static void set_spelt_unit(heading *h, const char *from, bool is_operand)
{
    h->scale = 1;
    size_t length = 0;
    h->unit[0] = '\0';
    for (bool divided = false; *from && length < HEADING_SIZE - 8;) {
        if (is_digit(*from)) {
            const char *start = from;
            double scale = read_scale(&from);
            if (is_scale(start, from, is_operand))
                h->scale *= pow(scale, divided ? -1 : 1);
            else
                length += (size_t)format_into(h->unit + length, HEADING_SIZE - length, "%s%.*s",
                                              length ? " " : "", (int)(from - start), start);
            is_operand = false;
            continue;
        }
        if (!is_letter(*from) || (*from == 'x' && !is_letter(from[1]))) {
            is_operand = strchr("x*", *from) || (*from == '/' && length) || (*from == ' ' && is_operand);
            divided |= *from++ == '/';
            continue;
        }
        is_operand = false;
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

heading unit_parse(const char *written)
{
    heading h = {0};
    char spelt[2 * HEADING_SIZE] = "";
    format_into(h.written, sizeof h.written, "%s", written);
    spell_out(written, spelt);
    settle_slashes(spelt);
    set_spelt_unit(&h, spelt, false);
    return h;
}

bool heading_has_known_unit(const heading *h)
{
    static const unit *const kinds[] = {length_units,   energy_units, density_units,       number_density_units,
                                        pressure_units, force_units,  nuclear_force_units, volume_units};
    bool known = !h->unit[0] && h->scale != 1 && isfinite(h->scale);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        known |= !isnan(heading_factor(h, kinds[i]));
    return known;
}

bool heading_add_unit(heading *h, const heading *more)
{
    if ((h->unit[0] && more->unit[0] && strcmp(h->unit, more->unit) != 0) ||
        (h->scale != 1 && more->scale != 1 && h->scale != more->scale))
        return false;
    if (!h->unit[0])
        memcpy(h->unit, more->unit, sizeof h->unit);
    h->scale = h->scale == 1 ? more->scale : h->scale;
    return true;
}

/* Where the name ends in "r_fm", "r fm", "rho_g_cm3" and "f x 1e15", whose unit goes to `h`. */
static const char *take_suffix(heading *h, const char *spelt)
{
    const char *at = spelt + (*spelt != '\0');
    for (; *(at += strcspn(at, "_ *")); at++) {
        char suffix[2 * HEADING_SIZE];
        format_into(suffix, sizeof suffix, "%s", at + 1);
        if (strchr(suffix, '_'))
            *strchr(suffix, '_') = '/';
        set_spelt_unit(h, suffix, *at == '*');
        /* Subscripts such as those of r_m and r_0 are no units. */
        if (heading_has_known_unit(h) && strlen(suffix) > (h->unit[0] ? 1 : 2))
            return at;
    }
    set_spelt_unit(h, "", false);
    return at;
}

heading heading_parse(const char *written)
{
    heading h = {0};
    format_into(h.written, sizeof h.written, "%s", written);
    char spelt[2 * HEADING_SIZE] = "";
    spell_out(written, spelt);
    settle_slashes(spelt);
    char *mark = spelt + strcspn(spelt, "[(/:"), *in = strstr(spelt, " in ");
    mark = in && in < mark ? in : mark;
    const char *end = *mark == '/' || !*mark ? take_suffix(&h, spelt) : mark;
    if (end >= mark) {
        end = mark;
        const char *rest = mark + (mark == in ? 4 : *mark != '\0'), *of = strstr(rest, "units of ");
        set_spelt_unit(&h, of ? of + strlen("units of ") : rest, of || *mark == '/');
    }
    size_t length = 0;
    for (const char *c = spelt; c < end && length < HEADING_SIZE - 1; c++)
        if (is_letter(*c) || is_digit(*c))
            h.name[length++] = *c;
    return h;
}

double heading_factor(const heading *h, const unit *units)
{
    for (; units->spellings; units++)
        if (word_index(units->spellings, h->unit) >= 0)
            return h->scale * units->size;
    return NAN;
}
