"""Units at work: how fast is the air behind a blower, given its data sheet and a gauge?"""

from pathlib import Path

from pneuteach.calculation import Calculation
from pneuteach.course.lesson_calculation import LessonCalculation
from pneuteach.course.set_givens import follows_givens
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.problems.questions import Questions
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

_QUESTIONS = Path(__file__).with_name("questions.toml")

_FLOWS = {4: range(450, 601, 25), 5: range(700, 901, 25), 6: range(1000, 1301, 50)}  # SCFM, by inches of pipe


@follows_givens()
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    diameter = pick.row("D", 4, {bore: [flows] for bore, flows in _FLOWS.items()}, D="in", Q_std="SCFM")
    calculation = LessonCalculation(pick, "US")
    give, step = calculation.give, calculation.step
    give(n.Q_std, f"{pick('Q_std', 500, _FLOWS[diameter])} SCFM")
    give(n.P_std, "14.7 psia")
    give(basics.T_std, "68 degF")
    give(n.D, f"{diameter} in")
    give(basics.P_gauge, f"{pick('P_gauge', 6, [6, 6.5, 7, 7.5, 8, 8.5, 9])} psi")
    give(basics.P_a, f"{pick('P_a', 13.5, [12.5, 13, 13.5, 14])} psia", meaning="ambient pressure at the plant")
    give(n.T, f"{pick('T', 140, range(120, 161, 10))} degF", meaning="temperature of the air in the pipe")
    give(n.M, "29 g/mol")
    give(basics.m, f"{pick('m', 55, range(40, 61, 5))} lb", meaning="mass of a sack of pellets")

    step("A", flow.pipe_area)
    step("W", basics.weight, meaning="weight of the sack")

    step("P", basics.absolute_pressure)
    step("rho_g", flow.gas_density)
    step("Q_act", basics.actual_flow)
    step("V", basics.mean_velocity)
    step("q", basics.dynamic_pressure)
    facts = {"ambient": ambient_text(calculation)}
    return Questions(_QUESTIONS, calculation, facts=facts, symbols=(n.V, n.w_g, n.rho_g, n.A)).problem()


def ambient_text(calculation: Calculation) -> str:
    """The ambient pressure as it was given. Only psi has a usual mark for being absolute."""
    text = f"{calculation['P_a']}"
    return f"{text}a" if text.endswith(" psi") else text
