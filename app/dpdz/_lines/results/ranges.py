"""Which models a solved line used, and where they were outside their ranges."""

from collections.abc import Iterator

import numpy as np

from dpdz._lines.elements.base import LossSample
from dpdz._lines.elements.correlations import RECOMMENDED, has_two_phases
from dpdz._lines.elements.joint import MOMENTUM_BALANCE
from dpdz._lines.results.records import Excursion
from dpdz._lines.results.samples import LineSamples
from dpdz_core import Array, Bound
from dpdz_registry import Check


def models_and_excursions(
    samples: LineSamples, losses: list[tuple[int, LossSample]]
) -> tuple[dict[str, str], list[Excursion]]:
    """What the first case used for each quantity, and where a model was out of range."""
    batch, line = samples.batch, samples.batch.lines[0]
    used = {"friction": [line.friction or RECOMMENDED], "void": [line.void or RECOMMENDED]}
    found: list[Excursion] = []
    for index, each in losses:
        ends = batch.position(0, index, 0), batch.position(0, index, 1)
        flow, id = each.flow.part(each.flow.frame.size // 2), each.model or MOMENTUM_BALANCE
        if (is_part := bool(batch.elements[index].parts)) and not each.model:
            id = batch.correlations.leading_model(flow)
        used.setdefault(flow.channel.quantity, []).append(id)
        if id in batch.settings.registry and (is_part or has_two_phases(flow)):
            reasons = batch.settings.registry.explain(id, flow).reasons
            found += [Excursion(id, *ends, reason) for reason in reasons]
    for id in filter(None, (line.friction, line.void)):
        found += _along(samples, id)
    models = {quantity: ", ".join(dict.fromkeys(ids)) for quantity, ids in used.items()}
    return models, sorted(found, key=lambda each: each.start)


def _along(samples: LineSamples, id: str) -> Iterator[Excursion]:
    """Each stretch that fails one bound. It runs on through the segments that fail it too."""
    failures: dict[Bound, tuple[Check, Array, Array]] = {}
    for places, flow in samples.flows:
        for check, mask in samples.batch.settings.registry.explain(id, flow).failures():
            blank = (
                np.zeros(len(samples.case)),
                np.zeros(len(samples.case), np.asarray(check.value).dtype),
            )
            _, fails, values = failures.setdefault(check.bound, (check, *blank))
            values = values.astype(np.result_type(values, np.asarray(check.value)))
            fails[places], values[places] = mask, check.value
            failures[check.bound] = check, fails, values
    points = np.flatnonzero(samples.in_a_length)
    for check, fails, values in failures.values():
        ends = np.flatnonzero(np.diff((fails * samples.two_phase)[points], prepend=0, append=0))
        for first, after in ends.reshape(-1, 2):
            start, end = samples.position[points[[first, after - 1]]].tolist()
            yield Excursion(id, start, end, check.describe(values[points[first:after]]))
