#include "engine/store.h"

#include "base/files.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define APPLICATION_ID 0x4D50494E /* "MPIN" */
#define SCHEMA_VERSION 1
#define LEAST_SQLITE 3024000 /* for ON CONFLICT ... DO UPDATE */

/* Another run's commit takes far less than the whole wait. */
enum { PAUSE_MILLISECONDS = 20, MOST_PAUSES = 3000 };

struct store {
    sqlite3 *database;
    monitor watcher;
    mesopin_status interruption; /* of a wait */
    char path[ERROR_LENGTH / 2];
};

/* SQLite takes a file system without locks for a busy one. */
static int keep_waiting(void *context, int pauses)
{
    store *self = context;
    if (pauses == MOST_PAUSES || (pauses == 0 && folder_lacks_locks(self->path)))
        return false;
    sqlite3_sleep(PAUSE_MILLISECONDS);
    self->interruption = self->watcher.report ? monitor_report(&self->watcher) : MESOPIN_OK;
    return !self->interruption;
}

static mesopin_status not_a_store(const store *self)
{
    return bad_input("%s is not a mesopin store, and was left as it is: give --store another name", self->path);
}

static mesopin_status checked(const store *self, int code)
{
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW)
        return MESOPIN_OK;
    if (code == SQLITE_BUSY && self->interruption)
        return self->interruption;
    if ((code == SQLITE_BUSY || code == SQLITE_IOERR) && folder_lacks_locks(self->path))
        return fail(MESOPIN_IO_ERROR,
                    "the store %s is on a file system without locks: give --store a file on a local disk, and "
                    "copy it back afterwards",
                    self->path);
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

static mesopin_status stamp_blank(const store *self, identity *found)
{
    char stamp[96];
    format_into(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d", APPLICATION_ID,
                SCHEMA_VERSION);
    int code = execute(self, "BEGIN IMMEDIATE");
    /* Another run may have got there first. */
    code = code ? code : identify(self, found);
    if (!code && is_blank(*found)) {
        code = execute(self, stamp);
        code = code ? code : identify(self, found);
    }
    return end_transaction(self, code);
}

static mesopin_status prepare(store *self)
{
    identity found = {0};
    sqlite3_busy_handler(self->database, keep_waiting, self);
    /* SQLite takes a file of one byte for an empty one, and would write over it. */
    struct stat file;
    if (!stat(sqlite3_db_filename(self->database, "main"), &file) && file.st_size == 1)
        return not_a_store(self);
    mesopin_status status = checked(self, identify(self, &found));
    if (!status && is_blank(found))
        status = stamp_blank(self, &found);
    if (status)
        return status;
    if (found.application != APPLICATION_ID)
        return not_a_store(self);
    if (found.version > SCHEMA_VERSION)
        return bad_input(
            "the store %s has schema version %d, and this mesopin knows up to %d: upgrade mesopin, or "
            "give --store another name",
            self->path, found.version, SCHEMA_VERSION);
    return MESOPIN_OK;
}

mesopin_status store_open(const char *path, monitor watcher, store **opened)
{
    if (sqlite3_libversion_number() < LEAST_SQLITE)
        return fail(MESOPIN_UNAVAILABLE,
                    "a store needs SQLite 3.24 or later, and this is %s: upgrade it, or leave --store out",
                    sqlite3_libversion());
    store *self = calloc(1, sizeof *self);
    /* SQLite gives ":memory:" and "file:..." meanings of their own, which a leading "./" takes away. */
    text name = {0};
    text_add(&name, "%s%s", path[0] == '/' ? "" : "./", path);
    mesopin_status status = self && !name.failed ? MESOPIN_OK : no_memory();
    if (!status) {
        self->watcher = watcher;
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
    sqlite3_close(self->database);
    free(self);
}

/* Adds `pattern` for each of the columns, with its name in place of every @. */
static void add_each(text *sql, const char *columns, const char *pattern)
{
    for (const char *name = columns; *name; name += strspn(name, ", ")) {
        text_add(sql, "%s", name == columns ? "" : ", ");
        for (const char *c = pattern; *c; c++)
            text_add_bytes(sql, *c == '@' ? name : c, *c == '@' ? strcspn(name, " ") : 1);
        name += strcspn(name, ",");
    }
}

/* In `form`, $T is the table and $D its declarations, $K and $V the names of the key and of the values, $k and
 * $v their placeholders, and $F fills in the values that are NULL. */
static int compile(const store *self, const store_table *table, const char *form, sqlite3_stmt **statement)
{
    text sql = {0};
    for (const char *c = form; *c; c++) {
        if (*c != '$')
            text_add_char(&sql, *c);
        else if (*++c == 'T')
            text_add(&sql, "%s", table->name);
        else if (*c == 'D')
            text_add(&sql, "%s, %s", table->key_columns, table->value_columns);
        else
            add_each(&sql, lower_case(*c) == 'k' ? table->key_columns : table->value_columns,
                     *c == 'F'              ? "@ = coalesce(@, excluded.@)"
                     : *c == lower_case(*c) ? "?"
                                            : "@");
    }
    int code = sql.failed ? SQLITE_NOMEM : sqlite3_prepare_v2(self->database, sql.items, -1, statement, NULL);
    free(sql.items);
    return code == SQLITE_ERROR ? SQLITE_CORRUPT : code;
}

static void bind_all(sqlite3_stmt *statement, const stored_value *values)
{
    for (int i = 0; i < sqlite3_bind_parameter_count(statement); i++) {
        if (fabsl(values[i]) < 0x1p63L && values[i] == floorl(values[i]))
            sqlite3_bind_int64(statement, i + 1, (sqlite3_int64)values[i]);
        else
            sqlite3_bind_double(statement, i + 1, (double)values[i]); /* NULL for NaN */
    }
}

mesopin_status store_find(store *self, const model *kind, const batch *work, bool *found)
{
    const store_table *table = &kind->stored;
    sqlite3_stmt *find = NULL;
    stored_value values[MOST_STORED_COLUMNS];
    int code = execute(self, "BEGIN");
    code = code ? code
                : sqlite3_table_column_metadata(self->database, NULL, table->name, NULL, NULL, NULL, NULL, NULL,
                                                NULL);
    /* The table comes with the first record. */
    if (code == SQLITE_ERROR)
        return end_transaction(self, SQLITE_OK);
    code = code ? code : compile(self, table, "SELECT $V FROM $T WHERE ($K) = ($k)", &find);
    for (size_t i = 0; i < work->count && !code; i++) {
        table->key_of(work->setting, query_at(kind, work, i), values);
        bind_all(find, values);
        if ((found[i] = sqlite3_step(find) == SQLITE_ROW)) {
            for (int k = 0; k < sqlite3_column_count(find); k++)
                values[k] = sqlite3_column_type(find, k) == SQLITE_NULL ? NAN : sqlite3_column_double(find, k);
            table->record_of(query_at(kind, work, i), values, record_at(kind, work, i));
        }
        code = sqlite3_reset(find);
    }
    sqlite3_finalize(find);
    return end_transaction(self, code);
}

mesopin_status store_add(store *self, const model *kind, const batch *work, const bool *chosen)
{
    const store_table *table = &kind->stored;
    sqlite3_stmt *create = NULL, *add = NULL;
    stored_value values[MOST_STORED_COLUMNS];
    size_t keys = 1;
    for (const char *c = table->key_columns; *c; c++)
        keys += *c == ',';
    int code = execute(self, "BEGIN IMMEDIATE");
    if (!code &&
        !(code = compile(self, table, "CREATE TABLE IF NOT EXISTS $T ($D, PRIMARY KEY ($K)) WITHOUT ROWID",
                         &create))) {
        sqlite3_step(create);
        code = sqlite3_finalize(create);
    }
    code = code ? code
                : compile(self, table,
                          "INSERT INTO $T ($K, $V) VALUES ($k, $v) ON CONFLICT ($K) DO UPDATE SET $F", &add);
    for (size_t i = 0; i < work->count && !code; i++) {
        if (!chosen[i])
            continue;
        table->key_of(work->setting, query_at(kind, work, i), values);
        table->values_of(query_at(kind, work, i), record_at(kind, work, i), values + keys);
        bind_all(add, values);
        sqlite3_step(add);
        code = sqlite3_reset(add);
    }
    sqlite3_finalize(add);
    return end_transaction(self, code);
}
