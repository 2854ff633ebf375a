"""Graded hints and worked solutions, in Markdown."""

from collections.abc import Sequence

from pneuteach.calculation import Step
from pneuteach.markup import escape, listed
from pneuteach.shown import shown_latex
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number, Written
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.marking import Marking
from pneuteach.tutor.problem import Problem
from pneuteach.typeset import formula_latex


def has_hints(problem: Problem, name: str) -> bool:
    """An exam has none, and an answer in words has only its author's."""
    blank = problem.blank(name)
    return not problem.is_exam and (bool(blank.hints) or not isinstance(blank, Written))


def is_withheld(problem: Problem, name: str) -> bool:
    """Whether a student is kept from the solution. A model answer that earns marks could simply be copied."""
    blank = problem.blank(name)
    return problem.is_exam or (isinstance(blank, Written) and blank.marks > 0)


def hints(problem: Problem, name: str, marking: Marking | None = None) -> list[str]:
    """From the gentlest to the plainest. For a number: the idea, the formula, and the numbers as `marking` has them."""
    blank, step = problem.blank(name), problem.entry(name)
    if not isinstance(blank, Number) or not isinstance(step, Step):
        fallback = step.equation.idea if isinstance(step, Step) else "Read the text above again."
        return list(blank.hints) or [fallback]
    working, equation = problem.calculation.working(name), step.equation
    unasked = "".join(
        f"\n\nFirst find the {escape(earlier.meaning)}: $${problem.calculation.working(earlier.name).formula}$$"
        for earlier in _unasked_inputs(problem, step)
    )
    return [
        *(blank.hints or [equation.idea]),
        f"$${working.formula}$$\n\n{equation.hidden_units}{unasked}".strip(),
        _with_own_numbers(step, marking) if marking else working.unfinished,
    ]


def _with_own_numbers(step: Step, marking: Marking) -> str:
    """The right value of an input that the student has wrong would give that blank away, so it is never shown."""
    marks, origins = marking.marks, marking.origins_before(step.name)
    sources = list(dict.fromkeys(step.inputs.values()))
    answered = [name for name in sources if name in marks and marks[name].status != "blank"]
    # An answer that is unreadable, or of the wrong kind, has not taken the right value's place.
    unusable = [name for name in answered if marks[name].status in ("wrong", "unreadable") and name not in origins]
    if not all(is_number(marking.own[name]) or isinstance(marking.own[name], str) for name in sources):
        unusable += origins
    if unusable:
        return f"This step cannot be worked from your {_listed(unusable)}. Mend that first, then ask again."
    said = []
    if answered:
        said.append(f"These numbers include your own {_listed(answered)}.")
    if origins:
        said.append(f"**Your {_listed(origins)} must still be mended, so this will not yet give the right answer.**")
    if tainted := [name for name in sources if name not in origins and _carries_an_error(name, marking)]:
        said.append(f"The error is also carried into {_listed(tainted)}.")
    numbers = marking.problem.calculation.working(step.name, marking.own).unfinished
    return f"{' '.join(said)}\n\n{numbers}".strip()


def _carries_an_error(name: str, marking: Marking) -> bool:
    is_correct = name in marking.marks and marking.marks[name].status == "correct"
    return not is_correct and bool(marking.origins_before(name)) and marking.own[name] != marking.right[name]


def _listed(names: Sequence[str]) -> str:
    return listed([f"`{name}`" for name in names])


def worked_solution(problem: Problem, name: str) -> str:
    """The right answer to a blank, with the working that leads to it."""
    blank, step = problem.blank(name), problem.entry(name)
    if isinstance(blank, Algebra):
        formula = formula_latex(blank.formula, {variable.name: variable.latex for variable in problem.symbols})
        parts = [blank.working, f"$${blank.unknown.latex} = {formula}$$"]
    elif isinstance(blank, Written):
        parts = [blank.working or "Your instructor marks this answer."]
    elif isinstance(blank, Design):
        parts = [f"One choice that works is ${shown_latex(problem.calculation.shown(name))}$.", blank.working]
    elif isinstance(blank, Choice) and blank.answer is not None:
        option = blank.options[blank.answer]
        parts = [f"`{blank.answer}`: {option.text}", escape(option.why), blank.working]
    else:
        assert isinstance(step, Step)
        steps = [*_unasked_inputs(problem, step), step]
        parts = [*(problem.calculation.working(each.name)._repr_markdown_().strip() for each in steps), blank.working]
    return "\n\n".join(filter(None, parts))


def _unasked_inputs(problem: Problem, step: Step) -> list[Step]:
    sources = (problem.entry(name) for name in dict.fromkeys(step.inputs.values()) if name not in problem.blanks)
    return [source for source in sources if isinstance(source, Step)]
