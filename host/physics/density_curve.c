#include "physics/density_curve.h"

#include <math.h>

double curve_at(const density_curve *c, double x, bool *is_held)
{
    const curve_point *first = c->points.items, *last = first + c->points.count - 1;
    if (!(x > first->x && x < last->x)) {
        const curve_point *end = x >= last->x ? last : first;
        *is_held |= end->value != 0 && fabs(x - end->x) > 1e-3;
        return end->value;
    }
    while (last - first > 1)
        *(x < first[(last - first) / 2].x ? &last : &first) = first + (last - first) / 2;
    return first->value + (last->value - first->value) * (x - first->x) / (last->x - first->x);
}
