"""What the plugins offer, and how the models depend on each other."""

import os
import re
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeVar, cast

import numpy as np

from dpdz_core import (
    Channel,
    Conditions,
    DpdzError,
    InputError,
    Insert,
    Model,
    ModelError,
    Quantity,
    Regime,
)
from dpdz_core.arrays import Numeric, Values
from dpdz_core.errors import unknown_name
from dpdz_core.inputs import category, checked_sizes, number
from dpdz_core.validity import Validity
from dpdz_core.variables import BOUNDABLE, CATEGORIES
from dpdz_registry.discovery import Plugin, discover
from dpdz_registry.fluids import Fluids
from dpdz_registry.offers import HOOKS, Offer, Offers, is_a, name_of
from dpdz_registry.plan import Plan

Item = TypeVar("Item", bound=Offer)
T = TypeVar("T")


class _Contents(NamedTuple):
    """All that is known. It is replaced as a whole, so that other threads never see a part."""

    installed: Offers
    plugins: list[Plugin]
    offers: Offers
    fluids: Fluids
    plans: dict[tuple[str, str | None, str | None, float], Plan]


class Catalogue:
    """The part of a ``Registry`` that needs no flow. Plugins are loaded on first use."""

    def __init__(self, *, disable: Iterable[str] = (), discover: bool = True) -> None:
        self._disable = [disable] if isinstance(disable, str) else list(disable)
        self._discover = discover
        self._added: list[Offer] = []
        self._lock = threading.RLock()
        self._loaded: _Contents | None = None

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"_lock": None, "_loaded": None}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, _lock=threading.RLock())

    @property
    def _contents(self) -> _Contents:
        if self._loaded is not None:
            return self._loaded
        with self._lock:
            if self._loaded is None:
                unwanted = os.environ.get("DPDZ_DISABLE", "").replace(",", " ").split()
                found = discover(self._disable + unwanted) if self._discover else (Offers(), [])
                self._loaded = _contents(*found, self._added)
            return self._loaded

    def register(self, item: Item, *, replace: bool = False) -> Item:
        """Add what a plugin could offer, such as a model, without packaging it, and return it.

        Args:
            item: What to add. A quantity must be added before its models.
            replace: Take the place of one with the same id or name.

        Raises:
            ModelError: If the id is taken.
            UnknownNameError: If a model's quantity, or an input that it needs, is unknown.

        Example:
            >>> registry = dpdz.Registry(discover=False)
            >>> registry.register(dpdz.model("void.zivi_1964")) in registry.models()
            True
        """
        if not any(is_a(item, kind) for kind in HOOKS.values()):
            kinds = "a Model, Quantity, Regime or PropertySource, or the class of a shape or a part"
            raise InputError(f"Expected {kinds}, got {item!r:.60}.")
        with self._lock:
            now = self._contents
            if not replace and name_of(item) in now.offers:
                raise ModelError(
                    f"The id {name_of(item)} is already taken; pass replace=True to replace it."
                )
            self._loaded = _contents(now.installed, now.plugins, [*self._added, item])
            self._added = [*self._added, item]
        return item

    def __contains__(self, id: str) -> bool:
        """Whether there is a model with this id."""
        return id in self._contents.offers.models

    def plugins(self) -> list[Plugin]:
        """Every installed plugin, whether it loaded, failed or is switched off.

        Example:
            >>> [each.provides for each in dpdz.plugins() if each.name == "void.zivi_1964"]
            [('void.zivi_1964',)]
        """
        return list(self._contents.plugins)

    def quantities(self) -> list[Quantity]:
        """Every quantity, in a fixed order.

        Example:
            >>> [each.name for each in dpdz.Registry().quantities()][:2]
            ['friction', 'void']
        """
        return list(self._contents.offers.quantities.values())

    def quantity(self, name: str) -> Quantity:
        """The quantity of this name. An unknown one raises ``UnknownNameError``.

        Example:
            >>> dpdz.Registry().quantity("friction").unit
            'Pa/m'
        """
        return self._contents.offers.quantity(name)

    def regimes(self) -> tuple[Regime, ...]:
        """The kinds of flow that the recommendation tells apart, dpdz's own first."""
        return tuple(self._contents.offers.regimes.values())

    def shapes(self) -> dict[str, type[Channel]]:
        """The class of each shape, by name. Its ``sizes`` say what it takes.

        Example:
            >>> list(dpdz.Registry().shapes()["annular"].sizes)
            ['outer', 'inner']
        """
        return {each.shape: each for each in self._contents.offers.shapes.values()}

    def parts(self) -> dict[str, type[Insert]]:
        """The class of each part, by name. Its ``parameters`` say what it takes.

        Example:
            >>> list(dpdz.Registry().parts()["bend"].parameters)
            ['radius', 'angle_deg']
        """
        return {k: each for k, each in self._inserts().items() if not issubclass(each, Conditions)}

    def _inserts(self) -> dict[str, type[Insert]]:
        offers = self._contents.offers
        of_quantities = (part for each in offers.quantities.values() for part in each.parts)
        inserts = [part for part in of_quantities if issubclass(part, Insert)]
        return {each.name: each for each in (*inserts, *offers.parts.values())}

    def shape(self, name: str, /, *, roughness: Numeric = 0.0, **sizes: Numeric | str) -> Channel:
        """A channel by the name of its shape, with its sizes and its wall's roughness in SI.

        Raises:
            UnknownNameError: If there is no such shape. ``dpdz shapes`` lists them.
            InputError: If a size is missing, unknown or impossible.

        Example:
            >>> dpdz.Registry().shape("rectangular", width=0.5, height=0.25).area
            0.125
        """
        kind = named("shape", name, self.shapes())
        build: Callable[..., Channel] = kind
        checked = checked_sizes(f"The shape {kind.shape}", kind.sizes, sizes)
        return build(**checked, roughness=roughness)

    def part(self, name: str, channel: Channel, /, **parameters: Numeric) -> Insert:
        """A part or a quantity's ``Conditions`` by name, in a channel, with its parameters in SI.

        The errors are those of ``shape``.

        Example:
            >>> dpdz.Registry().part("bend", dpdz.Circular(0.01), radius=0.05).angle_deg
            90.0
        """
        kind = named("part", name, self._inserts())
        checked = checked_sizes(f"The part {kind.name}", kind.parameters, parameters)
        return kind.around(channel, cast(dict[str, Values], checked))

    def models(self, quantity: str | None = None) -> list[Model]:
        """All the models, or those of one quantity, in a fixed order.

        Raises:
            UnknownNameError: If there is no such quantity.

        Example:
            >>> dpdz.models("darcy")[0].id
            'darcy.blasius'
        """
        prefix = "" if quantity is None else f"{self.quantity(quantity).name}."
        return [each for id, each in self._contents.offers.models.items() if id.startswith(prefix)]

    def model(self, id: str | Model) -> Model:
        """The model with this id.

        Raises:
            UnknownNameError: If there is none. The message gives the nearest ids.

        Example:
            >>> dpdz.model("void.zivi_1964").source.year
            1964
        """
        if isinstance(id, Model):
            return id
        models = self._contents.offers.models
        if not isinstance(id, str) or id not in models:
            raise unknown_name("model", id, models)
        return models[id]

    def find(
        self,
        quantity: str | None = "friction",
        *,
        stated: bool = False,
        **conditions: Numeric | str | None,
    ) -> list[Model]:
        """The models that no bound excludes at some conditions. No flow is needed.

        Args:
            quantity: Of the models; None for all.
            stated: Keep only the models that bound every queried variable.
            conditions: Values in SI of any variables that can be bounded.

        Raises:
            UnknownNameError: If a variable, a word or the quantity is unknown.
            InputError: If a value is impossible.

        Example:
            >>> found = dpdz.find(bond=1.3, re_lo=3000, shape="rectangular")
            >>> dpdz.model("friction.lee_lee_2001") in found
            True
        """
        for name in conditions.keys() - BOUNDABLE:
            raise unknown_name("variable", name, BOUNDABLE)
        query = {k: _condition(k, v) for k, v in conditions.items() if v is not None}
        if "shape" in query:
            self._check_shape(str(query["shape"]))
        own = " ".join(getattr(self.shapes().get(str(query.get("shape"))), "own_models", ()))
        models = self.models(quantity)
        return [m for m in models if self._validity(m, own).admits(query, stated=stated)]

    def _validity(self, model: Model, own_models: str) -> Validity:
        """With the limits that the model inherits, unless what it depends on is switched off."""
        try:
            return self.plan(model).validity_in(own_models)
        except DpdzError:
            return model.validity

    def _check_shape(self, shape: str) -> None:
        bounds = (bound for model in self.models() for bound in model.validity)
        known = {each for b in bounds if b.variable == "shape" for each in b.allowed or ()}
        known |= {getattr(each, "shape", "circular") for each in Channel.__subclasses__()}
        if shape not in (known := known | self.shapes().keys()):
            raise unknown_name("shape", shape, sorted(known))

    def plan(
        self,
        model: str | Model,
        law: str | None = None,
        void: str | None = None,
        within: tuple[str, ...] = (),
        smoothing: float = 0.0,
    ) -> Plan:
        """A model with its dependencies supplied. This is for dpdz's own use, and may change."""
        contents, found = self._contents, self.model(model)
        if found.id in within:
            raise ModelError(f"{found.id} depends on itself.")
        if contents.offers.models.get(found.id) is not found:
            return self._new_plan(found, law, void, within, smoothing)
        if (key := (found.id, law, void, smoothing)) not in contents.plans:
            contents.plans[key] = self._new_plan(found, law, void, within, smoothing)
        return contents.plans[key]

    def _new_plan(
        self,
        model: Model,
        law: str | None,
        void: str | None,
        within: tuple[str, ...],
        smoothing: float,
    ) -> Plan:
        # An override is checked even if this model has no use for it, so that a typo shows.
        law_model = self._dependency(law or model.friction_law, "darcy", model)
        void_model = self._dependency(void or model.void, "void", model)
        base_model = self._dependency(model.base, model.quantity, model)
        within = (*within, model.id)
        law_model = law_model if model.friction_law else None
        void_plan = self.plan(void_model, within=within) if void_model and model.void else None
        base_plan = self.plan(base_model, law, void, within) if base_model else None
        quantity, plugins = self.quantity(model.quantity), self._contents.installed
        installed = (
            plugins.quantities.get(quantity.name) is quantity
            and all(plugins.models.get(each.id) is each for each in (model, law_model) if each)
            and all(each.installed for each in (void_plan, base_plan) if each)
        )
        return Plan(model, quantity, law_model, void_plan, base_plan, installed, smoothing)

    def _dependency(self, id: str | None, quantity: str, user: Model) -> Model | None:
        if id is None:
            return None
        try:
            model = self.model(id)
        except DpdzError as error:
            raise type(error)(f"{user.id} needs a {quantity} model. {error}") from None
        if model.quantity != quantity:
            raise InputError(f"{user.id} needs a {quantity} model there, but {id} is not one.")
        return model


def _contents(installed: Offers, plugins: list[Plugin], added: list[Offer]) -> _Contents:
    offers = installed.extended(added)
    order = list(offers.quantities)
    models = sorted(offers.models.values(), key=lambda each: (order.index(each.quantity), each.id))
    offers.models = {each.id: each for each in models}
    return _Contents(installed, plugins, offers, Fluids(offers.sources.values()), {})


def named(kind: str, name: str, known: Mapping[str, T]) -> T:
    """The shape or part of a name, in which case, spaces and hyphens do not matter."""
    key = re.sub(r"[\s-]+", "_", category("shape", str(name)))
    if key not in known:
        raise unknown_name(kind, name, known)
    return known[key]


def _condition(name: str, value: Numeric | str) -> Values | str:
    if name in CATEGORIES:
        return category(name, value)  # type: ignore[arg-type]  # it refuses what is not a word
    checked = number(name, value)  # type: ignore[arg-type]  # it refuses a word
    if np.any(np.isnan(checked)):
        raise InputError(f"{name} must be a number, got NaN.")
    return checked
