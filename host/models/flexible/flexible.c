#include "flexible/sites.h"
#include "models/flexible/problem.h"

/* Part of the store's key. Raise it when a change to the solver moves any record: old rows then stay, unused.
 */
#define SOLVER_RULES 2

/* From kernels/flexible/launch.cu. */
extern const void *const flexible_functions[];
extern const char flexible_source[];

static const kernel_spec specs[] = {STAGES(STAGE_SPEC)};
static const kernel_table kernels = {specs,
                                     COUNT_OF(specs),
                                     sizeof(job),
                                     sizeof(outcome),
                                     MOST_LINE_JOBS,
                                     WITH_CUDA(flexible_functions),
                                     WITH_OPENCL(flexible_source),
                                     true};

/* The nuclei that are listed are those that pull or push. */
static bool add_shape(line_memory m, line_trace *trace)
{
    job j = *m.j;
    j.skin = 0;
    j.capacity *= j.segments;
    bool ok = true;
    for (i32 index = 0; index < j.segments && ok; index++) {
        const pair *u = m.segments[index].pinned;
        double bottom = index * ELEMENTS * j.element - j.length / 2;
        for (i32 i = 0; i < elements_in(&j, index) + (index + 1 == j.segments) && ok; i++)
            ok = array_push(&trace->shape, ((line_point){bottom + i * j.element, u[i].x, u[i].y}));
        for (const listed_site *p = m.sites, *end = p + lesser(list_sites(&j, index, u, m.sites), j.capacity);
             p < end && ok; p++) {
            double gap = sqrt(pair_square(pair_minus(pair_of(p->x, p->y), line_at(u, p->place))));
            ok = array_push(&trace->nuclei, ((line_point){bottom + p->place * j.element, p->x, p->y, gap}));
        }
    }
    return ok;
}

static bool finish(line_memory m, outcome o, void *answer, line_trace *trace)
{
    *(outcome *)answer = o;
    return o.verdict.is_done && (!trace || o.verdict.sites_wanted || add_shape(m, trace));
}

static bool solve_plainly(const void *posed, i32 *arena, void *answer, line_trace *trace)
{
    line_memory m = line_memory_of(posed, arena);
    return finish(m, line_solve_plainly(m, trace), answer, trace);
}

static bool solve(const void *posed, i32 *arena, void *answer, line_trace *trace)
{
    line_memory m = line_memory_of(posed, arena);
    return finish(m, line_solve(m, trace), answer, trace);
}

static void record_of_outcome(const line_query *q, const void *posed, const void *answer, void *record)
{
    (void)q, (void)posed;
    const outcome *o = answer;
    *(line_record *)record = (line_record){o->force, o->slope, o->unconverged};
}

/* A round moves every segment, and solves for it. */
static double longest_piece(const void *posed)
{
    const job *j = posed;
    return 2.0 * j->segments * j->round_work;
}

const line_solver flexible_solver = {
    &flexible_model, flexible_pose, record_of_outcome, solve_plainly, solve, NULL, 8, longest_piece};

static mesopin_status open_reference(backend **opened)
{
    return line_core_open(&flexible_solver, NULL, opened);
}

static mesopin_status open_cpu(const backend_choice *choice, backend **opened)
{
    return line_core_open(&flexible_solver, choice, opened);
}

static mesopin_status open_lane(device *lane, const backend_choice *choice, backend **opened)
{
    (void)choice;
    return line_lane_open(&flexible_solver, lane, opened);
}

static double sample(const void *setting, const void *asked, const void *record, int which)
{
    (void)setting, (void)asked;
    const line_record *r = record;
    const double values[LINE_QUANTITIES] = {[THRESHOLD] = r->force,
                                            [STEEPEST_SLOPE] = r->slope,
                                            [NEVER_PINNED] = r->force == 0,
                                            [UNCONVERGED] = r->unconverged};
    return values[which];
}

static void key_of(const void *setting, const void *asked, stored_value *key)
{
    key[0] = SOLVER_RULES;
    line_key(setting, asked, key + 1);
}

static void values_of(const void *asked, const void *record, stored_value *values)
{
    (void)asked;
    const line_record *r = record;
    values[0] = r->force, values[1] = r->slope, values[2] = r->unconverged;
}

static void record_of(const void *asked, const stored_value *values, void *record)
{
    (void)asked;
    *(line_record *)record = (line_record){(double)values[0], (double)values[1], (double)values[2]};
}

const model flexible_model = {
    .name = "flexible",
    .setting_size = sizeof(line_setting),
    .query_size = sizeof(line_query),
    .record_size = sizeof(line_record),
    .cost = flexible_cost,
    .stored = {"thresholds", "rules INTEGER, " LINE_KEY_COLUMNS,
               "f_c REAL NOT NULL, slope REAL NOT NULL, unconverged INTEGER NOT NULL", key_of, values_of,
               record_of},
    .open_reference = open_reference,
    .open_cpu = open_cpu,
    .open_lane = open_lane,
    .check_lane = flexible_check_quickly,
    .check_thoroughly = flexible_check_thoroughly,
    .kernels = &kernels,
    .bench = {"depin --length 1000", &(const line_setting){LATTICE_BCC, .travel = 8, .force_ratio = 1.01},
              &(const line_query){1000, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}}, 8, THRESHOLD},
    .aim = line_aim,
    .sample = sample,
    .first_round = 16,
    .typical_spread = 0.4};
