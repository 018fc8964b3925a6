#include "support/check.h"
#include "table/table.h"

TEST(tables, a_cell_in_the_wrong_column_fails)
{
    const table_cell second_rows[][2] = {{{COL_MASS, 2}, {COL_STAR_RADIUS, 11}},
                                         {{COL_MASS, 2}, {COL_RADIUS, 11}},
                                         {{COL_MASS, 2}, {COL_MASS, 11}},
                                         {{COL_MASS, 2}, {COL_DENSITY, 11}},
                                         {{COL_MASS, .text = "2"}, {COL_STAR_RADIUS, 11}}};
    for (size_t i = 0; i < COUNT_OF(second_rows); i++) {
        mesopin_table *t = table_create("stars");
        TABLE_PUT(t, {COL_STAR_RADIUS, 12}, {COL_MASS, 1});
        table_put(t, second_rows[i], 2);
        CHECK_FAILS(table_check(t), i ? MESOPIN_NO_SOLUTION : MESOPIN_OK, i ? "wrong column" : NULL);
        CU_ASSERT(i || (CELL(t, 1, "radius") == 11 && CELL(t, 1, "mass") == 2));
        mesopin_table_destroy(t);
    }
}

TEST(tables, every_column_is_declared_once_with_a_meaning)
{
    for (const column_spec *c = column_specs + 1; c < column_specs + COLUMN_COUNT; c++)
        CU_ASSERT(c->meaning[0] && column_meaning(c->name, c->unit, c->type) == c->meaning);
}

TEST(tables, one_in_memory_is_read_as_a_file_is)
{
    mesopin_table *crust = mesopin_table_create(NULL), *zones = NULL;
    CHECK_OK(mesopin_table_add_texts(crust, "zone", (const char *[]){"thin", "dense"}, 2));
    CHECK_OK(
        mesopin_table_add_numbers(crust, "rho", "kg/m3", MESOPIN_REAL, (const double[]){1.5e15, 3.4e16}, 2));
    CHECK_OK(mesopin_table_add_numbers(crust, "r_ws", NULL, MESOPIN_INTEGER, (const double[]){44, 27}, 2));
    CHECK_FAILS(mesopin_table_add_numbers(crust, "xi", NULL, MESOPIN_REAL, (const double[]){9}, 1),
                MESOPIN_BAD_INPUT, "equally long");
    mesopin_options *options = options_with("z=50 r-n=7 xi=12 e-p=-1");
    CHECK_FAILS(mesopin_options_set_table(options, "length", crust), MESOPIN_BAD_INPUT, "takes no table");
    CHECK_OK(mesopin_options_set_table(options, "zones", crust));
    mesopin_table_destroy(crust);
    CHECK_OK(mesopin_run("zones", options, &zones));
    CHECK_RELATIVE(CELL(zones, 1, "density"), 3.4e13, 1e-12);
    CU_ASSERT(CELL(zones, 1, "r_ws") == 27 && !strcmp(mesopin_table_text(zones, 1, "zone"), "dense"));
    mesopin_table_destroy(zones);
    mesopin_options_destroy(options);
}
