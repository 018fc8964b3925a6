/* An atlas holds a model's averages, computed once at its nodes, and answers for any place between them. The
 * error of that is measured at further points, the checks, which have other seeds. `make atlas` computes both.
 */
#ifndef ATLAS_ATLAS_H
#define ATLAS_ATLAS_H

#include "engine/engine.h"
#include "physics/regime.h"

#include <stdatomic.h>

/* A model leaves the axes and the values that it does not need at 0. */
enum { ATLAS_AXES = 4, ATLAS_VALUES = 5, ATLAS_COLUMNS = 13 };

#define ATLAS_NOTE                                                                                             \
    "rows with 0 orientations are from the atlas, so --tolerance, --orientations, --sampling and --seed have " \
    "no effect on them"

typedef struct {
    double mean[ATLAS_VALUES], relative_error[ATLAS_VALUES];
} atlas_values;

typedef struct {
    regime pinning;
    double place[ATLAS_AXES];
    int region; /* a check speaks only for the points of its own */
    atlas_values values;
} atlas_point;
typedef ARRAY(atlas_point) atlas_points;

typedef struct atlas atlas;

typedef struct {
    const char *nodes, *checks; /* the rows of its files in data/, which the Makefile embeds */
    int columns;
    atlas_point (*point_of)(const double *row); /* a regime's name is given as its number */

    /* For the nodes of one regime. It is one block from malloc, or NULL if memory runs out. */
    void *(*prepare)(const atlas_points *nodes);
    atlas_values (*interpolate)(const void *prepared, const atlas_point *point);

    int checked_values;       /* the first so many have errors */
    double reach[ATLAS_AXES]; /* how far a check speaks for its surroundings; 0 for any distance */
    _Atomic(atlas *) kept;
} atlas_kind;

/* It is read at the first call, and kept. */
mesopin_status atlas_get(atlas_kind *kind, const atlas **found);

/* Whether the point is within the range of the nodes. Nothing is, without an atlas. */
bool atlas_covers(const atlas *self, const atlas_point *point);

/* The errors include the misfit of the checks nearby. */
atlas_values atlas_look_up(const atlas *self, const atlas_point *point);

/* Tells the listener, before the wait, how many averages the atlas lacks, and describes the first. */
mesopin_status atlas_tell_outside(engine *e, size_t count, const char *first);

#endif
