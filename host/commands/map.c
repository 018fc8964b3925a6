#include "commands/command.h"
#include "write/npy.h"

/* A finer map is drawn from every second point, or third, and so on. Extremes get one mark in each square of
 * this many to a side. */
enum { MOST_PIXELS = 641, MARKS_ACROSS = 48 };

static mesopin_status make_map(const backend_choice *choice, const scene *s, const query *q,
                               const monitor *watcher, i32 **counts)
{
    size_t points = (size_t)scene_points(s);
    *counts = malloc(points * points * sizeof **counts);
    return *counts ? whole_map(choice, s, q, watcher, *counts) : no_memory();
}

/* A plateau would vanish under its marks, and shows well enough by its colour. */
static void mark_extreme(figure *picture, const scene *s, const i32 *counts, double extreme, bool is_maximum)
{
    enum { SQUARES = MARKS_ACROSS * MARKS_ACROSS };
    i64 points = scene_points(s), places[SQUARES] = {0}, marks = 0;
    for (i64 i = 0; i < points * points; i++) {
        if (counts[i] != extreme)
            continue;
        i64 *place =
            &places[i / points * MARKS_ACROSS / points * MARKS_ACROSS + i % points * MARKS_ACROSS / points];
        marks += !*place;
        *place = *place ? *place : i + 1;
    }
    char label[64];
    format_into(label, sizeof label, "%s, N = %g", is_maximum ? "maxima" : "minima", extreme);
    figure_trace(picture, is_maximum ? RINGS : CROSSES, is_maximum ? RED : SKY, label);
    /* Where they are everywhere, a part of them shows it, and leaves the map to be seen. */
    for (i64 i = 0, seen = 0, spacing = (marks * 8 / SQUARES) | 1; i < SQUARES; i++) {
        i64 column = (places[i] - 1) % points, row = (places[i] - 1) / points;
        if (places[i] && seen++ % spacing == 0)
            figure_point(picture, (double)column * s->step - s->window / 2,
                         (double)row * s->step - s->window / 2, 0);
    }
}

/* The table has no map, so it is counted again. */
mesopin_status draw_map(const mesopin_table *table, figure *picture)
{
    int kind = word_index(LATTICE_NAMES, table_setting_text(table, "lattice"));
    const scene s = {table_setting_number(table, "window"), table_setting_number(table, "step"), 0,
                     (lattice_kind)kind};
    const query q = {table_number(table, 0, COL_LENGTH), table_number(table, 0, COL_RADIUS),
                     table_number(table, 0, COL_THETA), table_number(table, 0, COL_PHI),
                     kind == LATTICE_RANDOM ? (u64)fmin(fmax(table_setting_number(table, "seed"), 0), 0x1p53)
                                            : 0};
    if (kind < 0 || !(s.step >= option_specs[OPT_STEP].least && s.window <= option_specs[OPT_WINDOW].most) ||
        scene_check(&s) || query_check(&s, &q))
        return bad_input("the table lacks the settings or the columns of a map, so it cannot be drawn");
    figure_panel(
        picture,
        (panel_axes){LABEL(COL_LAMBDA), LABEL(COL_KAPPA), .colour_label = "captured nuclei N", .square = true},
        "L = %g, r_c = %g, θ = %g°, φ = %g°", q.length, q.radius, q.theta, q.phi);
    figure_trace(picture, IMAGE, 0, "");
    i32 *counts = NULL, points = scene_points(&s), stride = (points + MOST_PIXELS - 1) / MOST_PIXELS;
    mesopin_status status = make_map(&(backend_choice){0}, &s, &q, NULL, &counts);
    for (i32 j = 0; j < points && !status; j += stride)
        for (i32 i = 0; i < points; i += stride)
            figure_point(picture, i * s.step - s.window / 2, j * s.step - s.window / 2,
                         counts[(i64)j * points + i]);
    if (!status) {
        mark_extreme(picture, &s, counts, table_number(table, 0, COL_N_MAX), true);
        mark_extreme(picture, &s, counts, table_number(table, 0, COL_N_MIN), false);
    }
    free(counts);
    return status;
}

static mesopin_status write_counts(engine *e, const scene *s, const query *q, const char *path)
{
    i32 *counts = NULL;
    const monitor watcher = engine_monitor(e);
    mesopin_status status =
        e->choice.kind >= BACKEND_CUDA
            ? engine_warn(e, "a GPU keeps no whole map, so that of --counts is computed on the CPU")
            : MESOPIN_OK;
    status = status ? status : make_map(&e->choice, s, q, &watcher, &counts);
    status = status ? status : npy_write(path, counts, (size_t)scene_points(s));
    free(counts);
    return status;
}

mesopin_status run_map(mesopin_options *options, engine *e, mesopin_table **result)
{
    scene s;
    const query q = {option_number(options, OPT_LENGTH), option_number(options, OPT_RADIUS),
                     option_number(options, OPT_THETA), option_number(options, OPT_PHI),
                     lattice_seed_from(options)};
    count_record r;
    mesopin_status status = option_single(options, OPT_LENGTH);
    status = status ? status : option_single(options, OPT_RADIUS);
    status = status ? status : scene_from(options, &s);
    status = status ? status : query_check(&s, &q);
    if (!status && e->choice.method == METHOD_BOUNDS)
        status = engine_warn(e, "--method bounds has no effect on map, whose exact mean needs the sweep");
    status = status ? status : engine_check_choice(e, &rigid_model);
    status = status ? status : engine_count(e, &rigid_model, &(batch){&s, &q, &r, 1});
    if (!status && option_given(options, OPT_COUNTS))
        status = write_counts(e, &s, &q, option_text(options, OPT_COUNTS));
    if (status)
        return status;
    *result = table_create("map");
    TABLE_PUT(*result, {COL_LENGTH, q.length}, {COL_RADIUS, q.radius}, {COL_THETA, q.theta}, {COL_PHI, q.phi},
              {COL_N_MEAN, r.mean}, {COL_N_MAX, r.max.count}, {COL_POINTS_MAX, (double)r.max.points},
              {COL_CLUSTERS_MAX, r.max.clusters}, {COL_N_MIN, r.min.count},
              {COL_POINTS_MIN, (double)r.min.points}, {COL_CLUSTERS_MIN, r.min.clusters},
              {COL_F_TILDE_NUCLEAR, record_quantity(&r, NUCLEAR, F_TILDE, q.length, s.window)},
              {COL_F_TILDE_INTERSTITIAL, record_quantity(&r, INTERSTITIAL, F_TILDE, q.length, s.window)},
              {COL_CHAINED_MAX, r.max.chained}, {COL_CHAINED_MIN, r.min.chained});
    for (regime pinning = 0; pinning < REGIMES; pinning++)
        if (record_quantity(&r, pinning, CHAINED, q.length, s.window) > 0)
            table_warn(*result, "the clusters chain across the window, so the window sets f_tilde_%s",
                       regime_name(pinning));
    return MESOPIN_OK;
}
