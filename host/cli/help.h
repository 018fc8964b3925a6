/* The help pages, the manual page and the shell's completion, all from the lists of commands and options. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "options/option_list.h"

void help_print_overview(void);
void help_print_command(command_id command);
void help_print_manual(void);
void help_print_glossary(void);
void help_print_completion(void);

#endif
