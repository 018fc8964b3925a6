#include "read/word_lines.h"

#include "read/decode.h"

#include <string.h>

word_lines word_lines_open(const char *name, bytes raw)
{
    word_lines r = {name};
    r.status = decode_text(name, raw, NULL, &r.contents);
    r.rest = r.contents.items;
    return r;
}

/* Brackets, which a catalogue may leave open, mean nothing here. */
bool word_lines_next(word_lines *r)
{
    for (r->fields.count = 0; r->rest && !r->status && !r->fields.count;) {
        char *line = strsep(&r->rest, "\n"), *saved = NULL;
        r->line++;
        if (strlen(line) > MAX_LINE_BYTES)
            r->status =
                bad_input("%s, line %d: longer than the limit of %d bytes", r->name, r->line, MAX_LINE_BYTES);
        line[strcspn(line, "#")] = '\0';
        for (char *field = NULL; !r->status && (field = strtok_r(saved ? NULL : line, BLANKS, &saved));)
            r->status = array_push(&r->fields, field) ? MESOPIN_OK : no_memory();
    }
    return r->fields.count && !r->status;
}

mesopin_status word_lines_close(word_lines *r)
{
    free(r->contents.items);
    free(r->fields.items);
    return r->status;
}
