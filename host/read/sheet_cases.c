#include "read/sheet_cases.h"

#include <math.h>
#include <string.h>

/* Aligned text has five digits. */
#define SAME_NUMBER 1e-4

void sheet_take_record(sheet *s, const mesopin_table *table)
{
    /* As aligned text, CSV and ECSV write it. */
    static const char *const marks[] = {" " SWEPT_SETTING "=", "# " SWEPT_SETTING ": ",
                                        "\"" SWEPT_SETTING "\": \""};
    s->is_result |= *table_setting_text(table, "format_version") != '\0';
    const char *names = table_setting_text(table, SWEPT_SETTING);
    for (const remark *r = s->remarks.items; r < array_end(&s->remarks) && !*names; r++)
        for (size_t i = 0; i < COUNT_OF(marks); i++)
            names = strstr(r->start, marks[i]) ? strstr(r->start, marks[i]) + strlen(marks[i]) : names;
    format_into(s->swept, sizeof s->swept, "%.*s", (int)strspn(names, "abcdefghijklmnopqrstuvwxyz_,"), names);
}

static size_t count_densities(const sheet *s)
{
    int column = sheet_column_called(s, "density");
    double *all = malloc((s->lines.count + 1) * sizeof *all);
    size_t count = 0, different = 0;
    for (size_t row = 0; all && row < s->lines.count; row++)
        count += !isnan(all[count] = sheet_raw_number(s, row, column));
    if (count)
        qsort(all, count, sizeof *all, compare_doubles);
    for (size_t i = 0; i < count; i++)
        different += i == 0 || all[i] != all[i - 1];
    free(all);
    return different;
}

static bool has_value(const sheet *s, size_t row, int column, const char *value)
{
    double wanted = 0, own = sheet_raw_number(s, row, column);
    return number_parse(value, &wanted) && !isnan(own)
               ? fabs(own - wanted) <= SAME_NUMBER * fabs(wanted)
               : same_word(sheet_label(s, row, (sheet_column){column}), value);
}

typedef struct {
    int column;
    char value[256];
} condition;
typedef ARRAY(condition) conditions;

/* A value without a name is for the column before it. */
static mesopin_status parse_conditions(const sheet *s, const char *list, conditions *all)
{
    condition own = {-1};
    FOR_EACH_ITEM (entry, list, ",") {
        char *value = entry.item, *name = strchr(value, '=') ? strsep(&value, "=") : NULL;
        if (name && (own.column = sheet_column_called(s, name)) < 0)
            return bad_input("--where names '%.40s', but %s has no such column%s%s", name, s->name,
                             *s->swept ? ". Its swept inputs are " : "", s->swept);
        if (own.column < 0 || !format_into(own.value, sizeof own.value, "%s", value))
            return bad_input("--where needs names and values, as in e_p=-2,gap_model=SFB");
        if (!array_push(all, own))
            return no_memory();
    }
    return MESOPIN_OK;
}

/* It must have one of the values of each column. */
static bool meets(const sheet *s, size_t row, const conditions *all)
{
    bool is_named[MAX_COLUMNS] = {0}, is_met[MAX_COLUMNS] = {0};
    for (const condition *c = all->items; c < array_end(all); c++) {
        is_named[c->column] = true;
        is_met[c->column] |= has_value(s, row, c->column, c->value);
    }
    return !memcmp(is_named, is_met, sizeof is_met);
}

mesopin_status sheet_keep_where(sheet *s, const char *where)
{
    conditions all = {0};
    mesopin_status status = parse_conditions(s, where, &all);
    size_t kept = 0, densities = count_densities(s);
    for (const condition *c = all.items; c < array_end(&all) && !status; c++) {
        size_t row = 0;
        while (row < s->lines.count && !has_value(s, row, c->column, c->value))
            row++;
        if (row == s->lines.count && row)
            status = bad_input("--where: no row of %s has %s = %.40s. Its first has %.40s", s->name,
                               s->headings[c->column].written, c->value, sheet_text(s, 0, c->column));
    }
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        if (!meets(s, row, &all))
            continue;
        memmove(s->cells.items + kept * s->columns, s->cells.items + row * s->columns,
                s->columns * sizeof *s->cells.items);
        s->lines.items[kept++] = s->lines.items[row];
    }
    s->lines.count = kept, s->cells.count = kept * s->columns;
    if (!status && !kept)
        status = bad_input("no row of %s has all of --where %.200s at once: ask for less", s->name, where);
    if (!status && count_densities(s) < densities)
        table_warn(s->report, "--where leaves out some densities of %s, so its profiles are not whole",
                   s->name);
    free(all.items);
    return status;
}

static void copy_column(const sheet *s, sheet_place from, size_t entries, mesopin_table *inputs)
{
    bool is_text = column_specs[from.column].type == MESOPIN_TEXT;
    if (from.index < 0 || table_column_named(inputs, column_specs[from.column].name))
        return;
    const char *before = "";
    for (size_t i = 0; i < s->lines.count * entries; i++) {
        const char *words = sheet_label(s, i / entries, (sheet_column){from.index});
        /* A capital letter alone does not begin a case. */
        before = words = same_word(words, before) ? before : words;
        TABLE_PUT(inputs, {from.column, sheet_raw_number(s, i / entries, from.index),
                           !is_text            ? NULL
                           : is_missing(words) ? "-"
                                               : words});
    }
}

static void find_band(const sheet *s, sheet_cases *cases, mesopin_table *inputs)
{
    static const char *const edges[] = {"low", "median", "high"};
    sheet_column found[] = {cases->values[0], cases->values[0], cases->values[0]};
    for (int i = 0; i < 3; i += 2) {
        char name[2 * HEADING_SIZE];
        format_into(name, sizeof name, "%s_%s", s->headings[found[1].index].name, edges[i]);
        if ((found[i].index = sheet_column_called(s, name)) < 0 || sheet_column_called(s, "cases") < 0)
            return;
    }
    memcpy(cases->values, found, sizeof found);
    cases->entries = COUNT_OF(edges);
    for (size_t i = 0; i < s->lines.count * cases->entries; i++)
        TABLE_PUT(inputs, {COL_EDGE, .text = edges[i % cases->entries]});
    table_warn(
        s->report,
        "%s is a band, so its edges and its median are taken as three cases. No single case need follow an "
        "edge, so the range may be too wide: --table cases saves the cases themselves",
        s->name);
}

mesopin_status sheet_cases_find(const sheet *s, sheet_column value, const sheet_place *places, column_id always,
                                sheet_cases *cases)
{
    mesopin_table *inputs = table_create("inputs");
    column_set wanted = columns_listed(s->swept), own = {0};
    *cases = (sheet_cases){.entries = 1, {value}};
    table_set(inputs, SWEPT_SETTING, s->swept);
    if (always) {
        table_set(inputs, SWEPT_SETTING, column_specs[always].name);
        for (const column_id *c = wanted.at; *c; c++)
            table_mark_swept(inputs, *c);
    }
    find_band(s, cases, inputs);
    for (; places->column; places++) {
        copy_column(s, *places, cases->entries, inputs);
        column_set_add(&own, places->column);
    }
    for (const column_id *c = case_inputs; *c; c++)
        column_set_add(&wanted, *c);
    for (const column_id *c = wanted.at; *c; c++)
        copy_column(s, (sheet_place){*c, sheet_column_called(s, column_specs[*c].name)}, cases->entries,
                    inputs);
    bool ok = cases_find(inputs, own.at, &cases->found) && !table_check(inputs);
    mesopin_table_destroy(inputs);
    return ok ? MESOPIN_OK : no_memory();
}

mesopin_status sheet_cases_check(const sheet *s, const sheet_cases *cases)
{
    const row_groups *all = &cases->found.rows;
    size_t entries = s->lines.count * cases->entries;
    for (size_t i = 0; i < all->count && entries > all->count; i++) {
        if (all->next[all->first[i]] < entries)
            continue;
        char name[128];
        case_name(cases->found.labels, i, NULL, name, sizeof name);
        return bad_input(
            "%s, line %d: this is the only row for '%.60s', and the other cases have several: check its "
            "spelling, or remove it",
            s->name, s->lines.items[all->first[i] / cases->entries], name);
    }
    return MESOPIN_OK;
}
