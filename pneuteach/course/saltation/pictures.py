"""The pictures and sliders of lesson 2."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from pneuteach.course.saltation import drawings
from pneuteach.course.sliders import slider_at
from pneuteach.course.state_diagram import state_figure
from pneuteach.figures.style import INK, LIMIT, MUTED, label
from pneuteach.notebook.explorer import Explorer
from pneuteach.notebook.picture import Picture
from pneuteach.physics import flow, saltation
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_PELLETS_IN_AIR = {"rho_p": 950.0, "eta": 1.82e-5}  # Rizk's law needs neither, but the pressure gradient does
_FASTEST, _STEEPEST = 50, 400


def patterns(_: Problem) -> Picture:
    """The inside of a level pipe at four air rates."""
    return Picture(
        drawings.draw_horizontal_patterns(),
        "Four level pipes, with less air in each. Above saltation the particles are suspended, then crowd the floor. "
        "Below it they form dunes, and then plugs that fill the pipe.",
    )


def state(_: Problem) -> Picture:
    """The state diagram of a level pipe, at two solids rates."""
    figure = state_figure(40, 250)
    axes = figure.axes[0]
    pipe = _PELLETS_IN_AIR | {"D": 0.15, "d_p": 3e-3, "rho_g": 1.2}
    drawings.draw_horizontal_state(axes, pipe, [4 / 3.6, 12 / 3.6])
    label(axes, (15, 215), "dense phase", color=MUTED, fontweight="bold")
    label(axes, (30, 215), "dilute phase", color=MUTED, fontweight="bold")
    return Picture(
        figure,
        "A horizontal state diagram. As the gas slows, the pressure gradient falls until saltation. There it jumps "
        "up, and then goes on rising. A higher solids rate lifts the curve and moves saltation to a higher velocity.",
    )


def margin(problem: Problem) -> Explorer:
    """Sliders for this student's line, over its state diagram and its margin over saltation."""
    given = problem.calculation.values

    def draw(figure: Figure, w_g: Quantity, w_s: Quantity, D: Quantity, rho_g: Quantity) -> str:
        axes = figure.axes[0]
        line = _PELLETS_IN_AIR | {"d_p": given["d_p"], "D": D.m_as("m"), "rho_g": rho_g.m_as("kg/m^3")}
        line |= {"w_g": w_g.m_as("kg/s"), "w_s": w_s.m_as("kg/s"), "A": flow.pipe_area.evaluate(line)}
        velocity, limit = flow.gas_velocity.evaluate(line), saltation.rizk.evaluate(line)
        drawings.draw_horizontal_state(axes, line, [line["w_s"]])
        axes.axvspan(limit, 1.5 * limit, color=LIMIT, alpha=0.08, linewidth=0)
        label(axes, (1.25 * limit, _STEEPEST), "thin margin", "below", color=LIMIT)
        _mark_air(axes, velocity)
        facts = f"The air moves at {velocity:.1f} m/s, which is {velocity / limit:.2f} times the saltation velocity"
        if velocity < limit:
            return f"✗ The solids settle. {facts}."
        gradient = drawings.level_gradient(line, velocity)
        axes.plot(velocity, gradient, "o", color=INK, zorder=5)
        is_thin = round(velocity / limit, 2) < 1.5
        verdict = "⚠ The margin is thin." if is_thin else "✓ The margin is sound."
        power = gradient * velocity * line["A"]
        return f"{verdict} {facts}. Each metre of pipe costs {gradient:.0f} Pa and {power:.0f} W."

    controls = [
        slider_at("w_g", "Air rate", 200, 3000, 5, round(given["w_g"] * 3600), "kg/h"),
        slider_at("w_s", "Solids rate", 0.5, 16, 0.1, round(given["w_s"] * 3.6, 1), "t/h"),
        slider_at("D", "Pipe diameter", 60, 180, 1, round(given["D"] * 1000), "mm"),
        slider_at("rho_g", "Air density", 0.6, 2.4, 0.05, given["rho_g"], "kg/m^3"),
    ]
    alt = "The state diagram of your line, with its saltation point, the band of thin margin and your air velocity."
    return Explorer(controls, lambda: state_figure(_FASTEST, _STEEPEST, 3.5), draw, alt)


def _mark_air(axes: Axes, velocity: float) -> None:
    shown = min(velocity, _FASTEST)
    axes.axvline(shown, color=INK, linewidth=1, ymax=0.88)
    name = "your air"
    if velocity > _FASTEST:
        name += " →"
    side = "left" if shown > 0.8 * _FASTEST else "right"
    label(axes, (shown, 0.84 * _STEEPEST), name, side)


FIGURES = {"patterns": patterns, "state diagram": state}
EXPLORERS = {"margin": margin}
