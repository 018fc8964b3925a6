#include "table/cases.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* Each case can have remarks of its own, and those of many would bury the result. */
enum { MOST_NOTES = 32, MOST_WARNINGS = 64 };

const column_id case_inputs[] = {COL_MODEL,      COL_VORTEX,
                                 COL_LATTICE,    COL_GRAIN,
                                 COL_JITTER,     COL_TENSION_FACTOR,
                                 COL_EDGE,       COL_SUPERFLUID_MODEL,
                                 COL_BETA,       COL_GAP_MODEL,
                                 COL_E_P_FACTOR, COL_POTENTIAL,
                                 COL_DRAG,       COL_FLOW,
                                 COL_Z,          COL_NUCLEONS,
                                 COL_R_WS,       COL_R_N,
                                 COL_N_FREE,     COL_XI,
                                 COL_E_P,        COL_LENGTH,
                                 NO_COLUMN};

bool columns_have(const column_id *columns, column_id column)
{
    while (*columns && *columns != column)
        columns++;
    return *columns;
}

void column_set_add(column_set *set, column_id column)
{
    size_t end = 0;
    while (set->at[end] && set->at[end] != column)
        end++;
    if (end < MOST_LISTED_COLUMNS)
        set->at[end] = column;
}

column_set columns_listed(const char *names)
{
    column_set set = {0};
    FOR_EACH_ITEM (name, names, ",")
        column_set_add(&set, column_id_of(name.item));
    return set;
}

column_set table_swept(const mesopin_table *table)
{
    column_set recorded = columns_listed(table_setting_text(table, SWEPT_SETTING)), present = {0};
    for (const column_id *c = recorded.at; *c; c++)
        if (table_column_named(table, column_specs[*c].name))
            column_set_add(&present, *c);
    return present;
}

static void mark_swept(mesopin_table *table, const char *name)
{
    const char *before = table_setting_text(table, SWEPT_SETTING);
    FOR_EACH_ITEM (marked, before, ",")
        if (!strcmp(marked.item, name))
            return;
    char names[ERROR_LENGTH];
    format_into(names, sizeof names, "%s%s%s", before, *before ? "," : "", name);
    table_set(table, SWEPT_SETTING, names);
}

void table_mark_swept(mesopin_table *table, column_id column)
{
    mark_swept(table, column_specs[column].name);
}

/* Splits the cases in which the column tells rows of one place apart, or all of them. */
static bool split_by(const mesopin_table *table, const column_id *places, column_id column, bool splits_all,
                     row_groups *cases)
{
    row_groups spots = {0}, finer = {0}, split = {0};
    bool *is_split = calloc(cases->count + 1, sizeof *is_split);
    bool ok = is_split && table_group(table, places, cases, NULL, &spots) &&
              table_group(table, COLUMNS(column), &spots, NULL, &finer);
    for (size_t row = 0; row < mesopin_table_rows(table) && ok; row++)
        is_split[cases->of[row]] |= splits_all || finer.first[finer.of[row]] != spots.first[spots.of[row]];
    ok = ok && table_group(table, COLUMNS(column), cases, is_split, &split);
    groups_free(cases);
    *cases = split;
    groups_free(&spots);
    groups_free(&finer);
    free(is_split);
    return ok;
}

/* An input that varies within a case is no label of it. */
static void put_label(const mesopin_table *table, column_id column, const row_groups *cases, size_t which,
                      mesopin_table *labels)
{
    size_t first = cases->first[which], row = first, rows = mesopin_table_rows(table);
    while (row < rows && table_rows_agree(table, first, row, COLUMNS(column)))
        row = cases->next[row];
    bool is_text = column_specs[column].type == MESOPIN_TEXT;
    TABLE_PUT(labels, {column, row < rows ? NAN : table_number(table, first, column),
                       !is_text     ? NULL
                       : row < rows ? "-"
                                    : table_text(table, first, column)});
}

bool cases_find(const mesopin_table *table, const column_id *places, table_cases *cases)
{
    const column_set recorded = table_swept(table);
    column_set tried = recorded, used = {0};
    for (const column_id *c = case_inputs; *c; c++)
        column_set_add(&tried, *c);
    *cases = (table_cases){.labels = table_create("cases")};
    bool ok = table_group(table, COLUMNS(NO_COLUMN), NULL, NULL, &cases->rows);
    for (const column_id *c = tried.at; *c && ok; c++) {
        /* One model's input, such as e_p, can be another's property of each layer. So profiles are split only
         * where their densities repeat. Each model, and each beta, may have densities of their own. */
        bool is_recorded = columns_have(recorded.at, *c), is_place = columns_have(places, *c),
             splits_all =
                 is_recorded && (!columns_have(places, COL_DENSITY) || *c == COL_BETA || *c == COL_MODEL);
        size_t before = cases->rows.count;
        ok = is_place || !table_varies(table, *c) || split_by(table, places, *c, splits_all, &cases->rows);
        if ((is_recorded && !is_place) || cases->rows.count > before)
            column_set_add(&used, *c);
    }
    for (size_t i = 0; i < cases->rows.count; i++)
        for (const column_id *c = used.at; *c; c++)
            put_label(table, *c, &cases->rows, i, cases->labels);
    return ok && !table_check(cases->labels);
}

void cases_free(table_cases *cases)
{
    groups_free(&cases->rows);
    mesopin_table_destroy(cases->labels);
}

static void mark_labels(mesopin_table *table, const mesopin_table *labels)
{
    for (size_t i = 0; i < mesopin_table_columns(labels); i++)
        mark_swept(table, mesopin_table_column_name(labels, i));
}

void table_put_labels(mesopin_table *table, const mesopin_table *labels, size_t which)
{
    table_put_row(table, labels, which);
    mark_labels(table, labels);
}

static void add_rows(mesopin_table *table, const mesopin_table *own, const mesopin_table *labels, size_t which)
{
    for (size_t row = 0; row < mesopin_table_rows(own); row++) {
        table_put_row(table, own, row);
        table_put_row(table, labels, which);
        table_end_row(table);
    }
}

void table_add_case(mesopin_table *table, const mesopin_table *own, const mesopin_table *labels, size_t which)
{
    if (!table || (table->lacks_memory |= table_check(own) != MESOPIN_OK))
        return;
    add_rows(table, own, labels, which);
    for (const mesopin_table *part = own->first_part; part; part = part->next_part)
        add_rows(table_part(table, part->name, part->shown), part, labels, which);
    mark_labels(table, labels);
    const column_set inner = table_swept(own);
    for (const column_id *c = inner.at; *c; c++)
        table_mark_swept(table, *c);
    for (char **note = own->notes.items; note < array_end(&own->notes); note++)
        if (!mesopin_table_note(table, strncmp(*note, WARNING_MARK, strlen(WARNING_MARK)) ? MOST_NOTES
                                                                                          : MOST_WARNINGS))
            table_note(table, "%s", *note);
}

column_set labels_columns(const mesopin_table *labels)
{
    column_set all = {0};
    for (size_t i = 0; i < mesopin_table_columns(labels); i++)
        column_set_add(&all, column_id_of(labels->columns.items[i].name));
    return all;
}

void case_name(const mesopin_table *labels, size_t which, const column_id *only, char *name, size_t size)
{
    const column_set all = labels_columns(labels);
    *name = '\0';
    for (const column_id *c = only ? only : all.at; *c; c++) {
        size_t used = strlen(name);
        const char *comma = used ? ", " : "";
        if (table_is_blank(labels, which, *c))
            continue;
        if (*table_text(labels, which, *c))
            format_into(name + used, size - used, "%s%s", comma, table_text(labels, which, *c));
        else
            format_into(name + used, size - used, "%s%s %g", comma, column_specs[*c].name,
                        table_number(labels, which, *c));
    }
}
