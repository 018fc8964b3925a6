/* Holds one back end against another. A difference is MESOPIN_DEVICE_ERROR, with the case that shows it. */
#ifndef MODELS_RIGID_AGREEMENT_H
#define MODELS_RIGID_AGREEMENT_H

#include "models/rigid/rigid.h"

/* Means are compared unless a query lets them be skipped. */
mesopin_status agreement_check(backend *tried, backend *trusted, const scene *s, const query *queries,
                               size_t count);

/* A few milliseconds of small cases against the CPU. */
mesopin_status agreement_check_quick(backend *tried);

/* Some tenths of a second against the reference back end. */
mesopin_status agreement_check_thorough(backend *tried);

#endif
