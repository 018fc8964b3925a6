#include "read/layer_columns.h"

#include "read/sheet_cases.h"

#include <math.h>

enum { R_WS, R_N, XI, FREE, E_P, GAP, CHARGE, SHARE, GAP_MODEL, SHARE_MODEL };

mesopin_status layer_columns_find(const sheet *s, layer_columns *columns)
{
    static const struct {
        const char *name;
        column_kind kind;
    } all[LAYER_COLUMNS] = {{"r_ws", {"r_ws|rws", length_units}},
                            {"r_n", {"r_n|rn", length_units}},
                            {"xi", {"xi", length_units}},
                            {"n_free", {"n_free|nfree", number_density_units}},
                            {"e_p", {"e_p|ep", energy_units}},
                            {"gap", {"gap", energy_units}},
                            {"z", {"z"}},
                            {"superfluid", {"superfluid"}},
                            {"gap_model", {"gap_model|gapmodel"}},
                            {"superfluid_model", {"superfluid_model|superfluidmodel"}}};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < LAYER_COLUMNS && !status; i++) {
        columns->at[i] = (sheet_column){sheet_column_called(s, all[i].name)};
        if (columns->at[i].index >= 0)
            status = sheet_take_column(s, columns->at[i].index, &all[i].kind, &columns->at[i]);
    }
    return status;
}

mesopin_status layer_read(const sheet *s, size_t row, const layer_columns *columns, zone *z)
{
    double *const numbers[] = {&z->r_ws, &z->r_n, &z->xi,     &z->n_free,
                               &z->e_p,  &z->gap, &z->charge, &z->superfluid};
    char *const names[] = {z->gap_model, z->superfluid_model};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        *numbers[i] = NAN;
        if (columns->at[i].index >= 0 && !isnan(sheet_raw_number(s, row, columns->at[i].index)))
            *numbers[i] = sheet_raw_number(s, row, columns->at[i].index) * columns->at[i].factor;
        else if (columns->at[i].index >= 0 && (i <= FREE || i == SHARE) &&
                 !is_missing(sheet_text(s, row, columns->at[i].index)) &&
                 sheet_number(s, row, columns->at[i], numbers[i]))
            return MESOPIN_BAD_INPUT;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *words = sheet_label(s, row, columns->at[GAP_MODEL + i]);
        format_into(names[i], GAP_NAME_SIZE, "%s", is_missing(words) ? "" : words);
    }
    if (z->superfluid < 0 || z->superfluid > 1.05)
        return sheet_blame(
            s, row, bad_input("superfluid is %g, but is a share of the density, from 0 to 1", z->superfluid));
    return MESOPIN_OK;
}
