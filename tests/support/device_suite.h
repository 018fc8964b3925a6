/* The back-end suite for one lane of a device: OpenCL's, a real GPU's or the emulator's. */
#ifndef TESTS_SUPPORT_DEVICE_SUITE_H
#define TESTS_SUPPORT_DEVICE_SUITE_H

#include "models/rigid/gpu/lane.h"
#include "models/rigid/gpu/pipeline.h"
#include "support/backend_suite.h"

/* False, with a word on it, if the driver has no device. */
bool has_device(const device_driver *driver);
backend *opened_lane(const device_driver *driver, pipeline_tuning tuning);

/* Both methods, in the usual shapes, and in tiles, buffers and launches that are far too small. */
void check_device(const device_driver *driver, double most_work, unsigned random_cases);
void check_device_extremes(const device_driver *driver);

#endif
