/* The moving vortex in users' tables. */
#include "models/line/study.h"
#include "models/flexible/flexible.h"
#include "models/moving/moving.h"

extern const line_study flexible_study;

/* The static threshold sets the scale of the times, and this many vortices give it well enough. */
enum { PILOT_VORTICES = 8 };

/* About the cost of the moving vortices over that of the pilot, for the progress. */
#define COST_OVER_PILOT 50

/* A vortex that the static solver never pinned gets the scale of a weak pinning. */
#define LEAST_SCALE 1e-3

/* The halves of a span disagree if they differ by this many errors, and by this part of B. */
#define HALVES_ERRORS 3
#define HALVES_PART 0.03

static mesopin_status find_scales(const line_choice *choice, line_queries *queries, engine *e)
{
    line_choice *pilot = malloc(sizeof *pilot);
    line_queries lines = {0};
    line_results found = {0};
    mesopin_status status = pilot && array_reserve(&lines, queries->count) ? MESOPIN_OK : no_memory();
    for (const line_query *q = queries->items; q < array_end(queries) && !status; q++) {
        line_query line = *q;
        line.motion = (line_motion){0};
        if (q->motion.scale == 0 && !(status = flexible_check(&choice->setting, &line)))
            lines.items[lines.count++] = line;
    }
    if (!status && lines.count) {
        /* The static solver needs double precision, which a GPU that was asked for may lack. */
        engine on_cores = *e;
        on_cores.choice = (backend_choice){BACKEND_CPU, .threads = e->choice.threads};
        on_cores.open = backend_open, on_cores.counter = NULL, on_cores.is_pilot = true;
        *pilot = *choice;
        pilot->study = &flexible_study;
        pilot->rule.orientations = PILOT_VORTICES;
        pilot->setting.by_reference = false, pilot->setting.force_ratio = 1.02, pilot->setting.element = 0;
        on_cores.cost_ahead += COST_OVER_PILOT * line_study_cost(pilot, &lines);
        status = line_study_run(pilot, &lines, &on_cores, &found);
        backend_close(on_cores.counter);
    }
    for (size_t i = 0, next = 0; i < queries->count && next < found.count && !status; i++)
        if (queries->items[i].motion.scale == 0)
            queries->items[i].motion.scale = fmax(found.items[next++].mean[THRESHOLD], LEAST_SCALE);
    free(pilot);
    free(lines.items);
    free(found.items);
    return status;
}

static mesopin_status prepare(const line_choice *choice, line_queries *queries, engine *e)
{
    mesopin_status status = find_scales(choice, queries, e);
    for (line_query *q = queries->items; q < array_end(queries) && !status; q++) {
        moving_choose_times(&choice->setting, q);
        status = moving_check(&choice->setting, q);
    }
    return status;
}

static void put_loop(mesopin_table *part, const line_choice *choice, const line_result *r)
{
    for (int i = 0; i < 2 * QUANTILES; i++) {
        int level = i < QUANTILES ? i : 2 * QUANTILES - 1 - i;
        put_line_query(part, choice, &r->asked);
        TABLE_PUT(part, {COL_BRANCH, .text = i < QUANTILES ? "rising" : "falling"},
                  {COL_DRIVE, r->quantiles[i / QUANTILES][level]}, {COL_MOVING, level / (QUANTILES - 1.0)});
    }
}

static void put_values(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    if (r->asked.motion.drive > 0) {
        TABLE_PUT(table, {COL_ORIENTATIONS, (double)r->vortices}, {COL_FRICTION, r->mean[FRICTION]},
                  {COL_FRICTION_ERR, r->error[FRICTION]}, {COL_TRANSPORT, r->mean[TRANSPORT]},
                  {COL_TRANSPORT_ERR, r->error[TRANSPORT]}, {COL_MOVING, r->mean[STILL_MOVING]});
        return;
    }
    put_threshold(table, choice, r);
    TABLE_PUT(table, {COL_F_REPIN, r->mean[REPINNING]}, {COL_F_REPIN_ERR, r->error[REPINNING]});
    if (!choice->is_single)
        put_loop(table_part(table, "loop", false), choice, r);
}

static void put_checks(mesopin_table *table, const line_choice *choice, const line_result *r)
{
    const line_motion *m = &r->asked.motion;
    TABLE_PUT(table, {COL_ELEMENT, r->asked.length / moving_elements(&choice->setting, &r->asked)},
              {COL_TIME_STEP, m->step}, {COL_SLOPE, r->mean[STEEPEST_SLOPE]},
              {COL_UNSTABLE, r->mean[UNSTABLE]});
    if (choice->setting.element > 0 && r->asked.length < LEAST_MOVING_ELEMENTS * choice->setting.element)
        table_note(
            table,
            "--element and --elements have no effect above %g, as a moving vortex has at least %d elements",
            r->asked.length / LEAST_MOVING_ELEMENTS, LEAST_MOVING_ELEMENTS);
    if (m->drive == 0) {
        TABLE_PUT(table, {COL_HOLD, m->hold}, {COL_NEVER_PINNED, r->mean[NEVER_PINNED]},
                  {COL_UNCONVERGED, r->mean[UNCONVERGED]});
        table_note(table, "repinning takes time, so that force rises by up to a tenth when --hold is tripled");
        return;
    }
    double gain = r->mean[SECOND_HALF_GAIN], size = fmax(r->mean[FRICTION], friction_of_drag(m->drag));
    bool disagree = fabs(gain) > (choice->is_single ? 5 : 1) * HALVES_PART * size &&
                    !(fabs(gain) <= HALVES_ERRORS * r->error[SECOND_HALF_GAIN]);
    TABLE_PUT(table, {COL_SETTLE, m->settle}, {COL_SPAN, m->span},
              {COL_UNSETTLED, disagree ? fabs(gain) / size : 0});
    if (r->mean[STILL_MOVING] > 0 && r->mean[STILL_MOVING] < 1)
        table_note(
            table,
            "some vortices repinned, and count as 0. With a longer --settle, more may: see the column moving");
}

static void put_story(mesopin_table *table, const line_choice *choice, const line_query *q,
                      const line_trace *story)
{
    bool drifts = q->motion.drive > 0;
    double push[2], step = q->motion.step;
    line_push(q, push);
    mesopin_table *shape = table_part(table, "shape", false),
                  *history = table_part(table, drifts ? "path" : "history", false);
    for (const line_point *p = story->shape.items; p < array_end(&story->shape); p++) {
        put_line_point(shape, choice, q, p);
        if (drifts)
            TABLE_PUT(shape, {COL_ACROSS_FORCE, p->kappa * push[0] - p->lambda * push[1]},
                      {COL_MODEL_TIME, p->time * step});
    }
    for (const line_moment *m = story->history.items; m < array_end(&story->history); m++) {
        put_line_query(history, choice, q);
        if (drifts)
            TABLE_PUT(history, {COL_MODEL_TIME, m->time * step},
                      {COL_ALONG_FORCE, m->lambda * push[0] + m->kappa * push[1]},
                      {COL_ACROSS_FORCE, m->kappa * push[0] - m->lambda * push[1]});
        else
            TABLE_PUT(history, {COL_BRANCH, .text = m->is_falling ? "falling" : "rising"},
                      {COL_DRIVE, m->drive}, {COL_DISPLACEMENT, magnitude(m->lambda, m->kappa)},
                      {COL_SPEED, m->speed / step});
    }
}

const line_study moving_study = {&moving_solver, moving_check, prepare, put_values, put_checks, put_story};
