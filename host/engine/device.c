#include "engine/device.h"

#include "base/error.h"

#include <unistd.h>

bool is_forked_from_user_of(const char *driver, atomic_int *owner)
{
    int first = 0, own = getpid();
    if (atomic_compare_exchange_strong(owner, &first, own) || first == own)
        return false;
    error_set("this process was forked after its parent had used %s, which does not survive a fork. Start "
              "workers with "
              "multiprocessing's spawn method, or give them the back end cpu",
              driver);
    return true;
}
