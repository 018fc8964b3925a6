/* Usage: benchmark [--scipy COMMAND] [PART ...]. docs/performance.md describes the parts. */
#include "base/text.h"
#include "timing.h"

#include <string.h>

#define PARTS "scaling|scipy|chords|host|sampling|flexible|moving"
enum { SCALING, SCIPY, CHORDS, HOST, SAMPLING, FLEXIBLE, MOVING };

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
    wanted = wanted ? wanted : ~0U;
    setvbuf(stdout, NULL, _IOLBF, 0);
    /* First, since they measure the process's memory. */
    if (wanted >> FLEXIBLE & 1)
        bench_flexible();
    if (wanted >> MOVING & 1)
        bench_moving();
    if (wanted >> SCALING & 1)
        bench_scaling();
    if (wanted >> SCIPY & 1)
        bench_scipy(scipy);
    if (wanted >> CHORDS & 1)
        bench_chords();
    if (wanted >> HOST & 1)
        bench_host();
    if (wanted >> SAMPLING & 1)
        bench_sampling();
    return 0;
}
