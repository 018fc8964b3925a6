/* Tables as text. docs/formats.md describes each format. */
#ifndef IO_FORMAT_H
#define IO_FORMAT_H

#define FORMAT_NAMES "table|csv|ecsv|json"

/* The version of the CSV, ECSV and JSON layouts, which every output records. */
#define OUTPUT_FORMAT_VERSION "1"

#endif
