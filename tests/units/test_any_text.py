"""Seeded property tests of the reader: no traceback, no hang, and no silent change of value."""

import contextlib
import math
import time

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from pneuteach.errors import InputError
from pneuteach.tutor.answers import read_number, readable
from pneuteach.units import Q, Quantity, as_text, magnitude_in, readings, unit_latex, ureg
from pneuteach.units.vocabulary import ABBREVIATIONS, symbols, write_unit
from pneuteach.variable import Variable

pytestmark = pytest.mark.timeout(120)
seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=200, suppress_health_check=[*HealthCheck]
)

AMBIENT = Q("90 kPa")
VARIABLES = [
    Variable("P", "P", "P", "pressure", "psia", role="absolute pressure"),
    Variable("T", "T", "T", "temperature", "degF", role="absolute temperature"),
    *(Variable("x", "x", "x", "value", unit) for unit in ("", "%", "deg", "kPa", "ft/s", "kg/h")),
]
SIGNS = r"""
0 1 2 3 10 729 000 1e308 1e-320 999 ٣ . , ' " - + / * ** ^ ( ) [ ] { } $ % ° ² ⁻ ½ µ × · ≈ = ~ _ e x k
g a vac abs per sq cubic of water thousand approx psig ata kg/cm2 lb/in2 delta \frac \mathrm \times \, \
"""
PIECES = [*SIGNS.split(), "\xa0", *[" "] * 12]
pieces = st.sampled_from(PIECES) | st.sampled_from([*symbols().values(), *ABBREVIATIONS])
jumbles = st.lists(pieces, max_size=7).map("".join)
texts = st.text(max_size=30) | jumbles | st.builds("{} {}".format, st.floats(), jumbles)

numbers = st.builds(lambda digits, power: float(f"{digits}e{power}"), st.integers(-99999, 99999), st.integers(-12, 9))
factors = [name for name in symbols() if name not in ("degree_Celsius", "degree_Fahrenheit")]
units = st.dictionaries(st.sampled_from(factors), st.sampled_from([1, 1, -1, 2, -2, 3]), max_size=3)

# Each spelling with its SI unit and its size in that unit, by definition.
PSI = 0.45359237 * 9.80665 / 0.0254**2
SPELLINGS = [
    ("psi", "Pa", PSI), ("lb/in²", "Pa", PSI), ("Kg/cm2", "Pa", 98066.5), ("mmWC", "Pa", 9.80665), ("KPA", "Pa", 1e3),
    ("kmph", "m/s", 1 / 3.6), ("ft./sec", "m/s", 0.3048), ("MT/hr", "kg/s", 1 / 3.6), ("gm/cc", "kg/m^3", 1e3),
    ("in.²", "m^2", 0.0254**2), ("mPa s", "Pa*s", 1e-3), ("%", "", 0.01), ("", "", 1),
]  # fmt: skip
NUMERALS = [
    repr,
    lambda x: f"{x:.4E}".replace("E", " E"),
    lambda x: f"{x:,.12f}",
    lambda x: f"{x:,.12f}".replace(",", "\u202f").replace(".", ",").replace("-", "−"),
    lambda x: "{}*10^{}".format(*f"{x:.4e}".split("e")),
    lambda x: r"{} \times 10^{{{}}}".format(*f"{x:.4e}".split("e")),
]
FRAMES = ["{} {}", "{}{}.", "≈ {} {}", "x = {} {} approx", r"${}\,\mathrm{{{}}}$", "'{} {}'"]


def read_in_every_blank(text):
    for variable in VARIABLES:
        with contextlib.suppress(InputError):
            for reading in read_number(text, variable, AMBIENT, variable.unit):
                assert math.isfinite(reading.value)
                assert readable(reading, variable, "SI")


@settings(seeded, max_examples=400)
@given(texts)
def test_any_text_is_read_or_refused_and_what_is_read_can_be_stored(text):
    read_in_every_blank(text)
    try:
        read = readings(text)[0]
        stored = as_text(read)
    except InputError:
        return
    assert readings(stored)[0].to_base_units().magnitude == pytest.approx(
        read.to_base_units().magnitude, rel=1e-9, abs=0
    )


def test_no_repeated_piece_makes_the_reader_slow():
    for piece in dict.fromkeys([*PIECES, "1,", "1 ", "000 ", "(m)", "m/", r"\frac{", "m per ", "in "]):
        start = time.process_time()
        for opening in ("", "1 ", "(1"):
            read_in_every_blank(opening + piece * (195 // len(piece)) + "!")
        assert time.process_time() - start < 2, piece


@seeded
@given(numbers, units)
def test_a_quantity_reads_back_as_it_is_stored_printed_and_typeset(number, powers):
    made = Quantity(number, ureg.UnitsContainer(powers))
    for text in (as_text(made), str(made), rf"${number}\,{unit_latex(write_unit(powers))}$"):
        (read,) = readings(text)
        assert (read.magnitude, read.units) == (number, made.units), text


@seeded
@given(numbers, st.sampled_from(NUMERALS), st.sampled_from(SPELLINGS), st.sampled_from(FRAMES))
def test_a_value_keeps_its_size_however_it_is_dressed(number, numeral, spelling, frame):
    typed_unit, si, size = spelling
    variable = Variable("x", "x", "x", "value", si)
    (reading,) = read_number(frame.format(numeral(number), typed_unit), variable, AMBIENT, si)
    assert reading.value == pytest.approx(number * size, rel=1e-9, abs=0)


@seeded
@given(numbers, st.sampled_from(["psig", "barg", "kg/cm2 g", "kPa vacuum", "mmHg", "psia"]))
def test_each_side_of_the_echo_reads_back_as_the_value_that_was_marked(number, unit):
    variable = VARIABLES[0]
    reading = read_number(f"{number} {unit}", variable, AMBIENT, "psia")[0]
    for side in readable(reading, variable, "SI").split(" = "):
        echoed = readings(side, ambient=AMBIENT)[0]
        assert magnitude_in(echoed, "Pa") == pytest.approx(reading.value, rel=5e-3, abs=0)
