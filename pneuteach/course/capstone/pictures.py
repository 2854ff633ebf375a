"""The pictures and sliders of the capstone."""

from collections.abc import Mapping

from matplotlib.figure import Figure

from pneuteach.course.capstone.design import METHODS
from pneuteach.course.capstone.drawings import causes_figure, doubts_figure, draw_causes, sensitivity_figure
from pneuteach.course.capstone.problem import NUDGE
from pneuteach.course.sliders import slider_at
from pneuteach.line import Hose, Line, Pipe
from pneuteach.methods import solve
from pneuteach.methods.comparison import compare
from pneuteach.methods.properties import si
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.line_pictures import known, line_of, route
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_CAUSES = "For each of three methods, a bar of the pressure drop split by cause, and its least margin over saltation."
_K = "zenz-othmer.friction_multiplier"
_K_OF_LESSON_8 = 1.2


def _scaled(line: Line, factor: float) -> dict[str, Mapping[str, Quantity | float]]:
    """For each input, the changes that multiply it by `factor`."""
    solids = line.solids
    pipes = [(index, part) for index, part in enumerate(line.route) if isinstance(part, Pipe | Hose)]
    return {
        "Pipe diameter": {"pipe.diameter": line.pipe.diameter * factor},
        "Air flow": {"gas.flow": known(line.gas.flow) * factor},
        "Length of pipe": {f"route.{index}.length": part.length * factor for index, part in pipes},
        "Solids rate": {"solids.rate": solids.rate * factor},
        "Multiplier K": {_K: known(line.zenz_othmer.friction_multiplier) * factor},
        # Pellets fall in Newton's range, where the terminal velocity goes with the root of the size.
        "Pellet size": {
            "solids.particle_diameter": known(solids.particle_diameter) * factor,
            "solids.terminal_velocity": known(solids.terminal_velocity) * factor**0.5,
        },
    }


def _change(line: Line, method: str, changes: Mapping[str, object]) -> float:
    """The relative change in the pressure drop."""
    return si(solve(line.with_changes(changes), method).pressure_drop) / si(solve(line, method).pressure_drop) - 1


def sensitivity(problem: Problem) -> Picture:
    """How much the pressure drop moves with each input, by each method."""
    line = line_of(problem)
    inputs = _scaled(line, 1 + NUDGE)
    by_method = {method: [_change(line, method, changes) / NUDGE for changes in inputs.values()] for method in METHODS}
    return Picture(
        sensitivity_figure(list(inputs), by_method),
        "Bars of the pressure drop's sensitivity to six inputs, by three methods. The pipe diameter's is about minus "
        "three, and the largest in every method.",
    )


def doubts(problem: Problem) -> Picture:
    """How far the pressure drop moves over the doubt in each input."""
    line = line_of(problem)
    swings = {}
    for name, doubt in (("Pipe diameter", 0.01), ("Air flow", 0.05), ("Solids rate", 0.1), ("Pellet size", 0.25)):
        ends = [100 * _change(line, "momentum-balance", _scaled(line, 1 + way * doubt)[name]) for way in (-1, 1)]
        swings[f"{name}, ±{100 * doubt:g} %"] = min(ends), max(ends)
    other = _change(line, "momentum-balance", {"momentum-balance.hinkle": "handout"})
    swings["Hinkle's constant, the other one"] = 100 * other, 0.0
    swings[f"K, up to lesson 8's {_K_OF_LESSON_8}"] = 0.0, 100 * _change(line, "zenz-othmer", {_K: _K_OF_LESSON_8})
    return Picture(
        doubts_figure(swings),
        "Bars of how far the pressure drop moves over the doubt in each input. K and Hinkle's constant move it by tens "
        "of per cent; the diameter, air flow, solids rate and pellet size by a few.",
    )


def methods(problem: Problem) -> Explorer:
    """Controls for the line and the methods' constants, over what each method makes of it."""
    line = line_of(problem)

    def draw(figure: Figure, w_s: Quantity, Q_std: Quantity, D: Quantity, K: float, hinkle: str) -> str:
        changes = {"solids.rate": w_s, "gas.flow": Q_std, "pipe.diameter": D, _K: K, "momentum-balance.hinkle": hinkle}
        comparison = compare(line.with_changes(changes))
        draw_causes(figure, METHODS, comparison)
        lines = []
        if comparison.spread is not None:
            lines.append(f"The highest drop is {1 + comparison.spread:.2f} times the lowest.")
        lines += [f"✗ {method}: {why}" for method, why in comparison.cannot_convey.items()]
        return "\n".join(lines)

    controls: list[Slider | Select] = [
        slider_at("w_s", "Solids rate", 2000, 50000, 250, line.solids.rate.m_as("lb/h"), "lb/h"),
        slider_at("Q_std", "Air flow", 1000, 4000, 25, known(line.gas.flow).magnitude, "SCFM"),
        slider_at("D", "Pipe diameter", 5, 10, 0.25, line.pipe.diameter.m_as("in"), "in"),
        slider_at("K", "Multiplier K", 0.05, 1.5, 0.05, known(line.zenz_othmer.friction_multiplier)),
        Select("hinkle", "Hinkle's constant", ["lecture", "handout"], "lecture"),
    ]
    return Explorer(controls, lambda: causes_figure(METHODS, "psi"), draw, _CAUSES)


FIGURES = {"route": route, "sensitivity": sensitivity, "doubts": doubts}
EXPLORERS = {"methods": methods}
