/* Usage: unit-tests [--light] [SUITE or TEST ...], from the project's root. */
#include "support/check.h"

#include <CUnit/Basic.h>

enum { MOST_TESTS = 512 };

static struct {
    const char *suite, *name;
    void (*body)(void);
    test_weight weight;
} tests[MOST_TESTS];
static size_t test_count;

void test_register(const char *suite, const char *name, void (*body)(void), test_weight weight)
{
    REQUIRE(test_count < MOST_TESTS);
    tests[test_count].suite = suite;
    tests[test_count].name = name;
    tests[test_count].body = body;
    tests[test_count++].weight = weight;
}

int main(int count, char **words)
{
    bool light = count > 1 && !strcmp(words[1], "--light");
    setvbuf(stdout, NULL, _IONBF, 0);
    REQUIRE(CU_initialize_registry() == CUE_SUCCESS);
    for (size_t i = 0; i < test_count; i++) {
        bool wanted = count == 1 + light && tests[i].weight != ON_REQUEST;
        for (int k = 1 + light; k < count; k++)
            wanted |= !strcmp(words[k], tests[i].suite) || !strcmp(words[k], tests[i].name);
        if (!wanted || (light && tests[i].weight == HEAVY))
            continue;
        CU_pSuite suite = CU_get_suite(tests[i].suite);
        REQUIRE(CU_add_test(suite ? suite : CU_add_suite(tests[i].suite, NULL, NULL), tests[i].name,
                            tests[i].body));
    }
    CU_basic_set_mode(CU_BRM_VERBOSE);
    CU_basic_run_tests();
    bool passed = CU_get_number_of_tests_run() > 0 && CU_get_number_of_failures() == 0;
    CU_cleanup_registry();
    scratch_remove();
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
