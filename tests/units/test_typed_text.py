import pytest

from pneuteach.errors import ReadingWarning, UnitError
from pneuteach.units import Q, gauge_reading, is_standard_flow, magnitude_in, readings, unit_in_header, ureg

# Exact by definition (NIST Special Publication 811).
FT, INCH, LB, G = 0.3048, 0.0254, 0.45359237, 9.80665
PSI = LB * G / INCH**2

# The SI unit, then each text with its value in that unit.
READ = {
    "kg/s": {
        "30,000 lbm/hr": 30000 * LB / 3600, "30 000 lb/h": 30000 * LB / 3600, "10,000 lbs/hr": 10000 * LB / 3600,
        "25 t/h": 25000 / 3600, "25 short tons per hour": 50000 * LB / 3600, "1,250,000 kg/hr.": 1250000 / 3600,
    },
    "m^3/s": {
        "1375 SCFM": 1375 * FT**3 / 60, "1375 scfm": 1375 * FT**3 / 60, "1375 cfm": 1375 * FT**3 / 60,
        "100 Nm3/h": 107.29 / 3600, "100 Nm³/h": 107.29 / 3600, "100 NM3/H": 107.29 / 3600,
        "5 cu.ft./min": 5 * FT**3 / 60, "36 m3/hr": 0.01, "2 cumecs": 2, "36 CMH": 0.01, "36 cum/hr": 0.01,
        "60 lpm": 0.001, "5 ft.³/s": 5 * FT**3, "36 m3/h (actual)": 0.01,
    },
    "m/s": {"6920 fpm": 6920 * FT / 60, "65 ft/sec": 65 * FT, "5 ms-1": 5, "12,5 m/s": 12.5, "5 metres per second": 5,
            "36 kmph": 10, "36 KPH": 10, "60 mpm": 1, "3600 knots": 1852},
    "m^2": {"28.27 in.²": 28.27 * INCH**2, "2 sq. ft.": 2 * FT**2},
    "m/s^2": {"9.81 m/s2": 9.81, "9.81 m/s/s": 9.81, "9.81 m s⁻²": 9.81},
    "Pa": {
        "14.88 psia": 14.88 * PSI, "4.44 psid": 4.44 * PSI, "14.88 PSI": 14.88 * PSI, "5 psig": 19.696 * PSI,
        "2 barg": 301325, "102.6 KPa": 102600, "5 in H2O": 1245.4, "5 inches of water": 1245.4,
        "0,024 psi": 0.024 * PSI, '5"WC': 1245.4, "5 kPa(g)": 106325, "20 kPa vacuum": 81325, "2 kgf/cm2": 2e4 * G,
        "10^5 Pa": 1e5, "1 000,5 Pa": 1000.5, "760 mm Hg": 101325, "5 mmWG": 5 * G,
        "2 ata": 2e4 * G, "2 atg": 2e4 * G + 101325, "2 kg/cm2 g": 2e4 * G + 101325, "2 Kg/sq.cm(a)": 2e4 * G,
        "5 lb/in2 gauge": 19.696 * PSI, "5 (psig)": 19.696 * PSI, "5 Mbar": 500, "2 GPa": 2e9, "3 kilo pascals": 3000,
        "approx. 5 Pa.": 5, "≈5 [Pa]": 5, "(5 Pa)": 5, '"5 Pa"': 5, "4'450 Pa": 4450, "1,01,325\xa0Pa": 101325,
        "4.45 thousand Pa": 4450, r"$1.2 \times 10^{5}\,\mathrm{Pa}$": 1.2e5, r"3\ \frac{\text{N}}{m^{2}}": 3,
        r"2\frac{1}{2}~Pa": 2.5, r"\SI{5}{kPa}": 5000,
    },
    "K": {"68 degF": 293.15, "68°F": 293.15, "68 F": 293.15, "20 C": 293.15, "528 R": 293.33, "−40 ℃": 233.15},
    "kg/m^3": {
        "0.0753 lb/ft3": 0.0753 * LB / FT**3, "0.075 lbs/cu ft": 0.075 * LB / FT**3, "1.2 kg/m³": 1.2,
        "1,2 kg/m3": 1.2, "2.5 g/cc": 2500, "1.2 KG/M3": 1.2,
    },
    "Pa*s": {
        "1.85 x 10^-5 Pa.s": 1.85e-5, "1.85e−5 Pa·s": 1.85e-5, "1.85e-5 kg/m s": 1.85e-5, "1.85e-5 kg/ms": 1.85e-5,
        "0.018 cp": 1.8e-5, "1.85×10⁻⁵ N s/m2": 1.85e-5, "0.018 mPas": 1.8e-5, "1 lb/ft-s": LB / FT,
    },
    "m": {
        "100 microns": 1e-4, "100µm": 1e-4, '6"': 6 * INCH, "1 1/2 in": 1.5 * INCH, "1½ in": 1.5 * INCH,
        "5' 6\"": 66 * INCH, "4 MM": 0.004,
    },
    "J/(kg*K)": {"287 J/kg K": 287, "287 J/kg/K": 287, "287 J/kg°C": 287, "53.35 ft lbf/lb R": 53.35 * FT * G * 1.8},
    "": {"5 %": 0.05, "1/2": 0.5, "32.174 lbm ft/lbf s2": 1, "180°": 3.14159, "(-2.83)": -2.83,
         "3.63 E5.": 363000, r"75\%": 0.75},
}  # fmt: skip


@pytest.mark.parametrize(
    ("text", "value", "unit"), [(text, value, unit) for unit, rows in READ.items() for text, value in rows.items()]
)
def test_reads_what_engineers_type(text, value, unit):
    assert magnitude_in(Q(text), unit) == pytest.approx(value, rel=5e-5)
    assert Q(text).to(unit).magnitude == pytest.approx(value, rel=5e-5)


@pytest.mark.parametrize(
    ("text", "mend"),
    [
        ("25 ton/h", "short or a metric"), ("9**9**9 m", "arithmetic"), ("4 mmm", "'mm'"), ("nan psi", "number"),
        ("5 mpa", "mega or milli"), ("30k lb/h", "thousands"), ("5-6 m", "arithmetic"), ("1e999 m", "too large"),
        ("5 m^9999", "cannot be read"), ("5 psi/100 ft", "cannot be read"), ("14. 7 psi", "cannot be read"),
        ("1,2,3 m", "decimal point"), ("psi", "number"), ("", "number"), ("5 kg/(m s", "cannot be read"),
        ("5" * 300, "too long"), ("3 dB", "not a known unit"), ("3 octave", "not a known unit"),
        ("(2.83)", "minus sign"), ("14. 1 psi", "cannot be read"), ("800 m3/h STP", "Which standard"),
        ("5 Mpsi", "'psi'"), ("5 mtonne", "'tonne'"), ("0.0168 Darcy", "not a known unit"), ("5 hbar", "'bar'"),
    ],
    ids=lambda text: text[:14],
)  # fmt: skip
def test_refuses_with_a_mend(text, mend):
    with pytest.raises(UnitError, match=mend):
        Q(text)


def test_a_comma_with_two_meanings_is_read_one_way_with_a_warning():
    with pytest.warns(ReadingWarning, match="read as 1729 psi, not 1.729 psi"):
        assert Q("1,729 psi").magnitude == 1729
    assert [q.magnitude for q in readings("1,729 psi")] == [1729, 1.729]


def test_gauge_pressure_counts_from_the_ambient_unless_it_is_a_difference():
    assert readings("5 psig", ambient=Q("12 psi"))[0].m_as("psi") == pytest.approx(17)
    assert readings("5 psig", difference=True)[0].m_as("psi") == pytest.approx(5)
    assert gauge_reading(Q(5, "psig")).m_as("psi") == 5
    assert gauge_reading(Q("5 psig") - Q("1 psi")) is None
    with pytest.raises(UnitError, match="Subtract the ambient"):
        Q("20 psi").to("psig")


def test_a_flow_is_standard_only_if_it_says_so():
    assert [is_standard_flow(Q(f"1 {unit}")) for unit in ("SCFM", "Nm3/h", "cfm", "m3/h")] == [True, True, False, False]


@pytest.mark.parametrize(
    "unit", ["m3N/h", "m³(n)/h", "mN3/h", "m_N^3/h", "N m3/h", "N.m3/hr", "m3/h (N)", "NCMH", "Nm3/h."]
)
def test_the_n_of_a_normal_cubic_metre_is_no_newton(unit):
    assert str(Q(f"800 {unit}")) == "800 Nm³/h"


@pytest.mark.parametrize("word", ["kfps", "mcfm", "Gin", "dPsi", "TPa", "PS", "Mh", "hPsi", "Pam", "amin"])
def test_pint_is_not_left_to_invent_a_prefix_and_a_unit(word):
    with pytest.raises(UnitError):
        Q(1, word)


def test_a_unit_that_the_user_defines_is_read():
    ureg.define("bigbag = 1250 * kg = bbg")
    assert [Q(text).m_as("kg") for text in ("2 bigbags", "2 bbg")] == [2500, 2500]


@pytest.mark.parametrize(
    ("value", "unit", "mend"),
    [(..., "m", "still a blank"), (None, "m", "real number"), (1j, "m", "complex"), (3, 4, "must be text"),
     ("3 m", "ft", "already has")],
)  # fmt: skip
def test_refuses_what_is_not_a_value_and_a_unit(value, unit, mend):
    with pytest.raises(UnitError, match=mend):
        Q(value, unit)


@pytest.mark.parametrize(
    ("header", "parts"),
    [("mu (kg/(m s))", ("mu", "kg/(m s)")), ("D [mm]", ("D", "mm")), ("L in ft", ("L", "ft")), ("eps [-]", ("eps", "")),
     ("Student", ("Student", None))],
)  # fmt: skip
def test_splits_a_header(header, parts):
    assert unit_in_header(header) == parts
