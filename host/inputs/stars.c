#include "inputs/stars.h"

#include "physics/constants.h"
#include "read/eos_file.h"

/* A table that begins above this has no outer crust. */
#define CRUST_DENSITY 1e11

/* Of a long list of stars, the columns speak for the rest. */
enum { MOST_NOTES = 12 };

static mesopin_status blame(const star_choice *choice, mesopin_status status)
{
    return status ? fail(status, "%s: %s", choice->source.path, mesopin_last_error()) : status;
}

static void warn_of_family(const star_choice *choice, const star_family *family, mesopin_table *report)
{
    const eos *matter = &family->matter;
    const char *name = choice->source.path;
    double most = family->members.items[family->heaviest].size.mass / SOLAR_MASS;
    if (eos_least_density(matter) > CRUST_DENSITY && !matter->is_self_bound)
        table_warn(
            report,
            "%s begins at %.3g g/cm3, so the star lacks the crust below that and its radius is too small", name,
            eos_least_density(matter));
    if (!family->reaches_maximum)
        table_note(report,
                   "%s ends at %.3g g/cm3, before the maximum mass: its heaviest star has %.3f solar masses",
                   name, eos_most_density(matter), most);
    if (most > 5 || (most < 0.5 && family->reaches_maximum))
        table_warn(
            report,
            "%s gives a maximum mass of %.3g solar masses, far from any neutron star's: are its units right?",
            name, most);
}

mesopin_status stars_open(const star_choice *choice, mesopin_table *report, star_family **family)
{
    int built_in = word_index(EOS_NAMES, choice->source.path);
    if (built_in == EOS_POLYTROPE)
        return family_of((eos){.polytrope_radius = choice->polytrope_radius}, family);
    if (built_in >= 0)
        return family_of_built_in((eos_name)built_in, family);
    eos matter = {0};
    mesopin_status status = eos_read(choice->source, &matter, report);
    if (status)
        eos_free(&matter);
    status = status ? status : blame(choice, family_of(matter, family));
    if (!status)
        warn_of_family(choice, *family, report);
    return status;
}

mesopin_status stars_solve(const star_choice *choice, size_t index, star_family *family, mesopin_table *report,
                           star *s, star_verdict *verdict)
{
    double asked = choice->asked.items[index];
    mesopin_status status = choice->by_density ? star_solve(&family->matter, asked, s)
                            : isinf(asked)     ? family_heaviest_star(family, s)
                                               : family_star_of_mass(family, asked * SOLAR_MASS, s);
    if (status)
        return blame(choice, status);
    *verdict = (star_verdict){
        family_holds_stable(family, s), family->reaches_maximum || family->matter.polytrope_radius > 0,
        family_twin_radius(family, s), eos_sound_speed_squared(&family->matter, s->central_density)};
    if (mesopin_table_note(report, MOST_NOTES))
        return MESOPIN_OK;
    if (isinf(asked) && !verdict->reaches_maximum)
        table_warn(report, "the maximum mass is that of one branch. The table ends on another, which may go "
                           "on to a higher one");
    if (!verdict->is_stable)
        table_warn(report, "the star of central density %g g/cm3 is unstable: it is %s", s->central_density,
                   s->central_density > family->members.items[family->heaviest].density
                       ? "past the maximum mass"
                       : "on no branch along which the mass rises");
    if (!isnan(verdict->twin_radius))
        table_warn(
            report,
            "mass %g: a second stable star, a twin on another branch, has this mass and a radius of %.2f km",
            solar_masses(s), verdict->twin_radius / KILOMETRE);
    if (verdict->sound_speed_squared > 1 + 1e-3)
        table_warn(report,
                   "mass %g: sound is faster than light at the centre (c_s^2 = %.2f c^2), so the equation of "
                   "state is not causal there",
                   solar_masses(s), verdict->sound_speed_squared);
    return MESOPIN_OK;
}

void put_verdict(mesopin_table *table, const star_verdict *verdict)
{
    TABLE_PUT(table, {COL_STABLE, verdict->is_stable}, {COL_TWIN_RADIUS, verdict->twin_radius / KILOMETRE},
              {COL_SOUND_SPEED_SQUARED, verdict->sound_speed_squared},
              {COL_REACHES_MAXIMUM, verdict->reaches_maximum});
}

void put_metric(mesopin_table *table, const star *s, double r)
{
    star_point p = star_at(s, r);
    TABLE_PUT(table, {COL_METRIC_PHI, p.phi}, {COL_METRIC_LAMBDA, p.lambda}, {COL_FRAME_DRAGGING, p.dragging});
}

double solar_masses(const star *s)
{
    return round(s->mass / SOLAR_MASS * 1e6) / 1e6;
}

mesopin_status stars_check_crust(const eos *matter, double drip_density)
{
    if (matter->is_self_bound)
        return bad_input(
            "the matter is self-bound, so the star has no crust to pin vortices: use a table with a crust");
    if (eos_least_density(matter) > drip_density)
        return bad_input(
            "the equation of state begins at %.3g g/cm3, above neutron drip at %.3g, so the star has no crust "
            "that pins: use a table with a crust",
            eos_least_density(matter), drip_density);
    return MESOPIN_OK;
}
