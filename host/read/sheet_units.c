#include "read/sheet_units.h"

#include <math.h>
#include <string.h>

/* "10^12 g cm^-3" is three words. A name speaks for a unit that follows within a few more. */
enum { MOST_WORDS_IN_UNIT = 4, NAME_REACH = 5, MOST_LOOSE_UNITS = 1000 };

typedef struct {
    sheet *s;
    const remark *at;
    char copy[MAX_LINE_BYTES + 1];
    field_array words;
    heading units[MAX_COLUMNS];
    size_t count;
    bool out_of_memory;
} unit_search;

static void split(unit_search *u, char separator, const char *more_separators)
{
    format_into(u->copy, sizeof u->copy, "%s", u->at->words);
    for (char *c = u->copy; *(c += strcspn(c, more_separators));)
        *c = ' ';
    u->words.count = 0;
    u->out_of_memory |= !fields_split(u->copy, separator, &u->words);
}

/* The words from `first` to before `end`, as one unit. */
static heading unit_of_words(const unit_search *u, size_t first, size_t end)
{
    const char *last = u->words.items[end - 1], *from = u->at->words + (u->words.items[first] - u->copy);
    const char *to = u->at->words + (last - u->copy) + strlen(last);
    char written[HEADING_SIZE];
    format_into(written, sizeof written, "%.*s", (int)(to - from), from);
    heading h = unit_parse(end == first + 1 ? last : written);
    h.from = screen_column(u->at->start, from);
    h.to = screen_column(u->at->start, to);
    return h;
}

/* The most words from `first` on, with single blanks between, that make a known unit; or 1. */
static size_t longest_unit(const unit_search *u, size_t first)
{
    size_t best = 1;
    for (size_t count = 2; count <= MOST_WORDS_IN_UNIT && first + count <= u->words.count; count++) {
        const char *before = u->words.items[first + count - 2], *word = u->words.items[first + count - 1];
        if (word != before + strlen(before) + 1 || strchr("])", word[-2]))
            break;
        heading h = unit_of_words(u, first, first + count);
        if (heading_has_known_unit(&h)) {
            heading last = unit_parse(word);
            best = last.unit[0] || last.scale != 1 ? count : best;
        }
    }
    return best;
}

static void add_loose_unit(unit_search *u, heading found, int column)
{
    if (u->s->loose_units.count < MOST_LOOSE_UNITS)
        u->out_of_memory |= !array_push(&u->s->loose_units, ((loose_unit){found, u->at->number, column}));
}

static bool is_blank_unit(const heading *h)
{
    return !h->unit[0] && h->scale == 1;
}

/* Fills u->units. False unless most of the line is units, or marks that stand for none. */
static bool read_line_of_units(unit_search *u, bool joins)
{
    size_t known = 0, plausible = 0;
    u->count = 0;
    for (size_t i = 0, taken = 1; i < u->words.count && u->count < MAX_COLUMNS; i += taken) {
        taken = joins ? longest_unit(u, i) : 1;
        heading h = unit_of_words(u, i, i + taken);
        if (i == 0 && word_index("unit|units", h.unit) >= 0 && u->words.count != u->s->columns)
            continue;
        bool is_bracketed = h.written[0] && strchr("[(", h.written[0]);
        /* A date, a year, the columns' numbers or a lone measurement make it no line of units. */
        if ((h.unit[0] >= '0' && h.unit[0] <= '9') ||
            (u->words.count == 1 && !h.unit[0] && fabs(remainder(log10(h.scale), 1)) > 1e-9))
            return false;
        known += heading_has_known_unit(&h) && (h.unit[0] || u->at->number > u->s->header_line);
        known += is_bracketed && strlen(h.unit) > 1 && u->at->number > u->s->header_line && u->s->header_line &&
                 u->words.count >= u->s->columns;
        plausible += heading_has_known_unit(&h) || is_blank_unit(&h) || is_bracketed || strchr(h.written, '/');
        u->units[u->count++] = h;
    }
    bool names_a_column = false;
    for (size_t i = 0; i < u->count; i++)
        names_a_column |= kind_named(u->s->kinds, heading_parse(u->units[i].written).name) &&
                          !strchr(u->units[i].written, '/');
    return known && !names_a_column &&
           (2 * plausible > u->count || (2 * plausible == u->count && u->count == u->s->columns));
}

/* A column that the reader does not know may have any unit. */
static bool may_have(const sheet *s, size_t column, const heading *found)
{
    bool is_known = false, fits = !found->unit[0] || !heading_has_known_unit(found);
    for (const column_kind *k = s->kinds; (k = kind_named(k, s->headings[column].name)); k++) {
        is_known = true;
        fits |= k->units && !isnan(heading_factor(found, k->units));
    }
    return fits || !is_known;
}

/* The column that the unit stands under, or else the only one that it suits; or -1. */
static int column_for(const sheet *s, const heading *found, size_t from)
{
    enum { MOST_GAP = 2 };
    int best = -1, best_overlap = -MOST_GAP - 1, only = -1, suited = 0;
    for (size_t i = from; i < s->columns; i++) {
        const heading *h = &s->headings[i];
        int overlap = (h->to < found->to ? h->to : found->to) - (h->from > found->from ? h->from : found->from);
        if (!may_have(s, i, found))
            continue;
        suited++;
        only = (int)i;
        if (h->to > h->from && overlap > best_overlap)
            best = (int)i, best_overlap = overlap;
    }
    return best >= 0 ? best : suited == 1 ? only : -1;
}

static bool take_line_of_units(unit_search *u)
{
    const sheet *s = u->s;
    bool has_cells = s->separator != ' ' && s->separator != TAB_RUNS && strchr(u->at->words, s->separator);
    split(u, (char)(has_cells || strchr(u->at->words, '\t') ? s->separator : ' '), has_cells ? "" : ",;");
    bool is_whole = read_line_of_units(u, false) && (has_cells || u->count == s->columns);
    for (size_t i = 0; is_whole && !has_cells && i < u->count; i++)
        is_whole = may_have(s, i, &u->units[i]) && longest_unit(u, i) == 1;
    if (!is_whole && !read_line_of_units(u, !has_cells))
        return false;
    for (size_t i = 0, from = 0; i < u->count; i++) {
        if (is_blank_unit(&u->units[i]))
            continue;
        int column = has_cells || u->count == s->columns ? (int)i : column_for(s, &u->units[i], from);
        /* A short line that has so far gone column by column keeps to that, if it is out of line and it fits.
         */
        if (i > 0 && from == i && i < s->columns && column > (int)i &&
            !kind_named(s->kinds, s->headings[column].name) && kind_named(s->kinds, s->headings[i].name) &&
            heading_has_known_unit(&u->units[i]) && may_have(s, i, &u->units[i]))
            column = (int)i;
        add_loose_unit(u, u->units[i], (size_t)column < s->columns ? column : -1);
        from = (size_t)column < s->columns ? (size_t)column + 1 : from;
    }
    return true;
}

static int column_named(const sheet *s, const char *word)
{
    heading named = heading_parse(word);
    const column_kind *kind = kind_named(s->kinds, named.name);
    for (size_t i = 0; i < s->columns && named.name[0]; i++)
        if (strlen(named.name) == 1
                ? *word == s->headings[i].written[0] && !strcmp(named.name, s->headings[i].name)
                : !strcmp(named.name, s->headings[i].name) ||
                      (kind && word_index(kind->names, s->headings[i].name) >= 0))
            return (int)i;
    return -1;
}

/* "in keV" and "units of 1e12 g/cm3" declare a unit. "T = 100 keV" and "5 pm" do not. A scale without a unit
 * must be called one, and be the end of its clause: "in 1e4 runs" and "multiplied by 1e3" may mean anything. */
typedef enum { NO_UNIT, UNCLEAR_UNIT, CLEAR_UNIT } declaration;

static declaration declared(const unit_search *u, size_t index, size_t end, heading *found)
{
    const char *before = index ? u->words.items[index - 1] : "",
               *earlier = index > 1 ? u->words.items[index - 2] : "",
               *own = u->at->words + (u->words.items[index] - u->copy),
               *after = end < u->words.count ? u->words.items[end] : "and";
    bool is_multiple = (same_word(before, "of") && word_index("unit|units|multiples", earlier) >= 0) ||
                       word_index("x|×|*|unit|units", before) >= 0 || !strncmp(own, "x1", 2) ||
                       !strncmp(own, "×", 2) || (same_word(before, "by") && same_word(earlier, "divided"));
    bool is_factor = word_index("times|scale|factor", before) >= 0 || same_word(earlier, "factor") ||
                     (same_word(before, "by") && word_index("multiply|multiplied|scaled|divide", earlier) >= 0);
    bool is_announced =
        is_multiple || is_factor || same_word(before, "in") || (own > u->at->words && strchr("[(", own[-1]));
    double number = 0;
    if ((is_multiple || is_factor) && field_number(found->written, &number) && number > 0)
        found->scale = number, found->unit[0] = '\0';
    if (!heading_has_known_unit(found) || (!is_multiple && fabs(remainder(log10(found->scale), 1)) > 1e-9))
        return NO_UNIT;
    if (found->unit[0]) {
        is_announced |= word_index("is|are|per", before) >= 0;
        bool is_plain = found->scale == 1 && strlen(found->unit) > 2 && !field_number(before, &number);
        return is_announced || is_plain ? CLEAR_UNIT : NO_UNIT;
    }
    bool ends_clause = same_word(after, "and") || column_named(u->s, after) >= 0;
    return !is_announced ? NO_UNIT : ends_clause && !is_factor ? CLEAR_UNIT : UNCLEAR_UNIT;
}

static void take_sentence(unit_search *u)
{
    split(u, ' ', "[](),;:=\"");
    int column = -1;
    for (size_t i = 0, named_at = 0, taken = 1; i < u->words.count; i += taken) {
        taken = longest_unit(u, i);
        heading found = unit_of_words(u, i, i + taken);
        declaration kind = declared(u, i, i + taken, &found);
        if (kind != NO_UNIT) {
            bool is_near = kind == CLEAR_UNIT && column >= 0 && i - named_at <= NAME_REACH &&
                           may_have(u->s, (size_t)column, &found);
            add_loose_unit(u, found, is_near ? column : -1);
            /* In "r_n and xi in pm" the unit is not xi's alone. */
            if (is_near && named_at > 1 &&
                (word_index("and|&", u->words.items[named_at - 1]) >= 0 ||
                 column_named(u->s, u->words.items[named_at - 1]) >= 0))
                add_loose_unit(u, found, -1);
            column = -1;
        } else if (column_named(u->s, u->words.items[i]) >= 0) {
            column = column_named(u->s, u->words.items[named_at = i]);
        }
    }
}

/* The value after `key` in a line of YAML. */
static bool yaml_value(const char *words, const char *key, char value[HEADING_SIZE])
{
    const char *at = strstr(words, key);
    if (at)
        at += strlen(key) + strspn(at + strlen(key), " \"'");
    return at && format_into(value, HEADING_SIZE, "%.*s", (int)strcspn(at, "\"',}"), at) >= 0;
}

static void take_ecsv(unit_search *u, int *column)
{
    char value[HEADING_SIZE];
    if (strstr(u->at->words, "meta:"))
        *column = -1;
    else if (yaml_value(u->at->words, "name: ", value))
        *column = column_named(u->s, value);
    if (*column >= 0 && yaml_value(u->at->words, " unit: ", value)) {
        heading found = unit_parse(value);
        if (!u->s->headings[*column].unit_is_given && !heading_add_unit(&u->s->headings[*column], &found))
            add_loose_unit(u, found, *column);
    }
}

mesopin_status sheet_find_units(sheet *s)
{
    unit_search *u = calloc(1, sizeof *u);
    if (!u)
        return no_memory();
    u->s = s;
    bool is_ecsv = false;
    int column = -1;
    for (u->at = s->remarks.items; u->at < array_end(&s->remarks); u->at++) {
        is_ecsv |= strstr(u->at->words, "%ECSV") != NULL;
        /* The settings and notes of mesopin's own results name units for other reasons. */
        s->is_result |= strstr(u->at->words, "format_version") != NULL;
        if (is_ecsv)
            take_ecsv(u, &column);
        else if (!(u->at->is_above && take_line_of_units(u)) &&
                 !(s->is_result && u->at->number < s->header_line))
            take_sentence(u);
    }
    bool out_of_memory = u->out_of_memory;
    free(u->words.items);
    free(u);
    return out_of_memory ? no_memory() : MESOPIN_OK;
}
