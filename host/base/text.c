#include "base/text.h"

#include "base/array.h"

#include <locale.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

static locale_t plain_locale;

static void create_plain_locale(void)
{
    plain_locale = newlocale(LC_ALL_MASK, "C", (locale_t)0);
}

/* Returns the thread's own locale, to be restored. */
static locale_t enter_plain_locale(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_plain_locale);
    return uselocale(plain_locale);
}

int format_arguments(char *out, size_t size, const char *format, va_list arguments)
{
    locale_t own = enter_plain_locale();
    int length = vsnprintf(out, size, format, arguments);
    uselocale(own);
    return length;
}

int format_into(char *out, size_t size, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = format_arguments(out, size, format, arguments);
    va_end(arguments);
    return length;
}

static bool make_room(text *out, size_t more)
{
    out->failed = out->failed || !array_reserve(out, out->count + more + 1);
    return !out->failed;
}

void text_add_arguments(text *out, const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    size_t length = (size_t)format_arguments(NULL, 0, format, copy);
    va_end(copy);
    if (make_room(out, length))
        out->count += (size_t)format_arguments(out->items + out->count, length + 1, format, arguments);
}

void text_add(text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_add_arguments(out, format, arguments);
    va_end(arguments);
}

void text_add_bytes(text *out, const void *bytes, size_t count)
{
    if (!make_room(out, count))
        return;
    memcpy(out->items + out->count, bytes, count);
    out->count += count;
    out->items[out->count] = '\0';
}

void text_add_char(text *out, char c)
{
    text_add_bytes(out, &c, 1);
}

const char *text_string(const text *built)
{
    return built->count ? built->items : "";
}

number_text number_format(double value)
{
    number_text out;
    for (int digits = 15; digits <= 17; digits++) {
        double read_back = 0;
        format_into(out.digits, sizeof out.digits, "%.*g", digits, value);
        if (number_parse(out.digits, &read_back) && read_back == value)
            break;
    }
    return out;
}

bool number_parse(const char *string, double *value)
{
    if (!string[0] || string[strspn(string, "0123456789+-.eE")])
        return false;
    char *end = NULL;
    locale_t own = enter_plain_locale();
    *value = strtod(string, &end);
    uselocale(own);
    return !*end && isfinite(*value);
}

char *trimmed(char *string)
{
    string += strspn(string, BLANKS);
    for (size_t length = strlen(string); length && strchr(BLANKS, string[length - 1]); length--)
        string[length - 1] = '\0';
    return string;
}

char lower_case(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static bool same_letters(const char *a, const char *b, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (lower_case(a[i]) != lower_case(b[i]))
            return false;
    return true;
}

bool same_word(const char *a, const char *b)
{
    return strlen(a) == strlen(b) && same_letters(a, b, strlen(a));
}

bool has_ending(const char *string, const char *ending)
{
    return strlen(string) >= strlen(ending) && same_word(string + strlen(string) - strlen(ending), ending);
}

int word_index(const char *words, const char *word)
{
    for (int index = 0;; index++) {
        size_t length = strcspn(words, "|");
        if (strlen(word) == length && same_letters(words, word, length))
            return index;
        if (!words[length])
            return -1;
        words += length + 1;
    }
}

word_text word_at(const char *words, int index)
{
    word_text word;
    for (; index > 0 && strchr(words, '|'); index--)
        words = strchr(words, '|') + 1;
    format_into(word.letters, sizeof word.letters, "%.*s", (int)strcspn(words, "|"), words);
    return word;
}

bool list_next(list_walk *walk)
{
    if (!walk->rest || !*walk->rest)
        return false;
    const char *start = walk->rest + strspn(walk->rest, *walk->separators ? BLANKS : "");
    size_t length = strcspn(start, walk->separators);
    walk->rest = start + length + (start[length] != '\0');
    format_into(walk->item, sizeof walk->item, "%.*s", (int)length, start);
    if (*walk->separators)
        trimmed(walk->item);
    return true;
}

size_t utf8_length(const char *bytes, size_t available)
{
    const unsigned char *b = (const unsigned char *)bytes;
    if (b[0] < 0x80)
        return 1;
    size_t length = b[0] >= 0xF0 ? 4 : b[0] >= 0xE0 ? 3 : 2;
    if (b[0] < 0xC2 || b[0] > 0xF4 || length > available)
        return 0;
    unsigned long code = b[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((b[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (b[i] & 0x3FU);
    }
    unsigned long least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
    return code >= least && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) ? length : 0;
}

bool is_control(const char *character)
{
    const unsigned char *b = (const unsigned char *)character;
    return b[0] < ' ' || b[0] == 0x7F || (b[0] == 0xC2 && b[1] < 0xA0);
}

void mask_unprintable(char *message)
{
    for (size_t left = strlen(message), length = 0; left; message += length, left -= length) {
        length = utf8_length(message, left);
        if (!length || (is_control(message) && *message != '\n')) {
            length += !length;
            memset(message, '?', length);
        }
    }
}

static void add_printable(text *out, const char *string, const char *escaped)
{
    for (size_t left = strlen(string), length = 0; left; string += length, left -= length) {
        length = utf8_length(string, left);
        if (!length || is_control(string)) {
            text_add_char(out, length ? ' ' : '?');
            length += !length;
            continue;
        }
        if (strchr(escaped, *string))
            text_add_char(out, '\\');
        text_add_bytes(out, string, length);
    }
}

void text_add_clean(text *out, const char *string)
{
    add_printable(out, string, "");
}

void text_add_json(text *out, const char *string)
{
    text_add_char(out, '"');
    add_printable(out, string, "\"\\");
    text_add_char(out, '"');
}

void text_add_literal(text *out, const char *string)
{
    add_printable(out, string, "_^{}@&~\\");
}
