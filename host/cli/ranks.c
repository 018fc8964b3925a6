#include "cli/ranks.h"

#include "base/array.h"
#include "base/text.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

/* What launchers tell the processes that they start. The first that is set counts. */
static const struct {
    const char *rank, *size;
    bool starts_mpi;
} launchers[] = {{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", true},
                 {"PMIX_RANK", "SLURM_STEP_NUM_TASKS", true},
                 {"PMI_RANK", "PMI_SIZE", true},
                 {"SLURM_PROCID", "SLURM_STEP_NUM_TASKS", false}};

typedef struct {
    const char *variable; /* that gave the rank */
    int rank, size;       /* the size is 0 if unknown */
    bool starts_mpi;
} launch;

static int number_in(const char *variable, int otherwise)
{
    double value = 0;
    const char *given = getenv(variable);
    return given && number_parse(given, &value) && value >= 0 && value < INT_MAX ? (int)value : otherwise;
}

static launch find_launch(void)
{
    for (size_t i = 0; i < COUNT_OF(launchers); i++)
        if (number_in(launchers[i].rank, -1) >= 0)
            return (launch){launchers[i].rank, number_in(launchers[i].rank, 0), number_in(launchers[i].size, 0),
                            launchers[i].starts_mpi};
    return (launch){0};
}

/* The others may have other commands, so none can leave its work to them. */
static void warn_if_one_of_several(launch l, const char *why)
{
    if (l.rank > 0 || l.size > 1)
        fprintf(stderr,
                "mesopin: warning: this process is one of several (%s=%d), but each does its whole job alone, "
                "because %s\n",
                l.variable, l.rank, why);
}

#ifdef MESOPIN_MPI
#include "cli/shares.h"

#include <mpi.h>

static bool started;

bool ranks_start(const model *const *models)
{
    static const char why[] = "its launcher did not start this build's MPI. To share one job, use that MPI's "
                              "mpirun, or srun --mpi=pmix (pmi2 for MPICH)";
    launch l = find_launch();
    if (!l.starts_mpi || l.size == 1) {
        warn_if_one_of_several(l, why);
        return true;
    }
    int provided = 0, rank = 0, size = 1;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
        fputs("mesopin: error: this MPI cannot be called from threads: use one with MPI_THREAD_SERIALIZED\n",
              stderr);
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (size == 1)
        warn_if_one_of_several(l, why);
    started = true;
    shares_start(models);
    if (rank == 0)
        return true;
    shares_serve();
    MPI_Finalize();
    return false;
}

void ranks_finish(void)
{
    if (!started)
        return;
    shares_dismiss();
    MPI_Finalize();
}

mesopin_status ranks_open_backend(const model *kind, const backend_choice *choice, backend **opened)
{
    int size = 1;
    if (started)
        MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size > 1 ? shares_open(kind, choice, opened) : backend_open(kind, choice, opened);
}
#else
bool ranks_start(const model *const *models)
{
    (void)models;
    warn_if_one_of_several(find_launch(), "this build has no MPI. To share one job, install Open MPI or MPICH "
                                          "and run make again");
    return true;
}

void ranks_finish(void)
{
}

mesopin_status ranks_open_backend(const model *kind, const backend_choice *choice, backend **opened)
{
    return backend_open(kind, choice, opened);
}
#endif
