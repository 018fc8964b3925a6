/* All that the engine, the store, the devices, the ranks and the stopping rule know of a model.
 *
 * A *setting* is what all queries of a run have in common, a *query* asks about one vortex, and a *record* is
 * the answer. All three are plain bytes without pointers, so they can be copied and sent. */
#ifndef ENGINE_MODEL_H
#define ENGINE_MODEL_H

#include "engine/backend.h"
#include "engine/device.h"

/* It holds any double and any 64-bit integer. NaN stands for SQL's NULL. */
typedef long double stored_value;
enum { MOST_STORED_COLUMNS = 48 };

/* The columns are names and types with commas between, as in "length REAL, seed INTEGER". */
typedef struct {
    const char *name, *key_columns, *value_columns;
    void (*key_of)(const void *setting, const void *query, stored_value *key);
    void (*values_of)(const void *query, const void *record, stored_value *values);
    void (*record_of)(const void *query, const stored_value *values, void *record);
} store_table;

/* The sampler's choice for one vortex of an average. Angles are in degrees. */
typedef struct {
    double theta, phi;
    u64 seed, index;
} vortex_draw;

/* What `mesopin bench` times: so many vortices, over and over. */
typedef struct {
    const char *description; /* the command that computes such vortices */
    const void *setting, *query;
    size_t vortices;
    int quantity;
    bool reference_is_exact; /* if not, it agrees only in the mean of the quantity */
} bench_job;

struct model {
    const char *name;
    size_t setting_size, query_size, record_size;
    double (*cost)(const void *setting, const void *query); /* roughly, in nanoseconds of one core */
    store_table stored;

    /* Workers, each of which computes on the calling thread. The last takes the device over, also when it
     * fails, and check_lane holds it against the CPU in a few milliseconds. */
    mesopin_status (*open_reference)(backend **opened);
    mesopin_status (*open_cpu)(const backend_choice *choice, backend **opened);
    mesopin_status (*open_lane)(device *lane, const backend_choice *choice, backend **opened);
    mesopin_status (*check_lane)(backend *lane, const backend_choice *choice);
    mesopin_status (*check_thoroughly)(backend *opened); /* for selftest */
    const kernel_table *kernels;                         /* NULL if the model has none */
    bench_job bench;

    /* Averages. The second may be NULL: it finishes a query, from what a cheaper model found for it, or NaN. */
    void (*aim)(const void *setting, void *query, vortex_draw drawn);
    void (*tailor)(const void *setting, void *query, double predicted);
    double (*sample)(const void *setting, const void *query, const void *record, int quantity);
    size_t first_round;    /* stopping earlier would trust an error from a sample that has not met the tails */
    double typical_spread; /* over the mean, assumed for the time left until there is a sample */

    /* The rest may be NULL. Queries that can share work stand together in this order, and of two neighbours the
     * first may be widened to answer both. */
    int (*order)(const void *a, const void *b);
    bool (*share_work)(const void *a, const void *b);
    bool (*widen)(void *query, const void *next);

    /* For a stored record that answers a query in part: leaves the rest, and is false if there is none. */
    bool (*narrow)(void *query, const void *stored);
    void (*complete)(void *stored, const void *query, const void *computed);

    /* A number in the record that the host's cores work out, whoever computes the rest. NaN if none. */
    double (*host_part)(const void *setting, const void *query);
    void (*add_host_part)(void *record, double part);
};

static inline const void *query_at(const model *kind, const batch *work, size_t index)
{
    return (const char *)work->queries + index * kind->query_size;
}

static inline void *record_at(const model *kind, const batch *work, size_t index)
{
    return (char *)work->records + index * kind->record_size;
}

batch batch_part(const model *kind, const batch *work, size_t first, size_t count);
double batch_cost(const model *kind, const batch *work, size_t first, size_t count);

/* How many queries from `first` on can share work with it, up to `most`. */
size_t batch_group(const model *kind, const batch *work, size_t first, size_t most);

#endif
