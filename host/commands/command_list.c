#include "base/text.h"
#include "commands/command.h"
#include "physics/published.h"

/* clang-format off */
const command_spec command_specs[COMMAND_COUNT] = {
    [ZONES] = {"zones", run_zones, NULL, "what does a vortex meet in each zone of the crust?",
        "Gives the capture radius, the energy per site and the vortex's tension: the paper's table 2, or the same for your own crust. radius, rigid_length and unpinning_length are in R_ws.",
        {"--beta 3", "--zones crust.csv", "--density 3.4e13 --z 50 --r-ws 27 --r-n 7.3 --xi 15.4 --e-p -2.74"},
        .defaults = {{OPT_BETA, "1,3"}},
        .chief_columns = "?beta,?gap_model,zone,density,r_ws,xi,e_p,radius,regime", true},
    [MAP] = {"map", run_map, draw_map,
        "how many nuclei does one straight vortex touch, from place to place?",
        "Moves one vortex over the window, and gives the mean and both extremes of the count with their clusters.",
        {"--length 200 --radius 0.204 --theta 0 --phi 0 --step 0.1",
         "--length 1000 --radius 0.504 --theta 40 --phi 152 --plot map.png --counts map.npy"},
        .defaults = {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}},
        .chief_columns = "n_mean,n_max,n_min,f_tilde_nuclear,f_tilde_interstitial"},
    [SWEEP] = {"sweep", run_sweep, draw_sweep,
        "how does the rigid model's dimensionless force vary with length and radius?",
        "To sweep gaps, energies or other physical inputs, give lists to force instead. This command averages the rigid vortex "
        "over orientations, without a crust. The force per length is f_tilde E_eff / R_ws^2. f_tilde_err is the standard error of the average, and "
        "sigma the paper's measure of local fluctuation. chained is the share of orientations in which a cluster "
        "crosses the window.",
        {"--length 100,1000 --radius 0.2:1:5 --format csv",
         "--length 1000 --radius 0.504 --tolerance 0.03 --store records.db",
         "--length 200 --radius 0.204 --per-orientation --plot sphere.png --table quantiles"},
        "quantiles|averages", {{OPT_LENGTH, ""}, {OPT_RADIUS, ""}},
        .chief_columns = "length,radius,regime,?theta,?phi,f_tilde,f_tilde_err,orientations"},
    [FORCE] = {"force", run_force, draw_force,
        "how strongly does each zone of the crust pin a vortex?",
        "Gives the force per length in dyn/cm, as the paper's table 3 does. Lists of gaps, energies or models are swept, and --band "
        "gives their range. force_err is the sampling error alone: the rigid vortex's force also moves by up to "
        "several times with --step, --eta and --window, as `mesopin converge` shows. --vortex flexible depends on none of them, "
        "but strongly on --potential. It is an upper bound, and --drag gives the lower forces at which a moving vortex unpins and "
        "repins. With --length tension each zone has the length over which its tension keeps a vortex straight.",
        {"--beta 1,3 --length 100,1000 --atlas --plot force.png", "--vortex moving --drag 0.1 --zone 3 --length 250",
         "--gap sfb,ccdk --e-p interpolate --e-p-factor 0.33,1,3 --atlas --band --plot band.png",
         "--zones crust.csv --length tension --atlas --output profile.csv"},
        "rigid|cases|sensitivity", {{OPT_BETA, "3"}, {OPT_LENGTH, "1000"}},
        .chief_columns = "zone,density,force,force_err,repin_force,?length,?e_p,?xi,regime",
        true, {{COL_ZONE, COL_DENSITY}, {COL_FORCE, COL_REPIN_FORCE}}},
    [DEPIN] = {"depin", run_depin, draw_depin, "at what force does a bending vortex break free, in the model's own units?",
        "Lengths are in R_ws and energies in |E_p|. Without --drag the vortex slides downhill, which gives an upper bound. With "
        "--drag it moves as a real one does, breaks free sooner, and is pinned again only at f_repin. It averages over "
        "orientations, unless --theta, --phi or --psi asks for one vortex. The parts of that one give its last pinned shape, the "
        "nuclei that touch it, and its history.",
        {"--stiffness 30,130,1000 --length 250", "--drag 0.1 --length 250 --plot loop.png",
         "--potential gaussian --lattice polycrystal --grain 50 --length 250",
         "--theta 40 --phi 152 --psi 20 --length 250 --plot vortex.png"},
        "shape|nuclei|history|loop", {{OPT_LENGTH, "1000"}, {OPT_REGIME, "nuclear"}},
        .chief_columns = "?potential,?regime,?stiffness,?length,?drag,f_c,f_c_err,f_repin,f_repin_err,orientations,slope", true},
    [DRIFT] = {"drift", run_drift, draw_drift, "what friction does a moving vortex feel, in the model's own units?",
        "The vortex starts straight at the full drive, settles, and is then timed. friction is B, and transport is 1 - B'. "
        "Vortices that are pinned again count as 0. It averages over orientations, unless --theta, --phi or --psi asks for one "
        "vortex, whose parts give its path and its shape in time.",
        {"--drag 0.1 --drive 0.7:4:5:log --length 250 --plot friction.png",
         "--drag 0.05 --drive 2 --potential gaussian --lattice random --length 250",
         "--drag 0.1 --drive 1 --theta 40 --phi 152 --length 250 --plot path.png"},
        "path|shape", {{OPT_DRAG, ""}, {OPT_DRIVE, ""}, {OPT_LENGTH, "1000"}, {OPT_REGIME, "nuclear"}},
        .chief_columns = "?potential,?regime,?stiffness,?length,?drag,drive,friction,friction_err,transport,transport_err,moving", true},
    [FIT_RADIUS] = {"fit radius", run_fit_radius, draw_fit_radius,
        "which curve gives the rigid force against the capture radius?",
        "Fits f*(x) = A x + B log(1 + x)^W + C, as in the paper's table 4. On a terminal the fit is shown at once and refined in place; Ctrl-C keeps the latest. "
        "The parameters are strongly correlated, and the form seldom describes the points. The column smooth is a curve "
        "that does, with an error band.",
        {"--length 100 --plot fit.png", "--length 5000 --atlas --at 0.25,1.8 --table curve", "--input sweep.csv --table points"},
        "points|covariance|curve", {{OPT_LENGTH, "1000"}, {OPT_RADIUS, "0.1:8:16:log"}},
        .chief_columns = "length,regime,A,B,W,C,p_value"},
    [FIT_LENGTH] = {"fit length", run_fit_length, draw_fit_length,
        "which curve gives each zone's force against the vortex's length?",
        "Fits f = G log(L)^H, as in the paper's table 5, by unweighted least squares on f. length and force are those at the zone's own tension. "
        "The form often misses the points, as p_value shows. The column smooth is a curve that describes them.",
        {"--input published", "--beta 3 --length 100,300,1000 --atlas --plot lengths.png", "--input forces.csv"},
        "points|curve", {{OPT_BETA, "1,3"}, {OPT_LENGTH, PUBLISHED_LENGTHS}},
        .chief_columns = "?beta,zone,G,H,p_value,length,force"},
    [CONVERGE] = {"converge", run_converge, draw_converge,
        "how much does a result depend on the numerical settings?",
        "Varies one at a time: the window, the step and eta for the rigid vortex, and the length, the travel, the element "
        "and the force ratio for the flexible one. --drag adds the time step and the hold, and with --drive the settling time.",
        {"--plot converge.png", "--vortex flexible --length 250 --lengths 60,250 --tolerance 0.1",
         "--drag 0.1 --drive 1 --tolerance 0.1"},
        .defaults = {{OPT_LENGTH, "200"}, {OPT_RADIUS, "0.504"}},
        .chief_columns = "varied,?potential,?regime,?radius,?stiffness,?drag,?drive,?window,?step,?eta,?length,?travel,?element,?force_ratio,?time_step,?hold,?settle,f_tilde,f_tilde_err,f_c,f_c_err,f_repin,friction,friction_err"},
    [STAR] = {"star", run_star, draw_star,
        "what star does an equation of state give?",
        "Solves the Tolman-Oppenheimer-Volkoff equations. Tables may be in the formats of LALSimulation, LORENE, "
        "RNS or CompOSE, or plain with named columns.",
        {"--eos sly --mass 1.4", "--eos gm1 --mass 1.4,max", "--eos table.dat --mass 1:2:11 --plot stars.png"},
        "profile", {{OPT_EOS, ""}},
        .chief_columns = "mass,radius,central_density,inertia_flat,stable"},
    [GLITCH] = {"glitch", run_glitch, draw_glitch,
        "how large and how rare are a pulsar's glitches, and how heavy can it be?",
        "The snowplow model gives, from a star and a pinning profile, the critical lag, the waiting time, the glitch's size (delta Omega / "
        "Omega), the largest possible glitch and the bound that it sets on the mass. Each case of the profile "
        "gets its rows, and --where picks among them. Mind the 2 pi: --spin, --spin-down and --largest-glitch are in radians, and "
        "--frequency in turns. A note says what was understood.",
        {"--eos gm1 --mass 1.3 --pulsar vela --plot lag.png",
         "--eos sly --mass 1.2,1.4,1.6 --profile profile.csv",
         "--eos bsk21 --frequency 29.95 --frequency-derivative -3.775e-10 --fractional-glitch 4.8e-7",
         "--eos bsk21 --catalogue psrcat/ --pulsar all --plot bounds.png"},
        "peaks|lag|cases|sensitivity", {{OPT_EOS, ""}},
        .chief_columns = "?pulsar,mass,lag_max,waiting_time,glitch_size,mass_bound,?mass_estimate,?activity_bound,?reservoir_needed,delta_omega_max",
        true, {{COL_MASS, COL_PULSAR, COL_LARGEST_GLITCH}, {COL_GLITCH_SIZE, COL_WAITING_TIME, COL_MASS_BOUND}}},
    [FRICTION_COMMAND] = {"friction", run_friction, draw_friction, "what is the mutual friction B in each zone of the crust?",
        "The models epstein-baym and jones estimate B at once from a saved result of force, at the speed at which vortices "
        "unpin. The model moving computes it for a crust, at the speeds of --velocity. rise takes the result.",
        {"--profile published --plot friction.png", "--profile forces.csv --model jones --output friction.csv",
         "--model moving --velocity 3e7 --drag 0.1 --zone 3 --length 250"},
        "cases|sensitivity", .chief_columns = "model,zone,density,friction,friction_err,velocity",
        true, {{COL_ZONE, COL_DENSITY}, {COL_FRICTION}}},
    [RISE] = {"rise", run_rise, draw_rise, "how fast does a glitch rise?",
        "Integrates the three-component model of Graber, Cumming and Andersson (2018). The crust's superfluid starts ahead by "
        "--lag, which by default gives the pulsar's largest glitch. The part curve has the change in frequency and the timing "
        "residual against time, and the part pulses sets them against --residuals.",
        {"--eos bsk24 --friction 1e-3 --core-friction 5e-5 --plot rise.png",
         "--eos bsk24 --friction friction.csv --core-friction 1e-5,1e-4,1e-2 --times 0:120:61 --table curve",
         "--eos sly --friction 1e-2 --core-friction 3e-5 --fractional-glitch 1.43e-6 --residuals pulses.csv --epoch 57734.48499"},
        "curve|pulses|shells|cases|sensitivity", {{OPT_EOS, ""}, {OPT_FRICTION, ""}},
        .chief_columns = "?mass,time,rise_time,overshoot,delta_frequency,residual,chi2,dof,lag",
        true, {{COL_MASS}, {COL_RISE_TIME, COL_OVERSHOOT}}},
    [PAPER] = {"paper", run_paper, NULL, "do the paper's tables and figures come out again?",
        "It takes ten to twenty minutes on two cores, and a minute with --quick. Writes tables 2 to 5, under the defaults and under --preset published, and the figures into a folder. A "
        "store in that folder lets a stopped run resume.",
        {"--output paper --quick"}, .defaults = {{OPT_OUTPUT, ""}},
        .chief_columns = "file,agreement"},
    [SELFTEST] = {"selftest", run_selftest, NULL, "which CPUs and GPUs can be used here, and do they agree?",
        "Runs every instruction set, and every kernel on every device, against the reference. It says why any is missing. Paste its output into bug reports.",
        {""}},
    [BENCH] = {"bench", run_bench, draw_bench, "how fast are this machine's cores and GPUs, and do they agree?",
        "Times a fixed job for each model: on the reference, on one core, on all cores, on each GPU, and on cores and GPUs together. "
        "It takes about a minute, so run nothing else meanwhile. --backend and --device pick among the GPUs. In the figure a mark is "
        "the batch that was timed, and its line goes on at that rate.",
        {"--plot bench.png", "--backend cuda --device 0 --output bench.csv"}},
};
/* clang-format on */

command_id command_named(const char *name)
{
    command_id id = 0;
    while (id < COMMAND_COUNT && !same_word(command_specs[id].name, name))
        id++;
    if (id == COMMAND_COUNT)
        error_set("there is no command '%.40s': use zones, map, sweep, force, depin, drift, fit radius, fit "
                  "length, converge, star, glitch, friction, rise, paper, selftest or bench",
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
