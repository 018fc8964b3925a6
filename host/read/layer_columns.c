#include "read/layer_columns.h"

enum { R_WS, R_N, XI, FREE, E_P, GAP, CHARGE, SHARE, GAP_MODEL, SHARE_MODEL };

mesopin_status layer_columns_find(const sheet *s, layer_columns *columns)
{
    static const column_kind kinds[LAYER_COLUMNS] = {{"r_ws", length_units},
                                                     {"r_n", length_units},
                                                     {"xi", length_units},
                                                     {"n_free", number_density_units},
                                                     {"e_p", energy_units},
                                                     {"gap", energy_units},
                                                     {"z"},
                                                     {"superfluid", ratio_units},
                                                     {"gap_model", .is_text = true},
                                                     {"superfluid_model", .is_text = true}};
    mesopin_status status = MESOPIN_OK;
    for (size_t i = 0; i < LAYER_COLUMNS && !status; i++)
        status = sheet_take_column(s, sheet_column_called(s, kinds[i].names), &kinds[i], &columns->at[i]);
    return status;
}

mesopin_status layer_read(const sheet *s, size_t row, const layer_columns *columns, zone *z)
{
    double *const numbers[] = {&z->r_ws, &z->r_n, &z->xi,     &z->n_free,
                               &z->e_p,  &z->gap, &z->charge, &z->superfluid};
    char *const names[] = {z->gap_model, z->superfluid_model};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        if (sheet_cell(s, row, columns->at[i], i <= FREE || i == SHARE ? CELL_OPTIONAL : CELL_CHECK,
                       numbers[i]))
            return MESOPIN_BAD_INPUT;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *words = sheet_label(s, row, columns->at[GAP_MODEL + i]);
        format_into(names[i], GAP_NAME_SIZE, "%s", is_missing(words) ? "" : words);
    }
    if (z->superfluid < 0 || z->superfluid > 1.05)
        return sheet_blame(
            s, row, bad_input("superfluid is %g, but is a share of the density, from 0 to 1", z->superfluid));
    return MESOPIN_OK;
}
