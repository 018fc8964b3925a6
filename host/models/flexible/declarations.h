/* What the static vortex adds to the line's columns. models/declarations.h explains them. */
/* clang-format off */
MODEL(flexible)
LINE_STUDY(static)

COLUMN(GAP, "gap", "", REAL, "", "", "the nucleus's distance from the vortex, in R_ws")
/* clang-format on */
