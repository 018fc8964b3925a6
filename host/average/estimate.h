/* From the records of single orientations to averages and their errors. */
#ifndef AVERAGE_ESTIMATE_H
#define AVERAGE_ESTIMATE_H

#include "average/sampler.h"
#include "physics/regime.h"

typedef enum {
    DELTA_N_PER_LENGTH,
    DISTANCE,
    F_TILDE,
    SIGMA_SQUARED, /* of f~ / (2 sqrt(clusters)) */
    CHAINED,
    QUANTITIES
} quantity;

double record_quantity(const mesopin_record *record, regime pinning, quantity which, double length,
                       double window);

/* One quantity at a sampler's first `count` draws. Draw i is on realisation i % realisations. */
typedef struct {
    const sampler *source;
    const mesopin_record *records;
    size_t count;
    int realisations;
    double window;
    regime pinning;
    quantity which;
} series;

double series_value(const series *s, size_t index);
double series_mean(const series *s);

/* The covariance of the means of two series over the same draws, from the sampling of orientations alone. NaN
 * for the regular rule, which is not random. */
double series_covariance(const series *a, const series *b);
double series_degrees_of_freedom(const series *s);

/* The standard error, with the scatter between realisations. */
double series_error(const series *s);

/* Fills weights[0 ... count), of which series_mean is the sum of products with the values. For CHAINED it
 * is that sum over the sum of the weights. */
void series_weights(const series *s, double *weights);

/* Over the sphere, at rising `levels` between 0 and 1. False if memory runs out. */
bool series_quantiles(const series *s, const double *levels, size_t count, double *quantiles);

#endif
