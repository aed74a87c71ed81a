"""Fit each row's mesh to its flow: cut what cannot be trusted, divide what is coarse, and extend.

Each round calls the models once, on every node that needs it, and takes one Newton step.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dpdz._lines.solver.collocation import (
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
    ENTHALPY_NOISE,
    FORCES,
    GAIN,
    MOMENTUM,
    POSITION,
    PRESSURE,
    PRESSURE_NOISE,
    BalanceTerms,
    LineStatus,
    Stream,
    TermsAt,
    mach_squared,
)
from dpdz_core import Array
from dpdz_core.arrays import Indices, Mask

LONGEST_STEP = 0.01
"""Of the duct's length, that is taken with the terms at its start."""

_MAX_ROUNDS, _MAX_PANELS = 30, 2000
_MAX_PIECES = 8  # into which a panel is divided in one round
_MAX_FAILURES = 5  # of Newton's method on a panel, before that is divided
_MARGIN = 3  # times the tolerance; Simpson's error, which is tested, far exceeds Lobatto's
_STEP = 10  # times the tolerance, as the share of the way that the short step takes
_WORTHWHILE = 0.05  # of the allowed error; from there a panel joins a call that is made anyway
_LEAST_RATIO, _MOST_RATIO = 0.5, 5.0  # by which a Newton step that is trusted changes a pressure
_SUDDEN = 100  # times what its gradient gives, from which a change in pressure is a jump
_EXTENSION, _GROWTH = 4, 3  # the panels of an extension, and the factor on the next one's reach
_FALL = 0.7  # the share of the pressure by which an extension reaches down
_END = 1e-12  # a position so near to 1 is the duct's end
_DENSE = basis(np.linspace(0, 1, 65))


class Extent(NamedTuple):
    """How far each row of a mesh gets: to the duct's end, or to a maximum of its position.

    That point lies in its ``final`` panel. The ``last`` panel that counts may follow that.
    """

    has_arrived: Mask
    has_turned: Mask
    final: Indices
    last: Indices


class Finished(NamedTuple):
    """A mesh with the rows that are done, and those whose last node is the end state itself."""

    mesh: Mesh
    extent: Extent
    is_done: Mask
    is_exact: Mask


class _Scales(NamedTuple):
    """Each panel's terms, its greatest force and gain, and the errors allowed in their sums."""

    terms: Array
    force: Array
    gain: Array
    impulse_error: Array
    energy_error: Array


class Adaptation:
    """The work on one mesh, whose rows begin in the states ``start``."""

    def __init__(self, balances: BalanceTerms, terms_at: TermsAt, start: Stream) -> None:
        self.variables, self.terms_at, self.start = balances.variables, terms_at, start
        self.tolerance = balances.tolerance[start.case]
        self.reach = np.full(len(start.case), np.inf)  # of the next extension, in |dz| + |dp|/p
        self.size = start.pressure.copy()  # of each row's changes in impulse, Pa

    def short_step(self, rows: Indices, force: Array) -> Array:
        """A step so short that the terms at its start hold over all of it."""
        share = np.minimum(_STEP * self.tolerance[rows], LONGEST_STEP)
        return share * np.fmin(self.size[rows] / force, 1.0)

    def rounds(self, mesh: Mesh) -> Iterator[Finished]:
        """Work on the mesh until every row is done. One that is never given has not converged."""
        for count in range(2 * _MAX_ROUNDS):
            mesh.evaluate(self.terms_at, self.variables, self.start)
            is_unsound = mesh.choose_parameters()
            if count >= _MAX_ROUNDS:  # each row now ends before what has not converged
                is_unsound, self.reach[:] = is_unsound | mesh.is_stale[:, None], 0.0
            mesh.improve(is_unsound)
            mesh = self._trusted(mesh, is_unsound)
            extent, scales = self._measured(mesh)
            pieces, is_busy, is_exact = _judged(mesh, extent, scales)
            extension, is_open = self._extension(mesh, extent, scales)
            is_done = ~(is_busy | is_open) | (mesh.status[mesh.rows.starts, 0] != LineStatus.OK)
            if is_done.any():
                yield Finished(mesh, extent, is_done, is_exact)
            goes_on = ~is_done & (mesh.rows.last - mesh.rows.starts < _MAX_PANELS)
            if not goes_on.any():
                return
            pieces *= mesh.rows.up_to(extent.last) & goes_on[mesh.rows.of]
            mesh = _rebuilt(
                mesh, pieces, extent.last[is_open & goes_on], extension[is_open & goes_on]
            )

    def _trusted(self, mesh: Mesh, is_unsound: Mask) -> Mesh:
        """Each row up to its first node that is unsound or has leapt, where an extension ends."""
        rows, position = mesh.rows, mesh.points[..., POSITION]
        ratio = mesh.points[..., PRESSURE] / mesh.anchors[..., PRESSURE]
        has_leapt = ~((ratio > _LEAST_RATIO) & (ratio < _MOST_RATIO) & np.isfinite(position))
        has_leapt[:, -1] |= self._has_jumped(mesh)
        fails = np.where(is_unsound.any(axis=1, keepdims=True), is_unsound, has_leapt)
        if not fails.any():
            return mesh
        cut = rows.first(fails.sum(axis=1) > 0)
        kept, cut = rows.up_to(cut - 1), cut[cut <= rows.last]
        node, first = (cut, fails[cut].argmax(axis=1)), mesh.anchors[cut, 0]
        failed = np.where(is_unsound[node][:, None], mesh.anchors[node], mesh.points[node])
        span = abs(failed - first)[:, POSITION] + abs(failed / first - 1)[:, PRESSURE]
        one_panel = self.reach[mesh.row[cut]] / _GROWTH / _EXTENSION  # of the last extension
        self.reach[mesh.row[cut]] = np.fmin(span, one_panel)
        mesh.collapse(emptied := cut[rows.is_first[cut]])  # a row keeps its first node
        kept[emptied] = True
        return mesh.take(kept)

    def _has_jumped(self, mesh: Mesh) -> Mask:
        """The panels that run backwards below the speed of sound, or whose pressure changes far
        more than their gradients explain. They may have left a branch that still goes on."""
        (dz, dp, _), mach = (mesh.points[:, -1] - mesh.points[:, 0]).T, mach_squared(mesh.slopes)
        gradient = abs(driving_force(mesh.values, mesh.slopes) / (1 - mach))
        gradient = (gradient + abs(mesh.values[..., FORCES]).sum(axis=-1)).max(axis=1)
        tolerance = self.tolerance[mesh.row]
        is_sudden = abs(dp) > _SUDDEN * (gradient * abs(dz) + tolerance * self.size[mesh.row])
        return (is_sudden | (dz < -tolerance)) & (mach.max(axis=1) < 1)

    def _measured(self, mesh: Mesh) -> tuple[Extent, _Scales]:
        """How far each row gets. The size of its changes up to there sets the errors allowed."""
        rows, terms, position = mesh.rows, mesh.terms(), mesh.points[..., POSITION]
        forces, gains = abs(terms[..., FORCES]).sum(axis=-1), abs(terms[..., GAIN])
        force, gain = forces.max(axis=1), gains.max(axis=1)
        top = np.where(mesh.by_pressure, (position @ _DENSE.T).max(axis=1), position[:, -1])
        furthest, arrival = rows.running_max(top.clip(-1, 2)), rows.first(top >= 1 - _END)
        counts = rows.up_to(arrival) & (top >= np.minimum(furthest, 1))
        passed = np.maximum(np.minimum(top, 1) - position[:, 0], 0) * counts
        row, first = mesh.row[rows.starts], (rows.starts, 0)
        speeding = abs(terms[:, 0, MOMENTUM] - self.start.momentum[mesh.row]) * counts
        # A flow that stops at once is measured by the way that its pressure would have lasted.
        way = np.minimum(self.start.pressure[row] / forces[first], 1.0)
        size = np.maximum(rows.sum(force * passed) + rows.max(speeding), way * forces[first])
        self.size[row] = np.minimum(size, rows.max(mesh.anchors[:, 0, PRESSURE]))
        gained = np.maximum(rows.sum(gain * passed), way * gains[first])
        share = _MARGIN * self.tolerance[row]
        allowed = (share * self.size[row] + PRESSURE_NOISE * self.start.pressure[row])[rows.of]

        turn = rows.first((furthest - position[:, -1]) * force > _MARGIN * allowed)
        last = np.minimum(np.minimum(arrival, turn), rows.last)
        peak = rows.max(rows.index * (rows.up_to(last) & (top >= furthest))).astype(np.intp)
        extent = Extent(arrival == last, turn < arrival, np.where(turn < arrival, peak, last), last)
        return extent, _Scales(
            terms, force, gain, allowed, (share * gained + ENTHALPY_NOISE)[rows.of]
        )

    def _extension(self, mesh: Mesh, extent: Extent, scales: _Scales) -> tuple[Array, Mask]:
        """How far each row would go on along its tangent, and whether it is to do so."""
        last, row = extent.last, mesh.row[extent.last]
        (position, pressure, _), terms = mesh.points[last, -1].T, scales.terms[last, -1]
        slopes, force = mesh.slopes[last, -1], scales.force[last]
        mach, rest = mach_squared(slopes), 1 - position
        dz, dp = np.maximum(1 - mach, 1e-6), -driving_force(terms, slopes)
        # Panels that keep their fall in pressure will shrink, so they aim beyond the end.
        is_steep = np.maximum(mach, -dp / dz * rest / pressure) > STEEP_FALL
        rest = np.where(is_steep, 1.5 * rest + LONGEST_STEP, rest)
        fall = np.where(mach > 1e-9, _FALL, 0.99)  # fixed properties cannot choke
        length = np.minimum(rest / dz, np.where(dp < 0, fall, _MOST_RATIO) * pressure / abs(dp))
        length = np.minimum(length, self.reach[row] / (dz + abs(dp) / pressure))
        dz, dp = dz * length, dp * length
        is_blocked = dz + abs(dp) / force < self.short_step(row, force) / 2
        is_open = ~(extent.has_arrived | extent.has_turned | is_blocked)
        self.reach[row[is_open]] *= _GROWTH
        return np.column_stack([dz, dp, enthalpy_change(terms, slopes, dz, dp)]), is_open


def _judged(mesh: Mesh, extent: Extent, scales: _Scales) -> tuple[Indices, Mask, Mask]:
    """Mark the stale panels, and give each one's pieces, the busy rows and the exact ones."""
    rows, final, (terms, force, gain, allowed, allowed_gain) = mesh.rows, extent.final, scales
    position, pressure = mesh.points[..., POSITION], mesh.points[..., PRESSURE]
    is_interpolated = (rows.index == final[rows.of]) & (extent.has_arrived | extent.has_turned)[
        rows.of
    ]
    is_interpolated &= mesh.by_pressure | (position[:, -1] > 1 + _END)

    # What changes over each panel, and the errors in that, as multiples of what is allowed.
    change = np.ptp(position, axis=1) * np.maximum(force / allowed, gain / allowed_gain)
    fall = abs(pressure[:, -1] - pressure[:, 0]) / allowed * mesh.by_pressure
    by_node, errors = mesh.linear_error(terms), mesh.quadrature_error(terms)
    iteration = (change + is_interpolated * fall) * by_node.mean(axis=1)
    quadrature = errors[:, FORCES].sum(axis=1) + is_interpolated * force * interpolation_error(
        position
    )
    quadrature = np.maximum(quadrature / allowed, errors[:, GAIN] / allowed_gain)
    at_end = by_node[final, -1] * terms[final, -1, MOMENTUM] / (1 - STEEP_MACH) / allowed[final]

    # On a jump in a model the errors do not shrink with a panel, but its own parameter does.
    fall *= np.maximum(mach_squared(mesh.slopes).max(axis=1), 1)
    matters = rows.up_to(final) & (np.where(mesh.by_pressure, fall, change) > 1)
    is_wrong = matters & (iteration > 1)
    is_own_fault = by_node.max(axis=1) > 2 * by_node[:, 0]  # and not that of an earlier panel
    mesh.failures, mesh.is_stale = (
        (mesh.failures + is_own_fault) * is_wrong,
        iteration > _WORTHWHILE,
    )
    pieces = np.ceil(np.cbrt(quadrature)).clip(2, _MAX_PIECES)
    pieces = np.where(matters & (quadrature > np.maximum(iteration, 1)), pieces, 1).astype(np.intp)
    pieces[mesh.failures >= _MAX_FAILURES] = _MAX_PIECES
    is_exact = extent.has_arrived & ~is_interpolated[final] & (at_end <= 1)
    return pieces, rows.max(is_wrong | (pieces > 1)) > 0, is_exact


def _rebuilt(mesh: Mesh, pieces: Indices, ends: Indices, extension: Array) -> Mesh:
    """Each panel in so many pieces, which may be none, with an extension behind the ``ends``."""
    kept, split = np.flatnonzero(pieces == 1), np.flatnonzero(pieces > 1)
    if not (len(split) or len(ends)):
        return mesh.take(kept)
    parents = np.append(split.repeat(pieces[split]), ends.repeat(_EXTENSION))
    added = straight(mesh.points[ends, -1], extension, _EXTENSION)
    points = np.concatenate([divided(mesh.points[split], pieces[split]), added])
    return mesh.take(kept).merged(Mesh.through(mesh.row[parents], points), np.append(kept, parents))
