"""Integrate the balances along a duct, for all the cases at once.

Each round calls the models once, on every node that needs it. It takes a Newton step, and then
cuts, refines or extends each row's mesh. SciPy's integrators would call the models point by point.

A stretch ends at the duct's end, where the position has a maximum, or before states that do not
exist. One short step from there either finds the far side, where the next stretch begins, or names
the cause of the stop.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dpdz._lines.solver import jump
from dpdz._lines.solver.collocation import (
    NODES,
    STEEP_FALL,
    STEEP_MACH,
    Mesh,
    basis,
    divided,
    driving_force,
    enthalpy_change,
    interpolation_error,
    straight,
)
from dpdz._lines.solver.states import (
    ENTHALPY,
    ENTHALPY_NOISE,
    FORCES,
    GAIN,
    KINETIC,
    MOMENTUM,
    POSITION,
    PRESSURE,
    PRESSURE_NOISE,
    TAPER,
    BalanceTerms,
    LineStatus,
    Passage,
    Stream,
    mach_squared,
)
from dpdz_core import Array
from dpdz_core.arrays import Indices, Mask

_MAX_STRETCHES, _MAX_ROUNDS, _MAX_PANELS = 30, 30, 2000
_MAX_PIECES = 8  # into which a panel is divided in one round
_MAX_FAILURES = 5  # of Newton's method on a panel, before that is divided
_MARGIN = 3  # times the tolerance; Simpson's error, which is tested, far exceeds Lobatto's
_STEP, _LONGEST_STEP = 10, 0.01  # the short step as a share of the way: in tolerances, and at most
_WORTHWHILE = 0.05  # of the allowed error; from there a panel joins a call that is made anyway
_TRUSTED = 0.5, 5.0  # the factors by which a Newton step may change a pressure
_EXTENSION = 4  # the panels of an extension, and the factor by which its reach may then grow
_FALL = 0.7  # the share of the pressure by which an extension reaches down

_PLACES = np.linspace(0, 1, 65)
_DENSE = basis(_PLACES)


class Guess(NamedTuple):
    """A mesh that served a like flow, and the rise in enthalpy that was expected of that."""

    points: Array
    gain: float


def integrate(
    balances: BalanceTerms, stream: Stream, rise: Array, panels: int, guesses: list[Guess | None]
) -> Passage:
    """Take a stream from position 0 to 1. ``rise`` has rough changes of pressure and enthalpy.

    A row starts from its entry in ``guesses`` or else from so many ``panels``, and leaves its own
    mesh there. From a like flow's mesh, one round is often enough.
    """
    passage = Passage.unchanged(stream)
    passage.reached[:] = 0.0
    rows, paths = np.arange(len(rise)), []
    for count in range(_MAX_STRETCHES):
        stretch = _Stretch(balances, passage.end.take(rows), passage.reached[rows])
        stretch.solve(_first_mesh(stretch.tip, rise[rows], panels, () if count else guesses))
        if not count:
            guesses[:] = [
                e if e is None else Guess(e, rise[i, 1]) for i, e in enumerate(stretch.meshes)
            ]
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


def by_row(paths: list[tuple[Array, Indices]]) -> tuple[Array, Indices] | None:
    """Pieces of paths as one, sorted by row."""
    if not paths:
        return None
    points, owner = map(np.concatenate, zip(*paths, strict=True))
    order = np.argsort(owner, kind="stable")
    return points[order], owner[order]


def _first_mesh(start: Array, rise: Array, panels: int, guesses: Sequence[Guess | None]) -> Mesh:
    rest = (1 - start[:, POSITION, None]) * np.column_stack([np.ones(len(rise)), rise])
    meshes = list(straight(start, rest, panels).reshape(-1, panels, 5, 3))
    for row, guess in enumerate(guesses):
        if guess:
            points = meshes[row] = (
                guess.points / guess.points[0, 0, PRESSURE] ** np.eye(3)[PRESSURE]
            )
            points[..., PRESSURE] *= start[row, PRESSURE]
            points[..., ENTHALPY] -= points[0, 0, ENTHALPY] - start[row, ENTHALPY]
            points[..., ENTHALPY] += (rise[row, 1] - guess.gain) * points[..., POSITION]
    return Mesh.through(np.repeat(range(len(rise)), [*map(len, meshes)]), np.concatenate(meshes))


class _Extent(NamedTuple):
    """How far each row of a mesh gets, and the errors that this allows in impulse and energy.

    ``final`` is the panel with its end or its furthest point, and ``last`` the last that is kept.
    """

    has_arrived: Mask
    has_turned: Mask
    final: Indices
    last: Indices
    allowed: Array
    allowed_gain: Array


class _Stretch:
    """As much of each row's way as one mesh can cover.

    When a row is done, ``tip`` is its last point, ``terms`` and ``mach`` hold there, and ``sums``
    are the terms' integrals up to it. It ``is_exact`` if that point is the duct's end and needs no
    further step, and ``has_turned`` if the position has a maximum there.
    """

    def __init__(self, balances: BalanceTerms, start: Stream, position: Array) -> None:
        self.balances, self.start, count = balances, start, len(position)
        self.tolerance = balances.tolerance[start.case]
        self.reach = np.full(count, np.inf)  # of the next extension, in |dz| + |dp|/p
        self.size = np.zeros(count)  # of the changes in impulse, Pa
        self.tip, self.mach = start.points(position), start.mach_squared.copy()
        self.terms, self.sums = np.zeros((2, count, GAIN + 1))
        self.status = np.full(count, LineStatus.NO_SOLUTION, np.intp)
        self.is_exact, self.has_turned = np.zeros((2, count), bool)
        self.paths: list[tuple[Array, Indices]] = [(np.empty((0, 5, 3)), np.empty(0, np.intp))]
        self.meshes: list[Array | None] = [None] * count

    def solve(self, mesh: Mesh) -> None:
        """Work on the mesh until every row is done."""
        for count in range(2 * _MAX_ROUNDS):
            mesh.evaluate(self.balances, self.start)
            is_unsound = mesh.choose_parameters()
            if count >= _MAX_ROUNDS:  # the stretch ends before what has not converged
                is_unsound, self.reach[:] = is_unsound | mesh.is_stale[:, None], 0.0
            mesh.improve(~is_unsound.any(axis=1) & (mesh.points[:, 0] != mesh.points[:, -1]).any(1))
            mesh = self._adapted(self._trusted(mesh, is_unsound))
            if not len(mesh.row):
                break

    def _trusted(self, mesh: Mesh, is_unsound: Mask) -> Mesh:
        """Each row up to its first node that is unsound or has leapt, where an extension ends."""
        ratio = (mesh.points + 0 * mesh.step.sum(axis=-1, keepdims=True)) / mesh.anchors
        has_leapt = ~((ratio[..., PRESSURE] > _TRUSTED[0]) & (ratio[..., PRESSURE] < _TRUSTED[1]))
        # Below the speed of sound, only a failed step or a jump in a model leads backwards.
        back = mesh.points[:, :1, POSITION] - mesh.points[:, -1:, POSITION]
        is_subsonic = (mach_squared(mesh.slopes) < 1).all(axis=1, keepdims=True)
        has_leapt |= (back > self.tolerance[mesh.row, None]) & is_subsonic & (NODES == 1)
        fails = np.where(is_unsound.any(axis=1, keepdims=True), is_unsound, has_leapt)
        if not fails.any():
            return mesh
        rows = mesh.rows
        kept = rows.up_to((cut := rows.first(fails.sum(axis=1) > 0)) - 1)
        cut = cut[cut <= rows.last]
        node, first = (cut, fails[cut].argmax(axis=1)), mesh.anchors[cut, 0]
        span = abs(
            np.where(is_unsound[node][:, None], mesh.anchors[node], mesh.points[node]) - first
        )
        span = span[:, POSITION] + span[:, PRESSURE] / first[:, PRESSURE]
        one_panel = self.reach[mesh.row[cut]] / _EXTENSION**2  # of the last extension
        self.reach[mesh.row[cut]] = np.fmin(span, one_panel)
        mesh.collapse(emptied := cut[rows.is_first[cut]])
        kept[emptied] = True
        return mesh.take(kept)

    def _extent(self, mesh: Mesh, terms: Array, force: Array, gain: Array) -> _Extent:
        """A row ends where it arrives, or where it has clearly turned back."""
        rows, position = mesh.rows, mesh.points[..., POSITION]
        top = np.where(mesh.by_pressure, (position @ _DENSE.T).max(axis=1), position[:, -1])
        furthest = rows.running_max(np.clip(top, -1, 2))
        arrival = rows.first(top >= 1 - PRESSURE_NOISE)
        counts = rows.up_to(arrival) & (top >= np.minimum(furthest, 1))
        passed = np.maximum(np.minimum(top, 1) - position[:, 0], 0) * counts
        row, pressure = mesh.row[rows.starts], mesh.points[rows.starts, 0, PRESSURE]
        speeding = abs(terms[:, 0, MOMENTUM] - self.start.momentum[mesh.row]) * counts
        # A flow that stops at once is measured by the drop that it would have had.
        first = abs(terms[rows.starts, 0])
        expected = np.minimum(pressure / first[:, FORCES].sum(axis=1), 1.0)
        size = rows.sum(force * passed) + rows.max(speeding)
        size = np.maximum(size, expected * first[:, FORCES].sum(axis=1))
        self.size[row] = np.minimum(size, rows.max(mesh.anchors[:, 0, PRESSURE]))
        gained = np.maximum(rows.sum(gain * passed), expected * first[:, GAIN])
        share = _MARGIN * self.tolerance[row]
        allowed = (share * self.size[row] + PRESSURE_NOISE * pressure)[rows.of]
        allowed_gain = (share * gained + ENTHALPY_NOISE)[rows.of]
        turn = rows.first((furthest - position[:, -1]) * force > _MARGIN * allowed)
        has_arrived, has_turned = arrival <= np.minimum(turn, rows.last), turn < arrival
        last = np.minimum(np.minimum(arrival, turn), rows.last)
        peak = rows.max(rows.index * (rows.up_to(last) & (top >= furthest))).astype(np.intp)
        final = np.where(has_turned, peak, last)
        return _Extent(has_arrived, has_turned, final, last, allowed, allowed_gain)

    def _adapted(self, mesh: Mesh) -> Mesh:
        """The mesh for the next round, without the rows that are done."""
        rows, terms, row = mesh.rows, mesh.terms(), mesh.row[mesh.rows.starts]
        force = abs(terms[..., FORCES]).sum(axis=-1).max(axis=1)
        gain = abs(terms[..., GAIN]).max(axis=1)
        has_arrived, has_turned, final, last, allowed, allowed_gain = self._extent(
            mesh, terms, force, gain
        )
        position, pressure = mesh.points[..., POSITION], mesh.points[..., PRESSURE]
        is_final = rows.index == final[rows.of]
        is_interpolated = is_final & (has_arrived | has_turned)[rows.of]
        is_interpolated &= mesh.by_pressure | (position[:, -1] > 1 + PRESSURE_NOISE)

        # What changes over each panel, and the errors in that, as multiples of what is allowed.
        change = np.ptp(position, axis=1) * np.maximum(force / allowed, gain / allowed_gain)
        fall = abs(pressure[:, -1] - pressure[:, 0]) / allowed * mesh.by_pressure
        by_fall = fall * np.maximum(mach_squared(mesh.slopes).max(axis=1), 1)
        matters = rows.up_to(final) & (np.where(mesh.by_pressure, by_fall, change) > 1)
        by_node = mesh.linear_error(terms)
        iteration = (change + is_interpolated * fall) * by_node.mean(axis=1)
        errors = mesh.quadrature_error(terms)
        coarseness = errors[:, FORCES].sum(1) + is_interpolated * force * interpolation_error(
            position
        )
        coarseness = np.maximum(coarseness / allowed, errors[:, GAIN] / allowed_gain)
        mesh.is_stale = matters & (iteration > 1)
        is_own_fault = by_node.max(axis=1) > 2 * by_node[:, 0]  # and not that of an earlier panel
        mesh.failures = (mesh.failures + is_own_fault) * mesh.is_stale
        is_stuck = mesh.failures >= _MAX_FAILURES
        is_divided = is_stuck | (matters & (coarseness > np.maximum(iteration, 1)))
        pieces = np.ceil(np.cbrt(np.where(is_stuck, np.inf, coarseness))).clip(2, _MAX_PIECES)

        # The rows that have not got there are extended, unless an obstacle is close.
        tip, is_open = mesh.points[last, -1], ~(has_arrived | has_turned)
        extension = self._extension(row, tip, terms[last, -1], mesh.slopes[last, -1])
        length = extension[:, POSITION] + abs(extension[:, PRESSURE]) / force[last]
        is_open &= ~(length < self._short_step(row, force[last]) / 2)
        is_done = ~(is_open | (rows.max(mesh.is_stale | is_divided) > 0))
        is_done |= mesh.status[rows.starts, 0] != LineStatus.OK
        if is_done.any():
            self.has_turned[row] = has_turned
            at_end = by_node[final, -1] * terms[final, -1, MOMENTUM] / (1 - STEEP_MACH)
            self.is_exact[row] = has_arrived & ~is_interpolated[final] & (at_end <= allowed[final])
            for index in np.flatnonzero(is_done).tolist():
                self.meshes[row[index]] = mesh.points[rows.starts[index] : last[index] + 1]
            self._record(mesh.take(rows.up_to(final) & is_done[rows.of]))
        mesh.is_stale |= iteration > _WORTHWHILE
        goes_on = ~is_done & (rows.last - rows.starts < _MAX_PANELS)
        is_kept, is_open = rows.up_to(last) & goes_on[rows.of], is_open & goes_on
        if not ((is_divided := is_divided & is_kept).any() or is_open.any()):
            return mesh.take(is_kept)
        self.reach[row[is_open]] *= _EXTENSION
        counts, is_kept = pieces[is_divided].astype(int), is_kept & ~is_divided
        order = [rows.index[is_divided].repeat(counts), last[is_open].repeat(_EXTENSION)]
        points = divided(mesh.points[is_divided], counts)
        points = np.concatenate([points, straight(tip[is_open], extension[is_open], _EXTENSION)])
        new = Mesh.through(mesh.row[np.concatenate(order)], points)
        return mesh.take(is_kept).merged(new, np.concatenate([rows.index[is_kept], *order]))

    def _extension(self, rows: Indices, tip: Array, terms: Array, slopes: Array) -> Array:
        """The extent of the panels that would follow, along the tangent."""
        pressure, mach = tip[:, PRESSURE], mach_squared(slopes)
        dz, dp = np.maximum(1 - mach, 1e-6), -driving_force(terms, slopes)
        rest = 1 - tip[:, POSITION]
        # Panels that keep their fall in pressure will shrink, so they aim beyond the end.
        is_steep = np.maximum(mach, -dp / dz * rest / pressure) > STEEP_FALL
        rest = np.where(is_steep, 1.5 * rest + _LONGEST_STEP, rest)
        fall = np.where(mach > 1e-9, _FALL, 0.99) * pressure  # fixed properties cannot choke
        length = np.minimum(rest / dz, np.where(dp < 0, fall, _TRUSTED[1] * pressure) / abs(dp))
        length = np.minimum(length, self.reach[rows] / (dz + abs(dp) / pressure))
        dz, dp = dz * length, dp * length
        return np.column_stack([dz, dp, enthalpy_change(terms, slopes, dz, dp)])

    def _short_step(self, rows: Indices, force: Array) -> Array:
        """A step so short that the terms at its start hold over all of it."""
        share = np.minimum(_STEP * self.tolerance[rows], _LONGEST_STEP)
        return share * np.fmin(self.size[rows] / force, 1.0)

    def _record(self, mesh: Mesh) -> None:
        """Keep the rows of this mesh, each as far as the duct's end or its own furthest point."""
        rows, last = mesh.rows, mesh.rows.last
        row, place = mesh.row[last], np.ones(len(last))
        if len(inner := np.flatnonzero(~self.is_exact[row])):
            place[inner] = _furthest(mesh.points[last[inner], :, POSITION])
        weights = np.where(place[:, None] == 1, np.eye(5)[-1], basis(place))[:, None]
        integrals = mesh.integrals()
        integrals[last, -1] = (weights @ integrals[last])[:, 0]
        self.sums[row] = rows.sum(integrals[:, -1])
        self.tip[row] = (weights @ mesh.points[last])[:, 0]
        self.terms[row] = (weights @ mesh.terms()[last])[:, 0]
        self.mach[row] = mach_squared(mesh.slopes[last, -1])
        self.status[row] = mesh.status[rows.starts, 0]
        mesh.points[last] = basis(place[:, None] * NODES) @ mesh.points[last]
        self.paths.append((mesh.points, mesh.row))

    def finish(self, growth: float) -> Passage:
        """The rows at their tips or, where that is not the duct's end, one short step beyond.

        That step grows if stretch after stretch ends, as in a flow that creeps along a kink.
        """
        start, position = self.start, self.tip[:, POSITION]
        step = self._short_step(np.arange(len(position)), abs(self.terms[:, FORCES]).sum(axis=1))
        step = np.minimum(1 - position, np.maximum(step, np.minimum(growth * step, _LONGEST_STEP)))
        step[self.is_exact] = 0.0
        sums = self.sums + step[:, None] * self.terms
        impulse = start.impulse - sums[:, FORCES].sum(axis=1)
        energy = start.energy + sums[:, GAIN]
        momentum, kinetic = self.terms[:, MOMENTUM], self.terms[:, KINETIC]
        end = Stream(start.case, impulse - momentum, energy - kinetic, momentum, kinetic, self.mach)
        passage, last = Passage.unchanged(end), end._replace(pressure=self.tip[:, PRESSURE])
        passage.status, passage.refused = self.status.copy(), self.tip.copy()
        reached = np.where(self.is_exact | (step >= 1 - position), 1.0, position + step)
        near = last.points(reached)
        arrival = jump.Arrival(start.case, impulse, energy, np.ones(len(energy)))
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
    for _ in range(4):
        places = low[:, None] + (high - low)[:, None] * _PLACES
        values = (basis(places) @ position[..., None])[..., 0]
        arrives = (values >= 1).any(axis=1)
        best = np.where(arrives, np.maximum((values >= 1).argmax(axis=1) - 1, 0), values.argmax(1))
        low = places[every, np.maximum(best - 1, 0)]
        high = places[every, np.minimum(best + 1, len(_PLACES) - 1)]
    return places[every, best]
