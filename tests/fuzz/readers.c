/* A libFuzzer target: every reader of users' files, and the syntax of lists. */
#include "commands/options.h"
#include "io/eos_file.h"
#include "io/result_file.h"
#include "io/zone_file.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void read_as_results(const sheet *s)
{
    double constants[ZONE_INPUTS];
    for (int i = 0; i < ZONE_INPUTS; i++)
        constants[i] = NAN;
    zone_array zones = {0};
    saved_averages averages = {0};
    saved_forces forces = {0};
    const char *weights = NULL;
    if (!zones_from_sheet(s, constants, false, &zones))
        for (size_t i = 0; i < zones.count; i++)
            if (!(zones.items[i].radius > 0 && isfinite(zones.items[i].e_eff)))
                abort();
    averages_from_sheet(s, &averages, &weights);
    forces_from_sheet(s, true, &forces);
    forces_from_sheet(s, false, &forces);
    free(zones.items);
    free(averages.items);
    free(forces.items);
}

/* An equation of state that was accepted must be fit to interpolate in. */
static void check_and_free(mesopin_status status, eos *matter)
{
    for (size_t i = 1; !status && i < matter->log_pressure.count; i++)
        if (!(matter->log_pressure.items[i] > matter->log_pressure.items[i - 1]) ||
            !isfinite(matter->log_density.items[i]))
            abort();
    eos_free(matter);
    *matter = (eos){0};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *string = strndup((const char *)data, size);
    mesopin_table *report = table_create("notes", "none");
    mesopin_options *options = mesopin_options_create();
    if (!string || !report || !options)
        abort();
    mesopin_options_set(options, "radius", string);
    mesopin_options_set(options, "mass", string);
    mesopin_options_set(options, string, "1");

    sheet s;
    eos matter = {0};
    if (!sheet_parse("fuzz", (bytes){data, size},
                     ZONE_HEADINGS "|" EOS_HEADINGS "|" FORCE_HEADINGS "|" AVERAGE_HEADINGS, &s)) {
        read_as_results(&s);
        check_and_free(eos_from_sheet(&s, false, &matter, report), &matter);
        string[strcspn(string, "\n")] = '\0';
        if (!sheet_name_columns(&s, string))
            check_and_free(eos_from_sheet(&s, true, &matter, report), &matter);
    }
    sheet_free(&s);

    /* An @ parts CompOSE's two files. */
    const uint8_t *at = memchr(data, '@', size);
    if (at)
        check_and_free(eos_from_compose("fuzz", (bytes){data, (size_t)(at - data)},
                                        (bytes){at + 1, size - (size_t)(at + 1 - data)}, &matter, report),
                       &matter);
    mesopin_options_destroy(options);
    mesopin_table_destroy(report);
    free(string);
    return 0;
}
