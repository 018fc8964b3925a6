#include "engine/store.h"

#include "base/text.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <sys/stat.h>

#define APPLICATION_ID 0x4D50494E /* "MPIN" */
#define SCHEMA_VERSION 1

/* Part of the key. Raise it when a correction changes any record: old rows then stay, unused. */
#define COUNTING_RULES 1

enum { KEY_COLUMNS = 11, BUSY_MILLISECONDS = 60000 };

#define KEY "rules, lattice, seed, side, step, eta, length, radius, area_mean, theta, phi"
#define VALUES \
    "mean, n_max, points_max, clusters_max, chained_max, n_min, points_min, clusters_min, chained_min"

static const char schema[] =
    "CREATE TABLE records (rules INTEGER, lattice INTEGER, seed INTEGER, side REAL, step REAL, eta REAL, "
    "length REAL, radius REAL, area_mean INTEGER, theta REAL, phi REAL, mean REAL NOT NULL, "
    "n_max INTEGER, points_max INTEGER, clusters_max INTEGER, chained_max INTEGER, "
    "n_min INTEGER, points_min INTEGER, clusters_min INTEGER, chained_min INTEGER, "
    "PRIMARY KEY (" KEY ")) WITHOUT ROWID";

/* An extreme that no run has asked for is NULL, and the first that does fills it in. */
#define FILL(column) #column " = coalesce(" #column ", excluded." #column ")"
#define FILL_EXTREME(which) \
    FILL(n_##which) ", " FILL(points_##which) ", " FILL(clusters_##which) ", " FILL(chained_##which)
static const char addition[] =
    "INSERT INTO records (" KEY ", " VALUES ") VALUES (?,?,?,?,?,?,?,?,?,?,?, ?,?,?,?,?,?,?,?,?) "
    "ON CONFLICT (" KEY ") DO UPDATE SET " FILL_EXTREME(max) ", " FILL_EXTREME(min);

struct store {
    sqlite3 *database;
    sqlite3_stmt *find, *add;
    char path[ERROR_LENGTH / 2];
};

static mesopin_status not_a_store(const store *self)
{
    return bad_input("%s is not a mesopin store, and was left as it is: give --store another name", self->path);
}

static mesopin_status checked(const store *self, int code)
{
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW)
        return MESOPIN_OK;
    if (code == SQLITE_NOTADB)
        return not_a_store(self);
    if (code == SQLITE_NOMEM)
        return no_memory();
    if (code == SQLITE_CANTOPEN)
        return bad_input("cannot open the store %s: name a file in a folder that you can write to", self->path);
    const char *advice = code == SQLITE_CORRUPT ? "give --store another name, or try sqlite3's .recover"
                         : code == SQLITE_BUSY  ? "wait for the program that holds it, and run again"
                         : code == SQLITE_READONLY
                             ? "make it writable, or use a copy"
                             : "free some disk space and run again; the records stored so far are kept";
    return fail(MESOPIN_IO_ERROR, "the store %s failed (%s): %s", self->path, sqlite3_errstr(code), advice);
}

static int execute(const store *self, const char *sql)
{
    return sqlite3_exec(self->database, sql, NULL, NULL, NULL);
}

static mesopin_status end_transaction(const store *self, int code)
{
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW)
        code = execute(self, "COMMIT");
    if (code)
        execute(self, "ROLLBACK");
    return checked(self, code);
}

typedef struct {
    int application, version, objects;
} identity;

static int identify(const store *self, identity *found)
{
    sqlite3_stmt *ask = NULL;
    int code = sqlite3_prepare_v2(self->database,
                                  "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
                                  "FROM pragma_application_id, pragma_user_version",
                                  -1, &ask, NULL);
    if (!code && sqlite3_step(ask) == SQLITE_ROW)
        *found = (identity){sqlite3_column_int(ask, 0), sqlite3_column_int(ask, 1), sqlite3_column_int(ask, 2)};
    return code ? code : sqlite3_finalize(ask);
}

static bool is_blank(identity found)
{
    return !found.application && !found.version && !found.objects;
}

static mesopin_status create_schema(const store *self, identity *found)
{
    char stamp[96];
    format_into(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID,
                SCHEMA_VERSION);
    int code = execute(self, "BEGIN IMMEDIATE");
    /* Another run may have got there first. */
    code = code ? code : identify(self, found);
    if (!code && is_blank(*found)) {
        code = execute(self, schema);
        code = code ? code : execute(self, stamp);
        code = code ? code : identify(self, found);
    }
    return end_transaction(self, code);
}

static mesopin_status prepare(store *self)
{
    identity found = {0};
    sqlite3_busy_timeout(self->database, BUSY_MILLISECONDS);
    /* SQLite takes a file of one byte for an empty one, and would write over it. */
    struct stat file;
    if (!stat(sqlite3_db_filename(self->database, "main"), &file) && file.st_size == 1)
        return not_a_store(self);
    mesopin_status status = checked(self, identify(self, &found));
    if (!status && is_blank(found))
        status = create_schema(self, &found);
    if (status)
        return status;
    if (found.application != APPLICATION_ID)
        return not_a_store(self);
    if (found.version > SCHEMA_VERSION)
        return bad_input(
            "the store %s has schema version %d, and this mesopin knows up to %d: upgrade mesopin, or "
            "give --store another name",
            self->path, found.version, SCHEMA_VERSION);
    int code = sqlite3_prepare_v2(self->database,
                                  "SELECT " VALUES " FROM records WHERE (" KEY ") = (?,?,?,?,?,?,?,?,?,?,?)",
                                  -1, &self->find, NULL);
    if (!code)
        code = sqlite3_prepare_v2(self->database, addition, -1, &self->add, NULL);
    return checked(self, code == SQLITE_ERROR ? SQLITE_CORRUPT : code);
}

mesopin_status store_open(const char *path, store **opened)
{
    store *self = calloc(1, sizeof *self);
    /* SQLite gives ":memory:" and "file:..." meanings of their own, which a leading "./" takes away. */
    text name = {0};
    text_add(&name, "%s%s", path[0] == '/' ? "" : "./", path);
    mesopin_status status = self && !name.failed ? MESOPIN_OK : no_memory();
    if (!status) {
        format_into(self->path, sizeof self->path, "%s", path);
        status = checked(self, sqlite3_open(name.items, &self->database));
    }
    status = status ? status : prepare(self);
    free(name.items);
    if (status)
        store_close(self);
    else
        *opened = self;
    return status;
}

void store_close(store *self)
{
    if (!self)
        return;
    sqlite3_finalize(self->find);
    sqlite3_finalize(self->add);
    sqlite3_close(self->database);
    free(self);
}

static void bind_key(sqlite3_stmt *statement, const scene *s, const query *q)
{
    const double key[KEY_COLUMNS] = {COUNTING_RULES, s->lattice, 0,         s->window,
                                     s->step,        s->eta,     q->length, q->radius,
                                     q->skip_mean,   q->theta,   q->phi};
    for (int i = 0; i < KEY_COLUMNS; i++)
        sqlite3_bind_double(statement, i + 1, key[i]);
    sqlite3_bind_int64(statement, 3, (sqlite3_int64)q->seed);
}

static mesopin_extreme read_extreme(sqlite3_stmt *row, int column)
{
    return (mesopin_extreme){.count = sqlite3_column_int(row, column),
                             .points = sqlite3_column_int64(row, column + 1),
                             .clusters = sqlite3_column_int(row, column + 2),
                             .chained = sqlite3_column_int(row, column + 3)};
}

mesopin_status store_find(store *self, const batch *work)
{
    int code = execute(self, "BEGIN");
    for (size_t i = 0; i < work->count && !code; i++) {
        bind_key(self->find, work->setting, &work->queries[i]);
        if (sqlite3_step(self->find) == SQLITE_ROW)
            work->records[i] = (mesopin_record){sqlite3_column_double(self->find, 0),
                                                read_extreme(self->find, 1), read_extreme(self->find, 5)};
        code = sqlite3_reset(self->find);
    }
    return end_transaction(self, code);
}

static void bind_extreme(sqlite3_stmt *statement, int first, const mesopin_extreme *e, bool skipped)
{
    const sqlite3_int64 values[] = {e->count, e->points, e->clusters, e->chained};
    for (int i = 0; i < 4; i++) {
        if (skipped)
            sqlite3_bind_null(statement, first + i);
        else
            sqlite3_bind_int64(statement, first + i, values[i]);
    }
}

mesopin_status store_add(store *self, const batch *work)
{
    int code = execute(self, "BEGIN IMMEDIATE");
    for (size_t i = 0; i < work->count && !code; i++) {
        bind_key(self->add, work->setting, &work->queries[i]);
        sqlite3_bind_double(self->add, KEY_COLUMNS + 1, work->records[i].mean);
        bind_extreme(self->add, KEY_COLUMNS + 2, &work->records[i].max, work->queries[i].skips[MAXIMUM]);
        bind_extreme(self->add, KEY_COLUMNS + 6, &work->records[i].min, work->queries[i].skips[MINIMUM]);
        sqlite3_step(self->add);
        code = sqlite3_reset(self->add);
    }
    return end_transaction(self, code);
}
