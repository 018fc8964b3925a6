/* The options, columns and warnings of every bending vortex. models/declarations.h explains them. */
/* clang-format off */
OPTION(LENGTHS, "lengths", LIST, OF_TASK, IN(CONVERGE),
    "lengths to try", "60,250,1000,4000", .least = 1, .most = 1e5, .models = LINES)
OPTION(TRAVELS, "travels", LIST, OF_TASK, IN(CONVERGE),
    "travels to try", "2,4,8,16", .least = 0.01, .most = 100, .models = LINES)
OPTION(ELEMENTS, "elements", LIST, OF_TASK, IN(CONVERGE),
    "element lengths to try", "0.25,0.5,1,2", .least = 0.01, .most = 100, .models = LINES)
OPTION(FORCE_RATIOS, "force-ratios", LIST, OF_TASK, IN(CONVERGE),
    "force ratios to try", "1.0025,1.005,1.01,1.02", .least = 1.0001, .most = 2, .models = LINES)
OPTION(POTENTIAL, "potential", TABLE_IN, OF_LINE, FLEXING | IN(GLITCH),
    "paper, gaussian, or a file of energy or force against r; several with commas between", "paper", .models = LINES)
OPTION(TAPER, "taper", SWITCH, OF_LINE, FLEXING,
    "let the force of a potential's file fall to zero over the last third of its distances", .models = LINES)
OPTION(STIFFNESS, "stiffness", LIST, OF_LINE, IN_OWN_UNITS,
    "the tension tau = T R_ws / |E_p|", "130", .least = 0.01, .most = 1e9, .models = LINES)
OPTION(TENSION_FACTOR, "tension-factor", LIST, OF_LINE | ABOVE | SWEPT, IN_ZONES,
    "the tension over rho kappa^2 / 4 pi; the paper takes 20, and Link 3", "20", .most = 1e4, .models = LINES)
OPTION(CORE, "core", NUMBER, OF_LINE, IN_OWN_UNITS,
    "gamma of the paper's potential, in R_ws", "0.3", .most = MAX_RADIUS, .models = LINES)
OPTION(WALL, "wall", NUMBER, OF_LINE, IN_OWN_UNITS,
    "r_0 of the paper's potential, in R_ws", "0.2", .least = 1e-3, .most = MAX_RADIUS, .models = LINES)
OPTION(WIDTH, "width", NUMBER, OF_LINE, IN_OWN_UNITS,
    "sigma of the Gaussian potential, in R_ws", "0.25", .least = 1e-3, .most = 10, .models = LINES)
OPTION(TRAVEL, "travel", NUMBER, OF_LINE, DEPINNING,
    "a vortex is free once its centre has moved this far, in R_ws", "8", .least = 0.01, .most = 100, .models = LINES)
OPTION(ELEMENT, "element", NUMBER, OF_LINE, FLEXING,
    "the longest straight piece of the vortex, in R_ws; auto is 1, or less for a sharp wall",
    "auto", "auto", .least = 0.01, .most = 100, .models = LINES)
OPTION(FORCE_RATIO, "force-ratio", NUMBER, OF_LINE, DEPINNING,
    "ratio between one driving force and the next; with --drag the default is 1.02", "1.01", .least = 1.0001, .most = 2, .models = LINES)
OPTION(GRAIN, "grain", LIST, OF_GRID | SWEPT, FLEXING,
    "thickness of the polycrystal's grains along the vortex, in R_ws", .least = 1, .most = 1e5, .models = LINES)
OPTION(JITTER, "jitter", LIST, OF_GRID | SWEPT, FLEXING,
    "rms displacement of each nucleus along each axis, in R_ws", "0", .most = 1, .models = LINES)

COLUMN(POTENTIAL, "potential", "", TEXT, "", "", "the shape of the flexible vortex's potential: paper, gaussian or a file")
COLUMN(GRAIN, "grain", "", REAL, "grain", "grain [R_{ws}]", "the thickness of a polycrystal's grains, in R_ws")
COLUMN(JITTER, "jitter", "", REAL, "jitter", "jitter [R_{ws}]", "the rms displacement of each nucleus along each axis, in R_ws")
COLUMN(TENSION_FACTOR, "tension_factor", "", REAL, "tension factor", "tension factor", "the tension over ρκ² / 4π")
COLUMN(STIFFNESS, "stiffness", "", REAL, "τ", "stiffness τ", "τ = T R_ws / E_p, the tension in the flexible model's units")
COLUMN(F_C, "f_c", "", REAL, "", "f_c [|E_p| / R_{ws}^2]", "the force per length at which the flexible vortex breaks free, in units of E_p / R_ws²")
COLUMN(F_C_ERR, "f_c_err", "", REAL, "", "", "its standard error")
COLUMN(F_C_SPREAD, "f_c_spread", "", REAL, "", "", "its standard deviation between vortices")
COLUMN(SLOPE, "slope", "", REAL, "", "", "the steepest slope of the last pinned shape, or of a moving vortex at any time, averaged over the vortices; the model needs it well below 1")
COLUMN(NEVER_PINNED, "never_pinned", "", REAL, "", "", "the share of vortices that moved off at the least force tried, or were still moving at the lowest, and count as 0")
COLUMN(UNCONVERGED, "unconverged", "", REAL, "", "", "the share of vortices whose threshold was set by a limit on steps or by too short a hold, so their f_c may be too high")
COLUMN(PSI, "psi", "deg", REAL, "", "", "the direction of the driving force, from λ toward κ")
COLUMN(HEIGHT, "height", "", REAL, "", "height along the vortex [R_{ws}]", "the place along the vortex, in R_ws")
COLUMN(LAMBDA, "lambda", "", REAL, "", "λ [R_{ws}]", "the place across the vortex along λ, in R_ws")
COLUMN(KAPPA, "kappa", "", REAL, "", "κ [R_{ws}]", "the place across the vortex along κ, in R_ws")
COLUMN(ALONG_FORCE, "along_force", "", REAL, "", "along the force [R_{ws}]", "the place across the vortex along the driving force, in R_ws")
COLUMN(DRIVE, "drive", "", REAL, "f", "driving force [|E_p| / R_{ws}^2]", "the driving force per length, in the units of f_c")
COLUMN(DISPLACEMENT, "displacement", "", REAL, "", "displacement of the centre [R_{ws}]", "how far the vortex's centre has moved from where it first relaxed, in R_ws")
COLUMN(TRAVEL, "travel", "", REAL, "", "travel [R_{ws}]", "how far the flexible vortex must move to count as free, in R_ws")
COLUMN(ELEMENT, "element", "", REAL, "", "element length [R_{ws}]", "the length of the flexible vortex's straight pieces, in R_ws")
COLUMN(FORCE_RATIO, "force_ratio", "", REAL, "", "force ratio", "the ratio between one driving force and the next")

/* From a slope of 0.3 on, the true length of a stretch is 4% more than the model's. */
WARNING(SLOPE, 0.3, "some shapes have slopes above 0.3, and the model needs small ones: see the column slope")
WARNING(NEVER_PINNED, 0, "some vortices never pinned: they were moving at the least force tried, and count as 0. See the column never_pinned")
WARNING(UNCONVERGED, 0, "some vortices did not converge within their steps or their --hold. They count as pinned, so the force may be too high: see the column unconverged")
/* clang-format on */
