/* Smooth functions through noisy points that are scattered in a few dimensions: a sparse Gaussian process, in
 * the approximation called subset of regressors. A value costs the same however many points there were. */
#ifndef FIT_SCATTERED_FIT_H
#define FIT_SCATTERED_FIT_H

#include <stddef.h>

enum { SCATTERED_AXES = 4, SCATTERED_VALUES = 4 };

/* The place is in units of the correlation lengths. */
typedef struct {
    double place[SCATTERED_AXES], values[SCATTERED_VALUES];
    double error; /* of the first value. The others are weighted as that is */
} scattered_point;

typedef struct scattered_fit scattered_fit;

/* `spread` is the prior size of the functions. There must be hundreds of points. The result is one block from
 * malloc, or NULL if memory runs out. */
scattered_fit *scattered_fit_make(const scattered_point *points, size_t count, double spread);

/* Fills in the values and the error at the point's place. */
void scattered_fit_at(const scattered_fit *fit, scattered_point *point);

#endif
