"""A problem's drawing as a picture that a page can hold."""

from __future__ import annotations

import base64
import io
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from pneuteach.problems.origin import Origin
from pneuteach.tutor.problem import Problem

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Drawing:
    """The `address` holds the whole picture, so a page needs no other file. `alt` says what it shows."""

    address: str
    alt: str


@lru_cache(maxsize=1)  # a class with no seed shares one
def opening_drawing(origin: Origin, problem: Problem) -> Drawing | None:
    """The first figure of `origin`, drawn with the numbers of `problem`, or None if it has no figure."""
    draw = next(iter(origin.pictures().FIGURES.values()), None)
    if draw is None:
        return None
    picture = draw(problem)
    return _as_drawing(picture.figure, picture.alt)


def route_drawing(problem: Problem) -> Drawing | None:
    """The route of the problem's line, or None if it has no line."""
    if problem.line is None:
        return None
    from pneuteach.figures.route import describe_route, draw_route

    return _as_drawing(draw_route(problem.line, problem.stations), describe_route(problem.line))


def _as_drawing(figure: Figure, alt: str) -> Drawing:
    import matplotlib

    svg = io.BytesIO()
    # With no date and no random ids, the same drawing gives the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "pneuteach", "svg.fonttype": "path"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Drawing(f"data:image/svg+xml;base64,{base64.b64encode(svg.getvalue()).decode()}", alt)
