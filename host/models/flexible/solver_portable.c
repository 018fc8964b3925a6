#define SOLVER line_solve_portably
#include "models/flexible/solver_template.h"
