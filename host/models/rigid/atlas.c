#include "models/rigid/atlas.h"

#include "base/magnitude.h"

#include "base/text.h"

#include <gsl/gsl_interp.h>
#include <string.h>

/* The rows of the files in data/, embedded by the Makefile. */
extern const char atlas_nodes[], atlas_checks[];

/* How far, in log L and log r_c, a check point speaks for its surroundings: about the distance between two. */
#define CHECK_REACH_LENGTH 1.5
#define CHECK_REACH_RADIUS 0.5

typedef struct {
    double log_length, log_radius;
    regime pinning;
    average value;
    double unexplained[QUANTITIES]; /* of a check: its squared misfit, less what statistics explain */
} entry;
typedef ARRAY(entry) entries;

struct atlas {
    average *nodes; /* by length, then radius, then regime */
    entries checks;
    double_array log_lengths, log_radii;
};

bool atlas_suits(const scene *s)
{
    return s->lattice == LATTICE_BCC && s->window == 16 && s->step == 0.005 && s->eta == 0.5;
}

/* The columns are the first of `sweep`. */
static bool read_entries(const char *rows, entries *read)
{
    enum { LENGTH, RADIUS, REGIME, ORIENTATIONS, DELTA, DELTA_ERR, D, D_ERR, F, F_ERR, SIGMA, SHARE, COLUMNS };
    for (; *rows; rows += strcspn(rows, "\n") + 1) {
        double v[COLUMNS] = {0};
        for (int i = 0; i < COLUMNS; i++) {
            char field[64];
            format_into(field, sizeof field, "%.*s", (int)strcspn(rows, ",\n"), rows);
            number_parse(field, &v[i]);
            rows += i + 1 < COLUMNS ? strlen(field) + 1 : 0;
        }
        average a = {1,
                     {[F_TILDE] = v[F],
                      [DELTA_N_PER_LENGTH] = v[DELTA],
                      [DISTANCE] = v[D],
                      [SIGMA_SQUARED] = v[SIGMA] * v[SIGMA],
                      [CHAINED] = v[SHARE]},
                     {[F_TILDE] = v[F_ERR], [DELTA_N_PER_LENGTH] = v[DELTA_ERR], [DISTANCE] = v[D_ERR]}};
        if (!array_push(read, ((entry){log(v[LENGTH]), log(v[RADIUS]), v[F] < 0 ? NUCLEAR : INTERSTITIAL, a})))
            return false;
    }
    return true;
}

static size_t index_of(const double_array *values, double value)
{
    size_t i = 0;
    while (i < values->count && fabs(values->items[i] - value) > 1e-9)
        i++;
    return i;
}

static bool add_if_new(double_array *values, double value)
{
    return index_of(values, value) < values->count || array_push(values, value);
}

static average *node_at(const atlas *self, size_t length, size_t radius, regime pinning)
{
    return &self->nodes[(length * self->log_radii.count + radius) * REGIMES + pinning];
}

/* Long vortices are costly, and have few radii. The oscillation with r_c is much the same at every length, so a
 * node that is missing is the one of the length before, times the ratio that its neighbours have to theirs. */
static void fill_gap(const atlas *self, size_t length, size_t radius, regime pinning)
{
    size_t ends[2] = {radius, radius};
    while (ends[0] > 0 && !node_at(self, length, ends[0], pinning)->orientations)
        ends[0]--;
    while (ends[1] + 1 < self->log_radii.count && !node_at(self, length, ends[1], pinning)->orientations)
        ends[1]++;
    const double *x = self->log_radii.items, part = (x[radius] - x[ends[0]]) / (x[ends[1]] - x[ends[0]]);
    average filled = *node_at(self, length - 1, radius, pinning);
    double relative[CHAINED] = {0};
    for (int side = 0; side < 2; side++) {
        const average *own = node_at(self, length, ends[side], pinning),
                      *before = node_at(self, length - 1, ends[side], pinning);
        double weight = side ? part : 1 - part;
        for (quantity q = 0; q < CHAINED; q++) {
            filled.mean[q] *= pow(own->mean[q] / before->mean[q], weight);
            relative[q] += weight * fabs(own->error[q] / own->mean[q]);
        }
        filled.mean[CHAINED] += weight * (own->mean[CHAINED] - before->mean[CHAINED]);
    }
    for (quantity q = 0; q < CHAINED; q++)
        filled.error[q] = relative[q] * fabs(filled.mean[q]);
    filled.mean[CHAINED] = fmin(fmax(filled.mean[CHAINED], 0), 1);
    filled.orientations = 0;
    *node_at(self, length, radius, pinning) = filled;
}

static bool place_nodes(atlas *self, const entries *read)
{
    for (const entry *e = read->items; e < read->items + read->count; e++)
        if (!add_if_new(&self->log_lengths, e->log_length) || !add_if_new(&self->log_radii, e->log_radius))
            return false;
    size_t lengths = self->log_lengths.count, in_row = self->log_radii.count * REGIMES;
    if (!lengths || !in_row || !(self->nodes = calloc(lengths * in_row, sizeof *self->nodes)))
        return false;
    qsort(self->log_lengths.items, lengths, sizeof(double), compare_doubles);
    qsort(self->log_radii.items, self->log_radii.count, sizeof(double), compare_doubles);
    for (const entry *e = read->items; e < read->items + read->count; e++)
        *node_at(self, index_of(&self->log_lengths, e->log_length), index_of(&self->log_radii, e->log_radius),
                 e->pinning) = e->value;
    for (size_t i = in_row; i < lengths * in_row; i++)
        if (!self->nodes[i].orientations)
            fill_gap(self, i / in_row, i % in_row / REGIMES, (regime)(i % REGIMES));
    return true;
}

static bool is_within(const double_array *nodes, double x)
{
    return x >= nodes->items[0] && x <= nodes->items[nodes->count - 1];
}

bool atlas_covers(const atlas *self, double length, double radius)
{
    return is_within(&self->log_lengths, log(length)) && is_within(&self->log_radii, log(radius));
}

/* The node below x, and in *part how far x is towards the next. */
static size_t locate(const double_array *nodes, double x, double *part)
{
    size_t i = gsl_interp_bsearch(nodes->items, x, 0, nodes->count - 1);
    *part = (x - nodes->items[i]) / (nodes->items[i + 1] - nodes->items[i]);
    return i;
}

/* Bilinear in the logarithms. The errors are relative, and are not reduced for the four nodes that enter, since
 * those share orientations. */
static average interpolated(const atlas *self, double log_length, double log_radius, regime pinning)
{
    double along = 0, across = 0;
    size_t i = locate(&self->log_lengths, log_length, &along),
           j = locate(&self->log_radii, log_radius, &across);
    average sum = {0, {1, 1, 1, 1, 0}, {0}};
    for (size_t corner = 0; corner < 4; corner++) {
        const average *node = node_at(self, i + corner / 2, j + corner % 2, pinning);
        double weight = (corner / 2 ? along : 1 - along) * (corner % 2 ? across : 1 - across);
        for (quantity q = 0; q < CHAINED; q++) {
            sum.mean[q] = copysign(sum.mean[q] * pow(fabs(node->mean[q]), weight), node->mean[q]);
            sum.error[q] += weight * node->error[q] / fabs(node->mean[q]);
        }
        sum.mean[CHAINED] += weight * node->mean[CHAINED];
    }
    return sum;
}

static void measure_checks(atlas *self)
{
    for (entry *c = self->checks.items; c < array_end(&self->checks); c++) {
        average guess = interpolated(self, c->log_length, c->log_radius, c->pinning);
        for (quantity q = 0; q < CHAINED; q++)
            c->unexplained[q] = pow(log(guess.mean[q] / c->value.mean[q]), 2) - pow(guess.error[q], 2) -
                                pow(c->value.error[q] / c->value.mean[q], 2);
    }
}

const atlas *atlas_get(void)
{
    static _Atomic(atlas *) kept;
    atlas *self = atomic_load(&kept);
    if (self || !(self = calloc(1, sizeof *self)))
        return self;
    entries read = {0};
    bool is_whole = read_entries(atlas_nodes, &read) && read_entries(atlas_checks, &self->checks) &&
                    place_nodes(self, &read);
    free(read.items);
    if (is_whole)
        measure_checks(self);
    /* Another thread may have been sooner. */
    if (!is_whole || !atomic_compare_exchange_strong(&kept, &(atlas *){NULL}, self)) {
        free(self->nodes);
        free(self->checks.items);
        free(self->log_lengths.items);
        free(self->log_radii.items);
        free(self);
    }
    return atomic_load(&kept);
}

double atlas_interpolation_error(const atlas *self, double length, double radius, quantity which)
{
    double squares = 0, weights = 0;
    for (const entry *c = self->checks.items; c < array_end(&self->checks); c++) {
        double weight = exp(-(pow((c->log_length - log(length)) / CHECK_REACH_LENGTH, 2) +
                              pow((c->log_radius - log(radius)) / CHECK_REACH_RADIUS, 2)) /
                            2);
        squares += weight * c->unexplained[which];
        weights += weight;
    }
    return sqrt(fmax(squares / weights, 0));
}

average atlas_average(const atlas *self, double length, double radius, regime pinning)
{
    average a = interpolated(self, log(length), log(radius), pinning);
    for (quantity q = 0; q < SIGMA_SQUARED; q++)
        a.error[q] =
            fabs(a.mean[q]) * magnitude(a.error[q], atlas_interpolation_error(self, length, radius, q));
    a.error[SIGMA_SQUARED] = a.error[CHAINED] = NAN;
    return a;
}
