"""What to tell the reader of a solved line about subcooled boiling and delayed flashing."""

from collections.abc import Iterator

import numpy as np

from dpdz._lines.elements.delayed_flashing import ThroatEnd, narrows_of
from dpdz._lines.results.limits import heat_fluxes
from dpdz._lines.results.samples import LineSamples
from dpdz_core import Flow, InputError
from dpdz_core.variables import show

_NOTABLE_LAG = 1e-4  # of the quality behind that of equilibrium
_SATURATED = -0.01  # a tube that chokes as its liquid starts to flash ends just below quality 0
_RATED = ("capillary", "short_tube")


def _has_subcooled_vapour(samples: LineSamples) -> bool:
    return bool(((samples.equilibrium < 0) & (samples.quality > 0)).any())


def _throats(samples: LineSamples) -> list[ThroatEnd]:
    ends = (each for each in samples.batch.elements if isinstance(each, ThroatEnd))
    return [each for each in ends if each.delay.is_last[0]]


def _delays_flashing(samples: LineSamples) -> bool:
    lags = abs(samples.quality - samples.equilibrium.clip(0, 1)) > _NOTABLE_LAG
    return any(lags[samples.segment == each.segment].any() for each in _throats(samples))


def models_used(samples: LineSamples) -> dict[str, str]:
    """The models of each effect that changed the first case's quality."""
    quantities = ["onset", "true_quality"] * _has_subcooled_vapour(samples)
    quantities += ["relaxation", "critical_flux"] * _delays_flashing(samples)
    return {each: ", ".join(samples.batch.conditions.models.ids(each)) for each in quantities}


def onset_warning(samples: LineSamples) -> Iterator[str]:
    """A channel that is meant to stay liquid, as its heated end is subcooled, but holds vapour."""
    if not _has_subcooled_vapour(samples):
        return
    heated = np.flatnonzero(samples.in_a_length & (heat_fluxes(samples) > 0))
    wet = heated[samples.quality[heated] > 0]
    if len(wet) and samples.equilibrium[heated].max() < 0:
        void = samples.profile.void_fraction[wet].max()
        yield (
            f"Subcooled boiling is past the onset of significant void from "
            f"{samples.position[wet[0]]:.3g} m on, and the void fraction reaches {void:.2g}. The "
            "onset of flow instability lies close to this point: with a little less flow, the drop "
            "may rise, and the flow between fixed pressures collapse."
        )


def nonequilibrium_notes(samples: LineSamples) -> Iterator[str]:
    """Which of the effects acted or could not be judged, and what the ratings give."""
    batch = samples.batch
    if _has_subcooled_vapour(samples):
        start = samples.position[np.argmax((samples.equilibrium < 0) & (samples.quality > 0))]
        yield f"Subcooled boiling raises the quality from {start:.3g} m on."
    elif batch.departs and batch.conditions.is_heated:
        yield from _unjudged(samples)
    if _delays_flashing(samples):
        where = ", ".join(
            f"{each.delay.share[0]:.0%} in segment {each.segment + 1}" for each in _throats(samples)
        )
        yield (
            f"The throat is too short for equilibrium, so only a part of the flashing takes place: "
            f"{where}. This is no basis for sizing a relief device."
        )
    yield from _ratings(samples)


def _unjudged(samples: LineSamples) -> Iterator[str]:
    """Why a subcooled liquid that is heated has no onset."""
    models = samples.batch.conditions.models
    is_heated = (
        np.isfinite(samples.equilibrium) & (samples.equilibrium < 0) & (heat_fluxes(samples) > 0)
    )
    for places, flow in samples.flows:
        if len(points := np.flatnonzero(is_heated[places])):
            results = models.results("onset", flow.part(points[-1:])).values()
            if results and all(np.isnan(each.array).all() for each in results):
                why = next(iter(results)).reasons[0].partition(": supply")[0]
                yield (
                    f"Subcooled boiling is left out, as no model gives its onset. {why}. A missing "
                    "property can be given under [fluid], such as k_l for the conductivity."
                )
            return


def _ratings(samples: LineSamples) -> Iterator[str]:
    """What the ratings of choked tubes give for each straight throat in which liquid flashes."""
    batch, line = samples.batch, samples.batch.lines[0]
    if not isinstance(line.fluid, str) or not samples.equilibrium.max() > _SATURATED:
        return
    for narrows in narrows_of(line.segments):
        segment = line.segments[narrows.last]
        points = np.flatnonzero(np.isin(samples.segment, narrows.segments))
        entry, leaves = max(points[0] - 1, 0), samples.equilibrium[points[-1]]
        if any(line.segments[i].outlet_diameter for i in narrows.segments):
            continue
        enters = samples.equilibrium[entry]
        if not (leaves > max(enters, _SATURATED) and enters < 1):
            continue
        inlet = samples.profile.state(entry)
        kelvin = inlet.saturation_temperature - inlet.subcooling
        try:
            fluid = batch.settings.registry.saturated(
                line.fluid, temperature=kelvin, source=None, **line.overrides
            )
        except InputError:
            continue
        flow = Flow(fluid, segment.channel, line.mass_flow / segment.area, inlet.quality)
        for quantity in _RATED:
            rated = batch.conditions.models.values(
                quantity, flow, length=narrows.length, subcooling=inlet.subcooling
            )
            for id, value in rated.items():
                if (whole := float(value) * segment.channels) > 0:
                    yield (
                        f"For comparison, {id} rates segment {narrows.last + 1} at "
                        f"{show('mass_flow', whole)} when it is choked, which is "
                        f"{whole / line.mass_flow - 1:+.0%} from this line's flow."
                    )
