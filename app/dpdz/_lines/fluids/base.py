"""What every kind of fluid offers to the elements."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from dpdz._lines.description.inlet import Inlet, InletState
from dpdz._units.rates import Rates, preferred_pair
from dpdz_core import Array, FluidState, InputError, PropertySource
from dpdz_core.arrays import Indices
from dpdz_core.errors import PointsError
from dpdz_core.properties import Properties
from dpdz_registry import Registry

ONE_CASE = np.zeros(1, np.intp)
"""The first case of a batch, which is the one that a result describes."""

StatesAlong = tuple[Array, Array]
"""The pressures and the enthalpies along one case."""

_ROUND_OFF = 1e-12  # a quality so near to 0 or 1 is exactly that
_FLOW_ROUNDS = 30
_AIR_HEAT_RATIO = 1.4
_DILUTE = 200.0  # Pa, at which a gas is ideal


class LocalStates(NamedTuple):
    """``equilibrium`` is the quality by enthalpy: below 0 if subcooled, above 1 if superheated.

    It is infinite for a dense fluid, with the sign of the phase that the fluid is like. It is NaN
    where the fluid has no state, and ``errors`` then say why. Out of equilibrium, ``true_quality``
    takes its place, and the phases have only the share ``slip`` of their usual slip.
    """

    fluid: FluidState
    equilibrium: Array
    temperature: Array
    errors: Sequence[InputError] = ()
    true_quality: Array | None = None
    slip: Array | float = 1.0

    @property
    def unclipped_quality(self) -> Array:
        """The quality, which is below 0 before any vapour forms and above 1 once all has."""
        return self.equilibrium if self.true_quality is None else self.true_quality

    @property
    def quality(self) -> Array:
        """The gas's share of the mass flow."""
        return np.clip(self.unclipped_quality, 0.0, 1.0)


class ThroatProperties(NamedTuple):
    """What decides when a valve chokes: the gas's shares of the mass and of the volume, the
    liquid's vapour and critical pressures in Pa, and the gas's cp/cv over that of air."""

    quality: Array
    gas_volume: Array
    vapour_pressure: Array
    critical_pressure: float
    heat_ratio_factor: Array


class LineFluid(ABC):
    """The fluid of a batch of cases, each of which has its own inlet.

    Only a fluid that ``has_enthalpy`` trades it for height and speed. For the others, "enthalpy"
    is just the heat that has gone in since the inlet.

    Attributes:
        inlet_states: Each case's keys of state, with the quality that two flows stand for.
        mass_flow: Each case's flow, kg/s.
        inlet_errors: By case, why an inlet has no state. Its ``inlet_pressure`` is then NaN.
    """

    has_enthalpy = False
    can_choke = True

    def __init__(
        self, inlets: Sequence[Inlet], areas: Sequence[float], gas: str | None, registry: Registry
    ) -> None:
        """``areas`` are those of the first segment, and ``gas`` is the gas's name."""
        self._gas, self._registry, self._inlets = gas, registry, inlets
        self._state_of, self._metered_of = cache(self._inlet_state), cache(self._metered)
        self.inlet_errors: dict[int, InputError] = {}
        self.inlet_states = [each.state() for each in inlets]
        found = np.tile([1.0, np.nan, np.nan], (len(inlets), 1))
        for case, (inlet, area) in enumerate(zip(inlets, areas, strict=True)):
            try:
                self.inlet_states[case], found[case, 0] = self._with_flow(inlet, area)
                found[case, 1:] = self._state_of(self.inlet_states[case])
            except InputError as error:
                self.inlet_errors[case] = error
        self.mass_flow, self.inlet_pressure, self.inlet_enthalpy = found.T
        del self._state_of, self._metered_of  # a result that held them could not be pickled

    def _with_flow(self, inlet: Inlet, area: float) -> tuple[InletState, float]:
        """The keys of state and the mass flow.

        Volumes need the densities, which need the state, which may need the quality that the
        volumes give. That is iterated, though only a blend or a humid gas takes a third round.
        """
        state, flows, numbers = inlet.state(), inlet.flows(), inlet.given()
        if inlet.has_plain_flow():
            return state, inlet.mass_flow or (inlet.mass_flux or 0.0) * area
        if inlet.capacity and inlet.liquid_temperature:
            return state, inlet.capacity / self._cooling(state, inlet.liquid_temperature)
        for _ in range(_FLOW_ROUNDS):
            if len(flows) == 1:
                fluid, numbers["quality"] = self._metered_of(state)
            else:
                state = state._replace(quality=0.5) if state.quality is None else state
                fluid, _ = self._metered_of(state)
            rates, pair = (
                Rates(numbers, fluid, area, self._gas, self._registry),
                preferred_pair(numbers),
            )
            assert pair is not None
            flux, quality = map(float, rates.flux_and_quality(pair))
            if len(flows) == 1:
                break
            change, state = abs(quality - (state.quality or 0.0)), state._replace(quality=quality)
            if change <= _ROUND_OFF * quality or not any("volume" in key for key in flows):
                break
        return state, flux * area

    @abstractmethod
    def _inlet_state(self, given: InletState) -> tuple[float, float]:
        """The pressure and the enthalpy. Raises ``InputError`` if the inlet has no state."""

    @abstractmethod
    def _metered(self, given: InletState) -> tuple[FluidState, float]:
        """The densities by which an inlet's volume flows are converted, and its quality."""

    def _cooling(self, given: InletState, liquid_temperature: float) -> float:
        """What a kilogram takes up from saturated liquid to the inlet's state, J."""
        raise NotImplementedError

    @abstractmethod
    def at(self, case: Indices, pressure: Array, enthalpy: Array) -> LocalStates:
        """The states at these pressures (Pa) and enthalpies (J/kg). NaN gives NaN."""

    def at_inlet(self, case: Indices) -> LocalStates:
        """The states at the inlets."""
        return self.at(case, self.inlet_pressure[case], self.inlet_enthalpy[case])

    def notes(self, case: int, path: StatesAlong | None = None) -> list[str]:
        """What to say of properties that are estimates, or those of a blend or a humid gas."""
        caveat = self.at_inlet(np.array([case])).fluid.caveat()
        return [caveat] if caveat else []

    def warnings(self, case: int, path: StatesAlong) -> list[str]:
        """What puts the fluid's description in doubt."""
        return []

    def boiling_range(self, pressure: Array) -> tuple[Array, Array]:
        """The bubble and dew points in K, which are NaN where the fluid cannot change phase."""
        return np.full(len(pressure), np.nan), np.full(len(pressure), np.nan)

    def enthalpy_of(
        self, case: Indices, pressure: Array, value: Array, key: str = "quality"
    ) -> Array:
        """The enthalpy at a quality, a subcooling or a superheat; NaN if there is none."""
        return np.full(len(pressure), np.nan)

    def in_throat(self, case: Indices, pressure: Array, enthalpy: Array) -> ThroatProperties:
        """The properties ahead of a valve, for a fluid that ``can_choke``."""
        raise NotImplementedError


def numbers(found: Properties | None) -> dict[str, Array]:
    """The numbers among what a property source gives."""
    return {
        name: np.asarray(value, float)
        for name, value in (found or {}).items()
        if value is not None and not isinstance(value, str)
    }


def where_known(
    source: Callable[..., Properties | None],
    *arguments: Array,
    errors: list[InputError] | None = None,
) -> dict[str, Array]:
    """What a source gives at each point, with NaN at those that it refuses.

    The source's errors are added to ``errors``.
    """
    count, found = len(arguments[0]), dict[str, Array]()
    pending = [np.flatnonzero(~np.isnan(sum(arguments)))]
    while pending:
        if not len(points := pending.pop()):
            continue
        try:
            given = numbers(source(*(each[points] for each in arguments)))
            if len(points) == count:
                return {
                    k: v if v.shape == (count,) else np.full(count, v) for k, v in given.items()
                }
            for name, values in given.items():
                found.setdefault(name, np.full(count, np.nan))[points] = values
        except InputError as error:
            if errors is not None:
                errors.append(error)
            if isinstance(error, PointsError) and error.bad.shape == points.shape:
                pending.append(points[~error.bad])
            elif len(points) > 1:
                pending += np.array_split(points, 2)
    return found


def snapped(quality: Array) -> Array:
    """The quality, made exactly 0 or 1 where only round-off keeps it from that."""
    nearest = np.round(quality)
    return np.where(abs(quality - nearest) < _ROUND_OFF, nearest + 0.0, quality)


def gas_volume(quality: Array, rho_l: Array, rho_g: Array) -> Array:
    """The gas's share of the volume flow."""
    return quality * rho_l / (quality * rho_l + (1 - quality) * rho_g)


def volatility(source: PropertySource, name: str, temperature: Array) -> tuple[Array, float]:
    """The vapour and the critical pressure in Pa, as far as they are known.

    A fluid above its critical temperature counts as critical.
    """
    hottest, critical = source.critical_point(name) or (np.inf, np.inf)
    below = np.where(temperature < hottest, temperature, np.nan)
    found = where_known(lambda kelvin: source.saturation(name, "temperature", kelvin), below)
    vapour = np.nan_to_num(found.get("pressure", 0 * temperature))
    return np.where(temperature >= hottest, critical, vapour), critical


def heat_ratio_factor(source: PropertySource, name: str, temperature: Array) -> Array:
    """IEC 60534's factor F_gamma, from the ideal gas's cp/cv; 1 where the source cannot tell."""
    pressure = np.full(len(temperature), _DILUTE)
    gas = where_known(lambda *state: source.phase(name, "gas", *state), temperature, pressure)
    gas_constant = pressure / (gas.get("rho", np.nan) * temperature)
    ratio = 1 / (1 - gas_constant / gas.get("heat_capacity", np.nan))
    return np.where(ratio > 1, ratio / _AIR_HEAT_RATIO, 1.0)
