#include "cli/help.h"

#include "commands/command.h"

#include <stdio.h>
#include <string.h>

enum { WIDTH = 100, INDENT = 30 };

#define PURPOSE "the force with which a neutron star's crust pins superfluid vortices"
#define CONVENTIONS                                                                                           \
    "Lengths are in Wigner-Seitz radii, R_ws. A FILE may be gzipped, or -. A LIST is a,b,c or from:to:count " \
    "or from:to:count:log. Results go to the standard output, and progress and notes to the standard error. " \
    "The exit status is 0 when done, 2 for bad input, and 1 for any other failure."
#define QUIET_HELP "no progress and no notes"

/* Wraps at spaces. The cursor is at `column`. */
static void print_wrapped(const char *words, int column, int indent)
{
    for (bool first = true; *words; first = false) {
        int length = (int)strcspn(words, " ");
        if (!first && column + 1 + length > WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        else if (!first)
            column += printf(" ");
        column += printf("%.*s", length, words);
        words += length + (words[length] == ' ');
    }
    putchar('\n');
}

static void print_entry(const char *usage, const char *help, int indent)
{
    int column = printf("  %s", usage);
    printf("%s%*s", column < indent - 1 ? "" : "\n", column < indent - 1 ? indent - column : indent, "");
    print_wrapped(help, indent, indent);
}

typedef struct {
    char usage[96], help[512];
} entry;

static entry entry_of(command_id command, option_id id)
{
    static const char *const values[] = {
        [NUMBER] = " X",      [LIST] = " LIST",    [CHOICE] = " ",       [WORDS] = " TEXT",
        [TABLE_IN] = " FILE", [FILE_IN] = " FILE", [FILE_OUT] = " FILE", [SWITCH] = ""};
    const option_spec *spec = &option_specs[id];
    const char *value = spec->kind == NUMBER && spec->flags & WHOLE ? " N" : values[spec->kind];
    const char *words = id == OPT_LENGTH && command != FORCE ? NULL : spec->words;
    const char *initial = command_default_of(command, id);
    if (id == OPT_TABLE || id == OPT_EOS || id == OPT_POTENTIAL || id == OPT_PULSAR) {
        value = " ";
        words = id == OPT_TABLE ? command_specs[command].parts : "NAME|FILE";
    } else if (spec->kind == LIST &&
               (command == MAP || (command == GLITCH && (id == OPT_LENGTH || id == OPT_BETA)))) {
        value = id == OPT_DEVICE ? value : " X";
    } else if ((id == OPT_OUTPUT && command == PAPER) || id == OPT_CATALOGUE) {
        value = " DIR";
    }
    entry e;
    format_into(e.usage, sizeof e.usage, "--%s%s%s%s", spec->name, value, words && value[1] ? "|" : "",
                words ? words : "");
    format_into(e.help, sizeof e.help,
                !initial     ? "%s"
                : initial[0] ? "%s (default %s)"
                             : "%s (required)",
                spec->help, initial);
    return e;
}

void help_print_overview(void)
{
    printf("mesopin " MESOPIN_VERSION ": " PURPOSE "\n\nUsage: mesopin COMMAND [OPTIONS]\n\nCommands:\n");
    for (command_id id = 0; id < COMMAND_COUNT; id++)
        print_entry(command_specs[id].name, command_specs[id].summary, 15);
    printf("\nExamples:\n  mesopin force --beta 3 --length 1000\n  mesopin fit radius --plot fit.png\n"
           "  mesopin glitch --eos gm1 --mass 1.3 --pulsar vela\n\n");
    print_wrapped(CONVENTIONS, 0, 0);
    printf("\n`mesopin COMMAND --help` gives a command's options. --version, --manual (as a man page),\n"
           "--glossary (what each column means) and --completion (for bash) stand alone.\n");
}

void help_print_command(command_id command)
{
    const command_spec *spec = &command_specs[command];
    printf("mesopin %s: %s\n\nUsage: mesopin %s [OPTIONS]\n\n", spec->name, spec->summary, spec->name);
    print_wrapped(spec->details, 0, 0);
    printf("\nExamples:\n");
    for (const char *const *example = spec->examples; *example; example++)
        printf("  mesopin %s%s%s\n", spec->name, **example ? " " : "", *example);
    for (int group = 0; group < GROUPS; group++) {
        for (option_id id = 0, listed = 0; id < OPTION_COUNT; id++) {
            if (!option_applies(id, command) || !(option_specs[id].flags >> group & 1))
                continue;
            if (!listed++)
                printf("\n%s:\n", group_headings[group]);
            entry e = entry_of(command, id);
            print_entry(e.usage, e.help, INDENT);
        }
    }
    print_entry("--quiet", QUIET_HELP, INDENT);
    putchar('\n');
    print_wrapped(CONVENTIONS, 0, 0);
}

void help_print_glossary(void)
{
    printf("| column | unit | meaning |\n| --- | --- | --- |\n");
    for (const column_spec *c = column_specs + 1; c < column_specs + COLUMN_COUNT; c++)
        printf("| `%s` | %s | %s |\n", c->name, c->unit, c->meaning);
}

static void print_roff(const char *words)
{
    printf("\\&");
    for (; *words; words++)
        printf(*words == '-' ? "\\-" : "%c", *words);
    putchar('\n');
}

void help_print_manual(void)
{
    printf(".TH MESOPIN 1 \"\" \"mesopin " MESOPIN_VERSION "\"\n.SH NAME\nmesopin \\- " PURPOSE
           "\n.SH SYNOPSIS\n.B mesopin\n.I COMMAND\n.RI [ OPTIONS ]\n.SH DESCRIPTION\n" CONVENTIONS "\n");
    for (command_id command = 0; command < COMMAND_COUNT; command++) {
        const command_spec *spec = &command_specs[command];
        printf(".SH \"mesopin %s\"\n%s.\n", spec->name, spec->summary);
        print_roff(spec->details);
        for (const char *const *example = spec->examples; *example; example++) {
            printf(".IP\nmesopin %s\n", spec->name);
            print_roff(*example);
        }
        for (option_id id = 0; id < OPTION_COUNT; id++) {
            if (!option_applies(id, command))
                continue;
            entry e = entry_of(command, id);
            printf(".TP\n.B\n");
            print_roff(e.usage);
            print_roff(e.help);
        }
        printf(".TP\n.B \\-\\-quiet\n" QUIET_HELP "\n");
    }
}

static void print_spaced(const char *words)
{
    for (; *words; words++)
        putchar(*words == '|' ? ' ' : *words);
}

void help_print_completion(void)
{
    printf("_mesopin() {\n  local command=${COMP_WORDS[1]} words=\n"
           "  [[ $command == fit ]] && ((COMP_CWORD > 2)) && command=\"fit ${COMP_WORDS[2]}\"\n"
           "  ((COMP_CWORD == 1)) && command=\n  case $command in\n  fit) words='radius length' ;;\n  '') "
           "words='fit");
    for (command_id command = 0; command < COMMAND_COUNT; command++)
        if (!strchr(command_specs[command].name, ' '))
            printf(" %s", command_specs[command].name);
    printf("' ;;\n");
    for (command_id command = 0; command < COMMAND_COUNT; command++) {
        printf("  '%s') words='--help --quiet", command_specs[command].name);
        for (option_id id = 0; id < OPTION_COUNT; id++)
            if (option_applies(id, command))
                printf(" --%s", option_specs[id].name);
        printf("' ;;\n");
    }
    printf("  esac\n  case ${COMP_WORDS[COMP_CWORD-1]} in\n");
    for (const option_spec *spec = option_specs; spec < option_specs + OPTION_COUNT; spec++) {
        if (spec->kind == SWITCH)
            continue;
        printf("  --%s) words='", spec->name);
        print_spaced(spec->words ? spec->words : "");
        printf("' ;;\n");
    }
    printf("  esac\n  COMPREPLY=($(compgen -W \"$words\" -- \"${COMP_WORDS[COMP_CWORD]}\"))\n}\n"
           "complete -o default -F _mesopin mesopin\n");
}
