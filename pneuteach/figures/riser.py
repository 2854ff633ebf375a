"""Measured riser gradients beside the vertical model."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pneuteach.figures.style import INK, MUTED, PALETTE, new_figure
from pneuteach.methods.riser import RiserComparison

__all__ = ["riser_figure"]

_MARKERS = "os^DvP<X>"
_COLOURS = (INK, *PALETTE, *PALETTE)  # at least one for each marker


def riser_figure(comparison: RiserComparison) -> Figure:
    """The gradients against gas velocity, and the ratio of model to measurement.

    Each solids flux has its own marker and curve. Where there are too many for that, each point has its model value.
    `comparison` comes from `pneuteach.methods.riser.compare_riser`. To show the figure, give it to `Picture`.
    """
    figure = new_figure(1, 2, height=4.2, width_ratios=(3, 2))
    gradients, ratios = figure.axes
    velocity, flux = comparison.velocity, comparison.flux
    fluxes = np.unique(flux)
    if len(fluxes) <= len(_MARKERS):
        for index, value in enumerate(fluxes):
            rows = flux == value
            colour = _COLOURS[index]
            look: dict[str, Any] = {"color": colour, "marker": _MARKERS[index], "markersize": 5, "linestyle": "none"}
            span = np.linspace(0.95 * velocity[rows].min(), 1.05 * velocity[rows].max(), 60)
            gradients.plot(span, comparison.model(span, value), color=colour, linewidth=1.2)
            gradients.plot(velocity[rows], comparison.measured[rows], label=f"{value:.4g}", **look)
            ratios.plot(velocity[rows], comparison.ratios[rows], **look)
        title = "Solids flux, kg/(m² s)"
        figure.legend(loc="outside lower center", ncols=len(fluxes), title=title, frameon=False, columnspacing=1)
        gradients.set_title("Table (points) and model (curves)")
    else:
        predicted = comparison.model(velocity, flux)
        gradients.vlines(velocity, comparison.measured, predicted, color=MUTED, linewidth=0.6)
        gradients.plot(velocity, predicted, "_", color=INK)
        gradients.scatter(velocity, comparison.measured, c=flux, s=22, cmap="cividis", zorder=3)
        points = ratios.scatter(velocity, comparison.ratios, c=flux, s=22, cmap="cividis")
        figure.colorbar(points, ax=ratios, label="Solids flux, kg/(m² s)")
        gradients.set_title("Table (points) and model (dashes)")
    gradients.set(xlabel="Gas velocity (m/s)", ylabel="Pressure gradient (Pa/m)", ylim=(0, None))
    ratios.axhline(1, color=MUTED, linestyle="--", linewidth=1)
    ratios.set(xlabel="Gas velocity (m/s)", ylabel="Model ÷ table")
    ratios.set_title("Below 1, the model is low")
    return figure
