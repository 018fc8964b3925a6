/* The instructions that the emulator knows, and the suffixes that each may have. */
#include "emulator/ptx.h"

#include "base/text.h"

#include <string.h>

static const char opcode_names[] =
    "mov|cvta|cvt|add|sub|mul|mad|fma|div|rem|min|max|abs|neg|not|and|or|xor|shl|shr|shf|popc|clz|brev|bfind|"
    "bfe|bfi|sqrt|rcp|setp|selp|ld|st|atom|shfl|vote|activemask|bar|bra|ret";

static const char variant_names[] =
    "-|lo|hi|wide|eq|ne|lt|le|gt|ge|ltu|leu|gtu|geu|equ|neu|add|min|max|and|or|exch|"
    "cas|up|down|bfly|idx|ballot|any|all|warp|rzi|rni|rmi|rpi|approx|shiftamt|l|r";

/* Subnormal numbers never arise from the integers that the kernels convert, so ftz changes nothing. */
#define ROUNDING "rn|ftz"

static const struct {
    const char *variants, *ignored;
    bool takes_floats;
} forms[OP_RET + 1] = {
    [OP_MOV] = {.takes_floats = true},
    [OP_CVTA] = {NULL, "to|global"},
    [OP_CVT] = {"rzi|rni|rmi|rpi", ROUNDING, true},
    [OP_ADD] = {NULL, ROUNDING, true},
    [OP_SUB] = {NULL, ROUNDING, true},
    [OP_MUL] = {"lo|hi|wide", ROUNDING, true},
    [OP_MAD] = {"lo|hi|wide"},
    [OP_FMA] = {NULL, ROUNDING, true},
    [OP_DIV] = {NULL, ROUNDING, true},
    [OP_MIN] = {NULL, "ftz", true},
    [OP_MAX] = {NULL, "ftz", true},
    [OP_ABS] = {NULL, "ftz", true},
    [OP_NEG] = {NULL, "ftz", true},
    [OP_SHF] = {"l|r", "wrap"},
    [OP_BFIND] = {"shiftamt"},
    [OP_SQRT] = {"approx", ROUNDING, true},
    [OP_RCP] = {NULL, ROUNDING, true},
    [OP_SETP] = {"eq|ne|lt|le|gt|ge|ltu|leu|gtu|geu|equ|neu", "ftz", true},
    [OP_SELP] = {.takes_floats = true},
    [OP_LD] = {NULL, "nc|volatile", true},
    [OP_ST] = {NULL, "volatile", true},
    [OP_ATOM] = {"add|min|max|and|or|exch|cas", "relaxed"},
    [OP_SHFL] = {"up|down|bfly|idx", "sync"},
    [OP_VOTE] = {"ballot|any|all", "sync"},
    [OP_BAR] = {"warp", "sync"},
    [OP_BRA] = {NULL, "uni"},
};

static bool is_among(const char *words, const char *word)
{
    return words && word_index(words, word) >= 0;
}

static bool decode_type(const char *word, value_type *type)
{
    if (!strcmp(word, "pred"))
        *type = (value_type){1};
    else if (is_among("b8|b16|b32|b64|u8|u16|u32|u64|s8|s16|s32|s64|f32|f64", word))
        *type = (value_type){(int)strtol(word + 1, NULL, 10), word[0] == 's', word[0] == 'f'};
    else
        return false;
    return true;
}

static bool decode_suffix(const char *word, instruction *in)
{
    bool touches_memory = in->code == OP_LD || in->code == OP_ST || in->code == OP_ATOM;
    if (decode_type(word, &in->source)) {
        if (!in->type.bits)
            in->type = in->source;
        return !in->source.is_float || forms[in->code].takes_floats;
    }
    if (touches_memory && is_among("param|global|shared", word))
        in->space = (address_space)(PARAM_SPACE + word_index("param|global|shared", word));
    else if (touches_memory && in->code != OP_ATOM && is_among("v2|v4", word))
        in->elements = word[1] - '0';
    else if (is_among(forms[in->code].variants, word) && in->kind == PLAIN)
        in->kind = (variant)word_index(variant_names, word);
    else
        return is_among(forms[in->code].ignored, word);
    return true;
}

bool ptx_decode(const char *mnemonic, instruction *decoded)
{
    char words[64], *rest = NULL;
    format_into(words, sizeof words, "%s", mnemonic);
    const char *first = strtok_r(words, ".", &rest);
    if (!first || !is_among(opcode_names, first))
        return false;
    decoded->code = (opcode)word_index(opcode_names, first);
    decoded->elements = 1;
    for (const char *word = NULL; (word = strtok_r(NULL, ".", &rest));)
        if (!decode_suffix(word, decoded))
            return false;
    bool lacks_space = decoded->code >= OP_LD && decoded->code <= OP_ATOM && decoded->space == NO_SPACE;
    return !lacks_space;
}
