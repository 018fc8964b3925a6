/* Lists the sites in a box. The basis is first reduced in the metric that makes the box a cube; the box is then
 * a fat body in the indices, and the cost follows the number of sites inside it. */
#include "base/parallel.h"
#include "common/cubes.h"
#include "lattice/lattice.h"

#include <string.h>

enum { BATCH = 256 };

typedef struct {
    double v[3];
} vector;

static vector scaled(projection p, vector scale)
{
    return (vector){{(double)p.x * scale.v[0], (double)p.y * scale.v[1], (double)p.z * scale.v[2]}};
}

static double dot(vector a, vector b)
{
    return a.v[0] * b.v[0] + a.v[1] * b.v[1] + a.v[2] * b.v[2];
}

static vector cross(vector a, vector b)
{
    return (vector){{a.v[1] * b.v[2] - a.v[2] * b.v[1], a.v[2] * b.v[0] - a.v[0] * b.v[2],
                     a.v[0] * b.v[1] - a.v[1] * b.v[0]}};
}

static double square_length(projection p, vector scale)
{
    return dot(scaled(p, scale), scaled(p, scale));
}

static bool take_if_shorter(projection *p, projection candidate, vector scale)
{
    bool shorter = square_length(candidate, scale) < 0.999 * square_length(*p, scale);
    if (shorter)
        *p = candidate;
    return shorter;
}

/* Minkowski reduction. The shortest vector, which has the longest lines in the box, ends up last. */
static void reduce(projection basis[3], vector scale)
{
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 0; i < 3; i++) {
            projection others[2] = {basis[(i + 1) % 3], basis[(i + 2) % 3]};
            for (int j = 0; j < 2; j++) {
                double overlap = dot(scaled(basis[i], scale), scaled(others[j], scale));
                i64 times = llround(overlap / square_length(others[j], scale));
                changed |= take_if_shorter(&basis[i], advance(basis[i], others[j], -times), scale);
            }
            for (int signs = 0; signs < 4; signs++) {
                projection sum = advance(basis[i], others[0], signs & 1 ? 1 : -1);
                changed |= take_if_shorter(&basis[i], advance(sum, others[1], signs & 2 ? 1 : -1), scale);
            }
        }
    }
    for (int i = 0; i < 2; i++) {
        projection last = basis[2];
        if (take_if_shorter(&basis[2], basis[i], scale))
            basis[i] = last;
    }
}

/* Where the lattice points lie that can have a site in `region`. */
static box lattice_point_region(const frame *view, box region)
{
    return view->random ? cube_corners(region, view->primitive) : region;
}

lattice_span frame_span(const frame *view, box region)
{
    region = lattice_point_region(view, region);
    projection size = advance(region.high, region.low, -1);
    /* Treating no side as thinner than a cell keeps the reduced vectors from overflowing. */
    vector scale = {{1 / fmax((double)size.x, 2 * view->transverse_scale),
                     1 / fmax((double)size.y, 2 * view->transverse_scale),
                     1 / fmax((double)size.z, 2 * AXIAL_SCALE)}};
    lattice_span span = {.basis = {view->primitive[0], view->primitive[1], view->primitive[2]}};
    reduce(span.basis, scale);
    vector low = scaled(region.low, scale), sides = scaled(size, scale);
    for (int i = 0; i < 3; i++) {
        vector dual = cross(scaled(span.basis[(i + 1) % 3], scale), scaled(span.basis[(i + 2) % 3], scale));
        double volume = dot(dual, scaled(span.basis[i], scale));
        double least = dot(dual, low) / volume, most = least;
        for (int axis = 0; axis < 3; axis++) {
            least += fmin(dual.v[axis] * sides.v[axis] / volume, 0);
            most += fmax(dual.v[axis] * sides.v[axis] / volume, 0);
        }
        span.first[i] = (i32)ceil(least - 0.01);
        span.count[i] = (i32)floor(most + 0.01) - span.first[i] + 1;
    }
    return span;
}

/* Narrows [*first, *last] towards the k with low <= start + k step < high, erring on the wide side. */
static void clip(i64 start, i64 step, i64 low, i64 high, double *first, double *last)
{
    if (step == 0) {
        if (start < low || start >= high)
            *last = -INFINITY;
        return;
    }
    double enter = (double)((step > 0 ? low : high) - start) / (double)step - 0.001;
    double leave = (double)((step > 0 ? high : low) - start) / (double)step + 0.001;
    *first = enter > *first ? enter : *first;
    *last = leave < *last ? leave : *last;
}

typedef struct {
    const frame *view;
    box region;
    site_visitor visit;
    void *context;
    projection sites[BATCH];
    size_t count;
} walk;

static bool flush(walk *w)
{
    size_t count = w->count;
    w->count = 0;
    return count == 0 || (!work_is_stopped() && w->visit(w->context, w->sites, count));
}

static bool add_cube(walk *w, projection corner)
{
    for (i32 index = cube_population(w->view->seed, corner); index > 0; index--) {
        w->sites[w->count] = cube_point(w->view->seed, corner, w->view->primitive, index);
        w->count += box_holds(w->region, w->sites[w->count]);
        if (w->count == BATCH && !flush(w))
            return false;
    }
    return true;
}

static bool add_line(walk *w, projection p, projection step, i64 count)
{
    if (w->view->random) {
        for (; count > 0; count--, p = advance(p, step, 1))
            if (!add_cube(w, p))
                return false;
        return true;
    }
    while (count > 0) {
        size_t at = w->count;
        for (; count > 0 && at < BATCH; count--, p = advance(p, step, 1))
            w->sites[at++] = p;
        w->count = at;
        if (at == BATCH && !flush(w))
            return false;
    }
    return true;
}

static bool walk_line(walk *w, box points, const lattice_span *span, projection start)
{
    projection step = span->basis[2];
    double from = span->first[2], to = from + span->count[2] - 1;
    clip(start.x, step.x, points.low.x, points.high.x, &from, &to);
    clip(start.y, step.y, points.low.y, points.high.y, &from, &to);
    clip(start.z, step.z, points.low.z, points.high.z, &from, &to);
    if (from > to)
        return true;
    i64 first = (i64)from, last = (i64)to;
    while (first <= last && !box_holds(points, advance(start, step, first)))
        first++;
    while (first <= last && !box_holds(points, advance(start, step, last)))
        last--;
    return add_line(w, advance(start, step, first), step, last - first + 1);
}

bool collect_sites(void *context, const projection *sites, size_t count)
{
    projection_array *list = context;
    if (!array_reserve(list, list->count + count))
        return false;
    memcpy(list->items + list->count, sites, count * sizeof *sites);
    list->count += count;
    return true;
}

bool frame_walk(const frame *view, box region, site_visitor visit, void *context)
{
    walk w = {.view = view, .region = region, .visit = visit, .context = context};
    lattice_span span = frame_span(view, region);
    box points = lattice_point_region(view, region);
    for (i32 i = span.first[0]; i < span.first[0] + span.count[0]; i++) {
        projection plane = advance((projection){0}, span.basis[0], i);
        for (i32 j = span.first[1]; j < span.first[1] + span.count[1]; j++)
            if (!walk_line(&w, points, &span, advance(plane, span.basis[1], j)))
                return false;
    }
    return flush(&w);
}
