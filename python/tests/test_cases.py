"""A sweep flows whole from `force` through `friction` to `rise`, and to `glitch`."""

import itertools
import json
import math
import random
import statistics
import warnings
from pathlib import Path

import numpy as np
import pytest
from conftest import ROOT, command

import mesopin

pytestmark = pytest.mark.filterwarnings("ignore::mesopin.MesopinWarning")

# With CCDK the last row's gap is closed, so it does not pin.
CRUST = """n_b [1/fm3],Z,r_ws [fm],r_n [fm],n_free [1/fm3]
0.008,42,32,6.8,0.0068
0.02,44,26,7.2,0.0175
0.07,50,17,9.1,0.062
"""
CHEAP = {"orientations": 2, "window": 2, "step": 0.1, "travel": 1, "force_ratio": 1.1}
RIGID, BENDING = ("window", "step"), ("travel", "force_ratio", "jitter", "tension_factor", "potential", "drag")
CHOICES = {
    "gap": ["SFB", "CCDK"],
    "e_p": [-1, -2.5],
    "e_p_factor": [0.5, 1],
    "length": [16, 24],
    "lattice": ["bcc", "fcc"],
    "jitter": [0, 0.1],
    "tension_factor": [10, 20],
    "potential": ["paper", "gaussian"],
    "drag": [0.5, 1],
}
VALUES = {
    "force": ["density", "force", "force_err"],
    "friction": ["density", "friction"],
    "rise": ["rise_time", "overshoot"],
    "glitch": ["glitch_size", "waiting_time", "mass_bound"],
}


def chain(inputs, ending):
    def handed_on(table, name):
        if ending in ("memory", "json"):
            table.write(f"{name}.json")
            return table if ending == "memory" else mesopin.read(f"{name}.json")
        table.write(f"{name}.{ending}")
        return f"{name}.{ending}"

    forces = mesopin.force(zones="crust.csv", **inputs)
    friction = mesopin.friction(profile=handed_on(forces, "force"), model="jones")
    return {
        "force": forces,
        "friction": friction,
        "rise": mesopin.rise("sly", handed_on(friction, "friction"), shells=8),
        "glitch": mesopin.glitch("sly", profile=handed_on(forces, "force")),
    }


def cases_of(sweep):
    for vortex in sweep["vortex"]:
        unused = BENDING if vortex == "rigid" else RIGID if vortex == "moving" else (*RIGID, "drag")
        lists = {name: values for name, values in sweep.items() if name not in (*unused, "vortex")}
        for values in itertools.product(*lists.values()):
            yield {"vortex": vortex, **dict(zip(lists, values, strict=True))}


def rows_of(table, case, sweep):
    keep = np.ones(len(table), bool)
    for name, value in case.items():
        if len(sweep[name]) > 1:
            wanted = value * case["e_p_factor"] if name == "e_p" else value
            keep &= np.asarray(table["gap_model" if name == "gap" else name]) == wanted
    return keep


@pytest.mark.parametrize(
    ("seed", "ending"), list(enumerate(["memory", "csv", "ecsv", "json", "txt", "csv.gz"] * 2))
)
def test_each_case_of_a_sweep_equals_the_same_case_alone(seed, ending):
    Path("crust.csv").write_text(CRUST)
    chance = random.Random(seed)
    vortices = [["rigid", "flexible", "moving"], ["rigid"], ["moving"], ["flexible", "rigid"]][seed % 4]
    used = {name for case in cases_of({"vortex": vortices, **CHOICES}) for name in case} - {"vortex"}
    used |= {
        *(RIGID if "rigid" in vortices else ()),
        *(("travel", "force_ratio") if vortices != ["rigid"] else ()),
    }
    swept = chance.sample(sorted(used & set(CHOICES)), 2)
    sweep = {name: values if name in swept else [chance.choice(values)] for name, values in CHOICES.items()}
    sweep |= {name: [value] for name, value in CHEAP.items()}
    sweep = {"vortex": vortices} | {name: sweep[name] for name in (*sorted(used), "orientations")}
    sweep["gap"] = sweep["gap"] if "gap" in swept else ["CCDK"]
    whole = chain({name: values if len(values) > 1 else values[0] for name, values in sweep.items()}, ending)
    counted = dict.fromkeys(VALUES, 0)
    for case in cases_of(sweep):
        for name, alone in chain(case, ending).items():
            rows = rows_of(whole[name], case, sweep)
            counted[name] += rows.sum()
            for column in VALUES[name]:
                np.testing.assert_array_equal(np.asarray(whole[name][column])[rows], alone[column])
    assert counted == {name: len(table) for name, table in whole.items()}
    assert 0 in whole["force"]["force"]


@pytest.mark.parametrize("vortices", list(itertools.permutations(["rigid", "flexible", "moving"])))
def test_no_model_of_a_sweep_inherits_the_defaults_of_another(vortices):
    common = {"zone": 3, "beta": 3, "length": 30, "orientations": 2}
    whole = mesopin.force(vortex=list(vortices), drag=1, **common)
    alone = [
        mesopin.force(vortex=name, **common, **({"drag": 1} if name == "moving" else {})) for name in vortices
    ]
    assert list(whole["force"]) == [table["force"][0] for table in alone]
    assert not any("no effect" in note for note in whole.notes)
    assert {"window", "potential", "drag"} <= set(whole.settings)


def test_the_length_fit_leaves_out_the_zones_of_a_saved_crust_that_do_not_pin():
    Path("crust.csv").write_text(CRUST)
    forces = mesopin.force(zones="crust.csv", gap="ccdk", e_p=-1, length=[100, 300, 1000], atlas=True)
    fits = mesopin.fit_length(input=forces)
    assert list(fits["zone"]) == [1, 2]
    assert any("zone 3: the force is 0" in note for note in fits.notes)
    with pytest.raises(mesopin.InputError, match="no zone pins"):
        mesopin.fit_length(input=forces, where="zone=3")


def without_record(line, path):
    lines = command(f"{line} --format csv").stdout.splitlines()
    Path(path).write_text("\n".join(line for line in lines if not line.startswith("#")))


@pytest.mark.parametrize(
    ("more", "cases"), [("", 1), ("--e-p -1,-2", 2), ("--beta 1,3", 2), ("--gap sfb,awp2 --e-p -1,-2", 4)]
)
def test_each_zones_own_length_is_one_profile_with_a_record_and_without(more, cases):
    line = f"force --length tension --orientations 2 --window 2 --step 0.1 {more}"
    command(f"{line} --output new.csv")
    without_record(line, "old.csv")
    for name in "new.csv", "old.csv":
        command(f"friction --profile {name} --model jones --output friction.csv")
        assert len(mesopin.rise("sly", "friction.csv")) == len(mesopin.glitch("sly", profile=name)) == cases


def test_the_record_parts_crusts_whose_densities_differ_in_every_format():
    rows = [f"{beta},{density * (1 + beta / 10)},40,25,7,15,-1" for beta in (1, 3) for density in (2e13, 4e13)]
    Path("two.csv").write_text("\n".join(["beta,density,z,r_ws,r_n,xi,e_p", *rows]))
    forces = mesopin.force(zones="two.csv", atlas=True)
    for ending in "txt", "csv", "ecsv":
        forces.write(f"f.{ending}")
    for source in (
        "f.txt",
        "f.csv",
        "f.ecsv",
        forces,
        forces.to_pandas(),
        forces.to_astropy(),
        mesopin.read("f.txt"),
    ):
        assert list(mesopin.glitch("sly", profile=source)["beta"]) == [1, 3]


def test_a_band_is_the_range_of_its_cases_and_says_which_input_matters():
    sweep = {"e_p": [-1, -2], "e_p_factor": [0.5, 1, 3], "length": [100, 1000], "atlas": True}
    plain, band = mesopin.force(**sweep).to_pandas(), mesopin.force(**sweep, band=True)
    by_zone = plain.groupby("zone")["force"]
    for column, wanted in (
        ("force_low", by_zone.min()),
        ("force", by_zone.median()),
        ("force_high", by_zone.max()),
    ):
        assert list(band[column]) == pytest.approx(list(wanted), rel=1e-12)
    assert list(band["cases"]) == [12] * 5
    assert any("no probability" in note for note in band.notes)
    plain["e_p"] /= plain["e_p_factor"]
    for row in band.parts["sensitivity"].to_pandas().itertuples():
        others = plain.groupby(
            ["zone", *(name for name in ("e_p", "e_p_factor", "length") if name != row.input)]
        )["force"]
        assert row.factor == pytest.approx(statistics.median(others.max() / others.min()))
    assert len(band.parts["sensitivity"]) == 3


def test_a_band_reaches_the_pulsar_from_its_cases_or_from_its_edges():
    band = mesopin.force(e_p_factor=[0.03, 0.3, 1, 300], atlas=True, band=True)
    each = mesopin.glitch("bsk24", profile=band)
    with pytest.warns(mesopin.MesopinWarning, match="leaves out the cases without a bound"):
        bounds = mesopin.glitch("bsk24", profile=band, band=True)
    assert (len(each), bounds["cases"][0]) == (4, 4)
    assert bounds["mass_bound_low"][0] == np.nanmin(each["mass_bound"]) < bounds["mass_bound_high"][0]
    band.write("band.csv")
    with pytest.warns(mesopin.MesopinWarning, match="is a band"):
        edges = mesopin.glitch("bsk24", profile="band.csv")
    assert list(edges["edge"]) == ["low", "median", "high"]
    assert edges["waiting_time"][0] <= min(each["waiting_time"]) * 1.001
    assert "--table cases" in command("friction --profile band.csv", status=2).stderr
    rises = mesopin.rise("sly", mesopin.friction(profile=band), core_friction=[1e-5, 1e-4], band=True)
    assert (list(rises["model"]), list(rises["cases"])) == (["epstein-baym", "jones"], [8, 8])
    for table in band, bounds, rises:
        assert table.plot().axes[0].collections


def test_where_picks_cases_and_the_released_selectors_still_do():
    command("force --gap sfb,ccdk --e-p -1,-2,-3 --length 100,1000 --atlas --output f.csv")
    picked = mesopin.glitch("sly", profile="f.csv", where="e_p=-1,-3,gap_model=sfb", length=100)
    assert (list(picked["e_p"]), set(picked["gap_model"]), set(picked["length"])) == ([-1, -3], {"SFB"}, {100})
    assert len(mesopin.fit_length(input=mesopin.force(e_p=[-1, -2], length=[100, 300, 1000], atlas=True))) == 10
    for where, words in (
        ("ep_=", "names and values"),
        ("colour=red", "length,e_p,gap_model"),
        ("e_p=-4", "no row"),
    ):
        assert words in command(f"glitch --eos sly --profile f.csv --where {where}", status=2).stderr
    assert "not whole" in command("friction --profile f.csv --where zone=3").stderr
    assert "without a saved result" in command("glitch --eos sly --where beta=3", status=2).stderr


def test_a_case_that_does_not_pin_is_named_and_stops_nothing():
    forces = mesopin.force(e_p=[0, -2], atlas=True)
    with pytest.warns(mesopin.MesopinWarning, match="'e_p 0'"):
        assert list(mesopin.glitch("sly", profile=forces)["e_p"]) == [-2]
    with pytest.warns(mesopin.MesopinWarning, match="e_p 0'"):
        assert list(mesopin.rise("sly", mesopin.friction(profile=forces))["e_p"]) == [-2, -2]


def test_a_sweep_reads_a_pipe_once_and_refuses_bad_input_before_any_work():
    done = command("force --zones - --gap sfb --e-p -1 --e-p-factor 1,2 --atlas --format json", input=CRUST)
    assert [row["e_p"] for row in json.loads(done.stdout)["rows"]] == [-1] * 3 + [-2] * 3
    failed = command("force --vortex rigid,moving --orientations 1000000", status=2)
    assert "needs --drag" in failed.stderr
    assert "back end" not in failed.stderr
    assert "one at a time" in command("sweep --length 9 --radius 1 --lattice bcc,fcc", status=2).stderr
    assert "--length tension" in command("friction --length tension", status=2).stderr


def test_an_input_that_only_some_cases_use_multiplies_only_those():
    table = mesopin.force(
        zone=3, length=16, vortex=["rigid", "flexible"], lattice=["bcc", "polycrystal"], grain=[4, 8], **CHEAP
    )
    found = [
        (row.vortex, row.lattice, 0 if math.isnan(row.grain) else row.grain)
        for row in table.to_pandas().itertuples()
    ]
    assert found == [
        ("rigid", "bcc", 0),
        ("flexible", "bcc", 0),
        ("flexible", "polycrystal", 4),
        ("flexible", "polycrystal", 8),
    ]


def test_a_factor_scales_a_tabulated_potential_and_e_p_does_not():
    def force(depth, **more):
        radii = np.linspace(0, 40, 81)
        table = mesopin.Table({"r [fm]": radii, "energy [MeV]": -depth * np.exp(-(radii**2) / 128)})
        return mesopin.force(vortex="flexible", zone=3, length=16, orientations=4, potential=table, **more)

    scaled, deeper = force(1, e_p_factor=2), force(2, e_p=-5.48)
    assert scaled["force"][0] == pytest.approx(deeper["force"][0], rel=1e-6)
    assert any("--e-p does not change" in note for note in deeper.notes)


def test_figures_of_a_sweep_keep_a_gaps_colour_and_break_where_nothing_pins():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        crust = {"zones": ROOT / "examples/composition.csv", "gap": ["SFB", "CCDK"], "e_p": -1, "length": 16}
        table = mesopin.force(**crust, vortex=["rigid", "flexible"], **CHEAP)
        dipped = mesopin.force(
            e_p=mesopin.Table({"density": [1e12, 2e13, 5e13, 7e13], "e_p": [1, 0, 0, -1]}), atlas=True
        )
    lines = [bars.lines[0] for bars in table.plot().axes[0].containers]
    assert [line.get_color() for line in lines[:2]] == [line.get_color() for line in lines[2:]]
    assert len({(line.get_color(), line.get_linestyle(), line.get_marker()) for line in lines}) == 4
    assert [len(bars.lines[0].get_xdata()) for bars in dipped.plot().axes[0].containers] == [2, 2]
