/* What the tests share. A file declares its tests with TEST, and they find their own way into the runner. */
#ifndef TESTS_SUPPORT_CHECK_H
#define TESTS_SUPPORT_CHECK_H

#include "base/array.h"
#include "base/text.h"

#include <CUnit/CUnit.h>
#include <math.h>

typedef enum {
    ALWAYS,
    HEAVY,     /* left out by --light, for builds with sanitizers */
    ON_REQUEST /* runs only if its suite is named */
} test_weight;

void test_register(const char *suite, const char *name, void (*body)(void), test_weight weight);

#define WEIGHTED_TEST(weight, suite, name)                         \
    static void name(void);                                        \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        test_register(#suite, #name, name, weight);                \
    }                                                              \
    static void name(void)
#define TEST(suite, name) WEIGHTED_TEST(ALWAYS, suite, name)

/* These print what they found when they fail. */
bool check_near(double found, double wanted, double slack, const char *what, const char *file, int line);
bool check_status(mesopin_status found, mesopin_status wanted, const char *words, const char *file, int line);

#define CHECK_NEAR(found, wanted, slack) check_near(found, wanted, slack, #found, __FILE__, __LINE__)
#define CHECK_EQUAL(found, wanted) CHECK_NEAR((double)(found), (double)(wanted), 0)
#define CHECK_RELATIVE(found, wanted, part) CHECK_NEAR(found, wanted, fabs((double)(wanted) * (part)))
#define CHECK_OK(call) check_status(call, MESOPIN_OK, NULL, __FILE__, __LINE__)
#define CHECK_FAILS(call, status, words) check_status(call, status, words, __FILE__, __LINE__)

/* Ends the whole run, for failures that the tests cannot go on from. */
#define REQUIRE(condition) ((condition) ? (void)0 : give_up(#condition, __FILE__, __LINE__))
_Noreturn void give_up(const char *what, const char *file, int line);

/* Runs a command with settings like "length=100 step=0.1". The first gives NULL if it fails, which is a failed
 * check; the second gives the status and frees any table. */
mesopin_table *command_result(const char *command, const char *settings, ...) PRINTF_LIKE(2);
mesopin_status command_status(const char *command, const char *settings, ...) PRINTF_LIKE(2);
mesopin_options *options_with(const char *settings);

#define CELL(table, row, column) mesopin_table_number(table, row, column)
bool same_output(const mesopin_table *a, const mesopin_table *b);
bool has_note(const mesopin_table *table, const char *words);
bool has_warning(const mesopin_table *table, const char *words);

/* A path in a folder that is removed at the end. It stays valid for the next few calls. */
const char *scratch_path(const char *name);
const char *scratch_file(const char *name, const char *contents);
void scratch_remove(void);

#endif
