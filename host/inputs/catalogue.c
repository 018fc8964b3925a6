#include "inputs/catalogue.h"

#include "base/archive.h"
#include "read/glitch_file.h"
#include "read/pulsar_file.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MOST_NAMED = 12, MAX_ARCHIVE_BYTES = 4 * MAX_FILE_BYTES };

typedef struct {
    const char *columns; /* for the table of glitches */
    catalogue *known;
    mesopin_table *report;
    bool has_psrcat;
} reading;

static mesopin_status take_contents(reading *r, const char *name, bytes raw, bool is_psrcat)
{
    if (raw.count > MAX_FILE_BYTES)
        return bad_input("%s is larger than the limit of %d MiB", name, MAX_FILE_BYTES >> 20);
    r->has_psrcat |= is_psrcat;
    if (is_psrcat)
        return psrcat_parse(name, raw, &r->known->pulsars);
    r->known->glitches.count = 0;
    format_into(r->known->source, sizeof r->known->source, "%s", file_name_of(name));
    return glitches_parse((sheet_source){name, NULL, r->columns}, raw, r->known, r->report);
}

static mesopin_status take_file(reading *r, const char *path)
{
    text contents = {0};
    mesopin_status status = file_read(path, MAX_ARCHIVE_BYTES, &contents);
    bytes raw = {contents.items, contents.count}, member = {0};
    for (int i = 0; i < 2 && !status && is_archive(raw); i++) {
        const char *name = i ? "glitch.db" : "psrcat.db";
        status = archive_find(raw, name, &member)
                     ? take_contents(r, name, member, !i)
                     : bad_input("the archive %s has no %s: fetch the ATNF catalogue's psrcat_pkg.tar.gz again",
                                 path, name);
    }
    if (!status && !is_archive(raw))
        status = take_contents(r, path, raw,
                               strstr(file_name_of(path), "psrcat") && strstr(file_name_of(path), ".db"));
    free(contents.items);
    return status;
}

/* The archive unpacks into psrcat_tar. */
static bool find_in_folder(char path[PATH_MAX], const char *folder, const char *name)
{
    return file_find(path, PATH_MAX, "%s/%s", folder, name) ||
           file_find(path, PATH_MAX, "%s/psrcat_tar/%s", folder, name);
}

static mesopin_status take_path(reading *r, const char *given)
{
    char path[PATH_MAX];
    if (!file_find(path, sizeof path, "%s/.", given))
        return take_file(r, given);
    mesopin_status status = MESOPIN_OK;
    for (int i = 0; i < 2 && !status; i++) {
        const char *name = i ? "glitch.db" : "psrcat.db";
        status =
            find_in_folder(path, given, name)
                ? take_file(r, path)
                : bad_input(
                      "the folder %s has no %s: give --catalogue the ATNF catalogue's psrcat_pkg.tar.gz, or "
                      "the folder that it unpacks into",
                      given, name);
    }
    return status;
}

static pulsar *owner_of(const catalogue *known, const observed_glitch *g)
{
    const pulsar *p = pulsar_named(known->pulsars.items, known->pulsars.count, g->j_name);
    return (pulsar *)(p ? p : pulsar_named(known->pulsars.items, known->pulsars.count, g->name));
}

/* Without psrcat.db, a pulsar's spin may still be built in, or come from the user. */
static mesopin_status match_glitches(const reading *r)
{
    catalogue *known = r->known;
    for (observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++) {
        const pulsar *built_in = pulsar_named(known_pulsars, KNOWN_PULSARS, g->j_name);
        pulsar fresh = built_in ? *built_in : pulsar_called(g->j_name, g->name), *p = owner_of(known, g);
        fresh.largest_glitch = NAN;
        if (!p && !r->has_psrcat && !array_push(&known->pulsars, fresh))
            return no_memory();
        p = p ? p : owner_of(known, g);
        g->owner = p ? (size_t)(p - known->pulsars.items) : SIZE_MAX;
        if (p)
            p->has_glitched = true;
    }
    return MESOPIN_OK;
}

mesopin_status catalogue_read(sheet_source source, catalogue *known, mesopin_table *report)
{
    reading r = {source.columns, known, report};
    format_into(known->source, sizeof known->source, "%s", source.path);
    mesopin_status status = source.table ? glitches_parse(source, (bytes){0}, known, report) : MESOPIN_OK;
    FOR_EACH_ITEM (path, source.table ? NULL : source.path, file_list_separators(source.path))
        status = status ? status : take_path(&r, path.item);
    return status ? status : match_glitches(&r);
}

void catalogue_name_unused(const catalogue *known, const pulsar *chosen, mesopin_table *report)
{
    static const char *const reasons[] = {"have no size",
                                          "have a size that is not above zero, or is impossibly large",
                                          "are of pulsars whose spin the catalogue lacks"};
    for (size_t reason = 0; reason < COUNT_OF(reasons); reason++) {
        text names = {0};
        size_t count = 0, rows = 0;
        for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++) {
            const pulsar *p = g->owner == SIZE_MAX ? NULL : &known->pulsars.items[g->owner];
            if (chosen && p != chosen)
                continue;
            bool lacks_spin = !chosen && (!p || isnan(p->spin));
            rows++;
            if ((lacks_spin ? 2U : !isnan(g->size)) == reason && (lacks_spin || !glitch_has_size(g)) &&
                count++ < MOST_NAMED)
                text_add(&names, "%s%.20s (line %d)", names.count ? ", " : "", g->j_name, g->line);
        }
        if (count)
            table_note(report, "%s: %zu of %zu rows %s, and are not used: %s%s", known->source, count, rows,
                       reasons[reason], text_string(&names), count > MOST_NAMED ? " and more" : "");
        free(names.items);
    }
}

void catalogue_free(catalogue *known)
{
    free(known->pulsars.items);
    free(known->glitches.items);
}
