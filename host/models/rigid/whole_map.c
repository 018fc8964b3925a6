#include "models/rigid/rigid.h"

typedef struct {
    const backend_choice *choice;
    const scene *setting;
    const query *asked;
    i32 *counts;
} map_request;

static mesopin_status fill(void *context)
{
    const map_request *r = context;
    return r->choice->kind == BACKEND_REFERENCE ? reference_map(r->setting, r->asked, r->counts)
                                                : cpu_map(r->choice->isa, r->setting, r->asked, r->counts);
}

mesopin_status whole_map(const backend_choice *choice, const scene *s, const query *q, const monitor *watcher,
                         i32 *counts)
{
    return run_apart(fill, &(map_request){choice, s, q, counts}, watcher);
}
