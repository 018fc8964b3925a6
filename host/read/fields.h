/* One line of a table: its fields, and the numbers in them. */
#ifndef READ_FIELDS_H
#define READ_FIELDS_H

#include "base/array.h"

typedef ARRAY(char *) field_array;

/* A separator that stands for one or more tabs. */
#define TAB_RUNS '\v'

/* Cuts `line` in place and appends its fields, trimmed and unquoted. The separator ' ' stands for any run of
 * blanks outside brackets. False if memory runs out. */
bool fields_split(char *line, char separator, field_array *fields);

/* How far into its line a byte stands on the screen, with a tab stop every eight characters. */
int screen_column(const char *line, const char *at);

/* Removes LaTeX's rules and row ends, the bars around a Markdown row, and outer blanks. */
char *line_without_markup(char *line);

/* Takes 1.5e3, 1,5e3, 1.5D+03, Fortran's 1.5+103, 1.5x10^3 and $1.5 \times 10^{3}$. */
bool field_number(const char *field, double *value);

/* Leaves out an error in brackets, as in 1.25(2)e-13 or 49857[s]. NaN if the rest is no number. */
double number_without_error(const char *field);

/* Whether `mark` could separate thousands in this number as well as decimals, as the comma in 1,500 could. */
bool may_mark_thousands(const char *field, char mark);

#endif
