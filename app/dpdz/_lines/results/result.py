"""What solving a line gives."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

import attrs
import numpy as np

from dpdz._files import StrPath
from dpdz._lines.batch import Batch, SolverSettings
from dpdz._lines.description.layout import Layout, Unknown
from dpdz._lines.results import hazards, limits, nonequilibrium, ranges, summary
from dpdz._lines.results.cases import line_of, question_of
from dpdz._lines.results.curve import choking_flow, curve
from dpdz._lines.results.interval import drop_interval, solved_interval
from dpdz._lines.results.notes import advice_notes, notes
from dpdz._lines.results.records import (
    PARTS,
    Choke,
    Curve,
    Drop,
    Excursion,
    OperatingPoint,
    PatternStretch,
    Profile,
    Solved,
    State,
    Transition,
)
from dpdz._lines.results.samples import DRAWN, LineSamples
from dpdz._lines.results.spread import Spread, spread
from dpdz._lines.results.stops import no_solution, stop_error
from dpdz._lines.solver.march import Solution
from dpdz._lines.unknowns import Answer, Question, find, releases_of
from dpdz._units.systems import unit_system
from dpdz_core import Array
from dpdz_core.progress import progress
from dpdz_registry.display import cell, html_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@attrs.frozen(eq=False)
class LineResult(Drop):
    """A solved line, as ``Line.solve`` gives it. A positive fall means that the pressure falls.

    Attributes:
        total: The inlet's pressure less the outlet's, Pa.
        friction: The part of the total that is due to the wall, Pa.
        gravity: The part that is due to the weight of the fluid, Pa.
        acceleration: The part that is due to changes of momentum in a constant area, Pa.
        fittings: The change of static pressure across changes of section and local losses, Pa.
        low: The lower end of the total's 80 % interval, Pa; NaN if there is no evidence for one.
        high: Its upper end, Pa.
        segments: The five parts for each segment, with its joint and its local losses.
        mass_flow: The flow through the line, kg/s.
        heat: The heat into the fluid, W.
        mach: The highest Mach number at the ends of the segments, or 1 if the pipe chokes.
        patterns: The stretches of one flow pattern, each with its ``start`` and ``end`` in m.
        transitions: Where flashing, boiling, dry-out or condensation starts, or the last vapour
            condenses.
        solved: The unknown's ``name``, ``value``, ``low`` and ``high``, or None if there is none.
        solutions: Every value of an unknown flow that gives the outlet's pressure, lowest first,
            each marked as ``stable`` or not.
        choke: The ``position``, ``pressure`` and ``part`` at which the flow chokes, or None.
        models: What was used for each quantity: an id, "recommended" or "momentum balance".
        outside: The stretches over which a named model was outside its range.
        notes: What else a reader should know, starting with the warnings.
        warnings: The notes that put the design in doubt.

    Example:
        >>> result = dpdz.read_line("examples/narrow_duct.toml").solve()
        >>> round(result.total / 1e3, 1), round(result.outlet.pressure / 1e5, 2)
        (33.5, 1.07)
        >>> result.models["friction"]
        'friction.wang_2018'
    """

    low: float
    high: float
    segments: tuple[Drop, ...]
    mass_flow: float
    heat: float
    mach: float
    patterns: tuple[PatternStretch, ...]
    transitions: tuple[Transition, ...]
    solved: Solved[float] | None
    solutions: tuple[OperatingPoint, ...]
    choke: Choke | None
    models: dict[str, str]
    outside: tuple[Excursion, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = attrs.field(repr=False)
    _samples: LineSamples = attrs.field(repr=False)
    _question: Question | None = attrs.field(repr=False)

    @property
    def profile(self) -> Profile:
        """The fields of ``inlet`` as arrays along the line, in SI. They are new each time."""
        return self._samples.profile.take(np.arange(len(self._samples.case)))

    @property
    def inlet(self) -> State:
        """The state at the start."""
        return self._samples.profile.state(0)

    @property
    def outlet(self) -> State:
        """The state at the end. A line that chokes there ends above the outlet's pressure."""
        return self._samples.profile.state(-1)

    @property
    def choked(self) -> bool:
        """Whether the flow chokes, so that the outlet's pressure has no effect on the unknown."""
        return self.choke is not None

    @property
    def max_velocity(self) -> float:
        """The highest no-slip velocity along the line, m/s."""
        return float(self._samples.profile.velocity.max())

    @property
    def temperature_drop(self) -> float:
        """The fall in saturation temperature from the inlet to the outlet, K."""
        return self.inlet.saturation_temperature - self.outlet.saturation_temperature

    @property
    def _settings(self) -> SolverSettings:
        return self._samples.batch.settings

    def _held(self) -> Layout:
        return hazards.with_heat_held(self._samples.batch, self._samples.solution)

    def choking_flow(self) -> float | None:
        """Find the flow that would choke the line, with the same inlet state and heat.

        Returns:
            The flow in kg/s, to about 1 %. It is None if the line does not choke, as when its
            pressure runs out first.

        Example:
            >>> result = dpdz.read_line("examples/steam_condenser.toml").solve()
            >>> result.choking_flow() > 2 * result.mass_flow
            True
        """
        return self.mass_flow if self.choked else choking_flow(self._held(), self._settings)

    def curve(self) -> Curve:
        """Solve the line at about 40 flows around its own, with the same inlet state and heat.

        Returns:
            Arrays of the ``mass_flow`` in kg/s, and of the ``total`` and its parts in Pa. They are
            NaN where the flow does not reach the outlet.

        Example:
            >>> drops = dpdz.read_line("examples/narrow_duct.toml").solve().curve()
            >>> bool(drops.total[20] > drops.total[15])
            True
        """
        is_flow = self.solved is not None and self.solved.name == "mass_flow"
        flows = [each.value for each in self.solutions] if is_flow else [self.mass_flow]
        return curve(self._held(), flows, self._settings)

    def spread(self) -> Spread:
        """Solve the line again with each friction model that applies along it.

        Returns:
            ``totals`` maps each model's id to its total in Pa, from ``low`` to ``high``.
            ``stopped`` maps each model that could not finish to the reason. If the line had an
            unknown, the totals are at its value, and ``solved`` maps each id to the value that
            this model finds.

        Example:
            >>> others = dpdz.read_line("examples/narrow_duct.toml").solve().spread()
            >>> others.low < others.totals["friction.wang_2018"] <= others.high
            True
        """
        return spread(self._samples, self._question)

    def plot(self, path: StrPath | None = None, *, units: str = "si") -> "Figure":
        """Draw the pressure, quality, void fraction, temperature and pattern along the line.

        Args:
            path: A png, svg or pdf file to save the figure in.
            units: "si", or "us" for psi, ft and °F.

        Returns:
            The matplotlib figure.

        Raises:
            DpdzError: matplotlib is not installed, or the file cannot be written.

        Example:
            >>> figure = dpdz.read_line("examples/narrow_duct.toml").solve().plot("duct.png")
            >>> figure.axes[0].get_ylabel()
            'pressure, bar'
        """
        from dpdz._reports.plots.profiles import profiles

        segments = self._samples.batch.lines[0].segments
        return profiles(
            self.profile,
            segments,
            self.patterns,
            self.models,
            self.outside,
            unit_system(units),
            path,
        )

    def _repr_html_(self) -> str:
        drops = [*enumerate(self.segments, 1), ("line", self)]
        rows = [[name, *map(cell, drop.figures().values())] for name, drop in drops]
        left = [f"{e.model}, {e.start:.3g} to {e.end:.3g} m: {e.reason}." for e in self.outside]
        caption = " ".join(["Fall in pressure, Pa.", *self.notes, *left])
        return html_table(caption, ["segment", "total", *PARTS], rows)


def solve_line(line: Layout, unknown: Unknown | None, settings: SolverSettings) -> LineResult:
    """The result of one line. Raises ``LineError`` if it stops, or has no solution."""
    answer = None
    with progress(f"Finding the {unknown.label}" if unknown else "Solving the line"):
        if unknown:
            (answer,) = find([question_of(line, unknown)], settings)
            if not answer.root:
                raise no_solution(answer, settings)
            line = line_of(answer)
        # A little more flow shows whether the line is stable. As a second case it costs no call.
        is_probed = hazards.may_be_unstable(line) and not (answer and answer.is_choked)
        is_held = all(each.outlet_state is None for each in line.segments)
        lines = [line, hazards.with_more_flow(line)] if is_probed and is_held else [line]
        tolerances = [settings.tolerance, max(settings.tolerance, hazards.PROBE_TOLERANCE)]
        guesses = [answer.guesses if answer else {}] * len(lines)
        batch = Batch(lines, settings, tolerances[: len(lines)], guesses=guesses)
        solution = batch.solve(releases_of(batch, [answer]) if answer else None)
        if solution.stopped_in[0] >= 0:
            raise stop_error(batch, solution, 0)
        samples = LineSamples(batch, solution, [0], DRAWN)
        warnings = list(hazards.of_the_search(batch, solution, answer)) if answer else []
        warnings += batch.fluid.warnings(0, (samples.pressure, samples.enthalpy))
        if is_probed and samples.two_phase.any():
            warnings += _instability(batch, solution)
        warnings += [*nonequilibrium.onset_warning(samples), *limits.on_the_wall(samples)]
        warnings += hazards.risers(samples, any_gas=False)[0].warnings
        return _result(samples, unknown, answer, warnings)


def _instability(batch: Batch, solution: Solution) -> Iterator[str]:
    line, probe, probed = hazards.with_heat_held(batch, solution), batch, solution
    if len(batch.lines) == 1:  # the heat was not known before
        settings = batch.settings.loosened(hazards.PROBE_TOLERANCE)
        probed = (probe := Batch([hazards.with_more_flow(line)], settings)).solve()
    if probed.stopped_in[-1] < 0:
        now, then = batch.drops(solution)[:, 0], probe.drops(probed)[:, -1]
        yield from hazards.instability(line, now, then, batch.settings.tolerance)


@np.errstate(all="ignore")
def _result(
    samples: LineSamples, unknown: Unknown | None, answer: Answer | None, warnings: list[str]
) -> LineResult:
    batch, solution = samples.batch, samples.solution
    nodes = LineSamples(batch, solution, [0])  # as in a sweep, so that the intervals are the same
    interval, remarks = drop_interval(nodes), [*advice_notes(nodes), *notes(samples, answer)]
    remarks += nonequilibrium.nonequilibrium_notes(samples)
    if answer and interval.low[0] == interval.high[0] and samples.two_phase.any():
        remarks.append("There is no interval, as each loss is given or acts on one phase alone.")
    solved, points, choke = None, tuple[OperatingPoint, ...](), None
    if answer and unknown and answer.root:
        choke, value = hazards.choke_of(batch, answer), answer.root.value
        points = tuple(
            OperatingPoint(e.value, e.is_stable, e.is_choked) for e in answer.search.roots
        )
        biases = interval.biases[:1]
        if answer.question.unknown != unknown:
            remarks.insert(
                0, f"The inlet is saturated at this pressure, with a quality of {value:.3g}."
            )
            value, biases = float(solution.inlet.pressure[0]), 0 * biases
            points = (OperatingPoint(value, True, bool(choke)),)
        ends = partial(_solved_ends, answer.question, value, biases, batch.settings)
        solved = Solved(unknown.name, value, ends)
    models, outside = ranges.models_and_excursions(samples, nodes.losses)
    squared = max(each.end.mach_squared[0] for each in solution.passages)
    return LineResult(
        **dict(zip(PARTS, solution.drop[0].tolist(), strict=True)),
        low=float(interval.low[0]),
        high=float(interval.high[0]),
        segments=tuple(Drop(*each) for each in batch.drops(solution)[:, 0].tolist()),
        mass_flow=batch.lines[0].mass_flow,
        heat=float(batch.heats(solution)[:, 0].sum()),
        mach=1.0 if choke and choke.part == "pipe" else float(np.sqrt(np.clip(squared, 0, 1))),
        patterns=summary.patterns(samples, samples.case == 0),
        transitions=summary.transitions(samples),
        solved=solved,
        solutions=points,
        choke=choke,
        models=models | nonequilibrium.models_used(samples),
        outside=tuple(outside),
        notes=(*warnings, *remarks),
        warnings=tuple(warnings),
        samples=samples,
        question=answer.question if answer and answer.question.unknown == unknown else None,
    )


def _solved_ends(
    question: Question, value: float, biases: Array, settings: SolverSettings
) -> tuple[float, float]:
    low, high = solved_interval([question], np.array([value]), biases, settings)
    return float(low[0]), float(high[0])
