#include "cli/help.h"
#include "cli/progress.h"
#include "cli/ranks.h"
#include "cli/terminal.h"
#include "commands/command.h"
#include "models/models.h"
#include "table/warnings.h"
#include "write/aligned.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

/* The status is that of most commands for bad usage. Names are cut at a length that none reaches. */
enum { EXIT_BAD_INPUT = 2, NAME_SIZE = 64 };

typedef struct {
    command_id command;
    mesopin_options *options;
    bool quiet, answered; /* answered: by help or the version, so there is nothing to run */
} invocation;

static bool asks_for_help(const char *word)
{
    return word_index("--help|-h|help", word) >= 0;
}

/* Takes --name=value, or --name and the next word. Returns how many words it took in *taken. */
static mesopin_status parse_option(invocation *call, char **words, int *taken)
{
    *taken = 1;
    if (strncmp(words[0], "--", 2) != 0)
        return bad_input(
            "'%.60s' is not an option: options begin with --, and lists have no spaces. See `mesopin %s "
            "--help`",
            words[0], command_specs[call->command].name);
    char name[NAME_SIZE];
    const char *value = strchr(words[0], '=');
    format_into(name, sizeof name, "%.*s", (int)strcspn(words[0], "="), words[0]);
    option_id id = option_named(name);
    if (id == OPTION_COUNT)
        return MESOPIN_BAD_INPUT;
    if (option_given(call->options, id))
        return bad_input("%s is given twice: give it once, with a list if it takes one", name);
    if (value || option_specs[id].kind == SWITCH)
        return option_set(call->options, id, value ? value + 1 : "yes");
    if (!words[1] || !strncmp(words[1], "--", 2))
        return bad_input("%s needs a value: %s", name, option_specs[id].help);
    *taken = 2;
    return option_set(call->options, id, words[1]);
}

static bool answer_alone(const char *word)
{
    if (asks_for_help(word))
        help_print_overview();
    else if (word_index("--version|version", word) >= 0)
        printf("mesopin %s\n", mesopin_version());
    else if (!strcmp(word, "--manual"))
        help_print_manual();
    else if (!strcmp(word, "--completion"))
        help_print_completion();
    else if (!strcmp(word, "--glossary"))
        help_print_glossary();
    else
        return false;
    return true;
}

static mesopin_status parse(invocation *call, char **words)
{
    if (!words[0])
        return bad_input("give a command, as in `mesopin force`; `mesopin --help` lists them");
    bool help = asks_for_help(words[0]) && words[1];
    words += help;
    bool fit = !strcmp(words[0], "fit");
    if ((call->answered = answer_alone(fit && (words[1] ? asks_for_help(words[1]) : help) ? "help" : words[0])))
        return MESOPIN_OK;
    char name[NAME_SIZE];
    format_into(name, sizeof name, fit && words[1] ? "%s %s" : "%s", words[0], words[1]);
    if ((call->command = command_named(name)) == COMMAND_COUNT)
        return MESOPIN_BAD_INPUT;
    words += 1 + fit;
    for (char **word = words; *word; word++)
        help |= **word == '-' && asks_for_help(*word);
    if ((call->answered = help))
        help_print_command(call->command);
    mesopin_status status = MESOPIN_OK;
    for (int taken = 1; *words && !status && !help; words += taken) {
        taken = 1;
        if (word_index("--quiet|-q", *words) >= 0)
            call->quiet = true;
        else
            status = parse_option(call, words, &taken);
    }
    return status;
}

/* Files, pipes and other formats keep every column, and so does a table whose columns the user has picked or
 * whose command has no chief ones. */
static size_t width_to_fit(const invocation *call)
{
    const char *format = option_text(call->options, OPT_FORMAT);
    return option_given(call->options, OPT_SHOW) || !command_specs[call->command].chief_columns ||
                   (format && strcmp(format, "table") != 0)
               ? 0
               : (size_t)size_of_terminal(stdout).columns;
}

/* It must follow the writing at once, while errno still has the cause. */
static mesopin_status flush_output(void)
{
    return fflush(stdout) || ferror(stdout)
               ? fail(MESOPIN_IO_ERROR, "cannot write the standard output: %s", strerror(errno))
               : MESOPIN_OK;
}

static mesopin_status print_result(const invocation *call, const mesopin_table *result)
{
    if (width_to_fit(call)) {
        text fitted = {0};
        add_fitted(&fitted, command_chosen_table(call->options, result),
                   command_specs[call->command].chief_columns, width_to_fit(call));
        fputs(text_string(&fitted), stdout);
        free(fitted.items);
        return fitted.failed ? no_memory() : MESOPIN_OK;
    }
    const char *format = option_text(call->options, OPT_FORMAT);
    char *formatted = NULL;
    mesopin_status status = mesopin_table_format(command_chosen_table(call->options, result),
                                                 format ? format : "table", &formatted);
    if (!status)
        fputs(formatted, stdout);
    mesopin_text_destroy(formatted);
    return status;
}

/* Of notes that are alike it prints the first. The result keeps them all. */
static void print_notes(const mesopin_table *result, bool informs, bool warns)
{
    const char *own = NULL;
    for (size_t i = 0; (own = mesopin_table_note(result, i)); i++) {
        size_t before = 0, after = 0;
        for (size_t k = 0; mesopin_table_note(result, k) && !before; k++)
            *(k < i ? &before : &after) += k != i && notes_are_alike(own, mesopin_table_note(result, k));
        char words[ERROR_LENGTH + 32];
        format_into(words, sizeof words, after ? "%s (and %zu more like it)" : "%s", own, after);
        if (!before && (mesopin_table_note_casts_doubt(result, i) ? warns : informs))
            print_note(words);
    }
}

static mesopin_status run_and_print(const invocation *call)
{
    display d;
    display_start(&d, call->quiet);
    mesopin_options_set_progress(call->options, display_update, &d);
    mesopin_table *result = NULL;
    mesopin_status status = mesopin_run(command_specs[call->command].name, call->options, &result);
    display_clear(&d);
    /* A result whose file could not be written is printed instead, so that it is not lost. */
    if (result && (status || call->command == PAPER || !option_given(call->options, OPT_OUTPUT))) {
        mesopin_status printed = print_result(call, result);
        printed = printed ? printed : flush_output();
        status = status ? status : printed;
    }
    /* A table that is fitted to the terminal has no line of settings to carry its warnings, so even --quiet
     * does not hide them. */
    print_notes(result, !call->quiet,
                !call->quiet || (width_to_fit(call) && !option_given(call->options, OPT_OUTPUT)));
    mesopin_table_destroy(result);
    return status;
}

int main(int count, char **words)
{
    if (!ranks_start(all_models))
        return EXIT_SUCCESS;
    invocation call = {.options = mesopin_options_create()};
    mesopin_status status = call.options ? parse(&call, words + (count > 0)) : no_memory();
    if (!status && !call.answered) {
        call.options->open = ranks_open_backend;
        status = run_and_print(&call);
    }
    status = status ? status : flush_output();
    if (status)
        fprintf(stderr, "mesopin: error: %s\n", mesopin_last_error());
    mesopin_options_destroy(call.options);
    ranks_finish();
    return status == MESOPIN_BAD_INPUT ? EXIT_BAD_INPUT : status ? EXIT_FAILURE : EXIT_SUCCESS;
}
