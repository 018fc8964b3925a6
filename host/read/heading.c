#include "read/heading.h"

#include "base/array.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

/* Spells out Greek and superscripts, drops LaTeX's dressing, and lowers the case. */
static void spell_out(const char *written, char out[2 * HEADING_SIZE])
{
    static const char swaps[] =
        "\\mathrm=|\\textrm=|\\text=|\\rm=|\\,= |\\varepsilon=epsilon|\\times= x |×= x |·= |"
        "ρ=rho|ϱ=rho|Ρ=rho|ξ=xi|Ξ=xi|β=beta|Β=beta|ε=epsilon|ϵ=epsilon|Ε=epsilon|σ=sigma|Σ=sigma|"
        "Δ=delta|∆=delta|δν=deltanu|ν=nu|Ω=omega|µ=mu|μ=mu|meV=milliev|mHz=millihz|dynes=dyn|dyne=dyn|"
        "⁻=^-|⁰=^0|¹=^1|²=^2|³=^3|⁴=^4|⁵=^5|⁶=^6|⁷=^7|⁸=^8|⁹=^9|₀=0|$=|{=|}=|\\=|";
    size_t length = 0;
    while (*written && length < 2 * HEADING_SIZE - 8) {
        const char *swap = *written & 0x80 || strchr("\\dm${}", *written) ? swaps : "";
        while (*swap && (*swap != *written || strncmp(written, swap, strcspn(swap, "=")) != 0))
            swap = strchr(swap, '|') + 1;
        if (!*swap)
            out[length++] = lower_case(*written++);
        written += strcspn(swap, "=");
        for (swap = *swap ? strchr(swap, '=') + 1 : "|"; *swap != '|';)
            out[length++] = *swap++;
    }
    out[length] = '\0';
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || c == '%' || c & 0x80;
}

/* A division by c^2 changes no meaning here, and "E/A" and "dF/F" are names. The slashes would otherwise begin
 * a unit. */
static void settle_slashes(char *spelt)
{
    static const char *const parts[] = {"/c^2", "/c2", "/c**2", "/ c2"};
    for (char *at = strchr(spelt, '/'); at; at = strchr(at + 1, '/'))
        for (size_t i = 0; i < COUNT_OF(parts); i++)
            if (!strncmp(at, parts[i], strlen(parts[i])))
                memset(at, ' ', strlen(parts[i]));
    if (!strncmp(spelt, "e/", 2) && spelt[2] && strchr("anb", spelt[2]) && !is_letter(spelt[3]))
        memcpy(spelt, "epb", 3); /* NOLINT(bugprone-not-null-terminated-result): the rest of the name stays */
    char *slash = spelt + strcspn(spelt, "/[(");
    const char *changed = spelt + (strncmp(spelt, "delta", 5) ? *spelt == 'd' : 5 + strspn(spelt + 5, " _"));
    if (changed > spelt && *slash == '/' && strchr("fno", *changed) &&
        *changed == slash[1 + strspn(slash + 1, " ")])
        *slash = ' ';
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

/* Words such as "low", which are no unit and say nothing of what was done to the numbers. */
static bool is_label(const char *words)
{
    heading own = {0};
    set_spelt_unit(&own, words, false);
    bool is_harmless = own.unit[0] && own.scale == 1 && !strpbrk(words, "/^*") && !strstr(words, "0.") &&
                       !strstr(words, "10-");
    FOR_EACH_ITEM (word, own.unit, " ")
        is_harmless &=
            word_index("log|log10|lg|ln|exp|sqrt|squared|half|twice|inverse|per|units|times|thousands|millions|"
                       "100|1000|10000|100000|1000000|scaled|relative|normalised|normalized",
                       word.item) < 0;
    return is_harmless && !heading_has_known_unit(&own);
}

/* Labels in brackets are dropped beside a real unit. Without one they stay, and count as an unknown unit. */
static void set_unit_among_labels(heading *h, const char *spelt, bool is_operand)
{
    char bare[2 * HEADING_SIZE], inner[2 * HEADING_SIZE];
    format_into(bare, sizeof bare, "%s", spelt);
    for (char *at = bare; (at = strpbrk(at, "[(")); at++) {
        format_into(inner, sizeof inner, "%.*s", (int)strcspn(at + 1, "[()]"), at + 1);
        if (is_label(inner) && !strchr("/*", at > bare ? at[-1] : ' '))
            memset(at + 1, ' ', strlen(inner));
    }
    set_spelt_unit(h, bare, is_operand);
    h->is_label = !h->unit[0] && h->scale == 1 && strcmp(bare, spelt) != 0;
    if (!heading_has_known_unit(h))
        set_spelt_unit(h, spelt, is_operand);
}

heading unit_parse(const char *written)
{
    heading h = {0};
    char spelt[2 * HEADING_SIZE] = "";
    format_into(h.written, sizeof h.written, "%s", written);
    spell_out(written, spelt);
    settle_slashes(spelt);
    set_unit_among_labels(&h, spelt, false);
    return h;
}

bool heading_has_known_unit(const heading *h)
{
    static const unit *const kinds[] = {
        length_units,        energy_units, density_units, number_density_units, pressure_units,  force_units,
        nuclear_force_units, volume_units, time_units,    frequency_units,      spin_down_units, ratio_units};
    bool known = !h->unit[0] && h->scale != 1 && isfinite(h->scale);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        known |= !isnan(heading_factor(h, kinds[i]));
    return known;
}

bool heading_add_unit(heading *h, const heading *more)
{
    bool replaces = !h->unit[0] || (h->is_label && heading_has_known_unit(more));
    if (more->is_label && heading_has_known_unit(h))
        return true;
    if ((!replaces && more->unit[0] && strcmp(h->unit, more->unit) != 0) ||
        (h->scale != 1 && more->scale != 1 && h->scale != more->scale))
        return false;
    if (replaces)
        memcpy(h->unit, more->unit, sizeof h->unit), h->is_label = more->is_label;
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
        const char *rest = mark + (mark == in ? 4 : *mark == '/'), *of = strstr(rest, "units of ");
        set_unit_among_labels(&h, of ? of + strlen("units of ") : rest, of || *mark == '/');
    }
    /* The negative and the size of a quantity are other quantities. */
    size_t length = (size_t)format_into(h.name, HEADING_SIZE, "%s",
                                        *spelt == '|'                          ? "abs"
                                        : *spelt == '-' && is_letter(spelt[1]) ? "minus"
                                                                               : "");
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
