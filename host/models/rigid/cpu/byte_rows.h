/* Thin or short vortices have few chord ends, and most of their time goes on summing rows. Their counts fit in
 * bytes, of which a vector holds four times as many. */
#ifndef MODELS_RIGID_CPU_BYTE_ROWS_H
#define MODELS_RIGID_CPU_BYTE_ROWS_H

#include "models/rigid/cpu/inner_loops.h"

/* As `scan` of inner_loops, but it never clears. The results are right if the maximum is below INT8_MAX. */
row_summary scan_bytes_avx2(i32 *differences, i32 columns, uint8_t *counts);
void mark_equal_bytes_avx2(const uint8_t *counts, i32 columns, i32 value, u64 *words);

#endif
