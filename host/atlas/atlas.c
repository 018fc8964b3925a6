#include "atlas/atlas.h"

#include "base/magnitude.h"
#include "base/text.h"

#include <string.h>

/* The data's inputs are rounded to four digits, so a node at the end of a range may fall just short of it. */
#define ROUNDING 1e-3

typedef struct {
    void *prepared;
    double least[ATLAS_AXES], most[ATLAS_AXES];
    atlas_points checks; /* their means become the squared misfits, less what statistics explain */
} regime_atlas;

struct atlas {
    const atlas_kind *kind;
    regime_atlas regimes[REGIMES];
};

static bool parse_row(const char *row, int columns, double *cells)
{
    for (int i = 0; i < columns; i++) {
        char cell[64];
        size_t length = strcspn(row, ",\n");
        format_into(cell, sizeof cell, "%.*s", (int)length, row);
        bool is_known = number_parse(cell, &cells[i]) || (cells[i] = word_index(REGIME_NAMES, cell)) >= 0;
        if (!is_known || row[length] != (i + 1 < columns ? ',' : '\n'))
            return false;
        row += length + 1;
    }
    return true;
}

static mesopin_status read_points(const atlas_kind *kind, const char *rows, regime pinning, atlas_points *read)
{
    for (; *rows; rows = strchr(rows, '\n') + 1) {
        double cells[ATLAS_COLUMNS];
        if (!parse_row(rows, kind->columns, cells))
            return fail(MESOPIN_UNAVAILABLE, "the atlas has the damaged row '%.*s': restore data/, and rebuild",
                        (int)strcspn(rows, "\n"), rows);
        const atlas_point point = kind->point_of(cells);
        if (point.pinning == pinning && !array_push(read, point))
            return no_memory();
    }
    return read->count ? MESOPIN_OK
                       : fail(MESOPIN_UNAVAILABLE, "the atlas is empty: restore data/, and rebuild");
}

static void find_range(const atlas_points *nodes, regime_atlas *part)
{
    for (int axis = 0; axis < ATLAS_AXES; axis++) {
        part->least[axis] = INFINITY, part->most[axis] = -INFINITY;
        for (const atlas_point *node = nodes->items; node < array_end(nodes); node++) {
            part->least[axis] = fmin(part->least[axis], node->place[axis] - ROUNDING);
            part->most[axis] = fmax(part->most[axis], node->place[axis] + ROUNDING);
        }
    }
}

static void measure_checks(const atlas_kind *kind, regime_atlas *part)
{
    for (atlas_point *check = part->checks.items; check < array_end(&part->checks); check++) {
        atlas_values guess = kind->interpolate(part->prepared, check), *own = &check->values;
        for (int i = 0; i < kind->checked_values; i++)
            own->mean[i] = pow(log(guess.mean[i] / own->mean[i]), 2) - pow(guess.relative_error[i], 2) -
                           pow(own->relative_error[i], 2);
    }
}

static mesopin_status read_regime(const atlas_kind *kind, regime pinning, regime_atlas *part)
{
    atlas_points nodes = {0};
    mesopin_status status = read_points(kind, kind->nodes, pinning, &nodes);
    status = status ? status : read_points(kind, kind->checks, pinning, &part->checks);
    if (!status && !(part->prepared = kind->prepare(&nodes)))
        status = no_memory();
    if (!status) {
        find_range(&nodes, part);
        measure_checks(kind, part);
    }
    free(nodes.items);
    return status;
}

mesopin_status atlas_get(atlas_kind *kind, const atlas **found)
{
    if ((*found = atomic_load(&kind->kept)))
        return MESOPIN_OK;
    atlas *self = calloc(1, sizeof *self);
    if (!self)
        return no_memory();
    self->kind = kind;
    mesopin_status status = MESOPIN_OK;
    for (regime pinning = 0; pinning < REGIMES && !status; pinning++)
        status = read_regime(kind, pinning, &self->regimes[pinning]);
    /* Another thread may have been sooner. */
    if (status || !atomic_compare_exchange_strong(&kind->kept, &(atlas *){NULL}, self)) {
        for (regime pinning = 0; pinning < REGIMES; pinning++) {
            free(self->regimes[pinning].prepared);
            free(self->regimes[pinning].checks.items);
        }
        free(self);
    }
    *found = atomic_load(&kind->kept);
    return status;
}

bool atlas_covers(const atlas *self, const atlas_point *point)
{
    bool is_within = self;
    for (int axis = 0; axis < ATLAS_AXES && is_within; axis++)
        is_within = point->place[axis] >= self->regimes[point->pinning].least[axis] &&
                    point->place[axis] <= self->regimes[point->pinning].most[axis];
    return is_within;
}

static double weight_of(const atlas_kind *kind, const atlas_point *check, const atlas_point *point)
{
    if (check->region != point->region)
        return 0;
    double distance_squared = 0;
    for (int axis = 0; axis < ATLAS_AXES; axis++)
        if (kind->reach[axis] > 0)
            distance_squared += pow((check->place[axis] - point->place[axis]) / kind->reach[axis], 2);
    return exp(-distance_squared / 2);
}

atlas_values atlas_look_up(const atlas *self, const atlas_point *point)
{
    const atlas_kind *kind = self->kind;
    const regime_atlas *part = &self->regimes[point->pinning];
    double squares[ATLAS_VALUES] = {0}, weights = 0;
    for (const regime_atlas *each = self->regimes; each < self->regimes + REGIMES; each++) {
        for (const atlas_point *check = each->checks.items; check < array_end(&each->checks); check++) {
            double weight = weight_of(kind, check, point);
            for (int i = 0; i < kind->checked_values; i++)
                squares[i] += weight * check->values.mean[i];
            weights += weight;
        }
    }
    atlas_values found = kind->interpolate(part->prepared, point);
    for (int i = 0; i < ATLAS_VALUES; i++)
        found.relative_error[i] = i < kind->checked_values
                                      ? magnitude(found.relative_error[i], sqrt(fmax(squares[i] / weights, 0)))
                                      : NAN;
    return found;
}

mesopin_status atlas_tell_outside(engine *e, size_t count, const char *first)
{
    char more[48] = "", note[320];
    if (count > 1)
        format_into(more, sizeof more, ", and so will %zu more", count - 1);
    format_into(note, sizeof note,
                "%s is outside the atlas, and will be computed%s: --atlas has no effect there", first, more);
    return count ? engine_tell(e, 0, note, NULL) : MESOPIN_OK;
}
