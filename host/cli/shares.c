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

enum { TAG_OPEN, TAG_COUNT, TAG_DISMISS, TAG_REPLY };
enum { MOST_QUERIES = 4096, SHARES_IN_FLIGHT = 2 };

/* A share should take about this long: messages then cost little, and so does waiting for the last rank. */
#define SHARE_SECONDS 0.25

typedef struct {
    backend_choice choice;
    scene setting;
    size_t first, count;
    query queries[MOST_QUERIES];
} request;

typedef struct {
    mesopin_status status;
    char message[ERROR_LENGTH]; /* the error, or else a note */
    size_t first, count;
    int threads;
    double seconds;
    mesopin_record records[MOST_QUERIES];
} reply;

typedef struct {
    int threads, in_flight, next_slot;
    double rate; /* queries a second, or 0 until known */
    request *slots[SHARES_IN_FLIGHT];
    MPI_Request sending[SHARES_IN_FLIGHT];
} worker;

typedef struct {
    backend base;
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

void shares_start(void)
{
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

static mesopin_status open_here(backend_choice choice, backend **opened, int *threads)
{
    choice.local_rank = local_rank;
    if (choice.threads_are_default)
        choice.threads = greater(available_cores() / core_sharers, 1);
    if (choice.device_count > 1) {
        choice.devices[0] = choice.devices[local_rank % choice.device_count];
        choice.device_count = 1;
    }
    *threads = choice.threads;
    return backend_open(&choice, opened);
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
        double start = clock_seconds();
        answer->first = asked->first;
        answer->count = asked->count;
        if (tag == TAG_OPEN)
            answer->status = open_here(asked->choice, &own, &answer->threads);
        else if (own)
            answer->status =
                own->count(own, &(batch){&asked->setting, asked->queries, answer->records, asked->count}, NULL);
        answer->seconds = clock_seconds() - start;
        format_into(answer->message, sizeof answer->message, "%s",
                    answer->status || !own ? mesopin_last_error() : own->note);
        if (own)
            *own->note = '\0';
        MPI_Send(answer, (int)(offsetof(reply, records) + answer->count * sizeof(mesopin_record)), MPI_BYTE, 0,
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
    size_t left = self->work->count - self->next, count = 0;
    double wanted = fmin(w->rate * SHARE_SECONDS, (double)left / (2.0 * self->size));
    for (int groups = 0;
         count < left && count < MOST_QUERIES && ((double)count < wanted || groups < w->threads); groups++)
        count += batch_group(self->work, self->next + count, MOST_QUERIES - count);
    self->next += count;
    return count;
}

static void deal(dealer *self, int rank)
{
    worker *w = &self->workers[rank];
    int slot = w->next_slot;
    request *r = w->slots[slot];
    MPI_Wait(&w->sending[slot], MPI_STATUS_IGNORE);
    r->setting = *self->work->setting;
    r->first = self->next;
    r->count = take_share(self, w);
    memcpy(r->queries, self->work->queries + r->first, r->count * sizeof(query));
    MPI_Isend(r, (int)(offsetof(request, queries) + r->count * sizeof(query)), MPI_BYTE, rank, TAG_COUNT,
              MPI_COMM_WORLD, &w->sending[slot]);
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
        memcpy(self->work->records + a->first, a->records, a->count * sizeof(mesopin_record));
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
    batch part = batch_part(self->work, first, take_share(self, self->workers));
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

mesopin_status shares_open(const backend_choice *choice, backend **opened)
{
    int size = 1;
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    dealer *self = calloc(1, sizeof *self + (size_t)size * sizeof(worker));
    if (!self)
        return no_memory();
    self->base = (backend){.count = count_batch, .close = close_dealer};
    self->size = size;
    mesopin_status status = MESOPIN_OK;
    for (int rank = 1; rank < size; rank++) {
        worker *w = &self->workers[rank];
        for (int slot = 0; slot < SHARES_IN_FLIGHT; slot++) {
            w->sending[slot] = MPI_REQUEST_NULL;
            status = (w->slots[slot] = calloc(1, sizeof(request))) ? status : no_memory();
        }
        if (status)
            continue;
        w->slots[0]->choice = *choice;
        MPI_Isend(w->slots[0], offsetof(request, queries), MPI_BYTE, rank, TAG_OPEN, MPI_COMM_WORLD,
                  w->sending);
        w->in_flight = 1;
    }
    status = drain(self, status ? status : open_here(*choice, &self->own, &self->workers->threads));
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
