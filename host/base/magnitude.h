#ifndef BASE_MAGNITUDE_H
#define BASE_MAGNITUDE_H

#include <math.h>

/* The length of (x, y). The C library's hypot rounds differently from one system to another, and needs
 * glibc 2.35 once it is built there. No number here is near the range where its care would matter. */
static inline double magnitude(double x, double y)
{
    return sqrt(x * x + y * y);
}

#endif
