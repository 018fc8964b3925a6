#include "engine/model.h"

batch batch_part(const model *kind, const batch *work, size_t first, size_t count)
{
    return (batch){work->setting, query_at(kind, work, first), record_at(kind, work, first), count};
}

double batch_cost(const model *kind, const batch *work, size_t first, size_t count)
{
    double cost = 0;
    for (size_t i = first; i < first + count; i++)
        cost += kind->cost(work->setting, query_at(kind, work, i));
    return cost;
}

size_t batch_group(const model *kind, const batch *work, size_t first, size_t most)
{
    size_t count = 1;
    while (kind->share_work && count < most && first + count < work->count &&
           kind->share_work(query_at(kind, work, first), query_at(kind, work, first + count)))
        count++;
    return count;
}
