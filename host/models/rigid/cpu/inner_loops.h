/* The hot loops of the CPU back end. inner_loops_template.h holds them once, for any vector width. */
#ifndef MODELS_RIGID_CPU_INNER_LOOPS_H
#define MODELS_RIGID_CPU_INNER_LOOPS_H

#include "engine/backend.h"
#include "models/rigid/cpu/site_grid.h"
#include "models/rigid/marked_rows.h"

/* A row of differences has this many spare cells on each side, where chord ends outside the row land. */
enum { ROW_MARGIN = 2 * MAX_LANES };

/* Corrections are bounded on patches of PATCH^2 grid points, and a block is at most BLOCK_PATCHES wide. */
enum { PATCH = 16, BLOCK_PATCHES = 16 };

typedef enum { CHORD_OPENS = 1, CHORD_CLOSES = 2, CHORD_BOTH = 3 } chord_ends;

/* Column i is at x = i << shift. */
typedef struct {
    i32 y, radius, shift, columns;
    bool exact; /* if not, an end may be off by chord_doubt(radius) units, and the two below apply */

    /* Each disc is smeared by this much up and down, and to both sides, which bounds the count over a rectangle
     * from above. Negative values wear it down, for a bound from below. */
    i32 growth, widening;
} scan_line;

typedef struct {
    u32 wrapped_sum;
    i32 max, min;
} row_summary;

/* Sites within `inner` of (x, y) are surely captured, and those beyond `outer` surely not. */
typedef struct {
    i32 x, y;
    float inner, outer;
} probe;

/* Wide enough for single precision, and for a position that is a unit or two off. */
static inline probe probe_at(i32 x, i32 y, i32 radius, float reach)
{
    float doubt = ((float)radius + reach) * 0x1p-21F + 4;
    return (probe){x, y, (float)radius - reach - doubt, (float)radius + reach + doubt};
}

/* Decides a site that lies between the probe's radii. */
typedef struct {
    bool (*is_captured)(const void *context, i32 index);
    const void *context;
} tie_breaker;

/* Bounds on a sum of discs, for each patch of a block. */
typedef struct {
    i32 most[BLOCK_PATCHES][BLOCK_PATCHES], least[BLOCK_PATCHES][BLOCK_PATCHES];
} patch_bounds;

/* A copy of the tile while the raster's rows pass through it. Its corrections hold up to row `until`, and its
 * first patch lies in column group `group`. Patches that it lacks have a correction that reaches nothing. */
typedef struct {
    i32 corrections[BLOCK_PATCHES];
    i32 group, until, copy, cell;
} live_copy;

/* A bit for each patch of a live copy that may reach the best count. */
typedef struct {
    u32 index, patches;
} open_patches;

typedef struct {
    const char *name;

    /* Adds +1 where each chord opens and -1 where it closes. Up to MAX_LANES - 1 sites past `count` are added
     * too, so they must have no effect on the row. */
    void (*add_chords)(const scan_line *line, const i32 *x, const i32 *y, i32 count, chord_ends ends,
                       i32 *differences);

    /* Sums the differences, left margin included, into counts, and may clear them for the next row. */
    row_summary (*scan)(i32 *differences, i32 columns, bool clears, i32 *counts);

    /* Sets the bit of each column whose count is `value`. */
    void (*mark_equal)(const i32 *counts, i32 columns, i32 value, u64 *words);

    /* The captured sites among the first `count`, and in a whole grid. */
    i32 (*count_listed)(const probe *at, const i32 *x, const i32 *y, i32 count, const tie_breaker *judge);
    i32 (*count_around)(const probe *at, const site_grid *g, const tie_breaker *judge);

    /* Adds a disc with `sign` to the patches in rows first ... last, whose centres are `pitch` apart from
     * (0, 0) on. The probe is the disc, grown and shrunk by a patch's reach. */
    void (*bound_patches)(const probe *disc, float pitch, i32 sign, i32 first, i32 last, patch_bounds *bounds);

    /* Fills `counts` and clears as scan does, and extremes[g] with the greatest (sign 1) or least (sign -1) of
     * them in groups g and g + 1. A group is a multiple of MAX_LANES columns. */
    void (*scan_groups)(i32 *differences, i32 columns, i32 group, i32 sign, i32 *counts, i32 *extremes);

    /* Lists the copies that have a patch where sign * (extreme + correction - target) >= 0, and those whose
     * corrections end at this row. Returns their number. */
    size_t (*screen_copies)(const live_copy *copies, size_t count, const i32 *extremes, i32 row, i32 target,
                            i32 sign, open_patches *open);

    /* Bit i says whether sign * (a[i << shift] - target) >= 0, for i below count <= PATCH. */
    u32 (*spaced_reaching)(const i32 *a, i32 shift, i32 count, i32 target, i32 sign);

    /* Those of byte_rows.h, or NULL. */
    row_summary (*scan_bytes)(i32 *differences, i32 columns, uint8_t *counts);
    void (*mark_equal_bytes)(const uint8_t *counts, i32 columns, i32 value, u64 *words);
} inner_loops;

extern const inner_loops portable_loops, avx2_loops, avx512_loops;

/* NULL if this processor lacks the instruction set. */
const inner_loops *inner_loops_for(isa_kind isa);

#endif
