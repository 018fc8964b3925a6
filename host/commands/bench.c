#include "base/files.h"
#include "commands/command.h"
#include "engine/device_selection.h"
#include "engine/timing.h"
#include "models/models.h"

#include <string.h>
#include <sys/utsname.h>

/* For each row. With one GPU that makes about a minute. */
#define SECONDS 2.5
#define QUICK_SECONDS 0.25

#define NO_GPU "no GPU's time"

enum { REFERENCE_ROW, ONE_CORE, ALL_CORES, MOST_ROWS = ALL_CORES + 2 * MAX_DEVICES + 2 };

typedef struct {
    char name[32];
    backend_choice choice;
    bool is_cpu; /* though it is an OpenCL device */
    job_timing found;
} contender;

typedef struct {
    contender items[MOST_ROWS];
    size_t count;
} contenders;

mesopin_status draw_bench(const mesopin_table *table, figure *picture)
{
    const char *model_name = "";
    for (size_t row = 0, colour = 0; row < mesopin_table_rows(table); row++, colour++) {
        const char *own = mesopin_table_text(table, row, "model"),
                   *name = mesopin_table_text(table, row, "backend");
        if (!own || !name)
            return bad_input("the figure needs the columns model and backend: leave --show out");
        if (strcmp(own, model_name) != 0) {
            figure_panel(picture, (panel_axes){"vortices", "time to the answer [s]", true, true},
                         "The %s vortex", model_name = own);
            colour = 0;
        }
        double opening = table_number(table, row, COL_OPENING_TIME),
               each = table_number(table, row, COL_VORTEX_TIME) / 1e3,
               timed = table_number(table, row, COL_TIMED_VORTICES);
        const char *detail = mesopin_table_text(table, row, "detail");
        char label[64];
        format_into(label, sizeof label, "%s%s", name, detail && strstr(detail, NO_GPU) ? " (no GPU)" : "");
        figure_trace(picture, MARKS, (int)colour, label);
        figure_point(picture, timed, opening + timed * each, 0);
        figure_trace(picture, DASHED_CURVE, (int)colour, "");
        for (int step = 0; step <= 20; step++) {
            double vortices = timed * pow(fmax(1e5 / timed, 2), step / 20.0);
            figure_point(picture, vortices, opening + vortices * each, 0);
        }
    }
    return MESOPIN_OK;
}

static void add_devices(const backend_choice *asked, backend_kind kind, contenders *all,
                        backend_choice *together)
{
    const device_driver *driver = driver_of(kind);
    int found = asked->kind == BACKEND_AUTO || asked->kind == kind ? lesser(driver->count(), MAX_DEVICES) : 0;
    bool is_first = !together->device_count;
    for (int index = 0; index < found; index++) {
        bool is_cpu = driver->class_of(index) == NOT_A_GPU,
             is_wanted = !asked->device_count && (!is_cpu || !together->device_count);
        for (int i = 0; i < asked->device_count; i++)
            is_wanted |= asked->devices[i] == index && is_first;
        if (!is_wanted)
            continue;
        contender *own = &all->items[all->count++];
        *own = (contender){"", {kind, .threads = asked->threads, .devices = {index}, 1}, is_cpu};
        format_into(own->name, sizeof own->name, "%s %d", driver->name, index);
        if (!is_cpu && is_first && (kind == BACKEND_CUDA || !cuda_driver.count()))
            together->devices[together->device_count++] = index;
    }
}

static mesopin_status choose_contenders(const backend_choice *asked, contenders *all)
{
    *all = (contenders){{[REFERENCE_ROW] = {"reference", {BACKEND_REFERENCE, .threads = 1}},
                         [ONE_CORE] = {"one core", {BACKEND_CPU, asked->isa, .threads = 1}},
                         [ALL_CORES] = {"all cores", {BACKEND_CPU, asked->isa, .threads = asked->threads}}},
                        ALL_CORES + 1};
    backend_choice together = {BACKEND_AUTO, asked->isa, .threads = asked->threads};
    add_devices(asked, BACKEND_CUDA, all, &together);
    add_devices(asked, BACKEND_OPENCL, all, &together);
    if (all->count - (ALL_CORES + 1) < (size_t)greater(asked->device_count, asked->kind >= BACKEND_CUDA))
        return fail(
            MESOPIN_UNAVAILABLE,
            "there is no such device to time: `mesopin selftest` lists them, and says why any is missing");
    if (together.device_count)
        all->items[all->count++] = (contender){"together", together};
    return MESOPIN_OK;
}

static void describe_machine(mesopin_table *table)
{
    text about = {0};
    struct utsname system = {0};
    char machine[512];
    const char *name =
        file_read("/proc/cpuinfo", 1 << 24, &about) ? NULL : strstr(text_string(&about), "model name");
    name = name && strchr(name, ':') ? strchr(name, ':') + 2 : "unnamed processor";
    uname(&system);
    format_into(machine, sizeof machine, "%.*s, %d cores, %s %s on %s, compiler %s", (int)strcspn(name, "\n"),
                name, available_cores(), system.sysname, system.release, system.machine, __VERSION__);
    table_set(table, "machine", machine);
    free(about.items);
}

static double seconds_each(const job_timing *t)
{
    return t->finished ? t->seconds / (double)t->finished : NAN;
}

static void put_row(mesopin_table *table, const model *kind, const contenders *all, const contender *own,
                    const char *failure)
{
    static const char *const verdicts[] = {"agrees", "agrees on average", "FAILED", "too slow"};
    const job_timing *t = &own->found;
    bool is_no_gpu = own->is_cpu || strstr(t->description, "mulator");
    char detail[ERROR_LENGTH];
    format_into(detail, sizeof detail, "%s%s%s",
                failure             ? mesopin_last_error()
                : own == all->items ? kind->bench.description
                                    : t->description,
                is_no_gpu ? "; " NO_GPU : "", t->is_cut_short ? "; cut short" : "");
    TABLE_PUT(table, {COL_MODEL, .text = kind->name}, {COL_BACKEND, .text = own->name},
              {COL_VORTEX_TIME, 1e3 * seconds_each(t)},
              {COL_OVER_REFERENCE, seconds_each(&all->items[REFERENCE_ROW].found) / seconds_each(t)},
              {COL_OVER_CORES, seconds_each(&all->items[ALL_CORES].found) / seconds_each(t)},
              {COL_STATUS, .text = failure ? failure : verdicts[t->agreement]},
              {COL_TIMED_VORTICES, (double)t->finished}, {COL_OPENING_TIME, round(1e3 * t->opening) / 1e3},
              {COL_DETAIL, .text = detail});
    if (is_no_gpu && own->choice.kind != BACKEND_AUTO)
        table_warn(table, "%s is %s, so its times are no GPU's", own->name,
                   own->is_cpu ? "OpenCL on a CPU" : "an emulator");
    if (t->is_cut_short)
        table_note(table,
                   "a batch that is cut short counts only its finished vortices, so its time may be too long");
}

/* A device that lacks what a model needs is skipped, and one that fails gets its row too. */
static mesopin_status time_model(const model *kind, contenders *all, double seconds, double share, engine *e,
                                 mesopin_table *table, bool *agree)
{
    timed_job job;
    mesopin_status status = timed_job_prepare(kind, e, &job);
    for (size_t row = 0; row < all->count && !status; row++) {
        contender *own = &all->items[row];
        own->found = (job_timing){.opening = NAN};
        mesopin_status timed = time_backend(&job, &own->choice, seconds, e, &own->found);
        status = timed && (row <= ALL_CORES || timed == MESOPIN_CANCELLED) ? timed : MESOPIN_OK;
        *agree &= timed ? timed == MESOPIN_UNAVAILABLE : own->found.agreement != DIFFERENT;
        /* The first rows wait for the time that they are compared with. */
        for (size_t i = row == ALL_CORES ? 0 : row; i <= row && row >= ALL_CORES && !status; i++)
            put_row(table, kind, all, &all->items[i],
                    !timed                         ? NULL
                    : timed == MESOPIN_UNAVAILABLE ? "skipped"
                                                   : "FAILED");
        status = status ? status : engine_tell(e, e->fraction + share / (double)all->count, NULL, NULL);
    }
    timed_job_free(&job);
    return status;
}

mesopin_status run_bench(mesopin_options *options, engine *e, mesopin_table **result)
{
    contenders all;
    bool agree = true;
    size_t models = 0;
    while (all_models[models])
        models++;
    *result = table_create("bench");
    mesopin_status status = choose_contenders(&e->choice, &all);
    describe_machine(*result);
    for (size_t i = 0; i < models && !status; i++)
        status = time_model(all_models[i], &all, option_is_on(options, OPT_QUICK) ? QUICK_SECONDS : SECONDS,
                            1 / (double)models, e, *result, &agree);
    if (!status && all.count == ALL_CORES + 1 && e->choice.kind == BACKEND_AUTO)
        table_note(*result, "no GPU was found: `mesopin selftest` says why");
    return status || agree
               ? status
               : fail(MESOPIN_DEVICE_ERROR, "a back end failed: do not use it, and report this table");
}
