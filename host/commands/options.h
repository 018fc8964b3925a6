/* The values of the options. */
#ifndef COMMANDS_OPTIONS_H
#define COMMANDS_OPTIONS_H

#include "base/array.h"
#include "commands/option_list.h"
#include "engine/engine.h"

typedef struct {
    char *text; /* NULL if the option has no value */
    double_array numbers;
    int word; /* which of the option's words it is, or -1 */
    bool given;
} option_value;

struct mesopin_options {
    option_value values[OPTION_COUNT];
    listener listening;
    backend_opener open;
};

/* OPTION_COUNT, with a message, if there is none. Case, leading dashes, and - or _ within make
 * no difference. */
option_id option_named(const char *name);

mesopin_status option_set(mesopin_options *options, option_id id, const char *value);

/* Takes settings like "length=100 clamp". */
mesopin_status options_apply(mesopin_options *options, const char *settings);

/* Has no effect on an option that was given. */
mesopin_status option_default(mesopin_options *options, option_id id, const char *value);

/* A copy of the options given that apply to `command`. NULL if memory runs out. */
mesopin_options *options_for(const mesopin_options *options, command_id command);

static inline bool option_given(const mesopin_options *options, option_id id)
{
    return options->values[id].given;
}

static inline const char *option_text(const mesopin_options *options, option_id id)
{
    return options->values[id].text;
}

static inline const double_array *option_list(const mesopin_options *options, option_id id)
{
    return &options->values[id].numbers;
}

/* NaN if it has none. */
static inline double option_number(const mesopin_options *options, option_id id)
{
    return options->values[id].numbers.count ? options->values[id].numbers.items[0] : NAN;
}

static inline int option_word(const mesopin_options *options, option_id id)
{
    return options->values[id].text ? options->values[id].word : -1;
}

static inline bool option_is_on(const mesopin_options *options, option_id id)
{
    return option_word(options, id) == 1;
}

/* These are errors if the option has more than one value, or if both options are given. */
mesopin_status option_single(const mesopin_options *options, option_id id);
mesopin_status options_exclude(const mesopin_options *options, option_id a, option_id b);

/* An error if any option from `first` to `last` is given, since it would have no effect `because`. */
mesopin_status options_unused(const mesopin_options *options, option_id first, option_id last,
                              const char *because);

#endif
