"""What all elements share."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from dpdz._lines.description.losses import Loss
from dpdz._lines.elements.correlations import StackedGeometry, column, pick
from dpdz._lines.elements.section import CrossSection
from dpdz._lines.fluids.base import LocalStates
from dpdz._lines.solver import jump
from dpdz._lines.solver.states import FITTINGS, POSITION, LineStatus, Passage, Stream
from dpdz_core import Array, Flow
from dpdz_core.arrays import Indices
from dpdz_core.model import DEFAULT_FRICTION_LAW

_CAUSES = {
    LineStatus.CHOKED: "the flow is choked: it reaches the speed of sound",
    LineStatus.NO_PRESSURE: "the pressure runs out",
    LineStatus.NO_SOLUTION: "the integration does not converge",
}
_TURBULENT = 4000.0  # the Reynolds number below which a fitting's k no longer changes
_LEAST_SHARE = 0.05  # of a loss, that a bias leaves


class LossSample(NamedTuple):
    """A part's flow at some points of some rows, from which its interval and its range are judged.

    ``own`` is the line's value there in Pa, and ``weight`` is how often it counts in the drop.
    """

    flow: Flow
    model: str | None
    rows: Indices
    own: Array
    weight: Array


class PartModel:
    """The same local loss of every case, with the model that gives its fall in pressure."""

    def __init__(self, section: CrossSection, losses: Sequence[Loss]) -> None:
        self.section, self.label = section, losses[0].label
        self.geometry = StackedGeometry.of([each.part for each in losses])
        self.number = column(each.number for each in losses)
        self._is_length = losses[0].is_length
        self.model = section.conditions.correlations.model_for(losses[0].part)

    def flow(self, case: Indices, position: Array, states: LocalStates) -> Flow:
        """The states as the part's models take them."""
        conditions = self.section.conditions
        flow_in = partial(
            Flow,
            states.fluid,
            mass_flux=self.section.mass_flux(case, position),
            quality=states.quality,
            gravity=pick(conditions.gravity, case),
            pattern=conditions.correlations.line.pattern,
        )
        flow = flow_in(self.geometry.take(case))
        if self._is_length:  # the no-slip mixture's Darcy factor turns a length in bores into a k
            view, law = flow.view(), conditions.correlations.registry.model(DEFAULT_FRICTION_LAW)
            darcy = law.formula(view.duct(np.maximum(view.re_l + view.re_g, _TURBULENT)))
            return flow_in(self.geometry.take(case, {"k": darcy}))
        return flow

    def _value(self, flow: Flow) -> Array:
        return self.section.conditions.correlations.value(self.geometry.quantity, self.model, flow)

    def fall(self, case: Indices, position: Array, states: LocalStates) -> Array:
        """What all of these parts would take if they were in this state throughout, Pa."""
        bias = self.section.conditions.bias[case] * (abs(states.quality - 0.5) < 0.5)
        value = self._value(self.flow(case, position, states))
        return value * pick(self.number, case) * np.maximum(1 + bias, _LEAST_SHARE)

    def sample(self, rows: Indices, points: Array, share: Array | None, fall: Array) -> LossSample:
        """The part at points that each stand for a ``share`` of it, or else for a ``fall``."""
        flow = self.flow(rows, points[:, POSITION], self.section.states(rows, points))
        own = self._value(flow)
        weight = np.nan_to_num(fall / own) if share is None else share * pick(self.number, rows)
        return LossSample(flow, self.model, rows, own, weight)

    def why_not(self, case: Indices, point: Array) -> str | None:
        """Why the model has no value at one point; None if it has."""
        flow = self.flow(case, point[:, POSITION], self.section.states(case, point))
        return self.section.conditions.correlations.why_not(
            self.geometry.quantity, self.model, flow
        )


class Element(ABC):
    """One step of every case of a line.

    Attributes:
        section: Where the flow is when it leaves.
        segment: The index of the segment that the element belongs to.
        span: Where it starts and ends, as shares of that segment's length.
        label: What messages call it; nothing for a plain length of pipe.
        parts: The local losses within it.
        is_idle: Whether it mostly changes nothing, and then has no point in a profile.
        can_release: Whether the pressure may fall freely here, behind a choke.
    """

    label = ""
    parts: Sequence[PartModel] = ()
    is_idle = can_release = False

    def __init__(self, section: CrossSection, segment: int, span: tuple[float, float]) -> None:
        self.section, self.segment, self.span = section, segment, span

    @abstractmethod
    def carry(self, stream: Stream) -> Passage:
        """Take each row of a stream through the element."""

    def release(self, stream: Stream, pressure: Array) -> Passage:
        """The same behind a choke, where the pressure is what the rest of the line needs."""
        return jump.require_subsonic(self.section, self.throttled(stream, pressure))

    def throttled(self, stream: Stream, pressure: Array, part: int = FITTINGS) -> Passage:
        """The stream at other pressures with the same energy, and the fall counted as a part."""
        near = stream._replace(pressure=pressure).points()
        passage = jump.at_pressure(self.section, stream.case, stream.energy, near)
        passage.book(part, stream.pressure - pressure)
        stops = passage.status != LineStatus.OK
        passage.end.pressure[stops] = stream.pressure[stops]
        return passage

    def samples(self, rows: Indices, before: Stream, passage: Passage) -> Iterator[LossSample]:
        """The local losses in some rows of a solution, in which each row is its own case."""
        for part in self.parts:
            yield part.sample(
                rows, before.take(rows).points(), None, passage.drop[rows].sum(axis=1)
            )

    def name(self, case: int) -> str:
        """What messages call the element in one case."""
        return self.label

    def cause(self, passage: Passage, row: int) -> str:
        """In words, why a row stops here."""
        status, case = LineStatus(passage.status[row]), passage.end.case[[row]]
        return (
            _CAUSES.get(status) or self.why_not(case, passage.refused[[row]]) or "it has no value"
        )

    def why_not(self, case: Indices, point: Array) -> str | None:
        """Why the fluid or a model has no value at one point."""
        reasons = (each.why_not(case, point) for each in self.parts)
        return self.section.why_not(case, point) or next(filter(None, reasons), None)
