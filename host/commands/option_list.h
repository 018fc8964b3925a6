/* Every option, declared once. Parsing, checks, help, the manual page, completion and the settings that an
 * output records all come from here. */
#ifndef COMMANDS_OPTION_LIST_H
#define COMMANDS_OPTION_LIST_H

#include <stdbool.h>

typedef enum {
    ZONES,
    MAP,
    SWEEP,
    FORCE,
    FIT_RADIUS,
    FIT_LENGTH,
    CONVERGE,
    STAR,
    GLITCH,
    PAPER,
    SELFTEST,
    COMMAND_COUNT
} command_id;

typedef enum {
    OPT_LENGTH,
    OPT_RADIUS,
    OPT_THETA,
    OPT_PHI,
    OPT_REGIME,
    OPT_PER_ORIENTATION,
    OPT_COUNTS,
    OPT_INPUT,
    OPT_WINDOWS,
    OPT_STEPS,
    OPT_ETAS,
    OPT_QUICK,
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
    OPT_NUCLEONS,
    OPT_CLAMP,
    OPT_ROUNDED,
    OPT_EOS,
    OPT_COLUMNS,
    OPT_MASS,
    OPT_CENTRAL_DENSITY,
    OPT_POLYTROPE_RADIUS,
    OPT_PULSAR,
    OPT_SPIN,
    OPT_SPIN_DOWN,
    OPT_LARGEST_GLITCH,
    OPT_PROFILE,
    OPT_INTERPOLATION,
    OPT_DRIP_DENSITY,
    OPT_CORE_DENSITY,
    OPT_SUPERFLUID,
    OPT_COUPLED,
    OPT_INERTIA,
    OPT_WINDOW,
    OPT_STEP,
    OPT_ETA,
    OPT_LATTICE,
    OPT_SEED,
    OPT_PRESET,
    OPT_TOLERANCE,
    OPT_ORIENTATIONS,
    OPT_SAMPLING,
    OPT_REALISATIONS,
    OPT_ATLAS,
    OPT_STORE,
    OPT_BACKEND,
    OPT_THREADS,
    OPT_DEVICE,
    OPT_ISA,
    OPT_METHOD,
    OPT_FORMAT,
    OPT_OUTPUT,
    OPT_TABLE,
    OPT_PLOT,
    OPTION_COUNT
} option_id;

typedef enum { NUMBER, LIST, CHOICE, WORDS, FILE_IN, FILE_OUT, SWITCH } option_kind;

enum {
    ABOVE = 1,       /* the least value is itself refused */
    WHOLE = 2,       /* whole numbers only */
    UNRECORDED = 4,  /* it cannot change a result, so outputs leave it out and stay the same byte for byte */
    WORD_IS_ITEM = 8 /* its one word may stand among the numbers of its list, where it gives INFINITY */
};

typedef struct {
    const char *name;
    option_kind kind;
    unsigned commands; /* bit 1 << command_id */
    const char *help;
    const char *initial; /* the default, or NULL */
    const char *words;   /* "a|b": the choices, or what may stand in place of a number */
    double least, most;
    unsigned flags;
    const char *heading; /* of the group that begins here */
} option_spec;

extern const option_spec option_specs[OPTION_COUNT];

static inline bool option_applies(option_id option, command_id command)
{
    return option_specs[option].commands >> command & 1;
}

#endif
