/* The stages that compute. input_stages.c has those that read. */
#include "options/stages.h"

#include "models/models.h"

#include <string.h>

#define PUBLISHED_STEP "0.05"

/* 0 if it is not set. It may be a list, for nested levels. */
static int threads_from_environment(const char *variable)
{
    const char *given = getenv(variable);
    long threads = given ? strtol(given, NULL, 10) : 0;
    return threads > 0 ? (int)fmin((double)threads, option_specs[OPT_THREADS].most) : 0;
}

static mesopin_status machine_from(const mesopin_options *options, backend_choice *choice)
{
    const double_array *devices = option_list(options, OPT_DEVICE);
    int threads = threads_from_environment("OMP_NUM_THREADS"),
        granted = threads_from_environment("SLURM_CPUS_PER_TASK");
    threads = option_given(options, OPT_THREADS) ? (int)option_number(options, OPT_THREADS)
              : granted && granted < (threads ? threads : available_cores()) ? granted
                                                                             : threads;
    *choice = (backend_choice){
        (backend_kind)option_word(options, OPT_BACKEND), (isa_kind)option_word(options, OPT_ISA),
        (method_kind)option_word(options, OPT_METHOD), threads ? threads : available_cores(), !threads};
    if (devices->count > MAX_DEVICES)
        return bad_input("--device lists %zu devices, and the limit is %d", devices->count, MAX_DEVICES);
    for (size_t i = 0; i < devices->count; i++)
        choice->devices[choice->device_count++] = (int)devices->items[i];
    if (choice->kind == BACKEND_AUTO && choice->isa != ISA_AUTO && !devices->count)
        choice->kind = BACKEND_CPU;
    if (devices->count && (choice->kind == BACKEND_CPU || choice->kind == BACKEND_REFERENCE))
        return bad_input("--device has no effect on the CPU: leave it out");
    return MESOPIN_OK;
}

mesopin_status engine_from(const mesopin_options *options, engine *e)
{
    *e = (engine){.open = options->open, .listening = options->listening};
    const backend_choice *choice = &e->choice;
    mesopin_status status = machine_from(options, &e->choice);
    if (!status && choice->isa != ISA_AUTO && choice->kind >= BACKEND_REFERENCE)
        status = engine_warn(e, "--isa has no effect on --backend %s", option_text(options, OPT_BACKEND));
    if (!status && choice->method != METHOD_AUTO && choice->kind == BACKEND_REFERENCE)
        status = engine_warn(e, "--method has no effect on --backend reference");
    if (!status && option_text(options, OPT_STORE))
        status = store_open(option_text(options, OPT_STORE), engine_monitor(e), &e->kept);
    return status;
}

const char *vortex_name(const mesopin_options *options)
{
    bool may_bend = !option_given(options, OPT_VORTEX) || line_study_named(option_text(options, OPT_VORTEX));
    return may_bend && option_given(options, OPT_DRAG) ? "moving" : option_text(options, OPT_VORTEX);
}

mesopin_status choose_model(mesopin_options *options, const char *name)
{
    bool is_line = line_study_named(name);
    if (!is_line && option_word(options, OPT_LATTICE) > LATTICE_RANDOM)
        return bad_input(
            "--lattice polycrystal is for the flexible vortex: use depin, or force --vortex flexible");
    mesopin_status status = MESOPIN_OK;
    for (option_id id = 0; id < OPTION_COUNT && !status; id++) {
        const char *models = option_specs[id].models;
        if (models && word_index(models, name) < 0)
            status = option_refuse(options, id,
                                   !is_line                             ? "without --vortex flexible"
                                   : line_study_named(models)           ? "without --drag"
                                   : word_index(models, "flexible") < 0 ? "on the flexible vortex"
                                                                        : "on the moving vortex");
    }
    return status;
}

mesopin_status scene_from(mesopin_options *options, scene *s)
{
    mesopin_status status = choose_model(options, "rigid");
    if (!status && option_given(options, OPT_PRESET))
        status = option_default(options, OPT_STEP, PUBLISHED_STEP);
    *s = (scene){option_number(options, OPT_WINDOW), option_number(options, OPT_STEP),
                 option_number(options, OPT_ETA), (lattice_kind)option_word(options, OPT_LATTICE)};
    return status ? status : scene_check(s);
}

mesopin_status rule_from(mesopin_options *options, average_rule *rule)
{
    *rule = (average_rule){{SAMPLING_UNIFORM, (u64)option_number(options, OPT_SEED)},
                           (int)option_number(options, OPT_REALISATIONS),
                           option_number(options, OPT_TOLERANCE)};
    if (!option_given(options, OPT_ORIENTATIONS))
        return MESOPIN_OK;
    rule->orientations = (size_t)option_number(options, OPT_ORIENTATIONS);
    option_pass_over(options, OPT_TOLERANCE, "with --orientations");
    return options_exclude(options, OPT_TOLERANCE, OPT_ORIENTATIONS);
}

static mesopin_status choose_sampling(mesopin_options *options, const scene *s, average_rule *rule)
{
    sampling_rule *sampling = &rule->sampling;
    bool is_random = lattice_of(s->lattice)->random;
    sampling->lattice = s->lattice;
    sampling->is_folded = scene_is_symmetric(s);
    if (!is_random && rule->realisations > 1)
        return option_refuse(options, OPT_REALISATIONS, "without --lattice random");
    if (!is_random)
        option_pass_over(options, OPT_REALISATIONS, "without --lattice random");
    if (option_given(options, OPT_PRESET)) {
        sampling->kind = SAMPLING_REGULAR;
        if (!is_random)
            option_pass_over(options, OPT_SEED, "with --preset, which fixes the orientations");
        return options_refuse(options, DRAWS, "with --preset, which fixes the orientations");
    }
    mesopin_status status = is_random ? option_default(options, OPT_SAMPLING, "uniform") : MESOPIN_OK;
    if (!is_random)
        sampling->kind = (sampling_kind)option_word(options, OPT_SAMPLING);
    else if (option_word(options, OPT_SAMPLING) != SAMPLING_UNIFORM)
        option_pass_over(options, OPT_SAMPLING,
                         "on the random lattice, which has no ridges: the orientations are uniform");
    return status;
}

mesopin_status rigid_choice_from(mesopin_options *options, rigid_choice *choice)
{
    choice->uses_atlas = option_is_on(options, OPT_ATLAS);
    mesopin_status status = scene_from(options, &choice->setting);
    status = status ? status : rule_from(options, &choice->rule);
    return status ? status : choose_sampling(options, &choice->setting, &choice->rule);
}

u64 lattice_seed_from(mesopin_options *options)
{
    if (option_given(options, OPT_STEP))
        option_pass_over(options, OPT_PRESET, "on one orientation, beside --step");
    if (option_word(options, OPT_LATTICE) == LATTICE_RANDOM)
        return (u64)option_number(options, OPT_SEED);
    option_pass_over(options, OPT_SEED, "on one orientation in a crystal");
    return 0;
}

rigid_grid rigid_grid_from(const mesopin_options *options)
{
    int word = option_word(options, OPT_REGIME);
    return (rigid_grid){*option_list(options, OPT_LENGTH), *option_list(options, OPT_RADIUS),
                        word == INTERSTITIAL ? INTERSTITIAL : NUCLEAR, word == REGIMES ? REGIMES : 1};
}

mesopin_status refuse_computing(mesopin_options *options)
{
    mesopin_status status = option_refuse(options, OPT_LENGTH, "with --input");
    status = status ? status : option_refuse(options, OPT_RADIUS, "with --input");
    return status ? status : options_refuse(options, OF_GRID | OF_AVERAGE, "with --input");
}
