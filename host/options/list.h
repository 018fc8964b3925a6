/* The LIST syntax: items with commas between, each a number, from:to:count or from:to:count:log. */
#ifndef OPTIONS_LIST_H
#define OPTIONS_LIST_H

#include "base/array.h"
#include "mesopin.h"

enum { MAX_LIST = 1000 };

/* Appends to `values`. An item may also be `infinite_word`, unless that is NULL, and then gives INFINITY. The
 * message does not name the option. */
mesopin_status list_parse(const char *string, const char *infinite_word, double_array *values);

#endif
