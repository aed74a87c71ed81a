"""The inlet, the step from one segment into the next, and the outlet. Each conserves energy.

Unless a model is named, a joint also conserves momentum, with each side's own state and void
fraction. With s the smaller area over the larger, and 1 and 2 for before and after:

Expansion: the upstream pressure acts on the whole of the step, so p2 + M2 = p1 + s M1.

Contraction: the stream converges to a jet whose mass flux is j G2, and widens again as in an
expansion. The jet is given the momentum volume of side 2. While it converges, dp = -G d(G v_m),
which is integrated with the mean of G1 and j G2. Together,
    p2 + [1 - j + j (s + j)/2] M2 = p1 + [(s + j)/(2 s)] M1.

For one incompressible phase these are the Borda-Carnot recovery and the fall of
G2² v [(j - 1)² + 1 - s²]/2. As s tends to 1, both tend to p2 + M2 = p1 + M1.
"""

from collections.abc import Iterator
from math import pi, sqrt

import numpy as np

from dpdz._lines.elements.base import Element, LossSample
from dpdz._lines.elements.correlations import StackedGeometry, pick
from dpdz._lines.elements.section import CrossSection
from dpdz._lines.solver import jump
from dpdz._lines.solver.states import FITTINGS, TAPER, LineStatus, Passage, Stream
from dpdz._pipes import cross_sections
from dpdz_core import Array, Circular, Flow, FlowView, forms
from dpdz_core.arrays import Indices
from dpdz_core.parts import Fitting

MOMENTUM_BALANCE = "momentum balance"
"""What stands for an expansion or contraction model when the line names none."""

_SAME_AREA = 1e-9


class Entry(Element):
    """Gives the inlet's state its momentum and kinetic energy."""

    def carry(self, stream: Stream) -> Passage:
        self.section.enter(self.section, stream)
        passage = jump.at_points(self.section, stream.case, stream.points())
        return jump.require_subsonic(self.section, passage)


class Outlet(Element):
    """Does nothing unless the line is choked. Behind a diffuser, it then takes the pressure that is
    left over, as a shock would."""

    is_idle = can_release = True

    def carry(self, stream: Stream) -> Passage:
        return Passage.unchanged(stream)


class SonicOutlet(Outlet):
    """Takes the end of a choked line on to the speed of sound.

    The last ten-thousandth of the flow lowers that pressure by several percent, though the impulse
    hardly changes. So the search for the flow cannot be relied on to find it.
    """

    can_release = False

    def release(self, stream: Stream, pressure: Array) -> Passage:
        return self.throttled(stream, pressure, TAPER)


class Joint(Element):
    """From one section into the next. Each case has its ``kinds``, ``area_ratio`` and ``jet``."""

    can_release = True

    def __init__(self, upstream: CrossSection, section: CrossSection, segment: int) -> None:
        super().__init__(section, segment, (0.0, 0.0))
        self.upstream = upstream
        growth = np.broadcast_to(section.area / upstream.area, len(section.segments))
        changes = [abs(growth - 1) <= _SAME_AREA, growth > 1]
        self.kinds = np.select(changes, ["", "expansion"], "contraction")
        self.area_ratio = np.where(changes[0], 1.0, np.minimum(growth, 1 / growth))
        view = FlowView({"area_ratio": self.area_ratio}, {}, {})
        self.jet = 1 / forms.contraction_coefficient(view)

    def name(self, case: int) -> str:
        return str(self.kinds[case])

    def model(self, kind: str) -> str | None:
        """The model that the line names for an expansion or a contraction."""
        return getattr(self.section.conditions.correlations.line, kind, None)

    def release(self, stream: Stream, pressure: Array) -> Passage:
        self.section.enter(self.upstream, stream)
        return super().release(stream, pressure)

    def carry(self, stream: Stream) -> Passage:
        self.section.enter(self.upstream, stream)
        kinds, passage = self.kinds[stream.case], Passage.unchanged(stream)
        is_balanced = np.ones(len(kinds), bool)
        for kind in filter(self.model, ("expansion", "contraction")):
            if len(rows := np.flatnonzero(kinds == kind)):
                passage.put(rows, self._by_model(stream.take(rows), kind))
                is_balanced[rows] = False
        if is_balanced.any():
            passage.put(is_balanced, self._by_momentum(stream.take(is_balanced)))
        return passage

    def _by_momentum(self, stream: Stream) -> Passage:
        kinds, s, j = (each[stream.case] for each in (self.kinds, self.area_ratio, self.jet))
        narrows = kinds == "contraction"
        impulse = stream.pressure + np.where(narrows, (s + j) / (2 * s), s) * stream.momentum
        weight = np.where(narrows, 1 - j + j * (s + j) / 2, 1.0)
        arrival = jump.Arrival(stream.case, impulse, stream.energy, weight)
        passage = jump.settle(self.section, arrival, stream.points())
        passage = jump.require_subsonic(self.section, passage)
        # In one area the void fraction may still change, with the shape or the slope.
        is_same = (kinds == "") & np.isclose(passage.end.momentum, stream.momentum, 1e-9, 0)
        passage.end.put(is_same, stream.take(is_same))
        fall = stream.pressure - passage.end.pressure
        passage.book(TAPER, np.where(kinds == "", fall, 0.0))
        passage.book(FITTINGS, np.where(kinds == "", 0.0, fall))
        is_lost = (passage.status != LineStatus.OK) & (passage.status != LineStatus.CHOKED)
        passage.end.pressure[is_lost] = stream.pressure[is_lost]
        return passage

    def _by_model(self, stream: Stream, kind: str) -> Passage:
        """A named model gives the fall in pressure from the state just upstream."""
        flow = self._flow(stream.case, stream.points())
        fall = self.section.conditions.correlations.value(kind, self.model(kind), flow)
        passage = self.throttled(stream, stream.pressure - fall)
        passage.status[np.isnan(fall)] = LineStatus.NO_VALUE
        passage.refused[np.isnan(fall)] = stream.points()[np.isnan(fall)]
        return jump.require_subsonic(self.section, passage) if kind == "contraction" else passage

    def _flow(self, case: Indices, points: Array) -> Flow:
        """Cases of one kind, as its models take them."""
        conditions, states = self.section.conditions, self.upstream.states(case, points)
        keys = [(id(self.upstream.segments[i]), id(self.section.segments[i])) for i in case]
        fittings = {key: self._fitting(i) for key, i in dict(zip(keys, case, strict=True)).items()}
        narrow = np.minimum(self.upstream.area, self.section.area)
        return Flow(
            states.fluid,
            StackedGeometry.of([fittings[key] for key in keys]),
            conditions.mass_flow[case] / pick(narrow, case),
            states.quality,
            gravity=pick(conditions.gravity, case),
            pattern=conditions.correlations.line.pattern,
        )

    def _fitting(self, case: int) -> Fitting:
        """Where the number of channels changes, each meets its share of the wide side."""
        ends = [each.channels[case] for each in (self.upstream, self.section)]
        counts = [each.segments[case].channels for each in (self.upstream, self.section)]
        if counts[0] != counts[1]:
            wide = int(self.kinds[case] == "expansion")
            ends[wide] = Circular(sqrt(4 / pi * ends[wide].area * counts[wide] / counts[1 - wide]))
        return cross_sections.fitting(*ends)

    def samples(self, rows: Indices, before: Stream, passage: Passage) -> Iterator[LossSample]:
        for kind in ("expansion", "contraction"):
            if len(chosen := rows[self.kinds[rows] == kind]):
                flow, fall = self._flow(chosen, before.take(chosen).points()), passage.drop[chosen]
                yield LossSample(flow, self.model(kind), chosen, fall.sum(1), np.ones(len(chosen)))

    def why_not(self, case: Indices, point: Array) -> str | None:
        kind, said = self.name(case[0]), super().why_not(case, point)
        if said or not self.model(kind):
            return said
        flow = self._flow(case, point)
        return self.section.conditions.correlations.why_not(kind, self.model(kind), flow)
