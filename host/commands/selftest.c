#include "commands/command.h"
#include "engine/device_selection.h"
#include "models/models.h"

static void put_line(mesopin_table *table, const char *name, const char *number, const char *verdict,
                     const char *detail, const char *model_name)
{
    TABLE_PUT(table, {COL_BACKEND, .text = name}, {COL_DEVICE, .text = number}, {COL_STATUS, .text = verdict},
              {COL_DETAIL, .text = detail}, {COL_MODEL, .text = model_name});
}

/* A row for each model. False if the back end is there and fails. */
static bool try_backend(mesopin_table *table, const char *name, backend_choice choice)
{
    char number[16] = "-";
    bool agrees = true;
    if (choice.device_count)
        format_into(number, sizeof number, "%d", choice.devices[0]);
    for (const model *const *kind = all_models; *kind; kind++) {
        backend *opened = NULL;
        mesopin_status status = backend_open(*kind, &choice, &opened);
        status = status ? status : (*kind)->check_thoroughly(opened);
        const char *verdict = !status ? "agrees" : status == MESOPIN_UNAVAILABLE ? "skipped" : "FAILED";
        put_line(table, name, number, verdict, status || !opened ? mesopin_last_error() : opened->description,
                 (*kind)->name);
        backend_close(opened);
        agrees &= !status || status == MESOPIN_UNAVAILABLE;
    }
    return agrees;
}

mesopin_status run_selftest(mesopin_options *options, engine *e, mesopin_table **result)
{
    (void)options;
    static const char *const cpu_names[] = {NULL, "cpu portable", "cpu avx2", "cpu avx512"};
    *result = table_create("selftest");
    put_line(*result, "reference", "-", "oracle", "the others are held against it", "rigid");
    backend_choice choice = {.kind = BACKEND_CPU, .method = METHOD_BOUNDS, .threads = e->choice.threads};
    bool agree = true;
    for (choice.isa = ISA_PORTABLE; choice.isa <= ISA_AVX512; choice.isa++)
        agree &= try_backend(*result, cpu_names[choice.isa], choice);
    for (choice.kind = BACKEND_CUDA; choice.kind <= BACKEND_OPENCL; choice.kind++) {
        int devices = driver_of(choice.kind)->count();
        choice.device_count = devices > 0;
        for (choice.devices[0] = 0; choice.devices[0] < greater(devices, 1); choice.devices[0]++)
            agree &= try_backend(*result, choice.kind == BACKEND_CUDA ? "cuda" : "opencl", choice);
    }
    return agree ? MESOPIN_OK
                 : fail(MESOPIN_DEVICE_ERROR, "a back end failed: do not use it, and report this table");
}
