#include "base/avx2_file.h"

#define SOLVER line_solve_with_avx2
#define LANES 4
#include "models/flexible/solver_template.h"

END_OF_AVX2_FILE
