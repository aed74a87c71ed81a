"""One segment's cross-section and wall, and the momentum and kinetic energy of the flow there."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple, Protocol

import numpy as np

from dpdz._lines.description.heating import relative_heat
from dpdz._lines.description.segment import Segment
from dpdz._lines.elements.correlations import (
    RECOMMENDED,
    Correlations,
    StackedGeometry,
    column,
    per_case,
    pick,
)
from dpdz._lines.elements.model_choice import ModelChoice
from dpdz._lines.fluids.base import LineFluid, LocalStates
from dpdz._lines.solver.states import (
    ENTHALPY,
    GAIN,
    KINETIC,
    MOMENTUM,
    POSITION,
    PRESSURE,
    QUALITY,
    LineStatus,
    Stream,
    Terms,
)
from dpdz_core import Array, Flow, forms
from dpdz_core.arrays import Indices, Values

# Many void models stop short of 1, and a step in M at dry-out would leave the balance without a
# solution. So M loses its slip gradually, over this last stretch of quality. K needs a longer one,
# or in a fast flow it would fall by more than the enthalpy rises.
_MOMENTUM_DRYING, _KINETIC_DRYING = 0.005, 0.1
# A vapour's rho c²/p is mostly 1 to 1.7, and nears this only for cryogens at their critical point.
# A flow whose gas alone carries more is far beyond the speed of sound, where a void model with slip
# can make it look subsonic again.
_SURELY_SUPERSONIC = 3.0
_ONE_PHASE = 1e-9  # nearer to quality 0 or 1, the void fraction rounds off and M is 0/0


class SharedConditions(NamedTuple):
    """What all the elements of a batch share. The arrays have an entry for each case.

    A ``bias`` other than 0 raises friction, gravity and local losses by that share of their
    magnitudes, wherever both phases flow. It moves a case to an end of its interval.
    """

    fluid: LineFluid
    correlations: Correlations
    mass_flow: Array
    gravity: Values
    tolerance: Array
    bias: Array
    is_heated: bool
    models: ModelChoice


class Departure(Protocol):
    """A departure from equilibrium, which depends on the state in which the flow entered."""

    def enter(self, upstream: "CrossSection", stream: Stream) -> None:
        """Note the stream that reaches the segment."""

    def adjusted(
        self, section: "CrossSection", case: Indices, points: Array, states: LocalStates
    ) -> LocalStates:
        """The real states, from those in equilibrium."""


class CrossSection:
    """The same segment of every case. In a taper, it is the section from one end or at one end.

    Methods take the cases of some points. ``heat`` has each case's, in W. Where an outlet state is
    given instead, the pipe fills it in.
    """

    def __init__(
        self, conditions: SharedConditions, segments: Sequence[Segment], start: float, end: float
    ) -> None:
        self.conditions, self.segments, self.tolerance = conditions, segments, conditions.tolerance
        self.channels = per_case(segments, lambda s: s.outlet_channel if start else s.channel)
        self.geometry = StackedGeometry.of(self.channels)
        count = column(each.channels for each in segments)
        self.area = column(per_case(self.channels, lambda each: each.area)) * count
        self.length = column(each.length for each in segments)
        self.slope_deg = column(each.slope_deg for each in segments)
        self._heated_fraction = column(each.heated_fraction for each in segments)
        perimeter = column(per_case(self.channels, lambda each: each.perimeter))
        self._heated_perimeter = perimeter * self._heated_fraction * count
        self.heat = np.array(
            [s.heat or (s.given_heat_per_length or 0) * s.length for s in segments], float
        )
        self._span = start, end
        self._heat_flux = column(each.heat_flux for each in segments)
        self._u = column(each.overall_coefficient for each in segments)
        self._ambient = column(each.ambient_temperature for each in segments)
        self.departures: Sequence[Departure] = ()
        self.widening: Values = 0.0  # the bore's growth from position 0 to 1, as a share of it
        self.variables: tuple[int, ...] = (PRESSURE,)
        if conditions.fluid.has_enthalpy or conditions.is_heated:
            self.variables += (ENTHALPY,)
        if end > start and segments[0].outlet_diameter:
            bores = (each.outlet_channel.perimeter / each.channel.perimeter for each in segments)
            self.widening = column(bores) - 1
        if end > start:
            self.variables += (POSITION,)

    def departing(self, *departures: Departure | None) -> "CrossSection":
        """The same section with these departures from equilibrium, and no others."""
        section = copy(self)
        section.departures = [each for each in departures if each is not None]
        return section

    def enter(self, upstream: "CrossSection", stream: Stream) -> None:
        """Show the departures a stream that is about to enter from another section."""
        for each in self.departures:
            each.enter(upstream, stream)

    def scale(self, case: Indices, position: Array) -> Values:
        """The bore over that at position 0. The solver also looks a little beyond the ends."""
        if POSITION not in self.variables:
            return 1.0
        widening = pick(self.widening, case)
        return np.maximum(1 + widening * position, np.minimum(1 + widening, 1) / 2)

    def area_at(self, case: Indices, position: Array) -> Values:
        """The flow area of all the channels, m²."""
        return pick(self.area, case) * self.scale(case, position) ** 2

    def mass_flux(self, case: Indices, position: Array) -> Array:
        """In kg/(m² s)."""
        return self.conditions.mass_flow[case] / self.area_at(case, position)

    def wall(self, case: Indices, position: Array) -> Values:
        """The heated area that the whole length would have with the perimeter here, m²."""
        return pick(self._heated_perimeter * self.length, case) * self.scale(case, position)

    def even_heat_flux(self, case: Indices, position: Array) -> Values:
        """That of a heat which is given in watts, if it had no profile, W/m²."""
        flux, watts = pick(self._heat_flux, case), self.heat[case]
        return flux + watts / self.wall(case, position) if np.any(watts) else flux

    def heat_flux(self, case: Indices, position: Array, temperature: Array) -> Values:
        """Into the fluid, W/m²."""
        flux, (start, end) = self.even_heat_flux(case, position), self._span
        if profile := self.segments[0].heat_profile:
            flux = flux * relative_heat(profile, start + (end - start) * position)
        if np.any(self._u):
            flux = flux + pick(self._u, case) * (pick(self._ambient, case) - temperature)
        return flux

    def states(self, case: Indices, points: Array) -> LocalStates:
        """The fluid's properties and quality. This is where every element gets them."""
        pressure, enthalpy = points[:, PRESSURE], points[:, ENTHALPY]
        exists = (pressure > 0) & np.isfinite(pressure + enthalpy)
        states = self.conditions.fluid.at(case, np.where(exists, pressure, np.nan), enthalpy)
        for each in self.departures:
            states = each.adjusted(self, case, points, states)
        return states

    def flow(self, case: Indices, position: Array, states: LocalStates) -> Flow:
        """The states as the models take them."""
        return Flow(
            states.fluid,
            self.geometry.take(case, {"diameter": self.scale(case, position)}),
            self.mass_flux(case, position),
            states.quality,
            inclination_deg=pick(self.slope_deg, case),
            gravity=pick(self.conditions.gravity, case),
            heat_flux=self.heat_flux(case, position, states.temperature),
            pattern=self.conditions.correlations.line.pattern,
            heated_fraction=pick(self._heated_fraction, case),
        )

    def fluxes(self, case: Indices, points: Array) -> Terms:
        """M, K and the quality."""
        states = self.states(case, points)
        flow = self.flow(case, points[:, POSITION], states)
        values = self.stored(states, flow, self.conditions.correlations.void(flow))
        return self.checked(values, points, states, flow)

    def stored(self, states: LocalStates, flow: Flow, void: Array) -> Array:
        """Rows of terms with M, K and the quality. K is 0 for a fluid without an enthalpy."""
        view, values = flow.view(), np.zeros((len(void), GAIN + 1))
        one_phase = (view.quality < _ONE_PHASE) | (view.quality > 1 - _ONE_PHASE)

        def with_slip(volume: Array, drying: float) -> Array:
            slipping = states.slip * np.minimum((1 - view.quality) / drying, 1.0)
            return np.where(one_phase, view.v_h, view.v_h + slipping * (volume - view.v_h))

        squared = view.mass_flux**2
        values[:, MOMENTUM] = squared * with_slip(
            forms.momentum_volume(view, void), _MOMENTUM_DRYING
        )
        if self.conditions.fluid.has_enthalpy:
            volume = with_slip(forms.energy_volume(view, void), _KINETIC_DRYING)
            values[:, KINETIC] = squared * volume * view.v_h / 2
        values[:, QUALITY] = np.clip(states.unclipped_quality, -10, 10)
        return values

    def checked(self, values: Array, points: Array, states: LocalStates, flow: Flow) -> Terms:
        """The terms with their status. A later cause overrides an earlier one."""
        status, view = np.zeros(len(values), np.intp), flow.view()
        status[~np.isfinite(values).all(axis=1)] = LineStatus.NO_VALUE
        if self.conditions.fluid.has_enthalpy:
            status[view.rho_g * view.j_g**2 > _SURELY_SUPERSONIC * view.pressure] = (
                LineStatus.CHOKED
            )
        status[np.isnan(states.equilibrium + view.heat_flux)] = LineStatus.OUT_OF_RANGE
        status[points[:, PRESSURE] <= 0] = LineStatus.NO_PRESSURE
        values[status != LineStatus.OK] = np.nan
        return Terms(values, status)

    def why_not(self, case: Indices, point: Array) -> str | None:
        """Why the fluid or the void model has no value at one point; None if they have."""
        states, void = self.states(case, point), self.conditions.correlations.line.void
        if np.isnan(states.equilibrium[0]):
            why = f" ({states.errors[-1]})" if states.errors else ""
            return f"the fluid leaves the range of its properties{why}"
        flow = self.flow(case, point[:, POSITION], states)
        if np.isnan(flow.view().heat_flux).any():
            return "fixed properties have no temperature beyond saturation, for u to act on"
        if self.fluxes(case, point).status[0] != LineStatus.NO_VALUE:
            return None
        said = self.conditions.correlations.why_not("void", void, flow)
        return said or f"{void or RECOMMENDED} leaves no room for a phase that is flowing"
