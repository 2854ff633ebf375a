"""Graded hints and worked solutions, in Markdown."""

from collections.abc import Collection, Sequence

from pneuteach.calculation import Step
from pneuteach.equation import Procedure
from pneuteach.markup import escape, listed
from pneuteach.shown import shown_latex
from pneuteach.tutor.blanks import Algebra, Choice, Design, Number, Written
from pneuteach.tutor.closeness import is_number
from pneuteach.tutor.gaps import with_gaps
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
    if not isinstance(step, Step):
        return list(blank.hints) or ["Read the text above again."]
    ideas = list(blank.hints) or [step.equation.idea or _ingredients(problem, step)]
    if not isinstance(blank, Number):
        return ideas
    if marking is None:
        return [*ideas, _formulas(problem, step), problem.calculation.working(name).unfinished]
    if asking := _formulas_still_to_find(step, marking):
        wait = f"This needs the formula that you are asked for in {_listed(asking)}. Get that right, then ask again."
        return [*ideas, wait]
    return [*ideas, _formulas(problem, step), _with_own_numbers(step, marking)]


def _formulas_still_to_find(step: Step, marking: Marking) -> list[str]:
    """The formula questions whose answers this step's hints would show."""
    problem = marking.problem
    asking = (problem.asks_formula_of(each) for each in (*_on_the_way(problem, step), step))
    return [name for name in dict.fromkeys(asking) if name and marking.marks[name].status != "correct"]


def _ingredients(problem: Problem, step: Step) -> str:
    """The first hint for a formula that comes with no idea in words."""
    entries = [problem.calculation.entries[name] for name in dict.fromkeys(step.inputs.values())]
    if not entries:
        return "It needs none of the givens."
    return f"It follows from {listed([f'${entry.latex}$ ({escape(entry.meaning)})' for entry in entries])}."


def _formulas(problem: Problem, step: Step) -> str:
    """The step's formula, and those of the steps on the way to it."""
    on_the_way = _on_the_way(problem, step)
    parts = [_formula(problem, step)]
    if on_the_way:
        parts.append("First find:" if len(on_the_way) == 1 else "First find these, in this order.")
    parts += [f"{_heading(earlier)}\n\n{_formula(problem, earlier)}" for earlier in on_the_way]
    return "\n\n".join(parts)


def _formula(problem: Problem, step: Step) -> str:
    equation = step.equation
    parts = [f"$${problem.calculation.working(step.name).formula}$$", equation.hidden_units]
    # A rule that refers to other equations would need them too, and one of those may be asked for.
    if isinstance(equation, Procedure) and not equation.equations and equation.formula not in equation.by_hand:
        parts.append(equation.by_hand)
    return "\n\n".join(filter(None, parts))


def _heading(step: Step) -> str:
    return f"*{escape(step.meaning[:1].upper() + step.meaning[1:])}:*"


def _with_own_numbers(step: Step, marking: Marking) -> str:
    """The right value of a blank that is open or wrong would give it away, so it is never shown."""
    problem, marks, origins = marking.problem, marking.marks, marking.origins_before(step.name)
    on_the_way = _on_the_way(problem, step)
    sources = list(dict.fromkeys(name for each in (step, *on_the_way) for name in each.inputs.values()))
    answered = [name for name in sources if name in marks and marks[name].status != "blank"]
    # An answer that is unreadable, or of the wrong kind, has not taken the right value's place.
    unusable = [name for name in answered if marks[name].status in ("wrong", "unreadable") and name not in origins]
    if not all(is_number(marking.own[name]) or isinstance(marking.own[name], str) for name in sources):
        unusable += origins
    if unusable:
        return f"This step cannot be worked from your {_listed(unusable)}. Mend that first, then ask again."
    still_open = [name for name in problem.blanks if name in sources and name not in answered]
    hidden = _resting_on([name for name, mark in marks.items() if mark.status == "blank"], on_the_way)
    said = []
    if answered:
        said.append(f"These numbers include your own {_listed(answered)}.")
    if origins:
        said.append(f"**Your {_listed(origins)} must still be mended, so this will not yet give the right answer.**")
    inputs = [name for name in dict.fromkeys(step.inputs.values()) if name not in (*origins, *hidden)]
    if tainted := [name for name in inputs if _carries_an_error(name, marking)]:
        said.append(f"The error is also carried into {_listed(tainted)}.")
    if still_open:
        said.append(f"Answer {_listed(still_open)} first, and this hint will have all its numbers.")
    parts = [" ".join(said), _values_on_the_way([each for each in on_the_way if each.name not in hidden], marking)]
    parts.append(with_gaps(problem.calculation, step, marking.own, hidden))
    return "\n\n".join(filter(None, parts))


def _resting_on(blanks: Collection[str], steps: Sequence[Step]) -> set[str]:
    """These blanks, and those of the `steps` from whose values they could be worked back."""
    found = set(blanks)
    for step in steps:
        if not found.isdisjoint(step.sources.values()):
            found.add(step.name)
    return found


def _values_on_the_way(steps: Sequence[Step], marking: Marking) -> str:
    """With these, a student finds where in a long chain their own working parts from the hint's."""
    if len(steps) < 2:  # one alone is to be seen among the numbers
        return ""
    calculation = marking.problem.calculation
    values = [f"${step.latex} = {shown_latex(calculation.shown(step.name, marking.own))}$" for step in steps]
    return f"On the way: {listed(values)}."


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
        parts = [_worked(problem, step), blank.working]
    return "\n\n".join(filter(None, parts))


def _worked(problem: Problem, step: Step) -> str:
    """The step's working, after that of the steps on the way. Several are told apart by headings."""
    steps = [*_on_the_way(problem, step), step]
    workings = [problem.calculation.working(each.name)._repr_markdown_().strip() for each in steps]
    if len(steps) == 1:
        return workings[0]
    return "\n\n".join(f"{_heading(each)}\n\n{working}" for each, working in zip(steps, workings, strict=True))


def _on_the_way(problem: Problem, step: Step) -> list[Step]:
    """The steps that nobody is asked for, between this one and the givens and blanks that it rests on, in order."""
    needed, found = set(step.inputs.values()), []
    for earlier in reversed(problem.calculation.steps.values()):
        if earlier.name in needed and earlier.name not in problem.blanks:
            needed.update(earlier.inputs.values())
            found.append(earlier)
    return found[::-1]
