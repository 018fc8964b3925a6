#include "options/options.h"

#include "base/files.h"
#include "base/text.h"
#include "options/list.h"

#include <string.h>

#define TABLE_IN_MEMORY "the table in memory"

enum { LONGEST_NAME = 32, LONGEST_VALUE = 32768 };

static size_t edit_distance(const char *a, const char *b)
{
    size_t row[LONGEST_NAME + 1], length = strlen(b);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replace = diagonal + (*a != b[j - 1]),
                   insert = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replace < insert ? replace : insert;
        }
    }
    return row[length];
}

option_id option_named(const char *name)
{
    char plain[LONGEST_NAME];
    format_into(plain, sizeof plain, "%s", name + strspn(name, "-"));
    for (char *c = plain; *c; c++)
        *c = (char)(*c == '_' ? '-' : lower_case(*c));
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if (!strcmp(option_specs[id].name, plain))
            return id;
    option_id nearest = 0;
    size_t distance = LONGEST_NAME;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const char *known = option_specs[id].name;
        size_t own = strlen(plain) > strlen(known) + 2 ? distance : edit_distance(known, plain);
        if (own < distance)
            nearest = id, distance = own;
    }
    if (distance <= 2 && distance < strlen(plain))
        error_set("there is no option --%s: did you mean --%s?", plain, option_specs[nearest].name);
    else
        error_set("there is no option --%s: `mesopin COMMAND --help` lists them", plain);
    return OPTION_COUNT;
}

static mesopin_status check_range(const option_spec *spec, double number)
{
    if (number < spec->least || number > spec->most || (spec->flags & ABOVE && number == spec->least))
        return bad_input("--%s is %g, but must be %s %g and at most %.16g", spec->name, number,
                         spec->flags & ABOVE ? "above" : "at least", spec->least, spec->most);
    if (spec->flags & WHOLE && number != round(number))
        return bad_input("--%s is %g, but must be a whole number", spec->name, number);
    return MESOPIN_OK;
}

/* The numbers are the places of the words. */
static mesopin_status parse_choices(const option_spec *spec, const char *string, option_value *value)
{
    FOR_EACH_ITEM (word, string, ",") {
        if ((value->word = word_index(spec->words, word.item)) < 0)
            return bad_input("--%s has '%.40s', but takes %s, with commas between", spec->name, word.item,
                             spec->words);
        if (!array_push(&value->numbers, value->word))
            return no_memory();
    }
    return MESOPIN_OK;
}

static mesopin_status parse(const option_spec *spec, const char *string, option_value *value)
{
    const char *words = spec->kind == SWITCH ? "no|yes" : spec->words;
    if (!string[0] || strlen(string) > LONGEST_VALUE)
        return bad_input("--%s needs a value, of at most %d characters", spec->name, LONGEST_VALUE);
    const char *item_word = spec->flags & WORD_IS_ITEM ? words : NULL;
    value->word = words && !item_word ? word_index(words, string) : -1;
    if (spec->kind == CHOICE && spec->flags & SWEPT && strchr(string, ','))
        return parse_choices(spec, string, value);
    if (value->word < 0 && (spec->kind == CHOICE || spec->kind == SWITCH))
        return bad_input("--%s is '%.60s', but must be one of %s", spec->name, string, words);
    if (value->word >= 0 || (spec->kind != NUMBER && spec->kind != LIST))
        return MESOPIN_OK;
    mesopin_status status = list_parse(string, item_word, &value->numbers);
    if (status && spec->flags & OR_TABLE &&
        (file_exists(string) || is_standard_stream(string) || (spec->flags & SWEPT && strchr(string, ',')) ||
         !strcmp(string, TABLE_IN_MEMORY))) {
        value->numbers.count = 0;
        return MESOPIN_OK;
    }
    if (status)
        return fail(status, "--%s %.60s: %s%s", spec->name, string,
                    spec->flags & OR_TABLE ? "there is no such file, and " : "", mesopin_last_error());
    if (spec->kind == NUMBER && value->numbers.count > 1)
        return bad_input("--%s %.60s: give one number, with a point before its decimals", spec->name, string);
    for (size_t i = 0; i < value->numbers.count && !status; i++)
        if (isfinite(value->numbers.items[i]))
            status = check_range(spec, value->numbers.items[i]);
    if (status && strchr(string, ','))
        error_set("%s. In %.60s, commas part the values: they mark neither decimals nor thousands",
                  mesopin_last_error(), string);
    return status;
}

static void clear(option_value *value)
{
    free(value->text);
    free(value->numbers.items);
    free(value->columns);
    mesopin_table_destroy(value->table);
}

static mesopin_status assign(mesopin_options *options, option_id id, const char *string, bool given)
{
    option_value value = {.given = given, .word = -1};
    mesopin_status status = string ? parse(&option_specs[id], string, &value) : MESOPIN_OK;
    if (!status && string && !(value.text = strdup(string)))
        status = no_memory();
    for (char *c = value.text; c && *c && value.word >= 0; c++)
        *c = lower_case(*c);
    clear(status ? &value : &options->values[id]);
    if (!status)
        options->values[id] = value;
    return status;
}

mesopin_status option_set(mesopin_options *options, option_id id, const char *value)
{
    if (!value || (option_specs[id].kind == SWITCH && same_word(value, "no")))
        return assign(options, id, option_specs[id].initial, false);
    return assign(options, id, value, true);
}

static mesopin_status assign_table(mesopin_options *options, option_id id, const mesopin_table *table)
{
    mesopin_table *copy = table_copy(table);
    mesopin_status status = table_check(copy);
    status = status ? status : assign(options, id, TABLE_IN_MEMORY, true);
    if (status)
        mesopin_table_destroy(copy);
    else
        options->values[id].table = copy;
    return status;
}

mesopin_status option_copy(mesopin_options *to, const mesopin_options *from, option_id id)
{
    return from->values[id].table ? assign_table(to, id, from->values[id].table)
                                  : option_set(to, id, option_text(from, id));
}

mesopin_status mesopin_options_set_table(mesopin_options *options, const char *name, const mesopin_table *table)
{
    if (!options || !name || !table)
        return bad_input("mesopin_options_set_table needs options, a name and a table, not NULL");
    option_id id = option_named(name);
    if (id != OPTION_COUNT && !option_takes_table(id))
        return bad_input(
            "--%s takes no table: zones, gap, xi, e-p, eos, profile, potential, friction, superfluid, "
            "residuals, catalogue and input do",
            option_specs[id].name);
    return id == OPTION_COUNT ? MESOPIN_BAD_INPUT : assign_table(options, id, table);
}

mesopin_status option_default(mesopin_options *options, option_id id, const char *value)
{
    return option_given(options, id) ? MESOPIN_OK : assign(options, id, value, false);
}

mesopin_options *mesopin_options_create(void)
{
    mesopin_options *options = calloc(1, sizeof *options);
    if (!options)
        return NULL;
    options->open = backend_open;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (option_set(options, id, NULL)) {
            mesopin_options_destroy(options);
            return NULL;
        }
    }
    return options;
}

mesopin_options *options_for(const mesopin_options *options, command_id command)
{
    mesopin_options *copy = mesopin_options_create();
    if (!copy || !options)
        return copy;
    copy->listening = options->listening;
    copy->open = options->open;
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (option_given(options, id) && option_applies(id, command) && option_copy(copy, options, id)) {
            mesopin_options_destroy(copy);
            return NULL;
        }
    }
    return copy;
}

mesopin_options *options_clone(const mesopin_options *options)
{
    mesopin_options *copy = calloc(1, sizeof *copy);
    bool ok = copy;
    for (option_id id = 0; id < OPTION_COUNT && ok; id++) {
        const option_value *v = &options->values[id];
        ok = !(v->table ? assign_table(copy, id, v->table) : assign(copy, id, v->text, v->given)) &&
             (!v->columns || (copy->values[id].columns = strdup(v->columns)));
        copy->values[id].idle = v->idle;
    }
    if (!ok)
        mesopin_options_destroy(copy);
    return ok ? copy : NULL;
}

void mesopin_options_destroy(mesopin_options *options)
{
    for (option_id id = 0; options && id < OPTION_COUNT; id++)
        clear(&options->values[id]);
    free(options);
}

mesopin_status mesopin_options_set(mesopin_options *options, const char *name, const char *value)
{
    if (!options || !name)
        return bad_input("setting an option needs options and a name, not NULL");
    option_id id = option_named(name);
    return id == OPTION_COUNT ? MESOPIN_BAD_INPUT : option_set(options, id, value);
}

mesopin_status options_apply(mesopin_options *options, const char *settings)
{
    mesopin_status status = MESOPIN_OK;
    FOR_EACH_ITEM (setting, settings, " ") {
        char *value = setting.item, *name = strsep(&value, "=");
        status = status ? status : mesopin_options_set(options, name, value ? value : "yes");
    }
    return status;
}

mesopin_status mesopin_options_set_list(mesopin_options *options, const char *name, const double *values,
                                        size_t count)
{
    if (!values || count > MAX_LIST)
        return bad_input("a list needs from 1 to %d values", MAX_LIST);
    text list = {0};
    for (size_t i = 0; i < count; i++)
        text_add(&list, "%s%s", i ? "," : "", number_format(values[i]).digits);
    mesopin_status status = list.failed ? no_memory() : mesopin_options_set(options, name, text_string(&list));
    free(list.items);
    return status;
}

mesopin_status mesopin_options_set_number(mesopin_options *options, const char *name, double value)
{
    return mesopin_options_set_list(options, name, &value, 1);
}

void mesopin_options_set_progress(mesopin_options *options, mesopin_progress_callback callback, void *user)
{
    if (options)
        options->listening = (listener){callback, user};
}

mesopin_status option_single(const mesopin_options *options, option_id id)
{
    if (option_list(options, id)->count > 1)
        return bad_input(
            "--%s %.60s: this command takes one %s", option_specs[id].name, option_text(options, id),
            option_specs[id].kind == CHOICE ? "at a time" : "number, with a point before its decimals");
    return MESOPIN_OK;
}

mesopin_status options_exclude(const mesopin_options *options, option_id a, option_id b)
{
    if (option_given(options, a) && option_given(options, b))
        return bad_input("--%s and --%s cannot be used together: leave one out", option_specs[a].name,
                         option_specs[b].name);
    return MESOPIN_OK;
}

void option_pass_over(mesopin_options *options, option_id id, const char *because)
{
    options->values[id].idle = because;
}

mesopin_status option_refuse(mesopin_options *options, option_id id, const char *because)
{
    option_pass_over(options, id, because);
    return option_given(options, id)
               ? bad_input("--%s has no effect %s: leave it out", option_specs[id].name, because)
               : MESOPIN_OK;
}

mesopin_status options_refuse(mesopin_options *options, unsigned flags, const char *because)
{
    mesopin_status status = MESOPIN_OK;
    for (option_id id = 0; id < OPTION_COUNT && !status; id++)
        if (option_specs[id].flags & flags)
            status = option_refuse(options, id, because);
    return status;
}

void options_record(const mesopin_options *options, command_id command, mesopin_table *table)
{
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_value *v = &options->values[id];
        if (!option_applies(id, command) || !v->text ||
            (option_specs[id].flags & UNRECORDED && !v->changes_result))
            continue;
        if (v->idle && v->given)
            table_warn(table, "--%s has no effect %s", option_specs[id].name, v->idle);
        if (!v->idle || v->given)
            table_set(table, option_specs[id].name, v->text);
    }
}
