/* The interface of every back end: queries in, one record each out. */
#ifndef ENGINE_BACKEND_H
#define ENGINE_BACKEND_H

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
} batch;

typedef struct backend backend;
struct backend {
    mesopin_status (*count)(backend *self, const batch *work, const monitor *watcher);
    void (*close)(backend *self);
    char description[256];
    char note[ERROR_LENGTH]; /* something that the user has yet to be told, or empty */
    size_t searched;         /* queries that the search by bounds has answered, for tests and benchmarks */

    /* For a worker in a team. */
    size_t most_queries, fewest_queries; /* a device takes as long over fewer than the second */
    bool is_device;
};

void backend_note(backend *self, const char *format, ...) PRINTF_LIKE(2);

/* Takes NULL too. */
void backend_close(backend *engine);

#endif
