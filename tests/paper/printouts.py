"""The long sums that the lessons leave to the computer, and the student reads off the screen.

Each takes ``x``, the exact givens in SI: the computer does not share the student's rounding.
"""

from functools import cache
from math import ceil, log, pi, sqrt
from types import SimpleNamespace

from scipy.optimize import brentq

from paper.fits import blasius, churchill, drag_table, hinkle_handout, hinkle_lecture, rizk
from paper.units import FT
from paper.units import GRAVITY as g

STOCK_BORES = (0.032, 0.040, 0.050, 0.063, 0.078, 0.090)


def momentum_balance(x, D, V, rho_g, f, phi):
    G, V_p = x.w_s / (pi * D**2 / 4), phi * V
    voids = 1 - G / (x.rho_p * V_p)
    slip = V / voids - V_p
    gas = 2 * f * rho_g * V**2 / D
    solids = 0.75 * (1 - voids) * drag_table(rho_g * slip * x.d_p / x.eta) * rho_g * slip**2 / x.d_p
    held = 0
    for _ in range(5):  # the computer takes the riser's slip from the air between the grains
        held = G / (V / (1 - held / x.rho_p) - x.U_t)
    riser = gas + 0.057 * G * sqrt(g / D) + (held + (1 - held / x.rho_p) * rho_g) * g
    start = rho_g * V**2 / (2 * voids) + G * V_p / 2
    return (gas + solids) * x.L_h + riser * (x.L_v + 7.5 * x.N_bends) + start


def sand_drop(x, D, V):
    return momentum_balance(x, D, V, x.rho_g, x.f, hinkle_lecture(x.d_p, x.rho_p))


def smallest_bore(x):
    return min(D for D in STOCK_BORES if sand_drop(x, D, x.margin * rizk(x.w_s, x.d_p, D, x.rho_g)) <= x.dP_rating)


def cut(length, longest):
    count = ceil(length / longest - 1e-9)
    return [length / count] * count


def vacuum_line(x, K=None, fine=False):
    """Lesson 8's march: the drop, its two frictions, and the air's velocity at each end of the first bend."""
    K = x.K if K is None else K
    A = pi * x.D**2 / 4
    G, mu, bend = x.w_s / A, x.w_s / (x.rho_0 * x.V_0 * A), max(40 * x.D, 20 * FT)
    route = [("pipe", x.L_run), ("bend", bend), ("riser", x.H), ("bend", bend)]
    route += [("pipe", x.L_upper), ("bend", bend), ("pipe", 10 * FT)]
    P, V_p, gas_total, velocities = x.P_0, 0, 0, []
    for kind, length in route:
        for L in cut(length, 0.5 * FT if fine else length if kind == "bend" else x.L):
            rho, V = x.rho_0 * P / x.P_0, x.V_0 * x.P_0 / P
            gas = 4 * x.f * L / x.D * rho * V**2 / 2
            lift = (rho + G / (x.phi * V)) * g * L if kind == "riser" else 0
            P -= gas * (1 + K * mu) + G * (x.phi * V - V_p) + lift
            V_p, gas_total = x.phi * V, gas_total + gas
        velocities.append(x.V_0 * x.P_0 / P)
    drop = x.P_0 - P + x.dP_collector
    return SimpleNamespace(
        drop=drop, gas=gas_total, solids=K * mu * gas_total, V_run=velocities[0], V_foot=velocities[1]
    )


def fitted_multiplier(x):
    return brentq(lambda K: vacuum_line(x, K).drop - x.dP_test, 0, x.K)


def air_lift(x, published):
    return _shoot(tuple(vars(x).items()), published)


@cache
def _shoot(givens, published, steps=200):
    x = SimpleNamespace(**dict(givens))
    A = pi * x.D**2 / 4

    def air(P):
        rho = x.rho_out * P / x.P_out
        return rho, x.w_g / (rho * A)

    def slopes(s, state):
        V_p, P = state[:2]
        rho, V = air(P)
        Re = rho * abs(V - V_p) * x.d_p / x.eta
        drag = 0.75 * (24 / Re + 4 / sqrt(Re) + 0.4) * rho * abs(V - V_p) * (V - V_p) / (x.rho_p * x.d_p)
        c, impacts, wall = x.w_s / (A * V_p), x.k_i * V_p**2 / x.D, 2 * x.f * rho * V**2 / x.D
        weight, inertia = (c * g, 3) if published else (rho * g, 1)
        dP = -(c * drag + wall + weight) / (1 - inertia * rho * V**2 / P)
        # The height is H s^3, which crowds the steps at the foot, where everything changes fastest.
        return [3 * x.H * s**2 * slope for slope in ((drag - impacts - g) / V_p, dP, 1 / V_p, c * impacts + wall)]

    def climb(P_in):
        state, h = [x.Vp_in, P_in, 0, 0], 1 / steps
        for i in range(steps):
            k = [slopes(i * h, state)]
            for part in (0.5, 0.5, 1):
                k.append(slopes((i + part) * h, [y + part * h * dy for y, dy in zip(state, k[-1], strict=True)]))
            state = [y + h * (a + 2 * b + 2 * c + d) / 6 for y, a, b, c, d in zip(state, *k, strict=True)]
        return state

    P_in = brentq(lambda P: climb(P)[1] - x.P_out, 1.15 * x.P_out, 2 * x.P_out, xtol=0.01)
    Vp_top, _, stay, friction = climb(P_in)
    (rho_foot, V_foot), (rho_top, V_top) = air(P_in), air(x.P_out)
    rest = friction + (rho_foot + rho_top) / 2 * g * x.H
    return SimpleNamespace(P_in=P_in, Vp_top=Vp_top, stay=stay, V_foot=V_foot, V_top=V_top, rest=rest)


def settled_drop(x):
    """Lesson 10's pass for the plant, repeated until it no longer moves."""
    D, L, mu, drop = x.D_plant, x.L_plant, x.w_s_plant / x.w_g_plant, x.dP_guess
    for _ in range(30):
        expansion = sqrt(1 + drop / x.P_0)
        rho = x.rho_0 * expansion
        V = x.w_g_plant / (rho * pi * D**2 / 4)
        Fr = V**2 / (g * D)
        total = x.a * Fr**x.b + blasius(rho * V * D / x.eta, 0) / mu + 2 * x.H_plant / (x.phi * Fr * L)
        total += (x.B_sum_plant * (1 + mu) + (1 + 2 * mu * x.phi) * expansion) / mu * D / L
        drop = total * mu * L / D * rho * V**2 / 2
    return drop


def _pellet_line(x, D):
    """The capstone's area, loading, Reynolds number, and its air's density and velocity at a pressure."""
    A, w_g = pi * D**2 / 4, x.rho_std * x.Q_std
    return A, x.w_s / w_g, w_g * D / (A * x.eta), lambda P: (x.rho_std * P / x.P_a, x.Q_std / A * x.P_a / P)


def _from_the_exit(x):
    # Only the drawing splits the level pipe. Its first leg is 90 to 120 ft, and its last a multiple of 25 ft.
    (first,) = [feet * FT for feet in (90, 100, 110, 120) if (round(x.L_h / FT) - feet) % 25 == 0]
    return [("pipe", x.L_h - first), ("bend", 0), ("riser", x.L_v), ("bend", 0), ("pipe", first)]


def by_balance(x, hinkle):
    A, _, Re, _ = _pellet_line(x, x.D)
    f = churchill(Re, x.k / x.D) / 4
    return momentum_balance(x, x.D, x.Q_std / A, x.rho_std, f, hinkle(x.d_p, x.rho_p)) + x.dP_cyclone


def by_segments(x, widening=1):
    D = widening * x.D
    A, mu, Re, air = _pellet_line(x, D)
    phi, P, gas, solids = hinkle_handout(x.d_p, x.rho_p), x.P_a + x.dP_cyclone, 0, 0
    for kind, L in _from_the_exit(x):
        rho, V = air(P)
        q = rho * V**2 / 2
        factor = 0.082 * mu**-0.3 * (V**2 / (g * D)) ** -0.86 * (x.U_t**2 / (g * x.d_p)) ** 0.25 * (D / x.d_p) ** 0.1
        on_gas, on_solids = churchill(Re, x.k / D) * L / D * q, factor * mu * L / D * q
        P, gas, solids = P + on_gas + on_solids, gas + on_gas, solids + on_solids
        if kind == "bend":
            P += 0.5 * (1 + mu) * q
        if kind == "riser":
            held = x.w_s / (A * phi * V)
            P += (held + (1 - held / x.rho_p) * rho) * g * L
    rho, V = air(P)
    return SimpleNamespace(drop=P + (1 + 2 * mu * phi) * rho * V**2 / 2 - x.P_a, gas=gas, solids=solids, mu=mu)


def by_zenz(x, phi=0.8):
    A, mu, Re, air = _pellet_line(x, x.D)
    f, G = 0.331 / log(x.k / (3.7 * x.D) + (7 / Re) ** 0.9) ** 2, x.w_s / A
    P = x.P_a + x.dP_cyclone
    for kind, length in _from_the_exit(x):
        for L in [max(40 * x.D, 20 * FT)] if kind == "bend" else cut(length, 10 * FT):
            rho, V = air(P)
            lift = (rho + G / (phi * V)) * g * L if kind == "riser" else 0
            before_acceleration = P + 4 * f * L / x.D * rho * V**2 / 2 * (1 + x.K * mu) + lift
            # The pellets' gain depends on the inlet's pressure, which is what is being sought.
            for _ in range(8):
                P = before_acceleration + G * phi * (V - air(P)[1])
    return before_acceleration + G * phi * V - x.P_a
