/* How long a run will take, from its speed so far and the work that it now foresees. */
#ifndef ENGINE_FORECAST_H
#define ENGINE_FORECAST_H

#include <stdbool.h>
#include <stddef.h>

/* All zero before the run. Times are in seconds of work. */
typedef struct {
    double spent;
    double told_at, told_end; /* when the user was last told, and of which end */
} forecast;

/* Costs are the models' own, roughly in nanoseconds of one core. True if there is news, which is then in
 * `note`: the run is long, or will end much sooner or later than was said. */
bool forecast_revise(forecast *f, double cost_done, double cost_left, int threads, char *note, size_t size);

#endif
