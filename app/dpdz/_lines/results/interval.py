"""The 80 % intervals of a line's drop, and of a value that was solved for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dpdz._lines.batch import SolverSettings
from dpdz._lines.elements.correlations import has_two_phases, joined
from dpdz._lines.results.samples import LineSamples
from dpdz._lines.solver.search import ROUGH
from dpdz._lines.unknowns import Question, find
from dpdz._recommend.friction_and_void import gravity_gradient
from dpdz_core import Array, InputError
from dpdz_core.progress import progress


class DropInterval(NamedTuple):
    """For each case, the ends of the total's interval in Pa, and a row of the two biases that
    would move the total there. See ``SharedConditions.bias``."""

    low: Array
    high: Array
    biases: Array


@np.errstate(all="ignore")
def drop_interval(samples: LineSamples) -> DropInterval:
    """The interval of each sampled case, or NaN if there is no evidence for one.

    The recommendation's intervals are integrated over the line's own two-phase states: that of
    friction plus gravity, and those of the local losses and changes of section. These two sums are
    taken as independent, and each is widened to hold the line's own value.
    """
    batch, total = samples.batch, samples.solution.drop.sum(axis=1)
    try:
        along, size = _errors_along(samples)
        local, of_losses = _local_errors(samples)
    except InputError:
        return DropInterval(np.nan * total, np.nan * total, np.full((len(total), 2), np.nan))
    below = -np.hypot(np.minimum(along[0], 0), np.minimum(local[0], 0))
    above = np.hypot(np.maximum(along[1], 0), np.maximum(local[1], 0))
    errors = np.column_stack([below, above])
    biases = np.where(errors == 0, 0.0, errors / (size + of_losses)[:, None])
    high = np.minimum(total + above, batch.fluid.inlet_pressure)
    return DropInterval(total + below, high, np.where(np.isinf(biases), np.nan, biases))


def _errors_along(samples: LineSamples) -> tuple[Array, Array]:
    """How far both ends lie from the line's own friction and gravity, and their size, in Pa."""
    found, line = np.zeros((3, len(samples.case))), samples.batch.lines[0]
    for places, flow, advice in samples.estimates:
        friction, void, total = advice["friction"].value, advice["void"].value, advice["total"]
        if line.friction or line.void:
            friction, void = samples.batch.correlations.friction_and_void(
                samples.case[places], flow
            )
        gravity = gravity_gradient(flow, void)
        own = friction + gravity
        found[:, places] = total.low - own, total.high - own, abs(friction) + abs(gravity)
    below, above, size = map(samples.integral, np.where(samples.two_phase, found, 0.0))
    return np.array([below, above]), size


def _local_errors(samples: LineSamples) -> tuple[Array, Array]:
    """The same for the line's own local losses."""
    batch, count = samples.batch, len(samples.batch.lines)
    found = [
        (s, bool(batch.elements[i].parts))
        for i, s in samples.losses
        if has_two_phases(s.flow).any()
    ]
    errors, size = np.zeros((2, count)), np.zeros(count)
    if not found:
        return errors, size
    rows = np.concatenate([each.rows for each, _ in found])
    own = np.concatenate([each.own for each, _ in found])
    weight = np.concatenate([each.weight * has_two_phases(each.flow) for each, _ in found])
    for places, flow in joined([each.flow for each, _ in found]):
        advice = batch.correlations.advice(flow.channel.quantity, flow)
        for error, end in zip(errors, (advice.low, advice.high), strict=True):
            change = np.nan_to_num(np.asarray(end) - own[places]) * weight[places]
            error += np.bincount(rows[places], change, count)
    is_biased = np.concatenate([np.full(len(each.rows), is_part) for each, is_part in found])
    return errors, np.bincount(rows, abs(own) * weight * is_biased, count).astype(float)


def solved_interval(
    questions: Sequence[Question], values: Array, biases: Array, settings: SolverSettings
) -> tuple[Array, Array]:
    """The values that answer the questions with each line's drop at both ends of its interval."""
    ends = np.where(biases == 0, values[:, None], np.nan)
    wanted = np.argwhere(abs(biases) > 0).tolist()
    asked = [questions[case]._replace(bias=float(biases[case, side])) for case, side in wanted]
    with progress("Finding the interval"):
        answers = find(asked, settings.loosened(ROUGH))
    for (case, side), (question, search, *_) in zip(wanted, answers, strict=True):
        # Of several solutions, the nearest one lies on the same branch.
        place = search.axis.place
        roots = sorted(search.roots, key=lambda each: abs(place(each.value) - place(values[case])))
        if roots and question.unknown == questions[case].unknown:
            ends[case, side] = roots[0].value
    # An end that is missing lies on the other side of the value than the one that was found.
    is_swapped = (ends[:, 0] > values) | (ends[:, 1] < values)
    low, high = np.where(is_swapped[:, None], ends[:, ::-1], ends).T
    return np.minimum(low, values), np.maximum(high, values)
