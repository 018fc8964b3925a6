/* Which of the user's files each list of --columns is for. */
#ifndef OPTIONS_COLUMN_LISTS_H
#define OPTIONS_COLUMN_LISTS_H

#include "options/options.h"
#include "read/sheet.h"

/* What the reader of an option's table knows, or NULL if the option names none of the user's. */
const column_kind *kinds_of_table(const mesopin_options *options, option_id id);

/* A list that begins with "FILE:" or "option:" goes there. Any other is refused unless it suits one option
 * alone. */
mesopin_status deal_columns(mesopin_options *options);

#endif
