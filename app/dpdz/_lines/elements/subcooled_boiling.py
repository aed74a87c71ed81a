"""Vapour in a liquid that is still subcooled, on a heated wall and behind it.

On the wall, the onset and the true quality x come from their models. The excess of x over the
equilibrium quality x_e is the liquid's subcooling, in latent heats. In Levy's profile it decays
exponentially from the onset x_d, over the length |x_d|/(dx_e/dz). That length does not depend on
the heat flux (by Saha and Zuber it is 38 diameters in fast flow), so the excess is taken to go on
decaying over it where the heating ends or changes. The vapour is gone once the excess is -x_e.
"""

from typing import NamedTuple

import numpy as np

from dpdz._lines.elements.correlations import pick
from dpdz._lines.elements.section import CrossSection
from dpdz._lines.fluids.base import LocalStates
from dpdz._lines.solver.states import ENTHALPY, POSITION, LineStatus, Passage, Stream
from dpdz_core import Array
from dpdz_core.arrays import Indices

_NEGLIGIBLE = 1e-8  # an excess quality that changes no void fraction


class Excess(NamedTuple):
    """For each case at one place, the excess ``quality`` and the ``length`` of its decay in m."""

    quality: Array
    length: Array

    @classmethod
    def none(cls, cases: int) -> "Excess":
        """As in equilibrium."""
        return cls(np.zeros(cases), np.ones(cases))

    def after(self, case: Indices, distance: Array | float) -> Array:
        """What is left further on. The solver also looks a little before the start."""
        return self.quality[case] * np.exp(np.minimum(-distance / self.length[case], 1.0))

    def enter(self, upstream: CrossSection, stream: Stream) -> None:
        """It was noted where the last length ended."""

    def adjusted(
        self, section: CrossSection, case: Indices, points: Array, states: LocalStates
    ) -> LocalStates:
        """The states in a joint or a local loss, which takes no time."""
        if not self.quality[case].any():
            return states
        return states._replace(true_quality=states.equilibrium + self.quality[case])


class SubcooledVapour:
    """Along one segment. It reads the excess ``before`` it, and leaves the one ``behind`` it."""

    def __init__(self, before: Excess) -> None:
        self.before, self.behind = before, Excess.none(len(before.quality))
        self._entry_enthalpy = np.full(len(before.quality), np.nan)  # NaN unless it is subcooled

    def enter(self, section: CrossSection, stream: Stream) -> None:
        """Note the state in which each case starts along the wall."""
        states = section.conditions.fluid.at(stream.case, stream.pressure, stream.enthalpy)
        self._entry_enthalpy[stream.case] = np.where(
            states.equilibrium < 0, stream.enthalpy, np.nan
        )
        if self.before.quality[stream.case].any() and POSITION not in section.variables:
            section.variables += (POSITION,)

    def leave(self, section: CrossSection, passage: Passage) -> None:
        """Note the excess with which each case leaves."""
        case, points = passage.end.case, passage.end.points(1.0)
        self.behind.quality[case] = 0.0
        if np.isnan(self._entry_enthalpy[case]).all() and not self.before.quality[case].any():
            return
        states = section.conditions.fluid.at(case, passage.end.pressure, passage.end.enthalpy)
        onset, on_wall = self.on_wall(section, case, points, states)
        carried = self.before.after(case, pick(section.length, case))
        excess = np.fmax(on_wall - states.equilibrium, carried)
        has_vapour = (states.equilibrium + excess > 0) & (excess > _NEGLIGIBLE)
        is_left = has_vapour & (passage.status == LineStatus.OK) & (states.equilibrium < 1)
        flux = section.heat_flux(case, points[:, POSITION], states.temperature)
        watts = flux * section.wall(case, points[:, POSITION]) / pick(section.length, case)
        rise = watts / (section.conditions.mass_flow[case] * np.asarray(states.fluid.latent_heat))
        length = np.where(excess > carried, -onset / rise, self.before.length[case])
        self.behind.quality[case] = np.where(is_left, excess, 0.0)
        self.behind.length[case] = np.where(is_left, length, 1.0)

    def on_wall(
        self, section: CrossSection, case: Indices, points: Array, states: LocalStates
    ) -> tuple[Array, Array]:
        """The onset and the true quality by the local heat flux; NaN where no model gives them."""
        x_e, position = states.equilibrium, points[:, POSITION]
        nowhere = np.full(len(case), np.nan)
        gained = points[:, ENTHALPY] - self._entry_enthalpy[case]
        at_entry = x_e - gained / np.asarray(states.fluid.latent_heat)
        flux = section.heat_flux(case, position, states.temperature)
        if not (may_boil := np.isfinite(at_entry) & (flux > 0) & (x_e < 1)).any():
            return nowhere, nowhere
        models, flow = section.conditions.models, section.flow(case, position, states)
        # Vapour cannot set in before the heating does.
        onset = np.maximum(models.first("onset", flow), np.minimum(at_entry, 0.0))
        onset = np.where(may_boil, onset, np.nan)
        if not (boils := x_e > onset).any():
            return onset, nowhere
        conditions = {"equilibrium_quality": np.where(boils, x_e, np.nan), "onset_quality": onset}
        return onset, models.first("true_quality", flow, **conditions)

    def adjusted(
        self, section: CrossSection, case: Indices, points: Array, states: LocalStates
    ) -> LocalStates:
        """The states along the segment. Before the onset, the true quality is x_e - x_d."""
        if np.isnan(self._entry_enthalpy[case]).all() and not self.before.quality[case].any():
            return states
        x_e = states.equilibrium
        onset, on_wall = self.on_wall(section, case, points, states)
        carried = x_e + self.before.after(case, points[:, POSITION] * pick(section.length, case))
        on_wall = np.where(x_e > onset, on_wall, x_e - onset)
        return states._replace(true_quality=np.fmax(on_wall, carried))
