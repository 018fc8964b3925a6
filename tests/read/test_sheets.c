#include "read/sheet.h"
#include "support/check.h"

#define CLEAN "density,Z,r_ws,r_n,xi,e_p\n1.5e12,40,44,6,20,0.21\n3.4e13,50,27,7.3,15.4,-2.74\n"

static void check_is_clean_crust(const char *path, const char *settings, size_t variant)
{
    static const char *const columns[] = {"density", "z", "r_ws", "r_n", "xi", "e_p"};
    static const double wanted[][6] = {{1.5e12, 40, 44, 6, 20, 0.21}, {3.4e13, 50, 27, 7.3, 15.4, -2.74}};
    mesopin_table *t = command_result("zones", "zones=%s%s", path, settings);
    bool right = mesopin_table_rows(t) == 2;
    for (size_t i = 0; i < 12; i++)
        right &= fabs(CELL(t, i / 6, columns[i % 6]) / wanted[i / 6][i % 6] - 1) < 1e-12;
    size_t misread_variant = right ? 0 : variant + 1;
    CHECK_EQUAL(misread_variant, 0);
    mesopin_table_destroy(t);
}

TEST(sheets, files_as_people_save_them)
{
    static const char *const variants[] = {
        CLEAN,
        "\xEF\xBB\xBF"
        "density,Z,r_ws,r_n,xi,e_p\r\n1.5e12,40,44,6,20,0.21\r\n\r\n3.4e13,50,27,7.3,15.4,-2.74",
        "density\tZ\tr_ws\tr_n\txi\te_p\r1.5e12\t40\t44\t6\t20\t0.21\r3.4e13\t50\t27\t7.3\t15.4\t-2.74\r",
        "density\tZ\tr_ws\tr_n\txi\te_p\n1.5e12\t\t40\t44\t6\t20\t0.21\n3.4e13\t\t50\t27\t7.3\t15.4\t-2.74\n",
        "DENSITY;Z;R_WS;R_N;XI;E_P\n1,5E+12;40;44;6;20;0,21\n;;;;;\n3,4E+13;50;27;7,3;15,4;-2,74\n",
        "density Z r_ws r_n xi e_p\n1,5e12 40 44,0 6,0 20,0 0,21\n3,4e13 50 27,0 7,3 15,4 -2,74\n",
        "density,Z,r_ws,r_n,xi,e_p\n\"1,5e12\",40,44,6,20,\"0,21\"\n\"3,4e13\",50,27,\"7,3\",\"15,4\",\"-2,"
        "74\"\n",
        "Crust of 1973, table 1\n\n# rho [g cm^-3]  Z  R_ws [fm]  R_N (fm)  xi  E_p/MeV\n 1.5D+12 40 44. 6 20 "
        ".21 # first\n"
        " .34E+14 50 27 7.3 15.4 -.274E+01\n",
        "ρ (10¹² g/cm³),Z,R_WS,R_N,ξ,E_p\n1.5,40,44,6,20,0.21\n34,50,27,7.3,15.4,−2.74\n",
        "Dichte f\xFCr die Kruste\ndensity "
        "(g/cm\xB3),Z,r_ws,r_n,xi,e_p\n1.5e12,40,44,6,20,0.21\n3.4e13,50,27,7.3,15.4,\x96"
        "2.74\n",
        "\\begin{tabular}{rrrrrr}\n\\hline\n$\\rho$ [g cm$^{-3}$] & $Z$ & $R_{\\rm ws}$ [fm] & $R_N$ & $\\xi$ "
        "& $E_p$ \\\\ \\hline\n"
        "$1.5 \\times 10^{12}$ & 40 & 44 & 6 & 20 & 0.21 \\\\[4pt]\n$3.4\\times10^{13}$ & 50 & 27 & 7.3 & 15.4 "
        "& $-2.74$ \\\\\n"
        "\\hline\n\\end{tabular}\n",
        "| e_p | xi | r_n | r_ws | Z | density |\n|---|---|---|---|---|---|\n| 0.21 | 20 | 6 | 44 | 40 | "
        "1.5e12 |\n"
        "| -2.74 | 15.4 | 7.3 | 27 | 50 | 3.4e13 |\n",
        "density,Z,r_ws,r_n,xi,e_p\nkg/"
        "m^3,,pm,fm,fm,keV\n1.5e15,40,0.044,6,20,210\n3.4e16,50,0.027,7.3,15.4,-2740\n",
        ",density,Z,r_ws,r_n,xi,e_p,remark\n0,1.5e12,40,44,6,20,0.21,\n1,3.4e13,50,27,7.3,15.4,-2.74,\"strong, "
        "deep\"\n",
        "```csv\n" CLEAN "```\n",
        "\"density\n[g/"
        "cm3]\",Z,r_ws,r_n,xi,e_p,zone\n1.5e12,40,44,6,20,0.21,\"two\nlines\"\n3.4e13,50,27,7.3,15.4,-2.74,b\n",
        "sep=;\ndensity;Z;r_ws;r_n;xi;e_p;;\n1.5e12;40;44;6;20;0.21;;\n3.4e13;50;27;7.3;15.4;-2.74;;\n"};
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        check_is_clean_crust(scratch_file("crust.txt", variants[i]), "", i);
}

TEST(sheets, utf_16_with_and_without_a_mark)
{
    for (size_t variant = 0; variant < 4; variant++) {
        size_t big_endian = variant % 2, skipped = variant / 2 * 2;
        unsigned char wide[2 * sizeof CLEAN] = {big_endian ? 0xFE : 0xFF, big_endian ? 0xFF : 0xFE};
        for (size_t i = 0; CLEAN[i]; i++)
            wide[2 + 2 * i + big_endian] = (unsigned char)CLEAN[i];
        const char *path = scratch_path("wide.txt");
        CHECK_OK(file_write(path, &(bytes){wide + skipped, sizeof wide - skipped}, 1));
        check_is_clean_crust(path, "", variant);
    }
}

TEST(sheets, columns_from_flags_and_from_the_cell)
{
    check_is_clean_crust(scratch_file("bare.txt", "1.5e12 7 40 44 6 20 0.21\n3.4e13 7 50 27 7.3 15.4 -2.74\n"),
                         " columns=density,-,Z,r_ws,r_n,xi,e_p", 0);
    mesopin_table *t = command_result("zones", "zones=%s xi=15.6",
                                      scratch_file("cell.txt", "n_b Z N R_N E_p\n8.79e-4 40 280 5.9 0.21\n"));
    CHECK_NEAR(CELL(t, 0, "r_ws"), 44.3, 0.05);
    CHECK_RELATIVE(CELL(t, 0, "density"), 1.472e12, 1e-3);
    CHECK_EQUAL(CELL(t, 0, "xi"), 15.6);
    CU_ASSERT(has_note(t, "whole cell"));
    mesopin_table_destroy(t);
}

TEST(sheets, what_is_unclear_is_refused_with_its_line)
{
    static const char *const cases[][2] = {
        {"", "no rows"},
        {"density,Z,r_ws,r_n,xi,e_p\n", "no rows"},
        {CLEAN "7.8e13,40,19.4,6.7,33.5\n", "line 4: 5 fields"},
        {CLEAN "7.8e13,40,19,4,6.7,33.5,-0.72\n", "line 4: 7 fields"},
        {CLEAN "7.8e13,40,19.4,,33.5,-0.72\n", "line 4: column 4 (r_n) is empty"},
        {"density,Z,R_WS [fm],r_n,ξ,e_p\n1.5e12,40,44,6,x,0.21\n", "'x' in column 5 (ξ) is not"},
        {"density,Z,R_WS [fm],r_n,ξ,e_p\n1.5e12,40,x,6,20,0.21\n", "column 3 (R_WS [fm])"},
        {"density,Z\n1.5e12,\n", "no rows of two or more numbers"},
        {CLEAN "7.8e13,40,19.4x,6.7,33.5,-0.72\n", "line 4: '19.4x'"},
        {CLEAN "7.8e13,40,\033[2J,6.7,33.5,-0.72\n", "line 4: '?[2J'"},
        {CLEAN "7.8e13,40,xξξξξξξξξξξξξξξξξξξξξξ,6.7,33.5,-0.72\n", "ξξ?' in column 3"},
        {CLEAN "7.8e13,40,nan,6.7,33.5,-0.72\n", "line 4: 'nan'"},
        {CLEAN "7.8e13,40,-19.4,6.7,33.5,-0.72\n", "line 4: zone 3: r_ws"},
        {CLEAN "7.8e13,40,19.4,6.7,33.5,2e3\n", "line 4: zone 3: |e_p|"},
        {"density,Z,r_ws,r_n,xi,e_p\n?,?,?,?,?,0.21\n3.4e13,50,27,7.3,15.4,-2.74\n", "line 2: '?'"},
        {"density,Z,r_ws,r_n,xi,e_p\n1,5e12,40,44,6,20,0,21\n", "line 1: the header has 6 names"},
        {"density;Z;r_ws;r_n;xi;e_p\n1.5e12;40;44;6;20;1,250\n", "decimals or thousands"},
        {"density;Z;r_ws;r_n;xi;e_p\n1,5e12;40;44;6;1.200;0,21\n", "decimals or thousands"},
        {"density,Z,r_ws[mile],r_n,xi,e_p\n1.5e12,40,44,6,20,0.21\n", "unknown unit mile"},
        {"density,rho,Z,r_ws,r_n,xi,e_p\n1.5e12,1.5e12,40,44,6,20,0.21\n", "the same quantity"},
        {"density,Z,r_ws,r_n,xi,e_p\n8.79e-4,40,44,6,20,0.21\n", "n_b"},
        {"density,Z,r_ws,r_n\n1.5e12,40,44,6\n", "lacks xi, e_p"},
        {"1.5e12 40 44 6 20 0.21\n", "no header"},
        {"PK\3\4 a workbook", "save the sheet as CSV"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_FAILS(command_status("zones", "zones=%s", scratch_file("unclear.csv", cases[i][0])),
                    MESOPIN_BAD_INPUT, cases[i][1]);
}

TEST(sheets, limits_on_size_line_and_rows)
{
    text file = {0};
    sheet *s = NULL;
    const column_kind kinds[] = {{"a"}, {"b"}, {0}};
    text_add(&file, "a b\n");
    for (int i = 0; i < MAX_ROWS; i++)
        text_add(&file, "%d 2\n", i);
    CHECK_OK(sheet_read((sheet_source){"many", .contents = {file.items, file.count}}, kinds, NULL, &s));
    CHECK_EQUAL(s->lines.count, MAX_ROWS);
    sheet_free(&s);
    text_add(&file, "1 2\n");
    CHECK_FAILS(sheet_read((sheet_source){"many", .contents = {file.items, file.count}}, kinds, NULL, &s),
                MESOPIN_BAD_INPUT, "100000 rows");
    sheet_free(&s);
    memset(file.items, '1', MAX_LINE_BYTES + 1);
    CHECK_FAILS(sheet_read((sheet_source){"long", .contents = {file.items, file.count}}, kinds, NULL, &s),
                MESOPIN_BAD_INPUT, "line 1: longer");
    sheet_free(&s);
    CHECK_FAILS(command_status("zones", "zones=/dev/zero"), MESOPIN_BAD_INPUT, "32 MiB");
    free(file.items);
}

TEST(sheets, spellings_of_numbers)
{
    static const struct {
        const char *written;
        double value;
    } numbers[] = {{"1.0D+14", 1e14},    {"-.17E+01", -1.7}, {"0.5+101", 5e100}, {"2,5", 2.5},
                   {"1.5×10¹²", 1.5e12}, {"10^{-3}", 1e-3},  {"+4", 4}};
    static const char *const others[] = {"",    "-",     "1e",  "1.2.3", "1,234.5", "0x10",
                                         "inf", "1e999", "3-4", "1 2",   "2x5"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        CU_ASSERT(field_number(numbers[i].written, &value) && value == numbers[i].value);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        CU_ASSERT(!field_number(others[i], &value));
}
