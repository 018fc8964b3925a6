/* A user's potential: a table of the energy, or of the force -dV/dr, against the distance. */
#ifndef READ_POTENTIAL_FILE_H
#define READ_POTENTIAL_FILE_H

#include "physics/potential.h"
#include "read/sheet.h"

/* In fm and MeV, or else in the flexible model's own units. */
extern const column_kind nuclear_potential_kinds[], plain_potential_kinds[];

mesopin_status potential_read(sheet_source source, const column_kind *kinds, bool tapers, mesopin_table *report,
                              potential *v);

#endif
