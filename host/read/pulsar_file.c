#include "read/pulsar_file.h"

#include "read/decode.h"
#include "read/sheet_cells.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* The slowest and the fastest pulsars lie well within these, in Hz. No glitch has been near the last. */
#define LEAST_FREQUENCY 1e-5
#define MOST_FREQUENCY 2000.0
#define MOST_GLITCH_SIZE 1e-3

enum { MOST_GLITCHES = 100, MOST_NAMED = 12 };

typedef struct {
    const char *name;
    text contents;
    char *rest;
    int line;
    field_array fields;
    mesopin_status status;
} line_reader;

static line_reader reader_of(const char *name, bytes raw)
{
    line_reader r = {name};
    r.status = decode_text(name, raw, &r.contents);
    r.rest = r.contents.items;
    return r;
}

/* Moves to the next line that has any fields. Brackets, which a catalogue may leave open, mean nothing here. */
static bool next_line(line_reader *r)
{
    for (r->fields.count = 0; r->rest && !r->status && !r->fields.count;) {
        char *line = strsep(&r->rest, "\n"), *saved = NULL;
        r->line++;
        if (strlen(line) > MAX_LINE_BYTES)
            r->status =
                bad_input("%s, line %d: longer than the limit of %d bytes", r->name, r->line, MAX_LINE_BYTES);
        line[strcspn(line, "#")] = '\0';
        for (char *field = NULL; !r->status && (field = strtok_r(saved ? NULL : line, BLANKS, &saved));)
            r->status = array_push(&r->fields, field) ? MESOPIN_OK : no_memory();
    }
    return r->fields.count && !r->status;
}

static mesopin_status reader_close(line_reader *r)
{
    free(r->contents.items);
    free(r->fields.items);
    return r->status;
}

/* NaN unless a number stands before any error in brackets. */
static double number_before_error(char *field)
{
    double value = 0;
    field[strcspn(field, "([")] = '\0';
    return field_number(field, &value) ? value : NAN;
}

enum { F0, F1, P0, P1, SPIN_KEYS };

typedef struct {
    pulsar own;
    double values[SPIN_KEYS], steps[MOST_GLITCHES];
} entry;

static entry blank_entry(void)
{
    return (entry){.values = {NAN, NAN, NAN, NAN}};
}

/* False if the key is one of ours, and its value is no number or contradicts an earlier one. */
static bool take_key(entry *e, const field_array *fields)
{
    char *key = fields->items[0], *value = fields->count > 1 ? fields->items[1] : key + strlen(key);
    int spin_key = word_index("F0|F1|P0|P1|F|FD|P|PDOT", key), name_key = word_index("PSRJ|PSRB|PSR", key);
    if (name_key >= 0) {
        bool is_b = name_key == 1 || *value == 'B';
        format_into(is_b ? e->own.b_name : e->own.name, PULSAR_NAME_SIZE, "%s%s",
                    name_key == 2 || *value > '9' ? ""
                    : is_b                        ? "B"
                                                  : "J",
                    value);
    }
    char *number = strchr(key, '_');
    double index = 0;
    if (number && number_parse(number + 1, &index) && index >= 0 && index < MOST_GLITCHES &&
        (*number = '\0', word_index("GLF0|GLF0D", key) >= 0))
        return !isnan(e->steps[(int)index] += number_before_error(value));
    if (spin_key < 0)
        return true;
    double *place = &e->values[spin_key % SPIN_KEYS], before = *place;
    *place = number_before_error(value);
    return !isnan(*place) && !islessgreater(before, *place);
}

static bool finish_entry(entry *e)
{
    /* TEMPO takes a large period derivative to be in units of 1e-15. */
    double *v = e->values;
    pulsar_set_spin(&e->own, v[F0], v[F1], v[P0], fabs(v[P1]) > 1e-7 ? v[P1] * 1e-15 : v[P1]);
    e->own.largest_glitch = NAN;
    for (int i = 0; i < MOST_GLITCHES; i++)
        e->own.largest_glitch =
            e->steps[i] > 0 ? fmax(e->own.largest_glitch, 2 * M_PI * e->steps[i]) : e->own.largest_glitch;
    return e->own.spin >= 2 * M_PI * LEAST_FREQUENCY && e->own.spin <= 2 * M_PI * MOST_FREQUENCY;
}

mesopin_status par_parse(const char *name, bytes raw, pulsar *p)
{
    line_reader r = reader_of(name, raw);
    entry e = blank_entry();
    while (next_line(&r))
        if (!take_key(&e, &r.fields))
            r.status = bad_input("%s, line %d: %s needs one number, as in F0 11.19 or F1 -1.57D-11", name,
                                 r.line, r.fields.items[0]);
    if (!r.status && !finish_entry(&e))
        r.status = bad_input("%s has no spin: it needs F0 in Hz, from %g to %g, or P0 in s", name,
                             LEAST_FREQUENCY, MOST_FREQUENCY);
    if (!r.status && fabs(e.values[F0] * e.values[P0] - 1) > 1e-3)
        r.status = bad_input("%s has an F0 and a P0 that disagree: remove one", name);
    *p = e.own;
    return reader_close(&r);
}

mesopin_status par_read(const char *path, pulsar *p)
{
    text raw = {0};
    mesopin_status status = file_read(path, MAX_FILE_BYTES, &raw);
    status = status ? status : par_parse(path, (bytes){raw.items, raw.count}, p);
    free(raw.items);
    return status;
}

static mesopin_status read_entries(bytes raw, pulsar_array *pulsars)
{
    line_reader r = reader_of("psrcat.db", raw);
    entry e = blank_entry();
    for (bool more = true, is_sound = true; more && !r.status;) {
        more = next_line(&r);
        if (more && r.fields.items[0][0] != '@') {
            is_sound &= take_key(&e, &r.fields);
            continue;
        }
        if (!finish_entry(&e) || !is_sound)
            e.own.spin = NAN;
        if (pulsars->count == MAX_ROWS)
            r.status = bad_input("psrcat.db has more than the limit of %d pulsars", MAX_ROWS);
        else if (e.own.name[0] && !array_push(pulsars, e.own))
            r.status = no_memory();
        e = blank_entry();
        is_sound = true;
    }
    if (!r.status && !pulsars->count)
        r.status =
            bad_input("psrcat.db has no entry with a PSRJ: give --catalogue the ATNF catalogue's folder");
    return reader_close(&r);
}

typedef struct {
    const char *why;
    size_t count;
    text names;
} left_out;

static void leave_out(left_out *list, const line_reader *r)
{
    if (list->count++ < MOST_NAMED)
        text_add(&list->names, "%s%.20s (line %d)", list->names.count ? ", " : "",
                 r->fields.items[r->fields.count > 1], r->line);
}

static bool is_pulsars_name(const char *field)
{
    return strchr("JB", field[0]) && strspn(field + 1, "0123456789") == 4 && field[5] && strchr("+-", field[5]);
}

/* A row has a name, the J name, the epoch, and the size in units of 1e-9. Rows that go on from the one above
 * have no name. */
static mesopin_status read_glitches(bytes raw, pulsar_array *pulsars, mesopin_table *report)
{
    left_out lists[] = {{"have no size"},
                        {"have a size that is not above zero, or is impossibly large"},
                        {"are of pulsars that psrcat.db lacks or gives no spin"}};
    line_reader r = reader_of("glitch.db", raw);
    size_t rows = 0;
    while (next_line(&r)) {
        char **f = r.fields.items;
        if (!is_pulsars_name(f[0]) && !(r.fields.count > 1 && is_pulsars_name(f[1])))
            continue;
        if (++rows > MAX_ROWS / 10)
            r.status = bad_input("glitch.db has more than the limit of %d glitches", MAX_ROWS / 10);
        const pulsar *named = r.fields.count > 1 ? pulsar_named(pulsars->items, pulsars->count, f[1]) : NULL;
        pulsar *p = (pulsar *)(named ? named : pulsar_named(pulsars->items, pulsars->count, f[0]));
        size_t place = r.fields.count > 3 && f[3][0] == '[' ? 4 : 3;
        double size = place < r.fields.count ? 1e-9 * number_before_error(f[place]) : NAN;
        if (p && !isnan(p->spin))
            p->has_glitched = true;
        if (!p || isnan(p->spin))
            leave_out(&lists[2], &r);
        else if (size > 0 && size < MOST_GLITCH_SIZE)
            p->largest_glitch = fmax(p->largest_glitch, size * p->spin);
        else
            leave_out(&lists[!isnan(size)], &r);
    }
    for (left_out *l = lists; l < lists + COUNT_OF(lists); l++) {
        if (l->count)
            table_note(report, "glitch.db: %zu of %zu rows %s, and are not used: %s%s", l->count, rows, l->why,
                       text_string(&l->names), l->count > MOST_NAMED ? " and more" : "");
        free(l->names.items);
    }
    if (!r.status && !rows)
        r.status = bad_input("glitch.db has no glitches: its rows need a name, a J name, an epoch and a size, "
                             "with blanks between");
    return reader_close(&r);
}

mesopin_status catalogue_parse(bytes entries, bytes glitches, pulsar_array *pulsars, mesopin_table *report)
{
    mesopin_status status = read_entries(entries, pulsars);
    return status ? status : read_glitches(glitches, pulsars, report);
}

mesopin_status catalogue_read(const char *folder, pulsar_array *pulsars, mesopin_table *report)
{
    char path[PATH_MAX];
    text files[2] = {{0}, {0}};
    mesopin_status status = MESOPIN_OK;
    for (int i = 0; i < 2 && !status; i++)
        status = file_find(path, sizeof path, "%s/%s.db", folder, i ? "glitch" : "psrcat")
                     ? file_read(path, MAX_FILE_BYTES, &files[i])
                     : bad_input("there is no %s: give --catalogue the folder with the ATNF catalogue's "
                                 "psrcat.db and glitch.db",
                                 path);
    status = status ? status
                    : catalogue_parse((bytes){files[0].items, files[0].count},
                                      (bytes){files[1].items, files[1].count}, pulsars, report);
    free(files[0].items);
    free(files[1].items);
    return status;
}
