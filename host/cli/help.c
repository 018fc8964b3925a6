#include "cli/help.h"

#include "cli/terminal.h"
#include "commands/command.h"

#include <stdio.h>
#include <string.h>

enum { WIDEST = 100, INDENT = 30, NARROW_INDENT = 8, LEAST_TEXT_WIDTH = 40 };

#define PURPOSE "the force with which a neutron star's crust pins superfluid vortices"
#define CONVENTIONS                                                                                           \
    "Lengths are in Wigner-Seitz radii, R_ws. A FILE may be gzipped, or -. A LIST is a,b,c or from:to:count " \
    "or from:to:count:log. Results go to the standard output, and progress and notes to the standard error. " \
    "The exit status is 0 when done, 2 for bad input, and 1 for any other failure."
#define QUIET_HELP "no progress and no notes"

static int help_width(void)
{
    int columns = size_of_terminal(stdout).columns;
    return columns && columns < WIDEST ? columns : WIDEST;
}

static void print_paragraph(const char *words)
{
    print_wrapped(stdout, words, 0, 0, help_width());
}

static void print_entry(const char *usage, const char *help, int indent)
{
    int column = printf("  %s", usage);
    indent = help_width() - indent < LEAST_TEXT_WIDTH ? NARROW_INDENT : indent;
    printf("%s%*s", column < indent - 1 ? "" : "\n", column < indent - 1 ? indent - column : indent, "");
    print_wrapped(stdout, help, indent, indent, help_width());
}

/* On a terminal, a long one is continued as the shell would take it. */
static void print_example(const char *command, const char *words)
{
    int column = printf("  mesopin %s", command), width = size_of_terminal(stdout).columns;
    while (*words) {
        const char *next = strstr(words, " --");
        int length = next ? (int)(next - words) : (int)strlen(words);
        if (width && column + length + 3 > width)
            column = printf(" \\\n     ") - 3;
        column += printf(" %.*s", length, words);
        words += length + (next != NULL);
    }
    putchar('\n');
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
    const char *words =
        id == OPT_LENGTH && command != FORCE && command != FRICTION_COMMAND ? NULL : spec->words;
    const char *initial = command_default_of(command, id);
    if (id == OPT_TABLE || id == OPT_EOS || id == OPT_POTENTIAL || id == OPT_PULSAR || id == OPT_GAP) {
        value = " ";
        words = id == OPT_TABLE ? command_specs[command].parts : "NAME|FILE";
    } else if (spec->kind == LIST &&
               (command == MAP ||
                (command == GLITCH && (id == OPT_LENGTH || id == OPT_BETA || id == OPT_DRAG)))) {
        value = id == OPT_DEVICE ? value : " X";
    } else if (id == OPT_OUTPUT && command == PAPER) {
        value = " DIR";
    } else if (spec->flags & OR_TABLE) {
        value = " LIST|FILE";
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
    print_paragraph("mesopin " MESOPIN_VERSION ": " PURPOSE);
    printf("\nUsage: mesopin COMMAND [OPTIONS]\n\nCommands:\n");
    for (command_id id = 0; id < COMMAND_COUNT; id++)
        print_entry(command_specs[id].name, command_specs[id].summary, 15);
    printf("\nExamples:\n");
    print_example("force", "--beta 3 --length 1000");
    print_example("force", "--gap sfb --e-p interpolate --atlas --output profile.csv");
    print_example("glitch", "--eos bsk24 --profile profile.csv --pulsar vela");
    putchar('\n');
    print_paragraph(CONVENTIONS);
    putchar('\n');
    print_paragraph("`mesopin COMMAND --help` gives a command's options. --version, --manual (as a man page), "
                    "--glossary (what each column means) and --completion (for bash) stand alone.");
}

void help_print_command(command_id command)
{
    const command_spec *spec = &command_specs[command];
    print_wrapped(stdout, spec->summary, printf("mesopin %s: ", spec->name), 2, help_width());
    printf("\nUsage: mesopin %s [OPTIONS]\n\n", spec->name);
    print_paragraph(spec->details);
    printf("\nExamples:\n");
    for (const char *const *example = spec->examples; *example; example++)
        print_example(spec->name, *example);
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
    print_paragraph(CONVENTIONS);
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
        printf(".SH \"mesopin %s\"\n%s\n", spec->name, spec->summary);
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
