#include "read/glitch_file.h"

#include "read/word_lines.h"

#include <math.h>
#include <string.h>

/* Both catalogues give sizes in this unit. In it, no glitch has been as small as the second. */
#define USUAL_SCALE 1e-9
#define LEAST_SCALED_SIZE 1e-3

enum { J_NAME, NAME, EPOCH, F0, F1, P0, P1, SIZE, STEP };
const column_kind glitch_kinds[] = {{"J-name|jname|psrj|j2000|j2000name", .is_text = true},
                                    {"name|pulsar|pulsarname|psr|psrname", .is_text = true},
                                    {"MJD|epoch|glitchepoch|glitchmjd|glitchdate|glep", day_units},
                                    {"F0|frequency", frequency_units},
                                    {"F1|frequencyderivative", spin_down_units},
                                    {"P0|period", time_units},
                                    {"P1|periodderivative", ratio_units},
                                    {"dF/F|dff|dnunu|deltanunu|deltaff|deltanugnu|df0f0|deltaomegaomega",
                                     ratio_units, .usual_scale = USUAL_SCALE},
                                    {"dF|dnu|deltanu|deltaf|glf0", frequency_units},
                                    {0}};

static mesopin_status add_glitch(catalogue *known, const char *name, const char *j_name, observed_glitch g)
{
    format_into(g.name, sizeof g.name, "%s", name);
    format_into(g.j_name, sizeof g.j_name, "%s", j_name);
    if (known->glitches.count == MAX_ROWS / 10)
        return bad_input("the catalogue has more than the limit of %d glitches", MAX_ROWS / 10);
    return array_push(&known->glitches, g) ? MESOPIN_OK : no_memory();
}

/* For sizes that came without a scale. */
static void settle_scale(const char *name, catalogue *known, mesopin_table *report)
{
    int vote = 0;
    for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++)
        vote += (g->size >= LEAST_SCALED_SIZE) - (g->size > 0 && g->size < LEAST_SCALED_SIZE);
    for (observed_glitch *g = known->glitches.items; g < array_end(&known->glitches) && vote >= 0; g++)
        g->size *= USUAL_SCALE;
    table_note(report, "%s: the glitches' sizes are taken to be %s", name,
               vote < 0 ? "plain fractions" : "in units of 1e-09");
}

/* A row of glitch.db has a name, the J name, the epoch and the size. Rows that go on from the one above begin
 * with a dash. Nothing is added unless the header, if there is one, and the first row show this layout. */
static mesopin_status read_atnf(const char *name, bytes raw, catalogue *known, mesopin_table *report)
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
            for (size_t i = 0; i < count && !known->glitches.count; i++) {
                const heading other = unit_parse(f[i]);
                names_the_size &= !heading_has_known_unit(&other) || other.scale == USUAL_SCALE ||
                                  other.scale == 1e-3 || !isnan(heading_factor(&other, day_units));
            }
            if (known->glitches.count && !strchr("-_=", f[0][0]))
                table_warn_line(report, name, r.line, "there is no pulsar's name, so the row is left out");
            continue;
        }
        observed_glitch g = {.epoch = count > 2 ? number_without_error(f[2]) : NAN,
                             .size = place < count ? number_without_error(f[place]) : NAN,
                             .line = r.line};
        if (!known->glitches.count && (!is_mjd(g.epoch) || has_header != names_the_size))
            break;
        r.status = add_glitch(known, f[0], f[count > 1], g);
    }
    if (known->glitches.count)
        settle_scale(name, known, NULL);
    return word_lines_close(&r);
}

/* Catalogues mark what is unknown in many ways, which give NaN. What begins like a number must be one. */
static mesopin_status read_numbers(const sheet *s, size_t row, const sheet_column *columns, double *values)
{
    for (int i = EPOCH; i <= SIZE; i++) {
        const char *field = columns[i].index < 0 ? "" : sheet_text(s, row, columns[i].index);
        values[i] = *field ? number_without_error(field) * columns[i].factor : NAN;
        if (*field >= '0' && *field <= '9' && (isnan(values[i]) || !strpbrk(field, "([")) &&
            sheet_number(s, row, columns[i], &values[i]))
            return MESOPIN_BAD_INPUT;
    }
    if (isnan(values[EPOCH]) || is_mjd(values[EPOCH]))
        return MESOPIN_OK;
    return sheet_blame(s, row, bad_input("the epoch %g is no MJD: check the column", values[EPOCH]));
}

/* Papers name a pulsar on its first row alone. */
static mesopin_status read_names(const sheet *s, size_t row, const sheet_column *columns, pulsar *own)
{
    const char *names[2];
    for (int i = J_NAME; i <= NAME; i++) {
        names[i] = sheet_label(s, row, columns[i]);
        names[i] = is_missing(names[i]) || !names[i][strspn(names[i], "\"'.,?*…〃")] ? NULL : names[i];
    }
    if (names[J_NAME] || names[NAME])
        *own = pulsar_called(names[names[J_NAME] ? J_NAME : NAME], names[names[NAME] ? NAME : J_NAME]);
    else if (row)
        table_warn_line(s->report, s->name, s->lines.items[row],
                        "there is no name, so the pulsar is that of the row above");
    return own->name[0] ? MESOPIN_OK : sheet_blame(s, row, bad_input("the first row needs its pulsar's name"));
}

static mesopin_status read_table(const sheet *s, catalogue *known)
{
    sheet_column columns[SIZE + 1];
    size_t kind = SIZE;
    if (sheet_find_all(s, SIZE, columns) || sheet_find_any(s, SIZE, STEP, &columns[SIZE], &kind))
        return MESOPIN_BAD_INPUT;
    bool has_spins = columns[F0].index >= 0 || columns[P0].index >= 0, has_sizes = columns[SIZE].index >= 0;
    if ((columns[NAME].index < 0 && columns[J_NAME].index < 0) || (!has_sizes && !has_spins))
        return sheet_lacks(s, "%s is no glitch.db, so it needs a header with a name, and a size or a spin",
                           s->name);
    const heading size = has_sizes ? sheet_heading(s, columns[SIZE].index) : (heading){0};
    bool is_step = kind == STEP && size.unit[0];
    if (kind == STEP && !is_step)
        table_warn(s->report, "%s: %s has no unit of frequency, so it is taken for the fraction dF/F", s->name,
                   size.written);
    pulsar own = {0};
    mesopin_status status = MESOPIN_OK;
    for (size_t row = 0; row < s->lines.count && !status; row++) {
        double v[SIZE + 1];
        const pulsar before = own;
        if (read_numbers(s, row, columns, v) || read_names(s, row, columns, &own))
            return MESOPIN_BAD_INPUT;
        bool spins = pulsar_set_spin(&own, v[F0], v[F1], v[P0], v[P1]);
        if (has_spins && strcmp(own.name, before.name) != 0 &&
            (!spins || (isnan(own.spin_down) && (columns[F1].index >= 0 || columns[P1].index >= 0))))
            table_warn_line(s->report, s->name, s->lines.items[row], "there is no usable spin%s",
                            spins ? "-down" : "");
        status = !spins || array_push(&known->pulsars, own) ? MESOPIN_OK : no_memory();
        if (!status && has_sizes)
            status = add_glitch(known, own.b_name, own.name,
                                (observed_glitch){.epoch = v[EPOCH], v[SIZE], is_step, s->lines.items[row]});
    }
    if (has_sizes && !is_step && columns[SIZE].factor == 1 && !size.unit_is_given &&
        !strstr(size.written, "[1]"))
        settle_scale(s->name, known, s->report);
    return status;
}

/* A header that names the columns outranks any likeness to glitch.db. */
mesopin_status glitches_read(sheet_source source, catalogue *known, mesopin_table *report)
{
    OWNED_SHEET *s = NULL;
    bool is_table = (!sheet_read(source, glitch_kinds, NULL, &s) && s->has_header) || source.table ||
                    *sheet_columns_of(source).item;
    sheet_free(&s);
    mesopin_status status = is_table ? MESOPIN_OK : read_atnf(source.path, source.contents, known, report);
    if (status || known->glitches.count || (status = sheet_read(source, glitch_kinds, report, &s)))
        return status;
    return read_table(s, known);
}
