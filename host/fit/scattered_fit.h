/* Smooth functions through noisy points that are scattered in a few dimensions: a plane plus Gaussian bumps, by
 * ridge regression. A value costs a few microseconds, however many points there were. */
#ifndef FIT_SCATTERED_FIT_H
#define FIT_SCATTERED_FIT_H

#include <stddef.h>

enum { SCATTERED_AXES = 4, SCATTERED_VALUES = 4 };

/* The place is in units of the distance over which the functions bend. */
typedef struct {
    double place[SCATTERED_AXES], values[SCATTERED_VALUES];
    double error; /* of the first value. The others are weighted as that is */
} scattered_point;

typedef struct scattered_fit scattered_fit;

/* `height` is that of a typical bump. The result is one block from malloc, or NULL if memory runs out. */
scattered_fit *scattered_fit_make(const scattered_point *points, size_t count, double height);

/* Fills in the values and the error at the point's place. */
void scattered_fit_at(const scattered_fit *fit, scattered_point *point);

#endif
