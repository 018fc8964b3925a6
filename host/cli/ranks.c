#include "cli/ranks.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

static bool launcher_says(const char *variable, double *value)
{
    return getenv(variable) && number_parse(getenv(variable), value);
}

/* The launcher's number for this process, or -1 if there was no launcher. */
static int launched_rank(void)
{
    double rank = 0;
    bool known = launcher_says("OMPI_COMM_WORLD_RANK", &rank) || launcher_says("PMIX_RANK", &rank) ||
                 launcher_says("PMI_RANK", &rank);
    return known ? (int)rank : -1;
}

#ifdef MESOPIN_MPI
#include "cli/shares.h"

#include <mpi.h>

static bool started;

bool ranks_start(void)
{
    if (launched_rank() < 0)
        return true;
    int provided = 0, rank = 0;
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    started = true;
    shares_start();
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

mesopin_status ranks_open_backend(const backend_choice *choice, backend **opened)
{
    int size = 1;
    if (started)
        MPI_Comm_size(MPI_COMM_WORLD, &size);
    return size > 1 ? shares_open(choice, opened) : backend_open(choice, opened);
}
#else
bool ranks_start(void)
{
    if (launched_rank() == 1)
        fputs("mesopin: this build has no MPI, so rank 0 does all the work: install Open MPI and run make "
              "again\n",
              stderr);
    return launched_rank() <= 0;
}

void ranks_finish(void)
{
}

mesopin_status ranks_open_backend(const backend_choice *choice, backend **opened)
{
    return backend_open(choice, opened);
}
#endif
