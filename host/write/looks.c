/* Gives each trace its colour, line and marker, and each panel its legend, by one rule for all figures. */
#include "write/figure.h"

#include <math.h>
#include <string.h>

/* With more series than the first, the legend explains colours and lines apart. Of more colours than the
 * second, which then form a scale, it names some. */
enum { MOST_LISTED_SERIES = 6, MOST_LISTED_COLOURS = 24 };

/* The first six are Okabe and Ito's, which readers with any colour vision can tell apart, and the rest are
 * Tol's. */
const unsigned distinct_colours[DISTINCT_COLOURS] = {0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7,
                                                     0xe69f00, 0x56b4e9, 0x332288, 0x999933,
                                                     0x882255, 0x444444, 0x44aa99, 0xaa4499};

/* Viridis, by van der Walt and Smith: its lightness rises evenly for readers with any colour vision. */
unsigned scale_colour(double part)
{
    static const unsigned stops[] = {0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xfde725};
    int below = (int)fmin(part * 4, 3);
    unsigned rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = stops[below] >> shift & 255, to = stops[below + 1] >> shift & 255;
        rgb |= (unsigned)lround(from + (to - from) * (part * 4 - below)) << shift;
    }
    return rgb;
}

static unsigned colour_of(int colour, int colours)
{
    static const unsigned fixed[] = {0x000000, 0x56b4e9, 0xff3b1f, 0x999999};
    return colour < 0                    ? fixed[-1 - colour]
           : colours <= DISTINCT_COLOURS ? distinct_colours[colour]
                                         : scale_colour(0.92 * colour / (colours - 1));
}

/* Numbers the different words of one aspect in the order in which they come, and returns how many there are. */
static int number_words(panel *p, series_aspect aspect)
{
    int count = 0;
    for (trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        const trace *same = p->traces.items;
        while (same < t && !(same->colour == BY_COLUMNS &&
                             !strcmp(text_string(&same->words[aspect]), text_string(&t->words[aspect]))))
            same++;
        if (t->colour == BY_COLUMNS)
            t->numbers[aspect] = same < t ? same->numbers[aspect] : count++;
    }
    return count;
}

static bool add_to_legend(panel *p, legend_entry entry)
{
    for (const legend_entry *e = p->legend.items; e < array_end(&p->legend); e++)
        if (!strcmp(e->label, entry.label))
            return true;
    return !*entry.label || array_push(&p->legend, entry);
}

/* One entry for each colour, for each line and for each kind. What all have in common goes to the title. */
static bool explain_aspects(panel *p, const int counts[ASPECTS])
{
    bool ok = true, has_title = false;
    int spacing = (counts[HUE] + MOST_LISTED_COLOURS - 1) / MOST_LISTED_COLOURS;
    for (series_aspect aspect = HUE; aspect < ASPECTS; aspect++) {
        for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
            legend_entry entry = {text_string(&t->words[aspect]), t->style, t->look};
            if (t->colour != BY_COLUMNS || !t->label.count || !*entry.label ||
                (aspect == HUE && t->numbers[HUE] % spacing))
                continue;
            if (aspect == COMMON && !has_title)
                text_add(&p->title, p->title.count ? " (%s)" : "%s", entry.label);
            has_title |= aspect == COMMON;
            if (aspect == HUE)
                entry.style = CURVE, entry.look.dash = 0;
            else if (counts[HUE] > 1 || aspect == KIND)
                entry.look.rgb = colour_of(BLACK, 0);
            if (aspect == KIND)
                entry.look.dash = entry.look.marker = 0;
            ok &= aspect == COMMON || (aspect == KIND && counts[KIND] == 1) || add_to_legend(p, entry);
        }
    }
    return ok;
}

/* A curve has only its dashes to tell lines apart, and marks have their shapes too. */
static bool lines_run_out(const panel *p, int lines)
{
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++)
        if (t->colour == BY_COLUMNS &&
            lines > (t->style == JOINED_MARKS || t->style == OPEN_MARKS ? MARKERS * DASHES
                     : t->style == CURVE                                ? DASHES
                                                                        : MARKERS))
            return true;
    return false;
}

/* Each series then gets a colour of its own. */
static void colour_lines_too(panel *p)
{
    for (trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        text_add(&t->words[HUE], "%s%s", t->words[HUE].count && t->words[LINE].count ? ", " : "",
                 text_string(&t->words[LINE]));
        free(t->words[LINE].items);
        t->words[LINE] = (text){0};
    }
}

bool panel_choose_looks(panel *p)
{
    int counts[ASPECTS], labelled = 0, own_colours = 0;
    if (number_words(p, HUE) > 1 && lines_run_out(p, number_words(p, LINE)))
        colour_lines_too(p);
    for (series_aspect aspect = HUE; aspect < ASPECTS; aspect++)
        counts[aspect] = number_words(p, aspect);
    series_aspect coloured = counts[HUE] > 1 ? HUE : LINE;
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        labelled += t->colour == BY_COLUMNS && t->label.count && !t->continues;
        own_colours = t->colour < own_colours ? own_colours : t->colour + 1;
    }
    for (trace *t = p->traces.items; t < array_end(&p->traces); t++)
        t->look = t->colour == BY_COLUMNS ? (trace_look){colour_of(t->numbers[coloured], counts[coloured]),
                                                         t->numbers[LINE] % MARKERS, t->numbers[LINE] % DASHES}
                                          : (trace_look){colour_of(t->colour, own_colours)};
    bool is_long = labelled > MOST_LISTED_SERIES, ok = !is_long || explain_aspects(p, counts);
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++)
        if (t->style != NAME && !(is_long && t->colour == BY_COLUMNS))
            ok &= add_to_legend(p, (legend_entry){text_string(&t->label), t->style, t->look});
    return ok;
}

bool legends_agree(const panel *a, const panel *b)
{
    bool agree = a->legend.count == b->legend.count;
    for (size_t i = 0; i < a->legend.count && agree; i++)
        agree = !strcmp(a->legend.items[i].label, b->legend.items[i].label) &&
                a->legend.items[i].look.rgb == b->legend.items[i].look.rgb;
    return agree;
}
