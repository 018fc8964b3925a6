#include "average/series.h"

double series_value(const series *s, size_t index)
{
    return s->kind->sample(s->setting, s->query, (const char *)s->records + index * s->kind->record_size,
                           s->quantity);
}

/* A stratum's spread needs two draws. With fewer, the weighted values are treated as one plain sample, which
 * overstates the error. */
static int group_count(const series *s)
{
    return s->source->rule.kind == SAMPLING_STRATIFIED && s->count >= 2UL * STRATA ? STRATA : 1;
}

static int group_of(const series *s, size_t index)
{
    return s->source->draws.items[index].stratum % group_count(s);
}

static double weighted_value(const series *s, size_t index)
{
    return s->source->draws.items[index].weight * series_value(s, index);
}

typedef struct {
    double size[STRATA], mean[STRATA], overall;
} groups;

static groups groups_of(const series *s)
{
    groups g = {0};
    for (size_t i = 0; i < s->count; i++) {
        g.size[group_of(s, i)]++;
        g.mean[group_of(s, i)] += weighted_value(s, i);
    }
    for (int h = 0; h < group_count(s); h++) {
        g.mean[h] /= g.size[h];
        g.overall += g.mean[h] / group_count(s);
    }
    return g;
}

double series_mean(const series *s)
{
    return groups_of(s).overall;
}

double series_share(const series *s)
{
    double mean = series_mean(s), weight = 0;
    if (group_count(s) > 1)
        return mean;
    /* A few weights need not average to 1, and a share must not pass it. */
    for (size_t i = 0; i < s->count; i++)
        weight += s->source->draws.items[i].weight;
    return mean / (weight / (double)s->count);
}

double series_degrees_of_freedom(const series *s)
{
    return (double)s->count - group_count(s);
}

/* What one draw adds to the error of the mean. Draws are independent, so only those in both series enter a
 * covariance. */
static double influence(const series *s, const groups *g, size_t index)
{
    int h = group_of(s, index);
    return (weighted_value(s, index) - g->mean[h]) / (sqrt(g->size[h] * (g->size[h] - 1)) * group_count(s));
}

double series_covariance(const series *a, const series *b)
{
    if (a->source->rule.kind == SAMPLING_REGULAR)
        return NAN;
    groups ga = groups_of(a), gb = groups_of(b);
    int count = lesser(group_count(a), group_count(b));
    double sum = 0, draws = fmax((double)a->count, (double)b->count);
    for (size_t i = 0; i < a->count && i < b->count; i++)
        sum += influence(a, &ga, i) * influence(b, &gb, i);
    /* The pools are samples too, which adds the variance between strata over the number of their members. */
    for (int h = 0; h < count && count > 1; h++) {
        double share = (double)(a->source->stratum_start[h + 1] - a->source->stratum_start[h]) / POOL;
        sum += share * (ga.mean[h] / (share * STRATA) - ga.overall) *
               (gb.mean[h] / (share * STRATA) - gb.overall) / (draws * POOL / STRATA);
    }
    return sum;
}

static double variance_between_realisations(const series *s)
{
    size_t used = (size_t)s->realisations < s->count ? (size_t)s->realisations : s->count;
    double overall = series_mean(s), squares = 0;
    for (size_t first = 0; first < used; first++) {
        double sum = 0, weight = 0;
        for (size_t i = first; i < s->count; i += used) {
            sum += weighted_value(s, i);
            weight += s->source->draws.items[i].weight;
        }
        squares += pow(sum / weight - overall, 2);
    }
    return squares / ((double)used * ((double)used - 1));
}

double series_error(const series *s)
{
    /* The scatter holds the sampling error too, but with few realisations may come out below it by chance. */
    double variance = series_covariance(s, s);
    return sqrt(s->realisations > 1 ? fmax(variance, variance_between_realisations(s)) : variance);
}

void series_weights(const series *s, double *weights)
{
    groups g = groups_of(s);
    for (size_t i = 0; i < s->count; i++)
        weights[i] = s->source->draws.items[i].weight / (g.size[group_of(s, i)] * group_count(s));
}

bool series_quantiles(const series *s, const double *levels, size_t count, double *quantiles)
{
    double *weights = malloc(s->count * sizeof *weights), (*pairs)[2] = malloc(s->count * sizeof *pairs);
    bool ok = weights && pairs;
    if (ok) {
        double total = 0, below = 0;
        series_weights(s, weights);
        for (size_t i = 0; i < s->count; i++) {
            pairs[i][0] = series_value(s, i);
            total += pairs[i][1] = weights[i];
        }
        qsort(pairs, s->count, sizeof *pairs, compare_doubles);
        for (size_t level = 0, i = 0; level < count; level++) {
            while (i + 1 < s->count && below + pairs[i][1] < levels[level] * total)
                below += pairs[i++][1];
            quantiles[level] = pairs[i][0];
        }
    }
    free(weights);
    free(pairs);
    return ok;
}
