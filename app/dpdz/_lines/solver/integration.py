"""Integrate the balances along a duct, for all the cases at once.

SciPy's integrators would call the models point by point. Here one mesh covers a whole stretch,
which ends at the duct's end, where the position has a maximum, or before states that do not exist.
One short step from there either finds the far side, where the next stretch begins, or names the
cause of the stop.
"""

from typing import NamedTuple

import numpy as np

from dpdz._lines.solver import jump
from dpdz._lines.solver.adaptation import LONGEST_STEP, Adaptation, Finished
from dpdz._lines.solver.collocation import NODES, Mesh, basis, straight
from dpdz._lines.solver.states import (
    ENTHALPY,
    FORCES,
    GAIN,
    KINETIC,
    MOMENTUM,
    POSITION,
    PRESSURE,
    TAPER,
    BalanceTerms,
    LineStatus,
    Passage,
    Stream,
    TermsAt,
    mach_squared,
)
from dpdz_core import Array
from dpdz_core.arrays import Indices

_MAX_STRETCHES = 30
_PLACES = np.linspace(0, 1, 65)


class Guess(NamedTuple):
    """A mesh that served a like flow, and the rise in enthalpy that was expected of that."""

    points: Array
    gain: float

    def moved(self, start: Array, gain: float) -> Array:
        """The points for another start and another rise."""
        points, first = self.points.copy(), self.points[0, 0]
        points[..., PRESSURE] *= start[PRESSURE] / first[PRESSURE]
        points[..., ENTHALPY] += start[ENTHALPY] - first[ENTHALPY]
        points[..., ENTHALPY] += (gain - self.gain) * points[..., POSITION]
        points[0, 0] = start
        return points


def integrate(
    balances: BalanceTerms,
    terms_at: TermsAt,
    stream: Stream,
    rise: Array,
    panels: int,
    guesses: dict[int, Guess] | None = None,
) -> Passage:
    """Take a stream from position 0 to 1. ``rise`` has rough changes of pressure and enthalpy.

    A case starts from its entry in ``guesses`` or else from so many ``panels``, and leaves its own
    mesh there. From a like flow's mesh, one round is often enough.
    """
    passage = Passage.unchanged(stream)
    passage.reached[:] = 0.0
    rows, paths = np.arange(len(rise)), []
    for count in range(_MAX_STRETCHES):
        stretch = _Stretch(balances, terms_at, passage.end.take(rows), passage.reached[rows])
        stretch.solve(rise[rows], panels, {} if count or guesses is None else guesses)
        ended = stretch.finish(growth=2.0 ** max(count - 2, 0))
        paths += [(points, rows[owner]) for points, owner in stretch.paths]
        ended.drop += passage.drop[rows]
        passage.put(rows, ended)
        if not len(rows := rows[(ended.status == LineStatus.OK) & (ended.reached < 1)]):
            break
    passage.status[rows] = LineStatus.NO_SOLUTION
    passage.overload = -np.log(passage.reached)
    passage.path = by_row(paths)
    return passage


def by_row(paths: list[tuple[Array, Indices]]) -> tuple[Array, Indices]:
    """Pieces of paths as one, sorted by row."""
    none = np.empty((0, len(NODES), 3)), np.empty(0, np.intp)
    points, owner = map(np.concatenate, zip(none, *paths, strict=True))
    order = np.argsort(owner, kind="stable")
    return points[order], owner[order]


class _Stretch:
    """As much of each row's way as one mesh can cover.

    When a row is done, ``tip`` is its last point, ``terms`` and ``mach`` hold there, and ``sums``
    are the terms' integrals up to it. It ``is_exact`` if that point is the duct's end and needs no
    further step, and ``has_turned`` if the position has a maximum there.
    """

    def __init__(
        self, balances: BalanceTerms, terms_at: TermsAt, start: Stream, position: Array
    ) -> None:
        self.balances, self.start, count = balances, start, len(position)
        self.adaptation = Adaptation(balances, terms_at, start)
        self.tip, self.mach = start.points(position), start.mach_squared.copy()
        self.terms, self.sums = np.zeros((2, count, GAIN + 1))
        self.status = np.full(count, LineStatus.NO_SOLUTION, np.intp)
        self.is_exact, self.has_turned = np.zeros((2, count), bool)
        self.paths: list[tuple[Array, Indices]] = []

    def solve(self, rise: Array, panels: int, guesses: dict[int, Guess]) -> None:
        """Take each row as far as its tip."""
        rest = (1 - self.tip[:, POSITION, None]) * np.column_stack([np.ones(len(rise)), rise])
        meshes = list(straight(self.tip, rest, panels).reshape(-1, panels, len(NODES), 3))
        cases, gains = self.start.case.tolist(), rise[:, -1].tolist()
        for row, case in enumerate(cases):
            if guess := guesses.get(case):
                meshes[row] = guess.moved(self.tip[row], gains[row])
        owners = np.repeat(range(len(cases)), [len(each) for each in meshes])
        for found in self.adaptation.rounds(Mesh.through(owners, np.concatenate(meshes))):
            mesh, is_done = found.mesh, found.is_done
            for first, last in zip(
                mesh.rows.starts[is_done], found.extent.last[is_done], strict=True
            ):
                row = mesh.row[first]
                guesses[cases[row]] = Guess(mesh.points[first : last + 1], gains[row])
            self._record(found)

    def _record(self, found: Finished) -> None:
        """Keep the rows that are done, each as far as the duct's end or its own furthest point."""
        mesh, extent, is_done, is_exact = found
        mesh = mesh.take(mesh.rows.up_to(extent.final) & is_done[mesh.rows.of])
        last = mesh.rows.last
        row, place = mesh.row[last], np.ones(len(last))
        self.has_turned[row], self.is_exact[row] = extent.has_turned[is_done], is_exact[is_done]
        if len(inner := np.flatnonzero(~self.is_exact[row])):
            place[inner] = _furthest(mesh.points[last[inner], :, POSITION])
        weights = np.where(place[:, None] == 1, NODES == 1, basis(place))[:, None]
        integrals = mesh.integrals()
        integrals[last, -1] = (weights @ integrals[last])[:, 0]
        self.sums[row] = mesh.rows.sum(integrals[:, -1])
        self.tip[row] = (weights @ mesh.points[last])[:, 0]
        self.terms[row] = (weights @ mesh.terms()[last])[:, 0]
        self.mach[row] = mach_squared(mesh.slopes[last, -1])
        self.status[row] = mesh.status[mesh.rows.starts, 0]
        mesh.points[last] = basis(place[:, None] * NODES) @ mesh.points[last]
        self.paths.append((mesh.points, mesh.row))

    def finish(self, growth: float) -> Passage:
        """The rows at their tips or, where that is not the duct's end, one short step beyond.

        That step grows if stretch after stretch ends, as in a flow that creeps along a kink.
        """
        start, position = self.start, self.tip[:, POSITION]
        force = abs(self.terms[:, FORCES]).sum(axis=1)
        step = growth * self.adaptation.short_step(np.arange(len(force)), force)
        step = np.minimum(np.minimum(step, LONGEST_STEP), 1 - position) * ~self.is_exact
        sums = self.sums + step[:, None] * self.terms
        impulse, energy = start.impulse - sums[:, FORCES].sum(axis=1), start.energy + sums[:, GAIN]
        momentum, kinetic = self.terms[:, MOMENTUM], self.terms[:, KINETIC]
        end = Stream(start.case, impulse - momentum, energy - kinetic, momentum, kinetic, self.mach)
        passage, last = Passage.unchanged(end), end._replace(pressure=self.tip[:, PRESSURE])
        passage.status, passage.refused = self.status.copy(), self.tip.copy()
        reached = np.where(self.is_exact | (step >= 1 - position), 1.0, position + step)
        arrival, near = (
            jump.Arrival(start.case, impulse, energy, 1 + 0 * step),
            last.points(reached),
        )
        steps = ~self.is_exact & (self.status == LineStatus.OK)
        for method, chosen in ((jump.settle, ~self.has_turned), (jump.scan, self.has_turned)):
            if len(rows := np.flatnonzero(steps & chosen)):
                passage.put(rows, method(self.balances, arrival.take(rows), near[rows]))
        stops = passage.status != LineStatus.OK
        passage.reached = np.where(stops, position.clip(0, 1), reached)
        at_tip = stops & (self.has_turned | (passage.status != LineStatus.CHOKED) | ~steps)
        passage.end.put(at_tip, last.take(at_tip))
        passage.drop = sums[:, FORCES].copy()
        passage.book(TAPER, passage.end.momentum - start.momentum)
        if len(rows := np.flatnonzero(steps & ~stops)):
            extent = passage.end.points(reached)[rows] - self.tip[rows]
            self.paths.append((straight(self.tip[rows], extent, 1), rows))
        return passage


def _furthest(position: Array) -> Array:
    """The place in each panel just before its position reaches 1 or, if it never does, its peak."""
    low, high, every = np.zeros(len(position)), np.ones(len(position)), np.arange(len(position))
    for _ in range(4):  # each narrows it thirtyfold
        places = low[:, None] + (high - low)[:, None] * _PLACES
        values = (basis(places) @ position[..., None])[..., 0]
        arrives = (values >= 1).any(axis=1)
        best = np.where(arrives, np.maximum((values >= 1).argmax(axis=1) - 1, 0), values.argmax(1))
        low = places[every, np.maximum(best - 1, 0)]
        high = places[every, np.minimum(best + 1, len(_PLACES) - 1)]
    return places[every, best]
