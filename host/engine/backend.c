#include "engine/backend.h"

#include "base/text.h"

void backend_note(backend *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    format_arguments(self->note, sizeof self->note, format, arguments);
    va_end(arguments);
}

void backend_close(backend *engine)
{
    if (engine)
        engine->close(engine);
}

batch batch_part(const batch *work, size_t first, size_t count)
{
    return (batch){work->setting, work->queries + first, work->records + first, count};
}

size_t batch_group(const batch *work, size_t first, size_t most)
{
    size_t count = 1;
    while (count < most && first + count < work->count &&
           same_orientation(&work->queries[first], &work->queries[first + count]))
        count++;
    return count;
}

void record_take_extremes(mesopin_record *to, const mesopin_record *from, const query *q)
{
    to->max = q->skips[MAXIMUM] ? to->max : from->max;
    to->min = q->skips[MINIMUM] ? to->min : from->min;
}

static bool same_extreme(const mesopin_extreme *a, const mesopin_extreme *b)
{
    return a->count == b->count && a->points == b->points && a->clusters == b->clusters &&
           a->chained == b->chained;
}

bool same_record(const mesopin_record *a, const mesopin_record *b)
{
    return a->mean == b->mean && same_extreme(&a->max, &b->max) && same_extreme(&a->min, &b->min);
}
