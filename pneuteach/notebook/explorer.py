"""Sliders above a picture that follows them."""

from __future__ import annotations

import html
import io
import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from pneuteach.errors import InputError, RangeWarning, unknown_name
from pneuteach.notebook.output import WIDGET_VIEW, kernel_shell, show, without_kernel
from pneuteach.notebook.picture import checked_alt, compact_png, picture_bundle, shown_width
from pneuteach.units import Q, Quantity, format_number, unit_text

if TYPE_CHECKING:
    from ipywidgets import ValueWidget
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Slider:
    """A number from ``low`` to ``high``, passed on as a quantity if it has a ``unit``.

    With ``log=True`` the scale is logarithmic and ``step`` is in decades: 0.05 gives 20 stops for each factor of ten.
    """

    name: str
    label: str
    low: float
    high: float
    step: float
    value: float
    unit: str = ""
    log: bool = False

    def __post_init__(self) -> None:
        if self.step <= 0 or self.low >= self.high or (self.log and self.low <= 0):
            raise InputError(f"Slider {self.name} needs a positive step and low < high, above zero on a log scale.")
        self._setting(self.value)

    @property
    def _title(self) -> str:
        return f"{self.label} ({unit_text(self.unit)})" if self.unit else self.label

    @property
    def _counts(self) -> bool:
        numbers = self.low, self.high, self.step, self.value
        return all(isinstance(number, int) for number in numbers) and not self.unit and not self.log

    def _widget(self, **look: object) -> ValueWidget:
        import ipywidgets

        if self.log:
            ends = {"min": math.log10(self.low), "max": math.log10(self.high)}
            return ipywidgets.FloatLogSlider(value=self.value, step=self.step, readout_format=".3r", **ends, **look)
        scale = {"min": self.low, "max": self.high, "step": self.step, "value": self.value}
        if self._counts:
            return ipywidgets.IntSlider(**scale, **look)
        decimals = max(map(_decimal_places, scale.values()))
        return ipywidgets.FloatSlider(readout_format=f".{decimals}f", **scale, **look)

    def _setting(self, value: object) -> float:
        try:
            number = self._in_own_unit(value)
        except (TypeError, ValueError):
            raise InputError(f"{self._title} cannot be set to {value!r}. Give a number in its unit.") from None
        if self._counts and not number.is_integer():
            raise InputError(f"{self._title} takes whole numbers, and {number:g} is not one.")
        slack = 1e-9 * (self.high - self.low)
        if not self.low - slack <= number <= self.high + slack:
            raise InputError(f"{self._title} runs from {self.low:g} to {self.high:g}. {number:g} is outside that.")
        return number

    def _in_own_unit(self, value: Any) -> float:
        if not hasattr(value, "m_as"):
            return float(value)
        if not self.unit:
            return float(value.m_as(""))
        return float(value.m_as(Q(1.0, self.unit).units))

    def _argument(self, setting: float) -> Quantity | float:
        return Q(setting, self.unit) if self.unit else setting

    def _text(self, setting: float) -> str:
        digits = 4 if self.log else 6
        return f"{self.label}: {format_number(setting, digits)} {unit_text(self.unit)}".rstrip()


def _decimal_places(number: float) -> int:
    in_full = format(Decimal(f"{number:.6g}"), "f")  # with no exponent
    return len(in_full.partition(".")[2])


@dataclass(frozen=True)
class Select:
    """One of several ``options``: a list, or a mapping from the text shown to the value passed on."""

    name: str
    label: str
    options: Sequence[Any] | Mapping[str, Any]
    value: Any

    def __post_init__(self) -> None:
        self._setting(self.value)

    @property
    def _title(self) -> str:
        return self.label

    @property
    def _choices(self) -> Mapping[str, Any]:
        if isinstance(self.options, Mapping):
            return self.options
        return {str(option): option for option in self.options}

    def _widget(self, **look: object) -> ValueWidget:
        import ipywidgets

        return ipywidgets.Dropdown(options=list(self._choices), value=self._setting(self.value), **look)

    def _setting(self, value: object) -> str:
        for text, option in self._choices.items():
            if value is option or (isinstance(value, str) and value == text) or value == option:
                return text
        raise InputError(unknown_name(value, self._choices, f"choice of {self.name}"))

    def _argument(self, setting: str) -> Any:
        return self._choices[setting]

    def _text(self, setting: str) -> str:
        return f"{self.label}: {setting}"


class Explorer:
    """Controls, a picture and a caption.

    ``setup()`` makes the figure once, with its axes, labels and whatever never changes. ``draw(figure, **values)``
    adds what depends on the controls and returns the caption, as plain text. What it added is removed before the
    next call. Limits set in ``setup`` stay fixed and the others follow the data, so ``set_ylim(bottom=0)`` belongs at
    the end of ``draw``. An `InputError` from ``draw`` is shown in the picture, and a `RangeWarning` in the caption.

    ``controls`` maps each name to its widget; ``figure``, ``png`` and ``caption`` are what is on show.
    """

    def __init__(
        self, controls: Sequence[Slider | Select], setup: Callable[[], Figure], draw: Callable[..., str], alt: str
    ) -> None:
        import ipywidgets

        from pneuteach.notebook.canvas import Canvas

        self.alt = checked_alt(alt)
        self._specs = {control.name: control for control in controls}
        if len(self._specs) < len(controls):
            raise InputError("Two controls have the same name. Rename one.")
        self._draw = draw
        self.figure = setup()
        self._canvas = Canvas(self.figure)
        self._is_setting = False

        longest_title = max((len(control._title) for control in controls), default=0)
        style = {"description_width": f"{longest_title + 1}ch"}
        self.controls = {
            control.name: control._widget(description=control._title, style=style, layout={"width": "98%"})
            for control in controls
        }
        self._image = ipywidgets.Image(format="png", layout={"width": "100%", "margin": "6px 0"})
        # The image widget has no alt text, and breaks if it is given a tooltip. Screen readers get this instead.
        alt_text = ipywidgets.HTML(self._paragraph(self.alt), layout={"height": "1px", "overflow": "hidden"})
        # Room for two lines, so that the page below does not jump as the caption changes.
        self._caption = ipywidgets.HTML(layout={"min_height": "3.2em"})
        self._box = ipywidgets.VBox(
            [*self.controls.values(), alt_text, self._image, self._caption],
            layout={"width": "100%", "max_width": f"{shown_width(self.figure)}px"},
        )
        self._redraw()
        # The browser holds back a slider's next value until the kernel is idle, and then sends only the latest.
        # So drawing inside the callback is what keeps stale pictures from queueing.
        for widget in self.controls.values():
            widget.observe(self._on_change, "value")

    @property
    def png(self) -> bytes:
        """The picture that is on show."""
        return bytes(self._image.value)

    def set(self, **values: object) -> None:
        """Move controls by name, and redraw once. A bare number is in the slider's own unit."""
        for name in values.keys() - self._specs.keys():
            raise InputError(unknown_name(name, self._specs, "control"))
        settings = {name: self._specs[name]._setting(value) for name, value in values.items()}
        self._is_setting = True
        try:
            for name, setting in settings.items():
                self.controls[name].value = setting
        finally:
            self._is_setting = False
        self._on_change()

    def _on_change(self, _: object = None) -> None:
        if self._is_setting:
            return
        try:
            self._redraw()
        except Exception as error:
            # JupyterLab hides a callback's traceback, and the old picture would pass for the new one.
            message = f"The picture could not be drawn. {type(error).__name__}: {error}"
            self._show(self._canvas.render_message(message), f"✗ {message}")
            raise

    def _redraw(self) -> None:
        self._canvas.wipe()
        failure = None
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", RangeWarning)
            try:
                values = {name: spec._argument(self.controls[name].value) for name, spec in self._specs.items()}
                caption = self._draw(self.figure, **values) or ""
            except InputError as error:
                failure, caption = str(error), f"✗ {error}"
        lines = [caption]
        for warning in caught:
            if issubclass(warning.category, RangeWarning):
                lines.append(f"⚠ {warning.message}")
            else:
                warnings.warn_explicit(warning.message, warning.category, warning.filename, warning.lineno)
        png = self._canvas.render() if failure is None else self._canvas.render_message(failure)
        self._show(png, "\n".join(dict.fromkeys(filter(None, lines))))

    def _show(self, png: bytes, caption: str) -> None:
        self.caption = caption
        self._image.value = png
        self._caption.value = self._paragraph(caption)

    def _paragraph(self, text: str, style: str = "") -> str:
        lines = html.escape(text).replace("\n", "<br>")
        style = f"line-height:1.5;max-width:{shown_width(self.figure)}px;{style}"
        return f'<div class="tex2jax_ignore mathjax_ignore" role="status" style="{style}">{lines}</div>'

    def __repr__(self) -> str:
        return f"Explorer: {self.alt}\n{self.caption}"

    def _repr_mimebundle_(self, **_: object) -> tuple[dict[str, Any], dict[str, Any]]:
        """The live widget, and a still picture for viewers that have no kernel."""
        from PIL import Image

        settings = "; ".join(spec._text(self.controls[name].value) for name, spec in self._specs.items())
        note = self._paragraph(f"{settings}.", "font-size:90%;font-style:italic")
        still = compact_png(Image.open(io.BytesIO(self.png)))
        below = self._paragraph(self.caption) + note
        data, metadata = picture_bundle(still, self.alt, shown_width(self.figure), repr(self), below)
        data[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        return data, metadata

    def _ipython_display_(self) -> None:
        if not kernel_shell():
            print(repr(self))
        show(*self._repr_mimebundle_())
        show({"text/html": without_kernel("sliders"), "text/plain": "Run this cell to move the sliders."})
