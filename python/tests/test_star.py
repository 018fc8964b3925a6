"""One star: its crust's edge, its superfluid and its gravity, in every command."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import ROOT, command
from pytest import approx

import mesopin

pytestmark = pytest.mark.filterwarnings("ignore::mesopin.MesopinWarning")

REFERENCE = pd.read_csv(ROOT / "tests/data/star.csv", comment="#").to_dict("records")
ZONES = [1.5e12, 9.6e12, 3.4e13, 7.8e13, 1.3e14]
TABLE = {"density": ZONES, "superfluid": [0.4, 0.15, 0.1, 0.3, 0.6]}
COMPOSITION = {"zones": ROOT / "examples/composition.csv", "e_p": "interpolate", "atlas": True}
KAPPA, LIGHT, KM = 1.97802e-3, 2.99792458e10, 1e5


def glitches(sizes, wait=1014.8):
    """With sizes of 2000, Vela needs a reservoir of 0.0163."""
    rows = [f"0835-4510,{45000 + i * wait},{size}" for i, size in enumerate(sizes)]
    Path("vela.csv").write_text("\n".join(["J name,MJD,dF/F [1e-9]", *rows]))
    return {"catalogue": "vela.csv", "pulsar": "vela"}


def integral(y, x):
    return float(np.sum((y[1:] + y[:-1]) * np.diff(x)) / 2)


@pytest.mark.parametrize("known", REFERENCE, ids=lambda known: known["superfluid"])
def test_the_reference_star(known):
    fluid = TABLE if known["superfluid"] == "table" else known["superfluid"]
    shares = mesopin.force(atlas=True, superfluid=fluid)["superfluid"]
    assert [shares[0], shares[2]] == approx([known["s_zone_1"], known["s_zone_3"]], abs=1e-3)
    for gravity, ending, largest, bound, heating in (
        ("flat", "", 2.263e-4, 1.414, 2.898e41),
        ("relativistic", "_relativistic", 2.317e-4, 1.429, 3.662e41),
    ):
        found = mesopin.glitch(
            "bsk24",
            core_density=1.365e14,
            superfluid=fluid,
            gravity=gravity,
            largest_glitch=2.217e-4,
            **glitches([2000] * 6),
        )
        row = found.to_pandas().iloc[0]
        assert [row.reservoir, row.lag_max, row.delta_omega_max, row.heating] == approx(
            [known[f"reservoir{ending}"], known["lag_max"], largest, heating], rel=2e-3
        )
        assert [row.mass_bound, row.mass_estimate] == approx([bound, known["mass_estimate"]], abs=0.005)
        # The other integration has no bound below one solar mass.
        wanted = known[f"activity_bound{ending}"]
        assert row.activity_bound < 1 if np.isnan(wanted) else row.activity_bound == approx(wanted, abs=0.005)


def test_an_old_stars_temperature():
    found = mesopin.glitch("bsk24", core_density=1.365e14, spin=24, spin_down=2.254e-14)
    assert found["temperature"][0] == approx(44400, rel=2e-3)


@pytest.mark.parametrize(
    "fluid",
    ["hydrodynamic", TABLE | {"superfluid": [0.4, 0.15, 0.1, 0.3, 0.95]}],
    ids=["hydrodynamic", "table"],
)
def test_the_lag_over_the_superfluids_inertia_is_the_largest_glitch(fluid):
    """Neither share jumps at the edge, which the rows of the part would be too far apart for."""
    found = mesopin.glitch("bsk24", core_density=1.365e14, superfluid=fluid)
    lag = found.parts["lag"]
    r, mass = lag["x"] * KM, lag["superfluid"] * lag["density"]
    columns = np.array([integral(mass[i:], np.sqrt(r[i:] ** 2 - x**2)) for i, x in enumerate(r)])
    total = integral(4 * np.pi * r**3 * columns * lag["lag"], r) / found["inertia"][0]
    assert total == approx(found["delta_omega_max"][0], rel=0.01)
    assert lag["critical_velocity"] == approx(lag["force"] / (KAPPA * mass), rel=1e-5)


def test_the_profiles_metric_gives_the_relativistic_inertia():
    star = mesopin.star("sly", mass=1.8)
    p = star.parts["profile"]
    weight = (
        (p["density"] + p["pressure"] / LIGHT**2)
        * np.exp(p["metric_lambda"] - p["metric_phi"])
        * p["frame_dragging"]
    )
    assert 8 * np.pi / 3 * integral(weight * (p["r"] * KM) ** 4, p["r"] * KM) == approx(
        star["inertia_relativistic"][0], rel=2e-3
    )
    assert p["metric_phi"][-1] == approx(-p["metric_lambda"][-1], rel=1e-6)


def test_the_polytropes_shares_and_shells_are_the_closed_integrals():
    """Its density goes as sin(x) / x, for x from 0 to pi."""
    found = mesopin.rise("polytrope", 0.01, core_density=1e14, superfluid=0.8, shells=8)
    centre = mesopin.star("polytrope")["central_density"][0]
    x = np.linspace(2, np.pi, 200001)
    base, drip = (x[np.argmin(abs(centre * np.sin(x) / x - density))] for density in (1e14, 4e11))

    def inertia(x):
        return ((3 * x**2 - 6) * np.sin(x) - (x**3 - 6 * x) * np.cos(x)) / (np.pi**3 - 6 * np.pi)

    crust = 0.8 * (inertia(drip) - inertia(base))
    assert [found["superfluid_share"][0], found["core_share"][0]] == approx(
        [crust, 0.8 * inertia(base)], rel=1e-3
    )
    edges = [base]
    for middle in found.parts["shells"]["r"] * np.pi / 10:
        edges.append(2 * middle - edges[-1])
    x = np.array(edges)
    weights = np.diff(2 * x * np.sin(x) - (x**2 - 2) * np.cos(x))
    assert edges[-1] == approx(drip, rel=1e-4)
    assert found.parts["shells"]["superfluid_share"] == approx(crust * weights / weights.sum(), rel=3e-3)


def test_the_edge_is_the_equation_of_states_and_an_unknown_one_is_warned_of():
    assert mesopin.glitch("bsk24")["reservoir"][0] == approx(0.02411, rel=2e-3)
    assert mesopin.rise("bsk24", 0.01)["superfluid_share"][0] == approx(0.02411, rel=2e-3)
    assert mesopin.glitch("bsk24", core_density=1.68e14)["reservoir"][0] == approx(0.0411, rel=3e-3)
    with pytest.warns(mesopin.MesopinWarning, match="edge is not known"):
        mesopin.rise("gm1", 0.01)
    for forces, end in (
        (mesopin.force(gap="SFB", **COMPOSITION), 1.365e14),
        (mesopin.force(atlas=True), 1.68e14),
    ):
        lag = mesopin.glitch("bsk24", profile=forces).parts["lag"]
        assert max(lag["density"][lag["force"] > 0]) == approx(end, rel=0.01)


@pytest.mark.parametrize(
    "fluid", [None, 0.5, "hydrodynamic", {"density": [1e12, 1e14], "effective_mass": [2, 2]}]
)
def test_one_superfluid_is_handed_from_the_force_to_the_rise(fluid):
    forces = mesopin.force(gap="CCDK", superfluid=fluid, **COMPOSITION)
    friction = mesopin.friction(profile=forces, model="jones")
    assert friction["velocity"] == approx(forces["critical_velocity"])
    assert forces["superfluid"][-1] == 0
    inherited, given = (
        mesopin.glitch("bsk24", profile=forces, superfluid=own) for own in (None, fluid or "free")
    )
    assert inherited["reservoir"] == approx(given["reservoir"], rel=1e-6)
    assert mesopin.rise("bsk24", friction)["superfluid_share"] == approx(inherited["reservoir"], rel=1e-6)
    # This gap closes above the layers that hold most of the inertia.
    assert inherited["reservoir"][0] < 0.5 * 0.0241


def test_entrainment_is_not_counted_twice():
    glitches([2000] * 6)
    line = "glitch --eos bsk24 --catalogue vela.csv --pulsar vela --effective-mass 4 --superfluid"
    assert "count it twice" in command(f"{line} hydrodynamic", status=2).stderr
    command(f"{line} free")


def test_the_activitys_error_is_that_of_a_random_walk():
    """The slope through n equal waits, with sizes that scatter by s, has the variance 6 s^2 / 5 n."""
    row = mesopin.glitch("bsk24", **glitches([1000, 3000] * 20, 365.25)).to_pandas().iloc[0]
    assert row.activity_err == approx(1e-6 * np.sqrt(1.2 / 40), rel=0.08)
    raised = mesopin.glitch(
        "bsk24", effective_mass=1 + row.activity_err / row.activity, **glitches([1000, 3000] * 20, 365.25)
    )
    assert row.activity_bound - raised["activity_bound"][0] == approx(row.activity_bound_err, rel=0.15)
    assert row.mass_estimate - raised["mass_estimate"][0] == approx(row.mass_estimate_err, abs=0.004)


def test_a_pinned_layer_gives_nothing_to_the_rise():
    """Without the core, a uniform B leaves two rigid bodies."""
    found = mesopin.rise(
        "bsk24", {"density": ZONES, "friction": [0.8, 0.8, 0.8, 0, 0]}, lag=1e-3, core_friction=0
    )
    shells = found.parts["shells"]
    free = shells["superfluid_share"][shells["density"] < np.sqrt(ZONES[2] * ZONES[3])].sum()
    rest = 1 - found["core_share"][0] - found["superfluid_share"][0]
    assert free < 0.35 * found["superfluid_share"][0]
    assert 2 * np.pi * found["delta_frequency"][0] == approx(1e-3 * free / (free + rest))
    assert found["rise_time"][0] == approx(rest / (free + rest) / (2 * 70.338 * 0.8), rel=1e-3)


def test_a_friction_outside_its_range_or_at_another_speed_is_warned_of():
    def warnings(table):
        return " ".join(note for note in table.notes if note.startswith("warning"))

    rigid = mesopin.friction(profile=mesopin.force(atlas=True, zone=[3, 4]))
    bending = mesopin.friction(profile=mesopin.force(vortex="flexible", zone=[3, 4], length=30, orientations=2))
    assert "outside its range" in warnings(bending)
    assert "outside its range" not in warnings(rigid)
    assert "own lag" in warnings(mesopin.rise("bsk24", bending))
    assert "own lag" not in warnings(mesopin.rise("bsk24", rigid, lag=0.02))
