#include "support/line_suite.h"

#include "models/flexible/problem.h"

void check_lines_on_device(const device_driver *driver, double length)
{
    static const line_setting settings[] = {{LATTICE_BCC, 0, 0, 3, 1, 1.02},
                                            {LATTICE_FCC, 0, 0.1, 2, 0.7, 1.05},
                                            {LATTICE_RANDOM, 0, 0, 2, 1, 1.05},
                                            {LATTICE_BCC, 7, 0, 2, 1, 1.05}};
    line_query queries[] = {
        {length, 60, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 40, 152, 20, {0.1, 0.2, 0.3}, 5},
        {length / 2, 20, SHAPE_GAUSSIAN, INTERSTITIAL, {0.3}, 71, 11, 200, {0.7, 0.4, 0.9}, 6},
        {7, 1e6, SHAPE_PAPER, INTERSTITIAL, {0.6, 0.2}, 13, 77, 99, {0.5, 0.1, 0.2}, 7}};
    device *d = NULL;
    backend *lane = NULL;
    REQUIRE(!driver->open(0, &flexible_kernels, &d) && !line_lane_open(d, NULL, &lane));
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        CHECK_OK(line_agreement(lane, &settings[i], queries, COUNT_OF(queries),
                                (line_record[COUNT_OF(queries)]){{0}}));
    /* Twelve rows of nuclei lie in this wall. */
    const line_query crowded = {32, 100, SHAPE_PAPER, NUCLEAR, {7.05, 0.1}};
    CHECK_OK(
        line_agreement(lane, &(line_setting){LATTICE_BCC, 0, 0, 0.5, 4, 1.1}, &crowded, 1, &(line_record){0}));
    backend_close(lane);
}
