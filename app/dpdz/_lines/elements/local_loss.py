"""Fittings, bends and a plugin's parts, which have no known throat; the exit; and a fixed loss."""

from collections.abc import Iterator, Sequence

import numpy as np

from dpdz._lines.description.losses import Loss
from dpdz._lines.elements.base import Element, LossSample, PartModel
from dpdz._lines.elements.correlations import column, pick
from dpdz._lines.elements.section import CrossSection
from dpdz._lines.solver.integration import integrate
from dpdz._lines.solver.states import FITTINGS, FRICTION, POSITION, TAPER, Passage, Stream, Terms
from dpdz_core import Array
from dpdz_core.arrays import Indices


class SpentLoss(Element):
    """A loss that is spent bit by bit, each bit at the state that the flow has reached.

    As with wall friction, a gas expands and a liquid flashes within it, and it chokes where the
    pipe itself would.
    """

    def __init__(self, part: PartModel, segment: int, place: float) -> None:
        super().__init__(part.section, segment, (place, place))
        self.parts, self.label = [part], part.label

    def terms(self, case: Indices, points: Array) -> Terms:
        """M, K, the quality and the loss. No heat enters."""
        section, position = self.section, points[:, POSITION]
        states = section.states(case, points)
        flow = section.flow(case, position, states)
        values = section.stored(states, flow, section.conditions.correlations.void(flow))
        values[:, FITTINGS] = self.parts[0].fall(case, position, states)
        return section.checked(values, points, states, flow)

    def carry(self, stream: Stream) -> Passage:
        passage = integrate(self.section, self.terms, stream, np.zeros((len(stream.case), 2)), 1)
        passage.book(FITTINGS, passage.drop[:, TAPER - FRICTION])  # with the expansion in it
        passage.drop[:, TAPER - FRICTION], passage.path = 0.0, None
        return passage


class Exit(Element):
    """The velocity head that the flow gained from rest at the line's inlet, and never regains.

    What it gains later, as by boiling, is paid for where that happens. So the ``part`` lies in the
    first segment's section, and is evaluated at the inlet's state.
    """

    label = "exit"

    def __init__(self, part: PartModel, section: CrossSection, segment: int) -> None:
        super().__init__(section, segment, (1.0, 1.0))
        self.parts = [part]

    def carry(self, stream: Stream) -> Passage:
        states = self.section.conditions.fluid.at_inlet(stream.case)
        head = self.parts[0].fall(stream.case, np.zeros(len(stream.case)), states)
        return self.throttled(stream, stream.pressure - head)

    def samples(self, rows: Indices, before: Stream, passage: Passage) -> Iterator[LossSample]:
        fluid = self.section.conditions.fluid
        inlet = before._replace(pressure=fluid.inlet_pressure, enthalpy=fluid.inlet_enthalpy)
        return super().samples(rows, inlet, passage)


class FixedLoss(Element):
    """A fall in pressure that is the same at any flow, as from a catalogue."""

    def __init__(
        self, section: CrossSection, losses: Sequence[Loss], segment: int, place: float
    ) -> None:
        super().__init__(section, segment, (place, place))
        self.label, self._drop = losses[0].label, column(each.pressure_drop for each in losses)

    def carry(self, stream: Stream) -> Passage:
        return self.release(stream, stream.pressure - pick(self._drop, stream.case))
