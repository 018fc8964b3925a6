#include "read/decode.h"

#include "base/array.h"

#include <iconv.h>
#include <string.h>

#define ASSUMED_ENCODING "WINDOWS-1252"

static bool starts_with(bytes raw, const char *mark, size_t length)
{
    return raw.count >= length && !memcmp(raw.start, mark, length);
}

static const char *encoding_of(bytes raw)
{
    const char *b = raw.start;
    if (starts_with(raw, "\xFF\xFE\0\0", 4) || starts_with(raw, "\0\0\xFE\xFF", 4))
        return b[0] ? "UTF-32LE" : "UTF-32BE";
    if (starts_with(raw, "\xFF\xFE", 2) || starts_with(raw, "\xFE\xFF", 2))
        return b[0] == '\xFF' ? "UTF-16LE" : "UTF-16BE";
    /* Without a mark, UTF-16 shows in a zero beside most characters, since a table is mostly digits. */
    size_t zeros[2] = {0, 0}, valid = 0;
    for (size_t i = 0; i < raw.count; i++)
        zeros[i % 2] += !b[i];
    if (zeros[0] > raw.count / 4 || zeros[1] > raw.count / 4)
        return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
    for (size_t length = 1; length && valid < raw.count; valid += length)
        length = utf8_length(b + valid, raw.count - valid);
    return valid == raw.count ? NULL : ASSUMED_ENCODING;
}

static mesopin_status convert(const char *name, const char *encoding, bytes raw, text *out)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return bad_input("%s seems to be in %s, which this system cannot convert: save it as UTF-8", name,
                         encoding);
    size_t room = 3 * raw.count, left = raw.count;
    out->failed = !array_reserve(out, room + 1);
    char *from = (char *)raw.start, *to = out->items;
    bool converted = !out->failed && iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    if (out->failed)
        return no_memory();
    out->count = (size_t)(to - out->items);
    if (!converted)
        return bad_input("%s is neither UTF-8 nor %s, at byte %zu: save it as plain text in UTF-8", name,
                         encoding, raw.count - left + 1);
    return MESOPIN_OK;
}

/* Returns how many bytes it took. */
static size_t add_plain(text *out, const char *from, size_t left)
{
    static const char *const swaps[][2] = {{"\r\n", "\n"},  {"\r", "\n"},    {"\x1A", ""},    {"\f", " "},
                                           {"\uFEFF", ""},  {"\u200B", ""},  {"\u2212", "-"}, {"\u2013", "-"},
                                           {"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u201C", "\""},
                                           {"\u201D", "\""}};
    size_t plain = 0;
    while (plain < left && (from[plain] == '\n' || (from[plain] >= ' ' && from[plain] <= '~')))
        plain++;
    for (size_t i = 0; !plain && i < COUNT_OF(swaps); i++) {
        if (starts_with((bytes){from, left}, swaps[i][0], strlen(swaps[i][0]))) {
            text_add_bytes(out, swaps[i][1], strlen(swaps[i][1]));
            return strlen(swaps[i][0]);
        }
    }
    text_add_bytes(out, from, plain ? plain : 1);
    return plain ? plain : 1;
}

mesopin_status decode_text(const char *name, bytes raw, mesopin_table *report, text *decoded)
{
    if (starts_with(raw, "PK\3\4", 4) || starts_with(raw, "BZh9", 4) || starts_with(raw, "\xFD\x37zXZ", 5) ||
        starts_with(raw, "\xD0\xCF\x11\xE0", 4))
        return bad_input("%s is a workbook or an archive, not text: unpack it, or save the sheet as CSV", name);
    if (starts_with(raw, "{\n", 2) || starts_with(raw, "{\"", 2))
        return bad_input("%s is JSON, which commands do not read: save the result as CSV or ECSV, as "
                         "mesopin.read(path).write('result.csv') does in Python",
                         name);
    const char *encoding = encoding_of(raw);
    if (encoding && !strcmp(encoding, ASSUMED_ENCODING))
        table_note(report,
                   "%s is not in UTF-8, and was read as Windows-1252: if a name looks wrong, save it as UTF-8",
                   name);
    text converted = {0};
    mesopin_status status = encoding ? convert(name, encoding, raw, &converted) : MESOPIN_OK;
    if (encoding)
        raw = (bytes){text_string(&converted), converted.count};
    if (!status && raw.count && memchr(raw.start, 0, raw.count))
        status = bad_input("%s is not a text file: save the table as plain text or CSV", name);
    text_add_bytes(decoded, "", 0);
    for (size_t done = 0; !status && done < raw.count;)
        done += add_plain(decoded, (const char *)raw.start + done, raw.count - done);
    free(converted.items);
    return status || !decoded->failed ? status : no_memory();
}
