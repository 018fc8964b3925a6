#include "commands/command.h"
#include "commands/settings.h"
#include "io/files.h"

/* A finer map is drawn from every second point, or third, and so on. */
enum { MOST_PIXELS = 641 };

typedef struct {
    scene setting;
    query asked;
} map_subject;

static mesopin_status whole_map(const map_subject *map, i32 **counts)
{
    size_t points = (size_t)scene_points(&map->setting);
    *counts = malloc(points * points * sizeof **counts);
    return *counts ? cpu_map(&map->setting, &map->asked, *counts) : no_memory();
}

static mesopin_status draw_map(const mesopin_table *table, figure *picture)
{
    const map_subject *map = table->subject;
    const scene *s = &map->setting;
    char title[128];
    format_into(title, sizeof title, "L = %g, r_c = %g, θ = %g°, φ = %g°", map->asked.length, map->asked.radius,
                map->asked.theta, map->asked.phi);
    figure_panel(picture, (panel){title, "λ [R_{ws}]", "κ [R_{ws}]", .colour_label = "captured nuclei N",
                                  .square = true});
    figure_series(picture, IMAGE, 0, NULL);
    i32 *counts = NULL, points = scene_points(s), stride = (points + MOST_PIXELS - 1) / MOST_PIXELS;
    mesopin_status status = whole_map(map, &counts);
    for (i32 j = 0; j < points && !status; j += stride)
        for (i32 i = 0; i < points; i += stride)
            figure_point(picture, i * s->step - s->window / 2, j * s->step - s->window / 2,
                         counts[(i64)j * points + i]);
    free(counts);
    return status;
}

static mesopin_status write_counts(const map_subject *map, const char *path)
{
    i32 *counts = NULL;
    mesopin_status status = whole_map(map, &counts);
    status = status ? status : file_write_npy(path, counts, (size_t)scene_points(&map->setting));
    free(counts);
    return status;
}

mesopin_status run_map(mesopin_options *options, engine *e, mesopin_table **result)
{
    map_subject map = {.asked = {option_number(options, OPT_LENGTH), option_number(options, OPT_RADIUS),
                                 option_number(options, OPT_THETA), option_number(options, OPT_PHI),
                                 lattice_seed_from(options), false}};
    const query *q = &map.asked;
    mesopin_record r;
    mesopin_status status = option_single(options, OPT_LENGTH);
    status = status ? status : option_single(options, OPT_RADIUS);
    status = status ? status : scene_from(options, &map.setting);
    status = status ? status : query_check(&map.setting, q);
    status = status ? status : engine_count(e, &(batch){&map.setting, q, &r, 1});
    if (!status && option_given(options, OPT_COUNTS))
        status = write_counts(&map, option_text(options, OPT_COUNTS));
    if (status)
        return status;
    *result =
        table_create("map", "length, radius, theta[deg], phi[deg], n_mean, n_max#, points_max#, clusters_max#, "
                            "n_min#, points_min#, clusters_min#, f_tilde_nuclear, f_tilde_interstitial");
    TABLE_ROW(*result, NULL, q->length, q->radius, q->theta, q->phi, r.mean, r.max.count, (double)r.max.points,
              r.max.clusters, r.min.count, (double)r.min.points, r.min.clusters,
              record_quantity(&r, NUCLEAR, F_TILDE, q->length, map.setting.window),
              record_quantity(&r, INTERSTITIAL, F_TILDE, q->length, map.setting.window));
    table_set_artist(*result, draw_map, &map, sizeof map);
    return MESOPIN_OK;
}
