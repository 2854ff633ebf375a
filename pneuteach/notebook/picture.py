"""A figure as a notebook shows it: a small, sharp PNG with alt text."""

from __future__ import annotations

import base64
import html
import io
from functools import cached_property
from typing import TYPE_CHECKING, Any

from pneuteach.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from PIL.Image import Image

__all__ = ["Picture"]

CSS_PIXELS_PER_INCH = 100


class Picture:
    """Shows ``figure`` in a notebook. ``alt`` says what it shows, for a reader who cannot see it.

    >>> from matplotlib.figure import Figure
    >>> figure = Figure()
    >>> curves = figure.subplots().plot([10, 20, 30], [1, 4, 9])
    >>> Picture(figure, "The drop rises with the square of the velocity.")
    Picture: The drop rises with the square of the velocity.
    """

    def __init__(self, figure: Figure, alt: str) -> None:
        if not hasattr(figure, "savefig"):
            raise InputError(f"A picture needs a Figure, not {type(figure).__name__}. For axes, pass axes.figure.")
        self.figure = figure
        self.alt = checked_alt(alt)

    @cached_property
    def png(self) -> bytes:
        """The picture at twice its shown size, for dense screens."""
        from PIL import Image

        file = io.BytesIO()
        self.figure.savefig(file, format="png", dpi=2 * CSS_PIXELS_PER_INCH, pil_kwargs={"compress_level": 0})
        return compact_png(Image.open(file))

    @property
    def width(self) -> int:
        """How wide it is shown, in CSS pixels."""
        return shown_width(self.figure)

    def __repr__(self) -> str:
        return f"Picture: {self.alt}"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        return picture_bundle(self.png, self.alt, self.width, repr(self))


def checked_alt(alt: str) -> str:
    """The alt text on one line. It is an error to have none."""
    if not isinstance(alt, str) or not alt.strip():
        raise InputError("A picture needs alt text. Say in a sentence what it shows.")
    return " ".join(alt.split())


def shown_width(figure: Figure) -> int:
    """The width of ``figure`` on the page, in CSS pixels."""
    return round(figure.get_figwidth() * CSS_PIXELS_PER_INCH)


def compact_png(image: Image) -> bytes:
    """A PNG of 256 colours, which is a third of the size and looks the same for line art."""
    from PIL import Image

    file = io.BytesIO()
    image.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE).save(file, "png")
    return file.getvalue()


def picture_bundle(
    png: bytes, alt: str, width: int, text: str, html_below: str = ""
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Display data and metadata. JupyterLab gives an ``image/png`` no alt text, so the picture goes as HTML too."""
    encoded = base64.b64encode(png).decode("ascii")
    image = (
        f'<img src="data:image/png;base64,{encoded}" alt="{html.escape(alt)}" width="{width}"'
        ' style="max-width:100%;height:auto;border-radius:4px">'
    )
    data = {"text/html": image + html_below, "image/png": encoded, "text/plain": text}
    return data, {"image/png": {"width": width, "alt": alt}}
