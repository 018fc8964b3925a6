#include "engine/device.h"

#include "base/error.h"

#include <unistd.h>

#define LAUNCH_SECONDS 0.05

/* A launch that is slow for its latency would not end sooner with less work than this. */
#define LEAST_LAUNCH_WORK 1e7

mesopin_status device_launch(device *lane, launch_order order)
{
    if (lane->unchecked >> order.kernel & 1)
        return fail(MESOPIN_DEVICE_ERROR,
                    "the kernel %s could not be checked on %s: free the device, or use --backend cpu",
                    lane->kernels->specs[order.kernel].name, lane->name);
    lane->launched |= 1U << order.kernel;
    return lane->calls->launch(lane, order);
}

double device_launch_work(const device *lane)
{
    return fmin(fmax(lane->work_in_time, LEAST_LAUNCH_WORK), lane->processors * (lane->is_gpu ? 2e9 : 5e8));
}

/* A short launch says little of a long one, so the next may be only so many times larger. */
#define MOST_GROWTH 8

/* A very short launch is mostly overhead, so it can only raise the estimate. */
void device_timed(device *lane, double work, double seconds)
{
    bool is_very_short = seconds < LAUNCH_SECONDS / MOST_GROWTH;
    lane->work_in_time =
        is_very_short ? fmax(lane->work_in_time, work * MOST_GROWTH) : work * LAUNCH_SECONDS / seconds;
}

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
