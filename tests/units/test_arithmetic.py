import math
import operator
import pickle

import numpy as np
import pint
import pytest
import sympy

from pneuteach.errors import UnitError
from pneuteach.units import Q, is_standard_flow, ureg

U, g, D, d_p = Q("100 ft/s"), Q("9.81 m/s^2"), Q("6 in"), Q("4 mm")
rho, mu, P, T, R = Q("1.2 kg/m^3"), Q("0.018 cP"), Q("101325 Pa"), Q("68 F"), Q("287 J/(kg K)")
FROUDE = 30.48**2 / (9.81 * 0.1524)


def test_a_fractional_power_of_a_ratio_is_a_plain_number():
    power = (U**2 / (g * D)) ** -0.86
    assert power.magnitude == pytest.approx(FROUDE**-0.86)
    assert (P + power * rho * U**2).m_as("Pa") == pytest.approx(101325 + FROUDE**-0.86 * 1.2 * 30.48**2)


def test_rounding_in_exponents_stops_no_arithmetic():
    U_t = (g * d_p**1.6 * rho / (rho**0.4 * mu**0.6)) ** (1 / 1.4)
    in_si = (9.81 * 0.004**1.6 * 1.2**0.6 / 1.8e-5**0.6) ** (1 / 1.4)
    assert (U - U_t).m_as("m/s") == pytest.approx(30.48 - in_si)
    assert float(U_t / U) == pytest.approx(in_si / 30.48)
    assert U_t.to(U.units) < U


def test_functions_see_the_whole_ratio():
    assert math.sqrt(U**2 / (g * D)) == pytest.approx(FROUDE**0.5)
    assert float(np.log(D / d_p)) == pytest.approx(math.log(38.1))
    assert np.sqrt(g * D).m_as("m/s") == pytest.approx(math.sqrt(9.81 * 0.1524))


@pytest.mark.parametrize("T", [Q("68 F"), Q("20 C"), 68 * ureg.degF, ureg.Quantity(20, "degC"), Q([68], "degF")])
def test_a_temperature_is_absolute_in_any_product(T):
    assert (P / (R * T)).m_as("kg/m^3") == pytest.approx(101325 / (287 * 293.15))
    assert np.sqrt(1.4 * T * R).m_as("m/s") == pytest.approx(math.sqrt(1.4 * 287 * 293.15))
    assert (np.float64(2) * T).m_as("K") == pytest.approx(586.3)
    assert (np.array([2.0]) * T).m_as("K") == pytest.approx(586.3)
    assert (T / 2).m_as("K") == pytest.approx(146.575)
    assert np.sqrt(T).m_as("K^0.5") == pytest.approx(293.15**0.5)


def test_a_standard_flow_gives_a_velocity_and_is_actual_once_corrected():
    flow = Q("1200 SCFM")
    assert (flow / Q("0.2 ft^2")).m_as("ft/s") == pytest.approx(100)
    assert is_standard_flow(2 * flow)
    for actual in (flow * P / (2 * P), P / (2 * P) * flow):
        assert str(actual) == "600 ft³/min"
        assert not is_standard_flow(actual)


@pytest.mark.parametrize(
    ("slip", "mend"),
    [
        (lambda: Q("14.7 lb/in2").to("psi"), r"mass \(lb\) in place of a force"),
        (lambda: Q("1 lbf") + Q("1 lb"), r"mass \(lb\) in place of a force"),
        (lambda: U.to(P.units), "a velocity, but a pressure"),
        (lambda: U.to(""), "a velocity, but a pure number"),
        (lambda: U > P, "a velocity and the other is a pressure"),
        (lambda: U > 3, "has no unit"),
        (lambda: 1 - 0.123 * d_p**0.3 * rho**0.5, "empirical fit"),
        (lambda: 10 ** (1.44 * d_p), "exponent must be a pure number"),
        (lambda: (g**0.714 * d_p**1.14 * (rho / mu) ** 0.429).to("m/s"), "as fractions"),
        (lambda: math.sqrt(g * D), "np.sqrt"),
        (lambda: sympy.pi * D**2, "np.pi"),
        (lambda: T + Q("460 R"), "do not start at zero"),
        (lambda: (T - Q("32 F")).to("degC"), "difference of temperature"),
    ],
)
def test_a_slip_names_its_mend(slip, mend):
    with pytest.raises(UnitError, match=mend):
        slip()


def test_a_mismatch_is_also_pints_error():
    with pytest.raises(pint.DimensionalityError) as caught:
        U + P
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert not U.is_compatible_with(P)
    assert U != P


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv, pow, operator.lt])
def test_arithmetic_with_a_blank_says_so(operation):
    for terms in ((U, ...), (..., U)):
        with pytest.raises(UnitError, match="still a blank"):
            operation(*terms)


def test_rounding_in_exponents_keeps_the_zero_of_a_temperature_scale():
    nearly_kelvin = Q("300 K") ** 0.3 * Q("300 K") ** 0.7000001
    assert nearly_kelvin.to("degC").magnitude == pytest.approx(26.85, abs=1e-3)
    assert T.to(nearly_kelvin.units).magnitude == pytest.approx(293.15)


def test_an_operator_in_place_follows_the_same_rules():
    doubled = Q("68 F")
    doubled *= 2
    assert doubled.m_as("K") == pytest.approx(586.3)
    with pytest.raises(UnitError, match="a temperature and the other is a pressure"):
        doubled += P


def test_converting_in_place_leaves_the_callers_array_alone():
    numbers = np.array([1.0, 2.0])
    lengths = Q(numbers, "ft")
    lengths.ito("inches")
    assert lengths.magnitude == pytest.approx([12, 24])
    assert list(numbers) == [1, 2]
