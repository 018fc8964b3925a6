/* A control variate: a cheap quantity that predicts a dear one, and is known at many more draws. Both series
 * are of plain draws, and the cheap one begins with the dear one's. */
#ifndef AVERAGE_CONTROL_H
#define AVERAGE_CONTROL_H

#include "average/series.h"

/* The variance of the mean is `unexplained` over the dear draws, plus `explained` over the cheap ones. */
typedef struct {
    double mean, unexplained, explained;
} controlled_mean;

/* With too few draws for a regression, all is unexplained. */
controlled_mean control(const series *dear, const series *cheap);

/* The cheap draws for each dear one that give the least variance for their cost. */
double cheap_draws_for_each(controlled_mean found, double dear_over_cheap_cost);

#endif
