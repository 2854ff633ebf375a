"""The pictures and sliders of the sand example."""

import numpy as np
from matplotlib.figure import Figure

from pneuteach.course.sizing.drawings import draw_bends, draw_plant
from pneuteach.course.sizing.plots import bore_figure, draw_bore, draw_velocity, velocity_figure
from pneuteach.course.sizing.steps import STOCK, rework
from pneuteach.course.sliders import slider_at
from pneuteach.notebook.explorer import Explorer, Slider
from pneuteach.notebook.line_pictures import route
from pneuteach.notebook.picture import Picture
from pneuteach.physics.notation import g
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_FASTEST = 40.0  # m/s


def plant(_: Problem) -> Picture:
    """A dilute-phase plant, with its parts named."""
    return Picture(
        draw_plant(),
        "Air passes an intake and a blower, and picks up solids from a feeder under a hopper. The pipe turns up a "
        "riser and out of it through two blind tees, to a cyclone. Solids fall into a silo; air leaves by a filter.",
    )


def bends(_: Problem) -> Picture:
    """A swept bend beside a blind tee."""
    return Picture(
        draw_bends(),
        "In a swept bend, grains fly straight on, strike the outer wall and wear it through. In a blind tee they "
        "strike a pocket of sand that has packed the dead end, and leave by the branch.",
    )


def _rate(problem: Problem, low: int, high: int) -> Slider:
    return slider_at("w_s", "Sand rate", low, high, 50, problem.calculation["w_s"].m_as("kg/h"), "kg/h")


def _margin(problem: Problem) -> Slider:
    return slider_at("margin", "Margin over saltation", 1, 3, 0.05, float(problem.calculation.values["margin"]))


def velocity(problem: Problem) -> Explorer:
    """Sliders for the margin and the sand rate, over the pressure and the power that they cost."""
    calculation = problem.calculation
    most = rework(calculation, V_air=_FASTEST, w_s=1500 / 3600)

    def draw(figure: Figure, margin: float, w_s: Quantity) -> str:
        here = rework(calculation, margin=margin, w_s=w_s.m_as("kg/s"))
        curve = rework(calculation, V_air=np.linspace(here["V_salt"], _FASTEST, 40), w_s=here["w_s"])
        losses = {
            "air friction": curve["F_gw"] * (curve["L_h"] + curve["L_v"]),
            "sand friction": curve["F_pw_h"] * curve["L_h"] + curve["F_pw_v"] * curve["L_v"],
            "bends": curve["dP_bends"],
            "lift and acceleration": curve["rho_mix_v"] * g.constant * curve["L_v"] + curve["dP_accel"],
        }
        draw_velocity(figure, curve["V_air"], losses, here["A"], here["V_air"])
        power = here["dP_line"] * here["V_air"] * here["A"]
        caption = (
            f"At {here['V_air']:.1f} m/s the line needs {here['dP_line'] / 1000:.1f} kPa and {power / 1000:.2f} kW, "
            f"or {power / here['w_s'] / 3600:.2f} kWh for each tonne of sand."
        )
        if margin < 1.499:
            caption += "\n⚠ This leaves too little room for the error in Rizk's fit."
        return caption

    return Explorer(
        [_margin(problem), _rate(problem, 300, 1500)],
        lambda: velocity_figure(most["dP_line"], most["dP_line"] * _FASTEST * most["A"]),
        draw,
        "Pressure drop by cause, and power, against air velocity in the trial pipe. Both rise, the power more steeply.",
    )


def bore(problem: Problem) -> Explorer:
    """Sliders for the duty and the blower, over the pressure drop of each stock pipe."""
    calculation = problem.calculation
    stock = [size / 1000 for size in STOCK]
    bores = np.union1d(np.linspace(0.025, 0.125, 60), stock)

    def draw(figure: Figure, w_s: Quantity, margin: float, rating: Quantity) -> str:
        curve, limit = rework(calculation, D=bores, w_s=w_s.m_as("kg/s"), margin=margin), rating.m_as("Pa")
        draw_bore(figure, bores, curve["dP_line"], stock, limit)
        serving = np.flatnonzero(np.isin(bores, stock) & (curve["dP_line"] <= limit))
        if not serving.size:
            return "✗ No stock pipe is wide enough for this blower."
        size, speed, drop = (curve[name][serving[0]] for name in ("D", "V_air", "dP_line"))
        return f"✓ The smallest stock pipe is {1000 * size:.0f} mm. It needs {drop / 1000:.1f} kPa, at {speed:.1f} m/s."

    controls = [
        _rate(problem, 300, 3000),
        _margin(problem),
        slider_at("rating", "Blower rating", 0.2, 1, 0.05, calculation.values["dP_rating"] / 1e5, "bar"),
    ]
    alt = "The line's pressure drop falls steeply as the bore grows. Stock sizes under the blower's rating will serve."
    return Explorer(controls, bore_figure, draw, alt)


FIGURES = {"plant": plant, "route": route, "bends": bends}
EXPLORERS = {"velocity": velocity, "bore": bore}
