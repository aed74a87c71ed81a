"""The state at one place, given the impulse and the energy that reach it.

At constant energy the impulse falls with the pressure as far as a least value, and a flow that
arrives with less than that is choked. A Mach number of 1 alone does not prove it: many void models
rise so steeply from quality 0 that the impulse has a small fold there, with ordinary subsonic
states just beyond it.
"""

from typing import NamedTuple

import numpy as np

from dpdz._lines.solver.states import (
    ENTHALPY,
    KINETIC,
    MOMENTUM,
    POSITION,
    PRESSURE,
    PRESSURE_NOISE,
    QUALITY,
    BalanceTerms,
    LineStatus,
    Passage,
    Stream,
    compressibility,
    linear_error,
    linearised,
    mach_squared,
    momentum_by_energy,
)
from dpdz_core import Array
from dpdz_core.arrays import Indices, Mask

_NEWTON_STEPS = 8
_LONGEST_STEP = 0.3  # of the pressure; after a longer Newton step, the scan takes over

# The scan looks at these shares of the first pressure, a row at a time. Folds lie near the top.
_WINDOWS = np.array(
    [
        np.append(1, 1 - np.geomspace(1e-4, 0.3, 15)),
        np.geomspace(0.65, 0.2, 16),
        np.geomspace(0.15, 1e-6, 16),
    ]
)
_SAMPLES = _WINDOWS.shape[1]
_PRESSURE, _ENTHALPY, _EXCESS, _MACH, _STATUS = range(5)  # the columns of a sample
_DEEPEST_FOLD = 0.02  # a greater rise in impulse, as a share of the pressure, is no fold
_ZOOMS = 4


class Arrival(NamedTuple):
    """What the states must satisfy: p + weight M = impulse, and h + K = energy."""

    case: Indices
    impulse: Array
    energy: Array
    weight: Array

    def take(self, rows: Indices | Mask) -> "Arrival":
        """Some of the rows."""
        return Arrival._make(column[rows] for column in self)


def settle(balances: BalanceTerms, arrival: Arrival, near: Array) -> Passage:
    """The subsonic states that satisfy an arrival, sought from the points ``near``."""
    passage = _by_newton(balances, arrival, near)
    if len(rest := np.flatnonzero(passage.status)):
        passage.put(rest, scan(balances, arrival.take(rest), near[rest]))
    return passage


def at_pressure(balances: BalanceTerms, case: Indices, energy: Array, near: Array) -> Passage:
    """The states that have this energy, and the position and pressure of the points ``near``."""
    return _by_newton(balances, Arrival(case, near[:, PRESSURE], energy, 0 * energy), near)


def at_points(balances: BalanceTerms, case: Indices, points: Array) -> Passage:
    """The streams in given states."""
    (values, status), slopes = linearised(balances.fluxes, _of_state(balances), case, points)
    columns = *points.T[1:], *values.T[:2], mach_squared(slopes)
    passage = Passage.unchanged(Stream(case, *columns))
    passage.status = status.copy()
    return passage


def require_subsonic(balances: BalanceTerms, passage: Passage, position: float = 0.0) -> Passage:
    """Stop the rows that end beyond the speed of sound, and not merely in a fold."""
    rows = np.flatnonzero((passage.status == LineStatus.OK) & (passage.end.mach_squared >= 1))
    if len(rows):
        end = passage.end.take(rows)
        less = end.impulse - balances.tolerance[end.case] * end.pressure
        arrival = Arrival(end.case, less, end.energy, np.ones(len(rows)))
        rows = rows[scan(balances, arrival, end.points(position)).status != LineStatus.OK]
        passage.status[rows] = LineStatus.CHOKED
        passage.overload[rows] = np.log(passage.end.mach_squared[rows])
    return passage


def _of_state(balances: BalanceTerms) -> tuple[int, ...]:
    return tuple(each for each in balances.variables if each != POSITION)


def _by_newton(balances: BalanceTerms, arrival: Arrival, near: Array) -> Passage:
    """A row counts as choked if the method fails, which at a given pressure is far beyond sonic."""
    passage = Passage.unchanged(Stream(arrival.case, *np.zeros((5, len(near)))))
    points, rows = near.copy(), np.arange(len(near))
    for left in reversed(range(_NEWTON_STEPS)):
        case, impulse, energy, weight = arrival.take(rows)
        (values, status), slopes = linearised(
            balances.fluxes, _of_state(balances), case, points[rows]
        )
        p, h, momentum, kinetic = *points[rows].T[1:], *values.T[:2]
        subsonic = np.where(weight == 0, 1.0, 1 - compressibility(slopes))
        lacking = energy - h - kinetic
        dp = impulse - p - weight * (momentum + momentum_by_energy(slopes) * lacking)
        dp /= 1 - weight * (1 - subsonic)
        dh = (lacking - slopes[:, KINETIC, PRESSURE] * dp) / (1 + slopes[:, KINETIC, ENTHALPY])
        step = np.where(status[:, None], 0.0, np.column_stack([0 * dp, dp, dh]))
        change = (slopes @ step[..., None])[..., 0]
        move = np.maximum(abs(dp) / p, abs(change[:, MOMENTUM]) / momentum)
        error = linear_error(move, values[:, QUALITY], change[:, QUALITY])
        is_sound = (subsonic > 0) & (abs(dp) < _LONGEST_STEP * p)
        is_done = error <= balances.tolerance[case] * subsonic + PRESSURE_NOISE * p / momentum
        if not left:  # the enthalpy may go to and fro across a jump in a void model
            is_done |= (weight == 0) & (mach_squared(slopes) < 1)
        passage.refused[rows], points[rows] = points[rows], points[rows] + step
        found = *points[rows].T[1:], *(values + change).T[:2], mach_squared(slopes)
        passage.end.put(rows, Stream(case, *found))
        passage.status[rows] = np.where(status, status, LineStatus.CHOKED * ~(is_sound & is_done))
        if not len(rows := rows[is_sound & ~is_done]):
            break
    return passage


def scan(balances: BalanceTerms, arrival: Arrival, near: Array) -> Passage:
    """The highest pressure at which the impulse comes down to the arrival's, by sampling."""
    samples, top = _Samples(balances, arrival, near), near[:, PRESSURE].copy()
    rows, tolerance = np.arange(len(near)), balances.tolerance[arrival.case]
    for window, shares in enumerate(_WINDOWS):
        enthalpy = samples.found[:, max(window * _SAMPLES - 1, 0), _ENTHALPY, None].copy()
        samples.take(rows, window, top[rows, None] * shares, enthalpy[rows])
        if not window and len(low := np.flatnonzero(samples.found[:, 0, _EXCESS] <= 0)):
            top[low] = arrival.impulse[low]  # M is positive, so the pressure is below the impulse
            samples.take(low, window, top[low, None] * shares, enthalpy[low])
        excess = samples.found[rows, : (window + 1) * _SAMPLES, _EXCESS]
        least = excess.min(axis=1)
        may_fall = (least > 0) & (excess[:, -1] - least < _DEEPEST_FOLD * top[rows] * shares[0])
        if not len(rows := rows[may_fall]):
            break
    for zoom in range(_ZOOMS + 1):
        (before, best, after), has_root = samples.around_the_best()
        excess, last = best[:, _EXCESS], np.where(has_root[:, None], best, after)
        # Interpolating a root errs by the square of the gap. A least value is known well enough
        # when its neighbours differ from it by much less than it differs from 0.
        gap = before[:, _PRESSURE] / last[:, _PRESSURE] - 1
        rise = np.fmax(before[:, _EXCESS], after[:, _EXCESS]) - excess
        is_close = ~(rise <= excess / 3 + tolerance * abs(arrival.impulse)) & (excess * gap > 0)
        rows = np.flatnonzero(np.where(has_root, gap**2 > tolerance, is_close))
        if zoom == _ZOOMS or not len(rows):
            break
        between = np.linspace(before[rows], last[rows], _SAMPLES, axis=1)
        samples.take(rows, 0, between[..., _PRESSURE], between[..., _ENTHALPY])
    share = np.where(has_root, np.nan_to_num(excess / (excess - before[:, _EXCESS])), 0.0)
    p, h = (best[:, :2] + share[:, None] * (before - best)[:, :2]).T
    # These M and K close the balances even on a jump in a void model.
    stored = (arrival.impulse - p) / arrival.weight, arrival.energy - h
    mach = np.where(has_root, np.fmin(before[:, _MACH], best[:, _MACH]), 1.0)
    passage = Passage.unchanged(Stream(arrival.case, p, h, *stored, mach))
    # An impulse that still falls at the last sample with a state is stopped by what comes next.
    refused = np.where(np.isnan(excess[:, None]), best, after)
    cause = np.where(np.isnan(refused[:, _EXCESS]), refused[:, _STATUS], LineStatus.CHOKED)
    passage.status = np.where(has_root, LineStatus.OK, cause).astype(np.intp)
    passage.refused = np.column_stack([near[:, POSITION], refused[:, :2]])
    passage.overload = np.log1p(excess / abs(arrival.impulse))
    return passage


class _Samples:
    """For each row, states of one energy by falling pressure, and the excess of their impulse.

    The excess is NaN from the first sample on that has no state, and in a last one beyond them all.
    """

    def __init__(self, balances: BalanceTerms, arrival: Arrival, near: Array) -> None:
        self.balances, self.arrival, self.position = balances, arrival, near[:, POSITION]
        self.found = np.zeros((len(near), _WINDOWS.size + 1, _STATUS + 1))
        self.found[..., :2] = near[:, None, 1:]

    def take(self, rows: Indices, window: int, pressure: Array, enthalpy: Array) -> None:
        """Fill one window of some rows, and forget those after it."""
        case, impulse, energy, weight = self.arrival.take(np.repeat(rows, _SAMPLES))
        near = np.stack(np.broadcast_arrays(self.position[rows, None], pressure, enthalpy), -1)
        passage = at_pressure(self.balances, case, energy, near.reshape(-1, 3))
        _, p, h, momentum, _, mach = passage.end
        excess = np.where(passage.status, np.nan, p + weight * momentum - impulse)
        found = np.column_stack([p, h, excess, mach, passage.status]).reshape(
            len(rows), _SAMPLES, -1
        )
        found[..., _EXCESS] += 0 * np.cumsum(found[..., _EXCESS], axis=1)
        start, stop = window * _SAMPLES, (window + 1) * _SAMPLES
        self.found[rows, start:stop], self.found[rows, stop:] = found, found[:, -1:]
        self.found[rows, stop:, _EXCESS:] = np.nan, np.nan, LineStatus.NO_PRESSURE

    def around_the_best(self) -> tuple[Array, Mask]:
        """The first sample without an excess or else that with the least, between its neighbours;
        and whether it is the former."""
        excess = self.found[..., _EXCESS]
        index = np.where(np.isnan(excess), np.inf, np.maximum(excess, 0)).argmin(axis=1)
        rows = np.arange(len(index))
        return self.found[rows, (index + np.c_[-1:2]).clip(0)], excess[rows, index] <= 0
