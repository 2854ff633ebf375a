"""An exercise's own picture, as a figure like any other."""

import io
from functools import lru_cache

from matplotlib.figure import Figure
from PIL import Image

from pneuteach.notebook.picture import CSS_PIXELS_PER_INCH, Picture

_WIDEST, _TALLEST = 7.0, 3.5  # inches


@lru_cache(maxsize=1)  # a whole class shares it
def picture(image: bytes, alt: str) -> Picture:
    """The PNG or JPEG `image` at its own size, or smaller if that would crowd a page."""
    opened = Image.open(io.BytesIO(image))
    inches = min(1 / CSS_PIXELS_PER_INCH, _WIDEST / opened.width, _TALLEST / opened.height)
    figure = Figure(figsize=(max(opened.width * inches, 0.1), max(opened.height * inches, 0.1)))
    axes = figure.add_axes((0, 0, 1, 1))
    axes.imshow(opened)
    axes.set_axis_off()
    return Picture(figure, alt)
