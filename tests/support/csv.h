/* The reference tables of tests/data, read without the reader that is under test. */
#ifndef TESTS_SUPPORT_CSV_H
#define TESTS_SUPPORT_CSV_H

#include <stddef.h>

enum { CSV_ROWS = 64, CSV_COLUMNS = 12 };

/* "nuclear" reads as 0 and "interstitial" as 1. Returns the number of rows, or 0 if the file is missing. */
size_t csv_read(const char *path, double rows[CSV_ROWS][CSV_COLUMNS]);

#endif
