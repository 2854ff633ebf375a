"""The lecture's method on fine sand: choose the air velocity, add up the losses, and choose the pipe."""

from collections.abc import Callable
from functools import cache, partial
from operator import itemgetter
from pathlib import Path
from typing import Any

from pneuteach.calculation import Calculation
from pneuteach.course.set_givens import falling, follows_givens, require
from pneuteach.course.set_line import set_count, set_line, stretched, total_length
from pneuteach.course.sizing.steps import STOCK, dP_line, rework, work
from pneuteach.course.wording import in_words
from pneuteach.line import Line
from pneuteach.physics import notation as n
from pneuteach.physics import particle_velocity, wall_friction
from pneuteach.problems.questions import Questions
from pneuteach.problems.verdict import rating
from pneuteach.tutor.mistakes import Values
from pneuteach.tutor.personal import Picker
from pneuteach.tutor.problem import Problem

_QUESTIONS = Path(__file__).with_name("questions.toml")

# The solids rate in kg/h, and the most air in m³/h that the blower gives.
_DUTIES = {600: 240, 700: 280, 800: 320, 900: 360, 1000: 420, 1100: 460, 1200: 520, 1300: 560}
_TERMINAL_VELOCITIES = {90: 0.44, 100: 0.52, 110: 0.6, 120: 0.68}  # m/s, by particle size in µm
_DOUBT = 0.005  # a design this near to a limit may be judged either way

# Each given's key in a line file. The route is set by totals.
_KEYS = {
    "w_s": "solids.rate",
    "d_p": "solids.particle_diameter",
    "rho_p": "solids.particle_density",
    "U_t": "solids.terminal_velocity",
    "rho_g": "gas.density",
    "eta": "gas.viscosity",
    "P_a": "gas.ambient_pressure",
    "D": "pipe.diameter",
    "f": "pipe.fanning_factor",
    "margin": "design.velocity_margin",
    "dP_rating": "blower.max_pressure_rise",
}

_SYMBOLS = (n.w_s, n.D, n.V, n.V_i, n.V_p, n.phi, n.epsilon, n.rho_g, n.rho_p, n.d_p, n.C_D, n.f_p, dP_line, rating)


@follows_givens(U_t=falling(), Q_max=itemgetter("w_s"))
def build(pick: Picker) -> Problem:
    """The lesson's problem, with the numbers that `pick` chooses."""
    own = _line(pick)
    line = _with_set_route(set_line(own, pick, _KEYS), pick)
    calculation = work(line, f"{_DUTIES[round(own.solids.rate.m_as('kg/h'))]} m^3/h", pick)
    if pick.givens:
        _check_choices(calculation, pick)
    code: dict[str, Callable[[Values], Any]] = {
        "D_pipe": partial(_stock_fault, calculation),
        "D_future": partial(_future_fault, calculation),
        "by_handouts_constant": lambda values: particle_velocity.hinkle_handout.unchecked(values) * values["V_air"],
    }
    bends = round(calculation.values["N_bends"])
    facts = {"length": line.length, "rise": line.rise, "stock": _stock_text()}
    facts["bends"] = "one bend" if bends == 1 else f"{in_words(bends)} bends"
    questions = Questions(
        _QUESTIONS, calculation, symbols=_SYMBOLS, unknowns=[wall_friction.F_pw], facts=facts, code=code
    )
    return questions.problem(line.with_changes({"gas.pickup_velocity": calculation["V_air"]}))


@cache
def _sand() -> Line:
    return Line.example("sand")


def _line(pick: Picker) -> Line:
    sizes = {size: [velocity] for size, velocity in _TERMINAL_VELOCITIES.items()}
    size = pick.row("d_p", 100, sizes, d_p="um", U_t="m/s")
    rate = pick.row("w_s", 900, {rate: [air] for rate, air in _DUTIES.items()}, w_s="kg/h", Q_max="m^3/h")
    return _sand().with_changes(
        {
            "title": "Fine sand in a pressure line",
            "solids.rate": f"{rate} kg/h",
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


def _with_set_route(line: Line, pick: Picker) -> Line:
    level, rise = pick.givens.get("L_h"), pick.givens.get("L_v")
    bends = set_count(pick, "N_bends")
    if bends is not None and bends != sum(part.kind == "bend" for part in line.route):
        # One riser, and as many equal level legs as there are bends.
        leg = {"kind": "horizontal", "length": total_length(line, "horizontal") / bends}
        riser, bend = {"kind": "vertical", "length": line.rise}, {"kind": "bend"}
        line = line.with_changes({"route": [leg, bend, riser, *[bend, leg] * (bends - 1)]})
    return stretched(stretched(line, "horizontal", level), "vertical", rise)


def _check_choices(calculation: Calculation, pick: Picker) -> None:
    values = calculation.values
    rises = rework(calculation, V_air=1.2 * values["V_air"])["dP_line"] > values["dP_line"]
    fault = "The key to power says that more air raises the drop, and here it does not. Raise margin."
    require(pick, calculation, "power", rises, fault)
    growth = (rework(calculation, w_s=2 * values["w_s"])["dP_line"] / values["dP_line"]) ** 0.5
    fault = f"The key to growth is 1.4, but here the bore must grow {growth:.2f} times. Change w_s or D."
    require(pick, calculation, "growth", 1.2 < growth < 1.7, fault)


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
