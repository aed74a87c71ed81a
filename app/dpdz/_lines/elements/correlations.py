"""The models that a line names, and the recommendation where it names none."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

from dpdz._lines.description.layout import MODELLED, Layout
from dpdz._recommend.estimate import Estimate, channel_estimates, friction_and_void
from dpdz._recommend.evidence import Evidence
from dpdz._recommend.patterns import recommend_pattern
from dpdz._recommend.recommendation import Recommendation, recommend, recommended_value
from dpdz._recommend.registry import Registry
from dpdz_core import Array, Flow, InputError, MissingInputError, UnknownNameError
from dpdz_core.arrays import Indices, Mask, Values
from dpdz_core.geometry import Geometry, Inputs
from dpdz_core.parts import Insert

RECOMMENDED = "recommended"
"""What stands for a model when the line names none."""

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def per_case(items: Iterable[Item], function: Callable[[Item], Outcome]) -> list[Outcome]:
    """A function of each case's item. It is called once for an item that cases share."""
    listed = list(items)
    found = {key: function(each) for key, each in {id(each): each for each in listed}.items()}
    return [found[id(each)] for each in listed]


def column(values: Iterable[Values | None]) -> Values:
    """The cases' values as an array or, if they are all the same, as one number. None is 0."""
    array = np.array([each or 0.0 for each in values], float)
    return float(array[0]) if (array == array[0]).all() else array


def pick(values: Values, case: Indices) -> Values:
    """A ``column`` at the cases of some points."""
    return values[case] if isinstance(values, np.ndarray) else values


class StackedGeometry(Geometry):
    """The channels or parts of many cases, known only by the inputs that models read."""

    def __init__(self, quantity: str, inputs: Inputs) -> None:
        self.quantity, self._inputs = quantity, inputs  # type: ignore[misc]

    @classmethod
    def of(cls, geometries: Sequence[Geometry]) -> "StackedGeometry":
        """Geometries of one kind, one for each case."""
        inputs = per_case(geometries, lambda each: each.inputs())
        stacked = {
            key: first if isinstance(first, str) else column(float(each[key]) for each in inputs)
            for key, first in inputs[0].items()
        }
        return cls(geometries[0].quantity, stacked)

    def take(self, case: Indices, scales: Mapping[str, Values] | None = None) -> "StackedGeometry":
        """The geometry at some points, with some of its inputs scaled."""
        inputs = {
            key: each if isinstance(each, str) else pick(each, case) * (scales or {}).get(key, 1.0)
            for key, each in self._inputs.items()
        }
        return StackedGeometry(self.quantity, inputs)

    @property
    def area(self) -> Values:
        raise MissingInputError("area")

    def inputs(self) -> Inputs:
        return self._inputs


def joined(flows: Sequence[Flow]) -> list[tuple[Indices, Flow]]:
    """As few flows as hold all the points of these, each with its points' places among them all."""
    groups: dict[object, list[tuple[Indices, Flow]]] = {}
    start = 0
    for flow in flows:
        kind = [(key, each if isinstance(each, str) else "") for key, each in flow.inputs.items()]
        places, start = start + np.arange(flow.frame.size), start + flow.frame.size
        groups.setdefault((flow.channel.quantity, *kind), []).append((places, flow))
    return [
        (np.concatenate([places for places, _ in group]), _end_to_end([flow for _, flow in group]))
        for group in groups.values()
    ]


def _end_to_end(flows: Sequence[Flow]) -> Flow:
    def whole(key: str) -> Values | str:
        values = [each.inputs[key] for each in flows]
        if not any(map(np.ndim, values)) and len(set(values)) == 1:
            return values[0]
        return np.concatenate(
            [np.broadcast_to(each.inputs[key], each.frame.size) for each in flows]
        )

    first = flows[0]
    inputs = {key: whole(key) for key in first.inputs}
    fluid = attrs.evolve(first.fluid, **{key: inputs[key] for key in first.fluid.properties()})  # type: ignore[arg-type]
    geometry = {key: inputs[key] for key in first.channel.inputs()}
    own = {each.name: inputs[each.name] for each in attrs.fields(Flow) if each.name in inputs}
    return Flow(fluid, StackedGeometry(first.channel.quantity, geometry), **own)  # type: ignore[arg-type]


def has_two_phases(flow: Flow) -> Mask:
    """The points at which both phases flow."""
    quality = np.asarray(flow.quality)
    return (quality > 0) & (quality < 1)


def check_model(registry: Registry, quantity: str, id: str | None) -> None:
    """Raise unless the id is None or that of a model of this quantity."""
    if id is not None and registry.model(id).quantity != quantity:
        raise InputError(f"{id} is not a model of {quantity}.")


class Correlations:
    """The models of a batch of cases. The cases may differ in their friction model."""

    def __init__(
        self, lines: Sequence[Layout], evidence: Evidence | None, registry: Registry
    ) -> None:
        self.line, self.evidence, self.registry = lines[0], evidence, registry
        self._frictions = list(dict.fromkeys(each.friction for each in lines))
        self._friction_of = np.array([self._frictions.index(each.friction) for each in lines])
        for quantity in MODELLED:
            for id in self._frictions if quantity == "friction" else [getattr(self.line, quantity)]:
                check_model(registry, quantity, id)
        for quantity, id in self.line.models.items():
            check_model(registry, quantity, id)

    def value(self, quantity: str, model: str | None, flow: Flow) -> Array:
        """A model's values, in range or not, or the recommended ones; NaN where there are none."""
        if model is None:
            return recommended_value(self.registry, flow, quantity, self.evidence)
        try:
            return self.registry.evaluate(model, flow, outside="ignore").array
        except MissingInputError:  # perhaps only in these states; ``why_not`` raises it
            return np.full(flow.frame.shape, np.nan)

    def void(self, flow: Flow) -> Array:
        """The void fraction, which needs no model where there is only one phase."""
        if not has_two_phases(flow).any():
            return np.asarray(flow.quality)
        return self.value("void", self.line.void, flow)

    def friction_and_void(self, case: Indices, flow: Flow) -> tuple[Array, Array]:
        """The frictional gradient in Pa/m, and the void fraction."""
        if self._frictions == [None] and self.line.void is None:
            return friction_and_void(self.registry, flow, self.evidence)
        if len(self._frictions) == 1:
            return self.value("friction", self._frictions[0], flow), self.void(flow)
        friction = np.empty(len(case))
        for number, model in enumerate(self._frictions):
            if len(points := np.flatnonzero(self._friction_of[case] == number)):
                friction[points] = self.value("friction", model, flow.part(points))
        return friction, self.void(flow)

    def advice(self, quantity: str, flow: Flow) -> Recommendation:
        """The recommendation, with its interval and its weights."""
        return recommend(self.registry, flow, quantity, self.evidence, explained=False)

    def estimates(self, flow: Flow) -> dict[str, Estimate]:
        """The recommended friction, void and total by name, with their intervals."""
        return channel_estimates(self.registry, flow, self.evidence)

    def pattern(self, flow: Flow) -> NDArray[np.str_]:
        """The recommended pattern; "" where there is one phase, or no map is installed."""
        try:
            if has_two_phases(flow).any():
                return np.array(recommend_pattern(self.registry, flow, explained=False).value, str)
        except UnknownNameError:
            pass
        return np.full(flow.frame.size, "")

    def model_for(self, part: Insert) -> str | None:
        """The model that the line names for a part, unless it needs what only other parts have."""
        if named := getattr(self.line, part.quantity, self.line.models.get(part.quantity)):
            kinds = self.registry.quantity(part.quantity).parts
            lacking = {key for kind in kinds for key in kind.parameters} - part.numbers.keys()
            return None if lacking & set(self.registry.model(named).needs) else str(named)
        return None

    def leading_model(self, flow: Flow) -> str:
        """The model with most weight in the recommendation for a part, if both phases flowed."""
        mixed = Flow(flow.fluid, flow.channel, flow.mass_flux, 0.5, gravity=flow.gravity)
        return next(iter(self.advice(flow.channel.quantity, mixed).weights), RECOMMENDED)

    def why_not(self, quantity: str, model: str | None, flow: Flow) -> str | None:
        """Why a flow of one point has no value, or None if it has one."""
        if not np.isnan(self.value(quantity, model, flow)).any():
            return None
        if model is None:
            why = self.registry.recommend(flow.part(0), quantity, evidence=self.evidence).reason
        else:
            why = self.registry.evaluate(model, flow.part(0), outside="ignore").reasons[0]
        return f"{model or RECOMMENDED} gives no {quantity} value ({why})"

    def friction_model(self, case: int) -> str | None:
        """The friction model of one case."""
        return self._frictions[self._friction_of[case]]
