import copy
import pickle
import random

import pint
import pytest

from pneuteach.errors import UnitError
from pneuteach.units import Q, Quantity, as_text, gauge_reading, magnitude_in, readings, si_unit, ureg
from pneuteach.units.vocabulary import symbols


@pytest.fixture(scope="module")
def own():
    """The registry that a student makes by following pint's tutorial."""
    return pint.UnitRegistry()


@pytest.mark.parametrize(
    "text",
    [
        "14.88 psi",
        "5 psig",
        "68 degF",
        "1375 SCFM",
        "100 Nm3/h",
        "1.85e-05 kg/(m*s)",
        "30000 lb/h",
        "5 inH2O",
        "0.5",
        "2 kg/mH2O",
        "2 W/cmHg",
        "2 N*m^3/h",
        "2 kg/cm^2",
    ],
)
def test_stored_text_is_frozen(text):
    assert as_text(Q(text)) == text


def test_any_product_of_our_symbols_reads_back_in_one_way():
    generator = random.Random(1)
    names = [name for name in symbols() if name not in ("degree_Celsius", "degree_Fahrenheit")]
    for _ in range(1500):
        powers = {name: generator.choice([1, 1, -1, -1, 2, 3, -3]) for name in generator.sample(names, 3)}
        powers = dict(list(powers.items())[: generator.randint(1, 3)])
        stored = Quantity(generator.choice([1.729, 1729.0, 3.0, -2e-7]), ureg.UnitsContainer(powers))
        (read,) = readings(as_text(stored))
        assert (read.magnitude, read.units) == (stored.magnitude, stored.units), as_text(stored)


@pytest.mark.parametrize(
    ("unit", "value", "si"),
    [("degF", 257.0389, "K"), ("ton/h", 0.755987, "kg/s"), ("kg/ms", 3000, "kg/s"), ("cp", 7.09765e-4, "m^3"),
     ("nm**3/s", 3e-27, "m^3/s"), ("furlong", 603.504, "m"), ("delta_degF", 1.666667, "K"), ("m/mm", 3000, "")],
)  # fmt: skip
def test_a_quantity_of_another_registry_keeps_that_registrys_meaning(own, unit, value, si):
    theirs = own.Quantity(3, unit)
    for q in (theirs, Q(theirs), Q(as_text(theirs))):
        assert magnitude_in(q, si) == pytest.approx(value, rel=1e-5, abs=0)


def test_a_unit_that_the_student_defined_keeps_their_definition():
    registry = pint.UnitRegistry()
    registry.define("standard_cubic_foot = 2 * m**3")
    assert Q(as_text(3 * registry.standard_cubic_foot)).m_as("m^3") == pytest.approx(6)


def test_rounding_left_in_exponents_is_dropped(own):
    for make in (Q, own.Quantity):
        g, d, rho, mu = make(9.81, "m/s^2"), make(0.2, "mm"), make(1.2, "kg/m^3"), make(0.018, "cP")
        U_t = (g * d**1.6 * make(2500, "kg/m^3") / (rho**0.4 * mu**0.6)) ** (1 / 1.4)
        in_si = (9.81 * 2e-4**1.6 * 2500 / (1.2**0.4 * 1.8e-5**0.6)) ** (1 / 1.4)
        assert Q(as_text(U_t)).m_as("m/s") == pytest.approx(in_si)
        assert si_unit(as_text(U_t).split()[1]) == "m/s"


@pytest.mark.parametrize(("value", "mend"), [([1, 2], "single value"), (float("nan"), "division by zero")])
def test_only_one_finite_value_can_be_stored(value, mend):
    with pytest.raises(UnitError, match=mend):
        as_text(Q(value, "m"))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda q: pickle.loads(pickle.dumps(q))])
def test_a_copy_is_still_ours_and_still_gauge(duplicate):
    twin = duplicate(Q("5 psig"))
    assert gauge_reading(twin) + Q("1 psi") == Q("6 psi")


def test_a_quantity_of_pints_default_registry_keeps_its_meaning_when_the_default_changes():
    registry, default = pint.UnitRegistry(), pint.get_application_registry().get()
    registry.define("sack = 25 * kg")
    pint.set_application_registry(registry)
    try:
        sacks = pint.Quantity(2, "sack")
    finally:
        pint.set_application_registry(default)
    assert magnitude_in(sacks, "kg") == pytest.approx(50)
