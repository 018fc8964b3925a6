#include "models/moving/problem.h"

static const line_query drifting[] = {{20,
                                       30,
                                       SHAPE_PAPER,
                                       NUCLEAR,
                                       {0.3, 0.4},
                                       40,
                                       152,
                                       20,
                                       {0.1, 0.2, 0.3},
                                       7,
                                       {DRIFTING, 0.1, 2, 0.02, 0, 0.64, 1.28, 2}},
                                      {100,
                                       20,
                                       SHAPE_GAUSSIAN,
                                       INTERSTITIAL,
                                       {0.3},
                                       71,
                                       11,
                                       200,
                                       {0.7, 0.4, 0.9},
                                       8,
                                       {DRIFTING, 0.3, 1, 0.04, 0, 1.28, 2.56, 1}}};

/* The length chooses the kernel, so there is a line for each, with the fewest steps that a run can have. */
static mesopin_status check_every_kernel(backend *tried, const line_setting *s)
{
    static const double lengths[] = {20, 300, 1050, 2100};
    line_query lines[COUNT_OF(lengths)];
    moving_record found[COUNT_OF(lengths)];
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        lines[i] = drifting[0], lines[i].length = lengths[i];
    return line_agreement(&moving_solver, tried, s, lines, COUNT_OF(lines), found);
}

mesopin_status moving_check_quickly(backend *tried, const backend_choice *choice)
{
    (void)choice;
    return check_every_kernel(tried, &(line_setting){LATTICE_BCC, 0, 0.05, 1, 1, 1.2});
}

mesopin_status moving_check_thoroughly(backend *tried)
{
    /* A row of nuclei lets go at its greatest force, if the drag is heavy. */
    static const line_query on_a_row = {16,      10,     SHAPE_GAUSSIAN,
                                        NUCLEAR, {0.25}, .motion = {THRESHOLDS, 10, 0, 0.25, 24, .scale = 2.7}};
    const double exact = exp(-0.5) / (2 * 0.25);
    moving_record found[COUNT_OF(drifting)];
    mesopin_status status =
        line_agreement(&moving_solver, tried, &(line_setting){LATTICE_RANDOM, 0, 0, 2, 1, 1.05}, drifting,
                       COUNT_OF(drifting), found);
    status = status ? status
                    : line_agreement(&moving_solver, tried, &(line_setting){LATTICE_BCC, 7, 0.1, 2, 1, 1.05},
                                     drifting, COUNT_OF(drifting), found);
    status = status ? status : check_every_kernel(tried, &(line_setting){LATTICE_BCC, 0, 0, 2, 1, 1.05});
    status = status ? status
                    : line_agreement(&moving_solver, tried, &(line_setting){LATTICE_BCC, 0, 0, 0.6, 1, 1.04},
                                     &on_a_row, 1, found);
    if (!status && !(fabs(found->values[THRESHOLD] / exact - 1) < 0.04))
        return fail(MESOPIN_DEVICE_ERROR,
                    "%s frees a moving vortex from a row of nuclei at %g, and not at %g: report this",
                    tried->description, found->values[THRESHOLD], exact);
    return status;
}
