#include "cli/shares.h"

#ifdef MESOPIN_MPI
#include "base/text.h"
#include "engine/team.h"

#include <mpi.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stddef.h>
#include <string.h>

enum { TAG_OPEN, TAG_COUNT, TAG_CALL_OFF, TAG_DISMISS, TAG_REPLY };
enum { MESSAGE_BYTES = 1 << 19 };

typedef struct {
    backend_choice choice;
    size_t model, count;
    double cost_ahead;
    _Alignas(max_align_t) char data[MESSAGE_BYTES]; /* the setting, and then the queries */
} request;

/* A rank sends records as they are finished, so a request may get several replies. */
typedef struct {
    bool is_last;
    mesopin_status status;
    char message[ERROR_LENGTH]; /* the error, or else a note */
    size_t count, width;
    char data[MESSAGE_BYTES]; /* for each record its place in the share, and then its bytes */
} reply;

/* Another rank, as rank 0 sees it. */
typedef struct {
    backend base;
    const model *kind;
    int rank;
    request asked;
    reply answer;
} remote;

/* Rank 0 has a thread for each other rank, and MPI serves one at a time. */
static pthread_mutex_t mpi_lock = PTHREAD_MUTEX_INITIALIZER;

/* This rank's number among those on its machine, and how many ranks share its cores. */
static int local_rank, core_sharers;

static const model *const *models;

void shares_start(const model *const *known)
{
    models = known;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &local_rank);
    cpu_set_t own, *all = NULL;
    int count = 0;
    MPI_Comm_size(machine, &count);
    if (sched_getaffinity(0, sizeof own, &own) || !(all = calloc((size_t)count, sizeof own)))
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all, sizeof own, MPI_BYTE, machine);
    for (int i = 0; all && i < count; i++)
        core_sharers += CPU_EQUAL(&own, &all[i]);
    free(all);
    MPI_Comm_free(&machine);
}

static backend_choice choice_here(backend_choice choice)
{
    choice.local_rank = local_rank;
    if (choice.threads_are_default)
        choice.threads = greater(available_cores() / core_sharers, 1);
    if (choice.device_count > 1) {
        choice.devices[0] = choice.devices[local_rank % choice.device_count];
        choice.device_count = 1;
    }
    return choice;
}

static MPI_Request start_sending(int rank, int tag, const void *message, size_t bytes)
{
    MPI_Request sending = MPI_REQUEST_NULL;
    pthread_mutex_lock(&mpi_lock);
    MPI_Isend(message, (int)bytes, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &sending);
    pthread_mutex_unlock(&mpi_lock);
    return sending; /* NOLINT(clang-analyzer-optin.mpi.MPI-Checker): finish_sending waits for it */
}

/* MPI's own waits spin, which would take a core from the work. So sending and receiving both poll. */
static void finish_sending(MPI_Request sending)
{
    for (double since = clock_seconds();; pause_in_wait(since)) {
        int is_sent = 0;
        pthread_mutex_lock(&mpi_lock);
        MPI_Test(&sending, &is_sent, MPI_STATUS_IGNORE);
        pthread_mutex_unlock(&mpi_lock);
        if (is_sent)
            return;
    }
}

/* This may wait until the other rank receives, so that one must not be sending to this one. */
static void send_to(int rank, int tag, const void *message, size_t bytes)
{
    finish_sending(start_sending(rank, tag, message, bytes));
}

/* The message's tag, or -1 if none has come. */
static int try_receiving(int rank, int tag, void *message, size_t room)
{
    MPI_Status found;
    int has_come = 0;
    pthread_mutex_lock(&mpi_lock);
    /* A first probe may only make the library look at its queues. */
    for (int probe = 0; probe < 2 && !has_come; probe++)
        MPI_Iprobe(rank, tag, MPI_COMM_WORLD, &has_come, &found);
    if (has_come)
        MPI_Recv(message, (int)room, MPI_BYTE, rank, found.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    pthread_mutex_unlock(&mpi_lock);
    return has_come ? found.MPI_TAG : -1;
}

static size_t entry_size(const model *kind)
{
    return sizeof(size_t) + kind->record_size;
}

/* What a rank other than 0 keeps. A reply's entries are never smaller than a share's records or marks. */
typedef struct {
    const model *kind;
    backend *own;
    batch share;
    request asked;
    reply answer;
    _Alignas(max_align_t) char records[MESSAGE_BYTES];
    bool finished[MESSAGE_BYTES / sizeof(size_t)], is_sent[MESSAGE_BYTES / sizeof(size_t)];
} server;

static void send_reply(server *self, bool is_last, mesopin_status status)
{
    reply *a = &self->answer;
    a->count = 0;
    for (size_t i = 0; i < self->share.count; i++) {
        if (!self->finished[i] || self->is_sent[i])
            continue;
        char *entry = a->data + a->count++ * entry_size(self->kind);
        memcpy(entry, &i, sizeof i);
        memcpy(entry + sizeof i, record_at(self->kind, &self->share, i), self->kind->record_size);
        self->is_sent[i] = true;
    }
    if (!a->count && !is_last)
        return;
    a->is_last = is_last;
    a->status = status;
    a->width = self->own ? self->own->width : 0;
    format_into(a->message, sizeof a->message, "%s",
                status || !self->own ? mesopin_last_error() : self->own->note);
    if (self->own)
        *self->own->note = '\0';
    send_to(0, TAG_REPLY, a, offsetof(reply, data) + a->count * entry_size(self->kind));
}

static mesopin_status report_to_rank_0(void *context)
{
    server *self = context;
    if (memchr(self->finished, false, self->share.count))
        send_reply(self, false, MESOPIN_OK);
    return try_receiving(0, TAG_CALL_OFF, NULL, 0) < 0 ? MESOPIN_OK
                                                       : fail(MESOPIN_CANCELLED, "stopped on request");
}

static mesopin_status serve_request(server *self, int tag)
{
    request *r = &self->asked;
    self->kind = models[r->model];
    self->share = (batch){
        r->data, r->data + self->kind->setting_size, self->records, r->count, self->finished, r->cost_ahead};
    memset(self->finished, false, r->count);
    memset(self->is_sent, false, r->count);
    if (tag == TAG_COUNT && self->own)
        return self->own->count(self->own, &self->share, &(monitor){report_to_rank_0, self});
    backend_close(self->own);
    self->own = NULL;
    const backend_choice choice = choice_here(r->choice);
    return backend_open(self->kind, &choice, &self->own);
}

void shares_serve(void)
{
    /* Rank 0 decides when a run stops. */
    signal(SIGINT, SIG_IGN);
    static server self;
    double since = clock_seconds();
    for (int tag = -1; tag != TAG_DISMISS;) {
        tag = try_receiving(0, MPI_ANY_TAG, &self.asked, sizeof self.asked);
        if (tag == TAG_OPEN || tag == TAG_COUNT) {
            send_reply(&self, true, serve_request(&self, tag));
            since = clock_seconds();
        } else if (tag < 0) {
            pause_in_wait(since);
        }
    }
    backend_close(self.own);
}

void shares_dismiss(void)
{
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    for (int rank = 1; rank < size; rank++)
        send_to(rank, TAG_DISMISS, NULL, 0);
}

static void take_records(const remote *self, const batch *work)
{
    for (size_t i = 0; i < self->answer.count; i++) {
        const char *entry = self->answer.data + i * entry_size(self->kind);
        size_t place = 0;
        memcpy(&place, entry, sizeof place);
        memcpy(record_at(self->kind, work, place), entry + sizeof place, self->kind->record_size);
        batch_mark_finished(work, place);
    }
}

/* Takes replies up to the last. A share that others have finished is called off, as it is at Ctrl-C. The rank
 * may be sending just then, so its replies are taken while that message is on its way. */
static mesopin_status await_replies(remote *self, const batch *work, const monitor *watcher)
{
    const reply *a = &self->answer;
    MPI_Request calling_off = MPI_REQUEST_NULL;
    for (double since = clock_seconds();;) {
        if (calling_off == MPI_REQUEST_NULL && work_is_stopped())
            calling_off = start_sending(self->rank, TAG_CALL_OFF, NULL, 0);
        if (try_receiving(self->rank, TAG_REPLY, &self->answer, sizeof self->answer) < 0) {
            pause_in_wait(since);
            continue;
        }
        take_records(self, work);
        self->base.width = a->width;
        if (*a->message && !a->status)
            backend_note(&self->base, "rank %d: %s", self->rank, a->message);
        if (a->is_last)
            break;
        monitor_report(watcher);
    }
    finish_sending(calling_off);
    return a->status ? fail(a->status, "rank %d: %s", self->rank, a->message) : MESOPIN_OK;
}

static mesopin_status count_remotely(backend *base, const batch *work, const monitor *watcher)
{
    remote *self = (remote *)base;
    request *r = &self->asked;
    size_t setting = self->kind->setting_size, queries = work->count * self->kind->query_size;
    r->count = work->count;
    r->cost_ahead = work->cost_ahead;
    memcpy(r->data, work->setting, setting);
    memcpy(r->data + setting, work->queries, queries);
    send_to(self->rank, TAG_COUNT, r, offsetof(request, data) + setting + queries);
    return await_replies(self, work, watcher);
}

static void close_remote(backend *base)
{
    free(base);
}

static bool add_remote(const model *kind, const backend_choice *choice, int rank, backend_array *workers)
{
    remote *self = calloc(1, sizeof *self);
    if (!self || !array_push(workers, &self->base)) {
        free(self);
        return false;
    }
    self->base =
        (backend){count_remotely, close_remote, .role = RANK_WORKER,
                  .most_queries = (MESSAGE_BYTES - kind->setting_size) / (kind->query_size + entry_size(kind))};
    self->kind = kind;
    self->rank = rank;
    self->asked.choice = *choice;
    while (models[self->asked.model] != kind)
        self->asked.model++;
    send_to(rank, TAG_OPEN, &self->asked, offsetof(request, data));
    return true;
}

mesopin_status shares_open(const model *kind, const backend_choice *choice, backend **opened)
{
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    backend_array others = {0};
    mesopin_status status = MESOPIN_OK;
    for (int rank = 1; rank < size && !status; rank++)
        status = add_remote(kind, choice, rank, &others) ? MESOPIN_OK : no_memory();
    /* Every reply is taken, also after a failure. The last failure is told. */
    for (size_t i = 0; i < others.count; i++) {
        mesopin_status replied = await_replies((remote *)others.items[i], &(batch){0}, NULL);
        status = replied ? replied : status;
    }
    const backend_choice own = choice_here(*choice);
    if (status)
        workers_close(others);
    else if (!(status = backend_open_beside(kind, &own, others, opened))) {
        char here[sizeof(*opened)->description];
        memcpy(here, (*opened)->description, sizeof here);
        format_into((*opened)->description, sizeof here, "%d MPI ranks; rank 0 has %s", size, here);
    }
    return status;
}
#endif
