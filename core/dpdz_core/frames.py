"""Broadcast inputs together, and give results the pandas index or xarray coordinates back.

Neither library is imported here: an object of theirs can only arrive once the user has done so.
"""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from math import prod
from typing import Any, NamedTuple, TypeAlias, TypeGuard, TypeVar, cast, overload

import numpy as np
from numpy.typing import NDArray

from dpdz_core.arrays import Array, Flags, Mask, Values, Words
from dpdz_core.errors import InputError

Labelled: TypeAlias = Any
"""A pandas Series or an xarray array, whose types the core cannot import."""

T = TypeVar("T")


def is_series(value: object) -> TypeGuard[Labelled]:
    """Whether this is a pandas Series."""
    return isinstance(value, getattr(sys.modules.get("pandas"), "Series", ()))


def is_xarray(value: object) -> TypeGuard[Labelled]:
    """Whether this is an xarray DataArray."""
    return isinstance(value, getattr(sys.modules.get("xarray"), "DataArray", ()))


class Frame(NamedTuple):
    """The common shape of some inputs. ``relabel`` gives an array their labels, if they had any."""

    shape: tuple[int, ...]
    relabel: Callable[[NDArray[np.generic]], object] | None = None

    @property
    def size(self) -> int:
        """The number of points."""
        return prod(self.shape)

    @overload
    def wrap(self, values: Mask) -> Flags: ...
    @overload
    def wrap(self, values: Values) -> Values: ...
    @overload
    def wrap(self, values: Words) -> Words: ...
    def wrap(self, values: Values | Mask | Words) -> Values | Flags | Words:
        """One value for each point, in the kind of container that the inputs came in.

        It is a copy, so that what the user does to it changes nothing else.
        """
        if not self.shape:
            return cast(float, np.asarray(values).item())
        copy = np.full(self.shape, values)
        return cast(Array, self.relabel(copy) if self.relabel else copy)


POINT = Frame(())


def align(values: Mapping[str, T]) -> tuple[dict[str, T], Frame]:
    """Strip labels so that plain broadcasting pairs the right points. Scalars pass through."""
    many: dict[str, Labelled] = {k: v for k, v in values.items() if getattr(v, "ndim", 0)}
    if not many:
        return dict(values), POINT
    first = next(iter(many.values())).shape
    if all(type(each) is np.ndarray and each.shape == first for each in many.values()):
        return dict(values), Frame(first)
    series = {name: value for name, value in many.items() if is_series(value)}
    grids = {name: value for name, value in many.items() if is_xarray(value)}
    if series and grids:
        raise InputError(
            f"{next(iter(series))} is a pandas Series and {next(iter(grids))} an xarray array; "
            "use one kind."
        )
    labelled = None
    if series:
        labelled = _common_index(series)
        many |= {name: value.to_numpy() for name, value in series.items()}
    if grids:
        labelled, dims = _common_grid(grids)
        _check_unlabelled(many, grids, dims)
        for name, grid in grids.items():
            absent = [dim for dim in dims if dim not in grid.dims]
            many[name] = grid.variable.set_dims([*absent, *grid.dims]).transpose(*dims).values
    shapes = {name: value.shape for name, value in many.items()}
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        shape = None
    if shape is None or (labelled and labelled.shape != shape):
        listing = ", ".join(f"{name} has shape {each}" for name, each in shapes.items())
        target = "together" if shape is None else "to the labelled input"
        raise InputError(f"These inputs do not broadcast {target}: {listing}.")
    return {**values, **many}, labelled or Frame(shape)


def _common_index(series: Mapping[str, Labelled]) -> Frame:
    first = next(iter(series))
    index = series[first].index
    for name, value in series.items():
        if not value.index.equals(index):
            raise InputError(f"{name} and {first} have different indexes; align them first.")
    return Frame((len(index),), partial(sys.modules["pandas"].Series, index=index, copy=False))


def _common_grid(grids: Mapping[str, Labelled]) -> tuple[Frame, tuple[str, ...]]:
    xarray = sys.modules["xarray"]
    try:
        xarray.align(*grids.values(), join="exact", copy=False)
    except ValueError as error:
        raise InputError(f"The coordinates of {', '.join(grids)} differ: {error}") from None
    sizes = {dim: size for grid in grids.values() for dim, size in grid.sizes.items()}
    coords = {name: each.variable for grid in grids.values() for name, each in grid.coords.items()}
    relabel = partial(xarray.DataArray, coords=coords, dims=tuple(sizes))
    return Frame(tuple(sizes.values()), relabel), tuple(sizes)


def _check_unlabelled(
    many: Mapping[str, Labelled], grids: Mapping[str, Labelled], dims: tuple[str, ...]
) -> None:
    """A plain array pairs by position, which has one meaning only if all grids have one layout."""
    plain = [name for name, value in many.items() if name not in grids and value.size > 1]
    if plain and any(grid.dims != dims for grid in grids.values()):
        raise InputError(
            f"{plain[0]} is a plain array, so it could run along any of the dimensions {dims} of "
            "the xarray inputs. Give it as an xarray array too."
        )
