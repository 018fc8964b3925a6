"""Properties that hold for every reader of users' tables. Astropy does the conversions, so it is the oracle."""

import random
import re
import warnings
from pathlib import Path

import astropy.units as u
import numpy as np
import pytest
from conftest import ROOT, command

import mesopin
from mesopin._inputs import set_option
from mesopin._library import lib
from mesopin._results import describe

FAULTS = ROOT / "tests/data/faults"
DENSITIES = ("density", "g/cm3", [1e12, 9e12, 3e13, 8e13, 1.2e14])
IN_CRUST = {"zones": FAULTS / "crust.csv"}
GLITCHES = [
    ("name", None, ["J0835-4510"] * 4 + ["J1111-5555"] * 3),
    ("MJD", "d", [51200, 52350, 53480, 54600, 51000, 52000, 54000]),
]
SPINS = [("F0", "Hz", [11.2] * 4 + [9.1] * 3), ("F1", "Hz/s", [-1.6e-11] * 4 + [-8e-12] * 3)]
SIZES = np.array([2.7e-6, 1.3e-6, 2.2e-6, 1.9e-6, 4e-7, 9e-7, 6e-7])
MATTER = np.geomspace(1e8, 4e15, 14)
SECONDS = np.linspace(-19, 19, 12)
DISTANCES = np.linspace(0, 24, 7)

# An option, its command with other options, and a table: each column's name, unit and values. Text has no unit.
SAMPLES = [
    (
        "zones",
        "zones",
        {"gap": "sfb"},
        [
            DENSITIES,
            ("Z", "", [40, 50, 50, 42, 32]),
            ("r_ws", "fm", [46, 35, 27, 20, 14]),
            ("r_n", "fm", [6, 6.7, 7.3, 6.9, 5.3]),
            ("e_p", "MeV", [0.2, 0.3, -2.7, -0.7, -0.1]),
            ("n_free", "1/fm3", [3e-4, 4.5e-3, 0.016, 0.043, 0.066]),
        ],
    ),
    (
        "gap",
        "zones",
        {**IN_CRUST, "e_p": -1},
        [("k", "1/fm", [0.2, 0.6, 0.9, 1.2]), ("gap", "MeV", [0.4, 2.4, 2.2, 1.6])],
    ),
    ("xi", "zones", {}, [DENSITIES, ("xi", "fm", [20, 13, 15, 33, 80])]),
    ("e_p", "zones", {}, [DENSITIES, ("e_p", "MeV", [0.2, 0.3, -2.7, -0.7, -0.1])]),
    ("superfluid", "glitch", {"eos": "sly"}, [DENSITIES, ("superfluid", "", [0.5, 0.3, 0.2, 0.4, 0.8])]),
    (
        "eos",
        "star",
        {"mass": 1},
        [("energy_density", "g/cm3", MATTER), ("pressure", "dyn/cm2", 1.2e5 * MATTER**2)],
    ),
    (
        "potential",
        "force",
        {"vortex": "flexible", "zone": 3, "length": 20, "orientations": 2},
        [("r", "fm", DISTANCES), ("energy", "MeV", -3 * (1 - (DISTANCES / 24) ** 2) ** 2)],
    ),
    ("catalogue", "glitch", {"eos": "sly"}, [*GLITCHES, ("dF/F", "", SIZES), *SPINS]),
    ("catalogue", "glitch", {"eos": "sly"}, [*GLITCHES, ("dF", "Hz", 11 * SIZES), *SPINS]),
    (
        "profile",
        "glitch",
        {"eos": "sly"},
        [
            DENSITIES,
            ("force", "dyn/cm", [2e14, 3e14, 3e15, 2e15, 2e14]),
            ("force_err", "dyn/cm", [1e13, 2e13, 2e14, 1e14, 1e13]),
        ],
    ),
    (
        "input",
        "fit length",
        {},
        [("length", "", [100, 300, 1000, 5000]), ("force", "dyn/cm", [9e15, 5e15, 3e15, 1.5e15])],
    ),
    (
        "input",
        "fit radius",
        {},
        [
            ("radius", "", [0.2, 0.5, 1, 2, 3, 5]),
            ("f_tilde", "", [0.010, 0.015, 0.02, 0.028, 0.033, 0.04]),
            ("f_tilde_err", "", [1e-3, 1e-3, 2e-3, 2e-3, 3e-3, 3e-3]),
        ],
    ),
    ("friction", "rise", {"eos": "sly"}, [DENSITIES, ("friction", "", [1e-3, 3e-3, 2e-2, 4e-3, 1e-4])]),
    (
        "residuals",
        "rise",
        {"eos": "sly", "friction": 1e-3, "epoch": 58800, "bin": 8},
        [("mjd", "d", 58800 + SECONDS / 86400), ("residual", "s", 2e-5 * np.sin(7 * SECONDS))],
    ),
]
UNITS = "fm cm m pm MeV keV eV erg g/cm3 kg/m3 1/fm3 1/cm3 1/fm 1/m dyn/cm N/m dyn/cm2 Pa s ms us ns d yr"
UNITS += " Hz kHz mHz uHz nHz Hz/s uHz/s % meV"
NO_UNITS = [
    "{} [furlong]",
    "{}/E_0",
    "{} (log)",
    "{} (log) [{}]",
    "{} [{}] (thousands)",
    "-{} [{}]",
    "{} [{}]/2pi",
]
FORMS = ["{} [{}]", "{} ({})", "{} (mean) [{}]", "{}[{}]"]
for_each_reader = pytest.mark.parametrize(
    "sample", SAMPLES, ids=[f"{option}-{columns[-1][0]}-{i}" for i, (option, *_, columns) in enumerate(SAMPLES)]
)


def cells_of(sample):
    """The headings, and then the rows."""
    columns = [[f"{name} [{unit}]" if unit else name, *map(str, values)] for name, unit, values in sample[3]]
    return [list(row) for row in zip(*columns, strict=True)]


def read(sample, cells, separator=",", **more):
    """The result's numbers, or None if it is refused; and the warnings, or the error."""
    option, name, options, _ = sample
    Path("table.txt").write_text("".join(separator.join(row) + "\n" for row in cells))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            table = mesopin.run(name, **options, **more, **{option: "table.txt"}, threads=1)
    except mesopin.InputError as error:
        return None, str(error)
    numbers = np.concatenate([own for own in table.columns.values() if own.dtype.kind == "f"])
    return numbers, "\n".join(note for note in table.notes if note.startswith("warning"))


def agree(found, wanted):
    return found.shape == wanted.shape and np.allclose(found, wanted, rtol=1e-5, atol=0, equal_nan=True)


def with_column(sample, index, heading, factor):
    cells = cells_of(sample)
    for row, cell in zip(cells, [heading, *(factor * np.array(sample[3][index][2]))], strict=True):
        row[index] = str(cell)
    return cells


def numeric_columns(sample):
    return [(index, name, unit) for index, (name, unit, _) in enumerate(sample[3]) if unit is not None]


def takes_table(option):
    handle = lib.mesopin_options_create()
    try:
        set_option(handle, option, {"x": [1.0]}, {})
    except mesopin.InputError:
        return False
    finally:
        lib.mesopin_options_destroy(handle)
    return True


def test_every_option_that_takes_a_table_has_a_sample():
    commands = re.findall(r"^  (\w+(?: \w+)?)  ", command("--help").stdout, re.MULTILINE)
    options = {option for name in commands for option in describe(name)[0] if takes_table(option)}
    assert options == {sample[0] for sample in SAMPLES}


@for_each_reader
def test_another_unit_or_scale_converts_the_values_or_is_refused(sample):
    chance, wanted, converted = random.Random(1), read(sample, cells_of(sample))[0], 0
    for index, name, unit in numeric_columns(sample):
        suitable = [other for other in ["", *UNITS.split()] if u.Unit(other).is_equivalent(unit)]
        for other in suitable + chance.sample(UNITS.split(), 5):
            scale = chance.choice([1, 1, 1e3, 1e-6]) if other else 1e-3
            written = (other if scale == 1 else f"{scale:.0e} {other.removeprefix('1')}").strip()
            factor = u.Unit(unit).to(other) / scale if other in suitable else 1.5
            heading = chance.choice(FORMS).format(name, written)
            found, _ = read(sample, with_column(sample, index, heading, factor))
            assert (
                found is None or (other in suitable and agree(found, wanted)) or is_a_density(name, other)
            ), heading
            converted += found is not None
        lacking = read(sample, with_column(sample, index, "unheard", 1))[0]
        for heading in (form.format(name, unit or 1) for form in NO_UNITS):
            found, _ = read(sample, with_column(sample, index, heading, 1.5))
            assert found is None or (heading[0] == "-" and agree(found, lacking)), heading
    assert converted >= len(numeric_columns(sample))


def is_a_density(name, unit):
    """A density may also count baryons, and a pressure may be divided by c^2."""
    return (name, unit) in {
        ("density", "1/fm3"),
        ("density", "1/cm3"),
        ("pressure", "g/cm3"),
        ("pressure", "kg/m3"),
    }


def names_line(said, line):
    lists = re.findall(r"lines? (\d[-\d, ]*)", said)
    ranges = [
        [int(end) for end in item.split("-")] for own in lists for item in re.findall(r"\d+(?:-\d+)?", own)
    ]
    return any(ends[0] <= line <= ends[-1] for ends in ranges)


@for_each_reader
@pytest.mark.parametrize("separator", [",", "\t", "   "])
def test_a_damaged_or_emptied_cell_is_refused_or_warned_of_with_its_line(sample, separator):
    chance, (wanted, _) = random.Random(2), read(sample, cells_of(sample), separator)
    rows, columns = np.shape(cells_of(sample))
    for row in range(1, rows):
        for column in range(columns):
            is_text = sample[3][column][1] is None
            for damage in (
                "",
                "?" if is_text else chance.choice(["1.2.3", "?", "l2", "nan", "#REF!", "12 3x"]),
            ):
                cells = cells_of(sample)
                cells[row][column] = damage
                found, said = read(sample, cells, separator)
                assert names_line(said, row + 1) or (found is not None and agree(found, wanted)), (
                    cells[row],
                    said,
                )


@for_each_reader
def test_following_the_advice_never_gives_a_wrong_value(sample):
    wanted, followed = read(sample, cells_of(sample))[0], 0
    for index, name, unit in numeric_columns(sample):
        rival = [[str(2 * value) for value in sample[3][index][2]], f"{name} (upper) [{unit or 1}]"]
        doubled = [[cell, *row] for cell, row in zip([rival[1], *rival[0]], cells_of(sample), strict=True)]
        cases = [
            (with_column(sample, index, f"{name} [furlong]", 1e3), index + 1, f"1e-3 {unit.removeprefix('1')}"),
            (with_column(sample, index, f"unheard [{unit or 1}]", 1), index + 1, unit or "1"),
            (doubled, index + 2, unit or "1"),
        ]
        for cells, number, true_unit in cases:
            found, said = read(sample, cells)
            for advice in re.findall(r"--columns '([^']*)'", said) if found is None else []:
                literal = read(sample, cells, columns=advice)[0]
                assert literal is None or agree(literal, wanted), advice
                filled = advice.split(",")[0].replace("NUMBER", str(number)).replace("NAME", name)
                found, again = read(sample, cells, columns=filled.replace("UNIT", true_unit))
                assert found is not None, again
                assert agree(found, wanted), filled
                followed += 1
    assert followed >= 2 * len(numeric_columns(sample))


GLITCH = "glitch --eos bsk24 --catalogue"
ZONES = "zones --zones crust.csv --e-p -1"
RISE = "rise --eos bsk24 --core-density 1.68e14 --friction 1e-3 --epoch 58800 --bin 4 --residuals"


@pytest.mark.parametrize(
    ("line", "column", "values"),
    [
        (f"{GLITCH} step-in-microhertz.csv --pulsar J0537-6910", "largest_glitch", [2 * np.pi * 33.4e-6]),
        (f"{GLITCH} name-on-first-row.csv --pulsar vela", "largest_glitch", [2950e-9 * 70.338]),
        (f"{GLITCH} epoch-heading.csv", "activity", [5.929e-7]),
        (f"{GLITCH} plain-fractions.csv", "largest_glitch", [1.899e-4]),
        (f"{GLITCH} plain-fractions.csv --columns 3=dF/F[1]", "largest_glitch", [1.899e-4]),
        (f"{GLITCH} similar-names.csv --pulsar all", "glitches", [2, 1]),
        (f"{GLITCH} step-beside-fraction.csv", "largest_glitch", [1.899e-4]),
        (f"{GLITCH} greek-headings.tsv", "largest_glitch", [1.899e-4]),
        (f"{GLITCH} atnf,own-headings.csv --columns 1=name,2=MJD,3=dF/F", "largest_glitch", [1.548e-4]),
        (f"{ZONES} --gap two-gaps.csv --columns 3=gap", "gap", [0.721, 0.645]),
        (f"{ZONES} --gap gap-over-fermi-energy.dat", "gap", [1.069, 1.313]),
        (f"{ZONES} --gap capital-delta.csv", "gap", [0.321, 0.246]),
        (f"{ZONES} --gap band-of-gaps.csv --columns 1=k,2=gap", "gap", [1.210, 1.413]),
        (f"{ZONES} --gap gap-with-empty-ends.csv", "gap", [0.842, 1.011]),
        (f"{RISE} general2-names.txt", "chi2", [33.57]),
        (f"{RISE} general2-screen.txt --columns 1=mjd,2=residual[s]", "chi2", [33.57]),
    ],
)
def test_what_users_bring(line, column, values):
    printed = command(f"{line} --format csv --show {column}", cwd=FAULTS).stdout.splitlines()
    assert [float(row) for row in printed[-len(values) :]] == pytest.approx(values, rel=1e-3)


def test_a_remark_may_repeat_the_usual_scale_of_glitches_but_not_change_it():
    rows = "\nname,MJD,dF/F\nJ0835-4510,51200,2700\n"
    Path("usual.csv").write_text("# sizes in units of 1e-9" + rows)
    Path("other.csv").write_text("# sizes in units of 1e-6" + rows)
    assert mesopin.glitch("sly", catalogue="usual.csv")["largest_glitch"] == pytest.approx([2700e-9 * 70.338])
    with pytest.raises(mesopin.InputError, match="may be meant for column 3"):
        mesopin.glitch("sly", catalogue="other.csv")


def test_aligned_text_may_name_a_pulsar_once():
    Path("own.txt").write_text("PSR  MJD  dF/F\nJ0835-4510  51200  1550\n            52350  2950\n")
    assert mesopin.glitch("sly", catalogue="own.txt")["largest_glitch"] == pytest.approx([2950e-9 * 70.338])


def test_astropys_days_stay_days_and_psrqpys_names_are_known():
    glitches = {"NAME": ["B0833-45"] * 3, "JNAME": ["J0835-4510"] * 3, "DeltaF/F": [2.7e-6, 1.3e-6, 2.2e-6]}
    found = mesopin.glitch("sly", catalogue={**glitches, "MJD": [50000, 51000, 52000] * u.d})
    assert found["activity"] == pytest.approx([3.5e-6 / 2000 * 365.25])


def test_a_list_that_two_files_could_take_must_name_its_file():
    Path("xi.csv").write_text("density,xi,other\n1e12,10,20\n2e14,10,20\n")
    Path("e_p.csv").write_text("density,e_p,other\n1e12,-1,-3\n2e14,-1,-3\n")
    Path("more.csv").write_text("k,gap,error\n0.1,1,0.1\n1.5,1,0.1\n")
    with pytest.raises(mesopin.InputError, match=r"xi.csv and e_p.csv.*'FILE:3=density'"):
        mesopin.zones(xi="xi.csv", e_p="e_p.csv", columns="3=density")
    found = mesopin.zones(xi="xi.csv", e_p="e_p.csv", columns="e_p.csv:3=e_p;xi:3=xi")
    assert (found["xi"][0], found["e_p"][0]) == (20, -3)
    gaps = {**IN_CRUST, "e_p": -1, "gap": [FAULTS / "two-gaps.csv", "more.csv"]}
    with pytest.raises(mesopin.InputError, match="FILE:3=gap"):
        mesopin.zones(**gaps, columns="3=gap")
    assert mesopin.zones(**gaps, columns="two-gaps.csv:3=gap")["gap"] == pytest.approx(
        [0.721, 0.645, 1, 1], rel=1e-3
    )
