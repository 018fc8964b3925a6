#include "commands/command.h"
#include "engine/agreement.h"
#include "engine/gpu/gpu.h"

/* False if the back end is there and fails. */
static bool try_backend(mesopin_table *table, const char *name, backend_choice choice)
{
    backend *opened = NULL;
    mesopin_status status = backend_open(&choice, &opened);
    status = status ? status : agreement_check_thorough(opened);
    char device[16] = "-";
    if (choice.device_count)
        format_into(device, sizeof device, "%d", choice.devices[0]);
    const char *verdict = !status ? "agrees" : status == MESOPIN_UNAVAILABLE ? "skipped" : "FAILED";
    table_add_row(table, TEXTS(name, device, verdict, status ? mesopin_last_error() : opened->description),
                  NULL, 0);
    backend_close(opened);
    return !status || status == MESOPIN_UNAVAILABLE;
}

mesopin_status run_selftest(mesopin_options *options, engine *e, mesopin_table **result)
{
    (void)options;
    static const char *const cpu_names[] = {NULL, "cpu portable", "cpu avx2", "cpu avx512"};
    *result = table_create("selftest", "backend$, device$, status$, detail$");
    table_add_row(*result, TEXTS("reference", "-", "oracle", "the others are held against it"), NULL, 0);
    backend_choice choice = {.kind = BACKEND_CPU, .method = METHOD_BOUNDS, .threads = e->choice.threads};
    bool agree = true;
    for (choice.isa = ISA_PORTABLE; choice.isa <= ISA_AVX512; choice.isa++)
        agree &= try_backend(*result, cpu_names[choice.isa], choice);
    for (choice.kind = BACKEND_CUDA; choice.kind <= BACKEND_OPENCL; choice.kind++) {
        int devices = gpu_device_count(choice.kind);
        choice.device_count = devices > 0;
        for (choice.devices[0] = 0; choice.devices[0] < greater(devices, 1); choice.devices[0]++)
            agree &= try_backend(*result, choice.kind == BACKEND_CUDA ? "cuda" : "opencl", choice);
    }
    return agree ? MESOPIN_OK
                 : fail(MESOPIN_DEVICE_ERROR, "a back end failed: do not use it, and report this table");
}
