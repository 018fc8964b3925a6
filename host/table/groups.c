#include "table/groups.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { MOST_KEYS = 64 };

typedef struct {
    const table_column *columns[MOST_KEYS];
    size_t count;
    const row_groups *within;
    const bool *is_split;
} row_key;

static size_t outer_group(const row_key *key, size_t row)
{
    return key->within ? key->within->of[row] : 0;
}

static size_t columns_for(const row_key *key, size_t row)
{
    return !key->is_split || key->is_split[outer_group(key, row)] ? key->count : 0;
}

/* Equal cells have equal bytes here: adding 0 makes -0 into 0, and NaN has many forms. */
static const void *bytes_of(const table_column *c, size_t row, double *number, size_t *size)
{
    *number = isnan(c->numbers.items[row]) ? NAN : c->numbers.items[row] + 0.0;
    *size = c->texts.count ? strlen(c->texts.items[row]) : sizeof *number;
    return c->texts.count ? (const void *)c->texts.items[row] : number;
}

/* FNV-1a. */
static uint64_t hash_of(const row_key *key, size_t row)
{
    uint64_t hash = (0xCBF29CE484222325U ^ outer_group(key, row)) * 0x100000001B3U;
    for (size_t i = 0, size = 0; i < columns_for(key, row); i++) {
        double number = 0;
        const unsigned char *cell = bytes_of(key->columns[i], row, &number, &size);
        for (size_t k = 0; k < size; k++)
            hash = (hash ^ cell[k]) * 0x100000001B3U;
    }
    return hash ^ hash >> 32;
}

static bool rows_agree(const row_key *key, size_t a, size_t b)
{
    bool agree = outer_group(key, a) == outer_group(key, b);
    for (size_t i = 0, sizes[2]; i < columns_for(key, a) && agree; i++) {
        double numbers[2];
        const void *first = bytes_of(key->columns[i], a, numbers, sizes),
                   *second = bytes_of(key->columns[i], b, numbers + 1, sizes + 1);
        agree = sizes[0] == sizes[1] && !memcmp(first, second, sizes[0]);
    }
    return agree;
}

bool table_group(const mesopin_table *table, const column_id *columns, const row_groups *within,
                 const bool *is_split, row_groups *groups)
{
    row_key key = {.within = within, is_split};
    for (; *columns && key.count < MOST_KEYS; columns++)
        key.count += (key.columns[key.count] = table_column_named(table, column_specs[*columns].name)) != NULL;
    size_t rows = mesopin_table_rows(table), slots = 2 * rows + 1;
    /* A slot holds 1 more than the latest row of its group. */
    size_t *latest = calloc(slots, sizeof *latest), *space = calloc(3 * rows + 1, sizeof *space);
    bool ok = latest && space;
    *groups = ok ? (row_groups){space, space + rows, space + 2 * rows} : (row_groups){0};
    for (size_t row = 0; row < rows && ok; row++) {
        size_t slot = hash_of(&key, row) % slots;
        while (latest[slot] && !rows_agree(&key, latest[slot] - 1, row))
            slot = (slot + 1) % slots;
        groups->of[row] = latest[slot] ? groups->of[latest[slot] - 1] : groups->count;
        *(latest[slot] ? &groups->next[latest[slot] - 1] : &groups->first[groups->count++]) = row;
        groups->next[row] = rows;
        latest[slot] = row + 1;
    }
    free(latest);
    if (!ok)
        free(space);
    return ok;
}

void groups_free(row_groups *groups)
{
    free(groups->of);
    *groups = (row_groups){0};
}

bool table_is_blank(const mesopin_table *table, size_t row, column_id column)
{
    const char *words = table_text(table, row, column);
    return *words ? !strcmp(words, "-") : isnan(table_number(table, row, column));
}

bool table_varies(const mesopin_table *table, column_id column)
{
    const row_key key = {{table_column_named(table, column_specs[column].name)}, 1};
    for (size_t row = 1; key.columns[0] && row < mesopin_table_rows(table); row++)
        if (!rows_agree(&key, 0, row))
            return true;
    return false;
}
