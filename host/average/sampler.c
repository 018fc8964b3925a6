#include "average/sampler.h"

#include "base/error.h"
#include "base/parallel.h"
#include "base/processor.h"
#include "common/cubes.h"

/* Ridges are ranked by the reciprocal vectors with |G|^2 <= RIDGE_ORDER pi^2. */
enum { RIDGE_ORDER = 80, PILOT_POOLS = 4, REGULAR_STEPS = 100 };

/* A pool's subsequence is its number; those of the random lattice's cubes are all above 2^61. */
#define PILOT_SUBSEQUENCE ((u64)1 << 60)

/* The members of a pool that are ranked at once. */
enum { CHUNK = 256 };

typedef struct {
    union {
        float nearness;
        u32 bits;
    };
    int index;
} ranked;

/* cos(theta), and phi as a part of the circle. */
typedef struct {
    double height, turns;
} direction;

static direction uniform_direction(u64 seed, u64 pool, int index)
{
    random_block bits = philox_block(seed, pool, (u64)index);
    return (direction){(bits.word[0] + 0.5) * 0x1p-31 - 1, bits.word[1] * 0x1p-32};
}

/* Rounded to a nanodegree: the last bit of acos is not the same everywhere. */
static draw uniform_draw(u64 seed, u64 pool, int index)
{
    direction d = uniform_direction(seed, pool, index);
    return (draw){round(acos(d.height) * (180 / M_PI) * 1e9) / 1e9, round(d.turns * 360 * 1e9) / 1e9, 1, 0};
}

typedef struct {
    float x[CHUNK], y[CHUNK], z[CHUNK], nearness[CHUNK];
} pool_chunk;

/* Nearness is the variance of the count over the window, sum_G |G|^-3 sinc^2(G.n L / 2), in which |G|^-3 is the
 * envelope of the disc's transform squared. A parabola is a good enough sine for a ranking. */
__attribute__((always_inline)) static inline void add_ridges(const sampler *self, pool_chunk *c)
{
    for (size_t k = 0; k < self->ridges.count; k++) {
        ridge r = self->ridges.items[k];
        for (int i = 0; i < CHUNK; i++) {
            float turns = fabsf(r.g[0] * c->x[i] + r.g[1] * c->y[i] + r.g[2] * c->z[i]) + 1e-12F;
            float part = turns - (float)(int)turns, arch = part * (1 - part);
            float sinc = arch * (1 + 1.1F * arch) / turns;
            c->nearness[i] += r.strength * sinc * sinc;
        }
    }
}

TARGET_AVX2 static void add_ridges_avx2(const sampler *self, pool_chunk *c)
{
    add_ridges(self, c);
}

/* A stable radix sort. Floats that are not negative rise with their bits. */
static void sort_by_nearness(ranked members[POOL])
{
    ranked spare[POOL];
    for (int shift = 0; shift < 32; shift += 8) {
        const ranked *from = shift % 16 ? spare : members;
        ranked *to = shift % 16 ? members : spare;
        int starts[257] = {0};
        for (int i = 0; i < POOL; i++)
            starts[(from[i].bits >> shift & 255) + 1]++;
        for (int digit = 1; digit < 256; digit++)
            starts[digit] += starts[digit - 1];
        for (int i = 0; i < POOL; i++)
            to[starts[from[i].bits >> shift & 255]++] = from[i];
    }
}

static void rank_pool(const sampler *self, u64 seed, u64 pool, ranked members[POOL])
{
    for (int first = 0; first < POOL; first += CHUNK) {
        pool_chunk c = {0};
        for (int i = 0; i < CHUNK; i++) {
            direction d = uniform_direction(seed, pool, first + i);
            double across = sqrt(1 - d.height * d.height), phi = d.turns * (2 * M_PI);
            c.x[i] = (float)(across * cos(phi)), c.y[i] = (float)(across * sin(phi)), c.z[i] = (float)d.height;
        }
        if (has_avx2())
            add_ridges_avx2(self, &c);
        else
            add_ridges(self, &c);
        for (int i = 0; i < CHUNK; i++)
            members[first + i] = (ranked){{c.nearness[i]}, first + i};
    }
    sort_by_nearness(members);
}

static bool list_ridges(sampler *self, const lattice *crystal)
{
    double most = RIDGE_ORDER * crystal->spacing * crystal->spacing,
           scale = self->length / 2 / crystal->spacing;
    int reach = (int)sqrt(most);
    for (int h = 0; h <= reach; h++) {
        for (int k = h ? -reach : 0; k <= reach; k++) {
            for (int l = h || k ? -reach : 1; l <= reach; l++) {
                double square = h * h + k * k + l * l;
                ridge r = {{(float)(h * scale), (float)(k * scale), (float)(l * scale)},
                           (float)(1 / (square * sqrt(square)))};
                if (square <= most && lattice_reflects(crystal, h, k, l) && !array_push(&self->ridges, r))
                    return false;
            }
        }
    }
    return true;
}

/* Neyman's allocation, with f~'s spread at each rank modelled as 1 + (nearness / median)^0.35. Fixed pools give
 * the nearness at each rank, so that the strata do not depend on the draws. */
static void cut_strata(sampler *self)
{
    double spread[POOL] = {0}, total = 0, below = 0;
    for (u64 pilot = 0; pilot < PILOT_POOLS; pilot++) {
        ranked members[POOL];
        rank_pool(self, 0, PILOT_SUBSEQUENCE + pilot, members);
        for (int rank = 0; rank < POOL; rank++) {
            double here = 1 + pow(members[rank].nearness / (members[POOL / 2].nearness + 1e-30), 0.35);
            spread[rank] += here;
            total += here;
        }
    }
    self->stratum_start[STRATA] = POOL;
    for (int stratum = STRATA - 1, rank = POOL; stratum > 0; stratum--) {
        do
            below += spread[--rank];
        while (rank > stratum && below < total * (STRATA - stratum) / STRATA);
        self->stratum_start[stratum] = rank;
    }
}

/* The grid of `--preset published`. On a centred grid, a crystal's counts repeat in each sixteenth of it. */
static bool list_regular(sampler *self)
{
    bool folded = self->rule.is_folded;
    int last_theta = folded ? REGULAR_STEPS / 2 : REGULAR_STEPS - 1;
    int last_phi = folded ? REGULAR_STEPS / 4 : 2 * REGULAR_STEPS - 1;
    double total = 0;
    for (int i = 1; i <= last_theta; i++) {
        for (int j = 0; j <= last_phi; j++) {
            draw d = {i * 180.0 / REGULAR_STEPS, j * 180.0 / REGULAR_STEPS, sin(i * M_PI / REGULAR_STEPS), 0};
            if (folded)
                d.weight *= (i == last_theta ? 0.5 : 1) * (j == 0 || j == last_phi ? 0.5 : 1);
            total += d.weight;
            if (!array_push(&self->draws, d))
                return false;
        }
    }
    for (size_t i = 0; i < self->draws.count; i++)
        self->draws.items[i].weight *= (double)self->draws.count / total;
    return true;
}

mesopin_status sampler_start(sampler *self, sampling_rule rule, double length)
{
    *self = (sampler){rule, length};
    if (rule.kind == SAMPLING_REGULAR)
        return list_regular(self) ? MESOPIN_OK : no_memory();
    return rule.kind != SAMPLING_STRATIFIED || list_ridges(self, lattice_of(rule.lattice)) ? MESOPIN_OK
                                                                                           : no_memory();
}

/* Bit reversal spreads the first few draws of a pool over the strata, and the random mask makes each draw's
 * stratum uniform. */
static int stratum_of_draw(int index, u32 mask)
{
    int stratum = 0;
    for (int bit = 1; bit < STRATA; bit *= 2)
        stratum = 2 * stratum + ((index & bit) != 0);
    return stratum ^ (int)(mask % STRATA);
}

static mesopin_status draw_from_pool(void *context, size_t task, int thread)
{
    (void)thread;
    const sampler *self = context;
    u64 pool = self->draws.count / STRATA + task;
    draw *out = self->draws.items + pool * STRATA;
    if (self->rule.kind == SAMPLING_UNIFORM) {
        for (int i = 0; i < STRATA; i++)
            out[i] = uniform_draw(self->rule.seed, pool, i);
        return MESOPIN_OK;
    }
    ranked members[POOL];
    rank_pool(self, self->rule.seed, pool, members);
    u32 mask = philox_block(self->rule.seed, pool, POOL).word[0];
    for (int i = 0; i < STRATA; i++) {
        int stratum = stratum_of_draw(i, mask), first = POOL;
        const int *start = &self->stratum_start[stratum];
        for (int rank = start[0]; rank < start[1]; rank++)
            first = lesser(first, members[rank].index);
        out[i] = uniform_draw(self->rule.seed, pool, first);
        out[i].weight = (double)(start[1] - start[0]) * STRATA / POOL;
        out[i].stratum = stratum;
    }
    return MESOPIN_OK;
}

mesopin_status sampler_extend(sampler *self, size_t count, int threads)
{
    if (count <= self->draws.count)
        return MESOPIN_OK;
    if (self->rule.kind == SAMPLING_STRATIFIED && !self->stratum_start[STRATA])
        cut_strata(self);
    size_t pools = (count - self->draws.count + STRATA - 1) / STRATA;
    if (!array_reserve(&self->draws, self->draws.count + pools * STRATA))
        return no_memory();
    mesopin_status status = parallel_for(threads, pools, draw_from_pool, self);
    self->draws.count += status ? 0 : pools * STRATA;
    return status;
}

void sampler_free(sampler *self)
{
    free(self->ridges.items);
    free(self->draws.items);
}
