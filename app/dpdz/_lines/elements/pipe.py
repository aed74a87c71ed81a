"""A straight length with its friction, weight and heat, and a length that tapers."""

from collections.abc import Iterator, Sequence

import numpy as np

from dpdz._lines.elements.base import Element, LossSample, PartModel
from dpdz._lines.elements.correlations import column, has_two_phases, pick
from dpdz._lines.elements.section import CrossSection
from dpdz._lines.elements.subcooled_boiling import SubcooledVapour
from dpdz._lines.solver.integration import Guess, by_row, integrate
from dpdz._lines.solver.states import (
    ENTHALPY_NOISE,
    FITTINGS,
    FRICTION,
    GAIN,
    GRAVITY,
    MOMENTUM,
    POSITION,
    TAPER,
    LineStatus,
    Passage,
    Stream,
    Terms,
)
from dpdz._recommend.friction_and_void import gravity_gradient
from dpdz_core import Array
from dpdz_core.arrays import Indices

_PANELS = 2  # of the first mesh
_HEAT_PASSES = 40  # to find the heat that gives an outlet quality; three is usual
_LEAST_SLOPE = 0.02  # of the miss by the heat; it is about 1, and greater next to a choke
_ROUGHEST = 1e-4  # of the heat, since M changes steeply with it just before dry-out
_HEAT_NOISE = 3  # times the tolerance, within which that heat is known


class Pipe(Element):
    """A segment's length. ``parts`` are the local losses that are spread evenly along it.

    ``guesses`` has, by case, the mesh to start from, and afterwards the one that served.
    """

    def __init__(
        self,
        section: CrossSection,
        segment: int,
        parts: Sequence[PartModel],
        boiling: SubcooledVapour | None,
        guesses: dict[int, Guess],
    ) -> None:
        super().__init__(section, segment, (0.0, 1.0))
        self.parts, self._boiling = parts, boiling
        height = column(each.height for each in section.segments)
        conditions = section.conditions
        self.guesses = guesses
        self._lift = conditions.gravity * height * conditions.fluid.has_enthalpy  # J/kg

    def terms(self, case: Indices, points: Array) -> Terms:
        """The terms of both balances."""
        section, conditions, position = self.section, self.section.conditions, points[:, POSITION]
        states = section.states(case, points)
        flow = section.flow(case, position, states)
        friction, void = conditions.correlations.friction_and_void(case, flow)
        values, length = section.stored(states, flow, void), pick(section.length, case)
        gravity = gravity_gradient(flow, void)
        bias = conditions.bias[case] * has_two_phases(flow) * (abs(friction) + abs(gravity))
        values[:, FRICTION], values[:, GRAVITY] = (friction + bias) * length, gravity * length
        values[:, TAPER] = self._wall_force(case, position, values[:, MOMENTUM])
        values[:, FITTINGS] = sum(part.fall(case, position, states) for part in self.parts)
        watts = flow.view().heat_flux * section.wall(case, position)
        values[:, GAIN] = watts / conditions.mass_flow[case] - pick(self._lift, case)
        return section.checked(values, points, states, flow)

    def _wall_force(self, case: Indices, position: Array, momentum: Array) -> Array | float:
        return 0.0

    def carry(self, stream: Stream) -> Passage:
        if self._boiling:
            self._boiling.enter(self.section, stream)
        is_given = self.section.segments[0].outlet_state is None
        passage = self._integrate(stream) if is_given else self._to_quality(stream)
        if self._boiling:
            self._boiling.leave(self.section, passage)
        return passage

    def _integrate(self, stream: Stream) -> Passage:
        section, case, lift = self.section, stream.case, pick(self._lift, stream.case)
        middle = np.full(len(case), 0.5)
        watts = section.even_heat_flux(case, middle) * section.wall(case, middle)
        gain = watts / section.conditions.mass_flow[case] - lift
        # Without the head that it gains downhill, a saturated liquid would seem to flash.
        head = np.maximum(-lift, 0) * section.mass_flux(case, 0 * middle) ** 2 / stream.momentum
        rise = np.column_stack([np.minimum(head, stream.pressure), gain])
        profile = section.segments[0].heat_profile  # its corners lie between the first panels
        panels = max(len(profile) - 1, _PANELS) if isinstance(profile, tuple) else _PANELS
        passage = integrate(section, self.terms, stream, rise, panels, self.guesses)
        if any(each.overall_coefficient for each in section.segments):
            gain = passage.end.energy - stream.energy
        passage.heat = gain + lift
        return passage

    def _to_quality(self, stream: Stream) -> Passage:
        """Find the heat that gives the outlet's state, by a bracketed secant method."""
        conditions, lift = self.section.conditions, pick(self._lift, stream.case)
        keys, values = zip(
            *(self.section.segments[i].outlet_state or () for i in stream.case), strict=True
        )
        flow, tolerance = conditions.mass_flow[stream.case], conditions.tolerance[stream.case]

        def needed(end: Stream) -> Array:
            """The heat in J/kg that gives the state at the pressure that has been reached."""
            enthalpy = conditions.fluid.enthalpy_of(
                end.case, end.pressure, np.array(values), keys[0]
            )
            return enthalpy + end.kinetic - stream.energy + lift

        guesses = [self.guesses.get(each) for each in stream.case.tolist()]
        heat = np.array([each.gain if each else np.nan for each in guesses]) + lift
        heat, last = np.where(np.isnan(heat), needed(stream), heat), None
        low, high = np.full(len(heat), -np.inf), np.full(len(heat), np.inf)
        widths = high - low, high - low  # of the last two brackets
        passage, paths, is_open = Passage.unchanged(stream), [], ~np.isnan(heat)
        passage.status[:], passage.reached[:] = LineStatus.OUT_OF_RANGE, 0.0
        for _ in range(_HEAT_PASSES):
            if not len(rows := np.flatnonzero(is_open)):
                break
            self.section.heat[stream.case[rows]] = (heat * flow)[rows]
            passage.put(rows, found := self._integrate(stream.take(rows)))
            missed, passes = needed(passage.end) - heat, passage.status == LineStatus.OK
            slope = np.fmax((last[1] - missed) / (heat - last[0]), _LEAST_SLOPE) if last else 1.0
            low, high = np.where(missed > 0, heat, low), np.where(missed < 0, heat, high)
            # The work of the fall in pressure sets the scale where there is next to no heat. The
            # further a flow stops from the end, the less its heat matters.
            flux = self.section.mass_flux(stream.case, passage.reached)
            scale = abs(heat) + abs(passage.drop).sum(axis=1) * passage.end.momentum / flux**2
            allowed = scale * np.maximum(
                np.minimum(_HEAT_NOISE * tolerance, _ROUGHEST), (1 - passage.reached) / 30
            )
            # A flow that stops with too much heat might pass with the right heat, however near.
            error = np.fmin(abs(missed / slope), high - low)
            is_met = np.where(passes | (missed > 0), error, -missed) <= allowed + ENTHALPY_NOISE
            is_lost = np.isnan(missed) | (passage.status == LineStatus.NO_SOLUTION)
            is_done = is_open & (is_lost | is_met)
            passage.status[is_done & passes & np.isnan(missed)] = LineStatus.OUT_OF_RANGE
            rest = np.where(is_done & (passage.status == LineStatus.OK), missed, 0.0)
            passage.end.enthalpy[:] += rest
            passage.heat += rest
            assert found.path is not None
            points, owner = found.path[0], rows[found.path[1]]
            paths.append((points[is_done[owner]], owner[is_done[owner]]))
            is_open &= ~is_done
            heat, last = heat + missed / slope, (heat, missed)
            is_slow, widths = high - low > widths[0] / 2, (widths[1], high - low)
            heat = np.where(is_slow | (heat <= low) | (heat >= high), (low + high) / 2, heat)
            heat = np.where(high - low <= allowed, low, heat)
        passage.status[is_open & (passage.status == LineStatus.OK)] = LineStatus.NO_SOLUTION
        passage.path = by_row(paths)
        return passage

    def samples(self, rows: Indices, before: Stream, passage: Passage) -> Iterator[LossSample]:
        if self.parts and passage.path:
            panels, owner = passage.path_of(rows)
            shares = np.outer(panels[:, -1, POSITION] - panels[:, 0, POSITION], [1, 4, 1]) / 6
            points, owner = panels[:, ::2].reshape(-1, 3), np.repeat(owner, 3)  # Simpson's rule
            for part in self.parts:
                yield part.sample(owner, points, shares.ravel(), np.zeros(len(owner)))

    def why_not(self, case: Indices, point: Array) -> str | None:
        section, correlations = self.section, self.section.conditions.correlations
        if said := super().why_not(case, point):
            return said
        flow = section.flow(case, point[:, POSITION], section.states(case, point))
        said = correlations.why_not("friction", correlations.friction_model(case[0]), flow)
        if not said and (state := section.segments[0].outlet_state):
            return (
                f"the outlet_{state[0]} cannot be reached, as the fluid has none at this pressure"
            )
        return said


class Taper(Pipe):
    """A round tube whose bore changes evenly. The flow is taken to follow the wall.

    Over the area A, the momentum balance d(p + M) gains the term -M dA/A. For one incompressible
    phase without friction, that is Bernoulli's equation.
    """

    label = "taper"

    def _wall_force(self, case: Indices, position: Array, momentum: Array) -> Array | float:
        return 2 * momentum * pick(self.section.widening, case) / self.section.scale(case, position)
