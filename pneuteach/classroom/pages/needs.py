"""Which steps the blanks of a problem need, and which of them a person can do on paper."""

from pneuteach.calculation import Step
from pneuteach.equation import Equation, Procedure
from pneuteach.physics.notation import g
from pneuteach.tutor.blanks import Algebra, Design, Written
from pneuteach.tutor.problem import Problem
from pneuteach.variable import Variable


def steps_needed(problem: Problem) -> list[Step]:
    """The steps that are asked or lead to one that is, in order. What lies behind a program's result is left out."""
    entries = problem.calculation.entries
    needed = {name for name, blank in problem.blanks.items() if not isinstance(blank, Algebra | Written)}
    for index, (name, entry) in enumerate(entries.items()):
        repeats_steps = isinstance(entry, Step) and not has_rule(entry.equation) and not needs_program(problem, entry)
        if repeats_steps or isinstance(problem.blanks.get(name), Design):  # any step before it may be needed
            needed.update(list(entries)[:index])
    for step in reversed(problem.calculation.steps.values()):
        if step.name not in needed:
            continue
        if not needs_program(problem, step):
            needed.update(step.sources.values())
        elif step.name in problem.blanks:
            needed.update(list(step.inputs.values())[:1])  # the input along which its runs are interpolated
    return [step for step in problem.calculation.steps.values() if step.name in needed]


def has_rule(equation: Equation) -> bool:
    """Whether the equation itself says how it is worked on paper."""
    return not isinstance(equation, Procedure) or bool(equation.by_hand) or equation.is_written_out


def needs_program(problem: Problem, step: Step) -> bool:
    """Whether neither the step's equation nor its printed question says how to do it by hand."""
    blank = problem.blanks.get(step.name)
    return not has_rule(step.equation) and not (blank and blank.on_paper)


def equations_of(step: Step) -> list[Equation]:
    """The step's equation, and those with which it is done by hand."""
    if isinstance(step.equation, Procedure):
        return [step.equation, *step.equation.equations]
    return [step.equation]


def constants_needed(problem: Problem) -> list[Variable]:
    """The constants of nature in the steps that are worked on paper."""
    steps = (step for step in steps_needed(problem) if not needs_program(problem, step))
    equations = [equation for step in steps for equation in equations_of(step)]
    variables = [variable for equation in equations for variable in equation.variables]
    if any(isinstance(each, Procedure) and each.by_hand_has(g.latex) for each in equations):
        variables.append(g)  # a procedure's function may take it without declaring it
    return list({variable.name: variable for variable in variables if variable.constant is not None}.values())
