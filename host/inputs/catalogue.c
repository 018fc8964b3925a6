#include "inputs/catalogue.h"

#include "base/archive.h"
#include "read/glitch_file.h"
#include "read/pulsar_file.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { MAX_ARCHIVE_BYTES = 4 * MAX_FILE_BYTES };

typedef struct {
    const char *columns;
    catalogue *known;
    mesopin_table *report;
    bool has_psrcat;
} reading;

/* A table that has only spins leaves the glitches as they are. */
static mesopin_status take_glitches(const reading *r, sheet_source source)
{
    catalogue *known = r->known, before = *known;
    memset(&known->glitches, 0, sizeof known->glitches);
    mesopin_status status = glitches_read(source, known, r->report);
    if (!known->glitches.count) {
        known->glitches = before.glitches;
        return status;
    }
    format_into(known->source, sizeof known->source, "%s", file_name_of(source.path));
    if (before.glitches.count)
        (strcmp(before.source, "glitch.db") ? table_warn : table_note)(
            r->report, "the glitches of %s replace those of %s", known->source, before.source);
    free(before.glitches.items);
    return status;
}

static bool is_psrcat_name(const char *path)
{
    return strstr(file_name_of(path), "psrcat") && strstr(file_name_of(path), ".db");
}

static mesopin_status take_contents(reading *r, const char *name, bytes raw, bool is_psrcat)
{
    if (raw.count > MAX_FILE_BYTES)
        return bad_input("%s is larger than the limit of %d MiB", name, MAX_FILE_BYTES >> 20);
    r->has_psrcat |= is_psrcat;
    return is_psrcat ? psrcat_parse(name, raw, &r->known->pulsars)
                     : take_glitches(r, (sheet_source){name, NULL, r->columns,
                                                       .contents = {raw.start ? raw.start : "", raw.count}});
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
        status = take_contents(r, path, raw, is_psrcat_name(path));
    free(contents.items);
    return status;
}

/* The archive unpacks into psrcat_tar. */
static bool find_in_folder(char path[PATH_MAX], const char *folder, const char *name)
{
    return file_find(path, PATH_MAX, "%s/%s", folder, name) ||
           file_find(path, PATH_MAX, "%s/psrcat_tar/%s", folder, name);
}

bool is_atnf_catalogue(const char *path)
{
    char inside[PATH_MAX];
    return is_psrcat_name(path) || !strcmp(file_name_of(path), "glitch.db") ||
           strstr(file_name_of(path), ".tar") || has_ending(path, ".tgz") ||
           file_find(inside, sizeof inside, "%s/.", path);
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
    mesopin_status status = source.table ? take_glitches(&r, source) : MESOPIN_OK;
    FOR_EACH_ITEM (path, source.table ? NULL : source.path, file_list_separators(source.path))
        status = status ? status : take_path(&r, path.item);
    return status ? status : match_glitches(&r);
}

void catalogue_set_spin(catalogue *known, const pulsar *listed, double spin)
{
    for (observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++)
        if (g->is_in_hertz && g->owner == (size_t)(listed - known->pulsars.items))
            g->size *= 2 * M_PI / spin, g->is_in_hertz = false;
}

static const char *fault_of(const catalogue *known, const observed_glitch *g)
{
    if (!glitch_has_size(g))
        return isnan(g->size) ? "has no size, and is left out"
                              : "has a size that is not above zero, or is impossibly large, and is left out";
    if (!is_mjd(g->epoch))
        return "has no MJD, so the activity leaves it out";
    for (const observed_glitch *other = known->glitches.items; other < array_end(&known->glitches); other++)
        if (other->owner == g->owner && other->epoch == g->epoch && glitch_has_size(other) &&
            (other->size > g->size || (other->size == g->size && other < g)))
            return "has the MJD of another, so the activity leaves it out";
    return NULL;
}

void catalogue_warn_unused(const catalogue *known, const pulsar *chosen, mesopin_table *report)
{
    for (const observed_glitch *g = known->glitches.items; g < array_end(&known->glitches); g++) {
        const pulsar *p = g->owner == SIZE_MAX ? NULL : &known->pulsars.items[g->owner];
        /* A name that is like no pulsar's may be the chosen one's, mistyped. */
        bool is_odd = !is_pulsars_name(g->j_name) && !is_pulsars_name(g->name);
        const char *fault = !chosen || p == chosen ? fault_of(known, g) : NULL;
        if ((!p || isnan(p->spin)) && (!chosen || (is_odd && p != chosen)))
            table_warn_line(report, known->source, g->line,
                            "the catalogue has no spin for this name, so the glitch is left out");
        else if (fault)
            table_warn_line(report, known->source, g->line, "a glitch of %s %s", g->j_name, fault);
    }
}

void catalogue_free(catalogue *known)
{
    free(known->pulsars.items);
    free(known->glitches.items);
}
