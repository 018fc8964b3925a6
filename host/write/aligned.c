#include "write/aligned.h"

#include "table/cases.h"

#include <math.h>
#include <string.h>

/* Rows -2 and -1 are the names and the units. */
enum { NAME_ROW = -2, UNIT_ROW = -1, GAP = 2 };

/* Returns the width in characters. */
static size_t render(text *out, const mesopin_table *t, long row, size_t column)
{
    const table_column *c = &t->columns.items[column];
    double number = row >= 0 ? c->numbers.items[row] : NAN;
    out->count = 0;
    if (row < 0)
        text_add_clean(out, row == NAME_ROW ? c->name : c->unit);
    else if (c->texts.count)
        text_add_clean(out, c->texts.items[row]);
    else if (isnan(number))
        text_add(out, "-");
    else if (c->type == MESOPIN_INTEGER || fabs(number) < 1e5)
        text_add(out, c->type == MESOPIN_INTEGER ? "%.0f" : "%.5g", number);
    else
        text_add(out, fabs(number) < 1e7 ? "%.1f" : "%.3e", number);
    size_t width = 0;
    for (size_t i = 0; i < out->count; i++)
        width += (out->items[i] & 0xC0) != 0x80;
    return width;
}

/* Which columns are printed, in order. */
typedef struct {
    size_t index, width;
} placed_column;
typedef ARRAY(placed_column) layout;

static bool place(layout *l, const mesopin_table *t, size_t index)
{
    for (const placed_column *p = l->items; p < array_end(l); p++)
        if (p->index == index)
            return true;
    placed_column own = {index, 0};
    text cell = {0};
    for (long row = NAME_ROW; row < (long)mesopin_table_rows(t); row++) {
        size_t width = render(&cell, t, row, index);
        own.width = width > own.width ? width : own.width;
    }
    free(cell.items);
    return !cell.failed && array_push(l, own);
}

static bool place_all(layout *l, const mesopin_table *t)
{
    bool ok = true;
    for (size_t c = 0; c < t->columns.count && ok; c++)
        ok = place(l, t, c);
    return ok;
}

static void add_rows(text *out, const mesopin_table *t, const layout *l)
{
    text cell = {0};
    bool has_units = false;
    for (const placed_column *p = l->items; p < array_end(l); p++)
        has_units |= t->columns.items[p->index].unit[0] != '\0';
    for (long row = NAME_ROW; row < (long)mesopin_table_rows(t); row += row == NAME_ROW && !has_units ? 2 : 1) {
        for (const placed_column *p = l->items; p < array_end(l); p++) {
            int padding = (int)(p->width - render(&cell, t, row, p->index)) + (p > l->items ? GAP : 0);
            text_add(out, "%*s%s", padding, "", text_string(&cell));
        }
        while (out->count && out->items[out->count - 1] == ' ')
            out->count--;
        text_add_char(out, '\n');
    }
    out->failed |= cell.failed;
    free(cell.items);
}

void add_aligned(text *out, const mesopin_table *t)
{
    layout l = {0};
    out->failed |= !place_all(&l, t);
    add_rows(out, t, &l);
    free(l.items);
}

static bool varies(const mesopin_table *t, size_t index)
{
    const table_column *c = &t->columns.items[index];
    for (size_t row = 1; row < c->numbers.count; row++)
        if (c->texts.count ? strcmp(c->texts.items[row], c->texts.items[0]) != 0
                           : islessgreater(c->numbers.items[row], c->numbers.items[0]) ||
                                 isnan(c->numbers.items[row]) != isnan(c->numbers.items[0]))
            return true;
    return false;
}

/* A name that begins with ? is placed only if it varies. The edges of a band go with their median. */
static bool place_named(layout *l, const mesopin_table *t, const char *names, bool must_vary)
{
    static const char *const endings[] = {"", "_low", "_high"};
    bool ok = true;
    FOR_EACH_ITEM (listed, names, ",") {
        for (size_t i = 0; i < COUNT_OF(endings) && ok; i++) {
            char name[64];
            format_into(name, sizeof name, "%s%s", listed.item, endings[i]);
            const table_column *c = table_column_named(t, name + (*name == '?'));
            if (c && (!(must_vary || *name == '?') || varies(t, (size_t)(c - t->columns.items))))
                ok = place(l, t, (size_t)(c - t->columns.items));
        }
    }
    return ok;
}

/* Columns that vary come first. Among each kind, the swept inputs and the chief columns lead. */
static bool place_in_order(layout *l, const mesopin_table *t, const char *chief)
{
    bool ok = place_named(l, t, table_setting_text(t, SWEPT_SETTING), true) && place_named(l, t, chief, true);
    for (size_t c = 0; c < t->columns.count && ok; c++)
        ok = !varies(t, c) || place(l, t, c);
    return ok && place_named(l, t, chief, false) && place_all(l, t);
}

static size_t columns_within(const layout *l, size_t width)
{
    size_t count = 0;
    for (size_t used = 0; count < l->count && (used += l->items[count].width + (count ? GAP : 0)) <= width;)
        count++;
    return count;
}

static void add_as_list(text *out, const mesopin_table *t, const layout *l)
{
    text cell = {0};
    size_t longest = 0;
    for (const table_column *c = t->columns.items; c < array_end(&t->columns); c++)
        longest = strlen(c->name) > longest ? strlen(c->name) : longest;
    for (const placed_column *p = l->items; p < array_end(l); p++) {
        const table_column *c = &t->columns.items[p->index];
        render(&cell, t, 0, p->index);
        text_add(out, "%-*s  %s%s%s\n", (int)longest, c->name, text_string(&cell), *c->unit ? " " : "",
                 c->unit);
    }
    free(cell.items);
}

/* It repeats the velocity, so the velocity stands in the place of whichever comes first. */
static void hide_flow(layout *l, const mesopin_table *t)
{
    placed_column *both[2] = {NULL, NULL};
    for (placed_column *p = l->items; p < l->items + l->count; p++) {
        int which = word_index("flow|velocity", t->columns.items[p->index].name);
        if (which >= 0)
            both[which] = p;
    }
    if (!both[0] || !both[1])
        return;
    placed_column *later = both[both[0] < both[1]];
    *both[0] = *both[1];
    memmove(later, later + 1, (size_t)(l->items + --l->count - later) * sizeof *later);
}

static void add_one_fitted(text *out, const mesopin_table *t, const char *chief, size_t width)
{
    layout l = {0};
    bool ok = place_in_order(&l, t, "");
    if (columns_within(&l, width) < l.count) {
        l.count = 0;
        ok = ok && place_in_order(&l, t, chief);
    }
    size_t all = l.count;
    hide_flow(&l, t);
    size_t fitting = columns_within(&l, width), hidden = l.count - (fitting ? fitting : 1);
    if (ok && hidden && mesopin_table_rows(t) == 1) {
        add_as_list(out, t, &l);
    } else if (ok && l.count) {
        l.count -= hidden;
        add_rows(out, t, &l);
        if ((hidden = all - l.count))
            text_add(out, "# %zu more column%s: add --show all, or --show NAME,NAME\n", hidden,
                     hidden == 1 ? "" : "s");
    }
    out->failed |= !ok;
    free(l.items);
}

void add_fitted(text *out, const mesopin_table *t, const char *chief, size_t width)
{
    add_one_fitted(out, t, chief, width);
    for (const mesopin_table *part = t->first_part; part; part = part->next_part) {
        if (part->shown && mesopin_table_rows(part)) {
            text_add(out, "\n# %s\n", part->name);
            add_one_fitted(out, part, "", width);
        }
    }
}
