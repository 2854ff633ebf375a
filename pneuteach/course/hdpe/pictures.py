"""The pictures and sliders of the HDPE example."""

import math

from pneuteach.course.sliders import slider_at
from pneuteach.notebook.explorer import Explorer
from pneuteach.notebook.line_pictures import known, line_explorer, line_of, profile, route
from pneuteach.tutor.problem import Problem
from pneuteach.units import Quantity


def design(problem: Problem) -> Explorer:
    """Sliders for the duty, the air, the pipe and the blower, over the line's profile and verdict."""
    line = line_of(problem)
    solids = line.solids
    size = known(solids.particle_diameter).m_as("mm")

    def changes(w_s: Quantity, Q_std: Quantity, D: Quantity, d_p: Quantity, rating: Quantity) -> dict[str, Quantity]:
        # Pellets fall in Newton's range, where the terminal velocity goes with the root of the size.
        falling = known(solids.terminal_velocity) * math.sqrt(d_p.m_as("mm") / size)
        particles = {"solids.rate": w_s, "solids.particle_diameter": d_p, "solids.terminal_velocity": falling}
        return particles | {"gas.flow": Q_std, "pipe.diameter": D, "blower.max_pressure_rise": rating}

    controls = [
        slider_at("w_s", "Solids rate", 5000, 70000, 1000, solids.rate.m_as("lb/h"), "lb/h"),
        slider_at("Q_std", "Air flow", 600, 6000, 25, known(line.gas.flow).magnitude, "SCFM"),
        slider_at("D", "Pipe diameter", 4, 12, 0.5, line.pipe.diameter.m_as("in"), "in"),
        slider_at("d_p", "Particle size", 1, 6, 0.5, size, "mm"),
        slider_at("rating", "Blower rating", 2, 10, 0.25, known(line.blower.max_pressure_rise).m_as("psi"), "psi"),
    ]
    return line_explorer(line, controls, changes)


FIGURES = {"route": route, "profile": profile}
EXPLORERS = {"design": design}
