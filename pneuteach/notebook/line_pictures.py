"""The drawing, the plots and the sliders that any line has."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from pneuteach.figures.profile import draw_profile, profile_figure
from pneuteach.figures.route import describe_route, draw_route
from pneuteach.line import Line
from pneuteach.methods import Result, solve
from pneuteach.notebook.explorer import Explorer, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_PROFILE = "Pressure and gas velocity along the line, with their limits, and a bar chart of the pressure drop by cause."


def line_of(problem: Problem) -> Line:
    assert problem.line is not None
    return problem.line


def route(problem: Problem) -> Picture:
    line = line_of(problem)
    return Picture(draw_route(line, problem.stations), describe_route(line))


def profile(problem: Problem) -> Picture:
    line = line_of(problem)
    return Picture(draw_profile(profile_figure(line.units), solve(line)), _PROFILE)


def _verdict(result: Result) -> str:
    news = [warning for warning in result.warnings if warning.partition(";")[0] not in result.verdict]
    return "\n".join([result.verdict, *(f"⚠ {warning}" for warning in news)])


def line_explorer(
    line: Line,
    controls: Sequence[Any],
    changes: Callable[..., Mapping[str, Any]] = dict,
    caption: Callable[[Result], str] = _verdict,
) -> Explorer:
    """The profile and the verdict of `line`. A control's name is a key of the line file, unless `changes` maps it."""

    def draw(figure: Any, **values: Any) -> str:
        result = solve(line.with_changes(changes(**values)))
        draw_profile(figure, result)
        return caption(result)

    return Explorer(controls, lambda: profile_figure(line.units), draw, _PROFILE)


def _around(key: str, title: str, value: Quantity) -> Slider:
    number = float(value.magnitude)
    return Slider(key, title, number / 2, number * 2, number / 50, number, f"{value.units}")


def design(problem: Problem) -> Explorer:
    line = line_of(problem)
    amount = next(key for key in ("flow", "mass_rate", "pickup_velocity") if getattr(line.gas, key) is not None)
    controls = [
        _around("solids.rate", "Solids rate", line.solids.rate),
        _around(
            f"gas.{amount}",
            "Pick-up velocity" if amount == "pickup_velocity" else "Gas flow",
            getattr(line.gas, amount),
        ),
        _around("pipe.diameter", "Pipe diameter", line.pipe.diameter),
    ]
    return line_explorer(line, controls)


FIGURES = {"route": route, "profile": profile}
EXPLORERS = {"design": design}
