/* Calls every function of its release, and fails at the first surprise. */
#include "mesopin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void expect(int holds, int line)
{
    if (holds)
        return;
    fprintf(stderr, "line %d: %s\n", line, mesopin_last_error());
    exit(EXIT_FAILURE);
}
#define EXPECT(claim) expect((claim) != 0, __LINE__)

static int stop(const mesopin_progress *progress, void *calls)
{
    EXPECT(progress->size >= sizeof *progress && progress->fraction <= 1 && !progress->provisional);
    EXPECT(!progress->is_warning);
    return ++*(int *)calls;
}

static void use_table(const mesopin_table *table)
{
    EXPECT(!strcmp(mesopin_table_name(table), "glitches") && mesopin_table_rows(table) == 2);
    EXPECT(!mesopin_table_column_name(table, mesopin_table_columns(table)));
    EXPECT(!strcmp(mesopin_table_column_unit(table, "mass"), "solMass"));
    EXPECT(mesopin_table_column_type(table, "mass") == MESOPIN_REAL && !mesopin_table_text(table, 9, "mass"));
    EXPECT(mesopin_table_number(table, 1, "mass") > 1.599 && mesopin_table_number(table, 1, "mass") < 1.601);
    EXPECT(mesopin_table_part(table, "lag") && mesopin_table_part_at(table, 0));
    EXPECT(!strcmp(mesopin_table_setting_name(table, 0), "version"));
    EXPECT(!strcmp(mesopin_table_setting_value(table, 0), mesopin_version()) && !mesopin_table_note(table, 99));
    char *text = NULL;
    EXPECT(!mesopin_table_format(table, "csv", &text) && strstr(text, "waiting_time"));
    mesopin_text_destroy(text);
    EXPECT(!mesopin_table_write(table, NULL, "glitch.json") && !mesopin_table_plot(table, "glitch.png"));
}

static void use_plan(const mesopin_options *options)
{
    enum { POINTS = 31 };
    mesopin_plan *plan = NULL;
    mesopin_record records[2];
    const double theta[] = {10, 30}, phi[] = {5, 70};
    int32_t counts[POINTS * POINTS];
    int64_t points = 0;
    EXPECT(!mesopin_plan_create(options, &plan) && mesopin_plan_points(plan) == POINTS);
    EXPECT(!mesopin_plan_count(plan, 100, 0.6, theta, phi, 2, records, sizeof *records));
    EXPECT(!mesopin_plan_map(plan, 100, 0.6, theta[1], phi[1], counts, sizeof counts / sizeof *counts));
    for (int i = 0; i < POINTS * POINTS; i++)
        points += counts[i] == records[1].min.count;
    EXPECT(points > 0 && points == records[1].min.points);
    printf("%.9g %d %d %d %d\n", records[1].mean, records[1].max.count, records[1].max.clusters,
           records[1].min.count, records[1].min.chained);
    mesopin_plan_destroy(plan);
}

static void use_own_table(mesopin_options *star)
{
    mesopin_table *own = mesopin_table_create("own"), *part = mesopin_table_create("names"), *result = NULL;
    EXPECT(!mesopin_table_add_numbers(own, "density", "g/cm3", MESOPIN_REAL, (double[]){1e12, 1e13, 1e14}, 3));
    EXPECT(!mesopin_table_add_numbers(own, "force", "dyn/cm", MESOPIN_REAL, (double[]){1e14, 2e15, 5e14}, 3));
    EXPECT(!mesopin_table_add_texts(part, "zone", (const char *[]){"a", "b"}, 2));
    EXPECT(!mesopin_table_add_part(own, part, 1) && mesopin_table_is_shown(mesopin_table_part(own, "names")));
    EXPECT(!mesopin_table_add_setting(own, "by", "hand") && !mesopin_table_add_note(own, "invented"));
    EXPECT(!mesopin_table_note_casts_doubt(own, 0) && mesopin_table_column_meaning(own, "force"));
    EXPECT(!mesopin_options_set_table(star, "profile", own) && !mesopin_run("glitch", star, &result));
    printf("%.3g\n", mesopin_table_numbers(result, "lag_max")[1]);
    char *figure = NULL;
    EXPECT(!mesopin_table_figure(result, &figure) && strstr(figure, "panels"));
    mesopin_text_destroy(figure);
    mesopin_table_destroy(result);
    mesopin_table_destroy(part);
    mesopin_table_destroy(own);
}

static void use_descriptions(void)
{
    mesopin_table *options = NULL, *columns = NULL;
    EXPECT(!mesopin_options_describe("depin", &options) && mesopin_table_text(options, 0, "help"));
    EXPECT(!mesopin_columns_describe(&columns) && mesopin_table_text(columns, 0, "meaning"));
    mesopin_table_destroy(options);
    mesopin_table_destroy(columns);
}

int main(void)
{
    mesopin_options *star = mesopin_options_create(), *grid = mesopin_options_create();
    mesopin_table *table = NULL;
    EXPECT(!mesopin_options_set(star, "eos", "sly"));
    EXPECT(!mesopin_options_set_list(star, "mass", (const double[]){1.2, 1.6}, 2));
    EXPECT(!mesopin_run("glitch", star, &table));
    use_table(table);
    mesopin_table_destroy(table);
    use_own_table(star);
    use_descriptions();

    EXPECT(!mesopin_options_set_number(grid, "window", 3) && !mesopin_options_set_number(grid, "step", 0.1));
    EXPECT(mesopin_options_set_number(grid, "step", 0) == MESOPIN_BAD_INPUT);
    use_plan(grid);
    int calls = 0;
    mesopin_options_set_progress(grid, stop, &calls);
    EXPECT(mesopin_run("force", grid, &table) == MESOPIN_CANCELLED && calls > 0 && !table);
    mesopin_options_destroy(star);
    mesopin_options_destroy(grid);
    return EXIT_SUCCESS;
}
