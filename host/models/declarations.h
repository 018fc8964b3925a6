/* The one registration of each model. A model's folder declares the model, its options, its columns and the
 * warnings that they call for. Whoever includes this file defines those of the macros that it wants.
 *
 * MODEL(name)       there is a `name_model`: see engine/model.h
 * LINE_STUDY(name)  and a `name_study`: see models/line/study.h
 * OPTION(id, ...)   the rest is an option_spec: see options/option_list.h
 * COLUMN(id, ...)   see table/column_list.h
 * WARNING(column, limit, words)  see table/warnings.h */
#ifndef MODEL
#define MODEL(name)
#endif
#ifndef LINE_STUDY
#define LINE_STUDY(name)
#endif
#ifndef OPTION
#define OPTION(...)
#endif
#ifndef COLUMN
#define COLUMN(...)
#endif
#ifndef WARNING
#define WARNING(...)
#endif

/* clang-format off */
#include "models/rigid/declarations.h"
#include "models/line/declarations.h"
#include "models/flexible/declarations.h"
#include "models/moving/declarations.h"
/* clang-format on */

#undef MODEL
#undef LINE_STUDY
#undef OPTION
#undef COLUMN
#undef WARNING
