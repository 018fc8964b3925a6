/* Compiles all that follows for AVX2, the inline functions of later headers too, which a function's own target
 * does not reach. Include it first, and end the file with END_OF_AVX2_FILE. Other processors get plain code. */
#ifndef BASE_AVX2_FILE_H
#define BASE_AVX2_FILE_H

#if defined(__x86_64__) && defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2"))), apply_to = function)
#define END_OF_AVX2_FILE _Pragma("clang attribute pop")
#else
#ifdef __x86_64__
#pragma GCC target("avx2")
#endif
#define END_OF_AVX2_FILE
#endif

#endif
