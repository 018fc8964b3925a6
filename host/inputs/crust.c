#include "inputs/crust.h"

#include "inputs/composition.h"
#include "inputs/superfluid_choice.h"
#include "physics/constants.h"
#include "physics/pairing.h"
#include "physics/potential.h"
#include "physics/published.h"

#include <string.h>

enum { MOST_ZONES = 200000 };

/* The notes of a long table would bury the result. */
enum { MOST_NOTES = 24 };

typedef struct {
    const crust_choice *choice;
    const sheet *s; /* may be NULL */
    mesopin_table *report;
    zone_rows rows;
    zone_recipe recipe;
    zone_array *zones;
} crust_maker;

static bool is_listed(const double_array *list, double value)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == value)
            return true;
    return false;
}

/* Which inputs the options give, so that a table need not. */
static unsigned inputs_given(const crust_choice *choice)
{
    unsigned given = (choice->gaps.path ? 1U << ZONE_XI | 1U << ZONE_GAP : 0) |
                     (unsigned)choice->interpolates_e_p << ZONE_E_P;
    for (zone_input i = 0; i < ZONE_FLAGS; i++)
        given |= (unsigned)(choice->flags[i].values.count || choice->flags[i].table.path) << i;
    return given;
}

static mesopin_status add_published_rows(const crust_choice *choice, zone_rows *rows)
{
    static const char *const labels[] = {"1", "2", "3", "4", "5"};
    /* Beta stands for xi and E_p. With both replaced, it is one crust. */
    const unsigned pairing = 1U << ZONE_XI | 1U << ZONE_E_P;
    bool has_beta = (inputs_given(choice) & pairing) != pairing;
    for (size_t i = 0; i < (has_beta ? choice->betas.count : 1) * PUBLISHED_ZONES; i++) {
        double beta = has_beta ? choice->betas.items[i / PUBLISHED_ZONES] : 3;
        if (beta != 1 && beta != 3)
            return bad_input("--beta is %g, but the built-in zones are for 1 and 3: give others with --zones",
                             beta);
        zone z = published_zone(beta, (int)(i % PUBLISHED_ZONES) + 1);
        zone_row row = zone_row_start(labels[i % PUBLISHED_ZONES], i % PUBLISHED_ZONES);
        double *v = row.values;
        v[ZONE_DENSITY] = z.density, v[ZONE_CHARGE] = z.charge, v[ZONE_R_WS] = z.r_ws, v[ZONE_R_N] = z.r_n;
        v[ZONE_FREE] = z.n_free, v[ZONE_BETA] = has_beta ? beta : NAN;
        /* The paper's E_p belongs to its own gaps. */
        if (!choice->gaps.path)
            v[ZONE_XI] = z.xi, v[ZONE_E_P] = z.e_p;
        if (!array_push(rows, row))
            return no_memory();
    }
    return MESOPIN_OK;
}

static double log_density_of(const zone_row *row)
{
    return log(isnan(row->values[ZONE_DENSITY]) ? density_of_baryons(row->values[ZONE_BARYONS])
                                                : row->values[ZONE_DENSITY]);
}

/* Begins with the two ends, and adds again and again the row that is farthest from those taken. The distance is
 * in the cube root of the density, which spreads rows over the thin layers and over the dense ones that hold
 * the mass. */
static mesopin_status thin_rows(size_t wanted, zone_rows *rows, mesopin_table *report)
{
    double *gaps = malloc(rows->count * sizeof *gaps), taken = 0;
    if (!gaps)
        return no_memory();
    for (size_t i = 0; i < rows->count; i++)
        gaps[i] = INFINITY;
    for (size_t round = 0; round < wanted; round++) {
        size_t next = 0;
        for (size_t i = 0; i < rows->count; i++) {
            double place = exp(log_density_of(&rows->items[i]) / 3);
            gaps[i] = round == 1 && gaps[i] >= 0 ? fabs(place - taken) : fmin(gaps[i], fabs(place - taken));
            next = gaps[i] > gaps[next] ? i : next;
        }
        taken = exp(log_density_of(&rows->items[next]) / 3);
        gaps[next] = -1;
    }
    size_t kept = 0;
    for (size_t i = 0; i < rows->count; i++)
        if (gaps[i] < 0)
            rows->items[kept++] = rows->items[i];
    table_note(report, "--densities keeps %zu of the %zu rows, spread from the least density to the greatest",
               kept, rows->count);
    rows->count = kept;
    free(gaps);
    return MESOPIN_OK;
}

static mesopin_status keep_chosen(const crust_choice *choice, zone_rows *rows, mesopin_table *report)
{
    const double_array *numbers = &choice->numbers, *betas = &choice->betas;
    size_t period = choice->is_own ? rows->count : PUBLISHED_ZONES, kept = 0;
    for (size_t i = 0; i < numbers->count; i++)
        if (numbers->items[i] > (double)period)
            return bad_input("--zone is %g, but the crust has %zu zones", numbers->items[i], period);
    for (size_t i = 0; i < rows->count; i++) {
        zone_row *row = &rows->items[i];
        row->number = i % period + 1;
        if (choice->is_own && betas->count == 1 && isnan(row->values[ZONE_BETA]))
            row->values[ZONE_BETA] = betas->items[0];
        if ((!numbers->count || is_listed(numbers, (double)row->number)) &&
            (!choice->is_own || !betas->count || is_listed(betas, row->values[ZONE_BETA])))
            rows->items[kept++] = *row;
    }
    if (!(rows->count = kept))
        return bad_input(
            "no zone has that --beta: give one value as a label, or values from the file's beta column");
    if (choice->densities >= kept)
        table_note(report, "--densities has no effect, as the crust has only %zu rows", kept);
    return choice->densities && choice->densities < kept ? thin_rows(choice->densities, rows, report)
                                                         : MESOPIN_OK;
}

static mesopin_status name_zone(const crust_maker *m, const zone_row *row, size_t number, zone *z)
{
    if (!*row->label)
        format_into(z->name, sizeof z->name, "%zu", number);
    else if (format_into(z->name, sizeof z->name, "%s", row->label) >= ZONE_NAME_SIZE)
        return bad_input("the zone's name is longer than %d bytes: shorten it", ZONE_NAME_SIZE - 1);
    if (!*row->potential)
        return MESOPIN_OK;
    if (!m->choice->takes_potentials) {
        table_note(m->report,
                   "the column potential is not used: it is for the flexible vortex, without --potential");
        return MESOPIN_OK;
    }
    const char *table = m->s && !m->choice->source.table ? m->choice->source.path : NULL;
    bool is_beside = table && *row->potential != '/' && word_index(SHAPE_NAMES, row->potential) < 0;
    return format_into(z->potential, sizeof z->potential, "%.*s%s",
                       is_beside ? (int)(file_name_of(table) - table) : 0, is_beside ? table : "",
                       row->potential) < ZONE_PATH_SIZE
               ? MESOPIN_OK
               : bad_input("the path of the zone's potential is longer than %d bytes: shorten it",
                           ZONE_PATH_SIZE - 1);
}

/* The density is the fastest of the lists, so that each combination of the others is a profile. */
static mesopin_status add_zone(const crust_maker *m, zone_row row, size_t combination)
{
    const zone_flag *flags = m->choice->flags;
    size_t number =
        row.number + (flags[ZONE_DENSITY].values.count ? combination % flags[ZONE_DENSITY].values.count : 0);
    for (zone_input i = 0; i < ZONE_FLAGS; i++) {
        if (flags[i].values.count) {
            row.values[i] = flags[i].values.items[combination % flags[i].values.count];
            combination /= flags[i].values.count;
        }
    }
    zone z = {.nucleons = flags[ZONE_NUCLEONS].values.count > 1 ? row.values[ZONE_NUCLEONS] : 0};
    mesopin_status status = name_zone(m, &row, number, &z);
    bool lacks_inputs = false;
    bool is_checked = m->choice->is_own && !mesopin_table_note(m->report, MOST_NOTES);
    if (m->choice->is_own && !is_checked)
        table_warn(m->report, "there are too many warnings to list those of the later zones");
    status = status
                 ? status
                 : zone_from_inputs(row.values, &m->recipe, &z, &lacks_inputs, is_checked ? m->report : NULL);
    if (!status && m->choice->rounded && !m->choice->is_own && !inputs_given(m->choice) &&
        m->recipe.e_p_factor == 1) {
        z.radius = published_pairing_of(z.beta, (int)row.number)->radius;
        z.e_eff = published_pairing_of(z.beta, (int)row.number)->e_eff;
    }
    if (status && m->s)
        return sheet_blame(m->s, row.row, lacks_inputs ? sheet_advise_names(m->s) : status);
    return status || array_push(m->zones, z) ? status : no_memory();
}

static mesopin_status add_zones_of_gap(const crust_maker *m)
{
    double combinations = 1;
    for (zone_input i = 0; i < ZONE_FLAGS; i++)
        combinations *= fmax((double)m->choice->flags[i].values.count, 1);
    if ((double)m->zones->count + combinations * (double)m->rows.count > MOST_ZONES)
        return bad_input("the rows, the gaps and the lists make more than %d zones: split the run", MOST_ZONES);
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < (size_t)combinations * m->rows.count && !status; i++)
        status = add_zone(m, m->rows.items[i % m->rows.count], i / m->rows.count);
    return status;
}

static mesopin_status add_gap(crust_maker *m, sheet_source source)
{
    density_curves own = {0};
    zone_recipe *r = &m->recipe;
    r->gap_fit = source.table ? -1 : word_index(GAP_NAMES, source.path);
    if (r->gap_fit < 0 && !source.table && !is_standard_stream(source.path) && !file_exists(source.path))
        return bad_input("--gap has '%.80s', which is neither a file nor one of " GAP_NAMES, source.path);
    format_into(r->gap_name, sizeof r->gap_name, "%s", source.table ? "table" : file_name_of(source.path));
    for (char *c = r->gap_name; *c && r->gap_fit >= 0; c++)
        *c = (char)(*c >= 'a' ? *c - 'a' + 'A' : *c);
    mesopin_status status = r->gap_fit < 0 ? curves_read(source, GAP_CURVE, m->report, &own) : MESOPIN_OK;
    r->curves[GAP_CURVE] = own.items;
    status = status ? status : add_zones_of_gap(m);
    curves_free(&own);
    return status;
}

static mesopin_status add_gaps(crust_maker *m)
{
    sheet_source gaps = m->choice->gaps;
    if (!gaps.path)
        return add_zones_of_gap(m);
    const char *list = same_word(gaps.path, "all") ? GAP_NAMES : gaps.path;
    mesopin_status status = MESOPIN_OK;
    FOR_EACH_ITEM (name, list, gaps.table || file_exists(list) ? "" : ",|") {
        gaps.path = name.item;
        status = status ? status : add_gap(m, gaps);
    }
    return status;
}

static mesopin_status make_zones(crust_maker *m)
{
    const crust_choice *choice = m->choice;
    density_curves xi = {0}, e_p = {0};
    mesopin_status status = keep_chosen(choice, &m->rows, m->report);
    if (!status && choice->flags[ZONE_XI].table.path)
        status = curves_read(choice->flags[ZONE_XI].table, XI_CURVE, m->report, &xi);
    if (!status && choice->flags[ZONE_E_P].table.path)
        status = curves_read(choice->flags[ZONE_E_P].table, E_P_CURVE, m->report, &e_p);
    m->recipe = (zone_recipe){{[XI_CURVE] = xi.items, [E_P_CURVE] = e_p.items},
                              -1,
                              "",
                              choice->interpolates_e_p,
                              choice->clamp,
                              choice->has_potential,
                              choice->e_p_factor > 0 ? choice->e_p_factor : 1};
    superfluid_choice fluid = {0};
    status = status ? status : superfluid_choice_read(choice->superfluid, m->report, &fluid);
    status = status ? status : add_gaps(m);
    for (zone *z = m->zones->items; z < array_end(m->zones) && !status; z++)
        status = superfluid_apply(&fluid, z);
    curves_free(&fluid.table);
    if (!status && choice->flags[ZONE_NUCLEONS].values.count && m->s &&
        !(m->zones->items->remarks & CELL_IS_FROM_NUCLEONS))
        table_note(m->report,
                   "--nucleons has no effect beside the size of the cell, but is checked against it");
    if (!status && (choice->is_own || inputs_given(choice)))
        note_zone_remarks(m->zones, &m->recipe, m->report);
    curves_free(&xi);
    curves_free(&e_p);
    return status;
}

mesopin_status crust_read(const crust_choice *choice, zone_array *zones, mesopin_table *report)
{
    crust_maker m = {choice, NULL, report, .zones = zones};
    OWNED_SHEET *s = NULL;
    mesopin_status status = choice->source.path ? sheet_read(choice->source, zone_kinds, report, &s)
                            : !choice->is_own   ? add_published_rows(choice, &m.rows)
                            : array_push(&m.rows, zone_row_start(choice->name ? choice->name : "", 0))
                                ? MESOPIN_OK
                                : no_memory();
    m.s = s;
    status = status || !s ? status : zones_from_sheet(s, inputs_given(choice), &m.rows);
    status = status ? status : make_zones(&m);
    bool is_clamped = false;
    for (size_t i = 0; i < zones->count; i++)
        is_clamped |= zones->items[i].pinning == NUCLEAR && zones->items[i].xi < zones->items[i].r_n;
    if (choice->clamp && !is_clamped)
        table_note(report, "--clamp has no effect here, as no attracting nucleus is wider than the vortex");
    free(m.rows.items);
    return status;
}
