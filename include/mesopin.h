/* mesopin: the force with which a neutron star's crust pins superfluid vortices.
 * SPDX-License-Identifier: GPL-3.0-or-later
 *
 * Set options, run a command, read the table that comes back:
 *
 *     mesopin_options *options = mesopin_options_create();
 *     mesopin_options_set(options, "length", "1000");
 *     mesopin_run("force", options, &table);
 *
 * Commands, options and columns have the names that the `mesopin` command gives them. Lengths are in
 * Wigner-Seitz radii and angles in degrees. The library never prints, exits or handles signals, and keeps no
 * thread alive between calls. Different objects may be used from different threads at once. */
#ifndef MESOPIN_H
#define MESOPIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define MESOPIN_VERSION "1.3.0"
#define MESOPIN_API __attribute__((visibility("default")))

/* The values never change. Later releases may add more. */
typedef enum {
    MESOPIN_OK = 0,
    MESOPIN_BAD_INPUT = 1,    /* an option or the contents of a file */
    MESOPIN_NO_MEMORY = 2,    /* on the host or on a device */
    MESOPIN_IO_ERROR = 3,     /* a file could not be written */
    MESOPIN_UNAVAILABLE = 4,  /* a back end or gnuplot is missing */
    MESOPIN_DEVICE_ERROR = 5, /* a GPU failed, or disagreed with the CPU */
    MESOPIN_CANCELLED = 6,    /* the progress callback asked to stop */
    MESOPIN_NO_SOLUTION = 7   /* a fit or an integration did not converge */
} mesopin_status;

/* The version of the library in use, which may be later than MESOPIN_VERSION. */
MESOPIN_API const char *mesopin_version(void);

/* The cause of this thread's latest failure, and what to do about it. */
MESOPIN_API const char *mesopin_last_error(void);

/* ---- Tables: every command's result ---- */

typedef struct mesopin_table mesopin_table;
typedef enum { MESOPIN_REAL = 0, MESOPIN_INTEGER = 1, MESOPIN_TEXT = 2 } mesopin_type;

MESOPIN_API const char *mesopin_table_name(const mesopin_table *table);
MESOPIN_API size_t mesopin_table_rows(const mesopin_table *table);
MESOPIN_API size_t mesopin_table_columns(const mesopin_table *table);

/* NULL past the last column. */
MESOPIN_API const char *mesopin_table_column_name(const mesopin_table *table, size_t column);

/* The unit is in Astropy's notation, and empty for a pure number. Unknown names give NULL and MESOPIN_REAL. */
MESOPIN_API const char *mesopin_table_column_unit(const mesopin_table *table, const char *column);
MESOPIN_API mesopin_type mesopin_table_column_type(const mesopin_table *table, const char *column);

/* NaN and NULL where the table has no such cell. Strings live as long as the table. */
MESOPIN_API double mesopin_table_number(const mesopin_table *table, size_t row, const char *column);
MESOPIN_API const char *mesopin_table_text(const mesopin_table *table, size_t row, const char *column);

/* A whole column of numbers at once, and what a column means. NULL if there is none. */
MESOPIN_API const double *mesopin_table_numbers(const mesopin_table *table, const char *column);
MESOPIN_API const char *mesopin_table_column_meaning(const mesopin_table *table, const char *column);

/* Further tables of the same run, such as "orientations". They belong to `table`. NULL if there is none. */
MESOPIN_API const mesopin_table *mesopin_table_part(const mesopin_table *table, const char *name);
MESOPIN_API const mesopin_table *mesopin_table_part_at(const mesopin_table *table, size_t index);

/* 1 for a part that the format "table" prints below its whole. */
MESOPIN_API int mesopin_table_is_shown(const mesopin_table *part);

/* The settings that produced the table, and remarks on the result. NULL past the last. */
MESOPIN_API const char *mesopin_table_setting_name(const mesopin_table *table, size_t index);
MESOPIN_API const char *mesopin_table_setting_value(const mesopin_table *table, size_t index);
MESOPIN_API const char *mesopin_table_note(const mesopin_table *table, size_t index);

/* 1 for a note that says why a number may be wrong, and 0 for one that only informs. The first kind begins with
 * "warning: ", and a command that is given the table as an input repeats it. */
MESOPIN_API int mesopin_table_note_casts_doubt(const mesopin_table *table, size_t index);

/* `format` is "table", "csv", "ecsv" or "json". Release *text with mesopin_text_destroy. */
MESOPIN_API mesopin_status mesopin_table_format(const mesopin_table *table, const char *format, char **text);
MESOPIN_API void mesopin_text_destroy(char *text);

/* Writes the whole file or leaves the old one. With a NULL format, the file's ending decides. A name that
 * ends in .gz is compressed, and "-" is the standard output. */
MESOPIN_API mesopin_status mesopin_table_write(const mesopin_table *table, const char *format,
                                               const char *path);

/* Draws a command's result as .png, .svg or .pdf. Needs gnuplot. */
MESOPIN_API mesopin_status mesopin_table_plot(const mesopin_table *table, const char *path);

/* The same figure as JSON, for drawing it otherwise. Release *text with mesopin_text_destroy. */
MESOPIN_API mesopin_status mesopin_table_figure(const mesopin_table *table, char **text);

MESOPIN_API void mesopin_table_destroy(mesopin_table *table);

/* A table of your own, as an input or for writing. It is NULL if memory has run out. The other calls copy what
 * they are given. `unit` may be NULL. */
MESOPIN_API mesopin_table *mesopin_table_create(const char *name);
MESOPIN_API mesopin_status mesopin_table_add_numbers(mesopin_table *table, const char *column, const char *unit,
                                                     mesopin_type type, const double *values, size_t count);
MESOPIN_API mesopin_status mesopin_table_add_texts(mesopin_table *table, const char *column,
                                                   const char *const *texts, size_t count);
MESOPIN_API mesopin_status mesopin_table_add_part(mesopin_table *table, const mesopin_table *part, int shown);
MESOPIN_API mesopin_status mesopin_table_add_setting(mesopin_table *table, const char *name, const char *value);
MESOPIN_API mesopin_status mesopin_table_add_note(mesopin_table *table, const char *note);

/* ---- Options and commands ---- */

typedef struct mesopin_options mesopin_options;

/* Every option at its default. NULL if memory has run out. */
MESOPIN_API mesopin_options *mesopin_options_create(void);
MESOPIN_API void mesopin_options_destroy(mesopin_options *options);

/* Takes what the command line takes: ("radius", "0.1:8:16"). A switch takes "yes" or "no", and NULL restores
 * the default. A refused value leaves the option as it was. */
MESOPIN_API mesopin_status mesopin_options_set(mesopin_options *options, const char *name, const char *value);
MESOPIN_API mesopin_status mesopin_options_set_number(mesopin_options *options, const char *name, double value);
MESOPIN_API mesopin_status mesopin_options_set_list(mesopin_options *options, const char *name,
                                                    const double *values, size_t count);

/* Gives "zones", "eos", "profile", "potential", "catalogue" or "input" a copy of a table, in place of a file.
 */
MESOPIN_API mesopin_status mesopin_options_set_table(mesopin_options *options, const char *name,
                                                     const mesopin_table *table);

/* A table with a row for each option of a command: name, kind, default, unit, words, help, range and models. */
MESOPIN_API mesopin_status mesopin_options_describe(const char *command, mesopin_table **table);

/* A table with a row for each column that results can have: name, unit, type and meaning. */
MESOPIN_API mesopin_status mesopin_columns_describe(mesopin_table **table);

/* Valid during the callback only. Later releases may add fields at the end. */
typedef struct {
    size_t size;
    double fraction;                  /* of the work now foreseen, from 0 to 1 */
    const char *note;                 /* NULL, or something to tell the user, such as the back end chosen */
    const mesopin_table *provisional; /* NULL, or the fit so far */
    int is_warning;                   /* 1 if the note says that something asked for is not done; since 1.1 */
} mesopin_progress;

/* Runs on the thread that called the library. A result other than 0 stops the work. With this one, a "force"
 * that has some averages succeeds, with those rows and a warning that they are provisional; since 1.3. */
#define MESOPIN_STOP_AND_KEEP 0x4B50
typedef int (*mesopin_progress_callback)(const mesopin_progress *progress, void *user);
MESOPIN_API void mesopin_options_set_progress(mesopin_options *options, mesopin_progress_callback callback,
                                              void *user);

/* `command` is one of "zones", "map", "sweep", "force", "depin", "drift", "fit radius", "fit length",
 * "converge", "star", "glitch", "friction", "rise", "paper" and "selftest". An option that the command does not
 * take is an error.
 *
 * NULL options are the defaults. On failure *table is NULL, unless there is a result all the same: the report
 * of a failed "selftest", or one whose "output" or "plot" could not be written. Destroy it in any case. A "fit
 * radius" that is stopped after its first provisional fit succeeds, with that fit. */
MESOPIN_API mesopin_status mesopin_run(const char *command, const mesopin_options *options,
                                       mesopin_table **table);

/* ---- Plans: counts for orientations of your own choice ---- */

typedef struct mesopin_plan mesopin_plan;

typedef struct {
    int64_t points;   /* grid points that have this count */
    int32_t count;    /* nuclei captured there */
    int32_t clusters; /* clusters that those points form */
    int32_t chained;  /* 1 if a cluster reaches from one edge of the window to the opposite one */
    int32_t reserved;
} mesopin_extreme;

typedef struct {
    double mean; /* the exact mean over the grid */
    mesopin_extreme max, min;
} mesopin_record;

/* Opens the back end. It takes the options of the grid, the lattice, the store and the machine, which may be
 * destroyed afterwards. A plan on a GPU does not survive fork. */
MESOPIN_API mesopin_status mesopin_plan_create(const mesopin_options *options, mesopin_plan **plan);

/* One record for each of `count` orientations. Pass sizeof(mesopin_record) as `record_size`. */
MESOPIN_API mesopin_status mesopin_plan_count(mesopin_plan *plan, double length, double radius,
                                              const double *theta, const double *phi, size_t count,
                                              mesopin_record *records, size_t record_size);

/* The number of grid points along one side of the window. */
MESOPIN_API size_t mesopin_plan_points(const mesopin_plan *plan);

/* The whole map: N(lambda_i, kappa_j) is counts[j * points + i]. `capacity` counts elements. A plan on a GPU
 * makes it on the CPU, and tells the progress callback so. */
MESOPIN_API mesopin_status mesopin_plan_map(mesopin_plan *plan, double length, double radius, double theta,
                                            double phi, int32_t *counts, size_t capacity);

MESOPIN_API void mesopin_plan_destroy(mesopin_plan *plan);

#ifdef __cplusplus
}
#endif
#endif
