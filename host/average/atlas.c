#include "average/atlas.h"

#include "io/sheet.h"

#include <gsl/gsl_interp.h>
#include <string.h>

/* The files of data/, embedded by the Makefile. */
extern const char atlas_table[], atlas_checks[];

/* How far, in log L and log r_c, a check point speaks for its surroundings. */
#define CHECK_REACH_LENGTH 1.5
#define CHECK_REACH_RADIUS 0.5

typedef struct {
    double log_length, log_radius;
    regime pinning;
    average value;
} entry;
typedef ARRAY(entry) entries;

struct atlas {
    entries nodes; /* by length, then radius, then regime */
    entries checks;
    double_array log_lengths, log_radii;
};

bool atlas_suits(const scene *s)
{
    return s->lattice == LATTICE_BCC && s->window == 16 && s->step == 0.005 && s->eta == 0.5;
}

static mesopin_status read_entries(const char *csv, entries *rows)
{
    static const char *const names[] = {"length",   "radius",      "deltanperlength", "deltanperlengtherr",
                                        "distance", "distanceerr", "ftilde",          "ftildeerr",
                                        "sigma",    "chained"};
    sheet s;
    sheet_column columns[COUNT_OF(names)];
    mesopin_status status = sheet_parse("the atlas", (bytes){csv, strlen(csv)}, "length|radius", &s);
    for (size_t i = 0; i < COUNT_OF(names) && !status; i++)
        status = sheet_find_numbers(&s, names[i], NULL, false, &columns[i]);
    for (size_t row = 0; row < s.lines.count && !status; row++) {
        double v[COUNT_OF(names)] = {0};
        for (size_t i = 0; i < COUNT_OF(names) && !status; i++)
            status = sheet_number(&s, row, columns[i], &v[i]);
        entry e = {log(v[0]),
                   log(v[1]),
                   v[6] < 0 ? NUCLEAR : INTERSTITIAL,
                   {0, {v[2], v[4], v[6], v[8] * v[8], v[9]}, {v[3], v[5], v[7], 0, 0}}};
        if (!status && !array_push(rows, e))
            status = no_memory();
    }
    sheet_free(&s);
    return status;
}

static bool add_if_larger(double_array *values, double value)
{
    return (values->count && value <= values->items[values->count - 1]) || array_push(values, value);
}

mesopin_status atlas_open(atlas **opened)
{
    atlas *self = *opened = calloc(1, sizeof *self);
    mesopin_status status = self ? read_entries(atlas_table, &self->nodes) : no_memory();
    status = status ? status : read_entries(atlas_checks, &self->checks);
    for (size_t i = 0; !status && i < self->nodes.count; i++)
        if (!add_if_larger(&self->log_lengths, self->nodes.items[i].log_length) ||
            !add_if_larger(&self->log_radii, self->nodes.items[i].log_radius))
            status = no_memory();
    return status;
}

void atlas_close(atlas *self)
{
    if (self) {
        free(self->nodes.items);
        free(self->checks.items);
        free(self->log_lengths.items);
        free(self->log_radii.items);
    }
    free(self);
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
        const average *node =
            &self->nodes.items[((i + corner / 2) * self->log_radii.count + j + corner % 2) * REGIMES + pinning]
                 .value;
        double weight = (corner / 2 ? along : 1 - along) * (corner % 2 ? across : 1 - across);
        for (quantity q = 0; q < CHAINED; q++) {
            sum.mean[q] = copysign(sum.mean[q] * pow(fabs(node->mean[q]), weight), node->mean[q]);
            sum.error[q] += weight * node->error[q] / fabs(node->mean[q]);
        }
        sum.mean[CHAINED] += weight * node->mean[CHAINED];
    }
    return sum;
}

double atlas_interpolation_error(const atlas *self, double length, double radius, quantity which)
{
    double squares = 0, weights = 0;
    for (const entry *c = self->checks.items; c < self->checks.items + self->checks.count; c++) {
        average guess = interpolated(self, c->log_length, c->log_radius, c->pinning);
        double weight = exp(-(pow((c->log_length - log(length)) / CHECK_REACH_LENGTH, 2) +
                              pow((c->log_radius - log(radius)) / CHECK_REACH_RADIUS, 2)) /
                            2);
        /* What the two statistical errors do not explain. */
        squares += weight * (pow(log(guess.mean[which] / c->value.mean[which]), 2) -
                             pow(guess.error[which], 2) - pow(c->value.error[which] / c->value.mean[which], 2));
        weights += weight;
    }
    return sqrt(fmax(squares / weights, 0));
}

average atlas_average(const atlas *self, double length, double radius, regime pinning)
{
    average a = interpolated(self, log(length), log(radius), pinning);
    for (quantity q = 0; q <= F_TILDE; q++)
        a.error[q] = fabs(a.mean[q]) * hypot(a.error[q], atlas_interpolation_error(self, length, radius, q));
    a.error[SIGMA_SQUARED] = a.error[CHAINED] = NAN;
    return a;
}
