"""Forms that many correlations share. They hold the algebra; each model brings its constants."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias, cast, overload

import numpy as np

from dpdz_core.arrays import Array, Mask, anywhere, by_two_tests
from dpdz_core.forwarding import forward
from dpdz_core.view import Duct, FlowView

Term: TypeAlias = Array | float
Terms: TypeAlias = tuple[Term, ...]


def switch(condition: Mask, if_true: Term, if_false: Term) -> Array:
    """One term where a condition holds, and another where it does not."""
    return np.where(condition, if_true, if_false)


def ramp(value: Term, threshold: Term, band: float) -> Array:
    """Rises smoothly from 0 to 1 as ln(value / threshold) goes from -band to band."""
    t = np.minimum(np.maximum(0.5 + np.log(np.divide(value, threshold)) / (2 * band), 0.0), 1.0)
    return t * t * (3 - 2 * t)


def _mixed(share: Array, first: Term, second: Term) -> Array:
    """A term that has no share counts for nothing, even where it is not finite."""
    between = first + share * (second - first)
    return np.where(share == 0, first, np.where(share == 1, second, between))


def step(
    flow: FlowView | Duct,
    value: Array,
    threshold: Term,
    below: Term,
    above: Term,
    *,
    inclusive: bool = False,
) -> Array:
    """A published jump at a positive threshold, which is blended if the user asks for that.

    ``below`` holds at the threshold itself only if ``inclusive``.
    """
    if flow.smoothing:
        return _mixed(ramp(value, threshold, flow.smoothing), below, above)
    return np.where(value <= threshold if inclusive else value < threshold, below, above)


def laminar_below(transition: float, duct: Duct, turbulent: Array) -> Array:
    """The shape's laminar Darcy factor below a Reynolds number, and ``turbulent`` from there."""
    if not anywhere(duct.re < transition * np.exp(duct.smoothing)):
        return turbulent
    return step(duct, duct.re, transition, duct.laminar_constant / duct.re, turbulent)


@overload
def by_regime(flow: FlowView, *, ll: Term, lt: Term, tl: Term, tt: Term) -> Array: ...
@overload
def by_regime(
    flow: FlowView, *, ll: Terms, lt: Terms, tl: Terms, tt: Terms
) -> tuple[Array, ...]: ...
def by_regime(
    flow: FlowView, *, ll: Term | Terms, lt: Term | Terms, tl: Term | Terms, tt: Term | Terms
) -> Array | tuple[Array, ...]:
    """Choose by laminar (Re < 2000) or turbulent liquid, then gas. Tuples give tuples.

    Only single terms can be smoothed, since a mean of constants is not a mean of their results.
    """
    options = (ll, lt, tl, tt)
    if flow.smoothing and not isinstance(ll, tuple):
        (blended,) = _blended_by_regime(flow, [cast(Terms, options)])
        return blended
    liquid, gas = flow.re_l >= 2000.0, flow.re_g >= 2000.0
    rows = [each if isinstance(each, tuple) else (each,) for each in options]
    chosen = tuple(by_two_tests(liquid, gas, column) for column in zip(*rows, strict=True))
    return chosen if isinstance(ll, tuple) else chosen[0]


def _blended_by_regime(flow: FlowView, columns: Iterable[Sequence[Term]]) -> list[Array]:
    liquid, gas = (ramp(re, 2000.0, flow.smoothing) for re in (flow.re_l, flow.re_g))
    return [_mixed(liquid, _mixed(gas, ll, lt), _mixed(gas, tl, tt)) for ll, lt, tl, tt in columns]


def power_law_by_regime(
    flow: FlowView, groups: Sequence[Array], *, ll: Terms, lt: Terms, tl: Terms, tt: Terms
) -> Array:
    """A factor times a power of each group. Each regime gives the factor and then the exponents."""
    if flow.smoothing:
        factors, *exponents = zip(ll, lt, tl, tt, strict=True)
        log_factor, *powers = _blended_by_regime(flow, [list(map(np.log, factors)), *exponents])
        product = np.exp(log_factor)
    else:
        product, *powers = by_regime(flow, ll=ll, lt=lt, tl=tl, tt=tt)
    for group, power in zip(groups, powers, strict=True):
        product = product * group**power
    return product


def chisholm_form(flow: FlowView, c: Term, exponent: Term = 1.0) -> Array:
    """The gradient for φ_l² = 1 + C/X^exponent + 1/X²."""
    return flow.dpdz_l * (1.0 + c / flow.martinelli**exponent) + flow.dpdz_g


def homogeneous_gradient(flow: FlowView, viscosity: Array) -> Array:
    """The gradient of one fluid with the no-slip density and this mixture viscosity."""
    re = flow.mass_flux * flow.diameter / viscosity
    return flow.gradient(flow.mass_flux, 1.0 / flow.v_h, re)


def slip_void(flow: FlowView, slip: Term) -> Array:
    """The void fraction at a ratio of gas velocity to liquid velocity."""
    return flow.quality / (flow.quality + (1.0 - flow.quality) * slip / flow.density_ratio)


def drift_flux(flow: FlowView, c0: Term, drift: Term) -> Array:
    """The void fraction j_g / (C0 j + drift velocity)."""
    return flow.j_g / (c0 * flow.j + drift)


def momentum_volume(flow: FlowView, void: Array) -> Array:
    """v_m = x²/(rho_g a) + (1-x)²/(rho_l (1-a)): the momentum flux is G² v_m."""
    x = flow.quality
    return x * x / (flow.rho_g * void) + (1.0 - x) ** 2 / (flow.rho_l * (1.0 - void))


def energy_volume(flow: FlowView, void: Array) -> Array:
    """v_e = [x³/(rho_g a)² + (1-x)³/(rho_l (1-a))²] / v_h: the dynamic head is G² v_e / 2."""
    x = flow.quality
    return (x**3 / (flow.rho_g * void) ** 2 + (1 - x) ** 3 / (flow.rho_l * (1 - void)) ** 2) / (
        flow.v_h
    )


def contraction_coefficient(flow: FlowView) -> Array:
    """The vena contracta's share of the smaller duct, after Chisholm."""
    return 1.0 / (1.0 + 0.639 * np.sqrt(1.0 - flow.area_ratio))


def expansion_drop(flow: FlowView, v_m: Array) -> Array:
    """The static fall at an expansion by a momentum balance, -G² s (1-s) v_m."""
    return -(flow.mass_flux**2) * flow.area_ratio * (1.0 - flow.area_ratio) * v_m


def reversible_drop(flow: FlowView, v_e: Array) -> Array:
    """The static fall in a lossless step from the larger duct to the smaller, G² (1-s²) v_e / 2."""
    return flow.mass_flux**2 * (1.0 - flow.area_ratio**2) * v_e / 2


def expansion_loss(flow: FlowView, v_m: Array, v_e: Array) -> Array:
    """The loss at an expansion; Borda-Carnot when v_m = v_e."""
    return reversible_drop(flow, v_e) + expansion_drop(flow, v_m)


def contraction_loss(flow: FlowView, v_m: Array, v_e: Array) -> Array:
    """The loss as the jet from the vena contracta widens again."""
    jet = 1.0 / contraction_coefficient(flow)
    return flow.mass_flux**2 * (jet - 1.0) * ((jet + 1.0) * v_e / 2 - v_m)


__getattr__ = forward(
    __name__,
    {
        "rise_velocity": "dpdz_plugins.physics.buoyancy.rise_velocity",
        "froude_rate": "dpdz_plugins.physics.buoyancy.froude_rate",
        "chisholm_b_form": "dpdz_plugins.physics.published_forms.chisholm_b_form",
        "chisholm_b": "dpdz_plugins.physics.published_forms.chisholm_b",
        "friedel_form": "dpdz_plugins.physics.published_forms.friedel_form",
        "shape_corrected": "dpdz_plugins.physics.published_forms.shape_corrected",
        "butterworth_void": "dpdz_plugins.physics.published_forms.butterworth_void",
    },
)
