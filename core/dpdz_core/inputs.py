"""Check what a user passes, once, and bring it to SI floats."""

from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar, cast

import attrs
import numpy as np

from dpdz_core.arrays import Array, Flags, Numeric, Values
from dpdz_core.errors import InputError, ModelError, PointsError, unknown_name
from dpdz_core.frames import Labelled, is_series, is_xarray
from dpdz_core.variables import ABOVE_ZERO, CATEGORIES, FINITE, VARIABLES, Variable, examples

COPIED_UP_TO = 2**20
"""Larger arrays are viewed and not copied, so that memory stays near the size of the inputs."""

V = TypeVar("V")
_SPELLINGS = {"round": "circular", "vapour-liquid": "vapor-liquid"}


def number(name: str, value: Numeric, variable: Variable | None = None) -> Values:
    """The value of a variable in SI, checked. Labels are kept, and NaN passes.

    ``variable`` describes one that is not in the glossary.
    """
    variable = variable or VARIABLES[name]
    if (type(value) is float or type(value) is int) and variable.low <= value <= variable.high:
        return float(value)
    array = _floats(name, value, variable.unit)
    if array.size and not variable.low <= array.min() <= array.max() <= variable.high:
        bad = (array < variable.low) | (array > variable.high)
        refuse(bad, f"{name} must be {_permitted(variable.low, variable.high)}", array)
    if not array.ndim:
        return float(array)
    array = array.copy() if array.size <= COPIED_UP_TO else array.view()
    array.flags.writeable = False
    return _relabelled(array, value)


def optional_number(name: str, value: Numeric | None) -> Values | None:
    """As ``number``, for an input that may be left out."""
    return None if value is None else number(name, value)


def check_declared(owner: str, declared: Mapping[str, Variable]) -> None:
    """Raise unless each size or parameter has a name that can be typed, and an example."""
    known = examples(declared)
    for name, variable in declared.items():
        if not name.isidentifier() or (variable.required and name not in known):
            raise ModelError(f"{owner}: {name!r} needs a name, and an example or a typical span.")


def checked_sizes(
    owner: str, declared: Mapping[str, Variable], given: Mapping[str, Numeric | str]
) -> dict[str, Values | str]:
    """The sizes of a shape or the parameters of a part, checked against their declaration."""
    if given.keys() - declared or any(v.required and k not in given for k, v in declared.items()):
        wanted = [name if each.required else f"[{name}]" for name, each in declared.items()]
        listed = (", ".join(names) or "nothing" for names in (wanted, given))
        raise InputError("{} takes {}; got {}.".format(owner, *listed))
    return {
        name: _size(name, given[name], each) for name, each in declared.items() if name in given
    }


def _size(name: str, value: Numeric | str, variable: Variable) -> Values | str:
    if variable.words:
        if not isinstance(value, str) or value.strip().lower() not in variable.words:
            raise InputError(f"{name} must be {' or '.join(variable.words)}, got {value!r:.60}.")
        return value.strip().lower()
    checked = number(name, cast(Numeric, value), variable)
    refuse(variable.whole and checked % 1 > 0, f"{name} must be a whole number", checked)
    return checked


def category(name: str, value: str) -> str:
    """The standard spelling of one of a category's values."""
    if not isinstance(value, str):
        raise InputError(f"{name} must be one word for the whole flow, got {value!r}.")
    word = value.strip().lower()
    word = _SPELLINGS.get(word, word)
    if CATEGORIES[name] and word not in CATEGORIES[name]:
        raise unknown_name(VARIABLES[name].label, value, CATEGORIES[name])
    return word


def refuse(bad: Flags, rule: str, values: Values) -> None:
    """Raise if ``bad`` holds anywhere, naming the rule, the value and the first bad index.

    Example:
        >>> from dpdz_core import refuse
        >>> refuse(np.array([2.0, 3.0]) < 1, "pitch must be above 1", np.array([2.0, 3.0]))
    """
    if bad is False or not np.any(bad):
        return
    mask = np.asarray(bad)
    first = tuple(int(i) for i in np.unravel_index(np.argmax(mask), mask.shape))
    where = f" at index {first[0] if len(first) == 1 else first}" if first else ""
    each = np.broadcast_to(values, mask.shape)
    error = PointsError(f"{rule}, got {each[first]:.12g}{where}.")
    error.rule, error.bad, error.values = rule, mask, each
    raise error


def _permitted(low: float, high: float) -> str:
    if high < FINITE:
        return f"between {low:g} and {high:g}"
    return {ABOVE_ZERO: "positive and finite", 0.0: "finite and not negative"}.get(low, "finite")


def _relabelled(array: Array, like: object) -> Array:
    if is_series(like):
        return cast(Array, type(like)(array, index=like.index, name=like.name, copy=False))
    if is_xarray(like):
        return cast(Array, type(like)(array, dims=like.dims, coords=like.coords, name=like.name))
    return array


def _floats(name: str, value: Any, unit: str) -> Array:
    """``value`` is whatever came from numpy, pandas, xarray or pint."""
    if type(value) is np.ndarray and value.dtype == np.float64:
        return value
    if is_xarray(value):
        value = value.data
    elif is_series(value):
        value = value.pint.quantity if hasattr(value.dtype, "units") else _series_values(value)
    if isinstance(value, list | tuple) and any(_has_units(each) for each in value):
        return np.array([_floats(name, each, unit) for each in value])
    if _has_units(value):
        try:
            value = value.m_as(unit)
        except (TypeError, AttributeError):
            wanted = unit or "a pure number"
            raise InputError(f"{name} is {value!r}, which pint cannot give as {wanted}.") from None
    try:
        array = np.asarray(value)
        if array.dtype == object and array.ndim and any(map(_has_units, array.flat)):
            return _floats(name, array.tolist(), unit)
        if value is None or array.dtype.kind not in "fiuO":
            raise TypeError
        array = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"{name} must be a real number in SI, an array or a pint quantity, got {value!r:.60}."
        ) from None
    return np.where(value.mask, np.nan, array) if hasattr(value, "hardmask") else array


def _series_values(series: Labelled) -> object:
    if series.dtype.kind in "fiu":
        return series.to_numpy(dtype=float, na_value=np.nan)
    return series.to_numpy(na_value=np.nan) if series.dtype == object else series.to_numpy()


def _has_units(value: object) -> bool:
    return hasattr(value, "units") or hasattr(value, "unit")


class Value:
    """Equality, hashing and pickling for frozen attrs classes whose fields may be arrays."""

    def arguments(self) -> dict[str, object]:
        """The arguments with which the class would build this object again."""
        fields = attrs.fields(cast(type[attrs.AttrsInstance], type(self)))
        return {each.alias: getattr(self, each.name) for each in fields if each.init}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value) or type(other) is not type(self):
            return NotImplemented
        return all(map(_same, self.arguments().values(), other.arguments().values()))

    def __hash__(self) -> int:
        keys = (getattr(each, "shape", each) for each in self.arguments().values())
        return hash(tuple(key for key in keys if key == key))

    def __reduce__(self) -> tuple[Callable[..., Self], tuple[object, ...]]:
        return _rebuild, (type(self), self.arguments())


def _same(one: object, other: object) -> bool:
    if all(isinstance(each, float) or hasattr(each, "ndim") for each in (one, other)):
        return np.array_equal(np.asarray(one), np.asarray(other), equal_nan=True)
    return type(one) is type(other) and bool(one == other)


def _rebuild(cls: Callable[..., V], fields: Mapping[str, object]) -> V:
    return cls(**fields)
