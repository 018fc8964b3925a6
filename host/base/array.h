/* Arrays that grow. All zero is an empty one; free(items) releases it. */
#ifndef BASE_ARRAY_H
#define BASE_ARRAY_H

#include <stdbool.h>
#include <stdlib.h>

#define COUNT_OF(fixed) (sizeof(fixed) / sizeof((fixed)[0]))

#define ARRAY(type)             \
    struct {                    \
        type *items;            \
        size_t count, capacity; \
    }

/* Returns the items, moved or not. If memory runs out, *capacity stays below `wanted`. */
void *array_grown(void *items, size_t *capacity, size_t wanted, size_t item_size);

/* NOLINTBEGIN(bugprone-sizeof-expression): the items may be pointers */
/* These are false if memory has run out, and then leave the array as it was. */
#define array_reserve(array, wanted)                                                                     \
    ((array)->capacity >= (size_t)(wanted) ||                                                            \
     ((array)->items = array_grown((array)->items, &(array)->capacity, wanted, sizeof(*(array)->items)), \
      (array)->capacity >= (size_t)(wanted)))
#define array_push(array, item) \
    (array_reserve(array, (array)->count + 1) && ((array)->items[(array)->count++] = (item), true))
/* NOLINTEND(bugprone-sizeof-expression) */

/* Past the last item. An empty array may have a null pointer, to which not even 0 may be added. */
#define array_end(array) ((array)->count ? (array)->items + (array)->count : (array)->items)

typedef ARRAY(double) double_array;

/* The cases that a list makes, where an empty list still has one. */
static inline size_t at_least_one(size_t count)
{
    return count ? count : 1;
}

/* For qsort. */
int compare_doubles(const void *a, const void *b);

#endif
