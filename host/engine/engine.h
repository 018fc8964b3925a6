/* A back end with what every run needs around it: the store and progress. */
#ifndef ENGINE_ENGINE_H
#define ENGINE_ENGINE_H

#include "engine/forecast.h"
#include "engine/opener.h"
#include "engine/store.h"

/* Lets the command put a back end of its own, which spreads work over MPI ranks, in place of backend_open. */
typedef mesopin_status (*backend_opener)(const model *kind, const backend_choice *choice, backend **opened);

typedef struct {
    mesopin_progress_callback callback; /* may be NULL */
    void *user;
} listener;

/* Work for the calling thread while the back end counts. A step is short, and false if nothing is left. */
typedef struct {
    bool (*step)(void *context);
    void *context;
} side_work;

typedef struct {
    backend_choice choice;
    backend_opener open;
    listener listening;
    backend *counter;             /* opened at first need, so that a warm store needs no device */
    const model *kind;            /* that it was opened for */
    store *kept;                  /* may be NULL */
    double cost_done, cost_ahead; /* for progress; the caller sets what lies beyond the next engine_count */
    double fraction;              /* as last told */
    side_work meanwhile;          /* may be empty */
    size_t computed, reused;
    forecast expected;
    const model *named; /* the model whose back end the user was last told */
    bool is_guiding;    /* the current work only guides a more expensive model */
    bool has_stand_in;  /* `counter` has the cores, in place of the back end that was chosen */
    bool is_dry_run;    /* work is only added to cost_done, and then counts as cancelled */
    bool keeps_rows;    /* the listener asked to stop, and wants what there is */
    bool stopped;       /* a command was cancelled, and gave what it had */
} engine;

/* These are MESOPIN_CANCELLED if the listener says so. A warning is for a request that is not met. */
mesopin_status engine_tell(engine *e, double fraction, const char *note, const mesopin_table *provisional);
mesopin_status engine_warn(engine *e, const char *format, ...) PRINTF_LIKE(2);

/* Lets the listener stop work that has no progress of its own to tell. */
monitor engine_monitor(engine *e);

mesopin_status engine_open_backend(engine *e, const model *kind);

/* A GPU that was asked for by name must be there, even if nothing is left to compute. */
mesopin_status engine_check_choice(engine *e, const model *kind);

/* If it fails, the marks of the batch, if it has any, say which records were finished all the same. */
mesopin_status engine_count(engine *e, const model *kind, const batch *work);

mesopin_status engine_dry_run(engine *e, double cost);

/* The back end's threads wait for the next count, until one of these. */
void engine_rest(engine *e);
void engine_close(engine *e);

#endif
