/* Runs the other commands with the paper's settings. They share one store, so nothing is computed twice. */
#include "base/files.h"
#include "commands/command.h"
#include "physics/published.h"
#include "reports/paper_tables.h"
#include "write/plot.h"

#include <errno.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>

#define QUICK_ORIENTATIONS "8"
#define SMALL_RADII "radius=0.204,0.289,0.313,0.504,0.531,0.555,0.591,1.49"
#define TABLE_RADII SMALL_RADII ",2.514,8.08"
#define CURVES "length=" PUBLISHED_CURVE_LENGTHS " " TABLE_RADII
#define BETWEEN_ZONES ",1,4.5" /* errors as small as ours would let the fit swing in these gaps */
#define FORCES "beta=1,3 rounded=yes length=" PUBLISHED_LENGTHS
#define PRESET "preset=published "
#define QUICK_GRIDS "windows=4,8,16 steps=0.1,0.02,0.005 "
#define QUICK_FORCES "zone=1:4:4 length=100,500,1000"

/* Settings are name=value with spaces between. */
typedef struct {
    command_id command;
    const char *settings, *quick_settings;
    comparison *compare;
    const char *table, *figure, *caption;
    artist *draw; /* of the comparison, if it has a figure of its own */
} paper_item;

/* clang-format off */
static const paper_item items[] = {
    {ZONES, "", "", compare_zones, "table2", NULL, "table 2"},
    {MAP, "length=200 radius=0.204 step=0.1", "", NULL, NULL, "map_aligned", "the count for an aligned vortex"},
    {MAP, "length=200 radius=0.204 step=0.1 theta=39.555 phi=151.962", "", NULL, NULL, "map_oblique",
     "the count for an oblique vortex"},
    {SWEEP, "length=200 radius=0.204 regime=nuclear step=0.05 sampling=uniform per-orientation=yes orientations=20000",
     "orientations=6000", NULL, NULL, "orientations", "the force over the sphere, at step 0.05"},
    {CONVERGE, "regime=interstitial radius=0.289,0.313", QUICK_GRIDS "radius=0.313", NULL, "convergence_interstitial",
     "convergence_interstitial", "the force against window, step and eta, in zones 1 and 2 at beta = 1"},
    {CONVERGE, "regime=nuclear radius=0.204,0.531,2.514", QUICK_GRIDS "radius=0.531", NULL, "convergence_nuclear",
     "convergence_nuclear", "the force against window, step and eta, in zones 3 to 5 at beta = 1"},
    {FORCE, FORCES, "", compare_forces, "table3_defaults", "force_defaults", "table 3, defaults", draw_compared_forces},
    {FORCE, PRESET FORCES, QUICK_FORCES, compare_forces, "table3_preset", "force_preset", "table 3, preset", draw_compared_forces},
    {FIT_RADIUS, CURVES BETWEEN_ZONES, "", compare_curves, "table4_defaults", "fit_radius_defaults", "table 4, defaults"},
    {FIT_RADIUS, PRESET CURVES, "length=1000 " SMALL_RADII, compare_curves, "table4_preset", "fit_radius_preset",
     "table 4, preset"},
    {FIT_LENGTH, FORCES, "", compare_lengths, "table5_defaults", "tension_defaults", "table 5, defaults",
     draw_compared_lengths},
    {FIT_LENGTH, PRESET FORCES, QUICK_FORCES, compare_lengths, "table5_preset", "tension_preset", "table 5, preset",
     draw_compared_lengths},
    {FIT_LENGTH, "input=published", "", compare_lengths, "table5_refit", NULL, "table 5, from the published table 3"},
    {FORCE, "beta=1,3 rounded=yes length=100 lattice=random realisations=4", "", NULL, "random", "random",
     "forces in a random lattice"},
    {GLITCH, "eos=gm1 mass=1.3,1.4", "", NULL, "glitch", "lag", "the critical lag, with the published profile"},
};
/* clang-format on */

typedef struct {
    const mesopin_options *options;
    const char *folder, *format;
    bool draws;
    mesopin_table *index;
} paper;

/* Settings that fix the orientations, or need none, replace what the user chose for the average. */
static mesopin_status apply(mesopin_options *own, const char *settings)
{
    bool reads = strstr(settings, "input="),
         replaces = reads || strstr(settings, PRESET) || strstr(settings, "orientations=");
    mesopin_status status = MESOPIN_OK;
    for (option_id id = 0; replaces && id < OPTION_COUNT && !status; id++)
        if (option_specs[id].flags & (reads ? OF_GRID | OF_AVERAGE : OF_AVERAGE))
            status = option_set(own, id, NULL);
    return status ? status : options_apply(own, settings);
}

static mesopin_status compute(const paper *p, const paper_item *item, engine *e, mesopin_table **ours)
{
    mesopin_options *own = options_for(p->options, item->command);
    bool quick = option_is_on(p->options, OPT_QUICK);
    mesopin_status status = own ? MESOPIN_OK : no_memory();
    if (!status && quick && option_applies(OPT_ORIENTATIONS, item->command))
        status = option_set(own, OPT_ORIENTATIONS, QUICK_ORIENTATIONS);
    if (!status && (item->command == MAP || strstr(item->settings, PRESET)))
        status = option_set(own, OPT_SEED, NULL);
    status = status ? status : apply(own, item->settings);
    status = status ? status : apply(own, quick ? item->quick_settings : "");
    if (!status)
        return command_run_within(item->command, own, e, ours);
    mesopin_options_destroy(own);
    return status;
}

static mesopin_status save(const paper *p, const paper_item *item, const mesopin_table *table, bool as_figure,
                           const char *agreement)
{
    char name[64], path[PATH_MAX];
    const char *ending = as_figure ? "png" : !strcmp(p->format, "table") ? "txt" : p->format;
    format_into(name, sizeof name, "%s.%s", as_figure ? item->figure : item->table, ending);
    format_into(path, sizeof path, "%s/%s", p->folder, name);
    TABLE_PUT(p->index, {COL_FILE, .text = name}, {COL_SHOWS, .text = item->caption},
              {COL_AGREEMENT, .text = agreement});
    return as_figure ? draw_to_file(item->draw ? item->draw : command_specs[item->command].draw, table, path)
                     : mesopin_table_write(table, p->format, path);
}

static mesopin_status make_item(const paper *p, const paper_item *item, engine *e)
{
    mesopin_table *ours = NULL, *beside = NULL;
    verdict said = {""};
    mesopin_status status = engine_tell(e, 0, item->caption, NULL);
    e->cost_done = 0;
    status = status ? status : compute(p, item, e, &ours);
    if (!status && item->compare) {
        beside = item->compare(ours, &said);
        table_prefer_numbers(beside, COL_ZONE);
        table_copy_settings(beside, ours);
        table_copy_notes(beside, ours);
        table_note(beside, "%s", said.words);
        status = table_check(beside);
    }
    if (!status && item->table)
        status = save(p, item, beside ? beside : ours, false, said.words);
    if (!status && item->figure && p->draws)
        status = save(p, item, item->draw ? beside : ours, true, "");
    mesopin_table_destroy(ours);
    mesopin_table_destroy(beside);
    return status;
}

static mesopin_status prepare_folder(const char *folder, engine *e)
{
    char path[PATH_MAX];
    for (const char *end = folder; *end;) {
        end += 1 + strcspn(end + 1, "/");
        format_into(path, sizeof path, "%.*s", (int)(end - folder), folder);
        if (mkdir(path, 0777) && !file_exists(path))
            return bad_input("cannot make the folder %s: %s. Give --output another", path, strerror(errno));
    }
    format_into(path, sizeof path, "%s/records.db", folder);
    mesopin_status status = file_check_writable(path);
    return status || e->kept ? status : store_open(path, engine_monitor(e), &e->kept);
}

mesopin_status run_paper(mesopin_options *options, engine *e, mesopin_table **result)
{
    const char *format = option_text(options, OPT_FORMAT);
    paper p = {options, option_text(options, OPT_OUTPUT), format ? format : "csv", !plot_check("figure.png"),
               *result = table_create("paper")};
    if (!p.draws)
        table_note(p.index, "no figures were drawn: %s", mesopin_last_error());
    mesopin_status status = options_exclude(options, OPT_TOLERANCE, OPT_ORIENTATIONS);
    if (!status && option_is_on(options, OPT_QUICK)) {
        status = options_refuse(options, DRAWS, "with --quick");
        table_note(p.index, "a preview: the defaults have only " QUICK_ORIENTATIONS
                            " orientations, and the preset leaves "
                            "out zone 5 and lengths above 1000");
    }
    status = status ? status : engine_check_choice(e, &rigid_model);
    status = status ? status : prepare_folder(p.folder, e);
    for (size_t i = 0; i < COUNT_OF(items) && !status; i++)
        status = make_item(&p, &items[i], e);
    return status;
}
