/* Column headings and their units, reduced to one spelling. */
#ifndef READ_HEADING_H
#define READ_HEADING_H

#include "physics/units.h"

#include <stdbool.h>

enum { HEADING_SIZE = 64 };

/* Lower case, with Greek spelt out and without punctuation: "$R_{\rm WS}$ [fm]" has the name "rws", and
 * "g cm^-3" is the unit "g/cm3". */
typedef struct {
    char name[HEADING_SIZE], unit[HEADING_SIZE];
    double scale;               /* from a unit like "10^12 g/cm3" */
    char written[HEADING_SIZE]; /* for messages; cut short if it is long */
    bool is_label;              /* the unit is mere words in brackets, and gives way to a real one */
    bool is_given;              /* by --columns */
    bool unit_is_given;         /* likewise, so that nothing in the file can change it */
    int from, to;               /* where it stands in its line, in characters */
} heading;

heading heading_parse(const char *written);

/* A unit, a scale, or both, without a name. A bare number is no scale, and counts as an unknown unit. */
heading unit_parse(const char *written);

/* Whether it has a unit of any quantity that mesopin reads, or a scale alone. */
bool heading_has_known_unit(const heading *h);

/* Adds what `h` lacks. False if the two contradict each other. */
bool heading_add_unit(heading *h, const heading *more);

/* The factor that converts the column's values, or NaN if its unit is not in the list. */
double heading_factor(const heading *h, const unit *units);

#endif
