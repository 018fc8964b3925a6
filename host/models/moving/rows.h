/* What the two studies of a moving vortex both put in a table. */
#ifndef MODELS_MOVING_ROWS_H
#define MODELS_MOVING_ROWS_H

#include "models/line/study.h"
#include "models/moving/moving.h"
#include "table/zone_columns.h"

extern const line_study static_study;

void put_motion_checks(mesopin_table *table, const line_choice *choice, const line_result *r);

#endif
