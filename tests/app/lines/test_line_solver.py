"""Flows that are hard on the integration: impossible ones, folds, and ends next to a choke."""

import re

import attrs
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

import dpdz
from dpdz import Circular, Inlet, Line, Segment
from dpdz._lines.batch import Batch, SolverSettings
from dpdz._lines.elements.pipe import Pipe
from dpdz._recommend.registry import DEFAULT
from helpers import ROOT, seeded_lines

HOMOGENEOUS = {"friction": "friction.homogeneous_mcadams", "void": "void.homogeneous"}
TUBE = Circular(0.01)
SLIPPING = {"friction": "friction.friedel_1979", "void": "void.zivi_1964"}


@pytest.mark.parametrize(
    ("fluid", "inlet", "length", "slope"),
    [
        ("CO2", Inlet(pressure=26e5, quality=0, mass_flow=3.16), 30, 90),
        ("Ammonia", Inlet(pressure=3.8e5, subcooling=1.83, mass_flow=0.007), 0.52, -90),
    ],
)
@pytest.mark.parametrize("tolerance", [3e-3, 1e-6])
def test_no_flow_passes_that_its_pressure_could_not_even_accelerate(
    fluid, inlet, length, slope, tolerance
):
    line = Line(fluid, inlet, [Segment(Circular(0.1), length, slope)])
    bernoulli = np.sqrt(2 * inlet.pressure * PropsSI("D", "P", inlet.pressure, "Q", 0, fluid))
    widest = np.sqrt(4 / np.pi * inlet.mass_flow / bernoulli)
    runs = line.sweep({"segment.1.diameter": np.geomspace(1e-5, widest, 40)}, tolerance=tolerance)
    assert set(runs.status) <= {"choked", "no_pressure", "out_of_range"}


@settings(max_examples=8)
@given(st.integers(1000, 1060))
def test_a_rough_solution_is_near_the_fine_one_at_any_flow(seed):
    line = seeded_lines.ordinary_line(np.random.default_rng(seed))
    flows = {"inlet.mass_flow": line.mass_flow * np.geomspace(0.1, 30, 6)}
    rough, fine = (line.sweep(flows, tolerance=each) for each in (1e-3, 1e-6))
    size = fine.friction + abs(fine.gravity) + abs(fine.acceleration) + abs(fine.fittings)
    assert "no_solution" not in {*rough.status, *fine.status}
    assert not (abs(rough.total - fine.total) > 0.02 * size).any()
    assert not (fine.friction < 0).any()


def test_a_downflow_stays_liquid_until_it_must_boil():
    """Its first vapour makes it flash at once, so there is a second solution from the start."""
    inlet = Inlet(pressure=373834, quality=0, mass_flow=7.3355)
    line = Line("Ammonia", inlet, [Segment(Circular(0.10807), 32.873, -10, heat=207815)])
    flows = {"inlet.mass_flow": np.linspace(7, 7.6, 12)}
    usual, finer = (line.sweep(flows, tolerance=each) for each in (1e-5, 1e-7))
    assert usual.total == pytest.approx(finer.total, abs=10)  # the other is 37 Pa away
    assert line.solve().profile.pressure.max() > inlet.pressure + 20


def test_a_downflow_that_fills_with_liquid_at_a_stroke():
    inlet = Inlet(pressure=61328, quality=0.038, mass_flow=0.015544)
    line = Line("Water", inlet, [Segment(Circular(0.015806), 38.459, -10, heat=-1554.2)])
    assert line.solve().total == pytest.approx(line.solve(tolerance=1e-8).total, rel=3e-4)


def test_a_jump_in_a_void_model_is_no_choke():
    inlet = Inlet(pressure=1181411, subcooling=2.686, mass_flow=1.6497388)
    riser = Segment(Circular(0.0275983), 22.8238, 90, heat=2010.45, outlet_diameter=0.0220787)
    line = Line("R134a", inlet, [riser], "friction.muller_steinhagen_heck_1986", "void.kopke_1998")
    runs = line.sweep({"inlet.mass_flow": np.linspace(1.5, 1.7, 12)}, tolerance=1e-7)
    assert set(runs.status) == {"ok"}


def test_an_outlet_quality_is_reached_right_up_to_the_choke():
    """The heat that would give it at the inlet's pressure chokes all of these bores."""
    inlet = Inlet(pressure=5.945e5, quality=0.044, mass_flow=16.9)
    tube = Segment(Circular(0.1, 4.5e-5), 6.4, outlet_quality=0.5)
    line = Line("Propane", inlet, [tube], **HOMOGENEOUS)
    least = line.solve_for("diameter", 1e5)
    runs = line.sweep({"segment.1.diameter": least.solved.value * np.array([1.0002, 1.002, 1.02])})
    start, end = (
        PropsSI("H", "P", each.pressure, "Q", quality, "Propane") + each.velocity**2 / 2
        for each, quality in ((runs.inlet, 0.044), (runs.outlet, 0.5))
    )
    assert runs.heat == pytest.approx(16.9 * (end - start), rel=1e-4)
    pressure, entropy = (
        least.outlet.pressure,
        PropsSI("S", "P", least.outlet.pressure, "Q", 0.5, "Propane"),
    )
    below, above = PropsSI("D", "P", [pressure - 20, pressure + 20], "S", entropy, "Propane")
    near = line.sweep({"segment.1.diameter": least.solved.value * np.linspace(0.9999, 1.0003, 41)})
    assert least.choked and near.status.tolist() == sorted(near.status) and near.choked[0]
    assert least.outlet.velocity == pytest.approx(np.sqrt(40 / (above - below)), rel=5e-3)


def test_an_outlet_quality_that_rides_along_the_bubble_line():
    """More cooling makes the riser heavier, which calls for nearly as much cooling again."""
    inlet = Inlet(pressure=22160, quality=0, mass_flow=3.4e-4)
    result = Line("Water", inlet, [Segment(Circular(0.0029), 1.78, 20, outlet_quality=0)]).solve()
    start, end = PropsSI("H", "P", [inlet.pressure, result.outlet.pressure], "Q", 0, "Water")
    assert result.heat / 3.4e-4 == pytest.approx(end - start + 9.80665 * 0.6088, rel=1e-4)


def test_a_second_short_throat_behind_a_choke_meets_the_outlet():
    bores, lengths = (0.01, 0.001, 0.01, 0.0017, 0.01), (0.1, 0.008, 0.1, 0.008, 0.1)
    segments = [
        Segment(Circular(bore), length) for bore, length in zip(bores, lengths, strict=True)
    ]
    line = Line("R134a", Inlet(pressure=12e5, subcooling=3, mass_flow="?"), segments)
    result = line.solve_for("mass_flow", 3e5)
    assert result.choke.position == pytest.approx(0.108)
    assert result.outlet.pressure == pytest.approx(3e5, abs=1e-4 * result.total)


def test_an_element_has_the_same_index_whether_a_throat_is_short_or_long():
    """A search notes the element that chokes in one batch, and looks it up in another."""
    inlet, settings = (
        Inlet(pressure=12e5, subcooling=8, mass_flow=0.01),
        SolverSettings(1, None, DEFAULT),
    )
    lines = [
        Line("R134a", inlet, [Segment(Circular(0.002), z), Segment(TUBE, 1)]) for z in (0.01, 3)
    ]
    short, long = ([type(each) for each in Batch([line], settings).elements] for line in lines)
    assert short == long


@pytest.mark.parametrize("flux", [600, 1250])
def test_the_pressure_is_continuous_behind_a_contraction_of_any_fall(flux):
    inlet = Inlet(pressure=6e5, temperature=300, mass_flow=flux * TUBE.area)
    line = Line(
        "Nitrogen", inlet, [Segment(Circular(0.3), 0), Segment(TUBE, 0), Segment(TUBE, 1e-9)]
    )
    assert abs(line.solve().segments[2].total) < 5


def test_the_pressure_at_a_choke_is_the_sonic_one_on_any_mesh():
    line = Line("Argon", Inlet(pressure=4e5, temperature=500, mass_flux=300), [Segment(TUBE, 1)])
    for length in np.geomspace(20, 200, 6):
        with pytest.raises(dpdz.LineError, match="choked") as stop:
            seeded_lines.with_value(line, "length", length).solve(tolerance=1e-4)
        total = 500 + (300 * 208.13 * 500 / 4e5) ** 2 / 2 / 520.3  # argon is an ideal gas here
        sonic = 300 * np.sqrt(208.13 * 0.75 * total / (5 / 3))
        assert float(re.search(r"at ([\d.]+) bar", str(stop.value))[1]) == pytest.approx(
            sonic / 1e5, rel=0.01
        )


def test_a_heat_that_is_found_acts_as_the_same_heat_given():
    inlet = Inlet(pressure=7e5, quality=0.1, mass_flow=0.002)
    tube = Segment(
        Circular(0.003), 1, outlet_quality=0.7, heat_profile=[2, 1], outlet_diameter=0.004
    )
    found = Line("R134a", inlet, [tube]).solve()
    given = Line("R134a", inlet, [attrs.evolve(tube, outlet_quality=None, heat=found.heat)]).solve()
    assert (found.total, found.low, found.high) == pytest.approx(
        (given.total, given.low, given.high), rel=1e-5
    )


def test_the_interval_of_a_riser_is_that_of_its_total_gradient():
    fluid, tube = dpdz.FluidState(998, 2.4, 1e-3, 1.8e-5, 0.072, 2e5), Circular(0.05)
    result = Line(
        fluid, Inlet(pressure=2e5, quality=0.003, mass_flux=500), [Segment(tube, 0.1, 90)]
    ).solve()
    advice = dpdz.recommend(dpdz.Flow(fluid, tube, 500, 0.003, 90, heat_flux=0), "total")
    assert (result.low, result.high) == pytest.approx(
        (0.1 * advice.low, 0.1 * advice.high), rel=2e-3
    )


@pytest.mark.parametrize("example", ["thermosiphon", "capillary_tube"])
def test_a_search_hands_its_meshes_to_the_last_solution(example, monkeypatch):
    cases, terms = [], Pipe.terms

    def counted(pipe, case, points):
        cases.append(len(pipe.section.segments))
        return terms(pipe, case, points)

    monkeypatch.setattr(Pipe, "terms", counted)
    line = dpdz.read_line(ROOT / "examples" / f"{example}.toml")
    flow = line.solve().mass_flow
    in_the_search, in_the_last = len(cases), sum(each <= 2 for each in cases)
    cases.clear()
    inlet = attrs.evolve(line.inlet, mass_flow=0.999 * flow)
    attrs.evolve(line, inlet=inlet, unknown=None, outlet_pressure=None).solve()
    assert in_the_last < len(cases) and in_the_search < 7 * len(cases)


def test_a_solved_value_without_an_interval_says_why():
    inlet = Inlet(pressure=12e5, subcooling=8, mass_flow="?")
    valve = Line("R134a", inlet, [Segment(Circular(0.02), 0, kv=0.2)], outlet_pressure=4e5)
    wet = attrs.evolve(valve, segments=[Segment(Circular(0.002), 5)], **SLIPPING)
    said = [any("no interval" in each for each in line.solve().notes) for line in (valve, wet)]
    assert said == [True, False]


def test_the_depth_of_the_deepest_well_is_found():
    water, inlet = (
        dpdz.FluidState(1000, 1, 1e-3, 1e-5),
        Inlet(pressure=1e5, quality=0, mass_flow=1e-6),
    )
    well = Line(water, inlet, [Segment(Circular(0.2), 1, -90)])
    assert well.solve_for("length", 1e5 + 9806.65 * 12262).solved.value == pytest.approx(
        12262, rel=1e-5
    )


def test_cases_whose_entrance_lies_elsewhere_choke_in_the_same_valve():
    """Downhill the entrance is spread along the pipe, and a length of 0 has no pipe at all."""
    segments = [Segment(TUBE, 2, fittings=["entrance"], kv=0.3), Segment(TUBE, 3)]
    inlet = Inlet(pressure=12e5, subcooling=1, mass_flow="?")
    line = Line("R134a", inlet, segments, outlet_pressure=3e5, **HOMOGENEOUS)
    runs = line.sweep({"segment.1.inclination": [-5, 5, 0], "segment.1.length": [2, 2, 0]})
    assert runs.choked.all() and runs.outlet.pressure == pytest.approx(3e5, rel=1e-4)
    assert runs.friction == pytest.approx([each.friction for each in runs], rel=1e-3)
