/* The table and the figure of a glitch's rise, and its comparison with timed pulses. */
#ifndef REPORTS_RISE_REPORT_H
#define REPORTS_RISE_REPORT_H

#include "read/residual_file.h"
#include "star/rise.h"
#include "write/figure.h"

/* Pulses near the glitch, in order, with their times from it in s in place of MJDs. */
typedef struct {
    timed_pulses pulses;
    double bin;     /* in s */
    double scatter; /* of one pulse about its bin's mean */
} pulse_train;

/* Takes those of the train's pulses that are within `reach` seconds of the epoch. */
mesopin_status pulse_train_cut(pulse_train *train, double epoch, double reach);

/* What tells one rise from another. */
typedef struct {
    double mass, friction; /* the second is NaN for a profile */
    const char *profile;
} rise_name;

/* Without times, the curve gets times that show all of it. The train may be empty. */
void rise_report_add(mesopin_table *report, rise_name name, const rise_model *m, const rise_curve *c,
                     double_array times, const pulse_train *train);
void rise_report_draw(const mesopin_table *table, figure *picture);

#endif
