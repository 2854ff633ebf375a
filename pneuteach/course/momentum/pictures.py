"""The pictures and sliders of the momentum balance."""

from matplotlib.figure import Figure

from pneuteach.course.momentum.drawings import draw_halves, draw_slice, draw_slope, draw_terms, terms_figure
from pneuteach.course.sliders import slider_at
from pneuteach.equation import Equation
from pneuteach.methods.properties import si
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.physics import flow, momentum, slip
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_SLICE = (
    "A slice of a sloping pipe, drawn twice. Pressure pushes on both faces, the wall holds back, and weight acts "
    "downward. Drag points backward on the gas and forward on the solids."
)
_HALVES = (
    "Gas speeds up in a narrowing inlet: its flux grows with its velocity, and the area under that line is a triangle. "
    "Solids speed up inside the pipe at constant flux: the area is a rectangle, twice the triangle."
)
_TERMS = "Six bars: wall friction, lift and acceleration, for the gas and for the solids, each with its share."


def route(problem: Problem) -> Picture:
    """The sloping pipe, with this student's slope, length and bore."""
    given = problem.calculation
    degrees, length, bore = given["theta"].m_as("deg"), str(given["L"]), str(given["D"])
    return Picture(
        draw_slope(degrees, length, bore),
        f"A blower fills a box of still air, end 1. From it a pipe of {bore} passes under a feeder, and climbs at "
        f"{degrees:g}° for {length} to its outlet, end 2.",
    )


def terms(problem: Problem) -> Explorer:
    """Sliders for the pipe and its flow, over the six terms of the balance."""
    given, base = problem.calculation, problem.calculation.values

    def draw(figure: Figure, acceleration: Equation, **settings: Quantity) -> str:
        state = base | {name: si(value) for name, value in settings.items()}
        faster, more = state["V"] / base["V"], state["w_s"] / base["w_s"]
        state |= {"V_p": base["V_p"] * faster, "F_gw": base["F_gw"] * faster**2}
        state |= {"F_pw": base["F_pw"] * more, "G": base["G"] * more}
        voidage = state["epsilon"] = flow.voidage.evaluate(state)
        state["V_i"] = slip.interstitial_velocity.evaluate(state)

        def spent(wall: str, mass: float, speeding: Equation) -> list[float]:
            lift = momentum.sloping_pipe.evaluate(state | {"F_gw": 0, "F_pw": 0, "rho_mix": mass})
            return [pascals / 1000 for pascals in (state[wall] * state["L"], lift, speeding.evaluate(state))]

        gas = spent("F_gw", voidage * state["rho_g"], momentum.gas_acceleration)
        solids = spent("F_pw", (1 - voidage) * state["rho_p"], acceleration)
        draw_terms(figure, gas, solids)
        total = sum(gas) + sum(solids)
        return (
            f"The drop is {total:.2f} kPa. The solids fill {100 * (1 - voidage):.2f} % of the pipe "
            f"and cause {100 * sum(solids) / total:.0f} % of the drop."
        )

    charges = {
        "½ G Vp (constant voidage)": momentum.solids_acceleration,
        "G Vp (constant flux)": momentum.solids_momentum,
    }
    controls: list[Slider | Select] = [
        slider_at("V", "Air velocity", 14, 34, 1, given["V"].m_as("m/s"), "m/s"),
        slider_at("w_s", "Solids rate", 0, 12, 0.2, given["w_s"].m_as("t/h"), "t/h"),
        slider_at("theta", "Slope", 0, 90, 5, given["theta"].m_as("deg"), "deg"),
        slider_at("L", "Length", 2, 60, 1, given["L"].m_as("m"), "m"),
        Select("acceleration", "Solids' acceleration", charges, momentum.solids_acceleration),
    ]
    return Explorer(controls, terms_figure, draw, _TERMS)


FIGURES = {
    "route": route,
    "slice": lambda _: Picture(draw_slice(), _SLICE),
    "halves": lambda _: Picture(draw_halves(), _HALVES),
}
EXPLORERS = {"terms": terms}
