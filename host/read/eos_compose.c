/* CompOSE tables of cold matter in beta equilibrium. The .nb file has the first and last index, then the baryon
 * densities. The .thermo file has m_n, m_p and a flag, then rows of three indices and Q1 ... Q7. */
#include "physics/constants.h"
#include "read/eos_file.h"
#include "read/word_lines.h"

enum { NB_INDEX = 1, Q1 = 3, Q7 = 9, THERMO_NUMBERS };

/* Reads the first `count` numbers of the next line. False at the end, and after a failure. */
static bool next_numbers(word_lines *r, const char *ending, size_t count, double *numbers)
{
    bool is_found = word_lines_next(r);
    for (size_t i = 0; i < count && is_found && !r->status; i++)
        if (i >= r->fields.count || !field_number(r->fields.items[i], &numbers[i]))
            r->status =
                bad_input("%s (%s), line %d: CompOSE has %zu number%s here, with blanks between. Mend the line",
                          r->name, ending, r->line, count, count == 1 ? "" : "s");
    return is_found && !r->status;
}

static mesopin_status read_densities(word_lines *r, double_array *numbers)
{
    for (double value = 0; next_numbers(r, ".nb", 1, &value);)
        r->status = numbers->count > MAX_ROWS
                        ? bad_input("%s (.nb) is past the limit of %d rows", r->name, MAX_ROWS)
                    : array_push(numbers, value) ? MESOPIN_OK
                                                 : no_memory();
    if (!r->status && numbers->count < 3)
        return bad_input("%s (.nb) must have the first and the last index, and then the densities", r->name);
    return r->status;
}

static mesopin_status read_thermo(word_lines *r, const double_array *nb, eos_rows *rows)
{
    double masses[2] = {0, 0}, v[THERMO_NUMBERS], previous = NAN;
    next_numbers(r, ".thermo", 2, masses);
    if (!r->status && !(masses[0] > 900 && masses[0] < 1000))
        return bad_input("%s (.thermo) must begin with the neutron's and the proton's mass, in MeV", r->name);
    while (next_numbers(r, ".thermo", THERMO_NUMBERS, v)) {
        double position = v[NB_INDEX] - nb->items[0] + 2;
        if (!(position >= 2 && position < (double)nb->count))
            return bad_input(
                "%s (.thermo), line %d: the .nb file has no density %g. Use the two files of one table",
                r->name, r->line, v[NB_INDEX]);
        if (v[NB_INDEX] == previous || rows->count > nb->count)
            return bad_input(
                "%s (.thermo), line %d: a density comes twice, as in a table over temperature or charge. "
                "Use one for cold matter in beta equilibrium",
                r->name, r->line);
        previous = v[NB_INDEX];
        double baryons = nb->items[(size_t)position] * MEV_PER_CUBIC_FERMI;
        if (!array_push(
                rows, ((eos_row){baryons * masses[0] * (1 + v[Q7]) / LIGHT_SQUARED, baryons * v[Q1], r->line})))
            return no_memory();
    }
    return r->status;
}

mesopin_status eos_from_compose(const char *name, bytes densities, bytes thermo, eos *matter,
                                mesopin_table *report)
{
    word_lines files[] = {word_lines_open(name, densities), word_lines_open(name, thermo)};
    double_array nb = {0};
    eos_rows rows = {0};
    mesopin_status status = read_densities(&files[0], &nb);
    status = status ? status : read_thermo(&files[1], &nb, &rows);
    if (!status) {
        table_note(report, "%s: recognised as CompOSE", name);
        if (nb.items[1] - nb.items[0] + 1 != (double)rows.count)
            (nb.items[1] - nb.items[0] + 1 > (double)rows.count ? table_warn : table_note)(
                report, "%s declares %g rows and has %zu; all are used", name, nb.items[1] - nb.items[0] + 1,
                rows.count);
        status = eos_rows_clean(name, &rows, report);
    }
    status = status ? status : eos_from_rows(name, &rows, matter, report);
    word_lines_close(&files[0]);
    word_lines_close(&files[1]);
    free(nb.items);
    free(rows.items);
    return status;
}
