#include "models/moving/problem.h"

/* Part of the store's key. Raise it when a change to the solver moves any record: old rows then stay, unused.
 */
#define SOLVER_RULES 2
#define STORED_VALUES 8

/* From kernels/moving/launch.cu. */
extern const void *const moving_functions[];
extern const char moving_source[];

static const kernel_spec specs[] = {STAGES(STAGE_SPEC)};
static const kernel_table kernels = {specs,
                                     COUNT_OF(specs),
                                     sizeof(job),
                                     sizeof(outcome),
                                     MOST_LINE_JOBS,
                                     WITH_CUDA(moving_functions),
                                     WITH_OPENCL(moving_source)};

static void record_of_outcome(const line_query *q, const void *posed, const void *answer, void *record)
{
    const line_motion *m = &q->motion;
    const protocol_plan *plan = &((const job *)posed)->plan;
    const protocol_findings *f = &((const outcome *)answer)->found;
    double *values = (*(moving_record *)record = (moving_record){{0}}, ((moving_record *)record)->values);
    values[STEEPEST_SLOPE] = sqrt((double)f->steepest) / ((const job *)posed)->element;
    values[UNSTABLE] = f->is_unstable;
    if (m->asks == THRESHOLDS) {
        values[THRESHOLD] = f->unpinning;
        values[REPINNING] = f->repinning;
        values[NEVER_PINNED] = f->repinning == 0;
        /* The drive rises further while a freed vortex covers the travel. The threshold is unconverged if it
         * rises by more than one step meanwhile. */
        values[UNCONVERGED] = fmax(f->unpinning, m->scale) * m->hold / magnitude(1, m->drag) < plan->travel;
        return;
    }
    for (int half = 0; half < 2 && m->span > 0; half++) {
        double x = f->halves[half].x / (m->scale * m->span), y = f->halves[half].y / (m->scale * m->span);
        double along = x * plan->push.x + y * plan->push.y;
        values[FRICTION] += f->is_moving ? along : 0;
        values[TRANSPORT] += f->is_moving ? y * plan->push.x - x * plan->push.y : 0;
        values[SECOND_HALF_GAIN] += half ? 2 * along : -2 * along;
    }
    values[STILL_MOVING] = f->is_moving;
    values[UNCONVERGED] = f->is_moving && m->scale > m->drive;
}

static double longest_piece(const void *posed)
{
    const job *j = posed;
    return j->list_work + 3.0 * j->step_work;
}

const line_solver moving_solver = {&moving_model, moving_pose, record_of_outcome, move_plainly, move_portably,
                                   move_by_avx2,  4,           longest_piece};

static mesopin_status open_reference(backend **opened)
{
    return line_core_open(&moving_solver, NULL, opened);
}

static mesopin_status open_cpu(const backend_choice *choice, backend **opened)
{
    return line_core_open(&moving_solver, choice, opened);
}

static mesopin_status open_lane(device *lane, const backend_choice *choice, backend **opened)
{
    (void)choice;
    return line_lane_open(&moving_solver, lane, opened);
}

static double sample(const void *setting, const void *asked, const void *record, int which)
{
    (void)setting, (void)asked;
    return ((const moving_record *)record)->values[which];
}

static void tailor(const void *setting, void *asked, double static_force)
{
    moving_choose_times(setting, asked, static_force);
}

static void key_of(const void *setting, const void *asked, stored_value *key)
{
    const line_motion *m = &((const line_query *)asked)->motion;
    const double own[] = {SOLVER_RULES, m->drag, m->drive, m->step, m->hold, m->settle, m->span, m->scale};
    key = line_key(setting, asked, key);
    for (size_t i = 0; i < COUNT_OF(own); i++)
        key[i] = own[i];
}

/* The two questions share the store's columns. */
static line_quantity stored_quantity(const line_query *q, int column)
{
    bool drifts = q->motion.asks == DRIFTING;
    return (const line_quantity[]){
        drifts ? FRICTION : THRESHOLD,  STEEPEST_SLOPE, NEVER_PINNED, UNCONVERGED,
        drifts ? TRANSPORT : REPINNING, STILL_MOVING,   UNSTABLE,     SECOND_HALF_GAIN}[column];
}

static void values_of(const void *asked, const void *record, stored_value *values)
{
    for (int i = 0; i < STORED_VALUES; i++)
        values[i] = ((const moving_record *)record)->values[stored_quantity(asked, i)];
}

static void record_of(const void *asked, const stored_value *values, void *record)
{
    *(moving_record *)record = (moving_record){{0}};
    for (int i = 0; i < STORED_VALUES; i++)
        ((moving_record *)record)->values[stored_quantity(asked, i)] = (double)values[i];
}

const model moving_model = {
    .name = "moving",
    .setting_size = sizeof(line_setting),
    .query_size = sizeof(line_query),
    .record_size = sizeof(moving_record),
    .cost = moving_cost,
    .stored = {"motions",
               LINE_KEY_COLUMNS ", rules INTEGER, drag REAL, drive REAL, time_step "
                                "REAL, hold REAL, settle REAL, span REAL, scale REAL",
               "f_c_or_friction REAL NOT NULL, slope REAL NOT NULL, never_pinned "
               "INTEGER NOT NULL, unconverged INTEGER NOT NULL, "
               "f_repin_or_transport REAL NOT NULL, moving INTEGER NOT NULL, unstable "
               "INTEGER NOT NULL, half_gain REAL NOT NULL",
               key_of, values_of, record_of},
    .open_reference = open_reference,
    .open_cpu = open_cpu,
    .open_lane = open_lane,
    .check_lane = moving_check_quickly,
    .check_thoroughly = moving_check_thoroughly,
    .kernels = &kernels,
    .bench = {"drift --drag 0.1 --drive 2 --settle 16 --span 32",
              &(const line_setting){LATTICE_BCC, .travel = 8, .force_ratio = 1.02},
              &(const line_query){
                  1000, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, .motion = {DRIFTING, 0.1, 2, .settle = 16, 32}},
              8, FRICTION},
    .aim = line_aim,
    .tailor = tailor,
    .sample = sample,
    .first_round = 16,
    .typical_spread = 0.3};
