"""Find every value of an unknown at which a line meets its outlet's pressure, or just chokes.

The cost of solving is per batch and hardly per case. So a search starts with a rough scan of the
unknown's whole range, and then tries several values in each bracket at once. Each pass closes in by
about a hundredfold. SciPy's root finders try one value at a time, and cannot use one that stops.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import asinh, inf, isfinite, isnan, nan, sinh
from typing import NamedTuple

import numpy as np

from dpdz._lines.solver.states import LineStatus

ROUGH = 3e-3
"""The tolerance of the trials that only show the way."""

_SCANNED = 45  # values; over nine decades of flow they are a factor of 1.6 apart
_MAX_PASSES = 16
_PRECISION = 10  # times the tolerance of the trials, which is their noise
_COARSEST = 1e-3  # the most noise that is assumed, so that a choked flow is always within 1 %
_CLOSE = 0.02  # of the drop, and well above the error of a rough trial
_SAME = 30  # times that noise, within which solutions are the same
_NARROW = 0.02  # the width of a gap in which nothing more is looked for
_NEAR_MISS, _NEAR_MISS_WIDTH = 0.25, 0.2  # of the drop; so wide a gap may then hide two solutions
_ORDER = 4  # trials in one interpolation
_ALIKE = 0.1  # the distance within which one trial's mesh serves the next
_AROUND = np.array([-2, -0.3, 0.3, 2])  # trials around a prediction, in units of its error


class Axis(NamedTuple):
    """The range of an unknown. A search moves along asinh(value/scale), which is logarithmic
    above the scale and linear below it. ``sign`` is 1 if a higher value asks more of the line, -1
    if it asks less, and 0 if that is not known. A ``usual`` part of the range is scanned first, and
    the rest only if that has no solution."""

    low: float
    high: float
    scale: float
    sign: int
    usual: tuple[float, float] | None = None

    def place(self, value: float) -> float:
        """Where a value lies on the axis."""
        return asinh(value / self.scale)

    def value(self, place: float) -> float:
        """The value at a place, within the range."""
        return min(max(self.scale * sinh(place), self.low), self.high)


class Trial(NamedTuple):
    """The line at one value of the unknown.

    ``shortfall`` is how far the outlet is below the wanted pressure and ``size`` is the size of
    the drop, both in Pa. If the flow stops, ``shortfall`` is NaN, and the last four fields
    say where and by how much. ``pressure`` is that at the outlet, or at the stop.
    """

    value: float
    is_rough: bool
    status: LineStatus
    shortfall: float = nan
    size: float = nan
    pressure: float = nan
    element: int = -1
    reached: float = nan
    is_in_throat: bool = False
    overload: float = nan

    @property
    def passes(self) -> bool:
        """Whether the flow reaches the outlet."""
        return self.status == LineStatus.OK

    @property
    def is_close(self) -> bool:
        """Whether it misses by so little that a rough trial may be on the wrong side."""
        return abs(self.shortfall) < _CLOSE * self.size


class Wanted(NamedTuple):
    """A value that a search wants tried, and the nearest one that it has tried, if any is near."""

    search: int
    value: float
    is_rough: bool
    like: float


class Root(NamedTuple):
    """A solution. ``near`` is the closest trial that passes, and ``far`` the one across from it."""

    value: float
    is_stable: bool
    near: Trial
    far: Trial

    @property
    def is_choked(self) -> bool:
        """Whether it is the value at which the flow just chokes."""
        return not self.far.passes


class Search:
    """The search along one axis for one ``pressure`` at the outlet.

    That for a flow also looks between trials that only come near the pressure, and prefers a
    stable solution.
    """

    def __init__(
        self, axis: Axis, pressure: float, tolerance: float, *, is_flow: bool = False
    ) -> None:
        self.axis, self.pressure, self.tolerance = axis, pressure, tolerance
        self._is_flow, self._is_whole = is_flow, axis.usual is None
        self._noise = min(_PRECISION * tolerance, _COARSEST)
        self._tried: dict[float, Trial] = {}
        self.trials: list[Trial] = []
        self.roots: list[Root] = []

    def add(self, trial: Trial) -> None:
        """Take in a trial that was wanted."""
        self._tried[trial.value] = trial

    def wanted(self) -> dict[float, bool]:
        """The values to try next, and whether roughly. ``roots`` then has what is found so far."""
        self.trials = sorted(self._tried.values())
        if not self.trials:
            return self._scan(self.axis.usual)
        self.roots, wanted, brackets = [], {}, list(self._brackets())
        # A flow that chokes below the outlet's pressure and then regains it, as vapour may in a
        # condenser, counts only if no other stable flow meets that pressure.
        others = [(n, far) for n, far in brackets if far.passes or far.pressure >= self.pressure]
        if self._is_flow and any(near.value < far.value for near, far in others):
            brackets = others
        if not (brackets or self._is_whole):
            self._is_whole, wanted = True, self._scan(None)
        for left, right in self._gaps(is_bracketed=bool(brackets)):
            wanted |= self._between(left, right, 3, is_rough=True)
        if self.tolerance < ROUGH:
            wanted |= {each.value: False for each in self.trials if each.is_close}
        for near, far in sorted(brackets, key=lambda each: self._width(*each)):
            # Within the noise of the trials, one solution can look like several.
            if all(self._width(near, each.near) > _SAME * self._noise for each in self.roots):
                wanted |= self._narrow(near, far)
        self.roots.sort()
        return {
            value: is_rough
            for value, is_rough in wanted.items()
            if value not in self._tried or self._tried[value].is_rough > is_rough
        }

    def nearest(self, value: float) -> float:
        """The nearest value that has been tried, or NaN if it is too far off to be like this."""
        place = self.axis.place
        distances = ((abs(place(each) - place(value)), each) for each in self._tried)
        distance, nearest = min(distances, default=(inf, nan))
        return nearest if distance < _ALIKE else nan

    def best_root(self) -> Root | None:
        """The highest stable flow, or else the highest flow; of another unknown, the least."""
        if self._is_flow:
            return max(self.roots, key=lambda each: (each.is_stable, each.value), default=None)
        return min(self.roots, key=lambda each: abs(each.value), default=None)

    def _scan(self, part: tuple[float, float] | None) -> dict[float, bool]:
        low, high = map(self.axis.place, part or (self.axis.low, self.axis.high))
        whole = self.axis.place(self.axis.high) - self.axis.place(self.axis.low)
        places = np.linspace(low, high, max(round(_SCANNED * (high - low) / whole), _SCANNED // 3))
        return dict.fromkeys(map(self.axis.value, places.tolist()), True)

    def _width(self, one: Trial, other: Trial) -> float:
        return abs(self.axis.place(one.value) - self.axis.place(other.value))

    def _between(
        self, one: Trial, other: Trial, count: int, *, is_rough: bool
    ) -> dict[float, bool]:
        places = np.linspace(self.axis.place(one.value), self.axis.place(other.value), count + 2)
        is_rough &= not (one.is_close and other.is_close)
        return dict.fromkeys(map(self.axis.value, places[1:-1].tolist()), is_rough)

    def _brackets(self) -> Iterator[tuple[Trial, Trial]]:
        """Neighbours with a solution between them. The first passes with pressure to spare."""
        for pair in pairwise(self.trials):
            for near, far in (pair, pair[::-1]):
                is_heavier = self.axis.sign * (far.value - near.value) >= 0
                if near.shortfall <= 0 and (
                    far.shortfall > 0 or (far.status.is_overload and is_heavier)
                ):
                    yield near, far

    def _gaps(self, *, is_bracketed: bool) -> Iterator[tuple[Trial, Trial]]:
        """Neighbours between which a solution, or the nearest miss, may hide."""
        misses = [abs(each.shortfall) for each in self.trials]
        nearest = min((each for each in misses if not isnan(each)), default=None)
        padded = [nan, *misses, nan]
        for index, (left, right) in enumerate(pairwise(self.trials)):
            width, (before, one, other, after) = self._width(left, right), padded[index : index + 4]
            if width < _NARROW or left.shortfall * right.shortfall < 0:
                continue
            if nearest is None:  # where too little gives way to too much, some value may pass
                is_open = left.status != right.status
            elif left.passes and right.passes:
                dips = ((before, one, other), (one, other, after))
                is_open = any(
                    miss < min(a, b) and miss < max(a, b) - miss for a, miss, b in dips if a + b > 0
                )
                is_near = min(one, other) < _NEAR_MISS * min(left.size, right.size)
                is_open |= self._is_flow and is_near and width > _NEAR_MISS_WIDTH
            else:  # at the end of what passes, the miss may be heading for 0
                inner, miss = (before, one) if left.passes else (after, other)
                is_open = miss < 2 * (inner - miss) or (isnan(inner) and not isnan(miss))
                near, far = (left, right) if left.passes else (right, left)
                if near.shortfall <= 0 and far.status.is_overload:  # a bracket, unless at less load
                    is_open = self.axis.sign * (far.value - near.value) < 0
            if is_open or (not is_bracketed and nearest in (one, other)):
                yield left, right

    def _narrow(self, near: Trial, far: Trial) -> dict[float, bool]:
        """The next values to try in a bracket. If it needs none, its solution joins ``roots``."""
        width, place, noise = self._width(near, far), self.axis.place, self._noise
        low, high = sorted((place(near.value), place(far.value)))
        is_stable = self.axis.sign * (far.value - near.value) >= 0
        is_fine = not (near.is_rough or far.is_rough) or self.tolerance >= ROUGH
        # A drop grows as a power of the unknown. Over its square root, the shortfall is straighter.
        misses = {each: each.shortfall / each.size**0.5 for each in self.trials}
        root, error = self._zero(misses, low, high)
        if far.passes:
            best, other = sorted((near, far), key=lambda each: abs(each.shortfall))
            finest, slope = noise / _PRECISION, (far.shortfall - near.shortfall) / width
            is_met = low <= root <= high and error * slope <= noise * near.size / 3
            if is_fine and (is_met or width < finest or abs(best.shortfall) < finest * best.size):
                value = self.axis.value(root) if is_met else best.value
                self.roots.append(Root(value, is_stable, best, other))
                return {}
        else:
            # A flow that stops below the wanted pressure must have passed through it.
            finest = 2 * noise if far.pressure > self.pressure else noise / 100
            if is_fine and width < finest * (_PRECISION / 2 if far.overload < noise else 1):
                if far.status == LineStatus.CHOKED:
                    self.roots.append(Root(near.value, is_stable, near, far))
                return {}
            stops = {each: each.overload for each in self.trials if each.element == far.element}
            edge, edge_error = self._zero(stops, low, high)
            comes_first = abs(root - place(near.value)) < abs(edge - place(near.value))
            if low < edge < high and not (low < root < high and comes_first):
                root, error = edge, edge_error
        is_lost, is_wide = not (low < root < high and error < width / 4), width > _NEAR_MISS_WIDTH
        count = 7 if is_lost else 1 + int(width / _NEAR_MISS_WIDTH)
        wanted = self._between(near, far, count, is_rough=is_wide and not is_lost)
        wanted |= {each.value: False for each in (near, far) if each.is_rough and not is_wide}
        places = (root + _AROUND * max(min(error, width / 4), finest)).tolist()
        return wanted | {self.axis.value(each): False for each in places if low < each < high}

    def _zero(self, measures: dict[Trial, float], low: float, high: float) -> tuple[float, float]:
        """The place at which a measure is 0, by Neville's inverse interpolation, and its error.

        It takes the trials nearest to a bracket over which the measure keeps its direction.
        """
        known = [
            (self.axis.place(k.value), v, k.is_rough) for k, v in measures.items() if isfinite(v)
        ]
        known.sort(key=lambda each: abs(2 * each[0] - low - high))
        if sum(not is_rough for *_, is_rough in known[:_ORDER]) >= _ORDER - 1:
            known = [each for each in known if not each[-1]]
        chosen: list[tuple[float, float, bool]] = []
        for each in known[:_ORDER]:
            steps = [after[1] - before[1] for before, after in pairwise(sorted([*chosen, each]))]
            if all(step > 0 for step in steps) or all(step < 0 for step in steps):
                chosen.append(each)
        if len(chosen) < 2:
            return nan, inf
        table, values, are_rough = map(list, zip(*chosen, strict=True))
        estimates = [table[0]]
        for order in range(1, len(table)):
            ends = zip(values, values[order:], table, table[1:], strict=False)
            table = [
                (last * one - first * other) / (last - first) for first, last, one, other in ends
            ]
            estimates.append(table[0])
        # Far trials can spoil a high order, so take the one that changes the estimate least.
        error, place = min((abs(new - old), new) for old, new in pairwise(estimates))
        return place, max(error, ROUGH * (any(are_rough) and self.tolerance < ROUGH))


def run(searches: Sequence[Search], solve: Callable[[list[Wanted]], list[Trial]]) -> None:
    """Advance all the searches together, with one call of ``solve`` for each pass."""
    going = dict(enumerate(searches))
    for left in reversed(range(_MAX_PASSES + 1)):
        wanted = [
            Wanted(index, value, is_rough, each.nearest(value))
            for index, each in going.items()
            for value, is_rough in each.wanted().items()
        ]
        if not (wanted and left):
            break
        going = {each.search: searches[each.search] for each in wanted}
        for each, trial in zip(wanted, solve(wanted), strict=True):
            going[each.search].add(trial)
