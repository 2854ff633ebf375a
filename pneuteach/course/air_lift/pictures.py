"""The pictures and sliders of the air lift. The plots are of the paper's example, and the sliders of the student's."""

import numpy as np
from matplotlib.figure import Figure

from pneuteach.course.air_lift import drawings
from pneuteach.course.sliders import slider_at
from pneuteach.figures.profile import draw_losses, draw_velocity, panels_of, profile_figure
from pneuteach.figures.style import PRESSURE, SOLIDS, label
from pneuteach.line import Line
from pneuteach.methods.air_lift import solve
from pneuteach.methods.air_lift.shooting import Profile
from pneuteach.methods.limits import margin_text
from pneuteach.methods.properties import si
from pneuteach.methods.sections import CAUSES
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.line_pictures import known, line_of
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_FORMS = ("published", "consistent")
_CAUSES = [cause for cause in CAUSES if cause not in ("bends", "equipment")]


def _paper() -> Profile:
    return solve(Line.example("fly-ash-lift")).profiles[0]


def machine(problem: Problem) -> Picture:
    """The air lift, with this student's height."""
    return Picture(
        drawings.draw_machine(f"{line_of(problem).length}"),
        "An air lift. A nozzle in a tank of fluidised ash blows into a tall vertical pipe, which ends in a separator.",
    )


def one_slice(_: Problem) -> Picture:
    """The forces on the solids and on the gas in one slice."""
    return Picture(
        drawings.draw_slice(),
        "A thin slice of the pipe, twice. Drag pushes the solids up, against their weight and their impacts on the "
        "wall. Pressure pushes the gas up, against a force F.",
    )


def profiles(_: Problem) -> Picture:
    """The pressure and the velocities up the paper's lift."""
    return Picture(
        drawings.draw_pressure_and_velocity(_paper()),
        "Against height, the pressure falls steeply for half a metre and then almost linearly. The solids reach nearly "
        "the gas's velocity within a metre, and then both speed up together.",
    )


def slip(_: Problem) -> Picture:
    """The slip and the concentration up the paper's lift."""
    return Picture(
        drawings.draw_slip(_paper()),
        "The slip falls from nearly 1 to about 0.1, is least about 5 m up, and then rises slowly. The concentration "
        "collapses in the first half metre and then falls slowly.",
    )


def start(_: Problem) -> Picture:
    """The solids' first second in the paper's lift."""
    return Picture(
        drawings.draw_start(_paper()),
        "The solids gain most of their velocity in a tenth of a second. Their acceleration is least at about 0.4 s.",
    )


def curves(_: Problem) -> Picture:
    """The paper's lift over a range of gas rates, by each form of the gas equation."""
    paper = Line.example("fly-ash-lift").with_changes({"air_lift.polytropic_exponent": 1.4})
    rates = [f"{rate:.4f} kg/s" for rate in np.geomspace(0.17, 0.85, 32)]
    sweeps = {
        form: [solve(paper.with_changes({"gas.mass_rate": rate, "air_lift.gas_momentum": form})) for rate in rates]
        for form in _FORMS
    }
    return Picture(
        drawings.draw_curves(sweeps),
        "Against the gas velocity, the pressure drop has a flat minimum, the loading falls, and power and specific "
        "energy rise. The consistent equation gives a lower drop than the published, with its minimum in slower gas.",
    )


def design(problem: Problem) -> Explorer:
    """Sliders for this student's lift, over its profiles, its power and its verdict."""
    line = line_of(problem)
    air = known(line.gas.mass_rate).m_as("kg/s")
    size = known(line.solids.particle_diameter).m_as("um")
    planned = solve(line.with_changes({"air_lift.gas_momentum": "consistent"})).power

    def setup() -> Figure:
        figure = profile_figure("SI", _CAUSES)
        _, velocity, _ = panels_of(figure)
        velocity.set(title="Velocities", xlabel="Height above the foot (m)")
        return figure

    def draw(figure: Figure, **changes: Quantity | str) -> str:
        result = solve(line.with_changes(changes))
        (along,) = result.profiles
        pressure, velocity, losses = panels_of(figure)
        pressure.plot(along.y, along.P / 1e3, color=PRESSURE, linewidth=2)
        draw_velocity(velocity, result)
        draw_losses(losses, result, _CAUSES)
        velocity.plot(along.y, along.V_p, color=SOLIDS, linewidth=2)
        label(velocity, (along.y[-1], along.V_p[-1]), "solids", "below", gap=9, color=SOLIDS, ha="right")
        totals, choking = result.summary(), known(result.tightest("choking"))
        share = np.ceil(round(100 * si(known(result.power)) / si(known(planned)), 6))
        numbers = [
            f"Power {totals['Polytropic power']} ({share:.0f} % of the plan)",
            f"Specific energy {totals['Specific energy']}",
            f"Air at {margin_text(choking.margin)} times choking",
        ]
        # The advice to set a key of the line file is of no use beside a menu that does just that.
        warnings = [f"⚠ {warning}" for warning in result.warnings if result.passes and "gas_momentum" not in warning]
        report = "\n".join([" · ".join(numbers), result.verdict, *warnings])
        return report.replace(f"station {result.sections[0].inlet.label} ", "the foot ")

    controls: list[Slider | Select] = [
        slider_at("gas.mass_rate", "Air rate", 0.1, 3, 0.01, air, "kg/s"),
        slider_at("solids.rate", "Solids rate", 20, 150, 1, line.solids.rate.m_as("t/h"), "t/h"),
        slider_at("pipe.diameter", "Pipe diameter", 80, 400, 5, line.pipe.diameter.m_as("mm"), "mm"),
        slider_at("route.0.length", "Height", 10, 70, 1, line.length.m_as("m"), "m"),
        slider_at("solids.particle_diameter", "Particle size", 50, 1000, 10, size, "um"),
        Select("air_lift.gas_momentum", "Gas equation", _FORMS, "consistent"),
    ]
    alt = "Pressure and the velocities of gas and solids up the lift, and a bar chart of the pressure drop by cause."
    return Explorer(controls, setup, draw, alt)


FIGURES = {"machine": machine, "slice": one_slice, "profiles": profiles, "slip": slip, "start": start, "curves": curves}
EXPLORERS = {"design": design}
