"""The pictures and sliders of the lesson on dense phase and slurries."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from pneuteach.course.dense_phase import plug_drawings, slurry_drawings
from pneuteach.course.dense_phase.problem import SAFE_RATIOS, in_pipe
from pneuteach.course.sliders import slider_at
from pneuteach.figures.style import INK
from pneuteach.notebook.explorer import Explorer, Slider
from pneuteach.notebook.picture import Picture
from pneuteach.physics import geldart, slurry
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity

_CHART = (
    "Geldart's chart of density difference against particle size. From fine to coarse, the groups are C, A, B and D."
)
_DIAMETERS = (200, 450)  # mm
_PUMPS = {"centrifugal": "centrifugal pumps", "displacement": "a positive-displacement pump"}
_BEHAVIOUR = {
    "A": "✓ Group A holds air for long, so its plugs stay soft.",
    "B": "✗ Group B loses its air at once, yet lets too little through. Its plugs jam.",
    "C": "✗ Group C sticks together, and air only cuts channels in it.",
    "D": "✓ Group D lets air through, which pushes on every particle of a plug.",
    "A or C": "⚠ This lies in the band between groups C and A. Only a test can tell.",
}


def _picture(draw: Callable[[], Figure], alt: str) -> Callable[[Problem], Picture]:
    return lambda _: Picture(draw(), alt)


def powder(problem: Problem) -> Explorer:
    """Sliders for a powder's size and density, over Geldart's chart."""
    air = problem.calculation["rho_g"]

    def draw(figure: Figure, d_p: Quantity, rho_p: Quantity) -> str:
        figure.axes[0].plot(d_p.m_as("um"), (rho_p - air).m_as("g/cm^3"), "D", color=INK, markersize=8, clip_on=False)
        return _BEHAVIOUR[str(geldart.classify(particle_diameter=d_p, particle_density=rho_p, gas_density=air))]

    controls = [
        Slider("d_p", "Particle size", 5, 8000, 0.02, 5000, "um", log=True),
        Slider("rho_p", "Particle density", 450, 4000, 50, 2650, "kg/m^3"),
    ]
    return Explorer(
        controls, lambda: plug_drawings.geldart_figure(examples=False), draw, f"{_CHART} A marker shows the powder."
    )


def pipeline(problem: Problem) -> Explorer:
    """Sliders for the pipe and the slurry, over its velocity and the pump's pressure."""
    given = problem.calculation.values

    def draw(figure: Figure, D: Quantity, C_w: float) -> str:
        values = given | {"C_w": C_w}
        chosen = in_pipe(values, D.m_as("m"))
        slurry_drawings.draw_pipe_choice(
            figure, in_pipe(values, np.linspace(*_DIAMETERS, 126) / 1000), chosen, SAFE_RATIOS
        )
        ratio = round(chosen["ratio"], 3)
        low, high = SAFE_RATIOS
        speed = f"The slurry moves at {chosen['V_m']:.2f} m/s, or {ratio:.3f} times its deposition velocity."
        if ratio < 1:
            return f"✗ {speed} A bed forms, and the dotted pressure no longer holds."
        if ratio < low:
            verdict = "⚠ Too slow."
        elif ratio > high:
            verdict = "⚠ Needlessly fast."
        else:
            verdict = "✓"
        pump = _PUMPS[str(slurry.choose_pump.evaluate(chosen))]
        return f"{verdict} {speed} It needs {chosen['dP_pump'] / 1e5:.1f} bar, from {pump}."

    controls = [
        slider_at("D", "Pipe diameter", *_DIAMETERS, 5, round(given["D"] * 1000), "mm"),
        slider_at("C_w", "Solids' share by mass", 0.25, 0.55, 0.01, float(given["C_w"])),
    ]
    return Explorer(
        controls,
        lambda: slurry_drawings.pipe_choice_figure(_DIAMETERS),
        draw,
        "The slurry's velocity, its deposition velocity and the pump's pressure, against the pipe's diameter.",
    )


FIGURES = {
    "regimes": _picture(
        plug_drawings.regimes_figure,
        "Three level pipes. In fast air the particles fly; in slower air they form dunes; in slow air they move as "
        "plugs that fill the pipe.",
    ),
    "slice": _picture(
        plug_drawings.slice_figure,
        "A thin slice of a plug. Stress pushes on its faces and outwards on its rim. Wall friction holds it back.",
    ),
    "devices": _picture(
        plug_drawings.devices_figure,
        "Two blow tanks that feed plugs into a pipe. In one, a timed ring of air jets cuts the powder. In the other, "
        "two valves send air in turn to the tank and to the pipe.",
    ),
    "geldart": _picture(
        plug_drawings.geldart_figure, f"{_CHART} Cement, catalyst, sand and coffee beans are marked in turn."
    ),
    "system": _picture(
        slurry_drawings.system_figure,
        "A slurry system: a mill, a stirred tank, pumps, a pipeline and a thickener, from which water returns.",
    ),
    "flow curves": _picture(
        slurry_drawings.flow_curves_figure,
        "Shear stress against shear rate. The Newtonian line and the thinning and thickening curves start at the "
        "origin. The Bingham line starts at the yield stress.",
    ),
    "pumps": _picture(
        slurry_drawings.pumps_figure,
        "Three pumps: spinning vanes in a spiral casing, a piston whose seal moves with it, and a plunger that slides "
        "through a fixed seal. The last two have ball valves.",
    ),
}
EXPLORERS = {"powder": powder, "pipeline": pipeline}
