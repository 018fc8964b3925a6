#include "physics/units.h"

#include "physics/constants.h"

#define GEOMETRIC_DENSITY (LIGHT_SQUARED / GRAVITY) /* of 1 cm^-2 */
#define GRAMS_PER_CM3 "g/cm3|g/cc|gr/cm3|gm/cm3|gm/cc"

const unit length_units[] = {{"fm|fermi", 1}, {"cm", 1e13}, {"m", 1e15}, {"pm", 1e3},
                             {"nm", 1e6},     {"km", 1e18}, {0}};
const unit volume_units[] = {{"fm3", 1}, {"cm3", 1e39}, {0}};
const unit energy_units[] = {{"mev", 1}, {"kev", 1e-3}, {"ev", 1e-6}, {"gev", 1e3}, {"erg", 1 / MEV}, {0}};
const unit number_density_units[] = {{"/fm3", 1}, {"/cm3", 1e-39}, {"/m3", 1e-45}, {0}};
const unit force_units[] = {{"dyn/cm|erg/cm2", 1}, {"n/m", 1e3}, {"mev/fm2", MEV / (FERMI * FERMI)}, {0}};
const unit nuclear_force_units[] = {{"mev/fm", 1}, {"kev/fm", 1e-3}, {"dyn", FERMI / MEV}, {0}};
const unit time_units[] = {{"s|sec", 1}, {"ms", 1e-3},          {"us|mus|mu s", 1e-6},
                           {"ns", 1e-9}, {"d|day|days", 86400}, {0}};
const unit day_units[] = {{"d|day|days|mjd|utc|tdb|tcb", 1}, {0}};
const unit frequency_units[] = {
    {"hz|/s", 1}, {"khz", 1e3}, {"millihz", 1e-3}, {"uhz|muhz|mu hz|microhz", 1e-6}, {"nhz", 1e-9}, {0}};
const unit spin_down_units[] = {{"hz/s|/s2", 1}, {0}};
const unit ratio_units[] = {
    {"dimensionless|s/s", 1}, {"%|percent|per cent", 1e-2}, {"ppm|10-6", 1e-6}, {"ppb|10-9", 1e-9}, {0}};
const unit density_units[] = {{GRAMS_PER_CM3, 1},
                              {"kg/m3", 1e-3},
                              {"mev/fm3", MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI / LIGHT_SQUARED},
                              {"erg/cm3", 1 / LIGHT_SQUARED},
                              {"j/m3", 10 / LIGHT_SQUARED},
                              {"/cm2", GEOMETRIC_DENSITY},
                              {"/m2", 1e-4 * GEOMETRIC_DENSITY},
                              {"/km2", 1e-10 * GEOMETRIC_DENSITY},
                              {0}};
const unit pressure_units[] = {{"dyn/cm2|erg/cm3|ba|barye", 1},
                               {"pa|n/m2|j/m3", 10},
                               {"mev/fm3", MEV_PER_CUBIC_FERMI},
                               {"gev/fm3", 1e3 * MEV_PER_CUBIC_FERMI},
                               {"/fm4", HBAR_C_MEV_FM *MEV_PER_CUBIC_FERMI},
                               {GRAMS_PER_CM3, LIGHT_SQUARED},
                               {"kg/m3", 1e-3 * LIGHT_SQUARED},
                               {"/cm2", GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {"/m2", 1e-4 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {"/km2", 1e-10 * GEOMETRIC_DENSITY *LIGHT_SQUARED},
                               {0}};
const unit momentum_units[] = {{"/fm", 1}, {0}};
const unit speed_units[] = {{"cm/s", 1}, {"m/s", 1e2}, {"km/s", 1e5}, {0}};
const unit fermi_energy_units[] = {{"ef|e f|efn|e fn|epsilonf|epsilon f", 1}, {"ef %|e f %", 1e-2}, {0}};
