/* The rigid vortex's options and columns. models/declarations.h explains them. */
/* clang-format off */
MODEL(rigid)

OPTION(RADIUS, "radius", LIST, OF_TASK | ABOVE, IN(MAP) | IN(SWEEP) | IN(FIT_RADIUS) | IN(CONVERGE),
    "capture radius r_c, in R_ws", .most = MAX_RADIUS, .models = "rigid")
OPTION(WINDOWS, "windows", LIST, OF_TASK | ABOVE, IN(CONVERGE),
    "windows to try", "4,8,12,16,24", .most = 1000, .models = "rigid")
OPTION(STEPS, "steps", LIST, OF_TASK, IN(CONVERGE),
    "steps to try", "0.1,0.05,0.02,0.01,0.005,0.0025", .least = 1e-4, .most = 1000, .models = "rigid")
OPTION(ETAS, "etas", LIST, OF_TASK, IN(CONVERGE),
    "values of eta to try", "0.1,0.25,0.5,0.75,1", .most = 1000, .models = "rigid")
OPTION(WINDOW, "window", NUMBER, OF_GRID | ABOVE, WITH_GRID,
    "side l of the square that the vortex is moved over, in R_ws", "16", .most = 1000, .models = "rigid")
OPTION(STEP, "step", NUMBER, OF_GRID, WITH_GRID,
    "grid step dh, in R_ws", "0.005", .least = 1e-4, .most = 1000, .models = "rigid")
OPTION(ETA, "eta", NUMBER, OF_GRID, WITH_GRID,
    "extremal points closer than this, in R_ws, are one cluster", "0.5", .most = 1000, .models = "rigid")
OPTION(PRESET, "preset", CHOICE, OF_GRID, WITH_GRID,
    "settings inferred from the paper's table 3: a regular 1.8 degree grid of orientations, and step 0.05",
    .words = "published", .models = "rigid")
OPTION(SAMPLING, "sampling", CHOICE, OF_AVERAGE | DRAWS, AVERAGING,
    "both are unbiased; the random lattice is always uniform", "stratified", SAMPLING_NAMES, .models = "rigid")
OPTION(REALISATIONS, "realisations", NUMBER, OF_AVERAGE | WHOLE, AVERAGING,
    "random lattices, with seeds from --seed on; their scatter enters the error",
    "1", .least = 1, .most = 1000, .models = "rigid")
OPTION(METHOD, "method", CHOICE, OF_MACHINE | UNRECORDED, COUNTING,
    "how the extremes of averages are found", "auto", METHOD_NAMES, .models = "rigid")

COLUMN(N_MEAN, "n_mean", "", REAL, "", "", "the mean count of captured nuclei over the window, N_free")
COLUMN(N_MAX, "n_max", "", INTEGER, "", "", "the greatest count")
COLUMN(POINTS_MAX, "points_max", "", INTEGER, "", "", "the grid points that have the greatest count")
COLUMN(CLUSTERS_MAX, "clusters_max", "", INTEGER, "", "", "the clusters that those points form")
COLUMN(CHAINED_MAX, "chained_max", "", INTEGER, "", "", "1 if one of those clusters crosses the window")
COLUMN(N_MIN, "n_min", "", INTEGER, "", "", "the least count")
COLUMN(POINTS_MIN, "points_min", "", INTEGER, "", "", "the grid points that have the least count")
COLUMN(CLUSTERS_MIN, "clusters_min", "", INTEGER, "", "", "the clusters that those points form")
COLUMN(CHAINED_MIN, "chained_min", "", INTEGER, "", "", "1 if one of those clusters crosses the window")
COLUMN(F_TILDE_NUCLEAR, "f_tilde_nuclear", "", REAL, "", "", "f_tilde for this orientation, if nuclei attract")
COLUMN(F_TILDE_INTERSTITIAL, "f_tilde_interstitial", "", REAL, "", "", "f_tilde for this orientation, if nuclei repel")
COLUMN(WEIGHT, "weight", "", REAL, "", "", "the orientation's weight in the average")
COLUMN(N_BOUND, "n_bound", "", INTEGER, "", "", "the count where the vortex is bound: the greatest if nuclei attract, else the least")
COLUMN(CLUSTERS, "clusters", "", INTEGER, "", "", "the clusters of points with that count")
COLUMN(IS_CHAINED, "chained", "", INTEGER, "", "", "1 if a cluster crosses the window")
COLUMN(DELTA_N, "delta_n_per_length", "", REAL, "", "|ΔN| / L", "(N_free − N_bound) / L")
COLUMN(DELTA_N_ERR, "delta_n_per_length_err", "", REAL, "", "", "its standard error")
COLUMN(DISTANCE, "distance", "", REAL, "", "", "D, the distance between places where the vortex is bound, in R_ws")
COLUMN(DISTANCE_ERR, "distance_err", "", REAL, "", "", "its standard error")
COLUMN(F_TILDE, "f_tilde", "", REAL, "", "f̃ = f R_{ws}^2 / E_{eff}", "the rigid vortex's force per length in units of E_eff / R_ws²; negative if nuclei attract")
COLUMN(F_TILDE_ERR, "f_tilde_err", "", REAL, "", "", "its standard error, from the sampling of orientations alone")
COLUMN(SIGMA, "sigma", "", REAL, "", "", "the paper's σ: how f_tilde fluctuates from place to place. It is not an error of the mean")
COLUMN(CHAINED, "chained", "", REAL, "", "share of orientations that chain", "the share of orientations in which a cluster crosses the window, so that the window sets D; for a fit, the largest among its points")
COLUMN(CHAINED_ERR, "chained_err", "", REAL, "", "", "its standard error")
COLUMN(MIN, "min", "", REAL, "", "", "the least f_tilde over the sphere")
COLUMN(Q05, "q05", "", REAL, "", "", "the 5% quantile of f_tilde over the sphere")
COLUMN(Q25, "q25", "", REAL, "", "", "its 25% quantile")
COLUMN(MEDIAN, "median", "", REAL, "", "", "its median")
COLUMN(Q75, "q75", "", REAL, "", "", "its 75% quantile")
COLUMN(Q95, "q95", "", REAL, "", "", "its 95% quantile")
COLUMN(MAX, "max", "", REAL, "", "", "the greatest f_tilde over the sphere")
COLUMN(WINDOW, "window", "", REAL, "", "window l [R_{ws}]", "the side l of the square over which the vortex is moved, in R_ws")
COLUMN(STEP, "step", "", REAL, "", "step dh [R_{ws}]", "the grid's step dh, in R_ws")
COLUMN(ETA, "eta", "", REAL, "", "link length η [R_{ws}]", "η: extremal points closer than this are one cluster, in R_ws")
/* clang-format on */
