"""The computed parts of the state diagrams."""

import math

import fluids
import numpy as np
import pytest

from pneuteach.course.choking.drawings import riser_curve
from pneuteach.course.saltation.drawings import draw_horizontal_state
from pneuteach.course.state_diagram import state_figure

AIR = {"rho_g": 1.2, "eta": 1.82e-5}


def darcy(velocity, bore):
    return fluids.Churchill_1977(1.2 * velocity * bore / 1.82e-5, 4.6e-5 / bore)


def test_level_curve_starts_at_saltation_and_has_the_handouts_friction():
    axes = state_figure(40, 250).axes[0]
    draw_horizontal_state(axes, AIR | {"D": 0.15, "d_p": 0.003, "rho_p": 950.0}, [2.0])
    velocity, gradient = axes.lines[0].get_data()
    assert velocity[0] == pytest.approx(fluids.Rizk(2.0, 0.003, 1.2, 0.15))
    loading = 2 / (1.2 * 40 * math.pi * 0.15**2 / 4)
    particle_froude = 4 * 948.8 / (3 * 0.44 * 1.2)
    solids = 0.082 * loading**0.7 * (1600 / (9.80665 * 0.15)) ** -0.86 * particle_froude**0.25 * 50**0.1
    assert gradient[-1] == pytest.approx((darcy(40, 0.15) + solids) / 0.15 * 1.2 * 1600 / 2)


def test_riser_curve_starts_at_choking_and_adds_weight_to_friction():
    velocity, gradient = riser_curve(AIR | {"G": 52.32, "rho_p": 2500.0, "D": 0.078, "U_t": 0.52})
    assert velocity[0] == pytest.approx(2.981, abs=1e-3)
    assert 0 < gradient.argmin() < len(gradient) - 1
    for speed, found in zip(velocity[::30], gradient[::30], strict=True):
        solids = min(np.roots([0.52, speed - 0.52 + 52.32 / 2500, -52.32 / 2500]), key=abs)
        weight = 9.80665 * (2500 * solids + 1.2 * (1 - solids))
        walls = darcy(speed, 0.078) / 0.078 * 0.6 * speed**2 + 0.057 * 52.32 * math.sqrt(9.80665 / 0.078)
        assert found == pytest.approx(weight + walls)
