"""What the pages say about a problem's steps, in Markdown."""

from collections.abc import Iterator

from pneuteach.calculation import Step
from pneuteach.shown import shown_text
from pneuteach.tutor.blanks import Algebra, Choice, Design, Written
from pneuteach.tutor.problem import Problem
from pneuteach.typeset import formula_latex


def steps_before(problem: Problem, name: str, seen: set[str]) -> Iterator[Step]:
    """The steps on the way to `name` that nobody is asked for, earliest first. Each joins `seen`, and comes once."""
    step = problem.entry(name)
    if not isinstance(step, Step):
        return
    for source in step.inputs.values():
        earlier = problem.entry(source)
        if isinstance(earlier, Step) and source not in problem.blanks and source not in seen:
            seen.add(source)
            yield from steps_before(problem, source, seen)
            yield earlier


def formula(problem: Problem, step: Step) -> str:
    """A step in symbols, with the units that its fit hides."""
    return f"$${problem.calculation.working(step.name).formula}$$\n\n{step.equation.hidden_units}".strip()


def right_answer(problem: Problem, name: str) -> tuple[str, str]:
    """The key as (plain text, Markdown), of which one is empty: only a formula is worth typesetting."""
    blank = problem.blanks[name]
    if isinstance(blank, Algebra):
        return "", f"$${formula_latex(blank.formula, {symbol.name: symbol.latex for symbol in problem.symbols})}$$"
    if isinstance(blank, Written):
        return "marked by the instructor", ""
    if isinstance(blank, Choice):
        return problem.right_choice(blank), ""
    value = shown_text(problem.calculation.shown(name))
    if isinstance(blank, Design):
        return f"e.g. {value}", ""
    return value, ""


def sentence(text: str) -> str:
    """`text` with a capital first letter, and the rest as it is."""
    return text[:1].upper() + text[1:]
