"""The symbols that a printed sheet must define, because neither its givens nor its questions do."""

from collections import Counter
from collections.abc import Iterator

from pneuteach.calculation import Step
from pneuteach.classroom.pages.needs import constants_needed, needs_program, steps_needed
from pneuteach.formula.grammar import names_in
from pneuteach.markup import escape
from pneuteach.tutor.blanks import Algebra
from pneuteach.tutor.problem import Problem


def symbols_to_define(problem: Problem) -> list[tuple[str, str]]:
    """The LaTeX of each symbol, and its meaning in Markdown."""
    steps = steps_needed(problem)
    worked = [step for step in steps if not needs_program(problem, step)]
    found = list(_unlisted_givens(problem, worked))
    if problem.shows_formulas:
        found += _of_steps(problem, steps, worked)
    results = (step for step in steps if needs_program(problem, step))
    defined = {plain(entry.latex) for entry in (*problem.givens.values(), *results)}
    defined.update(plain(constant.latex) for constant in constants_needed(problem))
    defined.update(plain(latex) for latex, _ in found)
    return [symbol for symbol in _of_formula_questions(problem) if plain(symbol[0]) not in defined] + found


def plain(latex: str) -> str:
    """A symbol without its braces, so that two spellings of it are equal."""
    return latex.replace("{", "").replace("}", "")


def _of_formula_questions(problem: Problem) -> Iterator[tuple[str, str]]:
    blanks = [blank for blank in problem.blanks.values() if isinstance(blank, Algebra)]
    names = {name for blank in blanks for name in (*names_in(blank.formula), *blank.definitions)}
    maths = " ".join(part for blank in blanks for part in blank.printed.split("$")[1::2])
    for symbol in problem.symbols:
        if symbol.name in names or symbol.latex in maths:
            yield symbol.latex, escape(symbol.meaning)


def _unlisted_givens(problem: Problem, worked: list[Step]) -> Iterator[tuple[str, str]]:
    """A drawing shows their values, but not their symbols."""
    used = {name for step in worked for name in step.sources.values()}
    for name, given in problem.calculation.givens.items():
        if name in used and name in problem.unlisted:
            yield given.latex, f"{escape(given.meaning)}, ${problem.given_latex(given)}$"


def _of_steps(problem: Problem, steps: list[Step], worked: list[Step]) -> Iterator[tuple[str, str]]:
    """The symbols in the formulas. A program's result is defined where its value is given."""
    used = {name for step in worked for name in (step.name, *step.inputs.values())}
    count = Counter(entry.latex for entry in (*problem.calculation.givens.values(), *steps))
    for name, entry in problem.calculation.entries.items():
        if name not in used:
            continue
        named = f"{escape(entry.meaning)}, `{name}`"
        if blank := problem.blanks.get(name):
            is_number = entry.variable.unit is not None
            if is_number and f"${entry.latex}$" not in blank.printed:
                yield entry.latex, named
        elif isinstance(entry, Step) and not needs_program(problem, entry):
            yield entry.latex, named if count[entry.latex] > 1 else escape(entry.meaning)
