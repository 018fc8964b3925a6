#include "commands/cases.h"
#include "physics/constants.h"
#include "reports/glitch_report.h"

typedef struct {
    star s;
    star_verdict verdict;
} solved_star;

typedef struct {
    star_choice stars;
    star_family *family;
    solved_star *solved; /* all the stars, if several cases share them, and otherwise the current one */
    profile_choice profile;
    saved_forces forces;
    size_t cases, cases_done;
    pinning_profile pinning, raised;
    double ends[2]; /* the profiles' densities of drip and of the core; NaN if they differ */
    star_layers layers;
    glitch_model model;
    pulsar_array pulsars;
    pulsar_masses *masses;
    glitch g;
} glitch_run;

mesopin_status draw_glitch(const mesopin_table *table, figure *picture)
{
    glitch_report_draw(table, picture);
    return MESOPIN_OK;
}

static mesopin_status check_matter(const eos *matter, const glitch_model *assumed)
{
    if (assumed->gravity != FLAT && matter->polytrope_radius > 0)
        return bad_input(
            "the polytrope is Newtonian, so it has no relativistic moment of inertia: use --%s flat",
            assumed->gravity == RELATIVISTIC ? "gravity" : "inertia");
    return stars_check_crust(matter, assumed->pinning->drip_density);
}

static mesopin_status read_inputs(mesopin_options *options, glitch_run *self, mesopin_table *report)
{
    pulsar_choice pulsars;
    mesopin_status status = pulsar_choice_from(options, &pulsars);
    if (!status && !option_given(options, OPT_CATALOGUE))
        status = option_refuse(options, OPT_EFFECTIVE_MASS, "without --catalogue");
    status = status ? status : profile_choice_from(options, &self->profile);
    status = status ? status : star_choice_from(options, &self->stars);
    status = status ? status : pulsars_read(&pulsars, &self->pulsars, report);
    status = status ? status : profile_rows(&self->profile, &self->forces, report);
    status = status ? status : stars_open(&self->stars, report, &self->family);
    status = status ? status : star_layers_from(options, self->family, report, &self->layers);
    bool has_inertia = same_word(option_text(options, OPT_INERTIA), "relativistic"),
         has_gravity = same_word(option_text(options, OPT_GRAVITY), "relativistic");
    status =
        status || !has_gravity ? status : option_refuse(options, OPT_INERTIA, "beside --gravity relativistic");
    if (status)
        return status;
    self->cases = forces_sort(&self->forces);
    self->model = (glitch_model){&self->pinning, NULL, &self->layers.fluid, option_number(options, OPT_COUPLED),
                                 has_gravity   ? RELATIVISTIC
                                 : has_inertia ? RELATIVISTIC_INERTIA
                                               : FLAT};
    self->solved = calloc(self->cases > 1 ? self->stars.asked.count : 1, sizeof *self->solved);
    self->masses = calloc(self->pulsars.count, sizeof *self->masses);
    return self->solved && self->masses ? MESOPIN_OK : no_memory();
}

/* The output records the values that were used, wherever they came from. */
static mesopin_status record_inputs(mesopin_options *options, const glitch_run *self)
{
    const pulsar *p = self->pulsars.items;
    const struct {
        option_id id;
        double value;
    } used[] = {{OPT_DRIP_DENSITY, self->ends[0]},
                {OPT_CORE_DENSITY, self->ends[1]},
                {OPT_SPIN, p->spin},
                {OPT_SPIN_DOWN, p->spin_down},
                {OPT_LARGEST_GLITCH, p->largest_glitch}};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < COUNT_OF(used) && !status; i++) {
        char digits[32];
        format_into(digits, sizeof digits, "%.12g", used[i].value);
        if (!isnan(used[i].value) && (self->pulsars.count == 1 || option_specs[used[i].id].flags & OF_GLITCH))
            status = option_default(options, used[i].id, digits);
    }
    return status;
}

static mesopin_status tell_step(const glitch_run *self, engine *e, size_t step)
{
    double steps = (double)(self->pulsars.count + self->stars.asked.count);
    return engine_tell(e, ((double)self->cases_done + (double)step / steps) / (double)self->cases, NULL, NULL);
}

static mesopin_status find_masses(glitch_run *self, const observed_pulsars *observed, engine *e)
{
    bound_finder finder = {self->family, &self->model};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < self->pulsars.count && !status; i++) {
        for (mass_kind which = 0; which < MASS_KINDS && !status; which++)
            status = find_mass(&finder, which, demands_of(observed, i), &self->masses[i].of[which]);
        /* The estimate is found less finely, and cannot lie above the bound that is in flat space too. */
        mass_bound *found = self->masses[i].of;
        if (self->model.gravity == FLAT && found[ESTIMATED].mass > found[BY_GLITCH].mass)
            found[ESTIMATED].mass = found[BY_GLITCH].mass;
        status = status ? status : tell_step(self, e, i);
    }
    bound_finder_free(&finder);
    return status;
}

static mesopin_status add_glitches(const mesopin_options *options, glitch_run *self, engine *e,
                                   mesopin_table *report)
{
    const observed_pulsars observed = {
        self->pulsars.items, self->masses, self->pulsars.count,
        option_given(options, OPT_CATALOGUE) ? option_number(options, OPT_EFFECTIVE_MASS) : 0,
        self->layers.name};
    mesopin_status status = find_masses(self, &observed, e);
    for (size_t i = 0; !status && i < self->stars.asked.count; i++) {
        solved_star *own = &self->solved[self->cases > 1 ? i : 0];
        if (self->cases_done == 0)
            status = stars_solve(&self->stars, i, self->family, report, &own->s, &own->verdict);
        if (status || (status = glitch_solve(&own->s, &self->model, &self->g)))
            break;
        glitch_report_add(report, &own->s, &own->verdict, &self->model, &self->g, &observed);
        status = tell_step(self, e, self->pulsars.count + i + 1);
    }
    if (!status)
        glitch_report_add_notes(report, &self->model, &observed);
    return status;
}

/* A composition belongs to a star, and ends at its edge. The paper's zones and bare profiles end where it did.
 */
static mesopin_status settle_case(const mesopin_options *options, glitch_run *self, saved_forces rows,
                                  mesopin_table *report)
{
    profile_choice choice = self->profile;
    zone_array zones = {0};
    bool ends_at_edge = false, ok = true;
    for (const saved_force *f = rows.items; f < array_end(&rows) && ok; f++)
        ends_at_edge |= is_composition(&f->layer), ok = array_push(&zones, f->layer);
    double edge = self->layers.edge;
    if (ends_at_edge && !choice.core.is_given) {
        choice.core.density = edge;
        if (array_end(&rows)[-1].layer.density >= edge)
            table_warn(report,
                       "the star's crust ends at %.4g g/cm3, so the profile's rows beyond that are left out",
                       edge);
        while (rows.count > 1 && array_end(&rows)[-1].layer.density >= edge)
            rows.count--;
    } else if (choice.core.density != edge) {
        table_note(report,
                   "the force may reach to %g g/cm3, as in the paper. The star's own crust, and so the "
                   "reservoir, ends at %.4g",
                   choice.core.density, edge);
    }
    if (self->layers.edge_doubt)
        (ends_at_edge || option_given(options, OPT_CATALOGUE) ? table_warn : table_note)(
            report, "%s", self->layers.edge_doubt);
    mesopin_status status = ok ? profile_of(&choice, &rows, &self->pinning, &self->raised) : no_memory();
    status = status ? status : star_layers_fill(&self->layers, &zones, report);
    if (!status && option_given(options, OPT_EFFECTIVE_MASS) && star_layers_have_entrainment(&self->layers))
        status = bad_input("the superfluid '%s' has its entrainment already, so --effective-mass would count "
                           "it twice: leave one out",
                           self->layers.name);
    free(zones.items);
    return status;
}

static mesopin_status add_case(const mesopin_options *options, glitch_run *self, const saved_forces *rows,
                               engine *e, mesopin_table *table)
{
    mesopin_table *own = table_create(table->name);
    mesopin_status status = settle_case(options, self, *rows, own);
    self->model.raised = self->raised.curve ? &self->raised : NULL;
    status = status ? status : check_matter(&self->family->matter, &self->model);
    status = status ? status : add_glitches(options, self, e, own);
    for (size_t i = 0; i < COUNT_OF(self->ends) && !status; i++) {
        double end = i ? pinning_core_density(&self->pinning) : self->pinning.drip_density;
        /* As a setting it would be the star's too. */
        bool is_the_stars = fabs(end / (i ? self->layers.edge : end) - 1) < 1e-9;
        self->ends[i] = is_the_stars && (self->cases_done == 0 || self->ends[i] == end) ? end : NAN;
    }
    table_add_case(table, own, self->forces.labels, rows->items->of);
    self->cases_done++;
    pinning_free(&self->pinning);
    pinning_free(&self->raised);
    mesopin_table_destroy(own);
    return status;
}

/* A case in which nothing pins has no glitch. It is an error only if no other has one. */
static mesopin_status add_cases(const mesopin_options *options, glitch_run *self, engine *e,
                                mesopin_table *table)
{
    mesopin_status status = MESOPIN_OK;
    bool some_pin = case_pins(&self->forces);
    for (saved_force *first = self->forces.items; first < array_end(&self->forces) && !status;) {
        const saved_forces rows = case_at(&self->forces, first);
        char name[256];
        case_name(self->forces.labels, first->of, NULL, name, sizeof name);
        if (some_pin && !case_pins(&rows))
            table_warn(table, "nothing pins in the case '%s', so it has no glitch, and is left out", name);
        else if ((status = add_case(options, self, &rows, e, table)) && self->cases > 1)
            error_set("%s: %s", name, mesopin_last_error());
        first += rows.count;
    }
    return status;
}

mesopin_status run_glitch(mesopin_options *options, engine *e, mesopin_table **result)
{
    glitch_run *self = (*result = table_create("glitches")) ? calloc(1, sizeof *self) : NULL;
    if (!self)
        return no_memory();
    mesopin_status status = read_inputs(options, self, *result);
    status = status ? status : add_cases(options, self, e, *result);
    status = status ? status : record_inputs(options, self);
    status = status ? status : record_superfluid(options, *result);
    for (mesopin_table *part = (*result)->first_part; part; part = part->next_part)
        part->shown &= self->cases == 1 && !options->is_one_of_many;
    family_release(self->family);
    forces_free(&self->forces);
    free(self->pulsars.items);
    free(self->solved);
    free(self->masses);
    star_layers_free(&self->layers);
    free(self);
    return status;
}
