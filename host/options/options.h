/* The values of the options. */
#ifndef OPTIONS_OPTIONS_H
#define OPTIONS_OPTIONS_H

#include "base/array.h"
#include "engine/engine.h"
#include "options/option_list.h"
#include "table/table.h"

typedef struct {
    char *text; /* NULL if the option has no value */
    double_array numbers;
    int word; /* which of the option's words it is, or -1 */
    bool given;
    bool changes_result;  /* though the option is UNRECORDED */
    mesopin_table *table; /* in place of a file */
    char *columns;        /* the list of --columns that is meant for it */
    const char *idle;     /* why it has no effect, if it has none */
} option_value;

struct mesopin_options {
    option_value values[OPTION_COUNT];
    listener listening;
    backend_opener open;
    bool is_one_of_many; /* runs of a sweep */
};

/* OPTION_COUNT, with a message, if there is none. Case, leading dashes, and - or _ within make
 * no difference. */
option_id option_named(const char *name);

mesopin_status option_set(mesopin_options *options, option_id id, const char *value);

/* Takes settings like "length=100 clamp". */
mesopin_status options_apply(mesopin_options *options, const char *settings);

/* With its table, if it has one. */
mesopin_status option_copy(mesopin_options *to, const mesopin_options *from, option_id id);

/* Has no effect on an option that was given. */
mesopin_status option_default(mesopin_options *options, option_id id, const char *value);

/* A copy of the options given that apply to `command`. NULL if memory runs out. */
mesopin_options *options_for(const mesopin_options *options, command_id command);

/* With the defaults that have been settled. NULL if memory runs out. */
mesopin_options *options_clone(const mesopin_options *options);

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

/* Say that an option has no effect, `because`. The output does not record its default. If it was given, the
 * first is an error; the second, which is for what earlier releases accepted, gives a note. */
mesopin_status option_refuse(mesopin_options *options, option_id id, const char *because);
void option_pass_over(mesopin_options *options, option_id id, const char *because);

/* option_refuse for all that have any of the flags. */
mesopin_status options_refuse(mesopin_options *options, unsigned flags, const char *because);

/* Adds the settings that had an effect, and a note for each that was given and had none. */
void options_record(const mesopin_options *options, command_id command, mesopin_table *table);

#endif
