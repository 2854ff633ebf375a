"""The pictures and sliders of the vacuum line."""

from functools import cache

from matplotlib.figure import Figure

from pneuteach.course.sliders import slider_at
from pneuteach.course.vacuum.drawings import draw_march, draw_sections, draw_terms, march_figure
from pneuteach.methods import Result
from pneuteach.methods.limits import margin_text
from pneuteach.methods.zenz_othmer import ZenzOthmerResult, solve
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.line_pictures import known, line_explorer, line_of, route
from pneuteach.notebook.picture import Picture
from pneuteach.physics import flow
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_LONGEST = 40  # ft
_STEPS = {"Nowhere": None, "At the foot of the riser": 2, "After the riser": 4, "After the last bend": 6}


def sections(problem: Problem) -> Picture:
    """The start of the line, cut into sections."""
    return Picture(
        draw_sections(),
        "A pipe cut into three sections between stations 0 to 3. From each station to the next the pressure falls "
        "and the air is thinner and faster. Each section is worked at the station where it begins.",
    )


def terms(problem: Problem) -> Picture:
    """The six terms of every section of this student's line."""
    return Picture(
        draw_terms(solve(line_of(problem))),
        "Stacked bars of the six terms in each section. Solids friction is the largest part and grows along the line. "
        "Acceleration is large only in the first section, and each bend costs about two sections of pipe.",
    )


def section_length(problem: Problem) -> Explorer:
    """Controls for how the line is cut, over the pressure drop that each way gives."""
    line = line_of(problem)
    # The same air in both systems: a pick-up velocity would mean more of it under pressure.
    air = {"gas.mass_rate": solve(line).calculation["w_g"]}

    @cache
    def worked(feet: float, cut_bends: bool, system: str) -> ZenzOthmerResult:
        cutting = {"zenz-othmer.section_length": f"{feet} ft", "zenz-othmer.cut_bends": cut_bends}
        return solve(line.with_changes(air | cutting | {"system": system}))

    def draw(figure: Figure, length: Quantity, cut_bends: bool, system: str) -> str:
        result, limit = worked(round(length.m_as("ft")), cut_bends, system), worked(0.05, True, system)
        lengths = range(1, _LONGEST + 1)
        drops = [worked(feet, cut_bends, system).pressure_drop.m_as("psi") for feet in lengths]
        draw_march(figure, result, limit, (lengths, drops))
        found, converged = result.pressure_drop.m_as("psi"), limit.pressure_drop.m_as("psi")
        side = "below" if found < converged else "above"
        return (
            f"{len(result.rows)} sections give {found:.2f} psi. That is {100 * abs(found / converged - 1):.1f} % "
            f"{side} the {converged:.2f} psi of very short ones."
        )

    controls: list[Slider | Select] = [
        Slider("length", "Longest section", 1, _LONGEST, 1, 10, "ft"),
        Select("cut_bends", "Bends", {"One section each": False, "Cut like the pipe": True}, False),
        Select("system", "Same air moved by", {"Vacuum": "vacuum", "Pressure": "pressure"}, "vacuum"),
    ]
    alt = "The pressure along the line for the chosen section length, and the total drop against the section length."
    return Explorer(controls, march_figure, draw, alt)


def design(problem: Problem) -> Explorer:
    """Controls for the pipe, its step and the air, over the line's profile and verdict."""
    line = line_of(problem)

    def changes(D: Quantity, V: Quantity, where: int | None, wider: Quantity) -> dict[str, Quantity]:
        settings = {"pipe.diameter": D, "gas.pickup_velocity": V}
        if where is not None:
            settings[f"route.{where}.diameter"] = D + wider
        return settings

    def caption(result: Result) -> str:
        air = known(result.line.gas.pickup_velocity) * flow.pipe_area(pipe_diameter=result.line.pipe.diameter)
        saltation = known(result.tightest("saltation"))
        numbers = (
            f"Pressure drop {result.pressure_drop.m_as('psi'):.2f} psi · Air drawn in {air.m_as('ft^3/min'):.0f} "
            f"ft³/min · Least margin over saltation {margin_text(saltation.margin)}"
        )
        lines = [numbers, result.verdict]
        if result.passes:
            lines += [f"⚠ {warning}" for warning in result.warnings]
        return "\n".join(lines)

    controls: list[Slider | Select] = [
        slider_at("D", "Pipe diameter", 4, 8, 0.25, line.pipe.diameter.m_as("in"), "in"),
        slider_at("V", "Pick-up velocity", 50, 130, 1, known(line.gas.pickup_velocity).m_as("ft/s"), "ft/s"),
        Select("where", "Step the pipe", _STEPS, 2),
        Slider("wider", "Wider by", 0.25, 2, 0.25, 2, "in"),
    ]
    return line_explorer(line, controls, changes, caption)


FIGURES = {"route": route, "sections": sections, "terms": terms}
EXPLORERS = {"sections": section_length, "design": design}
