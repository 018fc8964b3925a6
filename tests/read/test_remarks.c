/* What stands around a table's rows must not change them, and a damaged row must not vanish. */
#include "read/result_file.h"
#include "support/cases.h"
#include "support/check.h"

enum { ROWS = 4, SEEDS = 3000 };

static const double densities[ROWS] = {2e12, 1.1e13, 3.5e13, 8e13}, forces[ROWS] = {2e14, 3.3e14, 3e15, 2.5e15};

#define PICK(state, list) (list)[random_below(state, COUNT_OF(list))]

static void add_remark(text *file, u64 *state, bool is_comment)
{
    static const char *const words[] = {"Fit",   "Model",     "Table", "force", "density",    "profile",
                                        "of",    "by",        "in",    "is",    "Smith",      "et al.",
                                        "run",   "v2",        "Eq.",   "No.",   "2016-10-03", "12/05/2020",
                                        "17:45", "pp. 10-12", "(a)",   "Fig.",  "1408.4298"};
    static const char *const frames[][2] = {{"(", ")"}, {"[", "]"}, {"(", ")"}, {"", ""}, {"", "."}, {"#", ""}};
    static const int numbers[] = {1, 2, 3, 10, 12, 100, 1000, 1973, 2016, 10000};
    text_add(file, "%s%s", is_comment ? "# " : "", is_comment && next_random(state) < 0.3 ? "" : "Results ");
    for (int count = 1 + (int)(3 * next_random(state)); count > 0; count--) {
        size_t kind = random_below(state, COUNT_OF(frames));
        if (next_random(state) < 0.5)
            text_add(file, "%s ", PICK(state, words));
        else
            text_add(file, "%s%d%s ", frames[kind][0], PICK(state, numbers), frames[kind][1]);
    }
    text_add_char(file, '\n');
}

/* The cell `damaged`, counted along the rows, is replaced. */
static text profile_file(u64 *state, size_t damaged, const char *damage, bool has_header)
{
    static const char *const headers[][2] = {
        {"density", "force"}, {"density[g/cm3]", "force[dyn/cm]"}, {"rho", "f"}};
    static const char separators[] = {',', ';', '\t', ' '};
    char separator = PICK(state, separators);
    const char *const *header = PICK(state, headers);
    text file = {0};
    for (int remarks = (int)(3 * next_random(state)); remarks > 0; remarks--)
        add_remark(&file, state, !has_header || next_random(state) < 0.7);
    if (has_header)
        text_add(&file, "%s%c%s\n", header[0], separator, header[1]);
    if (next_random(state) < 0.2)
        text_add(&file, "%s(1)%c(2)\n", has_header && next_random(state) < 0.5 ? "" : "# ", separator);
    for (size_t cell = 0; cell < 2UL * ROWS; cell++) {
        if (cell % 2 == 0 && next_random(state) < 0.15)
            add_remark(&file, state, true);
        if (cell == damaged)
            text_add(&file, "%s", damage);
        else
            text_add(&file, "%g", (cell % 2 ? forces : densities)[cell / 2]);
        text_add(&file, "%c", cell % 2 ? '\n' : separator);
    }
    return file;
}

/* Frees the file. */
static mesopin_status read_profile(text file, const char *columns, bool *is_right)
{
    saved_forces rows = {0};
    mesopin_status status = forces_read(
        (sheet_source){"profile", NULL, columns, .contents = {file.items, file.count}}, NULL, true, &rows);
    *is_right = rows.count == ROWS;
    for (size_t i = 0; i < rows.count && *is_right; i++)
        *is_right = rows.items[i].layer.density == densities[i] && rows.items[i].force == forces[i];
    if (!status && !*is_right)
        printf("\nmisread:\n%s", file.items);
    forces_free(&rows);
    free(file.items);
    return status;
}

TEST(remarks, titles_citations_dates_and_numbers_change_no_value)
{
    size_t refused = 0;
    for (u64 seed = 0, state = 1; seed < SEEDS; seed++) {
        bool is_right = false;
        mesopin_status status = read_profile(profile_file(&state, SIZE_MAX, NULL, true), NULL, &is_right);
        refused += status != MESOPIN_OK;
        CU_ASSERT(is_right || status == MESOPIN_BAD_INPUT);
    }
    printf("(%zu refused) ", refused);
    /* An uncommented title with two numbers in it cannot be told from a damaged row. */
    CHECK_NEAR((double)refused, 0, 0.05 * SEEDS);
}

TEST(remarks, a_damaged_row_is_never_dropped)
{
    static const char *const damages[] = {"#REF!", "#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#NV",  "nan",
                                          "n/a",   "?",    "-",       "error",  "1e1O",   "3.5x", "Err:502"};
    for (u64 seed = 0, state = 2; seed < SEEDS; seed++) {
        bool is_right = false, has_header = seed % 3;
        text file = profile_file(&state, seed % (2UL * ROWS), PICK(&state, damages), has_header);
        CHECK_FAILS(read_profile(file, has_header ? NULL : "1=density,2=force", &is_right), MESOPIN_BAD_INPUT,
                    "line");
    }
}

static mesopin_table *glitch_of(const char *head, const char *rows, const char *more)
{
    text file = {0};
    text_add(&file, "%s\n%s", head, rows);
    mesopin_table *t =
        command_result("glitch", "eos=bsk21 profile=%s%s", scratch_file("profile.csv", file.items), more);
    free(file.items);
    return t;
}

#define WHOLE "2e12,2e14\n1e13,3e14\n3.5e13,3e15\n8e13,2e15\n1.3e14,2e14\n"
#define SCALED "2e12,0.2\n1e13,0.3\n3.5e13,3\n8e13,2\n1.3e14,0.2\n"

TEST(remarks, a_scale_from_outside_a_heading_is_announced_and_a_bare_number_is_none)
{
    static const char *const cases[][4] = {
        {"# Fit (2016)\ndensity [g/cm3],force [dyn/cm]", WHOLE, ""},
        {"density,force [1e15 dyn/cm]", SCALED, ""},
        {"density,force [dyn/cm] [12]", WHOLE, ""},
        {"density,force x 1e15", SCALED, ""},
        {"density,force\ng/cm3,1e15 dyn/cm", SCALED, "", "as line 2 says"},
        {"# force in units of 1e15\ndensity,force", SCALED, "", "as line 1 says"},
        {"# force in 1e4 runs\ndensity,force", WHOLE, " columns=1=density[g/cm3],force=force[dyn/cm]"},
        {"density,force (2016)", WHOLE, " columns=2=force[dyn/cm]"}};
    static const char *const refused[] = {"density,force (2016)\n" WHOLE,
                                          "density,force [dyn/cm] [1000]\n" WHOLE,
                                          "# force multiplied by 1e-15\ndensity[g/cm3],force\n" SCALED};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = glitch_of(cases[i][0], cases[i][1], cases[i][2]);
        CHECK_RELATIVE(CELL(t, 0, "waiting_time"), 10.828, 1e-4);
        CHECK_EQUAL(has_note(t, cases[i][3] ? cases[i][3] : " says"), cases[i][3] != NULL);
        mesopin_table_destroy(t);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        CHECK_FAILS(command_status("glitch", "eos=sly profile=%s", scratch_file("profile.csv", refused[i])),
                    MESOPIN_BAD_INPUT, "--columns '");
}

TEST(remarks, columns_are_picked_by_position_or_by_heading)
{
    static const char *const picks[] = {"1=n_b,3=z,5=r_ws[pm]", "nB=n_b,Zcl=Z,size=r_ws[pm],Z=-",
                                        "Zcl=z,5=r_ws[pm]"};
    static const char *const wrong[][2] = {{"9=z", "another of the 5 columns"},
                                           {"Zc=z", "'Zc'"},
                                           {"3=zed", "unknown name"},
                                           {"3=z,Zcl=xi", "another of"},
                                           {"3=z,xi", "'xi'"}};
    const char *path = scratch_file("drop.dat", "nB Z Zcl xi size\n0.005 1 45 99 0.035\n0.03 1 50 99 0.024\n");
    for (size_t i = 0; i < COUNT_OF(picks); i++) {
        mesopin_table *t = command_result("zones", "zones=%s r-n=7 xi=10 e-p=-1 columns=%s", path, picks[i]);
        CU_ASSERT(CELL(t, 1, "z") == 50 && CELL(t, 1, "r_ws") == 24 && CELL(t, 1, "xi") == 10);
        mesopin_table_destroy(t);
    }
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        CHECK_FAILS(command_status("zones", "zones=%s columns=%s", path, wrong[i][0]), MESOPIN_BAD_INPUT,
                    wrong[i][1]);
}

TEST(remarks, warnings_travel_through_every_format_and_in_columns)
{
    static const char *const names[] = {"saved.txt", "saved.csv", "saved.ecsv"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *path = scratch_path(names[i]);
        CHECK_OK(command_status(
            "force",
            "vortex=flexible potential=gaussian zone=1,2,3 length=10 travel=0.5 orientations=2 output=%s",
            path));
        mesopin_table *t = command_result("glitch", "eos=sly profile=%s", path);
        CU_ASSERT(has_warning(t, "perfect crystal") && !has_note(t, "hundredfold"));
        mesopin_table_destroy(t);
    }
    static const char *const columns[][2] = {
        {"slope", "slopes above"}, {"unconverged", "not converge"}, {"never_pinned", "never pinned"}};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        char head[64];
        format_into(head, sizeof head, "density,force,%s", columns[i][0]);
        mesopin_table *t = glitch_of(head, "1e13,3e14,0\n3.5e13,3e15,0.5\n", "");
        CU_ASSERT(has_warning(t, columns[i][1]));
        mesopin_table_destroy(t);
    }
}
