/* The checks that a table of any format must pass. */
#include "physics/constants.h"
#include "read/eos_file.h"

enum { LEAST_ROWS = 4, ROWS_IN_DECADE = 8 };

/* Matter that is this dense, and whose pressure falls this steeply with its density, keeps a density at P = 0.
 * Nuclear matter stays below an index of about 4. */
#define LEAST_SURFACE_DENSITY 1e14
#define LEAST_SURFACE_INDEX 6.0

/* P / (rho c^2) where a self-bound star is ended: a hair below its surface. */
#define SURFACE_STIFFNESS 1e-10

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
    /* Of the rows without pressure that self-bound matter may begin with, the last places its surface. */
    size_t start = 0;
    while (start < count && r[start].pressure <= 0 && r[start].density > LEAST_SURFACE_DENSITY / 10)
        start++;
    if (start && start < count && r[start].density > r[start - 1].density && r[start].pressure > 0) {
        double part = r[start - 1].pressure / (r[start - 1].pressure - r[start].pressure);
        r[kept++] = (eos_row){r[start - 1].density + part * (r[start].density - r[start - 1].density), 0,
                              r[start - 1].line, NAN};
    }
    for (size_t i = start; i < count; i++) {
        const char *fault = fault_of(kept ? &r[kept - 1] : NULL, &r[i], r + count);
        if (!fault)
            r[kept++] = r[i];
        else if (++dropped > 2 + count / 5)
            return bad_input(
                "%s, line %d: %s, and too many rows are like it for the table to be monotonic. Sort it, "
                "and check its columns",
                name, r[i].line, fault);
        else
            table_warn_line(report, name, r[i].line, "%s, which is not monotonic, so the row is left out",
                            fault);
    }
    rows->count = kept;
    return kept < LEAST_ROWS
               ? bad_input("%s has %zu usable rows, and an equation of state needs %d", name, kept, LEAST_ROWS)
               : MESOPIN_OK;
}

/* 0 unless the matter is self-bound. */
static double surface_density(const eos_row *r)
{
    if (r->pressure == 0)
        return r->density;
    bool is_bound = r->density > LEAST_SURFACE_DENSITY &&
                    log(r[1].pressure / r->pressure) > LEAST_SURFACE_INDEX * log(r[1].density / r->density);
    return is_bound ? r->density - r->pressure * (r[1].density - r->density) / (r[1].pressure - r->pressure)
                    : 0;
}

/* From the surface to the first row the density is linear in the pressure, which power laws follow only in
 * small steps. */
static bool add_surface(eos *matter, double density, eos_row to)
{
    double least = fmin(SURFACE_STIFFNESS * density * LIGHT_SQUARED, to.pressure / 2);
    int steps = (int)ceil(ROWS_IN_DECADE * log10(to.pressure / least));
    for (int i = 0; i < steps; i++) {
        double pressure = least * pow(to.pressure / least, (double)i / steps);
        if (!eos_add(matter, density + (to.density - density) * pressure / to.pressure, pressure))
            return false;
    }
    return true;
}

mesopin_status eos_from_rows(const char *name, const eos_rows *rows, eos *matter, mesopin_table *report)
{
    const eos_row *last = rows->items + rows->count - 1;
    eos_row below = {surface_density(rows->items)};
    if ((matter->is_self_bound = below.density > 0))
        table_note(report,
                   "%s: the matter is taken as self-bound, with a bare surface at %.4g g/cm3. If it is "
                   "ordinary matter, add a crust",
                   name, below.density);
    for (const eos_row *r = rows->items + (rows->items->pressure == 0); r <= last; r++) {
        double stiffness = r->pressure / (r->density * LIGHT_SQUARED);
        if (!(r->density < 1e19 && stiffness < 20) || (r->density > 3e14 && stiffness < 1e-5 && r == last) ||
            stiffness < 1e-25)
            return bad_input(
                "%s, line %d: a pressure of %g dyn/cm2 at a density of %g g/cm3 is not neutron-star matter. "
                "Check the columns and their units",
                name, r->line, r->pressure, r->density);
        eos_row own = {r->density, fmax(r->pressure, below.pressure * (1 + 1e-9))};
        if ((matter->is_self_bound && below.pressure == 0 && !add_surface(matter, below.density, own)) ||
            !eos_add(matter, own.density, own.pressure))
            return no_memory();
        below = own;
    }
    return MESOPIN_OK;
}
