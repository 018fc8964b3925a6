/* The flexible vortex on a device, against the CPU. */
#ifndef TESTS_SUPPORT_LINE_SUITE_H
#define TESTS_SUPPORT_LINE_SUITE_H

#include "engine/opener.h"
#include "support/check.h"

/* In every lattice, with lists that overflow, and in launches of every length. */
void check_lines_on_device(const device_driver *driver, double length);

/* The same for the moving vortex, with each of its kernels. */
void check_motion_on_device(const device_driver *driver);

#endif
