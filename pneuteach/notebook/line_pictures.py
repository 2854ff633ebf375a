"""The drawing, the plots and the sliders that any line has."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from matplotlib.figure import Figure

from pneuteach.figures.profile import draw_profile, profile_figure
from pneuteach.figures.route import describe_route, draw_route
from pneuteach.line import Line
from pneuteach.methods import Result, solve
from pneuteach.notebook.explorer import Explorer, Select, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_PROFILE = "Pressure and gas velocity along the line, with their limits, and a bar chart of the pressure drop by cause."
_GAS_TITLES = {"flow": "Gas flow", "mass_rate": "Gas flow", "pickup_velocity": "Pick-up velocity"}

Value = TypeVar("Value")


def known(value: Value | None) -> Value:
    """A value that lines in general may lack, but that the line at hand is sure to have."""
    assert value is not None
    return value


def line_of(problem: Problem) -> Line:
    """The line of a problem that has one, with this student's numbers."""
    return known(problem.line)


def route(problem: Problem) -> Picture:
    """The line's route, with its lengths and stations."""
    line = line_of(problem)
    return Picture(draw_route(line, problem.stations), describe_route(line))


def profile(problem: Problem) -> Picture:
    """The pressure and the velocity along the line, and its pressure drop by cause."""
    line = line_of(problem)
    return Picture(draw_profile(profile_figure(line.units), solve(line)), _PROFILE)


def _verdict(result: Result) -> str:
    news = [warning for warning in result.warnings if warning.partition(";")[0] not in result.verdict]
    return "\n".join([result.verdict, *(f"⚠ {warning}" for warning in news)])


def line_explorer(
    line: Line,
    controls: Sequence[Slider | Select],
    changes: Callable[..., Mapping[str, object]] = dict,
    caption: Callable[[Result], str] = _verdict,
) -> Explorer:
    """The profile and the verdict of `line`. A control's name is a key of the line file, unless `changes` maps it."""

    def draw(figure: Figure, **values: object) -> str:
        result = solve(line.with_changes(changes(**values)))
        draw_profile(figure, result)
        return caption(result)

    return Explorer(controls, lambda: profile_figure(line.units), draw, _PROFILE)


def _around(key: str, title: str, value: Quantity) -> Slider:
    number = float(value.magnitude)
    return Slider(key, title, number / 2, number * 2, number / 50, number, f"{value.units}")


def design(problem: Problem) -> Explorer:
    """Sliders for the solids, the gas and the pipe, over the line's profile and verdict."""
    line = line_of(problem)
    amount = next(key for key in _GAS_TITLES if getattr(line.gas, key) is not None)
    controls = [
        _around("solids.rate", "Solids rate", line.solids.rate),
        _around(f"gas.{amount}", _GAS_TITLES[amount], getattr(line.gas, amount)),
        _around("pipe.diameter", "Pipe diameter", line.pipe.diameter),
    ]
    return line_explorer(line, controls)


FIGURES = {"route": route, "profile": profile}
EXPLORERS = {"design": design}
