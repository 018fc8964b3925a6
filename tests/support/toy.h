/* The smallest model that the engine can run: a vortex's record is cos(theta)^power. It has no kernels. */
#ifndef TESTS_SUPPORT_TOY_H
#define TESTS_SUPPORT_TOY_H

#include "engine/model.h"

typedef struct {
    double power, theta;
} toy_query;

/* Its setting is a double, by which each record is multiplied, and its record is a double. */
extern const model toy_model;

#endif
