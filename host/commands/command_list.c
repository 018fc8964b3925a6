#include "base/text.h"
#include "commands/command.h"
#include "physics/published.h"

/* clang-format off */
const command_spec command_specs[COMMAND_COUNT] = {
    [ZONES] = {"zones", run_zones, "the crust's zones: capture radius, energy per site and vortex tension",
        "The paper's table 2, or the same for your own crust. radius, rigid_length and unpinning_length are in R_ws.",
        {"--beta 3", "--zones crust.csv", "--density 3.4e13 --z 50 --r-ws 27 --r-n 7.3 --xi 15.4 --e-p -2.74"},
        .defaults = {{OPT_BETA, "1,3"}}},
    [MAP] = {"map", run_map, "the count of captured nuclei for one orientation",
        "Moves one vortex over the window, and gives the mean and both extremes of the count with their clusters.",
        {"--length 200 --radius 0.204 --theta 0 --phi 0 --step 0.1",
         "--length 1000 --radius 0.504 --theta 40 --phi 152 --plot map.png --counts map.npy"},
        .defaults = {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}}},
    [SWEEP] = {"sweep", run_sweep, "angular averages of the dimensionless force over lengths and radii",
        "The force per length is f_tilde E_eff / R_ws^2. f_tilde_err is the standard error of the average, and "
        "sigma the paper's measure of local fluctuation. chained is the share of orientations in which a cluster "
        "crosses the window.",
        {"--length 100,1000 --radius 0.2:1:5 --format csv",
         "--length 1000 --radius 0.504 --tolerance 0.01 --store records.db",
         "--length 200 --radius 0.204 --per-orientation --plot sphere.png --table quantiles"},
        "quantiles|averages", {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}}},
    [FORCE] = {"force", run_force, "the pinning force per unit length in each zone of the crust",
        "The paper's table 3, in dyn/cm. force_err is the standard error of the average, and sigma the paper's "
        "measure of local fluctuation. With --length tension each zone has the length over which its tension keeps "
        "a vortex straight.",
        {"--beta 3 --length 1000", "--beta 1,3 --length 100,1000 --plot force.png",
         "--zones crust.csv --length tension --atlas --output profile.csv"},
        .defaults = {{OPT_BETA, "3"}, {OPT_LENGTH, "1000"}}},
    [FIT_RADIUS] = {"fit radius", run_fit_radius, "fit f*(x) = A x + B log(1 + x)^W + C to the force against r_c",
        "The paper's table 4. On a terminal the fit is shown at once and refined in place; Ctrl-C keeps the latest. "
        "The parameters are strongly correlated, so compare curves rather than parameters.",
        {"--length 1000 --plot fit.png", "--length 5000 --atlas", "--input sweep.csv --table points"},
        "points|covariance|curve", {{OPT_LENGTH, "1000"}, {OPT_RADIUS, "0.1:8:16:log"}}},
    [FIT_LENGTH] = {"fit length", run_fit_length, "fit f = G log(L)^H to each zone's force against the length",
        "The paper's table 5, by unweighted least squares on f. length and force are those at the zone's own tension.",
        {"--input published", "--beta 3 --length 100,300,1000 --plot lengths.png", "--input forces.csv"},
        "points|curve", {{OPT_BETA, "1,3"}, {OPT_LENGTH, PUBLISHED_LENGTHS}}},
    [CONVERGE] = {"converge", run_converge, "how the average depends on the window, the step and eta",
        "Varies one of the three at a time. chained is the share of orientations in which a cluster crosses the window.",
        {"--plot converge.png", "--length 1000 --radius 0.204 --steps 0.05,0.02,0.005"},
        .defaults = {{OPT_LENGTH, "200"}, {OPT_RADIUS, "0.504"}}},
    [STAR] = {"star", run_star, "a neutron star's structure from an equation of state",
        "Solves the Tolman-Oppenheimer-Volkoff equations. Tables may be in the formats of LALSimulation, LORENE, "
        "RNS or CompOSE, or plain with named columns.",
        {"--eos sly --mass 1.4", "--eos gm1 --mass 1.4,max", "--eos table.dat --mass 1:2:11 --plot stars.png"},
        "profile", {{OPT_EOS, ""}}},
    [GLITCH] = {"glitch", run_glitch, "a pulsar's glitches in the snowplow model",
        "From a star and a pinning profile: the critical lag, the waiting time, the glitch's size (delta Omega / "
        "Omega), the largest possible glitch and the bound that it sets on the mass. --length and --beta choose "
        "among the rows of the profile.",
        {"--eos gm1 --mass 1.3 --pulsar vela --plot lag.png",
         "--eos sly --mass 1.2,1.4,1.6 --profile profile.csv",
         "--eos bsk21 --mass 1.4 --spin 186.9 --spin-down -2.3e-9 --table lag"},
        "peaks|lag", {{OPT_EOS, ""}}},
    [PAPER] = {"paper", run_paper, "the paper's tables and figures, recomputed, beside the published values",
        "Writes tables 2 to 5, under the defaults and under --preset published, and the figures into a folder. A "
        "store in that folder lets a stopped run resume.",
        {"--output paper --quick", "--output paper --tolerance 0.02"}, .defaults = {{OPT_OUTPUT, ""}}},
    [SELFTEST] = {"selftest", run_selftest, "each back end found, why any is missing, and whether they agree",
        "Holds every instruction set and device against the reference back end. Paste its output into bug reports.",
        {""}},
};
/* clang-format on */

command_id command_named(const char *name)
{
    command_id id = 0;
    while (id < COMMAND_COUNT && !same_word(command_specs[id].name, name))
        id++;
    if (id == COMMAND_COUNT)
        error_set(
            "there is no command '%.40s': use zones, map, sweep, force, fit radius, fit length, converge, "
            "star, glitch, paper or selftest",
            name);
    return id;
}

const char *command_default_of(command_id command, option_id option)
{
    for (const command_default *d = command_specs[command].defaults; d->value; d++)
        if (d->option == option)
            return d->value;
    return option_specs[option].initial;
}
