#include "inputs/pulsars.h"

#include "read/pulsar_file.h"

#include <math.h>
#include <string.h>

/* A smaller spin-down, in rad/s^2, is taken for none. */
#define LEAST_SPIN_DOWN 1e-30

/* Observed glitches have a delta nu / nu below this. */
#define MOST_USUAL_GLITCH 1e-4

static mesopin_status add(pulsar_array *pulsars, pulsar p)
{
    return array_push(pulsars, p) ? MESOPIN_OK : no_memory();
}

/* A file without glitches gets the largest that is known of its pulsar. */
static mesopin_status add_par_file(const char *path, pulsar_array known, pulsar_array *pulsars,
                                   mesopin_table *report)
{
    pulsar p = {0};
    mesopin_status status = par_read(path, &p);
    const pulsar *listed =
        status ? NULL : pulsar_named(known.items, known.count, p.name[0] ? p.name : p.b_name);
    if (listed && isnan(p.largest_glitch) && !isnan(p.largest_glitch = listed->largest_glitch))
        table_note(report, "%s has no glitch, so the largest of %s is from the catalogue", path, listed->name);
    if (listed || !p.name[0])
        format_into(p.name, sizeof p.name, "%s", listed ? listed->name : p.b_name);
    return status ? status : add(pulsars, p);
}

static mesopin_status add_named(const pulsar_choice *choice, const char *name, pulsar_array known,
                                pulsar_array *pulsars, mesopin_table *report)
{
    mesopin_status status = MESOPIN_OK;
    if (same_word(name, "all")) {
        for (size_t i = 0; i < known.count && !status; i++)
            status = known.items[i].has_glitched || known.items[i].largest_glitch > 0
                         ? add(pulsars, known.items[i])
                         : MESOPIN_OK;
        return status || pulsars->count ? status
                                        : bad_input("no pulsar of the catalogue has a glitch that can be used");
    }
    const pulsar *p = pulsar_named(known.items, known.count, name);
    if (p)
        return isnan(p->spin) ? bad_input("the catalogue gives %s no spin: use --frequency", name)
                              : add(pulsars, *p);
    if (file_exists(name) || is_standard_stream(name) || has_ending(name, ".par"))
        return add_par_file(name, known, pulsars, report);
    return choice->catalogue
               ? bad_input(
                     "--pulsar %.60s is neither in the catalogue nor a file: give a J name or a B name in full",
                     name)
               : bad_input("--pulsar %.60s is neither a file nor one of vela, crab and J0537-6910: give "
                           "--catalogue for others",
                           name);
}

static mesopin_status add_all_named(const pulsar_choice *choice, pulsar_array *pulsars, mesopin_table *report)
{
    pulsar_array catalogue = {0}, built_in = {(pulsar *)known_pulsars, KNOWN_PULSARS};
    char *names = strdup(choice->names);
    mesopin_status status = !names              ? no_memory()
                            : choice->catalogue ? catalogue_read(choice->catalogue, &catalogue,
                                                                 same_word(names, "all") ? report : NULL)
                                                : MESOPIN_OK;
    for (char *rest = names; rest && !status;)
        status = add_named(choice, trimmed(strsep(&rest, ",")), choice->catalogue ? catalogue : built_in,
                           pulsars, report);
    free(names);
    free(catalogue.items);
    return status;
}

static mesopin_status settle_one(const pulsar_choice *choice, pulsar *p, mesopin_table *report)
{
    p->spin = isnan(choice->spin) ? p->spin : choice->spin;
    double given = fmax(choice->spin_down, -choice->period_derivative * p->spin * p->spin / (2 * M_PI));
    p->spin_down = isnan(given) ? p->spin_down : -fabs(given);
    given = fmax(choice->largest_glitch, choice->fractional_glitch * p->spin);
    p->largest_glitch = isnan(given) ? p->largest_glitch : given;
    if (!choice->names && isnan(p->spin_down))
        return bad_input("a pulsar of your own needs --spin-down, --frequency-derivative or "
                         "--period-derivative as well as its spin");
    if (fabs(p->spin_down) <= LEAST_SPIN_DOWN)
        return bad_input("the spin-down is zero, so no lag would build up: give the pulsar's rate, such as "
                         "--spin-down -9.8e-11");
    char glitch[128] = "no glitch is known";
    if (!isnan(p->largest_glitch))
        format_into(glitch, sizeof glitch, "its largest glitch is %.4g rad/s (delta nu / nu = %.4g)",
                    p->largest_glitch, p->largest_glitch / p->spin);
    table_note(report,
               "%s spins at %.6g rad/s (%.6g Hz, period %.6g s), changing by %.4g rad/s2 (%.4g Hz/s); %s",
               p->name[0] ? p->name : "the pulsar", p->spin, p->spin / (2 * M_PI), 2 * M_PI / p->spin,
               p->spin_down, p->spin_down / (2 * M_PI), glitch);
    if (p->largest_glitch > MOST_USUAL_GLITCH * p->spin)
        table_doubt(report, "the glitch is larger than any that has been seen: is its unit right?");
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
        table_note(report, "%zu pulsar%s no spin-down, and so no waiting time: %s", count,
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
    if (!status)
        name_those_without_spin_down(pulsars, report);
    return status;
}
