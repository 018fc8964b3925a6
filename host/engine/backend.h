/* The interface of every back end: queries in, one record each out. */
#ifndef ENGINE_BACKEND_H
#define ENGINE_BACKEND_H

#include "base/array.h"
#include "base/error.h"
#include "base/parallel.h"
#include "base/processor.h"

#define BACKEND_NAMES "auto|cpu|reference|cuda|opencl"
typedef enum { BACKEND_AUTO, BACKEND_CPU, BACKEND_REFERENCE, BACKEND_CUDA, BACKEND_OPENCL } backend_kind;

#define ISA_NAMES "auto|portable|avx2|avx512"
typedef enum { ISA_AUTO, ISA_PORTABLE, ISA_AVX2, ISA_AVX512 } isa_kind;

static inline isa_kind isa_resolved(isa_kind isa)
{
    return isa != ISA_AUTO ? isa : gains_by_avx512() ? ISA_AVX512 : has_avx2() ? ISA_AVX2 : ISA_PORTABLE;
}

static inline bool isa_is_present(isa_kind isa)
{
    return isa == ISA_AVX512 ? has_avx512() : isa != ISA_AVX2 || has_avx2();
}

#define METHOD_NAMES "auto|sweep|bounds"
typedef enum { METHOD_AUTO, METHOD_SWEEP, METHOD_BOUNDS } method_kind;

enum { MAX_DEVICES = 16 };

/* Nothing here changes a result. */
typedef struct {
    backend_kind kind;
    isa_kind isa;
    method_kind method;
    int threads;
    bool threads_are_default;
    int devices[MAX_DEVICES], device_count; /* with none listed, one is chosen by `local_rank` */
    int local_rank;                         /* among the processes of this run on this machine */
} backend_choice;

typedef struct model model;

/* The types are the model's. */
typedef struct {
    const void *setting, *queries;
    void *records;
    size_t count;
    bool *finished;    /* NULL, or a mark for each record, which a back end may set before the rest are done */
    double cost_ahead; /* of the work that is foreseen after this batch */
} batch;

static inline void batch_mark_finished(const batch *work, size_t index)
{
    if (work->finished)
        work->finished[index] = true;
}

typedef enum { CORE_WORKER, LANE_WORKER, RANK_WORKER } worker_role;

typedef struct backend backend;
struct backend {
    mesopin_status (*count)(backend *self, const batch *work, const monitor *watcher);
    void (*close)(backend *self);
    void (*rest)(backend *self); /* NULL, or ends the threads that wait for the next batch */
    char description[256];
    char note[ERROR_LENGTH]; /* something that the user has yet to be told, or empty */
    size_t searched;         /* queries that the search by bounds has answered, for tests and benchmarks */

    /* For a worker in a team. */
    worker_role role;
    bool shares_device;  /* with the lane before it */
    size_t most_queries; /* in a batch */
    size_t width;        /* the queries that it works on side by side; 0 stands for 1 */
};

typedef ARRAY(backend *) backend_array;

void backend_note(backend *self, const char *format, ...) PRINTF_LIKE(2);

/* Takes NULL too. */
void backend_close(backend *engine);

#endif
