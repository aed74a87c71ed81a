"""Liquid that passes a nozzle, a short tube or an orifice too quickly to flash as it would.

A throat is a length of one bore that is narrower than what comes before and after it, with the
tapers that lead into it and out of it. Its length gives the share w of the equilibrium flashing
that takes place in it, by a model of ``relaxation``. At w = 1 nothing here acts. Below that:

- the quality is x_0 + w (x_e - x_0), where x_0 is that with which the flow enters;
- the liquid is superheated; by the share 1 - w the vapour that entered expands as a gas would, and
  the phases do not slip;
- the flow chokes at the throat's end when Mach² + (1 - w) F reaches 1. F is the part of (G/G_c)²
  that is due to flashing, with G_c from a model of ``critical_flux``.

At w = 0 these are the momentum balance and the condition of Henry and Fauske.
"""

from collections.abc import Iterator, Sequence
from math import isclose
from typing import NamedTuple

import attrs
import numpy as np

from dpdz._lines.description.segment import Segment
from dpdz._lines.elements.base import Element
from dpdz._lines.elements.correlations import StackedGeometry, per_case
from dpdz._lines.elements.section import CrossSection, SharedConditions
from dpdz._lines.fluids.base import LocalStates
from dpdz._lines.solver.states import ENTHALPY, PRESSURE, LineStatus, Passage, Stream
from dpdz_core import Array, Flow, Values
from dpdz_core.arrays import Indices, Mask

_NONE = 1e-12  # of the equilibrium quality, so that only the vapour's expansion is left
_COOLER = 0.01  # latent heats below saturation, where the liquid's swelling is taken


class Narrows(NamedTuple):
    """A throat's ``segments`` and tapers, its narrow end's segment, and its straight length."""

    segments: range
    last: int
    length: float


def narrows_of(segments: Sequence[Segment]) -> Iterator[Narrows]:
    """The throats of a line that take no heat and hold no valve or orifice."""
    starts = [each.area for each in segments]
    ends = [
        float(each.outlet_channel.area) * each.channels if each.outlet_diameter else area
        for each, area in zip(segments, starts, strict=True)
    ]

    def compare(one: float, other: float) -> int:
        return 0 if isclose(one, other) else 1 if other > one else -1

    along = list(map(compare, starts, ends))
    into = [-1, *map(compare, ends, starts[1:]), 1]  # the line's ends count as vessels
    for last in range(len(segments)):
        widens = into[last + 1] > 0 or (into[last + 1] == 0 and along[last + 1] > 0)
        if along[last] > 0 or not widens:
            continue
        first, after = last, last + 1
        while along[first] == 0 and into[first] == 0 and along[first - 1] <= 0:
            first -= 1
        length = sum(segments[i].length for i in range(first, last + 1) if along[i] == 0)
        if along[first] == 0 and (into[first] >= 0 or not (first or length)):
            continue
        while first and into[first] <= 0 and along[first - 1] < 0:
            first -= 1
        while after < len(segments) and along[after] > 0:
            after += 1
        inside = segments[first:after]
        if not any(each.is_heated or each.kv or each.cv or each.orifice for each in inside):
            yield Narrows(range(first, after), last, length)


class Entering(NamedTuple):
    """The state ahead of a throat, with its vapour's density and isentropic exponent.

    ``delayed`` is the share of the flashing that does not take place, which is mostly 1 - w.
    """

    delayed: Array
    quality: Array
    pressure: Array
    rho_g: Array
    exponent: Array


class DelayedFlashing:
    """In one segment. For each case, ``share`` is w, which is 1 outside a throat."""

    def __init__(self, cases: int, before: "DelayedFlashing | None") -> None:
        self.share = np.ones(cases)
        self.is_first: Mask = np.zeros(cases, bool)
        self.is_last: Mask = np.zeros(cases, bool)
        self._entry, self._before = np.zeros((len(Entering._fields), cases)), before

    def entry(self, case: Indices) -> Entering:
        """The state in which these cases entered their throats."""
        return Entering(*self._entry[:, case])

    def enter(self, upstream: CrossSection, stream: Stream) -> None:
        """Note the state in which each case enters its throat."""
        case, conditions = stream.case, upstream.conditions
        self._entry[:, case] = 0.0  # so that a line's first section gives its states in equilibrium
        if self.is_first[case].any():
            states = upstream.states(case, stream.points())
            quality = np.where(np.isinf(states.equilibrium), 0.0, states.quality)
            exponent, delayed = np.nan * quality, np.where(quality < 1, 1 - self.share[case], 0.0)
            if (quality == 0).any():
                # Next to the critical point nothing can be superheated, so the delay fades out
                # for a fluid that would be half vapour just below it.
                lower = conditions.fluid.in_throat(case, stream.pressure, stream.enthalpy).quality
                delayed *= np.where(quality == 0, np.fmax(1 - 2 * lower, 0.0), 1.0)
            if ((quality > 0) & (quality < 1)).any():
                exponent = conditions.models.thermal(states.fluid).get(
                    "isentropic_exponent", exponent
                )
            rho_g = np.asarray(states.fluid.rho_g)
            self._entry[:, case] = delayed, quality, stream.pressure, rho_g, exponent
        if self._before:
            later = case[~self.is_first[case]]
            self._entry[:, later] = self._before.entry(later)

    def adjusted(
        self, section: CrossSection, case: Indices, points: Array, states: LocalStates
    ) -> LocalStates:
        """The states in which the quality lags behind that of equilibrium."""
        share, entry, settled = self.share[case], self.entry(case), states.quality
        frozen = np.where(np.isfinite(states.equilibrium), entry.delayed, 0.0)
        lag = frozen * (settled - entry.quality)
        quality = np.where(lag == 0, states.unclipped_quality, settled - lag)
        states = states._replace(true_quality=quality, slip=share)
        if not (lag != 0).any():
            return states
        rho_l, rho_g = np.array(states.fluid.rho_l), np.asarray(states.fluid.rho_g)
        expanded = entry.rho_g * (points[:, PRESSURE] / entry.pressure) ** (1 / entry.exponent)
        rho_g = rho_g / (
            1 + np.nan_to_num(frozen * entry.quality / quality * (rho_g / expanded - 1))
        )
        if len(late := np.flatnonzero((lag > 0) & (states.equilibrium > 0))):
            # The liquid goes on warming and swelling as it does just below saturation.
            latent = np.asarray(states.fluid.latent_heat)[late]
            cooler = points[late, ENTHALPY] - (states.equilibrium[late] + _COOLER) * latent
            below = section.conditions.fluid.at(case[late], points[late, PRESSURE], cooler)
            beyond = lag[late] / (1 - quality[late]) / _COOLER
            rho_l[late] /= 1 + beyond * np.fmax(1 - rho_l[late] / np.asarray(below.fluid.rho_l), 0)
            bubble = np.asarray(states.fluid.temperature)[late]
            states.temperature[late] += beyond * np.fmax(bubble - below.temperature, 0)
        fluid = attrs.evolve(states.fluid, rho_l=np.maximum(rho_l, rho_g), rho_g=rho_g)
        return states._replace(fluid=fluid)


def delays_of(
    lines: Sequence[Sequence[Segment]], conditions: SharedConditions
) -> dict[int, DelayedFlashing]:
    """By index, the delay in each segment that lies in a short throat in any case."""
    narrows = per_case(lines, lambda segments: list(narrows_of(segments)))
    found = [(case, each) for case, own in enumerate(narrows) for each in own]
    delays: dict[int, DelayedFlashing] = {}
    if not found:
        return delays
    case = np.array([each for each, _ in found])
    tubes = StackedGeometry.of([lines[i][each.last].outlet_channel for i, each in found])
    inlet = conditions.fluid.at_inlet(case)
    flow = Flow(
        inlet.fluid,
        tubes,
        conditions.mass_flow[case] / [lines[i][each.last].area for i, each in found],
        inlet.quality,
    )
    shares = conditions.models.first(
        "relaxation", flow, length=np.array([each.length for _, each in found])
    )
    short = [
        (*each, share) for each, share in zip(found, shares.tolist(), strict=True) if share < 1
    ]
    for index in sorted({index for _, each, _ in short for index in each.segments}):
        delay = delays[index] = DelayedFlashing(len(lines), delays.get(index - 1))
        for i, each, share in short:
            if index in each.segments:
                delay.share[i] = share
                delay.is_first[i], delay.is_last[i] = index == each.segments[0], index == each.last
    return delays


def critical_flux(
    conditions: SharedConditions, flow: Flow, equilibrium: Array, supersaturation: Values = 1.0
) -> Array:
    """G_c at the states of a flow, kg/(m² s). It is infinite where nothing would flash."""
    would_flash = np.where((equilibrium > 0) & (equilibrium < 1), equilibrium, np.nan)
    if np.isnan(would_flash).all():
        return np.full(len(equilibrium), np.inf)
    found = conditions.models.first(
        "critical_flux", flow, equilibrium_quality=would_flash, supersaturation=supersaturation
    )
    return np.where(np.isnan(found), np.inf, found)


class ThroatEnd(Element):
    """Stops the cases that are choked at the end of a short throat, and changes nothing."""

    label, is_idle = "throat", True

    def __init__(self, section: CrossSection, segment: int, delay: DelayedFlashing) -> None:
        super().__init__(section, segment, (1.0, 1.0))
        self.delay = delay

    def carry(self, stream: Stream) -> Passage:
        case, passage = stream.case, Passage.unchanged(stream)
        if not self.delay.is_last[case].any():
            return passage
        delayed = self.delay.entry(case).delayed
        # Each state is taken twice, the second time with next to no flashing.
        twice, points = np.tile(case, 2), np.tile(stream.points(), (2, 1))
        section, conditions = self.section, self.section.conditions
        real = section.states(twice, points)
        states = conditions.fluid.at(twice, points[:, PRESSURE], points[:, ENTHALPY])
        flow = section.flow(twice, np.zeros(len(twice)), states._replace(true_quality=real.quality))
        flashes = self.delay.is_last[case] & (delayed > 0)
        x_e = np.where(flashes, states.equilibrium[: len(case)], np.nan)
        denser = np.asarray(real.fluid.rho_g) / np.asarray(states.fluid.rho_g)
        limit = critical_flux(
            conditions, flow, np.append(x_e, np.where(x_e < 1, _NONE * x_e, np.nan)), denser
        )
        whole, frozen = np.reshape((flow.mass_flux / limit) ** 2, (2, -1))
        load = np.where(flashes, stream.mach_squared + delayed * (whole - frozen), 0.0)
        passage.status[load > 1] = LineStatus.CHOKED
        passage.overload = np.log(load)
        return passage

    def cause(self, passage: Passage, row: int) -> str:
        return "the flow is choked by its flashing"
