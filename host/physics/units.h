/* The units in which users give each quantity. */
#ifndef PHYSICS_UNITS_H
#define PHYSICS_UNITS_H

/* A unit's spellings, in lower case and without powers' marks, as "a|b", and its size in the caller's unit. A
 * list of them ends with NULL spellings. */
typedef struct {
    const char *spellings;
    double size;
} unit;

/* Sizes in fm, fm^3, MeV, g/cm3, fm^-3, dyn/cm2, dyn/cm, MeV/fm, s, days, Hz, Hz/s, plain fractions, fm^-1,
 * cm/s and the Fermi energy. Energy densities are divided by c^2. */
extern const unit length_units[], volume_units[], energy_units[], density_units[], number_density_units[],
    pressure_units[], force_units[], nuclear_force_units[], time_units[], day_units[], frequency_units[],
    spin_down_units[], ratio_units[], momentum_units[], speed_units[], fermi_energy_units[];

#endif
