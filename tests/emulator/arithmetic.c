/* Instructions that read and write registers alone. All lanes are computed, and the active ones are kept. */
#include "emulator/machine.h"

#include <string.h>

typedef struct {
    const u64 *a, *b, *c, *d;
} sources;

/* Single precision is computed in double and rounded again, which for these operations changes nothing. */
PART double as_real(u64 bits, bool is_double)
{
    u32 word = (u32)bits;
    float single = 0;
    double whole = 0;
    memcpy(&single, &word, sizeof single);
    memcpy(&whole, &bits, sizeof whole);
    return is_double ? whole : single;
}

PART u64 real_bits(double value, bool is_double)
{
    float single = (float)value;
    u32 word = 0;
    u64 bits = 0;
    memcpy(&word, &single, sizeof word);
    memcpy(&bits, &value, sizeof bits);
    return is_double ? bits : word;
}

#define RESULT(expression)          \
    EACH_LANE (i)                   \
        out[i] = (u64)(expression); \
    break

#define FA as_real(s.a[i], is_double)
#define FB as_real(s.b[i], is_double)
#define FC as_real(s.c[i], is_double)
#define REAL_RESULT(expression) RESULT(real_bits(expression, is_double))

/* The hardware's fast root may be 2 units in the last place off. */
static u64 root(machine *m, const instruction *in, double square)
{
    bool blurred = m->request.seed && in->kind == AS_APPROX && isnormal(square) && square > 0;
    return real_bits(sqrt(square), in->type.bits == 64) + (blurred ? (u64)(machine_random(m) % 5) - 2 : 0);
}

PART void compare_floats(variant kind, bool is_double, sources s, u64 *restrict out)
{
    switch (kind) {
    case AS_EQ: RESULT(FA == FB);
    case AS_NE: RESULT(islessgreater(FA, FB));
    case AS_EQU: RESULT(!islessgreater(FA, FB));
    case AS_NEU: RESULT(FA != FB);
    case AS_LT: RESULT(FA < FB);
    case AS_LE: RESULT(FA <= FB);
    case AS_GT: RESULT(FA > FB);
    case AS_GE: RESULT(FA >= FB);
    case AS_LTU: RESULT(!(FA >= FB));
    case AS_LEU: RESULT(!(FA > FB));
    case AS_GTU: RESULT(!(FA <= FB));
    default: RESULT(!(FA < FB));
    }
}

PART void compute_floats(machine *m, const instruction *in, bool is_double, sources s, u64 *restrict out)
{
    switch (in->code) {
    case OP_ADD: REAL_RESULT(FA + FB);
    case OP_SUB: REAL_RESULT(FA - FB);
    case OP_MUL: REAL_RESULT(FA * FB);
    case OP_DIV: REAL_RESULT(FA / FB);
    case OP_FMA: REAL_RESULT(is_double ? fma(FA, FB, FC) : fmaf((float)FA, (float)FB, (float)FC));
    case OP_RCP: REAL_RESULT(1 / FA);
    case OP_MIN: RESULT(FA < FB || isnan(FB) ? s.a[i] : s.b[i]);
    case OP_MAX: RESULT(FA > FB || isnan(FB) ? s.a[i] : s.b[i]);
    case OP_ABS: REAL_RESULT(fabs(FA));
    case OP_NEG: REAL_RESULT(-FA);
    case OP_SQRT: RESULT(root(m, in, FA));
    default: compare_floats(in->kind, is_double, s, out);
    }
}

PART double made_whole(double value, variant kind)
{
    return kind == AS_RNI   ? rint(value)
           : kind == AS_RMI ? floor(value)
           : kind == AS_RPI ? ceil(value)
           : kind == AS_RZI ? trunc(value)
                            : value;
}

/* Values out of range saturate, and NaN gives 0. */
PART u64 to_integer(double whole, value_type type)
{
    u64 most = ~(u64)0 >> (64 - type.bits + type.is_signed);
    if (whole >= (double)most)
        return most;
    if (whole >= 0)
        return (u64)whole;
    if (isnan(whole) || !type.is_signed)
        return 0;
    return whole < -(double)most ? ~most : (u64)(i64)whole;
}

#define A extended(s.a[i], type)
#define B extended(s.b[i], type)

PART void convert(const instruction *in, sources s, u64 *restrict out)
{
    const value_type type = in->source;
    const bool is_double = in->type.bits == 64;
    EACH_LANE (i) {
        double whole = type.is_float ? made_whole(as_real(s.a[i], type.bits == 64), in->kind) : 0;
        if (type.is_float)
            out[i] = in->type.is_float ? real_bits(whole, is_double) : to_integer(whole, in->type);
        else if (in->type.is_float && is_double)
            out[i] = real_bits(type.is_signed ? (double)(i64)A : (double)A, true);
        else if (in->type.is_float)
            out[i] = real_bits(type.is_signed ? (float)(i64)A : (float)A, false);
        else
            out[i] = extended(A, in->type);
    }
}

/* Flipping the top bit lets one signed comparison serve unsigned numbers too. */
#define ORDERED(value) ((i64)((value) ^ (u64)!type.is_signed << 63))

PART void compare_integers(const instruction *in, sources s, u64 *restrict out)
{
    const value_type type = in->type;
    switch (in->kind) {
    case AS_EQ: RESULT(A == B);
    case AS_NE: RESULT(A != B);
    case AS_LT: RESULT(ORDERED(A) < ORDERED(B));
    case AS_LE: RESULT(ORDERED(A) <= ORDERED(B));
    case AS_GT: RESULT(ORDERED(A) > ORDERED(B));
    default: RESULT(ORDERED(A) >= ORDERED(B));
    }
}

static u64 high_product(u64 a, u64 b, value_type type)
{
    return type.is_signed ? (u64)((__int128)(i64)a * (i64)b >> type.bits)
                          : (u64)((unsigned __int128)a * b >> type.bits);
}

/* Division by zero gives an unspecified value, and no fault. */
static u64 quotient(u64 a, u64 b, value_type type)
{
    if (!b || (type.is_signed && (i64)b == -1))
        return b ? -a : ~(u64)0;
    return type.is_signed ? (u64)((i64)a / (i64)b) : a / b;
}

static u64 reversed(u64 value, int bits)
{
    u64 image = 0;
    for (int bit = 0; bit < bits; bit++)
        image = image << 1 | (value >> bit & 1);
    return image;
}

static int leading_zeros(u64 value, int bits)
{
    return value ? __builtin_clzll(value) - (64 - bits) : bits;
}

static u64 highest_bit(u64 value, const instruction *in)
{
    int bits = in->type.bits,
        zeros = leading_zeros(in->type.is_signed && (i64)value < 0 ? ~value : value, bits);
    return zeros == bits ? ~(u64)0 : (u64)(in->kind == AS_SHIFTAMT ? zeros : bits - 1 - zeros);
}

static u64 low_bits(u64 length)
{
    return (length & 0xFF) < 64 ? ((u64)1 << (length & 63)) - 1 : ~(u64)0;
}

static u64 bit_field(u64 value, u64 start, u64 length, value_type type)
{
    u64 moved = type.is_signed ? (u64)((i64)value >> (start & 63)) : value >> (start & 63);
    int bits = __builtin_popcountll(low_bits(length));
    return bits ? extended(moved, (value_type){bits, type.is_signed}) : 0;
}

static void compute_bits(const instruction *in, sources s, u64 *restrict out)
{
    const value_type type = in->type;
    switch (in->code) {
    case OP_PACK: RESULT(s.b[i] << type.bits / 2 | (s.a[i] & low_bits((u64)type.bits / 2)));
    case OP_POPC: RESULT(__builtin_popcountll(A));
    case OP_CLZ: RESULT(leading_zeros(A, type.bits));
    case OP_BREV: RESULT(reversed(A, type.bits));
    case OP_BFIND: RESULT(highest_bit(A, in));
    case OP_BFE: RESULT(bit_field(A, s.b[i], s.c[i], type));
    case OP_BFI: RESULT(B ^ ((B ^ A << (s.c[i] & 63)) & low_bits(s.d[i]) << (s.c[i] & 63)));
    default: RESULT((B << 32 | A) >> (in->kind == AS_LEFT ? 32 - (s.c[i] & 31) : s.c[i] & 31));
    }
}

/* Shifts past the width are clamped. */
#define DISTANCE ((u64)(u32)s.b[i])

PART void compute_integers(const instruction *in, sources s, u64 *restrict out)
{
    const value_type type = in->type;
    const u64 addend = in->code == OP_MAD ? ~(u64)0 : 0;
    switch (in->code) {
    case OP_ADD: RESULT(s.a[i] + s.b[i]);
    case OP_SUB: RESULT(s.a[i] - s.b[i]);
    case OP_MUL:
    case OP_MAD:
        if (in->kind == AS_HI) {
            RESULT(high_product(A, B, type) + (s.c[i] & addend));
        }
        RESULT(A * B + (s.c[i] & addend));
    case OP_DIV: RESULT(quotient(A, B, type));
    case OP_REM: RESULT(A - quotient(A, B, type) * B);
    case OP_MIN: RESULT(ORDERED(A) < ORDERED(B) ? A : B);
    case OP_MAX: RESULT(ORDERED(A) > ORDERED(B) ? A : B);
    case OP_ABS: RESULT((i64)A < 0 ? -A : A);
    case OP_NEG: RESULT(-s.a[i]);
    case OP_NOT: RESULT(~s.a[i]);
    case OP_AND: RESULT(s.a[i] & s.b[i]);
    case OP_OR: RESULT(s.a[i] | s.b[i]);
    case OP_XOR: RESULT(s.a[i] ^ s.b[i]);
    case OP_SHL: RESULT(DISTANCE < 64 ? s.a[i] << (DISTANCE & 63) : 0);
    case OP_SHR:
        if (type.is_signed) {
            RESULT((i64)A >> (DISTANCE < 64 ? DISTANCE : 63));
        }
        RESULT(DISTANCE < 64 ? A >> (DISTANCE & 63) : 0);
    case OP_SETP: compare_integers(in, s, out); break;
    default: compute_bits(in, s, out);
    }
}

VECTORISED static void compute(machine *m, warp *w, const instruction *in, u32 mask)
{
    lanes *r = w->registers, out;
    const sources s = {r[in->operands[1]], r[in->operands[2]], r[in->operands[3]], r[in->operands[4]]};
    if (in->code == OP_MOV || in->code == OP_CVTA)
        EACH_LANE (i)
            out[i] = s.a[i];
    else if (in->code == OP_SELP)
        EACH_LANE (i)
            out[i] = s.b[i] ^ ((s.a[i] ^ s.b[i]) & -(s.c[i] & 1));
    else if (in->code == OP_CVT)
        convert(in, s, out);
    else if (in->type.is_float && in->type.bits == 64)
        compute_floats(m, in, true, s, out);
    else if (in->type.is_float)
        compute_floats(m, in, false, s, out);
    else
        compute_integers(in, s, out);
    u64 *destination = r[in->operands[0]];
    if (mask == ~0U)
        EACH_LANE (i)
            destination[i] = out[i];
    else
        EACH_LANE (i)
            destination[i] ^= (destination[i] ^ out[i]) & lane_selector(mask, i);
}

void execute_arithmetic(machine *m, warp *w, const instruction *in, u32 mask)
{
    if (in->code != OP_UNPACK) {
        compute(m, w, in, mask);
        return;
    }
    EACH_ACTIVE (i, mask) {
        u64 whole = w->registers[in->operands[2]][i];
        w->registers[in->operands[0]][i] = whole;
        w->registers[in->operands[1]][i] = whole >> in->type.bits / 2;
    }
}
