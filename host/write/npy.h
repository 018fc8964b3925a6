/* A square array in NumPy's format, version 1.0. */
#ifndef WRITE_NPY_H
#define WRITE_NPY_H

#include "mesopin.h"

mesopin_status npy_write(const char *path, const int32_t *counts, size_t side);

#endif
