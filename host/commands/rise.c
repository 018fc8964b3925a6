#include "commands/command.h"
#include "read/curve_file.h"
#include "reports/rise_report.h"

/* The model takes the lag as small beside the spin. */
#define MOST_LAG_OVER_SPIN 0.01

enum { MOST_RISES = 20000 };

typedef struct {
    star_choice stars;
    star_family *family;
    pulsar_array pulsars;
    density_curves profiles; /* of the logarithm of B */
    pulse_train train;
    rise_model model;
    star s;
} rise_run;

mesopin_status draw_rise(const mesopin_table *table, figure *picture)
{
    rise_report_draw(table, picture);
    return MESOPIN_OK;
}

/* A zone that does not pin has no estimate of B, and not a B of 0. */
static void take_logarithms(density_curve *c, mesopin_table *report)
{
    size_t kept = 0;
    for (const curve_point *p = c->points.items; p < array_end(&c->points); p++)
        if (p->value > 0)
            c->points.items[kept++] = (curve_point){p->x, log(p->value)};
    if (kept && kept < c->points.count)
        table_doubt(report, "rows with a friction of 0 are left out, and B is interpolated across them, since "
                            "those layers would never couple");
    c->points.count = kept;
    table_note(report, "B is a power law between the rows of its table, and constant beyond them");
}

/* A case without any friction has no rise. It is an error only if no other has one. */
static mesopin_status read_profiles(mesopin_options *options, rise_run *self, mesopin_table *report)
{
    size_t rising = 0;
    mesopin_status status =
        curves_read(source_from(options, OPT_FRICTION), FRICTION_CURVE, report, &self->profiles);
    table_rename(self->profiles.labels, COL_MODEL, COL_FRICTION_MODEL);
    for (size_t i = 0; i < self->profiles.count && !status; i++) {
        char name[256];
        take_logarithms(&self->profiles.items[i], report);
        case_name(self->profiles.labels, i, NULL, name, sizeof name);
        rising += self->profiles.items[i].points.count > 0;
        if (!self->profiles.items[i].points.count)
            table_doubt(report,
                        "the friction is 0 everywhere in the case '%s', so it has no rise, and is left out",
                        name);
    }
    return status || rising ? status
                            : bad_input("--friction has a profile that is 0 everywhere, so nothing would rise");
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
    if (option_number(options, OPT_DRIP_DENSITY) >= option_number(options, OPT_CORE_DENSITY))
        return bad_input("--drip-density must be below --core-density, or the star has no inner crust");
    mesopin_status status = read_pulsar(options, self, report);
    if (!status && !option_list(options, OPT_FRICTION)->count)
        status = read_profiles(options, self, report);
    status = status ? status : read_pulses(options, self, report);
    status = status ? status : star_choice_from(options, &self->stars);
    status = status ? status : stars_open(&self->stars, report, &self->family);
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
    if (profile && !profile->points.count)
        return MESOPIN_OK;
    char words[128];
    name_profile(options, &self->profiles, friction, words, sizeof words);
    rise_name name = {solar_masses(&self->s),
                      profile ? NAN : option_list(options, OPT_FRICTION)->items[friction],
                      !profile ? NULL
                      : *words ? words
                               : "table"};
    for (shell *s = m->shells; s < m->shells + m->count; s++)
        s->friction = profile ? exp(curve_at(profile, log(s->density), &(bool){false})) : name.friction;
    m->lag = option_given(options, OPT_LAG) ? option_number(options, OPT_LAG)
                                            : self->pulsars.items->largest_glitch / final_gain(m);
    if (m->lag > MOST_LAG_OVER_SPIN * m->spin)
        return bad_input("the lag would be %.3g rad/s, and the model needs it below %g of the spin: lower "
                         "--lag or the glitch's size",
                         m->lag, MOST_LAG_OVER_SPIN);
    rise_curve c;
    mesopin_status status = rise_solve(m, &c);
    mesopin_table *own = table_create("rise");
    if (!status)
        rise_report_add(own, name, m, &c, *option_list(options, OPT_TIMES), &self->train);
    table_add_case(report, own, self->profiles.labels, friction);
    mesopin_table_destroy(own);
    if (!status && c.rise_time < 2 * M_PI / m->spin)
        table_note(report, "a rise time is below one turn of the star. The model averages over turns, so read "
                           "it only as faster than can be seen");
    rise_free(&c);
    return status;
}

static mesopin_status add_rises(const mesopin_options *options, rise_run *self, engine *e,
                                mesopin_table *report)
{
    const double_array *cores = option_list(options, OPT_CORE_FRICTION);
    size_t in_star = (self->profiles.count + option_list(options, OPT_FRICTION)->count) * cores->count,
           count = in_star * self->stars.asked.count;
    double core = option_number(options, OPT_CORE_DENSITY);
    mesopin_status status = count > MOST_RISES
                                ? bad_input("the lists make more than %d rises: split the run", MOST_RISES)
                                : MESOPIN_OK;
    for (size_t i = 0; i < count && !status; i++) {
        if (i % in_star == 0) {
            if ((status = stars_solve(&self->stars, i / in_star, self->family, report, &self->s,
                                      &(star_verdict){0})))
                break;
            if (self->s.central_density <= core)
                return bad_input("the star of mass %g is all crust, with no core: take a heavier one, or lower "
                                 "--core-density",
                                 solar_masses(&self->s));
            lay_shells(&self->s, core, option_number(options, OPT_DRIP_DENSITY),
                       option_number(options, OPT_SUPERFLUID), &self->model);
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
    if (option_list(options, OPT_FRICTION)->count > 1)
        table_mark_swept(*result, COL_FRICTION);
    if (option_list(options, OPT_CORE_FRICTION)->count > 1)
        table_mark_swept(*result, COL_CORE_FRICTION);
    family_release(self->family);
    curves_free(&self->profiles);
    free(self->pulsars.items);
    free(self->train.pulses.items);
    free(self);
    return status;
}
