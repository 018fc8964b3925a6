#include <mesopin.h>
#include <stdio.h>

int main(void)
{
    mesopin_options *options = mesopin_options_create();
    mesopin_table *forces = NULL;
    int failed = mesopin_options_set_number(options, "length", 1000) ||
                 mesopin_options_set(options, "atlas", "yes") || mesopin_run("force", options, &forces);
    if (failed)
        fprintf(stderr, "%s\n", mesopin_last_error());
    for (size_t row = 0; row < mesopin_table_rows(forces); row++)
        printf("%.2g g/cm3: %.3g dyn/cm\n", mesopin_table_number(forces, row, "density"),
               mesopin_table_number(forces, row, "force"));
    mesopin_table_destroy(forces);
    mesopin_options_destroy(options);
    return failed;
}
