#include "read/fields.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define DIGITS "0123456789"

enum { LONGEST_NUMBER = 96 };

/* Unquotes in place, and returns what follows the closing quote. */
static char *unquote(char *field)
{
    char *to = field, *from = field + 1;
    while (*from && (*from != '"' || from[1] == '"')) {
        from += *from == '"';
        *to++ = *from++;
    }
    char *rest = from + (*from != '\0');
    *to = '\0';
    return rest;
}

static char *field_end(char *from, char separator)
{
    if (separator != ' ')
        return strchrnul(from, separator == TAB_RUNS ? '\t' : separator);
    /* Far enough for any unit, and short enough that unclosed brackets cannot make this quadratic. */
    enum { LONGEST_BRACKET = 40 };
    for (; *from && !strchr(BLANKS, *from); from++) {
        const char *pair = strchr("[(", *from) ? (*from == '[' ? "]" : ")") : NULL;
        char *closing = pair ? memchr(from, *pair, strnlen(from, LONGEST_BRACKET)) : NULL;
        from = closing ? closing : from;
    }
    return from;
}

bool fields_split(char *line, char separator, field_array *fields)
{
    for (bool more = true; more;) {
        char *field = line + strspn(line, separator == '\t' ? " " : BLANKS);
        if ((separator == ' ' || separator == TAB_RUNS) && !*field)
            break;
        char *end = field_end(*field == '"' ? unquote(field) : field, separator);
        more = *end != '\0';
        *end = '\0';
        line = end + more;
        if (!array_push(fields, trimmed(field)))
            return false;
    }
    return true;
}

int screen_column(const char *line, const char *at)
{
    int column = 0;
    for (; line < at; line++)
        column = *line == '\t' ? column / 8 * 8 + 8 : column + ((*line & 0xC0) != 0x80);
    return column;
}

char *line_without_markup(char *line)
{
    static const char *const rules[] = {"\\hline", "\\toprule", "\\midrule", "\\bottomrule"};
    char *row_end = strstr(line, "\\\\");
    if (row_end && strchr(line, '&'))
        *row_end = '\0';
    for (char *at = strchr(line, '\\'); at; at = strchr(at + 1, '\\'))
        for (size_t i = 0; i < COUNT_OF(rules); i++)
            if (!strncmp(at, rules[i], strlen(rules[i])))
                memset(at, ' ', strlen(rules[i]));
    if (!strncmp(line + strspn(line, BLANKS), "\\begin{", 7) ||
        !strncmp(line + strspn(line, BLANKS), "\\end{", 5) ||
        !strncmp(line + strspn(line, BLANKS), "\\cline{", 7))
        *line = '\0';
    if (line[strspn(line, BLANKS)] == '|') {
        line = trimmed(line) + 1;
        if (*line && line[strlen(line) - 1] == '|')
            line[strlen(line) - 1] = '\0';
    }
    return line + strspn(line, " ");
}

/* Returns how many characters of `from` stand for `*plain`, which may be '\0' for nothing. */
static size_t plain_character(const char *from, char *plain)
{
    static const struct {
        const char *spelling;
        char meaning;
    } spellings[] = {{"\\times", 'x'}, {"\\cdot", 'x'}, {"\\,", 0},      {"\u00D7", 'x'}, {"\u00B7", 'x'},
                     {"\u207B", '-'},  {"\u2070", '0'}, {"\u00B9", '1'}, {"\u00B2", '2'}, {"\u00B3", '3'},
                     {"\u2074", '4'},  {"\u2075", '5'}, {"\u2076", '6'}, {"\u2077", '7'}, {"\u2078", '8'},
                     {"\u2079", '9'},  {"*", 'x'},      {",", '.'},      {"D", 'e'},      {"d", 'e'},
                     {"E", 'e'},       {"$", 0},        {"{", 0},        {"}", 0}};
    *plain = *from;
    for (size_t i = 0; !strchr(DIGITS ".e+-", *from) && i < COUNT_OF(spellings); i++) {
        if (*from == *spellings[i].spelling &&
            !strncmp(from, spellings[i].spelling, strlen(spellings[i].spelling))) {
            *plain = spellings[i].meaning;
            return strlen(spellings[i].spelling);
        }
    }
    return 1;
}

bool field_number(const char *field, double *value)
{
    char plain[LONGEST_NUMBER + 1], number[2 * LONGEST_NUMBER];
    size_t length = 0;
    if (number_parse(field, value))
        return true;
    while (*field && length < LONGEST_NUMBER) {
        field += plain_character(field, &plain[length]);
        /* Every word of a file is tried as a number, and most fail at their first letter. */
        if (plain[length] >= 'A' && !strchr("ex^", plain[length]))
            return false;
        length += plain[length] != '\0';
    }
    plain[length] = '\0';
    if (*field)
        return false;
    char *mantissa = trimmed(plain), *times = strchr(mantissa, 'x'), *sign = mantissa + (*mantissa != '\0');
    sign += strcspn(sign, "+-");
    if (times || !strncmp(mantissa, "10^", 3)) {
        char *power = times ? trimmed(times + 1) : mantissa;
        if (times)
            *times = '\0';
        if (strncmp(power, "10", 2) != 0)
            return false;
        format_into(number, sizeof number, "%se%s", times ? trimmed(mantissa) : "1",
                    power + 2 + (power[2] == '^'));
        return number_parse(number, value);
    }
    /* Fortran drops the E from an exponent of three digits. */
    if (*sign && sign[-1] != 'e' && strchr(mantissa, '.') && strlen(sign) == 4) {
        format_into(number, sizeof number, "%.*se%s", (int)(sign - mantissa), mantissa, sign);
        return number_parse(number, value);
    }
    return number_parse(mantissa, value);
}

double number_without_error(const char *field)
{
    char plain[LONGEST_NUMBER + 2];
    const char *error = field + strcspn(field, "(["), *rest = error + strcspn(error, ")]");
    bool has_exponent = *rest && rest[1] && strchr("eEdD", rest[1]);
    double value = 0;
    format_into(plain, sizeof plain, "%.*s%s", (int)(error - field), field, has_exponent ? rest + 1 : "");
    return field_number(plain, &value) ? value : NAN;
}

bool may_mark_thousands(const char *field, char mark)
{
    field += strspn(field, "+-");
    size_t before = strspn(field, DIGITS);
    return before >= 1 && before <= 3 && field[0] != '0' && field[before] == mark &&
           strspn(field + before + 1, DIGITS) == 3 && !field[before + 4];
}
