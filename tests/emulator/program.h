/* The program's kernels, and the work that each has done. Any thread may call these. */
#ifndef EMULATOR_PROGRAM_H
#define EMULATOR_PROGRAM_H

#include "emulator/emulator.h"

_Noreturn void emulator_stop(const char *cause);

/* The kernel that a function of the host stands for. */
const ptx_kernel *program_kernel(const void *function);
void program_record(const ptx_kernel *kernel, work_counts work);

#endif
