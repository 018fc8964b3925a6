#include "read/residual_file.h"

#include "physics/pulsar.h"

#include <math.h>

enum { RESIDUAL, EPOCH, SITE_TIME };
const column_kind residual_kinds[] = {{"residual|residuals|res|resid|timingresidual|postfit|post", time_units},
                                      {"mjd|toa|epoch|time|t|bat", day_units},
                                      {"sat", day_units},
                                      {0}};

/* A residual is shorter than the period. Where that leaves only nanoseconds, a column may lack its unit. */
static mesopin_status settle_unit(const sheet *s, double period, sheet_column *column)
{
    if (sheet_heading(s, column->index).unit[0])
        return MESOPIN_OK;
    size_t too_long = 0;
    for (size_t row = 0; row < s->lines.count; row++)
        too_long += 1e-6 * fabs(sheet_raw_number(s, row, column->index) * column->factor) > period;
    if (2 * too_long <= s->lines.count)
        return sheet_lacks_unit(s, column->index, &residual_kinds[RESIDUAL], "%s: the residuals have no unit",
                                s->name);
    table_note(s->report,
               "%s: the residuals have no unit, and are taken to be in ns, since in us they would be longer "
               "than the period",
               s->name);
    column->factor *= 1e-9;
    return MESOPIN_OK;
}

mesopin_status residuals_read(sheet_source source, double period, mesopin_table *report, timed_pulses *pulses)
{
    OWNED_SHEET *s = NULL;
    mesopin_status status = sheet_read(source, residual_kinds, report, &s);
    sheet_column columns[EPOCH + 1];
    size_t clock = EPOCH;
    if (status || sheet_find_all(s, EPOCH, columns) ||
        sheet_find_any(s, EPOCH, SITE_TIME, &columns[EPOCH], &clock))
        return status ? status : MESOPIN_BAD_INPUT;
    if (columns[EPOCH].index < 0 || columns[RESIDUAL].index < 0)
        return sheet_lacks(s, "%s needs the columns mjd and residual, the second with its unit", s->name);
    if (clock == SITE_TIME)
        table_warn(s->report,
                   "%s: sat is the time at the site, up to 8 minutes from the barycentre's, bat: --epoch must "
                   "be the site's too",
                   s->name);
    status = settle_unit(s, period, &columns[RESIDUAL]);
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        timed_pulse p = {0};
        if (sheet_number(s, row, columns[EPOCH], &p.mjd) ||
            sheet_number(s, row, columns[RESIDUAL], &p.residual))
            return MESOPIN_BAD_INPUT;
        if (!is_mjd(p.mjd))
            status = bad_input("the time %g is no MJD: give days, such as 57734.485", p.mjd);
        else if (fabs(p.residual) > period)
            status = bad_input(
                "the residual is %g s, which is longer than the period, %g s: check its unit and --pulsar",
                p.residual, period);
        status = status ? sheet_blame(s, row, status) : array_push(pulses, p) ? MESOPIN_OK : no_memory();
    }
    return status;
}
