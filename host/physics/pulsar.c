#include "physics/pulsar.h"

#include "base/text.h"

#include <gsl/gsl_rng.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

/* From the ATNF Pulsar Catalogue 2.7.0 (Manchester et al. 2005) and its table of glitches. */
const pulsar known_pulsars[KNOWN_PULSARS] = {{"J0835-4510", "B0833-45", 70.338, -9.843e-11, 2.217e-4},
                                             {"J0534+2200", "B0531+21", 188.162, -2.3721e-9, 9.036e-5},
                                             {"J0537-6910", "", 389.722, -1.2518e-9, 2.654e-4}};

static bool is_called(const char *own, const char *name)
{
    bool has_prefix = strchr("JB", own[0]) && own[0] && own[1] >= '0' && own[1] <= '9';
    return own[0] && (same_word(own, name) || (has_prefix && same_word(own + 1, name)));
}

static const char *without_psr(const char *name)
{
    bool has_it = lower_case(name[0]) == 'p' && lower_case(name[1]) == 's' && lower_case(name[2]) == 'r';
    return has_it ? name + 3 + strspn(name + 3, " _") : name;
}

const pulsar *pulsar_named(const pulsar *pulsars, size_t count, const char *name)
{
    int common = word_index("vela|crab", name);
    name = common >= 0 ? known_pulsars[common].name : name;
    name = without_psr(name);
    for (const pulsar *p = pulsars; p < pulsars + count; p++)
        if (is_called(p->name, name) || is_called(p->b_name, name))
            return p;
    return NULL;
}

bool is_pulsars_name(const char *name)
{
    return *name && strchr("JB", *name) && strspn(name + 1, "0123456789") == 4 && name[5] &&
           strchr("+-", name[5]);
}

pulsar pulsar_called(const char *j_name, const char *other_name)
{
    pulsar p = {"", "", NAN, NAN, NAN};
    j_name = without_psr(j_name), other_name = without_psr(other_name);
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

/* A glitch, and the years since the one before it. */
typedef struct {
    double wait, size;
} glitch_step;

/* A straight line by least squares, through the sums just after the first glitch and after each step. With a
 * generator, the steps are drawn at random from the list. */
static double slope_of(const glitch_step *steps, size_t count, gsl_rng *chance)
{
    double year = 0, sum = 0, mean_year = 0, mean_sum = 0, spread = 0, product = 0;
    for (size_t i = 0; i < count; i++) {
        glitch_step step = steps[chance ? gsl_rng_uniform_int(chance, count) : i];
        double before = (year += step.wait) - mean_year;
        sum += step.size;
        mean_year += before / (double)(i + 2);
        mean_sum += (sum - mean_sum) / (double)(i + 2);
        spread += before * (year - mean_year);
        product += before * (sum - mean_sum);
    }
    return count ? product / spread : NAN;
}

/* The sums are far from independent, so least squares would understate the error (Montoli et al. 2021). The
 * generator has a fixed seed, so that a pulsar always gets the same error. */
static bool find_error(const glitch_step *steps, size_t count, double *error)
{
    enum { SAMPLES = 1000, SEED = 1 };
    *error = NAN;
    gsl_rng *chance = count > 1 ? gsl_rng_alloc(gsl_rng_taus2) : NULL;
    if (!chance)
        return count <= 1;
    double slopes[SAMPLES];
    gsl_rng_set(chance, SEED);
    for (int i = 0; i < SAMPLES; i++)
        slopes[i] = slope_of(steps, count, chance);
    *error = gsl_stats_sd(slopes, 1, SAMPLES);
    gsl_rng_free(chance);
    return true;
}

/* Of two rows for one epoch, the larger counts. */
bool pulsar_find_activity(const catalogue *known, const pulsar *listed, pulsar *p)
{
    size_t owner = (size_t)(listed - known->pulsars.items);
    ARRAY(glitch_step) steps = {0};
    bool ok = true;
    p->glitches = 0;
    for (const observed_glitch *last = NULL, *next = NULL; ok; last = next, next = NULL) {
        for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++)
            if (counts_for(g, owner) && (!last || g->epoch > last->epoch) &&
                (!next || g->epoch < next->epoch || (g->epoch == next->epoch && g->size > next->size)))
                next = g;
        if (!next)
            break;
        p->glitches++;
        ok = !last || array_push(&steps, ((glitch_step){(next->epoch - last->epoch) / 365.25, next->size}));
    }
    p->activity = slope_of(steps.items, steps.count, NULL);
    ok = ok && find_error(steps.items, steps.count, &p->activity_error);
    free(steps.items);
    return ok;
}
