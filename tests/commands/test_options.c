#include "commands/command.h"
#include "options/list.h"
#include "support/check.h"

#define SMALL "length=20 radius=0.5 window=2 step=0.1"

TEST(options, lists_and_ranges)
{
    static const double wanted[] = {7, 0.1, 0.2, 0.3, 0.4, 0.5, 1, 10, 100, 3, 1};
    double_array values = {0};
    CHECK_OK(list_parse("7, 0.1:0.5:5,1:100:3:log,3:1:2", NULL, &values));
    REQUIRE(values.count == COUNT_OF(wanted));
    for (size_t i = 0; i < values.count; i++)
        CHECK_EQUAL(values.items[i], wanted[i]);
    free(values.items);
}

TEST(options, bad_input_names_its_cause)
{
    static const char *const cases[][3] = {{"sweep", "length=nan", "not a finite number"},
                                           {"sweep", "length=-5", "--length is -5"},
                                           {"sweep", "length=100abc", "'100abc'"},
                                           {"sweep", "length=100,", "''"},
                                           {"sweep", "length=1:2", "from:to:count"},
                                           {"sweep", "length=1:2:0", "count"},
                                           {"sweep", "length=1:2:1e9", "at most 1000"},
                                           {"sweep", "length=1e7", "at most 1000000"},
                                           {"sweep", "step=0", "--step is 0"},
                                           {"sweep", "radius=0,5", "neither decimals nor thousands"},
                                           {"sweep", "step=0,05", "one number"},
                                           {"sweep", "threads=1.5", "whole"},
                                           {"sweep", "lenght=5", "did you mean --length"},
                                           {"sweep", "backend=tpu", "auto|cpu"},
                                           {"sweep", "radius=1", "needs --length"},
                                           {"sweep", SMALL " theta=3", "does not take --theta"},
                                           {"sweep", SMALL " step=3", "larger than --window"},
                                           {"sweep", SMALL " window=100 step=0.001", "32001"},
                                           {"sweep", "length=1e6 radius=50", "sites"},
                                           {"sweep", "length=1:2:1000 radius=1:2:1000", "10000"},
                                           {"sweep", "length=tension radius=1", "force command"},
                                           {"sweep", SMALL " tolerance=0.1 orientations=9", "together"},
                                           {"sweep", SMALL " preset=published tolerance=0.1", "no effect"},
                                           {"sweep", SMALL " realisations=3", "--lattice random"},
                                           {"sweep", SMALL " output=/nonexistent/out.csv", "cannot write"},
                                           {"sweep", SMALL " plot=out.jpg", ".png"},
                                           {"sweep", SMALL " store=same.db output=./same.db", "overwritten"},
                                           {"map", SMALL " radius=0.5,1", "one number"},
                                           {"force", "beta=2", "1 and 3"},
                                           {"force", "zone=6", "5 zones"},
                                           {"force", "z=10", "lacks density"},
                                           {"fit radius", "radius=1,2,3", "from 4"},
                                           {"fit length", "length=100", "two different lengths"},
                                           {"converge", "steps=20", "--steps 20"},
                                           {"glitch", "eos=sly spin=70", "--spin-down"},
                                           {"glitch", "eos=sly length=300", "published profiles"},
                                           {"star", "eos=sly table=lag", "profile"},
                                           {"pin", "", "no command"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_FAILS(command_status(cases[i][0], "%s", cases[i][1]), MESOPIN_BAD_INPUT, cases[i][2]);
}

TEST(options, a_refused_value_changes_nothing_and_null_restores_the_default)
{
    mesopin_options *options = options_with("step=0.1");
    CHECK_FAILS(mesopin_options_set_number(options, "step", NAN), MESOPIN_BAD_INPUT, "finite");
    CHECK_EQUAL(option_number(options, OPT_STEP), 0.1);
    CHECK_OK(mesopin_options_set(options, "step", NULL));
    CHECK_EQUAL(option_number(options, OPT_STEP), 0.005);
    CHECK_OK(mesopin_options_set_list(options, "R_WS", (const double[]){1.0 / 3 + 1}, 1));
    CHECK_EQUAL(option_number(options, OPT_R_WS), 1.0 / 3 + 1);
    mesopin_options_destroy(options);
}

static int cancel(const mesopin_progress *progress, void *user)
{
    (void)user;
    return progress->fraction > 0;
}

TEST(threads, the_callback_cancels)
{
    mesopin_options *options = options_with(SMALL " threads=3 backend=cpu orientations=5000");
    mesopin_table *t = NULL;
    mesopin_options_set_progress(options, cancel, NULL);
    CHECK_FAILS(mesopin_run("sweep", options, &t), MESOPIN_CANCELLED, "stopped");
    CU_ASSERT_PTR_NULL(t);
    mesopin_options_destroy(options);
}

static int stop_at_note(const mesopin_progress *progress, void *note)
{
    if (progress->note)
        text_add(note, "%s", progress->note);
    return progress->note != NULL;
}

TEST(options, what_the_atlas_lacks_is_told_before_it_is_computed)
{
    static const char *const commands[][2] = {
        {"force", "zone=3"}, {"sweep", "radius=1"}, {"fit radius", "radius=0.5:2:6"}};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        text note = {0};
        mesopin_table *t = NULL;
        mesopin_options *options = options_with("atlas length=9");
        CHECK_OK(options_apply(options, commands[i][1]));
        mesopin_options_set_progress(options, stop_at_note, &note);
        CHECK_FAILS(mesopin_run(commands[i][0], options, &t), MESOPIN_CANCELLED, "stopped");
        CU_ASSERT(strstr(text_string(&note), "length 9") && strstr(text_string(&note), "outside the atlas"));
        free(note.items);
        mesopin_options_destroy(options);
    }
}

TEST(plans, count_and_map_agree)
{
    mesopin_options *options = options_with("step=0.1");
    mesopin_plan *plan = NULL;
    REQUIRE(!mesopin_plan_create(options, &plan));
    mesopin_options_destroy(options);
    mesopin_record records[2];
    const double theta[] = {0, NAN}, phi[] = {0, 0};
    CHECK_OK(mesopin_plan_count(plan, 200, 0.204, theta, phi, 1, records, sizeof *records));
    CU_ASSERT(records->max.points == 1745 && records->max.clusters == 145);
    static int32_t counts[161 * 161];
    CHECK_OK(mesopin_plan_map(plan, 200, 0.204, 0, 0, counts, COUNT_OF(counts)));
    size_t at_maximum = 0;
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        at_maximum += counts[i] == records->max.count;
    CHECK_EQUAL(at_maximum, 1745);
    CHECK_FAILS(mesopin_plan_map(plan, 200, 0.204, 0, 0, counts, 100), MESOPIN_BAD_INPUT, "room");
    CHECK_FAILS(mesopin_plan_count(plan, 200, 0.204, theta, phi, 2, records, sizeof *records),
                MESOPIN_BAD_INPUT, "finite");
    CHECK_FAILS(mesopin_plan_count(plan, 200, 0.204, theta, phi, 1, records, 8), MESOPIN_BAD_INPUT,
                "record_size");
    mesopin_plan_destroy(plan);
}

TEST(converge, varies_one_setting_at_a_time)
{
    mesopin_table *t =
        command_result("converge", SMALL " windows=2,4 steps=0.2 etas=0,3 regime=nuclear orientations=64");
    mesopin_table *base = command_result("sweep", SMALL " regime=nuclear orientations=64");
    CHECK_EQUAL(mesopin_table_rows(t), 5);
    CHECK_EQUAL(CELL(t, 0, "f_tilde"), CELL(base, 0, "f_tilde"));
    CU_ASSERT(CELL(t, 1, "window") == 4 && CELL(t, 2, "window") == 2 && CELL(t, 2, "step") == 0.2);
    CU_ASSERT(CELL(t, 3, "chained") < 0.2);
    CHECK_NEAR(CELL(t, 4, "chained"), 1, 1e-12);
    mesopin_table_destroy(t);
    mesopin_table_destroy(base);
}
