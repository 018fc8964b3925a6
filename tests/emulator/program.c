#include "emulator/program.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sysexits.h>
#include <unistd.h>

/* What nvcc makes of every model's launch.cu. */
extern const char kernel_ptx[];

enum { MOST_KERNELS = 64 };

static struct {
    const void *function;
    const char *name;
} registered[MOST_KERNELS];
static size_t registered_count;

static ptx_module module;
static tally tallies[MOST_KERNELS], recent;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void emulator_stop(const char *cause)
{
    fprintf(stderr, "emulator: %s\n", cause);
    _exit(EX_SOFTWARE);
}

static void load(void)
{
    const char *path = getenv("MESOPIN_EMULATOR_PTX");
    char *source = NULL;
    if (path) {
        FILE *file = fopen(path, "r");
        if (!file || getdelim(&source, &(size_t){0}, '\0', file) < 0 || fclose(file))
            emulator_stop("cannot read the file that MESOPIN_EMULATOR_PTX names");
    }
    if (ptx_parse(source ? source : kernel_ptx, &module))
        emulator_stop(mesopin_last_error());
    if (module.count > MOST_KERNELS)
        emulator_stop("the PTX has too many kernels");
    free(source);
}

const ptx_kernel *program_kernel(const void *function)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    for (size_t i = 0; i < registered_count; i++)
        for (size_t k = 0; k < module.count && registered[i].function == function; k++)
            if (!strcmp(module.items[k].name, registered[i].name))
                return &module.items[k];
    emulator_stop("a kernel is launched that the PTX does not have");
}

static void add_launch(tally *sum, work_counts work)
{
    sum->launches++;
    sum->longest_launch = work.instructions > sum->longest_launch ? work.instructions : sum->longest_launch;
    sum->work.instructions += work.instructions;
    sum->work.warp_instructions += work.warp_instructions;
    sum->work.bank_conflicts += work.bank_conflicts;
    sum->work.global_transactions += work.global_transactions;
    sum->work.atomics += work.atomics;
}

void program_record(const ptx_kernel *kernel, work_counts work)
{
    pthread_mutex_lock(&lock);
    add_launch(&tallies[kernel - module.items], work);
    add_launch(&recent, work);
    pthread_mutex_unlock(&lock);
}

tally emulator_take_tally(void)
{
    pthread_mutex_lock(&lock);
    tally taken = recent;
    recent = (tally){0};
    pthread_mutex_unlock(&lock);
    return taken;
}

__attribute__((destructor)) static void write_report(void)
{
    const char *path = getenv("MESOPIN_EMULATOR_REPORT");
    if (!path)
        return;
    FILE *file = fopen(path, "w");
    if (!file)
        emulator_stop("cannot write the file that MESOPIN_EMULATOR_REPORT names");
    fputs("kernel,instructions,warp_instructions,bank_conflicts,global_transactions,atomics,launches,"
          "longest_launch\n",
          file);
    for (size_t k = 0; k < module.count; k++) {
        const tally *t = &tallies[k];
        const u64 cells[] = {t->work.instructions,   t->work.warp_instructions,
                             t->work.bank_conflicts, t->work.global_transactions,
                             t->work.atomics,        t->launches,
                             t->longest_launch};
        fputs(module.items[k].name, file);
        for (size_t i = 0; i < COUNT_OF(cells); i++)
            fprintf(file, ",%" PRIu64, cells[i]);
        fputc('\n', file);
    }
    if (fclose(file))
        emulator_stop("cannot finish the file that MESOPIN_EMULATOR_REPORT names");
}

/* What the code that nvcc adds to an object calls, before main and after it. The names are NVIDIA's.
 * NOLINTBEGIN(bugprone-reserved-identifier) */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

void **__cudaRegisterFatBinary(void *binary)
{
    return binary;
}

void __cudaRegisterFunction(void **binary, const void *function, const char *stub, const char *name)
{
    (void)binary, (void)stub;
    if (registered_count == MOST_KERNELS)
        emulator_stop("the program has too many kernels");
    registered[registered_count].function = function;
    registered[registered_count++].name = name;
}

static void ignore(void)
{
}

void __cudaRegisterFatBinaryEnd(void) __attribute__((alias("ignore")));
void __cudaUnregisterFatBinary(void) __attribute__((alias("ignore")));
void __cudaRegisterVar(void) __attribute__((alias("ignore")));
void __cudaInitModule(void) __attribute__((alias("ignore")));

static void refuse_chevrons(void)
{
    emulator_stop("launch kernels with cudaLaunchKernel");
}

void __cudaPopCallConfiguration(void) __attribute__((alias("refuse_chevrons")));
void __cudaGetKernel(void) __attribute__((alias("refuse_chevrons")));
void __cudaLaunchKernel(void) __attribute__((alias("refuse_chevrons")));
/* NOLINTEND(bugprone-reserved-identifier) */
