"""What the pages say about a problem's steps, in Markdown."""

from collections.abc import Iterator

from pneuteach.calculation import Step
from pneuteach.classroom.factors import conversion_factors
from pneuteach.classroom.needs import constants_needed, equations_of, steps_needed
from pneuteach.classroom.runs import program_results
from pneuteach.equation import Procedure
from pneuteach.markup import escape
from pneuteach.shown import as_shown, shown_latex, shown_text
from pneuteach.tutor.blanks import Algebra, Choice, Design, Written
from pneuteach.tutor.problem import Problem
from pneuteach.typeset import formula_latex
from pneuteach.variable import Variable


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


def constants(problem: Problem) -> list[Variable]:
    """The constants of nature in a problem's equations, which are not among its givens."""
    variables = (variable for step in problem.calculation.steps.values() for variable in step.equation.variables)
    return list({variable.name: variable for variable in variables if variable.constant is not None}.values())


def data_for_paper(problem: Problem, tables: bool = True) -> list[str]:
    """Paragraphs with what the blanks need on paper, besides the givens and the formulas.

    Without `tables`, the look-ups are left out, for a page that has them among its formulas.
    """
    paragraphs = [problem.on_paper.strip(), _constants_text(problem), conversion_factors(problem)]
    if tables:
        paragraphs += _look_ups(problem)
    return [paragraph for paragraph in (*paragraphs, *program_results(problem)) if paragraph]


def _constants_text(problem: Problem) -> str:
    sentences = []
    for variable in constants_needed(problem):
        value = as_shown(variable.to_quantity(variable.constant, problem.calculation.system))
        sentences.append(f"The {variable.meaning} is ${variable.latex} = {shown_latex(value, 6)}$.")
    return " ".join(sentences)


def _look_ups(problem: Problem) -> list[str]:
    equations = (equation for step in steps_needed(problem) for equation in equations_of(step))
    procedures = (each for each in equations if isinstance(each, Procedure) and _is_look_up(each))
    return list(dict.fromkeys(f"**{escape(each.title)}.** {each.by_hand}" for each in procedures))


def _is_look_up(procedure: Procedure) -> bool:
    """Whether it sorts into classes or reads a table, which nobody can derive. An iteration is a method."""
    is_iteration = procedure.result.unit is not None and (procedure.equations or procedure.background)
    return bool(procedure.by_hand) and not is_iteration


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
