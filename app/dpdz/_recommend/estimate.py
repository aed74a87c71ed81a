"""The numbers of a recommendation, worked out block by block."""

import warnings
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from dpdz._files import StrPath
from dpdz._recommend.blend import Contribution, blend, summed
from dpdz._recommend.block import Block, Failures
from dpdz._recommend.error_scales import SCALES
from dpdz._recommend.evidence import Evidence, QuantityEvidence, chosen, quantity_evidence
from dpdz._recommend.friction_and_void import ChannelBlend, Interval, buoyant_weight, total_gradient
from dpdz._recommend.gates import Gates
from dpdz_core import Array, Conditions, Flow, InputError, Quantity, UnknownNameError
from dpdz_core.arrays import Mask
from dpdz_core.errors import unknown_name
from dpdz_core.validity import INSIDE, UNRATED
from dpdz_registry import Registry
from dpdz_registry.blocks import block_inputs, for_each_block

T = TypeVar("T")

TOTAL = Quantity("total", "total gradient", "Pa/m")
"""Friction plus gravity. It has no models of its own."""

SUPPORT = ("measured", "published", "extrapolated")
MEASURED, PUBLISHED, EXTRAPOLATED = range(3)

_LEADING = 0.2  # the share that models inside their ranges must hold, for a published value
_SPREAD_OF_A_PART = 0.62  # without a regime; a factor of 1.9, as is published for expansions


class Estimate(NamedTuple):
    """Values in SI for each point; ``support`` indexes ``SUPPORT``. The shares of the models and
    regimes are summed over the points. ``warnings`` names the plugins that failed."""

    value: Array
    low: Array
    high: Array
    thin: Mask
    support: Array
    models: dict[str, float]
    regimes: dict[str, float]
    warnings: Sequence[str] = ()


def quantity_named(registry: Registry, name: str) -> Quantity:
    """A quantity of the registry, or the total gradient."""
    try:
        return TOTAL if name == TOTAL.name else registry.quantity(name)
    except UnknownNameError:
        known = [TOTAL.name, *(each.name for each in registry.quantities())]
        raise unknown_name("quantity", name, known) from None


def is_recommended(quantity: Quantity) -> bool:
    """Whether ``estimate`` gives a number for this quantity."""
    in_a_channel = quantity is TOTAL or quantity.name in SCALES
    in_a_part = any(not issubclass(each, Conditions) for each in quantity.parts)
    return in_a_channel or (in_a_part and not quantity.words)


def evidence_on(quantity: str, evidence: Evidence | StrPath | None) -> QuantityEvidence:
    """The evidence on friction or void that an argument stands for."""
    return quantity_evidence(chosen(evidence), quantity)


def estimate(
    registry: Registry,
    flow: Flow,
    quantity: Quantity,
    evidence: Evidence | StrPath | None,
    *,
    interval: bool = True,
) -> Estimate:
    """The recommended values. Without ``interval``, only ``value`` has a meaning."""
    if not is_recommended(quantity):
        raise InputError(
            f"There is no evidence on {quantity.name}, so no recommendation; use compare."
        )
    for model in registry.models(quantity.name)[:1] if quantity.parts else ():
        registry.missing(model, flow)  # which raises for the wrong geometry
    names = [] if quantity.parts else list(SCALES) if quantity is TOTAL else [quantity.name]
    known = {name: evidence_on(name, evidence) for name in names}

    def work(gates: Gates) -> Estimate:
        if quantity.parts:
            return _at_a_part(gates, quantity.name)
        blends = [ChannelBlend(gates, name, own) for name, own in known.items()]
        if quantity is TOTAL:
            return _total(*blends)
        (one,) = blends
        if interval:
            return _of_a_blend(one)
        value = one.value
        return Estimate(value, value, value, np.isnan(value), value, {}, {})

    blocks, failures = _in_blocks(registry, flow, work)
    if interval:
        return _whole(flow, blocks, failures)
    value = _joined(flow, (each.value for each in blocks))
    return Estimate(value, value, value, np.isnan(value), value, {}, {}, failures)


def channel_estimates(
    registry: Registry, flow: Flow, evidence: Evidence | StrPath | None
) -> dict[str, Estimate]:
    """The estimates of friction, void and their total by name, for the work of the last alone."""
    known = {name: evidence_on(name, evidence) for name in SCALES}

    def work(gates: Gates) -> list[Estimate]:
        blends = [ChannelBlend(gates, name, own) for name, own in known.items()]
        return [*map(_of_a_blend, blends), _total(*blends)]

    blocks, failures = _in_blocks(registry, flow, work)
    named = zip([*known, TOTAL.name], zip(*blocks, strict=True), strict=True)
    return {name: _whole(flow, own, failures) for name, own in named}


def _whole(flow: Flow, blocks: Sequence[Estimate], failures: list[str]) -> Estimate:
    return Estimate(
        _joined(flow, (each.value for each in blocks)),
        _joined(flow, (each.low for each in blocks)),
        _joined(flow, (each.high for each in blocks)),
        _joined(flow, (each.thin for each in blocks)) != 0,
        np.fmin(_joined(flow, (each.support for each in blocks)), EXTRAPOLATED),
        _added(each.models for each in blocks),
        _added(each.regimes for each in blocks),
        failures,
    )


def _of_a_blend(one: ChannelBlend) -> Estimate:
    return _described(one.interval, one.thin, one.contributions, one.within_reach)


def friction_and_void(
    registry: Registry, flow: Flow, evidence: Evidence | StrPath | None
) -> tuple[Array, Array]:
    """Both recommended values, for less work than each apart, as a solver's inner loop needs."""
    known = {name: evidence_on(name, evidence) for name in SCALES}

    def work(gates: Gates) -> list[Array]:
        return [ChannelBlend(gates, name, own).value for name, own in known.items()]

    blocks, _ = _in_blocks(registry, flow, work)
    return _joined(flow, (b[0] for b in blocks)), _joined(flow, (b[1] for b in blocks))


def _in_blocks(
    registry: Registry, flow: Flow, work: Callable[[Gates], T]
) -> tuple[list[T], list[str]]:
    """The result of each block in order, and the warnings that were issued."""
    results: dict[int, T] = {}
    failures: Failures = {}

    @np.errstate(all="ignore")
    def run(start: int, stop: int) -> None:
        block = Block(registry, block_inputs(flow, start, stop), stop - start, failures)
        results[start] = work(Gates(block))

    for_each_block(flow.frame.size, run, registry.threads)
    return [results[start] for start in sorted(results)], warn_of(failures)


def warn_of(failures: Failures) -> list[str]:
    """Issue a warning for each plugin that failed, and return their texts."""
    said = [
        f"{failures[name].rstrip('.')}. It is left out of the recommendation."
        for name in sorted(failures)
    ]
    for each in said:
        warnings.warn(each, stacklevel=6)
    return said


def _joined(flow: Flow, columns: Iterable[Array | Mask]) -> Array:
    whole = np.concatenate([np.empty(0), *columns])
    return np.where(flow.blank, np.nan, whole.reshape(flow.frame.shape))


def _added(totals: Iterable[dict[str, float]]) -> dict[str, float]:
    whole: dict[str, float] = defaultdict(float)
    for name, total in (item for each in totals for item in each.items()):
        whole[name] += total
    return {name: total for name, total in whole.items() if total > 0}


def _described(
    interval: Interval, thin: Mask, found: list[Contribution], within_reach: Mask
) -> Estimate:
    value, below, above = interval
    models = (
        {plan.model.id: total}
        for each in found
        for plan, total in zip(each.plans, each.shares.sum(axis=1).tolist(), strict=True)
    )
    regimes = ({each.regime.name: float(each.shares.sum())} for each in found if each.regime)
    support = _support(thin, found, within_reach)
    return Estimate(
        value, value - below, value + above, thin, support, _added(models), _added(regimes)
    )


def _support(thin: Mask, found: list[Contribution], within_reach: Mask) -> Array:
    """Away from measurements, a value is published if its leading models are in their ranges.

    A range that bounds neither size nor Reynolds number counts only within reach of measurements.
    So does a void model without a range, since most of those were published without one.
    """
    inside = np.zeros(len(thin))
    for each in found:
        for plan, share in zip(each.plans, each.shares, strict=True):
            if ((thin & (inside < _LEADING))[each.rows] & (share > 0)).any():
                worst = UNRATED if plan.model.quantity == "void" else INSIDE
                status = each.block.status(plan)
                bounded = (status == INSIDE) & (len(plan.validity.unbounded) < 2)
                inside[each.rows] += share * (bounded | (status <= worst) & within_reach[each.rows])
    return np.where(thin, np.where(inside >= _LEADING, PUBLISHED, EXTRAPOLATED), MEASURED) * 1.0


def _total(friction: ChannelBlend, void: ChannelBlend) -> Estimate:
    """Void counts among the models where there is a slope. The support is that of friction or of
    void, whichever adds more to the interval."""
    buoyant = friction.block.full(buoyant_weight(friction.block.flow))
    sloping = [c._replace(shares=c.shares * (buoyant != 0)[c.rows]) for c in void.contributions]
    total = total_gradient(friction, void)
    by_void = abs(buoyant) * (void.interval.below + void.interval.above)
    void_leads = by_void > friction.interval.below + friction.interval.above
    first = _described(total, friction.thin, friction.contributions, friction.within_reach)
    second = _described(total, void.thin & void_leads, sloping, void.within_reach)
    support = np.where(void_leads, second.support, first.support)
    support = np.where(np.isnan(total.value), EXTRAPOLATED, support)
    models, regimes = _added([first.models, second.models]), _added([first.regimes, second.regimes])
    return first._replace(thin=support != MEASURED, support=support, models=models, regimes=regimes)


def _at_a_part(gates: Gates, quantity: str) -> Estimate:
    """The arithmetic mean of a part's models. No measurement at a part is in the evidence."""
    block, flow = gates.block, gates.block.flow
    found = blend(gates, quantity, None, block.mask())
    answered = summed(found, block.size) > 0.5
    value = np.where(answered, summed(found, block.size, (each.values for each in found)), np.nan)
    mixed = (flow.quality > 0) & (flow.quality < 1) & answered & (value != 0)
    spreads = (each.regime.spread if each.regime else _SPREAD_OF_A_PART for each in found)
    spread = summed(found, block.size, spreads) * mixed
    nearer, further = -abs(value) * np.expm1(-spread), abs(value) * np.expm1(spread)
    below, above = np.where(value < 0, [further, nearer], [nearer, further])
    counted = [each._replace(shares=each.shares * mixed[each.rows]) for each in found]
    return _described(Interval(value, below, above), mixed | ~answered, counted, answered)
