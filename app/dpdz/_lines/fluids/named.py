"""One named fluid in equilibrium: subcooled, saturated, superheated or dense."""

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from typing import Literal

import numpy as np

from dpdz._lines.description import inlet_keys
from dpdz._lines.description.inlet import Inlet, InletState
from dpdz._lines.fluids.base import (
    ONE_CASE,
    LineFluid,
    LocalStates,
    StatesAlong,
    ThroatProperties,
    gas_volume,
    heat_ratio_factor,
    numbers,
    snapped,
    volatility,
    where_known,
)
from dpdz._lines.fluids.named_inlet import (
    DENSE,
    GLIDE_KELVIN,
    SATURATED_KELVIN,
    NamedInlet,
    is_like_a_gas,
)
from dpdz_core import Array, FluidState, InputError, PropertySource
from dpdz_core.arrays import Indices, Mask
from dpdz_core.origins import caveat
from dpdz_core.properties import Phase
from dpdz_core.variables import FLUID_PROPERTIES
from dpdz_registry import Registry

_SATURATED_WITHIN = 1e-6  # of quality beyond 0 or 1, where a source may not tell the phase
_PUMPED_KELVIN, _EVAPORATED = 2.0, 0.8  # in K, and a quality; both are this library's judgement
_THROAT_PRESSURE = (
    0.9  # above this share of the critical, a valve sees the quality that the fluid has there
)

# A phase's range is sought at this reduced pressure, from this reduced temperature to that.
_RANGE_SEARCHES: dict[Phase, tuple[float, ...]] = {
    "liquid": (0.5, 0.8, 0.05),
    "gas": (0.01, 1, 1e3),
}

_OF_THE_PHASES = ("rho_l", "rho_g", "mu_l", "mu_g", "sigma")
_MADE_UP = {"sigma": 1e-3, "latent_heat": 1e5}  # so that a model which needs them has a value
_ALWAYS = ("rho_l", "rho_g", "temperature", "enthalpy_l", "latent_heat")
_BY_EQUILIBRIUM = "Its temperature and both phases follow the phase equilibrium."
_BY_PROPORTION = (
    "Its temperature rises in proportion to the quality, from bubble point to dew point."
)


class NamedFluid(LineFluid):
    """A fluid that flashes, boils and condenses."""

    has_enthalpy = True

    def __init__(
        self,
        name: str,
        inlets: Sequence[Inlet],
        areas: Sequence[float],
        overrides: Mapping[str, float],
        registry: Registry,
    ) -> None:
        self._source, self._name = registry.property_source(name)
        self._overrides = dict(overrides)
        inlet_keys.NAMED.check(inlets[0].given().keys())
        critical = self._source.critical_point(self._name) or (np.inf, np.inf)
        self._critical_temperature, self._critical_pressure = critical
        self._inlet = NamedInlet(self, self._source, self._name, critical)
        super().__init__(inlets, areas, name, registry)

    def _inlet_state(self, given: InletState) -> tuple[float, float]:
        return self._inlet.state(given)

    def _metered(self, given: InletState) -> tuple[FluidState, float]:
        states = self.at(ONE_CASE, *np.array(self._state_of(given))[:, None])
        found = {name: np.ravel(each)[0] for name, each in states.fluid.properties().items()}
        return FluidState(**found | {"temperature": states.temperature[0]}), states.quality[0]

    def _cooling(self, given: InletState, liquid_temperature: float) -> float:
        try:
            liquid = self._source.saturation(
                self._name, "temperature", np.array(liquid_temperature)
            )
        except InputError as error:
            raise InputError(
                f"There is no saturated liquid at this liquid_temperature: {error}"
            ) from None
        if (cooling := self._state_of(given)[1] - float(numbers(liquid)["enthalpy_l"])) <= 0:
            raise InputError(
                "No flow gives this capacity, as the inlet holds no more enthalpy than liquid at "
                "the liquid_temperature. The inlet must be the state that leaves the evaporator."
            )
        return cooling

    def warnings(self, case: int, path: StatesAlong) -> list[str]:
        if (liquid := self._inlets[case].liquid_temperature) is None:
            return []
        bubble = self.boiling_range(self.inlet_pressure[[case]])[0][0]
        quality = self.at_inlet(np.array([case])).quality[0]
        # A pumped evaporator is fed with liquid at its own temperature, and any other with warmer.
        is_pumped = abs(liquid - bubble) <= _PUMPED_KELVIN
        if is_pumped or (liquid > bubble and quality > _EVAPORATED):
            return []
        return [
            "The capacity counts up to the inlet's state, but that does not look like an "
            "evaporator's outlet. For a discharge, liquid or feed line, give the mass_flow."
        ]

    def _saturation(
        self, pressure: Array, errors: list[InputError] | None = None
    ) -> dict[str, Array]:
        """The saturated properties with the line's overrides; NaN where nothing is saturated."""
        below = np.where(pressure < DENSE * self._critical_pressure, pressure, np.nan)
        source = partial(self._source.saturation, self._name, "pressure")
        found = where_known(source, below, errors=errors)
        given = {name: np.full(len(pressure), value) for name, value in self._overrides.items()}
        if found and not {"enthalpy_l", "latent_heat"} <= found.keys() | given.keys():
            raise InputError(f"{self._source.name} has no enthalpies of {self._name} for a line.")
        return dict.fromkeys(_ALWAYS, np.nan * pressure) | found | given

    def _equilibrium(
        self, pressure: Array, given: Literal["enthalpy", "quality"], value: Array
    ) -> dict[str, Array]:
        """The phases of a true blend. It is empty where the lever rule holds instead."""
        if "latent_heat" in self._overrides:
            return {}
        return where_known(
            lambda p, each: self._source.two_phase(self._name, p, given, each), pressure, value
        )

    def notes(self, case: int, path: StatesAlong | None = None) -> list[str]:
        pressure, notes = self.inlet_pressure[[case]], list[object]()
        saturated = self._saturation(pressure)
        if (glide := float(_glide(saturated)[0])) > GLIDE_KELVIN:
            follows = self._equilibrium(pressure, "quality", np.array([0.5]))
            said = f"{self._name} has a glide of {glide:.2g} K at the inlet. "
            notes.append(said + (_BY_EQUILIBRIUM if follows else _BY_PROPORTION))
        elif not np.isnan(glide):
            notes.append(self._source.saturation(self._name, "pressure", pressure).get("note"))
        names = self.at_inlet(np.array([case])).fluid.properties().keys() - self._overrides.keys()
        origins = {k: self._source.origin_of(self._name, k) for k in FLUID_PROPERTIES if k in names}
        return [each for each in (*notes, caveat(origins)) if isinstance(each, str)]

    def enthalpy_of(
        self, case: Indices, pressure: Array, value: Array, key: str = "quality"
    ) -> Array:
        if key == "quality":
            return self._wet_enthalpy(pressure, value)
        is_gas, kelvin = key == "superheat", np.maximum(value, SATURATED_KELVIN)
        saturated = self._wet_enthalpy(pressure, np.full(len(pressure), float(is_gas)))
        bubble, dew = self.boiling_range(pressure)
        temperature = np.where(value > 0, dew + kelvin if is_gas else bubble - kelvin, np.nan)
        source = partial(self._source.phase, self._name, "gas" if is_gas else "liquid")
        beyond = where_known(source, temperature, pressure).get("enthalpy", np.nan) - saturated
        return saturated + np.where(value > 0, beyond * value / kelvin, 0.0)

    def _wet_enthalpy(self, pressure: Array, quality: Array) -> Array:
        saturated = self._saturation(pressure)
        by_lever = saturated["enthalpy_l"] + quality * saturated["latent_heat"]
        wet = self._equilibrium(pressure + 0 * by_lever, "quality", quality)
        return np.where((quality > 0) & (quality < 1), wet.get("enthalpy", by_lever), by_lever)

    def boiling_range(self, pressure: Array) -> tuple[Array, Array]:
        saturated = self._saturation(pressure)
        return saturated["temperature"], saturated["temperature"] + _glide(saturated)

    def at(self, case: Indices, pressure: Array, enthalpy: Array) -> LocalStates:
        errors: list[InputError] = []
        saturated = self._saturation(pressure, errors)
        quality = snapped((enthalpy - saturated["enthalpy_l"]) / saturated["latent_heat"])
        temperature = saturated["temperature"] + quality * _glide(saturated)
        properties = {
            name: saturated[name].copy() for name in FLUID_PROPERTIES if name in saturated
        }
        is_wet = (quality > 0) & (quality < 1)
        if wet := self._equilibrium(np.where(is_wet, pressure, np.nan), "enthalpy", enthalpy):
            quality = np.where(is_wet, wet["quality"], quality)
            temperature = np.where(is_wet, wet["temperature"], temperature)
            for name in (wet.keys() & _OF_THE_PHASES) - self._overrides.keys():
                properties[name] = np.where(is_wet, wet[name], properties.get(name, np.nan))
        is_single = ~(abs(quality - 0.5) <= 0.5 + _SATURATED_WITHIN)
        if len(
            lacking := np.flatnonzero(np.isnan(quality) & (pressure < self._critical_pressure / 2))
        ):
            # Below the triple point only a gas is known. Its quality counts from that point.
            liquid, latent = _triple_point(self._source, self._name, self._critical_pressure / 2)
            quality[lacking] = (enthalpy[lacking] - liquid) / latent
            is_single[lacking] = ~(quality[lacking] <= 1)
            quality[lacking[~is_single[lacking]]] = np.nan
        if len(single := np.flatnonzero(is_single)):
            found = self._single_phase(pressure[single], enthalpy[single], errors)
            temperature[single] = kelvin = found.get("temperature", np.nan * pressure[single])
            critical = self._critical_temperature, self._critical_pressure
            dense = np.where(is_like_a_gas(kelvin, pressure[single], critical), np.inf, -np.inf)
            quality[single] = (
                np.where(np.isnan(quality[single]), dense, quality[single]) + 0 * kelvin
            )
            self._put_single_phase(properties, single, quality[single] > 0.5, found)
        own = properties["temperature"]
        properties |= {
            "pressure": pressure,
            "temperature": np.where(np.isnan(own), temperature, own),
        }
        if np.isfinite(self._critical_pressure) and "critical_pressure" not in self._overrides:
            properties["critical_pressure"] = np.array(self._critical_pressure)
        fluid = FluidState(**properties, name=self._name, system="vapor-liquid", note=None)
        return LocalStates(fluid, quality, temperature, errors)

    def _single_phase(
        self, pressure: Array, enthalpy: Array, errors: list[InputError]
    ) -> dict[str, Array]:
        """A source refuses states slowly and one by one, so those out of range are sifted out."""
        source = partial(self._source.at_enthalpies, self._name)
        try:
            return numbers(source(pressure, enthalpy))
        except InputError as error:
            errors.append(error)
        place = np.log(pressure)
        low, high = (np.interp(place, *each) for each in _enthalpy_range(self._source, self._name))
        inside = np.where((enthalpy < low) | (enthalpy > high), np.nan, enthalpy)
        return where_known(source, pressure, inside)

    def _put_single_phase(
        self, properties: dict[str, Array], single: Indices, is_gas: Mask, found: dict[str, Array]
    ) -> None:
        """Give the phase that is present its own properties.

        The other phase has no effect on the drop. Where nothing is saturated, it is made up.
        """
        count = len(properties["rho_l"])
        for name, ratio in (("rho", 2.0), ("mu", 1.0)):
            if name not in found:
                continue
            for key, is_present, factor in (
                (f"{name}_l", ~is_gas, ratio),
                (f"{name}_g", is_gas, 1 / ratio),
            ):
                column = properties.setdefault(key, np.full(count, np.nan))
                if key not in self._overrides:
                    absent = np.where(
                        np.isnan(column[single]), factor * found[name], column[single]
                    )
                    column[single] = np.where(is_present, found[name], absent)
        liquid, gas = properties["rho_l"][single], properties["rho_g"][single]
        properties["rho_l"][single] = np.where(is_gas & (gas > liquid), 2 * gas, liquid)
        properties["rho_g"][single] = np.where(~is_gas & (gas > liquid), liquid / 2, gas)
        unsaturated = single[np.isnan(properties["temperature"][single])]
        for name, value in _MADE_UP.items():
            if len(unsaturated) and name not in self._overrides:
                properties.setdefault(name, np.full(count, np.nan))[unsaturated] = value

    def in_throat(self, case: Indices, pressure: Array, enthalpy: Array) -> ThroatProperties:
        """A fluid next to its critical point passes smoothly from a liquid to a gas."""
        own = self.at(case, pressure, enthalpy)
        lower = np.minimum(pressure, _THROAT_PRESSURE * self._critical_pressure)
        there = self.at(case, lower, enthalpy) if (lower < pressure).any() else own
        quality = np.where(np.isnan(there.quality), own.quality, there.quality)
        volume = gas_volume(quality, np.asarray(there.fluid.rho_l), np.asarray(there.fluid.rho_g))
        of_gas = np.where(quality > 0, own.temperature, np.nan)
        return ThroatProperties(
            quality,
            np.where(np.isnan(volume), quality, volume),
            *volatility(self._source, self._name, own.temperature),
            heat_ratio_factor(self._source, self._name, of_gas),
        )


@lru_cache(maxsize=64)
def _triple_point(source: PropertySource, name: str, highest: float) -> tuple[float, float]:
    """The liquid's enthalpy and the latent heat at the lowest pressure with saturated states."""
    pressure = np.geomspace(1e-12, 1, 200) * min(highest, 1e8)
    found = where_known(partial(source.saturation, name, "pressure"), pressure)
    if not {"enthalpy_l", "latent_heat"} <= found.keys():
        return np.nan, np.nan
    first = np.argmax(~np.isnan(found["latent_heat"]))
    return float(found["enthalpy_l"][first]), float(found["latent_heat"][first])


@lru_cache(maxsize=64)
def _enthalpy_range(source: PropertySource, name: str) -> list[tuple[Array, Array]]:
    """The coldest liquid's and the hottest gas's enthalpy against ln p; infinite if not known."""
    critical = source.critical_point(name) or (np.nan, np.nan)
    pressure, curves = np.geomspace(1e-7, 100, 400) * critical[1], []
    for phase, (usual, *reduced) in _RANGE_SEARCHES.items():
        enthalpy, ends = partial(_enthalpy, source, name, phase), np.array(reduced) * critical[0]
        for _ in range(4):  # each round narrows the last known temperature thirtyfold
            grid = np.geomspace(ends[0], ends[1], 30)
            known = np.flatnonzero(~np.isnan(enthalpy(grid, np.full(30, usual * critical[1]))))
            ends = grid[np.minimum(known.max(initial=0) + np.array([0, 1]), 29)]
        found = enthalpy(np.full(len(pressure), ends[0]), pressure)
        is_known = ~np.isnan(found)
        unbounded = np.zeros(1), np.array([-np.inf if phase == "liquid" else np.inf])
        curves.append(
            (np.log(pressure[is_known]), found[is_known]) if is_known.any() else unbounded
        )
    return curves


def _enthalpy(
    source: PropertySource, name: str, phase: Phase, temperature: Array, pressure: Array
) -> Array:
    found = where_known(partial(source.phase, name, phase), temperature, pressure)
    return found.get("enthalpy", np.nan * pressure)


def _glide(saturated: dict[str, Array]) -> Array:
    """The dew point less the bubble point, K."""
    return saturated.get("dew_temperature", saturated["temperature"]) - saturated["temperature"]
