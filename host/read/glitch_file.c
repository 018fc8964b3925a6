#include "read/glitch_file.h"

#include "read/word_lines.h"

#include <math.h>
#include <string.h>

/* Both catalogues give sizes in this unit. */
#define USUAL_SCALE 1e-9

#define SIZE_NAMES "dF/F|df|dff|dnu|dnunu|deltanu|deltanunu"
enum { J_NAME, NAME, EPOCH, SIZE, F0, F1, P0, P1, KINDS };
const column_kind glitch_kinds[] = {{"J-name|jname|psrj|j2000"},
                                    {"name|pulsar|pulsarname|psr"},
                                    {"MJD|epoch|glitchepoch"},
                                    {SIZE_NAMES},
                                    {"F0|frequency", frequency_units},
                                    {"F1|frequencyderivative", spin_down_units},
                                    {"P0|period", time_units},
                                    {"P1|periodderivative"},
                                    {0}};

static bool is_pulsars_name(const char *field)
{
    return strchr("JB", field[0]) && strspn(field + 1, "0123456789") == 4 && field[5] && strchr("+-", field[5]);
}

static mesopin_status add_glitch(catalogue *known, const char *name, const char *j_name, observed_glitch g)
{
    format_into(g.name, sizeof g.name, "%s", name);
    format_into(g.j_name, sizeof g.j_name, "%s", j_name);
    if (known->glitches.count == MAX_ROWS / 10)
        return bad_input("the catalogue has more than the limit of %d glitches", MAX_ROWS / 10);
    return array_push(&known->glitches, g) ? MESOPIN_OK : no_memory();
}

/* A row of glitch.db has a name, the J name, the epoch and the size. Rows that go on from the one above have no
 * name. Nothing is added unless the header, if there is one, and the first row show this layout. */
static mesopin_status read_atnf(const char *name, bytes raw, catalogue *known)
{
    word_lines r = word_lines_open(name, raw);
    bool has_header = false, names_the_size = false;
    while (word_lines_next(&r)) {
        char **f = r.fields.items;
        size_t count = r.fields.count, place = count > 3 && f[3][0] == '[' ? 4 : 3;
        if (!is_pulsars_name(f[0]) && !(count > 1 && is_pulsars_name(f[1]))) {
            has_header = true;
            names_the_size |=
                (count > 5 && !strcmp(f[5], "Freq")) ||
                (count > 3 && same_word(f[3], "dF/F") && word_index(glitch_kinds[EPOCH].names, f[2]) >= 0);
            continue;
        }
        observed_glitch g = {.epoch = count > 2 ? number_without_error(f[2]) : NAN,
                             .size = place < count ? USUAL_SCALE * number_without_error(f[place]) : NAN,
                             .line = r.line};
        if (!known->glitches.count && (!is_mjd(g.epoch) || has_header != names_the_size))
            break;
        r.status = add_glitch(known, f[0], f[count > 1], g);
    }
    return word_lines_close(&r);
}

/* Catalogues mark what is unknown in many ways, which give NaN. What begins like a number must be one. */
static mesopin_status read_numbers(const sheet *s, size_t row, const sheet_column *columns, double *values)
{
    for (int i = EPOCH; i < KINDS; i++) {
        const char *field = columns[i].index < 0 ? "" : sheet_text(s, row, columns[i].index);
        values[i] = *field ? number_without_error(field) * columns[i].factor : NAN;
        if (*field >= '0' && *field <= '9' && (isnan(values[i]) || !strpbrk(field, "([")) &&
            sheet_number(s, row, columns[i], &values[i]))
            return MESOPIN_BAD_INPUT;
    }
    return isnan(values[EPOCH]) || is_mjd(values[EPOCH])
               ? MESOPIN_OK
               : sheet_blame(
                     s, row,
                     bad_input("the epoch %g is no MJD: check the column, or remove the row", values[EPOCH]));
}

static mesopin_status read_table(const sheet *s, catalogue *known)
{
    sheet_column columns[KINDS];
    mesopin_status status = sheet_find_all(s, KINDS, columns);
    if (status)
        return status;
    int name = columns[columns[NAME].index >= 0 ? NAME : J_NAME].index;
    int j_name = columns[J_NAME].index >= 0 ? columns[J_NAME].index : name;
    bool has_spins = columns[F0].index >= 0 || columns[P0].index >= 0;
    if (name < 0 || (columns[SIZE].index < 0 && !has_spins)) {
        error_set("%s is not laid out as the ATNF catalogue's glitch.db, so it needs a header with the "
                  "pulsar's name, "
                  "and the glitch's size or the spin",
                  s->name);
        return sheet_advise_names(s);
    }
    columns[SIZE].factor = columns[SIZE].factor == 1 ? USUAL_SCALE : columns[SIZE].factor;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        double v[KINDS];
        if (read_numbers(s, row, columns, v))
            return MESOPIN_BAD_INPUT;
        pulsar own = pulsar_called(sheet_text(s, row, j_name), sheet_text(s, row, name));
        if (pulsar_set_spin(&own, v[F0], v[F1], v[P0], v[P1]) && !array_push(&known->pulsars, own))
            status = no_memory();
        if (!status && columns[SIZE].index >= 0)
            status =
                add_glitch(known, sheet_text(s, row, name), own.name,
                           (observed_glitch){.epoch = v[EPOCH], .size = v[SIZE], .line = s->lines.items[row]});
    }
    if (!status && columns[SIZE].index >= 0)
        table_note(s->report, "%s: the glitches' sizes are taken to be in units of %g", s->name,
                   columns[SIZE].factor);
    return status;
}

mesopin_status glitches_parse(sheet_source source, bytes raw, catalogue *known, mesopin_table *report)
{
    sheet *s = NULL;
    mesopin_status status = source.table || source.columns ? MESOPIN_OK : read_atnf(source.path, raw, known);
    if (status || known->glitches.count)
        return status;
    status = source.table ? sheet_read(source, glitch_kinds, report, &s)
                          : sheet_parse(source, raw, glitch_kinds, report, &s);
    status = status ? status : read_table(s, known);
    sheet_free(s);
    return status;
}
