/* What is kept of one moving vortex's intervals. */
#include "models/moving/problem.h"

/* The span shows the shape after every so many intervals. */
enum { INTERVALS_BETWEEN_SHAPES = INTERVALS / 2 };

static bool keep_shape(line_trace *trace, const job *j, double time)
{
    size_t nodes = trace->nuclei.count;
    bool ok = true;
    for (size_t i = 0; i <= nodes && nodes && ok; i++) {
        line_point p = trace->nuclei.items[i % nodes];
        p.height = ((double)i * (double)j->lattice.element - (double)j->lattice.length / 2) * TICK;
        p.time = time;
        ok = array_push(&trace->shape, p);
    }
    return ok;
}

/* Times are in steps. A search for the thresholds keeps a moment for each hold, and the last pinned shape. */
bool trace_interval(line_trace *trace, const job *j, const protocol *c, line_survey seen)
{
    protocol next = *c;
    end_interval(&j->plan, &next, seen);
    factor moved = displacement_between(c->held, seen.centre),
           place = displacement_between(c->relaxed, seen.centre);
    double intervals = c->intervals + 1, interval = steps_of_interval(&j->plan, c->stage),
           time = intervals * interval;
    bool ok = true, ends_hold = next.intervals == 0;
    if (c->stage > SETTLING)
        time += INTERVALS * (j->plan.settle_interval + (c->stage - FIRST_HALF) * interval);
    if (next.is_new || (ends_hold && next.stage == RISING))
        trace->shape.count = 0;
    if (next.is_new)
        trace->history.count = 0;
    else if (c->stage >= SETTLING || (c->stage >= RISING && ends_hold))
        ok = array_push(&trace->history,
                        ((line_moment){c->drive, place.x, place.y, time,
                                       magnitude(moved.x, moved.y) /
                                           (interval * (next.stage == RISING ? INTERVALS : intervals)),
                                       c->stage == FALLING}));
    if (c->stage >= SETTLING ? ends_hold || (c->stage > SETTLING && next.intervals == INTERVALS_BETWEEN_SHAPES)
                             : ends_hold && next.stage == RISING)
        ok = ok && keep_shape(trace, j, time);
    trace->nuclei.count = 0;
    return ok;
}
