/* One warp: a stack of the paths that its lanes have taken, and the instructions that join lanes. */
#include "emulator/machine.h"

#include <string.h>

mesopin_status warp_fault(const machine *m, const warp *w, const instruction *in, const char *cause)
{
    return fail(MESOPIN_DEVICE_ERROR, "%s, in %s at line %d of the PTX, block (%u, %u), warp %d", cause,
                m->request.kernel->name, in->line, w->home->x, w->home->y, w->number);
}

VECTORISED static u32 lanes_where(const lanes predicate)
{
    u64 mask = 0;
    for (u64 lane = 0; lane < WARP; lane++)
        mask |= (predicate[lane] & 1) << lane;
    return (u32)mask;
}

static mesopin_status take_branch(machine *m, warp *w, const instruction *in, u32 taken)
{
    path *now = &w->paths[w->depth - 1];
    if (taken == now->mask) {
        now->next = in->target;
        return MESOPIN_OK;
    }
    path sides[2] = {{in->target, in->rejoin, taken}, {now->next, in->rejoin, now->mask & ~taken}};
    now->next = in->rejoin;
    /* A loop that sheds lanes on every turn must not grow the stack. */
    w->depth -= now->next == now->rejoin && w->depth > 1;
    if (w->depth + 2 > MOST_PATHS)
        return warp_fault(m, w, in, "branches nested too deeply for the emulator");
    u32 first = m->request.seed ? machine_random(m) & 1 : 0;
    for (u32 i = 0; i < 2; i++)
        if (sides[i ^ first].next != in->rejoin)
            w->paths[w->depth++] = sides[i ^ first];
    return MESOPIN_OK;
}

/* The lane that `lane` reads, or -1 if that lies outside its segment. */
static int shuffle_source(variant kind, int lane, int by, u64 limits)
{
    int segment = (int)(limits >> 8 & 31), first = lane & segment,
        edge = first | ((int)(limits & 31) & ~segment);
    int source = kind == AS_UP     ? lane - by
                 : kind == AS_DOWN ? lane + by
                 : kind == AS_BFLY ? lane ^ by
                                   : first | (by & ~segment);
    return (kind == AS_UP ? source >= edge : source <= edge) ? source : -1;
}

static bool shuffle(warp *w, const instruction *in, u32 mask)
{
    lanes *r = w->registers, values;
    memcpy(values, r[in->operands[2]], sizeof values);
    EACH_ACTIVE (lane, mask) {
        int source =
            shuffle_source(in->kind, (int)lane, (int)(r[in->operands[3]][lane] & 31), r[in->operands[4]][lane]);
        if (source >= 0 && !(mask >> source & 1))
            return false;
        r[in->operands[0]][lane] = values[source < 0 ? (int)lane : source];
        r[in->operands[1]][lane] = source >= 0;
    }
    return true;
}

static void vote(warp *w, const instruction *in, u32 mask)
{
    u32 ayes = in->code == OP_VOTE ? lanes_where(w->registers[in->operands[1]]) & mask : mask;
    EACH_ACTIVE (lane, mask)
        w->registers[in->operands[0]][lane] = in->kind == AS_ANY   ? ayes != 0
                                              : in->kind == AS_ALL ? ayes == mask
                                                                   : ayes;
}

static mesopin_status join_lanes(machine *m, warp *w, const instruction *in, u32 mask)
{
    const u64 *members = w->registers[in->operands[in->code == OP_SHFL ? 5 : in->code == OP_VOTE ? 2 : 0]];
    EACH_ACTIVE (lane, in->code == OP_ACTIVEMASK ? 0 : mask)
        if (((u32)members[lane] & w->paths[0].mask) != mask)
            return warp_fault(m, w, in, "the lanes that are named are not those that have arrived");
    if (in->code == OP_BAR)
        w->phase++;
    else if (in->code != OP_SHFL)
        vote(w, in, mask);
    else if (!shuffle(w, in, mask))
        return warp_fault(m, w, in, "a shuffle from a lane that takes no part");
    return MESOPIN_OK;
}

static mesopin_status reach_barrier(machine *m, warp *w, const instruction *in, u32 mask)
{
    int threads = (int)m->request.threads - w->number * WARP;
    if (mask != (threads < WARP ? (1U << threads) - 1 : ~0U))
        return warp_fault(m, w, in, "a barrier that some threads do not reach");
    w->waiting = true;
    return MESOPIN_OK;
}

static mesopin_status execute(machine *m, warp *w, const instruction *in, u32 mask)
{
    switch (in->code) {
    case OP_LD:
    case OP_ST:
    case OP_ATOM: return execute_access(m, w, in, mask);
    case OP_BAR: return in->kind == AS_WARP ? join_lanes(m, w, in, mask) : reach_barrier(m, w, in, mask);
    case OP_SHFL:
    case OP_VOTE:
    case OP_ACTIVEMASK: return join_lanes(m, w, in, mask);
    case OP_BRA: return take_branch(m, w, in, mask);
    case OP_RET:
        for (int i = 0; i < w->depth; i++)
            w->paths[i].mask &= ~mask;
        return MESOPIN_OK;
    default: execute_arithmetic(m, w, in, mask); return MESOPIN_OK;
    }
}

mesopin_status warp_run(machine *m, warp *w, int most)
{
    mesopin_status status = MESOPIN_OK;
    while (w->depth && most > 0 && !w->waiting && !status) {
        path *now = &w->paths[w->depth - 1];
        if (!now->mask || now->next == now->rejoin) {
            w->depth--;
            continue;
        }
        const instruction *in = &m->request.kernel->code.items[now->next++];
        u32 mask = now->mask;
        most--;
        m->counts.warp_instructions++;
        m->counts.instructions += mask == ~0U ? WARP : (u64)__builtin_popcount(mask);
        if (in->guard != NO_GUARD)
            mask &= lanes_where(w->registers[in->guard]) ^ (in->guard_is_negated ? ~0U : 0);
        if (mask)
            status = execute(m, w, in, mask);
    }
    return status;
}
