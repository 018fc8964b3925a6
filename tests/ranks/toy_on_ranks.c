/* Averages the toy model over whatever ranks a launcher gives it, and prints the back end and the mean. */
#include "average/averager.h"
#include "cli/ranks.h"
#include "support/toy.h"

#include <stdio.h>

#ifdef MESOPIN_MPI
#include <mpi.h>

/* MPI need not buffer a message. Here it never does, so two ranks that wait for their sends would hang. */
int MPI_Isend(const void *buf, int count, MPI_Datatype datatype, int dest, int tag, MPI_Comm comm,
              MPI_Request *request)
{
    return PMPI_Issend(buf, count, datatype, dest, tag, comm, request);
}
#endif

int main(void)
{
    static const model *const models[] = {&toy_model, NULL};
    if (!ranks_start(models))
        return EXIT_SUCCESS;
    const double factor = 3;
    averager all = {&toy_model, &factor, {{SAMPLING_UNIFORM, 1}, 1, 0.02}};
    engine e = {{BACKEND_CPU, .threads = 1}, ranks_open_backend};
    bool ok = !averager_add(&all, &(toy_query){2}, 1) && !averager_run(&all, &e);
    /* Short rounds end with shares that are called off while their rank replies. */
    for (u64 seed = 2; seed < 40 && ok; seed++) {
        averager more = {&toy_model, &factor, {{SAMPLING_UNIFORM, seed}, 1, 0.05}};
        ok = !averager_add(&more, &(toy_query){2}, 1) && !averager_run(&more, &e);
        averager_free(&more);
    }
    if (ok) {
        series s = averager_series(&all, 0, 0);
        printf("%s\n%.17g\n", e.counter->description, series_mean(&s));
    }
    averager_free(&all);
    engine_close(&e);
    ranks_finish();
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
