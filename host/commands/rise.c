#include "commands/cases.h"
#include "read/curve_file.h"
#include "reports/rise_report.h"

/* The model takes the lag as small beside the spin. */
#define MOST_LAG_OVER_SPIN 0.01

/* A friction that is for a speed so many times from that of the lag gets a warning. */
#define FAR_FROM_LAG 10

enum { MOST_RISES = 20000 };

typedef struct {
    star_choice stars;
    star_family *family;
    pulsar_array pulsars;
    density_curves profiles;
    star_layers layers;
    pulse_train train;
    rise_model model;
    star s;
} rise_run;

mesopin_status draw_rise(const mesopin_table *table, figure *picture)
{
    rise_report_draw(table, picture);
    return MESOPIN_OK;
}

static mesopin_status read_profiles(mesopin_options *options, rise_run *self, mesopin_table *report)
{
    mesopin_status status =
        curves_read(source_from(options, OPT_FRICTION), FRICTION_CURVE, report, &self->profiles);
    table_rename(self->profiles.labels, COL_MODEL, COL_FRICTION_MODEL);
    table_note(report, "B is a power law between the rows of its table, and constant beyond them");
    return status;
}

/* Each row holds as far as halfway to the next where either is 0. A row without a superfluid says nothing. */
static curve_point friction_at(const density_curves *all, const density_curve *c, double density)
{
    double x = log(density);
    const curve_point *below = NULL, *above = NULL;
    for (const curve_point *p = c->points.items; p < array_end(&c->points) && !above; p++)
        if (all->layers.items[p->row].gap != 0 && all->layers.items[p->row].superfluid != 0)
            *(p->x <= x ? &below : &above) = p;
    if (!below || !above)
        return below ? *below : above ? *above : (curve_point){0};
    double part = (x - below->x) / (above->x - below->x);
    curve_point found = part < 0.5 ? *below : *above;
    if (below->value > 0 && above->value > 0)
        found.value = below->value * pow(above->value / below->value, part);
    return found;
}

/* The profile may be NULL. */
static mesopin_status lay_case(rise_run *self, const density_curve *profile, mesopin_table *report)
{
    zone_array zones = {0};
    bool ok = true;
    for (size_t i = 0; profile && i < profile->points.count && ok; i++)
        if ((ok = array_push(&zones, self->profiles.layers.items[profile->points.items[i].row])))
            array_end(&zones)[-1].density = exp(profile->points.items[i].x);
    mesopin_status status = ok ? star_layers_fill(&self->layers, &zones, report) : no_memory();
    if (!status)
        lay_shells(&self->s, &self->layers.fluid, &self->model);
    free(zones.items);
    return status;
}

/* Returns the speed that the frictions are for, as a geometric mean over the superfluid that is not pinned. */
static double take_frictions(rise_run *self, const density_curve *profile, double constant,
                             mesopin_table *report)
{
    double sum = 0, weight = 0;
    for (shell *s = self->model.shells; s < self->model.shells + self->model.count; s++) {
        curve_point found =
            profile ? friction_at(&self->profiles, profile, s->density) : (curve_point){.value = constant};
        if ((s->friction = found.value) > 0 && found.velocity > 0)
            sum += s->share * log(found.velocity), weight += s->share;
        if (s->friction == 0 && s->share > 0)
            table_note(report, "layers with a friction of 0 stay pinned, and give nothing to the glitch");
    }
    return exp(sum / weight);
}

static mesopin_status read_pulsar(mesopin_options *options, rise_run *self, mesopin_table *report)
{
    pulsar_choice choice;
    mesopin_status status = pulsar_choice_from(options, &choice);
    choice.needs_no_spin_down = true;
    status = status ? status : options_exclude(options, OPT_LAG, OPT_LARGEST_GLITCH);
    status = status ? status : options_exclude(options, OPT_LAG, OPT_FRACTIONAL_GLITCH);
    status = status ? status : pulsars_read(&choice, &self->pulsars, report);
    if (!status && self->pulsars.count != 1)
        return bad_input("rise is for one pulsar, and not %zu: name it with --pulsar", self->pulsars.count);
    if (!status && !option_given(options, OPT_LAG) && isnan(self->pulsars.items->largest_glitch))
        return bad_input(
            "no glitch of this pulsar is known: give its size with --fractional-glitch, or give --lag");
    return status;
}

static mesopin_status read_pulses(mesopin_options *options, rise_run *self, mesopin_table *report)
{
    static const option_id needing[] = {OPT_EPOCH, OPT_BIN, OPT_PULSE_SPAN};
    mesopin_status status = MESOPIN_OK;
    if (!option_given(options, OPT_RESIDUALS)) {
        for (size_t i = 0; i < COUNT_OF(needing) && !status; i++)
            status = option_refuse(options, needing[i], "without --residuals");
        return status;
    }
    if (!option_given(options, OPT_EPOCH))
        return bad_input("--residuals needs --epoch, the MJD at which the glitch begins");
    self->train.bin = option_number(options, OPT_BIN);
    status = residuals_read(source_from(options, OPT_RESIDUALS), 2 * M_PI / self->pulsars.items->spin, report,
                            &self->train.pulses);
    return status ? status
                  : pulse_train_cut(&self->train, option_number(options, OPT_EPOCH),
                                    option_number(options, OPT_PULSE_SPAN));
}

static mesopin_status read_inputs(mesopin_options *options, rise_run *self, mesopin_table *report)
{
    mesopin_status status = read_pulsar(options, self, report);
    if (!status && !option_list(options, OPT_FRICTION)->count)
        status = read_profiles(options, self, report);
    status = status ? status : read_pulses(options, self, report);
    status = status ? status : star_choice_from(options, &self->stars);
    status = status ? status : stars_open(&self->stars, report, &self->family);
    status = status ? status : star_layers_from(options, self->family, report, &self->layers);
    if (self->layers.edge_doubt)
        table_warn(report, "%s", self->layers.edge_doubt);
    return status ? status : stars_check_crust(&self->family->matter, option_number(options, OPT_DRIP_DENSITY));
}

/* The column model has always named a profile by these inputs. A band has rows for the models alone. */
static void name_profile(const mesopin_options *options, const density_curves *profiles, size_t which,
                         char *name, size_t size)
{
    static const column_id naming[] = {COL_BETA, COL_FLOW,      COL_LENGTH, COL_POTENTIAL,
                                       COL_DRAG, COL_GAP_MODEL, NO_COLUMN};
    column_set used = {{COL_FRICTION_MODEL}};
    for (const column_id *c = naming; *c && !option_is_on(options, OPT_BAND); c++)
        if (table_varies(profiles->labels, *c))
            column_set_add(&used, *c);
    case_name(profiles->labels, which, used.at, name, size);
}

static mesopin_status add_rise(const mesopin_options *options, rise_run *self, size_t friction,
                               mesopin_table *report)
{
    rise_model *m = &self->model;
    const density_curve *profile = self->profiles.count ? &self->profiles.items[friction] : NULL;
    char words[128];
    name_profile(options, &self->profiles, friction, words, sizeof words);
    rise_name name = {solar_masses(&self->s),
                      profile ? NAN : option_list(options, OPT_FRICTION)->items[friction],
                      !profile ? NULL
                      : *words ? words
                               : "table"};
    mesopin_status status = lay_case(self, profile, report);
    double velocity = status ? NAN : take_frictions(self, profile, name.friction, report);
    if (status || final_gain(m) == 0) {
        case_name(self->profiles.labels, friction, NULL, words, sizeof words);
        table_warn(report,
                   "no superfluid has any friction in the case '%s', so it has no rise, and is left out",
                   words);
        return status;
    }
    m->lag = option_given(options, OPT_LAG) ? option_number(options, OPT_LAG)
                                            : self->pulsars.items->largest_glitch / final_gain(m);
    if (m->lag > MOST_LAG_OVER_SPIN * m->spin)
        return bad_input("the lag would be %.3g rad/s, and the model needs it below %g of the spin: lower "
                         "--lag or the glitch's size",
                         m->lag, MOST_LAG_OVER_SPIN);
    if (fabs(log(velocity / (m->lag * m->shells->r))) > log(FAR_FROM_LAG))
        table_warn(
            report,
            "the friction is for speeds of the flow over %d times %s than that of the rise's own lag, and B "
            "depends on the speed: see the columns lag and velocity",
            FAR_FROM_LAG, velocity > m->lag * m->shells->r ? "higher" : "lower");
    rise_curve c;
    status = rise_solve(m, &c);
    mesopin_table *own = table_create("rise");
    if (!status)
        rise_report_add(own, name, m, &c, *option_list(options, OPT_TIMES), &self->train);
    if (!status)
        TABLE_PUT(own, {COL_SUPERFLUID_MODEL, .text = self->layers.name});
    table_add_case(report, own, self->profiles.labels, friction);
    mesopin_table_destroy(own);
    if (!status && c.rise_time < 2 * M_PI / m->spin)
        table_note(report, "a rise time is below one turn of the star, so it means only: too fast to see");
    rise_free(&c);
    return status;
}

static mesopin_status add_rises(const mesopin_options *options, rise_run *self, engine *e,
                                mesopin_table *report)
{
    const double_array *cores = option_list(options, OPT_CORE_FRICTION);
    size_t in_star = (self->profiles.count + option_list(options, OPT_FRICTION)->count) * cores->count,
           count = in_star * self->stars.asked.count;
    mesopin_status status = count > MOST_RISES
                                ? bad_input("the lists make more than %d rises: split the run", MOST_RISES)
                                : MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        if (i % in_star == 0) {
            if ((status = stars_solve(&self->stars, i / in_star, self->family, report, &self->s,
                                      &(star_verdict){0})))
                break;
            if (self->s.central_density <= self->layers.edge)
                return bad_input("the star of mass %g is all crust, with no core: take a heavier one, or lower "
                                 "--core-density",
                                 solar_masses(&self->s));
        }
        self->model.core_friction = cores->items[i % cores->count];
        status = add_rise(options, self, i % in_star / cores->count, report);
        status = status ? status : engine_tell(e, (double)(i + 1) / (double)count, NULL, NULL);
    }
    return status;
}

mesopin_status run_rise(mesopin_options *options, engine *e, mesopin_table **result)
{
    size_t shells = (size_t)option_number(options, OPT_SHELLS);
    rise_run *self = calloc(1, sizeof *self + shells * sizeof(shell));
    if (!self)
        return no_memory();
    *result = table_create("rises");
    mesopin_status status = read_inputs(options, self, *result);
    if (!status) {
        self->model = (rise_model){(shell *)(self + 1), shells, .spin = self->pulsars.items->spin};
        status = add_rises(options, self, e, *result);
    }
    if (!status && !mesopin_table_rows(*result))
        status = bad_input(
            "--friction has a profile that is 0 everywhere that there is a superfluid, so nothing would rise");
    status = status ? status : record_superfluid(options, *result);
    status =
        status ? status : option_default(options, OPT_CORE_DENSITY, number_format(self->layers.edge).digits);
    if (option_list(options, OPT_FRICTION)->count > 1)
        table_mark_swept(*result, COL_FRICTION);
    if (option_list(options, OPT_CORE_FRICTION)->count > 1)
        table_mark_swept(*result, COL_CORE_FRICTION);
    family_release(self->family);
    curves_free(&self->profiles);
    star_layers_free(&self->layers);
    free(self->pulsars.items);
    free(self->train.pulses.items);
    free(self);
    return status;
}
