/* The stars of one equation of state, by central pressure. A *branch* is a stretch of stable ones, along which
 * the mass rises. A phase transition can give a second branch, and with it twins: two stars of one mass. */
#ifndef STAR_FAMILY_H
#define STAR_FAMILY_H

#include "star/star.h"

typedef struct {
    double log_pressure, density;
    star_size size;
    star *whole; /* solved at first need */
} family_member;

/* Both members are part of it. */
typedef struct {
    size_t first, last;
} branch;

typedef struct {
    eos matter;
    int built_in; /* its eos_name, or -1 */
    ARRAY(family_member) members;
    ARRAY(branch) branches;
    size_t heaviest;      /* of the stable members */
    bool reaches_maximum; /* if not, the table ends while the mass still rises */
} star_family;

/* Both give a family that is the caller's alone until family_release. The second takes the matter over, also
 * when it fails. The last few that were released are kept, since a sampler asks for the same one many times. */
mesopin_status family_of_built_in(eos_name name, star_family **family);
mesopin_status family_of(eos matter, star_family **family);
void family_release(star_family *family);

/* NULL, with an error, if it cannot be solved. */
const star *family_star(star_family *family, size_t member);
double family_density_at(const star_family *family, double log_pressure);

/* These say why, if the family has no such star. Of twins, the first gives the one with the thinner centre. */
mesopin_status family_star_of_mass(star_family *family, double mass, star *s);
mesopin_status family_heaviest_star(star_family *family, star *s);

bool family_holds_stable(const star_family *family, const star *s);

/* The radius of a stable star with the same mass on another branch, or NaN. */
double family_twin_radius(star_family *family, const star *s);

#endif
