"""Solve cases of a line as far as their last batch, whether or not they have an unknown."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dpdz._lines.batch import Batch, SolverSettings, alike
from dpdz._lines.description.layout import Layout, Unknown
from dpdz._lines.solver.march import Solution
from dpdz._lines.unknowns import Answer, Question, find, releases_of
from dpdz_core import InputError
from dpdz_core.arrays import Indices


class SolvedCases(NamedTuple):
    """A solution, with each row's answer if there is an unknown, and the case that it is."""

    answers: Sequence[Answer]
    cases: Indices
    batch: Batch
    solution: Solution

    @property
    def passing(self) -> Indices:
        """The rows that reach their outlets."""
        return np.flatnonzero(self.solution.stopped_in < 0)


def question_of(line: Layout, unknown: Unknown) -> Question:
    """Raises unless the line has the outlet pressure that the search needs."""
    if line.outlet_pressure is None:
        raise InputError(
            f"To find the {unknown.name}, give the outlet's pressure ([outlet] in a file)."
        )
    return Question(line, unknown, line.outlet_pressure)


def line_of(answer: Answer) -> Layout:
    """The line at the value that was found."""
    assert answer.root is not None
    return answer.question.line_at(answer.root.value)


def solve_cases(
    lines: Sequence[Layout], unknown: Unknown | None, settings: SolverSettings
) -> tuple[Sequence[Answer], list[SolvedCases]]:
    """The answers, and the cases that have one, in a batch for each form of line and question."""
    if unknown is None:
        batch = Batch(lines, settings)
        return (), [SolvedCases((), np.arange(len(lines)), batch, batch.solve())]
    answers, groups = find([question_of(each, unknown) for each in lines], settings), []
    for asked in dict.fromkeys(each.question.unknown for each in answers if each.root):
        solved = {
            i: line_of(e) for i, e in enumerate(answers) if e.root and e.question.unknown == asked
        }
        for cases in alike(solved):
            found = [answers[i] for i in cases]
            batch = Batch([solved[i] for i in cases], settings, guesses=[e.guesses for e in found])
            solution = batch.solve(releases_of(batch, found))
            groups.append(SolvedCases(found, np.array(cases), batch, solution))
    return answers, groups
