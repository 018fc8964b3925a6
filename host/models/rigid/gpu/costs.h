/* PTX instructions for each unit of the kernels' work, as the emulator counts them. They choose the method and
 * size the launches, and so affect speed alone. */
#ifndef MODELS_RIGID_GPU_COSTS_H
#define MODELS_RIGID_GPU_COSTS_H

#define LATTICE_POINT_COST 100.0 /* in each pass over the span */
#define CUBE_COST 700.0          /* the same on the random lattice */
#define CHORD_COST 28.0
#define POINT_COST 18.0 /* of the grid or of a raster */
#define SCREEN_POINT_COST 10.0
#define END_SITE_COST 75.0   /* that a copy looks at */
#define END_DISC_COST 2000.0 /* whose edge crosses a copy */
#define CANDIDATE_SITE_COST 14.0
#define MARK_COST 12.0
#define PAIR_COST 200.0 /* of cells */

#endif
