"""Limits that a solved line may exceed: dry-out, the critical heat flux, and the return of oil.

Each is judged only where one of its models applies, and by the most cautious of those.
"""

from collections.abc import Iterator
from functools import partial
from itertools import groupby

import numpy as np

from dpdz._lines.elements.pipe import Pipe
from dpdz._lines.fluids.base import ONE_CASE
from dpdz._lines.results.samples import LineSamples
from dpdz_core import Array, Flow
from dpdz_core.arrays import Indices
from dpdz_core.variables import show

_MOSTLY_VAPOUR = 0.9  # from this quality, too little liquid is left to carry the oil; a judgement
_EVEN = 1e-6  # a heat flux that varies by less is even


def _by_model(samples: LineSamples, quantity: str) -> tuple[list[str], Array]:
    """A quantity's models by id, and a row of each one's values; NaN where it does not apply."""
    values = partial(samples.batch.conditions.models.values, quantity)
    ids = samples.batch.conditions.models.ids(quantity)
    if not ids:
        return [], np.full((1, len(samples.case)), np.nan)
    return ids, samples.over(lambda _, flow: np.array([*values(flow).values()]))


def heat_fluxes(samples: LineSamples) -> Array:
    """At each point, W/m²."""

    def flux(case: Indices, flow: Flow) -> Array:
        return np.broadcast_to(flow.view().heat_flux, len(case))

    return samples.over(flux)


def on_the_wall(samples: LineSamples) -> Iterator[str]:
    """Warnings of a heated wall in the first case that is not kept wet."""
    if samples.batch.lines[0].is_heated and (flux := heat_fluxes(samples)).max() > 0:
        yield from _critical_heat_flux(samples, flux)
        yield from _dry_out(samples, flux)


def _dry_out(samples: LineSamples, flux: Array) -> Iterator[str]:
    boils = samples.in_a_length & (flux > 0) & (abs(samples.equilibrium - 0.5) < 0.5)
    if not boils.any():
        return
    ids, limits = _by_model(samples, "dryout")
    if (is_dry := boils & (samples.quality >= np.fmin.reduce(limits))).any():
        first = int(np.argmax(is_dry))
        model = int(np.nanargmin(limits[:, first]))
        yield (
            f"Dry-out of the wall starts at about {samples.position[first]:.3g} m from the inlet, "
            f"where the quality is past {limits[model, first]:.2f} ({ids[model]}). Beyond there it "
            "passes heat much less well."
        )


def _critical_heat_flux(samples: LineSamples, flux: Array) -> Iterator[str]:
    """Neighbouring segments with one section and one even heat flux count as one tube."""
    batch = samples.batch

    def even_heating(pipe: Pipe) -> tuple[object, float] | None:
        own, segment = flux[samples.segment == pipe.segment], pipe.section.segments[0]
        is_even = own.min() > 0 and np.ptp(own) <= _EVEN * own.max() and not segment.outlet_diameter
        return (segment.channel, float(f"{own[0]:.6g}")) if is_even else None

    pipes = [each for each in batch.elements if isinstance(each, Pipe)]
    for heating, group in groupby(pipes, even_heating):
        if heating is None:
            continue
        run = list(group)
        indices = [each.segment for each in run]
        points = np.flatnonzero(np.isin(samples.segment, indices))
        pressure, (entry, last) = samples.pressure[points[-1:]], points[[0, -1]]
        wet = batch.fluid.at(
            ONE_CASE, pressure, batch.fluid.enthalpy_of(ONE_CASE, pressure, np.full(1, 0.5))
        )
        if np.isnan(wet.equilibrium[0]) or not np.isfinite(samples.equilibrium[entry]):
            continue
        limits = batch.conditions.models.values(
            "chf",
            run[-1].section.flow(ONE_CASE, np.ones(1), wet),
            heated_length=float(batch.lengths[0, indices].sum()),
            inlet_quality=float(samples.equilibrium[entry]),
        )
        exceeded = {id: float(each[0]) for id, each in limits.items() if each[0] <= flux[last]}
        if exceeded:
            id = min(exceeded, key=exceeded.__getitem__)
            yield (
                f"The heat flux of {show('heat_flux', float(flux[last]))} in segment "
                f"{indices[-1] + 1} is above the critical heat flux of "
                f"{show('heat_flux', exceeded[id])} ({id}). The wall loses its liquid before the "
                "end, and will overheat if the heat is imposed."
            )


def oil_risers(samples: LineSamples, load: float = 1.0) -> list[dict[int, str]]:
    """For each case, by the number of each riser that an oil model applies to, a warning or "".

    ``load`` is the share of the flow at which they are judged, with the states unchanged. A riser
    fails if its vapour is too slow over more than half of it.
    """
    lines = samples.batch.lines
    found: list[dict[int, str]] = [{} for _ in lines]
    is_vapour = (samples.quality >= _MOSTLY_VAPOUR) & np.isfinite(samples.equilibrium)
    rises = np.array([[each.height > 0 for each in line.segments] for line in lines])
    counts = is_vapour & rises[samples.case, samples.segment]
    if not (isinstance(lines[0].fluid, str) and counts.any()):
        return found
    ids, limits = _by_model(samples, "oil_return")
    speed, density = samples.over(lambda _, flow: np.array([flow.view().j_g, flow.view().rho_g]))
    speed, needed = load * speed, np.fmax.reduce(limits) / density
    counts &= ~np.isnan(needed)
    for case, index in np.unique(
        [samples.case[counts], samples.segment[counts]], axis=1
    ).T.tolist():
        here = counts & (samples.case == case) & (samples.segment == index)
        half, is_slow = lines[case].segments[index].length / 2, here & (speed < needed)
        if samples.length[here].sum() <= half:
            continue
        found[case][index + 1] = ""
        if samples.length[is_slow].sum() > half:
            worst = int(np.argmax(np.where(is_slow, needed / speed, 0)))
            model = ids[int(np.nanargmax(limits[:, worst]))]
            found[case][index + 1] = (
                f"In segment {index + 1} the vapour is too slow to return oil up the riser"
                f"{f' at {100 * load:.3g} % of the load' if load != 1 else ''}: it moves at "
                f"{show('j_g', float(speed[worst]))}, and {model} "
                f"asks for {show('j_g', float(needed[worst]))}."
            )
    return found
