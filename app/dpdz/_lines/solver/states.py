"""What flows from element to element, and the terms of the two balances of separated flow.

Momentum:  d(p + M) = -(friction + gravity + local losses + the wall's push in a taper)
Energy:    d(h + K) = heat / mass flow - g d(height)

M is the flux of momentum, G² v_m, and K the kinetic energy of a kilogram. Both follow from the void
fraction. The impulse p + M and the energy h + K stay regular up to choking, where p does not.

Every array has a leading axis of rows. A row is one of a batch's cases, and ``case`` says which.
"""

from collections.abc import Callable
from enum import IntEnum
from typing import NamedTuple, Protocol, TypeAlias

import attrs
import numpy as np

from dpdz_core import Array
from dpdz_core.arrays import Indices, Mask

POSITION, PRESSURE, ENTHALPY = range(3)
"""The columns of a point. Its position runs from 0 to 1 along an element."""

MOMENTUM, KINETIC, QUALITY, FRICTION, GRAVITY, TAPER, FITTINGS, GAIN = range(8)
"""The columns of the terms at a point: M, K, the equilibrium quality, what the four forces take
from the impulse over the element's whole length (Pa), and what the energy gains over it (J/kg)."""

FORCES = slice(FRICTION, GAIN)
"""In a ``Passage.drop`` these are friction, gravity, acceleration and fittings."""

PRESSURE_NOISE, ENTHALPY_NOISE = 1e-12, 1e-6
"""Round-off that no iteration needs to resolve: a share of the pressure, and J/kg."""

# Finite differences, well above the noise of the properties: of the position, as a share of the
# pressure, and in J/kg. They point towards less vapour, since void models are steep at quality 0.
_PROBES = np.array([1e-5, 1e-5, -1.0])
_LEAST_ENERGY_SLOPE = 0.5  # only a jump in a void model brings d(h + K)/dh lower
_ONSET_QUALITY = 1e-3  # about so much vapour doubles the volume of a liquid at low pressure


class LineStatus(IntEnum):
    """How a case ends. Users see the name in lower case."""

    OK = 0
    CHOKED = 1
    NO_PRESSURE = 2
    OUT_OF_RANGE = 3
    NO_VALUE = 4
    NO_SOLUTION = 5

    @property
    def is_overload(self) -> bool:
        """Whether less flow, or more pressure, would surely get further."""
        return self in (LineStatus.CHOKED, LineStatus.NO_PRESSURE)


class Stream(NamedTuple):
    """The flows at one place: p and M in Pa, h and K in J/kg, and the Mach number squared."""

    case: Indices
    pressure: Array
    enthalpy: Array
    momentum: Array
    kinetic: Array
    mach_squared: Array

    @property
    def impulse(self) -> Array:
        """p + M."""
        return self.pressure + self.momentum

    @property
    def energy(self) -> Array:
        """h + K."""
        return self.enthalpy + self.kinetic

    def points(self, position: Array | float = 0.0) -> Array:
        """The states as points at a position."""
        return np.stack(np.broadcast_arrays(position, self.pressure, self.enthalpy), axis=-1)

    def take(self, rows: Indices | Mask) -> "Stream":
        """A copy of some of the rows."""
        return Stream._make(column[rows] for column in self)

    def copy(self) -> "Stream":
        """A copy of all the rows."""
        return Stream._make(column.copy() for column in self)

    def put(self, rows: Indices | Mask, other: "Stream") -> None:
        """Replace some of the rows."""
        for column, values in zip(self, other, strict=True):
            column[rows] = values


@attrs.define
class Passage:
    """What an element did to each row of a stream.

    Attributes:
        end: The state behind the element, or that in which the flow stops.
        status: A ``LineStatus`` for each row.
        drop: A row of the falls by friction, gravity, acceleration and fittings, Pa.
        heat: What has entered through the wall, J/kg.
        reached: The share of the element that the flow has passed.
        overload: Where it stops, the logarithm of the factor by which too much is asked of the
            element. It falls to 0 at the flow that just passes, and is NaN if it is not known.
        refused: Where it stops, a point that has no state or no value, from which to say why.
        usage: In a throat, the flow as a share of that which chokes it.
        path: Along a duct, the points of each panel, and the row that the panel belongs to.
    """

    end: Stream
    status: Indices
    drop: Array
    heat: Array
    reached: Array
    overload: Array
    refused: Array
    usage: Array
    path: tuple[Array, Indices] | None = None

    @classmethod
    def unchanged(cls, stream: Stream) -> "Passage":
        """Every row passes as it is."""
        count = len(stream.case)
        return cls(
            end=stream.copy(),
            status=np.zeros(count, np.intp),
            drop=np.zeros((count, 4)),
            heat=np.zeros(count),
            reached=np.ones(count),
            overload=np.full(count, np.nan),
            refused=stream.points(),
            usage=np.zeros(count),
        )

    def put(self, rows: Indices | Mask, other: "Passage") -> None:
        """Replace some of the rows, but not the path."""
        self.end.put(rows, other.end)
        for name in ("status", "drop", "heat", "reached", "overload", "refused", "usage"):
            getattr(self, name)[rows] = getattr(other, name)

    def path_of(self, rows: Indices) -> tuple[Array, Indices]:
        """The part of the path that belongs to some rows."""
        assert self.path is not None
        kept = np.isin(self.path[1], rows)
        return self.path[0][kept], self.path[1][kept]

    def book(self, column: int, fall: Array) -> None:
        """Count a fall in pressure under one of the ``FORCES``."""
        self.drop[:, column - FRICTION] += fall


class Terms(NamedTuple):
    """A row of terms for each point. They are NaN where the status is not OK."""

    values: Array
    status: Indices


TermsAt: TypeAlias = Callable[[Indices, Array], Terms]
"""The terms at some points, each of which belongs to a case."""


class BalanceTerms(Protocol):
    """The terms of the balances that a flow holds in one section."""

    @property
    def variables(self) -> tuple[int, ...]:
        """The columns of a point that the terms depend on."""

    @property
    def tolerance(self) -> Array:
        """That of each case."""

    def fluxes(self, case: Indices, points: Array) -> Terms:
        """M, K and the quality only."""


def linearised(
    function: TermsAt, variables: tuple[int, ...], case: Indices, points: Array
) -> tuple[Terms, Array]:
    """The terms, and their slopes by each column of the points, from one call of the models."""
    steps = np.tile(_PROBES, (len(points), 1))
    steps[:, PRESSURE] *= points[:, PRESSURE]
    probes = np.repeat(points[None], len(variables) + 1, axis=0)
    for probe, variable in zip(probes[1:], variables, strict=True):
        probe[:, variable] += steps[:, variable]
    found = function(np.tile(case, len(probes)), probes.reshape(-1, 3))
    values = found.values.reshape(len(probes), len(points), GAIN + 1)
    slopes = np.zeros((*values[0].shape, 3))
    for probed, variable in zip(values[1:], variables, strict=True):
        slopes[..., variable] = (probed - values[0]) / steps[:, variable, None]
    slopes[~np.isfinite(slopes)] = 0.0  # the probe went past the end of a range
    by_enthalpy = slopes[:, KINETIC, ENTHALPY]
    np.maximum(by_enthalpy, _LEAST_ENERGY_SLOPE - 1, out=by_enthalpy)
    return Terms(values[0], found.status[: len(points)]), slopes


def momentum_by_energy(slopes: Array) -> Array:
    """dM/d(h + K) at constant pressure."""
    return slopes[..., MOMENTUM, ENTHALPY] / (1 + slopes[..., KINETIC, ENTHALPY])


def compressibility(slopes: Array) -> Array:
    """-dM/dp at constant energy. At 1, a lower pressure no longer lowers the impulse."""
    by_pressure = slopes[..., PRESSURE]
    return momentum_by_energy(slopes) * by_pressure[..., KINETIC] - by_pressure[..., MOMENTUM]


def mach_squared(slopes: Array) -> Array:
    """The same at constant entropy. Both reach 1 together."""
    kinetic = slopes[..., KINETIC, ENTHALPY]
    return compressibility(slopes) * (1 + kinetic) - kinetic


def linear_error(move: Array, quality: Array, quality_change: Array) -> Array:
    """Roughly the relative error of terms that their slopes have changed by the share ``move``.

    It is of second order, except next to the phase boundaries, where the terms have kinks.
    """
    from_boundary = 0.5 - abs(quality - 0.5)
    in_mixture = move * np.minimum(abs(quality_change) / np.maximum(from_boundary, 1e-12), 1.0)
    entered = np.sqrt(np.maximum(0.5 - abs(quality + quality_change - 0.5), 0.0) / _ONSET_QUALITY)
    return np.minimum(move**2 + np.where(from_boundary > 0, in_mixture, entered), 1.0)
