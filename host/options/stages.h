/* Reads the options, once, into what each stage takes. On the way it settles the defaults that depend on other
 * options, and marks the options that have no effect. Lists and words stay the options' own. */
#ifndef OPTIONS_STAGES_H
#define OPTIONS_STAGES_H

#include "inputs/crust.h"
#include "inputs/profile.h"
#include "inputs/pulsars.h"
#include "inputs/stars.h"
#include "inputs/superfluid_choice.h"
#include "models/rigid/estimator.h"
#include "options/options.h"

/* Call engine_close on failure too. */
mesopin_status engine_from(const mesopin_options *options, engine *e);

/* The model that --vortex and --drag ask for. */
const char *vortex_name(const mesopin_options *options);

/* Refuses the options that are for other models. */
mesopin_status choose_model(mesopin_options *options, const char *name);

mesopin_status rule_from(mesopin_options *options, average_rule *rule);
mesopin_status scene_from(mesopin_options *options, scene *s);
mesopin_status rigid_choice_from(mesopin_options *options, rigid_choice *choice);

/* For single orientations. */
u64 lattice_seed_from(mesopin_options *options);

/* Every combination of --length, --radius and --regime. */
rigid_grid rigid_grid_from(const mesopin_options *options);

/* Says that --input leaves nothing to compute. */
mesopin_status refuse_computing(mesopin_options *options);

sheet_source source_from(const mesopin_options *options, option_id id);
mesopin_status crust_choice_from(mesopin_options *options, crust_choice *choice);
mesopin_status star_choice_from(mesopin_options *options, star_choice *choice);
mesopin_status profile_choice_from(mesopin_options *options, profile_choice *choice);
mesopin_status star_layers_from(const mesopin_options *options, const star_family *family,
                                mesopin_table *report, star_layers *layers);
mesopin_status pulsar_choice_from(mesopin_options *options, pulsar_choice *choice);

#endif
