/* The interface of every back end: queries in, one record each out. */
#ifndef ENGINE_BACKEND_H
#define ENGINE_BACKEND_H

#include "base/error.h"
#include "base/parallel.h"
#include "engine/problem.h"

#define BACKEND_NAMES "auto|cpu|reference|cuda|opencl"
typedef enum { BACKEND_AUTO, BACKEND_CPU, BACKEND_REFERENCE, BACKEND_CUDA, BACKEND_OPENCL } backend_kind;

#define ISA_NAMES "auto|portable|avx2|avx512"
typedef enum { ISA_AUTO, ISA_PORTABLE, ISA_AVX2, ISA_AVX512 } isa_kind;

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

/* Queries of one orientation can share work if they stand together. */
typedef struct {
    const scene *setting;
    const query *queries;
    mesopin_record *records;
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
    size_t most_queries;
    bool is_device;
};

/* Workers: they count on the calling thread, and may leave out the means that queries skip. */
mesopin_status reference_open(backend **opened);
mesopin_status cpu_open(const backend_choice *choice, backend **opened);

void backend_note(backend *self, const char *format, ...) PRINTF_LIKE(2);

/* Takes NULL too. */
void backend_close(backend *engine);

/* Fills all points^2 counts. */
mesopin_status reference_map(const scene *s, const query *q, i32 *counts);
mesopin_status cpu_map(const scene *s, const query *q, i32 *counts);

batch batch_part(const batch *work, size_t first, size_t count);

/* How many queries from `first` on have its orientation, up to `most`. */
size_t batch_group(const batch *work, size_t first, size_t most);

/* Copies the extremes that the query does not skip. */
void record_take_extremes(mesopin_record *to, const mesopin_record *from, const query *q);

bool same_record(const mesopin_record *a, const mesopin_record *b);

#endif
