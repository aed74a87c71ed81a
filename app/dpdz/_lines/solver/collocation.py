"""Newton's method for the balances on a mesh of panels, for all the cases at once.

Each panel has the five nodes of Lobatto's rule, as in the implicit Runge-Kutta method Lobatto IIIA.
The unknowns are the position z, the pressure and the enthalpy of every node. A panel keeps its
extent in z or, where the pressure falls steeply, in p. A choke, at which dp/dz is infinite, is then
an ordinary point at which z has a maximum. This is continuation with a local parameter.
"""

from functools import cached_property

import attrs
import numpy as np

from dpdz._lines.solver.states import (
    ENTHALPY,
    FORCES,
    GAIN,
    KINETIC,
    MOMENTUM,
    POSITION,
    PRESSURE,
    QUALITY,
    Stream,
    TermsAt,
    linear_error,
    linearised,
    mach_squared,
    momentum_by_energy,
)
from dpdz_core import Array
from dpdz_core.arrays import Indices, Mask

NODES = (1 + np.array([-1, -((3 / 7) ** 0.5), 0, (3 / 7) ** 0.5, 1])) / 2

_POWERS = np.arange(5)
_TO_POWERS = np.linalg.inv(NODES[:, None] ** _POWERS)
_INTEGRAL = NODES[:, None] ** (_POWERS + 1) / (_POWERS + 1) @ _TO_POWERS  # from 0 to each node
_DERIVATIVE = _POWERS * NODES[:, None] ** np.maximum(_POWERS - 1, 0) @ _TO_POWERS
_LESS_SIMPSON = _INTEGRAL[-1] - np.array([1, 0, 4, 0, 1]) / 6
_CUBIC_PART = np.array([-1, (7 / 3) ** 0.5, 0, -((7 / 3) ** 0.5), 1]) / 20
_FROM_FIRST = np.eye(5)[1:] - np.eye(5)[0]

# A panel keeps its length up to this fall, as a share of its pressure, and this Mach number².
STEEP_FALL, STEEP_MACH = 0.05, 0.7
_SONIC = 1 - 1e-4  # the Mach number² from which a node has no solution at a given position
_UNDAMPED = 3  # failures of a panel, after which its steps are halved


def basis(places: Array) -> Array:
    """The weights that interpolate a panel's five nodes at places from 0 to 1."""
    return places[..., None] ** _POWERS @ _TO_POWERS


def divided(points: Array, pieces: Indices) -> Array:
    """Panels that cover each of these in so many equal pieces."""
    parent = np.repeat(np.arange(len(pieces)), pieces)
    rank = np.arange(len(parent)) - (np.cumsum(pieces) - pieces)[parent]
    first = points[parent, :1]  # from which the others count, so that equal values stay equal
    return first + basis((rank[:, None] + NODES) / pieces[parent, None]) @ (points[parent] - first)


def straight(start: Array, extent: Array, panels: int) -> Array:
    """So many equal panels on a straight line from each start."""
    places = (np.arange(panels)[:, None] + NODES) / panels
    return (start[:, None, None] + places[..., None] * extent[:, None, None]).reshape(-1, 5, 3)


class PanelRows:
    """Reductions over the panels of each row of a mesh. ``of`` is each panel's place among them."""

    def __init__(self, row: Indices) -> None:
        self.is_first = np.append(True, row[1:] != row[:-1])
        self.index, self.of = np.arange(len(row)), np.cumsum(self.is_first) - 1
        self.starts = np.flatnonzero(self.is_first)
        self.last = np.append(self.starts[1:], len(row)) - 1

    def sum(self, values: Array) -> Array:
        """The sum of each row."""
        return np.add.reduceat(values, self.starts)

    def max(self, values: Array | Mask | Indices) -> Array:
        """The greatest value of each row."""
        return np.maximum.reduceat(values, self.starts, dtype=float)

    def first(self, chosen: Mask) -> Indices:
        """The first chosen panel of each row, or an index beyond all panels."""
        return np.minimum.reduceat(np.where(chosen, self.index, len(chosen)), self.starts)

    def up_to(self, panels: Indices) -> Mask:
        """The panels of each row as far as one of them."""
        return self.index <= panels[self.of]

    def running_max(self, values: Array) -> Array:
        """Complex numbers are ordered by their real part first, which keeps the rows apart."""
        return np.maximum.accumulate(self.of + 1j * values).imag


@attrs.define(slots=False)
class Mesh:
    """The panels of all the rows, end to end. Each array has a leading axis of panels.

    Attributes:
        row: The row that the panel belongs to, in rising order.
        points: The present estimate of each node.
        anchors: The points at which the models were last evaluated.
        values: The terms at the anchors.
        slopes: Their slopes by the anchors' columns.
        status: Why a node has no terms.
        step: The last Newton step.
        by_pressure: Whether the panel kept its extent in pressure in that step.
        failures: For how many rounds in a row Newton's method has not converged on the panel.
        is_stale: Whether they are to be evaluated again.
    """

    row: Indices
    points: Array
    anchors: Array
    values: Array
    slopes: Array
    status: Indices
    step: Array
    by_pressure: Mask
    failures: Indices
    is_stale: Mask

    @classmethod
    def through(cls, row: Indices, points: Array) -> "Mesh":
        """New panels, from a guess at their nodes."""
        count, terms = len(row), (len(row), len(NODES), GAIN + 1)
        blank = np.zeros(terms), np.zeros((*terms, 3)), np.zeros(terms[:2], np.intp), 0 * points
        flags = np.zeros(count, bool), np.zeros(count, np.intp), np.ones(count, bool)
        return cls(row, points, points.copy(), *blank, *flags)

    @cached_property
    def rows(self) -> PanelRows:
        """The panels by row."""
        return PanelRows(self.row)

    def _arrays(self) -> list[Array]:
        return [getattr(self, each.name) for each in attrs.fields(Mesh)]

    def take(self, panels: Indices | Mask) -> "Mesh":
        """Some of the panels."""
        return Mesh(*(each[panels] for each in self._arrays()))  # type: ignore[arg-type]

    def merged(self, other: "Mesh", order: Array) -> "Mesh":
        """The panels of both meshes, sorted by a key that has an entry for each."""
        both = map(np.concatenate, zip(self._arrays(), other._arrays(), strict=True))
        return Mesh(*both).take(np.argsort(order, kind="stable"))  # type: ignore[arg-type]

    def collapse(self, panels: Indices) -> None:
        """Shrink some panels to their first nodes."""
        for each in (self.anchors, self.values, self.slopes, self.status):
            each[panels] = each[panels, :1]
        self.points[panels], self.by_pressure[panels] = self.anchors[panels], False

    def terms(self) -> Array:
        """The terms at the points, by their slopes at the anchors."""
        return self.values + (self.slopes @ (self.points - self.anchors)[..., None])[..., 0]

    def evaluate(self, terms_at: TermsAt, variables: tuple[int, ...], start: Stream) -> None:
        """Evaluate the models at the stale panels. Each row's first node is the given ``start``."""
        is_first = self.rows.is_first
        wanted = self.is_stale[:, None] & (is_first[:, None] | (NODES > 0))
        wanted[:-1, -1] |= (self.is_stale & ~is_first)[1:]
        panel = np.nonzero(wanted)[0]
        lag = (self.points - self.anchors)[wanted] * (self.failures[panel, None] >= _UNDAMPED)
        self.points[wanted] = self.anchors[wanted] = anchors = self.points[wanted] - lag / 2
        case = start.case[self.row[panel]]
        found, self.slopes[wanted] = linearised(terms_at, variables, case, anchors)
        self.values[wanted] = np.where(found.status[:, None], 0.0, found.values)
        self.status[wanted] = found.status
        self.values[is_first, 0, MOMENTUM] = start.momentum[self.row[is_first]]
        self.values[is_first, 0, KINETIC] = start.kinetic[self.row[is_first]]
        later = np.flatnonzero(~is_first)  # a panel starts at the last node of the one before
        for shared in (self.points, self.anchors, self.values, self.slopes, self.status):
            shared[later, 0] = shared[later - 1, -1]

    def choose_parameters(self) -> Mask:
        """Set ``by_pressure``, and give the nodes that neither parameter serves."""
        mach = mach_squared(self.slopes)
        pressure, dz = self.anchors[..., PRESSURE], _stretching(self.anchors)
        fall = pressure[:, :1] - pressure[:, -1:]
        is_steep = (mach > STEEP_MACH) | (fall > STEEP_FALL * pressure) | (dz < 0)
        # The pressure must change the way the panel runs, and by that much within the duct.
        driving = driving_force(self.values, self.slopes) * np.sign(fall)
        is_monotone = driving > abs(fall) * np.maximum(1 - mach, 0)
        self.by_pressure = np.asarray(is_steep.any(axis=1) & is_monotone.all(axis=1))
        is_beyond = ((mach > _SONIC) & (dz != 0) | (dz < 0)) & ~self.by_pressure[:, None]
        return (self.status != 0) | is_beyond

    def improve(self, is_unsound: Mask) -> None:
        """Take one Newton step. Without their slopes, unsound panels keep the system regular."""
        values, points, count = self.terms(), self.points, len(self.row)
        is_sound = (is_unsound.sum(axis=1) == 0) & (np.ptp(points, axis=1).sum(axis=1) > 0)
        slopes = self.slopes * is_sound[:, None, None, None]
        conserved = points[..., 1:] + values[..., :2]
        sinks = np.stack([values[..., FORCES].sum(axis=-1), -values[..., GAIN]], axis=-1)
        sink_slopes = np.stack([slopes[:, :, FORCES].sum(axis=2), -slopes[:, :, GAIN]], axis=2)
        stretching = _stretching(points)[..., None]

        # The axes of the system are the panel, node, equation, node and variable. The equations
        # are the two balances, and that the parameter moves as at the panel's first node.
        residual, jacobian = np.zeros((count, 4, 3)), np.empty((count, 4, 3, 5, 3))
        residual[..., :2] = _FROM_FIRST @ conserved + _INTEGRAL[1:] @ (sinks * stretching)
        stored = (slopes[:, :, :2] + np.eye(3)[1:]).transpose(0, 2, 1, 3)[:, None]
        spent = (sink_slopes * stretching[..., None]).transpose(0, 2, 1, 3)[:, None]
        jacobian[:, :, :2] = _FROM_FIRST[:, None, :, None] * stored
        jacobian[:, :, :2] += _INTEGRAL[1:, None, :, None] * spent
        by_position = _INTEGRAL[1:, None] * sinks.transpose(0, 2, 1)[:, None]
        jacobian[:, :, :2, :, POSITION] += by_position @ _DERIVATIVE
        parameter = np.eye(3)[np.where(self.by_pressure & is_sound, PRESSURE, POSITION)]
        jacobian[:, :, 2] = _FROM_FIRST[..., None] * parameter[:, None, None]
        system = jacobian.reshape(count, 12, 15)
        known = np.concatenate([system[..., :3], residual.reshape(count, 12, 1)], axis=2)
        solved = -_solved(system[..., 3:], known)

        # Each panel's step is now linear in that of its first node. These maps are chained along
        # each row by recursive doubling.
        matrix, offset, rows = solved[:, -3:, :3].copy(), solved[:, -3:, 3:].copy(), self.rows
        rank, distance = rows.index - rows.starts[rows.of], 1
        while len(later := np.flatnonzero(rank >= distance)):
            offset[later] += matrix[later] @ offset[later - distance]
            matrix[later] = matrix[later] @ matrix[later - distance]
            distance *= 2
        first = np.where(rows.is_first[:, None, None], 0.0, offset[rows.index - 1])
        rest = solved[..., :3] @ first + solved[..., 3:]
        self.step = np.concatenate([first, rest], axis=1).reshape(count, 5, 3)
        self.step[rows.running_max(self.by_pressure.astype(float)) == 0, :, POSITION] = (
            0.0  # round-off
        )
        self.points += self.step

    def integrals(self) -> Array:
        """Each term's integral from a panel's start to each of its nodes."""
        return _INTEGRAL @ (self.terms() * _stretching(self.points)[..., None])

    def quadrature_error(self, terms: Array) -> Array:
        """For each panel and term, how far Simpson's rule is from Lobatto's.

        That can vanish by chance at a kink, so at a phase boundary the cubic part counts too.
        """
        integrand = terms * _stretching(self.points)[..., None]
        is_mixture = abs(terms[..., QUALITY] - 0.5) < 0.5
        has_kink = is_mixture.sum(axis=1) % len(NODES) > 0
        return abs(_LESS_SIMPSON @ integrand) + has_kink[:, None] * abs(_CUBIC_PART @ integrand)

    def linear_error(self, terms: Array) -> Array:
        """At each node, roughly the relative error that comes from its distance to the anchor."""
        change, values = terms - self.values, abs(self.values)
        moves = (
            abs(self.points[..., PRESSURE] / self.anchors[..., PRESSURE] - 1),
            abs(change[..., MOMENTUM]) / values[..., MOMENTUM],
            abs(change[..., FORCES]).sum(axis=-1) / values[..., FORCES].sum(axis=-1),
            abs(change[..., GAIN]) / values[..., GAIN].max(axis=1, keepdims=True),
        )
        move = np.fmax.reduce(moves)
        error = linear_error(move, self.values[..., QUALITY], change[..., QUALITY])
        # The integrals multiply the terms by dz, so a step in both leaves a residual too.
        length = abs(_stretching(self.points)).max(axis=1, keepdims=True)
        return np.fmin(error + move * abs(_stretching(self.step)) / (length + 1e-300), 1.0)


def interpolation_error(values: Array) -> Array:
    """Roughly how far the polynomial through each panel's values is from the truth."""
    return abs(values @ _LESS_SIMPSON) + abs(values @ _CUBIC_PART) / 10


def driving_force(values: Array, slopes: Array) -> Array:
    """The fall in pressure per unit of position, times (1 - Mach²)."""
    kinetic = slopes[..., KINETIC, POSITION]
    expansion = momentum_by_energy(slopes) * (values[..., GAIN] - kinetic)
    return values[..., FORCES].sum(axis=-1) + slopes[..., MOMENTUM, POSITION] + expansion


def enthalpy_change(values: Array, slopes: Array, dz: Array, dp: Array) -> Array:
    """What keeps the energy balance over a step. Heat from the surroundings dies away on it."""
    decay = np.minimum(slopes[..., GAIN, ENTHALPY] * abs(dz), -1e-9)
    gained = values[..., GAIN] * dz * np.expm1(decay) / decay
    by_position, by_pressure, by_enthalpy = slopes[:, KINETIC].T
    return (gained - by_position * dz - by_pressure * dp) / (1 + by_enthalpy)


def _stretching(points: Array) -> Array:
    """dz/dt at each node, where t runs from 0 to 1 over the panel."""
    return (points[..., POSITION] - points[:, :1, POSITION]) @ _DERIVATIVE.T


def _solved(matrices: Array, known: Array) -> Array:
    """Linear systems, with NaN for one that is singular, as in a wildly impossible flow."""
    try:
        return np.asarray(np.linalg.solve(matrices, known), float)
    except np.linalg.LinAlgError:
        is_singular = np.linalg.slogdet(matrices)[0] == 0
        return _solved(np.where(is_singular[:, None, None], np.nan, matrices), known)
