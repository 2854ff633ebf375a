"""The lecture's method on fine sand: choose the air velocity, add up the losses, and choose the pipe."""

from functools import cache

from pneuteach.calculation import Calculation
from pneuteach.course.sizing.steps import (
    PARTS,
    STOCK,
    acceleration,
    design_velocity,
    feed_velocity,
    rework,
    total,
    work,
)
from pneuteach.line import Line
from pneuteach.physics import momentum, particle_velocity, slip, wall_friction
from pneuteach.physics import notation as n
from pneuteach.problems import sizing_questions as questions
from pneuteach.problems.typical import TYPICAL
from pneuteach.tutor.blanks import Blank, Design, Number
from pneuteach.tutor.mistakes import Mistake, Values, wrong_formula, wrong_input, wrong_value
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

# The solids rate in kg/h, and the most air in m³/h that the blower gives.
_DUTIES = {600: 240, 700: 280, 800: 320, 900: 360, 1000: 420, 1100: 460, 1200: 520, 1300: 560}
_TERMINAL_VELOCITIES = {90: 0.44, 100: 0.52, 110: 0.6, 120: 0.68}  # m/s, by particle size in µm
_DOUBT = 0.005  # a design this near to a limit may be judged either way


def build(pick: Picker) -> Problem:
    line = _line(pick)
    calculation = work(line, f"{_DUTIES[round(line.solids.rate.m_as('kg/h'))]} m^3/h")
    asked: list[Blank | str] = [
        questions.FEEDER,
        *("V_salt", "V_ch", "V_air", "V_p_h", "epsilon_h", "Re_p_h"),
        Number("f_p_h", tolerance=0.015),  # it goes with the square of a small difference
        *("dP_h", "rho_mix_v", "dP_v", "dP_bends", "dP_restart"),
        questions.TEE,
        *("dP_accel", "dP_line"),
        questions.POWER,
        questions.FRICTION_LAW,
        questions.BORE_LAW,
        "D_least",
        Design("D_pipe", fault=lambda values: _stock_fault(calculation, values), **questions.STOCK_HELP),
        *("V_pipe", "dP_pipe", "V_feed"),
        questions.GROWTH,
        Design("D_future", fault=lambda values: _future_fault(calculation, values), **questions.FUTURE_HELP),
    ]
    return Problem(
        "sizing",
        "Fine sand: sizing a line",
        calculation,
        asked,
        statement=f"A foundry must blow **{line.solids.rate}** of fine sand through {line.length} of pipe and six "
        f"bends, to a silo {line.rise:.0f} above the feeder. Its blower can add at most "
        f"**{line.blower.max_pressure_rise}**. The store has pipe of {_stock_text()} bore. "
        "**How fast should the air move, and which is the smallest pipe that will serve?**",
        mistakes=(*_mistakes(calculation), *TYPICAL),
        symbols=questions.SYMBOLS,
        line=line.with_changes({"gas.pickup_velocity": calculation["V_air"]}),
    )


@cache
def _sand() -> Line:
    return Line.example("sand")


def _line(pick: Picker) -> Line:
    size = pick("d_p", 100, list(_TERMINAL_VELOCITIES))
    return _sand().with_changes(
        {
            "title": "Fine sand in a pressure line",
            "solids.rate": f"{pick('w_s', 900, list(_DUTIES))} kg/h",
            "solids.particle_diameter": f"{size} um",
            "solids.terminal_velocity": f"{_TERMINAL_VELOCITIES[size]} m/s",
            "pipe.diameter": f"{pick('D', 78, [78, 90])} mm",
            "pipe.sizes": [f"{bore} mm" for bore in STOCK],
            "route.0.length": f"{pick('first leg', 10, [6, 8, 10, 12])} m",
            "route.4.length": f"{pick('first riser', 6, [4, 5, 6, 7, 8, 9, 10])} m",
            "route.12.length": f"{pick('last leg', 5, [4, 5])} m",
            "blower.max_pressure_rise": f"{pick('dP_rating', 0.55, [0.5, 0.55, 0.6])} bar",
        }
    )


def _stock_text() -> str:
    return f"{', '.join(map(str, STOCK[:-1]))} and {STOCK[-1]} mm"


def _stock_fault(calculation: Calculation, values: Values) -> str | None:
    def share_of_rating(bore: int) -> float:
        return rework(calculation, D=bore / 1000)["dP_line"] / values["dP_rating"]

    chosen = next((bore for bore in STOCK if abs(1000 * values["D_pipe"] / bore - 1) < _DOUBT), None)
    if chosen is None:
        return f"The store has no such pipe. It has {_stock_text()}."
    if share_of_rating(chosen) > 1 + _DOUBT:
        return "That pipe needs more pressure than the blower has. Round a least bore up, not to the nearest."
    if any(share_of_rating(bore) < 1 - _DOUBT for bore in STOCK if bore < chosen):
        return (
            "That pipe works, but so does a smaller one, which is cheaper and needs less air. Try the next size down."
        )
    return None


def _future_fault(calculation: Calculation, values: Values) -> str | None:
    future = rework(calculation, D=values["D_future"], w_s=2 * values["w_s"])
    if future["V_air"] * future["A"] > values["Q_max"] * (1 + _DOUBT) and values["D_future"] > STOCK[0] / 1000:
        return "Too wide. To keep the margin at twice the rate, this pipe needs more air than the blower delivers."
    if not 0 < future["dP_line"] <= values["dP_rating"] * (1 + _DOUBT):
        return "Too narrow. At twice the rate, this pipe needs more pressure than the blower can add."
    return None


def _mistakes(calculation: Calculation) -> list[Mistake]:
    def fed(name: str, advice: str, blank: str, **swaps: str) -> Mistake:
        """The blank's own step, with some entries replaced by others."""
        step = calculation.steps[blank]
        return wrong_value(name, advice, blank, lambda v: step.attempt({**v, **{a: v[b] for a, b in swaps.items()}}))

    superficial = "superficial for interstitial", "The slip needs the air's velocity between the grains, V/ε."
    gas_speed = "gas velocity for particle velocity", "That has the sand moving as fast as the air. It lags behind."
    old = "old velocity kept", "That has the trial pipe's velocity. Saltation changes with the bore, so find it afresh."
    hinkle = "Hinkle in a riser", "That has the level pipe's solids friction. A riser has Konno and Saito's."
    return [
        wrong_formula("margin left out", "That is the limit itself. Keep clear of it.", design_velocity, "V_salt"),
        fed("choking for saltation", "That is safe in the risers only. Beat the higher limit.", "V_air", V_salt="V_ch"),
        wrong_value(
            "the other Hinkle constant",
            "That has the handout's constant. This lesson uses the lecture's, which is for metres and kg/m³.",
            "V_p_h",
            lambda values: particle_velocity.hinkle_handout.unchecked(values) * values["V_air"],
        ),
        fed(*gas_speed, "epsilon_h", V_p_h="V_air"),
        fed(*gas_speed, "dP_restart", V_p_h="V_air"),
        fed(
            "gas velocity for slip",
            "A grain feels only the air that overtakes it: use the slip.",
            "Re_p_h",
            U_slip="V_air",
        ),
        wrong_input(*superficial, n.V_i, lambda _, v: v["V_air"], [slip.slip_velocity, wall_friction.hinkle_factor]),
        wrong_input("solids friction left out", "The sand rubs on the wall too.", wall_friction.F_pw, lambda *_: 0.0),
        wrong_input("gas friction left out", "The air rubs on the wall too.", wall_friction.F_gw, lambda *_: 0.0),
        wrong_input("lift left out", "A riser also holds up what is in it.", n.rho_mix, lambda *_: 0.0),
        wrong_value(
            "acceleration counted twice",
            "That includes the acceleration, which has a blank of its own. Give the wall friction alone.",
            "dP_h",
            lambda values: values["dP_h"] + values["dP_accel"],
        ),
        fed(
            "level voidage in a riser",
            "The sand moves at another speed in a riser.",
            "rho_mix_v",
            epsilon_v="epsilon_h",
        ),
        fed(*hinkle, "dP_v", F_pw_v="F_pw_h"),
        wrong_value(
            "bends as level pipe",
            "A bend is worth 7.5 m of vertical pipe, not of level pipe.",
            "dP_bends",
            lambda values: values["dP_h"] / values["L_h"] * values["L_bends"],
        ),
        wrong_value(
            "one bend only", "That is one bend. Count them all.", "dP_bends", lambda v: v["dP_bends"] / v["N_bends"]
        ),
        *(
            wrong_value(
                "7.5 times the risers",
                "The 7.5 is a length, not a multiple: each bend costs as much as 7.5 m of riser.",
                "dP_bends",
                value,
            )
            for value in (lambda v: 7.5 * v["dP_v"], lambda v: 7.5 * v["dP_v"] * v["N_bends"])
        ),
        wrong_formula(
            "half the momentum",
            "A force is a rate of gain of momentum, and that has no ½ in it.",
            momentum.solids_momentum,
            "G * V_p / 2",
        ),
        wrong_formula(
            "one phase left out",
            "Both the air and the sand start from rest.",
            acceleration,
            momentum.gas_acceleration.formula,
            momentum.solids_acceleration.formula,
        ),
        wrong_formula(
            "whole momentum for half",
            "That gives the sand its whole momentum, which is sound. But the lecture's method charges half.",
            acceleration,
            f"{momentum.gas_acceleration.formula} + 2 * {momentum.solids_acceleration.formula}",
        ),
        wrong_formula(
            "a loss left out",
            "One of the four losses is missing from the sum.",
            total,
            *(" + ".join(part.name for part in PARTS if part is not lost) for lost in PARTS),
        ),
        *(wrong_formula(name, advice, questions.least_bore, slip) for name, advice, slip in questions.BORE_LAW.slips),
        fed(*old, "V_pipe", V_salt_pipe="V_salt"),
        fed(*old, "dP_pipe", V_pipe="V_air"),
        wrong_formula(
            "pressure ratio upside down",
            "Squeezed air takes up less room, so it moves more slowly.",
            feed_velocity,
            "V * (P + dP) / P",
        ),
        wrong_formula(
            "gauge for absolute",
            "The drop is the feed point's gauge pressure. The air's density goes with its absolute pressure.",
            feed_velocity,
            "V * P / dP",
            "V * dP / P",
        ),
        wrong_formula(
            "drop with the wrong sign",
            "The outlet is at ambient pressure, and the feed point is above it.",
            feed_velocity,
            "V * (P - dP) / P",
            "V * P / (P - dP)",
        ),
    ]
