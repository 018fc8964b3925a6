/* The description of a figure that other languages draw from. Fields may be added to format 1, and a reader
 * that ignores them still gets a right picture. */
#include "write/figure.h"

#include <string.h>

static void add_axis(text *out, const char *name, const char *label, bool logarithmic)
{
    text_add(out, ", \"%s\": {\"log\": %s, \"label\": ", name, logarithmic ? "true" : "false");
    text_add_json(out, label);
    text_add_char(out, '}');
}

static void add_look(text *out, legend_entry e)
{
    text_add(out,
             "{\"style\": \"%s\", \"colour\": \"#%06x\", \"marker\": %d, \"dash\": %d, \"upper_limits\": %s, "
             "\"label\": ",
             word_at(TRACE_STYLE_NAMES, (int)(e.style == UPPER_LIMITS ? MARKS : e.style)).letters, e.look.rgb,
             e.look.marker, e.look.dash, e.style == UPPER_LIMITS ? "true" : "false");
    text_add_json(out, e.label);
}

static void add_traces(text *out, const panel *p, bool are_names)
{
    text_add(out, ", \"%s\": [", are_names ? "names" : "traces");
    const char *comma = "";
    for (const trace *t = p->traces.items; t < array_end(&p->traces); t++) {
        if ((t->style == NAME) != are_names)
            continue;
        text_add(out, "%s\n ", comma);
        add_look(out, (legend_entry){text_string(&t->label), t->style, t->look});
        text_add(out, ", \"points\": [");
        for (size_t i = 0; i < t->points.count; i++)
            text_add(out, "%s%.9g", i ? "," : "", t->points.items[i]);
        text_add(out, "]}");
        comma = ",";
    }
    text_add_char(out, ']');
}

void figure_add_json(const figure *picture, text *out)
{
    text_add(out, "{\"format_version\": 1, \"across\": %d, \"palette\": [", figure_panels_across(picture));
    for (int i = 0; i < DISTINCT_COLOURS; i++)
        text_add(out, "%s\"#%06x\"", i ? ", " : "", distinct_colours[i]);
    text_add(out, "], \"panels\": [");
    for (const panel *p = picture->panels.items; p < array_end(&picture->panels); p++) {
        text_add(out, "%s\n{\"square\": %s, \"title\": ", p > picture->panels.items ? "," : "",
                 p->axes.square ? "true" : "false");
        text_add_json(out, text_string(&p->title));
        add_axis(out, "x", p->axes.x_label, p->axes.log_x);
        add_axis(out, "y", p->axes.y_label, p->axes.log_y);
        if (p->axes.colour_label)
            add_axis(out, "colour", p->axes.colour_label, p->axes.log_colour);
        add_traces(out, p, false);
        add_traces(out, p, true);
        text_add(out, ", \"repeats_legend\": %s, \"legend\": [", p->repeats_legend ? "true" : "false");
        for (size_t i = 0; i < p->legend.count; i++) {
            text_add(out, "%s\n ", i ? "," : "");
            add_look(out, p->legend.items[i]);
            text_add_char(out, '}');
        }
        text_add(out, "]}");
    }
    text_add(out, "]}\n");
}
