/* Loads, stores and atomics: what they do, what they cost, and whether they are allowed. */
#include "emulator/machine.h"

#include <string.h>

enum { BANKS = 32, WORD = 4, SECTOR = 32, HASH_SLOTS = 256 };

typedef struct {
    const instruction *in;
    access_kind kind;
    size_t element, size; /* in bytes */
    lanes addresses;
} warp_access;

/* A set of the few words or sectors that one instruction touches. */
typedef struct {
    bool used[HASH_SLOTS];
    u64 keys[HASH_SLOTS];
} small_set;

static bool is_new(small_set *set, u64 key)
{
    size_t slot = key * 0x9E3779B97F4A7C15U >> 56;
    for (; set->used[slot]; slot = (slot + 1) % HASH_SLOTS)
        if (set->keys[slot] == key)
            return false;
    set->used[slot] = true;
    set->keys[slot] = key;
    return true;
}

static u64 sectors(const warp_access *a, u32 mask)
{
    small_set seen;
    memset(seen.used, 0, sizeof seen.used);
    u64 count = 0, previous = 0;
    EACH_ACTIVE (lane, mask) {
        u64 sector = a->addresses[lane] / SECTOR;
        count += sector != previous && is_new(&seen, sector);
        previous = sector;
    }
    return count;
}

/* A pass serves 128 bytes' worth of lanes, and one word of each bank. Lanes that load or store the same word
 * share a pass; those that change it atomically do not. */
static u64 bank_conflicts(const warp_access *a, u32 mask)
{
    u32 group = a->size > WORD ? (u32)(BANKS * WORD / a->size) : WARP;
    u64 conflicts = 0;
    for (u32 first = 0; first < WARP; first += group) {
        u64 words[BANKS][WARP];
        unsigned char passes[BANKS] = {0}, most = 1;
        EACH_ACTIVE (lane, mask & ~0U >> (WARP - group) << first) {
            u64 word = a->addresses[lane] / WORD, bank = word % BANKS;
            int pass = a->kind == ATOMIC ? passes[bank] : 0;
            while (pass < passes[bank] && words[bank][pass] != word)
                pass++;
            words[bank][pass] = word;
            passes[bank] += pass == passes[bank];
            most = passes[bank] > most ? passes[bank] : most;
        }
        conflicts += most - 1U;
    }
    return conflicts;
}

static bool is_unordered(visit earlier, visit now)
{
    return earlier.phase == now.phase && earlier.thread != now.thread &&
           (earlier.warp != now.warp || earlier.warp_phase == now.warp_phase);
}

/* False if another thread has used the word since the last barrier, unless both read or both are atomic. */
PART bool note_visit(visit visits[ACCESS_KINDS], access_kind kind, visit now)
{
    for (access_kind other = READ; other < ACCESS_KINDS; other++)
        if ((other != kind || kind == WRITE) && is_unordered(visits[other], now))
            return false;
    if (is_unordered(visits[kind], now)) {
        now.thread = SEVERAL;
        now.warp = visits[kind].warp == now.warp ? now.warp : SEVERAL;
    }
    visits[kind] = now;
    return true;
}

static u64 combined(const instruction *in, u64 old, u64 value, u64 replacement)
{
    bool below = in->type.is_signed ? (i64)value < (i64)old : value < old;
    switch (in->kind) {
    case AS_ADD: return old + value;
    case AS_MIN: return below ? value : old;
    case AS_MAX: return below ? old : value;
    case AS_AND: return old & value;
    case AS_OR: return old | value;
    case AS_CAS: return old == value ? replacement : old;
    default: return value;
    }
}

PART u64 fetch(const unsigned char *from, size_t size)
{
    u32 word = 0;
    u64 value = 0;
    memcpy(size == WORD ? (void *)&word : &value, from, size);
    return word | value;
}

PART bool transfer_sized(const warp_access *a, lanes *r, u32 lane, const device_buffer *buffer, u64 at,
                         size_t size)
{
    const instruction *in = a->in;
    const value_type type = {8 * (int)size, in->type.is_signed};
    const u64 all_written = 0x0101010101010101U >> (64 - type.bits);
    unsigned char *bytes = buffer->bytes + at, *written = buffer->written + at;
    for (int i = 0, elements = in->elements; i < elements; i++, bytes += size, written += size) {
        if (a->kind == WRITE) {
            memcpy(bytes, &r[in->operands[1 + i]][lane], size);
            memcpy(written, &all_written, size);
            continue;
        }
        if (fetch(written, size) != all_written)
            return false;
        u64 old = extended(fetch(bytes, size), type);
        if (a->kind == ATOMIC) {
            u64 value = combined(in, old, extended(r[in->operands[2]][lane], type), r[in->operands[3]][lane]);
            memcpy(bytes, &value, size);
        }
        r[in->operands[i]][lane] = old;
    }
    return true;
}

/* False if it would read what nothing has written. A constant size makes the usual case fast. */
PART bool transfer(const warp_access *a, lanes *r, u32 lane, const device_buffer *buffer, u64 at)
{
    return a->element == WORD ? transfer_sized(a, r, lane, buffer, at, WORD)
                              : transfer_sized(a, r, lane, buffer, at, a->element);
}

static bool holds(const device_buffer *buffer, u64 offset, size_t size)
{
    return offset < buffer->size && size <= buffer->size - offset;
}

/* These give the cause of a fault, or NULL. */
PART const char *access_shared(machine *m, warp *w, const warp_access *a, u32 mask)
{
    block *b = w->home;
    EACH_ACTIVE (lane, mask) {
        u64 at = a->addresses[lane];
        if (!holds(&b->shared, at, a->size))
            return "an address outside shared memory";
        visit now = {b->phase, w->phase, w->number * WARP + (int)lane, w->number};
        for (u64 word = at / WORD; word * WORD < at + a->size; word++)
            if (!note_visit(b->visits[word], a->kind, now))
                return "a race in shared memory: a barrier is missing";
        if (!transfer(a, w->registers, lane, &b->shared, at))
            return "a read of uninitialised shared memory";
    }
    m->counts.bank_conflicts += bank_conflicts(a, mask);
    return NULL;
}

PART const char *access_global(machine *m, warp *w, const warp_access *a, u32 mask)
{
    size_t index = 0, count = m->request.buffer_count;
    const device_buffer *buffers = m->request.buffers;
    EACH_ACTIVE (lane, mask) {
        size_t tries = 0;
        for (; tries < count; tries++, index = (index + 1) % count)
            if (holds(&buffers[index], a->addresses[lane] - (uintptr_t)buffers[index].bytes, a->size))
                break;
        if (tries == count)
            return "an address outside every buffer of the device";
        u64 at = a->addresses[lane] - (uintptr_t)buffers[index].bytes;
        if (!transfer(a, w->registers, lane, &buffers[index], at))
            return "a read of uninitialised global memory";
    }
    m->counts.global_transactions += sectors(a, mask);
    return NULL;
}

PART const char *read_parameter(const machine *m, warp *w, const warp_access *a, u32 lane)
{
    u64 at = a->addresses[lane];
    if (a->kind != READ || at + a->size > m->request.kernel->parameter_bytes)
        return "an address outside the parameters";
    for (int i = 0; i < a->in->elements; i++)
        w->registers[a->in->operands[i]][lane] =
            extended(fetch(m->request.parameters + at + i * a->element, a->element), a->in->type);
    return NULL;
}

VECTORISED static const char *access_memory(machine *m, warp *w, const instruction *in, u32 mask)
{
    warp_access a;
    a.in = in;
    a.kind = in->code == OP_LD ? READ : in->code == OP_ST ? WRITE : ATOMIC;
    a.element = (size_t)in->type.bits / 8;
    a.size = a.element * (size_t)in->elements;
    const u64 *base = w->registers[in->operands[a.kind == WRITE ? 0 : in->elements]];
    u32 first = (u32)__builtin_ctz(mask);
    u64 width = in->space == GLOBAL_SPACE ? ~(u64)0 : UINT32_MAX, all_bits = 0, differing = 0;
    EACH_LANE (lane) {
        a.addresses[lane] = (base[lane] + (u64)in->offset) & width;
        all_bits |= a.addresses[lane] & lane_selector(mask, lane);
        differing |= (base[lane] ^ base[first]) & lane_selector(mask, lane);
    }
    if (all_bits & (a.size - 1))
        return "a misaligned address";
    m->counts.atomics += a.kind == ATOMIC ? (u64)__builtin_popcount(mask) : 0;
    if (in->space == SHARED_SPACE)
        return access_shared(m, w, &a, mask);
    if (in->space == GLOBAL_SPACE && (differing || a.kind != READ))
        return access_global(m, w, &a, mask);
    /* One lane reads for all. */
    const char *fault =
        in->space == GLOBAL_SPACE ? access_global(m, w, &a, 1U << first) : read_parameter(m, w, &a, first);
    for (int i = 0; i < in->elements; i++) {
        u64 *values = w->registers[in->operands[i]], value = values[first];
        EACH_LANE (lane)
            values[lane] ^= (values[lane] ^ value) & lane_selector(mask, lane);
    }
    return fault;
}

mesopin_status execute_access(machine *m, warp *w, const instruction *in, u32 mask)
{
    const char *fault = access_memory(m, w, in, mask);
    return fault ? warp_fault(m, w, in, fault) : MESOPIN_OK;
}
