/* What is kept of one moving vortex's legs. */
#include "models/moving/problem.h"

/* The span shows the shape after every so many legs. */
enum { LEGS_BETWEEN_SHAPES = LEGS / 2 };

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
bool trace_leg(line_trace *trace, const job *j, const course *c, line_survey seen)
{
    course next = *c;
    end_leg(&j->plan, &next, seen);
    factor way = way_between(c->held, seen.centre), place = way_between(c->relaxed, seen.centre);
    double legs = c->legs + 1, leg = steps_of_leg(&j->plan, c->stage), time = legs * leg;
    bool ok = true, ends_hold = next.legs == 0;
    if (c->stage > SETTLING)
        time += LEGS * (j->plan.settle_leg + (c->stage - FIRST_HALF) * leg);
    if (next.is_new || (ends_hold && next.stage == RISING))
        trace->shape.count = 0;
    if (next.is_new)
        trace->history.count = 0;
    else if (c->stage >= SETTLING || (c->stage >= RISING && ends_hold))
        ok = array_push(&trace->history,
                        ((line_moment){c->drive, place.x, place.y, time,
                                       magnitude(way.x, way.y) / (leg * (next.stage == RISING ? LEGS : legs)),
                                       c->stage == FALLING}));
    if (c->stage >= SETTLING ? ends_hold || (c->stage > SETTLING && next.legs == LEGS_BETWEEN_SHAPES)
                             : ends_hold && next.stage == RISING)
        ok = ok && keep_shape(trace, j, time);
    trace->nuclei.count = 0;
    return ok;
}
