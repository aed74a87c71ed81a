"""Flows that are hard on the integration: impossible ones, folds, and ends next to a choke."""

import attrs
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from hypothesis import given, settings
from hypothesis import strategies as st

import dpdz
from dpdz import Circular, Inlet, Line, Segment
from dpdz._lines.elements.pipe import Pipe
from helpers import ROOT, seeded_lines

HOMOGENEOUS = {"friction": "friction.homogeneous_mcadams", "void": "void.homogeneous"}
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


@settings(max_examples=12)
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
    usual, finest = (line.solve(tolerance=each) for each in (1e-6, 1e-8))
    assert usual.total == pytest.approx(finest.total, rel=2e-4)
    assert usual.profile.pressure.max() > inlet.pressure + 20


def test_a_downflow_that_fills_with_liquid_at_a_stroke():
    inlet = Inlet(pressure=61328, quality=0.038, mass_flow=0.015544)
    line = Line("Water", inlet, [Segment(Circular(0.015806), 38.459, -10, heat=-1554.2)])
    assert line.solve().total == pytest.approx(line.solve(tolerance=1e-8).total, rel=3e-4)


@pytest.mark.parametrize("tolerance", [1e-5, 1e-7])
def test_a_jump_in_a_void_model_is_no_choke(tolerance):
    inlet = Inlet(pressure=1181411, subcooling=2.686, mass_flow=1.6497388)
    riser = Segment(Circular(0.0275983), 22.8238, 90, heat=2010.45, outlet_diameter=0.0220787)
    line = Line("R134a", inlet, [riser], "friction.muller_steinhagen_heck_1986", "void.kopke_1998")
    assert line.solve(tolerance=tolerance).mach < 0.6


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
    assert least.choked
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


def test_cases_with_and_without_a_short_throat_choke_where_they_do_alone():
    segments = [Segment(Circular(d), z) for d, z in [(0.002, 0.01), (0.01, 0.1), (0.0015, 1)]]
    inlet = Inlet(pressure=12e5, subcooling=8, mass_flow="?")
    line = Line("R134a", inlet, [*segments, Segment(Circular(0.01), 1)], outlet_pressure=1.3e5)
    runs = line.sweep({"segment.1.length": [0.01, 0.5, 3]})
    assert runs.choked.all() and runs.outlet.pressure == pytest.approx(1.3e5, rel=1e-3)
    assert runs.mass_flow[2] == pytest.approx(runs[2].mass_flow, rel=1e-4)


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
