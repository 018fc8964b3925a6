/* The default step against a quarter of it, on the same vortices. */
#include "engine/opener.h"
#include "inputs/crust.h"
#include "models/flexible/flexible.h"
#include "models/line/study.h"
#include "models/moving/moving.h"
#include "options/stages.h"
#include "support/check.h"

enum { MOST_VORTICES = 64 };

/* For the line in hand. */
static int vortices;

static const line_choice usual = {.setting = {LATTICE_BCC, 0, 0, 8, 0, 1.02},
                                  .tension_factor = PAPER_TENSION_FACTOR};

static void solve(const model *kind, const line_setting *s, const line_query *queries, void *records)
{
    backend *cores = NULL;
    REQUIRE(!backend_open(kind, &(backend_choice){BACKEND_CPU, .threads = available_cores()}, &cores) &&
            !cores->count(cores, &(batch){s, queries, records, (size_t)vortices}, NULL));
    backend_close(cores);
}

static void check_pairs(moving_record found[2][MOST_VORTICES], line_quantity which)
{
    double mean = 0, change = 0, squares = 0;
    for (int i = 0; i < vortices; i++) {
        double own = found[0][i].values[which] - found[1][i].values[which];
        mean += found[1][i].values[which] / vortices, change += own / vortices, squares += own * own / vortices;
    }
    double error = sqrt((squares - change * change) / (vortices - 1));
    printf(" %+5.1f ± %3.1f", 100 * change / mean, 100 * error / mean);
    /* Among 66 changes, chance alone takes some beyond two errors. */
    CHECK_NEAR(change, 0, fmax(0.03 * mean, 3 * error));
}

/* The drive is 1.3 times the mean static force, so most vortices keep moving. */
static void check_line(const char *name, const line_setting *s, line_query line)
{
    static line_query still[MOST_VORTICES], queries[MOST_VORTICES];
    static line_record forces[MOST_VORTICES];
    static moving_record found[2][MOST_VORTICES];
    double typical = 0;
    /* The softest line is pinned so weakly that it costs more than all others together. */
    vortices = line.stiffness < 10 ? MOST_VORTICES / 4 : MOST_VORTICES;
    /* The shortest line that has the usual elements. */
    line.motion.asks = THRESHOLDS;
    line.length = LEAST_MOVING_ELEMENTS * line_element(s, &line);
    line.motion.asks = STATIC_FORCE;
    for (int i = 0; i < vortices; i++) {
        still[i] = line;
        line_aim(s, &still[i],
                 (vortex_draw){acos(((double)i + 0.5) / vortices) * 180 / M_PI,
                               fmod(137.508 * (double)(i + 1), 360), 1, (u64)i});
    }
    solve(&flexible_model, s, still, forces);
    for (int i = 0; i < vortices; i++)
        typical += forces[i].force / vortices;
    for (int trial = 0; trial < 4; trial++) {
        double drag = trial / 2 ? 0.03 : 0.1;
        for (int fine = 0; fine < 2; fine++) {
            for (int i = 0; i < vortices; i++) {
                queries[i] = still[i];
                queries[i].motion =
                    (line_motion){trial % 2 ? DRIFTING : THRESHOLDS, drag, trial % 2 ? 1.3 * typical : 0,
                                  .typical = typical, .step_factor = fine ? 0.25 : 1};
                moving_choose_times(s, &queries[i], forces[i].force);
            }
            solve(&moving_model, s, queries, found[fine]);
        }
        if (trial % 2 == 0) {
            printf("\n    %-18s R = %-4g f_c, f_repin and B move by, in %%:", name, drag);
            check_pairs(found, THRESHOLD);
        }
        check_pairs(found, trial % 2 ? FRICTION : REPINNING);
        fflush(stdout);
    }
}

WEIGHTED_TEST(ON_REQUEST, step_validation, a_quarter_of_the_step_changes_little_in_any_zone)
{
    zone_array zones = {0};
    mesopin_options *options = options_with("beta=1,3");
    crust_choice crust;
    REQUIRE(!crust_choice_from(options, &crust) && !crust_read(&crust, &zones, NULL) && zones.count == 10);
    for (const zone *z = array_end(&zones); z-- > zones.items;) {
        char name[64];
        format_into(name, sizeof name, "beta %g, zone %s,", z->beta, z->name);
        check_line(name, &usual.setting, line_query_of_zone(&usual, z, 0, SHAPE_PAPER));
    }
    check_line("Gaussian, random,", &(line_setting){LATTICE_RANDOM, 0, 0, 8, 0, 1.02},
               (line_query){0, 130, SHAPE_GAUSSIAN, NUCLEAR, {0.25}});
    free(zones.items);
    mesopin_options_destroy(options);
}
