/* Reads kernels, their declarations and their operands. Every name and number becomes a register. */
#include "emulator/ptx.h"

#include "base/text.h"

#include <ctype.h>
#include <search.h>
#include <string.h>

static const char special_names[] = "%tid.x|%ntid.x|%ctaid.x|%ctaid.y|%nctaid.x|%laneid|_";

enum { UNSET = -1 };

/* A register, a constant or a label. */
typedef struct {
    char name[256];
    int index;
} symbol;

typedef struct {
    int instruction;
    const symbol *label;
} branch;

typedef struct {
    const char *at;
    char token[256]; /* a word or one mark; empty at the end */
    int line;
    ptx_kernel *kernel;
    void *symbols;
    ARRAY(branch) branches;
} parser;

void *allocated(size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        abort();
    return memory;
}

static void next(parser *p)
{
    for (;; p->at++) {
        if (!strncmp(p->at, "//", 2))
            p->at += strcspn(p->at, "\n");
        if (!*p->at || !strchr(" \t\r\n", *p->at))
            break;
        p->line += *p->at == '\n';
    }
    size_t length = 0;
    while (isalnum((unsigned char)p->at[length]) || (p->at[length] && strchr("_$%.-", p->at[length])))
        length++;
    length = length ? length : *p->at != '\0';
    format_into(p->token, sizeof p->token, "%.*s", (int)length, p->at);
    p->at += length;
}

static bool sees(const parser *p, const char *token)
{
    return !strcmp(p->token, token);
}

static bool takes(parser *p, const char *token)
{
    bool seen = sees(p, token);
    if (seen)
        next(p);
    return seen;
}

static void skip_past(parser *p, const char *token)
{
    while (p->token[0] && !takes(p, token))
        next(p);
}

static i64 take_number(parser *p)
{
    bool is_float = !strncmp(p->token, "0f", 2) || !strncmp(p->token, "0d", 2);
    i64 value = (i64)(is_float ? strtoull(p->token + 2, NULL, 16) : strtoull(p->token, NULL, 0));
    next(p);
    return value;
}

static mesopin_status unknown(const parser *p)
{
    return bad_input("line %d of the PTX has '%s', which the emulator does not know", p->line, p->token);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const symbol *)a)->name, ((const symbol *)b)->name);
}

static symbol *symbol_named(parser *p, const char *name)
{
    symbol *fresh = allocated(1, sizeof *fresh);
    format_into(fresh->name, sizeof fresh->name, "%s", name);
    fresh->index = UNSET;
    symbol **found = tsearch(fresh, &p->symbols, by_name);
    if (!found)
        abort();
    if (*found != fresh)
        free(fresh);
    return *found;
}

static void define_constant(parser *p, symbol *name, u64 value)
{
    name->index = p->kernel->registers++;
    if (!array_push(&p->kernel->constants, ((constant){name->index, value})))
        abort();
}

/* As in ".reg .b32 %r<12>;" and ".reg .pred p, q;". */
static void declare_registers(parser *p)
{
    next(p);
    do {
        char stem[32], name[48];
        format_into(stem, sizeof stem, "%s", p->token);
        next(p);
        if (!takes(p, "<")) {
            symbol_named(p, stem)->index = p->kernel->registers++;
            continue;
        }
        for (i64 i = 0, count = take_number(p); i < count; i++) {
            format_into(name, sizeof name, "%s%d", stem, (int)i);
            symbol_named(p, name)->index = p->kernel->registers++;
        }
        next(p);
    } while (takes(p, ","));
    next(p);
}

/* As in ".align 4 .b8 name[12]". The name becomes a constant that holds the variable's address. */
static parameter declare_variable(parser *p, size_t *used)
{
    size_t alignment = 1, size = 1;
    while (p->token[0] == '.') {
        if (takes(p, ".align")) {
            alignment = (size_t)take_number(p);
            continue;
        }
        size_t bits = strtoul(p->token + 2, NULL, 10);
        size = bits >= 8 ? bits / 8 : size;
        next(p);
    }
    alignment = alignment > size ? alignment : size;
    size_t offset = (*used + alignment - 1) / alignment * alignment;
    define_constant(p, symbol_named(p, p->token), offset);
    next(p);
    if (takes(p, "[")) {
        size *= (size_t)take_number(p);
        next(p);
    }
    *used = offset + size;
    return (parameter){offset, size};
}

static bool take_register(parser *p, int *index)
{
    *index = word_index(special_names, p->token);
    if (*index < 0) {
        symbol *name = symbol_named(p, p->token);
        if (name->index == UNSET && p->token[0] && strchr("-0123456789", p->token[0])) {
            define_constant(p, name, (u64)take_number(p));
            *index = name->index;
            return true;
        }
        *index = name->index;
    }
    if (*index != UNSET)
        next(p);
    return *index != UNSET;
}

static bool take_operands(parser *p, instruction *in)
{
    bool starts_with_list = sees(p, "{");
    while (!sees(p, ";")) {
        if (takes(p, "+"))
            in->offset = take_number(p);
        else if (p->token[0] && strchr(",|{}[]", p->token[0]))
            next(p);
        else if (in->operand_count == MOST_OPERANDS || !take_register(p, &in->operands[in->operand_count++]))
            return false;
    }
    /* A shuffle's second result is optional. */
    if (in->code == OP_SHFL && in->operand_count == 5) {
        memmove(&in->operands[2], &in->operands[1], 4 * sizeof(int));
        in->operands[1] = SINK;
    }
    if (in->code == OP_MOV && in->operand_count == 3)
        in->code = starts_with_list ? OP_UNPACK : OP_PACK;
    return (in->code != OP_SETP || in->operand_count == 3) && (in->code != OP_MOV || in->operand_count == 2) &&
           takes(p, ";");
}

static mesopin_status take_instruction(parser *p)
{
    instruction in = {.guard = NO_GUARD, .line = p->line};
    if (takes(p, "@")) {
        in.guard_is_negated = takes(p, "!");
        if (!take_register(p, &in.guard))
            return unknown(p);
    }
    if (!ptx_decode(p->token, &in))
        return unknown(p);
    next(p);
    if (in.code == OP_BRA) {
        if (!array_push(&p->branches, ((branch){(int)p->kernel->code.count, symbol_named(p, p->token)})))
            return no_memory();
        next(p);
    }
    if (!take_operands(p, &in))
        return unknown(p);
    return array_push(&p->kernel->code, in) ? MESOPIN_OK : no_memory();
}

static mesopin_status take_body(parser *p)
{
    mesopin_status status = takes(p, "{") ? MESOPIN_OK : unknown(p);
    for (int depth = 1; depth > 0 && !status;) {
        if (sees(p, "{") || sees(p, "}")) {
            depth += sees(p, "{") ? 1 : -1;
            next(p);
        } else if (takes(p, ".reg")) {
            declare_registers(p);
        } else if (takes(p, ".shared")) {
            declare_variable(p, &p->kernel->shared_bytes);
            next(p);
        } else if (takes(p, ".pragma")) {
            skip_past(p, ";");
        } else if (*p->at == ':') {
            symbol_named(p, p->token)->index = (int)p->kernel->code.count;
            skip_past(p, ":");
        } else {
            status = take_instruction(p);
        }
    }
    return status;
}

static mesopin_status take_kernel(parser *p)
{
    ptx_kernel *k = p->kernel;
    format_into(k->name, sizeof k->name, "%s", p->token);
    skip_past(p, "(");
    for (; k->parameter_count < MOST_PARAMETERS && takes(p, ".param"); takes(p, ","))
        k->parameters[k->parameter_count++] = declare_variable(p, &k->parameter_bytes);
    if (!takes(p, ")"))
        return unknown(p);
    while (p->token[0] && !sees(p, "{")) {
        if (takes(p, ".maxntid"))
            k->most_threads = (int)take_number(p);
        else
            next(p);
    }
    mesopin_status status = take_body(p);
    if (!status && !array_push(&k->code, ((instruction){OP_RET, .guard = NO_GUARD, .line = p->line})))
        status = no_memory();
    for (size_t i = 0; i < p->branches.count && !status; i++) {
        const branch *b = &p->branches.items[i];
        k->code.items[b->instruction].target = b->label->index;
        if (b->label->index == UNSET)
            status = bad_input("the PTX of %s lacks the label %s", k->name, b->label->name);
    }
    if (!status)
        ptx_find_rejoins(k);
    return status;
}

mesopin_status ptx_parse(const char *source, ptx_module *module)
{
    parser p = {.at = source, .line = 1};
    mesopin_status status = MESOPIN_OK;
    /* What stands between the kernels is skipped: a kernel that uses it meets an unknown name. */
    for (next(&p), skip_past(&p, ".entry"); p.token[0] && !status; skip_past(&p, ".entry")) {
        if (!array_push(module, ((ptx_kernel){.registers = SPECIAL_REGISTERS, .most_threads = 1024})))
            abort();
        p.kernel = &module->items[module->count - 1];
        status = take_kernel(&p);
        tdestroy(p.symbols, free);
        p.symbols = NULL;
        p.branches.count = 0;
    }
    free(p.branches.items);
    return status;
}

void ptx_free(ptx_module *module)
{
    for (size_t i = 0; i < module->count; i++) {
        free(module->items[i].code.items);
        free(module->items[i].constants.items);
    }
    free(module->items);
}
