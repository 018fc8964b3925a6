#include "inputs/pulsars.h"

#include "inputs/catalogue.h"
#include "read/pulsar_file.h"

#include <math.h>
#include <string.h>

/* A smaller spin-down, in rad/s^2, is taken for none. */
#define LEAST_SPIN_DOWN 1e-30

/* Observed glitches have a delta nu / nu between these. */
#define LEAST_USUAL_GLITCH 1e-12
#define MOST_USUAL_GLITCH 1e-4

static mesopin_status add(pulsar_array *pulsars, pulsar p)
{
    return array_push(pulsars, p) ? MESOPIN_OK : no_memory();
}

typedef struct {
    const pulsar_choice *choice;
    catalogue known; /* the built-in pulsars, if no other is given */
    pulsar_array *chosen;
    mesopin_table *report;
} choosing;

/* In rad/s, for a pulsar with this spin. */
static double largest_listed(catalogue *known, const pulsar *listed, double spin)
{
    catalogue_set_spin(known, listed, spin);
    double largest = listed->largest_glitch;
    for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++)
        if (g->owner == (size_t)(listed - known->pulsars.items) && glitch_has_size(g))
            largest = fmax(largest, g->size * spin);
    return largest;
}

static mesopin_status add_listed(choosing *c, const pulsar *listed)
{
    pulsar p = *listed;
    p.spin = isnan(p.spin) ? c->choice->spin : p.spin;
    p.largest_glitch = largest_listed(&c->known, listed, p.spin);
    return pulsar_find_activity(&c->known, listed, &p) ? add(c->chosen, p) : no_memory();
}

/* A file is often for a few years, so the catalogue may know of a larger glitch. */
static mesopin_status add_par_file(choosing *c, const char *path)
{
    pulsar p = {0};
    text raw = {0};
    mesopin_status status = file_read(path, MAX_FILE_BYTES, &raw);
    status = status ? status : par_parse(path, (bytes){raw.items, raw.count}, &p);
    free(raw.items);
    const pulsar *listed =
        status ? NULL
               : pulsar_named(c->known.pulsars.items, c->known.pulsars.count, p.name[0] ? p.name : p.b_name);
    double largest = listed ? largest_listed(&c->known, listed, p.spin) : NAN;
    if (listed && !isnan(largest))
        table_note(c->report, "the largest glitch of %s is from %s", listed->name,
                   p.largest_glitch >= largest ? path
                   : c->choice->catalogue.path ? "the catalogue"
                                               : "the built-in catalogue");
    if (listed) {
        catalogue_warn_unused(&c->known, listed, c->report);
        status = pulsar_find_activity(&c->known, listed, &p) ? status : no_memory();
    }
    p.largest_glitch = fmax(p.largest_glitch, largest);
    if (listed || !p.name[0])
        format_into(p.name, sizeof p.name, "%s", listed ? listed->name : p.b_name);
    return status ? status : add(c->chosen, p);
}

static mesopin_status add_all(choosing *c)
{
    mesopin_status status = MESOPIN_OK;
    for (const pulsar *p = c->known.pulsars.items; p < array_end(&c->known.pulsars) && !status; p++)
        if ((p->has_glitched || !c->known.glitches.count) && !isnan(p->spin))
            status = add_listed(c, p);
    catalogue_warn_unused(&c->known, NULL, c->report);
    return status || c->chosen->count
               ? status
               : bad_input("no pulsar of the catalogue has both a spin and a glitch. A table of glitches needs "
                           "the ATNF "
                           "catalogue's spins beside it, as in --catalogue psrcat_pkg.tar.gz,%s",
                           c->known.source);
}

static mesopin_status add_named(choosing *c, const char *name)
{
    if (same_word(name, "all"))
        return add_all(c);
    const pulsar *p = pulsar_named(c->known.pulsars.items, c->known.pulsars.count, name);
    if (p && isnan(p->spin) && isnan(c->choice->spin))
        return bad_input(
            "the catalogue gives %s no spin: use --frequency, or give the ATNF catalogue too, as in "
            "--catalogue psrcat_pkg.tar.gz,%s",
            name, c->known.source);
    if (p) {
        mesopin_status status = add_listed(c, p);
        catalogue_warn_unused(&c->known, p, c->report);
        return status;
    }
    if (file_exists(name) || is_standard_stream(name) || has_ending(name, ".par"))
        return add_par_file(c, name);
    return c->choice->catalogue.path
               ? bad_input(
                     "--pulsar %.60s is neither in the catalogue nor a file: give a J name or a B name in full",
                     name)
               : bad_input("--pulsar %.60s is neither a file nor one of vela, crab and J0537-6910: give "
                           "--catalogue for others",
                           name);
}

static mesopin_status add_all_named(const pulsar_choice *choice, pulsar_array *pulsars, mesopin_table *report)
{
    choosing c = {choice, .chosen = pulsars, report};
    mesopin_status status =
        choice->catalogue.path ? catalogue_read(choice->catalogue, &c.known, report) : MESOPIN_OK;
    for (size_t i = 0; i < KNOWN_PULSARS && !status && !choice->catalogue.path; i++)
        status = add(&c.known.pulsars, known_pulsars[i]);
    FOR_EACH_ITEM (name, choice->names, ",")
        status = status ? status : add_named(&c, name.item);
    catalogue_free(&c.known);
    return status;
}

static mesopin_status settle_one(const pulsar_choice *choice, pulsar *p, mesopin_table *report)
{
    p->spin = isnan(choice->spin) ? p->spin : choice->spin;
    double given = fmax(choice->spin_down, -choice->period_derivative * p->spin * p->spin / (2 * M_PI));
    p->spin_down = isnan(given) ? p->spin_down : -fabs(given);
    given = fmax(choice->largest_glitch, choice->fractional_glitch * p->spin);
    p->largest_glitch = isnan(given) ? p->largest_glitch : given;
    if (!choice->names && !choice->needs_no_spin_down && isnan(p->spin_down))
        return bad_input("a pulsar of your own needs --spin-down, --frequency-derivative or "
                         "--period-derivative as well as its spin");
    if (fabs(p->spin_down) <= LEAST_SPIN_DOWN)
        return bad_input("the spin-down is zero, so no lag would build up: give the pulsar's rate, such as "
                         "--spin-down -9.8e-11");
    char glitch[128] = "no glitch is known", change[128] = "";
    if (!isnan(p->largest_glitch))
        format_into(glitch, sizeof glitch, "largest glitch %.4g rad/s (dnu/nu %.4g)", p->largest_glitch,
                    p->largest_glitch / p->spin);
    if (!isnan(p->spin_down))
        format_into(change, sizeof change, ", changing by %.4g rad/s2", p->spin_down);
    table_note(report, "%s spins at %.6g rad/s (%.6g Hz)%s; %s", p->name[0] ? p->name : "the pulsar", p->spin,
               p->spin / (2 * M_PI), change, glitch);
    if (p->largest_glitch < LEAST_USUAL_GLITCH * p->spin)
        table_warn(report, "the glitch is smaller than any that has been seen: is its unit right?");
    if (p->largest_glitch > MOST_USUAL_GLITCH * p->spin)
        table_warn(report, "the glitch is larger than any that has been seen: is its unit right?");
    return MESOPIN_OK;
}

static void name_those_without_spin_down(pulsar_array *pulsars, mesopin_table *report)
{
    text names = {0};
    size_t count = 0;
    for (pulsar *p = pulsars->items; p < pulsars->items + pulsars->count; p++) {
        if (!(p->spin_down < -LEAST_SPIN_DOWN)) {
            text_add(&names, "%s%s", count++ ? ", " : "", p->name);
            p->spin_down = NAN;
        }
    }
    if (count)
        table_warn(report, "%zu pulsar%s no spin-down, and so no waiting time: %s", count,
                   count == 1 ? " has" : "s have", text_string(&names));
    free(names.items);
}

mesopin_status pulsars_read(const pulsar_choice *choice, pulsar_array *pulsars, mesopin_table *report)
{
    mesopin_status status =
        choice->names ? add_all_named(choice, pulsars, report) : add(pulsars, (pulsar){"", "", NAN, NAN, NAN});
    const double given[] = {choice->spin, choice->spin_down, choice->period_derivative, choice->largest_glitch,
                            choice->fractional_glitch};
    for (size_t i = 0; i < COUNT_OF(given) && !status; i++)
        if (pulsars->count > 1 && !isnan(given[i]))
            status = bad_input(
                "a spin or a glitch that is given cannot be that of %zu pulsars: name one, or leave it out",
                pulsars->count);
    if (!status && pulsars->count == 1)
        status = settle_one(choice, pulsars->items, report);
    if (!status && !choice->needs_no_spin_down)
        name_those_without_spin_down(pulsars, report);
    return status;
}
