#include "read/pulsar_file.h"

#include "read/word_lines.h"

#include <math.h>
#include <string.h>

enum { F0, F1, P0, P1, SPIN_KEYS };

/* A glitch's epoch, its lasting step, and the steps that recover: GLF0D, and TEMPO2's GLF0D2 and so on. */
#define GLITCH_KEYS "GLEP|GLF0|GLF0D|GLF0D2|GLF0D3|GLF0D4|GLF0D5"
enum { EPOCH, TERMS = 7, MOST_GLITCHES = 200 };

/* Indices whose epochs are this many days apart, or less, are terms of one glitch. */
#define SAME_EPOCH 1e-3

typedef struct {
    pulsar own;
    double values[SPIN_KEYS], glitches[MOST_GLITCHES][TERMS];
    size_t glitch_count;
} entry;

static void clear_entry(entry *e)
{
    e->own = (pulsar){0};
    e->glitch_count = 0;
    for (int i = 0; i < SPIN_KEYS; i++)
        e->values[i] = NAN;
}

/* Where the key's value belongs, or NULL if it is not one of ours. */
static mesopin_status find_place(entry *e, const char *key, double **place)
{
    char stem[8];
    double index = 0;
    format_into(stem, sizeof stem, "%.*s", (int)strcspn(key, "_"), key);
    int spin_key = word_index("F0|F1|P0|P1|F|FD|P|PDOT", key), term = word_index(GLITCH_KEYS, stem);
    *place = spin_key >= 0 ? &e->values[spin_key % SPIN_KEYS] : NULL;
    if (term < 0)
        return MESOPIN_OK;
    if (key[strlen(stem)] &&
        !(number_parse(key + strlen(stem) + 1, &index) && index >= 0 && index < MOST_GLITCHES))
        return bad_input("%.20s needs a glitch's number after its _, below %d", key, MOST_GLITCHES);
    for (; e->glitch_count <= (size_t)index; e->glitch_count++)
        for (int i = 0; i < TERMS; i++)
            e->glitches[e->glitch_count][i] = NAN;
    *place = &e->glitches[(size_t)index][term];
    return MESOPIN_OK;
}

/* A line that only repeats an earlier one changes nothing. */
static mesopin_status take_key(entry *e, const field_array *fields)
{
    const char *key = fields->items[0], *value = fields->count > 1 ? fields->items[1] : "";
    int name_key = word_index("PSRJ|PSRB|PSR", key);
    bool is_b = name_key == 1 || *value == 'B';
    const char *prefix = name_key == 2 || *value > '9' ? "" : is_b ? "B" : "J";
    if (name_key >= 0)
        format_into(is_b ? e->own.b_name : e->own.name, PULSAR_NAME_SIZE, "%s%s", prefix, value);
    double *place = NULL;
    mesopin_status status = find_place(e, key, &place);
    double number = place ? number_without_error(value) : 0;
    if (isnan(number))
        return bad_input("%.20s needs one number, as in F0 11.19 or F1 -1.57D-11", key);
    if (place && islessgreater(*place, number))
        return bad_input("%.20s is repeated with another value, %.15g after %.15g: remove one", key, number,
                         *place);
    if (place)
        *place = number;
    return status;
}

static double largest_step(const entry *e)
{
    double largest = NAN;
    for (size_t i = 0; i < e->glitch_count; i++) {
        double step = 0;
        for (size_t k = 0; k < e->glitch_count; k++) {
            bool is_same = k == i || fabs(e->glitches[k][EPOCH] - e->glitches[i][EPOCH]) <= SAME_EPOCH;
            for (int term = EPOCH + 1; term < TERMS && is_same; term++)
                step += isnan(e->glitches[k][term]) ? 0 : e->glitches[k][term];
        }
        largest = step > 0 ? fmax(largest, step) : largest;
    }
    return largest;
}

static bool finish_entry(entry *e)
{
    /* TEMPO takes a large period derivative to be in units of 1e-15. */
    const double *v = e->values;
    e->own.largest_glitch = 2 * M_PI * largest_step(e);
    return pulsar_set_spin(&e->own, v[F0], v[F1], v[P0], fabs(v[P1]) > 1e-7 ? v[P1] * 1e-15 : v[P1]);
}

mesopin_status par_parse(const char *name, bytes raw, pulsar *p)
{
    word_lines r = word_lines_open(name, raw);
    entry e;
    clear_entry(&e);
    while (word_lines_next(&r))
        if (take_key(&e, &r.fields))
            r.status = bad_input("%s, line %d: %s", name, r.line, mesopin_last_error());
    if (!r.status && !finish_entry(&e))
        r.status = bad_input("%s has no spin: it needs F0 in Hz, from %g to %g, or P0 in s", name,
                             LEAST_FREQUENCY, MOST_FREQUENCY);
    if (!r.status && fabs(e.values[F0] * e.values[P0] - 1) > 1e-3)
        r.status = bad_input("%s has an F0 and a P0 that disagree: remove one", name);
    *p = e.own;
    return word_lines_close(&r);
}

mesopin_status psrcat_parse(const char *name, bytes raw, pulsar_array *pulsars)
{
    word_lines r = word_lines_open(name, raw);
    entry e;
    clear_entry(&e);
    for (bool more = true, is_sound = true; more && !r.status;) {
        more = word_lines_next(&r);
        if (more && r.fields.items[0][0] != '@') {
            is_sound &= !take_key(&e, &r.fields);
            continue;
        }
        if (!finish_entry(&e) || !is_sound)
            e.own.spin = NAN;
        if (pulsars->count == MAX_ROWS)
            r.status = bad_input("%s has more than the limit of %d pulsars", name, MAX_ROWS);
        else if (e.own.name[0] && !array_push(pulsars, e.own))
            r.status = no_memory();
        clear_entry(&e);
        is_sound = true;
    }
    if (!r.status && !pulsars->count)
        r.status = bad_input("%s has no entry with a PSRJ: give --catalogue the ATNF catalogue", name);
    return word_lines_close(&r);
}
