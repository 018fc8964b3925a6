#include "support/check.h"

#include "base/files.h"
#include "options/options.h"

#include <ftw.h>
#include <limits.h>

_Noreturn void give_up(const char *what, const char *file, int line)
{
    fprintf(stderr, "\n%s:%d: cannot go on without %s (%s)\n", file, line, what, mesopin_last_error());
    exit(EXIT_FAILURE);
}

bool check_near(double found, double wanted, double slack, const char *what, const char *file, int line)
{
    char message[512];
    format_into(message, sizeof message, "%s is %.12g, not within %.3g of %.12g", what, found, slack, wanted);
    return CU_assertImplementation(fabs(found - wanted) <= slack, (unsigned)line, message, file, "", CU_FALSE);
}

bool check_status(mesopin_status found, mesopin_status wanted, const char *words, const char *file, int line)
{
    char message[2 * ERROR_LENGTH];
    format_into(message, sizeof message, "status %d (%s), not %d (%s)", found,
                found ? mesopin_last_error() : "", wanted, words ? words : "");
    bool passed = found == wanted && (!words || strstr(mesopin_last_error(), words));
    return CU_assertImplementation(passed, (unsigned)line, message, file, "", CU_FALSE);
}

mesopin_options *options_with(const char *settings)
{
    mesopin_options *options = mesopin_options_create();
    REQUIRE(options && !options_apply(options, settings));
    return options;
}

static mesopin_status run_with(const char *command, const char *format, va_list arguments,
                               mesopin_table **table)
{
    char settings[2048];
    format_arguments(settings, sizeof settings, format, arguments);
    mesopin_options *options = options_with("");
    mesopin_status status = options_apply(options, settings);
    status = status ? status : mesopin_run(command, options, table);
    mesopin_options_destroy(options);
    return status;
}

mesopin_table *command_result(const char *command, const char *settings, ...)
{
    mesopin_table *table = NULL;
    va_list arguments;
    va_start(arguments, settings);
    CHECK_OK(run_with(command, settings, arguments, &table));
    va_end(arguments);
    return table;
}

mesopin_status command_status(const char *command, const char *settings, ...)
{
    mesopin_table *table = NULL;
    va_list arguments;
    va_start(arguments, settings);
    mesopin_status status = run_with(command, settings, arguments, &table);
    va_end(arguments);
    mesopin_table_destroy(table);
    return status;
}

bool same_output(const mesopin_table *a, const mesopin_table *b)
{
    char *first = NULL, *second = NULL;
    bool same = !mesopin_table_format(a, "json", &first) && !mesopin_table_format(b, "json", &second) &&
                !strcmp(first, second);
    mesopin_text_destroy(first);
    mesopin_text_destroy(second);
    return same;
}

static bool finds_note(const mesopin_table *table, const char *words, bool must_warn)
{
    for (size_t i = 0; mesopin_table_note(table, i); i++)
        if (strstr(mesopin_table_note(table, i), words) &&
            (!must_warn || mesopin_table_note_casts_doubt(table, i)))
            return true;
    return false;
}

bool has_note(const mesopin_table *table, const char *words)
{
    return finds_note(table, words, false);
}

bool has_warning(const mesopin_table *table, const char *words)
{
    return finds_note(table, words, true);
}

static char folder[] = "/tmp/mesopin-tests-XXXXXX";
static bool folder_exists;

const char *scratch_path(const char *name)
{
    static char paths[8][PATH_MAX];
    static size_t next;
    REQUIRE(folder_exists || mkdtemp(folder));
    folder_exists = true;
    char *path = paths[next++ % COUNT_OF(paths)];
    format_into(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

const char *scratch_file(const char *name, const char *contents)
{
    const char *path = scratch_path(name);
    REQUIRE(!file_write(path, &(bytes){contents, strlen(contents)}, 1));
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *position)
{
    (void)status, (void)kind, (void)position;
    return remove(path);
}

void scratch_remove(void)
{
    if (folder_exists)
        nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}
