#include "base/files.h"
#include "support/check.h"

#include <sqlite3.h>

#define CHEAP "length=100 radius=0.5 window=4 step=0.1 backend=cpu"

static double ask(const char *path, const char *sql)
{
    sqlite3 *database = NULL;
    sqlite3_stmt *statement = NULL;
    REQUIRE(!sqlite3_open(path, &database) && !sqlite3_prepare_v2(database, sql, -1, &statement, NULL));
    double answer = sqlite3_step(statement) == SQLITE_ROW ? sqlite3_column_double(statement, 0) : NAN;
    sqlite3_finalize(statement);
    sqlite3_close(database);
    return answer;
}

static double records_in(const char *path)
{
    return ask(path, "SELECT count(*) FROM records");
}

static double most_orientations(const mesopin_table *both_regimes)
{
    return fmax(CELL(both_regimes, 0, "orientations"), CELL(both_regimes, 1, "orientations"));
}

TEST(store, a_tighter_tolerance_adds_only_the_extra_orientations)
{
    const char *path = scratch_path("tighter.db");
    mesopin_table *loose = command_result("sweep", CHEAP " store=%s", path);
    CHECK_EQUAL(records_in(path), most_orientations(loose));
    mesopin_table *tight = command_result("sweep", CHEAP " tolerance=0.02 store=%s", path);
    mesopin_table *plain = command_result("sweep", CHEAP " tolerance=0.02");
    CU_ASSERT(CELL(tight, 0, "orientations") > CELL(loose, 0, "orientations"));
    CHECK_EQUAL(records_in(path), most_orientations(tight));
    CU_ASSERT(same_output(tight, plain));
    /* If the records are really reused, changing them changes the result. */
    ask(path, "UPDATE records SET mean = mean + 100");
    mesopin_table *changed = command_result("sweep", CHEAP " store=%s", path);
    CU_ASSERT(CELL(changed, 0, "f_tilde") > 0);
    mesopin_table *all[] = {loose, tight, plain, changed};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        mesopin_table_destroy(all[i]);
}

TEST(store, one_regime_is_stored_alone_and_the_other_is_filled_in_later)
{
    const char *path = scratch_path("regimes.db"), *lacking = "SELECT count(*) - count(n_min) FROM records";
    mesopin_table *nuclear = command_result("sweep", CHEAP " orientations=8 regime=nuclear store=%s", path);
    CHECK_EQUAL(ask(path, lacking), 8);
    mesopin_table *both = command_result("sweep", CHEAP " orientations=12 store=%s", path);
    mesopin_table *warm = command_result("sweep", CHEAP " orientations=12 store=%s", path);
    mesopin_table *plain = command_result("sweep", CHEAP " orientations=12");
    mesopin_table *few = command_result("sweep", CHEAP " orientations=8");
    CHECK_EQUAL(ask(path, lacking), 0);
    CHECK_EQUAL(records_in(path), 12);
    CU_ASSERT(same_output(both, plain) && same_output(warm, plain));
    CHECK_EQUAL(CELL(nuclear, 0, "f_tilde"), CELL(few, 0, "f_tilde"));
    mesopin_table *all[] = {nuclear, both, warm, plain, few};
    for (size_t i = 0; i < COUNT_OF(all); i++)
        mesopin_table_destroy(all[i]);
}

TEST(store, every_setting_that_changes_a_record_is_in_the_key)
{
    static const char *const changes[] = {
        "eta=0.5", "eta=0.3", "window=5",    "step=0.2",       "radius=0.6",           "length=101",
        "theta=1", "phi=1",   "lattice=fcc", "lattice=random", "lattice=random seed=2"};
    const char *path = scratch_path("key.db");
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        CHECK_OK(command_status("map", CHEAP " store=%s %s", path, changes[i]));
        CHECK_EQUAL(records_in(path), i + 1);
    }
}

static void check_refused_and_untouched(const char *path, const char *words)
{
    text before = {0}, after = {0};
    CHECK_OK(file_read(path, 1 << 20, &before));
    CHECK_FAILS(command_status("map", CHEAP " store=%s", path), MESOPIN_BAD_INPUT, words);
    CHECK_OK(file_read(path, 1 << 20, &after));
    CU_ASSERT(before.count == after.count && !memcmp(before.items, after.items, before.count));
    free(before.items);
    free(after.items);
}

TEST(store, foreign_and_newer_files_are_refused_and_left_alone)
{
    check_refused_and_untouched(scratch_file("notes.txt", "three years of notes\n"), "not a mesopin store");
    check_refused_and_untouched(scratch_file("one.txt", "x"), "not a mesopin store");
    const char *path = scratch_path("other.db");
    ask(path, "CREATE TABLE pulsars (name TEXT)");
    check_refused_and_untouched(path, "not a mesopin store");
    path = scratch_path("newer.db");
    CHECK_OK(command_status("map", CHEAP " store=%s", path));
    ask(path, "PRAGMA user_version = 2");
    check_refused_and_untouched(path, "schema version 2");
}

TEST(store, a_store_of_schema_1_is_read)
{
    /* Its one record has a made-up mean, which shows that it was read and not computed. */
    text sql = {0};
    sqlite3 *database = NULL;
    const char *path = scratch_path("first.db");
    REQUIRE(!file_read("tests/data/store-1.sql", 1 << 20, &sql) && !sqlite3_open(path, &database));
    CHECK_EQUAL(sqlite3_exec(database, sql.items, NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(database);
    mesopin_table *t = command_result("map", CHEAP " store=%s", path);
    CHECK_EQUAL(CELL(t, 0, "n_mean"), 12.25);
    CHECK_EQUAL(CELL(t, 0, "clusters_min"), 7);
    mesopin_table_destroy(t);
    free(sql.items);
}

TEST(store, the_flexible_model_has_a_table_of_its_own_with_a_whole_key)
{
    static const char *const changes[] = {"seed=1",
                                          "length=17",
                                          "stiffness=9",
                                          "core=0.4",
                                          "wall=0.3",
                                          "regime=interstitial",
                                          "travel=2",
                                          "element=0.5",
                                          "force-ratio=1.1",
                                          "lattice=fcc",
                                          "jitter=0.1",
                                          "lattice=polycrystal grain=4",
                                          "lattice=polycrystal grain=5",
                                          "potential=gaussian",
                                          "seed=2",
                                          "backend=reference"};
    static const char settings[] = "length=16 travel=1 force-ratio=1.05 orientations=2 backend=cpu";
    const char *path = scratch_path("flexible.db");
    CHECK_OK(command_status("map", CHEAP " store=%s", path));
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        CHECK_OK(command_status("depin", "%s store=%s %s", settings, path, changes[i]));
        CHECK_EQUAL(ask(path, "SELECT count(*) FROM thresholds"), 2 * (i + 1));
    }
    static const char *const wells[] = {"r,energy\n0,-1\n0.3,-0.5\n0.6,0\n",
                                        "r,energy\n0,-1\n0.3,-0.6\n0.6,0\n"};
    for (size_t i = 0; i < COUNT_OF(wells); i++)
        CHECK_OK(command_status("depin", "%s store=%s potential=%s", settings, path,
                                scratch_file("well.csv", wells[i])));
    size_t runs = COUNT_OF(changes) + COUNT_OF(wells);
    CHECK_EQUAL(ask(path, "SELECT count(*) FROM thresholds"), 2 * runs);
    ask(path, "UPDATE thresholds SET f_c = 7, unconverged = 1");
    mesopin_table *t = command_result("depin", "%s store=%s", settings, path);
    CU_ASSERT(CELL(t, 0, "f_c") == 7 && has_warning(t, "did not converge") && records_in(path) == 1);
    mesopin_table_destroy(t);
}
