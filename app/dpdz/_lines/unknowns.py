"""Solve many cases of a line for an unknown, given the pressures that they discharge into."""

from collections.abc import Sequence
from contextlib import suppress
from math import inf, pi, radians, sin, sqrt
from typing import NamedTuple

import attrs
import numpy as np

from dpdz._lines.batch import Batch, Guesses, SolverSettings, alike
from dpdz._lines.description.inlet_keys import FLOW_KEYS, GAS_FLOWS
from dpdz._lines.description.layout import Layout, Unknown
from dpdz._lines.description.values import variable_of, with_values
from dpdz._lines.fluids.choice import mass_flow_of
from dpdz._lines.solver import search
from dpdz._lines.solver.march import Solution, march
from dpdz._lines.solver.search import ROUGH, Axis, Root, Search, Trial, Wanted
from dpdz._lines.solver.states import LineStatus
from dpdz_core import Array, InputError
from dpdz_core.variables import FINITE
from dpdz_registry import Registry

NEARLY_SONIC = 0.8
"""The least ratio of the choking pressure to that of a flow which just passes."""

_WEIGHT_SHARE = 0.1  # of gravity's part, in the size of a drop; it is known far better
_FLUXES = 1e-3, 0.03, 3e4, 1e6  # kg/(m² s) in the narrowest place: the range, and its usual part
# The usual inlet pressures over the outlet's, lengths in diameters, and fluxes in a bore.
_USUAL_RATIOS, _USUAL_BORES, _USUAL_FLUXES = np.array([[0.5, 15], [0.1, 1e4], [3e4, 3]])
_USUAL_HEAT = 3e6  # J/kg; with more, even water would leave as a very hot gas
_HIGHEST = 2e4  # m by which a segment may rise or fall, which is more than any well does
_WIDER = 1.001  # the least ratio of areas that counts as an expansion
_INSIDE = 1e-6  # how far an axis stays from a limit that no value may reach

_PRESSURES = Axis(1.0, 1e9, 1e-3, -1)
_SIZES = Axis(1e-5, 20.0, 1e-8, -1)
_TEMPERATURES = Axis(2.0, 2000.0, 1e-3, 0)
# About what a kilogram a second is in each way of giving a flow.
_FLOWS = dict.fromkeys(FLOW_KEYS, 1.0) | {
    "capacity": 2e5,
    "liquid_volume_flow": 1e-3,
    "gas_volume_flow": 0.1,
}
_AXES = {
    **dict.fromkeys(("inlet_pressure", "from_pressure"), _PRESSURES),
    **dict.fromkeys(("temperature", "ambient_temperature"), _TEMPERATURES),
    "saturation_temperature": _TEMPERATURES._replace(sign=-1),
    "liquid_temperature": _TEMPERATURES._replace(sign=1),
    **dict.fromkeys(("superheat", "outlet_superheat"), Axis(0.0, 1000.0, 0.3, 1)),
    **dict.fromkeys(("wall_thickness", "insulation_thickness"), Axis(0.0, 2.0, 1e-3, 0)),
    "enthalpy": Axis(-2e7, 2e7, 1e5, 1),
    "pressure_drop": Axis(0.0, 1e9, 1.0, 1),
    **dict.fromkeys(("quality", "outlet_quality"), Axis(0.0, 1.0, 1e-3, 1)),
    **dict.fromkeys(("fl", "xt", "discharge_coefficient"), Axis(0.01, 1.0, 1e-5, -1)),
    **dict.fromkeys(("kv", "cv"), Axis(1e-6, 1e6, 1e-9, -1)),
    **dict.fromkeys(("diameter", "outlet_diameter", "width", "height", "outer"), _SIZES),
    "length": Axis(1e-6, 1e7, 1e-9, 1),
    **dict.fromkeys(("subcooling", "outlet_subcooling"), Axis(0.0, 400.0, 0.3, -1)),
    "roughness": Axis(0.0, 1.0, 1e-7, 1),
    "inclination": Axis(-90.0, 90.0, 30.0, 1),
    "bend_angle": Axis(0.1, 180.0, 30.0, 1),
    "heated_fraction": Axis(1e-3, 1.0, 0.1, 1),
    "heat_flux": Axis(-1e8, 1e8, 100.0, 1),
    "k": Axis(0.0, 1e9, 0.1, 1),
    "u": Axis(0.0, 1e6, 0.1, 0),
}


class Question(NamedTuple):
    """A line, its unknown, the pressure that it discharges into, and its bias in a ``Batch``."""

    line: Layout
    unknown: Unknown
    outlet_pressure: float
    bias: float = 0.0

    def line_at(self, value: float) -> Layout:
        """The line with a value for its unknown."""
        return with_values(self.line, {self.unknown: value})


class Answer(NamedTuple):
    """A finished search. Its ``question`` may differ from the one that was asked; see ``find``.

    The ``guesses`` are the meshes of the trial next to its root. If that trial is the root, they
    are those from which it started, so that a flow which only just passed does so again.
    """

    question: Question
    search: Search
    root: Root | None
    guesses: Guesses

    @property
    def is_choked(self) -> bool:
        """Whether its value is that at which the flow just chokes."""
        return self.root is not None and self.root.is_choked


def axis_of(question: Question, registry: Registry) -> Axis:
    """The range in which an unknown is sought."""
    line, unknown, outlet_pressure, _ = question
    name, declared = unknown.name, variable_of(line, unknown)
    if declared.whole:
        raise InputError(f"{name} is a count, so it cannot be solved for. Sweep it instead.")
    if name in _FLOWS:
        narrowest = min(min(s.area, s.outlet_channel.area * s.channels) for s in line.segments)
        low, usual_low, usual_high, high = (e * _FLOWS[name] * float(narrowest) for e in _FLUXES)
        heat = max(abs(each.heat_per_length) * each.length for each in line.segments)
        usual_low = min(max(usual_low, _FLOWS[name] * heat / _USUAL_HEAT), usual_high / 100)
        return Axis(max(low, 1e-14), high, low * 1e-3, 1, (usual_low, usual_high))
    segments = [line.segments[i] for i in unknown.segments]
    if name in ("heat", "heat_per_length"):  # up to 10 MJ/kg
        flow = mass_flow_of(line, registry) / (1.0 if name == "heat" else segments[0].length or 1.0)
        return Axis(-1e7 * flow, 1e7 * flow, 300 * flow, 1)
    if name == "rise":
        return Axis(-segments[0].length, segments[0].length, segments[0].length or 1.0, 1)
    if name == "orifice":
        bore = sqrt(4 / pi * float(segments[0].outlet_channel.area))
        return Axis(1e-4 * bore, (1 - _INSIDE) * bore, 1e-7 * bore, -1)
    low, high = max(declared.low, -1e6), declared.high if declared.high < FINITE else 1e6
    ordinary = Axis(low + _INSIDE * (high - low > 0) * min(high, 1), high * (1 - _INSIDE), 1e-6, 0)
    axis = _AXES.get(name) or (_SIZES._replace(sign=0) if declared.unit == "m" else ordinary)
    least, most, usual = -inf, inf, None
    if name == "inlet_pressure":
        most, usual = line.inlet.from_pressure or inf, _USUAL_RATIOS * outlet_pressure
    elif name == "from_pressure":
        least = line.inlet.pressure or 0.0
    elif name == "length":
        least, slope = abs(segments[0].rise or 0.0), abs(sin(radians(segments[0].inclination_deg)))
        most = _HIGHEST / slope if slope else inf
        usual = _USUAL_BORES * float(segments[0].channel.hydraulic_diameter)
    elif name == "diameter":
        least = max(max(4 * float(s.channel.roughness), 1.01 * (s.orifice or 0)) for s in segments)
        if not line.inlet.mass_flux:
            usual = np.sqrt(mass_flow_of(line, registry) / _USUAL_FLUXES)
    axis = axis._replace(low=max(axis.low, least), high=min(axis.high, most))
    return axis if usual is None else axis._replace(usual=(usual[0], usual[1]))


def find(
    questions: Sequence[Question], settings: SolverSettings, axes: Sequence[Axis] | None = None
) -> list[Answer]:
    """Search for the unknown of each question.

    An inlet of a given temperature passes from gas to liquid at one pressure, at which it may have
    any quality. If no other pressure will do, the answer is to the question for that quality.
    """
    searches = [
        Search(
            axis,
            each.outlet_pressure,
            settings.tolerance,
            is_flow=each.unknown.name in _FLOWS and each.unknown.name not in GAS_FLOWS,
        )
        for each, axis in zip(
            questions, axes or [axis_of(each, settings.registry) for each in questions], strict=True
        )
    ]

    # By the value that was tried, the meshes from which it started and those with which it ended.
    guesses: list[dict[float, tuple[Guesses, Guesses]]] = [{} for _ in questions]

    def solve(wanted: list[Wanted]) -> list[Trial]:
        trials, lines = [Trial(e.value, e.is_rough, LineStatus.OUT_OF_RANGE) for e in wanted], {}
        for number, each in enumerate(wanted):
            with suppress(InputError):  # such as a bore that is smaller than its roughness
                lines[number] = questions[each.search].line_at(each.value)
        for numbers in alike(lines):
            chunk = {number: wanted[number] for number in numbers}
            given = [guesses[each.search].get(each.like, ({}, {}))[1] for each in chunk.values()]
            batch = Batch(
                [lines[number] for number in chunk],
                settings,
                [max(settings.tolerance, ROUGH * each.is_rough) for each in chunk.values()],
                [questions[each.search].bias for each in chunk.values()],
                given,
            )
            solution = batch.solve()
            for row, (number, each) in enumerate(chunk.items()):
                trials[number] = _trial(each, solution, row, searches[each.search].pressure)
                guesses[each.search][each.value] = given[row], batch.guesses(row)
        return trials

    search.run(searches, solve)
    answers = [
        Answer(
            question,
            each,
            root,
            own[root.near.value][int(root.value != root.near.value)] if root else {},
        )
        for question, each, own in zip(questions, searches, guesses, strict=True)
        for root in [each.best_root()]
    ]
    saturated = {
        index: question
        for index, each in enumerate(answers)
        if not each.root and (question := _for_quality(each.question))
    }
    if saturated:
        for index, again in zip(saturated, find([*saturated.values()], settings), strict=True):
            answers[index] = again if again.root else answers[index]
    return answers


def _for_quality(question: Question) -> Question | None:
    line, inlet = question.line, question.line.inlet
    is_by_temperature = (
        inlet.temperature
        and inlet.quality is None
        and not inlet.from_pressure
        and len(inlet.flows()) == 1
    )
    if question.unknown.name != "inlet_pressure" or not is_by_temperature:
        return None
    wet = attrs.evolve(line, inlet=attrs.evolve(inlet, pressure=None, quality=0.5))
    return question._replace(line=wet, unknown=Unknown("quality"))


def _trial(asked: Wanted, solution: Solution, row: int, wanted: float) -> Trial:
    final = solution.final
    status, pressure = LineStatus(final.status[row]), float(final.end.pressure[row])
    trial = Trial(asked.value, asked.is_rough, status, pressure=pressure)
    if not trial.passes:
        return trial._replace(
            element=int(solution.stopped_in[row]),
            reached=float(final.reached[row]),
            overload=float(final.overload[row]),
            is_in_throat=bool(final.usage[row] > 1),
        )
    drop = solution.drop[row]
    size = max(float(abs(drop) @ [1, _WEIGHT_SHARE, 1, 1]), 1e-9 * wanted)
    shortfall = wanted - solution.inlet.pressure[row] + drop.sum()
    return trial._replace(shortfall=float(shortfall), size=size)


def releases_of(batch: Batch, answers: Sequence[Answer]) -> dict[int, Array]:
    """The pressures behind the chokes of a batch, whose first cases are the answers' lines.

    The flow is fixed by now. What follows a choke is brought down to the outlet's pressure by the
    pressure just behind it, and that may in turn be limited by a second choke further on.
    """
    releases: dict[int, Array] = {}

    def release(element: int, case: int, pressure: float) -> None:
        releases.setdefault(element, np.full(len(batch.lines), np.nan))[case] = pressure

    choked = {
        case: each.root for case, each in enumerate(answers) if each.root and each.root.is_choked
    }
    passed = dict.fromkeys(choked, -1)
    while choked:
        places = {
            case: _release_place(batch, case, each.far, passed[case])
            for case, each in choked.items()
        }
        for case in [case for case, place in places.items() if place is None]:
            _, _, near, far = choked.pop(case)
            pressure = max(far.pressure, answers[case].question.outlet_pressure)
            if NEARLY_SONIC < pressure / near.pressure < 1:
                release(len(batch.elements) - 1, case, pressure)
        if not choked:
            break
        place = min(each for each in places.values() if each is not None)
        cases = [case for case in choked if places[case] == place]
        for case, found in zip(cases, _behind(batch, answers, releases, place, cases), strict=True):
            root, passed[case] = found.best_root(), place
            del choked[case]
            if root:
                release(place, case, root.value)
                if root.is_choked:
                    choked[case] = root._replace(
                        far=root.far._replace(element=root.far.element + place)
                    )
            elif passing := [each for each in found.trials if each.passes]:
                release(place, case, min(passing, key=lambda each: abs(each.shortfall)).value)
    return releases


def _release_place(batch: Batch, case: int, stop: Trial, passed: int) -> int | None:
    """The throat that chokes, or else the first joint or outlet with more room."""
    if stop.is_in_throat and stop.element > passed:
        return stop.element
    row = np.array([case])
    narrow = batch.elements[stop.element].section.area_at(row, np.array([stop.reached]))
    for index, element in enumerate(batch.elements):
        is_wider = np.all(element.section.area_at(row, np.zeros(1)) > narrow * _WIDER)
        if (
            index > max(stop.element, passed)
            and element.can_release
            and not element.parts
            and is_wider
        ):
            return index
    return None


def _behind(
    batch: Batch,
    answers: Sequence[Answer],
    releases: dict[int, Array],
    place: int,
    cases: list[int],
) -> list[Search]:
    """Search for the pressures behind one element that bring some cases to their outlets'."""
    lines, settings = [batch.lines[each] for each in cases], batch.settings
    again = Batch(batch.lines, settings, guesses=[*map(batch.guesses, range(len(batch.lines)))])
    so_far = march(again.elements[: place + 1], again.inlet(), releases)
    tops = so_far.passages[place].end.pressure[cases].tolist()
    pressures = [answers[each].question.outlet_pressure for each in cases]
    searches = [
        Search(_PRESSURES._replace(low=min(top, end) / 100, high=top), end, settings.tolerance)
        for top, end in zip(tops, pressures, strict=True)
    ]

    def solve(wanted: list[Wanted]) -> list[Trial]:
        trials = Batch([lines[each.search] for each in wanted], settings)
        stream = so_far.before(place).take(np.array([cases[each.search] for each in wanted]))
        stream, values = stream._replace(case=np.arange(len(wanted))), [e.value for e in wanted]
        solution = march(trials.elements[place:], stream, {0: np.array(values)})
        return [
            _trial(each._replace(is_rough=False), solution, row, pressures[each.search])
            for row, each in enumerate(wanted)
        ]

    search.run(searches, solve)
    return searches
