#include "engine/device_selection.h"

#include <string.h>

typedef struct {
    const model *kind;
    const backend_choice *choice;
    gpu_selection *selected;
} selecting;

const device_driver *driver_of(backend_kind kind)
{
    return kind == BACKEND_OPENCL ? &opencl_driver : &cuda_driver;
}

/* OpenCL numbers them first. */
static int gpus_among(const device_driver *driver, int found)
{
    int gpus = 0;
    while (gpus < found && driver->class_of(gpus) != NOT_A_GPU)
        gpus++;
    return gpus;
}

static mesopin_status add_device(const selecting *s, const device_driver *driver, int index)
{
    gpu_selection *selected = s->selected;
    backend_array *lanes = &selected->lanes;
    size_t before = lanes->count;
    mesopin_status status = array_reserve(lanes, before + DEVICE_LANES) ? MESOPIN_OK : no_memory();
    device *first = NULL;
    for (int lane = 0; lane < DEVICE_LANES && !status; lane++) {
        device *opened = NULL;
        status =
            first ? first->calls->add_lane(first, &opened) : driver->open(index, s->kind->kernels, &opened);
        status = status ? status : s->kind->open_lane(opened, s->choice, &lanes->items[lanes->count]);
        if (status)
            break;
        lanes->items[lanes->count++]->shares_device = first != NULL;
        status = first ? MESOPIN_OK : s->kind->check_lane(lanes->items[before], s->choice);
        first = first ? first : opened;
        opened->unchecked = ~first->launched;
    }
    while (status && lanes->count > before)
        backend_close(lanes->items[--lanes->count]);
    if (status)
        return status;
    bool is_first = !selected->description.count;
    selected->description.count -= !is_first; /* the closing bracket */
    text_add(&selected->description, "%s%s%s)", is_first ? driver->name : "", is_first ? " (" : ", ",
             lanes->items[before]->description);
    return MESOPIN_OK;
}

static mesopin_status add_named_devices(const selecting *s, const device_driver *driver)
{
    int found = driver->count();
    mesopin_status status = found ? MESOPIN_OK : MESOPIN_UNAVAILABLE;
    for (int i = 0; i < s->choice->device_count && !status; i++) {
        int index = s->choice->devices[i];
        status =
            index < found
                ? add_device(s, driver, index)
                : bad_input("there is no device %d: --device takes 0 to %d here, as `mesopin selftest` shows",
                            index, found - 1);
    }
    return status;
}

static void pass_over(const selecting *s, const device_driver *driver, int index)
{
    text *note = &s->selected->passed_over;
    text_add(note, "%s%s", note->count ? "; " : "", driver->name);
    if (index >= 0)
        text_add(note, " device %d", index);
    text_add(note, " is not used: %s", mesopin_last_error());
}

/* The ranks on a machine begin with different GPUs. */
static mesopin_status add_first_that_works(const selecting *s, const device_driver *driver)
{
    bool is_auto = s->choice->kind == BACKEND_AUTO;
    int found = driver->count(), gpus = gpus_among(driver, found), eligible = gpus || is_auto ? gpus : found;
    mesopin_status status = MESOPIN_UNAVAILABLE;
    for (int i = 0; i < eligible && status && !work_is_stopped(); i++) {
        int index = (s->choice->local_rank + i) % eligible;
        if (is_auto && driver->class_of(index) == INTEGRATED_GPU)
            error_set(
                "it is an integrated GPU, and those are seldom faster than the CPU. --backend %s takes it",
                driver->name);
        else
            status = add_device(s, driver, index);
        if (status)
            pass_over(s, driver, index);
    }
    /* An NVIDIA driver that shows no GPU is worth a word. A desktop without OpenCL is not. */
    if (!found && driver == &cuda_driver)
        pass_over(s, driver, -1);
    return status;
}

static mesopin_status select_devices(void *context)
{
    const selecting *s = context;
    const backend_choice *choice = s->choice;
    if (choice->kind != BACKEND_AUTO)
        return (choice->device_count ? add_named_devices : add_first_that_works)(s, driver_of(choice->kind));
    bool by_opencl = !cuda_driver.count() && opencl_driver.is_installed() &&
                     gpus_among(&opencl_driver, opencl_driver.count());
    return add_named_devices(s, by_opencl ? &opencl_driver : &cuda_driver);
}

void gpu_select_first(const device_driver *driver, const model *kind, const backend_choice *choice,
                      gpu_selection *selected)
{
    if (driver->is_installed())
        add_first_that_works(&(selecting){kind, choice, selected}, driver);
}

mesopin_status gpu_select(const model *kind, const backend_choice *choice, gpu_selection *selected)
{
    return run_apart(select_devices, &(selecting){kind, choice, selected}, NULL);
}
