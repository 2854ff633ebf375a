"""The worksheet of any line: the steps of its own method, then the design check."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.errors import InputError
from pneuteach.line import Line
from pneuteach.markup import escape
from pneuteach.methods import Result
from pneuteach.methods.line_calculation import LineCalculation
from pneuteach.problems.any_line import design_check, set_givens
from pneuteach.problems.any_line.labels import tell_apart
from pneuteach.problems.any_line.personal import personal_result, respellings
from pneuteach.problems.any_line.stated import start_from_the_file
from pneuteach.problems.typical import other_laws, typical_mistakes
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

__all__ = ["from_line", "respellings"]

# Once to learn a kind of step and once more to practise it.
_TIMES_ASKED = 2
_ALWAYS_ASKED = ("dP_line", "dP_blower")


def from_line(line: Line, pick: Picker) -> Problem:
    """The problem of solving `line` by its own method, with the name, the numbers and the givens that `pick` has."""
    if not pick.givens:
        return _problem(line, pick, {})
    unchanged = _problem(line, Picker(pick.problem), {})
    changes = set_givens.changes_for(pick.givens, _line_calculation(unchanged.calculation))
    problem = _problem(line, pick, changes)
    for key in set_givens.unlisted_keys(changes, _line_calculation(problem.calculation)):
        try:
            without = _problem(line, pick, {other: value for other, value in changes.items() if other != key})
        except InputError:
            continue
        set_givens.check_effect(key, problem, without)
    return problem


def _problem(line: Line, pick: Picker, changes: Mapping[str, Any]) -> Problem:
    if changes:
        line = line.with_changes(changes)
    result = personal_result(line, pick, changes)
    calculation = _line_calculation(result.calculation)
    # The blanks, and the givens that a program finds, are those of the method's own steps. Students hold them.
    asked = _worth_asking(calculation)
    limits = design_check.add_limits(calculation, result)
    released_givens = {name: given.quantity for name, given in calculation.givens.items()}
    figures = start_from_the_file(calculation)
    tell_apart(calculation)
    closing = design_check.closing_blanks(calculation, limits)
    statement = (
        f"Use the {result.method} method to find the pressure that the blower of this line must add. "
        "Keep at least four significant figures as you work."
    )
    return Problem(
        pick.problem,
        line.title or "A conveying line",
        calculation,
        [*asked, *closing],
        statement=" ".join([statement, *map(escape, result.notes)]),
        mistakes=typical_mistakes(calculation),
        laws=other_laws,
        line=result.line,
        stations=_stations(result),
        found=tuple(calculation.found),
        figures=figures,
        released_givens=released_givens,
    )


def _line_calculation(calculation: Calculation) -> LineCalculation:
    assert isinstance(calculation, LineCalculation)
    return calculation


def _stations(result: Result) -> dict[int, str]:
    """The method's own label at each joint of the route."""
    labels = {0: result.sections[0].inlet.label} | {
        section.part + 1: section.outlet.label for section in result.sections
    }
    return {joint: label for joint, label in labels.items() if label}


def _worth_asking(calculation: Calculation) -> list[str]:
    """Steps that feed the result: the first few of each kind, and the totals."""
    steps = calculation.steps
    totals = {name for name in _ALWAYS_ASKED if name in steps}
    needed = {name for total in totals or steps for name in calculation.behind(total)}
    # A total that is a small difference of two pressures magnifies their rounding, so the marker must see them.
    sources = {source for total in totals for source in steps[total].inputs.values() if source in steps}
    totals |= {source for source in sources if steps[source].variable.is_absolute_pressure}
    uses: Counter[str] = Counter()
    asked = []
    for name, step in steps.items():
        kind = step.equation.title
        if name in needed and step.variable.unit is not None and calculation.values[name] != 0:
            uses[kind] += 1
            if uses[kind] <= _TIMES_ASKED or name in totals:
                asked.append(name)
    return asked
