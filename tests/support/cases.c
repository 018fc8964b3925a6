#include "support/cases.h"

#include "base/array.h"

double next_random(u64 *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (double)(*state >> 11) * 0x1p-53;
}

size_t random_below(u64 *state, size_t count)
{
    return (size_t)(next_random(state) * (double)count);
}

static double pick(u64 *state, const double *choices, size_t count)
{
    return choices[random_below(state, count)];
}

static double random_angle(u64 *state, double range)
{
    static const double special[] = {0, 90, 45, 180, 60, 30, 135, 54.735610317245346, 0.01};
    return next_random(state) < 0.4 ? pick(state, special, COUNT_OF(special)) : range * next_random(state);
}

small_case random_case(unsigned seed)
{
    static const double steps[] = {0.02, 0.05, 0.1, 0.25, 0.3, 0.07},
                        etas[] = {0, 0.5, 0.5, 0.25, 1.3, 0.1, 50};
    u64 state = seed * 0x9E3779B97F4A7C15U + 1;
    small_case c = {.setting.step = pick(&state, steps, COUNT_OF(steps))};
    scene *s = &c.setting;
    s->window = s->step * (1 + floor(pow(next_random(&state), 1.5) * 90));
    s->window += next_random(&state) < 0.25 ? 0.9 * s->step * next_random(&state) : 0;
    s->eta = pick(&state, etas, COUNT_OF(etas));
    s->lattice = seed % 5 < 3 ? LATTICE_BCC : seed % 5 == 3 ? LATTICE_FCC : LATTICE_RANDOM;
    double radii[] = {s->step * (0.2 + next_random(&state)), 0.1 + next_random(&state), 0.5, 1, 0, 0};
    radii[4] = fmin(s->window, 4) * (1 + next_random(&state) / 2);
    radii[5] = 3 * next_random(&state) + 0.01;
    for (int i = 0; i < CASE_QUERIES; i++) {
        query *q = &c.queries[i];
        if (i % 3) {
            *q = q[-1];
        } else {
            q->theta = random_angle(&state, 180);
            q->phi = random_angle(&state, 360);
            q->seed = s->lattice == LATTICE_RANDOM ? seed * 0x100000001U : 0;
        }
        if (i % 3 != 1)
            q->radius = pick(&state, radii, COUNT_OF(radii));
        q->length = 0.5 + next_random(&state) * 120 / (1 + q->radius * q->radius);
        q->length = next_random(&state) < 0.5 ? ceil(q->length) : q->length;
        q->skip_mean = i % 2;
        q->skips[MAXIMUM] = (seed + (unsigned)i) % 7 == 0;
        q->skips[MINIMUM] = (seed + (unsigned)i) % 7 == 1;
    }
    return c;
}

scene map_scene(const double row[CSV_COLUMNS])
{
    return (scene){row[4], row[5], row[6], LATTICE_BCC};
}

query map_query(const double row[CSV_COLUMNS])
{
    return (query){row[0], row[1], row[2], row[3], 0, false};
}

bool map_matches(const double row[CSV_COLUMNS], const count_record *found, bool with_mean)
{
    return (!with_mean || fabs(found->mean - row[7]) <= fmax(1e-4, 1e-6 * row[7])) &&
           found->max.count == row[8] && found->max.clusters == row[9] && found->min.count == row[10] &&
           found->min.clusters == row[11];
}
