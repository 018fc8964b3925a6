"""Tables in memory, as inputs and as results."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pandas
import pytest
from astropy import units
from astropy.table import QTable
from conftest import ROOT

import mesopin

CRUST = ROOT / "examples/crust.csv"
CHEAP = {"window": 3, "step": 0.1, "orientations": 8}


def frame():
    return pandas.read_csv(CRUST, comment="#")


def in_other_units():
    table = QTable.from_pandas(frame().rename(columns=lambda name: name.split(" [")[0]))
    table["density"] = (table["density"] * units.g / units.cm**3).to("kg/m3")
    for name, unit, other in ("r_n", "fm", "cm"), ("xi", "fm", "m"), ("e_p", "MeV", "erg"):
        table[name] = (table[name] * units.Unit(unit)).to(other)
    return table


@pytest.mark.parametrize(
    "make",
    [
        frame,
        in_other_units,
        lambda: frame().set_index("zone"),
        lambda: frame().to_dict("list"),
        lambda: frame().to_records(index=False),
        lambda: mesopin.zones(zones=CRUST),
        lambda: mesopin.zones(zones=CRUST).to_pandas(),
    ],
)
def test_a_crust_in_memory_is_the_crust_in_its_file(make):
    wanted, found = mesopin.zones(zones=CRUST), mesopin.zones(zones=make())
    assert list(found["zone"]) == list(wanted["zone"])
    for name in "density", "radius", "e_eff":
        assert found[name] == pytest.approx(wanted[name], rel=1e-12)
    assert list(Path().iterdir()) == []


def test_an_equation_of_state_and_a_profile_in_memory():
    inside = mesopin.star("sly", mass=1.8).parts["profile"].to_astropy()
    matter = {"energy_density": inside["density"][::-1], "pressure": inside["pressure"][::-1]}
    assert mesopin.star(matter, mass=1.4)["radius"] == pytest.approx(mesopin.star("sly")["radius"], rel=0.005)
    forces = mesopin.force(atlas=True)
    forces.write("profile.csv")
    assert (
        mesopin.glitch("sly", profile=forces)["lag_max"]
        == mesopin.glitch("sly", profile="profile.csv")["lag_max"]
    )


def test_a_bad_table_names_its_fault():
    with pytest.raises(mesopin.InputError, match="xi"):
        mesopin.zones(zones=frame().drop(columns="xi [fm]"))
    with pytest.raises(mesopin.InputError, match="rows"):
        mesopin.zones(zones={"density": [1e13, 2e13, 3e13], "Z": [40, 50]})


def test_quantities_are_converted():
    stars = mesopin.star("sly", mass=[1.4 * units.M_sun.to("kg") * units.kg, "max"])
    assert stars["mass"] == pytest.approx([1.4, 2.048], abs=1e-3)
    assert mesopin.glitch("sly", period=89 * units.ms, period_derivative=1e-13).settings["period"] == "0.089"
    with pytest.raises(mesopin.InputError, match="cannot be converted"):
        mesopin.star("sly", mass=2 * units.km)
    with pytest.raises(mesopin.InputError, match="must not have"):
        mesopin.force(length=2 * units.km)


def test_a_table_is_a_mapping_with_views():
    table = mesopin.zones(zones={**frame(), "zone": ["<b>", *"abcd"]})
    assert "radius" in table
    assert list(table.keys()) == list(table.to_pandas().columns)
    assert "&lt;b&gt;" in table._repr_html_()


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda own: pickle.loads(pickle.dumps(own))])
def test_a_copy_is_whole(duplicate):
    table = mesopin.glitch("sly")
    assert duplicate(table).format("json") == table.format("json")
    assert duplicate(table.parts["lag"]).format("csv") == table.parts["lag"].format("csv")
    assert duplicate(table).plot().axes[0].lines


def test_an_edited_table_is_written_and_drawn_as_it_stands():
    table = mesopin.force(atlas=True)
    table["force"][0] = 7e17
    table["own"] = np.arange(5) * units.km
    table.write("edited.ecsv")
    again = mesopin.read("edited.ecsv")
    assert (again["force"][0], again.units["own"]) == (7e17, "km")
    assert any(7e17 in line.get_ydata() for line in table.plot().axes[0].lines)


@pytest.mark.parametrize("ending", ["csv", "ecsv", "json", "json.gz"])
@pytest.mark.parametrize(
    "run",
    [
        lambda: mesopin.force(length=50, **CHEAP),
        lambda: mesopin.sweep(50, 0.5, per_orientation=True, **CHEAP),
        lambda: mesopin.glitch("sly", pulsar=["vela", "crab"]),
        lambda: mesopin.star("sly"),
        lambda: mesopin.depin(length=20, orientations=2),
    ],
)
def test_read_gives_back_what_was_written(run, ending):
    table = run()
    table.write(f"saved.{ending}")
    again = mesopin.read(f"saved.{ending}")
    assert (again.units, again.settings, again.notes) == (table.units, table.settings, table.notes)
    for name in table:
        np.testing.assert_array_equal(again[name], table[name], strict=True)


@pytest.mark.parametrize("text", ["", "a,b\n1,2\n", '{"rows": 3}', "# format_version: 2\na\n1\n"])
def test_read_refuses_other_files(text):
    Path("other").write_text(text)
    with pytest.raises(mesopin.InputError, match="not a result|upgrade"):
        mesopin.read("other")


def test_a_masked_number_is_refused():
    with pytest.raises(mesopin.InputError, match="masked"):
        mesopin.glitch("bsk21", frequency=5, frequency_derivative=np.ma.array([-7e-12], mask=[True]))


def test_a_dataframe_is_a_catalogue():
    frame = pandas.DataFrame({"JNAME": ["J1111-2222"] * 2, "F0": 10.0, "F1": -1e-11, "dF/F": [550, 3000]})
    assert mesopin.glitch("sly", catalogue=frame)["largest_glitch"] == pytest.approx([6e-5 * np.pi])


@pytest.mark.parametrize("way", ["table", "pandas", "astropy", "pickle", "txt", "csv", "ecsv", "json"])
def test_warnings_travel_with_a_profile(way):
    forces = mesopin.force(vortex="flexible", potential="gaussian", length=10, travel=0.5, orientations=2)
    ways = {"table": forces, "pandas": forces.to_pandas(), "astropy": forces.to_astropy()}
    ways["pickle"] = pickle.loads(pickle.dumps(forces))
    if way not in ways:
        forces.write(f"saved.{way}")
        ways[way] = mesopin.read(f"saved.{way}")
    with pytest.warns(mesopin.MesopinWarning) as caught:
        mesopin.glitch("sly", profile=ways[way])
    assert any("perfect crystal" in str(warning.message) for warning in caught)


def test_tables_are_filtered_and_sliced_with_their_parts():
    stars = mesopin.glitch("sly", mass=[1.2, 1.4, 1.6], threads=1)
    heavy = stars[stars["mass"] > 1.3]
    assert (
        list(heavy["mass"])
        == list(stars[1:]["mass"])
        == list(stars.where(mass=[1.4, 1.6])["mass"])
        == [1.4, 1.6]
    )
    assert set(heavy.parts["lag"]["mass"]) == {1.4, 1.6}
    assert heavy.units == stars.units and heavy.notes == stars.notes
    assert list(stars[["radius", "mass"]][-1]) == ["radius", "mass"]
    assert len(stars.where(mass=3)) == 0


def test_a_sweep_over_a_crusts_inputs_is_one_frame_and_goes_on_to_a_rise():
    micro = {"density": [1e12, 1.4e14], "xi": [20, 12]}
    frame = mesopin.force(xi=micro, e_p=[-1, -2], atlas=True).to_pandas()
    assert list(frame.groupby("e_p").size()) == [5, 5]
    rises = mesopin.rise("bsk24", mesopin.friction(profile=frame[frame.e_p == -2]))
    assert list(rises["model"]) == ["epstein-baym", "jones"]
    assert all(rises["overshoot"] > 0)
