#include "options/option_list.h"

#include "average/averager.h"
#include "inputs/superfluid_choice.h"
#include "models/rigid/problem.h"
#include "physics/friction.h"
#include "physics/regime.h"
#include "write/format.h"

#define IN(command) (1U << (command))
#define WITH_CRUST (IN(ZONES) | IN(FORCE) | IN(FIT_LENGTH) | IN(FRICTION_COMMAND))
#define WITH_PULSAR (IN(GLITCH) | IN(RISE))
#define WITH_STAR (IN(STAR) | WITH_PULSAR)
#define AVERAGING (IN(SWEEP) | IN(FORCE) | IN(FIT_RADIUS) | IN(FIT_LENGTH) | IN(CONVERGE))
#define WITH_GRID (AVERAGING | IN(MAP))
#define LINES_ALONE (IN(DEPIN) | IN(DRIFT) | IN(FRICTION_COMMAND))
#define COUNTING (WITH_GRID | LINES_ALONE | IN(PAPER))
#define ONE_VORTEX (IN(DEPIN) | IN(DRIFT))
#define IN_OWN_UNITS (ONE_VORTEX | IN(CONVERGE))
#define IN_ZONES (IN(FORCE) | IN(FRICTION_COMMAND))
#define FLEXING (IN_OWN_UNITS | IN_ZONES)
#define DEPINNING (IN(DEPIN) | IN(FORCE) | IN(CONVERGE))
#define LINES "flexible|moving"
#define EVERY (IN(COMMAND_COUNT) - 1)

const char *const group_headings[GROUPS] = {"What to compute",
                                            "The crust",
                                            "The star",
                                            "The pulsar",
                                            "The glitch",
                                            "The flexible vortex",
                                            "The moving vortex",
                                            "The grid and the lattice",
                                            "The average over orientations",
                                            "The machine (only --backend reference changes a result)",
                                            "Files and output"};

/* clang-format off */
const option_spec option_specs[OPTION_COUNT] = {
    [OPT_LENGTH] = {"length", LIST, OF_TASK | ABOVE, WITH_GRID | IN(GLITCH) | LINES_ALONE,
        "length L of the vortex, in R_ws", .words = "tension", .most = MAX_LENGTH},
    [OPT_THETA] = {"theta", NUMBER, OF_TASK, IN(MAP) | ONE_VORTEX,
        "polar angle of the vortex, in degrees", "0", .least = -360, .most = 360, .unit = "deg"},
    [OPT_PHI] = {"phi", NUMBER, OF_TASK, IN(MAP) | ONE_VORTEX,
        "azimuth of the vortex, in degrees", "0", .least = -360, .most = 360, .unit = "deg"},
    [OPT_PSI] = {"psi", NUMBER, OF_TASK, ONE_VORTEX,
        "direction of the driving force, from lambda toward kappa, in degrees",
        "0", .least = -360, .most = 360, .unit = "deg"},
    [OPT_REGIME] = {"regime", CHOICE, OF_TASK, IN(SWEEP) | IN(FIT_RADIUS) | IN(CONVERGE) | ONE_VORTEX,
        "whether nuclei attract or repel the vortex", "both", REGIME_NAMES "|both"},
    [OPT_VORTEX] = {"vortex", CHOICE, OF_TASK | SWEPT, IN(FORCE) | IN(CONVERGE),
        "the paper's straight vortex; one that bends under its tension; or one that also moves, which needs --drag. force takes several, with commas between",
        "rigid", "rigid|flexible|moving"},
    [OPT_PER_ORIENTATION] = {"per-orientation", SWITCH, OF_TASK, IN(SWEEP),
        "give a row for each orientation, with the parts 'quantiles' and 'averages'"},
    [OPT_COUNTS] = {"counts", FILE_OUT, OF_TASK | UNRECORDED, IN(MAP),
        "write the whole map N[kappa, lambda] as a .npy file"},
    [OPT_INPUT] = {"input", TABLE_IN, OF_TASK, IN(FIT_RADIUS) | IN(FIT_LENGTH),
        "fit a saved table: from sweep for fit radius, from force (or the word 'published') for fit length"},
    [OPT_AT] = {"at", LIST, OF_TASK | ABOVE, IN(FIT_RADIUS),
        "radii at which to give both curves, in the part 'curve'", .most = MAX_RADIUS},
    [OPT_QUICK] = {"quick", SWITCH, OF_TASK, IN(PAPER) | IN(BENCH),
        "a rough preview, several times sooner"},
    [OPT_WHERE] = {"where", WORDS, OF_TASK, WITH_PULSAR | IN(FRICTION_COMMAND) | IN(FIT_RADIUS) | IN(FIT_LENGTH),
        "pick cases of a saved result by any of its columns, as in e_p=-1,-2,gap_model=SFB"},
    [OPT_BAND] = {"band", SWITCH, OF_TASK, IN_ZONES | WITH_PULSAR,
        "give the least, the median and the greatest over the cases, apart for each model and potential"},

    [OPT_BETA] = {"beta", LIST, OF_CRUST | ABOVE, WITH_CRUST | IN(GLITCH),
        "suppression of the pairing gap; 1 and 3 are built in", .most = 1000},
    [OPT_ZONE] = {"zone", LIST, OF_CRUST | WHOLE, WITH_CRUST,
        "keep only these zones, counted from 1", .least = 1, .most = 1e6},
    [OPT_ZONES] = {"zones", TABLE_IN, OF_CRUST, WITH_CRUST,
        "your own crust, with the columns density, Z, r_ws, r_n, and unless flags give them xi and e_p"},
    [OPT_NAME] = {"name", WORDS, OF_CRUST, WITH_CRUST,
        "name of the zone given by the flags below"},
    [OPT_DENSITY] = {"density", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "the density, in g/cm3. This and the next flags describe one zone, or give a column that --zones lacks. A list is swept",
        .least = 1e6, .most = 1e16, .unit = "g/cm3"},
    [OPT_Z] = {"z", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "protons in a nucleus", .least = 1, .most = 1e4},
    [OPT_R_WS] = {"r-ws", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "Wigner-Seitz radius, in fm", .least = 1, .most = 1e4, .unit = "fm"},
    [OPT_R_N] = {"r-n", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "nuclear radius, in fm", .least = 0.01, .most = 1e3, .unit = "fm"},
    [OPT_XI] = {"xi", LIST, OF_CRUST | ZONE_VALUE | OR_TABLE, WITH_CRUST,
        "coherence length, in fm, or a table of it against the density", .least = 0.01, .most = 1e5, .unit = "fm"},
    [OPT_E_P] = {"e-p", LIST, OF_CRUST | ZONE_VALUE | OR_TABLE, WITH_CRUST,
        "pinning energy per site, in MeV, negative if nuclei attract; a table of it against the density; or a rough "
        "interpolation between the paper's ten values", .words = "interpolate", .least = -1e3, .most = 1e3, .unit = "MeV"},
    [OPT_E_P_FACTOR] = {"e-p-factor", LIST, OF_CRUST | ABOVE | SWEPT, WITH_CRUST,
        "multiplies the pinning energy, wherever that comes from", .most = 1e3},
    [OPT_N_FREE] = {"n-free", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "density of the free neutrons, in 1/fm3", .most = 0.2, .unit = "1/fm3"},
    [OPT_GAP] = {"gap", TABLE_IN, OF_CRUST, WITH_CRUST | IN(GLITCH),
        "the pairing gap, which gives xi: AWP2, AWP3, CCDK, CLS, GIPSF, MSH, SCLBL, SFB, WAP, or a table of it against k "
        "or the density; several with commas between, or all"},
    [OPT_DENSITIES] = {"densities", NUMBER, OF_CRUST | WHOLE, WITH_CRUST,
        "keep only so many rows of --zones, spread over its densities", .least = 2, .most = 1000},
    [OPT_NUCLEONS] = {"nucleons", LIST, OF_CRUST | ZONE_VALUE, WITH_CRUST,
        "nucleons in a cell, which give r_ws where it is missing", .least = 1, .most = 1e6},
    [OPT_CLAMP] = {"clamp", SWITCH, OF_CRUST, WITH_CRUST,
        "where xi < r_n take r_c = r_0, not xi - r_n + r_0"},
    [OPT_ROUNDED] = {"rounded", SWITCH, OF_CRUST, WITH_CRUST,
        "use r_c and E_eff as the paper prints them; --preset published does so too"},

    [OPT_EOS] = {"eos", TABLE_IN, OF_STAR | SWEPT, WITH_STAR,
        "gm1, sly, bsk20, bsk21, bsk22, bsk24, bsk25, bsk26, polytrope, or a table's file. glitch and rise take several"},
    [OPT_COLUMNS] = {"columns", WORDS, OF_OUTPUT, WITH_CRUST | WITH_STAR | IN(FIT_RADIUS) | IN_OWN_UNITS,
        "what a table's columns are: picked by position or heading, as in 1=n_b,6=r_ws[fm],Zcl=z, or all in order with - "
        "to skip one. Part the lists of two files with ;, and begin one with FILE: if it could be for either"},
    [OPT_MASS] = {"mass", LIST, OF_STAR | ABOVE | WORD_IS_ITEM, WITH_STAR,
        "gravitational mass, in solar masses (default 1.4)", .words = "max", .most = 10, .unit = "solMass"},
    [OPT_CENTRAL_DENSITY] = {"central-density", LIST, OF_STAR, WITH_STAR,
        "in place of --mass: in g/cm3, with all energy", .least = 1e14, .most = 1e17, .unit = "g/cm3"},
    [OPT_POLYTROPE_RADIUS] = {"polytrope-radius", NUMBER, OF_STAR, WITH_STAR,
        "radius of the Newtonian n = 1 polytrope, in km", "10", .least = 5, .most = 50, .unit = "km"},

    [OPT_PULSAR] = {"pulsar", FILE_IN, OF_PULSAR, WITH_PULSAR,
        "names with commas between (vela, crab, J0537-6910, or any in --catalogue), all, or a TEMPO .par file. "
        "It is vela unless a spin is given"},
    [OPT_CATALOGUE] = {"catalogue", TABLE_IN, OF_PULSAR, WITH_PULSAR,
        "the ATNF catalogue, as its psrcat_pkg.tar.gz or its folder; a table of glitches, such as Jodrell Bank's; or both, "
        "with a comma between"},
    [OPT_SPIN] = {"spin", NUMBER, OF_PULSAR | ABOVE, WITH_PULSAR,
        "angular velocity Omega = 2 pi nu, in rad/s and NOT in Hz", .most = 1e5, .unit = "rad/s"},
    [OPT_SPIN_DOWN] = {"spin-down", NUMBER, OF_PULSAR, IN(GLITCH),
        "d Omega / dt, in rad/s2; the sign is ignored", .least = -1, .most = 1, .unit = "rad/s2"},
    [OPT_FREQUENCY] = {"frequency", NUMBER, OF_PULSAR | ABOVE, WITH_PULSAR,
        "in place of --spin: nu = Omega / 2 pi, in Hz (F0)", .most = 2000, .unit = "Hz"},
    [OPT_FREQUENCY_DERIVATIVE] = {"frequency-derivative", NUMBER, OF_PULSAR, IN(GLITCH),
        "in place of --spin-down: d nu / dt, in Hz/s (F1)", .least = -0.1, .most = 0.1, .unit = "Hz/s"},
    [OPT_PERIOD] = {"period", NUMBER, OF_PULSAR, WITH_PULSAR,
        "in place of --spin: P = 1 / nu, in s and NOT in ms (P0)", .least = 5e-4, .most = 1e5, .unit = "s"},
    [OPT_PERIOD_DERIVATIVE] = {"period-derivative", NUMBER, OF_PULSAR, IN(GLITCH),
        "in place of --spin-down: dP / dt, in s/s (P1)", .least = -1e-3, .most = 1e-3},
    [OPT_LARGEST_GLITCH] = {"largest-glitch", NUMBER, OF_PULSAR | ABOVE, WITH_PULSAR,
        "largest glitch seen, as delta Omega in rad/s; it bounds the mass", .most = 1, .unit = "rad/s"},
    [OPT_FRACTIONAL_GLITCH] = {"fractional-glitch", NUMBER, OF_PULSAR | ABOVE, WITH_PULSAR,
        "in place of --largest-glitch: delta nu / nu, as in 3.1e-6, and NOT in units of 1e-9", .most = 1e-3},
    [OPT_PROFILE] = {"profile", TABLE_IN, OF_GLITCH, IN(GLITCH) | IN(FRICTION_COMMAND),
        "pinning profile with the columns density and force, or the paper's, for L = 5000 and beta = 3 unless set",
        "published"},
    [OPT_INTERPOLATION] = {"interpolation", CHOICE, OF_GLITCH, IN(GLITCH),
        "how the force is interpolated: linear in density, linear in its logarithm, or a monotone cubic in its logarithm",
        "linear", "linear|log|smooth"},
    [OPT_DRIP_DENSITY] = {"drip-density", NUMBER, OF_GLITCH, WITH_PULSAR,
        "where the superfluid and the force begin, in g/cm3, unless the profile begins with a zero force",
        "4e11", .least = 1e6, .most = 1e16, .unit = "g/cm3"},
    [OPT_CORE_DENSITY] = {"core-density", NUMBER, OF_GLITCH, WITH_PULSAR,
        "where the crust and the force end, in g/cm3. By default it is the edge of the equation of state, but the paper's "
        "zones and bare profiles keep their force up to 1.68e14", .least = 1e6, .most = 1e16, .unit = "g/cm3"},
    [OPT_SUPERFLUID] = {"superfluid", LIST, OF_GLITCH | ABOVE | OR_TABLE | SWEPT, WITH_PULSAR | IN_ZONES,
        "the superfluid's share of the density: a number, the free neutrons, those that flow past the nuclei, or a table of "
        "superfluid or effective_mass. By default it is what a saved result has, or else free; but glitch and rise take 0.95 "
        "for the paper's zones and bare profiles", .words = SUPERFLUID_NAMES, .most = 1},
    [OPT_COUPLED] = {"coupled", LIST, OF_GLITCH | SWEPT, IN(GLITCH),
        "Y, the share of the superfluid coupled during a glitch", "0.05", .most = 1},
    [OPT_INERTIA] = {"inertia", CHOICE, OF_GLITCH, IN(GLITCH),
        "changes the moment of inertia alone, which is inconsistent: use --gravity",
        "flat", "flat|relativistic"},
    [OPT_GRAVITY] = {"gravity", CHOICE, OF_GLITCH, IN(GLITCH),
        "relativistic corrects the inertia, the reservoir, the largest glitch, the bounds and the heating",
        "flat", "flat|relativistic"},
    [OPT_EFFECTIVE_MASS] = {"effective-mass", NUMBER, OF_GLITCH, IN(GLITCH),
        "the free neutrons' effective mass over their bare one, for reservoir_needed", "1", .least = 0.1, .most = 100},
    [OPT_MODEL] = {"model", WORDS, OF_TASK, IN(FRICTION_COMMAND),
        "epstein-baym, jones or moving; several with commas between", "epstein-baym,jones"},
    [OPT_VELOCITY] = {"velocity", LIST, OF_TASK | ABOVE, IN(FRICTION_COMMAND),
        "for the model moving: the speed of the free neutrons past the lattice, in cm/s", .most = 1e10, .unit = "cm/s"},
    [OPT_FRICTION] = {"friction", LIST, OF_TASK | OR_TABLE, IN(RISE),
        "B in the crust: a number, or a table of it against the density, such as a result of friction", .least = 1e-12, .most = MOST_FRICTION},
    [OPT_CORE_FRICTION] = {"core-friction", LIST, OF_TASK, IN(RISE),
        "B in the core; electrons give about 5e-5", "5e-5", .most = 0.5},
    [OPT_LAG] = {"lag", NUMBER, OF_TASK, IN(RISE),
        "how far the crust's superfluid is ahead at first, in rad/s; by default what gives the pulsar's largest glitch",
        .least = 1e-15, .most = 10, .unit = "rad/s"},
    [OPT_TIMES] = {"times", LIST, OF_TASK, IN(RISE),
        "times for the part curve, in s from the glitch; by default they cover the whole rise", .least = -1e12, .most = 1e12, .unit = "s"},
    [OPT_SHELLS] = {"shells", NUMBER, OF_GLITCH | WHOLE, IN(RISE),
        "shells into which the inner crust is cut", "32", .least = 4, .most = 500},
    [OPT_RESIDUALS] = {"residuals", TABLE_IN, OF_GLITCH, IN(RISE),
        "timed pulses to compare with, with the columns mjd and residual"},
    [OPT_EPOCH] = {"epoch", NUMBER, OF_GLITCH, IN(RISE),
        "the MJD at which the glitch begins", .least = 3e4, .most = 1e5},
    [OPT_BIN] = {"bin", NUMBER, OF_GLITCH, IN(RISE),
        "the pulses are averaged in bins of so many seconds", "2", .least = 1e-3, .most = 1e7, .unit = "s"},
    [OPT_PULSE_SPAN] = {"pulse-span", NUMBER, OF_GLITCH | ABOVE, IN(RISE),
        "the pulses within so many seconds of the epoch are used", "120", .most = 1e9, .unit = "s"},

    [OPT_LATTICE] = {"lattice", CHOICE, OF_GRID | SWEPT, WITH_GRID | LINES_ALONE,
        "where the nuclei are; a polycrystal is for the flexible vortex. force, friction, depin and drift take several", "bcc", LATTICE_NAMES "|polycrystal"},
    [OPT_SEED] = {"seed", NUMBER, OF_GRID | WHOLE, COUNTING,
        "seed of the orientations and the random lattice", "1", .most = 0x1p53 - 1},

    [OPT_TOLERANCE] = {"tolerance", NUMBER, OF_AVERAGE | DRAWS, AVERAGING | IN(PAPER) | LINES_ALONE,
        "relative standard error to reach", "0.05", .least = 1e-3, .most = 1},
    [OPT_ORIENTATIONS] = {"orientations", NUMBER, OF_AVERAGE | WHOLE | DRAWS, AVERAGING | IN(PAPER) | LINES_ALONE,
        "use this many, in place of --tolerance", .least = 2, .most = MAX_ORIENTATIONS},
    [OPT_ATLAS] = {"atlas", SWITCH, OF_AVERAGE, IN(SWEEP) | IN(FORCE) | IN(DEPIN) | IN(FIT_RADIUS) | IN(FIT_LENGTH),
        "interpolate in the built-in atlas, and compute only outside it", .models = "rigid|flexible"},
    [OPT_STORE] = {"store", FILE_OUT, OF_AVERAGE | UNRECORDED, COUNTING,
        "keep each orientation's result in this SQLite file, and reuse it"},

    [OPT_BACKEND] = {"backend", CHOICE, OF_MACHINE | UNRECORDED, COUNTING | IN(BENCH),
        "auto takes the CPU, and for long work a GPU beside it. reference is a plain solver, whose flexible vortices "
        "agree with the others' only on average", "auto", BACKEND_NAMES},
    [OPT_THREADS] = {"threads", NUMBER, OF_MACHINE | WHOLE | UNRECORDED, EVERY,
        "by default OMP_NUM_THREADS, or else one for each core that may be used, and at most SLURM_CPUS_PER_TASK", .least = 1, .most = 4096},
    [OPT_DEVICE] = {"device", LIST, OF_MACHINE | WHOLE | UNRECORDED, COUNTING | IN(BENCH),
        "GPUs to use, numbered as by selftest", .most = 63},
    [OPT_ISA] = {"isa", CHOICE, OF_MACHINE | UNRECORDED, COUNTING | IN(BENCH),
        "instruction set of the cpu back end; auto avoids AVX-512 before Ice Lake, where it is slower", "auto", ISA_NAMES},

    [OPT_FORMAT] = {"format", CHOICE, OF_OUTPUT | UNRECORDED, EVERY,
        "by default from the ending of --output, else table", .words = FORMAT_NAMES},
    [OPT_OUTPUT] = {"output", FILE_OUT, OF_OUTPUT | UNRECORDED, EVERY,
        "write here (.gz compresses); for paper, a folder"},
    [OPT_TABLE] = {"table", WORDS, OF_OUTPUT | UNRECORDED, IN(SWEEP) | IN(FIT_RADIUS) | IN(FIT_LENGTH) | WITH_STAR | ONE_VORTEX | IN_ZONES,
        "give this part of the result alone"},
    [OPT_SHOW] = {"show", WORDS, OF_OUTPUT | UNRECORDED, EVERY & ~IN(PAPER),
        "the columns to give, with commas between; all gives every one on a terminal too"},
    [OPT_PLOT] = {"plot", FILE_OUT, OF_OUTPUT | UNRECORDED, WITH_GRID | WITH_STAR | LINES_ALONE | IN(BENCH),
        "draw a figure: .png, .svg or .pdf"},

#define OPTION(id, ...) [OPT_##id] = {__VA_ARGS__},
#include "models/declarations.h"
};
/* clang-format on */
