"""Subcooled boiling, delayed flashing and the limits of heated walls and risers, in lines."""

import attrs
import numpy as np
import pytest

import dpdz
from dpdz import Circular, Inlet, Line, Segment

BORE = 0.012
TUBE = Circular(BORE)


def boiler(*segments, **options):
    return Line("Water", Inlet(pressure=7e6, subcooling=40, mass_flux=1500), segments, **options)


def heated(length, flux=1e6):
    return Segment(TUBE, length, heat_flux=flux)


def test_the_outlet_has_levys_quality_from_saha_and_zubers_onset():
    result = boiler(heated(0.8)).solve()
    outlet = result.outlet
    onset = -1e6 / (0.0065 * 1500 * dpdz.saturated("Water", pressure=outlet.pressure).latent_heat)
    x_e = outlet.equilibrium_quality
    assert onset < x_e < 0
    assert outlet.quality == pytest.approx(x_e - onset * np.exp(x_e / onset - 1), rel=1e-4)
    assert outlet.void_fraction > 0.1
    (start,) = result.transitions
    at_start = np.interp(
        start.position, result.profile.position, result.profile.equilibrium_quality
    )
    assert start.kind == "subcooled boiling" and at_start == pytest.approx(onset, abs=2e-3)
    assert result.models["onset"] == "onset.saha_zuber_1974"
    assert any("onset of flow instability" in each for each in result.warnings)


def test_equilibrium_turns_it_off_and_is_the_default_with_a_named_void_model():
    def solved(**options):
        return boiler(heated(0.8), **options).solve()

    void = {"void": "void.zivi_1964"}
    plain = solved(equilibrium=True)
    assert plain.outlet.quality == solved(**void).outlet.quality == 0 and not plain.warnings
    boiling = solved(equilibrium=False, **void)
    assert boiling.acceleration > 1.5 * plain.acceleration and boiling.friction > plain.friction


def test_without_the_plugins_a_line_is_in_equilibrium():
    registry = dpdz.Registry(disable=["onset.*"])
    assert boiler(heated(0.8)).solve(registry=registry).outlet.quality == 0


@pytest.mark.parametrize("cut", np.random.default_rng(0).uniform(0.1, 1.1, 4))
def test_dividing_a_heated_tube_changes_nothing(cut):
    whole, parts = boiler(heated(1.2)).solve(), boiler(heated(cut), heated(1.2 - cut)).solve()
    assert parts.total == pytest.approx(whole.total, rel=3e-3)
    assert parts.outlet.quality == pytest.approx(whole.outlet.quality, rel=3e-3)


def test_vapour_condenses_gradually_behind_the_heating():
    def outlet(*behind):
        return boiler(heated(0.8), *behind).solve().outlet

    def excess(state):
        return state.quality - state.equilibrium_quality

    end, later = (
        outlet(),
        outlet(Segment(TUBE, 0.05), Segment(TUBE, 0, k=1e-3), Segment(TUBE, 0.05)),
    )
    assert 0 < later.quality < end.quality
    # At a Stanton number of 0.0065, the liquid's subcooling decays over D/(4 St).
    assert excess(later) / excess(end) == pytest.approx(np.exp(-0.1 * 4 * 0.0065 / BORE), rel=1e-3)
    gone = boiler(heated(0.8), Segment(TUBE, 2)).solve()
    assert [each.kind for each in gone.transitions] == ["subcooled boiling", "all liquid"]
    assert gone.outlet.void_fraction == 0


def test_vapour_starts_from_nothing_in_a_liquid_that_enters_past_the_onset():
    inlet = Inlet(pressure=7e6, subcooling=2, mass_flux=1500)
    profile = Line("Water", inlet, [Segment(TUBE, 0.1), heated(0.5)]).solve().profile
    assert np.interp(0.101, profile.position, profile.quality) < 1e-4 < profile.quality[-1]


def test_a_fluid_without_a_conductivity_says_so_and_takes_one():
    inlet, wall = Inlet(pressure=2e5, subcooling=10, mass_flux=500), heated(0.3, 5e4)
    assert any("conductivity" in each for each in Line("FC-72", inlet, [wall]).solve().notes)
    assert Line("FC-72", inlet, [wall], overrides={"k_l": 0.05}).solve().outlet.quality > 0


def test_the_least_drop_of_a_plate_channel_is_near_whittle_and_forgans_onset():
    channel = Segment(dpdz.Rectangular(0.067, 0.0024), 0.6, 90, heat=60e3)
    line = Line("Water", Inlet(pressure=1.7e5, temperature=313.15, mass_flow=0.3), [channel])
    flows = np.linspace(0.2, 0.26, 31)
    totals = line.sweep({"inlet.mass_flow": flows}, tolerance=1e-4).total
    assert flows[np.nanargmin(totals)] == pytest.approx(0.232, rel=0.04)
    with pytest.raises(dpdz.LineError, match="onset of flow instability"):
        line.solve_for("mass_flow", 1.61e5, tolerance=1e-3)


def nozzle(length=0.0, **inlet):
    """So wide and short that its friction is under 1 % of the fall."""
    cone = Segment(Circular(0.5), 0.05, outlet_diameter=0.05)
    segments = [cone, Segment(Circular(0.05), length)]
    return Line("Water", Inlet(pressure=7e6, mass_flow="?", **inlet), segments, outlet_pressure=1e5)


@pytest.mark.parametrize(
    ("inlet", "flux", "throat", "error"),
    [
        ({"temperature": 530}, 68588, 4.0289e6, 0.01),
        ({"quality": 0}, 47403, 5.4812e6, 0.01),
        ({"quality": 0.1}, 25572, 5.3721e6, 0.02),
    ],
)
def test_a_nozzle_chokes_as_henry_and_fauskes_equations_say(inlet, flux, throat, error):
    result = nozzle(**inlet).solve(tolerance=1e-4)
    assert result.mass_flow / Circular(0.05).area == pytest.approx(flux, rel=error)
    assert result.choke.pressure == pytest.approx(throat, rel=error)
    assert result.outlet.quality == pytest.approx(inlet.get("quality", 0))
    assert result.outlet.temperature == pytest.approx(result.inlet.temperature, abs=2)
    assert "flashing" not in [each.kind for each in result.transitions]
    assert any("relief device" in each for each in result.notes)


def test_a_longer_throat_passes_smoothly_to_equilibrium():
    lengths = {"segment.2.length": np.array([0.1, 0.15, 0.175, 0.2, 0.225, 0.249, 0.251])}
    line = nozzle(0.1, quality=0)
    flows = line.sweep(lengths, tolerance=1e-4).mass_flow
    settled = attrs.evolve(nozzle(0.251, quality=0), equilibrium=True).solve(tolerance=1e-4)
    assert (np.diff(flows) < 0).all() and flows[0] > 1.4 * flows[-1]
    assert flows[-2:] == pytest.approx(settled.mass_flow, rel=2e-3)


def test_behind_a_choked_nozzle_the_flow_is_in_equilibrium_at_the_outlets_pressure():
    line = nozzle(0.01, quality=0)
    diffuser = Segment(Circular(0.05), 3, outlet_diameter=0.5)
    for behind in ([diffuser], [Segment(Circular(0.5), 1)]):
        whole = attrs.evolve(line, segments=[*line.segments, *behind], outlet_pressure=2e6)
        result = whole.solve(tolerance=1e-4)
        assert result.mass_flow / Circular(0.05).area == pytest.approx(47403, rel=0.01)
        assert result.outlet.pressure == pytest.approx(2e6, rel=1e-3)
        assert result.outlet.quality == result.outlet.equilibrium_quality > 0.15


def test_an_orifice_chokes_as_henry_and_fauskes_equations_say():
    def flux(coefficient):
        plate = Segment(Circular(0.5), 0, orifice=0.005, discharge_coefficient=coefficient)
        line = Line("Water", Inlet(pressure=7e6, quality=0, mass_flow=1), [plate])
        return line.solve_for("mass_flow", 1e6).mass_flow / Circular(0.005).area

    assert flux(1) == pytest.approx(47403, rel=0.01)
    assert 0.61 * 47403 < flux(0.61) < 0.85 * 47403


def test_an_injectors_hole_is_near_that_by_dyers_blend():
    plate = Segment(Circular(0.02), 0, orifice="?", discharge_coefficient=0.61)
    inlet = Inlet(temperature=293, quality=0, mass_flow=0.05)
    result = Line("N2O", inlet, [plate], outlet_pressure=20e5).solve()
    assert result.solved.value == pytest.approx(1.46e-3, rel=0.03)


@pytest.mark.parametrize(
    ("fluid", "pressure", "bore", "length", "said"),
    [
        ("R134a", 14e5, 8e-4, 3, "capillary.wolf_1995 rates segment 2 at 0.00164 kg/s"),
        ("R22", 17e5, 1.35e-3, 0.0127, "short_tube.payne_oneal_2004 rates segment 2 at 0.035 kg/s"),
        ("Water", 14e5, 8e-4, 3, None),
    ],
)
def test_a_rating_stands_beside_the_tube_that_it_is_for(fluid, pressure, bore, length, said):
    segments = [Segment(Circular(0.02), 0), Segment(Circular(bore), length)]
    line = Line(fluid, Inlet(pressure=pressure, subcooling=10, mass_flow=1), segments)
    notes = line.solve_for("mass_flow", 1e5, tolerance=1e-3).notes
    ratings = [each for each in notes if " rates " in each]
    assert [said in each for each in ratings] == [True] * bool(said)


def test_dry_out_is_warned_of_where_its_model_applies():
    def warnings(bore, quality):
        inlet = Inlet(temperature=303.15, quality=0.3, mass_flux=300)
        length = (quality - 0.3) * 300 * bore * 173e3 / (4 * 2e4)
        tube = Segment(Circular(bore), length, heat_flux=2e4)
        return " ".join(Line("R134a", inlet, [tube]).solve().warnings)

    assert "past 0.71 (dryout.kim_mudawar_2013)" in warnings(0.002, 0.75)
    assert "Dry-out" not in warnings(0.002, 0.68) + warnings(0.03, 0.95)


def test_the_critical_heat_flux_is_that_of_the_whole_heated_tube():
    def is_warned(flux, channel):
        inlet = Inlet(pressure=7.05e6, subcooling=19.5, mass_flux=1500)
        result = Line("Water", inlet, [Segment(channel, 1, heat_flux=flux)] * 2).solve()
        return any("critical heat flux" in each for each in result.warnings)

    assert is_warned(1.03 * 1.4651e6, Circular(0.01))
    assert not is_warned(0.97 * 1.4651e6, Circular(0.01))
    assert not is_warned(1.03 * 1.4651e6, dpdz.Rectangular(0.01, 0.01))


def riser(bore, flow=0.22303, slope=90):
    inlet = Inlet(pressure=574.02e3, temperature=284.26, mass_flow=flow)
    return Line("R22", inlet, [Segment(Circular(bore), 4.572, slope)])


@pytest.mark.parametrize(
    ("bore", "slope", "is_slow"),
    [(0.0626, 90, True), (0.0504, 90, True), (0.0382, 90, False), (0.0626, 0, False)],
)
def test_oil_return_follows_tranes_table(bore, slope, is_slow):
    warnings = riser(bore, slope=slope).solve().warnings
    assert any("return oil" in each for each in warnings) == is_slow


def test_sizing_for_the_least_load():
    line = riser(0.05, flow=2 * 0.22303)
    assert line.size("ACR hard", min_load=0.5).chosen.name.startswith("1 5/8 in")
    assert line.size("ACR hard", max_drop=2500).chosen.name.startswith("2 1/8 in")
    both = line.size("ACR hard", max_drop=2500, min_load=0.5)
    assert both.chosen is None and any("double riser" in each for each in both.notes)
    assert ("oil return",) in [each.failed for each in both.sizes]


@pytest.mark.parametrize(("load", "slope"), [(0, 90), (1.5, 90), (0.5, 0)])
def test_a_least_load_that_means_nothing_is_refused(load, slope):
    with pytest.raises(dpdz.InputError, match="min_load"):
        riser(0.05, slope=slope).size("ACR hard", max_drop=1e4, min_load=load)


def test_a_taper_alone_is_not_rated_as_a_tube():
    cone = dpdz.Segment(dpdz.Circular(0.004), 0.05, outlet_diameter=0.002)
    line = dpdz.Line("R134a", dpdz.Inlet(pressure=10e5, quality=0.05, mass_flow=0.02), [cone])
    result = line.solve()
    assert result.outlet.equilibrium_quality > 0.05
    assert not any("For comparison" in each for each in result.notes)
