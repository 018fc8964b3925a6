/* The public plan: the engine, for orientations that the caller chooses. */
#include "base/error.h"
#include "options/stages.h"

#include <string.h>

struct mesopin_plan {
    engine e;
    scene setting;
    u64 seed;
};

/* The size of mesopin_record in the first release. */
enum { LEAST_RECORD_SIZE = 56 };

/* A plan has no table for notes. */
static mesopin_status warn_of_idle_options(const mesopin_options *options, engine *e)
{
    mesopin_status status =
        e->choice.method == METHOD_BOUNDS
            ? engine_warn(e, "--method bounds has no effect on a plan, whose exact means need the sweep")
            : MESOPIN_OK;
    for (option_id id = 0; id < OPTION_COUNT && !status; id++)
        if (option_given(options, id) && options->values[id].idle)
            status = engine_warn(e, "--%s has no effect %s", option_specs[id].name, options->values[id].idle);
    return status;
}

mesopin_status mesopin_plan_create(const mesopin_options *options, mesopin_plan **plan)
{
    if (!plan)
        return bad_input("mesopin_plan_create needs a place for the plan, not NULL");
    *plan = NULL;
    for (option_id id = 0; options && id < OPTION_COUNT; id++)
        if (option_given(options, id) &&
            (!(option_specs[id].flags & (OF_GRID | OF_AVERAGE | OF_MACHINE)) || !option_applies(id, MAP)))
            return bad_input(
                "a plan does not take --%s, only the options of the grid, the lattice, the store and the "
                "machine",
                option_specs[id].name);
    mesopin_options *own = options_for(options, MAP);
    *plan = calloc(1, sizeof **plan);
    mesopin_status status = own && *plan ? MESOPIN_OK : no_memory();
    status = status ? status : scene_from(own, &(*plan)->setting);
    status = status ? status : engine_from(own, &(*plan)->e);
    status = status ? status : engine_open_backend(&(*plan)->e, &rigid_model);
    if (!status)
        (*plan)->seed = lattice_seed_from(own);
    status = status ? status : warn_of_idle_options(own, &(*plan)->e);
    if (status) {
        mesopin_plan_destroy(*plan);
        *plan = NULL;
    }
    mesopin_options_destroy(own);
    return status;
}

static mesopin_extreme public_extreme(count_extreme e)
{
    return (mesopin_extreme){e.points, e.count, e.clusters, e.chained};
}

mesopin_status mesopin_plan_count(mesopin_plan *plan, double length, double radius, const double *theta,
                                  const double *phi, size_t count, mesopin_record *records, size_t record_size)
{
    if (!plan || (count && (!theta || !phi || !records)))
        return bad_input("mesopin_plan_count needs a plan, angles and records, not NULL");
    if (record_size < LEAST_RECORD_SIZE || record_size > sizeof *records)
        return bad_input("record_size is %zu: pass sizeof(mesopin_record), from a header no newer than this "
                         "library, " MESOPIN_VERSION,
                         record_size);
    query *queries = calloc(count ? count : 1, sizeof *queries);
    count_record *found = calloc(count ? count : 1, sizeof *found);
    mesopin_status status = queries && found ? MESOPIN_OK : no_memory();
    for (size_t i = 0; i < count && !status; i++) {
        queries[i] = (query){length, radius, theta[i], phi[i], plan->seed, false};
        status = query_check(&plan->setting, &queries[i]);
    }
    plan->e.cost_done = 0;
    status =
        status ? status : engine_count(&plan->e, &rigid_model, &(batch){&plan->setting, queries, found, count});
    engine_rest(&plan->e);
    for (size_t i = 0; i < count && !status; i++) {
        const mesopin_record own = {found[i].mean, public_extreme(found[i].max), public_extreme(found[i].min)};
        memcpy((char *)records + i * record_size, &own, record_size);
    }
    free(queries);
    free(found);
    return status;
}

size_t mesopin_plan_points(const mesopin_plan *plan)
{
    return plan ? (size_t)scene_points(&plan->setting) : 0;
}

mesopin_status mesopin_plan_map(mesopin_plan *plan, double length, double radius, double theta, double phi,
                                int32_t *counts, size_t capacity)
{
    size_t points = mesopin_plan_points(plan);
    if (!plan || !counts || capacity < points * points)
        return bad_input("mesopin_plan_map needs a plan and room for mesopin_plan_points squared counts");
    query q = {length, radius, theta, phi, plan->seed, false};
    mesopin_status status = query_check(&plan->setting, &q);
    const monitor watcher = engine_monitor(&plan->e);
    if (!status && (plan->e.choice.kind >= BACKEND_CUDA || plan->e.choice.device_count))
        status = engine_warn(&plan->e, "a GPU keeps no whole map, so this one is computed on the CPU");
    return status ? status : whole_map(&plan->e.choice, &plan->setting, &q, &watcher, counts);
}

void mesopin_plan_destroy(mesopin_plan *plan)
{
    if (plan)
        engine_close(&plan->e);
    free(plan);
}
