#include "base/text.h"
#include "commands/command.h"
#include "physics/published.h"

/* clang-format off */
const command_spec command_specs[COMMAND_COUNT] = {
    [ZONES] = {"zones", run_zones, NULL, "the crust's zones: capture radius, energy per site and vortex tension",
        "The paper's table 2, or the same for your own crust. radius, rigid_length and unpinning_length are in R_ws.",
        {"--beta 3", "--zones crust.csv", "--density 3.4e13 --z 50 --r-ws 27 --r-n 7.3 --xi 15.4 --e-p -2.74"},
        .defaults = {{OPT_BETA, "1,3"}}},
    [MAP] = {"map", run_map, draw_map,
        "the count of captured nuclei for one orientation",
        "Moves one vortex over the window, and gives the mean and both extremes of the count with their clusters.",
        {"--length 200 --radius 0.204 --theta 0 --phi 0 --step 0.1",
         "--length 1000 --radius 0.504 --theta 40 --phi 152 --plot map.png --counts map.npy"},
        .defaults = {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}}},
    [SWEEP] = {"sweep", run_sweep, draw_sweep,
        "angular averages of the dimensionless force over lengths and radii",
        "The force per length is f_tilde E_eff / R_ws^2. f_tilde_err is the standard error of the average, and "
        "sigma the paper's measure of local fluctuation. chained is the share of orientations in which a cluster "
        "crosses the window.",
        {"--length 100,1000 --radius 0.2:1:5 --format csv",
         "--length 1000 --radius 0.504 --tolerance 0.01 --store records.db",
         "--length 200 --radius 0.204 --per-orientation --plot sphere.png --table quantiles"},
        "quantiles|averages", {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}}},
    [FORCE] = {"force", run_force, draw_force,
        "the pinning force per unit length in each zone of the crust",
        "The paper's table 3, in dyn/cm. force_err is the sampling error alone: the rigid vortex's force also moves by a "
        "factor of two with --step and with --eta, as `mesopin converge` shows. --vortex flexible depends on neither, "
        "but strongly on --potential. With --length tension each zone has the length over which its tension keeps a "
        "vortex straight.",
        {"--beta 1,3 --length 100,1000 --plot force.png", "--vortex flexible --potential paper,gaussian",
         "--zones crust.csv --length tension --atlas --output profile.csv"},
        "rigid", {{OPT_BETA, "3"}, {OPT_LENGTH, "1000"}}},
    [DEPIN] = {"depin", run_depin, draw_depin, "the force at which a flexible vortex breaks free, in the model's own units",
        "Lengths are in R_ws and energies in |E_p|. It averages over orientations, unless --theta, --phi or --psi asks "
        "for one vortex. That one starts at lambda = kappa = 0, and its parts give the last pinned shape, the nuclei "
        "that touch it, and its displacement against the force.",
        {"--stiffness 30,130,1000 --length 250", "--potential gaussian --width 0.25 --lattice polycrystal --grain 50",
         "--theta 40 --phi 152 --psi 20 --length 250 --plot vortex.png"},
        "shape|nuclei|history", {{OPT_LENGTH, "1000"}, {OPT_REGIME, "nuclear"}}},
    [FIT_RADIUS] = {"fit radius", run_fit_radius, draw_fit_radius,
        "fit f*(x) = A x + B log(1 + x)^W + C to the force against r_c",
        "The paper's table 4. On a terminal the fit is shown at once and refined in place; Ctrl-C keeps the latest. "
        "The parameters are strongly correlated, and the form seldom describes the points. The column smooth is a curve "
        "that does, with an error band.",
        {"--length 1000 --plot fit.png", "--length 5000 --atlas --at 0.25,1.8 --table curve", "--input sweep.csv --table points"},
        "points|covariance|curve", {{OPT_LENGTH, "1000"}, {OPT_RADIUS, "0.1:8:16:log"}}},
    [FIT_LENGTH] = {"fit length", run_fit_length, draw_fit_length,
        "fit f = G log(L)^H to each zone's force against the length",
        "The paper's table 5, by unweighted least squares on f. length and force are those at the zone's own tension. "
        "The form often misses the points, as p_value shows. The column smooth is a curve that describes them.",
        {"--input published", "--beta 3 --length 100,300,1000 --plot lengths.png", "--input forces.csv"},
        "points|curve", {{OPT_BETA, "1,3"}, {OPT_LENGTH, PUBLISHED_LENGTHS}}},
    [CONVERGE] = {"converge", run_converge, draw_converge,
        "how the average depends on the numerical settings",
        "Varies one at a time: the window, the step and eta for the rigid vortex, and the length, the travel, the element "
        "and the force ratio for the flexible one.",
        {"--plot converge.png", "--length 1000 --radius 0.204 --steps 0.05,0.02,0.005", "--vortex flexible"},
        .defaults = {{OPT_LENGTH, "200"}, {OPT_RADIUS, "0.504"}}},
    [STAR] = {"star", run_star, draw_star,
        "a neutron star's structure from an equation of state",
        "Solves the Tolman-Oppenheimer-Volkoff equations. Tables may be in the formats of LALSimulation, LORENE, "
        "RNS or CompOSE, or plain with named columns.",
        {"--eos sly --mass 1.4", "--eos gm1 --mass 1.4,max", "--eos table.dat --mass 1:2:11 --plot stars.png"},
        "profile", {{OPT_EOS, ""}}},
    [GLITCH] = {"glitch", run_glitch, draw_glitch,
        "a pulsar's glitches in the snowplow model",
        "From a star and a pinning profile: the critical lag, the waiting time, the glitch's size (delta Omega / "
        "Omega), the largest possible glitch and the bound that it sets on the mass. --length and --beta choose "
        "among the rows of the profile. Mind the 2 pi: --spin, --spin-down and --largest-glitch are in radians, and "
        "--frequency in turns. A note says what was understood.",
        {"--eos gm1 --mass 1.3 --pulsar vela --plot lag.png",
         "--eos sly --mass 1.2,1.4,1.6 --profile profile.csv",
         "--eos bsk21 --frequency 29.95 --frequency-derivative -3.775e-10 --fractional-glitch 4.8e-7",
         "--eos bsk21 --catalogue psrcat/ --pulsar all --plot bounds.png"},
        "peaks|lag", {{OPT_EOS, ""}}},
    [PAPER] = {"paper", run_paper, NULL, "the paper's tables and figures, recomputed, beside the published values",
        "Writes tables 2 to 5, under the defaults and under --preset published, and the figures into a folder. A "
        "store in that folder lets a stopped run resume.",
        {"--output paper --quick", "--output paper --tolerance 0.02"}, .defaults = {{OPT_OUTPUT, ""}}},
    [SELFTEST] = {"selftest", run_selftest, NULL, "each back end found, why any is missing, and whether they agree",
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
        error_set("there is no command '%.40s': use zones, map, sweep, force, depin, fit radius, fit length, "
                  "converge, "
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
