/* Walks every option of every command: it changes the result, writes a file, or is said to have no effect. */
#include "base/files.h"
#include "commands/command.h"
#include "support/check.h"

#define GRID "window=2 step=0.2 orientations=3 "
#define LINE "travel=1 force-ratio=1.05 length=16 "
#define OWN_ZONE "density=3.4e13 z=50 r-ws=27 r-n=7.3 xi=6 e-p=-2.74 "
#define INPUTS "tests/data/inputs/"

/* For each option, a value that no run below has. A @ stands for a new file. */
static const char *const other_values[OPTION_COUNT] = {[OPT_LENGTH] = "100",
                                                       [OPT_RADIUS] = "0.7",
                                                       [OPT_THETA] = "33",
                                                       [OPT_PHI] = "11",
                                                       [OPT_PSI] = "77",
                                                       [OPT_REGIME] = "interstitial",
                                                       [OPT_VORTEX] = "flexible",
                                                       [OPT_PER_ORIENTATION] = "yes",
                                                       [OPT_COUNTS] = "@.npy",
                                                       [OPT_INPUT] = "published",
                                                       [OPT_AT] = "0.9",
                                                       [OPT_WINDOWS] = "3",
                                                       [OPT_STEPS] = "0.25",
                                                       [OPT_ETAS] = "0.9",
                                                       [OPT_LENGTHS] = "9",
                                                       [OPT_TRAVELS] = "0.3",
                                                       [OPT_ELEMENTS] = "0.5",
                                                       [OPT_FORCE_RATIOS] = "1.2",
                                                       [OPT_BETA] = "1",
                                                       [OPT_ZONE] = "2",
                                                       [OPT_ZONES] = (INPUTS "crust.csv"),
                                                       [OPT_NAME] = "own",
                                                       [OPT_DENSITY] = "4e13",
                                                       [OPT_Z] = "40",
                                                       [OPT_R_WS] = "30",
                                                       [OPT_R_N] = "6",
                                                       [OPT_XI] = "9",
                                                       [OPT_E_P] = "-1",
                                                       [OPT_NUCLEONS] = "1700",
                                                       [OPT_CLAMP] = "yes",
                                                       [OPT_E_P_FACTOR] = "2",
                                                       [OPT_WHERE] = "length=100",
                                                       [OPT_BAND] = "yes",
                                                       [OPT_ROUNDED] = "yes",
                                                       [OPT_EOS] = "gm1",
                                                       [OPT_COLUMNS] = "2=force[N/m]",
                                                       [OPT_MASS] = "1.5",
                                                       [OPT_CENTRAL_DENSITY] = "9e14",
                                                       [OPT_POLYTROPE_RADIUS] = "12",
                                                       [OPT_PULSAR] = "crab",
                                                       [OPT_CATALOGUE] = (INPUTS "pulsars.csv"),
                                                       [OPT_SPIN] = "50",
                                                       [OPT_SPIN_DOWN] = "-1e-12",
                                                       [OPT_FREQUENCY] = "3",
                                                       [OPT_FREQUENCY_DERIVATIVE] = "-1e-12",
                                                       [OPT_PERIOD] = "0.3",
                                                       [OPT_PERIOD_DERIVATIVE] = "1e-14",
                                                       [OPT_LARGEST_GLITCH] = "3e-4",
                                                       [OPT_FRACTIONAL_GLITCH] = "1e-6",
                                                       [OPT_PROFILE] = (INPUTS "profile.csv"),
                                                       [OPT_INTERPOLATION] = "log",
                                                       [OPT_DRIP_DENSITY] = "3e11",
                                                       [OPT_CORE_DENSITY] = "2e14",
                                                       [OPT_SUPERFLUID] = "0.9",
                                                       [OPT_COUPLED] = "0.1",
                                                       [OPT_GRAVITY] = "relativistic",
                                                       [OPT_INERTIA] = "relativistic",
                                                       [OPT_POTENTIAL] = "gaussian",
                                                       [OPT_STIFFNESS] = "30",
                                                       [OPT_TENSION_FACTOR] = "3",
                                                       [OPT_CORE] = "0.5",
                                                       [OPT_WALL] = "0.3",
                                                       [OPT_WIDTH] = "0.4",
                                                       [OPT_TRAVEL] = "0.1",
                                                       [OPT_ELEMENT] = "0.7",
                                                       [OPT_FORCE_RATIO] = "1.11",
                                                       [OPT_WINDOW] = "3",
                                                       [OPT_STEP] = "0.1",
                                                       [OPT_ETA] = "50",
                                                       [OPT_LATTICE] = "fcc",
                                                       [OPT_GRAIN] = "5",
                                                       [OPT_JITTER] = "0.1",
                                                       [OPT_SEED] = "2",
                                                       [OPT_PRESET] = "published",
                                                       [OPT_TOLERANCE] = "0.5",
                                                       [OPT_ORIENTATIONS] = "5",
                                                       [OPT_SAMPLING] = "uniform",
                                                       [OPT_REALISATIONS] = "2",
                                                       [OPT_ATLAS] = "yes",
                                                       [OPT_STORE] = "@.db",
                                                       [OPT_BACKEND] = "reference",
                                                       [OPT_THREADS] = "3",
                                                       [OPT_DEVICE] = "63",
                                                       [OPT_ISA] = "portable",
                                                       [OPT_METHOD] = "bounds",
                                                       [OPT_FORMAT] = "json",
                                                       [OPT_OUTPUT] = "@.csv",
                                                       [OPT_TABLE] = "none",
                                                       [OPT_PLOT] = "@.svg",
                                                       [OPT_SHOW] = "density,mass,length,friction",
                                                       [OPT_N_FREE] = "0.011",
                                                       [OPT_GAP] = "wap",
                                                       [OPT_DENSITIES] = "2",
                                                       [OPT_EFFECTIVE_MASS] = "3",
                                                       [OPT_MODEL] = "jones",
                                                       [OPT_VELOCITY] = "7e7",
                                                       [OPT_FRICTION] = "0.03",
                                                       [OPT_CORE_FRICTION] = "1e-3",
                                                       [OPT_LAG] = "2e-3",
                                                       [OPT_TIMES] = "3",
                                                       [OPT_SHELLS] = "9",
                                                       [OPT_RESIDUALS] = (INPUTS "pulses.csv"),
                                                       [OPT_EPOCH] = "57734.480005",
                                                       [OPT_BIN] = "4",
                                                       [OPT_PULSE_SPAN] = "2",
                                                       [OPT_TAPER] = "yes",
                                                       [OPT_DRAG] = "2",
                                                       [OPT_DRIVE] = "4",
                                                       [OPT_HOLD] = "3",
                                                       [OPT_SETTLE] = "2",
                                                       [OPT_SPAN] = "3",
                                                       [OPT_TIME_STEP] = "0.003",
                                                       [OPT_TIME_FACTORS] = "0.7"};

typedef struct {
    mesopin_status status;
    text cells, said; /* the second has the notes, and the error */
} observed;

static int overhear(const mesopin_progress *progress, void *said)
{
    text_add(said, "%s", progress->note ? progress->note : "");
    return 0;
}

static observed observe(const char *command, const char *settings, option_id id, const char *value)
{
    observed o = {0};
    mesopin_table *t = NULL;
    mesopin_options *options = options_with(settings);
    REQUIRE(!value || !option_set(options, id, value));
    mesopin_options_set_progress(options, overhear, &o.said);
    o.status = mesopin_run(command, options, &t);
    text_add(&o.said, "%s", o.status ? mesopin_last_error() : "");
    for (size_t i = 0; mesopin_table_note(t, i); i++)
        text_add(&o.said, "%s", mesopin_table_note(t, i));
    for (const mesopin_table *part = t; part; part = part == t ? t->first_part : part->next_part)
        for (const table_column *c = part->columns.items; c < part->columns.items + part->columns.count; c++)
            for (size_t row = 0; row < c->numbers.count; row++)
                text_add(&o.cells, "%a%s", c->numbers.items[row], c->texts.count ? c->texts.items[row] : "");
    mesopin_table_destroy(t);
    mesopin_options_destroy(options);
    return o;
}

typedef enum { IGNORED, DECLINED, HEEDED } response;

/* A refusal shows that the option is not ignored, but not that it works. Some run must show that too. */
static response response_to(const char *command, const char *settings, option_id id, const observed *plain)
{
    char flag[48];
    const char *value = other_values[id];
    REQUIRE(value);
    value = *value == '@' ? scratch_path(value + 1) : value;
    observed o = observe(command, settings, id, value);
    format_into(flag, sizeof flag, "--%s", option_specs[id].name);
    const char *said = text_string(&o.said);
    bool is_declined = o.status == MESOPIN_BAD_INPUT || (strstr(said, flag) && strstr(said, "no effect"));
    bool is_heeded =
        !o.status && (strcmp(text_string(&o.cells), text_string(&plain->cells)) != 0 ||
                      (option_specs[id].kind == FILE_OUT && !remove(value)) ||
                      (option_specs[id].flags & OF_MACHINE && strcmp(said, text_string(&plain->said)) != 0));
    /* No GPU has this number, so an error shows that it was looked for. */
    is_heeded |= id == OPT_DEVICE && (o.status == MESOPIN_UNAVAILABLE || strstr(said, "no device 63"));
    if (!is_heeded && !is_declined)
        printf("\n%s %s ignores %s: %s", command, settings, flag, o.status ? mesopin_last_error() : "");
    free(o.cells.items);
    free(o.said.items);
    return is_heeded ? HEEDED : is_declined ? DECLINED : IGNORED;
}

static const char *const runs[][2] = {
    {"zones", "beta=3"},
    {"zones", OWN_ZONE},
    {"map", "length=20 radius=0.5 window=4 step=0.2 theta=20"},
    {"map", "length=20 radius=0.5 window=4 step=0.2 lattice=random"},
    {"sweep", GRID "length=20 radius=0.5"},
    {"sweep", GRID "length=20 radius=0.5 lattice=random sampling=uniform"},
    {"sweep", "length=100 radius=0.5 atlas"},
    {"sweep", "length=20 radius=0.5 window=2 step=0.2 preset=published"},
    {"force", GRID "length=20 zone=3"},
    {"force", GRID OWN_ZONE "length=20"},
    {"force", LINE "vortex=flexible zone=3 orientations=3"},
    {"depin", LINE "orientations=3"},
    {"depin", LINE "theta=40 phi=152"},
    {"depin", LINE "psi=3 potential=gaussian lattice=polycrystal grain=3"},
    {"fit radius", GRID "length=20 radius=0.3:2:5"},
    {"fit radius", "input=" INPUTS "sweep.csv"},
    {"fit length", GRID "length=20,40 zone=3"},
    {"fit length", "input=published"},
    {"converge", GRID "length=20 windows=2 steps=0.2 etas=0.5"},
    {"converge", LINE "vortex=flexible orientations=3 lengths=8 travels=2 elements=1 force-ratios=1.1"},
    {"zones", "density=3.4e13 z=50 nucleons=1500 r-n=7.3 xi=6 e-p=-2.74"},
    {"sweep", "length=20 radius=0.5 window=2 step=0.2 tolerance=0.02"},
    {"force", "length=20 zone=3 orientations=2 lattice=bcc"},
    {"fit length", "input=tests/release/1.0.0/force.csv"},
    {"glitch", "eos=sly pulsar=vela"},
    {"glitch", "eos=sly profile=tests/release/1.2.0/force.csv"},
    {"map", "length=20 radius=0.5 window=2 theta=20"},
    {"zones", "zones=" INPUTS "composition.dat gap=sfb e-p=interpolate"},
    {"depin", LINE "orientations=2 drag=1 hold=1"},
    {"force", LINE "vortex=flexible zone=3 orientations=2 potential=" INPUTS "potential.csv"},
    {"drift", "length=16 drag=1 drive=3 settle=1 span=1 orientations=2"},
    {"converge", "vortex=flexible length=16 drag=1 drive=3 settle=1 span=1 orientations=2 lengths=8 "
                 "elements=1 time-factors=1"},
    {"friction", "beta=3"},
    {"friction", "model=moving zone=3 length=16 drag=1 velocity=5e7 settle=1 span=1 orientations=2"},
    {"rise", "eos=sly friction=0.01"},
    {"rise", "eos=sly friction=0.01 lag=1e-3 epoch=57734.48 residuals=" INPUTS "pulses.csv"},
    {"star", "eos=sly"},
    {"star", "eos=polytrope"},
    {"glitch", "eos=sly"},
    {"glitch", "eos=sly spin=70 spin-down=-1e-10 profile=" INPUTS "profile.csv"}};

WEIGHTED_TEST(HEAVY, options, each_has_an_effect_or_says_that_it_has_none)
{
    /* Other tests show these, which choose what is printed, need inputs of their own, or belong to commands
     * that take long. */
    bool is_ever_heeded[OPTION_COUNT] = {[OPT_FORMAT] = true,
                                         [OPT_TABLE] = true,
                                         [OPT_QUICK] = true,
                                         [OPT_RESIDUALS] = true,
                                         [OPT_EFFECTIVE_MASS] = true};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        observed plain = observe(runs[i][0], runs[i][1], 0, NULL);
        mesopin_options *given = options_with(runs[i][1]);
        CHECK_OK(plain.status);
        for (option_id id = 0; id < OPTION_COUNT; id++) {
            /* Other tests show these, which the cells cannot: the format, and which path counted. Every command
             * takes threads, so that one setting serves a sampler, and one that has no back end uses one. */
            bool is_unseen = id == OPT_FORMAT ||
                             (id == OPT_THREADS && !strstr(text_string(&plain.said), "back end")) ||
                             (id == OPT_METHOD && strstr(text_string(&plain.said), "back end") &&
                              !strstr(runs[i][1], "force-ratio"));
            if (!option_applies(id, command_named(runs[i][0])) || is_unseen ||
                (option_given(given, id) && !strcmp(option_text(given, id), other_values[id])))
                continue;
            response own = response_to(runs[i][0], runs[i][1], id, &plain);
            is_ever_heeded[id] |= own == HEEDED;
            CU_ASSERT(own != IGNORED);
        }
        mesopin_options_destroy(given);
        free(plain.cells.items);
        free(plain.said.items);
    }
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (!is_ever_heeded[id])
            printf("\nno run heeds --%s", option_specs[id].name);
    CU_ASSERT(!memchr(is_ever_heeded, false, sizeof is_ever_heeded));
}

TEST(options, what_is_not_done_as_asked_is_said)
{
    static const char *const cases[][3] = {
        {"sweep", GRID "length=20 radius=0.5 lattice=random sampling=stratified", "--sampling has no effect"},
        {"map", "length=20 radius=0.5 step=0.2 seed=4", "--seed has no effect"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        mesopin_table *t = command_result(cases[i][0], "%s", cases[i][1]);
        CU_ASSERT(has_warning(t, cases[i][2]));
        mesopin_table_destroy(t);
    }
    observed o = observe("zones", "", OPT_OUTPUT, scratch_path("zones.fits"));
    CU_ASSERT(!o.status && strstr(text_string(&o.said), "is written as text"));
    free(o.cells.items);
    free(o.said.items);
}
