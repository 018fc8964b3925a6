/* Tables as text. docs/formats.md describes each format. */
#ifndef WRITE_FORMAT_H
#define WRITE_FORMAT_H

#define FORMAT_NAMES "table|csv|ecsv|json"

/* The version of the CSV, ECSV and JSON layouts, which every output records. */
#define OUTPUT_FORMAT_VERSION "1"

/* NULL for an ending, such as .fits, that promises something else. */
const char *format_of_ending(const char *path);

#endif
