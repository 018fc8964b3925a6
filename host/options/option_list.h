/* Every option, declared once: here, or in the folder of its model. Parsing, checks, help, the manual page,
 * completion, Python's signatures and the settings that an output records all come from here. The order of the
 * options carries no meaning. */
#ifndef OPTIONS_OPTION_LIST_H
#define OPTIONS_OPTION_LIST_H

#include <stdbool.h>

typedef enum {
    ZONES,
    MAP,
    SWEEP,
    FORCE,
    DEPIN,
    DRIFT,
    FIT_RADIUS,
    FIT_LENGTH,
    CONVERGE,
    STAR,
    GLITCH,
    FRICTION_COMMAND,
    RISE,
    PAPER,
    SELFTEST,
    BENCH,
    COMMAND_COUNT
} command_id;

typedef enum {
    OPT_LENGTH,
    OPT_THETA,
    OPT_PHI,
    OPT_PSI,
    OPT_REGIME,
    OPT_VORTEX,
    OPT_PER_ORIENTATION,
    OPT_COUNTS,
    OPT_INPUT,
    OPT_AT,
    OPT_QUICK,
    OPT_WHERE,
    OPT_BAND,
    OPT_BETA,
    OPT_ZONE,
    OPT_ZONES,
    OPT_NAME,
    OPT_DENSITY,
    OPT_Z,
    OPT_R_WS,
    OPT_R_N,
    OPT_XI,
    OPT_E_P,
    OPT_E_P_FACTOR,
    OPT_NUCLEONS,
    OPT_N_FREE,
    OPT_GAP,
    OPT_DENSITIES,
    OPT_CLAMP,
    OPT_ROUNDED,
    OPT_EOS,
    OPT_COLUMNS,
    OPT_MASS,
    OPT_CENTRAL_DENSITY,
    OPT_POLYTROPE_RADIUS,
    OPT_PULSAR,
    OPT_CATALOGUE,
    OPT_SPIN,
    OPT_SPIN_DOWN,
    OPT_FREQUENCY,
    OPT_FREQUENCY_DERIVATIVE,
    OPT_PERIOD,
    OPT_PERIOD_DERIVATIVE,
    OPT_LARGEST_GLITCH,
    OPT_FRACTIONAL_GLITCH,
    OPT_PROFILE,
    OPT_INTERPOLATION,
    OPT_DRIP_DENSITY,
    OPT_CORE_DENSITY,
    OPT_SUPERFLUID,
    OPT_COUPLED,
    OPT_INERTIA,
    OPT_GRAVITY,
    OPT_EFFECTIVE_MASS,
    OPT_MODEL,
    OPT_VELOCITY,
    OPT_FRICTION,
    OPT_CORE_FRICTION,
    OPT_LAG,
    OPT_TIMES,
    OPT_SHELLS,
    OPT_RESIDUALS,
    OPT_EPOCH,
    OPT_BIN,
    OPT_PULSE_SPAN,
    OPT_LATTICE,
    OPT_SEED,
    OPT_TOLERANCE,
    OPT_ORIENTATIONS,
    OPT_ATLAS,
    OPT_STORE,
    OPT_BACKEND,
    OPT_THREADS,
    OPT_DEVICE,
    OPT_ISA,
    OPT_FORMAT,
    OPT_OUTPUT,
    OPT_TABLE,
    OPT_SHOW,
    OPT_PLOT,
#define OPTION(id, ...) OPT_##id,
#include "models/declarations.h"
    OPTION_COUNT
} option_id;

/* A TABLE_IN is a file, a table in memory, or a word that stands for one. */
typedef enum { NUMBER, LIST, CHOICE, WORDS, TABLE_IN, FILE_IN, FILE_OUT, SWITCH } option_kind;

/* An option has one group, under which the help lists it, and any of the other flags. */
enum {
    OF_TASK = 1 << 0,
    OF_CRUST = 1 << 1,
    OF_STAR = 1 << 2,
    OF_PULSAR = 1 << 3,
    OF_GLITCH = 1 << 4,
    OF_LINE = 1 << 5,
    OF_MOTION = 1 << 6,
    OF_GRID = 1 << 7,
    OF_AVERAGE = 1 << 8,
    OF_MACHINE = 1 << 9,
    OF_OUTPUT = 1 << 10,
    GROUPS = 11,

    ABOVE = 1 << 11,        /* the least value is itself refused */
    WHOLE = 1 << 12,        /* whole numbers only */
    UNRECORDED = 1 << 13,   /* it cannot change a result, so outputs leave it out and stay the same bytes */
    WORD_IS_ITEM = 1 << 14, /* its one word may stand among the numbers of its list, where it gives INFINITY */
    DRAWS = 1 << 15,        /* it chooses the orientations */
    ZONE_VALUE = 1 << 16,   /* it describes a zone of the user's own */
    OR_TABLE = 1 << 17,     /* a table may stand in place of its list */
    SWEPT = 1 << 18,        /* each item of its list is a run of its own: see commands/cases.h */
};

extern const char *const group_headings[GROUPS];

typedef struct {
    const char *name;
    option_kind kind;
    unsigned flags;
    unsigned commands; /* bit 1 << command_id */
    const char *help;
    const char *initial; /* the default, or NULL */
    const char *words;   /* "a|b": the choices, or what may stand in place of a number */
    double least, most;
    const char *unit;   /* in Astropy's notation, or NULL */
    const char *models; /* "a|b": those that it is for, or NULL if it is for all */
} option_spec;

extern const option_spec option_specs[OPTION_COUNT];

static inline bool option_takes_table(option_id option)
{
    return option_specs[option].kind == TABLE_IN || option_specs[option].flags & OR_TABLE;
}

static inline bool option_applies(option_id option, command_id command)
{
    return option_specs[option].commands >> command & 1;
}

#endif
