"""Cases of one line, as a list of elements. The cases differ in their numbers only."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from dpdz._files import StrPath
from dpdz._lines.description.layout import Layout
from dpdz._lines.description.losses import Loss
from dpdz._lines.description.segment import Segment
from dpdz._lines.elements.base import Element, PartModel
from dpdz._lines.elements.correlations import Correlations, column, per_case
from dpdz._lines.elements.delayed_flashing import DelayedFlashing, ThroatEnd, delays_of
from dpdz._lines.elements.joint import Entry, Joint, Outlet, SonicOutlet
from dpdz._lines.elements.local_loss import Exit, FixedLoss, SpentLoss
from dpdz._lines.elements.model_choice import ModelChoice
from dpdz._lines.elements.pipe import Pipe, Taper
from dpdz._lines.elements.section import CrossSection, SharedConditions
from dpdz._lines.elements.subcooled_boiling import Excess, SubcooledVapour
from dpdz._lines.elements.throat import Orifice, Throat
from dpdz._lines.fluids.choice import fluid_of, with_mass_flows
from dpdz._lines.solver.integration import Guess
from dpdz._lines.solver.march import Solution, march
from dpdz._lines.solver.states import Stream
from dpdz._recommend.evidence import Evidence, chosen
from dpdz._recommend.registry import Registry
from dpdz_core import Array, InputError
from dpdz_core.losses import LocalLoss

CHUNK = 500
"""Cases in one batch: enough to hide the cost of a call, and few enough to bound the memory."""

Guesses: TypeAlias = Mapping[int, Guess]
"""The meshes that are known of one case, by the index of the segment."""


class SolverSettings(NamedTuple):
    """The arguments of ``Line.solve``."""

    tolerance: float
    evidence: Evidence | None
    registry: Registry

    @classmethod
    def checked(
        cls, tolerance: float, evidence: Evidence | StrPath | None, registry: Registry
    ) -> "SolverSettings":
        """Load the evidence now, so that a fault in it is never mistaken for a stop of the flow."""
        if not 1e-10 <= tolerance <= 1e-2:
            raise InputError(f"tolerance must be between 1e-10 and 0.01, got {tolerance}.")
        return cls(tolerance, chosen(evidence), registry)

    def loosened(self, tolerance: float) -> "SolverSettings":
        """The same with a tolerance that is no finer than this."""
        return self._replace(tolerance=max(tolerance, self.tolerance))


def _departs(line: Layout) -> bool:
    """Whether a line may leave equilibrium. By default, one that names a void model does not."""
    in_equilibrium = bool(line.void) if line.equilibrium is None else line.equilibrium
    return isinstance(line.fluid, str) and not in_equilibrium


def _places(losses: Sequence[Loss]) -> tuple[str, ...]:
    return tuple(each.place for each in losses)


def _form(segments: Sequence[Segment]) -> tuple[object, ...]:
    return tuple((each.length > 0, _places(each.losses())) for each in segments)


def alike(lines: Mapping[int, Layout]) -> Iterator[list[int]]:
    """The keys of some cases, in chunks within which each has the elements that it has alone.

    A search needs that, as it notes the element that chokes in one batch for use in another.
    """
    groups: dict[object, list[int]] = {}
    forms = per_case((each.segments for each in lines.values()), _form)
    for key, form in zip(lines, forms, strict=True):
        groups.setdefault(form, []).append(key)
    for keys in groups.values():
        yield from (keys[start : start + CHUNK] for start in range(0, len(keys), CHUNK))


class Batch:
    """Lines that are ready to be solved together.

    Each may have its own ``tolerance`` and ``bias`` (see ``SharedConditions``) and ``guesses``.
    """

    def __init__(
        self,
        lines: Sequence[Layout],
        settings: SolverSettings,
        tolerance: Sequence[float] | None = None,
        bias: Sequence[float] | None = None,
        guesses: Sequence[Guesses] | None = None,
    ) -> None:
        self.correlations = Correlations(lines, settings.evidence, settings.registry)
        self.fluid = fluid_of(lines, settings.registry)
        self.lines, self.settings = with_mass_flows(lines, self.fluid), settings
        self.conditions = SharedConditions(
            self.fluid,
            self.correlations,
            self.fluid.mass_flow,
            column(each.gravity for each in lines),
            np.array(tolerance or [settings.tolerance] * len(lines)),
            np.array(bias or [0.0] * len(lines)),
            any(each.is_heated for each in lines),
            ModelChoice(lines[0], settings.registry),
        )
        self._guesses: list[dict[int, Guess]] = [{} for _ in lines[0].segments]
        for case, own in enumerate(guesses or ()):
            for index, guess in own.items():
                self._guesses[index][case] = guess
        self.lengths = np.array([[each.length for each in line.segments] for line in lines])
        self.starts = np.cumsum(np.pad(self.lengths, ((0, 0), (1, 0))), axis=1)
        self.elements: list[Element] = []
        self.departs = _departs(lines[0])
        self._end: CrossSection
        self._excess: Excess | None = None  # of subcooled boiling, behind the elements so far
        delays = (
            delays_of([each.segments for each in lines], self.conditions) if self.departs else {}
        )
        for index, segments in enumerate(zip(*(each.segments for each in lines), strict=True)):
            for element in self._elements(index, segments, delays.get(index)):
                self.elements.append(element)
        if index in delays and not delays[index].is_last.any():  # behind a diffuser, it has flashed
            self._end = self._end.departing(self._excess)
        self.elements += [kind(self._end, index, (1.0, 1.0)) for kind in (Outlet, SonicOutlet)]

    def _elements(
        self, index: int, segments: Sequence[Segment], delay: DelayedFlashing | None
    ) -> Iterator[Element]:
        start = along = end = CrossSection(self.conditions, segments, 0, 0)
        if (tapers := segments[0].outlet_diameter is not None) or segments[0].heat_profile:
            along, end = (CrossSection(self.conditions, segments, at, 1) for at in (0, 1))
            along.heat = end.heat = start.heat
        has_length, boiling = self.lengths[:, index].any(), None
        start = start.departing(self._excess, delay)
        if self.departs and has_length and (self._excess or any(s.is_heated for s in segments)):
            boiling = SubcooledVapour(self._excess or Excess.none(len(segments)))
            self._excess = boiling.behind
        along, end = along.departing(boiling, delay), end.departing(self._excess, delay)
        yield Joint(self._end, start, index) if index else Entry(start, index, (0.0, 0.0))
        self._end = end
        listed = per_case(segments, Segment.losses)
        if len({*map(_places, listed)}) > 1:
            listed = per_case(segments, lambda each: each.losses(padded=True))
        losses = list(zip(*listed, strict=True))
        spread = [each for each in losses if each[0].place == "along" and has_length]
        for each in losses:
            if each[0].place == "start":
                yield self._loss(each, start, index, 0.0)
        if has_length:
            parts = [PartModel(along, each) for each in spread]
            yield (Taper if tapers else Pipe)(along, index, parts, boiling, self._guesses[index])
        for each in losses[len(spread) + sum(each[0].place == "start" for each in losses) :]:
            yield self._loss(each, end, index, 1.0)
        if self.departs:  # in every segment, so that an element's index is the same in any batch
            yield ThroatEnd(end, index, delay or DelayedFlashing(len(segments), None))

    def _loss(
        self, losses: Sequence[Loss], section: CrossSection, index: int, place: float
    ) -> Element:
        if losses[0].pressure_drop is not None:
            return FixedLoss(section, losses, index, place)
        if losses[0].is_exit:
            first, k = self.elements[0].section, losses[0].part.numbers["k"]
            heads = per_case(first.channels, lambda each: LocalLoss(each, k))
            part = PartModel(first, [losses[0]._replace(part=each) for each in heads])
            return Exit(part, section, index)
        part, factors = PartModel(section, losses), [each.throat for each in losses if each.throat]
        if factors and self.fluid.can_choke:
            is_delayed = self.departs and losses[0].label == "orifice"
            return (Orifice if is_delayed else Throat)(part, factors, index, place)
        return SpentLoss(part, index, place)

    def inlet(self) -> Stream:
        """A row for each case. The first element finds its momentum and kinetic energy."""
        case, unknown = np.arange(len(self.lines)), np.zeros((3, len(self.lines)))
        return Stream(case, self.fluid.inlet_pressure, self.fluid.inlet_enthalpy, *unknown)

    def solve(self, releases: Mapping[int, Array] | None = None) -> Solution:
        """Follow each case as far as it goes. ``releases`` are as for ``march``."""
        return march(self.elements, self.inlet(), releases)

    def guesses(self, case: int) -> Guesses:
        """The meshes with which a case was solved."""
        return {index: each[case] for index, each in enumerate(self._guesses) if case in each}

    def depth(self, case: int, element: int, share: float) -> float:
        """How far into its segment lies a share of an element, m."""
        (start, end), segment = self.elements[element].span, self.elements[element].segment
        return float(self.lengths[case, segment] * (start + share * (end - start)))

    def position(self, case: int, element: int, share: float) -> float:
        """The same from the line's inlet."""
        start = self.starts[case, self.elements[element].segment]
        return float(start) + self.depth(case, element, share)

    def drops(self, solution: Solution) -> Array:
        """The falls in pressure by segment, case and part, Pa."""
        return self._by_segment([each.drop for each in solution.passages])

    def _by_segment(self, values: Sequence[Array]) -> Array:
        firsts = np.flatnonzero(np.diff([each.segment for each in self.elements], prepend=-1))
        return np.add.reduceat(np.array(values), firsts)

    def heats(self, solution: Solution) -> Array:
        """A row for each segment, of the heat into each case, W."""
        return (
            self._by_segment([each.heat for each in solution.passages]) * self.conditions.mass_flow
        )
