/* From the records of single orientations to averages and their errors. */
#ifndef AVERAGE_SERIES_H
#define AVERAGE_SERIES_H

#include "average/sampler.h"
#include "engine/model.h"

/* One quantity at a sampler's first `count` draws. Draw i is on realisation i % realisations. */
typedef struct {
    const sampler *source;
    const model *kind;
    const void *setting, *query, *records;
    size_t count;
    int realisations, quantity;
} series;

double series_value(const series *s, size_t index);
double series_mean(const series *s);

/* The mean of values that are 0 or 1. */
double series_share(const series *s);

/* The covariance of the means of two series of one sampler, from the sampling of orientations alone. They need
 * not be equally long. NaN for the regular rule, which is not random. */
double series_covariance(const series *a, const series *b);
double series_degrees_of_freedom(const series *s);

/* The standard error, with the scatter between realisations. */
double series_error(const series *s);

/* Fills weights[0 ... count), of which series_mean is the sum of products with the values. */
void series_weights(const series *s, double *weights);

/* Over the sphere, at rising `levels` between 0 and 1. False if memory runs out. */
bool series_quantiles(const series *s, const double *levels, size_t count, double *quantiles);

#endif
