"""The states along solved cases, as flat arrays, so that each model is called once for them all."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from dpdz._lines.batch import Batch
from dpdz._lines.elements.base import LossSample
from dpdz._lines.elements.correlations import joined
from dpdz._lines.results.records import Profile
from dpdz._lines.solver.collocation import divided
from dpdz._lines.solver.march import Solution
from dpdz._lines.solver.states import ENTHALPY, POSITION, PRESSURE
from dpdz._recommend.estimate import Estimate
from dpdz_core import Array, Flow
from dpdz_core.arrays import Indices, Mask

Scalar = TypeVar("Scalar", bound=np.generic)

DRAWN = 100
"""Points along a segment that are enough to draw it, and to place the ends of a range."""


class LineSamples:
    """Points along some cases that reach their outlets, sorted by case and then along the line.

    There is one behind each element, and along a pipe the solver's own nodes, or at least
    ``density`` of them. With ``ends_only`` there are just the inlet and the outlet.

    Attributes:
        case: The case of each point.
        segment: The index of its segment.
        position: Its distance from the inlet, m.
        length: The length that it stands for, m.
    """

    @np.errstate(all="ignore")
    def __init__(
        self,
        batch: Batch,
        solution: Solution,
        cases: Sequence[int] | Indices,
        density: int = 0,
        *,
        ends_only: bool = False,
    ) -> None:
        self.batch, self.solution, self.cases = batch, solution, np.array(cases, np.intp)
        flows, columns = [], []
        for index in (0, len(batch.elements) - 1) if ends_only else range(len(batch.elements)):
            case, points = self._points(index, density, ends_only)
            if not len(case):
                continue
            element, share = batch.elements[index], points[:, POSITION]
            section, (start, end), segment = element.section, element.span, element.segment
            states = section.states(case, points)
            flows.append(section.flow(case, share, states))
            depth = batch.lengths[case, segment] * (start + share * (end - start))
            position = batch.starts[case, segment] + depth
            state = points[:, PRESSURE], points[:, ENTHALPY], states.equilibrium, states.temperature
            columns.append(
                (case, np.full(len(case), segment), position, states.unclipped_quality, *state)
            )
        flat = [np.concatenate(each) for each in zip(*columns, strict=True)]
        order = np.argsort(flat[0], kind="stable")
        self.case, self.segment, self.position, self.unclipped_quality, *of_state = (
            each[order] for each in flat
        )
        self.pressure, self.enthalpy, self.equilibrium, self.temperature = of_state
        rank = np.argsort(order)
        self.flows = [(rank[places], flow) for places, flow in joined(flows)]
        gaps = np.where(np.diff(self.case) == 0, np.diff(self.position), 0.0)
        self.length = (np.append(gaps, 0) + np.append(0, gaps)) / 2
        self.quality = np.clip(self.unclipped_quality, 0.0, 1.0)
        self.two_phase: Mask = (self.quality > 0) & (self.quality < 1)
        self.in_a_length: Mask = batch.lengths[self.case, self.segment] > 0

    def _points(self, index: int, density: int, ends_only: bool) -> tuple[Indices, Array]:
        passage, element = self.solution.passages[index], self.batch.elements[index]
        case = self.cases
        if element.is_idle and not ends_only:
            case = case[passage.drop[case].any(axis=1)]
        ends = passage.end.take(case).points(float(element.span[0] < element.span[1]))
        if not passage.path:
            return case, ends
        panels, owner = passage.path_of(case)
        widths = panels[:, -1, POSITION] - panels[:, 0, POSITION]
        pieces = np.ceil(widths * density / 3).clip(1).astype(int)
        nodes = divided(panels, pieces)[:, 1:]
        points, owner = nodes.reshape(-1, 3), np.repeat(owner, pieces * nodes.shape[1])
        # Within a fold the path runs back a little. Only what lies beyond all before it is kept.
        share = points[:, POSITION]
        furthest = np.maximum.accumulate(owner + 1j * share).imag
        before = np.where(np.diff(owner, prepend=-1) > 0, 0.0, np.roll(furthest, 1))
        kept = (share > before + 1e-12) & (share < 1 - 1e-9)
        return np.append(owner[kept], case), np.concatenate([points[kept], ends])

    @np.errstate(all="ignore")
    def over(self, function: Callable[[Indices, Flow], NDArray[Scalar]]) -> NDArray[Scalar]:
        """A function of the cases and the flow, at every point. Its last axis is the points'."""
        places = np.concatenate([each for each, _ in self.flows])
        found = [function(self.case[each], flow) for each, flow in self.flows]
        return np.concatenate(found, axis=-1)[..., np.argsort(places)]

    def integral(self, values: Array | Mask) -> Array:
        """For each case of the batch, the integral along its line."""
        return np.bincount(self.case, values * self.length, len(self.batch.lines)).astype(float)

    @cached_property
    def estimates(self) -> list[tuple[Indices, Flow, dict[str, Estimate]]]:
        """The recommended friction, void and total, for each of the flows that has two phases."""
        counts = self.two_phase & self.in_a_length
        return [
            (places, flow, self.batch.correlations.estimates(flow))
            for places, flow in self.flows
            if counts[places].any()
        ]

    @cached_property
    def losses(self) -> list[tuple[int, LossSample]]:
        """The local losses and changes of section, each with the index of its element."""
        before, passages = self.solution.before, self.solution.passages
        return [
            (index, sample)
            for index, element in enumerate(self.batch.elements)
            for sample in element.samples(self.cases, before(index), passages[index])
        ]

    @cached_property
    def profile(self) -> Profile:
        """All the points."""
        fluid, correlations, quality = self.batch.fluid, self.batch.correlations, self.equilibrium
        bubble, dew = fluid.boiling_range(self.pressure)
        return Profile(
            position=self.position,
            pressure=self.pressure,
            quality=self.quality,
            equilibrium_quality=np.where(np.isinf(quality), np.nan, quality),
            void_fraction=self.over(lambda _, flow: correlations.void(flow)),
            temperature=self.temperature,
            enthalpy=self.enthalpy if fluid.has_enthalpy else np.nan * self.enthalpy,
            velocity=self.over(lambda _, flow: flow.view().mass_flux * flow.view().v_h),
            saturation_temperature=bubble,
            subcooling=np.maximum(bubble - self.temperature, 0.0) * (quality < 0),
            superheat=np.maximum(self.temperature - dew, 0.0) * (quality > 1),
            pattern=self.over(lambda _, flow: correlations.pattern(flow)),
        )
