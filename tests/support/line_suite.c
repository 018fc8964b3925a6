#include "support/line_suite.h"

#include "models/flexible/flexible.h"
#include "models/moving/moving.h"

static const line_setting settings[] = {{LATTICE_BCC, 0, 0, 3, 1, 1.02},
                                        {LATTICE_FCC, 0, 0.1, 2, 0.7, 1.05},
                                        {LATTICE_RANDOM, 0, 0, 2, 1, 1.05},
                                        {LATTICE_BCC, 7, 0, 2, 1, 1.05}};

static backend *open_lane(const device_driver *driver, const line_solver *solver)
{
    device *d = NULL;
    backend *lane = NULL;
    REQUIRE(!driver->open(0, solver->kind->kernels, &d) && !line_lane_open(solver, d, &lane));
    return lane;
}

void check_lines_on_device(const device_driver *driver, double length)
{
    line_query queries[] = {
        {length, 60, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 40, 152, 20, {0.1, 0.2, 0.3}, 5},
        {length / 2, 20, SHAPE_GAUSSIAN, INTERSTITIAL, {0.3}, 71, 11, 200, {0.7, 0.4, 0.9}, 6},
        {7, 1e6, SHAPE_PAPER, INTERSTITIAL, {0.6, 0.2}, 13, 77, 99, {0.5, 0.1, 0.2}, 7}};
    line_record found[COUNT_OF(queries)];
    backend *lane = open_lane(driver, &flexible_solver);
    for (size_t i = 0; i < COUNT_OF(settings); i++)
        CHECK_OK(line_agreement(&flexible_solver, lane, &settings[i], queries, COUNT_OF(queries), found));
    /* Twelve rows of nuclei lie in this wall. */
    const line_query crowded = {32, 100, SHAPE_PAPER, NUCLEAR, {7.05, 0.1}};
    CHECK_OK(line_agreement(&flexible_solver, lane, &(line_setting){LATTICE_BCC, 0, 0, 0.5, 4, 1.1}, &crowded,
                            1, found));
    backend_close(lane);
}

void check_motion_on_device(const device_driver *driver)
{
    const line_motion drifting = {DRIFTING, 0.2, 2, 0.02, 0, 0.64, 1.28, 2};
    const line_query queries[] = {
        {200, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 40, 152, 20, {0.1, 0.2, 0.3}, 5, drifting},
        {30, 20, SHAPE_GAUSSIAN, INTERSTITIAL, {0.3}, 71, 11, 200, {0.7, 0.4, 0.9}, 6, drifting},
        {30,
         200,
         SHAPE_PAPER,
         NUCLEAR,
         {0.3, 0.3},
         13,
         77,
         99,
         {0.5},
         7,
         {THRESHOLDS, 0.5, 0, 0.08, 2.56, .scale = 1.5}},
        /* These need the three other kernels. */
        {300, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 13, 77, 99, {0.5}, 8, drifting},
        {1100, 1e4, SHAPE_PAPER, INTERSTITIAL, {0.5, 0.2}, 50, 7, 9, {0.2}, 9, drifting},
        {2100, 130, SHAPE_PAPER, NUCLEAR, {0.3, 0.2}, 20, 30, 40, {0.9}, 10, drifting},
        /* This one is surely pinned, and has no time. */
        {30, 20, SHAPE_GAUSSIAN, NUCLEAR, {0.3}, .motion = {DRIFTING, 0.2, 2, 0.02, .scale = 2}}};
    moving_record found[COUNT_OF(queries)];
    backend *lane = open_lane(driver, &moving_solver);
    CHECK_OK(line_agreement(&moving_solver, lane, &(line_setting){LATTICE_BCC, 0, 0, 1, 1, 1.2}, queries,
                            COUNT_OF(queries), found));
    CU_ASSERT(found[0].values[FRICTION] > 0 && found[2].values[REPINNING] > 0);
    for (size_t i = 1; i < COUNT_OF(settings); i++)
        CHECK_OK(line_agreement(&moving_solver, lane, &settings[i], queries, 2, found));
    /* Along a row, a whole plane of nuclei falls to one element, and overflows its list. */
    const line_query crowded = {8, 1000, SHAPE_PAPER, NUCLEAR, {7, 0.3}, .motion = drifting};
    CHECK_OK(line_agreement(&moving_solver, lane, settings, &crowded, 1, found));
    backend_close(lane);
}
