/* Usage: benchmark [--scipy COMMAND] [PART ...]. docs/performance.md describes the parts. */
#include "base/text.h"
#include "timing.h"

#include <string.h>

#define PARTS "scaling|backends|chords|host|sampling|table"
enum { SCALING, BACKENDS, CHORDS, HOST, SAMPLING, TABLE };

int main(int count, char **words)
{
    const char *scipy = count > 2 && !strcmp(words[1], "--scipy") ? words[2] : NULL;
    unsigned wanted = 0;
    for (int i = scipy ? 3 : 1; i < count; i++) {
        int part = word_index(PARTS, words[i]);
        if (part < 0) {
            fprintf(stderr, "benchmark: there is no part '%s': use " PARTS "\n", words[i]);
            return 2;
        }
        wanted |= 1U << part;
    }
    wanted = wanted ? wanted : ~(1U << TABLE);
    setvbuf(stdout, NULL, _IOLBF, 0);
    /* First, since it measures memory, and a GPU's driver would add its own. */
    if (wanted >> SCALING & 1)
        bench_scaling();
    if (wanted >> BACKENDS & 1)
        bench_backends(scipy);
    if (wanted >> CHORDS & 1)
        bench_chords();
    if (wanted >> HOST & 1)
        bench_host();
    if (wanted >> SAMPLING & 1)
        bench_sampling();
    if (wanted >> TABLE & 1)
        bench_table();
    return 0;
}
