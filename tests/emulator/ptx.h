/* The text of PTX, decoded into instructions whose operands are all registers. */
#ifndef EMULATOR_PTX_H
#define EMULATOR_PTX_H

#include "base/array.h"
#include "base/error.h"
#include "common/prelude.h"

/* In the order of opcode_names in decode.c. */
typedef enum {
    OP_MOV,
    OP_CVTA,
    OP_CVT,
    OP_ADD,
    OP_SUB,
    OP_MUL,
    OP_MAD,
    OP_FMA,
    OP_DIV,
    OP_REM,
    OP_MIN,
    OP_MAX,
    OP_ABS,
    OP_NEG,
    OP_NOT,
    OP_AND,
    OP_OR,
    OP_XOR,
    OP_SHL,
    OP_SHR,
    OP_SHF,
    OP_POPC,
    OP_CLZ,
    OP_BREV,
    OP_BFIND,
    OP_BFE,
    OP_BFI,
    OP_SQRT,
    OP_RCP,
    OP_SETP,
    OP_SELP,
    OP_LD,
    OP_ST,
    OP_ATOM,
    OP_SHFL,
    OP_VOTE,
    OP_ACTIVEMASK,
    OP_BAR,
    OP_BRA,
    OP_RET,
    OP_PACK,  /* a mov from two halves */
    OP_UNPACK /* and to them */
} opcode;

/* The one suffix that picks an instruction's variant, in the order of variant_names in decode.c. */
typedef enum {
    PLAIN,
    AS_LO,
    AS_HI,
    AS_WIDE,
    AS_EQ,
    AS_NE,
    AS_LT,
    AS_LE,
    AS_GT,
    AS_GE,
    AS_LTU,
    AS_LEU,
    AS_GTU,
    AS_GEU,
    AS_EQU,
    AS_NEU,
    AS_ADD,
    AS_MIN,
    AS_MAX,
    AS_AND,
    AS_OR,
    AS_EXCH,
    AS_CAS,
    AS_UP,
    AS_DOWN,
    AS_BFLY,
    AS_IDX,
    AS_BALLOT,
    AS_ANY,
    AS_ALL,
    AS_WARP,
    AS_RZI,
    AS_RNI,
    AS_RMI,
    AS_RPI,
    AS_APPROX,
    AS_SHIFTAMT,
    AS_LEFT,
    AS_RIGHT
} variant;

typedef enum { NO_SPACE, PARAM_SPACE, GLOBAL_SPACE, SHARED_SPACE } address_space;

typedef struct {
    int bits;
    bool is_signed, is_float;
} value_type;

/* The first registers of every kernel, in the order of special_names in parse.c. */
enum { TID_X, NTID_X, CTAID_X, CTAID_Y, NCTAID_X, LANE_ID, SINK, SPECIAL_REGISTERS };

enum { MOST_OPERANDS = 7, MOST_PARAMETERS = 8, NO_GUARD = -1 };

typedef struct {
    opcode code;
    variant kind;
    address_space space;
    value_type type, source; /* they differ for cvt alone */
    int elements;            /* of a vector */
    int guard;
    bool guard_is_negated;
    /* As written, with braces flattened. An address is its base register, and `offset` is added to it. */
    int operands[MOST_OPERANDS], operand_count;
    i64 offset;
    int target, rejoin; /* of a branch: where it goes, and where all its paths meet again */
    int line;
} instruction;

typedef struct {
    int index;
    u64 value;
} constant;

typedef struct {
    size_t offset, size;
} parameter;

typedef struct {
    char name[128];
    ARRAY(instruction) code;
    ARRAY(constant) constants;
    parameter parameters[MOST_PARAMETERS];
    int parameter_count, registers, most_threads;
    size_t parameter_bytes, shared_bytes;
} ptx_kernel;

typedef ARRAY(ptx_kernel) ptx_module;

/* Fails at the first statement that it does not know. Call ptx_free on failure too. */
mesopin_status ptx_parse(const char *source, ptx_module *module);
void ptx_free(ptx_module *module);

/* Fills in what a word such as "ld.global.v2.u32" says. False if any part of it is unknown. */
bool ptx_decode(const char *mnemonic, instruction *decoded);

/* Sets each branch's `rejoin`. */
void ptx_find_rejoins(ptx_kernel *kernel);

/* Zeroed memory. The emulator is a test tool, and stops if there is none. */
void *allocated(size_t count, size_t size);

#endif
