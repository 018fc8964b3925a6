/* Failures carry a status up the stack and leave their message with the thread. */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include "mesopin.h"

/* Nearly every source includes this header. */
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error \
    "mesopin needs NaN and exact rounding: take -Ofast, -ffast-math and their like out of CFLAGS, and use -O3"
#endif

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

enum { ERROR_LENGTH = 1024 };

/* The arguments may include mesopin_last_error(), to add context to an earlier message. */
void error_set(const char *format, ...) PRINTF_LIKE(1);

/* An expression, so that static analysis sees the status. */
#define fail(status, ...) (error_set(__VA_ARGS__), (status))
#define bad_input(...) fail(MESOPIN_BAD_INPUT, __VA_ARGS__)
#define no_memory() fail(MESOPIN_NO_MEMORY, "out of memory: use fewer --threads or a smaller problem")
#define no_instruction_set() \
    fail(MESOPIN_UNAVAILABLE, "this processor lacks the instruction set asked for: use --isa auto")
#define no_thread() \
    fail(MESOPIN_NO_MEMORY, "the system refused a thread: raise `ulimit -u`, or use fewer --threads")

#endif
