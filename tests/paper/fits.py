"""The correlations that several lessons use, in SI. Friction factors here are Darcy's."""

from math import log, log10, pi, sqrt

from scipy.optimize import brentq

from paper.units import FT, GRAVITY, SIZE


def rizk(w_s, d_p, D, rho_g):
    delta, chi = 1440 * d_p + 1.96, 1100 * d_p + 2.5
    return (w_s / (pi * D**2 / 4 * rho_g) * 10**delta * sqrt(GRAVITY * D) ** chi) ** (1 / (chi + 1))


def choking_voidage(feed, factor):
    """Where continuity meets Punwani's fit. ``feed`` is G / rho_p, and ``factor`` is 2250 D / rho_g^0.77."""
    return brentq(lambda voids: feed / (1 - voids) - sqrt(factor * (voids**-4.7 - 1)), 0.5, 0.999999)


def choking(G, rho_p, D, rho_g, U_t):
    voids = choking_voidage(G / rho_p, 2250 * D / rho_g**0.77)
    return voids * (U_t + G / (rho_p * (1 - voids)))


def hinkle_lecture(d_p, rho_p):
    return 1 - 0.0638 * d_p**0.3 * rho_p**0.5


def hinkle_handout(d_p, rho_p):
    return 1 - 0.123 * (d_p / FT) ** 0.3 * (rho_p / SIZE["lb/ft^3"]) ** 0.5


def drag_table(Re):
    return 24 / Re if Re < 1 else 18.5 * Re**-0.6 if Re < 500 else 0.44


def blasius(Re, roughness):
    return 0.3164 / Re**0.25


def churchill(Re, roughness):
    a = (2.457 * log(1 / ((7 / Re) ** 0.9 + 0.27 * roughness))) ** 16
    return 8 * ((8 / Re) ** 12 + (a + (37530 / Re) ** 16) ** -1.5) ** (1 / 12)


def colebrook(Re, roughness):
    return brentq(lambda x: x + 2 * log10(roughness / 3.7 + 2.51 * x / Re), 1, 30) ** -2


def haaland(Re, roughness):
    return (1.8 * log10((roughness / 3.7) ** 1.11 + 6.9 / Re)) ** -2
