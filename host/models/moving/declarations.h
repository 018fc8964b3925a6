/* The moving vortex's options, columns and warnings. models/declarations.h explains them. */
/* clang-format off */
MODEL(moving)
LINE_STUDY(thresholds)
LINE_STUDY(drift)

OPTION(DRAG, "drag", LIST, OF_MOTION | ABOVE, FLEXING | IN(GLITCH),
    "R, the drag on the vortex over rho kappa. It is poorly known, so it has no default. With it the vortex moves",
    .most = 1e4, .models = "moving")
OPTION(DRIVE, "drive", LIST, OF_MOTION | ABOVE, IN(DRIFT) | IN(CONVERGE),
    "the Magnus force per length, in |E_p| / R_ws^2, which is also the speed of the flow", .most = 1e6, .models = "moving")
OPTION(HOLD, "hold", NUMBER, OF_MOTION | ABOVE, IN(DEPIN) | IN(FORCE) | IN(CONVERGE),
    "how long each force is held. Times are in rho kappa R_ws^3 / |E_p|, and auto chooses them from the physics",
    "auto", "auto", .most = 1e12, .models = "moving")
OPTION(SETTLE, "settle", NUMBER, OF_MOTION | ABOVE, IN(DRIFT) | IN(CONVERGE) | IN(FRICTION_COMMAND),
    "how long the vortex moves before it is measured. Times are in rho kappa R_ws^3 / |E_p|",
    "auto", "auto", .most = 1e12, .models = "moving")
OPTION(SPAN, "span", NUMBER, OF_MOTION | ABOVE, IN(DRIFT) | IN(CONVERGE) | IN(FRICTION_COMMAND),
    "how long its velocity is averaged", "auto", "auto", .most = 1e12, .models = "moving")
OPTION(TIME_STEP, "time-step", NUMBER, OF_MOTION | ABOVE, FLEXING,
    "the solver's step in time", "auto", "auto", .most = 1e6, .models = "moving")
OPTION(TIME_FACTORS, "time-factors", LIST, OF_TASK, IN(CONVERGE),
    "factors to try on the time step, and on the hold or the settling time", "0.25,0.5,1,2", .least = 0.01, .most = 100,
    .models = "moving")

COLUMN(DRAG, "drag", "", REAL, "R", "drag R", "R, the drag coefficient over ρκ")
COLUMN(F_REPIN, "f_repin", "", REAL, "", "", "the force at which a moving vortex is pinned again as the force falls, in the units of f_c")
COLUMN(F_REPIN_ERR, "f_repin_err", "", REAL, "", "", "its standard error")
COLUMN(REPIN_FORCE, "repin_force", "dyn/cm", REAL, "", "repinning force [dyn cm^{-1}]", "the force per length at which a moving vortex is pinned again")
COLUMN(REPIN_FORCE_ERR, "repin_force_err", "dyn/cm", REAL, "", "", "its standard error")
COLUMN(STATIC_VORTICES, "static_vortices", "", INTEGER, "", "", "how many static vortices corrected the mean of the moving ones, which are the first of them")
COLUMN(FRICTION, "friction", "", REAL, "B", "friction B", "the mutual friction B: the vortex's mean velocity along the Magnus force, over the speed of the flow")
COLUMN(FRICTION_ERR, "friction_err", "", REAL, "", "", "its standard error")
COLUMN(TRANSPORT, "transport", "", REAL, "", "transport 1 − B′", "1 − B′: the vortex's mean velocity along the flow, over the speed of the flow")
COLUMN(TRANSPORT_ERR, "transport_err", "", REAL, "", "", "its standard error")
COLUMN(MOVING, "moving", "", REAL, "", "share of vortices that move", "the share of vortices that are still moving; the others count as 0")
COLUMN(TIME_STEP, "time_step", "", REAL, "", "time step", "the solver's step in time, in ρκR_ws³ / |E_p|. For the thresholds each vortex has its own, and this is a typical one")
COLUMN(HOLD, "hold", "", REAL, "", "hold", "how long each force was held for a typical vortex, in the unit of time_step")
COLUMN(SETTLE, "settle", "", REAL, "", "settling time", "how long the vortex moved before it was measured, in the unit of time_step")
COLUMN(SPAN, "span", "", REAL, "", "", "how long its velocity was averaged, in the unit of time_step")
COLUMN(UNSTABLE, "unstable", "", REAL, "", "", "the share of vortices in which one step was over twice as long as the potential's wall is thick")
COLUMN(UNSETTLED, "unsettled", "", REAL, "", "", "the relative difference in friction between the two halves of the span, or 0 if they agree")
COLUMN(BRANCH, "branch", "", TEXT, "", "", "whether the force is rising or falling")
COLUMN(SPEED, "speed", "", REAL, "", "speed of the centre", "the mean speed of the vortex's centre during a hold, in the units of drive")
COLUMN(MODEL_TIME, "time", "", REAL, "t", "time [ρκR_{ws}^3 / |E_p|]", "the time since the vortex started, in ρκR_ws³ / |E_p|")
COLUMN(ACROSS_FORCE, "across_force", "", REAL, "", "along the flow [R_{ws}]", "the place at right angles to the driving force, which is along the flow, in R_ws")

WARNING(UNSTABLE, 0, "some runs were unstable: a step was over twice as long as the potential's wall is thick. Shorten --time-step, and see the column unstable")
WARNING(UNSETTLED, 0, "the two halves of the span disagree, so the vortices had not settled: lengthen --settle, and see the column unsettled")
/* clang-format on */
