/* Column headings and their units, reduced to one spelling. */
#ifndef IO_HEADING_H
#define IO_HEADING_H

#include "mesopin.h"

#include <stdbool.h>

enum { HEADING_SIZE = 64 };

/* Lower case, with Greek spelt out and without punctuation: "$R_{\rm WS}$ [fm]" has the name "rws", and
 * "g cm^-3" is the unit "g/cm3". */
typedef struct {
    char name[HEADING_SIZE], unit[HEADING_SIZE];
    double scale;               /* from a unit like "10^12 g/cm3" */
    char written[HEADING_SIZE]; /* for messages; cut short if it is long */
} heading;

heading heading_parse(const char *written);
void heading_set_unit(heading *h, const char *written);

/* The unit's spellings as "a|b", and its size in the caller's unit. A list of them ends with NULL spellings. */
typedef struct {
    const char *spellings;
    double size;
} unit;

/* The factor that converts the column's values, or NaN if its unit is not in the list. */
double heading_factor(const heading *h, const unit *units);

/* Sizes in fm, MeV, g/cm3, fm^-3, dyn/cm2 and dyn/cm. Energy densities are divided by c^2. */
extern const unit length_units[], energy_units[], density_units[], number_density_units[], pressure_units[],
    force_units[];

#endif
