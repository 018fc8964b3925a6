/* From what a user chooses, or a saved result has, to the superfluid of a layer and of a whole star. */
#ifndef INPUTS_SUPERFLUID_CHOICE_H
#define INPUTS_SUPERFLUID_CHOICE_H

#include "read/curve_file.h"
#include "star/family.h"
#include "star/superfluid.h"

#define SUPERFLUID_NAMES "free|hydrodynamic"

/* All zero leaves it to the layers. */
typedef struct {
    char name[GAP_NAME_SIZE]; /* a number, one of the names, or that of the table */
    density_curves table;
} superfluid_choice;

/* The source's path may be NULL. Call curves_free on the table, on failure too. */
mesopin_status superfluid_choice_read(sheet_source source, mesopin_table *report, superfluid_choice *choice);

/* Gives the zone its share. Without a choice it keeps the one that it has, or else gets its free neutrons'. */
mesopin_status superfluid_apply(const superfluid_choice *choice, zone *z);

/* Whether a layer has a gap or free neutrons of its own, and is neither the paper's nor a bare force. */
bool is_composition(const zone *z);

/* What `glitch` and `rise` share of a star, beside its structure. */
typedef struct {
    superfluid_choice choice;
    double drip, edge;
    const char *edge_doubt;   /* NULL, or what to say of the edge wherever it matters */
    superfluid fluid;         /* of the current case, */
    char name[GAP_NAME_SIZE]; /* and what gave it */
} star_layers;

/* `edge` is the user's, or NaN to take the family's. */
mesopin_status star_layers_start(star_layers *layers, const star_family *family, double drip, double edge);

/* The zones are those of one case, by rising density, and there may be none. */
mesopin_status star_layers_fill(star_layers *layers, const zone_array *zones, mesopin_table *report);
bool star_layers_have_entrainment(const star_layers *layers);
void star_layers_free(star_layers *layers);

#endif
