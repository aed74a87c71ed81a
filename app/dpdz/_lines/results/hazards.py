"""What can go wrong with a flow that does pass: it may be unstable, or too slow for a riser."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import attrs
import numpy as np

from dpdz._lines.batch import Batch
from dpdz._lines.description.layout import Layout
from dpdz._lines.description.values import with_heat
from dpdz._lines.elements.delayed_flashing import ThroatEnd
from dpdz._lines.results.limits import oil_risers
from dpdz._lines.results.records import Choke
from dpdz._lines.results.samples import LineSamples
from dpdz._lines.solver.march import Solution
from dpdz._lines.unknowns import NEARLY_SONIC, Answer
from dpdz_core import Array, Flow
from dpdz_core.arrays import Indices
from dpdz_core.variables import show

PROBE_TOLERANCE = 1e-4
"""That of the line with more flow, which shows whether the line is stable."""

FALLING_BRANCH = "This flow lies on a falling branch"

_MORE_FLOW = 1.02
_CLEAR_FALL = 3  # times the tolerance, as a share of the parts of the drop
_RISER_DEG = 30.0  # from this slope a segment counts as a riser; this library's judgement
_MUCH_GAS = 0.1  # the quality from which a riser is meant to be annular; also a judgement
_LIFTING_KUTATELADZE = 3.1  # Taitel, Barnea and Dukler (1980)
_JUMP = 1e-3  # a greater miss of the outlet's pressure, as a share of the drop, is no noise


def with_heat_held(batch: Batch, solution: Solution) -> Layout:
    """The first case, with each outlet state replaced by the heat that gave it."""
    line, heats = batch.lines[0], batch.heats(solution)[:, 0].tolist()
    segments = [
        with_heat(each, heat) if each.outlet_state else each
        for each, heat in zip(line.segments, heats, strict=True)
    ]
    return attrs.evolve(line, segments=segments)


def may_be_unstable(line: Layout) -> bool:
    """Whether the drop could fall as the flow rises, which takes heat or a slope."""
    return line.is_heated or any(each.height for each in line.segments)


def with_more_flow(line: Layout) -> Layout:
    """The line whose drop ``instability`` compares with this one's."""
    return attrs.evolve(line, inlet=line.inlet.scaled(_MORE_FLOW, hold_gas=True))


def instability(line: Layout, now: Array, then: Array, tolerance: float) -> Iterator[str]:
    """Whether the drop falls as the flow rises, over the line or over a bank of channels.

    ``now`` and ``then`` have a row of the drop's parts for each segment, at the two flows.
    """

    def falls(indices: Sequence[int]) -> bool:
        noise = _CLEAR_FALL * max(tolerance, PROBE_TOLERANCE) * abs(now[indices]).sum()
        return bool(then[indices].sum() < now[indices].sum() - noise)

    boils = any(each.heat_per_length > 0 for each in line.segments)
    kind = "Ledinegg instability" if boils else "an instability of Ledinegg's kind"
    if falls(list(range(len(now)))):
        yield (
            f"{FALLING_BRANCH}: more flow needs less pressure. Between fixed pressures, or in "
            f"parallel with other channels, it is unstable ({kind})."
        )
        return
    for count, bank in groupby(enumerate(line.segments), lambda each: each[1].channels):
        indices = [i for i, _ in bank]
        if count > 1 and falls(indices):
            yield (
                f"The {count} channels from segment {indices[0] + 1} lie on a falling branch: more "
                f"flow needs less pressure. They are unstable and will not share the flow evenly "
                f"({kind}). A restriction at the inlet of each would steady them."
            )


class Risers(NamedTuple):
    """Whether a case's gas is fast enough for all its risers, or None if it has none."""

    carry: bool | None
    warnings: list[str]


def risers(samples: LineSamples, *, any_gas: bool, load: float = 1.0) -> list[Risers]:
    """For each case at a share of its flow. A riser is judged by its oil where a model applies."""
    found = []
    for oil, liquid in zip(oil_risers(samples, load), _lifts(samples, any_gas, load), strict=True):
        others = {number: each for number, each in liquid.items() if number not in oil}
        warnings = [*filter(None, oil.values()), *_slow_risers(others)]
        found.append(Risers(not warnings if oil or others else None, warnings))
    return found


def _lifts(samples: LineSamples, any_gas: bool, load: float) -> list[dict[int, bool]]:
    """For each case, by each riser's number, whether its gas carries liquid up most of it.

    The limit is the lower of two: Wallis's flow reversal at j_g* = 1, which rules in small tubes,
    and a Kutateladze number of 3.1, which rules in large ones. Unless ``any_gas``, only two-phase
    flow with much gas is looked at.
    """

    def margin(_: Indices, flow: Flow) -> Array:
        view = flow.view()
        buoyancy = view.gravity * (view.rho_l - view.rho_g)
        needed = buoyancy * view.diameter
        if flow.fluid.sigma is not None:
            needed = np.minimum(needed, _LIFTING_KUTATELADZE**2 * np.sqrt(view.sigma * buoyancy))
        return view.rho_g * (load * view.j_g) ** 2 - needed

    counts = samples.two_phase & (samples.quality >= _MUCH_GAS)
    if any_gas:
        counts = (samples.quality > 0) & np.isfinite(samples.equilibrium)
    is_slow, lines = counts & (samples.over(margin) < 0), samples.batch.lines
    found: list[dict[int, bool]] = [{} for _ in lines]
    for case in samples.cases.tolist():
        for index, segment in enumerate(lines[case].segments):
            here = (samples.case == case) & (samples.segment == index)
            is_tube = "friction" not in getattr(segment.channel, "own_models", ())
            if (
                is_tube
                and segment.slope_deg >= _RISER_DEG
                and segment.length
                and counts[here].any()
            ):
                found[case][index + 1] = bool(
                    samples.length[here & is_slow].sum() <= segment.length / 2
                )
    return found


def _slow_risers(carries: dict[int, bool]) -> list[str]:
    """A warning, if the gas is too slow in any of these risers."""
    if not (numbers := [number for number, each in carries.items() if not each]):
        return []
    where = f"segment {numbers[0]}" if len(numbers) == 1 else f"segments {str(numbers)[1:-1]}"
    return [
        f"In {where} the gas is too slow to carry the liquid up the riser. Liquid, and any oil, "
        "will run back and collect, and leave in slugs."
    ]


def choke_of(batch: Batch, answer: Answer) -> Choke | None:
    """Where the first case chokes, if its answer is the value at which it just does."""
    if not (answer.root and answer.root.is_choked):
        return None
    stop = answer.root.far
    is_short = isinstance(batch.elements[stop.element], ThroatEnd)
    part = batch.elements[stop.element].label if stop.is_in_throat or is_short else "pipe"
    return Choke(batch.position(0, stop.element, stop.reached), stop.pressure, part)


def of_the_search(batch: Batch, solution: Solution, answer: Answer) -> Iterator[str]:
    """What the search for an unknown met: a choke, a jump, or several solutions."""
    (_, unknown, wanted, _), search, root, _ = answer
    assert root is not None
    if choke := choke_of(batch, answer):
        limit = "greatest" if root.far.value > root.near.value else "least"
        yield (
            f"The flow is choked in the {choke.part}. So this is the {limit} {unknown.label} that "
            "passes, and a lower outlet pressure would not change it."
        )
        passed = batch.drops(solution)[: batch.elements[root.far.element].segment + 1, 0]
        reached = solution.inlet.pressure[0] - passed.sum()
        is_throat = choke.part != "pipe" or batch.lines[0].segments[len(passed) - 1].outlet_diameter
        if not is_throat and max(choke.pressure, wanted) < NEARLY_SONIC * reached:
            yield (
                "The choke sets in abruptly. The pressures and states that are shown are those "
                "just before it does, and a slight change would alter them greatly."
            )
    elif (
        abs(solution.final.end.pressure[0] - wanted)
        > max(_JUMP, 20 * search.tolerance) * root.near.size
    ):
        sides = (show("pressure", each.pressure, 6) for each in (root.near, root.far))
        yield (
            f"The solution lies on a jump in a model: the outlet pressure steps from "
            f"{' to '.join(sides)}, past the {show('pressure', wanted, 6)} that is asked. "
            "The result is that of the nearer side."
        )
    if len(search.roots) > 1:
        said = f"{len(search.roots)} values of the {unknown.label} give this outlet pressure."
        if unknown.name == "mass_flow":
            said += " The flow can leap away from one that is unstable (Ledinegg instability)."
            said += " The result is for the highest flow that is stable." * root.is_stable
        yield said
