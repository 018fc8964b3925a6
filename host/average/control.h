/* A control variate: a cheap quantity that predicts an expensive one, and is known at many more draws. Both
 * series are of plain draws, and the cheap one begins with the expensive one's. */
#ifndef AVERAGE_CONTROL_H
#define AVERAGE_CONTROL_H

#include "average/series.h"

/* The variance of the mean is `unexplained` over the expensive draws, plus `explained` over the cheap ones. */
typedef struct {
    double mean, unexplained, explained;
} controlled_mean;

/* With too few draws for a regression, all is unexplained. */
controlled_mean control(const series *costly, const series *cheap);

/* The cheap draws for each expensive one that give the least variance for their cost. */
double cheap_draws_for_each(controlled_mean found, double costly_over_cheap_cost);

#endif
