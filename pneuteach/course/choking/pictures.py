"""The pictures and sliders of lesson 3."""

from matplotlib.figure import Figure

from pneuteach.course.choking import drawings
from pneuteach.course.sliders import slider_at
from pneuteach.course.state_diagram import state_figure
from pneuteach.notebook.explorer import Explorer, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

# The lesson's worked example: 900 kg/h of fine sand in a pipe of 78 mm.
_EXAMPLE = {"G": 52.32, "rho_p": 2500.0, "D": 0.078, "rho_g": 1.2, "U_t": 0.52, "eta": 1.84e-5}
_CROSSING = (
    "Gas velocity against voidage. Continuity's curve rises steeply as the voidage nears 1 and Punwani's falls, "
    "so they cross once."
)


def patterns(_: Problem) -> Picture:
    """The inside of a riser at four air rates."""
    return Picture(
        drawings.draw_vertical_patterns(),
        "Four risers with the same solids rate and less air in each. The particles grow more crowded, until in the "
        "last they have collapsed into slugs.",
    )


def state(_: Problem) -> Picture:
    """The state diagram of a riser, at two solids fluxes."""
    figure = state_figure(30, 600)
    drawings.draw_vertical_state(figure.axes[0], _EXAMPLE, [25, 100])
    return Picture(
        figure,
        "A vertical state diagram. As the gas slows, the pressure gradient falls to a minimum and then climbs steeply "
        "to choking. A higher solids flux lifts the curve and chokes at a higher velocity.",
    )


def crossing_example(_: Problem) -> Picture:
    """The two choking equations of the worked example, and where they cross."""
    figure = drawings.crossing_figure(0.97, 6)
    drawings.draw_crossing(figure, _EXAMPLE)
    return Picture(figure, _CROSSING)


def crossing(problem: Problem) -> Explorer:
    """Sliders for the riser, over the two choking equations."""
    given = problem.calculation.values

    def draw(figure: Figure, G: Quantity, U_t: Quantity, D: Quantity) -> str:
        riser = {"G": G.m_as("kg/(m^2*s)"), "U_t": U_t.m_as("m/s"), "D": D.m_as("m")}
        voidage, velocity = drawings.draw_crossing(figure, riser | {"rho_p": given["rho_p"], "rho_g": given["rho_g"]})
        return f"The riser chokes at {velocity:.2f} m/s, with a voidage of {voidage:.4f}."

    controls = [
        slider_at("U_t", "Terminal velocity", 0.2, 6, 0.1, given["U_t"], "m/s"),
        Slider("G", "Solids flux", 10, 400, 10, 100, "kg/(m^2*s)"),
        slider_at("D", "Pipe diameter", 40, 300, 5, round(given["D"] * 1000), "mm"),
    ]
    return Explorer(controls, lambda: drawings.crossing_figure(0.95, 15), draw, _CROSSING)


def limits(problem: Problem) -> Explorer:
    """Sliders for the solids, over the saltation and the choking velocity."""
    given = problem.calculation.values

    def draw(figure: Figure, d_p: Quantity, rho_p: Quantity, w_s: Quantity) -> str:
        line = {"d_p": d_p.m_as("m"), "rho_p": rho_p.m_as("kg/m^3"), "w_s": w_s.m_as("kg/s")}
        line |= {"D": given["D"], "rho_g": given["rho_g"], "eta": _EXAMPLE["eta"]}
        drawings.draw_limits(figure, line)
        level, riser = drawings.limits_for(line, line["d_p"])
        governs = "Saltation" if level >= riser else "Choking"
        return f"{governs} governs. The level pipe needs {level:.1f} m/s and the riser {riser:.1f} m/s."

    controls = [
        Slider("d_p", "Particle diameter", 0.05, 5, 0.05, 0.5, "mm", log=True),
        slider_at("rho_p", "Particle density", 500, 8000, 50, given["rho_p"], "kg/m^3"),
        slider_at("w_s", "Solids rate", 0.2, 12, 0.1, round(given["w_s"] * 3.6, 1), "t/h"),
    ]
    alt = "Saltation and choking velocities against particle size. Choking is the higher only for heavy particles."
    return Explorer(controls, drawings.limits_figure, draw, alt)


FIGURES = {"patterns": patterns, "state diagram": state, "crossing": crossing_example}
EXPLORERS = {"crossing": crossing, "limits": limits}
