#include "engine/opener.h"

#include "base/text.h"
#include "engine/device_selection.h"
#include "engine/team.h"

static mesopin_status add_cores(const model *kind, const backend_choice *choice, backend_array *workers,
                                text *description)
{
    mesopin_status status =
        array_reserve(workers, workers->count + (size_t)choice->threads) ? MESOPIN_OK : no_memory();
    for (int i = 0; i < choice->threads && !status; i++) {
        backend **place = &workers->items[workers->count];
        status =
            choice->kind == BACKEND_REFERENCE ? kind->open_reference(place) : kind->open_cpu(choice, place);
        workers->count += !status;
    }
    if (status || !workers->items)
        return status;
    const char *loops = workers->items[workers->count - 1]->description;
    text_add(description, "%s%s (%s%s%d thread%s)", description->count ? " and " : "",
             choice->kind == BACKEND_REFERENCE ? "reference" : "cpu", loops, *loops ? ", " : "",
             choice->threads, choice->threads == 1 ? "" : "s");
    return MESOPIN_OK;
}

mesopin_status backend_open_beside(const model *kind, const backend_choice *choice, backend_array others,
                                   backend **opened)
{
    static const device_driver *const drivers[] = {&cuda_driver, &opencl_driver, NULL};
    gpu_selection gpus = {others};
    bool on_cpu = choice->kind == BACKEND_CPU || choice->kind == BACKEND_REFERENCE || !kind->kernels,
         may_wait = choice->kind == BACKEND_AUTO && !choice->device_count;
    mesopin_status status = on_cpu || may_wait ? MESOPIN_OK : gpu_select(kind, choice, &gpus);
    if (!status && (on_cpu || choice->kind == BACKEND_AUTO))
        status = add_cores(kind, choice, &gpus.lanes, &gpus.description);
    if (status)
        workers_close(gpus.lanes);
    else
        status = team_open(kind, choice, gpus.lanes, may_wait && !on_cpu ? drivers : NULL, opened);
    if (!status) {
        format_into((*opened)->description, sizeof(*opened)->description, "%s", text_string(&gpus.description));
        backend_note(*opened, "%s", text_string(&gpus.passed_over));
    }
    free(gpus.description.items);
    free(gpus.passed_over.items);
    return status;
}

mesopin_status backend_open(const model *kind, const backend_choice *choice, backend **opened)
{
    return backend_open_beside(kind, choice, (backend_array){0}, opened);
}
