#include "cli/shares.h"

#ifdef MESOPIN_MPI
#include "base/text.h"

#include <mpi.h>
#include <sched.h>
#include <signal.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { TAG_OPEN, TAG_COUNT, TAG_CALL_OFF, TAG_DISMISS, TAG_REPLY };
enum { SHARES_IN_FLIGHT = 2 };

/* A share should take about this long: messages then cost little, and so does waiting for the last rank. */
#define SHARE_SECONDS 0.25

/* `data` has the setting and then the queries, or the records. */
enum { MESSAGE_BYTES = 1 << 19 };

typedef struct {
    backend_choice choice;
    size_t model, first, count;
    _Alignas(max_align_t) char data[MESSAGE_BYTES];
} request;

typedef struct {
    mesopin_status status;
    char message[ERROR_LENGTH]; /* the error, or else a note */
    size_t first, count;
    int threads;
    double seconds;
    _Alignas(max_align_t) char data[MESSAGE_BYTES];
} reply;

typedef struct {
    int threads, in_flight, next_slot;
    double rate; /* queries a second, or 0 until known */
    request *slots[SHARES_IN_FLIGHT];
    MPI_Request sending[SHARES_IN_FLIGHT];
} worker;

typedef struct {
    backend base;
    const model *kind;
    backend *own;
    int size;
    reply answer;
    const batch *work;
    const monitor *watcher;
    bool *finished;
    size_t next, done;
    worker workers[];
} dealer;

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

static mesopin_status open_here(const model *kind, backend_choice choice, backend **opened, int *threads)
{
    choice.local_rank = local_rank;
    if (choice.threads_are_default)
        choice.threads = greater(available_cores() / core_sharers, 1);
    if (choice.device_count > 1) {
        choice.devices[0] = choice.devices[local_rank % choice.device_count];
        choice.device_count = 1;
    }
    *threads = choice.threads;
    return backend_open(kind, &choice, opened);
}

/* MPI's own wait spins, which would take a core from the ranks that have work. */
static void pause_briefly(void)
{
    nanosleep(&(struct timespec){0, 200000}, NULL);
}

static MPI_Status await(int source, int tag)
{
    MPI_Status status;
    for (int arrived = 0; MPI_Iprobe(source, tag, MPI_COMM_WORLD, &arrived, &status), !arrived;)
        pause_briefly();
    return status;
}

/* Rank 0 calls a batch off so that Ctrl-C need not wait for a long query. */
static mesopin_status is_called_off(void *context, size_t done)
{
    (void)context, (void)done;
    int arrived = 0;
    MPI_Iprobe(0, TAG_CALL_OFF, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE);
    return arrived ? fail(MESOPIN_CANCELLED, "stopped on request") : MESOPIN_OK;
}

void shares_serve(void)
{
    /* Rank 0 decides when a run stops. */
    signal(SIGINT, SIG_IGN);
    request *asked = malloc(sizeof *asked);
    reply *answer = calloc(1, sizeof *answer);
    backend *own = NULL;
    if (!asked || !answer)
        MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    for (int tag = TAG_OPEN; asked && answer;) {
        tag = await(0, MPI_ANY_TAG).MPI_TAG;
        MPI_Recv(asked, sizeof *asked, MPI_BYTE, 0, tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        if (tag == TAG_DISMISS)
            break;
        if (tag == TAG_CALL_OFF)
            continue;
        double start = clock_seconds();
        answer->first = asked->first;
        answer->count = asked->count;
        const model *kind = models[asked->model];
        if (tag == TAG_OPEN) {
            backend_close(own);
            own = NULL;
            answer->status = open_here(kind, asked->choice, &own, &answer->threads);
        } else if (own) {
            batch share = {asked->data, asked->data + kind->setting_size, answer->data, asked->count};
            answer->status = own->count(own, &share, &(monitor){is_called_off});
        }
        answer->seconds = clock_seconds() - start;
        format_into(answer->message, sizeof answer->message, "%s",
                    answer->status || !own ? mesopin_last_error() : own->note);
        if (own)
            *own->note = '\0';
        MPI_Send(answer, (int)(offsetof(reply, data) + answer->count * kind->record_size), MPI_BYTE, 0,
                 TAG_REPLY, MPI_COMM_WORLD);
    }
    backend_close(own);
    free(asked);
    free(answer);
}

void shares_dismiss(void)
{
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    for (int rank = 1; rank < size; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, TAG_DISMISS, MPI_COMM_WORLD);
}

/* Shares shrink towards the end of a batch, and never cut an orientation's queries apart. */
static size_t take_share(dealer *self, const worker *w)
{
    const model *kind = self->kind;
    size_t most = (MESSAGE_BYTES - kind->setting_size) / (kind->query_size + kind->record_size);
    size_t left = self->work->count - self->next, count = 0;
    double wanted = fmin(w->rate * SHARE_SECONDS, (double)left / (2.0 * self->size));
    for (int groups = 0; count < left && count < most && ((double)count < wanted || groups < w->threads);
         groups++)
        count += batch_group(kind, self->work, self->next + count, most - count);
    self->next += count;
    return count;
}

static void deal(dealer *self, int rank)
{
    worker *w = &self->workers[rank];
    int slot = w->next_slot;
    request *r = w->slots[slot];
    MPI_Wait(&w->sending[slot], MPI_STATUS_IGNORE);
    const model *kind = self->kind;
    memcpy(r->data, self->work->setting, kind->setting_size);
    r->first = self->next;
    r->count = take_share(self, w);
    memcpy(r->data + kind->setting_size, query_at(kind, self->work, r->first), r->count * kind->query_size);
    MPI_Isend(r, (int)(offsetof(request, data) + kind->setting_size + r->count * kind->query_size), MPI_BYTE,
              rank, TAG_COUNT, MPI_COMM_WORLD, &w->sending[slot]);
    w->next_slot = (slot + 1) % SHARES_IN_FLIGHT;
    w->in_flight++;
}

static void mark_finished(dealer *self, worker *w, size_t first, size_t count, double seconds)
{
    w->rate = fmin((double)count / fmax(seconds, 1e-6), 4 * (double)count / SHARE_SECONDS);
    memset(self->finished + first, true, count);
    while (self->finished[self->done])
        self->done++;
}

/* Ranks on like machines have like notes, so one that waits is not replaced. */
static void take_note(dealer *self, int rank, char *note)
{
    if (*note && !*self->base.note)
        backend_note(&self->base, "rank %d: %s", rank, note);
    *note = '\0';
}

static mesopin_status receive(dealer *self, int rank)
{
    reply *a = &self->answer;
    MPI_Recv(a, sizeof *a, MPI_BYTE, rank, TAG_REPLY, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    self->workers[rank].in_flight--;
    if (a->status)
        return fail(a->status, "rank %d: %s", rank, a->message);
    take_note(self, rank, a->message);
    if (a->count) {
        memcpy(record_at(self->kind, self->work, a->first), a->data, a->count * self->kind->record_size);
        mark_finished(self, &self->workers[rank], a->first, a->count, a->seconds);
    }
    return MESOPIN_OK;
}

/* Takes the replies that have come, and keeps every rank supplied. It runs between rank 0's own tasks too. */
static mesopin_status attend(void *context, size_t own_done)
{
    (void)own_done;
    dealer *self = context;
    mesopin_status status = MESOPIN_OK;
    for (int arrived = 1; arrived && !status;) {
        MPI_Status waiting;
        MPI_Iprobe(MPI_ANY_SOURCE, TAG_REPLY, MPI_COMM_WORLD, &arrived, &waiting);
        status = arrived ? receive(self, waiting.MPI_SOURCE) : status;
    }
    for (int depth = 1; depth <= SHARES_IN_FLIGHT; depth++)
        for (int rank = 1; rank < self->size && !status; rank++)
            if (self->workers[rank].in_flight < depth && self->next < self->work->count)
                deal(self, rank);
    take_note(self, 0, self->own->note);
    return status ? status : monitor_reached(self->watcher, self->done);
}

static bool use_wait(void *context)
{
    const dealer *self = context;
    return monitor_use_wait(self->watcher);
}

static mesopin_status count_own_share(dealer *self)
{
    size_t first = self->next;
    batch part = batch_part(self->kind, self->work, first, take_share(self, self->workers));
    double start = clock_seconds();
    mesopin_status status = self->own->count(self->own, &part, &(monitor){attend, self, use_wait});
    if (!status)
        mark_finished(self, self->workers, first, part.count, clock_seconds() - start);
    return status;
}

/* Waits for every reply still due, and returns the first failure. */
static mesopin_status drain(dealer *self, mesopin_status status)
{
    char message[ERROR_LENGTH];
    for (int rank = 1; rank < self->size; rank++) {
        while (self->workers[rank].in_flight) {
            format_into(message, sizeof message, "%s", mesopin_last_error());
            await(rank, TAG_REPLY);
            mesopin_status replied = receive(self, rank);
            self->workers[rank].threads = self->answer.threads;
            status = status ? fail(status, "%s", message) : replied;
        }
    }
    return status;
}

static mesopin_status count_batch(backend *base, const batch *work, const monitor *watcher)
{
    dealer *self = (dealer *)base;
    self->work = work;
    self->watcher = watcher;
    self->next = self->done = 0;
    self->finished = calloc(work->count + 1, sizeof(bool));
    mesopin_status status = self->finished ? MESOPIN_OK : no_memory();
    while (!status && !(status = attend(self, 0)) && self->done < work->count) {
        if (self->next < work->count)
            status = count_own_share(self);
        else if (!use_wait(self))
            pause_briefly();
    }
    for (int rank = 1; rank < self->size && status; rank++)
        MPI_Send(NULL, 0, MPI_BYTE, rank, TAG_CALL_OFF, MPI_COMM_WORLD);
    status = drain(self, status);
    free(self->finished);
    return status ? status : monitor_reached(watcher, work->count);
}

static void close_dealer(backend *base)
{
    dealer *self = (dealer *)base;
    for (worker *w = self->workers + 1; w < self->workers + self->size; w++) {
        MPI_Waitall(SHARES_IN_FLIGHT, w->sending, MPI_STATUSES_IGNORE);
        for (int slot = 0; slot < SHARES_IN_FLIGHT; slot++)
            free(w->slots[slot]);
    }
    backend_close(self->own);
    free(self);
}

mesopin_status shares_open(const model *kind, const backend_choice *choice, backend **opened)
{
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    dealer *self = calloc(1, sizeof *self + (size_t)size * sizeof(worker));
    if (!self)
        return no_memory();
    self->base = (backend){.count = count_batch, .close = close_dealer};
    self->size = size;
    self->kind = kind;
    size_t number = 0;
    while (models[number] != kind)
        number++;
    mesopin_status status = MESOPIN_OK;
    for (int rank = 1; rank < size; rank++) {
        worker *w = &self->workers[rank];
        for (int slot = 0; slot < SHARES_IN_FLIGHT; slot++) {
            w->sending[slot] = MPI_REQUEST_NULL;
            status = (w->slots[slot] = calloc(1, sizeof(request))) ? status : no_memory();
        }
        if (status)
            continue;
        w->slots[0]->model = w->slots[1]->model = number;
        w->slots[0]->choice = *choice;
        MPI_Isend(w->slots[0], offsetof(request, data), MPI_BYTE, rank, TAG_OPEN, MPI_COMM_WORLD, w->sending);
        w->in_flight = 1;
    }
    status = drain(self, status ? status : open_here(kind, *choice, &self->own, &self->workers->threads));
    if (status) {
        close_dealer(&self->base);
        return status;
    }
    take_note(self, 0, self->own->note);
    format_into(self->base.description, sizeof self->base.description, "%d MPI ranks; rank 0 has %s", size,
                self->own->description);
    *opened = &self->base;
    return MESOPIN_OK;
}
#endif
