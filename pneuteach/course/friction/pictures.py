"""The pictures and sliders of wall friction."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from pneuteach.course.friction import drawings
from pneuteach.course.sliders import slider_at
from pneuteach.figures.route import describe_route, draw_route
from pneuteach.line import Line
from pneuteach.methods.properties import si
from pneuteach.notebook.explorer import Explorer
from pneuteach.notebook.picture import Picture
from pneuteach.physics import drag, flow, momentum, saltation
from pneuteach.physics.notation import g
from pneuteach.tutor.problem import Problem
from pneuteach.units import Q, Quantity

_PLUG = "A plug of gas of length L moves along a pipe of diameter D. The wall's stress acts backward all round it."
_GRAINS = (
    "In a riser a grain seldom meets the wall, since its weight acts along the pipe. In a level pipe it bounces along "
    "the floor, and drag makes up what the wall takes."
)
_CONSTANTS = (
    "Hinkle's velocity ratio falls as particles grow. The lecture's curve lies below the handout's, and passes below "
    "zero for coarse lumps."
)
_GRADIENTS = "The drop per metre against gas velocity, in a level pipe and in a riser, stacked by cause."


def route(problem: Problem) -> Picture:
    """A level pipe and a riser, with this student's length and bore."""
    given = problem.calculation
    level, riser = ({"kind": kind, "length": given["L"]} for kind in ("horizontal", "vertical"))
    line = Line.example("sand").with_changes({"route": [level, {"kind": "bend"}, riser], "pipe.diameter": given["D"]})
    return Picture(draw_route(line, {}), describe_route(line))


def _weight_in_riser(values: dict[str, Any], given: dict[str, Any]) -> np.ndarray:
    """Per unit volume. The sliders reach flow that is too crowded for the lesson's V − U_t."""
    falls_faster = drag.terminal_velocity.evaluate(values) / drag.terminal_velocity.evaluate(given)
    state = values | {"U_t": given["U_t"] * falls_faster, "G": values["flux"]}
    state["V_p"] = momentum.riser_particle_velocity.evaluate(state)
    state["epsilon"] = flow.voidage.evaluate(state)
    return flow.mixture_density.evaluate(state) * g.constant


def gradients(problem: Problem) -> Explorer:
    """Sliders for the flow, over the drop per metre in each pipe."""
    given = problem.calculation

    def draw(figure: Figure, V: Quantity, **settings: Quantity) -> str:
        values = given.run(V=Q(drawings.VELOCITIES, "m/s"), **settings).values
        gas = {"gas friction": values["F_gas"]}
        pipes = [
            gas | {"solids friction": values["F_pw_h"]},
            gas | {"solids friction": values["F_pw_v"], "lift": _weight_in_riser(values, given.values)},
        ]
        limit = saltation.rizk.evaluate(values)
        level, riser = drawings.draw_gradients(figure, pipes, si(V), limit)
        caption = f"The level pipe loses {level:.0f} Pa/m and the riser {riser:.0f} Pa/m."
        if si(V) < limit:
            caption += "\n⚠ This is below the saltation velocity: the salt settles, and Hinkle's law does not hold."
        return caption

    controls = [
        slider_at("V", "Air velocity", 10, 40, 1, given["V"].m_as("m/s"), "m/s"),
        slider_at("w_s", "Solids rate", 0.5, 8, 0.1, given["w_s"].m_as("t/h"), "t/h"),
        slider_at("d_p", "Grain size", 100, 2000, 50, given["d_p"].m_as("um"), "um"),
        slider_at("D", "Pipe diameter", 70, 200, 10, given["D"].m_as("mm"), "mm"),
        slider_at("C_H", "Hinkle's constant", 0.03, 0.08, 0.0002, given.values["C_H"]),
    ]
    return Explorer(controls, drawings.gradients_figure, draw, _GRADIENTS)


FIGURES = {
    "route": route,
    "plug": lambda _: Picture(drawings.draw_plug(), _PLUG),
    "grains": lambda _: Picture(drawings.draw_grains(), _GRAINS),
    "constants": lambda problem: Picture(drawings.draw_constants(problem.calculation.values["rho_p"]), _CONSTANTS),
}
EXPLORERS = {"gradients": gradients}
