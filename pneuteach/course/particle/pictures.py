"""The pictures and sliders of lesson 1."""

from matplotlib.figure import Figure

from pneuteach.course.particle import drawings
from pneuteach.course.sliders import slider_at
from pneuteach.notebook.explorer import Explorer, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.physics import drag
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity


def riser(_: Problem) -> Picture:
    """The three velocities in a riser, and the share of its area that each phase has."""
    return Picture(
        drawings.draw_riser(),
        "A riser in which air carries sand upwards, and outruns it by the slip. Beside it is the same pipe with the "
        "sand packed to one side, which shows the share of the area that each flows through.",
    )


def forces(_: Problem) -> Picture:
    """The three forces on one sphere."""
    return Picture(drawings.draw_forces(), "A sphere in rising gas. Drag and a small buoyancy act up, and weight down.")


def drag_curve(_: Problem) -> Picture:
    """The drag table beside the smooth law."""
    return Picture(
        drawings.draw_drag_curve(),
        "The drag coefficient falls with the Reynolds number and then levels off; the table's three straight lines "
        "follow a smooth curve. Close up, the table's drag jumps down at a Reynolds number of 1, so that it equals "
        "the net weight twice: at A before the jump and at B after it.",
    )


def settling(problem: Problem) -> Explorer:
    """Sliders for the particle and the air, over the terminal velocity by each law."""
    given = problem.calculation.values

    def draw(figure: Figure, d_p: Quantity, rho_p: Quantity, rho_g: Quantity) -> str:
        ambient = {"d_p": d_p.m_as("m"), "rho_p": rho_p.m_as("kg/m^3"), "rho_g": given["rho_g"], "eta": given["eta"]}
        chosen = ambient | {"rho_g": rho_g.m_as("kg/m^3")}
        drawings.draw_settling(figure, chosen, ambient)
        table, smooth = (law.evaluate(chosen) for law in (drag.terminal_velocity, drag.smooth_terminal_velocity))
        reynolds = drag.reynolds_number.evaluate(chosen | {"U_slip": table})
        return (
            f"The table gives {table:.3g} m/s, in {_range_of(reynolds)} range. "
            f"The smooth law gives {smooth:.3g} m/s, so {_gap(table, smooth)}."
        )

    controls = [
        Slider("d_p", "Particle diameter", 0.01, 10, 0.025, 0.1, "mm", log=True),
        slider_at("rho_p", "Particle density", 500, 8000, 50, given["rho_p"], "kg/m^3"),
        slider_at("rho_g", "Air density", 0.4, 4.8, 0.1, given["rho_g"], "kg/m^3"),
    ]
    alt = "Terminal velocity against particle size, by the table and by the smooth law, and the gap between the two."
    return Explorer(controls, drawings.settling_figure, draw, alt)


def _range_of(reynolds: float) -> str:
    if reynolds < 1:
        return "Stokes'"
    if reynolds < 500:
        return "the intermediate"
    return "Newton's"


def _gap(table: float, smooth: float) -> str:
    percent = round(100 * (table / smooth - 1))
    if percent > 0:
        return f"the table is {percent} % too high"
    if percent < 0:
        return f"the table is {-percent} % too low"
    return "the two agree"


FIGURES = {"riser": riser, "forces": forces, "drag curve": drag_curve}
EXPLORERS = {"settling": settling}
