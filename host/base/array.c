#include "base/array.h"

#include <stdint.h>

void *array_grown(void *items, size_t *capacity, size_t wanted, size_t item_size)
{
    size_t size = *capacity + *capacity / 2;
    if (size < wanted)
        size = wanted;
    void *grown = size <= SIZE_MAX / item_size ? realloc(items, size * item_size) : NULL;
    if (!grown)
        return items;
    *capacity = size;
    return grown;
}

int compare_doubles(const void *a, const void *b)
{
    double first = *(const double *)a, second = *(const double *)b;
    return (first > second) - (first < second);
}
