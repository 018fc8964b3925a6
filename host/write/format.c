#include "write/format.h"

#include "base/files.h"
#include "base/text.h"
#include "write/aligned.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { FORMAT_TABLE, FORMAT_CSV, FORMAT_ECSV, FORMAT_JSON };

static number_text exact(double value)
{
    number_text out = {"nan"};
    if (fabs(value) >= 1e10 && isfinite(value)) {
        double read_back = 0;
        for (int digits = 0; digits <= 16 && read_back != value; digits++) {
            format_into(out.digits, sizeof out.digits, "%.*e", digits, value);
            number_parse(out.digits, &read_back);
        }
        return out;
    }
    return isnan(value) ? out : number_format(value);
}

static void add_comments(text *out, const mesopin_table *t)
{
    for (size_t i = 0; mesopin_table_setting_name(t, i); i++) {
        text_add(out, "# %s: ", mesopin_table_setting_name(t, i));
        text_add_clean(out, mesopin_table_setting_value(t, i));
        text_add_char(out, '\n');
    }
    for (size_t i = 0; mesopin_table_note(t, i); i++) {
        text_add(out, "# note: ");
        text_add_clean(out, mesopin_table_note(t, i));
        text_add_char(out, '\n');
    }
}

/* The settings and the warnings share one line, since scripts count the lines above the rows. */
static void add_first_line(text *out, const mesopin_table *t)
{
    size_t start = out->count;
    for (size_t i = 0; mesopin_table_setting_name(t, i); i++) {
        text_add(out, "%s %s=", i ? "" : "# mesopin", mesopin_table_setting_name(t, i));
        text_add_clean(out, mesopin_table_setting_value(t, i));
    }
    for (size_t i = 0; mesopin_table_note(t, i); i++) {
        if (mesopin_table_note_casts_doubt(t, i)) {
            text_add(out, "%s note=", out->count > start ? "" : "# mesopin");
            text_add_json(out, mesopin_table_note(t, i));
        }
    }
    text_add(out, "%s", out->count > start ? "\n" : "");
}

static void add_plain(text *out, const mesopin_table *t)
{
    add_first_line(out, t);
    add_aligned(out, t);
    for (const mesopin_table *part = t->first_part; part; part = part->next_part) {
        if (part->shown && mesopin_table_rows(part)) {
            text_add(out, "\n# %s\n", part->name);
            add_aligned(out, part);
        }
    }
}

/* ---- CSV and ECSV ---- */

/* A spreadsheet would run such text as a formula, or turn it into a number or a date. */
static bool needs_apostrophe(const char *string)
{
    string += strspn(string, " \t");
    return string[0] && strchr("=+-@'.0123456789", string[0]);
}

static void add_field(text *out, const char *string, bool for_spreadsheets)
{
    text clean = {0};
    text_add_clean(&clean, string);
    bool guarded = for_spreadsheets && needs_apostrophe(text_string(&clean));
    bool quoted = guarded || !clean.count || strpbrk(clean.items, ",;\"# ");
    text_add(out, "%s%s", quoted ? "\"" : "", guarded ? "'" : "");
    for (size_t i = 0; i < clean.count; i++)
        text_add_bytes(out, clean.items[i] == '"' ? "\"\"" : &clean.items[i], clean.items[i] == '"' ? 2 : 1);
    text_add(out, "%s", quoted ? "\"" : "");
    out->failed |= clean.failed;
    free(clean.items);
}

static void add_rows(text *out, const mesopin_table *t, bool for_spreadsheets)
{
    for (size_t c = 0; c < t->columns.count; c++) {
        add_field(out, t->columns.items[c].name, false);
        text_add_char(out, c + 1 < t->columns.count ? ',' : '\n');
    }
    for (size_t row = 0; row < mesopin_table_rows(t); row++) {
        for (size_t c = 0; c < t->columns.count; c++) {
            if (t->columns.items[c].type == MESOPIN_TEXT)
                add_field(out, t->columns.items[c].texts.items[row], for_spreadsheets);
            else
                text_add(out, "%s", exact(t->columns.items[c].numbers.items[row]).digits);
            text_add_char(out, c + 1 < t->columns.count ? ',' : '\n');
        }
    }
}

static void add_key(text *out, bool follows, const char *key)
{
    text_add(out, "%s", follows ? ", " : "");
    text_add_json(out, key);
    text_add(out, ": ");
}

static void add_settings_and_notes(text *out, const mesopin_table *t, const char *between)
{
    text_add(out, "\"settings\": {");
    for (size_t i = 0; mesopin_table_setting_name(t, i); i++) {
        add_key(out, i > 0, mesopin_table_setting_name(t, i));
        text_add_json(out, mesopin_table_setting_value(t, i));
    }
    text_add(out, "},%s\"notes\": [", between);
    for (size_t i = 0; mesopin_table_note(t, i); i++) {
        text_add(out, "%s", i ? ", " : "");
        text_add_json(out, mesopin_table_note(t, i));
    }
    text_add_char(out, ']');
}

/* The header is YAML, of which JSON is a subset. */
static void add_ecsv_header(text *out, const mesopin_table *t)
{
    static const char *const types[] = {"float64", "int64", "string"};
    text_add(out, "# %%ECSV 1.0\n# ---\n# delimiter: ','\n# datatype:\n");
    for (const table_column *c = t->columns.items; c < array_end(&t->columns); c++) {
        const char *meaning = column_meaning(c->name, c->unit, c->type);
        text_add(out, "# - {name: ");
        text_add_json(out, c->name);
        text_add(out, ", datatype: %s%s", types[c->type], c->unit[0] ? ", unit: " : "");
        if (c->unit[0])
            text_add_json(out, c->unit);
        if (meaning) {
            text_add(out, ", description: ");
            text_add_json(out, meaning);
        }
        text_add(out, "}\n");
    }
    text_add(out, "# meta: {");
    add_settings_and_notes(out, t, " ");
    text_add(out, "}\n");
}

/* ---- JSON ---- */

static void add_json_rows(text *out, const mesopin_table *t)
{
    text_add(out, "\"units\": {");
    for (size_t c = 0, listed = 0; c < t->columns.count; c++) {
        if (t->columns.items[c].unit[0]) {
            add_key(out, listed++ > 0, t->columns.items[c].name);
            text_add_json(out, t->columns.items[c].unit);
        }
    }
    text_add(out, "},\n \"rows\": [");
    for (size_t row = 0; row < mesopin_table_rows(t); row++) {
        text_add(out, "%s\n  {", row ? "," : "");
        for (size_t c = 0; c < t->columns.count; c++) {
            const table_column *column = &t->columns.items[c];
            double number = column->numbers.items[row];
            add_key(out, c > 0, column->name);
            if (column->type == MESOPIN_TEXT)
                text_add_json(out, column->texts.items[row]);
            else
                text_add(out, "%s", isfinite(number) ? exact(number).digits : "null");
        }
        text_add_char(out, '}');
    }
    text_add_char(out, ']');
}

static void add_json(text *out, const mesopin_table *t)
{
    text_add_char(out, '{');
    add_settings_and_notes(out, t, "\n ");
    text_add(out, ",\n ");
    add_json_rows(out, t);
    text_add(out, ",\n \"parts\": {");
    for (const mesopin_table *part = t->first_part; part; part = part->next_part) {
        text_add(out, "\n ");
        add_key(out, false, part->name);
        text_add_char(out, '{');
        add_json_rows(out, part);
        text_add(out, "}%s", part->next_part ? "," : "");
    }
    text_add(out, "}}\n");
}

mesopin_status mesopin_table_format(const mesopin_table *table, const char *format, char **formatted)
{
    if (!table || !format || !formatted)
        return bad_input("mesopin_table_format needs a table, a format and a place for the text, not NULL");
    *formatted = NULL;
    int kind = word_index(FORMAT_NAMES, format);
    text out = {0};
    if (kind < 0)
        return bad_input("there is no format '%s': use one of " FORMAT_NAMES, format);
    if (kind == FORMAT_TABLE) {
        add_plain(&out, table);
    } else if (kind == FORMAT_JSON) {
        add_json(&out, table);
    } else {
        if (kind == FORMAT_CSV)
            add_comments(&out, table);
        else
            add_ecsv_header(&out, table);
        add_rows(&out, table, kind == FORMAT_CSV);
    }
    if (out.failed) {
        free(out.items);
        return no_memory();
    }
    *formatted = out.items;
    return MESOPIN_OK;
}

void mesopin_text_destroy(char *formatted)
{
    free(formatted);
}

const char *format_of_ending(const char *path)
{
    static const char *const endings[][2] = {{"", "table"},    {"txt", "table"},   {"dat", "table"},
                                             {"out", "table"}, {"table", "table"}, {"csv", "csv"},
                                             {"ecsv", "ecsv"}, {"json", "json"}};
    char name[NAME_MAX + 1];
    const char *start = file_name_of(path);
    format_into(name, sizeof name, "%.*s", (int)strlen(start) - (has_ending(start, ".gz") ? 3 : 0), start);
    const char *dot = strrchr(name, '.');
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (same_word(dot ? dot + 1 : "", endings[i][0]))
            return endings[i][1];
    return NULL;
}

mesopin_status mesopin_table_write(const mesopin_table *table, const char *format, const char *path)
{
    if (!path)
        return bad_input("mesopin_table_write needs a path, not NULL");
    if (!format)
        format = format_of_ending(path) ? format_of_ending(path) : "table";
    char *formatted = NULL;
    mesopin_status status = mesopin_table_format(table, format, &formatted);
    if (formatted)
        status = file_write(path, &(bytes){formatted, strlen(formatted)}, 1);
    free(formatted);
    return status;
}
