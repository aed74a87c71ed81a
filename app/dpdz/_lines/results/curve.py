"""The drop of a line against its flow, and the flow that chokes it."""

from collections.abc import Sequence

import numpy as np

from dpdz._lines.batch import Batch, SolverSettings
from dpdz._lines.description.layout import Layout, Unknown
from dpdz._lines.description.values import with_values
from dpdz._lines.fluids.base import ONE_CASE
from dpdz._lines.results.records import Curve
from dpdz._lines.solver.search import ROUGH
from dpdz._lines.solver.states import LineStatus
from dpdz._lines.unknowns import Question, axis_of, find
from dpdz_core import Array
from dpdz_core.progress import progress

_FLOW = Unknown("mass_flow")
_POINTS, _NEAR_THE_END = 36, 8
_BEYOND = 1.5  # times the highest flow of interest
_ONSET_IN_SIGHT = 8  # the flow that no longer boils is shown if it is within this factor
_USUAL_FLUX = 300.0  # kg/(m² s), around which a curve is drawn if nothing better is known
_TOLERANCE = 1e-4


def curve(line: Layout, flows: Sequence[float], settings: SolverSettings) -> Curve:
    """The curve from near 0 to beyond some flows of interest, with closer points before a choke."""

    def solved(values: Array) -> Array:
        """Rows of the flow, the drop's parts, and whether the flow is too much for the line."""
        lines = [with_values(line, {_FLOW: each}) for each in values.tolist()]
        solution = Batch(lines, settings.loosened(_TOLERANCE)).solve()
        too_much = [LineStatus(each).is_overload for each in solution.final.status]
        return np.column_stack([values, solution.drop, too_much])

    top = _BEYOND * max(flows)
    if (onset := _boiling_flow(line, settings)) < _ONSET_IN_SIGHT * max(flows):
        top = max(top, 1.2 * onset)
    with progress("Solving the line at other flows"):
        # The points are closer at low flows, which boil dry.
        rows = solved(np.union1d(top * np.linspace(0, 1, _POINTS + 1)[1:] ** 1.5, flows))
        if first := _first_overload(rows):
            closer = solved(
                np.linspace(rows[first - 1, 0], rows[first, 0], _NEAR_THE_END + 2)[1:-1]
            )
            rows = np.concatenate([rows[:first], closer, rows[first:]])
    first = _first_overload(rows)
    flow, friction, gravity, acceleration, fittings, _ = rows[
        : None if first is None else first + 1
    ].T
    limit = None if first is None else float(flow[-1])
    return Curve(flow, friction, gravity, acceleration, fittings, limit)


def _first_overload(rows: Array) -> int | None:
    """The row from which every flow is too much, if the last one is."""
    return int(np.flatnonzero(rows[:, -1] == 0).max(initial=-1)) + 1 if rows[-1, -1] else None


def _boiling_flow(line: Layout, settings: SolverSettings) -> float:
    """The flow that the line's given heat just brings to the boil; infinite if there is none."""
    fluid = Batch([line], settings).fluid
    heat = np.cumsum([each.heat_per_length * each.length for each in line.segments]).max()
    (lacking,) = (
        fluid.enthalpy_of(ONE_CASE, fluid.inlet_pressure, np.zeros(1)) - fluid.inlet_enthalpy
    )
    return float(heat / lacking) if heat > 0 and lacking > 0 else np.inf


def curve_of_unsolved(line: Layout, settings: SolverSettings) -> tuple[Curve, float | None]:
    """The curve of a line that has no result, around its own flow or an ordinary one; and the
    difference between the pressures at its ends, if both are given."""
    usual = _USUAL_FLUX * min(each.area for each in line.segments)
    batch, is_sought = Batch([line], settings), line.sought()
    line, inlet = batch.lines[0], float(batch.fluid.inlet_pressure[0])
    available = inlet - line.outlet_pressure if line.outlet_pressure else None
    return curve(line, [usual if is_sought else line.mass_flow], settings), available


def choking_flow(line: Layout, settings: SolverSettings) -> float | None:
    """The least flow above the line's own that chokes it, from the same inlet state."""
    question = Question(line, _FLOW, 0.0)
    axis = axis_of(question, settings.registry)._replace(low=line.mass_flow, usual=None)
    with progress("Finding the flow that chokes"):
        (answer,) = find([question], settings.loosened(ROUGH), [axis])
    return min((each.value for each in answer.search.roots if each.is_choked), default=None)
