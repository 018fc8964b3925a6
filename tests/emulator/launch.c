/* Keeps a few blocks resident, and takes turns among their warps. */
#include "emulator/machine.h"

#include <string.h>

/* A turn is counted in instructions. */
enum { RESIDENT_BLOCKS = 4, TURN = 1024, REGISTER_POISON = 0xA5 };

u32 machine_random(machine *m)
{
    m->random = m->random * 6364136223846793005U + 1442695040888963407U;
    return (u32)(m->random >> 32);
}

static void fill(lanes values, u64 value)
{
    EACH_LANE (lane)
        values[lane] = value;
}

static void block_create(block *b, const launch_request *request)
{
    const ptx_kernel *k = request->kernel;
    *b = (block){.warp_count = (int)(request->threads + WARP - 1) / WARP};
    b->warps = allocated((size_t)b->warp_count, sizeof *b->warps);
    b->shared = (device_buffer){allocated(k->shared_bytes, 1), allocated(k->shared_bytes, 1), k->shared_bytes};
    b->visits = allocated(k->shared_bytes / 4 + 1, sizeof *b->visits);
    for (int i = 0; i < b->warp_count; i++) {
        lanes *r = aligned_alloc(sizeof *r, (size_t)k->registers * sizeof *r);
        if (!r)
            abort();
        memset(r, REGISTER_POISON, (size_t)k->registers * sizeof *r);
        b->warps[i] = (warp){b, i, .registers = r};
        for (size_t c = 0; c < k->constants.count; c++)
            fill(r[k->constants.items[c].index], k->constants.items[c].value);
        fill(r[NTID_X], request->threads);
        fill(r[NCTAID_X], request->blocks_x);
        EACH_LANE (lane) {
            r[TID_X][lane] = (u64)i * WARP + (u64)lane;
            r[LANE_ID][lane] = (u64)lane;
        }
    }
}

static void block_destroy(block *b)
{
    for (int i = 0; i < b->warp_count; i++)
        free(b->warps[i].registers);
    free(b->warps);
    free(b->shared.bytes);
    free(b->shared.written);
    free(b->visits);
}

static void block_start(block *b, const launch_request *request, size_t number)
{
    b->x = (unsigned)(number % request->blocks_x);
    b->y = (unsigned)(number / request->blocks_x);
    b->phase++;
    b->running = b->warp_count;
    memset(b->shared.written, 0, b->shared.size);
    for (warp *w = b->warps; w < b->warps + b->warp_count; w++) {
        unsigned threads = request->threads - (unsigned)w->number * WARP;
        w->paths[0] = (path){0, (int)request->kernel->code.count, threads < WARP ? (1U << threads) - 1 : ~0U};
        w->depth = 1;
        fill(w->registers[CTAID_X], b->x);
        fill(w->registers[CTAID_Y], b->y);
    }
}

static int place_of(const warp *w)
{
    return w->paths[w->depth - 1].next - 1;
}

/* Once no warp runs, all must wait at one barrier, or all must have returned. */
static mesopin_status release_barrier(const machine *m, block *b)
{
    const warp *first = b->warps;
    while (!first->waiting)
        first++;
    for (warp *w = b->warps; w < b->warps + b->warp_count; w++) {
        if (!w->waiting || place_of(w) != place_of(first))
            return warp_fault(m, w, &m->request.kernel->code.items[place_of(first)],
                              "a barrier that some threads do not reach");
        w->waiting = false;
    }
    b->phase++;
    b->running = b->warp_count;
    b->waiting = 0;
    return MESOPIN_OK;
}

static mesopin_status take_turn(machine *m, warp *w)
{
    block *b = w->home;
    if (!w->depth || w->waiting)
        return MESOPIN_OK;
    mesopin_status status = warp_run(m, w, m->request.seed ? TURN >> machine_random(m) % 11 : TURN);
    b->running -= !w->depth || w->waiting;
    b->waiting += w->waiting;
    return !status && !b->running && b->waiting ? release_barrier(m, b) : status;
}

static size_t *block_order(machine *m, size_t count)
{
    size_t *order = allocated(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        size_t other = m->request.seed ? machine_random(m) % (i + 1) : i;
        order[i] = order[other];
        order[other] = i;
    }
    return order;
}

mesopin_status launch_run(const launch_request *request, work_counts *counts)
{
    machine m = {*request, .random = request->seed};
    size_t total = (size_t)request->blocks_x * request->blocks_y, started = 0, *order = block_order(&m, total);
    size_t resident = total < RESIDENT_BLOCKS ? total : RESIDENT_BLOCKS;
    block blocks[RESIDENT_BLOCKS];
    for (size_t i = 0; i < resident; i++)
        block_create(&blocks[i], request);
    mesopin_status status = MESOPIN_OK;
    for (bool busy = true; busy && !status;) {
        busy = false;
        for (block *b = blocks; b < blocks + resident && !status; b++) {
            if (!b->running && started < total)
                block_start(b, request, order[started++]);
            busy |= b->running > 0;
            for (int i = 0; i < b->warp_count && !status; i++)
                status =
                    take_turn(&m, &b->warps[request->seed ? machine_random(&m) % (u32)b->warp_count : (u32)i]);
        }
    }
    for (size_t i = 0; i < resident; i++)
        block_destroy(&blocks[i]);
    free(order);
    *counts = m.counts;
    return status;
}
