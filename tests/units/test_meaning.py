"""Gauge, standard and turning quantities keep their meaning, or say why they cannot."""

import copy
import math
import operator
import pickle

import numpy as np
import pytest

from pneuteach import InputError, Line, Q, solve
from pneuteach.calculation import Calculation
from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.physics import basics, flow
from pneuteach.physics import notation as n
from pneuteach.units import Quantity, as_text, gauge_reading, magnitude_in
from pneuteach.variable import Variable

PSI, ATM = 6894.757293168, 101325


def absolute(reading):
    return basics.absolute_pressure(ambient_pressure=Q("13 psi"), gauge_pressure=reading).m_as("psi")


def after(change, q):
    change(q)
    return q


def readings():
    return Q([1, 5, 3], "psig")


@pytest.mark.parametrize(
    ("made", "psig"),
    [
        (lambda: Q("4 psig").to("kPa").to("bar"), 4),
        (lambda: Q(Q("4 psig"), "kPa"), 4),
        (lambda: Q("4 psig").to_base_units(), 4),
        (lambda: Q("4 psig").to_root_units(), 4),
        (lambda: Q("4 psig").to("Pa").to_compact(), 4),
        (lambda: after(lambda q: q.ito("kPa"), readings()), [1, 5, 3]),
        (lambda: after(lambda q: q.ito_base_units(), readings()), [1, 5, 3]),
        (lambda: Q("0.5 barg").to("psi"), 50000 / PSI),
        (lambda: Q([20, 30], "kPa vacuum")[1], -30000 / PSI),
        (lambda: readings()[1], 5),
        (lambda: readings().to("kPa")[1:], [5, 3]),
        (lambda: readings()[readings() > Q("2 psig")], [5, 3]),
        (lambda: list(readings())[2], 3),
        (lambda: readings().tolist()[2], 3),
        (lambda: next(readings().flat), 1),
        (lambda: readings().reshape(3, 1).T[0], [1, 5, 3]),
        (lambda: max(readings()), 5),
        (lambda: readings().min(), 1),
        (lambda: readings().mean(), 3),
        (lambda: readings().copy(), [1, 5, 3]),
        (lambda: readings().clip(max=Q("4 psig")), [1, 4, 3]),
        (lambda: copy.deepcopy(readings()[1]), 5),
        (lambda: pickle.loads(pickle.dumps(readings().to("kPa")))[1], 5),
        (lambda: np.median(readings()), 3),
        (lambda: np.sort(readings()), [1, 3, 5]),
        (lambda: np.maximum(readings(), Q("2 psig")), [2, 5, 3]),
        (lambda: np.concatenate([readings(), readings()[:1]]), [1, 5, 3, 1]),
        (lambda: np.linspace(Q("1 psig"), Q("2 psig"), 3), [1, 1.5, 2]),
        (lambda: np.interp(Q("5 m"), Q([0, 10, 20], "m"), readings()), 3),
        (lambda: np.meshgrid(readings(), Q([1], "m"))[0][0], [1, 5, 3]),
        (lambda: Q([readings(), readings()])[1], [1, 5, 3]),
        (lambda: Quantity.from_list(list(readings())), [1, 5, 3]),
        (lambda: Q([Q("1 psig"), Q("1 barg")]), [1, 1e5 / PSI]),
        (lambda: Q([Q("1 psig"), Q("2 psi")], "kPa"), [1, 2]),
        (lambda: after(lambda q: q.__setitem__(0, Q("10 kPag")), readings()), [1e4 / PSI, 5, 3]),
        (lambda: after(lambda q: q.__setitem__(0, Q("2 psig")), Q([0, 1], "psi")), [2, 1]),
        (lambda: operator.iadd(Q("4 psig"), Q("1 psi")), 5),
        (lambda: operator.iadd(readings(), Q("1 psi")), [2, 6, 4]),
        (lambda: sum(readings()) / 3, 3),
        # These are plain differences.
        (lambda: Q("5 psig") - Q("1 psig"), 4),
        (lambda: np.diff(readings()), [4, -2]),
        (lambda: Q("5 psig") - Q("1 atm"), 5),
        (lambda: np.subtract(readings(), Q("1 atm")), [1, 5, 3]),
        (lambda: Q("20 psi") - Q("1 psig"), 19 - ATM / PSI),
        (lambda: Q("2 psi") * Q("1 atm") / Q("0 psig"), 2),
    ],
)
def test_a_gauge_pressure_keeps_its_reading(made, psig):
    assert absolute(made()) == pytest.approx(13 + np.array(psig))


@pytest.mark.parametrize(
    "made",
    [
        lambda: 1.1 * Q("4 psig"),
        lambda: Q("4 psig") * Q("110 %"),
        lambda: np.array([1.0, 2.0]) * Q("4 psig"),
        lambda: operator.itruediv(readings(), 2),
        lambda: operator.isub(Q("4 psig"), Q("1 psi")),
        lambda: readings().sum(),
        lambda: -Q("4 psig"),
        lambda: round(Q("4 psig")),
        lambda: after(lambda q: q.magnitude.fill(20), readings()),
    ],
)
def test_what_has_lost_its_reading_is_only_absolute(made):
    assert gauge_reading(made()) is None
    with pytest.raises(UnitError, match="gauge_pressure: .* psi for psig"):
        absolute(made())


def test_a_gauge_pressure_stays_absolute_for_a_gas_law():
    assert n.P.read(2 * readings().to("kPa")[1]) == pytest.approx(2 * (ATM + 5 * PSI))


def test_changing_an_array_leaves_the_readings_of_its_copies_alone():
    first = readings()
    converted, copied = first.to("kPa"), copy.copy(first)
    first[0] = Q("9 psig")
    first += Q("1 psi")
    assert absolute(converted) == pytest.approx([14, 18, 16])
    assert absolute(copied) == pytest.approx([14, 18, 16])


@pytest.mark.parametrize("rating", [Q("4 psig").to("kPa"), Q([4], "psig"), Q([1, 4], "psi vacuum").min()])
def test_a_blower_is_rated_by_the_reading(rating):
    line = Line.example("hdpe").with_changes({"blower.max_pressure_rise": rating})
    assert line.blower.max_pressure_rise.m_as("psi") == pytest.approx(4)
    assert not solve(line).passes  # the published line needs 4.44 psi


def test_a_pressure_variable_declares_what_it_counts_from():
    def read(*units, **role):
        return Variable("p", "p", "p", "pressure", *units, **role).read(Q("1 barg"))

    assert read("bar", role="absolute pressure") == read("bar", "psia") == pytest.approx(ATM + 1e5)
    assert read("bar", role="pressure difference") == pytest.approx(1e5)
    with pytest.raises(UnitError, match='role="absolute pressure"'):
        read("bar")
    with pytest.warns(ReadingWarning, match="taken as a difference"):
        assert read("bar", "psi") == pytest.approx(1e5)
    assert n.dP.like("p", "p", "p", "pressure", us_unit="psia").is_absolute_pressure


def actual(standard_flow, P_std="1 atm", T_std="0 degC"):
    state = {"pressure": "1 atm", "temperature": "0 degC", "standard_pressure": P_std, "standard_temperature": T_std}
    return basics.actual_flow(standard_flow=standard_flow, **state).m_as("m^3/h")


@pytest.mark.parametrize("stated", [("1 atm", "0 degC"), ("14.7 psia", "68 degF"), ("1 bar", "15 degC")])
@pytest.mark.parametrize(
    ("given", "at_0_degC"),
    [
        ("800 Nm3/h", 800),
        (Q("800 Sm3/h"), 800 * 273.15 / 288.15),
        (Q("100 NL/min"), 6),
        (2 * Q("400 Nm3/h"), 800),
        (Q("800 Nm3/h").to("SCFM"), 800),
        (Q("800 Nm3/h").to_base_units(), 800),
        (copy.copy(Q([1, 800], "Nm3/h").to("m^3/h")[1]), 800),
        (np.max(Q([1, 800], "Nm3/h").to("m^3/h")), 800),
    ],
)
def test_a_metric_standard_flow_is_one_amount_of_gas_at_any_stated_standard(given, at_0_degC, stated):
    assert actual(given, *stated) == pytest.approx(at_0_degC)


def test_a_plain_flow_and_scfm_are_at_the_stated_standard():
    assert actual("800 m^3/h") == pytest.approx(800)
    assert actual("100 SCFM", T_std="60 degF") == pytest.approx(6000 * 0.3048**3 * 491.67 / 519.67)
    with pytest.raises(UnitError, match="plain volume"):
        actual("100 SCFM")


def test_a_velocity_at_68_degF_does_not_depend_on_the_stated_pressure():
    V = flow.velocity_at_pressure(
        standard_flow="3600 Nm3/h", pipe_area="1 m^2", standard_pressure="1 bar", pressure="1 atm"
    )
    assert V.m_as("m/s") == pytest.approx(293.15 / 273.15)


def test_the_density_of_air_tells_its_standard_state():
    def rate(density):
        return flow.gas_rate(standard_density=Q(density, "kg/m^3"), standard_flow="800 Nm3/h").m_as("kg/h")

    assert rate(1.293) == pytest.approx(800 * 1.293)
    assert rate(1.205) == pytest.approx(800 * 1.293, rel=1e-3)
    with pytest.warns(ReadingWarning, match="at 20 °C"):
        rate(1.25)


def test_a_calculation_refuses_a_flow_at_another_standard():
    calculation = Calculation()
    for variable, value in ((n.Q_std, "800 Nm3/h"), (n.P_std, "1 atm"), (basics.T_std, "0 degC")):
        calculation.give(variable, value)
    calculation.give(n.P, "1 atm")
    calculation.give(n.T, "0 degC")
    with pytest.raises(InputError, match="plain volume"):
        calculation.step("Q_act", basics.actual_flow)


@pytest.mark.parametrize(
    ("turning", "unit", "number"),
    [
        (Q("20 rpm") * Q("10 L"), "L/min", 200),
        (Q("20 rev/min") * Q("10 L/rev"), "L/min", 200),
        (Q("2 rps") * Q("10 L") * Q("500 kg/m^3"), "kg/s", 10),
        ((Q("20 rpm") * Q("10 L")).to_base_units(), "L/min", 200),
        (Q([20], "rpm") * Q("10 L") + Q("1 L/min"), "L/min", 201),
        (Q("200 L/min") / Q("20 rpm"), "L", 10),
        (Q("200 L/min") / Q("10 L/rev"), "rpm", 20),
        (1 / Q("20 rpm"), "s", 3),
        (Q("60 rpm"), "Hz", 1),
        (Q("60 rpm"), "1/min", 60),
        (Q("60 rpm"), "rad/s", math.tau),
        (Q("60 rpm").to_base_units(), "Hz", 1),
        (Q("1 Hz"), "rpm", 60),
        (Q("2 Hz"), "rad/s", 2 * math.tau),
        (Q("1 Hz"), "1/min", 60),
        (Q("60 rpm").to("rad/s") * Q("1 m"), "m/s", math.tau),
        (Q("0.25 rev"), "deg", 90),
    ],
)
def test_a_turn_is_a_count_or_an_angle(turning, unit, number):
    assert turning.m_as(unit) == pytest.approx(number)
    assert magnitude_in(turning, unit) == pytest.approx(number)
    assert Q(as_text(turning)).m_as(unit) == pytest.approx(number)


def test_a_turn_in_doubt_is_never_silent():
    for convert in (Quantity.m_as, magnitude_in, magnitude_in):
        with pytest.warns(ReadingWarning, match="angle of 2π"):
            assert convert(Q("60 rpm") * Q("1 m"), "m/s") == pytest.approx(math.tau)
        with pytest.raises(UnitError, match=r"Q\('1 rev'\)"):
            convert(Q("200 L/min") / Q("10 L"), "rpm")


def test_turning_quantities_compare_as_they_convert():
    assert Q("60 rpm") == Q("1 Hz") == Q("60 rpm")
    assert Q("59 rpm") < Q("1 Hz") < Q("61 rpm") < Q("7 rad/s") < Q("2 Hz")
    assert Q("199 L/min") < Q("20 rpm") * Q("10 L") < Q("201 L/min")


@pytest.mark.parametrize("unit", ["degF", "degC", "K", "SCFM", "psig", "m"])
@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "pow", "floordiv", "mod"])
@pytest.mark.parametrize("other", [2, 0.5, Q("2 bar"), Q("9 delta_degF"), Q("50 degF"), Q("1 ft")])
def test_an_array_changed_in_place_is_what_the_plain_operator_gives(unit, name, other):
    def outcome(operation):
        try:
            return str(operation(Q([68.0, 70.0], unit), other))
        except (TypeError, UnitError) as error:  # pint's own errors are TypeErrors
            return str(error)

    assert outcome(getattr(operator, f"i{name}")) == outcome(getattr(operator, name))


def test_parts_of_an_array_of_temperatures_can_be_changed():
    T = same = Q([68.0, 70.0, 72.0], "degF")
    T[:1] *= 2
    T[1] = Q("300 K")
    assert T.m_as("degR") == pytest.approx([2 * 527.67, 540, 531.67])
    T /= 2
    assert same.m_as("degR") == pytest.approx([527.67, 270, 265.835])


def test_numpy_follows_the_operators_on_temperatures():
    T = Q([68.0, 70.0], "degF")
    assert np.subtract(T, T[0]).m_as("K") == pytest.approx([0, 2 / 1.8])
    assert (T @ np.ones(2)).m_as("degR") == pytest.approx(527.67 + 529.67)
    assert (np.array([68.0]) * T.units).m_as("K") == pytest.approx(293.15)
