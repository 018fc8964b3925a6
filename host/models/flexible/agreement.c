#include "models/flexible/problem.h"

/* What the exact cases may be off by: one step of the force, and the tolerance within which a line counts as at
 * rest. */
#define EXACT_SLACK 0.02

static const line_query oblique[] = {
    {20, 30, SHAPE_PAPER, NUCLEAR, {0.3, 0.4}, 40, 152, 20, {0.1, 0.2, 0.3}, 7},
    {50, 20, SHAPE_GAUSSIAN, INTERSTITIAL, {0.3}, 71, 11, 200, {0.7, 0.4, 0.9}, 8}};

mesopin_status flexible_check_quickly(backend *tried, const backend_choice *choice)
{
    (void)choice;
    line_record found[COUNT_OF(oblique)];
    return line_agreement(&flexible_solver, tried, &(line_setting){LATTICE_BCC, 0, 0.05, 1, 1, 1.2}, oblique, 1,
                          found);
}

mesopin_status flexible_check_thoroughly(backend *tried)
{
    static const line_query on_a_row[] = {{16, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}},
                                          {16, 10, SHAPE_GAUSSIAN, NUCLEAR, {0.25}}};
    const double exact[] = {1 / 0.2, exp(-0.5) / (2 * 0.25)};
    line_record found[COUNT_OF(oblique)];
    mesopin_status status =
        line_agreement(&flexible_solver, tried, &(line_setting){LATTICE_RANDOM, 0, 0, 2, 1, 1.05}, oblique,
                       COUNT_OF(oblique), found);
    status = status ? status
                    : line_agreement(&flexible_solver, tried, &(line_setting){LATTICE_BCC, 7, 0.1, 2, 1, 1.05},
                                     oblique, COUNT_OF(oblique), found);
    status = status ? status
                    : line_agreement(&flexible_solver, tried, &(line_setting){LATTICE_BCC, 0, 0, 1, 1, 1.01},
                                     on_a_row, COUNT_OF(on_a_row), found);
    for (size_t i = 0; i < COUNT_OF(exact) && !status; i++)
        if (!(fabs(found[i].force / exact[i] - 1) < EXACT_SLACK))
            status = fail(MESOPIN_DEVICE_ERROR,
                          "%s frees a vortex from a row of nuclei at %g, and not at %g: report this",
                          tried->description, found[i].force, exact[i]);
    return status;
}
