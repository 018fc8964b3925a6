/* CompOSE tables of cold matter in beta equilibrium. The .nb file has the first and last index, then the baryon
 * densities. The .thermo file has m_n, m_p and a flag, then rows of three indices and Q1 ... Q7. */
#include "physics/constants.h"
#include "read/decode.h"
#include "read/eos_file.h"

#include <string.h>

enum { NB_INDEX = 1, Q1 = 3, Q7 = 9, THERMO_NUMBERS };

typedef struct {
    const char *name, *ending;
    text contents;
    char *rest;
    int line;
    field_array fields;
} reader;

/* Reads the first `count` numbers of the next line that has any. *found is false at the end. */
static mesopin_status next_numbers(reader *r, size_t count, double *numbers, bool *found)
{
    for (r->fields.count = 0; r->rest && !r->fields.count;) {
        char *line = strsep(&r->rest, "\n");
        if (++r->line > 2 * MAX_ROWS || strlen(line) > MAX_LINE_BYTES)
            return bad_input("%s (%s), line %d: past the limit of %d rows or %d bytes a line", r->name,
                             r->ending, r->line, MAX_ROWS, MAX_LINE_BYTES);
        line[strcspn(line, "#")] = '\0';
        if (!fields_split(line, ' ', &r->fields))
            return no_memory();
    }
    *found = r->fields.count > 0;
    for (size_t i = 0; i < count && *found; i++)
        if (i >= r->fields.count || !field_number(r->fields.items[i], &numbers[i]))
            return bad_input(
                "%s (%s), line %d: CompOSE has %zu number%s here, with blanks between. Mend the line", r->name,
                r->ending, r->line, count, count == 1 ? "" : "s");
    return MESOPIN_OK;
}

static mesopin_status read_densities(reader *r, double_array *numbers)
{
    mesopin_status status = MESOPIN_OK;
    double value = 0;
    for (bool found = true; found && !status;)
        if (!(status = next_numbers(r, 1, &value, &found)) && found && !array_push(numbers, value))
            status = no_memory();
    if (!status && numbers->count < 3)
        return bad_input("%s (.nb) must have the first and the last index, and then the densities", r->name);
    return status;
}

static mesopin_status read_thermo(reader *r, const double_array *nb, eos_rows *rows)
{
    double masses[2] = {0, 0}, v[THERMO_NUMBERS], previous = NAN;
    bool found = false;
    mesopin_status status = next_numbers(r, 2, masses, &found);
    if (!status && !(masses[0] > 900 && masses[0] < 1000))
        return bad_input("%s (.thermo) must begin with the neutron's and the proton's mass, in MeV", r->name);
    while (!status && !(status = next_numbers(r, THERMO_NUMBERS, v, &found)) && found) {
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
            status = no_memory();
    }
    return status;
}

mesopin_status eos_from_compose(const char *name, bytes densities, bytes thermo, eos *matter,
                                mesopin_table *report)
{
    reader files[] = {{name, ".nb"}, {name, ".thermo"}};
    double_array nb = {0};
    eos_rows rows = {0};
    mesopin_status status = decode_text(name, densities, &files[0].contents);
    status = status ? status : decode_text(name, thermo, &files[1].contents);
    files[0].rest = files[0].contents.items;
    files[1].rest = files[1].contents.items;
    status = status ? status : read_densities(&files[0], &nb);
    status = status ? status : read_thermo(&files[1], &nb, &rows);
    if (!status) {
        table_note(report, "%s: recognised as CompOSE", name);
        if (nb.items[1] - nb.items[0] + 1 != (double)rows.count)
            table_note(report, "%s declares %g rows and has %zu; all are used", name,
                       nb.items[1] - nb.items[0] + 1, rows.count);
        status = eos_rows_clean(name, &rows, report);
    }
    status = status ? status : eos_from_rows(name, &rows, matter, report);
    for (int i = 0; i < 2; i++) {
        free(files[i].contents.items);
        free(files[i].fields.items);
    }
    free(nb.items);
    free(rows.items);
    return status;
}
