/* The checks that a table of any format must pass. */
#include "io/eos_file.h"
#include "physics/constants.h"

enum { LEAST_ROWS = 4, MOST_NOTES = 5 };

/* Equal pressures are a phase transition. */
static bool rises(const eos_row *from, const eos_row *to)
{
    return to->density > from->density && to->pressure >= from->pressure;
}

static const char *fault_of(const eos_row *previous, const eos_row *row, const eos_row *end)
{
    if (!(row->density > 0 && row->pressure > 0))
        return "the density or the pressure is not above zero";
    if (previous && !rises(previous, row))
        return row->density > previous->density ? "the pressure falls as the density rises"
                                                : "the density does not rise";
    /* A spike would otherwise cost all the rows after it. */
    if (row + 2 < end && !rises(row, row + 1) && !rises(row, row + 2) && rises(row + 1, row + 2) &&
        (!previous || rises(previous, row + 1)))
        return "the pressure or the density jumps above the next rows'";
    return NULL;
}

mesopin_status eos_rows_clean(const char *name, eos_rows *rows, mesopin_table *report)
{
    eos_row *r = rows->items;
    size_t kept = 0, dropped = 0, count = rows->count, falling = 0;
    for (size_t i = 1; i < count; i++)
        falling += r[i].density < r[i - 1].density;
    for (size_t i = 0; 2 * falling > count && i < count / 2; i++) {
        eos_row swapped = r[i];
        r[i] = r[count - 1 - i];
        r[count - 1 - i] = swapped;
    }
    for (size_t i = 0; i < count; i++) {
        const char *fault = fault_of(kept ? &r[kept - 1] : NULL, &r[i], r + count);
        if (!fault)
            r[kept++] = r[i];
        else if (++dropped > 2 + count / 5)
            return bad_input(
                "%s, line %d: %s, and too many rows are like it for the table to be monotonic. Sort it, "
                "and check its columns",
                name, r[i].line, fault);
        else if (dropped <= MOST_NOTES)
            table_note(report, "%s, line %d: %s, which is not monotonic, so the row is left out", name,
                       r[i].line, fault);
    }
    if (dropped > MOST_NOTES)
        table_note(report, "%s: %zu rows are left out in all", name, dropped);
    rows->count = kept;
    return kept < LEAST_ROWS
               ? bad_input("%s has %zu usable rows, and an equation of state needs %d", name, kept, LEAST_ROWS)
               : MESOPIN_OK;
}

mesopin_status eos_from_rows(const char *name, const eos_rows *rows, eos *matter)
{
    double below = 0;
    for (const eos_row *r = rows->items; r < rows->items + rows->count; r++) {
        double stiffness = r->pressure / (r->density * LIGHT_SQUARED);
        if (!(r->density < 1e19 && stiffness < 20) || (r->density > 3e14 && stiffness < 1e-5) ||
            stiffness < 1e-25)
            return bad_input(
                "%s, line %d: a pressure of %g dyn/cm2 at a density of %g g/cm3 is not neutron-star matter. "
                "Check the columns and their units",
                name, r->line, r->pressure, r->density);
        below = fmax(r->pressure, below * (1 + 1e-9));
        if (!eos_add(matter, r->density, below))
            return no_memory();
    }
    return MESOPIN_OK;
}
