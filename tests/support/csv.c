#include "support/csv.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t csv_read(const char *path, double rows[CSV_ROWS][CSV_COLUMNS])
{
    FILE *file = fopen(path, "r");
    char line[512];
    size_t count = 0;
    while (file && count < CSV_ROWS && fgets(line, sizeof line, file)) {
        char *rest = line;
        if (line[0] < '0' || line[0] > '9')
            continue;
        for (int column = 0; rest && column < CSV_COLUMNS; column++) {
            const char *field = strsep(&rest, ",");
            rows[count][column] = field[0] == 'i' ? 1 : field[0] == 'n' ? 0 : strtod(field, NULL);
        }
        count++;
    }
    if (file)
        fclose(file);
    return count;
}
