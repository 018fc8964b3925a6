/* A stand-in for libcudart that runs the kernels' PTX. docs/gpu.md says what it checks and what it cannot.
 *
 * A program is linked with it in place of the real runtime, and set up by these variables, or by the calls
 * below:
 *
 *     MESOPIN_EMULATOR_DEVICES   the GPUs to play; by default one that works
 *     MESOPIN_EMULATOR_SEED      shuffles the schedule, unless it is 0
 *     MESOPIN_EMULATOR_REPORT    a CSV file for the counts of each kernel, written at the end
 *     MESOPIN_EMULATOR_PTX       a file to run in place of the build's PTX
 *
 * A fault in a kernel, or in the use of the runtime, ends the process with status 70. */
#ifndef EMULATOR_EMULATOR_H
#define EMULATOR_EMULATOR_H

#include "emulator/launch.h"

/* `busy` refuses a context, `small` has SMALL_MEMORY bytes, `old` has no kernel image, and `large` claims 48
 * multiprocessors where the others have one. */
#define GPU_KINDS "working|busy|small|old|large"
enum { MOST_GPUS = 8, SMALL_MEMORY = 3000000 };

/* Takes a list such as "busy,working", or "" for none. No device may be open. Contexts are forgotten. */
void emulator_play(const char *list);
void emulator_shuffle(u64 seed);
bool emulator_has_context(int gpu);

typedef struct {
    work_counts work;
    u64 launches, longest_launch; /* in instructions */
} tally;

/* Of all kernels, since the last call. */
tally emulator_take_tally(void);

#endif
