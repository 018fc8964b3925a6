#include "physics/pulsar.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

/* From the ATNF Pulsar Catalogue 2.7.0 (Manchester et al. 2005) and its table of glitches. */
const pulsar known_pulsars[KNOWN_PULSARS] = {{"J0835-4510", "B0833-45", 70.338, -9.843e-11, 2.217e-4},
                                             {"J0534+2200", "B0531+21", 188.162, -2.3721e-9, 9.036e-5},
                                             {"J0537-6910", "", 389.722, -1.2518e-9, 2.654e-4}};

static bool is_called(const char *own, const char *name)
{
    return own[0] && (same_word(own, name) || same_word(own + 1, name));
}

const pulsar *pulsar_named(const pulsar *pulsars, size_t count, const char *name)
{
    int common = word_index("vela|crab", name);
    name = common >= 0 ? known_pulsars[common].name : name;
    if (lower_case(name[0]) == 'p' && lower_case(name[1]) == 's' && lower_case(name[2]) == 'r')
        name += 3 + strspn(name + 3, " _");
    for (const pulsar *p = pulsars; p < pulsars + count; p++)
        if (is_called(p->name, name) || is_called(p->b_name, name))
            return p;
    return NULL;
}

pulsar pulsar_called(const char *j_name, const char *other_name)
{
    pulsar p = {"", "", NAN, NAN, NAN};
    format_into(p.name, sizeof p.name, "%s%s", *j_name >= '0' && *j_name <= '9' ? "J" : "", j_name);
    format_into(p.b_name, sizeof p.b_name, "%s", other_name);
    return p;
}

bool pulsar_set_spin(pulsar *p, double frequency, double frequency_derivative, double period,
                     double period_derivative)
{
    frequency = isnan(frequency) ? 1 / period : frequency;
    p->spin = 2 * M_PI * frequency;
    p->spin_down =
        2 * M_PI *
        (isnan(frequency_derivative) ? -period_derivative * frequency * frequency : frequency_derivative);
    return frequency >= LEAST_FREQUENCY && frequency <= MOST_FREQUENCY;
}

static bool counts_for(const observed_glitch *g, size_t owner)
{
    return g->owner == owner && glitch_has_size(g) && is_mjd(g->epoch);
}

/* A straight line through the sums just after each glitch, by least squares. Of two rows for one epoch, the
 * larger counts. */
void pulsar_find_activity(const catalogue *known, const pulsar *listed, pulsar *p)
{
    size_t owner = (size_t)(listed - known->pulsars.items);
    double sum = 0, mean_year = 0, mean_sum = 0, spread = 0, product = 0;
    p->glitches = 0;
    for (const observed_glitch *last = NULL, *next = NULL;; last = next, next = NULL) {
        for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++)
            if (counts_for(g, owner) && (!last || g->epoch > last->epoch) &&
                (!next || g->epoch < next->epoch || (g->epoch == next->epoch && g->size > next->size)))
                next = g;
        if (!next)
            break;
        double year = next->epoch / 365.25, before = year - mean_year, count = (double)++p->glitches;
        sum += next->size;
        mean_year += before / count;
        mean_sum += (sum - mean_sum) / count;
        spread += before * (year - mean_year);
        product += before * (sum - mean_sum);
    }
    p->activity = product / spread;
}
