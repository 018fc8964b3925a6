#include "models/rigid/gpu/layout.h"

#include "models/rigid/gpu/costs.h"
#include "models/rigid/gpu/search_plan.h"

/* A bin is about a 64th of a radius high. */
enum { MOST_BINS = 4096, BINS_IN_RADIUS = 64 };

/* One thread surveys a cell, so this bounds its time however long a link is. */
enum { MOST_CELL_SIDE = 128 };

/* Enough for every cell of the default grid, down to eta = 0.1. */
enum { FIRST_NODES = 1 << 16 };

/* The number of sites varies a little from its mean. */
#define SITE_ROOM 1.1
enum { SPARE_SITES = 256 };

/* Kernels whose work is known only on the device loop over it with this many blocks. */
enum { USUAL_BLOCKS = 128 };

/* Every array is aligned for the widest load. */
static i64 take(size_t *bytes, i64 count, size_t item_size)
{
    i64 start = (i64)(*bytes / sizeof(i32));
    *bytes += ((size_t)count * item_size + 127) / 128 * 128;
    return start;
}

static i32 parts(i64 count, i64 size)
{
    return (i32)((count + size - 1) / size);
}

static sweep_shape shape_of(i32 columns, i32 rows, i32 column_shift, i32 row_shift, int most_threads)
{
    sweep_shape shape = {columns, rows, column_shift, row_shift, .thread_bits = 2};
    while (tile_width(shape) < columns && 2 << shape.thread_bits <= most_threads)
        shape.thread_bits++;
    shape.tiles = parts(columns, tile_width(shape));
    shape.bands = parts(rows, WIDE >> shape.thread_bits);
    return shape;
}

/* These two return the expected number of sites. */
static double plan_sweep(job *j, const problem *p, const pipeline_tuning *tuning)
{
    j->region = problem_slab(p, j->rows);
    j->shape = shape_of(j->points, j->rows, j->shift, j->shift, tuning->row_threads);
    j->bin_origin = j->radius;
    projection size = advance(j->region.high, j->region.low, -1);
    return SITE_DENSITY * (double)size.x * (double)size.y / pow(p->view.transverse_scale, 2) * (double)size.z /
           AXIAL_SCALE;
}

static double plan_search(job *j, const search_design *d, const pipeline_tuning *tuning)
{
    j->searches = true;
    j->search = d->plan;
    j->search.candidate_capacity = (i32)(tuning->room * d->plan.candidate_capacity);
    j->bin_origin = j->radius + d->margin;
    rectangle tile = d->plan.tile, around = rectangle_grown(tile, j->bin_origin + 1);
    j->region = (box){{to_fine(around.left), to_fine(around.bottom), j->faces[0] - d->plan.depth, 0},
                      {to_fine(around.right), to_fine(around.top), j->faces[1] + d->plan.depth, 0}};
    j->shape = shape_of(nearest(tile.right - tile.left, d->column_shift) + 1,
                        nearest(tile.top - tile.bottom, d->row_shift) + 1, d->column_shift, d->row_shift,
                        tuning->row_threads);
    /* Whole sectors of memory. */
    j->search.pitch = parts(j->shape.columns, 8 << (j->shift - d->column_shift)) * 8;
    return d->sites;
}

static void plan_bins(job *j)
{
    i32 height = ((j->shape.rows - 1) << j->shape.row_shift) + 2 * j->bin_origin;
    while (height >> j->bin_shift >= MOST_BINS || j->radius >> j->bin_shift > BINS_IN_RADIUS)
        j->bin_shift++;
    j->row_bins = (height >> j->bin_shift) + 1;
    j->bin_count = j->row_bins + (j->searches ? 2 * END_SLICES : 0);
}

static i64 raster_cells(const job *j)
{
    return (i64)j->shape.rows * j->search.pitch << (j->shift - j->shape.column_shift);
}

static void place_arrays(job *j, size_t *bytes)
{
    j->bins = take(bytes, j->bin_count + 2, sizeof(i32));
    j->sites = take(bytes, j->site_capacity, sizeof(centre));
    j->search.fine_sites = take(bytes, j->searches ? j->site_capacity : 0, sizeof(fine_site));
    j->search.copies = take(bytes, j->search.copy_count, sizeof(shifted_copy));
    for (int side = 0; side < EXTREMES; side++) {
        if (!is_wanted(j, side))
            continue;
        j->marks[side] = take(bytes, (i64)j->rows * j->marks_in_row, sizeof(mark));
        j->cells[side] = take(bytes, (i64)j->cells_across * j->cells_across, sizeof(i32));
        j->nodes[side] = take(bytes, j->node_capacity, sizeof(cell_node));
        j->search.rasters[side] = take(bytes, raster_cells(j), sizeof(i32));
        j->search.candidates[side] = take(bytes, j->search.candidate_capacity, sizeof(open_point));
    }
}

job job_of(const batch *work, attempt t, const pipeline_tuning *tuning, size_t *bytes)
{
    const query *q = query_at(&rigid_model, work, t.index);
    problem p = problem_of(work->setting, q);
    const grid *g = &p.nodes;
    job j = {.edges = {p.view.primitive[0], p.view.primitive[1], p.view.primitive[2]},
             .faces = {p.slab.low.z, p.slab.high.z},
             .seed = p.view.seed,
             .link_square = g->link_square,
             .random = p.view.random,
             .points = g->points,
             .rows = problem_rows(&p),
             .shift = g->shift,
             .origin = g->origin,
             .radius = g->radius,
             .wanted = p.wants[MAXIMUM] << MAXIMUM | p.wants[MINIMUM] << MINIMUM,
             .marks_in_row = parts(g->points, STRETCH),
             .reach = link_reach(g->link_square, 0),
             .cell_side = lesser(linked_side(g->link_square), MOST_CELL_SIDE)};
    j.cells_across = parts(j.points, j.cell_side);
    search_design design;
    bool searches = q->skip_mean && !t.must_sweep && tuning->method != METHOD_SWEEP &&
                    search_design_for(&p, j.rows, tuning->method == METHOD_BOUNDS, &design);
    double sites = searches ? plan_search(&j, &design, tuning) : plan_sweep(&j, &p, tuning);
    j.span = frame_span(&p.view, j.region);
    j.site_capacity = greater(t.sites, (i32)(tuning->room * (SITE_ROOM * sites + SPARE_SITES)));
    j.node_capacity =
        greater(t.nodes, (i32)(tuning->room * lesser(j.cells_across * j.cells_across, FIRST_NODES)));
    plan_bins(&j);
    place_arrays(&j, bytes);
    return j;
}

static stage_load band_load(const job *j, int rasters)
{
    const sweep_shape *s = &j->shape;
    double height = ldexp(s->rows, s->row_shift),
           in_row = fmin(2.0 * j->radius / (height + j->radius), 1) * j->site_capacity;
    return (stage_load){rasters * s->bands * s->tiles, (double)rasters * s->rows * s->tiles *
                                                           (in_row * CHORD_COST + tile_width(*s) * POINT_COST)};
}

static stage_load screen_load(const job *j, int round)
{
    const search_plan *plan = &j->search;
    double around = 2.0 * j->radius + plan->tile.right - plan->tile.left;
    double in_region = (double)j->span.count[0] * j->span.count[1] * j->span.count[2];
    double carried = in_region * (double)plan->depth / (double)(j->region.high.z - j->region.low.z) / 2;
    double crossing = fmin(4 * ldexp(COPY_SIDE, j->shift) / around, 1);
    i32 copies = parts(plan->copy_count, round ? 1 : TRIAL_SPACING);
    return (stage_load){copies, copies * (COPY_SIDE * COPY_SIDE * 2 * SCREEN_POINT_COST +
                                          carried * (END_SITE_COST + crossing * END_DISC_COST))};
}

/* `cost` is for each item. A thread takes a few, which spreads the cost of starting it. */
static stage_load item_load(double items, int threads, double cost)
{
    return (stage_load){(i32)ceil(items / threads / fmax(1, 500 / cost)), items * cost};
}

stage_load stage_load_of(const job *j, stage kernel, int round)
{
    int extremes = is_wanted(j, MAXIMUM) + is_wanted(j, MINIMUM);
    bool is_of_search = kernel >= STAGE_place_copies && kernel <= STAGE_mark_candidates;
    if (j->searches ? kernel == STAGE_count_rows : is_of_search)
        return (stage_load){0};
    double pairs = (double)j->node_capacity * offset_count(round ? cells_in_reach(j) : 1);
    switch (kernel) {
    case STAGE_count_sites:
    case STAGE_place_sites:
        return item_load(site_items(j), WIDE, SITES_IN_ITEM * (j->random ? CUBE_COST : LATTICE_POINT_COST));
    case STAGE_count_rows: return band_load(j, 1);
    case STAGE_place_copies: return item_load((double)j->rows * j->marks_in_row, WIDE, MARK_COST);
    case STAGE_bound_tile: return band_load(j, extremes);
    case STAGE_screen_copies: return screen_load(j, round);
    case STAGE_count_candidates:
        return (stage_load){2 * USUAL_BLOCKS, (double)j->search.budget * (j->site_capacity + 10 * NARROW) *
                                                  CANDIDATE_SITE_COST / CANDIDATE_ROUNDS};
    case STAGE_mark_candidates:
        return (stage_load){USUAL_BLOCKS * NARROW / WIDE, j->search.candidate_capacity * MARK_COST};
    case STAGE_find_cells:
        return item_load((double)j->cells_across * j->cells_across, NARROW,
                         extremes *
                             (PAIR_COST + MARK_COST * j->cell_side * (j->cell_side + STRETCH) / STRETCH));
    case STAGE_link_cells: return (stage_load){parts((i64)pairs, 8L * NARROW), extremes * pairs * PAIR_COST};
    case STAGE_count_clusters: return item_load(j->node_capacity, NARROW, extremes * PAIR_COST);
    default: return (stage_load){1, j->bin_count * MARK_COST};
    }
}
