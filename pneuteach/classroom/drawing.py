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

_DOTS_PER_INCH = 240
_CSS_PIXELS_PER_INCH = 96


@dataclass(frozen=True)
class Drawing:
    """The `address` holds the whole picture, so a page needs no other file. `alt` says what it shows.

    A picture made of dots has a `width` on the page, in CSS pixels. A line drawing knows its own.
    """

    address: str
    alt: str
    width: int | None = None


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

    if any(axes.images for axes in figure.axes):
        return _as_photograph(figure, alt)
    svg = io.BytesIO()
    # With no date and no random ids, the same drawing gives the same bytes.
    with matplotlib.rc_context({"svg.hashsalt": "pneuteach", "svg.fonttype": "path"}):
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return Drawing(_address("svg+xml", svg), alt)


@lru_cache(maxsize=1)  # an author's picture is the same for every student
def _as_photograph(figure: Figure, alt: str) -> Drawing:
    """In an SVG it would be both blurred and large. PNG keeps a scanned diagram crisp, so JPEG must save much."""
    from PIL import Image

    dots, png, jpeg = io.BytesIO(), io.BytesIO(), io.BytesIO()
    figure.savefig(dots, format="tiff", dpi=_DOTS_PER_INCH, facecolor="white")
    image = Image.open(dots).convert("RGB")
    image.save(png, "png", compress_level=3)
    image.save(jpeg, "jpeg", quality=85)
    width = round(image.width * _CSS_PIXELS_PER_INCH / _DOTS_PER_INCH)
    if 2 * jpeg.tell() < png.tell():
        return Drawing(_address("jpeg", jpeg), alt, width)
    return Drawing(_address("png", png), alt, width)


def _address(kind: str, file: io.BytesIO) -> str:
    return f"data:image/{kind};base64,{base64.b64encode(file.getvalue()).decode()}"
