#include "commands/command.h"
#include "physics/constants.h"
#include "reports/glitch_report.h"

typedef struct {
    star_choice stars;
    star_family *family;
    pinning_profile pinning, raised;
    glitch_model model;
    pulsar_array pulsars;
    mass_bound *bounds;
    star s;
    glitch g;
} glitch_run;

mesopin_status draw_glitch(const mesopin_table *table, figure *picture)
{
    glitch_report_draw(table, picture);
    return MESOPIN_OK;
}

static mesopin_status check_matter(const eos *matter, const glitch_model *assumed)
{
    if (assumed->relativistic && matter->polytrope_radius > 0)
        return bad_input(
            "the polytrope is Newtonian, so it has no relativistic moment of inertia: use --inertia flat");
    return stars_check_crust(matter, assumed->pinning->drip_density);
}

static mesopin_status read_inputs(mesopin_options *options, glitch_run *self, mesopin_table *report)
{
    pulsar_choice pulsars;
    profile_choice profile;
    mesopin_status status = pulsar_choice_from(options, &pulsars);
    if (!status && !option_given(options, OPT_CATALOGUE))
        status = option_refuse(options, OPT_EFFECTIVE_MASS, "without --catalogue");
    status = status ? status : profile_choice_from(options, &profile);
    status = status ? status : star_choice_from(options, &self->stars);
    status = status ? status : pulsars_read(&pulsars, &self->pulsars, report);
    status = status ? status : profile_read(&profile, &self->pinning, &self->raised, report);
    status = status ? status : stars_open(&self->stars, report, &self->family);
    self->model = (glitch_model){&self->pinning, self->raised.curve ? &self->raised : NULL,
                                 option_number(options, OPT_SUPERFLUID), option_number(options, OPT_COUPLED),
                                 same_word(option_text(options, OPT_INERTIA), "relativistic")};
    return status ? status : check_matter(&self->family->matter, &self->model);
}

/* The output records the values that were used, wherever they came from. */
static mesopin_status record_inputs(mesopin_options *options, const glitch_run *self)
{
    const pulsar *p = self->pulsars.items;
    const struct {
        option_id id;
        double value;
    } used[] = {{OPT_DRIP_DENSITY, self->pinning.drip_density},
                {OPT_CORE_DENSITY, pinning_core_density(&self->pinning)},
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

static mesopin_status find_bounds(glitch_run *self, engine *e, double steps)
{
    bound_finder finder = {self->family, &self->model};
    mesopin_status status =
        (self->bounds = calloc(self->pulsars.count, sizeof *self->bounds)) ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < self->pulsars.count && !status; i++) {
        status = find_mass_bound(&finder, self->pulsars.items[i].largest_glitch, &self->bounds[i]);
        status = status ? status : engine_tell(e, (double)i / steps, NULL, NULL);
    }
    free(finder.largest);
    return status;
}

mesopin_status run_glitch(mesopin_options *options, engine *e, mesopin_table **result)
{
    glitch_run *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    *result = table_create("glitches");
    mesopin_status status = read_inputs(options, self, *result);
    double steps = (double)(self->pulsars.count + self->stars.asked.count);
    status = status ? status : record_inputs(options, self);
    status = status ? status : find_bounds(self, e, steps);
    const observed_pulsars observed = {
        self->pulsars.items, self->bounds, self->pulsars.count,
        option_given(options, OPT_CATALOGUE) ? option_number(options, OPT_EFFECTIVE_MASS) : 0};
    for (size_t i = 0; !status && i < self->stars.asked.count; i++) {
        star_verdict verdict;
        status = stars_solve(&self->stars, i, self->family, *result, &self->s, &verdict);
        if (status || (status = glitch_solve(&self->s, &self->model, &self->g)))
            break;
        glitch_report_add(*result, &self->s, &verdict, &self->model, &self->g, &observed);
        status = engine_tell(e, (double)(self->pulsars.count + i + 1) / steps, NULL, NULL);
    }
    if (!status)
        glitch_report_add_notes(*result, &self->model, &observed);
    family_release(self->family);
    pinning_free(&self->pinning);
    pinning_free(&self->raised);
    free(self->pulsars.items);
    free(self->bounds);
    free(self);
    return status;
}
