"""The data that a page needs to be finished alone: constants, factors, tables and what a program has worked out."""

from pneuteach.classroom.pages.factors import conversion_factors
from pneuteach.classroom.pages.needs import constants_needed, equations_of, steps_needed
from pneuteach.classroom.pages.runs import program_results
from pneuteach.equation import Procedure
from pneuteach.markup import escape
from pneuteach.shown import as_shown, shown_latex
from pneuteach.tutor.problem import Problem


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
